//! `eewtui check`: validate the config, try each feed, and say what works or what to do.

mod feed;
mod local;

use std::io::{self, Write};

use futures_util::future::join_all;
use serde::Serialize;
use serde_json::json;
use strum::{Display, VariantArray};

use super::{CommandError, CommandResult, exit_status};
use crate::config::{Config, Environment, OutputFormat};
use crate::event::{Feed, Text, Topic};
use crate::feed::net::Net;

#[derive(Clone, Copy, PartialEq, Display, Serialize)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
enum Verdict {
    Ok,
    Off,
    Warn,
    #[strum(to_string = "FAIL")]
    Fail,
}

struct Finding {
    verdict: Verdict,
    subject: String,
    text: Text,
    remedy: Option<Text>,
}

impl Finding {
    fn new(verdict: Verdict, subject: impl ToString, text: impl Into<Text>) -> Self {
        Self { verdict, subject: subject.to_string(), text: text.into(), remedy: None }
    }

    fn remedy(self, remedy: impl Into<Text>) -> Self {
        Self { remedy: Some(remedy.into()), ..self }
    }

    /// Many of our messages are a cause, then `; ` and the remedy.
    fn split(verdict: Verdict, subject: impl ToString, message: &str) -> Self {
        match message.rsplit_once("; ") {
            Some((cause, remedy)) => Self::new(verdict, subject, cause).remedy(remedy),
            None => Self::new(verdict, subject, message),
        }
    }
}

pub async fn run(config: Config, environment: &Environment, test_hooks: bool) -> CommandResult {
    let (services, net) = (config.services().map_err(CommandError::Usage)?, Net::new(config.network_timeout));
    let mut failures = 0;
    let mut print = |findings: Vec<Finding>| -> io::Result<()> {
        for Finding { verdict, subject, text, remedy } in findings {
            failures += usize::from(verdict == Verdict::Fail);
            let line = match (config.output, remedy) {
                (Some(OutputFormat::Json), remedy) => json!({"v": 1, "kind": "check", "subject": subject, "result": verdict, "text": text, "remedy": remedy}).to_string(),
                (_, Some(remedy)) => format!("{verdict:<5} {subject:<9} {text}\n{:16}-> {remedy}", ""),
                (_, None) => format!("{verdict:<5} {subject:<9} {text}"),
            };
            writeln!(io::stdout(), "{line}")?;
        }
        Ok(())
    };
    print(local::setup(&config, environment))?;
    let mut covered = Vec::new();
    for check in join_all(services.iter().map(|(feed, service)| feed::try_out(*feed, service, &config, &net))).await {
        covered.extend(check.topics);
        print(check.findings)?;
    }
    for feed in Feed::VARIANTS.iter().filter(|feed| !config.feeds.contains(feed)) {
        let why = config
            .settings
            .service(*feed)
            .missing()
            .map_or("not selected".into(), |how| format!("no credentials: {how}"));
        print(vec![Finding::new(Verdict::Off, feed, why)])?;
    }
    let uncovered: Vec<_> = Topic::VARIANTS.iter().copied().filter(|topic| !covered.contains(topic)).collect();
    print(vec![match uncovered.as_slice() {
        [] => Finding::new(Verdict::Ok, "coverage", "a live feed carries each kind of alert"),
        topics => Finding::new(Verdict::Warn, "coverage", format!("you would miss: {}", feed::names(&config, topics))),
    }])?;
    print(local::hooks(&config, &net, test_hooks).await)?;
    exit_status(failures == 0)
}
