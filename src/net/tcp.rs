//! TCP connections, direct or through a proxy.

use std::error::Error;
use std::net::SocketAddr;

use hyper::Uri;
use hyper_util::client::legacy::connect::HttpConnector;
use hyper_util::client::legacy::connect::proxy::{SocksV5, Tunnel};
use hyper_util::client::proxy::matcher::Intercept;
use tokio::net::TcpStream;
use tower_service::Service;
use url::Url;

use super::error::{LookupError, link_error};
use super::{authority, bare_host};
use crate::event::{FailureKind, LinkError};

pub async fn look_up(host: &str, port: u16) -> Result<Vec<SocketAddr>, LookupError> {
    Ok(tokio::net::lookup_host((host, port)).await.map_err(LookupError)?.collect())
}

pub async fn direct(url: &Url) -> Result<TcpStream, LinkError> {
    let addresses = look_up(bare_host(url), url.port_or_known_default().unwrap_or_default()).await;
    let addresses = addresses.map_err(|error| link_error(authority(url), &error))?;
    let mut connector = HttpConnector::new_with_resolver(Resolved(addresses));
    connector.enforce_http(false);
    connector.set_nodelay(true);
    let connected = connector.call(super::origin(url)?).await;
    Ok(connected.map_err(|error| link_error(authority(url), &error))?.into_inner())
}

/// Hands the connector addresses that were looked up already.
#[derive(Clone)]
struct Resolved(Vec<SocketAddr>);

impl<Name> Service<Name> for Resolved {
    type Response = std::vec::IntoIter<SocketAddr>;
    type Error = std::convert::Infallible;
    type Future = std::future::Ready<Result<Self::Response, Self::Error>>;

    fn poll_ready(&mut self, _: &mut std::task::Context<'_>) -> std::task::Poll<Result<(), Self::Error>> {
        std::task::Poll::Ready(Ok(()))
    }

    fn call(&mut self, _: Name) -> Self::Future {
        std::future::ready(Ok(self.0.clone().into_iter()))
    }
}

pub async fn through(proxy: &Intercept, target: Uri) -> Result<TcpStream, LinkError> {
    let mut connector = HttpConnector::new();
    connector.enforce_http(false);
    connector.set_nodelay(true);
    let io = match proxy.uri().scheme_str() {
        Some("http") => {
            let mut tunnel = Tunnel::new(proxy.uri().clone(), connector);
            if let Some(credentials) = proxy.basic_auth() {
                tunnel = tunnel.with_auth(credentials.clone());
            }
            tunnel.call(target).await.map_err(|error| proxy_error(proxy, &error))?
        }
        Some(scheme @ ("socks5" | "socks5h")) => {
            let mut socks = SocksV5::new(proxy.uri().clone(), connector).local_dns(scheme == "socks5");
            if let Some((user, password)) = proxy.raw_auth() {
                socks = socks.with_auth(user.into(), password.into());
            }
            socks.call(target).await.map_err(|error| proxy_error(proxy, &error))?
        }
        _ => {
            let unsupported = std::io::Error::other("only http://, socks5:// and socks5h:// proxies work");
            return Err(proxy_error(proxy, &unsupported));
        }
    };
    Ok(io.into_inner())
}

pub fn proxy_error(proxy: &Intercept, error: &(dyn Error + 'static)) -> LinkError {
    let host = proxy.uri().authority().map(ToString::to_string).unwrap_or_default();
    LinkError { kind: FailureKind::Proxy, ..link_error(format!("proxy {host}"), error) }
}
