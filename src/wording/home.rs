//! The line that says what an alert means at home.

use super::labels;
use super::locale::Locale;
use super::phrase::{Emphasis, Fragment, Importance, Phrase};
use crate::event::{Agency, Arrival, Body, Class, Intensity, Scale, Time};
use crate::geo::{Home, Table};
use crate::monitor::{Alert, FigureSource, HomeForecast, Rules};

/// The whole seconds left until a wave comes, if it has not yet.
pub fn seconds_left(arrival: Time, now: Time) -> Option<i64> {
    Some(((arrival - now).num_milliseconds() + 999).div_euclid(1000)).filter(|seconds| *seconds > 0)
}

impl Locale {
    /// The line for one home; `now` is the corrected time.
    pub fn home_line(&self, rules: &Rules, alert: &Alert, home: &Home, now: Time) -> Option<Phrase> {
        let name = Phrase::of(Fragment::bold(format!("{}:", home.name(Some(self.lang)))));
        match &alert.report.body {
            _ if alert.report.cancelled() => None,
            Body::Eew(_) => match rules.at_home(&alert.report, home) {
                Some(at_home) => Some(self.forecast(name, at_home, alert.key.agency.scale(), now)),
                None if (alert.key.agency == Agency::Jma) == home.area().is_some() => Some(
                    name.close(Importance::Always, self.say(labels::NO_FIGURE))
                        .or_shorter(self.say(labels::NO_FIGURE_SHORT).into()),
                ),
                None => None,
            },
            Body::Quake(quake) => {
                let area = quake.areas.iter().find(|area| home.area().is_some_and(|own| *area.name == *own.ja))?;
                let phrase = name
                    .close(Importance::High, self.say(labels::INTENSITY))
                    .close(Importance::Always, self.intensity_badge(area.intensity));
                Some(phrase.close(Importance::Medium, self.say(labels::OBSERVED_HERE)))
            }
            Body::Tsunami(tsunami) => {
                let own = home.coast.filter(|_| tsunami.coasts.is_some())?;
                let phrase = name.close(Importance::Medium, Table::Coasts.translate(own.ja, self.lang));
                let Some(coast) = tsunami.coasts().iter().find(|coast| *coast.name == *own.ja) else {
                    return Some(phrase.then(Importance::Always, self.say(labels::COAST_CLEAR)));
                };
                let level = Fragment::badge(self.tsunami_level(coast.level), Emphasis::Tsunami(coast.presumed_level()));
                let phrase = phrase
                    .close(Importance::Always, level)
                    .maybe(Importance::Always, coast.height.as_ref().map(|it| Fragment::bold(self.height(it))));
                Some(phrase.append(self.arrives(Importance::Always, coast.first_wave)))
            }
            _ => None,
        }
    }

    fn forecast(&self, mut phrase: Phrase, at_home: HomeForecast, scale: Scale, now: Time) -> Phrase {
        if let Some(intensity) = at_home.intensity {
            let label = self.say(if scale == Scale::Csis { labels::CSIS } else { labels::INTENSITY });
            phrase = phrase.close(Importance::Medium, label).close(Importance::Always, self.intensity_badge(intensity));
        }
        let strong = at_home.warning || at_home.intensity.and_then(Intensity::class) >= Some(Class::FiveLower);
        let (long, short) = match at_home.arrival.time().and_then(|arrival| seconds_left(arrival, now)) {
            Some(left) => (
                self.with(if strong { labels::STRONG_SHAKING } else { labels::SHAKING }, left),
                self.with(labels::IN_SECONDS, left),
            ),
            None if at_home.arrival == Arrival::Unknown => {
                (self.say(labels::ANY_MOMENT).into(), self.say(labels::NO_TIME).into())
            }
            None => (self.say(labels::SHAKING_ARRIVED).into(), self.say(labels::ARRIVED).into()),
        };
        let phrase = phrase.close(Importance::Always, Fragment::bold(long)).or_shorter(short);
        match at_home.basis {
            FigureSource::Jma => phrase.right(Importance::Low, Fragment::new(self.say(labels::BY_JMA), Emphasis::Dim)),
            FigureSource::Estimate => phrase
                .close(Importance::Always, self.say(labels::BY_US))
                .or_shorter(self.say(labels::BY_US_SHORT).into()),
        }
    }
}
