//! What all feeds share: connecting, reconnecting, timers and pacing.

mod backoff;
mod command;
mod driver;
mod rate_limit;
mod sender;
mod session;
mod watchdog;

pub use driver::Links;
pub use rate_limit::RateLimit;
pub use sender::EventSender;
