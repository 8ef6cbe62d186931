//! Eruptions, volcanoes and bulletins.

use serde_json::json;

use crate::alerts::recording;
use crate::support::frames::{self, iso};
use crate::support::rig::Rig;
use crate::support::telegrams::Telegram;
use crate::support::{assert_has, changes};

#[test]
fn an_eruption_from_both_feeds_rings_once_and_the_next_one_rings_too() {
    let recording = recording();
    let flash = Telegram::volcano("VFVO56", recording.at(1), ("52", "噴火"));
    recording.add(0, "eruption", frames::eruption("1", recording.at(0), json!({}))).add(1, "dmdata", flash.frame());
    recording.add(60, "dmdata", flash.cancel(recording.at(60)).frame());
    recording.add(61, "eruption", frames::eruption("2", recording.at(61), json!({"infotypecode": "3"})));
    recording.add(100, "eruption", frames::eruption("3", recording.at(100), json!({})));
    recording.add(1800, "eruption", frames::eruption("4", recording.at(1800), json!({})));
    let lines = Rig::new().replay(&recording, "");
    assert_eq!(changes(&lines), "new! update cancel! new! end new!");
    assert_has(&lines[1], json!({"event_id": flash.id, "place": "御嶽山", "areas": [{}, {}, {"code": "2122000"}]}));
}

#[test]
fn a_volcano_rings_on_rising_to_level_four_and_its_commentary_never_does() {
    let recording = recording();
    let steps = [
        (0, "VFVO50", "13"),
        (10, "VFVO50", "14"),
        (20, "VFVO51", "14"),
        (30, "VFVO50", "15"),
        (90_000, "VFVO50", "15"),
        (90_010, "VFVO50", "12"),
    ];
    for (second, code, kind) in steps {
        recording.add(second, "dmdata", Telegram::volcano(code, recording.at(second), (kind, "")).frame());
    }
    let unlevelled = Telegram::volcano("VFVO50", recording.at(90_020), ("25", "居住地域厳重警戒"));
    recording.add(90_020, "dmdata", unlevelled.frame()).add(
        90_030,
        "dmdata",
        unlevelled.cancel(recording.at(90_030)).frame(),
    );
    let lines = Rig::new().replay(&recording, "");
    assert_eq!(changes(&lines), "new escalate! new escalate! end new update escalate! cancel!");
    assert_has(&lines[7], json!({"kind": "volcano", "place": "御嶽山", "level": null, "status": "居住地域厳重警戒"}));
}

#[test]
fn each_nankai_bulletin_replaces_the_last_and_all_but_the_ending_ring() {
    let recording = recording();
    let caution = Telegram::nankai(recording.at(60), "130");
    let relayed = json!({"product": "VYSE50", "code": "130", "time": iso(caution.issued), "eventIds": [caution.id], "status": "issued"});
    recording.add(0, "dmdata", Telegram::nankai(recording.at(0), "111").frame()).add(60, "dmdata", caution.frame());
    recording.add(61, "wolfx", json!({"type": "jma_special_eq", "reports": [relayed]}));
    recording.add(70, "dmdata", Telegram::nankai(recording.at(30), "120").frame()).add(
        99,
        "dmdata",
        Telegram::nankai(recording.at(99), "190").frame(),
    );
    for code in ["VYSE60", "VPWW55"] {
        recording.add(100, "dmdata", Telegram::new(code, recording.at(100), code, String::new()).frame());
    }
    let lines = Rig::new().replay(&recording, "");
    assert_eq!(changes(&lines), "new! new! end update past new end new new");
    assert_has(&lines[7], json!({"kind": "bulletin", "subject": "hokkaido_sanriku"}));
}

#[test]
fn a_new_investigation_leaves_a_caution_standing() {
    let recording = recording();
    for (second, stage) in [(0, "130"), (60, "111"), (120, "120")] {
        recording.add(second, "dmdata", Telegram::nankai(recording.at(second), stage).frame());
    }
    assert_eq!(changes(&Rig::new().replay(&recording, "")), "new! new! new! end end");
}
