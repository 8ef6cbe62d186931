//! Fetches, through the telegram list, what may still be in force.

use std::collections::VecDeque;
use std::sync::Arc;

use chrono::{TimeDelta, Utc};
use reqwest::Method;
use serde_json::Value;
use url::Url;

use super::api::accepted;
use super::{Dmdata, EARTHQUAKES, VOLCANOES};
use crate::event::Text;
use crate::feed::Service;
use crate::feed::json::{FeedZone, Lenient};
use crate::feed::link::EventSender;
use crate::feed::protocol::Disconnect;
use crate::net::{HttpRequest, Net};

const SCOPES: &str = "telegram.list and telegram.data";
const REMEMBERED_IDS: usize = 512;
const KEPT_TSUNAMI_TELEGRAMS: usize = 4;

/// One request for a list, and what to take from it.
struct ListQuery {
    classification: &'static str,
    /// Type codes, each with the most telegrams to take and their greatest age in hours.
    types: &'static [(&'static str, usize, i64)],
}

/// The last tsunami warning is taken however old it is, since it may lift what history restored.
const LIST_QUERIES: [ListQuery; 3] = [
    ListQuery { classification: EARTHQUAKES, types: &[("VTSE41", 1, 24 * 365), ("VTSE51", 1, 48)] },
    ListQuery { classification: VOLCANOES, types: &[("VFVO56", 3, 1), ("VFVO50", 2, 24)] },
    ListQuery { classification: EARTHQUAKES, types: &[("VYSE50", 1, 24 * 7), ("VYSE60", 1, 24 * 7), ("VXSE53", 4, 6)] },
];

/// The telegrams that we already have, so that none is downloaded twice.
#[derive(Default)]
pub struct SeenTelegrams {
    ids: VecDeque<Text>,
    /// The last tsunami telegrams; finding them still the newest is what confirms a warning.
    tsunami: VecDeque<(Text, Arc<str>)>,
}

impl SeenTelegrams {
    pub fn note(&mut self, id: &Value) {
        self.ids.truncate(REMEMBERED_IDS - 1);
        self.ids.push_front(id.name().unwrap_or_default());
    }

    pub fn keep_tsunami(&mut self, id: &Value, text: &str) {
        self.tsunami.truncate(KEPT_TSUNAMI_TELEGRAMS - 1);
        self.tsunami.push_front((id.name().unwrap_or_default(), text.into()));
    }
}

impl Dmdata {
    pub(super) async fn fetch_missed(&self, net: &Net, sender: &EventSender) -> Result<(), Disconnect> {
        for query in &LIST_QUERIES {
            if !self.account.lock().classifications.iter().any(|granted| granted == query.classification) {
                continue;
            }
            let types = query.types.iter().map(|(code, ..)| *code).collect::<Vec<_>>().join(",");
            self.calls.acquire().await;
            let reply = net.call(self.call(Method::GET, "/v2/telegram", &[("type", &types), ("limit", "100")])).await?;
            let list = accepted(&reply, SCOPES)?;
            let now = list["responseTime"].time(FeedZone::Japan).or(reply.date).unwrap_or_else(Utc::now);
            let mut room = query.types.to_vec();
            // The list is newest first, so a lifting or a cancel is known before what it ends.
            for item in list["items"].items() {
                let Some((_, left, hours)) = room.iter_mut().find(|(code, ..)| item["head"]["type"] == *code) else {
                    continue;
                };
                let sent =
                    item["receivedTime"].time(FeedZone::Japan).or_else(|| item["head"]["time"].time(FeedZone::Japan));
                if *left > 0 && sent.is_none_or(|sent| now - sent < TimeDelta::hours(*hours)) {
                    *left -= 1;
                    self.deliver(item, net, sender).await?;
                }
            }
        }
        Ok(())
    }

    async fn deliver(&self, item: &Value, net: &Net, sender: &EventSender) -> Result<(), Disconnect> {
        let (id, is_tsunami) = (item["id"].name().unwrap_or_default(), item["head"]["type"].has("VTSE"));
        let (kept, seen) = {
            let seen = &self.account.lock().seen;
            (seen.tsunami.iter().find(|(kept, _)| *kept == id).map(|(_, body)| body.clone()), seen.ids.contains(&id))
        };
        if let Some(body) = kept {
            sender.fetched(self.protocol(), &body).await;
        } else if is_tsunami || !seen {
            let url = item["url"].as_str().and_then(|url| Url::parse(url).ok()).filter(|url| self.may_see_key(url));
            let url = url.ok_or_else(|| Disconnect::retry("the telegram list points to a foreign host"))?;
            self.downloads.acquire().await;
            self.calls.acquire().await;
            let reply = net.call(HttpRequest::new(Method::GET, url).basic_auth(self.key())).await?;
            if !reply.status.is_success() {
                return accepted(&reply, SCOPES).map(drop);
            }
            sender.fetched(self.protocol(), &reply.text).await;
            let seen = &mut self.account.lock().seen;
            seen.note(&item["id"]);
            if is_tsunami {
                seen.keep_tsunami(&item["id"], &reply.text);
            }
        }
        Ok(())
    }

    /// The key goes only to the configured host and to those under it, such as `data.api.dmdata.jp`.
    fn may_see_key(&self, url: &Url) -> bool {
        let (api, host) = (&self.settings.api_url, url.host_str().unwrap_or_default());
        let under = host.strip_suffix(api.host_str().unwrap_or_default());
        url.scheme() == api.scheme() && under.is_some_and(|prefix| prefix.is_empty() || prefix.ends_with('.'))
    }
}
