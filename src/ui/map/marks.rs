//! What stands on the map: intensities, epicentres, volcanoes and home.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Styled};
use ratatui::text::Span;

use super::viewport::{Viewport, centre};
use crate::event::{Body, Intensity, Point};
use crate::geo::Table;
use crate::monitor::Alert;
use crate::ui::palette::{self, PaletteColor};
use crate::ui::scene::Scene;

const RECENT_MARKS: usize = 20;
const LANDMARKS: usize = 8;

pub fn epicentre(scene: &Scene<'_>) -> Span<'static> {
    scene.theme.glyph("✕", "X").set_style(scene.theme.palette.badge(palette::RED))
}

pub fn home(scene: &Scene<'_>) -> Span<'static> {
    scene.theme.glyph("⌂", "H").set_style(scene.theme.palette.badge(palette::GREEN))
}

/// Places marks so that none covers one that was placed before it.
pub struct Marks<'a> {
    pub viewport: Viewport,
    pub area: Rect,
    pub buffer: &'a mut Buffer,
    pub taken: Vec<Rect>,
}

impl Marks<'_> {
    /// Tries a point's own cell, then each of `shifts`; says whether the mark found room.
    pub fn put(&mut self, point: Point, mark: &Span<'_>, shifts: &[(i16, i16)]) -> bool {
        let (Some((x, y)), width) = (self.viewport.cell(point), mark.width() as u16) else { return false };
        let place = |(east, south): &(i16, i16)| {
            Some(Rect::new(
                (self.area.x + x).checked_add_signed(*east)?,
                (self.area.y + y).checked_add_signed(*south)?,
                width,
                1,
            ))
        };
        let free = |place: &Rect| {
            self.area.intersection(*place) == *place && !self.taken.iter().any(|it| it.intersects(*place))
        };
        let Some(place) = [(0, 0)].iter().chain(shifts).filter_map(place).find(free) else { return false };
        self.buffer.set_style(place, Style::reset());
        self.buffer.set_span(place.x, place.y, mark, width);
        self.taken.push(place);
        true
    }

    /// Names a few cities, well apart, so that a coast can be recognised.
    pub fn put_landmarks(&mut self, scene: &Scene<'_>) {
        let mut named: Vec<(u16, u16)> = Vec::new();
        for (city, point) in Table::Landmarks.rows().iter().filter_map(|city| Some((city, city.point?))) {
            let Some((x, y)) = self.viewport.cell(point) else { continue };
            let apart = named.iter().all(|other| other.0.abs_diff(x) > 14 || other.1.abs_diff(y) > 3);
            let label = || {
                format!("{}{} ", scene.theme.glyph("·", "."), city.name(scene.locale.lang)).set_style(scene.theme.dim())
            };
            if apart && named.len() < LANDMARKS && self.put(point, &label(), &[]) {
                named.push((x, y));
            }
        }
    }

    pub fn put_all(&mut self, scene: &Scene<'_>) {
        let theme = scene.theme;
        const BESIDE: &[(i16, i16)] = &[(1, 0), (-2, 0), (0, -1), (0, 1)];
        let focus = scene.focus();
        let others = scene.situation.alerts().filter(|alert| focus.is_none_or(|focus| focus.key != alert.key));
        for alert in focus.into_iter().chain(others) {
            if let Some(point) = centre(alert) {
                self.put(point, &event_mark(scene, alert), &[]);
            }
        }
        for place in &scene.rules.homes {
            self.put(place.point, &home(scene), BESIDE);
        }
        let badge = |intensity| {
            theme
                .short_intensity(scene.locale, intensity)
                .set_style(theme.palette.badge(PaletteColor::of_intensity(intensity)))
        };
        for (point, intensity) in focus.map(|alert| intensities(alert)).unwrap_or_default() {
            self.put(point, &badge(intensity), BESIDE);
        }
        let recent = scene.situation.recent.iter().map(|entry| &entry.alert).filter(|_| focus.is_none());
        for alert in recent.filter(|alert| alert.is_real() && !alert.report.cancelled()).take(RECENT_MARKS) {
            if let Some(hypocenter) = alert.report.hypocenter().filter(|hypocenter| !hypocenter.assumed) {
                let mark = alert.report.max_intensity().map_or_else(|| theme.glyph("○", "o").into(), badge);
                if let Some(point) = hypocenter.point {
                    self.put(point, &mark, &[]);
                }
            }
        }
    }
}

fn event_mark(scene: &Scene<'_>, alert: &Alert) -> Span<'static> {
    let theme = scene.theme;
    match alert.report.hypocenter() {
        _ if alert.report.cancelled() => theme.glyph("✕", "x").set_style(theme.dim()),
        None => format!("{} {}", theme.glyph("▲", "^"), scene.locale.place(alert))
            .set_style(theme.palette.badge(palette::ORANGE)),
        // It is a station's position, not an epicentre.
        Some(hypocenter) if hypocenter.assumed => "?".set_style(theme.palette.badge(palette::RED)),
        Some(_) => epicentre(scene),
    }
}

/// The areas of an alert, the strongest first.
fn intensities(alert: &Alert) -> Vec<(Point, Intensity)> {
    let locate = |name: &str, intensity: Option<Intensity>| Table::Areas.by_name(name)?.point.zip(intensity);
    let mut marks: Vec<_> = match &alert.report.body {
        _ if alert.report.cancelled() => Vec::new(),
        Body::Eew(eew) => eew.areas.iter().filter_map(|area| locate(&area.name, area.intensity)).collect(),
        Body::Quake(quake) => quake.areas.iter().filter_map(|area| locate(&area.name, Some(area.intensity))).collect(),
        _ => Vec::new(),
    };
    marks.sort_by_key(|(_, intensity)| std::cmp::Reverse(intensity.rank()));
    marks
}
