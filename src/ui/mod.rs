//! State to cells, and keys to actions.

mod bell;
mod home;
mod keys;
mod layout;
mod look;
mod map;
mod palette;
mod panel;
mod phrase;
mod row;
mod scene;
mod terminal;
#[cfg(test)]
mod tests;
mod view;
pub mod words;

pub use keys::Request;
pub use look::{Look, lags};
pub use palette::Palette;
pub use scene::{Motion, Playback, Show};
pub use terminal::Screen;
