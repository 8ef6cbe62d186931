//! The map, in Braille cells.

mod marks;
mod raster;
mod viewport;

use std::f64::consts::TAU;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Style, Styled};

use super::palette::{self, PaletteColor};
use super::panel::Border;
use super::row::{Importance, Row};
use super::scene::Scene;
use crate::event::{Point, TsunamiLevel};
use crate::geo::coastline::{self, Layer};
use crate::geo::{Table, Waves, destination};
use crate::wording::labels;
use marks::Marks;
use raster::{Dots, Feature, Raster};
use viewport::Viewport;

/// More rings than this cannot be told apart.
const MOST_EARTHQUAKES: usize = 4;
const RING_POINTS: u16 = 72;
/// At a smaller scale the provinces only clutter the land.
const PROVINCES_UP_TO: f64 = 0.16;

/// A wave front on the surface.
struct Front {
    centre: Point,
    km: f64,
    feature: Feature,
}

fn fronts(scene: &Scene<'_>) -> Vec<Front> {
    let warnings =
        scene.situation.cards.iter().filter_map(|card| card.first()).filter(|alert| !alert.report.cancelled());
    let waves = warnings
        .filter_map(|alert| alert.report.eew())
        .take(MOST_EARTHQUAKES)
        .filter_map(|eew| Waves::of(&eew.hypocenter));
    let both = |waves: Waves| {
        let seconds = (scene.corrected() - waves.origin).as_seconds_f64();
        [(&waves.times.p, Feature::PWave), (&waves.times.s, Feature::SWave)]
            .map(|(curve, feature)| Some(Front { centre: waves.centre, km: curve.radius_km(seconds)?, feature }))
    };
    waves.flat_map(both).flatten().collect()
}

/// The tsunami areas to colour, by code.
fn coasts(scene: &Scene<'_>) -> Vec<(u16, TsunamiLevel)> {
    let alerts = scene.focus().into_iter().chain(scene.situation.alerts().filter(|alert| alert.is_real()));
    let tsunami = alerts.filter(|alert| !alert.report.cancelled()).find_map(|alert| alert.report.tsunami());
    let coasts = tsunami
        .into_iter()
        .flat_map(|tsunami| tsunami.coasts())
        .filter(|coast| coast.presumed_level() > TsunamiLevel::None);
    coasts
        .filter_map(|coast| Some((Table::Coasts.by_name(&coast.name)?.code.parse().ok()?, coast.presumed_level())))
        .collect()
}

/// What does not move, kept from frame to frame.
struct BaseLayer {
    raster: Raster,
    coasts: Vec<(u16, TsunamiLevel)>,
}

impl BaseLayer {
    fn new(viewport: Viewport, coasts: Vec<(u16, TsunamiLevel)>) -> Self {
        let mut raster = Raster::new(viewport);
        let window = viewport.window();
        // China's provinces are large, and inland they are all there is to see.
        let provinces = viewport.degrees_per_dot < PROVINCES_UP_TO || window.west < 105.0;
        for line in coastline::lines(window, viewport.degrees_per_dot) {
            let feature = match line.layer {
                Layer::Shore => Some(Feature::Shore),
                Layer::Province => provinces.then_some(Feature::Province),
                Layer::Tsunami(code) => {
                    coasts.iter().find(|(warned, _)| *warned == code).map(|(_, level)| Feature::Tsunami(*level))
                }
            };
            if let Some(feature) = feature {
                raster.trace(line.points(), feature);
            }
        }
        Self { raster, coasts }
    }
}

#[derive(Default)]
pub struct Map {
    base_layer: Option<BaseLayer>,
    /// A front was in view when it was last drawn.
    pub moving: bool,
}

impl Map {
    pub fn draw(&mut self, scene: &Scene<'_>, area: Rect, buffer: &mut Buffer) {
        Border::plain(scene, scene.locale.say(labels::MAP)).draw(scene, area, buffer);
        let inner = area.inner(Margin::new(1, 1));
        let (viewport, coasts) = (Viewport::frame(scene, inner.width, inner.height), coasts(scene));
        let base_layer = self
            .base_layer
            .take()
            .filter(|base_layer| base_layer.raster.viewport == viewport && base_layer.coasts == coasts);
        let base_layer = self.base_layer.insert(base_layer.unwrap_or_else(|| BaseLayer::new(viewport, coasts)));
        let (mut raster, fronts) = (base_layer.raster.clone(), fronts(scene));
        for front in &fronts {
            let bearings = (0..=RING_POINTS).map(|step| TAU * f64::from(step) / f64::from(RING_POINTS));
            raster.trace(bearings.map(|bearing| destination(front.centre, bearing, front.km)), front.feature);
        }
        self.moving = raster.cells.iter().any(|dots| dots.feature >= Feature::PWave);
        for (dots, position) in raster.cells.iter().zip(inner.positions()).filter(|(dots, _)| dots.bits != 0) {
            buffer[position].set_char(symbol(scene, *dots)).set_style(style(scene, dots.feature));
        }
        let mut marks = Marks { viewport, area: inner, buffer, taken: Vec::new() };
        marks.put_all(scene);
        for front in fronts.iter().filter(|front| front.km > 800.0 * viewport.degrees_per_dot) {
            // The letter tells the rings apart where there are no colours.
            let letter =
                if front.feature == Feature::PWave { "P" } else { "S" }.set_style(style(scene, front.feature).bold());
            let spots = [3.0, 5.0, 1.0, 7.0].map(|eighth| destination(front.centre, TAU * eighth / 8.0, front.km));
            spots.into_iter().find(|spot| marks.put(*spot, &letter, &[]));
        }
        marks.put_landmarks(scene);
        let edge = Rect { y: area.bottom().saturating_sub(1), ..area }.inner(Margin::new(2, 0));
        legend(scene, self.moving, &base_layer.coasts).draw(edge, buffer);
    }
}

fn symbol(scene: &Scene<'_>, dots: Dots) -> char {
    let either = |fine, plain| if scene.theme.ascii { plain } else { fine };
    match dots.feature {
        // A solid line makes a warned coast stand out without its colour.
        Feature::Tsunami(TsunamiLevel::MajorWarning) => either('█', 'M'),
        Feature::Tsunami(TsunamiLevel::Warning) => either('▓', '#'),
        Feature::Tsunami(TsunamiLevel::Advisory) => either('▒', '+'),
        _ if !scene.theme.ascii => char::from_u32(0x2800 + u32::from(dots.bits)).unwrap_or(' '),
        Feature::Province => '.',
        Feature::Shore | Feature::Tsunami(_) => ':',
        Feature::PWave => 'o',
        Feature::SWave => '@',
    }
}

fn style(scene: &Scene<'_>, feature: Feature) -> Style {
    scene.theme.palette.foreground(match feature {
        Feature::Province => palette::BORDER,
        Feature::Shore => palette::SHORE,
        Feature::Tsunami(level) => PaletteColor::of_tsunami(level),
        Feature::PWave => palette::BLUE,
        Feature::SWave => palette::RED,
    })
}

fn legend(scene: &Scene<'_>, moving: bool, coasts: &[(u16, TsunamiLevel)]) -> Row {
    let locale = scene.locale;
    let sample = |feature, word: &str| {
        format!(" {} {word} ", symbol(scene, Dots { bits: 0x36, feature })).set_style(style(scene, feature))
    };
    let mut row = Row::default();
    if moving {
        row = row
            .close(Importance::High, sample(Feature::SWave, locale.say(labels::S_WAVE)))
            .close(Importance::High, sample(Feature::PWave, locale.say(labels::P_WAVE)));
    }
    for level in [TsunamiLevel::MajorWarning, TsunamiLevel::Warning, TsunamiLevel::Advisory] {
        if coasts.iter().any(|(_, own)| *own == level) {
            row = row.close(Importance::High, sample(Feature::Tsunami(level), locale.tsunami_level(Some(level))));
        }
    }
    let named = |mark: ratatui::text::Span<'_>, word| format!(" {} {} ", mark.content, locale.say(word));
    let located =
        scene.focus().and_then(|alert| alert.report.hypocenter()).is_some_and(|it| it.point.is_some() && !it.assumed);
    row.close(Importance::Low, if located { named(marks::epicentre(scene), labels::EPICENTRE) } else { String::new() })
        .close(
            Importance::Medium,
            if scene.rules.homes.is_empty() { String::new() } else { named(marks::home(scene), labels::HOME) },
        )
}
