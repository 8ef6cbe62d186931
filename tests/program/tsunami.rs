//! The one tsunami picture.

use serde_json::json;

use crate::alerts::recording;
use crate::support::frames::{self, Time, with};
use crate::support::rig::Rig;
use crate::support::telegrams::Telegram;
use crate::support::{assert_has, changes};

fn iwate(issued: Time, kind: &str) -> Telegram {
    Telegram::tsunami("VTSE41", issued, &[("岩手県", kind, "１０ｍ超", None)], &[])
}

#[test]
fn it_rings_each_time_it_rises_and_holds_until_lifted() {
    let recording = recording();
    for (hour, kind) in (0..).zip(["62", "51", "62", "52", "72"]) {
        recording.add(hour * 9000, "dmdata", iwate(recording.at(hour * 9000), kind).frame());
    }
    recording.add(36_001, "p2pquake", frames::p2p_tsunami(recording.at(27_000), &[("岩手県", "MajorWarning")]));
    recording.add(36_002, "p2pquake", frames::p2p_tsunami(recording.at(36_000), &[]));
    let lines = Rig::new().replay(recording.add(40_000, "dmdata", iwate(recording.at(40_000), "62").frame()), "");
    assert_eq!(changes(&lines), "new! escalate! update escalate! end new!");
    assert_has(
        &lines[3],
        json!({"level": "major_warning", "areas": [{"height": "１０ｍ超", "height_m": 10, "first_wave": "arriving"}]}),
    );
}

#[test]
fn only_a_cancel_of_the_warning_itself_retracts() {
    let recording = recording();
    let warning = iwate(recording.at(-7200), "51");
    let gauges =
        Telegram::tsunami("VTSE51", recording.at(1), &[("岩手県", "51", "３ｍ", None)], &[("宮古", "０．５ｍ")]);
    recording.add(0, "dmdata", warning.frame()).add(1, "dmdata", gauges.frame());
    recording.add(2, "dmdata", Telegram::tsunami("VTSE52", recording.at(2), &[], &[("岩手沖", "１ｍ")]).frame());
    recording.add(3, "dmdata", gauges.cancel(recording.at(3)).frame()).add(
        4,
        "dmdata",
        warning.cancel(recording.at(4)).frame(),
    );
    let lines = Rig::new()
        .replay(recording.add(5, "p2pquake", frames::p2p_tsunami(warning.issued, &[("岩手県", "Warning")])), "");
    assert_eq!(changes(&lines), "new! update update update cancel!");
    assert_has(&lines[2], json!({"level": "warning", "observations": [{"offshore": false}, {"offshore": true}]}));
    assert_has(&lines[3], json!({"level": "warning", "cancelled": false, "observations": [{"name": "岩手沖"}]}));
}

#[test]
fn observations_that_come_first_do_not_hide_the_earlier_warning() {
    let recording = recording();
    recording.add(0, "dmdata", Telegram::tsunami("VTSE52", recording.at(0), &[], &[("岩手沖", "１ｍ")]).frame());
    let lines = Rig::new().replay(recording.add(1, "dmdata", iwate(recording.at(-60), "51").frame()), "");
    assert_has(&lines.into(), json!([{"level": null, "alarm": false}, {"level": "warning", "alarm": true}]));
}

#[test]
fn a_snapshot_is_trusted_until_its_deadline_and_is_then_unconfirmed() {
    let recording = recording();
    let issued = recording.at(-600);
    let active = |at| frames::wolfx_tsunami(at, issued, "active", &[("岩手県", "warning")]);
    recording.add(0, "wolfx", active(recording.at(-100))).add(
        1,
        "wolfx",
        with(active(recording.at(1)), json!({"trusted": false})),
    );
    recording.add(2, "wolfx", active(recording.at(2))).add(60, "wolfx", active(recording.at(60))).add(
        200,
        "wolfx",
        active(recording.at(200)),
    );
    recording.add(210, "wolfx", frames::wolfx_tsunami(recording.at(210), recording.at(205), "active", &[]));
    recording.add(
        220,
        "wolfx",
        frames::wolfx_tsunami(recording.at(220), recording.at(215), "cleared", &[("岩手県", "cleared")]),
    );
    let expected = json!([
        {"change": "new", "alarm": true, "received": "2026-01-01T03:00:12Z"},
        {"confirmed": false, "level": "warning", "received": "2026-01-01T03:02:40Z"},
        {"confirmed": true, "alarm": false},
        {"confirmed": false, "level": "warning"},
        {"change": "end", "level": "none", "alarm": false},
    ]);
    assert_has(&Rig::new().replay(&recording, "").into(), expected);
}

#[test]
fn it_stays_confirmed_while_any_feed_that_brought_it_is_up() {
    let recording = recording();
    recording.add(0, "dmdata", iwate(recording.at(0), "51").frame()).add(
        1,
        "p2pquake",
        frames::p2p_tsunami(recording.at(0), &[("岩手県", "Warning")]),
    );
    let lines = Rig::new().replay(recording.down(2, "dmdata", "gone").down(3, "p2pquake", "gone"), "");
    let expected = json!([{"confirmed": true}, {"areas": [{"height": "１０ｍ超"}]}, {"confirmed": false, "received": "2026-01-01T03:00:13Z"}]);
    assert_has(&lines.into(), expected);
}

#[test]
fn an_ancient_warning_in_p2pquakes_history_is_past_until_a_feed_vouches_for_it() {
    let recording = recording();
    let issued = recording.at(-3 * 86_400);
    recording.line(
        0,
        "p2pquake",
        json!({"fetched": true, "text": json!([frames::p2p_tsunami(issued, &[("岩手県", "Watch")])]).to_string()}),
    );
    recording.add(1, "wolfx", frames::wolfx_tsunami(recording.at(1), issued, "active", &[("岩手県", "advisory")]));
    assert_eq!(changes(&Rig::new().replay(&recording, "")), "past new!");
}

#[test]
fn it_rings_again_when_it_spreads_to_homes_coast() {
    let recording = recording();
    recording.add(0, "p2pquake", frames::p2p_tsunami(recording.at(0), &[("岩手県", "Warning")]));
    recording.add(9, "p2pquake", frames::p2p_tsunami(recording.at(9), &[("岩手県", "Warning"), ("宮城県", "Watch")]));
    assert_eq!(changes(&Rig::new().replay(&recording, "")), "new! update");
    assert_eq!(changes(&Rig::new().replay(&recording, "--home Sendai --coast Miyagi")), "new! escalate!");
}

#[test]
fn the_retraction_of_an_unseen_warning_does_not_ring_for_a_former_one() {
    let recording = recording();
    recording.add(0, "dmdata", iwate(recording.at(0), "51").frame()).add(
        9,
        "dmdata",
        iwate(recording.at(9), "50").frame(),
    );
    recording.add(90_000, "dmdata", iwate(recording.at(0), "51").cancel(recording.at(90_000)).frame());
    assert_eq!(changes(&Rig::new().replay(&recording, "")), "new! end cancel");
}

#[test]
fn the_summary_gives_the_highest_wave() {
    let (rig, coasts) = (Rig::new(), [("岩手県", "52", "１０ｍ超", None), ("宮城県", "52", "１０ｍ", None)]);
    rig.write(
        "recording",
        recording().add(0, "dmdata", Telegram::tsunami("VTSE41", recording().at(0), &coasts, &[]).frame()).text(),
    );
    rig.run("replay recording")
        .ended(0, &["Iwate / Miyagi  over 10 m", "| Iwate MAJOR over 10 m arriving now; Miyagi MAJOR 10 m"]);
}
