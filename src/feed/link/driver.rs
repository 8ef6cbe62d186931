//! Keeps every link up, for ever.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use tokio::sync::{mpsc, watch};
use tokio::task::JoinSet;
use url::Url;

use super::backoff::Backoff;
use super::command::{LinkCommand, next_command};
use super::sender::EventSender;
use super::session::{Session, SessionEnd};
use crate::event::{Delivery, Event, LinkError, LinkState};
use crate::feed::protocol::Disconnect;
use crate::feed::service::{SelectedFeed, Service};
use crate::net::Net;

/// When the loop is this many frames behind, the feeds stop reading and TCP holds the rest.
const CHANNEL_FRAMES: usize = 64;

/// The running links, one task each.
pub struct Links {
    pub deliveries: mpsc::Receiver<Delivery>,
    commands: watch::Sender<LinkCommand>,
    tasks: JoinSet<()>,
}

impl Links {
    pub fn start(services: &[SelectedFeed], net: &Net, longest_wait: Duration) -> Self {
        let (channel, deliveries) = mpsc::channel(CHANNEL_FRAMES);
        let commands = watch::Sender::new(LinkCommand::Reconnect);
        let mut tasks = JoinSet::new();
        for (feed, service) in services {
            for (endpoint, url) in service.urls().into_iter().enumerate() {
                let sender = EventSender::new(*feed, endpoint, service.secrets(), channel.clone());
                let backoff = Backoff::new(longest_wait, fastrand::Rng::new());
                tasks.spawn(maintain(service.clone(), sender, url, net.clone(), backoff, commands.subscribe()));
            }
        }
        Self { deliveries, commands, tasks }
    }

    /// Replaces every link at once, as sockets do not survive a suspend.
    pub fn reconnect(&self) {
        self.commands.send_replace(LinkCommand::Reconnect);
    }

    /// Closes the sockets, and frees what they hold at the services.
    pub async fn close(mut self) {
        self.deliveries.close();
        self.commands.send_replace(LinkCommand::Close);
        while self.tasks.join_next().await.is_some() {}
    }
}

async fn maintain(
    service: Arc<dyn Service>,
    mut sender: EventSender,
    url: Url,
    net: Net,
    mut backoff: Backoff,
    mut commands: watch::Receiver<LinkCommand>,
) {
    sender.send(Event::Link(LinkState::Connecting)).await;
    loop {
        let attempt =
            AssertUnwindSafe(Session::run(&*service, &mut sender, url.clone(), &net, &mut commands)).catch_unwind();
        let crashed =
            |_| SessionEnd::never_live(Disconnect::retry("the feed's task crashed and is restarted; see the log"));
        let (disconnect, lived) = match attempt.await.unwrap_or_else(crashed) {
            SessionEnd::Stopped { disconnect, lived } => (disconnect, lived),
            SessionEnd::Commanded(LinkCommand::Close) => break,
            SessionEnd::Commanded(LinkCommand::Reconnect) => {
                let reason = LinkError::other("reconnecting after a suspend or a step of the clock");
                sender.send(Event::Link(LinkState::Retrying { reason, wait: Duration::ZERO })).await;
                continue;
            }
        };
        let wait = backoff.next(&disconnect, lived);
        sender.send(Event::Link(disconnect.into_state(wait))).await;
        if tokio::time::timeout(wait, next_command(&mut commands)).await == Ok(LinkCommand::Close) {
            break;
        }
    }
    service.release(&net).await;
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;
    use crate::event::{Feed, Topic};
    use crate::feed::protocol::Protocol;

    /// P2PQuake's protocol, behind a service that panics the first time that it is asked for it.
    struct Fragile(Url, AtomicBool);

    impl Service for Fragile {
        fn urls(&self) -> Vec<Url> {
            vec![self.0.clone()]
        }

        fn silence_timeout(&self) -> Duration {
            Duration::from_secs(60)
        }

        fn topics(&self) -> Vec<Topic> {
            Vec::new()
        }

        fn protocol(&self) -> Box<dyn Protocol> {
            assert!(self.1.swap(true, Ordering::Relaxed), "a bug");
            crate::feed::Settings::default().service(Feed::P2pquake).protocol()
        }
    }

    async fn next_state(links: &mut Links) -> LinkState {
        loop {
            if let Some(Event::Link(state)) = links.deliveries.recv().await.unwrap().events.into_iter().next() {
                return state;
            }
        }
    }

    #[tokio::test]
    async fn a_task_that_panics_is_reported_and_restarted() {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("ws://{}/", listener.local_addr().unwrap()).parse().unwrap();
        tokio::spawn(async move {
            let mut open = Vec::new();
            loop {
                open.push(tokio_tungstenite::accept_async(listener.accept().await.unwrap().0).await);
            }
        });
        let service: Arc<dyn Service> = Arc::new(Fragile(url, AtomicBool::new(false)));
        let mut links =
            Links::start(&[(Feed::P2pquake, service)], &Net::new(Duration::from_secs(9)), Duration::from_millis(10));
        assert_eq!(next_state(&mut links).await, LinkState::Connecting);
        assert!(next_state(&mut links).await.outage().unwrap().0.cause.contains("crashed"));
        assert_eq!(next_state(&mut links).await, LinkState::Live);
    }
}
