//! What the driver needs to know of a feed's service.

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::BoxFuture;
use url::Url;

use super::link::EventSender;
use super::protocol::{Disconnect, Protocol};
use super::secret::Secret;
use crate::event::{Feed, Topic};
use crate::net::Net;

/// A feed that is to run, with its service.
pub type SelectedFeed = (Feed, Arc<dyn Service>);

/// Where to open a WebSocket.
pub struct SocketTarget {
    pub url: Url,
    pub subprotocol: Option<String>,
    pub secrets: Vec<Secret>,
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
