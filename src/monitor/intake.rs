//! What one report does: opens, updates, cancels or ends an alert, and perhaps rings.

use std::sync::Arc;

use chrono::TimeDelta;

use super::log::LogOutcome;
use super::merge::{MergeState, Receipt};
use super::rules::{CANCELLED_FOR, Lifetime, lifetime_of};
use super::{Alert, AlertChange, AlertUpdate, Cause, Change, ChangeKind, Lifecycle, Monitor, Outcome, identity};
use crate::event::limits::ACTIVE_ALERTS;
use crate::event::{Body, Feed, Kind, Mode, Report, Subject, Time};

/// No snapshot is trusted for longer, whatever it says.
const LONGEST_TRUST: TimeDelta = TimeDelta::minutes(5);

/// What is known of a report once it is merged.
struct Intake<'a> {
    before: Option<&'a Alert>,
    news: bool,
    stale: bool,
    /// How much of its lifetime a stored copy has used up.
    spent: TimeDelta,
}

impl Monitor {
    pub(super) fn take(&mut self, report: &Report, feed: Feed, now: Time, outcome: &mut Outcome) {
        if report.mode != Mode::Real && !self.rules.drills {
            self.health.hidden_drills += 1;
            return;
        }
        let Some(receipt) = self.receipt(report, feed, now) else { return self.withdraw(feed, now, outcome) };
        let (before, mut alert) = self.alert_for(report, feed, now, outcome);
        let news = alert.merge(report, receipt);
        let noted = alert.log.note(report, feed, news, now);
        let then = report.issued.or_else(|| report.hypocenter()?.origin);
        let age =
            then.map_or(TimeDelta::zero(), |then| self.health.age(feed, report, then, now).max(TimeDelta::zero()));
        let stale = self.is_stale(&alert, report, age, receipt.feed_time);
        let spent = if report.cached || alert.key.kind != Kind::Eew { age } else { TimeDelta::zero() };
        let changed = before.as_ref().is_none_or(|before| before.report != alert.report);
        if news {
            alert.received = now;
        }
        if let Some(issued) =
            report.issued.filter(|_| noted != LogOutcome::Repeat && !stale && !report.cached && report.eew().is_some())
        {
            self.health.note_delay(feed, receipt.feed_time - issued);
        }
        let intake = Intake { before: before.as_deref(), news, stale, spent };
        let verdict = self.judge(&mut alert, &intake, now).or_else(|| {
            let shown = alert.is_active() && !alert.report.cancelled();
            match (shown, changed) {
                (true, _) if changed || noted == LogOutcome::Joined => Some((ChangeKind::Update, false)),
                (false, true) if alert.key.kind == Kind::Quake && !alert.report.cancelled() => {
                    Some((ChangeKind::Past, false))
                }
                _ => None,
            }
        });
        if before.as_deref() == Some(&alert) {
            return self.store.touch(&alert.key, now);
        }
        let alert = Arc::new(alert);
        if verdict.is_some() || noted != LogOutcome::Repeat {
            outcome.updated.push(AlertUpdate { alert: alert.clone(), cause: Cause::Frame });
        }
        if let Some((kind, alarm)) = verdict {
            let offset = self.health.offset();
            outcome.changes.push(Change::Alert(AlertChange {
                kind,
                alarm,
                at: now,
                offset,
                feed: Some(feed),
                alert: alert.clone(),
            }));
        }
        self.store.put(alert.clone(), now);
        self.make_room(&alert, now, outcome);
    }

    /// A snapshot whose trust has run out, by both clocks, has no source.
    fn receipt(&self, report: &Report, feed: Feed, now: Time) -> Option<Receipt> {
        let feed_time = self.health.feed_time(feed, now);
        let left =
            |deadline: Time| [deadline - feed_time, deadline - now].into_iter().find(|left| *left > TimeDelta::zero());
        let trusted_until = match report.tsunami().and_then(|tsunami| tsunami.trusted_until) {
            Some(deadline) => Some(now + left(deadline)?.min(LONGEST_TRUST)),
            None => None,
        };
        Some(Receipt { feed, feed_time, trusted_until })
    }

    /// The report's alert as it stands, and a copy to work on.
    fn alert_for(
        &mut self,
        report: &Report,
        feed: Feed,
        now: Time,
        outcome: &mut Outcome,
    ) -> (Option<Arc<Alert>>, Alert) {
        let known = identity::find(self.store.of_kind(report.kind()), report, feed, now).cloned();
        if let Some(known) = known.as_ref().filter(|known| !identity::starts_anew(known, report)) {
            return (Some(known.clone()), Alert::clone(known));
        }
        let mut alert = Alert::new(report, self.next_card(), now);
        let Some(former) = known else { return (None, alert) };
        match (&mut alert.merge_state, &former.merge_state) {
            // A straggler from the former tsunami must still count as old.
            (MergeState::Tsunami(new), MergeState::Tsunami(old)) => {
                new.coasts_issued = old.coasts_issued.filter(|_| report.tsunami().is_some_and(|it| it.coasts.is_none()))
            }
            // A volcano that stays at its level has not got worse.
            _ if alert.key.kind == Kind::Volcano && !former.report.cancelled() => {
                alert.alarm.severity = former.alarm.severity
            }
            _ => {}
        }
        if former.is_active() {
            self.end(&former, now, outcome);
        }
        (None, alert)
    }

    fn is_stale(&self, alert: &Alert, report: &Report, age: TimeDelta, feed_time: Time) -> bool {
        let replaced = |other: &Arc<Alert>| is_successor(other, alert);
        match lifetime_of(&alert.report) {
            Lifetime::Card(lifetime) | Lifetime::Listed(lifetime) => {
                age > lifetime || self.store.of_kind(Kind::Bulletin).any(replaced)
            }
            Lifetime::UntilLifted => match report.tsunami() {
                Some(own) if own.in_force() => report.cached && own.presumed_over.is_some_and(|over| feed_time > over),
                // It says nothing for the warning, so it cannot bring that back.
                _ => true,
            },
        }
    }

    /// Moves an alert on in its lifecycle, and names the change if that is more than an update.
    fn judge(&mut self, alert: &mut Alert, intake: &Intake<'_>, now: Time) -> Option<(ChangeKind, bool)> {
        let lifetime_of = lifetime_of(&alert.report);
        let was_cancelled = intake.before.is_some_and(|before| before.report.cancelled());
        let (was_active, was_shown) = (alert.is_active(), alert.lifecycle != Lifecycle::Past);
        if alert.report.cancelled() {
            return match lifetime_of {
                _ if was_cancelled => None,
                _ if intake.stale && !was_shown => Some((ChangeKind::Past, false)),
                Lifetime::Listed(_) => {
                    alert.lifecycle = Lifecycle::Ended;
                    Some((ChangeKind::Cancel, alert.alarm.has_rung))
                }
                Lifetime::Card(_) | Lifetime::UntilLifted => {
                    alert.lifecycle = Lifecycle::Until(now + CANCELLED_FOR);
                    Some((ChangeKind::Cancel, alert.alarm.has_rung))
                }
            };
        }
        let was_in_force = intake.before.and_then(|before| before.report.tsunami()).is_some_and(|it| it.in_force());
        let is_tsunami = alert.key.kind == Kind::Tsunami;
        let lifted = is_tsunami
            && lifetime_of != Lifetime::UntilLifted
            && (was_in_force || matches!(lifetime_of, Lifetime::Listed(_)));
        if was_active && lifted {
            (alert.lifecycle, alert.alarm.severity) = (Lifecycle::Ended, 0);
            return Some((ChangeKind::End, false));
        }
        // One feed's clock may have made a warning past that is fresh by another's.
        let opens = intake.news || lifetime_of == Lifetime::UntilLifted || !was_shown && alert.key.kind == Kind::Eew;
        if !was_active && (intake.stale || lifted && !was_shown || !opens) {
            return intake.news.then_some((ChangeKind::Past, false));
        }
        alert.lifecycle = match lifetime_of {
            Lifetime::UntilLifted => Lifecycle::UntilLifted,
            // Gauges go on reporting after the warnings are lifted.
            _ if is_tsunami && was_shown && !was_active => return Some((ChangeKind::Update, false)),
            Lifetime::Card(lifetime) if intake.news || !was_active => {
                Lifecycle::Until(now + (lifetime - intake.spent).max(CANCELLED_FOR.min(lifetime)))
            }
            Lifetime::Card(_) => alert.lifecycle,
            Lifetime::Listed(_) => Lifecycle::Ended,
        };
        self.group(alert);
        let (worse, alarm) = self.ring(alert, intake.before);
        match (was_shown, worse) {
            (false, _) => Some((ChangeKind::New, alarm)),
            (true, true) => Some((ChangeKind::Escalate, alarm)),
            (true, false) => (!was_active).then_some((ChangeKind::Update, false)),
        }
    }

    /// Ends what an alert replaces, and the least grave alert if there are too many.
    fn make_room(&mut self, alert: &Alert, now: Time, outcome: &mut Outcome) {
        while let Some(replaced) = self.store.active.iter().find(|other| is_successor(alert, other)).cloned() {
            self.end(&replaced, now, outcome);
        }
        if self.store.active.len() > ACTIVE_ALERTS
            && let Some(least) = self.store.active.iter().min_by_key(|alert| alert.weight()).cloned()
        {
            self.end(&least, now, outcome);
        }
    }
}

/// Each Nankai Trough extra bulletin has an id of its own, and replaces the one before.
fn is_successor(later: &Alert, earlier: &Alert) -> bool {
    let (Body::Bulletin(new), Body::Bulletin(old)) = (&later.report.body, &earlier.report.body) else { return false };
    // That something new is being looked into does not take back a verdict.
    let undecided = |subject| matches!(subject, Subject::NankaiInvestigating | Subject::NankaiExtra);
    let stands = matches!(old.subject, Subject::NankaiCaution | Subject::NankaiWarning) && undecided(new.subject);
    let is_later =
        later.key != earlier.key && later.key.mode == earlier.key.mode && later.report.issued > earlier.report.issued;
    new.subject.is_nankai_extra() && old.subject.is_nankai_extra() && is_later && !stands && !later.report.cancelled()
}
