//! An alarm gets to the person, or the monitor says that it cannot.

use std::collections::BTreeSet;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use chrono::Utc;
use rustix::process::Signal;
use serde_json::{Value, json};

use crate::alerts::recording;
use crate::history::FILE;
use crate::hooks::{appending, heard};
use crate::support::frames::{self, Eew};
use crate::support::program::Program;
use crate::support::rig::{Rig, greet};
use crate::support::server::{Request, Server, Web};
use crate::support::{assert_has, changes, eventually, json_lines};

/// A service that answers 503 until it is back.
struct Absent {
    web: Web,
    is_back: Arc<AtomicBool>,
}

impl Absent {
    fn new() -> Self {
        let is_back = Arc::new(AtomicBool::new(false));
        let shared = is_back.clone();
        let status = move || {
            if shared.load(Ordering::SeqCst) {
                200
            } else {
                503
            }
        };
        Self {
            web: Web::new(move |_| (status(), json!(""))),
            is_back,
        }
    }

    fn lines(&self) -> Vec<Value> {
        let requests = self.web.requests();
        requests.iter().map(|it| it.body.parse().unwrap()).collect()
    }
}

#[track_caller]
fn status_becomes(rig: &Rig, code: i32) -> String {
    eventually("the status", || {
        Some(rig.run("status")).filter(|it| it.code == code)
    })
    .out
}

fn owed_rows(rig: &Rig) -> Option<i64> {
    let history = rusqlite::Connection::open(rig.path(FILE)).ok()?;
    history
        .query_row("SELECT count(*) FROM owed", [], |row| row.get(0))
        .ok()
}

#[test]
fn a_warning_reaches_a_url_that_was_away_and_health_says_so_meanwhile() {
    let (rig, service, now) = (Rig::new(), Absent::new(), Utc::now());
    let server = rig.serve(
        "wolfx",
        &format!("[[hook]]\nurl = '{}'", service.web.origin),
    );
    let mut terminal = rig.terminal("", (100, 24));
    let mut peer = greet(&server, "wolfx");
    status_becomes(&rig, 0);
    peer.send(frames::wolfx_tsunami(
        now,
        now,
        "active",
        &[("岩手県", "warning")],
    ));
    assert!(status_becomes(&rig, 1).contains("trouble with hook 1"));
    terminal.shows("hook 1: HTTP 503");
    service.is_back.store(true, Ordering::SeqCst);
    status_becomes(&rig, 0);
    assert!(service.lines().len() > 3);
}

#[test]
fn a_cancel_a_lifting_and_an_outage_outlast_a_kill_and_history_holds_no_token() {
    let (rig, service, now) = (Rig::new(), Absent::new(), Utc::now());
    let hook = format!(
        "[alarm]\nfeed_grace = 0\n[[hook]]\non = ['alarm', 'lifted', 'feed_down']\nurl = '{}/SECRET'\nheaders = {{ Key = 'SECRET' }}",
        service.web.origin
    );
    let server = rig.serve("wolfx", &hook);
    let first = rig.watch("");
    let mut peer = greet(&server, "wolfx");
    let warning = Eew::warning(now, 1);
    peer.send(warning.wolfx());
    peer.send(warning.wolfx_cancel());
    peer.send(frames::wolfx_tsunami(
        now,
        frames::after(now, -60),
        "active",
        &[("岩手県", "warning")],
    ));
    peer.send(frames::wolfx_tsunami(now, now, "cleared", &[]));
    drop(peer);
    eventually("the stored queue", || {
        (owed_rows(&rig) == Some(3)).then_some(())
    });
    first.process.signal(Signal::KILL);
    drop(first);

    service.is_back.store(true, Ordering::SeqCst);
    let mut second = rig.watch("");
    eventually("an empty queue", || {
        (owed_rows(&rig) == Some(0)).then_some(())
    });
    second.process.signal(Signal::TERM);
    second.process.exit_code();
    let restored: Vec<_> = service
        .lines()
        .into_iter()
        .filter(|it| it["restored"] == true)
        .collect();
    for expected in [
        json!({"change": "cancel"}),
        json!({"lifted": "alert"}),
        json!({"outage": "began"}),
    ] {
        let count = restored
            .iter()
            .filter(|line| crate::support::has(line, &expected))
            .count();
        assert_eq!(count, 1, "{expected} in {restored:?}");
    }
    for file in ["history.sqlite3", "history.sqlite3-wal", "eewtui.log"] {
        let bytes = std::fs::read(rig.path("eewtui").join(file)).unwrap_or_default();
        assert!(
            !String::from_utf8_lossy(&bytes).contains("SECRET"),
            "{file}"
        );
    }
}

#[test]
fn a_lost_message_is_bad_health_until_ack_and_a_missing_program_even_then() {
    let (rig, refusing) = (Rig::new(), Web::new(|_| (404, json!(""))));
    let server = rig.serve("wolfx", &format!("[[hook]]\nurl = '{}'", refusing.origin));
    let program = rig.watch("");
    let mut peer = greet(&server, "wolfx");
    peer.send(Eew::warning(Utc::now(), 1).wolfx());
    program.errors.says("hook 1: HTTP 404");
    status_becomes(&rig, 1);
    rig.run("ack").ended(0, &[]);
    status_becomes(&rig, 0);
    assert_eq!(refusing.count(), 1);

    let rig = Rig::new();
    let server = rig.serve("wolfx", "[[hook]]\ncommand = 'not-installed'");
    let mut terminal = rig.terminal("", (100, 24));
    let mut peer = greet(&server, "wolfx");
    peer.send(frames::wolfx_tsunami(
        Utc::now(),
        Utc::now(),
        "cleared",
        &[],
    ));
    terminal.shows("AN ALARM MAY NOT REACH YOU");
    rig.run("ack").ended(0, &[]);
    rig.run("status").ended(1, &["trouble with hook 1"]);
}

/// Rule A5.
#[test]
fn when_parts_the_hooks_and_one_for_home_hears_of_an_alert_that_comes_to_concern_it() {
    let (rig, recording) = (Rig::new(), recording());
    let forecast = |serial, magnitude| Eew {
        intensity: "4",
        magnitude,
        ..Eew::forecast(recording.at(serial), serial)
    };
    recording
        .add(1, "wolfx", forecast(1, 5.0).wolfx())
        .add(2, "wolfx", forecast(2, 7.0).wolfx());
    let hook = |when| appending(when, "'alarm'") + &format!("when = '{when}'");
    let lines = rig
        .configure(&["home", "elsewhere", "any"].map(hook).concat())
        .replay(&recording, "--home Kochi --hooks");
    assert_eq!(changes(&lines), "new! update");
    assert_has(
        &heard(&rig, "home", 1).into(),
        json!([{"serial": 2, "alarm": true, "reason": "home"}]),
    );
    for file in ["elsewhere", "any"] {
        assert_has(&heard(&rig, file, 1).into(), json!([{"serial": 1}]));
    }
}

#[test]
fn home_s_warning_ends_the_speech_about_a_far_earthquake() {
    let rig = Rig::new();
    let gate = std::fs::File::create(rig.path("gate")).unwrap();
    gate.lock().unwrap();
    let voice = "[[hook]]\ncommand = ['sh', '-c', 'cat >> said; flock gate true; echo >> finished']\ntimeout = 60\nserial = true\ninterrupt = true";
    let server = rig.serve("wolfx", voice);
    let _program = rig.watch("--home Uwajima");
    let mut peer = greet(&server, "wolfx");
    peer.send(
        Eew {
            position: (43.0, 145.9),
            intensity: "4",
            ..Eew::forecast(Utc::now(), 1).id("far")
        }
        .wolfx(),
    );
    heard(&rig, "said", 1);
    peer.send(Eew::warning(Utc::now(), 1).id("near").wolfx());
    heard(&rig, "said", 2);
    gate.unlock().unwrap();
    let expected = json!([{"event_id": "far"}, {"event_id": "near"}, {"event_id": "far"}]);
    assert_has(&heard(&rig, "said", 3).into(), expected);
    eventually("both ends", || {
        (rig.read("finished") == "\n\n").then_some(())
    });
}

#[test]
fn the_key_that_silences_a_warning_does_nothing_else_but_ctrl_c_quits() {
    for (keys, quits) in [("q", false), ("\x03", true)] {
        let rig = Rig::new();
        let server = rig.serve("wolfx", "");
        let mut terminal = rig.terminal("", (100, 24));
        let mut peer = greet(&server, "wolfx");
        peer.send(Eew::warning(Utc::now(), 1).wolfx());
        terminal.shows("any key: silence");
        terminal.press(keys);
        if !quits {
            terminal.shows("? help");
            terminal.press("q");
        }
        assert_eq!(terminal.process.exit_code(), Some(0));
    }
}

#[test]
fn any_home_can_rehearse_its_own_alarm() {
    let rig = Rig::new();
    rig.run("demo home").ended(2, &["needs a home"]);
    rig.configure(&appending("lifted", "'lifted'"));
    let cases = [
        ("宮古市", "eew quake tsunami"),
        ("松本市", "eew quake"),
        ("成都", "eew"),
        ("花蓮市", "eew"),
        ("37.77,-122.4", "eew"),
    ];
    for (home, expected) in cases {
        let lines = rig
            .run(&format!(
                "demo home --home {home} --speed max --output json --hooks"
            ))
            .lines();
        let alarms: Vec<_> = lines.iter().filter(|line| line["alarm"] == true).collect();
        let kinds: Vec<_> = alarms.iter().filter_map(|it| it["kind"].as_str()).collect();
        assert_eq!(kinds.join(" "), expected, "{home}");
        for alarm in &alarms {
            assert_has(
                alarm,
                json!({"playback": "demo", "homes": [{"affected": true}]}),
            );
        }
        assert!(alarms[0]["homes"][0]["arrival"].as_str() > alarms[0]["received"].as_str());
    }
    assert_has(
        &heard(&rig, "lifted", 1).into(),
        json!([{"lifted": "alert"}]),
    );
    rig.run("init --home 宮古市 --config own.toml")
        .ended(0, &["eewtui demo home --config own.toml"]);
}

#[test]
fn a_body_may_name_every_field_that_a_hook_gets_and_no_other() {
    let rig = Rig::new();
    rig.configure(&appending("lines", "'change', 'feed_down', 'alive'"));
    for scenario in ["earthquake", "tsunami", "eruption", "outage"] {
        rig.run(&format!("demo {scenario} --speed max --hooks"))
            .ended(0, &[]);
    }
    let mut names = BTreeSet::new();
    for line in json_lines(rig.read("lines").as_bytes()) {
        for (name, value) in line.as_object().unwrap() {
            match value {
                Value::Array(_) => {}
                Value::Object(inner) => {
                    names.extend(inner.keys().map(|it| format!("{{{name}_{it}}}")))
                }
                _ => _ = names.insert(format!("{{{name}}}")),
            }
        }
    }
    assert!(names.len() > 55, "{names:?}");
    let hook = |keys: &str| format!("[[hook]]\nurl = 'http://127.0.0.1:1'\n{keys}");
    let all = String::from_iter(names);
    rig.configure(&hook(&format!("body = {{ all = '{all}' }}")))
        .run("demo --speed max")
        .ended(0, &[]);
    for (keys, error) in [
        ("body = { a = '{txt}' }", "unknown placeholder {txt}"),
        ("body = { a = '{SECRETTOKEN123}' }", "unknown placeholder;"),
        ("body = { a = 1 }\nformat = 'text'", "sent as JSON"),
        ("interrupt = true", "only with serial"),
    ] {
        rig.configure(&hook(keys))
            .run("demo --speed max")
            .ended(2, &[error]);
    }
}

#[test]
fn a_200_whose_body_breaks_off_has_taken_the_message() {
    let (rig, service) = (Rig::new(), Server::new());
    let url = service.url().replace("ws:", "http:");
    let server = rig.serve("wolfx", &format!("[[hook]]\nurl = '{url}'"));
    let _program = rig.watch("");
    let mut peer = greet(&server, "wolfx");
    peer.send(Eew::warning(Utc::now(), 1).wolfx());
    let mut tcp = service.connection();
    Request::read(&tcp).unwrap();
    tcp.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nok")
        .unwrap();
    drop(tcp);
    let receipts = || {
        let history = rusqlite::Connection::open(rig.path(FILE)).ok()?;
        history
            .query_row("SELECT 1 FROM receipts", [], |_| Ok(()))
            .ok()
    };
    eventually("a receipt", receipts);
}

#[test]
#[ignore = "needs strace"]
fn a_hooks_name_is_looked_up_in_the_hosts_file_before_any_alarm() {
    let rig = Rig::new();
    let _server = rig.serve("wolfx", "[[hook]]\nurl = 'http://localhost:1/'");
    let _program = Program::start(&mut rig.traced("--output json", "-e trace=openat"));
    eventually("the lookup", || {
        rig.read("trace").contains("/etc/hosts").then_some(())
    });
}
