//! `eewtui status`: ask the running monitor.

use std::io::{self, Write};
use std::process::ExitCode;

use serde::Deserialize;
use serde_json::json;

use super::Ending;
use crate::config::{Environment, Output};
use crate::output::status::{State, ask};

pub fn run(environment: &Environment, output: Option<Output>) -> Ending {
    let absent = |why| json!({"v": 1, "kind": "status", "state": State::NotRunning, "summary": why});
    let answer = ask(&environment.socket_folders()).unwrap_or_else(absent);
    // The exit status is the answer, even if nobody reads the line.
    let _ = match output {
        Some(Output::Json) => writeln!(io::stdout(), "{answer}"),
        _ => writeln!(io::stdout(), "{}", answer["summary"].as_str().unwrap_or_default()),
    };
    Ok(ExitCode::from(State::deserialize(&answer["state"]).unwrap_or(State::NotRunning) as u8))
}
