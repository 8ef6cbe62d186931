//! Tries one feed with the same driver that watching uses.

use std::sync::Arc;
use std::time::{Duration, Instant};

use chrono::Utc;
use tokio::time::{timeout, timeout_at};

use super::{Finding, Verdict};
use crate::config::Config;
use crate::event::{Event, Feed, LinkStateKind, Topic};
use crate::feed::net::{Net, authority};
use crate::feed::{Links, Service};
use crate::geo::Lang;
use crate::monitor::{FeedHealth, Monitor};
use crate::ui::Look;

/// How long a live link is watched for a round trip and the catch-up.
const SETTLE: Duration = Duration::from_secs(3);

/// Words in a reason, and what to do about them.
const REMEDIES: &[(&str, &str)] = &[
    ("(proxy ", "check the proxy in HTTPS_PROXY or ALL_PROXY, or name this host in NO_PROXY"),
    ("lookup", "the host's name does not resolve: check the address in the config, and this machine's DNS"),
    ("certificate", "check this machine's date; behind a proxy that opens TLS, point SSL_CERT_FILE at its certificate"),
    ("(TLS to", "the server does not speak TLS there: check the port, and wss:// against ws://"),
    ("refused", "nothing listens there: check the address and port in the config"),
    ("unreachable", "this machine has no route there: check its network, or set HTTPS_PROXY"),
    ("timed out", "a firewall may be dropping the connection: allow it, or set HTTPS_PROXY"),
    ("connections", "stop the other client, which may be your running eewtui; check needs a connection of its own"),
    ("HTTP 429", "the service is limiting this address: close other clients, and try again in a few minutes"),
    ("HTTP 5", "the service is down or full: try again in a few minutes"),
    ("HTTP 401", "the service wants credentials at this address: check the address in the config"),
    ("HTTP 403", "the service refuses this address or region: check the address in the config, or use another feed"),
    ("HTTP ", "there is no such socket there: check the path of the address in the config"),
    ("", "the server did not keep to this feed's protocol: check the address in the config"),
];

pub struct FeedCheck {
    pub findings: Vec<Finding>,
    pub topics: Vec<Topic>,
}

/// The names of topics, in English like the rest of the report.
pub fn names(config: &Config, topics: &[Topic]) -> String {
    Look { lang: Lang::En, ..config.look.clone() }.topics(topics)
}

pub async fn try_out(feed: Feed, service: &Arc<dyn Service>, config: &Config, net: &Net) -> FeedCheck {
    let health = observe(feed, service, config, net).await;
    let (urls, mut findings) = (service.urls(), Vec::new());
    for (link, url) in health.links.iter().zip(&urls) {
        let finding = match (link.state.kind(), link.state.outage()) {
            (LinkStateKind::Live, _) => Finding::new(Verdict::Ok, feed, summary(&health, &authority(url), config)),
            (LinkStateKind::Failed, Some((reason, _))) => Finding::split(Verdict::Fail, feed, reason),
            (_, outage) => {
                let reason = outage.map_or_else(
                    || format!("no greeting or login reply came ({})", authority(url)),
                    |(reason, _)| reason.to_string(),
                );
                let remedy =
                    match REMEDIES.iter().find(|(words, _)| reason.contains(words)).map_or("", |(_, remedy)| remedy) {
                        _ if feed == Feed::Eruption && reason.contains("closed") => {
                            "the service hangs up on a bad login: check `user_id` and `password`"
                        }
                        remedy => remedy,
                    };
                let retired = feed == Feed::Nied && *url == crate::feed::Settings::default().nied.url;
                let aside = if retired {
                    ". This relay is probably retired: set `url` under [nied], or leave nied out of `feeds`"
                } else {
                    ""
                };
                Finding::new(Verdict::Fail, feed, reason).remedy(format!("{remedy}{aside}"))
            }
        };
        findings.push(finding);
    }
    if health.is_live() {
        let warn = |text: String| Finding::new(Verdict::Warn, feed, text);
        findings.extend(
            health
                .catch_up_problem
                .iter()
                .map(|it| Finding::split(Verdict::Warn, feed, &format!("cannot catch up after an outage: {it}"))),
        );
        findings.extend(
            health.errors.iter().map(|(_, error)| warn(error.to_string())).filter(|_| health.reason().is_none()),
        );
        let offset = health.offset().filter(|offset| offset.num_seconds().abs() > 2);
        findings.extend(offset.map(|it| {
            warn(format!("its clock and ours differ by {} s", it.num_seconds().abs()))
                .remedy("turn on NTP on this machine")
        }));
    }
    FeedCheck { findings, topics: if health.is_live() { health.topics } else { Vec::new() } }
}

fn summary(health: &FeedHealth, host: &str, config: &Config) -> String {
    let round_trip = health.round_trip.map(|time| format!(", round trip {} ms", time.as_millis())).unwrap_or_default();
    let carries = if health.topics.is_empty() { "no alerts".into() } else { names(config, &health.topics) };
    format!("live at {host}{round_trip}; carries {carries}")
}

/// Runs the feed until each link has failed once, or has been live for a moment.
async fn observe(feed: Feed, service: &Arc<dyn Service>, config: &Config, net: &Net) -> FeedHealth {
    let mut health = FeedHealth::new(feed, service.urls().len(), service.topics(), Utc::now());
    let mut monitor = Monitor::new(config.rules.clone());
    monitor.watch(health.clone());
    let mut links = Links::start(&[(feed, service.clone())], net, config.longest_retry);
    let (mut deadline, mut catching_up) = (Instant::now() + config.network_timeout * 3 / 2, service.catches_up());
    while let Ok(Some(delivery)) = timeout_at(deadline.into(), links.deliveries.recv()).await {
        // A second attempt would hide how the first one ended.
        if health.links.get(delivery.endpoint).is_some_and(|link| link.state.outage().is_none()) {
            catching_up &= !delivery.events.iter().any(|event| matches!(event, Event::CaughtUp(_)));
            monitor.apply(&delivery);
            health = monitor.situation().health.feeds.pop().unwrap_or(health);
        }
        if health.links.iter().all(|link| link.state.kind() != LinkStateKind::Connecting) {
            deadline = deadline.min(Instant::now() + SETTLE);
            if !health.is_live() || health.round_trip.is_some() && !catching_up {
                break;
            }
        }
    }
    let _ = timeout(config.network_timeout, links.close()).await;
    health
}
