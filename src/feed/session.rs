//! One connection, from its first request to its end.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use chrono::Utc;
use futures_util::{FutureExt, SinkExt, StreamExt};
use tokio::sync::watch;
use tokio::time::{sleep, sleep_until, timeout};
use tokio_tungstenite::tungstenite::error::ProtocolError;
use tokio_tungstenite::tungstenite::protocol::CloseFrame;
use tokio_tungstenite::tungstenite::protocol::frame::coding::CloseCode;
use tokio_tungstenite::tungstenite::{self, Message};
use url::Url;

use super::courier::Courier;
use super::driver::{Order, next_order};
use super::net::{Net, Socket};
use super::protocol::{Ping, Protocol, Step, Stop};
use super::watchdog::{Timer, Watchdog};
use crate::event::{Event, Frame, LinkState, Route};

const GOODBYE: Duration = Duration::from_millis(200);
const LAST_FRAMES: Duration = Duration::from_millis(200);
const CATCH_UP_AGAIN: Duration = Duration::from_secs(30);
const CATCH_UP_AT_LEAST_EVERY: Duration = Duration::from_secs(900);

pub enum Ending {
    Stopped { stop: Stop, lived: Duration },
    Ordered(Order),
}

impl Ending {
    /// The end of a link that never was live.
    pub fn unborn(stop: Stop) -> Self {
        Self::Stopped { stop, lived: Duration::ZERO }
    }
}

pub struct Session<'a> {
    courier: &'a Courier,
    socket: Socket,
    ping: Ping,
    silence: Duration,
    watchdog: Watchdog,
    live_since: watch::Sender<Option<Instant>>,
}

impl Session<'_> {
    pub async fn run(courier: &mut Courier, url: Url, net: &Net, orders: &mut watch::Receiver<Order>) -> Ending {
        let service = courier.service();
        let connect = async {
            let address = service.prepare(url, net).await?;
            courier.guard(address.secrets);
            Ok::<_, Stop>(net.websocket(&address.url, address.subprotocol.as_deref()).await?)
        };
        let socket = tokio::select! {
            socket = connect => match socket {
                Ok(socket) => socket,
                Err(stop) => return Ending::unborn(stop),
            },
            order = next_order(orders) => return Ending::Ordered(order),
        };
        let (protocol, silence) = (service.protocol(), service.silence_timeout());
        let (live_since, live) = watch::channel(None);
        let watchdog = Watchdog::new(silence, Instant::now());
        let mut session = Session { courier, socket, ping: protocol.ping(), silence, watchdog, live_since };
        let ending = tokio::select! {
            Err(stop) = session.converse(protocol) => {
                Ending::Stopped { stop, lived: live.borrow().map_or(Duration::ZERO, |since| since.elapsed()) }
            }
            never = catch_up(courier, net, live.clone()) => match never {},
            order = next_order(orders).then(after_last_frames) => Ending::Ordered(order),
        };
        let goodbye = CloseFrame { code: CloseCode::Normal, reason: "".into() };
        let _ = timeout(GOODBYE, session.socket.close(Some(goodbye))).await;
        ending
    }

    async fn converse(&mut self, mut protocol: Box<dyn Protocol>) -> Result<Infallible, Stop> {
        let mut step = Step::default();
        protocol.opened(&mut step);
        self.act(step, None).await?;
        loop {
            let (deadline, timer) = self.watchdog.next();
            // What is waiting is read first, but a stream of junk must not hold off the timers.
            let overdue = Instant::now() > deadline + Duration::from_secs(1);
            let message = tokio::select! {
                biased;
                message = self.socket.next(), if !overdue => self.check(message).await?,
                () = sleep_until(deadline.into()) => {
                    let step = self.expire(timer, protocol.as_mut()).await?;
                    self.act(step, None).await?;
                    continue;
                }
            };
            let frame = match &message {
                Message::Text(text) => self.courier.frame(Route::Socket, text),
                Message::Binary(bytes) => self.courier.frame(Route::Socket, &String::from_utf8_lossy(bytes)),
                Message::Ping(_) | Message::Pong(_) => {
                    self.act(self.control(message.is_pong()), None).await?;
                    continue;
                }
                Message::Close(frame) => return Err(closed(frame.as_ref(), protocol.as_ref())),
                Message::Frame(_) => continue,
            };
            let (step, recorded);
            (protocol, step, recorded) = self.courier.decode(protocol, frame).await;
            self.act(step, recorded).await?;
        }
    }

    async fn check(&mut self, message: Option<Result<Message, tungstenite::Error>>) -> Result<Message, Stop> {
        match message.ok_or_else(|| Stop::Retry("the server closed the connection".into()))? {
            Ok(message) => Ok(message),
            Err(error) => {
                // The WebSocket standard ends a connection for these two, but they are bad frames as well.
                if matches!(error, tungstenite::Error::Capacity(_) | tungstenite::Error::Utf8(_)) {
                    self.courier.send(Event::BadFrame(error.to_string().into())).await;
                }
                let reset = matches!(
                    error,
                    tungstenite::Error::Io(_)
                        | tungstenite::Error::Protocol(ProtocolError::ResetWithoutClosingHandshake)
                );
                Err(Stop::Retry(if reset { "connection lost".into() } else { format!("connection lost: {error}") }))
            }
        }
    }

    /// What a WebSocket ping or pong proves; the library answers pings by itself.
    fn control(&self, pong: bool) -> Step {
        let mut step = Step { pong: pong && !matches!(self.ping, Ping::Message(_)), ..Step::default() };
        if matches!(self.ping, Ping::Socket) && self.live_since.borrow().is_some() {
            step.heartbeat(None);
        }
        step
    }

    async fn expire(&mut self, timer: Timer, protocol: &mut dyn Protocol) -> Result<Step, Stop> {
        let mut step = Step::default();
        match (timer, &self.ping) {
            (Timer::Silence, _) => return Err(Stop::Retry(format!("silent for {} s", self.silence.as_secs_f64()))),
            (Timer::Ping, Ping::Message(text)) => step.send.push((*text).into()),
            (Timer::Ping, Ping::Unproven | Ping::Socket) => self.write(Message::Ping(Default::default())).await?,
            (Timer::Wake, _) => {
                self.watchdog.set_wake(None);
                protocol.wake(&mut step);
            }
        }
        Ok(step)
    }

    async fn act(&mut self, mut step: Step, frame: Option<Frame>) -> Result<(), Stop> {
        let now = Instant::now();
        if step.alive && step.stop.is_none() {
            self.watchdog.heard(now);
            if self.live_since.borrow().is_none() {
                self.live_since.send_replace(Some(now));
                step.events.insert(0, Event::Link(LinkState::Live));
            }
        }
        if step.pong {
            step.events.extend(self.watchdog.ponged(now).map(Event::RoundTrip));
        }
        if let Some(wait) = step.wake_in {
            self.watchdog.set_wake(Some(now + wait));
        }
        if frame.is_some() || !step.events.is_empty() {
            self.courier.deliver(frame.as_ref().map_or_else(Utc::now, |frame| frame.at), frame, step.events).await;
        }
        for text in step.send {
            self.write(Message::text(text)).await?;
        }
        step.stop.map_or(Ok(()), Err)
    }

    async fn write(&mut self, message: Message) -> Result<(), Stop> {
        let is_own_ping = |text: &str| matches!(self.ping, Ping::Message(ping) if ping == text);
        if message.is_ping() || message.to_text().is_ok_and(is_own_ping) {
            self.watchdog.pinged(Instant::now());
        }
        // A failed write is left for the reader to find, since a warning may still be waiting ahead of the error.
        let written = timeout(self.silence / 2, self.socket.send(message)).await;
        written.map(drop).map_err(|_| Stop::Retry("the server has stopped reading".into()))
    }
}

/// What came while we were suspended is read before the socket is given up.
async fn after_last_frames(order: Order) -> Order {
    if order == Order::Reconnect {
        sleep(LAST_FRAMES).await;
    }
    order
}

fn closed(frame: Option<&CloseFrame>, protocol: &dyn Protocol) -> Stop {
    let Some(frame) = frame else { return Stop::Retry("the server closed the connection".into()) };
    let reason = format!("the server closed the connection: {} {}", frame.code, frame.reason);
    protocol.closed(frame.code.into(), reason.trim_end().to_owned())
}

/// Catches up once the link is live, trying again less and less often.
async fn catch_up(courier: &Courier, net: &Net, mut live: watch::Receiver<Option<Instant>>) -> Infallible {
    let _ = live.wait_for(Option::is_some).await;
    let (service, mut wait) = (courier.service(), CATCH_UP_AGAIN);
    while service.catches_up() {
        let Err(Stop::Retry(reason) | Stop::Busy(reason) | Stop::Refused(reason)) =
            service.catch_up(net, courier).await
        else {
            courier.send(Event::CaughtUp(Ok(()))).await;
            break;
        };
        courier.send(Event::CaughtUp(Err(reason.into()))).await;
        sleep(wait).await;
        wait = (wait * 2).min(CATCH_UP_AT_LEAST_EVERY);
    }
    std::future::pending().await
}
