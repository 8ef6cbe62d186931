//! Finding the place that a user means.

use unicode_normalization::UnicodeNormalization;

use super::{Place, PlaceError, Table};

const SUFFIXES: &[&str] = &["city", "town", "village", "ward", "prefecture", "市", "町", "村", "区", "県", "县"];
const MOST_CANDIDATES: usize = 12;

/// Drops case, accents, spaces and punctuation, so that `Kōchi` is `kochi` and `Xi’an` is `xian`.
fn fold(name: &str) -> String {
    if name.is_ascii() {
        return name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    }
    let kept = |c: &char| c.is_alphanumeric() || matches!(c, '\u{3099}' | '\u{309a}');
    name.nfkd().filter(kept).flat_map(char::to_lowercase).collect()
}

/// How well a name fits, from the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    /// Without its "City" or its prefecture, or with a "City" that the table lacks.
    Short,
}

/// The names that could be in the query's script.
fn names(place: &'static Place, latin: bool) -> impl Iterator<Item = &'static str> {
    let names = if latin { [place.en, "", ""] } else { [place.ja, place.zh, place.aliases] };
    names.into_iter().flat_map(move |name| name.split(move |c| c == ' ' && !latin)).filter(|name| !name.is_empty())
}

fn stem(folded: &str) -> &str {
    SUFFIXES.iter().find_map(|suffix| folded.strip_suffix(suffix)).filter(|stem| !stem.is_empty()).unwrap_or(folded)
}

fn fit(name: &str, query: &str) -> Option<Fit> {
    let (own, parent) = name.split_once(',').unwrap_or((name, ""));
    let (own, parent) = (fold(own), fold(parent));
    // A bare name in English fits "Kochi City" as well as a Chinese city that is listed without "City".
    let bare = stem(query) == query;
    match query.strip_suffix(&parent) {
        Some(rest) if rest == own && !(bare && parent.is_empty()) => Some(Fit::Whole),
        Some(rest) if rest == stem(&own) && !parent.is_empty() => Some(Fit::Whole),
        // JMA writes 札幌中央区 for 札幌市中央区.
        _ if query.ends_with('区') && query.replacen('市', "", 1) == own => Some(Fit::Short),
        _ if query == own || query == stem(&own) => Some(Fit::Short),
        _ => (stem(&own) == own && stem(query) == own).then_some(Fit::Short),
    }
}

/// Finds the one place in `tables` with this code or name.
pub fn search(tables: &[Table], text: &str) -> Result<(Table, &'static Place), PlaceError> {
    let rows = || tables.iter().flat_map(|table| table.rows().iter().map(|place| (*table, place)));
    let query = fold(&text.strip_suffix("-shi").map_or(text.to_owned(), |city| format!("{city} City")));
    // A five-digit code is the national code of a municipality, to which JMA adds two zeros.
    if let Some(found) = rows()
        .find(|(_, place)| place.code == query || place.code.strip_suffix("00") == Some(&query) && query.len() == 5)
    {
        return Ok(found);
    }
    let latin = query.is_ascii();
    // Comparing first letters spares folding most of the names.
    let initial = |name: &str| name.chars().next().map(|c| c.to_ascii_lowercase()).filter(|c| c.is_ascii() == latin);
    let first = initial(text.trim_start()).filter(|c| c.is_ascii_alphabetic() || ('一'..='鿿').contains(c));
    let may_fit = |name: &&str| first.is_none() || initial(name).is_none_or(|c| Some(c) == first);
    let fits = |place| names(place, latin).filter(may_fit).filter_map(|name| fit(name, &query)).min();
    // A town is meant rather than the area or prefecture of the same name.
    let wide = |table| matches!(table, Table::Areas | Table::Prefectures);
    let mut found: Vec<_> = rows().filter_map(|row| Some(((wide(row.0), fits(row.1)?), row))).collect();
    let best = found.iter().map(|(fit, _)| *fit).min();
    found.retain(|(fit, _)| Some(*fit) == best);
    match found.as_slice() {
        [(_, only)] => Ok(*only),
        [] => Err(PlaceError::Unknown { text: text.into(), near: near_misses(rows().map(|row| row.1), &query) }),
        _ => Err(PlaceError::Ambiguous { text: text.into(), candidates: list(found.iter().map(|(_, row)| row.1)) }),
    }
}

fn near_misses(places: impl Iterator<Item = &'static Place>, query: &str) -> String {
    let likeness = |name: &str| {
        let name = fold(name);
        let partly = if query.len() > 2 && name.contains(query) { 0.8 } else { 0.0 };
        [&*name, stem(&name)]
            .map(|name| strsim::normalized_damerau_levenshtein(name, query))
            .into_iter()
            .fold(partly, f64::max)
    };
    let score = |place| names(place, query.is_ascii()).map(likeness).fold(0.0, f64::max);
    let mut scored: Vec<_> = places.map(|place| (score(place), place)).filter(|(score, _)| *score >= 0.5).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = scored.first().map_or(0.0, |(score, _)| *score);
    list(scored.iter().filter(|(score, _)| *score > best - 0.15).take(MOST_CANDIDATES).map(|(_, place)| *place))
}

/// One line for each place, led by the code that selects it.
pub fn list<'a>(places: impl Iterator<Item = &'a Place>) -> String {
    let line = |place: &Place| {
        let position = place.point.map(|at| format!("  ({:.2},{:.2})", at.lat, at.lon)).unwrap_or_default();
        format!("\n  {:<9} {}  {}{position}", place.code, place.en, place.native())
    };
    places.map(line).collect()
}
