//! A live monitor under a steady load, whose memory has to stop growing.
//!
//! This is a run of its own because frozen viewers and absent hooks make the allocator keep several
//! spare MiB, in which a leak could hide.

use chrono::Utc;
use serde_json::json;

use super::footprint::{Handles, assert_memory_is_flat, memory_kib};
use super::is_full;
use crate::support::eventually;
use crate::support::frames::Eew;
use crate::support::rig::{Rig, greet};
use crate::support::server::Web;

/// In each round the feed connects anew, a viewer comes and goes, and so many warnings ring.
const WARNINGS_IN_A_ROUND: usize = 20;
/// By then the lists of alerts and SQLite's cache are full.
const ROUNDS_TO_WARM_UP: usize = 30;

#[test]
fn memory_is_flat_under_warnings_reconnects_hooks_and_viewers() {
    let rounds = ROUNDS_TO_WARM_UP + if is_full() { 250 } else { 25 };
    let (rig, hook) = (Rig::new(), Web::new(|_| (200, json!(""))));
    let hooks = format!(
        "[[hook]]\ncommand = 'true'\n[[hook]]\nurl = '{}'",
        hook.origin
    );
    let server = rig.serve(
        "wolfx",
        &format!("[network]\nlongest_retry = 0.02\n{hooks}"),
    );
    let monitor = rig.watch("");
    let (mut warm_kib, mut warm_handles) = (0, Handles::default());
    for round in 0..rounds {
        let mut peer = greet(&server, "wolfx");
        let mut viewer = rig.watch("attach");
        viewer.line(json!({"kind": "link"}));
        let events = round * WARNINGS_IN_A_ROUND..(round + 1) * WARNINGS_IN_A_ROUND;
        for event in events.clone() {
            peer.send(Eew::warning(Utc::now(), 1).id(event).wolfx());
            viewer.line(json!({"event_id": event.to_string(), "alarm": true}));
        }
        eventually("the hook", || (hook.count() == events.end).then_some(()));
        if round == ROUNDS_TO_WARM_UP {
            warm_kib = memory_kib(&monitor.process);
            warm_handles.note_peak(&monitor.process);
        }
    }
    assert_memory_is_flat(warm_kib, &monitor.process);
    warm_handles.assert_no_more_in(&monitor.process);
}
