//! The socket on which a running monitor says how it is.

mod answer;
mod client;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use chrono::Utc;
use tokio::io::AsyncWriteExt;
use tokio::net::UnixListener;
use tokio::sync::watch;

use super::{Formatter, private_folder};
use crate::monitor::Situation;
pub use client::ask;

const CLIENT_TIMEOUT: Duration = Duration::from_secs(2);

/// The socket's file, which is removed when this is dropped.
pub struct StatusSocket(PathBuf);

impl StatusSocket {
    /// Listens in the first of `folders` that allows it; a socket's path may not be long.
    pub fn open(
        folders: &[PathBuf],
        formatter: Formatter,
        situations: watch::Receiver<Arc<Situation>>,
    ) -> io::Result<Self> {
        let bind = |folder: &PathBuf| {
            let path = folder.join(format!("{}.sock", std::process::id()));
            private_folder(folder)?;
            // A monitor that was killed may have had our process id.
            let _ = std::fs::remove_file(&path);
            Ok((UnixListener::bind(&path)?, path))
        };
        let none = Err(io::Error::other("there is no state folder"));
        let (listener, path) = folders.iter().fold(none, |bound, folder| bound.or_else(|_| bind(folder)))?;
        let started = Utc::now();
        tokio::spawn(async move {
            loop {
                let Ok((mut client, _)) = listener.accept().await else {
                    tokio::time::sleep(CLIENT_TIMEOUT).await;
                    continue;
                };
                let answer = answer::line(&formatter, &situations.borrow(), started);
                tokio::spawn(
                    async move { tokio::time::timeout(CLIENT_TIMEOUT, client.write_all(answer.as_bytes())).await },
                );
            }
        });
        Ok(Self(path))
    }
}

impl Drop for StatusSocket {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}
