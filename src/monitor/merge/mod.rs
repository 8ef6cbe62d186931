//! Folding a report into its alert; each kind has its own order.

mod eew;
mod notice;
mod quake;
mod tsunami;

use super::Alert;
use crate::event::{Body, Feed, Kind, Report, Time};
pub use eew::{EewState, IssuedEew};
pub use quake::{QuakeState, StageReport};
pub use tsunami::TsunamiState;

/// The reports that the merged one is made from.
#[derive(Clone, Debug, PartialEq)]
pub enum MergeState {
    Eew(Box<EewState>),
    Quake(QuakeState),
    Tsunami(TsunamiState),
    /// The merged report is all there is to keep.
    Whole,
}

impl MergeState {
    pub fn for_kind(kind: Kind) -> Self {
        match kind {
            Kind::Eew => Self::Eew(Box::default()),
            Kind::Quake => Self::Quake(QuakeState::default()),
            Kind::Tsunami => Self::Tsunami(TsunamiState::default()),
            Kind::Eruption | Kind::Volcano | Kind::Bulletin => Self::Whole,
        }
    }
}

/// Where a report came from, and the feed's time when it did.
#[derive(Clone, Copy)]
pub struct Receipt {
    pub feed: Feed,
    pub feed_time: Time,
    /// When the feed's trust in a tsunami snapshot runs out, on our clock.
    pub trusted_until: Option<Time>,
}

impl Alert {
    /// Merges a report, and says whether it was news rather than a copy or a straggler.
    pub(super) fn merge(&mut self, report: &Report, receipt: Receipt) -> bool {
        let (first, merged) = (self.log.reports.is_empty(), &mut self.report);
        let news = match (&mut self.merge_state, &report.body) {
            (MergeState::Eew(merge_state), Body::Eew(eew)) => merge_state.merge(merged, report, eew),
            (MergeState::Quake(merge_state), Body::Quake(quake)) => merge_state.merge(merged, report, quake),
            (MergeState::Tsunami(merge_state), Body::Tsunami(tsunami)) => {
                merge_state.merge(merged, report, tsunami, receipt)
            }
            (_, Body::Eruption(eruption)) => notice::merge_eruption(merged, report, eruption),
            _ => notice::merge_whole(merged, report),
        };
        if report.id.is_official() && (news || !merged.id.is_official()) {
            merged.id = report.id.clone();
        }
        merged.unverified = if news {
            report.unverified
        } else {
            merged.unverified && (report.unverified || merged.issued != report.issued)
        };
        news || first
    }
}
