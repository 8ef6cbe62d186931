//! What the monitor knows of an alert beside its report, as it is stored.

use std::collections::BTreeMap;

use super::report::{Action, Agency, Area, Eew, Hypocenter, Intensity, Mode, Quake, Report, Stage, TsunamiLevel};
use super::{Stored, stored_enum, stored_struct};
use crate::event::{self, Text, Time};
use crate::monitor;

stored_struct!(Alert for monitor::Alert {
    "key" key: AlertKey,
    "report" report: Report,
    "life" lifecycle: Lifecycle,
    "opened" opened: Time,
    "received" received: Time,
    "card" card: u64,
    "rung" alarm: AlarmState,
    "trail" log: ReportLog,
    "parts" merge_state: MergeState,
});

stored_struct!(AlertKey for monitor::AlertKey {
    "kind" kind: Kind,
    "agency" agency: Agency,
    "mode" mode: Mode,
    "id" id: Text,
});

stored_enum!(Kind for event::Kind {
    "eew" Eew,
    "quake" Quake,
    "tsunami" Tsunami,
    "eruption" Eruption,
    "volcano" Volcano,
    "bulletin" Bulletin,
});

stored_struct!(ReportLog for monitor::ReportLog {
    "sightings" reports: Vec<ReceivedReport>,
    "feeds" feeds: Vec<FeedLag>,
    "first" first: Option<Feed>,
});

stored_struct!(ReceivedReport for monitor::ReceivedReport {
    "mark" key: ReportKey,
    "issued" issued: Option<Time>,
    "received" received: Time,
    "copies" copies: Vec<FeedLag>,
    "hypocenter" hypocenter: Option<Hypocenter>,
    "max_intensity" max_intensity: Option<Intensity>,
    "warning" warning: bool,
    "tsunami" tsunami: Option<TsunamiLevel>,
});

stored_enum!(ReportKey for monitor::ReportKey {
    "Forecast" Forecast(serial: Option<u32>),
    "Warning" Warning(serial: Option<u32>),
    "Observed" Observed(stage: Stage, issued: Option<Time>),
    "Issued" Issued(issued: Option<Time>),
    "Action" Action(action: Action),
});

stored_struct!(FeedLag for monitor::FeedLag { "feed" feed: Feed, "behind_ms" behind_ms: i64 });

stored_enum!(Feed for event::Feed {
    "nied" Nied,
    "wolfx" Wolfx,
    "eruption" Eruption,
    "dmdata" Dmdata,
    "p2pquake" P2pquake,
});

stored_enum!(Lifecycle for monitor::Lifecycle {
    "Until" Until(time: Time),
    "UntilLifted" UntilLifted,
    "Ended" Ended,
    "Past" Past,
});

stored_struct!(AlarmState for monitor::AlarmState {
    "aloud" has_rung: bool,
    "severity" severity: u8,
    "peak" peak: u8,
    "homes" homes: BTreeMap<Text, u8>,
});

stored_enum!(MergeState for monitor::MergeState {
    "Eew" Eew(state: Box<EewState>),
    "Quake" Quake(reports: Vec<StageReport>),
    "Tsunami" Tsunami(state: TsunamiState),
    "Whole" Whole,
});

stored_struct!(EewState for monitor::EewState {
    "forecast" forecast: Option<IssuedEew>,
    "summary" summary: Option<IssuedEew>,
    "telegram" telegram: Option<IssuedEew>,
    "warning" warning: bool,
    "warned" warned: Vec<Area>,
});

stored_struct!(IssuedEew for monitor::IssuedEew { "issued" issued: Option<Time>, "eew" eew: Eew });

stored_struct!(StageReport for monitor::StageReport {
    "issued" issued: Option<Time>,
    "cancelled" cancelled: bool,
    "official" official: bool,
    "quake" quake: Quake,
});

impl Stored<monitor::QuakeState> for Vec<StageReport> {
    fn store(state: &monitor::QuakeState) -> Self {
        Stored::store(&state.0)
    }

    fn load(self) -> monitor::QuakeState {
        monitor::QuakeState(self.load())
    }
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct TsunamiState {
    coasts_issued: Option<Time>,
    coastal_issued: Option<Time>,
    offshore_issued: Option<Time>,
    #[serde(default)]
    retracted: bool,
}

impl Stored<monitor::TsunamiState> for TsunamiState {
    fn store(state: &monitor::TsunamiState) -> Self {
        let monitor::TsunamiState { coasts_issued, coastal_issued, offshore_issued, retracted, .. } = *state;
        Self { coasts_issued, coastal_issued, offshore_issued, retracted }
    }

    fn load(self) -> monitor::TsunamiState {
        let Self { coasts_issued, coastal_issued, offshore_issued, retracted } = self;
        let confirming_feeds = BTreeMap::new();
        monitor::TsunamiState { coasts_issued, coastal_issued, offshore_issued, retracted, confirming_feeds }
    }
}
