//! One HTTP call on a connection of its own.

use base64::prelude::*;
use chrono::DateTime;
use http_body_util::{BodyExt, Full, Limited};
use hyper::body::Bytes;
use hyper::header::{self, HeaderMap, HeaderName, HeaderValue};
use hyper::{Method, Request, StatusCode};
use hyper_util::rt::TokioIo;
use url::{Position, Url};

use super::{Connection, Net, NetError, USER_AGENT, authority, direct, is_secure, target};
use crate::event::limits::FRAME_BYTES;
use crate::event::{Time, plausible};

#[derive(Clone)]
pub struct Call {
    pub method: Method,
    pub url: Url,
    pub headers: HeaderMap,
    pub body: Bytes,
}

impl Call {
    pub fn new(method: Method, url: Url) -> Self {
        Self { method, url, headers: HeaderMap::new(), body: Bytes::new() }
    }

    pub fn body(mut self, content_type: &'static str, body: String) -> Self {
        self.headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
        Self { body: body.into(), ..self }
    }

    pub fn basic_auth(self, user: &str, password: &str) -> Self {
        self.header(header::AUTHORIZATION, &format!("Basic {}", BASE64_STANDARD.encode(format!("{user}:{password}"))))
    }

    /// For values that are valid by construction.
    fn header(mut self, name: HeaderName, value: &str) -> Self {
        self.headers.extend(HeaderValue::from_str(value).ok().map(|value| (name, value)));
        self
    }
}

pub struct Reply {
    pub status: StatusCode,
    /// The server's clock.
    pub date: Option<Time>,
    pub text: String,
}

impl Net {
    pub async fn call(&self, call: Call) -> Result<Reply, NetError> {
        let url = call.url.clone();
        let host = authority(&url);
        let failed = |error: &(dyn std::error::Error + 'static)| NetError::new(&host, error);
        self.bounded(&url, async {
            let mut call = call.header(header::HOST, &url[Position::BeforeHost..Position::AfterPort]);
            call.headers.entry(header::USER_AGENT).or_insert(HeaderValue::from_static(USER_AGENT));
            let mut uri = url[Position::BeforePath..Position::AfterQuery].to_owned();
            let stream: Box<dyn Connection> = match self.proxies.intercept(&target(&url)?) {
                // Many proxies tunnel only to port 443, and expect plain HTTP to be handed to them.
                Some(proxy) if !is_secure(&url) && proxy.uri().scheme_str() == Some("http") => {
                    uri = format!("http://{host}{uri}");
                    call.headers.extend(proxy.basic_auth().map(|it| (header::PROXY_AUTHORIZATION, it.clone())));
                    Box::new(direct(proxy.uri().clone()).await?)
                }
                _ => self.stream(&url).await?,
            };
            let request = Request::builder().method(call.method).uri(uri).body(Full::new(call.body));
            let mut request = request.map_err(|error| failed(&error))?;
            *request.headers_mut() = call.headers;
            let opened = hyper::client::conn::http1::handshake(TokioIo::new(stream)).await;
            let (mut sender, connection) = opened.map_err(|error| failed(&error))?;
            let exchange = async move {
                let (head, body) = sender.send_request(request).await.map_err(|error| failed(&error))?.into_parts();
                let body = Limited::new(body, FRAME_BYTES).collect().await.map_err(|error| failed(&*error))?;
                let date = head
                    .headers
                    .get(header::DATE)
                    .and_then(|date| DateTime::parse_from_rfc2822(date.to_str().ok()?).ok());
                let text = String::from_utf8_lossy(&body.to_bytes()).into_owned();
                Ok(Reply { status: head.status, date: date.and_then(|date| plausible(date.to_utc())), text })
            };
            // The connection has to be polled for the exchange to move, and its errors surface there too.
            let connection = async {
                let _ = connection.await;
                std::future::pending().await
            };
            tokio::select! { reply = exchange => reply, never = connection => never }
        })
        .await
    }
}
