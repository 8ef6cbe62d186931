//! Wolfx, which relays Japanese, Chinese and Taiwanese agencies over one socket.

mod eew;
mod lists;
mod snapshots;

use std::collections::VecDeque;
use std::time::Duration;

use strum::{Display, EnumString, VariantArray};
use url::Url;

use super::json::{self, Lenient};
use super::protocol::{BadFrame, Ping, Protocol, ProtocolOutput};
use super::{SILENCE_TIMEOUT, Service, built_in};
use crate::event::{Agency, Event, Topic};
use snapshots::SnapshotState;

/// Leaves the greeting and our answer to it a moment of their own.
const FIRST_QUERY: Duration = Duration::from_millis(250);
/// Of queries sent closer together than about a second, only the first is answered.
const QUERY_GAP: Duration = Duration::from_millis(1500);
/// Half the time for which a tsunami snapshot is trusted.
const TSUNAMI_REFRESH: Duration = Duration::from_secs(45);

/// The kinds of frame, in the order in which they are queried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantArray)]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub enum Source {
    JmaEew,
    JmaTsunami,
    CencEew,
    ScEew,
    FjEew,
    CqEew,
    CwaEew,
    JmaSpecialEq,
    JmaEqlist,
    CencEqlist,
}

impl Source {
    fn query(self) -> Option<String> {
        (self != Self::CwaEew).then(|| format!("query_{}", self.to_string().replace('_', "")))
    }

    fn topic(self) -> Option<Topic> {
        match self {
            Self::JmaEew => Some(Topic::JapanEew),
            Self::JmaTsunami => Some(Topic::Tsunami),
            Self::CencEew | Self::ScEew | Self::FjEew | Self::CqEew => Some(Topic::ChinaEew),
            Self::CwaEew | Self::JmaSpecialEq | Self::JmaEqlist | Self::CencEqlist => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub url: Url,
    pub silence_timeout: Duration,
    pub sources: Vec<Source>,
}

impl Default for Settings {
    fn default() -> Self {
        let url = built_in("wss://ws-api.wolfx.jp/all_eew");
        Self { url, silence_timeout: SILENCE_TIMEOUT, sources: Source::VARIANTS.to_vec() }
    }
}

impl Settings {
    /// The source of a single-source address.
    fn only(&self) -> Option<Source> {
        self.url.path().trim_end_matches('/').rsplit('/').next()?.parse().ok()
    }

    /// The selected sources that the address carries.
    pub fn carried(&self) -> Vec<Source> {
        let excluded = self.url.query_pairs().find(|(key, _)| key == "exclude").unwrap_or_default().1;
        let carried = |source: &Source| {
            self.sources.contains(source)
                && self.only().is_none_or(|only| only == *source)
                && !excluded.split(',').any(|name| name.parse() == Ok(*source))
        };
        Source::VARIANTS.iter().copied().filter(carried).collect()
    }
}

impl Service for Settings {
    fn urls(&self) -> Vec<Url> {
        vec![self.url.clone()]
    }

    fn silence_timeout(&self) -> Duration {
        self.silence_timeout
    }

    fn topics(&self) -> Vec<Topic> {
        self.carried().into_iter().filter_map(Source::topic).collect()
    }

    fn protocol(&self) -> Box<dyn Protocol> {
        Box::new(Wolfx {
            queries: self.carried().into(),
            settings: self.clone(),
            awaited: Vec::new(),
            refresh_tsunami: false,
        })
    }
}

struct Wolfx {
    settings: Settings,
    queries: VecDeque<Source>,
    /// The sources whose answers have not come; they are given up some time after the last query.
    awaited: Vec<Source>,
    refresh_tsunami: bool,
}

impl Protocol for Wolfx {
    fn ping(&self) -> Ping {
        Ping::Message("ping")
    }

    fn opened(&mut self, output: &mut ProtocolOutput) {
        output.wake_in = Some(FIRST_QUERY);
    }

    fn wake(&mut self, output: &mut ProtocolOutput) {
        let queued = std::iter::from_fn(|| self.queries.pop_front()).find(|source| source.query().is_some());
        let next = queued.or(self.refresh_tsunami.then_some(Source::JmaTsunami));
        if queued.is_none() {
            self.awaited.clear();
        }
        if let Some(source) = next {
            output.send.extend(source.query());
            self.awaited.push(source);
        }
        output.wake_in = Some(if self.queries.is_empty() { TSUNAMI_REFRESH } else { QUERY_GAP });
    }

    fn frame(&mut self, text: &str, output: &mut ProtocolOutput) -> Result<(), BadFrame> {
        let frame = json::parse(text)?;
        let source = match frame["type"].as_str() {
            Some("heartbeat") => {
                output.heartbeat(frame["timestamp"].millis());
                output.send.push("ping".into());
                None
            }
            Some("pong") => {
                output.answer(frame["timestamp"].millis());
                None
            }
            Some(kind) => kind.parse().ok(),
            // The description of CWA's frames gives them no type.
            None if self.settings.only().is_none() && eew::is_from_cwa(&frame) => Some(Source::CwaEew),
            None => Some(self.settings.only().ok_or_else(|| BadFrame::new("the frame has no type"))?),
        };
        let Some(source) = source.filter(|source| self.settings.sources.contains(source)) else { return Ok(()) };
        output.answers_query = self.awaited.contains(&source);
        self.awaited.retain(|awaited| *awaited != source);
        match source {
            Source::JmaEew => output.emit(eew::japanese(&frame)?),
            Source::CencEew => output.emit(eew::chinese(&frame, Agency::Cenc)?),
            Source::ScEew => output.emit(eew::chinese(&frame, Agency::Sichuan)?),
            Source::FjEew => output.emit(eew::chinese(&frame, Agency::Fujian)?),
            Source::CqEew => output.emit(eew::chinese(&frame, Agency::Chongqing)?),
            Source::CwaEew => output.emit(eew::chinese(&frame, Agency::Cwa)?),
            Source::JmaEqlist => lists::decode(&frame, Agency::Jma, output),
            Source::CencEqlist => lists::decode(&frame, Agency::Cenc, output),
            Source::JmaSpecialEq => snapshots::special(&frame, output),
            Source::JmaTsunami => {
                let trust = snapshots::tsunami(&frame, output);
                self.refresh_tsunami = trust != SnapshotState::Calm;
                let mut topics = self.settings.topics();
                topics.retain(|topic| *topic != Topic::Tsunami || trust != SnapshotState::Doubted);
                output.emit(Event::Carries(topics));
            }
        }
        output.alive = true;
        Ok(())
    }
}
