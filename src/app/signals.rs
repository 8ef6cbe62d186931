//! The signals that ask us to stop.

use std::io;

use rustix::process::Signal;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::mpsc::UnboundedSender;

use crate::ui::{QuitCause, Request};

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
