//! One file for each panel.

pub mod areas;
pub mod cards;
pub mod countdown;
pub mod detail;
pub mod feeds;
pub mod footer;
pub mod help;
pub mod recent;
pub mod standby;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::symbols::border;
use ratatui::text::Span;
use ratatui::widgets::{Block, Widget};

use super::look::Look;
use super::row::{Need, Row, draw_rows};
use super::scene::Scene;
use super::words::{self, Word};

const fn ascii_border(line: &'static str, side: &'static str) -> border::Set<'static> {
    border::Set {
        top_left: "+",
        top_right: "+",
        bottom_left: "+",
        bottom_right: "+",
        vertical_left: side,
        vertical_right: side,
        horizontal_top: line,
        horizontal_bottom: line,
    }
}

/// A box with a line of text in its top edge.
pub struct Frame {
    pub title: Row,
    pub style: Style,
    pub heavy: bool,
}

impl Frame {
    pub fn calm(look: &Look, title: &str) -> Self {
        Self { title: Row::of(Span::styled(format!(" {title} "), Style::reset())), style: look.dim(), heavy: false }
    }

    /// Draws the box and returns the room in it.
    pub fn draw(self, look: &Look, area: Rect, buffer: &mut Buffer) -> Rect {
        let set = match (look.ascii, self.heavy) {
            (false, false) => border::PLAIN,
            (false, true) => border::THICK,
            (true, false) => ascii_border("-", "|"),
            (true, true) => ascii_border("=", "#"),
        };
        Block::bordered().border_set(set).border_style(self.style).render(area, buffer);
        self.title.draw(area.inner(Margin::new(1, 0)), buffer);
        area.inner(Margin::new(2, 1))
    }
}

/// Draws a page that scrolls, in a box if there is room for one.
pub fn page(scene: &Scene<'_>, title: Word, area: Rect, buffer: &mut Buffer, rows: impl FnOnce(u16) -> Vec<Row>) {
    let (look, boxed) = (scene.look, area.height >= 7);
    let inner = if boxed { area.inner(Margin::new(2, 1)) } else { area };
    let rows = rows(inner.width);
    let hidden = rows.len().saturating_sub(inner.height.into());
    let scroll = scene.view.scroll.get().min(hidden);
    scene.view.scroll.set(scroll);
    if boxed {
        let mut frame = Frame::calm(look, look.say(title));
        let below = if scroll < hidden {
            format!(" {} {} ", look.glyph("↓", "v"), look.with(words::MORE, hidden - scroll))
        } else {
            String::new()
        };
        frame.title = frame.title.right(Need::High, below).right(Need::Medium, format!(" {} ", look.say(words::BACK)));
        frame.draw(look, area, buffer);
    }
    draw_rows(rows.into_iter().skip(scroll), inner, buffer);
}

/// The mark before the chosen row.
pub fn pointer(look: &Look, selected: bool) -> Row {
    Row::default().maybe(Need::Always, selected.then(|| look.glyph("►", ">")))
}
