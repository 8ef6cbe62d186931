//! Home's figures, and alarms that are limited to home.

use serde_json::json;

use crate::alerts::recording;
use crate::support::frames::{self, Area, Eew, with};
use crate::support::rig::Rig;
use crate::support::{assert_has, changes};

#[test]
fn jmas_figure_comes_first_and_ours_only_on_request() {
    let (rig, recording) = (Rig::new(), recording());
    recording.add(0, "wolfx", Eew::warning(recording.at(0), 1).wolfx());
    let home = |flags| rig.replay(&recording, flags).remove(0)["home"].take();
    assert_has(
        &home("--home Uwajima --estimate"),
        json!({"name": "宇和島市", "intensity": "5+", "arrival": "2026-01-01T03:00:30Z", "source": "jma"}),
    );
    assert_eq!(home("--home Kochi"), json!(null));
    assert_has(&home("--home Kochi --estimate"), json!({"intensity": "3", "source": "estimate"}));
    rig.configure("estimate = true\n[[home]]\nplace = 'Kochi'\nname = 'Office'\nsite_factor = 2");
    assert_has(&home(""), json!({"name": "Office", "intensity": "4"}));
}

#[test]
fn a_home_that_is_newly_warned_rings_again_but_not_for_late_details() {
    let recording = recording();
    let (first, mut wider) = (Eew::warning(recording.at(0), 1), Eew::warning(recording.at(5), 2));
    wider.areas.push(Area { name: "高知県中部", intensity: "4", kind: "10", arrival: recording.at(25) });
    recording.add(0, "nied", first.nied()).add(0.2, "wolfx", first.wolfx()).add(5, "wolfx", wider.wolfx());
    recording.add(6, "wolfx", Eew { serial: 3, ..wider }.wolfx());
    assert_eq!(changes(&Rig::new().replay(&recording, "--home Uwajima --home Kochi")), "new! update escalate! update");
}

#[test]
fn the_limit_to_home_silences_only_what_is_known_not_to_reach_it() {
    let (rig, at) = (Rig::new(), recording().at(0));
    let warning = Eew::warning(at, 1);
    let mut unknown = warning.wolfx();
    unknown["WarnArea"][0] = with(unknown["WarnArea"][0].take(), json!({"Shindo1": "不明", "Shindo2": "不明"}));
    let cases = [
        ("Uwajima", "wolfx", warning.wolfx(), "new!"),
        ("Uwajima", "wolfx", unknown, "new!"),
        ("Tokyo", "wolfx", warning.wolfx(), "new"),
        ("Tokyo --estimate", "nied", warning.nied(), "new!"),
        ("Tokyo", "wolfx", Eew { areas: Vec::new(), ..warning.clone() }.wolfx(), "new!"),
        ("Uwajima", "nied", Eew { intensity: "4", ..Eew::forecast(at, 1) }.nied(), "new"),
        ("Tokyo", "wolfx", frames::chinese("sc_eew", at, at, 1), "new"),
        ("Chengdu", "wolfx", frames::chinese("sc_eew", at, at, 1), "new!"),
        ("Chongqing --estimate", "wolfx", frames::chinese("sc_eew", at, at, 1), "new"),
    ];
    rig.configure("[alarm]\nhome_intensity = '5-'");
    for (home, feed, frame, expected) in cases {
        assert_eq!(
            changes(&rig.replay(recording().add(0, feed, frame), &format!("--home {home}"))),
            expected,
            "{home} {feed}"
        );
    }
}
