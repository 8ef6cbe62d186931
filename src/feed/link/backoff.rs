//! How long to wait before connecting again.

use std::time::Duration;

use crate::feed::protocol::Disconnect;

const FIRST: Duration = Duration::from_millis(800);
/// A refused credential will not mend itself, but the user may mend the account.
const AFTER_REFUSAL: Duration = Duration::from_secs(300);
/// A link that lasted this long has held, and earns a quick reconnect.
const HELD: Duration = Duration::from_secs(30);

pub struct Backoff {
    longest: Duration,
    ceiling: Duration,
    random: fastrand::Rng,
}

impl Backoff {
    pub fn new(longest: Duration, random: fastrand::Rng) -> Self {
        Self { longest, ceiling: FIRST, random }
    }

    /// The wait after a link that was live for `lived` ended in `stop`.
    pub fn next(&mut self, disconnect: &Disconnect, lived: Duration) -> Duration {
        if lived >= HELD {
            self.ceiling = FIRST;
        }
        let ceiling = match disconnect {
            Disconnect::Retry(_) => self.ceiling.min(self.longest),
            Disconnect::Busy(_) => self.longest,
            Disconnect::Refused(_) => return AFTER_REFUSAL,
        };
        self.ceiling = (self.ceiling * 2).min(self.longest);
        ceiling.mul_f64(0.5 + self.random.f64() / 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::event::LinkError;

    #[test]
    fn waits_grow_to_the_limit_and_reset_only_after_a_link_has_held() {
        for seed in 0..50 {
            let mut backoff = Backoff::new(Duration::from_secs(30), fastrand::Rng::with_seed(seed));
            let mut next = |disconnect: fn(LinkError) -> Disconnect, lived| {
                backoff.next(&disconnect(LinkError::other("")), Duration::from_secs(lived)).as_secs_f64()
            };
            let waits: Vec<f64> = (0..12).map(|_| next(Disconnect::Retry, 29)).collect();
            assert!(waits[0] < 1.0 && waits[..6].is_sorted() && waits[10] != waits[11], "{waits:?}");
            assert!(waits[6..].iter().all(|wait| (15.0..=30.0).contains(wait)), "{waits:?}");
            assert!(next(Disconnect::Retry, 30) < 1.0);
            assert!(next(Disconnect::Busy, 30) >= 15.0);
            assert!(next(Disconnect::Refused, 30) >= 120.0);
        }
    }
}
