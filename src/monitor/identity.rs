//! Which alert a report belongs to, and which alerts are one earthquake.

use std::sync::Arc;

use chrono::TimeDelta;

use super::Alert;
use crate::event::{Action, Agency, Body, Feed, Hypocenter, Quake, Report, Time};
use crate::geo::distance_km;

const SAME_QUAKE_SECONDS: i64 = 15;
const SAME_QUAKE_KM: f64 = 150.0;
const REVISED_KM: f64 = 50.0;
/// Two feeds stamp one eruption flash this far apart at most.
const SAME_ERUPTION: TimeDelta = TimeDelta::minutes(10);
/// A tsunami telegram this long after the last one is about something else.
const SAME_TSUNAMI: TimeDelta = TimeDelta::hours(6);

/// Finds a report's alert among those of its kind.
pub fn find<'a>(
    alerts: impl Iterator<Item = &'a Arc<Alert>>,
    report: &Report,
    feed: Feed,
    now: Time,
) -> Option<&'a Arc<Alert>> {
    let alerts = alerts.filter(|alert| alert.key.agency == report.agency && alert.key.mode == report.mode);
    let fits = alerts.filter_map(|alert| Some((fit(alert, report, feed, now)?, alert)));
    fits.max_by_key(|(fit, alert)| (*fit, alert.is_active(), alert.report.issued)).map(|(_, alert)| alert)
}

/// How surely a report belongs to an alert.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MatchStrength {
    Near,
    Close,
    Sure,
}

fn fit(alert: &Alert, report: &Report, feed: Feed, now: Time) -> Option<MatchStrength> {
    let known = &alert.report;
    let same_id = known.id == report.id || alert.key.id == *report.id.text();
    let both_official = known.id.is_official() && report.id.is_official();
    match (&known.body, &report.body) {
        (Body::Tsunami(_), _) => Some(MatchStrength::Sure),
        (Body::Volcano(known), Body::Volcano(new)) => {
            (same_id && known.product == new.product).then_some(MatchStrength::Sure)
        }
        // Weather telegrams of several kinds may share an id.
        (Body::Bulletin(known), Body::Bulletin(new)) if same_id => {
            let related = known.subject.is_nankai_extra() == new.subject.is_nankai_extra();
            related.then_some(if known.title == new.title { MatchStrength::Sure } else { MatchStrength::Close })
        }
        _ if same_id => Some(MatchStrength::Sure),
        (Body::Eew(known), Body::Eew(new)) if !both_official => {
            same_earthquake(&known.hypocenter, &new.hypocenter).then_some(MatchStrength::Near)
        }
        (Body::Quake(quake), Body::Quake(new)) if !both_official => {
            quake_fit(quake, new, report.issued.is_some() && report.issued == known.issued)
        }
        (Body::Eruption(flash), Body::Eruption(new)) => {
            // A cancel or a correction may not name its volcano.
            let same_volcano = flash.volcano == new.volcano || new.volcano.is_none() && report.action != Action::Issue;
            (same_volcano && same_eruption(alert, report, feed, now)).then_some(MatchStrength::Near)
        }
        _ => None,
    }
}

/// Matches observed reports without ids; they give the origin to the minute, and the flash the time of detection.
fn quake_fit(known: &Quake, new: &Quake, issued_together: bool) -> Option<MatchStrength> {
    let (a, b) = (&known.hypocenter, &new.hypocenter);
    let minutes = (a.origin?.timestamp().div_euclid(60) - b.origin?.timestamp().div_euclid(60)).abs();
    match (&a.place, &b.place) {
        _ if minutes <= 1 && issued_together && known.stage == new.stage && a.place == b.place => {
            Some(MatchStrength::Sure)
        }
        (Some(a_place), Some(b_place)) if minutes == 0 && a_place == b_place => Some(MatchStrength::Close),
        // A later report may move the epicentre over a border.
        (Some(_), Some(_)) => {
            (minutes == 0 && distance_km(a.point?, b.point?) < REVISED_KM).then_some(MatchStrength::Near)
        }
        _ if minutes == 0 => Some(MatchStrength::Close),
        _ => (minutes == 1).then_some(MatchStrength::Near),
    }
}

/// Whether a flash for an alert's volcano, under another id, is about the same eruption.
fn same_eruption(alert: &Alert, report: &Report, feed: Feed, now: Time) -> bool {
    let known = &alert.report;
    let same_feed = alert.log.feeds.iter().any(|lag| lag.feed == feed);
    let two_ids_from_one_feed = same_feed && known.id.is_official() && report.id.is_official();
    let follows_cancel = known.cancelled() && report.action == Action::Issue && report.issued > known.issued;
    let issued_together = known.issued.zip(report.issued).is_some_and(|(a, b)| (a - b).abs() <= SAME_ERUPTION);
    // Two feeds' clocks may disagree, so coming together counts as well.
    let came_together = !same_feed && now - alert.opened <= SAME_ERUPTION;
    let concerns_active = alert.is_active() && !report.cached && (came_together || report.action != Action::Issue);
    (issued_together || concerns_active) && !two_ids_from_one_feed && !follows_cancel
}

/// Whether a report opens a new alert although `alert` has its id, as these ids are used again.
pub fn starts_anew(alert: &Alert, report: &Report) -> bool {
    let known = &alert.report;
    let over = !alert.is_active() || known.cancelled();
    let later = report.issued > known.issued || report.issued.is_none() && report.tsunami().is_some();
    let anew = match &report.body {
        Body::Tsunami(tsunami) => {
            let other_event = known.id.is_official() && report.id.is_official() && known.id != report.id;
            let much_later = report.issued.zip(known.issued).is_some_and(|(new, old)| new - old > SAME_TSUNAMI);
            tsunami.in_force() && !report.cancelled() || other_event || much_later
        }
        Body::Volcano(_) | Body::Bulletin(_) => {
            report.action == Action::Issue || known.cancelled() && !report.cancelled()
        }
        Body::Eew(_) | Body::Quake(_) | Body::Eruption(_) => false,
    };
    over && later && anew
}

/// Whether two agencies may be speaking of one earthquake.
pub fn same_earthquake(a: &Hypocenter, b: &Hypocenter) -> bool {
    a.origin.zip(b.origin).is_some_and(|(a, b)| (a - b).num_seconds().abs() <= SAME_QUAKE_SECONDS) && is_near(a, b)
}

/// Whether an observed report is about the earthquake of an early warning.
pub fn observes(quake: &Alert, eew: &Alert) -> bool {
    let (Some(seen), Some(warned)) = (quake.report.hypocenter(), eew.report.hypocenter()) else { return false };
    if quake.key.mode != eew.key.mode || eew.report.cancelled() {
        return false;
    }
    if quake.key.agency == Agency::Jma && eew.key.agency == Agency::Jma && quake.report.id.is_official() {
        return quake.report.id == eew.report.id;
    }
    // The observed origin may be cut to the minute.
    let seconds_later = seen.origin.zip(warned.origin).map(|(seen, warned)| (warned - seen).num_seconds());
    seconds_later.is_some_and(|seconds| (-SAME_QUAKE_SECONDS..60).contains(&seconds)) && is_near(seen, warned)
}

fn is_near(a: &Hypocenter, b: &Hypocenter) -> bool {
    a.point.zip(b.point).is_some_and(|(a, b)| distance_km(a, b) <= SAME_QUAKE_KM)
}
