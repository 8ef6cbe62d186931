//! The alerts in force, at the top of every page.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Span;

use super::{Frame, pointer, standby};
use crate::monitor::{Alert, Gravity};
use crate::ui::look::lags;
use crate::ui::phrase::hue;
use crate::ui::row::{Need, Row, draw_rows};
use crate::ui::scene::Scene;
use crate::ui::words;

/// The most alerts that get a line of their own below the cards.
const MOST_LINES: usize = 5;

/// A piece of the top of the screen.
pub enum Piece {
    Boxed(Frame, Vec<Row>),
    Line(Row),
}

impl Piece {
    pub fn height(&self) -> usize {
        match self {
            Self::Boxed(_, rows) => rows.len() + 2,
            Self::Line(_) => 1,
        }
    }

    pub fn draw(self, scene: &Scene<'_>, area: Rect, buffer: &mut Buffer) {
        match self {
            Self::Boxed(frame, rows) => draw_rows(rows, frame.draw(scene.look, area, buffer), buffer),
            Self::Line(row) => row.draw(area, buffer),
        }
    }
}

/// A card's lines in order, each with the rank at which it earns its place, 0 being first.
struct Card {
    title: Row,
    rows: Vec<(u8, Row)>,
}

impl Card {
    fn new(scene: &Scene<'_>, alerts: &[Arc<Alert>], lead: &Alert) -> Self {
        let (look, now) = (scene.look, scene.corrected());
        let title = title_row(scene, lead, look.heading(lead));
        let mut rows = Vec::new();
        if let Some(advice) = look.advice(lead) {
            let row = Row::of(format!(" {advice}").bold());
            rows.push((
                3,
                if is_urgent(lead) { row.filled(look.palette.badge(hue(lead))) } else { Row::of(advice.bold()) },
            ));
        }
        let homes = scene.rules.homes.iter().filter_map(|home| look.home_line(scene.rules, lead, home, now));
        let mut homes: Vec<_> = homes.enumerate().map(|(number, row)| (if number == 0 { 1 } else { 5 }, row)).collect();
        if lead.report.tsunami().is_some() {
            rows.append(&mut homes);
        }
        rows.push((0, look.facts(lead).right(Need::Low, look.when(lead, now))));
        rows.append(&mut homes);
        if lead.report.tsunami().is_some_and(|tsunami| tsunami.unconfirmed) {
            rows.push((4, Row::of(look.say(words::NOT_VOUCHED))));
        }
        for other in alerts.iter().filter(|other| other.key != lead.key) {
            let agency = pointer(look, scene.is_selected(other))
                .close(Need::Always, format!("{}:", look.agency(other.key.agency)));
            rows.push((6, agency.append(look.facts(other))));
        }
        Self { title, rows }
    }

    /// Keeps the lines that matter most.
    fn trimmed(mut self, room: usize) -> (Row, Vec<Row>) {
        while self.rows.len() > room {
            let least = self.rows.iter().enumerate().max_by_key(|(_, (rank, _))| *rank).map_or(0, |(at, _)| at);
            self.rows.remove(least);
        }
        (self.title, self.rows.into_iter().map(|(_, row)| row).collect())
    }
}

fn is_urgent(alert: &Alert) -> bool {
    alert.is_real() && alert.gravity().is_warning()
}

fn boxed(scene: &Scene<'_>, alerts: &[Arc<Alert>], lead: &Alert, room: usize) -> Piece {
    let look = scene.look;
    let (title, rows) = Card::new(scene, alerts, lead).trimmed(room.saturating_sub(2));
    let agency = look.agency(lead.key.agency);
    let source = format!(" {agency} {} {} ", look.glyph("·", "-"), lags(&lead.trail.feeds));
    let title = standby::marked(scene, title)
        .right(Need::Low, Span::styled(source, look.dim()))
        .or_shorter(format!(" {agency} "));
    Piece::Boxed(Frame { title, style: look.palette.ink(hue(lead)), heavy: is_urgent(lead) }, rows)
}

fn title_row(scene: &Scene<'_>, alert: &Alert, title: String) -> Row {
    let badge = scene.look.badge(title, hue(alert));
    let shorter = badge.content.replace("EARTHQUAKE ", "");
    pointer(scene.look, scene.is_selected(alert)).close(Need::Name, badge).or_shorter(shorter)
}

fn line(scene: &Scene<'_>, alert: &Alert) -> Row {
    title_row(scene, alert, scene.look.title(alert)).append(scene.look.facts(alert))
}

/// One line for each card, in `room` lines, with the chosen one among them.
fn lines(scene: &Scene<'_>, cards: &[Vec<Arc<Alert>>], room: usize) -> Vec<Piece> {
    let chosen = cards.iter().position(|card| card.iter().any(|alert| scene.is_selected(alert))).unwrap_or(0);
    let shown = cards.iter().skip((chosen + 1).saturating_sub(room)).take(room).filter_map(|card| card.first());
    let mut rows: Vec<_> = shown.map(|alert| line(scene, alert)).collect();
    if let Some(last) = rows.pop() {
        let more = (cards.len() > room).then(|| scene.look.with(words::MORE, cards.len() - room).bold());
        rows.push(last.right(Need::Always, more.unwrap_or_default()));
    }
    rows.into_iter().map(Piece::Line).collect()
}

/// The top of the screen in at most `room` lines; `bare` leaves the boxes out.
pub fn pieces(scene: &Scene<'_>, room: usize, bare: bool) -> Vec<Piece> {
    let Some((lead, first, mut rest)) =
        scene.picture.cards.split_first().and_then(|(first, rest)| Some((first.first()?, first, rest)))
    else {
        return standby::pieces(scene, room, bare);
    };
    let banner = standby::blind_banner(scene).filter(|_| room > 2);
    let mut room = room - usize::from(banner.is_some());
    let mut pieces = Vec::new();
    if bare {
        let reserved = rest.len().min(room.saturating_sub(4).max(usize::from(room > 2)));
        let (title, rows) = Card::new(scene, first, lead).trimmed(room.saturating_sub(1 + reserved));
        let title = standby::marked(scene, title).filled(scene.look.palette.badge(hue(lead)));
        pieces.extend([title].into_iter().chain(rows).map(Piece::Line));
    } else {
        pieces.push(boxed(scene, first, lead, room.saturating_sub(rest.len().min(2)).max(room.min(5))));
    }
    room = room.saturating_sub(pieces.iter().map(Piece::height).sum());
    while let Some((card, after)) = rest.split_first().filter(|_| !bare) {
        let Some(lead) = card.first().filter(|lead| lead.gravity() >= Gravity::Eruption) else { break };
        let piece = boxed(scene, card, lead, 6);
        if piece.height() + after.len().min(2) > room {
            break;
        }
        (room, rest) = (room - piece.height(), after);
        pieces.push(piece);
    }
    pieces.extend(lines(scene, rest, room.min(MOST_LINES)));
    pieces.extend(banner.map(Piece::Line));
    pieces
}
