//! Names, TCP, TLS, proxies, WebSockets and HTTP.

mod error;
mod http;
mod names;
mod proxy;
mod resolver;
mod tcp;
#[cfg(test)]
mod tests;
mod tls;
mod websocket;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use hyper::Uri;
use tokio::io::{AsyncRead, AsyncWrite};
use url::{Host, Url};

use crate::event::{FailureKind, LinkError};
use error::link_error;
pub use http::{HttpRequest, HttpResponse, Validators};
pub use names::Trial;
use names::{Names, Proof};
use proxy::{Proxies, Proxy};
pub use websocket::{Handshake, WebSocket};

const USER_AGENT: &str = concat!("eewtui/", env!("CARGO_PKG_VERSION"));

/// TCP, with or without TLS.
pub trait Connection: AsyncRead + AsyncWrite + Send + Unpin {}
impl<T: AsyncRead + AsyncWrite + Send + Unpin> Connection for T {}

/// The way out to the network, which feeds and hooks share.
#[derive(Clone)]
pub struct Net {
    proxies: Arc<Proxies>,
    names: Arc<Names>,
    timeout: Duration,
}

/// An open connection, and the trial of the address that it goes to.
type Opened = (Box<dyn Connection>, Trial);

impl Net {
    /// Takes proxies from the environment; `timeout` bounds each connect and each HTTP call.
    pub fn new(timeout: Duration) -> Self {
        let variable = |name: &str| Some(std::env::var_os(name)?.to_string_lossy().into_owned());
        Self {
            proxies: Arc::new(Proxies::new(variable)),
            names: Arc::new(Names::of_system()),
            timeout,
        }
    }

    pub fn with_timeout(&self, timeout: Duration) -> Self {
        Self {
            timeout,
            ..self.clone()
        }
    }

    /// What is wrong with a proxy that is set, and that we go on without.
    pub fn proxy_problem(&self) -> Option<String> {
        self.proxies.problem()
    }

    /// Finds the addresses that a call to `url` will need, so that the call need not wait for them.
    pub fn look_up_ahead(&self, url: &Url) {
        self.hosts_on_the_way(url)
            .for_each(|host| host.look_up_ahead());
    }

    /// The hosts whose addresses we have to know ourselves.
    fn hosts_on_the_way(&self, url: &Url) -> impl Iterator<Item = names::Host> {
        let proxy = self.proxy_for(url);
        let needs_target = proxy.as_ref().is_none_or(Proxy::needs_address);
        let target = needs_target.then(|| self.names.host(bare_host(url)));
        proxy
            .map(|it| self.names.host(it.host()))
            .into_iter()
            .chain(target)
    }

    async fn connect(&self, url: &Url) -> Result<Opened, LinkError> {
        let (stream, trial) = match self.proxy_for(url) {
            None => {
                let host = self.names.host(bare_host(url));
                let opened = tcp::connect(&host, port(url), proof(is_secure(url))).await;
                let (tcp, trial) = opened.map_err(|error| link_error(authority(url), &error))?;
                (Box::new(tcp) as Box<dyn Connection>, trial)
            }
            Some(proxy) => {
                let target = self.target_for(&proxy, url).await?;
                let (stream, trial) = self.connect_to_proxy(&proxy).await?;
                (proxy.tunnel(stream, target).await?, trial)
            }
        };
        if is_secure(url) {
            return Ok((
                tls::connect(bare_host(url), port(url), stream).await?,
                trial,
            ));
        }
        Ok((stream, trial))
    }

    async fn connect_to_proxy(&self, proxy: &Proxy) -> Result<Opened, LinkError> {
        let opened = tcp::connect(
            &self.names.host(proxy.host()),
            proxy.port(),
            proof(proxy.is_secure()),
        )
        .await;
        let (tcp, trial) = opened.map_err(|error| proxy.error(&error))?;
        if proxy.is_secure() {
            let secured = tls::connect(proxy.host(), proxy.port(), Box::new(tcp)).await;
            return Ok((secured.map_err(|error| proxy.blamed_for(error))?, trial));
        }
        Ok((Box::new(tcp), trial))
    }

    /// Where a proxy is asked to connect to. Every proxy can reach IPv4, so that is preferred.
    async fn target_for(&self, proxy: &Proxy, url: &Url) -> Result<Uri, LinkError> {
        let mut url = url.clone();
        if proxy.needs_address() {
            let record = self
                .names
                .host(bare_host(&url))
                .find(proof(is_secure(&url)))
                .await;
            let record = record.borrow();
            let address = record
                .addresses()
                .into_iter()
                .min_by_key(SocketAddr::is_ipv6);
            let no_address =
                || LinkError::new(FailureKind::NameLookup, record.error()).context(authority(&url));
            let address = address.ok_or_else(no_address)?;
            let _ = url.set_ip_host(address.ip());
        }
        origin(&url)
    }

    async fn within_timeout<T>(
        &self,
        url: &Url,
        work: impl Future<Output = Result<T, LinkError>>,
    ) -> Result<T, LinkError> {
        tokio::time::timeout(self.timeout, work)
            .await
            .unwrap_or_else(|_| Err(self.timed_out(url)))
    }

    fn timed_out(&self, url: &Url) -> LinkError {
        let seconds = self.timeout.as_secs_f64();
        let error = if self
            .hosts_on_the_way(url)
            .any(|host| host.awaits_resolver())
        {
            LinkError::new(
                FailureKind::NameLookup,
                format!("the DNS resolver did not answer within {seconds} s"),
            )
        } else {
            LinkError::new(FailureKind::Timeout, format!("timed out after {seconds} s"))
        };
        error.context(authority(url))
    }

    fn proxy_for(&self, url: &Url) -> Option<Proxy> {
        self.proxies.for_origin(&origin(url).ok()?)
    }
}

fn proof(has_tls: bool) -> Proof {
    if has_tls {
        Proof::Certificate
    } else {
        Proof::None
    }
}

fn port(url: &Url) -> u16 {
    url.port_or_known_default().unwrap_or_default()
}

pub fn is_secure(url: &Url) -> bool {
    matches!(url.scheme(), "wss" | "https")
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}

/// Host and port, which are safe to show.
pub fn authority(url: &Url) -> String {
    format!("{}:{}", url.host_str().unwrap_or_default(), port(url))
}

/// The host as resolvers and certificates name it, without the brackets of an IPv6 address.
fn bare_host(url: &Url) -> &str {
    url.host_str().unwrap_or_default().trim_matches(['[', ']'])
}

/// The origin as proxy rules see it, for which a WebSocket is HTTP.
fn origin(url: &Url) -> Result<Uri, LinkError> {
    let scheme = if is_secure(url) { "https" } else { "http" };
    format!("{scheme}://{}", authority(url))
        .parse()
        .map_err(|error| link_error(authority(url), &error))
}
