//! Lines as dots, eight to a cell.

use super::viewport::Viewport;
use crate::event::{Point, TsunamiLevel};

/// What a cell shows; where two meet, the later hides the earlier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    #[default]
    Province,
    Shore,
    Tsunami(TsunamiLevel),
    PWave,
    SWave,
}

#[derive(Clone, Copy, Default)]
pub struct Dots {
    /// In the order of Unicode's Braille patterns.
    pub bits: u8,
    pub feature: Feature,
}

#[derive(Clone)]
pub struct Raster {
    pub viewport: Viewport,
    pub cells: Vec<Dots>,
}

impl Raster {
    pub fn new(viewport: Viewport) -> Self {
        Self { viewport, cells: vec![Dots::default(); usize::from(viewport.columns) * usize::from(viewport.rows)] }
    }

    pub fn plot(&mut self, (x, y): (i32, i32), feature: Feature) {
        const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
        let (Ok(x), Ok(y), columns) = (usize::try_from(x), usize::try_from(y), usize::from(self.viewport.columns))
        else {
            return;
        };
        let Some(cell) = self.cells.get_mut(y / 4 * columns + x / 2).filter(|_| x / 2 < columns) else { return };
        if feature > cell.feature {
            *cell = Dots { bits: 0, feature };
        }
        if feature == cell.feature {
            cell.bits |= BITS[x % 2][y % 4];
        }
    }

    pub fn trace(&mut self, points: impl Iterator<Item = Point>, feature: Feature) {
        let (across, down) = (i32::from(self.viewport.columns) * 2, i32::from(self.viewport.rows) * 4);
        let viewport = self.viewport;
        let mut dots = points.map(|point| viewport.dot(point));
        let Some(mut from) = dots.next() else { return };
        for to in dots {
            let outside =
                from.0.max(to.0) < 0 || from.1.max(to.1) < 0 || from.0.min(to.0) >= across || from.1.min(to.1) >= down;
            let (east, south) = (i64::from(to.0 - from.0), i64::from(to.1 - from.1));
            let steps = east.abs().max(south.abs()).max(1);
            // A longer step is a ring that wraps round the globe.
            for step in (0..=steps).take_while(|_| !outside && steps < 4096) {
                let along = |length: i64| (2 * length * step + steps).div_euclid(2 * steps) as i32;
                self.plot((from.0 + along(east), from.1 + along(south)), feature);
            }
            from = to;
        }
    }
}
