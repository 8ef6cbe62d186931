//! What leads the screen when there is no alert: all quiet, or blind.

use ratatui::style::Stylize;
use ratatui::text::Span;

use super::Border;
use super::section::Section;
use crate::event::LinkStateKind;
use crate::monitor::Health;
use crate::recording::PlaybackKind;
use crate::ui::palette::{self, PaletteColor};
use crate::ui::row::{Importance, Row};
use crate::ui::scene::Scene;
use crate::wording::labels::{self, Label};

/// The state of the watch, in a few words.
pub fn state(health: &Health) -> (Label, PaletteColor) {
    match health.live_feeds() {
        0 if health.feeds.iter().all(|feed| feed.state() == LinkStateKind::Connecting) => {
            (labels::BLIND_STARTING, palette::ORANGE)
        }
        0 => (labels::BLIND, palette::RED),
        _ if health.missing().is_empty() => (labels::QUIET, palette::GREEN),
        _ => (labels::PARTLY_QUIET, palette::ORANGE),
    }
}

/// Puts DEMO or REPLAY before a title.
pub fn with_playback_badge(scene: &Scene<'_>, title: Row) -> Row {
    let Some(playback) = scene.playback else { return title };
    let word = if playback.kind == PlaybackKind::Demo { labels::DEMO } else { labels::REPLAY };
    Row::default().then(Importance::Always, scene.theme.badge(scene.locale.say(word), palette::BLUE)).append(title)
}

/// The line that goes under the alerts while no feed is live.
pub fn blind_banner(scene: &Scene<'_>) -> Option<Row> {
    let health = &scene.situation.health;
    let (word, color) = Some(state(health)).filter(|_| health.live_feeds() == 0)?;
    Some(
        Row::of(format!(" {}", scene.locale.say(word)))
            .then(Importance::Low, scene.locale.say(labels::BLIND_DETAIL))
            .filled(scene.theme.palette.badge(color)),
    )
}

/// How many live feeds carry each topic.
pub fn coverage(scene: &Scene<'_>, health: &Health) -> Row {
    let Scene { locale, theme, .. } = *scene;
    let missing = health.missing();
    let label =
        Row::default().then(Importance::Low, Span::styled(format!("{}:", locale.say(labels::COVERAGE)), theme.dim()));
    health.coverage().into_iter().fold(label, |row, (topic, feeds)| {
        let name = locale.topic(topic);
        match feeds {
            0 if missing.contains(&topic) => row.then(
                Importance::Always,
                theme.badge(format!("{name}: {}", locale.say(labels::NONE)), palette::ORANGE),
            ),
            0 => {
                row.then(Importance::Medium, Span::styled(format!("{name}: {}", locale.say(labels::NONE)), theme.dim()))
            }
            _ => row.then(Importance::High, format!("{name}: {feeds}")),
        }
    })
}

pub fn sections(scene: &Scene<'_>, room: usize, bare: bool) -> Vec<Section> {
    let Scene { locale, theme, .. } = *scene;
    let health = &scene.situation.health;
    let (word, color) = state(health);
    let (blind, loud) = (health.live_feeds() == 0, theme.palette.badge(color));
    let title = with_playback_badge(scene, Row::of(theme.badge(locale.say(word), color)));
    let title = title
        .right(Importance::Low, locale.time(scene.corrected(), " %Y-%m-%d %H:%M:%S %Z "))
        .or_shorter(locale.time(scene.corrected(), " %H:%M %Z "));
    let mut rows = Vec::new();
    if blind {
        rows.push(Row::of(format!(" {}", locale.say(labels::BLIND_DETAIL)).bold()).filled(loud));
        let reasons = health.feeds.iter().filter_map(|feed| Some(format!("{}: {}", feed.feed, feed.reason()?)));
        rows.extend(reasons.map(Row::of));
    } else if !bare || !health.missing().is_empty() {
        rows.push(coverage(scene, health));
    }
    if bare {
        let title = if blind { title.filled(loud) } else { title };
        return [title].into_iter().chain(rows).take(room).map(Section::Line).collect();
    }
    rows.truncate(room.saturating_sub(2));
    vec![Section::Boxed(Border { title, style: theme.palette.foreground(color), heavy: blind }, rows)]
}
