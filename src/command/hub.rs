//! The monitor with its outputs, as watching and replaying both need it.

use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::sync::Arc;

use futures_util::future::join_all;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::{mpsc, watch};

use super::{Ending, Failure, panic};
use crate::config::{Config, Output};
use crate::feed::net::Net;
use crate::monitor::{Alert, Change, Monitor, Part, Picture};
use crate::output::hook::Runner;
use crate::output::stream::Stream;
use crate::output::{Priority, Reporter, Trouble, Voice};
use crate::ui::{Playback, Request, Screen, Show};

enum Face {
    Screen(Screen),
    Lines { output: Output, lines: Stream<String>, complaints: Stream<String>, bell: bool },
    Closed,
}

/// What comes to the loop other than from the feeds.
pub struct Interruptions {
    pub requests: mpsc::UnboundedReceiver<Request>,
    pub troubles: mpsc::UnboundedReceiver<Trouble>,
}

pub struct Hub {
    pub monitor: Monitor,
    pub voice: Voice,
    pub pictures: watch::Sender<Arc<Picture>>,
    face: Face,
    hooks: Vec<Runner>,
    troubles: mpsc::UnboundedSender<Trouble>,
    /// What the screen has not been told yet.
    unshown: Vec<Change>,
}

impl Hub {
    pub fn open(config: &Config, show: Option<Show>) -> Result<(Self, Interruptions), Failure> {
        let ((request, requests), (trouble, troubles)) = (mpsc::unbounded_channel(), mpsc::unbounded_channel());
        let cannot_start = |error| Failure::Other(format!("cannot set up the terminal: {error}"));
        for kind in [SignalKind::interrupt(), SignalKind::terminate(), SignalKind::hangup(), SignalKind::quit()] {
            let (mut signal, request) = (signal(kind).map_err(cannot_start)?, request.clone());
            tokio::spawn(async move { while signal.recv().await.is_some() && request.send(Request::Quit).is_ok() {} });
        }
        // Once handled, a limit on the size of files fails a write instead of killing us.
        drop(signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw())));
        let reporter = Reporter { part: Part::Output, sender: trouble.clone() };
        let on_terminal = io::stdout().is_terminal();
        let face = match config.output.unwrap_or(if on_terminal { Output::Tui } else { Output::Text }) {
            Output::Tui if on_terminal => {
                Face::Screen(Screen::open(config.look.clone(), config.rules.clone(), request).map_err(cannot_start)?)
            }
            Output::Tui => {
                return Err(Failure::Usage("the tui output needs a terminal; use --output text or json".into()));
            }
            output => Face::Lines {
                output,
                lines: Stream::standard(io::stdout(), reporter.clone(), move || _ = request.send(Request::Quit))?,
                complaints: Stream::standard(io::stderr(), reporter, || {})?,
                bell: on_terminal && output == Output::Text,
            },
        };
        let hub = Self {
            monitor: Monitor::new(config.rules.clone()),
            voice: Voice { look: config.look.clone(), rules: config.rules.clone(), show },
            pictures: watch::Sender::default(),
            face,
            hooks: Vec::new(),
            troubles: trouble,
            unshown: Vec::new(),
        };
        Ok((hub, Interruptions { requests, troubles }))
    }

    pub fn reporter(&self, part: Part) -> Reporter {
        Reporter { part, sender: self.troubles.clone() }
    }

    pub fn start_hooks(&mut self, config: &Config, net: &Net) {
        let start =
            |(hook, number)| Runner::start(hook, self.voice.clone(), net.clone(), self.reporter(Part::Hook(number)));
        self.hooks = config.hooks.iter().cloned().zip(1..).map(start).collect();
    }

    pub fn has_screen(&self) -> bool {
        matches!(self.face, Face::Screen(_))
    }

    /// Whether the reader of the lines is falling behind.
    pub fn is_behind(&self) -> bool {
        matches!(&self.face, Face::Lines { lines, .. } if lines.0.is_behind())
    }

    /// Prints changes at once; the screen and the hooks get them with the next [`Self::publish`].
    pub fn announce(&mut self, changes: Vec<Change>) {
        if let Face::Lines { output, lines, bell, .. } = &self.face {
            for change in changes.iter().filter(|change| !matches!(change, Change::Outage(..))) {
                let mut line = match output {
                    Output::Json => serde_json::Value::from(self.voice.json(change)).to_string(),
                    Output::Text | Output::Tui => self.voice.text(change),
                };
                line.extend((*bell && change.rings()).then_some('\x07'));
                lines.print(line, if change.rings() { Priority::Alarm } else { Priority::Ordinary });
            }
        }
        self.unshown.extend(changes);
    }

    pub fn restore(&mut self, alerts: Vec<Alert>) {
        let outcome = self.monitor.restore(alerts, chrono::Utc::now());
        self.announce(outcome.changes);
    }

    pub fn publish(&mut self, playback: Option<Playback>) {
        if self.has_screen() || !self.pictures.is_closed() {
            let picture = Arc::new(self.monitor.picture());
            if let Face::Screen(screen) = &self.face {
                screen.show(picture.clone(), playback, &self.unshown);
            }
            self.pictures.send_replace(picture);
        }
        for change in self.unshown.drain(..) {
            if change.rings() || matches!(change, Change::Link(_)) {
                tracing::info!("{}", self.voice.message(&change));
            }
            self.hooks.iter().for_each(|hook| hook.offer(&change));
        }
    }

    pub fn note(&mut self, (part, problem): Trouble) {
        if self.monitor.set_trouble(part, problem.clone()) {
            let line = format!("{part}: {}", problem.as_deref().unwrap_or("works again"));
            tracing::warn!("{line}");
            self.complain(&line);
        }
    }

    /// Writes to standard error, unless the screen is there.
    pub fn complain(&self, problem: &str) {
        if let Face::Lines { complaints, .. } = &self.face {
            complaints.print(format!("eewtui: {problem}"), Priority::Ordinary);
        }
    }

    /// Gives the terminal back.
    pub fn close_screen(&mut self) {
        if self.has_screen() {
            self.face = Face::Closed;
        }
    }

    /// Waits until the hooks have run and the lines are written.
    pub async fn finish(&mut self, troubles: &mut mpsc::UnboundedReceiver<Trouble>) {
        let lines = async {
            if let Face::Lines { lines, .. } = &self.face {
                lines.0.finish().await;
            }
        };
        tokio::join!(lines, join_all(self.hooks.iter().map(Runner::finish)));
        while let Ok(trouble) = troubles.try_recv() {
            self.note(trouble);
        }
        if let Face::Lines { complaints, .. } = &self.face {
            complaints.0.finish().await;
        }
    }
}

/// How a request ends the program, if it does.
pub fn ending(request: Request) -> Option<Ending> {
    match request {
        Request::Quit => Some(Ok(ExitCode::SUCCESS)),
        Request::Crash => Some(Err(panic::failure())),
        Request::Pause | Request::Faster | Request::Slower | Request::NextFrame => None,
    }
}
