//! The list of keys.

use ratatui::style::Stylize;

use crate::ui::look::Look;
use crate::ui::row::{Importance, Row, pad, wrap};
use crate::ui::words;

pub fn rows(look: &Look, width: u16) -> Vec<Row> {
    let keys = [
        (look.glyph("↑ ↓ j k", "j k"), words::KEY_MOVE),
        ("Enter", words::KEY_DETAIL),
        ("f", words::KEY_FEEDS),
        ("Esc", words::KEY_BACK),
        ("+ - 0", words::KEY_ZOOM),
        ("H J K L", words::KEY_PAN),
        ("a", words::KEY_ACKNOWLEDGE),
        ("m", words::KEY_MUTE),
        ("Space", words::KEY_PAUSE),
        ("< > n", words::KEY_SPEED),
        ("q", words::KEY_QUIT),
    ];
    let keys = keys.map(|(key, word)| {
        Row::default().then(Importance::Always, pad(key, 7).bold()).then(Importance::Name, look.say(word))
    });
    keys.into_iter().chain([Row::default()]).chain(wrap(look.say(words::NOT_OFFICIAL), width, look.dim())).collect()
}
