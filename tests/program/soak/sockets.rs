//! All feeds with two DMData servers, three hooks, viewers and restarts.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use chrono::{DateTime, TimeDelta, Utc};
use rustix::process::Signal;
use serde_json::{Value, json};

use super::absent::Condition;
use super::footprint::{Handles, wait_until_no_thread_serves_a_viewer};
use super::hooks::Hooks;
use super::link::Link;
use super::services::{EARLY_WARNING_LINKS, FEEDS, faulty_cwa, faulty_site, feed_settings};
use super::viewers::Viewers;
use super::{id, is_full};
use crate::cwa;
use crate::support::jma::Site;
use crate::support::program::Program;
use crate::support::rig::Rig;
use crate::support::telegrams::Telegram;
use crate::support::{eventually, frames, json_lines};

/// A marker is an extra alarm by which we learn how far the monitor has come. Their ids begin above
/// those of the events.
const FIRST_MARKER: usize = 900_000;

struct Soak {
    rig: Rig,
    monitor: Program,
    links: Vec<Link>,
    site: Site,
    hooks: Hooks,
    taiwans_warning: Arc<Mutex<Option<Value>>>,
    /// When the last of those was issued.
    last_issue: DateTime<Utc>,
    last_marker: usize,
    /// The ids of the alarms that surely reached a socket, or were published.
    due: BTreeSet<String>,
    /// The alarms that the monitor has printed, up to its last stop.
    rang: Vec<Value>,
    /// The ids of those whose alert ended within a second, and was then no longer owed to a hook. That
    /// happens to the least grave alert when more than 128 are in force.
    ended_at_once: BTreeSet<String>,
    restarts: usize,
}

impl Soak {
    fn start() -> Self {
        let rig = Rig::new();
        let links: Vec<_> = FEEDS
            .into_iter()
            .zip(1..)
            .map(|(feed, seed)| Link::new(feed, seed))
            .collect();
        let (site, hooks) = (faulty_site(), Hooks::new(&rig));
        let taiwans_warning = Arc::<Mutex<Option<Value>>>::default();
        let cwa = faulty_cwa(taiwans_warning.clone());
        rig.configure(&(feed_settings(&links, &site, &cwa) + &hooks.settings));
        Self {
            monitor: rig.watch(""),
            rig,
            links,
            site,
            hooks,
            taiwans_warning,
            last_issue: Utc::now() - TimeDelta::hours(1),
            last_marker: FIRST_MARKER,
            due: BTreeSet::new(),
            rang: Vec::new(),
            ended_at_once: BTreeSet::new(),
            restarts: 0,
        }
    }

    fn publish_eruption(&mut self, event: usize) {
        let (id, flash) = (
            format!("{event}_503"),
            Telegram::volcano("VFVO56", Utc::now(), ("52", "噴火")),
        );
        self.site.publish(Telegram {
            id: id.clone(),
            body: flash.body.replace("御嶽山", "阿蘇山"),
            ..flash
        });
        self.due.insert(id);
    }

    /// Sends a warning and an eruption on every link at once.
    fn send_event(&mut self, event: usize) {
        let arrived: Vec<_> = std::thread::scope(|scope| {
            let rounds: Vec<_> = self
                .links
                .iter_mut()
                .map(|link| scope.spawn(move || link.round(event)))
                .collect();
            rounds
                .into_iter()
                .map(|round| round.join().unwrap())
                .collect()
        });
        let (warnings, eruptions) = arrived.split_at(EARLY_WARNING_LINKS);
        self.due
            .extend(warnings.contains(&true).then(|| event.to_string()));
        self.due
            .extend(eruptions.contains(&true).then(|| format!("{event}_312")));
    }

    /// The newest few, which stay in force for a while.
    fn warnings_in_force(&self) -> Vec<String> {
        let status = self.rig.run("status --output json").lines().remove(0);
        let alerts = status["alerts"].as_array().unwrap().iter();
        let mut warnings: Vec<_> = alerts.filter(|it| it["kind"] == "eew").collect();
        warnings.sort_by_key(|it| it["received"].as_str());
        warnings.into_iter().rev().take(64).map(id).collect()
    }

    fn next_marker(&mut self) -> usize {
        self.last_marker += 1;
        self.due.insert(self.last_marker.to_string());
        self.last_marker
    }

    /// Sends one more warning, and returns its id when it has rung and is in history.
    fn send_marker(&mut self) -> String {
        let marker = self.next_marker();
        while !self.links[0].round(marker) {}
        self.monitor
            .line(json!({"event_id": marker.to_string(), "alarm": true}));
        eventually("history", || {
            (self.rig.run(&format!("history export {marker}")).code == 0).then_some(())
        });
        marker.to_string()
    }

    /// Waits until the polled feeds have been read, and all that was sent is printed and stored.
    fn settle(&mut self) {
        let telegrams = self.site.content().telegrams.clone();
        for flash in telegrams {
            self.monitor
                .line(json!({"event_id": flash.id, "alarm": true}));
        }
        let tsunami = self.next_marker();
        self.last_issue += TimeDelta::minutes(2);
        let bulletin = cwa::bulletin(tsunami, self.last_issue, "海嘯警報", &[]);
        *self.taiwans_warning.lock().unwrap() = Some(bulletin);
        self.monitor
            .line(json!({"event_id": tsunami.to_string(), "alarm": true}));
        self.send_marker();
    }

    /// Stops the monitor by SIGTERM and SIGKILL in turn, and starts it again.
    fn restart(&mut self) {
        self.settle();
        if self.restarts.is_multiple_of(2) {
            self.stop(Signal::TERM);
        } else {
            self.kill();
        }
        self.note_printed_alarms();
        // So many alerts have come since these that the monitor may have forgotten them.
        self.site.content().telegrams.clear();
        self.monitor = self.rig.watch("");
        self.restarts += 1;
    }

    fn stop(&mut self, signal: Signal) {
        self.monitor.process.signal(signal);
        self.monitor.process.exit_code();
    }

    /// A killed monitor repeats the deliveries that it had not stored yet. History is written in
    /// order. So once a hook has had one marker and history has the next, all that the hook took
    /// before the first marker is stored, and may not come again.
    fn kill(&mut self) {
        let stored: Vec<_> = self.hooks.answering().iter().map(|it| it.count()).collect();
        for _ in 0..2 {
            let marker = [self.send_marker()];
            for inbox in self.hooks.answering() {
                inbox.wait_for(&marker);
            }
        }
        self.stop(Signal::KILL);
        for (inbox, stored) in self.hooks.answering().into_iter().zip(stored) {
            inbox.note_kill(stored);
        }
    }

    fn note_printed_alarms(&mut self) {
        let mut rang_at = BTreeMap::new();
        for line in json_lines(self.monitor.out.text().as_bytes()) {
            let received = frames::time(line["received"].as_str().unwrap());
            if line["alarm"] == true {
                rang_at.insert(id(&line), received);
                self.rang.push(line);
            } else if line["change"] == "end"
                && let Some(rang_at) = rang_at.get(&id(&line))
                && received - *rang_at < TimeDelta::seconds(1)
            {
                self.ended_at_once.insert(id(&line));
            }
        }
    }

    fn assert_each_due_alarm_rang_once(&self) {
        let mut rang = BTreeSet::new();
        for line in &self.rang {
            assert!(rang.insert(id(line)), "this rang twice: {line}");
        }
        let missed: Vec<_> = self.due.difference(&rang).collect();
        assert!(missed.is_empty(), "these never rang: {missed:?}");
        println!(
            "{} alarms were due, and {} rang",
            self.due.len(),
            rang.len()
        );
    }

    fn assert_hooks_had_each_alarm_once(&self, owed_at_return: &[String]) {
        let mut owed: Vec<_> = self.rang.iter().map(id).collect();
        owed.retain(|id| !self.ended_at_once.contains(id));
        assert!(
            owed.len() >= self.rang.len() / 3,
            "too few alarms were owed"
        );
        let hooks = &self.hooks;
        hooks.command.wait_for(&owed);
        hooks.flaky.wait_for(&owed);
        hooks.absent.wait_for(owed_at_return);
        println!(
            "{} alarms were owed, and {} to the absent URL",
            owed.len(),
            owed_at_return.len()
        );
        for inbox in [&hooks.command, &hooks.flaky, &hooks.absent] {
            inbox.assert_nothing_came_twice();
        }
    }
}

#[test]
fn every_warning_that_reaches_a_socket_rings_exactly_once_and_reaches_the_hooks() {
    let (events, between_restarts) = if is_full() { (1200, 50) } else { (30, 7) };
    let (mut soak, mut viewers) = (Soak::start(), Viewers::new());
    let (mut absent_since, mut owed_at_return) = (Instant::now(), Vec::new());
    let mut warm = Handles::default();
    // The second half has no restart, so that growth would show.
    let warm_events = events * 3 / 5..events * 3 / 5 + 3;
    for event in 1..=events {
        if warm_events.contains(&event) {
            viewers.leave();
            wait_until_no_thread_serves_a_viewer(&soak.monitor.process);
            warm.note_peak(&soak.monitor.process);
        } else {
            viewers.step(&soak.rig);
        }
        // Telegrams are downloaded at a polite pace, which the long form would outrun.
        if event % (events / 15) == 0 {
            soak.publish_eruption(event);
        }
        soak.send_event(event);
        // The third hook is away across the restarts: first it hangs, and then it refuses.
        if event == events / 10 {
            soak.hooks.absent_server.set(Condition::Hanging);
            absent_since = Instant::now();
        } else if event == events / 3 {
            soak.hooks.absent_server.set(Condition::Refusing);
        } else if event == events * 2 / 3 {
            owed_at_return = soak.warnings_in_force();
            soak.hooks.absent_server.set(Condition::Well);
            println!("a hook was away for {:.0?}", absent_since.elapsed());
        }
        if event % between_restarts == 0 && event <= events / 2 {
            soak.restart();
        }
    }
    soak.settle();
    soak.note_printed_alarms();
    soak.assert_each_due_alarm_rang_once();
    soak.assert_hooks_had_each_alarm_once(&owed_at_return);
    viewers.leave();
    wait_until_no_thread_serves_a_viewer(&soak.monitor.process);
    warm.assert_no_more_in(&soak.monitor.process);

    // The run has to have been as hard as it claims.
    let reports: usize = soak.links.iter().map(|link| link.reports).sum();
    let faults: usize = soak.links.iter().map(|link| link.faults).sum();
    println!(
        "{reports} reports, {faults} faults, {} restarts, {} viewers, {} freezes",
        soak.restarts, viewers.came, viewers.froze
    );
    assert!(soak.due.len() > events && reports >= 32 * events && faults >= events / 2);
    assert!(owed_at_return.len() >= events.min(90) / 2);
    assert!(viewers.came > 3 && viewers.froze > 0);
}
