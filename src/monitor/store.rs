//! The alerts in force and the memory of ended ones, both bounded.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::TimeDelta;

use super::identity::{observes, same_earthquake};
use super::{Alert, AlertKey, Urgency};
use crate::event::limits::ENDED_ALERTS;
use crate::event::{Kind, Time};

const RECENT_ROWS: usize = 100;
/// So that weather and routine reports leave room for earthquakes.
const RECENT_NOTICES: usize = 15;

/// A row of the recent list.
#[derive(Clone, Debug)]
pub struct RecentEvent {
    pub alert: Arc<Alert>,
    /// The early warning that came before an observed report.
    pub eew: Option<Arc<Alert>>,
}

struct EndedAlert {
    alert: Arc<Alert>,
    /// When a feed last mentioned it; lists repeat their rows for weeks.
    seen: Time,
}

#[derive(Default)]
pub struct AlertStore {
    pub active: Vec<Arc<Alert>>,
    ended: BTreeMap<Kind, Vec<EndedAlert>>,
    recent: Option<Arc<[RecentEvent]>>,
}

impl AlertStore {
    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Arc<Alert>> {
        let ended = self.ended.get(&kind).into_iter().flatten().map(|remembered| &remembered.alert);
        self.active.iter().filter(move |alert| alert.key.kind == kind).chain(ended)
    }

    pub fn contains(&self, key: &AlertKey) -> bool {
        self.of_kind(key.kind).any(|alert| alert.key == *key)
    }

    /// Files an alert in place of the one with its key.
    pub fn put(&mut self, alert: Arc<Alert>, now: Time) {
        let ended = self.ended.entry(alert.key.kind).or_default();
        let remembered = ended.len();
        ended.retain(|known| known.alert.key != alert.key);
        if ended.len() < remembered || !alert.is_active() || alert.key.kind == Kind::Quake {
            self.recent = None;
        }
        self.active.retain(|known| known.key != alert.key);
        if alert.is_active() {
            return self.active.push(alert);
        }
        ended.push(EndedAlert { alert, seen: now });
        if ended.len() > ENDED_ALERTS {
            // While a late copy could still pass for fresh, what rang or was cancelled must not be forgotten.
            let vital = |it: &EndedAlert| {
                (it.alert.alarm.severity > 0 || it.alert.report.cancelled()) && now - it.seen < TimeDelta::hours(1)
            };
            let least = ended.iter().enumerate().min_by_key(|(_, it)| (vital(it), it.seen));
            ended.remove(least.map_or(0, |(at, _)| at));
        }
    }

    /// Notes that a feed has repeated an alert.
    pub fn touch(&mut self, key: &AlertKey, now: Time) {
        if let Some(known) = self.ended.get_mut(&key.kind).into_iter().flatten().find(|known| known.alert.key == *key) {
            known.seen = now;
        }
    }

    /// The recent list, newest first, with one row for each earthquake.
    pub fn recent(&mut self) -> Arc<[RecentEvent]> {
        if self.recent.is_none() {
            self.recent = Some(self.list_recent().into());
        }
        self.recent.clone().unwrap_or_default()
    }

    fn list_recent(&self) -> Vec<RecentEvent> {
        let observed = self.active.iter().filter(|alert| alert.key.kind == Kind::Quake);
        let mut alerts: Vec<_> = self.ended.values().flatten().map(|it| &it.alert).chain(observed).collect();
        alerts.sort_by_cached_key(|alert| Reverse((alert.when(), alert.card)));
        let mut notices = 0;
        alerts.retain(|alert| {
            let notice = matches!(alert.key.kind, Kind::Bulletin | Kind::Volcano) && alert.urgency() == Urgency::Notice;
            notices += usize::from(notice);
            !notice || notices <= RECENT_NOTICES
        });
        alerts.truncate(RECENT_ROWS);
        let (warnings, others): (Vec<_>, Vec<_>) = alerts.into_iter().partition(|alert| alert.key.kind == Kind::Eew);
        let mut rows: Vec<_> =
            others.into_iter().map(|alert| RecentEvent { alert: alert.clone(), eew: None }).collect();
        for eew in warnings {
            let covers = |row: &&mut RecentEvent| match (
                row.alert.key.kind,
                row.alert.report.hypocenter(),
                eew.report.hypocenter(),
            ) {
                (Kind::Quake, ..) => observes(&row.alert, eew),
                (Kind::Eew, Some(a), Some(b)) => {
                    let (other, own) = (&row.alert, eew);
                    other.key.agency != own.key.agency
                        && other.key.mode == own.key.mode
                        && other.report.action == own.report.action
                        && same_earthquake(a, b)
                }
                _ => false,
            };
            match rows.iter_mut().find(covers) {
                Some(row) if row.alert.key.kind == Kind::Quake => drop(row.eew.get_or_insert_with(|| eew.clone())),
                Some(row) if eew.weight() > row.alert.weight() => row.alert = eew.clone(),
                Some(_) => {}
                None => rows.push(RecentEvent { alert: eew.clone(), eew: None }),
            }
        }
        rows.sort_by_key(|row| Reverse(row.alert.when()));
        rows
    }
}
