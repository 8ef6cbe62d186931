//! Eruption flashes (VFVO56) and volcano warnings and reports (VFVO50, 51 and 52).

use super::earthquake::coordinate;
use super::headline;
use super::xml::Element;
use crate::event::{Eruption, Text, Town, Volcano, VolcanoLevel, VolcanoProduct, volcano_in_title};
use crate::geo::Table;

/// The areas of one code type, each with the item that it belongs to.
fn areas<'t, 'x>(root: &'t Element<'x>, code_type: &str) -> Vec<(&'t Element<'x>, &'t Element<'x>)> {
    let mut found = Vec::new();
    for item in root.all("Body/VolcanoInfo/Item") {
        let lists = item.all("Areas").into_iter();
        let lists = lists.filter(|list| list.attribute("codeType").is_some_and(|it| it.contains(code_type)));
        found.extend(lists.flat_map(|list| list.all("Area")).map(|area| (item, area)));
    }
    found
}

/// A cancel has no volcano element, but its id ends in the volcano's code.
fn name_from_head(root: &Element<'_>) -> Option<Text> {
    let by_code = || Some(Table::Volcanoes.by_code(root.str("Head/EventID")?.rsplit('_').next()?)?.ja.into());
    root.str("Head/Title").filter(|title| title.starts_with("火山名")).and_then(volcano_in_title).or_else(by_code)
}

pub fn eruption(root: &Element<'_>) -> Eruption {
    let volcano = areas(root, "火山名").first().copied();
    let town = |(_, area): (_, &Element<'_>)| Some(Town { code: area.name("Code")?, name: area.name("Name") });
    Eruption {
        volcano: volcano.and_then(|(_, area)| area.name("Name")).or_else(|| name_from_head(root)),
        title: root.name("Head/Title"),
        headline: headline(root),
        erupted: volcano.and_then(|(item, _)| item.time("EventTime/EventDateTime")),
        towns: areas(root, "市町村").into_iter().filter_map(town).collect(),
    }
}

pub fn report(root: &Element<'_>, product: VolcanoProduct) -> Volcano {
    let volcanoes = areas(root, "火山名");
    let level_of = |item: &Element<'_>| level(item.str("Kind/Code")?);
    // A commentary on many volcanoes has no one level; a warning for several is as grave as its gravest.
    let subject = volcanoes.iter().rev().filter(|_| volcanoes.len() == 1 || product == VolcanoProduct::Warning);
    let subject =
        subject.max_by_key(|(item, _)| level_of(item).map(|(VolcanoLevel::Level(n) | VolcanoLevel::Like(n))| n));
    Volcano {
        product,
        name: subject.and_then(|(_, area)| area.name("Name")).or_else(|| name_from_head(root)),
        point: subject.and_then(|(_, area)| coordinate(area.str("Coordinate")?).0),
        level: subject.and_then(|(item, _)| level_of(item)),
        status: subject.and_then(|(item, _)| item.name("Kind/Name")),
        title: root.name("Head/Title"),
        headline: headline(root),
    }
}

fn level(code: &str) -> Option<VolcanoLevel> {
    match code.parse::<u8>().ok()? {
        code @ 11..=15 => Some(VolcanoLevel::Level(code - 10)),
        code @ 21..=25 => Some(VolcanoLevel::Like(code - 20)),
        _ => None,
    }
}
