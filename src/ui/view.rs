//! Where the user is looking, and how keys move that.

use std::cell::Cell;
use std::sync::Arc;

use crate::event::Kind;
use crate::monitor::{Alert, AlertKey, Situation};

const ZOOM_STEPS: std::ops::RangeInclusive<i32> = -8..=8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Page {
    #[default]
    Main,
    Detail,
    Feeds,
    Help,
}

/// A change of what is looked at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Navigation {
    By(isize),
    Open(Page),
    Back,
    Zoom(i32),
    Pan(i32, i32),
    Reframe,
}

/// How the map is moved from its own framing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MapOffset {
    pub zoom: i32,
    /// In widths of the unzoomed map, east and north.
    pub pan: (f64, f64),
}

impl MapOffset {
    pub fn magnification(self) -> f64 {
        1.5_f64.powi(self.zoom)
    }
}

#[derive(Debug, Default)]
pub struct View {
    pub page: Page,
    pub selected: Option<AlertKey>,
    pub map_offset: MapOffset,
    /// Drawing trims it, as only then is the page's length known.
    pub scroll: Cell<usize>,
    last_alarm: Option<AlertKey>,
}

impl View {
    /// A new alarm takes the screen back.
    pub fn alarmed(key: AlertKey) -> Self {
        Self { last_alarm: Some(key), ..Self::default() }
    }

    /// The chosen alert, else what is coming to a home, else the last warning that rang, else the gravest.
    pub fn focus<'a>(&self, situation: &'a Situation) -> Option<&'a Arc<Alert>> {
        let chosen = || choices(situation).find(|alert| Some(&alert.key) == self.selected.as_ref());
        let urgent = |alert: &&Arc<Alert>| {
            Some(&alert.key) == self.last_alarm.as_ref() && alert.urgency().is_warning() && !situation.is_spent(alert)
        };
        // A bulletin has nothing to show on a map.
        let mapped = |alert: &&Arc<Alert>| alert.key.kind != Kind::Bulletin;
        let for_home = || situation.alerts().next().filter(|_| situation.home_leads);
        chosen()
            .or_else(for_home)
            .or_else(|| situation.alerts().find(urgent))
            .or_else(|| situation.alerts().find(mapped))
    }

    pub fn act(&mut self, action: Navigation, situation: &Situation) {
        match action {
            Navigation::By(rows) if self.page == Page::Main => self.select(rows, situation),
            Navigation::By(rows) => self.scroll.set(self.scroll.get().saturating_add_signed(rows)),
            Navigation::Open(page) => {
                if page == Page::Detail {
                    self.selected =
                        self.focus(situation).or_else(|| choices(situation).next()).map(|alert| alert.key.clone());
                }
                self.page = if self.page == page { Page::Main } else { page };
                self.scroll.set(0);
            }
            Navigation::Back if self.page == Page::Main => {
                self.selected = None;
                self.map_offset = MapOffset::default();
            }
            Navigation::Back => self.page = Page::Main,
            Navigation::Zoom(steps) => {
                self.map_offset.zoom = (self.map_offset.zoom + steps).clamp(*ZOOM_STEPS.start(), *ZOOM_STEPS.end())
            }
            Navigation::Pan(east, north) => {
                let step = 0.15 / self.map_offset.magnification();
                self.map_offset.pan =
                    (self.map_offset.pan.0 + step * f64::from(east), self.map_offset.pan.1 + step * f64::from(north));
            }
            Navigation::Reframe => self.map_offset = MapOffset::default(),
        }
    }

    fn select(&mut self, rows: isize, situation: &Situation) {
        let keys: Vec<_> = choices(situation).map(|alert| &alert.key).collect();
        let target = match keys.iter().position(|key| Some(*key) == self.selected.as_ref()) {
            Some(at) => at.saturating_add_signed(rows).min(keys.len() - 1),
            None => 0,
        };
        self.selected = keys.get(target).map(|key| (*key).clone());
        self.map_offset = MapOffset::default();
    }
}

/// What can be chosen, in the screen's order.
fn choices(situation: &Situation) -> impl Iterator<Item = &Arc<Alert>> {
    situation.alerts().chain(situation.recent.iter().map(|row| &row.alert).filter(|alert| !alert.is_active()))
}
