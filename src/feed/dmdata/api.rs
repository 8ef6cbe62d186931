//! DMData's HTTP calls around a socket: contracts, start and close.

use reqwest::{Method, StatusCode};
use serde_json::{Value, json};
use url::Url;

use super::{ALERTING, Dmdata, EARTHQUAKES, VOLCANOES, connections_in_use};
use crate::event::{FailureKind, LinkError};
use crate::feed::json::{self, Lenient};
use crate::feed::protocol::Disconnect;
use crate::feed::{Secret, SocketTarget};
use crate::net::{HttpRequest, HttpResponse, Net};

impl Dmdata {
    pub(super) fn call(&self, method: Method, path: &str, query: &[(&str, &str)]) -> HttpRequest {
        let mut url = self.settings.api_url.clone();
        url.set_path(path);
        if !query.is_empty() {
            url.query_pairs_mut().extend_pairs(query);
        }
        HttpRequest::new(method, url).basic_auth(self.key())
    }

    pub(super) async fn start_v2(&self, net: &Net) -> Result<SocketTarget, Disconnect> {
        self.close_own_socket(net).await;
        let classifications = self.classifications(net).await?;
        let test = if self.settings.drills { "including" } else { "no" };
        let body = json!({"classifications": classifications, "test": test, "appName": "eewtui", "formatMode": "raw"});
        let reply =
            net.call(self.call(Method::POST, "/v2/socket", &[]).body("application/json", body.to_string())).await?;
        let scopes = "socket.start and the eew.get or telegram.get scope of each classification";
        let reply = accepted(&reply, scopes)?;
        let mut account = self.account.lock();
        let id = reply["websocket"]["id"].word().filter(|id| id.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'));
        account.socket_id = id.map(String::from);
        account.classifications = classifications;
        address(&reply["websocket"], &reply["ticket"], "dmdata.v2")
    }

    /// A dropped socket holds its slot until the server notices, so ours is closed by its id; no other ever is.
    pub(super) async fn close_own_socket(&self, net: &Net) {
        let Some(id) = self.account.lock().socket_id.clone() else { return };
        match net.call(self.call(Method::DELETE, &format!("/v2/socket/{id}"), &[])).await {
            Ok(reply) if !is_temporary(reply.status) => self.account.lock().socket_id = None,
            Ok(reply) => tracing::warn!("dmdata: could not close our socket: HTTP {}", reply.status),
            Err(error) => tracing::warn!("dmdata: could not close our socket: {error}"),
        }
    }

    async fn classifications(&self, net: &Net) -> Result<Vec<String>, Disconnect> {
        if !self.settings.classifications.is_empty() {
            return Ok(self.settings.classifications.clone());
        }
        let reply = net.call(self.call(Method::GET, "/v2/contract", &[])).await.map_err(Disconnect::from);
        let reply = reply.and_then(|reply| accepted(&reply, "contract.list, or set `classifications` under [dmdata]"));
        let mut account = self.account.lock();
        match reply {
            Ok(reply) => account.contracts = contracted(&reply),
            // A list that is out of order for a moment should not keep a working socket closed.
            Err(Disconnect::Retry(_)) if !account.contracts.is_empty() => {}
            Err(disconnect) => return Err(disconnect),
        }
        if account.contracts.is_empty() {
            let remedy = "take one out in DMData's control panel, or set `classifications` under [dmdata]";
            return Err(Disconnect::Refused(
                LinkError::other("no contract for EEW, earthquakes or volcanoes").remedy(remedy),
            ));
        }
        Ok(account.contracts.clone())
    }

    pub(super) async fn start_v1(&self, net: &Net) -> Result<SocketTarget, Disconnect> {
        // There is no list of contracts to ask for, so narrower choices are tried until one is covered.
        let choices = match self.settings.classifications.as_slice() {
            [] => vec![format!("{EARTHQUAKES},{VOLCANOES}"), EARTHQUAKES.into(), VOLCANOES.into()],
            chosen => vec![chosen.join(",")],
        };
        let mut outcome = Err(Disconnect::retry("there is no classification to ask for"));
        for choice in choices {
            let query = [("key", self.key()), ("get", &choice), ("memo", "eewtui")];
            let reply = net.call(self.call(Method::GET, "/socket/v1/start", &query)).await?;
            self.account.lock().classifications = choice.split(',').map(String::from).collect();
            outcome = accepted(&reply, "socket.start");
            if reply.status != StatusCode::PRECONDITION_FAILED {
                break;
            }
        }
        let reply = outcome?;
        let mut address = address(&reply, &reply["key"], "jma.telegram")?;
        if let Some(key) = reply["key"].as_str().filter(|_| !address.url.query_pairs().any(|(name, _)| name == "key")) {
            address.url.query_pairs_mut().append_pair("key", key);
        }
        if self.settings.drills {
            address.url.query_pairs_mut().append_pair("test", "true");
        }
        Ok(address)
    }
}

/// The alerting classifications that the account has a valid contract for.
fn contracted(reply: &Value) -> Vec<String> {
    let valid =
        |name: &str| reply["items"].items().iter().any(|it| it["classification"] == name && it["isValid"].flag());
    ALERTING.iter().filter(|(name, _)| valid(name)).map(|(name, _)| (*name).to_owned()).collect()
}

fn address(socket: &Value, ticket: &Value, subprotocol: &str) -> Result<SocketTarget, Disconnect> {
    let url =
        socket["url"].as_str().and_then(|url| Url::parse(url).ok()).filter(|url| matches!(url.scheme(), "ws" | "wss"));
    let url = url.ok_or_else(|| Disconnect::retry("Socket Start gave no WebSocket address"))?;
    let in_url = url.query_pairs().filter(|(name, _)| name == "ticket" || name == "key").map(|(_, value)| value);
    let secrets = in_url.chain(ticket.word()).filter_map(|ticket| Secret::new(&ticket)).collect();
    Ok(SocketTarget { url, subprotocol: Some(subprotocol.into()), secrets })
}

fn is_temporary(status: StatusCode) -> bool {
    status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS
}

/// The body of a successful reply, or what its failure means; `scopes` is what the call needs.
pub fn accepted(reply: &HttpResponse, scopes: &str) -> Result<Value, Disconnect> {
    let body = json::parse(&reply.text).unwrap_or_default();
    if reply.status.is_success() && body["status"] != "error" {
        return Some(body).filter(Value::is_object).ok_or_else(|| Disconnect::retry("the API's reply is not JSON"));
    }
    let stated = body["error"]["code"].serial().filter(|_| reply.status.is_success());
    let code = stated.unwrap_or(reply.status.as_u16().into());
    let message = body["error"]["message"].as_str().or(reply.status.canonical_reason()).unwrap_or_default();
    let said = format!("HTTP {code}: {}", message.trim_end_matches('.'));
    let error = LinkError::new(FailureKind::HttpStatus(code.try_into().unwrap_or_default()), said);
    Err(match code {
        401 => Disconnect::Refused(error.remedy("check `api_key` under [dmdata], or EEWTUI_DMDATA_API_KEY")),
        403 => Disconnect::Refused(error.remedy(format!("in DMData's control panel, give the key {scopes}"))),
        402 | 412 => {
            Disconnect::Refused(error.remedy("set `classifications` under [dmdata] to what your contracts cover"))
        }
        400 => Disconnect::Refused(error.remedy("check `classifications` under [dmdata]")),
        // Without DMData's own words it may be a gateway's, and pass.
        404 if body["status"] == "error" => {
            Disconnect::Refused(error.remedy("check `api_url`, `classifications` and `protocol` (v1 is withdrawn)"))
        }
        409 => connections_in_use(error),
        _ => Disconnect::Retry(error),
    })
}
