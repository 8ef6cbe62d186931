//! A hook that is a URL.

use std::time::Duration;

use hyper::{HeaderMap, Method, StatusCode};
use percent_encoding::percent_decode_str;
use url::Url;

use super::Format;
use crate::feed::net::{Call, Net, authority};

const FIRST_RETRY: Duration = Duration::from_millis(500);

pub fn call(url: &Url, format: Format, headers: &HeaderMap, body: String) -> Call {
    let content_type = if format == Format::Json { "application/json" } else { "text/plain; charset=utf-8" };
    let mut call = Call::new(Method::POST, url.clone()).body(content_type, body);
    if !url.username().is_empty() || url.password().is_some() {
        let [user, password] =
            [url.username(), url.password().unwrap_or_default()].map(|it| percent_decode_str(it).decode_utf8_lossy());
        call = call.basic_auth(&user, &password);
    }
    call.headers.extend(headers.clone());
    call
}

/// Posts, and tries again after a failure that may pass.
pub async fn post(net: &Net, call: Call, retries: u8) -> Result<(), String> {
    let mut waits = (0..retries).map(|retry| FIRST_RETRY * (1 << retry));
    loop {
        let (problem, may_pass) = match net.call(call.clone()).await.map(|reply| reply.status) {
            Ok(status) if status.is_success() => return Ok(()),
            Ok(status) => {
                let busy = matches!(status, StatusCode::TOO_MANY_REQUESTS | StatusCode::REQUEST_TIMEOUT);
                (format!("HTTP {status} ({})", authority(&call.url)), busy || status.is_server_error())
            }
            Err(error) => (error.to_string(), true),
        };
        tokio::time::sleep(waits.next().filter(|_| may_pass).ok_or(problem)?).await;
    }
}
