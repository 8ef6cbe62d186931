//! The lines of the map, read in place from the file that `data/compile.py` describes.

use crate::event::Point;

const MAP: &[u8] = include_bytes!("data/map.bin");
const UNITS_PER_DEGREE: f64 = 180.0;
const HEADER_BYTES: usize = 17;
/// Outside this window only the coarsest lines exist.
const DETAILED: Window = Window { west: 70.0, south: 0.0, east: 160.0, north: 60.0 };
const COARSEST: u8 = 2;

/// A part of the globe, in degrees.
#[derive(Clone, Copy)]
pub struct Window {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

impl Window {
    fn meets(&self, other: &Self) -> bool {
        self.west <= other.east && other.west <= self.east && self.south <= other.north && other.south <= self.north
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Shore,
    Province,
    /// The shore of the tsunami area with this code.
    Tsunami(u16),
}

pub struct Polyline {
    pub layer: Layer,
    start: (i32, i32),
    steps: &'static [u8],
}

impl Polyline {
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let rest = self.steps.as_chunks().0.iter().scan(self.start, |at, [east, north]| {
            *at = (at.0 + i32::from(east.cast_signed()), at.1 + i32::from(north.cast_signed()));
            Some(*at)
        });
        let degrees = |units: i32| f64::from(units) / UNITS_PER_DEGREE;
        std::iter::once(self.start).chain(rest).map(move |(x, y)| Point { lat: degrees(y), lon: degrees(x) })
    }
}

/// The lines that may cross a window, as finely as dots of this size can show.
pub fn lines(window: Window, degrees_per_dot: f64) -> impl Iterator<Item = Polyline> {
    let inside = window.west >= DETAILED.west
        && window.east <= DETAILED.east
        && window.south >= DETAILED.south
        && window.north <= DETAILED.north;
    let wanted = match degrees_per_dot {
        ..0.025 if inside => 0,
        ..0.12 if inside => 1,
        _ => COARSEST,
    };
    let mut rest = MAP;
    std::iter::from_fn(move || {
        loop {
            let (header, after) = rest.split_first_chunk::<HEADER_BYTES>()?;
            let steps;
            (steps, rest) = after.split_at_checked(2 * usize::from(header[16]))?;
            let number = |at: usize| i16::from_le_bytes([header[at], header[at + 1]]);
            let degrees = |at| f64::from(number(at)) / UNITS_PER_DEGREE;
            if header[1] == wanted
                && window.meets(&Window { west: degrees(4), south: degrees(6), east: degrees(8), north: degrees(10) })
            {
                let layer = match header[0] {
                    0 => Layer::Shore,
                    1 => Layer::Province,
                    _ => Layer::Tsunami(number(2).cast_unsigned()),
                };
                return Some(Polyline { layer, start: (number(12).into(), number(14).into()), steps });
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geo::{Table, distance_km};

    #[test]
    fn every_tsunami_area_has_a_shore_near_its_position() {
        let all: Vec<_> = lines(DETAILED, 0.01).collect();
        for coast in Table::Coasts.rows() {
            let own = all.iter().filter(|line| line.layer == Layer::Tsunami(coast.code.parse().unwrap()));
            let nearest =
                own.flat_map(Polyline::points).map(|at| distance_km(at, coast.point.unwrap())).fold(1e9, f64::min);
            assert!(nearest < 40.0, "{} is {nearest:.0} km from its shore", coast.en);
        }
    }

    #[test]
    fn sichuan_has_borders_but_no_shore() {
        let layers: Vec<_> =
            lines(Window { west: 100.0, south: 27.0, east: 107.0, north: 33.0 }, 0.05).map(|line| line.layer).collect();
        assert!(layers.contains(&Layer::Province) && !layers.contains(&Layer::Shore));
    }
}
