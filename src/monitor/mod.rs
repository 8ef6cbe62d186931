//! Merging, expiry, alarms and health. It is handed the time, and names its next deadline.

mod alarm;
mod alert;
mod change;
mod health;
mod home;
mod identity;
mod intake;
mod merge;
mod rules;
mod store;
#[cfg(test)]
mod tests;
mod trail;

use std::cmp::Reverse;
use std::sync::Arc;

use chrono::TimeDelta;

use crate::event::{Body, Delivery, Event, Feed, Kind, Text, Time};
pub use alert::*;
pub use change::*;
pub use health::{Coverage, FeedHealth, Health, Part};
pub use home::{AtHome, Basis};
use merge::Parts;
pub use rules::Rules;
pub use store::Recent;
use store::Store;
pub use trail::{Lag, Mark, Sighting};

pub struct Monitor {
    rules: Arc<Rules>,
    store: Store,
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
        Self { rules, store: Store::default(), health: Health::default(), cards: 0 }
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
                self.revise_vouchers(now, &mut outcome, |voucher, deadline| voucher != feed || deadline.is_some());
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
                Deadline::Trust(feed) => {
                    self.revise_vouchers(at, &mut outcome, |voucher, until| voucher != feed || until > Some(at))
                }
                Deadline::Outage(feed) => outcome.changes.extend(self.health.begin_outage(feed, at)),
            }
        }
        outcome
    }

    pub fn next_deadline(&self) -> Option<Time> {
        self.deadline().map(|(at, _)| at)
    }

    fn deadline(&self) -> Option<(Time, Deadline)> {
        let ends = self.store.active.iter().filter_map(|alert| match alert.life {
            Life::Until(until) => Some((until, alert)),
            _ => None,
        });
        let expiry =
            ends.min_by_key(|(until, _)| *until).map(|(until, alert)| (until, Deadline::Expiry(alert.clone())));
        let vouchers = self.store.active.iter().filter_map(|alert| match &alert.parts {
            Parts::Tsunami(parts) => Some(&parts.vouchers),
            _ => None,
        });
        let trust = vouchers.flatten().filter_map(|(feed, until)| Some(((*until)?, Deadline::Trust(*feed))));
        let outage = self.health.next_outage(self.rules.grace).map(|(at, feed)| (at, Deadline::Outage(feed)));
        expiry.into_iter().chain(trust).chain(outage).min_by_key(|(at, _)| *at)
    }

    pub fn picture(&mut self) -> Picture {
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
        Picture { cards, recent: self.store.recent(), health: self.health.clone() }
    }

    /// Takes back alerts from history; none of them rings, and nobody vouches for a tsunami yet.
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
            if overtaken || matches!(alert.life, Life::Until(until) if until <= now || from_the_future) {
                alert.life = Life::Ended;
            }
            if let (Life::UntilLifted, Body::Tsunami(tsunami)) = (alert.life, &mut alert.report.body) {
                tsunami.unconfirmed = true;
            }
            let alert = Arc::new(alert);
            if alert.is_active() {
                outcome.changes.push(Change::Restored(unprompted(Turn::Update, &alert, now, &self.health)));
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
            if let Life::Until(until) = &mut alert.life {
                *until += step;
            }
            if let Parts::Tsunami(parts) = &mut alert.parts {
                parts.vouchers.values_mut().flatten().for_each(|until| *until += step);
            }
            alert.trail.sightings.iter_mut().for_each(|sighting| sighting.received += step);
        }
    }

    /// Notes that a part of the program has a problem, or none any more, and says whether that is news.
    pub fn set_trouble(&mut self, part: Part, problem: Option<Text>) -> bool {
        self.health.hook_failures += u64::from(matches!(part, Part::Hook(_)) && problem.is_some());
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
        let alert = Arc::new(Alert { life: Life::Ended, ..alert.clone() });
        outcome.changes.push(Change::Alert(unprompted(Turn::End, &alert, now, &self.health)));
        outcome.touched.push(Touch { alert: alert.clone(), cause: Cause::Time });
        self.store.put(alert, now);
    }

    /// A feed no longer vouches for the tsunami picture.
    fn withdraw(&mut self, feed: Feed, now: Time, outcome: &mut Outcome) {
        self.revise_vouchers(now, outcome, |voucher, _| voucher != feed);
    }

    fn revise_vouchers(&mut self, now: Time, outcome: &mut Outcome, keep: impl Fn(Feed, Option<Time>) -> bool) {
        for shared in self.store.active.iter_mut().filter(|alert| alert.key.kind == Kind::Tsunami) {
            let alert = Arc::make_mut(shared);
            let cancelled = alert.report.cancelled();
            let (Parts::Tsunami(parts), Body::Tsunami(tsunami)) = (&mut alert.parts, &mut alert.report.body) else {
                continue;
            };
            parts.vouchers.retain(|feed, until| keep(*feed, *until));
            if parts.vouchers.is_empty()
                && tsunami.in_force()
                && !cancelled
                && !std::mem::replace(&mut tsunami.unconfirmed, true)
            {
                outcome.changes.push(Change::Alert(unprompted(Turn::Update, shared, now, &self.health)));
            }
        }
    }
}

/// A change that no report brought about.
fn unprompted(turn: Turn, alert: &Arc<Alert>, at: Time, health: &Health) -> AlertChange {
    AlertChange { turn, alarm: false, at, offset: health.offset(), feed: alert.trail.first, alert: alert.clone() }
}
