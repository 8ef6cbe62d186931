//! Asks the running monitors how they are.

use std::io::{self, ErrorKind, Read};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::CLIENT_TIMEOUT;
use super::answer::OverallState;
use crate::event::Time;
use crate::output::json::{self, Envelope};

/// The fields that the command needs; the monitor may be of another release, so its line is passed on as it came.
#[derive(Serialize, Deserialize)]
pub struct Status {
    pub state: OverallState,
    pub summary: String,
    #[serde(skip_serializing)]
    started: Option<Time>,
    #[serde(skip)]
    pub line: String,
}

impl Status {
    fn not_running(summary: &str) -> Self {
        let status =
            Self { state: OverallState::NotRunning, summary: summary.into(), started: None, line: String::new() };
        Self { line: json::to_line(&Envelope::new("status", &status)), ..status }
    }
}

/// What the longest-running monitor says, or why none does.
pub fn ask(folders: &[PathBuf]) -> Status {
    let entries = folders.iter().filter_map(|folder| std::fs::read_dir(folder).ok()).flatten().flatten();
    let mut answers = Vec::new();
    let mut hung = false;
    for path in entries.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|it| it == "sock")) {
        match ask_one(&path) {
            Ok(answer) => answers.push(answer),
            Err(error) if error.kind() == ErrorKind::ConnectionRefused => drop(std::fs::remove_file(path)),
            Err(error) => hung |= error.kind() == ErrorKind::WouldBlock,
        }
    }
    let oldest = answers.into_iter().min_by_key(|answer| answer.started);
    oldest
        .unwrap_or_else(|| Status::not_running(if hung { "eewtui is not answering" } else { "eewtui is not running" }))
}

fn ask_one(path: &Path) -> io::Result<Status> {
    let mut socket = UnixStream::connect(path)?;
    socket.set_read_timeout(Some(CLIENT_TIMEOUT))?;
    let mut line = String::new();
    socket.read_to_string(&mut line)?;
    let status: Status = serde_json::from_str(&line)?;
    Ok(Status { line, ..status })
}
