//! The list of keys.

use ratatui::style::Stylize;

use crate::ui::row::{Importance, Row, pad, wrap};
use crate::ui::scene::Scene;
use crate::wording::labels;

pub fn rows(scene: &Scene<'_>, width: u16) -> Vec<Row> {
    let keys = [
        (scene.theme.glyph("↑ ↓ j k", "j k"), labels::KEY_MOVE),
        ("PgUp PgDn Home End", labels::KEY_PAGE),
        ("Enter", labels::KEY_DETAIL),
        ("f", labels::KEY_FEEDS),
        ("Esc", labels::KEY_BACK),
        ("+ - 0", labels::KEY_ZOOM),
        ("H J K L", labels::KEY_PAN),
        ("z", labels::KEY_MAP),
        ("r s", labels::KEY_FILTER),
        ("v", labels::KEY_REVIEW),
        ("c", labels::KEY_MOUSE),
        ("a", labels::KEY_ACKNOWLEDGE),
        ("m", labels::KEY_MUTE),
        ("x", labels::KEY_DISMISS),
        ("Space", labels::KEY_PAUSE),
        ("< > n", labels::KEY_SPEED),
        ("q", labels::KEY_QUIT),
    ];
    let keys = keys.map(|(key, word)| {
        Row::default().then(Importance::Always, pad(key, 7).bold()).then(Importance::Name, scene.locale.say(word))
    });
    keys.into_iter()
        .chain([Row::default()])
        .chain(wrap(scene.locale.say(labels::NOT_OFFICIAL), width, scene.theme.dim()))
        .collect()
}
