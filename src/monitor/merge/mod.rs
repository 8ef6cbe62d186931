//! Folding a report into its alert; each kind has its own order.

mod eew;
mod notice;
mod quake;
mod tsunami;

use serde::{Deserialize, Serialize};

use super::Alert;
use crate::event::{Body, Feed, Kind, Report, Time};

/// The reports that the merged one is made from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Parts {
    Eew(Box<eew::Parts>),
    Quake(quake::Parts),
    Tsunami(tsunami::Parts),
    /// The merged report is all there is to keep.
    Whole,
}

impl Parts {
    pub fn for_kind(kind: Kind) -> Self {
        match kind {
            Kind::Eew => Self::Eew(Box::default()),
            Kind::Quake => Self::Quake(quake::Parts::default()),
            Kind::Tsunami => Self::Tsunami(tsunami::Parts::default()),
            Kind::Eruption | Kind::Volcano | Kind::Bulletin => Self::Whole,
        }
    }
}

/// Where a report came from, and the feed's time when it did.
#[derive(Clone, Copy)]
pub struct Source {
    pub feed: Feed,
    pub feed_time: Time,
    /// When the feed's trust in a tsunami snapshot runs out, on our clock.
    pub trusted_until: Option<Time>,
}

impl Alert {
    /// Merges a report, and says whether it was news rather than a copy or a straggler.
    pub(super) fn absorb(&mut self, report: &Report, source: Source) -> bool {
        let (first, merged) = (self.trail.sightings.is_empty(), &mut self.report);
        let news = match (&mut self.parts, &report.body) {
            (Parts::Eew(parts), Body::Eew(eew)) => parts.absorb(merged, report, eew),
            (Parts::Quake(parts), Body::Quake(quake)) => parts.absorb(merged, report, quake),
            (Parts::Tsunami(parts), Body::Tsunami(tsunami)) => parts.absorb(merged, report, tsunami, source),
            (_, Body::Eruption(eruption)) => notice::absorb_eruption(merged, report, eruption),
            _ => notice::absorb_whole(merged, report),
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
