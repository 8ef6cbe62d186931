//! The history thread: it writes what comes, and outlasts whatever is wrong with the file.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use chrono::{TimeDelta, Utc};
use tokio::sync::mpsc;

use super::{Database, FILE_NAME, HistoryEntry, StoreError};
use crate::monitor::Alert;
use crate::output::{TroubleReporter, WorkQueue, private_folder};

const ENTRIES_AT_ONCE: usize = 256;
const FIRST_RETRY: Duration = Duration::from_millis(250);
const LONGEST_RETRY: Duration = Duration::from_secs(30);
const PRUNE_EVERY: Duration = Duration::from_secs(24 * 3600);

pub struct HistoryWriter {
    folder: PathBuf,
    retention: Option<TimeDelta>,
    restore: Option<mpsc::UnboundedSender<Vec<Alert>>>,
    database: Option<Database>,
    pruned: Option<Instant>,
    /// That a file was set aside is shown until the program ends.
    notice: Option<String>,
}

impl HistoryWriter {
    pub fn new(folder: PathBuf, retention: Option<TimeDelta>, restore: mpsc::UnboundedSender<Vec<Alert>>) -> Self {
        Self { folder, retention, restore: Some(restore), database: None, pruned: None, notice: None }
    }

    pub fn run(&mut self, queue: &WorkQueue<HistoryEntry>, reporter: &TroubleReporter) {
        let mut entries = Some(Vec::new());
        while let Some(batch) = entries {
            let (mut wait, mut failed) = (FIRST_RETRY, false);
            while let Err(error) = self.store(&batch) {
                self.database = None;
                failed = true;
                if error.is_damage() && self.set_aside() {
                    continue;
                }
                reporter.failed(format!("cannot use {}: {error}", self.path().display()));
                // The loop should not wait for what may come much later, or never.
                if let Some(restore) = &self.restore {
                    let _ = restore.send(Vec::new());
                }
                if !queue.pause(wait) {
                    return;
                }
                wait = (wait * 2).min(LONGEST_RETRY);
            }
            match &self.notice {
                Some(notice) if failed => reporter.failed(notice),
                None if failed => reporter.works(),
                _ => {}
            }
            entries = queue.batch(ENTRIES_AT_ONCE);
        }
        self.database = None;
    }

    fn path(&self) -> PathBuf {
        self.folder.join(FILE_NAME)
    }

    fn store(&mut self, entries: &[HistoryEntry]) -> Result<(), StoreError> {
        // Writing on into a file that was removed or moved would lose everything quietly.
        let database = match self.database.take().filter(|_| self.path().exists()) {
            Some(database) => database,
            None => {
                private_folder(&self.folder)?;
                Database::open(&self.path())?
            }
        };
        let database = self.database.insert(database);
        if self.restore.is_some() {
            let alerts = database.latest()?;
            if let Some(restore) = self.restore.take() {
                let _ = restore.send(alerts);
            }
        }
        if !entries.is_empty() {
            database.write(entries)?;
        }
        if let Some(retention) =
            self.retention.filter(|_| self.pruned.is_none_or(|pruned| pruned.elapsed() > PRUNE_EVERY))
        {
            database.prune(Utc::now() - retention)?;
            self.pruned = Some(Instant::now());
        }
        Ok(())
    }

    /// Renames a damaged file, and says whether it did.
    fn set_aside(&mut self) -> bool {
        // Another instance may have put a sound file in its place already.
        if !Database::open(&self.path())
            .and_then(|it| it.is_sound())
            .map_or_else(|error| error.is_damage(), |sound| !sound)
        {
            return false;
        }
        let name = format!("{FILE_NAME}.damaged-{}", Utc::now().format("%Y%m%dT%H%M%S%.3fZ"));
        let rename = |suffix| {
            std::fs::rename(
                self.folder.join(format!("{FILE_NAME}{suffix}")),
                self.folder.join(format!("{name}{suffix}")),
            )
        };
        let [_, _, moved] = ["-wal", "-shm", ""].map(rename);
        if moved.is_ok() {
            self.notice = Some(format!("the file was damaged, and is set aside as {name}"));
        }
        moved.is_ok()
    }
}
