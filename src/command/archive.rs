//! What keeps frames and alerts while watching: history and the recording.

use std::path::PathBuf;

use futures_util::future::OptionFuture;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::hub::Hub;
use crate::config::Retention;
use crate::event::{Delivery, Event, Frame};
use crate::history::History;
use crate::monitor::{Alert, Change, Outcome, Part};
use crate::output::Priority;
use crate::output::stream::Stream;

#[derive(Default)]
pub struct Archive {
    history: Option<History>,
    pub recording: Option<Stream<Frame>>,
    /// Kept until the screen has been told.
    waiting: Vec<(Outcome, Option<Frame>, Priority)>,
}

impl Archive {
    /// Starts history, which hands back through the channel what a restart needs.
    pub fn open_history(
        &mut self,
        hub: &mut Hub,
        folder: Option<PathBuf>,
        retention: Retention,
    ) -> UnboundedReceiver<Vec<Alert>> {
        let (sender, restored) = unbounded_channel();
        let period = if let Retention::For(period) = retention { Some(period) } else { None };
        match folder {
            _ if retention == Retention::Off => {}
            None => hub.note((Part::History, Some("there is no folder for it; set XDG_STATE_HOME".into()))),
            Some(folder) => self.history = Some(History::start(folder, period, sender, hub.reporter(Part::History))),
        }
        restored
    }

    pub fn pass(&mut self, hub: &mut Hub, mut outcome: Outcome, frame: Option<Frame>) {
        let priority = if outcome.changes.iter().any(Change::rings) { Priority::Alarm } else { Priority::Ordinary };
        hub.announce(std::mem::take(&mut outcome.changes));
        self.waiting.push((outcome, frame, priority));
    }

    pub fn receive(&mut self, hub: &mut Hub, delivery: Delivery) {
        for event in &delivery.events {
            match event {
                Event::BadFrame(reason) => tracing::warn!("{}: bad frame: {reason}", delivery.feed),
                Event::Complaint(reason) => tracing::warn!("{}: {reason}", delivery.feed),
                _ => {}
            }
        }
        let outcome = hub.monitor.apply(&delivery);
        self.pass(hub, outcome, delivery.frame);
    }

    pub fn flush(&mut self) {
        for (outcome, frame, priority) in self.waiting.drain(..) {
            if let Some(history) = &self.history {
                history.keep(&outcome, frame.as_ref());
            }
            if let Some((recording, frame)) = self.recording.as_ref().zip(frame) {
                recording.record(&frame, priority);
            }
        }
    }

    pub async fn finish(&self) {
        let history = OptionFuture::from(self.history.as_ref().map(History::finish));
        tokio::join!(history, OptionFuture::from(self.recording.as_ref().map(|recording| recording.0.finish())));
    }
}
