//! The one tsunami picture, and the feeds that confirm it.

use std::collections::BTreeMap;

use super::Receipt;
use crate::event::{Action, Body, Feed, Report, Time, Tsunami, TsunamiProduct};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TsunamiState {
    /// When the forecast on show, or its retraction, was issued.
    pub coasts_issued: Option<Time>,
    pub coastal_issued: Option<Time>,
    pub offshore_issued: Option<Time>,
    pub retracted: bool,
    /// The feeds that would tell us of a change, some only until a deadline.
    pub confirming_feeds: BTreeMap<Feed, Option<Time>>,
}

impl TsunamiState {
    pub fn merge(&mut self, merged: &mut Report, report: &Report, new: &Tsunami, receipt: Receipt) -> bool {
        let issued = Some(report.issued.unwrap_or(receipt.feed_time));
        let retracts = report.cancelled() && new.product == TsunamiProduct::Warning;
        let Body::Tsunami(known) = &mut merged.body else { return false };
        let before = known.clone();
        let mut news = issued > merged.issued;
        if retracts {
            news = issued >= self.coasts_issued && !self.retracted;
            if news {
                (self.retracted, self.coasts_issued) = (true, issued);
            }
        } else if self.retracted {
            return false;
        } else {
            if new.coasts.is_some() && !report.cancelled() {
                if issued > self.coasts_issued || issued == self.coasts_issued && detail(new) > detail(known) {
                    news |= issued > self.coasts_issued || new.level() > known.level() && new.in_force();
                    (known.coasts, known.expires, self.coasts_issued) = (new.coasts.clone(), new.expires, issued);
                    known.headline =
                        new.headline.clone().or(before.headline.clone().filter(|_| before.level() == new.level()));
                }
                if new.level() == known.level() {
                    self.confirming_feeds.insert(receipt.feed, receipt.trusted_until);
                }
            }
            self.merge_gauges(known, new, issued, report.cancelled());
        }
        merged.action = Action::cancel_if(self.retracted);
        (known.trusted_until, known.presumed_over) = (None, None);
        known.unconfirmed = self.confirming_feeds.is_empty() && known.in_force() && !self.retracted;
        if news {
            merged.issued = merged.issued.max(issued);
        }
        news
    }

    fn merge_gauges(&mut self, known: &mut Tsunami, new: &Tsunami, issued: Option<Time>, cancelled: bool) {
        let offshore = new.product == TsunamiProduct::Offshore;
        let last = if offshore { &mut self.offshore_issued } else { &mut self.coastal_issued };
        let withdrawn = cancelled && new.product != TsunamiProduct::Arrivals;
        if withdrawn && issued >= *last || !new.gauges.is_empty() && issued > *last {
            *last = issued;
            known.gauges.retain(|gauge| gauge.offshore != offshore);
            known.gauges.extend(new.gauges.iter().filter(|_| !cancelled).cloned());
        }
    }
}

/// Of two pictures with one issue time the graver counts, and then the fuller.
fn detail(tsunami: &Tsunami) -> impl Ord {
    let heights = tsunami.coasts().iter().filter(|coast| coast.height.is_some()).count();
    (tsunami.level(), tsunami.coasts().len(), heights, tsunami.headline.is_some())
}
