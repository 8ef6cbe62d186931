//! The second relay: its tokens, and its reports beside Wolfx's.

use std::io::Write;
use std::os::unix::fs::PermissionsExt;

use chrono::{TimeDelta, Utc};
use serde_json::{Value, json};

use crate::support::frames::{self, Eew, after, greeting, time, with};
use crate::support::program::Program;
use crate::support::recording::Recording;
use crate::support::rig::Rig;
use crate::support::server::{Server, Web};

/// Takes the key `lk_SECRET` and the token `rt_SECRET`, which ends in so many days.
pub fn token_service(days_left: i64) -> Web {
    Web::new(move |request| {
        let ends = (Utc::now() + TimeDelta::days(days_left)).timestamp();
        match (request.line.as_str(), request.header("authorization")) {
            ("POST /api/refresh", Some("Bearer lk_SECRET")) => (
                200,
                json!({"ok": true, "token": "rt_SECRET", "expires_after_min": days_left * 1440}),
            ),
            ("POST /api/access", Some("Bearer rt_SECRET")) => (
                200,
                json!({"ok": true, "token": "at_SECRET", "refresh_expires_at": ends}),
            ),
            (_, given) => (401, json!({"ok": false, "code": "4201", "message": given})),
        }
    })
}

fn serve(rig: &Rig, service: &Web, more: &str) -> Server {
    rig.serve("jian", &format!("auth_url = '{}'\n{more}", service.origin))
}

fn log_in(rig: &Rig, key: &str) -> (Option<i32>, Program) {
    let mut program = Program::start(&mut rig.command("login jian"));
    writeln!(program.process.0.stdin.take().unwrap(), "{key}").unwrap();
    (program.process.exit_code(), program)
}

#[test]
fn a_stored_token_opens_the_socket_and_reaches_no_output() {
    let (rig, service) = (Rig::new(), token_service(180));
    let server = serve(&rig, &service, "");
    rig.run("--output json").ended(2, &["eewtui login jian"]);
    let (code, login) = log_in(&rig, " lk_SECRET ");
    assert_eq!(code, Some(0));
    login.out.says("warns two weeks before");
    let stored = std::fs::metadata(rig.path("eewtui/jian-token.json")).unwrap();
    assert_eq!(stored.permissions().mode() & 0o777, 0o600);

    let mut program = rig.watch("--record seen.jsonl");
    let mut peer = server.accept();
    assert_eq!(
        peer.opening.authorization.as_deref(),
        Some("Bearer at_SECRET")
    );
    peer.send(greeting("jian", Utc::now()));
    peer.send(Eew::warning(Utc::now(), 1).jian());
    program.line(json!({"feed": "jian", "grade": "warning", "alarm": true}));
    peer.send(json!({"type": "error", "code": 4006, "message": "at_SECRET rt_SECRET"}));
    program.line(json!({"feed": "jian", "state": "failed"}));
    program.process.signal(rustix::process::Signal::TERM);
    program.process.exit_code();
    let said = [
        login.out.text(),
        program.out.text(),
        program.errors.text(),
        rig.read("seen.jsonl"),
    ];
    assert!(
        said[3].contains("jma-eew") && !said.concat().contains("SECRET"),
        "{said:?}"
    );
    assert!(!said[2].contains("token ends"));
}

#[test]
fn a_refused_key_is_explained_and_leaves_the_stored_token_alone() {
    let (rig, service) = (Rig::new(), token_service(180));
    serve(&rig, &service, "");
    log_in(&rig, "lk_SECRET");
    let (code, refused) = log_in(&rig, "lk_WRONG");
    refused.errors.says("get a new key");
    assert!(code == Some(1) && !refused.errors.text().contains("WRONG"));
    assert!(rig.read("eewtui/jian-token.json").contains("rt_SECRET"));
    assert_eq!(log_in(&rig, "").0, Some(2));
}

#[test]
fn a_refused_token_is_not_tried_again_even_after_a_suspend() {
    let (rig, service) = (Rig::new(), token_service(180));
    serve(
        &rig,
        &service,
        "token = 'rt_WRONG'\n[network]\nlongest_retry = 0.01",
    );
    let mut program = rig.watch("");
    let line = program.line(json!({"state": "failed"}));
    assert!(
        line["reason"]
            .as_str()
            .unwrap()
            .contains("eewtui login jian"),
        "{line}"
    );
    program.process.suspend();
    program.process.signal(rustix::process::Signal::CONT);
    rig.feed_status(json!({"state": "failed"}));
    assert_eq!(service.count(), 1);
}

#[test]
fn a_token_that_ends_within_two_weeks_is_shown_by_the_monitor() {
    let (rig, service) = (Rig::new(), token_service(13));
    let server = serve(&rig, &service, "token = 'rt_SECRET'");
    let program = rig.watch("");
    let mut peer = server.accept();
    peer.send(greeting("jian", Utc::now()));
    program.errors.says("Jian's token ends on");
    assert!(
        rig.run("status --output json")
            .out
            .contains("token ends on")
    );
}

fn turns(lines: &[Value]) -> Vec<String> {
    let turn = |line: &Value| {
        format!("{} {} {}", line["change"], line["grade"], line["alarm"]).replace('"', "")
    };
    lines.iter().map(turn).collect()
}

/// Rule E4.
#[test]
fn a_chinese_report_without_an_intensity_joins_wolfxs_and_is_graded_by_the_estimate() {
    let recording = Recording::new(time("2026-01-01T03:00:00Z"));
    let origin = after(recording.at(0), -5);
    let first = frames::chinese("cenc_eew", recording.at(1), origin, 1);
    let later = |number, magnitude| {
        json!({"type": "cea", "Data": {"id": first["EventID"], "number": number,
        "originTime": origin.timestamp_millis(), "latitude": 30.37, "longitude": 102.94, "depth": 0, "magnitude": magnitude}})
    };
    recording
        .add(
            1,
            "wolfx",
            with(
                first.clone(),
                json!({"Magnitude": 4.2, "MaxIntensity": 5.5}),
            ),
        )
        .add(2, "jian", later(2, 4.3))
        .add(3, "jian", later(3, 7.4));
    assert_eq!(
        turns(&Rig::new().replay(&recording, ""))[..3],
        [
            "new forecast false",
            "update forecast false",
            "escalate warning true"
        ]
    );
}

/// Rule E3.
#[test]
fn a_japanese_warning_rings_once_and_grows_when_only_jian_goes_on() {
    let recording = Recording::new(time("2026-01-01T03:00:00Z"));
    let first = Eew::warning(recording.at(1), 3);
    let later = Eew {
        serial: 4,
        magnitude: 7.9,
        ..first.clone()
    };
    recording
        .add(1, "wolfx", first.wolfx())
        .add(1.5, "jian", first.jian())
        .add(2, "p2pquake", first.p2pquake())
        .add(5, "jian", later.jian());
    let lines = Rig::new().replay(&recording, "");
    assert_eq!(lines.iter().filter(|line| line["alarm"] == true).count(), 1);
    let last = lines.iter().rfind(|line| line["feed"] == "jian").unwrap();
    assert_eq!(
        (&last["magnitude"], &last["serial"]),
        (&json!(7.9), &json!(4))
    );
    assert!(!last["areas"].as_array().unwrap().is_empty());
}

fn lone_report(
    kind: &str,
    at: chrono::DateTime<Utc>,
    number: u32,
    position: (f64, f64),
    magnitude: f64,
) -> Value {
    json!({"type": kind, "Data": {"id": "1", "eventId": "1", "number": number, "originTime": at.timestamp_millis(),
        "latitude": position.0, "longitude": position.1, "depth": 10, "magnitude": magnitude}})
}

/// Rule E4.
#[test]
fn an_earthquake_off_taiwan_is_graded_by_the_shaking_on_land() {
    let grade = |position| {
        let recording = Recording::new(time("2026-01-01T03:00:00Z"));
        recording.add(
            5,
            "jian",
            lone_report("cwa-eew", recording.at(0), 1, position, 5.8),
        );
        Rig::new().replay(&recording, "")[0]["grade"].clone()
    };
    assert_eq!(
        [grade((23.9, 121.6)), grade((23.6, 122.6))],
        ["warning", "forecast"]
    );
}

#[test]
fn a_provinces_higher_serial_does_not_hide_the_national_report() {
    let recording = Recording::new(time("2026-01-01T03:00:00Z"));
    let report = |kind, number, magnitude| {
        lone_report(kind, recording.at(0), number, (30.3, 103.5), magnitude)
    };
    recording
        .add(5, "jian", report("cea-pr", 3, 4.0))
        .add(6, "jian", report("cea", 2, 6.8))
        .add(7, "jian", report("cea-pr", 4, 6.8));
    let lines = Rig::new().replay(&recording, "--home Chengdu");
    let alarms: Vec<_> = lines.iter().filter(|line| line["alarm"] == true).collect();
    assert!(
        alarms.len() == 1 && alarms[0]["agency"] == "cenc",
        "{lines:?}"
    );
}
