//! The recent list.

use ratatui::style::{Style, Styled, Stylize};

use super::{areas, pointer};
use crate::event::{Body, Kind, Subject};
use crate::monitor::RecentEvent;
use crate::ui::phrase::{caveats, name};
use crate::ui::row::{Importance, Row};
use crate::ui::scene::Scene;
use crate::ui::words;

/// As many rows as fit, with the chosen one among them.
pub fn rows(scene: &Scene<'_>, room: usize) -> Vec<Row> {
    let recent = &scene.situation.recent;
    if recent.is_empty() {
        return vec![Row::of(scene.look.say(words::NOTHING_YET).set_style(scene.look.dim()))];
    }
    let chosen = recent.iter().position(|entry| scene.is_selected(&entry.alert)).unwrap_or(0);
    recent.iter().skip((chosen + 1).saturating_sub(room)).take(room).map(|entry| row(scene, entry)).collect()
}

fn row(scene: &Scene<'_>, RecentEvent { alert, eew }: &RecentEvent) -> Row {
    let (look, selected) = (scene.look, scene.is_selected(alert));
    let today = look.zone.date(alert.when()) == look.zone.date(scene.corrected());
    let when = look.time(alert.when(), if today { "%H:%M" } else { "%m-%d" });
    let row = pointer(look, selected).close(Importance::Always, when.set_style(look.dim()));
    let row = caveats(alert).fold(row, |row, word| row.close(Importance::Always, look.say(word).bold()));
    let row = match (&alert.report.body, alert.report.hypocenter()) {
        (_, Some(_)) if alert.report.cancelled() => row.close(Importance::Name, look.place(alert)),
        (body, Some(hypocenter)) => {
            // The figures of an early warning were never observed, and the row has to say so.
            let note = match (body, eew) {
                (Body::Eew(eew), _) => {
                    Some((Importance::Always, if eew.warning { words::WARNED } else { words::LEVEL_FORECAST }))
                }
                (_, Some(eew)) if eew.urgency().is_warning() => Some((Importance::Medium, words::WARNED)),
                (_, Some(_)) => Some((Importance::Low, words::AFTER_EEW)),
                _ => None,
            };
            let outlook = if let Body::Quake(quake) = body { quake.tsunami } else { None };
            let row = row.append(areas::intensity(scene, alert.report.max_intensity()));
            let row = row
                .close(Importance::Always, look.magnitude(hypocenter.magnitude))
                .append(Row::place(look.place(alert), 1));
            let row = row
                .right(Importance::Medium, outlook.map_or("", |outlook| look.outlook(outlook)).set_style(look.dim()));
            note.into_iter()
                .fold(row, |row, (importance, word)| row.right(importance, look.say(word).set_style(look.dim())))
        }
        (Body::Bulletin(bulletin), _) if bulletin.subject == Subject::Other => {
            row.close(Importance::Name, bulletin.title.as_deref().unwrap_or(look.say(words::BULLETIN)).to_owned())
        }
        _ if matches!(alert.key.kind, Kind::Tsunami | Kind::Bulletin) => {
            row.close(Importance::Name, look.say(name(alert)))
        }
        _ => row.close(Importance::Name, look.say(name(alert))).close(Importance::Name, look.place(alert)),
    };
    if selected { row.styled(Style::new().bold()) } else { row }
}
