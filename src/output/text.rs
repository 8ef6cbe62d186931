//! One readable line for each change.

use super::Formatter;
use crate::event::{LinkStateKind, Time};
use crate::monitor::{Alert, AlertChange, Change, ChangeKind, LinkChange};
use crate::ui::{lags, words};

const STAMP: &str = "%Y-%m-%d %H:%M:%S %Z";

impl Formatter {
    /// The line without its time, as hooks send it.
    pub fn message(&self, change: &Change) -> String {
        let text = match change {
            Change::Alert(change) | Change::Restored(change) => self.alert_change(change),
            Change::Link(change) | Change::Outage(_, change) => self.link(change),
        };
        match self.playback {
            Some(playback) => format!("[{playback}] {text}"),
            None => text,
        }
    }

    pub fn text(&self, change: &Change) -> String {
        let (Change::Alert(AlertChange { at, .. })
        | Change::Restored(AlertChange { at, .. })
        | Change::Link(LinkChange { at, .. })
        | Change::Outage(_, LinkChange { at, .. })) = change;
        format!("{}  {}", self.look.time(*at, STAMP), self.message(change))
    }

    /// A line of `eewtui history`.
    pub fn stored_text(&self, alert: &Alert) -> String {
        let (look, id) = (&self.look, alert.report.id.text());
        format!(
            "{}  {}  {}  ({} {id})",
            look.time(alert.when(), STAMP),
            look.heading(alert),
            look.facts(alert).text(),
            look.agency(alert.key.agency)
        )
    }

    fn alert_change(&self, change: &AlertChange) -> String {
        let (look, alert) = (&self.look, &*change.alert);
        let kind = look.say(match change.kind {
            ChangeKind::New => words::CHANGE_NEW,
            ChangeKind::Update => words::CHANGE_UPDATE,
            ChangeKind::Escalate => words::CHANGE_ESCALATE,
            ChangeKind::Cancel => words::CHANGE_CANCEL,
            ChangeKind::End => words::CHANGE_END,
            ChangeKind::Past => words::CHANGE_PAST,
        });
        let kind = if change.alarm { format!("{} {kind}", look.say(words::ALARM)) } else { kind.into() };
        let now: Time = change.at + change.offset;
        let mut parts = vec![format!("{kind}:"), look.heading(alert), look.facts(alert).text(), look.when(alert, now)];
        if alert.is_active() {
            let homes = self.rules.homes.iter().filter_map(|home| look.home_line(&self.rules, alert, home, now));
            parts.extend(homes.map(|line| format!("| {}", line.text())));
            parts.extend(look.advice(alert).filter(|_| change.alarm).map(|advice| format!("| {advice}")));
            parts.extend(look.area_summary(alert).map(|areas| format!("| {areas}")));
        }
        parts.push(format!("[{}: {}]", look.agency(alert.key.agency), lags(&alert.log.feeds)));
        parts.retain(|part| !part.is_empty());
        parts.join("  ")
    }

    fn link(&self, change: &LinkChange) -> String {
        let look = &self.look;
        let state = format!("{} {}", change.feed, look.link_state(change.state));
        let coverage = change.coverage.iter().map(|(topic, feeds)| format!("{} {feeds}", look.topic(*topic)));
        let parts = [
            Some(change.reason.as_ref().map_or(state.clone(), |reason| format!("{state}: {reason}"))),
            change.catch_up_problem.as_ref().map(|problem| look.with(words::CATCH_UP_FAILED, problem)),
            (change.blind && change.state != LinkStateKind::Connecting).then(|| look.say(words::BLIND).into()),
            (!change.lost.is_empty()).then(|| look.with(words::NO_LONGER_COVERED, look.topics(&change.lost))),
            (!change.blind)
                .then(|| format!("{}: {}", look.say(words::COVERAGE), coverage.collect::<Vec<_>>().join(", "))),
            change.offset.map(|offset| look.clock_offset(offset)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" | ")
    }
}
