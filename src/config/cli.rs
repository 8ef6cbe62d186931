//! Commands and flags.

use std::path::PathBuf;
use std::str::FromStr;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::OutputFormat;
use super::name_parser::names;
use crate::event::{Feed, Kind, Region};
use crate::geo::Lang;
use crate::ui::Palette;
use crate::wording::Zone;

/// An earthquake early warning monitor for the terminal
#[derive(Parser)]
#[command(
    name = "eewtui",
    version,
    max_term_width = 100,
    after_help = super::help::after_flags()
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Options for every command")]
pub struct Flags {
    /// Watch only these feeds. Without this flag, eewtui uses the feeds that need no key, and those
    /// whose key you have set
    #[arg(long, global = true, value_name = "LIST", value_delimiter = ',', value_parser = names::<Feed>())]
    pub feed: Vec<Feed>,
    /// Read this config file in place of ~/.config/eewtui/config.toml
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub config: Option<PathBuf>,
    /// Show the screen (tui), or print lines of text or JSON. Without this flag, a terminal gets
    /// the screen and anything else gets text
    #[arg(long, global = true, value_name = "FORM", value_parser = names::<OutputFormat>())]
    pub output: Option<OutputFormat>,
    /// Use this language in place of that of your locale
    #[arg(long, global = true, value_parser = names::<Lang>())]
    pub lang: Option<Lang>,
    /// Set your home. Give a town, an address, a code from `eewtui places`, or LAT,LON. Repeat the
    /// flag for more homes
    #[arg(long, global = true, value_name = "PLACE", allow_hyphen_values = true)]
    pub home: Vec<String>,
    /// Use this tsunami coast for your first home. Give its name or its code
    #[arg(long, global = true, value_name = "COAST")]
    pub coast: Option<String>,
    /// Follow only these regions. An alert from elsewhere still counts if it may affect your home
    #[arg(long, global = true, value_name = "LIST", value_delimiter = ',', value_parser = names::<Region>())]
    pub region: Vec<Region>,
    /// Play a tone for each alarm
    #[arg(long, global = true)]
    pub sound: bool,
    /// Show an unofficial estimate for a home in Japan when JMA gives no figure for it
    #[arg(long, global = true)]
    pub estimate: bool,
    /// Show drills and tests too, with a mark
    #[arg(long, global = true)]
    pub drills: bool,
    /// Add every message from the feeds to this file, so that `eewtui replay` can play it
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub record: Option<PathBuf>,
    /// Show times in this zone, such as Asia/Tokyo, in place of the system's zone
    #[arg(long, global = true, value_name = "ZONE")]
    pub timezone: Option<Zone>,
    /// Use this many colours, whatever the terminal says that it can show
    #[arg(long, global = true, value_name = "COLORS", value_parser = names::<Palette>())]
    pub color: Option<Palette>,
    /// Draw without blocks, Braille or box characters
    #[arg(long, global = true)]
    pub ascii: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Ask a few questions and write your first config. An existing config is never overwritten
    Init,
    /// Search for a town or a coast, and show its code
    Places {
        /// Give a name or a part of one, a code, or LAT,LON
        #[arg(required = true, value_name = "WORD", allow_negative_numbers = true)]
        words: Vec<String>,
    },
    /// Play an example. It needs no network and no key
    Demo {
        /// Choose the example
        #[arg(value_enum, default_value = "earthquake", ignore_case = true)]
        scenario: Scenario,
        #[command(flatten)]
        play: PlaybackFlags,
    },
    /// Play a recording that --record or `history export` has made
    Replay {
        /// Give the file to play, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        #[command(flatten)]
        play: PlaybackFlags,
    },
    /// Print what each message of one feed says, as a line of JSON. Name the feed with --feed
    Decode {
        /// A file may hold one message, one message on each line, or a JMA telegram. Give - for
        /// standard input
        #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
    },
    /// Check the config, try each feed, and say what works
    Check {
        /// Also send a marked test through every hook, and play a tone
        #[arg(long, visible_alias = "hooks")]
        test_hooks: bool,
    },
    /// Show the screen of the monitor that is already running
    Attach,
    /// Ask the running monitor whether all is well
    #[command(after_help = super::help::STATUS_CODES)]
    Status,
    /// Silence the running monitor's alarm, and clear past failures of its hooks and its sound
    Ack,
    /// Log in to a feed with the key that it has mailed to you. The key is read from standard input
    Login {
        /// Name the feed
        service: LoginService,
    },
    /// List past alerts
    History(HistoryFlags),
    /// Print a completion script for a shell
    Completions {
        /// Name the shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum LoginService {
    /// A second relay of early warnings. Sign up at https://auth.sismotide.top/ to get a key
    Jian,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Scenario {
    /// The Bungo Channel earthquake of 2024-04-17
    Earthquake,
    /// A major tsunami warning, the waves that are measured, and the end of the warning
    Tsunami,
    /// An eruption flash and a volcano warning
    Eruption,
    /// A false warning that is then cancelled
    FalseAlarm,
    /// One earthquake that three Chinese agencies report
    Sichuan,
    /// The Hualien earthquake of 2024-04-03, with the tsunami warning for Okinawa
    Hualien,
    /// The feeds fail one by one, and return
    Outage,
    /// An invented earthquake near your first home, and a tsunami if you live on a coast in Japan
    Home,
}

#[derive(Args)]
pub struct PlaybackFlags {
    /// Play this many times faster. With max, nothing is waited for
    #[arg(long, default_value = "1", value_name = "N|max")]
    pub speed: Speed,
    /// Run the hooks in your config, as a real alarm would
    #[arg(long)]
    pub hooks: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Speed {
    Times(f64),
    Max,
}

impl Speed {
    pub const RANGE: std::ops::RangeInclusive<f64> = 0.01..=1e6;
}

impl FromStr for Speed {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let times = text
            .trim_end_matches('x')
            .parse()
            .ok()
            .filter(|times| Self::RANGE.contains(times))
            .map(Self::Times);
        times
            .or(text.eq_ignore_ascii_case("max").then_some(Self::Max))
            .ok_or("expected a number from 0.01 to 1000000, or max")
    }
}

#[derive(Args)]
pub struct HistoryFlags {
    #[command(subcommand)]
    pub export: Option<Export>,
    /// List alerts from this time on. Give 2026-04-01, "2026-04-01 09:30", a time in RFC 3339, or
    /// an age such as 90m, 12h, 7d or 2w
    #[arg(long, value_name = "TIME")]
    pub since: Option<String>,
    /// List alerts up to this time
    #[arg(long, value_name = "TIME")]
    pub until: Option<String>,
    /// List only these kinds of alert
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = names::<Kind>())]
    pub kind: Vec<Kind>,
    /// List only earthquakes of at least this magnitude
    #[arg(long, value_name = "M")]
    pub min_magnitude: Option<f64>,
    /// List only the latest N alerts
    #[arg(long, value_name = "N")]
    pub limit: Option<u32>,
}

#[derive(Subcommand)]
pub enum Export {
    /// Print the messages behind an event, as a recording that `eewtui replay` can play
    Export {
        /// Give the id that `eewtui history` shows for the event
        event_id: String,
    },
}
