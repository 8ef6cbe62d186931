//! Everything about one alert: its reports one by one, and all its areas.

use ratatui::style::{Style, Styled, Stylize};

use super::areas;
use crate::event::{Action, Gauge, Hypocenter, Stage};
use crate::geo::Table;
use crate::monitor::{Alert, ReceivedReport, ReportKey};
use crate::ui::look::{Look, lags};
use crate::ui::phrase::color;
use crate::ui::row::{Importance, Row, pad, wrap};
use crate::ui::scene::Scene;
use crate::ui::words::{self, Label};

pub fn rows(scene: &Scene<'_>, width: u16) -> Vec<Row> {
    let (look, now) = (scene.look, scene.corrected());
    let Some(alert) = scene.focus() else { return vec![Row::of(look.say(words::NOTHING_YET))] };
    let identity = format!("{} {}", look.agency(alert.key.agency), alert.report.id.text());
    let mut rows = vec![
        Row::of(look.badge(look.heading(alert), color(alert))).right(Importance::Low, identity.set_style(look.dim())),
        look.facts(alert).right(Importance::Medium, look.when(alert, now)),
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
    let mut section = |title: Label, content: Vec<Row>| {
        if !content.is_empty() {
            rows.extend([Row::default(), Row::of(look.say(title).bold().underlined())].into_iter().chain(content));
        }
    };
    let eew =
        scene.situation.recent.iter().find(|entry| entry.alert.key == alert.key).and_then(|entry| entry.eew.as_ref());
    section(words::REPORTS, eew.into_iter().chain([alert]).flat_map(|alert| reports(look, alert)).collect());
    section(words::AREAS, areas::rows(scene, alert, usize::MAX));
    section(words::GAUGES, alert.report.tsunami().iter().flat_map(|it| &it.gauges).map(|it| gauge(look, it)).collect());
    rows
}

fn reports(look: &Look, alert: &Alert) -> Vec<Row> {
    let reports = &alert.log.reports;
    let before = std::iter::once(None).chain(reports.iter().map(Some));
    reports.iter().zip(before).map(|(entry, before)| report(look, entry, before)).collect()
}

/// One report, with only the figures that differ from the one before.
fn report(look: &Look, entry: &ReceivedReport, before: Option<&ReceivedReport>) -> Row {
    let figures = |entry: &ReceivedReport| {
        let Hypocenter { place, magnitude, depth, .. } = entry.hypocenter.clone().unwrap_or_default();
        [
            entry.warning.then(|| look.say(words::LEVEL_WARNING).to_owned()),
            entry.tsunami.map(|level| look.tsunami_level(Some(level)).to_owned()),
            place.map(|place| Table::Epicentres.translate(&place, look.lang).to_owned()),
            magnitude.at_least().map(|_| look.magnitude(magnitude)),
            look.depth(depth),
            entry.max_intensity.map(|it| format!("{} {}", look.say(words::INTENSITY), look.intensity(it))),
        ]
    };
    let earlier = before.map(figures).unwrap_or_default();
    let changed: Vec<_> =
        figures(entry).into_iter().zip(earlier).filter(|(new, old)| new != old).filter_map(|(new, _)| new).collect();
    Row::default()
        .then(Importance::High, look.time(entry.received, "%H:%M:%S %Z").set_style(look.dim()))
        .then(Importance::Always, pad(&label(look, entry.key), 11))
        .then(Importance::Name, changed.join(", "))
        .right(Importance::High, lags(&entry.copies).set_style(look.dim()))
}

fn label(look: &Look, mark: ReportKey) -> String {
    let serial = |serial: Option<u32>| look.with(words::SERIAL, serial.map_or("?".into(), |serial| serial.to_string()));
    let word = match mark {
        ReportKey::Forecast(number) => return serial(number),
        ReportKey::Warning(number) => return look.with(words::WARNING_TELEGRAM, serial(number)),
        ReportKey::Issued(issued) => return issued.map(|issued| look.time(issued, "%m-%d %H:%M")).unwrap_or_default(),
        ReportKey::Observed(Stage::Listed, _) => words::STAGE_LISTED,
        ReportKey::Observed(Stage::Flash, _) => words::STAGE_FLASH,
        ReportKey::Observed(Stage::Source, _) => words::STAGE_SOURCE,
        ReportKey::Observed(Stage::Detail, _) => words::STAGE_DETAIL,
        ReportKey::Observed(Stage::LongPeriod, _) => words::STAGE_LONG_PERIOD,
        ReportKey::Observed(Stage::Revision, _) => words::STAGE_REVISION,
        ReportKey::Action(Action::Issue) => words::CHANGE_NEW,
        ReportKey::Action(Action::Correct) => words::CORRECTION,
        ReportKey::Action(Action::Cancel) => words::CANCELLED,
    };
    look.say(word).into()
}

fn gauge(look: &Look, gauge: &Gauge) -> Row {
    let known = [words::GAUGE_WEAK, words::GAUGE_OBSERVING, words::GAUGE_MISSING, words::GAUGE_IMPORTANT];
    let translate = |sent| known.iter().find(|word| word.0[1] == sent).map_or(sent, |word| look.say(*word));
    let condition: Vec<_> =
        gauge.condition.iter().flat_map(|condition| condition.split_whitespace()).map(translate).collect();
    Row::of(gauge.name.to_string())
        .maybe(Importance::Always, gauge.offshore.then(|| look.say(words::OFFSHORE)))
        .maybe(Importance::Always, gauge.height.as_ref().map(|height| look.height(height).bold()))
        .then(Importance::High, condition.join(", "))
        .right(
            Importance::Medium,
            gauge.time.map(|time| look.time(time, "%H:%M %Z")).unwrap_or_default().set_style(look.dim()),
        )
}
