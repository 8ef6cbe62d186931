//! `eewtui demo`: play a built-in scenario.

use std::sync::Arc;

use super::{CommandError, CommandResult, exit_status, print_error};
use crate::app::{self, ReplayEnd};
use crate::config::Config;
use crate::config::cli::{PlaybackFlags, Scenario};
use crate::geo::{Home, PlaceError};
use crate::recording::{Lines, PlaybackKind, Player};

fn recording(scenario: Scenario) -> &'static str {
    match scenario {
        Scenario::Earthquake => include_str!("../../fixtures/earthquake.jsonl"),
        Scenario::Tsunami => include_str!("../../fixtures/tsunami.jsonl"),
        Scenario::Eruption => include_str!("../../fixtures/eruption.jsonl"),
        Scenario::FalseAlarm => include_str!("../../fixtures/false-alarm.jsonl"),
        Scenario::Sichuan => include_str!("../../fixtures/sichuan.jsonl"),
        Scenario::Outage => include_str!("../../fixtures/outage.jsonl"),
    }
}

/// A home from which the scenario is worth seeing.
fn home(scenario: Scenario) -> Result<Option<Home>, PlaceError> {
    Ok(match scenario {
        Scenario::Earthquake => Some(Home::find("広島市")?),
        Scenario::Tsunami => {
            let mut home = Home::find("宮古市")?;
            home.set_coast("岩手県")?;
            Some(home)
        }
        Scenario::Sichuan => Some(Home::find("成都")?),
        Scenario::Eruption | Scenario::FalseAlarm | Scenario::Outage => None,
    })
}

pub async fn run(mut config: Config, scenario: Scenario, flags: PlaybackFlags) -> CommandResult {
    if config.rules.homes.is_empty() {
        let home = home(scenario).map_err(|error| CommandError::Other(error.to_string()))?;
        Arc::make_mut(&mut config.rules).homes.extend(home);
    }
    // The user's choice of sources and areas is about the live feeds, and would empty a scenario.
    let player = Player::new(Lines::new(recording(scenario).as_bytes())?, Default::default(), Vec::new());
    let end = app::replay(&config, player, "demo", PlaybackKind::Demo, flags, print_error).await?;
    exit_status(matches!(end, ReplayEnd::Played))
}
