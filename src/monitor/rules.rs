//! How long an alert lasts, and what is worth an alarm.

use std::collections::BTreeMap;

use chrono::TimeDelta;

use super::{Alert, Severity};
use crate::event::{Body, Class, Eew, Intensity, Report, Subject, Text, TsunamiLevel, VolcanoProduct};
use crate::geo::Home;

/// How long a cancelled alert stays on screen.
pub const CANCELLED_FOR: TimeDelta = TimeDelta::minutes(1);

/// Where an alert is shown, and for how long it is news.
#[derive(Clone, Copy, PartialEq)]
pub enum Lifetime {
    Card(TimeDelta),
    UntilLifted,
    /// It goes straight to the recent list.
    Listed(TimeDelta),
}

pub fn lifetime_of(report: &Report) -> Lifetime {
    let hour = TimeDelta::hours(1);
    match &report.body {
        Body::Eew(eew) => Lifetime::Card(TimeDelta::minutes(if eew.warning { 5 } else { 3 })),
        Body::Quake(_) => Lifetime::Card(TimeDelta::minutes(10)),
        Body::Tsunami(tsunami) => match tsunami.level() {
            Some(TsunamiLevel::None) => Lifetime::Listed(hour),
            Some(TsunamiLevel::Forecast) => {
                let stated = tsunami.expires.zip(report.issued).map(|(expires, issued)| expires - issued);
                Lifetime::Card(stated.unwrap_or(hour * 3).min(hour * 24))
            }
            Some(_) => Lifetime::UntilLifted,
            None => Lifetime::Card(hour),
        },
        Body::Eruption(_) => Lifetime::Card(hour),
        Body::Volcano(volcano) if volcano.product != VolcanoProduct::Warning => Lifetime::Listed(hour),
        Body::Volcano(volcano) => Lifetime::Card(if volcano.warned_level() >= 4 { hour * 24 } else { hour }),
        Body::Bulletin(bulletin) => match bulletin.subject {
            // JMA asks for a week of readiness after these.
            Subject::NankaiCaution | Subject::NankaiWarning | Subject::HokkaidoSanriku => {
                Lifetime::Card(TimeDelta::weeks(1))
            }
            Subject::NankaiInvestigating | Subject::NankaiExtra => Lifetime::Card(hour * 6),
            Subject::NankaiEnded => Lifetime::Card(hour),
            Subject::NankaiCommentary | Subject::Other => Lifetime::Listed(hour),
        },
    }
}

/// The least that rings.
#[derive(Clone, Debug, PartialEq)]
pub struct Thresholds {
    pub intensity: Class,
    pub csis: f64,
    /// For a forecast without an intensity.
    pub magnitude: f64,
    pub tsunami: TsunamiLevel,
    pub volcano: u8,
    /// Limits the alarms of early warnings to what reaches this at a home.
    pub home_intensity: Option<Class>,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            intensity: Class::Four,
            csis: 6.0,
            magnitude: 5.0,
            tsunami: TsunamiLevel::Advisory,
            volcano: 4,
            home_intensity: None,
        }
    }
}

/// The settings that decide what is shown and what rings.
#[derive(Clone, Debug, PartialEq)]
pub struct Rules {
    pub thresholds: Thresholds,
    pub homes: Vec<Home>,
    pub estimate: bool,
    pub drills: bool,
    /// How long a feed may be down before that is an outage.
    pub grace: TimeDelta,
}

impl Default for Rules {
    fn default() -> Self {
        let grace = TimeDelta::seconds(30);
        Self { thresholds: Thresholds::default(), homes: Vec::new(), estimate: false, drills: false, grace }
    }
}

impl Rules {
    pub(super) fn severity(&self, report: &Report) -> Severity {
        match &report.body {
            Body::Eew(eew) if eew.warning => 2,
            Body::Eew(eew) => self.is_strong(eew).into(),
            Body::Quake(_) => 0,
            Body::Tsunami(tsunami) => tsunami.level().map_or(0, |level| self.tsunami_severity(level)),
            Body::Eruption(_) => 1,
            Body::Volcano(volcano) => {
                Some(volcano.warned_level()).filter(|it| *it >= self.thresholds.volcano).unwrap_or(0)
            }
            Body::Bulletin(bulletin) => match bulletin.subject {
                Subject::NankaiInvestigating | Subject::NankaiExtra => 1,
                Subject::NankaiCaution => 2,
                Subject::NankaiWarning => 3,
                _ => 0,
            },
        }
    }

    fn tsunami_severity(&self, level: TsunamiLevel) -> Severity {
        if level >= self.thresholds.tsunami { level as Severity } else { 0 }
    }

    fn is_strong(&self, eew: &Eew) -> bool {
        match eew.max_intensity {
            Some(intensity) => self.reaches(intensity, self.thresholds.intensity),
            None => eew.hypocenter.magnitude.at_least().is_some_and(|it| it >= self.thresholds.magnitude),
        }
    }

    /// Whether an intensity is at least `class`, or on the Chinese scale at least that scale's threshold.
    pub(super) fn reaches(&self, intensity: Intensity, class: Class) -> bool {
        match intensity {
            Intensity::Class(own) | Intensity::AtLeast(own) => own >= class,
            Intensity::Csis { value, .. } => value >= self.thresholds.csis,
        }
    }

    /// The homes' areas and coasts that an alert warns, by code.
    pub(super) fn warned_homes(&self, alert: &Alert) -> BTreeMap<Text, Severity> {
        let warned = |home: &Home| match &alert.report.body {
            Body::Eew(eew) => {
                let area =
                    home.areas.iter().find(|own| eew.areas.iter().any(|it| it.warning && *it.name == *own.ja))?;
                Some((area.code.into(), 1))
            }
            Body::Tsunami(tsunami) => {
                let own = home.coast?;
                let coast = tsunami.coasts().iter().find(|coast| *coast.name == *own.ja)?;
                Some((own.code.into(), self.tsunami_severity(coast.presumed_level())))
            }
            _ => None,
        };
        self.homes.iter().filter_map(warned).filter(|(_, severity)| *severity > 0).collect()
    }
}
