//! The Atom document that lists the telegrams.

use crate::event::{Text, Time};
use crate::feed::telegrams::Family;
use crate::jma::{self, xml::Element};

/// The long feed has about a thousand entries in a busy week.
const MOST_ENTRIES: usize = 20_000;
const LONGEST_LINK: usize = 500;

/// A telegram of a type that we read.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub link: String,
    pub code: Text,
    pub family: Family,
    pub updated: Option<Time>,
}

#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub updated: Option<Time>,
    /// How far back it goes, by entries of any type.
    pub oldest: Option<Time>,
    pub entries: Vec<Entry>,
}

impl Listing {
    /// Nothing comes of a document that is no feed.
    pub fn read(root: &Element<'_>) -> Option<Self> {
        if !root.is("feed") {
            return None;
        }
        let entries = root.all("entry");
        Some(Self {
            updated: root.time("updated"),
            oldest: entries.iter().filter_map(|entry| entry.time("updated")).min(),
            entries: entries.into_iter().filter_map(entry).take(MOST_ENTRIES).collect(),
        })
    }
}

fn entry(element: &Element<'_>) -> Option<Entry> {
    let link = element.find("link").and_then(|link| link.attribute("href")).or(element.str("id").map(Into::into))?;
    // The names have changed their form before, so the title stands in for a code that is not there.
    let code = code_in(&link).or_else(|| jma::code_of_title(element.str("title")?))?;
    let family = Family::of(code).filter(|_| link.len() <= LONGEST_LINK)?;
    Some(Entry { link: link.trim().into(), code: code.into(), family, updated: element.time("updated") })
}

/// Finds the type code in a name such as `20260728072914_0_VTSE41_270000.xml`.
fn code_in(link: &str) -> Option<&str> {
    let is_code = |part: &&str| {
        let (letters, digits) = part.as_bytes().split_at_checked(4).unwrap_or_default();
        digits.len() == 2 && letters.iter().all(u8::is_ascii_uppercase) && digits.iter().all(u8::is_ascii_digit)
    };
    link.rsplit('/').next()?.split(['_', '.']).find(is_code)
}
