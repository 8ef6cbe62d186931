//! When the bell rings. It is handed the time and names its next deadline.

use std::time::{Duration, Instant};

use crate::monitor::{AlarmId, Alert, AlertKey, Rules, Situation};

const REPEAT: Duration = Duration::from_secs(3);
/// A mute ends by itself, so that a forgotten one cannot silence next month's warning.
const MUTE: Duration = Duration::from_secs(3600);

/// A warning that has rung and has not been acknowledged.
struct Waiting {
    alert: AlertKey,
    alarm: AlarmId,
    /// It came after the mute began, and may concern home.
    overrides_mute: bool,
}

#[derive(Default)]
pub struct Bell {
    waiting: Vec<Waiting>,
    due: Option<Instant>,
    muted_until: Option<Instant>,
}

impl Bell {
    /// Rings once now, and over and over if the alert is a warning.
    pub fn alarm(&mut self, alert: Option<&Alert>, rules: &Rules, now: Instant) {
        self.due = Some(now);
        if let Some(alert @ Alert { last_alarm: Some(alarm), .. }) = alert {
            let overrides_mute = rules.may_concern_home(alert);
            self.waiting.retain(|waiting| waiting.alert != alert.key);
            self.waiting.push(Waiting { alert: alert.key.clone(), alarm: *alarm, overrides_mute });
        }
    }

    /// Stops the bell, and returns what it was ringing for.
    pub fn acknowledge(&mut self) -> Vec<(AlertKey, AlarmId)> {
        self.due = None;
        self.waiting.drain(..).map(|waiting| (waiting.alert, waiting.alarm)).collect()
    }

    pub fn toggle_mute(&mut self, now: Instant) {
        self.muted_until = self.muted_for(now).is_none().then_some(now + MUTE);
        for waiting in &mut self.waiting {
            waiting.overrides_mute = false;
        }
    }

    pub fn muted_for(&self, now: Instant) -> Option<Duration> {
        self.muted_until?.checked_duration_since(now)
    }

    /// Whether it repeats and can be heard.
    pub fn is_ringing(&self, now: Instant) -> bool {
        !self.waiting.is_empty() && !self.is_silenced(now)
    }

    fn is_silenced(&self, now: Instant) -> bool {
        self.muted_for(now).is_some() && self.waiting.iter().all(|waiting| !waiting.overrides_mute)
    }

    pub fn next_deadline(&self) -> Option<Instant> {
        self.due
    }

    pub fn rings_now(&mut self, situation: &Situation, now: Instant) -> bool {
        let was_repeating = !self.waiting.is_empty();
        self.waiting.retain(|waiting| {
            situation.alerts().any(|alert| alert.key == waiting.alert && alert.urgency().is_warning())
        });
        let repeats = !self.waiting.is_empty();
        let due = self.due.is_some_and(|due| due <= now);
        if due || was_repeating && !repeats {
            self.due = repeats.then_some(now + REPEAT);
        }
        due && !self.is_silenced(now)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ui::tests::Moment;

    /// The seconds at which the bell rings, of those given.
    fn rings_now(bell: &mut Bell, situation: &Situation, start: Instant, seconds: std::ops::Range<u64>) -> Vec<u64> {
        seconds.filter(|second| bell.rings_now(situation, start + Duration::from_secs(*second))).collect()
    }

    #[test]
    fn only_a_warning_repeats_and_only_until_it_is_acknowledged_or_over() {
        let (situation, start, mut bell) =
            (Moment::of("two-earthquakes", 6).situation, Instant::now(), Bell::default());
        let [warning, forecast] = [0, 1].map(|card| Some(&*situation.cards[card][0]));
        bell.alarm(forecast, &Rules::default(), start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..9), [0]);
        bell.alarm(warning, &Rules::default(), start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..9), [0, 3, 6]);
        bell.acknowledge();
        assert!(rings_now(&mut bell, &situation, start, 9..20).is_empty());
        bell.alarm(warning, &Rules::default(), start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..2), [0]);
        assert!(rings_now(&mut bell, &Situation::default(), start, 2..9).is_empty());
    }

    #[test]
    fn a_mute_silences_no_new_warning_that_may_concern_home() {
        let (situation, start) = (Moment::of("two-earthquakes", 6).situation, Instant::now());
        let heard = |card: usize, home: Option<&str>| {
            let rules = Rules {
                homes: home.map(|name| crate::geo::Home::find(name).unwrap()).into_iter().collect(),
                ..Rules::default()
            };
            let mut bell = Bell::default();
            bell.toggle_mute(start);
            bell.alarm(Some(&situation.cards[card][0]), &rules, start);
            rings_now(&mut bell, &situation, start, 0..4).len()
        };
        assert_eq!(
            [heard(0, None), heard(0, Some("Uwajima")), heard(0, Some("Sapporo")), heard(1, None)],
            [2, 2, 0, 0]
        );
    }

    #[test]
    fn a_mute_ends_by_itself() {
        let (situation, start, mut bell) = (Moment::of("tsunami", 6).situation, Instant::now(), Bell::default());
        bell.alarm(Some(&*situation.cards[0][0]), &Rules::default(), start);
        bell.toggle_mute(start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..3605), [3603]);
    }
}
