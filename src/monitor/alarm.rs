//! Whether a change rings, given what the alert and its group have rung for.

use super::identity::same_earthquake;
use super::{Alert, Monitor};
use crate::event::Kind;

impl Monitor {
    /// Puts an early warning on the card of another agency's for the same earthquake, or takes it off.
    pub(super) fn group(&mut self, alert: &mut Alert) {
        let Some(own) = alert.report.eew().map(|eew| &eew.hypocenter) else { return };
        let others = || self.store.active.iter().filter(|other| other.key != alert.key);
        let is_peer = |other: &Alert| {
            other.key.mode == alert.key.mode
                && !other.report.cancelled()
                && other.key.agency != alert.key.agency
                && other.report.eew().is_some_and(|eew| same_earthquake(own, &eew.hypocenter))
                // Two ids of one agency are two earthquakes, however close.
                && !others().any(|member| member.card == other.card && member.key.agency == alert.key.agency)
        };
        let cards: Vec<u64> = others().filter(|other| is_peer(other)).map(|other| other.card).collect();
        if !cards.contains(&alert.card) {
            let shared = others().any(|other| other.card == alert.card);
            alert.card = match cards.first() {
                Some(card) => *card,
                None if shared => self.next_card(),
                None => alert.card,
            };
        }
    }

    /// Says whether an alert has got worse, and whether that rings.
    pub(super) fn ring(&self, alert: &mut Alert, before: Option<&Alert>) -> (bool, bool) {
        let (severity, homes) = (self.rules.severity(&alert.report), self.rules.warned_homes(alert));
        let rung = &alert.alarm;
        let newly_warned = homes.iter().any(|(home, now)| rung.homes.get(home).is_none_or(|then| now > then));
        let home_worse = newly_warned && !before.is_some_and(|before| only_details_added(before, alert));
        let over = severity > rung.severity && self.rules.concerns_home(alert);
        let peers = self.store.active.iter().filter(|other| other.card == alert.card && other.key != alert.key);
        let covered = peers.filter(|peer| !peer.report.cancelled()).any(|peer| peer.alarm.severity >= severity);
        let alarm = alert.is_real() && (home_worse || over && !covered);
        let worse = home_worse || over || severity > rung.peak;
        let rung = &mut alert.alarm;
        rung.has_rung |= alarm;
        if alert.key.kind == Kind::Eew {
            // Its figures waver, and must not ring each time they cross a threshold.
            rung.peak = rung.peak.max(severity);
            rung.severity = if over { severity } else { rung.severity };
            rung.homes.extend(homes);
        } else {
            (rung.peak, rung.severity, rung.homes) = (severity, severity, homes);
        }
        (worse, alarm)
    }
}

/// Whether a warning that rang without its areas has now merely been given them.
fn only_details_added(before: &Alert, after: &Alert) -> bool {
    let (Some(old), Some(new)) = (before.report.eew(), after.report.eew()) else { return false };
    before.alarm.has_rung && old.warning && old.serial == new.serial && old.areas.iter().all(|area| !area.warning)
}
