//! Merging, expiry, alarms and health. It is handed the time, and names its next deadline.

mod alarm;
mod alert;
mod change;
mod health;
mod home;
mod identity;
mod intake;
mod log;
mod merge;
mod rules;
mod store;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::sync::Arc;

use chrono::TimeDelta;

use crate::event::{Body, Delivery, Event, Feed, Kind, Text, Time};
pub use alert::*;
pub use change::*;
pub use health::{Component, Coverage, FeedHealth, Health};
pub use home::{FigureSource, HomeForecast};
pub use log::{FeedLag, ReceivedReport, ReportKey, ReportLog};
pub use merge::{EewState, IssuedEew, MergeState, QuakeState, StageReport, TsunamiState};
pub use rules::Rules;
use store::AlertStore;
pub use store::RecentEvent;

pub struct Monitor {
    rules: Arc<Rules>,
    store: AlertStore,
    health: Health,
    cards: u64,
}

/// What happens by itself when its time comes.
enum Deadline {
    Expiry(Arc<Alert>),
    Trust(Feed),
    Outage(Feed),
}

impl Monitor {
    pub fn new(rules: Arc<Rules>) -> Self {
        Self { rules, store: AlertStore::default(), health: Health::default(), cards: 0 }
    }

    /// Starts to track a feed, unless it is tracked already.
    pub fn watch(&mut self, feed: FeedHealth) {
        if self.health.feeds.iter().all(|known| known.feed != feed.feed) {
            self.health.feeds.push(feed);
        }
    }

    pub fn apply(&mut self, delivery: &Delivery) -> Outcome {
        let Delivery { at: now, feed, endpoint, .. } = *delivery;
        let mut outcome = self.tick(now);
        for event in &delivery.events {
            match event {
                Event::Report(report) => self.take(report, feed, now, &mut outcome),
                Event::TsunamiDoubted => self.withdraw(feed, now, &mut outcome),
                _ => self.health.apply(feed, endpoint, event, now, &mut outcome.changes),
            }
            if matches!(event, Event::Link(state) if state.outage().is_some()) {
                self.retain_confirming_feeds(now, &mut outcome, |confirming, deadline| {
                    confirming != feed || deadline.is_some()
                });
            }
        }
        outcome
    }

    /// Does all that was due by `now`, each thing at its own time.
    pub fn tick(&mut self, now: Time) -> Outcome {
        let mut outcome = Outcome::default();
        while let Some((at, deadline)) = self.deadline().filter(|(at, _)| *at <= now) {
            match deadline {
                Deadline::Expiry(alert) => self.end(&alert, at, &mut outcome),
                Deadline::Trust(feed) => self.retain_confirming_feeds(at, &mut outcome, |confirming, until| {
                    confirming != feed || until > Some(at)
                }),
                Deadline::Outage(feed) => outcome.changes.extend(self.health.begin_outage(feed, at)),
            }
        }
        outcome
    }

    pub fn next_deadline(&self) -> Option<Time> {
        self.deadline().map(|(at, _)| at)
    }

    fn deadline(&self) -> Option<(Time, Deadline)> {
        let ends = self.store.active.iter().filter_map(|alert| match alert.lifecycle {
            Lifecycle::Until(until) => Some((until, alert)),
            _ => None,
        });
        let expiry =
            ends.min_by_key(|(until, _)| *until).map(|(until, alert)| (until, Deadline::Expiry(alert.clone())));
        let confirming_feeds = self.store.active.iter().filter_map(|alert| match &alert.merge_state {
            MergeState::Tsunami(merge_state) => Some(&merge_state.confirming_feeds),
            _ => None,
        });
        let trust = confirming_feeds.flatten().filter_map(|(feed, until)| Some(((*until)?, Deadline::Trust(*feed))));
        let outage = self.health.next_outage(self.rules.grace).map(|(at, feed)| (at, Deadline::Outage(feed)));
        expiry.into_iter().chain(trust).chain(outage).min_by_key(|(at, _)| *at)
    }

    pub fn situation(&mut self) -> Situation {
        let mut alerts = self.store.active.clone();
        alerts.sort_by_cached_key(|alert| Reverse(alert.weight()));
        let mut cards: Vec<Vec<Arc<Alert>>> = Vec::new();
        for alert in alerts {
            // A cancel has to be seen, so it is not tucked under another agency's alert.
            let shares = |card: &&mut Vec<Arc<Alert>>| {
                card.iter().all(|it| it.card == alert.card && it.report.action == alert.report.action)
            };
            match cards.iter_mut().find(shares) {
                Some(card) => card.push(alert),
                None => cards.push(vec![alert]),
            }
        }
        Situation { cards, recent: self.store.recent(), health: self.health.clone() }
    }

    /// Takes back alerts from history; none of them rings, and no feed confirms a tsunami yet.
    pub fn restore(&mut self, mut alerts: Vec<Alert>, now: Time) -> Outcome {
        alerts.sort_by_key(|alert| Reverse(alert.report.issued));
        let mut outcome = Outcome::default();
        let first_card = self.cards;
        for mut alert in alerts {
            // Another instance may have stored the lifting, or a feed may already have spoken.
            let overtaken = alert.key.kind == Kind::Tsunami
                && alert.is_active()
                && self.store.of_kind(Kind::Tsunami).any(|it| {
                    it.key.mode == alert.key.mode && (it.is_active() || it.report.issued >= alert.report.issued)
                });
            if self.store.contains(&alert.key) || !(alert.is_real() || self.rules.drills) {
                continue;
            }
            alert.card = alert.card.saturating_add(first_card);
            self.cards = self.cards.max(alert.card);
            // One that was stored while the clock ran ahead would otherwise stay until the clock got there again.
            let from_the_future = alert.received > now + TimeDelta::minutes(1);
            if overtaken || matches!(alert.lifecycle, Lifecycle::Until(until) if until <= now || from_the_future) {
                alert.lifecycle = Lifecycle::Ended;
            }
            if let (Lifecycle::UntilLifted, Body::Tsunami(tsunami)) = (alert.lifecycle, &mut alert.report.body) {
                tsunami.unconfirmed = true;
            }
            let alert = Arc::new(alert);
            if alert.is_active() {
                outcome.changes.push(Change::Restored(change_without_report(
                    ChangeKind::Update,
                    &alert,
                    now,
                    &self.health,
                )));
            }
            let seen = alert.received;
            self.store.put(alert, seen);
        }
        outcome
    }

    /// Our clock was set, so every time that was read from it moves too.
    pub fn shift_clock(&mut self, step: TimeDelta) {
        self.health.shift(step);
        for alert in self.store.active.iter_mut().map(Arc::make_mut) {
            if let Lifecycle::Until(until) = &mut alert.lifecycle {
                *until += step;
            }
            if let MergeState::Tsunami(merge_state) = &mut alert.merge_state {
                merge_state.confirming_feeds.values_mut().flatten().for_each(|until| *until += step);
            }
            alert.log.reports.iter_mut().for_each(|entry| entry.received += step);
        }
    }

    /// Notes that a part of the program has a problem, or none any more, and says whether that is news.
    pub fn set_trouble(&mut self, part: Component, problem: Option<Text>) -> bool {
        self.health.hook_failures += u64::from(matches!(part, Component::Hook(_)) && problem.is_some());
        let before = match problem.clone() {
            Some(problem) => self.health.troubles.insert(part, problem),
            None => self.health.troubles.remove(&part),
        };
        before != problem
    }

    fn next_card(&mut self) -> u64 {
        self.cards = self.cards.wrapping_add(1);
        self.cards
    }

    fn end(&mut self, alert: &Alert, now: Time, outcome: &mut Outcome) {
        let alert = Arc::new(Alert { lifecycle: Lifecycle::Ended, ..alert.clone() });
        outcome.changes.push(Change::Alert(change_without_report(ChangeKind::End, &alert, now, &self.health)));
        outcome.updated.push(AlertUpdate { alert: alert.clone(), cause: Cause::Time });
        self.store.put(alert, now);
    }

    /// A feed no longer confirms the tsunami picture.
    fn withdraw(&mut self, feed: Feed, now: Time, outcome: &mut Outcome) {
        self.retain_confirming_feeds(now, outcome, |confirming, _| confirming != feed);
    }

    fn retain_confirming_feeds(&mut self, now: Time, outcome: &mut Outcome, keep: impl Fn(Feed, Option<Time>) -> bool) {
        for shared in self.store.active.iter_mut().filter(|alert| alert.key.kind == Kind::Tsunami) {
            let alert = Arc::make_mut(shared);
            let cancelled = alert.report.cancelled();
            let (MergeState::Tsunami(merge_state), Body::Tsunami(tsunami)) =
                (&mut alert.merge_state, &mut alert.report.body)
            else {
                continue;
            };
            merge_state.confirming_feeds.retain(|feed, until| keep(*feed, *until));
            if merge_state.confirming_feeds.is_empty()
                && tsunami.in_force()
                && !cancelled
                && !std::mem::replace(&mut tsunami.unconfirmed, true)
            {
                outcome.changes.push(Change::Alert(change_without_report(
                    ChangeKind::Update,
                    shared,
                    now,
                    &self.health,
                )));
            }
        }
    }
}

/// A change that no report brought about.
fn change_without_report(kind: ChangeKind, alert: &Arc<Alert>, at: Time, health: &Health) -> AlertChange {
    AlertChange { kind, alarm: false, at, offset: health.offset(), feed: alert.log.first, alert: alert.clone() }
}
