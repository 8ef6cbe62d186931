//! The terminal, behind threads of its own so that a stalled one holds up nothing else.

mod console;
mod painter;

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use tokio::sync::mpsc::UnboundedSender;

use super::keys::{self, Action, Request};
use super::look::Look;
use super::scene::Playback;
use crate::event::limits::ACTIVE_ALERTS;
use crate::monitor::{Change, Key, Outage, Picture, Rules};
use console::Console;

/// Saves the title, then takes the alternate screen, without a cursor or wrapping.
const ENTER: &[u8] = b"\x1b[22;2t\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE: &[u8] = b"\x1b[m\x1b[?7h\x1b[?25h\x1b[?1049l\x1b[23;2t";
/// How long a stalled terminal may delay the exit.
const PATIENCE: Duration = Duration::from_millis(400);
const MOST_KEYS: usize = 256;

/// What has come for the screen since it last looked.
#[derive(Default)]
struct Mail {
    picture: Option<(Arc<Picture>, Option<Playback>)>,
    /// The alerts that rang; going blind rings without one.
    alarms: Vec<Option<Key>>,
    actions: Vec<Action>,
    closed: bool,
}

#[derive(Default)]
struct Mailbox {
    mail: Mutex<Mail>,
    posted: Condvar,
}

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, Mail> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, add: impl FnOnce(&mut Mail)) {
        add(&mut self.lock());
        self.posted.notify_one();
    }

    /// Waits until `due` or for mail; a mere picture is left until `calm_from`.
    fn collect(&self, due: Option<Instant>, calm_from: Instant) -> Option<Mail> {
        let mut mail = self.lock();
        while !mail.closed {
            let deadline = due.into_iter().chain(mail.picture.as_ref().map(|_| calm_from)).min();
            let wait = deadline
                .map_or(Duration::from_secs(3600), |deadline| deadline.saturating_duration_since(Instant::now()));
            if wait.is_zero() || !mail.alarms.is_empty() || !mail.actions.is_empty() {
                return Some(std::mem::take(&mut *mail));
            }
            mail = self.posted.wait_timeout(mail, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
        None
    }
}

/// The full-screen display; dropping it gives the terminal back.
pub struct Screen {
    mailbox: Arc<Mailbox>,
    finished: mpsc::Receiver<()>,
}

/// Restores the terminal when the screen's thread ends, by a panic too.
struct Farewell {
    out: File,
    requests: UnboundedSender<Request>,
    _finished: mpsc::Sender<()>,
}

impl Drop for Farewell {
    fn drop(&mut self) {
        let _ = self.out.write_all(LEAVE);
        let _ = self.requests.send(if std::thread::panicking() { Request::Crash } else { Request::Quit });
    }
}

impl Screen {
    pub fn open(look: Look, rules: Arc<Rules>, requests: UnboundedSender<Request>) -> io::Result<Self> {
        // A file of its own, since a blocked write to standard output would hold that lock for everyone.
        let mut out = File::from(io::stdout().as_fd().try_clone_to_owned()?);
        let (finished_sender, finished) = mpsc::channel();
        let titled = std::env::var_os("TERM").is_none_or(|term| term != "linux");
        let mut console = Console::new(out.try_clone()?, look, rules, titled);
        let farewell = out.try_clone()?;
        enable_raw_mode()?;
        let screen = Self { mailbox: Arc::default(), finished };
        let (mailbox, keys) = (screen.mailbox.clone(), screen.mailbox.clone());
        let farewell = Farewell { out: farewell, requests: requests.clone(), _finished: finished_sender };
        std::thread::Builder::new().name("screen".into()).spawn(move || {
            let _farewell = farewell;
            if let Err(error) = out.write_all(ENTER).and_then(|()| console.run(&mailbox)) {
                tracing::warn!("the terminal is gone: {error}");
            }
        })?;
        std::thread::Builder::new().name("keys".into()).spawn(move || read_keys(&keys, &requests))?;
        Ok(screen)
    }

    /// Replaces the picture; the changes that led to it say what rings.
    pub fn show(&self, picture: Arc<Picture>, playback: Option<Playback>, changes: &[Change]) {
        let alarms = changes.iter().filter_map(|change| match change {
            Change::Alert(change) if change.alarm => Some(Some(change.alert.key.clone())),
            Change::Outage(Outage::Began, link) if link.blind => Some(None),
            _ => None,
        });
        self.mailbox.post(|mail| {
            mail.picture = Some((picture, playback));
            mail.alarms.extend(alarms);
            mail.alarms.drain(..mail.alarms.len().saturating_sub(ACTIVE_ALERTS));
        });
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.mailbox.post(|mail| mail.closed = true);
        let _ = disable_raw_mode();
        let _ = self.finished.recv_timeout(PATIENCE);
    }
}

fn read_keys(mailbox: &Mailbox, requests: &UnboundedSender<Request>) {
    while let Ok(event) = event::read() {
        let action = match event {
            Event::Key(key) => keys::action(key),
            Event::Resize(..) => Some(Action::Repaint),
            _ => None,
        };
        match action {
            // These go straight to the loop, so that `q` works while the screen is stuck.
            Some(Action::Request(request)) => _ = requests.send(request),
            Some(action) => {
                mailbox.post(|mail| mail.actions.extend((mail.actions.len() < MOST_KEYS).then_some(action)))
            }
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use rustix::termios::{LocalModes, tcgetattr};

    use super::*;

    const CHILD: &str = "EEWTUI_TEST_PANIC";

    /// Runs itself once more, on a pty, to panic there.
    #[test]
    fn a_panic_restores_the_terminal() {
        if std::env::var_os(CHILD).is_some() {
            let look = Look {
                lang: Default::default(),
                zone: "JST".parse().unwrap(),
                palette: crate::ui::Palette::None,
                ascii: false,
            };
            let _screen = Screen::open(look, Arc::default(), tokio::sync::mpsc::unbounded_channel().0).unwrap();
            panic!("on purpose");
        }
        let (mut pty, tty) = pty_process::blocking::open().unwrap();
        let command = pty_process::blocking::Command::new(std::env::current_exe().unwrap());
        let status =
            command.arg("a_panic_restores_the_terminal").env(CHILD, "1").spawn_borrowed(&tty).unwrap().wait().unwrap();
        assert!(!status.success() && tcgetattr(&tty).unwrap().local_modes.contains(LocalModes::ECHO));
        let (mut written, mut chunk) = (Vec::new(), [0; 4096]);
        drop(tty);
        while let Ok(length @ 1..) = pty.read(&mut chunk) {
            written.extend_from_slice(&chunk[..length]);
        }
        let position = |codes: &[u8]| written.windows(codes.len()).position(|window| window == codes).unwrap();
        assert!(position(ENTER) < position(LEAVE));
    }
}
