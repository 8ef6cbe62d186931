//! One readable line for each change.

use super::Voice;
use crate::event::{Standing, Time};
use crate::monitor::{Alert, AlertChange, Change, LinkChange, Turn};
use crate::ui::{lags, words};

const STAMP: &str = "%Y-%m-%d %H:%M:%S %Z";

impl Voice {
    /// The line without its time, as hooks send it.
    pub fn message(&self, change: &Change) -> String {
        let text = match change {
            Change::Alert(change) | Change::Restored(change) => self.alert_change(change),
            Change::Link(change) | Change::Outage(_, change) => self.link(change),
        };
        self.show.map_or_else(|| text.clone(), |show| format!("[{show}] {text}"))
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
        let turn = look.say(match change.turn {
            Turn::New => words::TURN_NEW,
            Turn::Update => words::TURN_UPDATE,
            Turn::Escalate => words::TURN_ESCALATE,
            Turn::Cancel => words::TURN_CANCEL,
            Turn::End => words::TURN_END,
            Turn::Past => words::TURN_PAST,
        });
        let turn = if change.alarm { format!("{} {turn}", look.say(words::ALARM)) } else { turn.into() };
        let now: Time = change.at + change.offset;
        let mut parts = vec![format!("{turn}:"), look.heading(alert), look.facts(alert).text(), look.when(alert, now)];
        if alert.is_active() {
            let homes = self.rules.homes.iter().filter_map(|home| look.home_line(&self.rules, alert, home, now));
            parts.extend(homes.map(|line| format!("| {}", line.text())));
            parts.extend(look.advice(alert).filter(|_| change.alarm).map(|advice| format!("| {advice}")));
            parts.extend(look.digest(alert).map(|areas| format!("| {areas}")));
        }
        parts.push(format!("[{}: {}]", look.agency(alert.key.agency), lags(&alert.trail.feeds)));
        parts.retain(|part| !part.is_empty());
        parts.join("  ")
    }

    fn link(&self, change: &LinkChange) -> String {
        let look = &self.look;
        let state = format!("{} {}", change.feed, look.standing(change.standing));
        let coverage = change.coverage.iter().map(|(topic, feeds)| format!("{} {feeds}", look.topic(*topic)));
        let parts = [
            Some(change.reason.as_ref().map_or(state.clone(), |reason| format!("{state}: {reason}"))),
            change.catch_up_problem.as_ref().map(|problem| look.with(words::CATCH_UP_FAILED, problem)),
            (change.blind && change.standing != Standing::Connecting).then(|| look.say(words::BLIND).into()),
            (!change.lost.is_empty()).then(|| look.with(words::NO_LONGER_COVERED, look.topics(&change.lost))),
            (!change.blind)
                .then(|| format!("{}: {}", look.say(words::COVERAGE), coverage.collect::<Vec<_>>().join(", "))),
            change.offset.map(|offset| look.clock_offset(offset)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" | ")
    }
}
