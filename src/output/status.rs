//! The socket on which a running monitor says how it is.

use std::io::{self, Read};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use chrono::Utc;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tokio::io::AsyncWriteExt;
use tokio::net::UnixListener;
use tokio::sync::watch;

use super::json::{Object, time};
use super::{Formatter, private_folder};
use crate::event::Time;
use crate::monitor::{FeedHealth, Situation, Urgency};
use crate::ui::words;

const CLIENT_TIMEOUT: Duration = Duration::from_secs(2);

/// The Nagios states, in the order of their exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OverallState {
    Ok,
    Degraded,
    Blind,
    NotRunning,
}

/// The socket's file, which is removed when this is dropped.
pub struct StatusSocket(PathBuf);

impl StatusSocket {
    /// Listens in the first of `folders` that allows it; a socket's path may not be long.
    pub fn open(
        folders: &[PathBuf],
        formatter: Formatter,
        situations: watch::Receiver<Arc<Situation>>,
    ) -> io::Result<Self> {
        let bind = |folder: &PathBuf| {
            let path = folder.join(format!("{}.sock", std::process::id()));
            private_folder(folder)?;
            // A monitor that was killed may have had our process id.
            let _ = std::fs::remove_file(&path);
            Ok((UnixListener::bind(&path)?, path))
        };
        let none = Err(io::Error::other("there is no state folder"));
        let (listener, path) = folders.iter().fold(none, |bound, folder| bound.or_else(|_| bind(folder)))?;
        let started = Utc::now();
        tokio::spawn(async move {
            loop {
                let Ok((mut client, _)) = listener.accept().await else {
                    tokio::time::sleep(CLIENT_TIMEOUT).await;
                    continue;
                };
                let answer = describe(&formatter, &situations.borrow(), started).to_string();
                tokio::spawn(
                    async move { tokio::time::timeout(CLIENT_TIMEOUT, client.write_all(answer.as_bytes())).await },
                );
            }
        });
        Ok(Self(path))
    }
}

impl Drop for StatusSocket {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}

fn describe(formatter: &Formatter, situation: &Situation, started: Time) -> Value {
    let (health, now) = (&situation.health, Utc::now());
    let state = match health.live_feeds() {
        0 => OverallState::Blind,
        live if live < health.feeds.len() => OverallState::Degraded,
        _ => OverallState::Ok,
    };
    let feed = |feed: &FeedHealth| {
        json!({
            "feed": feed.feed, "state": feed.state(), "reason": feed.reason(),
            "heartbeat_age_s": feed.heartbeat.map(|beat| (now - beat).num_seconds()), "rtt_ms": feed.round_trip.map(|it| it.as_millis()),
            "reconnects": feed.reconnects, "bad_frames": feed.bad_frames,
        })
    };
    json!({
        "v": 1, "kind": "status", "state": state, "summary": summary(formatter, situation, state), "pid": std::process::id(), "started": time(started),
        "feeds": health.feeds.iter().map(feed).collect::<Value>(), "coverage": health.coverage(), "lost": health.lost(),
        "troubles": health.troubles.iter().map(|(part, problem)| (part.to_string(), json!(problem))).collect::<Object>(),
        "hook_failures": health.hook_failures, "hidden_drills": health.hidden_drills,
        "alerts": situation.alerts().map(|alert| formatter.alert_json(alert, None)).collect::<Value>(),
    })
}

fn summary(formatter: &Formatter, situation: &Situation, state: OverallState) -> String {
    let (look, health) = (&formatter.look, &situation.health);
    let worst = situation.alerts().find(|alert| alert.is_real() && alert.urgency() > Urgency::Observed);
    let down: Vec<_> = health.feeds.iter().filter(|feed| !feed.is_live()).map(|feed| feed.feed.to_string()).collect();
    let parts = [
        worst.map(|alert| look.brief(alert)),
        Some(if state == OverallState::Blind {
            look.say(words::BLIND).into()
        } else {
            look.feeds_live(health.live_feeds(), health.feeds.len())
        }),
        (state == OverallState::Degraded).then(|| look.with(words::DOWN, down.join(" "))),
        Some(health.missing())
            .filter(|it| !it.is_empty() && state != OverallState::Blind)
            .map(|it| look.with(words::NOT_COVERED, look.topics(&it))),
    ];
    let troubles = health.troubles.keys().map(|part| look.with(words::TROUBLE, part));
    // In tmux's status bar `#` begins a format, and for Nagios `|` begins performance data.
    parts.into_iter().flatten().chain(troubles).collect::<Vec<_>>().join(", ").replace(['#', '|'], " ")
}

/// What the longest-running monitor says, or why none does.
pub fn ask(folders: &[PathBuf]) -> Result<Value, &'static str> {
    let entries = folders.iter().filter_map(|folder| std::fs::read_dir(folder).ok()).flatten().flatten();
    let (mut answers, mut hung) = (Vec::new(), false);
    for path in entries.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|it| it == "sock")) {
        match ask_one(&path) {
            Ok(answer) => answers.push(answer),
            Err(error) if error.kind() == io::ErrorKind::ConnectionRefused => drop(std::fs::remove_file(path)),
            Err(error) => hung |= error.kind() == io::ErrorKind::WouldBlock,
        }
    }
    let oldest = answers.into_iter().min_by_key(|answer| answer["started"].as_str().and_then(crate::event::parse_time));
    oldest.ok_or(if hung { "eewtui is not answering" } else { "eewtui is not running" })
}

fn ask_one(path: &Path) -> io::Result<Value> {
    let (mut socket, mut answer) = (UnixStream::connect(path)?, Vec::new());
    socket.set_read_timeout(Some(CLIENT_TIMEOUT))?;
    socket.read_to_end(&mut answer)?;
    Ok(serde_json::from_slice(&answer)?)
}
