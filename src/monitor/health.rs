//! How the feeds are, and what we would miss right now.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use chrono::TimeDelta;
use strum::VariantArray;

use super::alert::Incoming;
use super::clock::{Clocks, FeedClock, NOTABLE_OFFSET};
use super::{Change, LinkChange, Outage};
use crate::event::{Event, Feed, LinkError, LinkState, LinkStateKind, LocalTime, Text, Topic};

const KEPT_ERRORS: usize = 5;

/// How many live feeds carry each topic.
pub type Coverage = BTreeMap<Topic, usize>;

/// A part of the program, other than a feed, that can be out of order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Component {
    Config,
    History,
    Recording,
    Output,
    Log,
    Status,
    Metrics,
    /// By its place in the config, from 1.
    Hook(usize),
}

impl std::fmt::Display for Component {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Hook(number) => write!(f, "hook {number}"),
            part => f.write_str(&format!("{part:?}").to_lowercase()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub state: LinkState,
    pub since: LocalTime,
    was_live: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FeedHealth {
    pub feed: Feed,
    pub links: Vec<Link>,
    pub topics: Vec<Topic>,
    pub heartbeat: Option<LocalTime>,
    pub round_trip: Option<Duration>,
    pub reconnects: u64,
    pub bad_frames: u64,
    /// How long after its issue the last early warning came.
    pub delay: Option<TimeDelta>,
    pub catch_up_problem: Option<LinkError>,
    /// The newest first.
    pub errors: VecDeque<(LocalTime, Text)>,
    clock: FeedClock,
    down_since: Option<LocalTime>,
    in_outage: bool,
}

impl FeedHealth {
    pub fn new(feed: Feed, links: usize, topics: Vec<Topic>, now: LocalTime) -> Self {
        Self {
            feed,
            topics: distinct(topics),
            links: vec![Link { state: LinkState::Connecting, since: now, was_live: false }; links],
            heartbeat: None,
            round_trip: None,
            reconnects: 0,
            bad_frames: 0,
            delay: None,
            catch_up_problem: None,
            errors: VecDeque::new(),
            clock: FeedClock::default(),
            down_since: Some(now),
            in_outage: false,
        }
    }

    /// A feed is as well as its best link.
    pub fn state(&self) -> LinkStateKind {
        self.links.iter().map(|link| link.state.kind()).min().unwrap_or(LinkStateKind::Connecting)
    }

    pub fn is_live(&self) -> bool {
        self.state() == LinkStateKind::Live
    }

    /// Why a link is down, even if another is up.
    pub fn reason(&self) -> Option<LinkError> {
        let (number, (reason, _)) =
            (1..).zip(&self.links).find_map(|(number, link)| Some((number, link.state.outage()?)))?;
        Some(if self.links.len() > 1 {
            reason.clone().prefixed(format_args!("endpoint {number}"))
        } else {
            reason.clone()
        })
    }

    pub fn next_attempt(&self) -> Option<LocalTime> {
        self.links.iter().filter_map(|link| Some(link.since + TimeDelta::from_std(link.state.outage()?.1).ok()?)).min()
    }

    /// The feed's clock minus ours.
    pub fn offset(&self) -> Option<TimeDelta> {
        self.clock.offset()
    }

    fn note_error(&mut self, error: &Text, now: LocalTime) {
        self.errors.retain(|(_, known)| known != error);
        self.errors.truncate(KEPT_ERRORS - 1);
        self.errors.push_front((now, error.clone()));
    }

    fn set_link(&mut self, endpoint: usize, state: &LinkState, now: LocalTime) {
        let Some(link) = self.links.get_mut(endpoint).filter(|link| link.state != *state || state.outage().is_some())
        else {
            return;
        };
        let live = *state == LinkState::Live;
        self.reconnects += u64::from(live && link.was_live);
        if live {
            self.clock.link_replaced();
        }
        *link = Link { state: state.clone(), since: now, was_live: link.was_live || live };
        if let Some((reason, _)) = state.outage() {
            self.note_error(&reason.to_string().into(), now);
        }
        if self.is_live() {
            self.down_since = None;
        } else {
            self.down_since = self.down_since.or(Some(now));
            self.round_trip = None;
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Health {
    pub feeds: Vec<FeedHealth>,
    pub troubles: BTreeMap<Component, Text>,
    pub hook_failures: u64,
    pub hidden_drills: u64,
    /// The topics that have been covered at some time.
    once_covered: Vec<Topic>,
}

impl Health {
    pub fn live_feeds(&self) -> usize {
        self.feeds.iter().filter(|feed| feed.is_live()).count()
    }

    pub(super) fn is_live(&self, feed: Feed) -> bool {
        self.feeds.iter().any(|it| it.feed == feed && it.is_live())
    }

    pub fn coverage(&self) -> Coverage {
        let carriers = |topic| self.feeds.iter().filter(|feed| feed.is_live() && feed.topics.contains(topic)).count();
        Topic::VARIANTS.iter().map(|topic| (*topic, carriers(topic))).collect()
    }

    /// What was covered, and no longer is.
    pub fn lost(&self) -> Vec<Topic> {
        self.uncovered().filter(|topic| self.once_covered.contains(topic)).collect()
    }

    /// What was covered or should be by the selected feeds, and is not.
    pub fn missing(&self) -> Vec<Topic> {
        let expected = |topic: &Topic| {
            self.once_covered.contains(topic) || self.feeds.iter().any(|feed| feed.topics.contains(topic))
        };
        self.uncovered().filter(expected).collect()
    }

    fn uncovered(&self) -> impl Iterator<Item = Topic> {
        self.coverage().into_iter().filter(|(_, feeds)| *feeds == 0).map(|(topic, _)| topic)
    }

    /// What to add to our clock: the median of the feeds' offsets, or of the middle two the smaller.
    pub fn offset(&self) -> TimeDelta {
        let mut offsets: Vec<_> = self.feeds.iter().filter_map(FeedHealth::offset).collect();
        offsets.sort();
        let middle = offsets.get(offsets.len().saturating_sub(1) / 2..=offsets.len() / 2).unwrap_or_default();
        middle.iter().copied().min_by_key(TimeDelta::abs).unwrap_or_default()
    }

    pub fn notable_offset(&self) -> Option<TimeDelta> {
        Some(self.offset()).filter(|offset| offset.abs() > NOTABLE_OFFSET)
    }

    /// The time by our clock and by the feeds'.
    pub(super) fn clocks(&self, now: LocalTime) -> Clocks {
        let known = self.feeds.iter().any(|feed| feed.offset().is_some());
        Clocks { local: now, offset: known.then(|| self.offset()) }
    }

    /// The time by our clock and by one feed's own, or failing that by the others'.
    pub(super) fn clocks_of(&self, feed: Feed, now: LocalTime) -> Clocks {
        let own = self.feeds.iter().find(|it| it.feed == feed).and_then(FeedHealth::offset);
        Clocks { local: now, offset: own.or_else(|| self.clocks(now).offset) }
    }

    /// Notes how late a fresh early warning came.
    pub(super) fn note_delay(&mut self, incoming: &Incoming<'_>) {
        let report = incoming.report;
        let Some(issued) = report.issued.filter(|_| report.eew().is_some() && !report.cached) else { return };
        if let Some(feed) = self.feeds.iter_mut().find(|it| it.feed == incoming.feed) {
            feed.delay = Some(incoming.clocks.receipt() - issued);
        }
    }

    pub(super) fn apply(
        &mut self,
        feed: Feed,
        endpoint: usize,
        event: &Event,
        now: LocalTime,
        changes: &mut Vec<Change>,
    ) {
        let before = self.line(feed, now);
        let Some(health) = self.feeds.iter_mut().find(|it| it.feed == feed) else { return };
        match event {
            Event::Link(state) => health.set_link(endpoint, state, now),
            Event::Heartbeat => health.heartbeat = Some(now),
            Event::RoundTrip(time) => health.round_trip = Some(*time),
            Event::Carries(topics) => health.topics = distinct(topics.clone()),
            Event::Clock(time) => health.clock.read(*time, now),
            Event::BadFrame(reason) => {
                health.bad_frames += 1;
                health.note_error(reason, now);
            }
            Event::Complaint(reason) => health.note_error(reason, now),
            Event::CaughtUp(outcome) => health.catch_up_problem = outcome.clone().err(),
            Event::Report(_) | Event::TsunamiDoubted => {}
        }
        let recovered = health.is_live() && std::mem::take(&mut health.in_outage);
        let first_word = *event == Event::Link(LinkState::Connecting) && endpoint == 0;
        let (Some(before), Some(after)) = (before, self.line(feed, now)) else { return };
        for (topic, _) in after.coverage.iter().filter(|(_, feeds)| **feeds > 0) {
            if !self.once_covered.contains(topic) {
                self.once_covered.push(*topic);
            }
        }
        if first_word || after.differs_from(&before) {
            changes.push(Change::Link(after.clone()));
        }
        if recovered {
            changes.push(Change::Outage(Outage::Over, after));
        }
    }

    fn line(&self, feed: Feed, at: LocalTime) -> Option<LinkChange> {
        let health = self.feeds.iter().find(|it| it.feed == feed)?;
        Some(LinkChange {
            feed,
            at,
            state: health.state(),
            reason: health.reason(),
            catch_up_problem: health.catch_up_problem.clone(),
            blind: self.live_feeds() == 0,
            coverage: self.coverage(),
            lost: self.lost(),
            offset: self.notable_offset(),
        })
    }

    /// When the next feed's time of grace is over.
    pub(super) fn next_outage(&self, grace: TimeDelta) -> Option<(LocalTime, Feed)> {
        let due = |feed: &FeedHealth| Some((feed.down_since.filter(|_| !feed.in_outage)? + grace, feed.feed));
        self.feeds.iter().filter_map(due).min()
    }

    pub(super) fn begin_outage(&mut self, feed: Feed, now: LocalTime) -> Option<Change> {
        self.feeds.iter_mut().find(|it| it.feed == feed)?.in_outage = true;
        self.line(feed, now).map(|line| Change::Outage(Outage::Began, line))
    }

    pub(super) fn shift(&mut self, step: TimeDelta) {
        for feed in &mut self.feeds {
            feed.clock.shift(step);
            let links = feed.links.iter_mut().map(|link| &mut link.since);
            links.chain(&mut feed.heartbeat).chain(&mut feed.down_since).for_each(|time| *time += step);
        }
    }
}

fn distinct(mut topics: Vec<Topic>) -> Vec<Topic> {
    topics.sort();
    topics.dedup();
    topics
}
