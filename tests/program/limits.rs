//! Beyond a limit comes a counted refusal, and the next warning still rings.

use chrono::Utc;
use serde_json::json;

use crate::alerts::recording;
use crate::support::assert_has;
use crate::support::frames::{Area, Eew, after};
use crate::support::jma::{Site, author_and_summary, standing};
use crate::support::rig::{Rig, greet};
use crate::support::server::{Server, Web};
use crate::support::telegrams::Telegram;

#[test]
fn oversized_frames_and_telegrams_are_refused_on_a_link_that_stays_up() {
    let (rig, server) = (Rig::new(), Server::new());
    rig.serve_dmdata(&Web::dmdata(&server, |_| None), "");
    let mut program = rig.watch("");
    let (mut peer, telegram) = (
        greet(&server, "dmdata"),
        Telegram::eew("VXSE45", &Eew::warning(Utc::now(), 1)),
    );
    let bomb = vec![b' '; (8 << 20) + 1];
    let cases = [
        (" ".repeat((4 << 20) + 1), "over the limit of 4194304"),
        ("[".repeat(99), "JSON is nested"),
        (format!("[{}0]", "0,".repeat(200_000)), "200000 values"),
        (
            telegram.around(&bomb, Some("gzip")).to_string(),
            "unpacks to more",
        ),
        (
            telegram.around(&bomb, Some("zip")).to_string(),
            "unpacks to more",
        ),
        (
            telegram
                .around("<a>".repeat(99).as_bytes(), None)
                .to_string(),
            "XML is nested",
        ),
        (
            telegram
                .around(
                    format!("<a>{}</a>", "<b/>".repeat(200_000)).as_bytes(),
                    Some("gzip"),
                )
                .to_string(),
            "200000 elements",
        ),
    ];
    cases.iter().for_each(|(frame, _)| peer.send(frame));
    peer.send(telegram.frame());
    program.line(json!({"alarm": true}));
    rig.feed_status(json!({"bad_frames": cases.len(), "reconnects": 0}));
    crate::support::eventually("the causes", || {
        cases
            .iter()
            .all(|(_, cause)| rig.read("eewtui/eewtui.log").contains(cause))
            .then_some(())
    });

    // The header of a text frame of 32 MiB.
    std::io::Write::write_all(peer.socket.get_mut(), &[0x81, 127, 0, 0, 0, 0, 2, 0, 0, 0]).unwrap();
    let _peer = greet(&server, "dmdata");
    rig.feed_status(json!({"bad_frames": cases.len() + 1, "reconnects": 1}));
}

#[test]
fn too_many_areas_or_too_long_a_name_cost_the_excess_but_not_the_warning() {
    let (rig, mut eew) = (Rig::new(), Eew::warning(recording().at(0), 1));
    let weak = Area {
        name: "弱",
        intensity: "3",
        kind: "00",
        arrival: eew.issued,
    };
    eew.areas.splice(..0, vec![weak; 2000]);
    eew.place = "震".repeat(9999).leak();
    let done = rig
        .write("recording", recording().add(0, "wolfx", eew.wolfx()).text())
        .run("replay recording --output json");
    let line = done.ended(0, &["over a limit"]).lines().pop().unwrap();
    assert_has(
        &line,
        json!({"alarm": true, "place": "震".repeat(200) + " [cut]"}),
    );
    assert_eq!(
        (
            line["areas"].as_array().unwrap().len(),
            &line["areas"][0]["name"]
        ),
        (1000, &json!("愛媛県南予"))
    );
}

#[test]
fn when_room_runs_out_the_least_grave_goes_first() {
    let recording = recording();
    recording.add(0, "wolfx", Eew::warning(recording.at(0), 1).wolfx());
    (0..600).for_each(|id| {
        _ = recording.add(1, "wolfx", Eew::forecast(recording.at(1), 1).id(id).wolfx())
    });
    let lines = Rig::new().replay(
        recording.add(2, "wolfx", Eew::warning(recording.at(2), 2).wolfx()),
        "",
    );
    let ended: Vec<_> = lines
        .iter()
        .filter(|line| line["change"] == "end")
        .collect();
    assert!(ended.len() == 601 - 128 && ended.iter().all(|line| line["warning"] == false));
    assert_has(
        lines.last().unwrap(),
        json!({"serial": 2, "change": "update", "alarm": false}),
    );
}

#[test]
fn too_many_towns_cost_the_weakest() {
    let town =
        |code: u32, class| format!("<City><Code>{code}</Code><MaxInt>{class}</MaxInt></City>");
    let towns: String = (1..=4000)
        .map(|code| town(code, "1"))
        .chain([town(3_820_300, "5-")])
        .collect();
    let (rig, recording) = (Rig::new(), recording());
    let mut report = Telegram::observed(
        "VXSE53",
        recording.at(0),
        &Eew::warning(recording.at(0), 1),
        &[("愛媛県南予", "6-")],
    );
    report.body = report
        .body
        .replace("</Area></Pref>", &format!("{towns}</Area></Pref>"));
    rig.write(
        "recording",
        recording.add(0, "dmdata", report.frame()).text(),
    );
    let line = rig
        .run("replay recording --output json --home Uwajima")
        .ended(0, &["over a limit"])
        .lines()
        .pop()
        .unwrap();
    assert_has(
        &line,
        json!({"kind": "quake", "homes": [{"intensity": "5-"}]}),
    );
}

#[test]
fn too_many_volcanoes_cost_the_least_grave() {
    let (rig, recording) = (Rig::new(), recording());
    let listed = |code: u32, kind| {
        standing(
            recording.at(-200_000),
            (&code.to_string(), "桜島"),
            kind,
            11,
        )
    };
    let list: Vec<_> = (1..=250)
        .map(|code| listed(code, 13))
        .chain([listed(506, 15)])
        .collect();
    let done = rig
        .write("list", json!(list).to_string())
        .run("decode --feed jma list");
    let lines = done.ended(1, &["over 250 volcanoes"]).lines();
    assert_eq!((lines.len(), &lines[0]["level"]), (250, &json!(5)));
}

#[test]
fn a_long_feed_of_ten_busy_weeks_is_read_and_a_larger_one_is_named() {
    let (rig, site, issued) = (Rig::new(), Site::new(), after(Utc::now(), -86_400));
    site.publish(Telegram::tsunami(
        "VTSE41",
        after(issued, -60),
        &[("岩手県", "51", "３ｍ", None)],
        &[],
    ));
    let swarm = (0..10_000)
        .map(|number| Telegram::new("VXSE52", issued, &number.to_string(), String::new()));
    site.content().telegrams.splice(..0, swarm);
    site.content().entry_extra = author_and_summary();
    rig.configure(&site.settings())
        .watch("--feed jma")
        .line(json!({"kind": "tsunami", "alarm": true}));
    // `check` waits only a few seconds, so this feed has to be quick to make and to compress.
    site.content().telegrams.truncate(1);
    site.content().entry_extra = " ".repeat(8 << 20);
    rig.run("check --feed jma")
        .ended(0, &["the long feed: the answer is over 8388608 bytes"]);
}
