//! A hook that is a URL.

use std::time::Duration;

use reqwest::header::HeaderMap;
use reqwest::{Method, StatusCode};
use url::Url;

use super::Format;
use crate::net::{HttpRequest, Net, authority};

const FIRST_RETRY: Duration = Duration::from_millis(500);

pub fn call(url: &Url, format: Format, headers: &HeaderMap, body: String) -> HttpRequest {
    let content_type = if format == Format::Json { "application/json" } else { "text/plain; charset=utf-8" };
    let mut call = HttpRequest::new(Method::POST, url.clone()).body(content_type, body);

    call.headers.extend(headers.clone());
    call
}

/// Posts, and tries again after a failure that may pass.
pub async fn post(net: &Net, call: HttpRequest, retries: u8) -> Result<(), String> {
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
