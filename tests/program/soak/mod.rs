//! Long runs: seeded faults on every feed, a steady load, and a replayed year.
//! `EEWTUI_SOAK=full` runs their long forms.

mod absent;
mod footprint;
mod hooks;
mod link;
mod services;
mod sockets;
mod steady;
mod viewers;
mod year;

use serde_json::Value;

use crate::support::json_lines;

fn is_full() -> bool {
    std::env::var("EEWTUI_SOAK").is_ok_and(|form| form == "full")
}

fn id(line: &Value) -> String {
    line["event_id"].as_str().unwrap().into()
}

/// The JSON lines of a writer that may be in the middle of one.
fn whole_lines(bytes: &[u8]) -> Vec<Value> {
    let end = bytes.iter().rposition(|byte| *byte == b'\n');
    json_lines(&bytes[..end.map_or(0, |end| end + 1)])
}
