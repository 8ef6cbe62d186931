//! Connections, direct or through a proxy, shared by WebSockets and HTTP.

mod http;
mod tls;

use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use hyper::Uri;
use hyper_util::client::legacy::connect::HttpConnector;
use hyper_util::client::legacy::connect::proxy::{SocksV5, Tunnel};
use hyper_util::client::proxy::matcher::{Intercept, Matcher};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio_tungstenite::tungstenite::client::ClientRequestBuilder;
use tokio_tungstenite::tungstenite::protocol::WebSocketConfig;
use tokio_tungstenite::{WebSocketStream, client_async_with_config, tungstenite};
use tower_service::Service;
use url::Url;

use crate::event::limits::SOCKET_BYTES;
pub use http::{Call, Reply};

const USER_AGENT: &str = concat!("eewtui/", env!("CARGO_PKG_VERSION"));
/// The library zeroes this much before every read, so more than a usual frame only costs time.
const READ_BUFFER_BYTES: usize = 16 << 10;

pub trait Connection: AsyncRead + AsyncWrite + Send + Unpin {}
impl<T: AsyncRead + AsyncWrite + Send + Unpin> Connection for T {}

pub type Socket = WebSocketStream<Box<dyn Connection>>;

/// Why a connection or a call failed; it names at most the host, since a path or query may hold a secret.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NetError(String);

impl NetError {
    /// Keeps the innermost cause, which is the one that a user can act on.
    fn new(context: impl std::fmt::Display, error: &(dyn Error + 'static)) -> Self {
        let cause = std::iter::successors(Some(error), |error| (*error).source()).last().unwrap_or(error).to_string();
        Self(format!("{} ({context})", cause.split(" (os error").next().unwrap_or_default()))
    }
}

/// The way out to the network.
#[derive(Clone)]
pub struct Net {
    proxies: Arc<Matcher>,
    timeout: Duration,
}

impl Net {
    /// Takes proxies from the environment; `timeout` bounds each connect and each HTTP call.
    pub fn new(timeout: Duration) -> Self {
        Self { proxies: Arc::new(Matcher::from_env()), timeout }
    }

    pub fn with_timeout(&self, timeout: Duration) -> Self {
        Self { timeout, ..self.clone() }
    }

    pub async fn websocket(&self, url: &Url, subprotocol: Option<&str>) -> Result<Socket, NetError> {
        let host = authority(url);
        self.bounded(url, async {
            let uri = url.as_str().parse().map_err(|error| NetError::new(&host, &error))?;
            let mut request = ClientRequestBuilder::new(uri).with_header("User-Agent", USER_AGENT);
            if let Some(subprotocol) = subprotocol {
                request = request.with_sub_protocol(subprotocol);
            }
            let config = WebSocketConfig::default()
                .read_buffer_size(READ_BUFFER_BYTES)
                .max_message_size(Some(SOCKET_BYTES))
                .max_frame_size(Some(SOCKET_BYTES));
            match client_async_with_config(request, self.stream(url).await?, Some(config)).await {
                Ok((socket, _)) => Ok(socket),
                Err(tungstenite::Error::Http(reply)) => Err(NetError(format!("HTTP {} ({host})", reply.status()))),
                Err(error) => Err(NetError::new(format_args!("handshake with {host}"), &error)),
            }
        })
        .await
    }

    async fn bounded<T>(&self, url: &Url, work: impl Future<Output = Result<T, NetError>>) -> Result<T, NetError> {
        let late = |_| NetError(format!("timed out after {} s ({})", self.timeout.as_secs_f64(), authority(url)));
        tokio::time::timeout(self.timeout, work).await.map_err(late)?
    }

    async fn stream(&self, url: &Url) -> Result<Box<dyn Connection>, NetError> {
        let target = target(url)?;
        let tcp = match self.proxies.intercept(&target) {
            None => direct(target).await?,
            Some(proxy) => through(&proxy, target).await?,
        };
        if is_secure(url) { tls::secure(url, tcp).await } else { Ok(Box::new(tcp)) }
    }
}

pub fn is_secure(url: &Url) -> bool {
    matches!(url.scheme(), "wss" | "https")
}

/// Host and port, which are safe to show.
pub fn authority(url: &Url) -> String {
    format!("{}:{}", url.host_str().unwrap_or_default(), url.port_or_known_default().unwrap_or_default())
}

/// The origin as proxy rules see it, for which a WebSocket is HTTP.
fn target(url: &Url) -> Result<Uri, NetError> {
    let scheme = if is_secure(url) { "https" } else { "http" };
    format!("{scheme}://{}", authority(url)).parse().map_err(|error| NetError::new(authority(url), &error))
}

fn connector() -> HttpConnector {
    let mut connector = HttpConnector::new();
    connector.enforce_http(false);
    connector.set_nodelay(true);
    connector
}

fn host_of(uri: &Uri) -> String {
    uri.authority().map(ToString::to_string).unwrap_or_default()
}

async fn direct(target: Uri) -> Result<TcpStream, NetError> {
    let host = host_of(&target);
    connector().call(target).await.map(|io| io.into_inner()).map_err(|error| NetError::new(host, &error))
}

async fn through(proxy: &Intercept, target: Uri) -> Result<TcpStream, NetError> {
    let context = format!("proxy {}", host_of(proxy.uri()));
    let io = match proxy.uri().scheme_str() {
        Some("http") => {
            let mut tunnel = Tunnel::new(proxy.uri().clone(), connector());
            if let Some(credentials) = proxy.basic_auth() {
                tunnel = tunnel.with_auth(credentials.clone());
            }
            tunnel.call(target).await.map_err(|error| NetError::new(context, &error))?
        }
        Some(scheme @ ("socks5" | "socks5h")) => {
            let mut socks = SocksV5::new(proxy.uri().clone(), connector()).local_dns(scheme == "socks5");
            if let Some((user, password)) = proxy.raw_auth() {
                socks = socks.with_auth(user.into(), password.into());
            }
            socks.call(target).await.map_err(|error| NetError::new(context, &error))?
        }
        _ => return Err(NetError(format!("only http://, socks5:// and socks5h:// proxies work ({context})"))),
    };
    Ok(io.into_inner())
}
