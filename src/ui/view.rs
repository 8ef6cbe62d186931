//! Where the user is looking, and how keys move that.

use std::cell::Cell;
use std::sync::Arc;

use super::keys::Move;
use crate::event::Kind;
use crate::monitor::{Alert, Key, Picture};

const ZOOM_STEPS: std::ops::RangeInclusive<i32> = -8..=8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Page {
    #[default]
    Main,
    Detail,
    Feeds,
    Help,
}

/// How the map is moved from its own framing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Nudge {
    pub zoom: i32,
    /// In widths of the unzoomed map, east and north.
    pub pan: (f64, f64),
}

impl Nudge {
    pub fn magnification(self) -> f64 {
        1.5_f64.powi(self.zoom)
    }
}

#[derive(Debug, Default)]
pub struct View {
    pub page: Page,
    pub selected: Option<Key>,
    pub nudge: Nudge,
    /// Drawing trims it, as only then is the page's length known.
    pub scroll: Cell<usize>,
    last_alarm: Option<Key>,
}

impl View {
    /// A new alarm takes the screen back.
    pub fn alarmed(key: Key) -> Self {
        Self { last_alarm: Some(key), ..Self::default() }
    }

    /// The chosen alert, else the last warning that rang, else the gravest.
    pub fn focus<'a>(&self, picture: &'a Picture) -> Option<&'a Arc<Alert>> {
        let chosen = || choices(picture).find(|alert| Some(&alert.key) == self.selected.as_ref());
        let urgent = |alert: &&Arc<Alert>| Some(&alert.key) == self.last_alarm.as_ref() && alert.gravity().is_warning();
        // A bulletin has nothing to show on a map.
        let mapped = |alert: &&Arc<Alert>| alert.key.kind != Kind::Bulletin;
        chosen().or_else(|| picture.alerts().find(urgent)).or_else(|| picture.alerts().find(mapped))
    }

    pub fn act(&mut self, action: Move, picture: &Picture) {
        match action {
            Move::By(rows) if self.page == Page::Main => self.select(rows, picture),
            Move::By(rows) => self.scroll.set(self.scroll.get().saturating_add_signed(rows)),
            Move::Open(page) => {
                if page == Page::Detail {
                    self.selected =
                        self.focus(picture).or_else(|| choices(picture).next()).map(|alert| alert.key.clone());
                }
                self.page = if self.page == page { Page::Main } else { page };
                self.scroll.set(0);
            }
            Move::Back if self.page == Page::Main => (self.selected, self.nudge) = (None, Nudge::default()),
            Move::Back => self.page = Page::Main,
            Move::Zoom(steps) => {
                self.nudge.zoom = (self.nudge.zoom + steps).clamp(*ZOOM_STEPS.start(), *ZOOM_STEPS.end())
            }
            Move::Pan(east, north) => {
                let step = 0.15 / self.nudge.magnification();
                self.nudge.pan =
                    (self.nudge.pan.0 + step * f64::from(east), self.nudge.pan.1 + step * f64::from(north));
            }
            Move::Reframe => self.nudge = Nudge::default(),
        }
    }

    fn select(&mut self, rows: isize, picture: &Picture) {
        let keys: Vec<_> = choices(picture).map(|alert| &alert.key).collect();
        let target = match keys.iter().position(|key| Some(*key) == self.selected.as_ref()) {
            Some(at) => at.saturating_add_signed(rows).min(keys.len() - 1),
            None => 0,
        };
        (self.selected, self.nudge) = (keys.get(target).map(|key| (*key).clone()), Nudge::default());
    }
}

/// What can be chosen, in the screen's order.
fn choices(picture: &Picture) -> impl Iterator<Item = &Arc<Alert>> {
    picture.alerts().chain(picture.recent.iter().map(|row| &row.alert).filter(|alert| !alert.is_active()))
}
