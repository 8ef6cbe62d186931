//! The recording format: one frame a line.

use std::borrow::Cow;
use std::time::Duration;

use chrono::SecondsFormat;
use serde::{Deserialize, Serialize};

use super::saved::Lines;
use super::{Decoders, Settings};
use crate::event::{Delivery, Event, Feed, Frame, LinkState, Route, Text, Time, Topic, parse_time};

#[derive(Serialize, Deserialize)]
struct StoredLine<'a> {
    at: String,
    feed: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    fetched: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    down: Option<String>,
}

#[derive(Debug, PartialEq)]
pub enum RecordedItem {
    Frame(Frame),
    /// A feed goes down, which a written scenario can say.
    Down {
        at: Time,
        feed: Feed,
        reason: Text,
    },
}

impl RecordedItem {
    pub fn parse(line: &str) -> Result<Self, String> {
        let line: StoredLine<'_> = serde_json::from_str(line).map_err(|error| match error.is_eof() {
            true => "the line is cut off".to_owned(),
            false => {
                let problem = error.to_string();
                let problem = problem.rsplit_once(" at line ").map_or(&*problem, |(problem, _)| problem);
                format!("not a recorded frame with `at`, `feed` and `text`: {problem}")
            }
        })?;
        let at = parse_time(&line.at).ok_or_else(|| format!("`at` is not an RFC 3339 time: {}", line.at))?;
        let feed = line.feed.trim().parse().map_err(|_| format!("unknown feed `{}`", line.feed))?;
        let route = if line.fetched { Route::Fetched } else { Route::Socket };
        match (line.text, line.down) {
            (Some(text), _) => Ok(Self::Frame(Frame { at, feed, route, text: text.into() })),
            (None, Some(reason)) => Ok(Self::Down { at, feed, reason: reason.into() }),
            (None, None) => Err("the line has no `text`".into()),
        }
    }

    pub fn at(&self) -> Time {
        match self {
            Self::Frame(Frame { at, .. }) | Self::Down { at, .. } => *at,
        }
    }
}

/// A line of a recording that cannot be played.
#[derive(Debug, thiserror::Error)]
#[error("line {number}: {problem}")]
pub struct BadLine {
    number: usize,
    problem: Text,
    /// The file ends in the middle of it.
    pub is_last: bool,
}

/// Reads a recording, and decodes its entries as the feeds would have.
pub struct Player {
    lines: Lines,
    decoders: Decoders,
    /// The feeds to play; none means all.
    feeds: Vec<Feed>,
    number: usize,
    latest: Time,
}

impl Player {
    pub fn new(lines: Lines, settings: Settings, feeds: Vec<Feed>) -> Self {
        Self { lines, decoders: Decoders::new(settings), feeds, number: 0, latest: Time::MIN_UTC }
    }

    /// The line of the entry that was read last.
    pub fn line_number(&self) -> usize {
        self.number
    }

    pub fn topics(&self, feed: Feed) -> Vec<Topic> {
        self.decoders.settings.service(feed).topics()
    }

    pub fn deliver(&mut self, entry: RecordedItem) -> Delivery {
        match entry {
            RecordedItem::Frame(frame) => self.decoders.decode(frame),
            RecordedItem::Down { at, feed, reason } => {
                let events = vec![Event::Link(LinkState::Retrying { reason, wait: Duration::ZERO })];
                Delivery { at, feed, endpoint: 0, frame: None, events }
            }
        }
    }
}

impl Iterator for Player {
    type Item = Result<RecordedItem, BadLine>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let line = self.lines.find(|line| !line.is_blank())?;
            self.number = line.number;
            let mut entry = match line.text.and_then(|text| RecordedItem::parse(&text)) {
                Ok(entry) => entry,
                Err(problem) => {
                    let is_last = line.unterminated && problem.contains("cut off");
                    return Some(Err(BadLine { number: line.number, problem: problem.into(), is_last }));
                }
            };
            let (RecordedItem::Frame(Frame { at, feed, .. }) | RecordedItem::Down { at, feed, .. }) = &mut entry;
            // Feeds stamp their frames side by side, so a line may be a little older than the one before.
            self.latest = self.latest.max(*at);
            *at = self.latest;
            if self.feeds.is_empty() || self.feeds.contains(feed) {
                return Some(Ok(entry));
            }
        }
    }
}

/// The line that records a frame, without its line end.
pub fn line(frame: &Frame) -> String {
    let line = StoredLine {
        at: frame.at.to_rfc3339_opts(SecondsFormat::Millis, true),
        feed: frame.feed.to_string(),
        text: Some(Cow::Borrowed(&frame.text)),
        fetched: frame.route == Route::Fetched,
        down: None,
    };
    // JSON escapes only the first 32 controls, and a recording is printed to terminals too.
    let mut escaped = String::new();
    for character in serde_json::to_string(&line).unwrap_or_default().chars() {
        match character.is_control() {
            true => escaped.push_str(&format!("\\u{:04x}", u32::from(character))),
            false => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_survives_the_round_trip_on_one_safe_line() {
        let at = parse_time("2024-04-17T14:14:57.120Z").unwrap();
        let frame = Frame { at, feed: Feed::Wolfx, route: Route::Socket, text: "{\"a\":\n\"震\u{9b}\"}".into() };
        assert_eq!(line(&frame), r#"{"at":"2024-04-17T14:14:57.120Z","feed":"wolfx","text":"{\"a\":\n\"震\u009b\"}"}"#);
        for frame in [Frame { route: Route::Fetched, ..frame.clone() }, frame] {
            assert_eq!(RecordedItem::parse(&line(&frame)), Ok(RecordedItem::Frame(frame)));
        }
    }
}
