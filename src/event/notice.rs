//! Eruption flashes, volcano reports and bulletins.

use serde::Serialize;

use super::{Point, Text, Time};

/// A municipality that an eruption concerns.
#[derive(Clone, Debug, PartialEq)]
pub struct Town {
    pub code: Text,
    pub name: Option<Text>,
}

/// An eruption flash.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Eruption {
    pub volcano: Option<Text>,
    pub title: Option<Text>,
    pub headline: Option<Text>,
    pub erupted: Option<Time>,
    pub towns: Vec<Town>,
}

/// Finds the volcano in a title such as `火山名　御嶽山　噴火速報`.
pub fn volcano_in_title(title: &str) -> Option<Text> {
    let rest = title.trim().trim_start_matches("火山名").trim_start_matches([':', '：']);
    let name = rest.split_whitespace().next()?;
    Text::name(name.split_once("噴火速報").map_or(name, |(name, _)| name.trim_end_matches('の')))
}

/// Which volcano telegram this is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VolcanoProduct {
    /// A warning or its lifting (VFVO50).
    #[default]
    Warning,
    /// A commentary on the volcano's state (VFVO51).
    Commentary,
    /// An observation of an eruption (VFVO52).
    Observation,
}

/// How restricted a volcano is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VolcanoLevel {
    /// JMA's alert level, 1 to 5.
    Level(u8),
    /// A volcano without levels, with the level whose restrictions come nearest.
    Like(u8),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Volcano {
    pub product: VolcanoProduct,
    pub name: Option<Text>,
    pub point: Option<Point>,
    pub level: Option<VolcanoLevel>,
    /// JMA's words for the level or the phenomenon.
    pub status: Option<Text>,
    pub title: Option<Text>,
    pub headline: Option<Text>,
}

impl Volcano {
    /// The level that JMA gave, if this volcano has levels.
    pub fn official_level(&self) -> Option<u8> {
        match self.level? {
            VolcanoLevel::Level(level) => Some(level),
            VolcanoLevel::Like(_) => None,
        }
    }

    /// The level that a warning amounts to; other reports only repeat a level, and count as 0.
    pub fn warned_level(&self) -> u8 {
        match (self.product, self.level) {
            (VolcanoProduct::Warning, Some(VolcanoLevel::Level(level) | VolcanoLevel::Like(level))) => level,
            _ => 0,
        }
    }
}

/// What a bulletin is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    NankaiInvestigating,
    NankaiCaution,
    NankaiWarning,
    NankaiEnded,
    /// An extra bulletin whose stage we cannot read.
    NankaiExtra,
    NankaiCommentary,
    /// The advisory for a subsequent earthquake off Hokkaido and Sanriku.
    HokkaidoSanriku,
    #[default]
    Other,
}

impl Subject {
    /// The stage of a Nankai Trough extra bulletin, from its code or else its title.
    pub fn nankai_stage(code: Option<&str>, title: &str) -> Self {
        match code.unwrap_or_default() {
            "111" | "112" | "113" => Self::NankaiInvestigating,
            "120" => Self::NankaiWarning,
            "130" => Self::NankaiCaution,
            "190" => Self::NankaiEnded,
            _ if title.contains("巨大地震警戒") => Self::NankaiWarning,
            _ if title.contains("巨大地震注意") => Self::NankaiCaution,
            _ if title.contains("調査中") => Self::NankaiInvestigating,
            _ if title.contains("調査終了") => Self::NankaiEnded,
            _ => Self::NankaiExtra,
        }
    }

    /// Whether this is a Nankai Trough extra bulletin, each of which replaces the one before.
    pub fn is_nankai_extra(self) -> bool {
        !matches!(self, Self::NankaiCommentary | Self::HokkaidoSanriku | Self::Other)
    }
}

/// Any other telegram.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bulletin {
    pub subject: Subject,
    pub title: Option<Text>,
    pub headline: Option<Text>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_volcano_is_found_in_a_title() {
        for title in
            ["火山名　御嶽山　噴火速報", "火山名  御嶽山  噴火警報（火口周辺）", "御嶽山噴火速報", "御嶽山の噴火速報"]
        {
            assert_eq!(volcano_in_title(title).as_deref(), Some("御嶽山"), "{title}");
        }
        assert_eq!(volcano_in_title("噴火速報"), None);
    }
}
