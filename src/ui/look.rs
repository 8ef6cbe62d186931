//! The language, zone and colours in which things are shown, and the wording of single values.

use std::fmt::{Display, Write};

use chrono::TimeDelta;
use ratatui::style::Style;
use ratatui::text::Span;

use super::palette::{self, Palette, PaletteColor};
use super::words::{self, Label};
use super::zone::Zone;
use crate::event::{
    Agency, Depth, FirstWave, Height, Intensity, LinkStateKind, Magnitude, Time, Topic, Town, TsunamiLevel,
    TsunamiOutlook, WaveSize,
};
use crate::geo::{Lang, Table};
use crate::monitor::FeedLag;

#[derive(Clone, Debug, PartialEq)]
pub struct Look {
    pub lang: Lang,
    pub zone: Zone,
    pub palette: Palette,
    /// Draw with ASCII only.
    pub ascii: bool,
}

impl Look {
    pub fn say(&self, word: Label) -> &'static str {
        word.0[self.lang as usize]
    }

    /// A label with its one value.
    pub fn with(&self, word: Label, value: impl Display) -> String {
        let (before, after) = self.say(word).split_once("{}").unwrap_or((self.say(word), ""));
        format!("{before}{value}{after}")
    }

    pub fn glyph(&self, fine: &'static str, plain: &'static str) -> &'static str {
        if self.ascii { plain } else { fine }
    }

    pub fn dim(&self) -> Style {
        self.palette.foreground(palette::GREY)
    }

    pub fn badge(&self, text: impl Display, color: PaletteColor) -> Span<'static> {
        Span::styled(format!(" {text} "), self.palette.badge(color))
    }

    /// A time in `strftime` form; `%Z` is its zone.
    pub fn time(&self, time: Time, form: &str) -> String {
        self.zone.format(time, form)
    }

    /// A time with its zone, and with its date unless that is the date of `now`.
    pub fn moment(&self, time: Time, now: Time, clock: &str) -> String {
        let today = self.zone.date(time) == self.zone.date(now);
        self.time(time, &format!("{}{clock} %Z", if today { "" } else { "%m-%d " }))
    }

    pub fn intensity(&self, intensity: Intensity) -> String {
        let class = self.class(intensity);
        if intensity.or_more() { self.with(words::OR_MORE, class) } else { class }
    }

    /// An intensity in few cells.
    pub fn short_intensity(&self, intensity: Intensity) -> String {
        format!("{}{}", if intensity.or_more() { self.glyph("≥", ">=") } else { "" }, self.class(intensity))
    }

    fn class(&self, intensity: Intensity) -> String {
        let text = intensity.to_string();
        match (text.strip_suffix('-'), text.strip_suffix('+')) {
            (Some(step), _) => self.with(words::LOWER, step),
            (_, Some(step)) => self.with(words::UPPER, step),
            _ => text,
        }
    }

    pub fn magnitude(&self, magnitude: Magnitude) -> String {
        match magnitude {
            Magnitude::Known(value) => format!("M{value:.1}"),
            Magnitude::OverEight => self.say(words::OVER_EIGHT).into(),
            Magnitude::Unknown => self.say(words::UNKNOWN_MAGNITUDE).into(),
        }
    }

    pub fn depth(&self, depth: Depth) -> Option<String> {
        match depth {
            Depth::Km(700.0) => Some(self.say(words::VERY_DEEP).into()),
            Depth::Km(km) => Some(self.with(words::DEPTH, km.round())),
            Depth::VeryShallow => Some(self.say(words::VERY_SHALLOW).into()),
            Depth::Unknown => None,
        }
    }

    pub fn height(&self, height: &Height) -> String {
        match height.size {
            WaveSize::About(metres) => self.with(words::METRES, metres),
            WaveSize::Over(metres) => self.with(words::OVER_METRES, metres),
            WaveSize::AtLeast(metres) => self.with(words::OR_MORE, self.with(words::METRES, metres)),
            WaveSize::Under(metres) => self.with(words::UNDER_METRES, metres),
            WaveSize::Huge => self.say(words::HUGE).into(),
            WaveSize::High => self.say(words::HIGH).into(),
            WaveSize::Other => height.text.to_string(),
        }
    }

    pub fn first_wave(&self, wave: FirstWave) -> Option<String> {
        let word = match wave {
            FirstWave::At(time) => return Some(self.time(time, "%H:%M %Z")),
            FirstWave::Imminent => words::IMMINENT,
            FirstWave::Arriving => words::ARRIVING,
            FirstWave::Arrived => words::ARRIVED,
            FirstWave::Unknown => return None,
        };
        Some(self.say(word).into())
    }

    pub fn tsunami_level(&self, level: Option<TsunamiLevel>) -> &'static str {
        self.say(match level {
            Some(TsunamiLevel::MajorWarning) => words::LEVEL_MAJOR,
            Some(TsunamiLevel::Warning) => words::LEVEL_WARNING,
            Some(TsunamiLevel::Advisory) => words::LEVEL_ADVISORY,
            Some(TsunamiLevel::Forecast) => words::LEVEL_FORECAST,
            Some(TsunamiLevel::None) => words::LEVEL_LIFTED,
            None => words::UNKNOWN,
        })
    }

    pub fn outlook(&self, outlook: TsunamiOutlook) -> &'static str {
        self.say(match outlook {
            TsunamiOutlook::None => words::NO_TSUNAMI,
            TsunamiOutlook::SlightChange => words::SLIGHT_CHANGE,
            TsunamiOutlook::UnderStudy => words::UNDER_STUDY,
            TsunamiOutlook::WarningsInForce => words::TSUNAMI_ISSUED,
        })
    }

    pub fn town<'a>(&self, town: &'a Town) -> &'a str {
        let known = Table::Towns.by_code(&town.code).map(|place| place.name(self.lang));
        known.or(town.name.as_deref()).unwrap_or(&town.code)
    }

    pub fn agency(&self, agency: Agency) -> &'static str {
        self.say(match agency {
            Agency::Jma => words::JMA,
            Agency::Cenc => words::CENC,
            Agency::Sichuan => words::SICHUAN,
            Agency::Fujian => words::FUJIAN,
            Agency::Chongqing => words::CHONGQING,
            Agency::Cwa => words::CWA,
        })
    }

    pub fn link_state(&self, state: LinkStateKind) -> &'static str {
        self.say(match state {
            LinkStateKind::Live => words::LIVE,
            LinkStateKind::Connecting => words::CONNECTING,
            LinkStateKind::Retrying => words::RETRYING,
            LinkStateKind::Failed => words::FAILED,
        })
    }

    pub fn topic(&self, topic: Topic) -> &'static str {
        self.say(match topic {
            Topic::JapanEew => words::JAPAN_EEW,
            Topic::ChinaEew => words::CHINA_EEW,
            Topic::Tsunami => words::TSUNAMI,
            Topic::Eruption => words::ERUPTIONS,
        })
    }

    pub fn topics(&self, topics: &[Topic]) -> String {
        topics.iter().map(|topic| self.topic(*topic)).collect::<Vec<_>>().join(", ")
    }

    pub fn feeds_live(&self, live: usize, all: usize) -> String {
        self.with(words::FEEDS_LIVE, live).replace("{}", &all.to_string())
    }

    pub fn clock_offset(&self, offset: TimeDelta) -> String {
        self.with(
            if offset > TimeDelta::zero() { words::CLOCK_BEHIND } else { words::CLOCK_AHEAD },
            offset.num_seconds().abs(),
        )
    }
}

/// Feeds in order of speed, as in `dmdata, wolfx +0.2s`.
pub fn lags(lags: &[FeedLag]) -> String {
    let mut text = String::new();
    for lag in lags {
        let _ = match (text.is_empty(), lag.behind_ms) {
            (true, 0) => write!(text, "{}", lag.feed),
            (first, ms) => write!(text, "{}{} +{:.1}s", if first { "" } else { ", " }, lag.feed, ms as f64 / 1000.0),
        };
    }
    text
}

/// A length of time in its largest unit, as in `12s` or `3m`.
pub fn span(length: TimeDelta) -> String {
    match length.num_seconds().max(0) {
        seconds @ ..100 => format!("{seconds}s"),
        seconds @ ..6000 => format!("{}m", seconds / 60),
        seconds => format!("{}h", seconds / 3600),
    }
}
