//! Decodes a link's frames and carries the events to the loop, with secrets left out.

use std::sync::Arc;

use chrono::Utc;
use tokio::sync::mpsc;

use super::Service;
use super::protocol::{Protocol, ProtocolOutput, receive};
use super::secret::{Secret, redact};
use crate::event::limits::FRAME_BYTES;
use crate::event::{Delivery, Event, Feed, Frame, LinkState, Route, Time};

/// A frame above this size is decoded on another thread, so that no other feed waits for it.
const INLINE_BYTES: usize = 8 << 10;
/// A shorter secret turns up by chance in the figures of a report, which must stay whole.
const DISTINCTIVE_BYTES: usize = 6;

pub struct EventSender {
    feed: Feed,
    endpoint: usize,
    service: Arc<dyn Service>,
    secrets: Vec<Secret>,
    channel: mpsc::Sender<Delivery>,
}

impl EventSender {
    pub fn new(feed: Feed, endpoint: usize, service: Arc<dyn Service>, channel: mpsc::Sender<Delivery>) -> Self {
        Self { feed, endpoint, secrets: service.secrets(), service, channel }
    }

    pub fn service(&self) -> Arc<dyn Service> {
        self.service.clone()
    }

    /// Adds the secrets of this connection to the service's own.
    pub fn add_secrets(&mut self, tickets: Vec<Secret>) {
        self.secrets = [self.service.secrets(), tickets].concat();
    }

    pub async fn send(&self, event: Event) {
        self.deliver(Utc::now(), None, vec![event]).await;
    }

    pub async fn deliver(&self, at: Time, frame: Option<Frame>, mut events: Vec<Event>) {
        for event in &mut events {
            if let Event::Link(LinkState::Retrying { reason, .. } | LinkState::Failed { reason, .. })
            | Event::BadFrame(reason)
            | Event::Complaint(reason)
            | Event::CaughtUp(Err(reason)) = event
            {
                *reason = redact(reason, &self.secrets).into();
            }
        }
        // This fails only while the program is closing.
        let _ = self.channel.send(Delivery { at, feed: self.feed, endpoint: self.endpoint, frame, events }).await;
    }

    /// Runs a frame through a protocol, and gives that back with the outcome and the frame to record.
    pub async fn decode(
        &self,
        mut protocol: Box<dyn Protocol>,
        mut frame: Frame,
    ) -> (Box<dyn Protocol>, ProtocolOutput, Option<Frame>) {
        let (text, route) = (frame.text.clone(), frame.route);
        let work = move || {
            let output = receive(protocol.as_mut(), &text, route);
            (protocol, output)
        };
        let (protocol, output) = match frame.text.len() {
            ..=INLINE_BYTES => work(),
            _ => match tokio::task::spawn_blocking(work).await.map_err(|error| error.try_into_panic()) {
                Ok(outcome) => outcome,
                Err(Ok(panic)) => std::panic::resume_unwind(panic),
                Err(Err(_shutting_down)) => std::future::pending().await,
            },
        };
        if frame.text.len() > FRAME_BYTES {
            return (protocol, output, None);
        }
        if !self.secrets.is_empty() {
            let hidden =
                self.secrets.iter().filter(|it| it.expose().len() >= DISTINCTIVE_BYTES || !output.has_reports());
            frame.text = redact(&frame.text, hidden).into();
        }
        (protocol, output, Some(frame))
    }

    pub fn frame(&self, route: Route, text: &str) -> Frame {
        Frame { at: Utc::now(), feed: self.feed, route, text: text.into() }
    }

    /// Decodes and delivers the body of an HTTP reply.
    pub async fn fetched(&self, text: &str) {
        let frame = self.frame(Route::Fetched, text);
        let at = frame.at;
        let (_, output, frame) = self.decode(self.service.protocol(), frame).await;
        self.deliver(at, frame, output.events).await;
    }
}
