//! `eewtui`: watch the feeds.

use std::path::Path;
use std::time::Duration;

use chrono::Utc;
use futures_util::future::OptionFuture;
use tokio::time::{sleep, timeout};

use super::archive::Archive;
use super::clock::{self, Jolt, Reading};
use super::hub::{Hub, ending};
use super::{Ending, Failure};
use crate::config::{Config, Environment};
use crate::feed::Links;
use crate::feed::net::Net;
use crate::monitor::{FeedHealth, Part};
use crate::output::log::Log;
use crate::output::metrics;
use crate::output::status::StatusSocket;
use crate::output::stream::Stream;

/// How long reports wait at the start for history, which says what has rung already.
const RESTORE_PATIENCE: Duration = Duration::from_millis(250);
/// How long sockets, hooks and files get at the end; with the screen's share that is under two seconds.
const CLOSE_PATIENCE: Duration = Duration::from_millis(1200);

pub async fn run(config: Config, environment: &Environment, record: Option<&Path>) -> Ending {
    let services = config.services().map_err(Failure::Usage)?;
    let (mut hub, mut interruptions) = Hub::open(&config, None)?;
    let mut archive = Archive::default();
    if let Some(path) = record {
        let opened = Stream::recording(path, hub.reporter(Part::Recording));
        archive.recording =
            Some(opened.map_err(|error| Failure::Other(format!("cannot record to {}: {error}", path.display())))?);
    }
    for (feed, service) in &services {
        hub.monitor.watch(FeedHealth::new(*feed, service.urls().len(), service.topics(), Utc::now()));
    }
    let state = environment.state_folder();
    let log = state.clone().map(|folder| Log::install(folder, hub.reporter(Part::Log)));
    if !config.warnings.is_empty() {
        hub.note((Part::Config, Some(config.warnings.join("; ").into())));
    }
    let status = StatusSocket::open(&environment.socket_folders(), hub.voice.clone(), hub.pictures.subscribe());
    hub.note((
        Part::Status,
        status.as_ref().err().map(|error| format!("`eewtui status` cannot reach us: {error}").into()),
    ));
    hub.publish(None);

    let net = Net::new(config.network_timeout);
    let mut links = Links::start(&services, &net, config.longest_retry);
    hub.start_hooks(&config, &net);
    if let Some(address) = config.metrics {
        tokio::spawn(metrics::serve(address, hub.pictures.subscribe(), hub.reporter(Part::Metrics)));
    }
    let mut restored = archive.open_history(&mut hub, state, config.retention);
    if let Ok(Some(alerts)) = timeout(RESTORE_PATIENCE, restored.recv()).await {
        hub.restore(alerts);
        hub.publish(None);
    }

    let mut clock = Reading::now();
    let ending = loop {
        let due = hub.monitor.next_deadline().map(|deadline| (deadline - Utc::now()).to_std().unwrap_or_default());
        let (mut delivery, mut stirred) = (None, true);
        tokio::select! {
            biased;
            Some(request) = interruptions.requests.recv() => if let Some(ending) = ending(request) { break ending },
            Some(trouble) = interruptions.troubles.recv() => hub.note(trouble),
            Some(first) = links.deliveries.recv() => delivery = Some(first),
            Some(alerts) = restored.recv() => hub.restore(alerts),
            Some(()) = archive.flush_when_due() => stirred = false,
            () = sleep(due.unwrap_or(clock::INTERVAL).min(clock::INTERVAL)) => stirred = false,
        }
        let earlier = std::mem::replace(&mut clock, Reading::now());
        if let Some(jolt) = clock.jolt_since(earlier) {
            if let Jolt::Step(step) = jolt {
                hub.monitor.shift_clock(step);
            }
            links.reconnect();
        }
        // A burst is taken whole, and shown once.
        for delivery in delivery.into_iter().chain(std::iter::from_fn(|| links.deliveries.try_recv().ok())) {
            archive.receive(&mut hub, delivery);
            stirred = true;
        }
        let outcome = hub.monitor.tick(clock.wall);
        if stirred || !outcome.changes.is_empty() {
            archive.pass(&mut hub, outcome, None);
            hub.publish(None);
        }
    };

    hub.close_screen();
    archive.flush();
    drop(status);
    let log = OptionFuture::from(log.as_ref().map(|log| log.0.finish()));
    let closing = async { tokio::join!(links.close(), hub.finish(&mut interruptions.troubles), archive.finish(), log) };
    let _ = timeout(CLOSE_PATIENCE, closing).await;
    ending
}
