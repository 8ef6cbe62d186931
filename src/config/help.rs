//! The examples and keys that `--help` and the man page share.

use crate::wording::KEYS;

pub const WITHOUT_COMMAND: &str =
    "Without a command, eewtui watches the feeds and shows each alert as it comes.";

pub const NOT_OFFICIAL: &str =
    "eewtui is not an official warning device. Alerts can be late, wrong or false.";

pub const STATUS_CODES: &str = "The exit status is 0 if all is well, 1 if something needs your attention, \
    2 if no feed is live, and 3 if no monitor answers.";

/// Each command line, and what it does.
pub const EXAMPLES: [(&str, &str); 10] = [
    (
        "eewtui demo --sound",
        "See and hear an example of a warning",
    ),
    ("eewtui init", "Choose your home, language and sound"),
    (
        "eewtui check --test-hooks",
        "Try the feeds, the hooks and the sound",
    ),
    ("eewtui", "Watch the feeds"),
    (
        "eewtui --home Uwajima --sound",
        "Watch for one town, without a config",
    ),
    (
        "eewtui --feed wolfx --output json",
        "Print one feed's alerts as lines of JSON",
    ),
    ("eewtui places Fuchu", "Find the code of a town"),
    ("eewtui attach", "See the monitor that runs as a service"),
    (
        "eewtui status",
        "Ask the running monitor whether all is well",
    ),
    (
        "eewtui history --since 7d",
        "List the alerts of the last week",
    ),
];

/// Each key of the screen, and what it does in English.
pub fn keys() -> impl Iterator<Item = (&'static str, &'static str)> {
    KEYS.into_iter().map(|(key, label)| (key, label.0[0]))
}

/// What follows the flags in `--help`.
pub fn after_flags() -> String {
    let examples = columns(&EXAMPLES);
    let keys = columns(&keys().collect::<Vec<_>>());
    format!("{WITHOUT_COMMAND}\n\nExamples:\n{examples}\nKeys:\n{keys}\n{NOT_OFFICIAL}")
}

fn columns(rows: &[(&str, &str)]) -> String {
    let width = rows
        .iter()
        .map(|(first, _)| first.chars().count())
        .max()
        .unwrap_or_default();
    rows.iter()
        .map(|(first, second)| format!("  {first:width$}  {second}\n"))
        .collect()
}
