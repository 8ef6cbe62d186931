//! A hook that is a program, run without a shell.

use std::process::Stdio;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process_group};
use serde_json::Value;
use tokio::io::AsyncWriteExt;
use tokio::process::Command;

use super::Trigger;

/// Where a program's complaints go; while we watch, they would spoil the screen and might quote a secret.
#[derive(Clone, Copy, PartialEq)]
pub enum Stderr {
    Hidden,
    Shown,
}

pub struct CommandRun<'a> {
    pub program: &'a str,
    pub arguments: &'a [String],
    pub trigger: Trigger,
    pub line: Value,
    pub message: String,
    pub stderr: Stderr,
}

impl CommandRun<'_> {
    pub async fn within(self, limit: Duration) -> Result<(), String> {
        let mut command = Command::new(self.program);
        command.args(self.arguments).stdin(Stdio::piped()).stdout(Stdio::null()).process_group(0);
        command.stderr(if self.stderr == Stderr::Shown { Stdio::inherit() } else { Stdio::null() });
        // Only we may tell systemd how we are.
        command.env_remove("NOTIFY_SOCKET");
        // That removes our secrets too.
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"EEWTUI_")) {
            command.env_remove(name);
        }
        command
            .env("EEWTUI_ON", self.trigger.to_string())
            .env("EEWTUI_TEXT", &self.message)
            .envs(variables("EEWTUI", &self.line));
        let mut child = command.spawn().map_err(|error| format!("cannot start: {error}"))?;
        let (input, line) = (child.stdin.take(), format!("{}\n", self.line));
        let run = async {
            if let Some(mut input) = input {
                // A program that has no use for the line may leave without reading it.
                let _ = input.write_all(line.as_bytes()).await;
            }
            child.wait().await
        };
        match tokio::time::timeout(limit, run).await {
            Ok(Ok(status)) if status.success() => Ok(()),
            Ok(Ok(status)) => Err(status.to_string()),
            Ok(Err(error)) => Err(error.to_string()),
            Err(_) => {
                // The whole group, so that what a script has started goes with it.
                if let Some(group) = child.id().and_then(|id| Pid::from_raw(id.cast_signed())) {
                    let _ = kill_process_group(group, Signal::KILL);
                }
                let _ = child.kill().await;
                Err(format!("timed out after {} s", limit.as_secs_f64()))
            }
        }
    }
}

/// Every field that is not a list, as in `EEWTUI_PLACE` and `EEWTUI_HOME_INTENSITY`; null is empty.
fn variables(name: &str, value: &Value) -> Vec<(String, String)> {
    let text = match value {
        Value::Object(fields) => {
            return fields
                .iter()
                .flat_map(|(key, field)| variables(&format!("{name}_{}", key.to_uppercase()), field))
                .collect();
        }
        Value::Array(_) => return Vec::new(),
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Bool(_) | Value::Number(_) => value.to_string(),
    };
    vec![(name.into(), text)]
}
