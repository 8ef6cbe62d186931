//! When the bell rings. It is handed the time and names its next deadline.

use std::time::{Duration, Instant};

use crate::monitor::{AlertKey, Situation};

const REPEAT: Duration = Duration::from_secs(3);
/// A mute ends by itself, so that a forgotten one cannot silence next month's warning.
const MUTE: Duration = Duration::from_secs(3600);

#[derive(Default)]
pub struct Bell {
    /// The warnings that have rung and have not been acknowledged.
    waiting: Vec<AlertKey>,
    due: Option<Instant>,
    muted_until: Option<Instant>,
}

impl Bell {
    /// Rings once now, and over and over if the alert is a warning.
    pub fn alarm(&mut self, alert: Option<AlertKey>, now: Instant) {
        self.waiting.extend(alert);
        self.due = Some(now);
    }

    pub fn acknowledge(&mut self) {
        self.waiting.clear();
        self.due = None;
    }

    pub fn toggle_mute(&mut self, now: Instant) {
        self.muted_until = self.muted_for(now).is_none().then_some(now + MUTE);
    }

    pub fn muted_for(&self, now: Instant) -> Option<Duration> {
        self.muted_until?.checked_duration_since(now)
    }

    pub fn is_repeating(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn next_deadline(&self) -> Option<Instant> {
        self.due
    }

    /// Whether to ring now.
    pub fn rings_now(&mut self, situation: &Situation, now: Instant) -> bool {
        let was_repeating = self.is_repeating();
        self.waiting.retain(|key| situation.alerts().any(|alert| alert.key == *key && alert.urgency().is_warning()));
        let due = self.due.is_some_and(|due| due <= now);
        if due || was_repeating && !self.is_repeating() {
            self.due = self.is_repeating().then_some(now + REPEAT);
        }
        due && self.muted_for(now).is_none()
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
        let [warning, forecast] = [0, 1].map(|card| Some(situation.cards[card][0].key.clone()));
        bell.alarm(forecast, start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..9), [0]);
        bell.alarm(warning.clone(), start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..9), [0, 3, 6]);
        bell.acknowledge();
        assert!(rings_now(&mut bell, &situation, start, 9..20).is_empty());
        bell.alarm(warning, start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..2), [0]);
        assert!(rings_now(&mut bell, &Situation::default(), start, 2..9).is_empty());
    }

    #[test]
    fn a_mute_ends_by_itself() {
        let (situation, start, mut bell) = (Moment::of("tsunami", 6).situation, Instant::now(), Bell::default());
        bell.toggle_mute(start);
        bell.alarm(Some(situation.cards[0][0].key.clone()), start);
        assert_eq!(rings_now(&mut bell, &situation, start, 0..3605), [3603]);
    }
}
