//! `eewtui replay` and `eewtui demo`: a recording through the real decoders, on the recording's clock.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::OptionFuture;
use tokio::time::{sleep, timeout};

use super::app::{App, AppInputs, exit};
use super::{CommandError, CommandResult, exit_status, print_error};
use crate::config::Config;
use crate::config::cli::{PlaybackFlags, Scenario, Speed};
use crate::event::{Event, Feed, Time};
use crate::geo::Home;
use crate::monitor::{Component, FeedHealth};
use crate::net::Net;
use crate::recording::Lines;
use crate::recording::PlaybackKind;
use crate::recording::{Player, RecordedItem};
use crate::ui::{Playback, PlaybackState, Request};

/// A scenario's recording, and a home and coast from which it is worth seeing.
fn scenario(scenario: Scenario) -> (&'static str, Option<(&'static str, Option<&'static str>)>) {
    match scenario {
        Scenario::Earthquake => (include_str!("../../fixtures/earthquake.jsonl"), Some(("広島市", None))),
        Scenario::Tsunami => (include_str!("../../fixtures/tsunami.jsonl"), Some(("宮古市", Some("岩手県")))),
        Scenario::Eruption => (include_str!("../../fixtures/eruption.jsonl"), None),
        Scenario::FalseAlarm => (include_str!("../../fixtures/false-alarm.jsonl"), None),
        Scenario::Sichuan => (include_str!("../../fixtures/sichuan.jsonl"), Some(("成都", None))),
        Scenario::Outage => (include_str!("../../fixtures/outage.jsonl"), None),
    }
}

pub async fn demo(mut config: Config, chosen: Scenario, play: PlaybackFlags) -> CommandResult {
    let (recording, viewpoint) = scenario(chosen);
    if let Some((place, coast)) = viewpoint.filter(|_| config.rules.homes.is_empty()) {
        let home =
            Home::find(place).and_then(|mut home| coast.map_or(Ok(()), |coast| home.set_coast(coast)).map(|()| home));
        Arc::make_mut(&mut config.rules).homes.push(home.map_err(|error| CommandError::Other(error.to_string()))?);
    }
    // The user's choice of sources and areas is about the live feeds, and would empty a scenario.
    let player = Player::new(Lines::new(recording.as_bytes())?, Default::default(), Vec::new());
    run(&config, player, "demo", PlaybackKind::Demo, play).await
}

pub async fn file(config: Config, path: &Path, feeds: &[Feed], play: PlaybackFlags) -> CommandResult {
    let name = path.display().to_string();
    let lines = Lines::open(path).map_err(|error| CommandError::Other(format!("{name}: {error}")))?;
    run(&config, Player::new(lines, config.settings.clone(), feeds.to_vec()), &name, PlaybackKind::Replay, play).await
}

struct Replay<'a> {
    app: App,
    player: Player,
    name: &'a str,
    next: Option<RecordedItem>,
    clock: Playback,
    /// What was wrong with the file, for when the screen is gone.
    problems: Vec<String>,
    damaged: bool,
}

async fn run(
    config: &Config,
    player: Player,
    name: &str,
    playback_kind: PlaybackKind,
    play: PlaybackFlags,
) -> CommandResult {
    let (mut app, mut inputs) = App::open(config, Some(playback_kind))?;
    if play.hooks {
        app.start_hooks(config, &Net::new(config.network_timeout));
    }
    let speed = if let Speed::Times(times) = play.speed { times } else { 1.0 };
    let clock = Playback {
        kind: playback_kind,
        state: PlaybackState::Playing,
        speed,
        at: Time::UNIX_EPOCH,
        since: Instant::now(),
    };
    let mut replay = Replay { app, player, name, next: None, clock, problems: Vec::new(), damaged: false };
    replay.read_next();
    let stopped = match replay.next.as_ref().map(RecordedItem::at) {
        Some(start) => {
            replay.set_clock(start);
            replay.play(play.speed == Speed::Max, &mut inputs).await
        }
        None => None,
    };
    let empty = replay.clock.at == Time::UNIX_EPOCH;
    replay.app.close_screen();
    replay.problems.iter().for_each(print_error);
    let finish = replay.app.finish(&mut inputs.troubles);
    if let Some(exit) = stopped {
        let _ = timeout(Duration::from_secs(1), finish).await;
        return exit;
    }
    tokio::select! {
        () = finish => {}
        _ = inputs.requests.recv() => {}
    }
    if empty {
        Err(CommandError::Other(format!("{name}: there are no frames to play")))
    } else {
        exit_status(!replay.damaged)
    }
}

impl Replay<'_> {
    /// Plays to the end, or returns how the user stopped it.
    async fn play(&mut self, at_once: bool, inputs: &mut AppInputs) -> Option<CommandResult> {
        loop {
            let Some(frame_due) = self.next.as_ref().map(RecordedItem::at) else {
                if !self.app.has_screen() {
                    return None;
                }
                self.clock.state = PlaybackState::Ended;
                self.app.publish(Some(self.clock));
                return loop {
                    if let Some(exit) = exit(inputs.requests.recv().await?) {
                        break Some(exit);
                    }
                };
            };
            let due = self.app.monitor.next_deadline().map_or(frame_due, |deadline| deadline.min(frame_due));
            let ahead = (due - self.clock.time(Instant::now())).to_std().unwrap_or_default().div_f64(self.clock.speed);
            // Unlike a live feed, a recording can wait for a slow reader.
            let behind = self.app.is_behind();
            let wait = if behind {
                Duration::from_millis(2)
            } else if at_once {
                Duration::ZERO
            } else {
                ahead
            };
            let pause =
                async { if wait.is_zero() { tokio::task::coop::consume_budget().await } else { sleep(wait).await } };
            tokio::select! {
                biased;
                Some(request) = inputs.requests.recv() => match exit(request) {
                    Some(exit) => return Some(exit),
                    None => self.handle(request, frame_due),
                },
                Some(trouble) = inputs.troubles.recv() => self.app.note(trouble),
                Some(()) = OptionFuture::from((self.clock.state == PlaybackState::Playing).then_some(pause)) => if !behind {
                    self.advance(due);
                    if at_once || self.next.is_none() {
                        self.set_clock(due);
                    }
                },
            }
            self.app.publish(Some(self.clock));
        }
    }

    fn set_clock(&mut self, at: Time) {
        (self.clock.at, self.clock.since) = (at, Instant::now());
    }

    fn handle(&mut self, request: Request, frame_due: Time) {
        self.set_clock(self.clock.time(Instant::now()).min(frame_due));
        let clock = &mut self.clock;
        match request {
            Request::Pause => {
                clock.state =
                    if clock.state == PlaybackState::Paused { PlaybackState::Playing } else { PlaybackState::Paused }
            }
            Request::Faster => clock.speed = (clock.speed * 2.0).min(*Speed::RANGE.end()),
            Request::Slower => clock.speed = (clock.speed / 2.0).max(*Speed::RANGE.start()),
            Request::NextFrame => {
                self.set_clock(frame_due);
                self.advance(frame_due);
            }
            Request::Quit | Request::Crash => {}
        }
    }

    /// Does what is due at `now`: the next entry, or a deadline before it.
    fn advance(&mut self, now: Time) {
        let Some(entry) = self.next.take_if(|entry| entry.at() <= now) else {
            let outcome = self.app.monitor.tick(now);
            return self.app.announce(outcome.changes);
        };
        let delivery = self.player.deliver(entry);
        self.app.monitor.watch(FeedHealth::new(delivery.feed, 1, self.player.topics(delivery.feed), now));
        for event in &delivery.events {
            if let Event::BadFrame(reason) = event {
                self.app.print_error(&format!(
                    "{}: line {}: bad frame: {reason}",
                    self.name,
                    self.player.line_number()
                ));
            }
        }
        let outcome = self.app.monitor.apply(&delivery);
        self.app.announce(outcome.changes);
        self.read_next();
    }

    fn read_next(&mut self) {
        const MOST_PROBLEMS: usize = 20;
        for entry in self.player.by_ref() {
            match entry {
                Ok(entry) => return self.next = Some(entry),
                Err(bad) => {
                    // A recorder that was killed leaves half a line, and all before it is whole.
                    self.damaged |= !bad.is_last;
                    let problem = format!("{}: {bad}", self.name);
                    self.app.note((Component::Recording, Some(problem.as_str().into())));
                    self.problems
                        .extend((self.app.has_screen() && self.problems.len() < MOST_PROBLEMS).then_some(problem));
                }
            }
        }
    }
}
