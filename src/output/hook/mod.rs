//! Hooks: a command or a URL that is told of changes, each behind its own queue.

mod command;
mod web;

use std::sync::Arc;
use std::time::{Duration, Instant};

use reqwest::header::HeaderMap;
use strum::{Display, EnumString, VariantArray};
use tokio::runtime::Handle;
use url::Url;

use super::backlog::Backlog;
use super::{Formatter, Priority, TroubleReporter, Worker};
use crate::monitor::{AlertKey, Change, Outage};
use crate::net::{Net, authority};
pub use command::Stderr;

const QUEUE: usize = 256;
/// An alarm that has waited this long goes before the ordinary changes ahead of it.
const LONGEST_ALARM_WAIT: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Display, EnumString, VariantArray)]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub enum Trigger {
    Alarm,
    Change,
    FeedDown,
    FeedUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Format {
    Json,
    Text,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Command { program: String, arguments: Vec<String> },
    Web { url: Url, format: Format, headers: HeaderMap, retries: u8 },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hook {
    pub on: Vec<Trigger>,
    pub target: Target,
    pub timeout: Duration,
    pub drills: bool,
}

impl Hook {
    /// Why this hook wants a change, if it does.
    fn trigger(&self, change: &Change) -> Option<Trigger> {
        let triggers: &[Trigger] = match change {
            Change::Alert(change) if !change.alert.is_real() && !self.drills => &[],
            Change::Alert(change) if change.alarm => &[Trigger::Alarm, Trigger::Change],
            Change::Alert(_) => &[Trigger::Change],
            Change::Outage(Outage::Began, _) => &[Trigger::FeedDown],
            Change::Outage(Outage::Over, _) => &[Trigger::FeedUp],
            Change::Link(_) | Change::Restored(_) => &[],
        };
        triggers.iter().copied().find(|trigger| self.on.contains(trigger))
    }

    /// The program or the host; arguments and paths may hold secrets.
    pub fn name(&self) -> String {
        match &self.target {
            Target::Command { program, .. } => program.clone(),
            Target::Web { url, .. } => authority(url),
        }
    }

    pub async fn deliver(
        &self,
        trigger: Trigger,
        change: &Change,
        formatter: &Formatter,
        net: &Net,
        stderr: Stderr,
    ) -> Result<(), String> {
        let line = serde_json::to_value(formatter.json(change)).unwrap_or_default();
        let message = formatter.message(change);
        match &self.target {
            Target::Command { program, arguments } => {
                let run = command::CommandRun { program, arguments, trigger, line, message, stderr };
                run.within(self.timeout).await.map_err(|problem| format!("{program}: {problem}"))
            }
            Target::Web { url, format, headers, retries } => {
                let body = if *format == Format::Json { line.to_string() } else { message };
                web::post(&net.with_timeout(self.timeout), web::call(url, *format, headers, body), *retries).await
            }
        }
    }
}

struct Job {
    trigger: Trigger,
    change: Change,
    queued: Instant,
}

impl Job {
    fn alert(&self) -> Option<&AlertKey> {
        if let Change::Alert(change) = &self.change { Some(&change.alert.key) } else { None }
    }
}

/// The oldest job, unless an alarm is kept waiting; the changes of its own alert that it overtakes are then out of date.
fn next_job(backlog: &mut Backlog<Job>, now: Instant) -> Option<Job> {
    let late = backlog
        .entries
        .iter()
        .position(|entry| entry.item.change.rings() && now - entry.item.queued > LONGEST_ALARM_WAIT);
    let job = backlog.remove(late.unwrap_or(0))?;
    for at in (0..late.unwrap_or(0)).rev() {
        if backlog.entries[at].item.alert() == job.alert() {
            backlog.remove(at);
        }
    }
    Some(job)
}

/// A hook at work.
pub struct HookRunner {
    hook: Arc<Hook>,
    worker: Worker<Job>,
}

impl HookRunner {
    pub fn start(hook: Hook, formatter: Formatter, net: Net, reporter: TroubleReporter) -> Self {
        let (hook, runtime) = (Arc::new(hook), Handle::current());
        let own = hook.clone();
        let worker = Worker::spawn(reporter, QUEUE, move |queue, reporter| {
            while let Some(job) = queue.take(|backlog| next_job(backlog, Instant::now())) {
                match runtime.block_on(own.deliver(job.trigger, &job.change, &formatter, &net, Stderr::Hidden)) {
                    Ok(()) => reporter.works(),
                    Err(problem) => reporter.failed(problem),
                }
            }
        });
        Self { hook, worker }
    }

    pub fn offer(&self, change: &Change) {
        if let Some(trigger) = self.hook.trigger(change) {
            let job = Job { trigger, change: change.clone(), queued: Instant::now() };
            let priority = if change.rings() || job.alert().is_none() { Priority::Alarm } else { Priority::Ordinary };
            self.worker.push(job, 1, priority);
        }
    }

    pub async fn finish(&self) {
        self.worker.finish().await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::event::{Agency, Body, Delivery, Eew, EventId, Feed, Report, Time};
    use crate::monitor::Monitor;

    /// The ids and serials of the jobs in the order in which they run, once they have waited so long.
    fn order(waited: Duration) -> Vec<String> {
        let (mut monitor, mut backlog, queued) = (Monitor::new(Arc::default()), Backlog::new(QUEUE), Instant::now());
        for (id, serial, warning) in [("a", 1, false), ("b", 1, false), ("a", 2, true), ("a", 3, true)] {
            let body = Body::Eew(Eew { serial: Some(serial), warning, ..Eew::default() });
            let events = vec![Report::new(Agency::Jma, EventId::Official(id.into()), None, body).into()];
            let outcome =
                monitor.apply(&Delivery { at: Time::UNIX_EPOCH, feed: Feed::Wolfx, endpoint: 0, frame: None, events });
            for change in outcome.changes {
                backlog.push(Job { trigger: Trigger::Change, change, queued }, 1, Priority::Ordinary);
            }
        }
        let name = |job: Job| {
            let Change::Alert(change) = job.change else { return None };
            Some(format!("{}{}", change.alert.key.id, change.alert.report.eew()?.serial?))
        };
        std::iter::from_fn(|| next_job(&mut backlog, queued + waited)).filter_map(name).collect()
    }

    #[test]
    fn an_alarm_that_is_kept_waiting_goes_first_and_nothing_older_of_its_alert_follows() {
        assert_eq!(order(Duration::ZERO), ["a1", "b1", "a2", "a3"]);
        assert_eq!(order(LONGEST_ALARM_WAIT * 2), ["a2", "b1", "a3"]);
    }
}
