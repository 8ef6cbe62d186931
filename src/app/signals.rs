//! The signals that ask us to end, to pause and to go on.

use std::io;

use rustix::process::Signal;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::mpsc::UnboundedSender;

use crate::ui::{JobControl, QuitCause, Request};

pub fn forward(requests: &UnboundedSender<Request>) -> io::Result<()> {
    for (kind, name) in [
        (SignalKind::interrupt(), "SIGINT"),
        (SignalKind::terminate(), "SIGTERM"),
        (SignalKind::hangup(), "SIGHUP"),
        (SignalKind::quit(), "SIGQUIT"),
    ] {
        let mut signals = signal(kind)?;
        let requests = requests.clone();
        tokio::spawn(async move {
            while signals.recv().await.is_some() {
                let _ = requests.send(Request::Quit(QuitCause::Signal(name)));
            }
        });
    }
    // Once handled, a limit on the size of files fails a write instead of killing us.
    drop(signal(SignalKind::from_raw(Signal::XFSZ.as_raw())));
    Ok(())
}

/// Only the screen has anything to do about a stop.
pub fn forward_job_control(screen: JobControl) -> io::Result<()> {
    let listen = |number: Signal| signal(SignalKind::from_raw(number.as_raw()));
    let (mut stops, mut continues) = (listen(Signal::TSTP)?, listen(Signal::CONT)?);
    tokio::spawn(async move {
        loop {
            tokio::select! {
                Some(()) = stops.recv() => screen.suspend(),
                Some(()) = continues.recv() => screen.resume(),
                else => return,
            }
        }
    });
    Ok(())
}
