//! An alert in words, for the screen and for the text output.

use ratatui::style::{Style, Stylize};
use ratatui::text::Span;

use super::look::Look;
use super::palette::{self, PaletteColor};
use super::row::{Importance, Row};
use super::words::{self, Label};
use crate::event::{
    Agency, Body, FirstWave, Hypocenter, Intensity, Mode, Scale, Series, Subject, Time, Tsunami, TsunamiLevel,
    VolcanoProduct, WaveSize,
};
use crate::geo::Table;
use crate::monitor::{Alert, Urgency};

/// What kind of alert it is.
pub fn name(alert: &Alert) -> Label {
    match &alert.report.body {
        Body::Eew(eew) if eew.warning => words::EEW_WARNING,
        Body::Eew(_) => words::EEW_FORECAST,
        Body::Quake(_) => words::QUAKE,
        Body::Tsunami(tsunami) => match tsunami.level() {
            Some(TsunamiLevel::MajorWarning) => words::TSUNAMI_MAJOR,
            Some(TsunamiLevel::Warning) => words::TSUNAMI_WARNING,
            Some(TsunamiLevel::Advisory) => words::TSUNAMI_ADVISORY,
            Some(TsunamiLevel::Forecast)
                if !alert.log.reports.iter().any(|it| it.tsunami.is_some_and(TsunamiLevel::in_force)) =>
            {
                words::TSUNAMI_FORECAST
            }
            Some(_) => words::TSUNAMI_LIFTED,
            None => words::TSUNAMI_NEWS,
        },
        Body::Eruption(_) => words::ERUPTION,
        Body::Volcano(volcano) if volcano.product == VolcanoProduct::Warning => words::VOLCANO_WARNING,
        Body::Volcano(_) => words::VOLCANO_REPORT,
        Body::Bulletin(bulletin) => match bulletin.subject {
            Subject::NankaiInvestigating => words::NANKAI_INVESTIGATING,
            Subject::NankaiCaution => words::NANKAI_CAUTION,
            Subject::NankaiWarning => words::NANKAI_WARNING,
            Subject::NankaiEnded => words::NANKAI_ENDED,
            Subject::NankaiExtra => words::NANKAI_EXTRA,
            Subject::NankaiCommentary => words::NANKAI_COMMENTARY,
            Subject::HokkaidoSanriku => words::HOKKAIDO_SANRIKU,
            Subject::Other => words::BULLETIN,
        },
    }
}

/// What must be read before the name: that it is not real, or no longer true.
pub fn caveats(alert: &Alert) -> impl Iterator<Item = Label> {
    let mode = match alert.key.mode {
        Mode::Real => None,
        Mode::Drill => Some(words::DRILL),
        Mode::Test => Some(words::TEST),
    };
    mode.into_iter().chain(alert.report.cancelled().then_some(words::CANCELLED))
}

pub fn color(alert: &Alert) -> PaletteColor {
    match alert.urgency() {
        _ if alert.report.cancelled() => palette::GREY,
        _ if !alert.is_real() => palette::GREEN,
        Urgency::MajorTsunamiWarning => palette::PURPLE,
        Urgency::Warning | Urgency::TsunamiWarning => palette::RED,
        Urgency::TsunamiAdvisory => PaletteColor::of_tsunami(TsunamiLevel::Advisory),
        Urgency::StrongForecast | Urgency::Eruption | Urgency::Caution => palette::ORANGE,
        Urgency::Retraction | Urgency::Forecast | Urgency::Observed | Urgency::Notice => palette::BLUE,
    }
}

impl Look {
    /// The caveats and the name, as in `DRILL: EARTHQUAKE WARNING`.
    pub fn title(&self, alert: &Alert) -> String {
        caveats(alert).chain([name(alert)]).map(|word| self.say(word)).collect::<Vec<_>>().join(": ")
    }

    /// The title with the report's number and marks.
    pub fn heading(&self, alert: &Alert) -> String {
        let eew = alert.report.eew().filter(|_| !alert.report.cancelled());
        let serial = eew.filter(|eew| eew.series != Series::Warning).and_then(|eew| eew.serial);
        let marks = [
            (eew.is_some_and(|eew| eew.is_final), words::FINAL),
            (alert.report.tsunami().is_some_and(|tsunami| tsunami.unconfirmed), words::UNCONFIRMED),
            (alert.report.unverified, words::UNVERIFIED),
        ];
        let marks = marks.into_iter().filter(|(applies, _)| *applies).map(|(_, word)| self.say(word).to_owned());
        let parts = [self.title(alert)].into_iter().chain(serial.map(|serial| self.with(words::SERIAL, serial)));
        parts.chain(marks).collect::<Vec<_>>().join("  ")
    }

    /// The title and the facts, short enough for a window title or a status bar.
    pub fn brief(&self, alert: &Alert) -> String {
        format!("{} {}", self.title(alert), self.facts(alert).fitted(48).text())
    }

    /// What to do.
    pub fn advice(&self, alert: &Alert) -> Option<&'static str> {
        Some(self.say(match alert.urgency() {
            _ if !alert.is_real() => words::DO_NOTHING,
            _ if alert.report.cancelled() => words::DO_DISREGARD,
            Urgency::MajorTsunamiWarning | Urgency::TsunamiWarning => words::DO_EVACUATE,
            Urgency::Warning => words::DO_WARNING,
            Urgency::StrongForecast => words::DO_FORECAST,
            Urgency::TsunamiAdvisory => words::DO_LEAVE_SHORE,
            Urgency::Eruption => words::DO_SHELTER,
            Urgency::Caution => words::DO_PREPARE,
            Urgency::Retraction | Urgency::Forecast | Urgency::Observed | Urgency::Notice => return None,
        }))
    }

    /// The epicentre's or the volcano's name, translated if we can.
    pub fn place(&self, alert: &Alert) -> String {
        let table = if alert.report.hypocenter().is_some() { Table::Epicentres } else { Table::Volcanoes };
        let unknown = if table == Table::Epicentres { words::UNKNOWN_PLACE } else { words::UNKNOWN };
        alert.report.place().map_or(self.say(unknown), |name| table.translate(name, self.lang)).into()
    }

    /// What happened.
    pub fn facts(&self, alert: &Alert) -> Row {
        let place = || Row::place(self.place(alert), 2).styled(Style::new().bold());
        let headline = alert.report.headline().map(ToString::to_string);
        match &alert.report.body {
            Body::Bulletin(bulletin) => {
                let title = bulletin.title.as_ref().filter(|_| bulletin.subject == Subject::Other);
                Row::default()
                    .maybe(Importance::Name, title.map(|title| title.to_string().bold()))
                    .maybe(Importance::Name, headline)
            }
            Body::Tsunami(tsunami) => self.tsunami_facts(tsunami),
            // The figures of a cancelled report were wrong, so only the place is left.
            _ if alert.report.cancelled() => place(),
            Body::Eew(eew) => self.earthquake_facts(place(), &eew.hypocenter, eew.max_intensity, alert.key.agency),
            Body::Quake(quake) => self
                .earthquake_facts(place(), &quake.hypocenter, quake.max_intensity, alert.key.agency)
                .maybe(Importance::High, quake.tsunami.map(|outlook| self.outlook(outlook)))
                .maybe(Importance::Low, quake.long_period.map(|class| self.with(words::LONG_PERIOD, class)))
                // A report without a magnitude may be of an eruption abroad, and only its comment says so.
                .maybe(Importance::Name, headline.filter(|_| quake.hypocenter.magnitude.at_least().is_none())),
            Body::Eruption(eruption) => {
                let towns = Some(eruption.towns.len()).filter(|towns| *towns > 0);
                place()
                    .maybe(Importance::Medium, towns.map(|towns| self.with(words::AREA_COUNT, towns)))
                    .maybe(Importance::Low, headline)
            }
            Body::Volcano(volcano) => place()
                .maybe(
                    Importance::Always,
                    volcano.official_level().map(|level| self.with(words::VOLCANO_LEVEL, level).bold()),
                )
                .maybe(
                    Importance::High,
                    volcano.status.as_ref().filter(|_| volcano.official_level().is_none()).map(ToString::to_string),
                ),
        }
    }

    fn earthquake_facts(&self, row: Row, hypocenter: &Hypocenter, intensity: Option<Intensity>, agency: Agency) -> Row {
        let row = match hypocenter.assumed {
            true => row
                .then(Importance::Always, self.magnitude(hypocenter.magnitude))
                .close(Importance::Medium, self.say(words::ASSUMED)),
            false => row.then(Importance::Always, self.magnitude(hypocenter.magnitude).bold()),
        };
        let row = row.maybe(Importance::Medium, self.depth(hypocenter.depth));
        let Some(intensity) = intensity else { return row };
        let label = if agency.scale() == Scale::Csis { words::MAX_CSIS } else { words::MAX_INTENSITY };
        row.then(Importance::High, self.say(label)).close(Importance::Always, self.intensity_badge(intensity))
    }

    pub fn intensity_badge(&self, intensity: Intensity) -> Span<'static> {
        self.badge(self.intensity(intensity), PaletteColor::of_intensity(intensity))
    }

    fn tsunami_facts(&self, tsunami: &Tsunami) -> Row {
        const NAMED: usize = 3;
        let worst: Vec<_> =
            tsunami.coasts().iter().filter(|coast| Some(coast.presumed_level()) == tsunami.level()).collect();
        let names: Vec<_> =
            worst.iter().take(NAMED).map(|coast| Table::Coasts.translate(&coast.name, self.lang)).collect();
        let at_risk = tsunami.coasts().iter().filter(|coast| coast.presumed_level().in_force()).count();
        let others = at_risk.max(worst.len()) - names.len();
        // "Huge" and "high" have no figure, and stand above any that there is.
        let heights = worst.iter().filter_map(|coast| coast.height.as_ref());
        let highest = heights.max_by_key(|it| {
            (
                it.metres().map_or(u32::MAX, |metres| (metres * 10.0) as u32),
                matches!(it.size, WaveSize::Over(_) | WaveSize::Huge),
            )
        });
        let measured = tsunami.gauges.iter().filter(|gauge| !gauge.offshore);
        let measured =
            measured.filter_map(|gauge| Some((gauge.height.as_ref()?.metres()?, gauge.height.as_ref()?, &gauge.name)));
        let seen = measured.max_by(|a, b| a.0.total_cmp(&b.0));
        let row = Row::of(names.join(" / ").bold())
            .maybe(Importance::Always, (others > 0).then(|| self.with(words::MORE, others)))
            .maybe(Importance::High, highest.map(|height| Span::styled(self.height(height), Style::new().bold())))
            .append(if let [only] = worst[..] {
                self.arrives(Importance::Medium, only.first_wave)
            } else {
                Row::default()
            })
            .maybe(
                Importance::Medium,
                seen.map(|(_, height, name)| self.with(words::HIGHEST_SEEN, format!("{} {name}", self.height(height)))),
            );
        if row.is_empty() {
            row.maybe(Importance::Name, tsunami.headline.as_ref().map(ToString::to_string))
        } else {
            row
        }
    }

    /// When a tsunami comes, in words that say so if there is room.
    pub fn arrives(&self, importance: Importance, wave: FirstWave) -> Row {
        match (self.first_wave(wave), wave) {
            (Some(time), FirstWave::At(_)) => {
                Row::default().then(importance, self.with(words::ARRIVES, &time)).or_shorter(time)
            }
            (words, _) => Row::default().maybe(importance, words),
        }
    }

    /// When it happened or was issued, with the zone.
    pub fn when(&self, alert: &Alert, now: Time) -> String {
        let time = self.moment(alert.when(), now, if alert.report.eew().is_some() { "%H:%M:%S" } else { "%H:%M" });
        // Beside a tsunami's height, a bare time would read as its arrival.
        if alert.report.hypocenter().is_some_and(|it| it.origin.is_some()) {
            time
        } else {
            self.with(words::ISSUED, time)
        }
    }
}
