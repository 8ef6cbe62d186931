//! The health line, and above it whatever else is wrong.

use ratatui::style::Stylize;
use ratatui::text::Span;

use super::feeds::{self, state_and_name};
use crate::monitor::FeedHealth;
use crate::ui::look::span;
use crate::ui::palette;
use crate::ui::row::{Importance, Row};
use crate::ui::scene::{PlaybackState, Scene};
use crate::ui::words;

/// What is wrong apart from the links.
pub fn notices(scene: &Scene<'_>) -> Vec<String> {
    let (look, health) = (scene.look, &scene.situation.health);
    let lost = Some(health.lost()).filter(|lost| !lost.is_empty() && health.live_feeds() > 0);
    let lost = lost.map(|lost| look.with(words::NO_LONGER_COVERED, look.topics(&lost)));
    let troubles = health.troubles.iter().map(|(part, problem)| format!("{part}: {problem}"));
    let catch_up = health.feeds.iter().filter(|feed| feed.is_live()).filter_map(|feed| {
        Some(format!("{}: {}", feed.feed, look.with(words::CATCH_UP_FAILED, feed.catch_up_problem.as_ref()?)))
    });
    lost.into_iter()
        .chain(health.notable_offset().map(|offset| look.clock_offset(offset)))
        .chain(troubles)
        .chain(catch_up)
        .collect()
}

pub fn notice_line(scene: &Scene<'_>) -> Option<Row> {
    let notices = Some(notices(scene)).filter(|notices| !notices.is_empty())?;
    Some(
        Row::default()
            .then(Importance::Always, scene.look.badge("!", palette::ORANGE))
            .close(Importance::Name, notices.join("; ")),
    )
}

/// `brief` leaves out the figures, because a panel shows them; `flagged` marks notices that have no line.
pub fn health_line(scene: &Scene<'_>, width: u16, brief: bool, flagged: bool) -> Row {
    let (look, health) = (scene.look, &scene.situation.health);
    let flag = Row::default().maybe(Importance::Always, flagged.then(|| look.badge("!", palette::ORANGE)));
    let row = health.feeds.iter().fold(flag.clone(), |row, feed| row.append(one_feed(scene, feed, brief)));
    let names = health.feeds.iter().fold(flag.clone(), |row, feed| row.append(state_and_name(look, feed)));
    let state = states(scene);
    let row = match names.width() + state.width() <= width.into() {
        true => row,
        false => {
            let (live, all) = (health.live_feeds(), health.feeds.len());
            let color = if live == all { palette::GREEN } else { palette::RED };
            let down = health.feeds.iter().filter(|feed| !feed.is_live());
            let summary =
                flag.then(Importance::Always, Span::styled(look.feeds_live(live, all), look.palette.foreground(color)));
            down.fold(summary, |row, feed| {
                row.then(Importance::High, format!("{} {}", look.glyph("✕", "x"), feed.feed))
            })
        }
    };
    let hint = if scene.ringing {
        look.say(words::ACKNOWLEDGE).bold()
    } else {
        Span::styled(look.say(words::HELP), look.dim())
    };
    row.append(state).right(Importance::High, hint)
}

fn one_feed(scene: &Scene<'_>, feed: &FeedHealth, brief: bool) -> Row {
    let look = scene.look;
    let dim = |text: Option<String>| Span::styled(text.unwrap_or_default(), look.dim());
    let bad = Some(feed.bad_frames).filter(|count| *count > 0 && !brief);
    let row = state_and_name(look, feed)
        .close(Importance::High, bad.map(|count| look.with(words::BAD_FRAMES, count)).unwrap_or_default());
    match feed.reason() {
        _ if brief => row,
        Some(reason) => {
            // The host and the remedy are for the feed view.
            row.close(Importance::Medium, reason.cause.to_string())
                .close(Importance::Low, dim(feeds::retry(scene, feed)))
        }
        None if feed.is_live() => row
            .close(Importance::Medium, dim(feeds::heartbeat_age(scene, feed)))
            .close(Importance::Low, dim(feeds::round_trip(look, feed))),
        None => row.close(Importance::Medium, look.link_state(feed.state())),
    }
}

/// Mute, pause and speed.
fn states(scene: &Scene<'_>) -> Row {
    let look = scene.look;
    let playback = scene.playback.map(|playback| match playback.state {
        PlaybackState::Paused => look.say(words::PAUSED).to_owned(),
        PlaybackState::Ended => look.say(words::PLAYED_OUT).to_owned(),
        PlaybackState::Playing if playback.speed == 1.0 => String::new(),
        PlaybackState::Playing => format!("x{}", playback.speed),
    });
    let muted = scene.muted.map(|left| look.badge(look.with(words::MUTED, span(left)), palette::ORANGE));
    Row::default()
        .right(Importance::Always, playback.unwrap_or_default().bold())
        .right(Importance::Always, muted.unwrap_or_default())
}
