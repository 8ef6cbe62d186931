//! `eewtui status`: ask the running monitor.

use std::io::{self, Write};
use std::process::ExitCode;

use serde::Deserialize;
use serde_json::json;

use super::CommandResult;
use crate::config::{Environment, OutputFormat};
use crate::output::status::{OverallState, ask};

pub fn run(environment: &Environment, output: Option<OutputFormat>) -> CommandResult {
    let absent = |why| json!({"v": 1, "kind": "status", "state": OverallState::NotRunning, "summary": why});
    let answer = ask(&environment.socket_folders()).unwrap_or_else(absent);
    // The exit status is the answer, even if nobody reads the line.
    let _ = match output {
        Some(OutputFormat::Json) => writeln!(io::stdout(), "{answer}"),
        _ => writeln!(io::stdout(), "{}", answer["summary"].as_str().unwrap_or_default()),
    };
    Ok(ExitCode::from(OverallState::deserialize(&answer["state"]).unwrap_or(OverallState::NotRunning) as u8))
}
