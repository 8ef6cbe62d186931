//! Everything about one alert: its reports one by one, and all its areas.

use ratatui::style::{Style, Styled, Stylize};

use super::areas;
use crate::event::{Action, Gauge, Hypocenter, Stage};
use crate::geo::Table;
use crate::monitor::{Alert, Mark, Sighting};
use crate::ui::look::{Look, lags};
use crate::ui::phrase::hue;
use crate::ui::row::{Need, Row, pad, wrap};
use crate::ui::scene::Scene;
use crate::ui::words::{self, Word};

pub fn rows(scene: &Scene<'_>, width: u16) -> Vec<Row> {
    let (look, now) = (scene.look, scene.corrected());
    let Some(alert) = scene.focus() else { return vec![Row::of(look.say(words::NOTHING_YET))] };
    let identity = format!("{} {}", look.agency(alert.key.agency), alert.report.id.text());
    let mut rows = vec![
        Row::of(look.badge(look.heading(alert), hue(alert))).right(Need::Low, identity.set_style(look.dim())),
        look.facts(alert).right(Need::Medium, look.when(alert, now)),
    ];
    rows.extend(
        scene
            .rules
            .homes
            .iter()
            .filter(|_| alert.is_active())
            .filter_map(|home| look.home_line(scene.rules, alert, home, now)),
    );
    rows.extend(alert.report.headline().iter().flat_map(|headline| wrap(headline, width, Style::new())));
    let mut section = |title: Word, content: Vec<Row>| {
        if !content.is_empty() {
            rows.extend([Row::default(), Row::of(look.say(title).bold().underlined())].into_iter().chain(content));
        }
    };
    let eew =
        scene.picture.recent.iter().find(|entry| entry.alert.key == alert.key).and_then(|entry| entry.eew.as_ref());
    section(words::REPORTS, eew.into_iter().chain([alert]).flat_map(|alert| reports(look, alert)).collect());
    section(words::AREAS, areas::rows(scene, alert, usize::MAX));
    section(words::GAUGES, alert.report.tsunami().iter().flat_map(|it| &it.gauges).map(|it| gauge(look, it)).collect());
    rows
}

fn reports(look: &Look, alert: &Alert) -> Vec<Row> {
    let sightings = &alert.trail.sightings;
    let before = std::iter::once(None).chain(sightings.iter().map(Some));
    sightings.iter().zip(before).map(|(sighting, before)| report(look, sighting, before)).collect()
}

/// One report, with only the figures that differ from the one before.
fn report(look: &Look, sighting: &Sighting, before: Option<&Sighting>) -> Row {
    let figures = |sighting: &Sighting| {
        let Hypocenter { place, magnitude, depth, .. } = sighting.hypocenter.clone().unwrap_or_default();
        [
            sighting.warning.then(|| look.say(words::LEVEL_WARNING).to_owned()),
            sighting.tsunami.map(|level| look.tsunami_level(Some(level)).to_owned()),
            place.map(|place| Table::Epicentres.translate(&place, look.lang).to_owned()),
            magnitude.at_least().map(|_| look.magnitude(magnitude)),
            look.depth(depth),
            sighting.max_intensity.map(|it| format!("{} {}", look.say(words::INTENSITY), look.intensity(it))),
        ]
    };
    let earlier = before.map(figures).unwrap_or_default();
    let changed: Vec<_> =
        figures(sighting).into_iter().zip(earlier).filter(|(new, old)| new != old).filter_map(|(new, _)| new).collect();
    Row::default()
        .then(Need::High, look.time(sighting.received, "%H:%M:%S %Z").set_style(look.dim()))
        .then(Need::Always, pad(&label(look, sighting.mark), 11))
        .then(Need::Name, changed.join(", "))
        .right(Need::High, lags(&sighting.copies).set_style(look.dim()))
}

fn label(look: &Look, mark: Mark) -> String {
    let serial = |serial: Option<u32>| look.with(words::SERIAL, serial.map_or("?".into(), |serial| serial.to_string()));
    let word = match mark {
        Mark::Forecast(number) => return serial(number),
        Mark::Warning(number) => return look.with(words::WARNING_TELEGRAM, serial(number)),
        Mark::Issued(issued) => return issued.map(|issued| look.time(issued, "%m-%d %H:%M")).unwrap_or_default(),
        Mark::Observed(Stage::Listed, _) => words::STAGE_LISTED,
        Mark::Observed(Stage::Flash, _) => words::STAGE_FLASH,
        Mark::Observed(Stage::Source, _) => words::STAGE_SOURCE,
        Mark::Observed(Stage::Detail, _) => words::STAGE_DETAIL,
        Mark::Observed(Stage::LongPeriod, _) => words::STAGE_LONG_PERIOD,
        Mark::Observed(Stage::Revision, _) => words::STAGE_REVISION,
        Mark::Action(Action::Issue) => words::TURN_NEW,
        Mark::Action(Action::Correct) => words::CORRECTION,
        Mark::Action(Action::Cancel) => words::CANCELLED,
    };
    look.say(word).into()
}

fn gauge(look: &Look, gauge: &Gauge) -> Row {
    let known = [words::GAUGE_WEAK, words::GAUGE_OBSERVING, words::GAUGE_MISSING, words::GAUGE_IMPORTANT];
    let translate = |sent| known.iter().find(|word| word.0[1] == sent).map_or(sent, |word| look.say(*word));
    let condition: Vec<_> =
        gauge.condition.iter().flat_map(|condition| condition.split_whitespace()).map(translate).collect();
    Row::of(gauge.name.to_string())
        .maybe(Need::Always, gauge.offshore.then(|| look.say(words::OFFSHORE)))
        .maybe(Need::Always, gauge.height.as_ref().map(|height| look.height(height).bold()))
        .then(Need::High, condition.join(", "))
        .right(
            Need::Medium,
            gauge.time.map(|time| look.time(time, "%H:%M %Z")).unwrap_or_default().set_style(look.dim()),
        )
}
