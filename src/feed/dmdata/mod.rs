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

use super::courier::Courier;
use super::net::Net;
use super::pace::Pace;
use super::protocol::{Protocol, Stop};
use super::{Address, SILENCE_TIMEOUT, Secret, Service, built_in};
use crate::event::Topic;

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
struct Memory {
    /// The socket that we started last, which may still hold a slot.
    socket_id: Option<String>,
    /// What that socket was granted.
    classifications: Vec<String>,
    /// What the account's contracts allowed when we last asked.
    contracts: Vec<String>,
    ledger: catch_up::Ledger,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Memory>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Memory> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Dmdata {
    settings: Settings,
    memory: Shared,
    calls: Pace,
    downloads: Pace,
}

impl Dmdata {
    pub fn new(settings: Settings) -> Self {
        // The service asks for under two calls a second, and allows 50 downloads in five minutes.
        let (calls, downloads) = (Pace::new(1, Duration::from_millis(550)), Pace::new(40, Duration::from_secs(300)));
        Self { settings, memory: Shared::default(), calls, downloads }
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
        Box::new(socket::Socket { version: self.settings.protocol, memory: self.memory.clone() })
    }

    fn missing(&self) -> Option<&'static str> {
        self.settings.api_key.is_none().then_some("set `api_key` under [dmdata], or EEWTUI_DMDATA_API_KEY")
    }

    fn secrets(&self) -> Vec<Secret> {
        let as_sent = self.settings.api_key.as_ref().map(|_| BASE64_STANDARD.encode(format!("{}:", self.key())));
        [self.key(), &as_sent.unwrap_or_default()].into_iter().filter_map(Secret::new).collect()
    }

    fn prepare<'a>(&'a self, _url: Url, net: &'a Net) -> BoxFuture<'a, Result<Address, Stop>> {
        match self.settings.protocol {
            Version::V1 => Box::pin(self.start_v1(net)),
            Version::V2 => Box::pin(self.start_v2(net)),
        }
    }

    fn catches_up(&self) -> bool {
        self.settings.protocol == Version::V2
    }

    fn catch_up<'a>(&'a self, net: &'a Net, courier: &'a Courier) -> BoxFuture<'a, Result<(), Stop>> {
        Box::pin(self.fetch_missed(net, courier))
    }

    fn release<'a>(&'a self, net: &'a Net) -> BoxFuture<'a, ()> {
        Box::pin(self.close_own_socket(net))
    }
}
