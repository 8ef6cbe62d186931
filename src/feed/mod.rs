//! One module for each service, and the driver that they share.

mod backoff;
pub mod dmdata;
mod driver;
pub mod eruption;
mod json;
pub mod net;
pub mod nied;
pub mod p2pquake;
mod protocol;
mod rate_limit;
pub mod recording;
pub mod saved;
mod secret;
mod sender;
mod session;
mod watchdog;
pub mod wolfx;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::BoxFuture;
use url::Url;

use crate::event::{Delivery, Event, Feed, Frame, LinkState, Route, Topic};
pub use driver::Links;
use net::Net;
use protocol::{Disconnect, Protocol};
pub use secret::Secret;
use sender::EventSender;

/// Long enough for Wolfx's heartbeat, which is the slowest at one a minute.
pub const SILENCE_TIMEOUT: Duration = Duration::from_secs(90);

/// The settings of every feed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub nied: nied::Settings,
    pub wolfx: wolfx::Settings,
    pub eruption: eruption::Settings,
    pub dmdata: dmdata::Settings,
    pub p2pquake: p2pquake::Settings,
}

impl Settings {
    /// The service behind a feed; this is where a feed is registered.
    pub fn service(&self, feed: Feed) -> Arc<dyn Service> {
        match feed {
            Feed::Nied => Arc::new(self.nied.clone()),
            Feed::Wolfx => Arc::new(self.wolfx.clone()),
            Feed::Eruption => Arc::new(eruption::Eruptions::new(self.eruption.clone())),
            Feed::Dmdata => Arc::new(dmdata::Dmdata::new(self.dmdata.clone())),
            Feed::P2pquake => Arc::new(p2pquake::P2pquake::new(self.p2pquake.clone())),
        }
    }
}

/// A feed that is to run, with its service.
pub type SelectedFeed = (Feed, Arc<dyn Service>);

/// Where to open a WebSocket.
pub struct SocketTarget {
    url: Url,
    subprotocol: Option<String>,
    secrets: Vec<Secret>,
}

impl SocketTarget {
    fn plain(url: Url) -> Self {
        Self { url, subprotocol: None, secrets: Vec::new() }
    }
}

/// All that the driver needs to know of a feed.
pub trait Service: Send + Sync {
    /// The configured address of each link.
    fn urls(&self) -> Vec<Url>;

    fn silence_timeout(&self) -> Duration;

    /// What the feed is expected to carry, until a link says otherwise.
    fn topics(&self) -> Vec<Topic>;

    /// The state machine for one connection.
    fn protocol(&self) -> Box<dyn Protocol>;

    /// The credentials that the user has yet to set, and how.
    fn missing(&self) -> Option<&'static str> {
        None
    }

    fn secrets(&self) -> Vec<Secret> {
        Vec::new()
    }

    /// Does whatever has to precede a connection to a configured address.
    fn prepare<'a>(&'a self, url: Url, _net: &'a Net) -> BoxFuture<'a, Result<SocketTarget, Disconnect>> {
        Box::pin(async { Ok(SocketTarget::plain(url)) })
    }

    fn catches_up(&self) -> bool {
        false
    }

    /// Fetches what was issued while we were away; it runs beside a live link, and is dropped with it.
    fn catch_up<'a>(&'a self, _net: &'a Net, _courier: &'a EventSender) -> BoxFuture<'a, Result<(), Disconnect>> {
        Box::pin(async { Ok(()) })
    }

    /// Gives back what [`Self::prepare`] took.
    fn release<'a>(&'a self, _net: &'a Net) -> BoxFuture<'a, ()> {
        Box::pin(async {})
    }
}

/// The feeds' decoders without their sockets, for frames that were saved.
pub struct Decoders {
    settings: Settings,
    protocols: BTreeMap<Feed, Box<dyn Protocol>>,
}

impl Decoders {
    pub fn new(settings: Settings) -> Self {
        Self { settings, protocols: BTreeMap::new() }
    }

    /// Decodes a frame; a valid one from the socket also shows that its link was live.
    pub fn decode(&mut self, frame: Frame) -> Delivery {
        let protocol = self.protocols.entry(frame.feed).or_insert_with(|| self.settings.service(frame.feed).protocol());
        let mut output = protocol::receive(protocol.as_mut(), &frame.text, frame.route);
        match output.disconnect.take() {
            Some(disconnect) => output.emit(Event::Link(disconnect.into_state(Duration::ZERO))),
            None if output.alive && frame.route == Route::Socket => {
                output.events.insert(0, Event::Link(LinkState::Live))
            }
            None => {}
        }
        Delivery { at: frame.at, feed: frame.feed, endpoint: 0, frame: Some(frame), events: output.events }
    }
}

/// Parses an address that is written in the source.
fn built_in(url: &'static str) -> Url {
    Url::parse(url).expect("a built-in address is valid")
}
