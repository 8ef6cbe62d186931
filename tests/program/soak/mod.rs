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

fn is_full() -> bool {
    std::env::var("EEWTUI_SOAK").is_ok_and(|form| form == "full")
}

fn id(line: &Value) -> String {
    line["event_id"].as_str().unwrap().into()
}
