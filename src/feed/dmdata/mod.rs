//! DMData, which delivers JMA's telegrams under contract.

mod api;
mod catch_up;
mod socket;
mod telegram;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use base64::prelude::*;
use futures_util::future::BoxFuture;
use strum::{Display, EnumString, VariantArray};
use url::Url;

use super::protocol::{Disconnect, Protocol};
use super::{SILENCE_TIMEOUT, Secret, Service, SocketTarget, built_in};
use crate::event::{FailureKind, LinkError, Topic};
use crate::feed::link::EventSender;
use crate::feed::link::RateLimit;
use crate::net::Net;

const EARTHQUAKES: &str = "telegram.earthquake";
const VOLCANOES: &str = "telegram.volcano";
/// The classifications that carry alerts, with what each one covers.
const ALERTING: [(&str, Topic); 4] = [
    ("eew.forecast", Topic::JapanEew),
    ("eew.warning", Topic::JapanEew),
    (EARTHQUAKES, Topic::Tsunami),
    (VOLCANOES, Topic::Eruption),
];

fn topics(classifications: &[String]) -> Vec<Topic> {
    ALERTING.iter().filter(|(name, _)| classifications.iter().any(|it| it == name)).map(|(_, topic)| *topic).collect()
}

fn connections_in_use(error: LinkError) -> Disconnect {
    let error = LinkError { kind: FailureKind::ConnectionLimit, ..error };
    Disconnect::Busy(error.remedy("the account's connections are all in use"))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Version {
    V1,
    V2,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub api_key: Option<Secret>,
    pub protocol: Version,
    pub api_url: Url,
    /// None means what the account's contracts allow.
    pub classifications: Vec<String>,
    /// Whether to ask for drills and tests too.
    pub drills: bool,
    pub silence_timeout: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            api_key: None,
            protocol: Version::V2,
            api_url: built_in("https://api.dmdata.jp"),
            classifications: Vec::new(),
            drills: false,
            silence_timeout: SILENCE_TIMEOUT,
        }
    }
}

/// What outlives a connection.
#[derive(Default)]
struct AccountState {
    /// The socket that we started last, which may still hold a slot.
    socket_id: Option<String>,
    /// What that socket was granted.
    classifications: Vec<String>,
    /// What the account's contracts allowed when we last asked.
    contracts: Vec<String>,
    seen: catch_up::SeenTelegrams,
}

#[derive(Clone, Default)]
struct SharedAccountState(Arc<Mutex<AccountState>>);

impl SharedAccountState {
    fn lock(&self) -> MutexGuard<'_, AccountState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Dmdata {
    settings: Settings,
    account: SharedAccountState,
    calls: RateLimit,
    downloads: RateLimit,
}

impl Dmdata {
    pub fn new(settings: Settings) -> Self {
        // The service asks for under two calls a second, and allows 50 downloads in five minutes.
        let (calls, downloads) =
            (RateLimit::new(1, Duration::from_millis(550)), RateLimit::new(40, Duration::from_secs(300)));
        Self { settings, account: SharedAccountState::default(), calls, downloads }
    }

    fn key(&self) -> &str {
        self.settings.api_key.as_ref().map_or("", Secret::expose).trim()
    }
}

impl Service for Dmdata {
    fn urls(&self) -> Vec<Url> {
        vec![self.settings.api_url.clone()]
    }

    fn silence_timeout(&self) -> Duration {
        self.settings.silence_timeout
    }

    fn topics(&self) -> Vec<Topic> {
        topics(&self.settings.classifications)
    }

    fn protocol(&self) -> Box<dyn Protocol> {
        Box::new(socket::SocketProtocol { version: self.settings.protocol, account: self.account.clone() })
    }

    fn missing(&self) -> Option<&'static str> {
        self.settings.api_key.is_none().then_some("set `api_key` under [dmdata], or EEWTUI_DMDATA_API_KEY")
    }

    fn secrets(&self) -> Vec<Secret> {
        let as_sent = self.settings.api_key.as_ref().map(|_| BASE64_STANDARD.encode(format!("{}:", self.key())));
        [self.key(), &as_sent.unwrap_or_default()].into_iter().filter_map(Secret::new).collect()
    }

    fn prepare<'a>(&'a self, _url: Url, net: &'a Net) -> BoxFuture<'a, Result<SocketTarget, Disconnect>> {
        match self.settings.protocol {
            Version::V1 => Box::pin(self.start_v1(net)),
            Version::V2 => Box::pin(self.start_v2(net)),
        }
    }

    fn catches_up(&self) -> bool {
        self.settings.protocol == Version::V2
    }

    fn catch_up<'a>(&'a self, net: &'a Net, sender: &'a EventSender) -> BoxFuture<'a, Result<(), Disconnect>> {
        Box::pin(self.fetch_missed(net, sender))
    }

    fn release<'a>(&'a self, net: &'a Net) -> BoxFuture<'a, ()> {
        Box::pin(self.close_own_socket(net))
    }
}
