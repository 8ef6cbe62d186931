//! DMData's two protocols.

use chrono::Utc;
use serde_json::{Value, json};

use crate::support::frames::{Eew, after, iso, with};
use crate::support::rig::{Rig, greet};
use crate::support::server::{Server, Web};
use crate::support::telegrams::Telegram;
use crate::support::{assert_has, changes, eventually};

fn warning(id: &str) -> Telegram {
    Telegram::eew("VXSE45", &Eew::warning(Utc::now(), 1).id(id))
}

#[test]
fn a_session_starts_answers_pings_and_closes_only_its_own_socket() {
    let (rig, server) = (Rig::new(), Server::new());
    let api = Web::dmdata(&server, |_| None);
    rig.serve_dmdata(&api, "");
    let mut program = rig.watch("--record frames");
    let mut peer = greet(&server, "dmdata");
    assert_eq!(
        (&*peer.opening.target, peer.opening.subprotocol.as_deref()),
        ("/?ticket=TICKET-101", Some("dmdata.v2"))
    );
    assert_eq!(api.requests()[0].header("authorization"), Some("Basic U0VDUkVULktFWTo="));
    peer.send(json!({"type": "ping", "pingId": "012"}));
    assert_eq!(peer.expect("pong"), r#"{"type":"pong","pingId":"012"}"#);
    peer.send(json!({"type": "error", "error": "Wrong pingId.", "code": 4640, "close": false}));
    for compression in [Some("gzip"), Some("zip"), None] {
        let id = format!("{compression:?}").replace('"', "");
        peer.send(warning(&id).packed(compression));
        program.line(json!({"event_id": id, "alarm": true, "unverified": false}));
    }
    peer.send(with(warning("tampered").frame(), json!({"id": "0"})));
    program.line(json!({"event_id": "tampered", "alarm": true, "unverified": true}));
    peer.send(json!({"type": "error", "error": "Bad ticket TICKET-101 of SECRET.KEY.", "code": 4404, "close": true}));
    let _peer = greet(&server, "dmdata");
    assert_eq!(api.lines("/socket"), ["POST /v2/socket", "DELETE /v2/socket/101", "POST /v2/socket"]);
    program.line(json!({"state": "retrying", "reason": "error 4404: Bad ticket [secret] of [secret]"}));
    rig.feed_status(json!({"bad_frames": 1}));
    for file in ["frames", "eewtui/eewtui.log"] {
        let text = eventually(file, || Some(rig.read(file)).filter(|text| text.contains("Bad ticket")));
        assert!(!text.contains("SECRET") && !text.contains("TICKET"), "{text}");
    }
}

#[test]
fn without_classifications_the_contracts_decide() {
    let (rig, server) = (Rig::new(), Server::new());
    let contracts = json!({"items": [{"classification": "eew.warning", "isValid": true}, {"classification": "eew.forecast", "isValid": false}]});
    let api =
        Web::dmdata(&server, move |request| (request.line == "GET /v2/contract").then(|| (200, contracts.clone())));
    let _program =
        rig.configure(&format!("[dmdata]\napi_key = 'k'\napi_url = '{}'", api.origin)).watch("--feed dmdata --drills");
    let _peer = server.accept();
    assert_has(
        &api.requests()[1].body.parse().unwrap(),
        json!({"classifications": ["eew.warning"], "test": "including"}),
    );
}

#[test]
fn each_http_error_fails_or_retries_as_it_should() {
    let cases = [
        (400, "failed", "classifications"),
        (401, "failed", "api_key"),
        (402, "failed", "contracts"),
        (403, "failed", "socket.start"),
        (404, "failed", "api_url"),
        (409, "retrying", "in use"),
        (429, "retrying", "429"),
        (503, "retrying", "503"),
    ];
    for (status, state, hint) in cases {
        let (rig, api) = (
            Rig::new(),
            Web::new(move |_| (status, json!({"status": "error", "error": {"message": "No, SECRET.KEY."}}))),
        );
        rig.serve_dmdata(&api, "");
        let reason = rig.watch("").line(json!({"state": state}))["reason"].to_string();
        assert!(reason.contains(hint) && reason.contains("No, [secret]"), "{reason}");
    }
}

#[test]
fn each_error_frame_fails_or_retries_as_it_should() {
    let v2 = [4400, 4404, 4409, 4503, 4640, 4641, 4807, 4808, 4891]
        .map(|code| json!({"type": "error", "code": code, "close": true}));
    let v1 = ["server.end", "ping", "socket.end", "contract.end"]
        .map(|code| json!({"type": "error", "code": code, "action": "close"}));
    let plain = [
        "Missing URL query parameter \"key\".",
        "URL query parameter \"key\" not find.",
        "The maximum number of simultaneous connections is full.",
    ];
    let (rig, mut failed) = (Rig::new(), Vec::new());
    for text in v2.iter().chain(&v1).map(Value::to_string).chain(plain.map(String::from)) {
        let lines = rig.replay_all(
            crate::support::recording::Recording::new(Utc::now()).line(0, "dmdata", json!({"text": text})),
            "",
        );
        assert!(lines.len() == 1 && lines[0]["reason"].is_string(), "{text}");
        failed.extend((lines[0]["state"] == "failed").then(|| text.parse::<Value>().unwrap()["code"].to_string()));
    }
    assert_eq!(failed.join(" "), r#"4400 4807 4808 "socket.end" "contract.end""#);
}

#[test]
fn version_1_finds_a_covered_classification_and_rejects_a_wrong_hash() {
    let (rig, server) = (Rig::new(), Server::new());
    let start = json!({"status": "ok", "key": "ONCE", "url": server.url()});
    let api =
        Web::new(move |request| if request.line.contains("volcano") { (412, json!({})) } else { (200, start.clone()) });
    let mut program = rig
        .configure(&format!("[dmdata]\napi_key = 'k'\nprotocol = 'v1'\napi_url = '{}'", api.origin))
        .watch("--feed dmdata");
    let mut peer = server.accept();
    assert_eq!(api.lines("")[1], "GET /socket/v1/start?key=k&get=telegram.earthquake&memo=eewtui");
    assert_eq!((&*peer.opening.target, peer.opening.subprotocol.as_deref()), ("/?key=ONCE", Some("jma.telegram")));
    peer.send(with(warning("tampered").v1(None), json!({"key": "0"})));
    peer.send(with(warning("test").v1(None), json!({"data": {"test": true}})));
    peer.send(warning("good").v1(Some("zip")));
    program.line(json!({"event_id": "good"}));
    assert_eq!(changes(&program.lines(json!({"kind": "eew"}))), "new!");
    assert_has(
        &rig.feed_status(json!({"bad_frames": 1})),
        json!({"hidden_drills": 1, "coverage": {"tsunami": 1, "eruption": 0}}),
    );
}

#[test]
fn a_warning_in_force_is_fetched_once_and_confirmed_after_each_outage() {
    let (rig, server, issued) = (Rig::new(), Server::new(), after(Utc::now(), -5400));
    let xml = Telegram::tsunami("VTSE41", issued, &[("岩手県", "51", "３ｍ", None)], &[]).xml();
    let bodies = Web::new(move |_| (200, json!(xml)));
    let list = json!({"items": [{"id": "a", "head": {"type": "VTSE41"}, "receivedTime": iso(issued), "url": format!("{}/v1/a", bodies.origin)}]});
    let api = Web::dmdata(&server, move |request| request.line.contains("VTSE41").then(|| (200, list.clone())));
    rig.serve_dmdata(&api, "");
    let mut program = rig.watch("");
    let peer = greet(&server, "dmdata");
    program.line(json!({"kind": "tsunami", "change": "new", "alarm": true}));
    drop(peer);
    program.line(json!({"kind": "tsunami", "confirmed": false}));
    let _peer = greet(&server, "dmdata");
    program.line(json!({"kind": "tsunami", "change": "update", "confirmed": true, "alarm": false}));
    assert_eq!(bodies.lines(""), ["GET /v1/a"]);
}

#[test]
fn the_key_is_not_sent_to_a_host_that_a_list_names() {
    let (rig, server, foreign) = (Rig::new(), Server::new(), Web::new(|_| (200, json!(""))));
    let list = json!({"items": [{"id": "a", "head": {"type": "VTSE41"}, "url": foreign.origin.replace("127.0.0.1", "localhost")}]});
    rig.serve_dmdata(
        &Web::dmdata(&server, move |request| request.line.contains("VTSE41").then(|| (200, list.clone()))),
        "",
    );
    let mut program = rig.watch("");
    let _peer = greet(&server, "dmdata");
    program.line(json!({"state": "live", "catch_up_error": "the telegram list points to a foreign host"}));
    assert!(foreign.requests().is_empty());
}
