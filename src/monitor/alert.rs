//! One alert: all that the feeds have said about one event.

use std::collections::BTreeMap;

use super::log::ReportLog;
use super::merge::MergeState;
use crate::event::{Agency, Body, Kind, Mode, Report, Subject, Text, Time, TsunamiLevel};

/// What an alert is filed under; it never changes, though the event's id may become known later.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AlertKey {
    pub kind: Kind,
    pub agency: Agency,
    pub mode: Mode,
    pub id: Text,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lifecycle {
    Until(Time),
    UntilLifted,
    Ended,
    /// It has never been live: it was over when it came.
    Past,
}

/// How far an alert is beyond the alarm thresholds of its kind; 0 is below them.
pub type Severity = u8;

/// What an alert has rung for, so that it rings once for each.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AlarmState {
    /// Whether this alert itself rang.
    pub has_rung: bool,
    /// The severity that it rang for, or that another agency's alarm covered.
    pub severity: Severity,
    /// The severity that it reached, whether or not that concerned home.
    pub peak: Severity,
    /// The severity for each home's area or coast, by code.
    pub homes: BTreeMap<Text, Severity>,
}

/// How much an alert matters, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Notice,
    Observed,
    Forecast,
    /// A state that lasts for days, such as a Nankai Trough advisory.
    Caution,
    Eruption,
    /// The cancel of something that rang.
    Retraction,
    TsunamiAdvisory,
    StrongForecast,
    TsunamiWarning,
    Warning,
    MajorTsunamiWarning,
}

impl Urgency {
    /// Whether people must protect themselves at once.
    pub fn is_warning(self) -> bool {
        self >= Self::TsunamiWarning
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alert {
    pub key: AlertKey,
    /// The reports, merged.
    pub report: Report,
    pub lifecycle: Lifecycle,
    pub opened: Time,
    /// When the last new report came.
    pub received: Time,
    /// Alerts of different agencies for one earthquake have the same number.
    pub card: u64,
    pub alarm: AlarmState,
    pub log: ReportLog,
    pub merge_state: MergeState,
}

impl Alert {
    pub(super) fn new(report: &Report, card: u64, now: Time) -> Self {
        let (kind, id) = (report.kind(), report.id.text());
        // These ids come round again, so the time tells one alert from the next.
        let stamp = report.issued.unwrap_or(now).timestamp();
        let id = match &report.body {
            Body::Eew(_) | Body::Quake(_) | Body::Eruption(_) => id.clone(),
            Body::Tsunami(_) => format!("{id}@{stamp}").into(),
            Body::Volcano(volcano) => format!("{id}@{stamp}/{:?}", volcano.product).into(),
            Body::Bulletin(bulletin) => format!("{id}@{stamp}/{:?}", bulletin.subject).into(),
        };
        Self {
            key: AlertKey { kind, agency: report.agency, mode: report.mode, id },
            report: Report { cached: false, ..report.clone() },
            lifecycle: Lifecycle::Past,
            opened: now,
            received: now,
            card,
            alarm: AlarmState::default(),
            log: ReportLog::default(),
            merge_state: MergeState::for_kind(kind),
        }
    }

    pub fn is_active(&self) -> bool {
        matches!(self.lifecycle, Lifecycle::Until(_) | Lifecycle::UntilLifted)
    }

    pub fn is_real(&self) -> bool {
        self.key.mode == Mode::Real
    }

    /// When the event happened, as well as we know.
    pub fn when(&self) -> Time {
        self.report.hypocenter().and_then(|hypocenter| hypocenter.origin).or(self.report.issued).unwrap_or(self.opened)
    }

    /// Whether the list of areas is as new as the rest of an early warning.
    pub fn areas_are_current(&self) -> bool {
        matches!(&self.merge_state, MergeState::Eew(merge_state) if merge_state.areas_are_current())
    }

    pub fn urgency(&self) -> Urgency {
        match &self.report.body {
            _ if self.report.cancelled() && self.alarm.has_rung => Urgency::Retraction,
            _ if self.report.cancelled() => Urgency::Notice,
            Body::Eew(eew) if eew.warning => Urgency::Warning,
            Body::Eew(_) if self.alarm.peak > 0 => Urgency::StrongForecast,
            Body::Eew(_) => Urgency::Forecast,
            Body::Quake(_) => Urgency::Observed,
            Body::Tsunami(tsunami) => match tsunami.level() {
                Some(TsunamiLevel::MajorWarning) => Urgency::MajorTsunamiWarning,
                Some(TsunamiLevel::Warning) => Urgency::TsunamiWarning,
                Some(TsunamiLevel::Advisory) => Urgency::TsunamiAdvisory,
                _ => Urgency::Notice,
            },
            Body::Eruption(_) => Urgency::Eruption,
            Body::Volcano(volcano) if volcano.warned_level() >= 4 => Urgency::Caution,
            Body::Volcano(_) => Urgency::Notice,
            Body::Bulletin(bulletin) => match bulletin.subject {
                Subject::Other | Subject::NankaiCommentary | Subject::NankaiEnded => Urgency::Notice,
                _ => Urgency::Caution,
            },
        }
    }

    /// Sorts alerts from the least grave to the gravest; a drill is below everything real.
    pub fn weight(&self) -> impl Ord + use<> {
        let intensity = self.report.max_intensity().map(|intensity| intensity.rank());
        let magnitude = self.report.hypocenter().and_then(|it| it.magnitude.at_least()).map(|it| (it * 10.0) as u8);
        (self.is_real(), self.urgency(), intensity, magnitude, self.opened)
    }
}
