//! Status, metrics, stalls, signals, clocks and logs.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use chrono::Utc;
use rustix::process::Signal;
use serde_json::json;

use crate::hooks::{appending, heard};
use crate::support::eventually;
use crate::support::frames::Eew;
use crate::support::program::{Capture, Process};
use crate::support::rig::{Rig, greet};
use crate::support::server::{Server, Web, closed_port};
use crate::support::telegrams::Telegram;

#[test]
fn status_and_metrics_follow_the_feeds() {
    let (rig, wolfx, port) = (Rig::new(), Server::new(), closed_port());
    rig.run("status").ended(3, &["not running"]);
    let nied = rig.serve("nied", &format!("[wolfx]\nurl = '{}'\n[metrics]\nlisten = '127.0.0.1:{port}'", wolfx.url()));
    let mut program = rig.watch("--feed nied,wolfx");
    program.line(json!({"state": "connecting"}));
    rig.run("status").ended(2, &["BLIND"]);
    let mut peer = greet(&nied, "nied");
    peer.send(Eew { place: "#(id)|", ..Eew::warning(Utc::now(), 1) }.nied());
    program.line(json!({"alarm": true}));
    let line = rig
        .run("status")
        .ended(1, &["EARTHQUAKE WARNING", "1/2 feeds live, down: wolfx, not covered: China EEW, Tsunami"])
        .out
        .clone();
    assert!(line.lines().count() == 1 && !line.contains(['#', '|']));

    let (mut scrape, mut metrics) = (TcpStream::connect(("127.0.0.1", port)).unwrap(), String::new());
    scrape
        .write_all(b"GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n")
        .and_then(|()| scrape.read_to_string(&mut metrics))
        .unwrap();
    let gauges = [
        "heartbeat_age_seconds",
        "reconnects_total",
        "bad_frames_total",
        "report_delay_seconds",
        "clock_offset_seconds",
    ];
    let fixed = [
        "feed_up{feed=\"nied\"} 1",
        "feed_up{feed=\"wolfx\"} 0",
        "active_alerts{kind=\"eew\"} 1",
        "hook_failures_total 0",
    ];
    for sample in gauges.map(|name| format!("feed_{name}{{feed=\"nied\"}} ")).iter().map(String::as_str).chain(fixed) {
        assert!(metrics.contains(&format!("\neewtui_{sample}")), "{sample} in {metrics}");
    }

    let _peer = greet(&wolfx, "wolfx");
    program.line(json!({"feed": "wolfx", "state": "live"}));
    rig.watch("--feed nied").errors.says("metrics: cannot listen");
    rig.run("status").ended(0, &["2/2 feeds live"]);
    drop(program);
    rig.run("status").ended(3, &["not running"]);
}

#[test]
fn a_frozen_terminal_stops_nothing_and_is_current_when_it_thaws() {
    let (rig, server) = (Rig::new(), Server::new());
    let api = Web::dmdata(&server, |_| None);
    rig.serve_dmdata(&api, &appending("alarms", "'alarm'"));
    let mut terminal = rig.terminal("", (200, 60));
    let mut peer = greet(&server, "dmdata");
    terminal.shows("ALL QUIET");
    terminal.freeze(true);
    for eew in (1..200).map(|serial| Eew::forecast(Utc::now(), serial)).chain([Eew::warning(Utc::now(), 200)]) {
        peer.send(Telegram::eew("VXSE45", &eew).frame());
    }
    peer.send(json!({"type": "ping", "pingId": "frozen"}));
    peer.expect("frozen");
    heard(&rig, "alarms", 1);
    eventually("history", || rig.run("history").out.contains("#200").then_some(()));
    terminal.freeze(false);
    terminal.shows("WARNING  #200");

    terminal.freeze(true);
    terminal.process.signal(Signal::TERM);
    assert_eq!((terminal.process.exit_code(), terminal.echoes(), peer.close_code()), (Some(0), true, Some(1000)));
    assert_eq!(api.lines("DELETE"), ["DELETE /v2/socket/101"]);
}

#[test]
fn a_full_pipe_stops_nothing_and_a_closed_one_ends_quietly() {
    let rig = Rig::new();
    let server = rig.serve("wolfx", &appending("alarms", "'alarm'"));
    let mut process =
        Process(rig.command("--output json").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap());
    let mut peer = greet(&server, "wolfx");
    (1..500).for_each(|serial| peer.send(Eew::forecast(Utc::now(), serial).wolfx()));
    peer.send(Eew::warning(Utc::now(), 500).wolfx());
    heard(&rig, "alarms", 1);
    let errors = Capture::of(process.0.stderr.take().unwrap());
    drop(process.0.stdout.take());
    assert_eq!((process.exit_code(), errors.text()), (Some(0), String::new()));
}

#[test]
fn a_suspended_monitor_does_not_pass_for_well_and_reconnects_on_waking() {
    let rig = Rig::new();
    let server = rig.serve("wolfx", "");
    let mut program = rig.watch("");
    let mut stale = greet(&server, "wolfx");
    program.line(json!({"state": "live"}));
    program.process.signal(Signal::STOP);
    // Each question waits two seconds for its answer, which together is longer than a suspend has to be.
    (0..3).for_each(|_| _ = rig.run("status").ended(3, &["not answering"]));
    (1..=50).for_each(|serial| stale.send(Eew::warning(Utc::now(), serial).wolfx()));
    program.process.signal(Signal::CONT);
    program.line(json!({"serial": 50}));
    program.line(json!({"reason": "reconnecting after a suspend or a step of the clock"}));
    let _fresh = greet(&server, "wolfx");
    rig.feed_status(json!({"state": "live", "reconnects": 1}));
}

#[test]
#[ignore = "needs libfaketime"]
fn a_step_of_the_clock_reconnects_at_once_and_ends_no_alert() {
    let mut rig = Rig::new();
    let shown = std::process::Command::new("faketime").args(["-m", "now", "printenv", "LD_PRELOAD"]).output().unwrap();
    let library = String::from_utf8(shown.stdout).unwrap().trim().to_owned();
    let settings = [
        ("FAKETIME_TIMESTAMP_FILE", "clock"),
        ("FAKETIME_NO_CACHE", "1"),
        ("FAKETIME_DONT_FAKE_MONOTONIC", "1"),
        ("LD_PRELOAD", &library),
    ];
    rig.variables.extend(settings.map(|(name, value)| (name, value.to_owned())));
    let server = rig.write("clock", "+0").serve("wolfx", "");
    let mut program = rig.watch("");
    let mut peer = greet(&server, "wolfx");
    peer.send(Eew::warning(Utc::now(), 1).wolfx());
    program.line(json!({"alarm": true}));
    std::fs::rename(rig.write("next", "+2h").path("next"), rig.path("clock")).unwrap();
    let mut peer = greet(&server, "wolfx");
    peer.send(Eew::warning(Utc::now(), 2).wolfx());
    program.line(json!({"serial": 2}));
    assert_eq!(crate::support::changes(&program.lines(json!({"kind": "eew"}))), "new! update");
    program.line(json!({"reason": "reconnecting after a suspend or a step of the clock"}));
}

#[test]
fn the_log_rotates_and_keeps_three_old_files() {
    let rig = Rig::new();
    let server = rig.serve("wolfx", "");
    rig.write("eewtui/eewtui.log", "x".repeat(1 << 20));
    (1..=3).for_each(|age| _ = rig.write(&format!("eewtui/eewtui.log.{age}"), age.to_string()));
    let _running = (rig.watch(""), greet(&server, "wolfx"));
    eventually("a new log", || (rig.read("eewtui/eewtui.log").contains("wolfx live")).then_some(()));
    assert_eq!([1, 3, 4].map(|age| rig.read(&format!("eewtui/eewtui.log.{age}")).replace('x', "")), ["", "2", ""]);
    assert_eq!(rig.read("eewtui/eewtui.log.1").len(), 1 << 20);
}
