//! A replayed year.

use std::io::Write;

use serde_json::json;

use super::footprint::{assert_memory_is_flat, memory_kib};
use super::is_full;
use crate::support::frames::{self, Eew, after};
use crate::support::program::Program;
use crate::support::recording::Recording;
use crate::support::rig::Rig;

#[test]
fn a_year_rings_once_for_each_warning_in_flat_memory() {
    let (rig, (beats, forecasts)) = (Rig::new(), if is_full() { (1440, 8) } else { (4, 2) });
    let mut program = Program::start(&mut rig.command("replay - --speed max --output json"));
    let (mut input, mut warm) = (program.process.0.stdin.take().unwrap(), 0);
    for day in 0..365 {
        let recording = Recording::new(after(frames::time("2026-01-01T00:00:00Z"), day * 86_400));
        for second in (0..beats).map(|beat| beat * (86_400 / beats)) {
            recording.add(
                second,
                "wolfx",
                frames::heartbeat("wolfx", recording.at(second)),
            );
        }
        for (number, second) in (0..=forecasts).map(|number| (number, 1000 + number * 9000)) {
            let eew = if number == forecasts {
                Eew::warning
            } else {
                Eew::forecast
            }(recording.at(second), 1)
            .id(format!("{day}.{number}"));
            recording
                .add(second, "wolfx", eew.wolfx())
                .add(second + 1, "nied", eew.nied())
                .add(second + 400, "wolfx", eew.wolfx());
            recording.add(
                second + 200,
                "p2pquake",
                frames::p2p_quake(recording.at(second + 200), &eew),
            );
        }
        input.write_all(recording.text().as_bytes()).unwrap();
        if day == 180 {
            warm = memory_kib(&program.process);
        }
    }
    assert_memory_is_flat(warm, &program.process);
    drop(input);
    program.line(json!({"event_id": format!("364.{forecasts}"), "change": "end"}));
    let rang: Vec<_> = program
        .lines(json!({"alarm": true}))
        .iter()
        .map(|line| line["event_id"].clone())
        .collect();
    assert_eq!(
        rang,
        (0..365)
            .map(|day| json!(format!("{day}.{forecasts}")))
            .collect::<Vec<_>>()
    );
}
