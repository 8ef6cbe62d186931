//! The loop that watches the live feeds.

use std::path::Path;
use std::time::Duration;

use chrono::Utc;
use futures_util::future::OptionFuture;
use tokio::time::{sleep, timeout};

use super::clock::{self, ClockJump, ClockReading};
use super::outputs::App;
use super::storage::Storage;
use super::{AppError, exit_for};
use crate::config::{Config, Environment};
use crate::feed::Links;
use crate::monitor::{Component, FeedHealth};
use crate::net::Net;
use crate::output::log::Log;
use crate::output::metrics;
use crate::output::status::StatusSocket;
use crate::output::stream::LineWriter;

/// How long reports wait at the start for history, which says what has rung already.
const RESTORE_TIMEOUT: Duration = Duration::from_millis(250);
/// How long sockets, hooks and files get at the end; with the screen's share that is under two seconds.
const CLOSE_TIMEOUT: Duration = Duration::from_millis(1200);

pub async fn watch(config: Config, environment: &Environment, record: Option<&Path>) -> Result<(), AppError> {
    let services = config.services()?;
    let (mut app, mut inputs) = App::open(&config, None)?;
    let mut storage = Storage::default();
    if let Some(path) = record {
        let opened = LineWriter::recording(path, app.reporter(Component::Recording));
        storage.recording = Some(opened.map_err(|error| AppError::Recording { path: path.into(), error })?);
    }
    for (feed, service) in &services {
        app.monitor.watch(FeedHealth::new(*feed, service.urls().len(), service.topics(), Utc::now()));
    }
    let state = environment.state_folder();
    let log = state.clone().map(|folder| Log::install(folder, app.reporter(Component::Log)));
    if !config.warnings.is_empty() {
        app.note((
            Component::Config,
            Some(config.warnings.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ").into()),
        ));
    }
    let status = StatusSocket::open(&environment.socket_folders(), app.formatter.clone(), app.situations.subscribe());
    app.note((
        Component::Status,
        status.as_ref().err().map(|error| format!("`eewtui status` cannot reach us: {error}").into()),
    ));
    app.publish(None);

    let net = Net::new(config.network_timeout);
    let mut links = Links::start(&services, &net, config.longest_retry);
    app.start_hooks(&config, &net);
    if let Some(address) = config.metrics {
        tokio::spawn(metrics::serve(address, app.situations.subscribe(), app.reporter(Component::Metrics)));
    }
    let mut restored = storage.open_history(&mut app, state, config.retention);
    if let Ok(Some(alerts)) = timeout(RESTORE_TIMEOUT, restored.recv()).await {
        app.restore(alerts);
        app.publish(None);
    }

    let mut clock = ClockReading::now();
    let exit = loop {
        let due = app.monitor.next_deadline().map(|deadline| (deadline - Utc::now()).to_std().unwrap_or_default());
        let mut delivery = None;
        let mut changed = true;
        tokio::select! {
            biased;
            Some(request) = inputs.requests.recv() => if let Some(exit) = exit_for(request) { break exit },
            Some(trouble) = inputs.troubles.recv() => app.note(trouble),
            Some(first) = links.deliveries.recv() => delivery = Some(first),
            Some(alerts) = restored.recv() => app.restore(alerts),
            Some(()) = storage.flush_when_due() => changed = false,
            () = sleep(due.unwrap_or(clock::INTERVAL).min(clock::INTERVAL)) => changed = false,
        }
        let earlier = std::mem::replace(&mut clock, ClockReading::now());
        if let Some(jump) = clock.jump_since(earlier) {
            if let ClockJump::Step(step) = jump {
                app.monitor.shift_clock(step);
            }
            links.reconnect();
        }
        // A burst is taken whole, and shown once.
        for delivery in delivery.into_iter().chain(std::iter::from_fn(|| links.deliveries.try_recv().ok())) {
            storage.receive(&mut app, delivery);
            changed = true;
        }
        let outcome = app.monitor.tick(clock.wall);
        if changed || !outcome.changes.is_empty() {
            storage.pass(&mut app, outcome, None);
            app.publish(None);
        }
    };

    app.close_screen();
    storage.flush();
    drop(status);
    let log = OptionFuture::from(log.as_ref().map(|log| log.0.finish()));
    let closing = async { tokio::join!(links.close(), app.finish(&mut inputs.troubles), storage.finish(), log) };
    let _ = timeout(CLOSE_TIMEOUT, closing).await;
    exit
}
