//! What the top of the screen is made of.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::Border;
use crate::ui::row::{Row, draw_rows};
use crate::ui::scene::Scene;

/// A card or a single line.
pub enum Section {
    Boxed(Border, Vec<Row>),
    Line(Row),
}

impl Section {
    pub fn height(&self) -> usize {
        match self {
            Self::Boxed(_, rows) => rows.len() + 2,
            Self::Line(_) => 1,
        }
    }

    pub fn draw(self, scene: &Scene<'_>, area: Rect, buffer: &mut Buffer) {
        match self {
            Self::Boxed(frame, rows) => draw_rows(rows, frame.draw(scene, area, buffer), buffer),
            Self::Line(row) => row.draw(area, buffer),
        }
    }
}
