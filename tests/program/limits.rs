//! Beyond a limit comes a counted refusal, and the next warning still rings.

use chrono::Utc;
use serde_json::json;

use crate::alerts::recording;
use crate::support::assert_has;
use crate::support::frames::{Area, Eew};
use crate::support::rig::{Rig, greet};
use crate::support::server::{Server, Web};
use crate::support::telegrams::Telegram;

#[test]
fn oversized_frames_and_telegrams_are_refused_on_a_link_that_stays_up() {
    let (rig, server) = (Rig::new(), Server::new());
    rig.serve_dmdata(&Web::dmdata(&server, |_| None), "");
    let mut program = rig.watch("");
    let (mut peer, telegram) = (greet(&server, "dmdata"), Telegram::eew("VXSE45", &Eew::warning(Utc::now(), 1)));
    let bomb = vec![b' '; (8 << 20) + 1];
    let cases = [
        (" ".repeat((4 << 20) + 1), "over the limit of 4194304"),
        ("[".repeat(99), "JSON is nested"),
        (format!("[{}0]", "0,".repeat(200_000)), "200000 values"),
        (telegram.around(&bomb, Some("gzip")).to_string(), "unpacks to more"),
        (telegram.around(&bomb, Some("zip")).to_string(), "unpacks to more"),
        (telegram.around("<a>".repeat(99).as_bytes(), None).to_string(), "XML is nested"),
        (
            telegram.around(format!("<a>{}</a>", "<b/>".repeat(200_000)).as_bytes(), Some("gzip")).to_string(),
            "200000 elements",
        ),
    ];
    cases.iter().for_each(|(frame, _)| peer.send(frame));
    peer.send(telegram.frame());
    program.line(json!({"alarm": true}));
    rig.feed_status(json!({"bad_frames": cases.len(), "reconnects": 0}));
    crate::support::eventually("the causes", || {
        cases.iter().all(|(_, cause)| rig.read("eewtui/eewtui.log").contains(cause)).then_some(())
    });

    // The header of a text frame of 32 MiB.
    std::io::Write::write_all(peer.socket.get_mut(), &[0x81, 127, 0, 0, 0, 0, 2, 0, 0, 0]).unwrap();
    let _peer = greet(&server, "dmdata");
    rig.feed_status(json!({"bad_frames": cases.len() + 1, "reconnects": 1}));
}

#[test]
fn too_many_areas_or_too_long_a_name_cost_the_excess_but_not_the_warning() {
    let (rig, mut eew) = (Rig::new(), Eew::warning(recording().at(0), 1));
    let weak = Area { name: "弱", intensity: "3", kind: "00", arrival: eew.issued };
    eew.areas.splice(..0, vec![weak; 2000]);
    eew.place = "震".repeat(9999).leak();
    let done =
        rig.write("recording", recording().add(0, "wolfx", eew.wolfx()).text()).run("replay recording --output json");
    let line = done.ended(0, &["over a limit"]).lines().pop().unwrap();
    assert_has(&line, json!({"alarm": true, "place": "震".repeat(200) + " [cut]"}));
    assert_eq!((line["areas"].as_array().unwrap().len(), &line["areas"][0]["name"]), (1000, &json!("愛媛県南予")));
}

#[test]
fn when_room_runs_out_the_least_grave_goes_first() {
    let recording = recording();
    recording.add(0, "wolfx", Eew::warning(recording.at(0), 1).wolfx());
    (0..600).for_each(|id| _ = recording.add(1, "wolfx", Eew::forecast(recording.at(1), 1).id(id).wolfx()));
    let lines = Rig::new().replay(recording.add(2, "wolfx", Eew::warning(recording.at(2), 2).wolfx()), "");
    let ended: Vec<_> = lines.iter().filter(|line| line["change"] == "end").collect();
    assert!(ended.len() == 601 - 128 && ended.iter().all(|line| line["warning"] == false));
    assert_has(lines.last().unwrap(), json!({"serial": 2, "change": "update", "alarm": false}));
}
