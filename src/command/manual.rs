//! `eewtui completions` and `eewtui man`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::{CommandResult, exit_status};
use crate::config::cli::Cli;
use crate::config::help;
use crate::stdio;

/// What the flags' own help does not say.
const SECTIONS: &str = ".SH FILES
.TP
~/.config/eewtui/config.toml
This file holds your settings. eewtui also runs without it. If XDG_CONFIG_HOME is set, it takes the place of ~/.config.
.TP
~/.local/state/eewtui
This folder holds history, the log and the monitor's socket. If XDG_STATE_HOME is set, it takes the place of ~/.local/state.
.TP
/usr/share/doc/eewtui
The Debian package puts the whole manual here. The tarball puts it in /usr/local/share/doc/eewtui.
.SH ENVIRONMENT
.TP
EEWTUI_DMDATA_API_KEY, EEWTUI_ERUPTION_PASSWORD, EEWTUI_CWA_API_KEY, EEWTUI_JIAN_TOKEN
These secrets are used in place of those in the config.
.TP
HTTPS_PROXY, HTTP_PROXY, ALL_PROXY, NO_PROXY
Feeds and hooks connect through these proxies.
.TP
SSL_CERT_FILE
eewtui trusts the certificates in this file in place of the system's.
.TP
NO_COLOR
If this is set, the screen has no colours.
.SH EXIT STATUS
The status is 0 if the command is done or you have stopped it, 1 if something has failed, and 2 if the command line or the config is wrong.
The commands ack and attach exit with 3 if no monitor is running. The command status has codes of its own, which are given above.
";

pub fn completions(shell: Shell) -> CommandResult {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "eewtui", &mut script);
    stdio::stdout().write_all(&script)?;
    exit_status(true)
}

/// One page for all commands.
pub fn man() -> CommandResult {
    let (command, mut out) = (Cli::command(), stdio::stdout());
    let page = Man::new(command.clone());
    page.render_title(&mut out)?;
    page.render_name_section(&mut out)?;
    page.render_synopsis_section(&mut out)?;
    writeln!(out, ".SH DESCRIPTION\n{}", help::WITHOUT_COMMAND)?;
    page.render_options_section(&mut out)?;
    writeln!(out, ".SH COMMANDS")?;
    for command in command.get_subcommands() {
        let help = command
            .clone()
            .bin_name(format!("eewtui {}", command.get_name()))
            .disable_help_flag(true)
            .term_width(72)
            .render_help()
            .to_string();
        writeln!(
            out,
            ".SS {}\n.nf\n{}.fi",
            command.get_name(),
            escaped(&help)
        )?;
    }
    write_list(&mut out, "KEYS", help::keys())?;
    write_list(&mut out, "EXAMPLES", help::EXAMPLES)?;
    writeln!(out, "{SECTIONS}.SH CAVEATS\n{}", help::NOT_OFFICIAL)?;
    exit_status(true)
}

fn write_list<'a>(
    out: &mut impl Write,
    title: &str,
    rows: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> io::Result<()> {
    writeln!(out, ".SH {title}")?;
    // An indent shorter than `eewtui`, or that word and its meaning would read as one command line.
    rows.into_iter().try_for_each(|(term, meaning)| {
        writeln!(
            out,
            ".TP 4\n\\fB{}\\fR\n{}",
            escaped(term),
            escaped(meaning)
        )
    })
}

/// Text as roff wants it.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\e")
        .replace('-', "\\-")
        .replace('↑', "\\(ua")
        .replace('↓', "\\(da")
}
