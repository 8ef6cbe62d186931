//! What all reports have in common.

use std::cmp::Reverse;

use chrono::TimeDelta;
use serde::Serialize;
use strum::{Display, EnumString, VariantArray};

use super::{Bulletin, Eew, Eruption, Hypocenter, Intensity, Quake, Scale, Text, Time, Tsunami, Volcano, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Agency {
    Jma,
    Cenc,
    Sichuan,
    Fujian,
    Chongqing,
    Cwa,
}

impl Agency {
    pub fn scale(self) -> Scale {
        match self {
            Self::Jma => Scale::Jma,
            Self::Cwa => Scale::Cwa,
            Self::Cenc | Self::Sichuan | Self::Fujian | Self::Chongqing => Scale::Csis,
        }
    }
}

/// Whether a report is for real; of several marks the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Mode {
    Real,
    Test,
    Drill,
}

impl Mode {
    /// Reads JMA's status words.
    pub fn from_status(status: Option<&str>) -> Self {
        match status.unwrap_or_default() {
            words if words.contains("訓練") => Self::Drill,
            words if words.contains("試験") || words.contains("テスト") => Self::Test,
            _ => Self::Real,
        }
    }

    /// This mode if `marked`, else real.
    pub fn when(self, marked: bool) -> Self {
        if marked { self } else { Self::Real }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[derive(Display, EnumString, VariantArray)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Kind {
    Eew,
    Quake,
    Tsunami,
    Eruption,
    Volcano,
    Bulletin,
}

/// What a report does to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Issue,
    Correct,
    Cancel,
}

impl Action {
    pub fn cancel_if(cancelled: bool) -> Self {
        if cancelled { Self::Cancel } else { Self::Issue }
    }

    /// Reads JMA's info type.
    pub fn from_info_type(words: Option<&str>) -> Self {
        match words.unwrap_or_default() {
            words if words.contains("取消") => Self::Cancel,
            words if words.contains("訂正") => Self::Correct,
            _ => Self::Issue,
        }
    }
}

/// What a report calls its event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EventId {
    Official(Text),
    /// Made up from a time, because the feed sent none.
    Derived(Text),
}

impl EventId {
    /// An id in the style of JMA's, from a time in JST and an optional name.
    pub fn derived(time: Option<Time>, name: Option<&Text>) -> Self {
        let stamp = time.map(|time| (time + TimeDelta::hours(9)).format("%Y%m%d%H%M%S").to_string());
        let parts: Vec<&str> = [stamp.as_deref(), name.map(|name| &**name)].into_iter().flatten().collect();
        Self::Derived(format!("~{}", parts.join("_")).into())
    }

    pub fn text(&self) -> &Text {
        match self {
            Self::Official(text) | Self::Derived(text) => text,
        }
    }

    pub fn is_official(&self) -> bool {
        matches!(self, Self::Official(_))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Eew(Eew),
    Quake(Quake),
    Tsunami(Tsunami),
    Eruption(Eruption),
    Volcano(Volcano),
    Bulletin(Bulletin),
}

/// One message from an agency.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub agency: Agency,
    pub id: EventId,
    pub issued: Option<Time>,
    pub mode: Mode,
    pub action: Action,
    /// The feed says that this is a stored copy rather than news.
    pub cached: bool,
    /// It was readable, but its hash did not match.
    pub unverified: bool,
    pub body: Body,
}

impl Report {
    /// A real, fresh report.
    pub fn new(agency: Agency, id: EventId, issued: Option<Time>, body: Body) -> Self {
        Self { agency, id, issued, mode: Mode::Real, action: Action::Issue, cached: false, unverified: false, body }
    }

    pub fn cancelled(&self) -> bool {
        self.action == Action::Cancel
    }

    pub fn kind(&self) -> Kind {
        match self.body {
            Body::Eew(_) => Kind::Eew,
            Body::Quake(_) => Kind::Quake,
            Body::Tsunami(_) => Kind::Tsunami,
            Body::Eruption(_) => Kind::Eruption,
            Body::Volcano(_) => Kind::Volcano,
            Body::Bulletin(_) => Kind::Bulletin,
        }
    }

    pub fn eew(&self) -> Option<&Eew> {
        if let Body::Eew(eew) = &self.body { Some(eew) } else { None }
    }

    pub fn tsunami(&self) -> Option<&Tsunami> {
        if let Body::Tsunami(tsunami) = &self.body { Some(tsunami) } else { None }
    }

    pub fn hypocenter(&self) -> Option<&Hypocenter> {
        match &self.body {
            Body::Eew(Eew { hypocenter, .. }) | Body::Quake(Quake { hypocenter, .. }) => Some(hypocenter),
            _ => None,
        }
    }

    pub fn max_intensity(&self) -> Option<Intensity> {
        match &self.body {
            Body::Eew(Eew { max_intensity, .. }) | Body::Quake(Quake { max_intensity, .. }) => *max_intensity,
            _ => None,
        }
    }

    /// The epicentre's or the volcano's name.
    pub fn place(&self) -> Option<&Text> {
        match &self.body {
            Body::Eruption(Eruption { volcano: name, .. }) | Body::Volcano(Volcano { name, .. }) => name.as_ref(),
            _ => self.hypocenter()?.place.as_ref(),
        }
    }

    /// The agency's own summary or comment.
    pub fn headline(&self) -> Option<&Text> {
        match &self.body {
            Body::Eew(_) => None,
            Body::Quake(Quake { comment: text, .. })
            | Body::Tsunami(Tsunami { headline: text, .. })
            | Body::Eruption(Eruption { headline: text, .. })
            | Body::Volcano(Volcano { headline: text, .. })
            | Body::Bulletin(Bulletin { headline: text, .. }) => text.as_ref(),
        }
    }

    /// Drops the least grave areas beyond the limit, and says whether anything in the report was over a limit.
    pub fn enforce_limits(&mut self) -> bool {
        let dropped = match &mut self.body {
            Body::Eew(eew) => keep_gravest(&mut eew.areas, |area| (area.warning, area.intensity.map(Intensity::rank))),
            Body::Quake(quake) => keep_gravest(&mut quake.areas, |area| area.intensity.rank()),
            Body::Tsunami(Tsunami { coasts, gauges, .. }) => {
                keep_gravest(gauges, |gauge| gauge.height.is_some())
                    | coasts.as_mut().is_some_and(|coasts| keep_gravest(coasts, |coast| coast.presumed_level()))
            }
            Body::Eruption(eruption) => keep_gravest(&mut eruption.towns, |_| ()),
            Body::Volcano(_) | Body::Bulletin(_) => false,
        };
        dropped || [Some(self.id.text()), self.place(), self.headline()].into_iter().flatten().any(Text::was_cut)
    }
}

fn keep_gravest<T, K: Ord>(rows: &mut Vec<T>, gravity: impl Fn(&T) -> K) -> bool {
    let over = rows.len() > limits::AREAS;
    if over {
        rows.sort_by_key(|row| Reverse(gravity(row)));
        rows.truncate(limits::AREAS);
        rows.shrink_to_fit();
    }
    over
}
