//! The built-in tables of places, each read on first use.

use std::collections::HashMap;
use std::sync::OnceLock;

use strum::{Display, EnumCount, EnumString, VariantArray};

use crate::event::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Lang {
    #[default]
    En,
    Ja,
    Zh,
}

/// A row of a table; a name that is not known is empty.
#[derive(Debug, PartialEq)]
pub struct Place {
    pub code: &'static str,
    pub ja: &'static str,
    pub en: &'static str,
    pub zh: &'static str,
    /// The code of a town's forecast area, or of an area's prefecture.
    pub parent: &'static str,
    pub point: Option<Point>,
    /// Other names, between spaces.
    pub aliases: &'static str,
}

impl Place {
    /// The name that the local agency uses.
    pub fn native(&self) -> &'static str {
        [self.ja, self.zh].into_iter().find(|name| !name.is_empty()).unwrap_or(self.en)
    }

    pub fn name(&self, lang: Lang) -> &'static str {
        let name = match lang {
            Lang::En => self.en,
            Lang::Ja => self.ja,
            Lang::Zh => self.zh,
        };
        if name.is_empty() { self.native() } else { name }
    }

    fn parse(row: &'static str) -> Self {
        let mut fields = row.split('\t');
        let [code, ja, en, zh, parent, lat, lon, aliases] = std::array::from_fn(|_| fields.next().unwrap_or_default());
        let point = lat.parse().ok().zip(lon.parse().ok()).map(|(lat, lon)| Point { lat, lon });
        Self { code, ja, en, zh, parent, point, aliases }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount)]
pub enum Table {
    Epicentres,
    Areas,
    Prefectures,
    Towns,
    Coasts,
    Volcanoes,
    /// In China and Taiwan.
    Cities,
    /// Cities to name on the map, the best known first.
    Landmarks,
}

impl Table {
    fn source(self) -> &'static str {
        match self {
            Self::Epicentres => include_str!("data/epicentres.tsv"),
            Self::Areas => include_str!("data/areas.tsv"),
            Self::Prefectures => include_str!("data/prefectures.tsv"),
            Self::Towns => include_str!("data/towns.tsv"),
            Self::Coasts => include_str!("data/coasts.tsv"),
            Self::Volcanoes => include_str!("data/volcanoes.tsv"),
            Self::Landmarks => include_str!("data/landmarks.tsv"),
            Self::Cities => include_str!("data/cities.tsv"),
        }
    }

    pub fn rows(self) -> &'static [Place] {
        static ROWS: [OnceLock<Vec<Place>>; Table::COUNT] = [const { OnceLock::new() }; Table::COUNT];
        let read = || self.source().lines().filter(|row| !row.starts_with('#')).map(Place::parse).collect();
        ROWS[self as usize].get_or_init(read)
    }

    pub fn by_code(self, code: &str) -> Option<&'static Place> {
        let rows = self.rows();
        match self {
            Self::Areas | Self::Towns => rows.get(rows.binary_search_by_key(&code, |place| place.code).ok()?),
            _ => rows.iter().find(|place| place.code == code),
        }
    }

    /// Finds a place by the name that JMA writes.
    pub fn by_name(self, name: &str) -> Option<&'static Place> {
        type Index = HashMap<&'static str, &'static Place>;
        static INDEX: [OnceLock<Index>; Table::COUNT] = [const { OnceLock::new() }; Table::COUNT];
        let build = || self.rows().iter().map(|place| (place.native(), place)).collect();
        INDEX[self as usize].get_or_init(build).get(name).copied()
    }

    /// Translates a name; one without a translation stays as sent.
    pub fn translate(self, name: &str, lang: Lang) -> &str {
        let prefecture = || Self::Prefectures.by_name(name).filter(|_| self == Self::Areas);
        self.by_name(name).or_else(prefecture).map_or(name, |place| place.name(lang))
    }
}

/// The forecast area of an intensity station, whose name begins with its town's.
pub fn area_of_station(prefecture: &str, station: &str) -> Option<&'static Place> {
    let prefecture = Table::Prefectures.by_name(prefecture)?.code;
    // The towns are sorted by code, which begins with the prefecture's.
    let towns = Table::Towns.rows();
    let towns = towns.iter().skip(towns.partition_point(|town| town.code < prefecture));
    let towns = towns.take_while(|town| town.code.starts_with(prefecture));
    // Most towns differ in the first character, and have no other names.
    let towns = towns.filter(|town| town.ja.chars().next() == station.chars().next() || !town.aliases.is_empty());
    let names = towns
        .flat_map(|town| [town.ja].into_iter().chain(town.aliases.split_terminator(' ')).map(move |name| (name, town)));
    let (_, town) = names.filter(|(name, _)| station.starts_with(name)).max_by_key(|(name, _)| name.len())?;
    Table::Areas.by_code(town.parent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_translated_or_left_as_sent() {
        assert_eq!(Table::Epicentres.translate("豊後水道", Lang::En), "Bungosuido Strait");
        assert_eq!(Table::Epicentres.translate("豊後水道", Lang::Zh), "丰后水道");
        assert_eq!(Table::Volcanoes.translate("御嶽山", Lang::Zh), "御嶽山");
        assert_eq!(Table::Epicentres.translate("四川雅安市", Lang::En), "四川雅安市");
    }

    #[test]
    fn the_tables_hang_together() {
        assert!([Table::Areas, Table::Towns].iter().all(|table| table.rows().is_sorted_by(|a, b| a.code < b.code)));
        for town in Table::Towns.rows() {
            assert!(Table::Areas.by_code(town.parent).is_some() && town.point.is_some(), "{town:?}");
        }
        for place in [Table::Areas, Table::Coasts].into_iter().flat_map(Table::rows) {
            assert!(!place.en.is_empty() && !place.zh.is_empty() && place.point.is_some(), "{place:?}");
        }
    }

    #[test]
    fn a_station_belongs_to_its_towns_area() {
        assert_eq!(area_of_station("石川県", "珠洲市正院町").unwrap().ja, "石川県能登");
        assert_eq!(area_of_station("愛媛県", "珠洲市正院町"), None);
    }
}
