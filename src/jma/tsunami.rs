//! Tsunami telegrams (VTSE41, 51 and 52).

use super::xml::Element;
use crate::event::{Coast, FirstWave, Gauge, Height, Tsunami, TsunamiLevel, TsunamiProduct};

pub fn decode(root: &Element<'_>, product: TsunamiProduct) -> Tsunami {
    let about_arrivals = root.str("Head/Title").is_some_and(|title| title.contains("満潮"));
    let product = if product == TsunamiProduct::Coastal && about_arrivals { TsunamiProduct::Arrivals } else { product };
    let coasts: Vec<_> = root.all("Body/Tsunami/Forecast/Item").into_iter().filter_map(coast).collect();
    let stations = root.all("Body/Tsunami/Observation/Item/Station").into_iter();
    Tsunami {
        product,
        coasts: (!coasts.is_empty()).then_some(coasts),
        gauges: stations.filter_map(|station| gauge(station, product == TsunamiProduct::Offshore)).collect(),
        headline: super::headline(root),
        expires: root.time("Head/ValidDateTime"),
        ..Tsunami::default()
    }
}

fn coast(item: &Element<'_>) -> Option<Coast> {
    let code = item.str("Category/Kind/Code").and_then(TsunamiLevel::from_code);
    Some(Coast {
        name: item.name("Area/Name").or_else(|| item.name("Area/Code"))?,
        level: code.or_else(|| level_by_name(item.str("Category/Kind/Name")?)),
        first_wave: FirstWave::new(item.str("FirstHeight/Condition"), item.time("FirstHeight/ArrivalTime")),
        height: height(item),
    })
}

/// For a code that we do not know; the order matters, as the names of liftings hold the names of warnings.
fn level_by_name(name: &str) -> Option<TsunamiLevel> {
    let words = [
        ("解除", TsunamiLevel::None),
        ("大津波", TsunamiLevel::MajorWarning),
        ("警報", TsunamiLevel::Warning),
        ("注意報", TsunamiLevel::Advisory),
        ("予報", TsunamiLevel::Forecast),
    ];
    words.into_iter().find(|(word, _)| name.contains(word)).map(|(_, level)| level)
}

fn gauge(station: &Element<'_>, offshore: bool) -> Option<Gauge> {
    Some(Gauge {
        name: station.name("Name")?,
        offshore,
        time: station.time("MaxHeight/DateTime").or_else(|| station.time("FirstHeight/ArrivalTime")),
        height: height(station),
        condition: station.name("MaxHeight/Condition"),
    })
}

fn height(parent: &Element<'_>) -> Option<Height> {
    let height = parent.find("MaxHeight/TsunamiHeight")?;
    Height::new(height.attribute("description").as_deref(), height.value().and_then(|metres| metres.parse().ok()))
}
