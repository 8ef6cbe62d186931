//! What the top of the screen is made of.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::Border;
use crate::monitor::{Alert, AlertKey};
use crate::ui::row::{Row, draw_rows};
use crate::ui::scene::Scene;

/// A card or a single line.
pub enum Section {
    Boxed(Border, Vec<Row>),
    Line(Row),
    /// One that a click chooses.
    Choice(AlertKey, Box<Self>),
}

impl Section {
    pub fn choosing(self, alert: &Alert) -> Self {
        Self::Choice(alert.key.clone(), Box::new(self))
    }

    pub fn height(&self) -> usize {
        match self {
            Self::Boxed(_, rows) => rows.len() + 2,
            Self::Line(_) => 1,
            Self::Choice(_, section) => section.height(),
        }
    }

    pub fn draw(self, scene: &Scene<'_>, area: Rect, buffer: &mut Buffer) {
        match self {
            Self::Boxed(frame, rows) => draw_rows(rows, frame.draw(scene, area, buffer), buffer),
            Self::Line(row) => row.draw(area, buffer),
            Self::Choice(key, section) => {
                scene.view.drawn.borrow_mut().choices.push((area, key));
                section.draw(scene, area, buffer);
            }
        }
    }
}
