//! DMData's WebSocket messages, in both versions.

use serde_json::{Value, json};

use super::{Shared, Version, telegram, topics};
use crate::event::Event;
use crate::feed::json::{self, Loose, Zone};
use crate::feed::protocol::{BadFrame, Ping, Protocol, Step, Stop};
use crate::jma;

pub struct Socket {
    pub(super) version: Version,
    pub(super) memory: Shared,
}

impl Protocol for Socket {
    fn ping(&self) -> Ping {
        match self.version {
            Version::V1 => Ping::Unproven,
            Version::V2 => Ping::Message(r#"{"type":"ping"}"#),
        }
    }

    fn opened(&mut self, step: &mut Step) {
        step.emit(Event::Carries(topics(&self.memory.lock().classifications)));
    }

    fn frame(&mut self, text: &str, step: &mut Step) -> Result<(), BadFrame> {
        // A downloaded or saved telegram has no envelope.
        if text.trim_start_matches(['\u{feff}', ' ', '\r', '\n', '\t']).starts_with('<') {
            step.emit(jma::decode(text, None).map_err(|error| BadFrame::new(error.to_string()))?);
            step.alive = true;
            return Ok(());
        }
        if let Some(stop) = plain_error(text) {
            step.stop = Some(stop);
            return Ok(());
        }
        let frame = json::parse(text)?;
        match frame["type"].as_str().ok_or_else(|| BadFrame::new("the frame has no type"))? {
            "start" => {
                let granted = frame.get("classifications").or(frame.get("classification")).filter(|it| it.is_array());
                if let Some(granted) = granted {
                    let granted: Vec<_> = granted.items().iter().filter_map(Loose::word).map(String::from).collect();
                    step.emit(Event::Carries(topics(&granted)));
                    self.memory.lock().classifications = granted;
                }
                step.heartbeat(frame["time"].time(Zone::Japan));
            }
            "ping" => {
                step.send.push(json!({"type": "pong", "pingId": frame["pingId"]}).to_string());
                step.heartbeat(None);
            }
            "pong" => step.answer(None),
            "data" => {
                telegram::decode(&frame, step)?;
                step.alive = true;
                let ledger = &mut self.memory.lock().ledger;
                ledger.note(&frame["id"]);
                if frame["head"]["type"].has("VTSE") {
                    ledger.keep_tsunami(&frame["id"], text);
                }
            }
            "error" => error(&frame, step),
            _ => {}
        }
        Ok(())
    }

    fn closed(&self, code: u16, reason: String) -> Stop {
        verdict(&code.to_string(), reason)
    }
}

/// Version 1 reports a failed start as plain text.
fn plain_error(text: &str) -> Option<Stop> {
    let text = Some(text.trim()).filter(|text| !text.starts_with(['{', '[']) && text.len() < 200)?;
    match text {
        _ if text.contains("simultaneous connections") => Some(Stop::Busy(text.into())),
        _ if text.contains("query parameter") => Some(Stop::Retry(text.into())),
        _ => None,
    }
}

fn error(frame: &Value, step: &mut Step) {
    let code = frame["code"].word().unwrap_or_default();
    let said = format!("error {code}: {}", frame["error"].word().unwrap_or_default().trim_end_matches('.'));
    let closing = frame["close"].flag() || frame["action"] == "close";
    // A server that says the link stays open is believed: leaving would blind us to what it still carries.
    let staying = frame["close"] == false || frame.get("action").is_some_and(Value::is_null);
    match verdict(&code, said.clone()) {
        Stop::Retry(_) if !closing => step.emit(Event::Complaint(said.into())),
        _ if staying => step.emit(Event::Complaint(said.into())),
        stop => step.stop = Some(stop),
    }
}

fn verdict(code: &str, said: String) -> Stop {
    match code {
        "4400" => Stop::Refused(format!("{said}; eewtui sent a bad request, so please report this")),
        "4409" => Stop::Busy(format!("{said}; the account's connections are all in use")),
        "4807" | "contract.end" => Stop::Refused(format!("{said}; renew the contract in DMData's control panel")),
        "4808" | "socket.end" => {
            Stop::Refused(format!("{said}; someone closed it through the account, so restart to reconnect now"))
        }
        _ => Stop::Retry(said),
    }
}
