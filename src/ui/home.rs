//! The line that says what an alert means at home.

use ratatui::style::Stylize;

use super::look::Look;
use super::palette::PaletteColor;
use super::row::{Importance, Row};
use super::words;
use crate::event::{Agency, Arrival, Body, Class, Intensity, Scale, Time};
use crate::geo::{Home, Table};
use crate::monitor::{Alert, FigureSource, HomeForecast, Rules};

/// The whole seconds left until a wave comes, if it has not yet.
pub fn seconds_left(arrival: Time, now: Time) -> Option<i64> {
    Some(((arrival - now).num_milliseconds() + 999).div_euclid(1000)).filter(|seconds| *seconds > 0)
}

impl Look {
    /// The line for one home; `now` is the corrected time.
    pub fn home_line(&self, rules: &Rules, alert: &Alert, home: &Home, now: Time) -> Option<Row> {
        let name = Row::of(format!("{}:", home.name(Some(self.lang))).bold());
        match &alert.report.body {
            _ if alert.report.cancelled() => None,
            Body::Eew(_) => match rules.at_home(alert, home) {
                Some(at_home) => Some(self.forecast(name, at_home, alert.key.agency.scale(), now)),
                None if (alert.key.agency == Agency::Jma) == home.area().is_some() => Some(
                    name.close(Importance::Always, self.say(words::NO_FIGURE))
                        .or_shorter(self.say(words::NO_FIGURE_SHORT).into()),
                ),
                None => None,
            },
            Body::Quake(quake) => {
                let area = quake.areas.iter().find(|area| home.area().is_some_and(|own| *area.name == *own.ja))?;
                let row = name
                    .close(Importance::High, self.say(words::INTENSITY))
                    .close(Importance::Always, self.intensity_badge(area.intensity));
                Some(row.close(Importance::Medium, self.say(words::OBSERVED_HERE)))
            }
            Body::Tsunami(tsunami) => {
                let own = home.coast.filter(|_| tsunami.coasts.is_some())?;
                let row = name.close(Importance::Medium, Table::Coasts.translate(own.ja, self.lang));
                let Some(coast) = tsunami.coasts().iter().find(|coast| *coast.name == *own.ja) else {
                    return Some(row.then(Importance::Always, self.say(words::COAST_CLEAR)));
                };
                let level =
                    self.badge(self.tsunami_level(coast.level), PaletteColor::of_tsunami(coast.presumed_level()));
                let row = row
                    .close(Importance::Always, level)
                    .maybe(Importance::Always, coast.height.as_ref().map(|it| self.height(it).bold()));
                Some(row.append(self.arrives(Importance::Always, coast.first_wave)))
            }
            _ => None,
        }
    }

    fn forecast(&self, mut row: Row, at_home: HomeForecast, scale: Scale, now: Time) -> Row {
        if let Some(intensity) = at_home.intensity {
            let label = self.say(if scale == Scale::Csis { words::CSIS } else { words::INTENSITY });
            row = row.close(Importance::Medium, label).close(Importance::Always, self.intensity_badge(intensity));
        }
        let strong = at_home.warning || at_home.intensity.and_then(Intensity::class) >= Some(Class::FiveLower);
        let (long, short) = match at_home.arrival.time().and_then(|arrival| seconds_left(arrival, now)) {
            Some(left) => (
                self.with(if strong { words::STRONG_SHAKING } else { words::SHAKING }, left),
                self.with(words::IN_SECONDS, left),
            ),
            None if at_home.arrival == Arrival::Unknown => {
                (self.say(words::ANY_MOMENT).into(), self.say(words::NO_TIME).into())
            }
            None => (self.say(words::SHAKING_ARRIVED).into(), self.say(words::ARRIVED).into()),
        };
        let row = row.close(Importance::Always, long.bold()).or_shorter(short);
        match at_home.basis {
            FigureSource::Jma => {
                row.right(Importance::Low, ratatui::text::Span::styled(self.say(words::BY_JMA), self.dim()))
            }
            FigureSource::Estimate => {
                row.close(Importance::Always, self.say(words::BY_US)).or_shorter(self.say(words::BY_US_SHORT).into())
            }
        }
    }
}
