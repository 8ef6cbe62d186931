//! The places that the user cares about.

use super::search::{list, search};
use super::{Lang, Place, Table, distance_km};
use crate::event::{Point, Text, narrow};

/// Coordinates further than this from every Japanese town have no forecast area.
const REACH_KM: f64 = 40.0;
/// A town this much further away than the nearest may still be the one that the coordinates lie in.
const DOUBT_KM: f64 = 10.0;

#[derive(Debug, thiserror::Error)]
pub enum PlaceError {
    #[error("no place is called \"{text}\"{}{near}", if near.is_empty() { "" } else { "; did you mean one of these?" })]
    Unknown { text: Text, near: String },
    #[error("\"{text}\" could be any of these; give its code instead:{candidates}")]
    Ambiguous { text: Text, candidates: String },
    #[error("\"{0}\" is not on the globe; write latitude first, as in 33.22,132.56")]
    OffGlobe(Text),
}

#[derive(Clone, Debug, PartialEq)]
enum Name {
    Listed(&'static Place),
    Own(Text),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Home {
    name: Name,
    pub point: Point,
    /// JMA's forecast area, and after it any others that coordinates near a border might lie in.
    pub areas: Vec<&'static Place>,
    pub coast: Option<&'static Place>,
    /// How much more the ground amplifies shaking than ordinary ground does.
    pub site_factor: f64,
}

impl Home {
    /// Finds a home by name, code or `LAT,LON`.
    pub fn find(text: &str) -> Result<Self, PlaceError> {
        let plain = narrow(text);
        let number = |part: &str| part.trim().parse::<f64>().ok();
        if let Some((lat, lon)) = plain.split_once(',').and_then(|(lat, lon)| number(lat).zip(number(lon))) {
            let point = Point::new(lat, lon).ok_or_else(|| PlaceError::OffGlobe(text.into()))?;
            return Ok(Self::new(Name::Own(format!("{lat},{lon}").into()), point, areas_around(point)));
        }
        let (table, place) = search(&[Table::Towns, Table::Cities, Table::Areas, Table::Prefectures], text)?;
        let Some(point) = place.point else {
            // A prefecture has no forecast of its own.
            let areas = Table::Areas.rows().iter().filter(|area| area.parent == place.code);
            return Err(PlaceError::Ambiguous { text: text.into(), candidates: list(areas) });
        };
        let area = if table == Table::Areas { Some(place) } else { Table::Areas.by_code(place.parent) };
        Ok(Self::new(Name::Listed(place), point, area.into_iter().collect()))
    }

    fn new(name: Name, point: Point, areas: Vec<&'static Place>) -> Self {
        Self { name, point, areas, coast: None, site_factor: 1.0 }
    }

    pub fn rename(&mut self, name: Text) {
        self.name = Name::Own(name);
    }

    /// Sets the tsunami coast, by name or code.
    pub fn set_coast(&mut self, text: &str) -> Result<(), PlaceError> {
        self.coast = Some(search(&[Table::Coasts], text)?.1);
        Ok(())
    }

    /// The name in a language, or without one as the local agency writes it.
    pub fn name(&self, lang: Option<Lang>) -> &str {
        match &self.name {
            Name::Listed(place) => lang.map_or(place.native(), |lang| place.name(lang)),
            Name::Own(name) => name,
        }
    }

    pub fn area(&self) -> Option<&'static Place> {
        self.areas.first().copied()
    }
}

fn areas_around(point: Point) -> Vec<&'static Place> {
    let towns = Table::Towns.rows().iter().filter_map(|town| Some((distance_km(point, town.point?), town)));
    let mut towns: Vec<_> = towns.filter(|(km, _)| *km <= REACH_KM).collect();
    towns.sort_by(|a, b| a.0.total_cmp(&b.0));
    let limit = towns.first().map_or(0.0, |(km, _)| km + DOUBT_KM);
    let mut areas = Vec::new();
    for area in towns.iter().filter(|(km, _)| *km <= limit).filter_map(|(_, town)| Table::Areas.by_code(town.parent)) {
        if !areas.contains(&area) {
            areas.push(area);
        }
    }
    areas
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str) -> (String, Option<&'static str>) {
        let home = Home::find(text).unwrap_or_else(|error| panic!("{error}"));
        (home.name(Some(Lang::En)).to_owned(), home.area().map(|area| area.code))
    }

    fn error(text: &str) -> String {
        Home::find(text).unwrap_err().to_string()
    }

    #[test]
    fn a_home_is_found_in_any_language_or_by_code() {
        for text in ["Uwajima", "uwajima city", "Uwajima-shi", "宇和島", "宇和島市", "宇和岛市", "3820300", "38203"]
        {
            assert_eq!(found(text), ("Uwajima City".into(), Some("622")), "{text}");
        }
        for text in ["高知市", "Kōchi", "KOCHI"] {
            assert_eq!(found(text), ("Kochi City".into(), Some("631")), "{text}");
        }
        for text in ["成都", "成都市", "Chengdu", "Chengdu City"] {
            assert_eq!(found(text), ("Chengdu".into(), None), "{text}");
        }
        assert_eq!(found("Tokyo"), ("Tokyo".into(), Some("350")));
        assert_eq!(found("大阪"), ("Osaka City".into(), Some("520")));
        assert_eq!(found("Fuchu, Tokyo").1, Some("351"));
        assert_eq!(found("札幌市中央区").0, "Chuo Ward, Sapporo");
        assert_eq!(found("Shibuya").1, Some("350"));
        assert_eq!(found("622").1, Some("622"));
        assert_eq!(found("臺北").0, "Taipei");
    }

    #[test]
    fn coordinates_get_the_nearest_towns_area() {
        assert_eq!(found("33.22, 132.56"), ("33.22,132.56".into(), Some("622")));
        assert_eq!(found("30.66,104.06").1, None);
        assert!(error("132.56,33.22").contains("latitude first"));
    }

    #[test]
    fn a_doubtful_name_lists_candidates() {
        assert!(["1320600", "3420800", "3430200"].iter().all(|code| error("Fuchu").contains(code)));
        assert!(error("Uwajma").contains("3820300   Uwajima City"), "{}", error("Uwajma"));
        assert!(error("愛媛県").contains("愛媛県南予"));
        assert_eq!(error("qqqqqqqq"), "no place is called \"qqqqqqqq\"");
    }

    #[test]
    fn a_coast_is_found_too() {
        let mut home = Home::find("Uwajima").unwrap();
        home.set_coast("愛媛県宇和海沿岸").unwrap();
        assert_eq!(home.coast.unwrap().code, "600");
        assert!(home.set_coast("Ehime").unwrap_err().to_string().contains("Uwa Sea"));
    }
}
