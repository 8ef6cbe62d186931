//! `eewtui replay` and `eewtui demo`: a recording through the real decoders, on the recording's clock.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::OptionFuture;
use tokio::time::{sleep, timeout};

use super::hub::{Hub, Interruptions, ending};
use super::{Ending, Failure, complain, succeeded};
use crate::config::Config;
use crate::config::cli::{Play, Scenario, Speed};
use crate::event::{Event, Feed, Time};
use crate::feed::net::Net;
use crate::feed::recording::{Entry, Player};
use crate::feed::saved::Lines;
use crate::geo::Home;
use crate::monitor::{FeedHealth, Part};
use crate::ui::{Motion, Playback, Request, Show};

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

pub async fn demo(mut config: Config, chosen: Scenario, play: Play) -> Ending {
    let (recording, viewpoint) = scenario(chosen);
    if let Some((place, coast)) = viewpoint.filter(|_| config.rules.homes.is_empty()) {
        let home =
            Home::find(place).and_then(|mut home| coast.map_or(Ok(()), |coast| home.set_coast(coast)).map(|()| home));
        Arc::make_mut(&mut config.rules).homes.push(home.map_err(|error| Failure::Other(error.to_string()))?);
    }
    // The user's choice of sources and areas is about the live feeds, and would empty a scenario.
    let player = Player::new(Lines::new(recording.as_bytes())?, Default::default(), Vec::new());
    run(&config, player, "demo", Show::Demo, play).await
}

pub async fn file(config: Config, path: &Path, feeds: &[Feed], play: Play) -> Ending {
    let name = path.display().to_string();
    let lines = Lines::open(path).map_err(|error| Failure::Other(format!("{name}: {error}")))?;
    run(&config, Player::new(lines, config.settings.clone(), feeds.to_vec()), &name, Show::Replay, play).await
}

struct Replay<'a> {
    hub: Hub,
    player: Player,
    name: &'a str,
    next: Option<Entry>,
    clock: Playback,
    /// What was wrong with the file, for when the screen is gone.
    problems: Vec<String>,
    damaged: bool,
}

async fn run(config: &Config, player: Player, name: &str, show: Show, play: Play) -> Ending {
    let (mut hub, mut interruptions) = Hub::open(config, Some(show))?;
    if play.hooks {
        hub.start_hooks(config, &Net::new(config.network_timeout));
    }
    let speed = if let Speed::Times(times) = play.speed { times } else { 1.0 };
    let clock = Playback { show, motion: Motion::Playing, speed, at: Time::UNIX_EPOCH, since: Instant::now() };
    let mut replay = Replay { hub, player, name, next: None, clock, problems: Vec::new(), damaged: false };
    replay.read_next();
    let stopped = match replay.next.as_ref().map(Entry::at) {
        Some(start) => {
            replay.set_clock(start);
            replay.play(play.speed == Speed::Max, &mut interruptions).await
        }
        None => None,
    };
    let empty = replay.clock.at == Time::UNIX_EPOCH;
    replay.hub.close_screen();
    replay.problems.iter().for_each(complain);
    let finish = replay.hub.finish(&mut interruptions.troubles);
    if let Some(ending) = stopped {
        let _ = timeout(Duration::from_secs(1), finish).await;
        return ending;
    }
    tokio::select! {
        () = finish => {}
        _ = interruptions.requests.recv() => {}
    }
    if empty { Err(Failure::Other(format!("{name}: there are no frames to play"))) } else { succeeded(!replay.damaged) }
}

impl Replay<'_> {
    /// Plays to the end, or returns how the user stopped it.
    async fn play(&mut self, at_once: bool, interruptions: &mut Interruptions) -> Option<Ending> {
        loop {
            let Some(frame_due) = self.next.as_ref().map(Entry::at) else {
                if !self.hub.has_screen() {
                    return None;
                }
                self.clock.motion = Motion::Ended;
                self.hub.publish(Some(self.clock));
                return loop {
                    if let Some(ending) = ending(interruptions.requests.recv().await?) {
                        break Some(ending);
                    }
                };
            };
            let due = self.hub.monitor.next_deadline().map_or(frame_due, |deadline| deadline.min(frame_due));
            let ahead = (due - self.clock.time(Instant::now())).to_std().unwrap_or_default().div_f64(self.clock.speed);
            // Unlike a live feed, a recording can wait for a slow reader.
            let behind = self.hub.is_behind();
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
                Some(request) = interruptions.requests.recv() => match ending(request) {
                    Some(ending) => return Some(ending),
                    None => self.steer(request, frame_due),
                },
                Some(trouble) = interruptions.troubles.recv() => self.hub.note(trouble),
                Some(()) = OptionFuture::from((self.clock.motion == Motion::Playing).then_some(pause)) => if !behind {
                    self.advance(due);
                    if at_once || self.next.is_none() {
                        self.set_clock(due);
                    }
                },
            }
            self.hub.publish(Some(self.clock));
        }
    }

    fn set_clock(&mut self, at: Time) {
        (self.clock.at, self.clock.since) = (at, Instant::now());
    }

    fn steer(&mut self, request: Request, frame_due: Time) {
        self.set_clock(self.clock.time(Instant::now()).min(frame_due));
        let clock = &mut self.clock;
        match request {
            Request::Pause => {
                clock.motion = if clock.motion == Motion::Paused { Motion::Playing } else { Motion::Paused }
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
            let outcome = self.hub.monitor.tick(now);
            return self.hub.announce(outcome.changes);
        };
        let delivery = self.player.deliver(entry);
        self.hub.monitor.watch(FeedHealth::new(delivery.feed, 1, self.player.topics(delivery.feed), now));
        for event in &delivery.events {
            if let Event::BadFrame(reason) = event {
                self.hub.complain(&format!("{}: line {}: bad frame: {reason}", self.name, self.player.line_number()));
            }
        }
        let outcome = self.hub.monitor.apply(&delivery);
        self.hub.announce(outcome.changes);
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
                    self.hub.note((Part::Recording, Some(problem.as_str().into())));
                    self.problems
                        .extend((self.hub.has_screen() && self.problems.len() < MOST_PROBLEMS).then_some(problem));
                }
            }
        }
    }
}
