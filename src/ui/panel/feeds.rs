//! The feeds: in brief beside the map, and in full on their own page.

use chrono::TimeDelta;
use ratatui::style::{Style, Styled};
use ratatui::text::Span;

use super::{footer, standby};
use crate::event::LinkStateKind;
use crate::monitor::FeedHealth;
use crate::ui::look::{Look, span};
use crate::ui::palette;
use crate::ui::row::{Importance, Row, wrap};
use crate::ui::scene::Scene;
use crate::ui::words;

/// A feed's name behind a mark whose shape, as well as its colour, tells the state.
pub fn state_and_name(look: &Look, feed: &FeedHealth) -> Row {
    let (mark, color) = match feed.state() {
        LinkStateKind::Live if feed.reason().is_some() => (look.glyph("◐", "~"), palette::ORANGE),
        LinkStateKind::Live => (look.glyph("●", "*"), palette::GREEN),
        LinkStateKind::Connecting => (look.glyph("○", "o"), palette::ORANGE),
        LinkStateKind::Retrying | LinkStateKind::Failed => (look.glyph("✕", "x"), palette::RED),
    };
    Row::default()
        .then(Importance::Always, Span::styled(mark, look.palette.foreground(color)))
        .close(Importance::Always, feed.feed.to_string())
}

pub fn heartbeat_age(scene: &Scene<'_>, feed: &FeedHealth) -> Option<String> {
    // A fixed width keeps the rest of the line still.
    Some(scene.look.with(words::BEAT, format_args!("{:>3}", span(scene.now - feed.heartbeat?))))
}

pub fn round_trip(look: &Look, feed: &FeedHealth) -> Option<String> {
    Some(look.with(words::ROUND_TRIP, feed.round_trip?.as_millis()))
}

pub fn retry(scene: &Scene<'_>, feed: &FeedHealth) -> Option<String> {
    let wait = Some(feed.next_attempt()? - scene.now).filter(|wait| *wait > TimeDelta::zero())?;
    Some(scene.look.with(words::RETRY_IN, span(wait + TimeDelta::milliseconds(999))))
}

fn figures(scene: &Scene<'_>, feed: &FeedHealth) -> [Row; 2] {
    let look = scene.look;
    let state = state_and_name(look, feed)
        .then(Importance::Always, look.link_state(feed.state()))
        .maybe(Importance::High, retry(scene, feed));
    let counts = Row::default()
        .then(Importance::Always, " ")
        .close(Importance::High, look.with(words::RECONNECTS, feed.reconnects))
        .then(Importance::High, look.with(words::BAD_FRAMES, feed.bad_frames));
    [
        state.maybe(Importance::Medium, heartbeat_age(scene, feed)).maybe(Importance::Low, round_trip(look, feed)),
        counts.styled(look.dim()),
    ]
}

fn indented(rows: Vec<Row>) -> impl Iterator<Item = Row> {
    rows.into_iter().map(|row| Row::default().then(Importance::Always, " ").append(row))
}

pub fn brief(scene: &Scene<'_>) -> Vec<Row> {
    let rows = |feed: &FeedHealth| {
        let reason = feed
            .reason()
            .map(|reason| Row::default().then(Importance::Always, " ").close(Importance::Name, reason.to_string()));
        figures(scene, feed).into_iter().chain(reason)
    };
    scene.situation.health.feeds.iter().flat_map(rows).collect()
}

pub fn full(scene: &Scene<'_>, width: u16) -> Vec<Row> {
    let (look, health) = (scene.look, &scene.situation.health);
    let seconds = |length: TimeDelta| format!("{:.1}", length.as_seconds_f64());
    let text = |text: &str, style| indented(wrap(text, width.saturating_sub(3), style));
    let mut rows: Vec<_> =
        footer::notices(scene).iter().flat_map(|notice| wrap(notice, width, Style::new().bold())).collect();
    for feed in &health.feeds {
        let [state, counts] = figures(scene, feed);
        let offset = feed.offset().map(|offset| look.with(words::CLOCK_OFFSET, seconds(offset)).set_style(look.dim()));
        let delay = feed.delay.map(|delay| look.with(words::DELAY, seconds(delay)).set_style(look.dim()));
        rows.extend([
            state.right(Importance::Low, look.topics(&feed.topics)),
            counts.maybe(Importance::Medium, offset).maybe(Importance::Low, delay),
        ]);
        rows.extend(feed.reason().iter().flat_map(|reason| text(&reason.to_string(), Style::new().bold())));
        for (at, error) in &feed.errors {
            rows.extend(text(&format!("{}  {error}", look.moment(*at, scene.now, "%H:%M:%S")), look.dim()));
        }
    }
    rows.extend([Row::default(), standby::coverage(look, health)]);
    rows.push(
        Row::of(look.with(words::HIDDEN_DRILLS, health.hidden_drills))
            .then(Importance::High, look.with(words::HOOK_FAILURES, health.hook_failures)),
    );
    rows
}
