//! Alerts and the frames behind them, kept in SQLite by a thread of their own.

mod database;
pub mod stored;
mod writer;

use std::path::PathBuf;
use std::sync::Arc;

use chrono::TimeDelta;
use tokio::sync::mpsc;

use crate::event::Frame;
use crate::monitor::{Alert, Cause, Outcome};
use crate::output::{Priority, TroubleReporter, Worker};
pub use database::{Database, Filter, StoreError};
use writer::HistoryWriter;

pub const FILE_NAME: &str = "history.sqlite3";
/// How much waits while the store is out of order.
const BACKLOG_BYTES: usize = 16 << 20;
/// About what an alert with its log of reports holds in memory.
const ALERT_BYTES: usize = 8 << 10;

/// Some alerts as they stand, and the frame that touched them.
pub struct HistoryEntry {
    frame: Option<Frame>,
    alerts: Vec<Arc<Alert>>,
}

pub struct History(Worker<HistoryEntry>);

impl History {
    /// Starts the thread, which first sends `restore` what a restart needs; without `retention` nothing is forgotten.
    pub fn start(
        folder: PathBuf,
        retention: Option<TimeDelta>,
        restore: mpsc::UnboundedSender<Vec<Alert>>,
        reporter: TroubleReporter,
    ) -> Self {
        let mut writer = HistoryWriter::new(folder, retention, restore);
        Self(Worker::spawn(reporter, BACKLOG_BYTES, move |queue, reporter| writer.run(queue, reporter)))
    }

    pub fn keep(&self, outcome: &Outcome, frame: Option<&Frame>) {
        for touches in outcome.updated.chunk_by(|a, b| a.cause == b.cause) {
            let frame = frame.filter(|_| touches.iter().all(|touch| touch.cause == Cause::Frame));
            let alerts: Vec<_> = touches.iter().map(|touch| touch.alert.clone()).collect();
            let size = frame.map_or(0, |frame| frame.text.len()) + ALERT_BYTES * alerts.len();
            let priority =
                if alerts.iter().any(|alert| alert.alarm.has_rung) { Priority::Alarm } else { Priority::Ordinary };
            self.0.push(HistoryEntry { frame: frame.cloned(), alerts }, size, priority);
        }
    }

    pub async fn finish(&self) {
        self.0.finish().await;
    }
}
