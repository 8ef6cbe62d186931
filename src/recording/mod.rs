//! Saved frames: reading them, writing them, and the encodings that files come in.

mod format;
mod frames;
mod lines;
mod player;

use serde::Serialize;
use strum::Display;

pub use format::{RecordedItem, to_line};
pub use frames::frames;
pub use lines::Lines;
pub use player::Player;

/// What is being played instead of the live feeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, Serialize)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "UPPERCASE")]
pub enum PlaybackKind {
    Demo,
    Replay,
}
