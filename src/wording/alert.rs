//! An alert in words, for the screen and for the text output.

use super::labels::{self, Label};
use super::locale::Locale;
use super::phrase::{Emphasis, Fragment, Importance, Phrase};
use crate::event::{
    Agency, Body, FirstWave, Gauge, Height, Hypocenter, Intensity, Mode, QuakeKind, Scale, Series, Subject, Time,
    Tsunami, TsunamiLevel, Volcano, VolcanoProduct, WaveSize,
};
use crate::geo::Table;
use crate::monitor::{Alert, Grade, Urgency};

/// What kind of alert it is.
pub fn name(alert: &Alert) -> Label {
    match &alert.report.body {
        Body::Eew(_) if alert.grade() == Some(Grade::Warning) => labels::EEW_WARNING,
        Body::Eew(_) => labels::EEW_FORECAST,
        Body::Quake(quake) if quake.kind == QuakeKind::DistantEruption => labels::DISTANT_ERUPTION,
        Body::Quake(_) => labels::QUAKE,
        Body::Tsunami(tsunami) => match tsunami.level() {
            Some(TsunamiLevel::MajorWarning) => labels::TSUNAMI_MAJOR,
            Some(TsunamiLevel::Warning) => labels::TSUNAMI_WARNING,
            Some(TsunamiLevel::Advisory) => labels::TSUNAMI_ADVISORY,
            Some(TsunamiLevel::Forecast)
                if !alert.log.reports.iter().any(|it| it.tsunami.is_some_and(TsunamiLevel::in_force)) =>
            {
                labels::TSUNAMI_FORECAST
            }
            Some(_) if tsunami.expired => labels::TSUNAMI_EXPIRED,
            Some(_) => labels::TSUNAMI_LIFTED,
            None => labels::TSUNAMI_NEWS,
        },
        Body::Eruption(_) => labels::ERUPTION,
        Body::Volcano(volcano) if volcano.lifts_warning() => labels::VOLCANO_LIFTED,
        Body::Volcano(volcano) if volcano.product == VolcanoProduct::Warning => labels::VOLCANO_WARNING,
        Body::Volcano(_) => labels::VOLCANO_REPORT,
        Body::Bulletin(bulletin) => match bulletin.subject {
            Subject::NankaiInvestigating => labels::NANKAI_INVESTIGATING,
            Subject::NankaiCaution => labels::NANKAI_CAUTION,
            Subject::NankaiWarning => labels::NANKAI_WARNING,
            Subject::NankaiEnded => labels::NANKAI_ENDED,
            Subject::NankaiExtra => labels::NANKAI_EXTRA,
            Subject::NankaiCommentary => labels::NANKAI_COMMENTARY,
            Subject::HokkaidoSanriku => labels::HOKKAIDO_SANRIKU,
            Subject::Other => labels::BULLETIN,
        },
    }
}

/// What must be read before the name: that it is not real, or no longer true.
pub fn caveats(alert: &Alert) -> impl Iterator<Item = Label> {
    let mode = match alert.key.mode {
        Mode::Real => None,
        Mode::Drill => Some(labels::DRILL),
        Mode::Test => Some(labels::TEST),
    };
    mode.into_iter().chain(alert.report.cancelled().then_some(labels::CANCELLED))
}

fn former_level(volcano: &Volcano) -> Option<u8> {
    volcano.previous_level.filter(|previous| Some(*previous) != volcano.level)?.official()
}

impl Locale {
    /// The caveats and the name, as in `DRILL: EARTHQUAKE WARNING`, and whether it is unconfirmed.
    pub fn title(&self, alert: &Alert) -> String {
        let title = caveats(alert).chain([name(alert)]).map(|label| self.say(label)).collect::<Vec<_>>().join(": ");
        let unconfirmed = alert.report.tsunami().is_some_and(|tsunami| tsunami.unconfirmed);
        if unconfirmed { format!("{title}  {}", self.say(labels::UNCONFIRMED)) } else { title }
    }

    /// The title with the report's number and marks.
    pub fn heading(&self, alert: &Alert) -> String {
        let eew = alert.report.eew().filter(|_| !alert.report.cancelled());
        let serial = eew.filter(|eew| eew.series != Series::Warning).and_then(|eew| eew.serial);
        let marks = [
            (eew.is_some_and(|eew| eew.is_final), labels::FINAL),
            (alert.report.quake().is_some_and(|quake| quake.automatic), labels::AUTOMATIC),
            (alert.report.unverified, labels::UNVERIFIED),
        ];
        let marks = marks.into_iter().filter(|(applies, _)| *applies).map(|(_, word)| self.say(word).to_owned());
        let parts = [self.title(alert)].into_iter().chain(serial.map(|serial| self.with(labels::SERIAL, serial)));
        parts.chain(marks).collect::<Vec<_>>().join("  ")
    }

    /// The title and the facts, short enough for a window title or a status bar.
    pub fn brief(&self, alert: &Alert) -> String {
        // For tmux `#` begins a format, and for Nagios `|` begins performance data.
        format!("{} {}", self.title(alert), self.facts(alert).fitted(48).text()).replace(['#', '|'], " ")
    }

    /// What to do.
    pub fn advice(&self, alert: &Alert) -> Option<String> {
        let label = match (alert.urgency(), alert.report.volcano()) {
            _ if !alert.is_real() => labels::DO_NOTHING,
            _ if alert.report.cancelled() => labels::DO_DISREGARD,
            (_, Some(volcano)) => return self.volcano_advice(volcano),
            (Urgency::MajorTsunamiWarning | Urgency::TsunamiWarning, _) => labels::DO_EVACUATE,
            (Urgency::Warning, _) => labels::DO_WARNING,
            (Urgency::StrongForecast, _) => labels::DO_FORECAST,
            (Urgency::TsunamiAdvisory, _) => labels::DO_LEAVE_SHORE,
            (Urgency::Eruption, _) => labels::DO_SHELTER,
            (Urgency::Caution, _) => labels::DO_PREPARE,
            (Urgency::Retraction | Urgency::Forecast | Urgency::Observed | Urgency::Notice, _) => return None,
        };
        Some(self.say(label).into())
    }

    /// The level's own advice, with the towns that it is for: those of which the most is asked.
    fn volcano_advice(&self, volcano: &Volcano) -> Option<String> {
        let advice = self.say(match volcano.warned_level() {
            5 => labels::DO_VOLCANO_5,
            4 => labels::DO_VOLCANO_4,
            3 => labels::DO_VOLCANO_3,
            2 => labels::DO_VOLCANO_2,
            _ => return None,
        });
        let most = volcano.towns.iter().map(|town| town.action).max();
        let towns: Vec<_> =
            volcano.towns.iter().filter(|town| Some(town.action) == most).map(|town| self.town(town)).collect();
        Some(if towns.is_empty() { advice.into() } else { format!("{advice}: {}", towns.join(", ")) })
    }

    /// The epicentre's or the volcano's name, translated if we can.
    pub fn place(&self, alert: &Alert) -> String {
        let table = if alert.report.hypocenter().is_some() { Table::Epicentres } else { Table::Volcanoes };
        let unknown = if table == Table::Epicentres { labels::UNKNOWN_PLACE } else { labels::UNKNOWN };
        let place = alert.report.place().map_or(self.say(unknown), |name| table.translate(name, self.lang));
        match alert.report.quake().and_then(|quake| quake.detailed_place.as_ref()) {
            Some(detailed) => format!("{} ({place})", table.translate(detailed, self.lang)),
            None => place.into(),
        }
    }

    /// What happened.
    pub fn facts(&self, alert: &Alert) -> Phrase {
        let place = || Phrase::place(Fragment::bold(self.place(alert)), 2);
        let headline = alert.report.headline().map(ToString::to_string);
        match &alert.report.body {
            Body::Bulletin(bulletin) => {
                let title = bulletin.title.as_ref().filter(|_| bulletin.subject == Subject::Other);
                Phrase::default().maybe(Importance::Name, title.map(Fragment::bold)).maybe(Importance::Name, headline)
            }
            Body::Tsunami(tsunami) => self.tsunami_facts(tsunami),
            // The figures of a cancelled report were wrong, so only the place is left.
            _ if alert.report.cancelled() => place(),
            Body::Eew(eew) => self.earthquake_facts(place(), &eew.hypocenter, eew.max_intensity, alert.key.agency),
            Body::Quake(quake) if quake.kind == QuakeKind::DistantEruption => {
                place().maybe(Importance::High, self.outlook(quake)).maybe(Importance::Name, headline)
            }
            Body::Quake(quake) => self
                .earthquake_facts(place(), &quake.hypocenter, quake.max_intensity, alert.key.agency)
                .maybe(Importance::High, self.outlook(quake))
                .maybe(Importance::Low, quake.long_period.map(|class| self.with(labels::LONG_PERIOD, class)))
                // Without a magnitude, only the comment says what happened.
                .maybe(Importance::Name, headline.filter(|_| quake.hypocenter.magnitude.at_least().is_none())),
            Body::Eruption(eruption) => {
                let towns = Some(eruption.towns.len()).filter(|towns| *towns > 0);
                place()
                    .maybe(Importance::Medium, towns.map(|towns| self.with(labels::AREA_COUNT, towns)))
                    .maybe(Importance::Low, headline)
            }
            Body::Volcano(volcano) => place()
                .maybe(
                    Importance::Always,
                    volcano.official_level().map(|level| Fragment::bold(self.with(labels::VOLCANO_LEVEL, level))),
                )
                .maybe(Importance::Medium, former_level(volcano).map(|level| self.with(labels::FORMER_LEVEL, level)))
                .maybe(
                    Importance::High,
                    volcano.status.as_ref().filter(|_| volcano.official_level().is_none()).map(ToString::to_string),
                ),
        }
    }

    fn earthquake_facts(
        &self,
        phrase: Phrase,
        hypocenter: &Hypocenter,
        intensity: Option<Intensity>,
        agency: Agency,
    ) -> Phrase {
        let phrase = match hypocenter.assumed {
            true => phrase
                .then(Importance::Always, self.magnitude(hypocenter.magnitude))
                .close(Importance::Medium, self.say(labels::ASSUMED)),
            false => phrase.then(Importance::Always, Fragment::bold(self.magnitude(hypocenter.magnitude))),
        };
        let phrase = phrase.maybe(Importance::Medium, self.depth(hypocenter.depth));
        let Some(intensity) = intensity else { return phrase };
        let label = if agency.scale() == Scale::Csis { labels::MAX_CSIS } else { labels::MAX_INTENSITY };
        phrase.then(Importance::High, self.say(label)).close(Importance::Always, self.intensity_badge(intensity))
    }

    pub fn intensity_badge(&self, intensity: Intensity) -> Fragment {
        Fragment::badge(self.intensity(intensity), Emphasis::Intensity(intensity))
    }

    fn tsunami_facts(&self, tsunami: &Tsunami) -> Phrase {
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
            measured.filter_map(|gauge| Some((gauge.height.as_ref()?.metres()?, gauge.height.as_ref()?, gauge)));
        let seen = measured.max_by(|a, b| a.0.total_cmp(&b.0));
        let phrase = Phrase::of(Fragment::bold(names.join(" / ")))
            .maybe(Importance::Always, (others > 0).then(|| self.with(labels::MORE, others)))
            .maybe(Importance::High, highest.map(|height| Fragment::bold(self.height(height))))
            .append(if let [only] = worst[..] {
                self.arrives(Importance::Medium, only.first_wave)
            } else {
                Phrase::default()
            })
            .maybe(Importance::Medium, seen.map(|(_, height, gauge)| self.highest_seen(height, gauge)));
        if phrase.is_empty() {
            phrase.maybe(Importance::Name, tsunami.headline.as_ref().map(ToString::to_string))
        } else {
            phrase
        }
    }

    fn highest_seen(&self, height: &Height, gauge: &Gauge) -> String {
        let rising = if gauge.rising { format!(", {}", self.say(labels::RISING)) } else { String::new() };
        self.with(labels::HIGHEST_SEEN, format!("{} {}{rising}", self.height(height), gauge.name))
    }

    /// When a tsunami comes, in words that say so if there is room.
    pub fn arrives(&self, importance: Importance, wave: FirstWave) -> Phrase {
        match (self.first_wave(wave), wave) {
            (Some(time), FirstWave::At(_)) => {
                Phrase::default().then(importance, self.with(labels::ARRIVES, &time)).or_shorter(time)
            }
            (labels, _) => Phrase::default().maybe(importance, labels),
        }
    }

    /// When it happened or was issued, with the zone.
    pub fn when(&self, alert: &Alert, now: Time) -> String {
        let time = self.moment(alert.when(), now, if alert.report.eew().is_some() { "%H:%M:%S" } else { "%H:%M" });
        // Beside a tsunami's height, a bare time would read as its arrival.
        if alert.report.hypocenter().is_some_and(|it| it.origin.is_some()) {
            time
        } else {
            self.with(labels::ISSUED, time)
        }
    }
}
