//! Checks what is on this machine: the config, homes, history, the metrics port and hooks.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use chrono::Utc;

use super::{Finding, Verdict};
use crate::config::{Config, Environment, Retention};
use crate::event::{Agency, Body, Delivery, Eew, EventId, Feed, Hypocenter, LocalTime, Mode, Report};
use crate::geo::Home;
use crate::history::{Database, FILE_NAME};
use crate::monitor::{Change, Component, Monitor, Rules};
use crate::net::Net;
use crate::output::hook::{Hook, Stderr, Target, Trigger};
use crate::output::{Formatter, private_folder};

pub fn setup(config: &Config, environment: &Environment) -> Vec<Finding> {
    let source = config
        .file
        .as_ref()
        .map_or("no file, so the defaults apply".into(), |path| format!("{} is valid", path.display()));
    let mut findings = vec![Finding::new(Verdict::Ok, Component::Config, source)];
    findings.extend(
        config
            .warnings
            .iter()
            .map(|warning| Finding::new(Verdict::Warn, Component::Config, warning.problem).remedy(&*warning.remedy)),
    );
    findings.extend(config.rules.homes.iter().map(|it| home(it, config)));
    findings.push(match environment.state_folder() {
        _ if config.retention == Retention::Off => Finding::new(Verdict::Off, Component::History, "turned off"),
        None => {
            Finding::new(Verdict::Fail, Component::History, "there is no folder for it").remedy("set XDG_STATE_HOME")
        }
        Some(folder) => history(&folder),
    });
    findings.extend(config.metrics.map(|address| {
        match std::net::TcpListener::bind(address) {
            Ok(_) => Finding::new(Verdict::Ok, Component::Metrics, format!("{address} is free")),
            Err(error) => {
                Finding::new(Verdict::Warn, Component::Metrics, format!("cannot listen on {address}: {error}"))
                    .remedy("that is as it should be while eewtui runs; otherwise choose another `listen`")
            }
        }
    }));
    findings
}

fn home(home: &Home, config: &Config) -> Finding {
    let area =
        home.area().map_or("no JMA forecast area".into(), |area| format!("JMA area {} ({})", area.en, area.code));
    let coast = home.coast.map_or("no tsunami coast".into(), |coast| format!("coast {} ({})", coast.en, coast.code));
    let text = format!("{}: {area}, {coast}", home.name(Some(config.locale.lang)));
    match home.areas.len() {
        0 if !config.rules.estimate => {
            Finding::new(Verdict::Warn, "home", text).remedy("no agency gives figures for it: add --estimate")
        }
        2.. => Finding::new(Verdict::Warn, "home", text)
            .remedy("it is near the border of that area: give the town's name to be sure"),
        _ => Finding::new(Verdict::Ok, "home", text),
    }
}

fn history(folder: &Path) -> Finding {
    let path = folder.join(FILE_NAME);
    match private_folder(folder).map_err(Into::into).and_then(|()| Database::open(&path)?.write(&[])) {
        Ok(()) => Finding::new(Verdict::Ok, Component::History, format!("{} can be written", path.display())),
        Err(error) => Finding::new(Verdict::Fail, Component::History, format!("cannot use {}: {error}", path.display())).remedy(match error.is_damage() {
            true => "eewtui sets it aside and begins a new one when it next starts",
            false => "make the folder writable, or set XDG_STATE_HOME; alerts work without it, but may ring again after a restart",
        }),
    }
}

pub async fn hooks(config: &Config, net: &Net, send: bool) -> Vec<Finding> {
    let (formatter, test) =
        (Formatter { locale: config.locale.clone(), rules: Default::default(), playback: None }, test_change(config));
    let mut findings = Vec::new();
    for (hook, number) in config.hooks.iter().zip(1..) {
        let (part, name) = (Component::Hook(number), hook.name());
        let trigger = hook.on.first().copied().unwrap_or(Trigger::Alarm);
        findings.push(match test.as_ref().filter(|_| send) {
            _ if is_missing(hook) => Finding::new(Verdict::Fail, part, format!("{name} is not a program on the PATH"))
                .remedy("install it or give its full path; each argument is an item of its own in `command`"),
            None => Finding::new(Verdict::Ok, part, format!("{name} is set; add --test-hooks to send it a test")),
            Some(test) => match hook.deliver(trigger, || Some(test.clone()), &formatter, net, Stderr::Shown).await {
                Ok(()) => Finding::new(Verdict::Ok, part, format!("{name} took the test")),
                Err(problem) => Finding::new(Verdict::Fail, part, problem)
                    .remedy("mend this [[hook]]: it would miss real alarms too"),
            },
        });
    }
    if config.hooks.is_empty() {
        findings.push(Finding::new(Verdict::Off, "hooks", "none, so only the terminal's bell tells of an alarm"));
    }
    findings
}

fn is_missing(hook: &Hook) -> bool {
    let Target::Command { program, .. } = &hook.target else { return false };
    let runs =
        |path: PathBuf| path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0);
    let on_path = || {
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).any(|folder| runs(folder.join(program)))
    };
    !if program.contains('/') { runs(program.into()) } else { on_path() }
}

/// An early warning that says in every field that it is a test.
fn test_change(config: &Config) -> Option<Change> {
    let now = Utc::now();
    let hypocenter =
        Hypocenter { origin: Some(now), place: Some("TEST from eewtui check".into()), ..Hypocenter::default() };
    let eew = Eew { serial: Some(1), warning: true, hypocenter, ..Eew::default() };
    let report = Report {
        mode: Mode::Test,
        ..Report::new(Agency::Jma, EventId::Official("TEST".into()), Some(now), Body::Eew(eew))
    };
    let feed = config.feeds.first().copied().unwrap_or(Feed::Wolfx);
    let mut monitor = Monitor::new(Rules { drills: true, ..Rules::default() }.into());
    monitor
        .apply(&Delivery { at: LocalTime::new(now), feed, endpoint: 0, frame: None, events: vec![report.into()] })
        .changes
        .pop()
}
