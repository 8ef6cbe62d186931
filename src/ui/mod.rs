//! State to cells, and keys to actions.

mod area_summary;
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
mod zone;

pub use keys::Request;
pub use look::{Look, lags};
pub use palette::Palette;
pub use scene::{Playback, PlaybackState};
pub use terminal::Screen;
pub use zone::Zone;

/// Draws every page of a situation into memory.
#[cfg(any(test, fuzzing))]
pub fn draw_every_page(
    situation: &crate::monitor::Situation,
    rules: &crate::monitor::Rules,
    look: &Look,
    now: crate::event::Time,
) {
    for page in [view::Page::Main, view::Page::Detail, view::Page::Feeds] {
        let mut view = view::View::default();
        view.page = page;
        let scene =
            scene::Scene { situation, rules, look, view: &view, playback: None, now, muted: None, ringing: false };
        let mut buffer = ratatui::buffer::Buffer::empty(ratatui::layout::Rect::new(0, 0, 106, 22));
        let rest = layout::draw_top(&scene, &mut buffer);
        layout::draw_rest(&scene, &mut map::Map::default(), rest, &mut buffer);
    }
}
