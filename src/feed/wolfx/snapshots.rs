//! Wolfx's snapshots of the tsunami picture and of the Nankai Trough and Hokkaido-Sanriku bulletins.

use serde_json::Value;

use crate::event::{
    Action, Agency, Body, Bulletin, Coast, Event, EventId, FirstWave, Gauge, Height, Report, Subject, Text, Tsunami,
    TsunamiLevel,
};
use crate::feed::json::{FeedZone, Lenient};
use crate::feed::protocol::ProtocolOutput;

/// What a tsunami snapshot is worth.
#[derive(Clone, Copy, PartialEq)]
pub enum SnapshotState {
    Calm,
    Active,
    Doubted,
}

/// The report around `body`, from the fields that both kinds of snapshot give a telegram.
fn report(head: &Value, body: Body) -> Report {
    let issued = head["issuedAt"].time(FeedZone::Japan).or_else(|| head["time"].time(FeedZone::Japan));
    let ids: Vec<_> = head["eventIds"].items().iter().filter_map(Lenient::word).collect();
    let id = Text::name(&ids.join(" ")).map_or_else(|| EventId::derived(issued, None), EventId::Official);
    let action = match head["status"].as_str() {
        Some("cancelled") => Action::Cancel,
        Some("corrected") => Action::Correct,
        _ => Action::Issue,
    };
    Report { action, ..Report::new(Agency::Jma, id, issued, body) }
}

pub fn tsunami(frame: &Value, output: &mut ProtocolOutput) -> SnapshotState {
    let coasts: Vec<_> = frame["areas"].items().iter().filter_map(coast).collect();
    let trusted_until = frame["validUntil"].time(FeedZone::Japan).filter(|_| frame["trusted"].flag());
    let (trust, coasts) = match frame["status"].as_str().filter(|_| trusted_until.is_some()) {
        // No areas does not mean safe.
        Some("active") if !coasts.is_empty() => (SnapshotState::Active, coasts),
        Some("forecast_only" | "cleared") => (SnapshotState::Calm, coasts),
        Some("expired" | "none_reported") => (SnapshotState::Calm, Vec::new()),
        _ => {
            output.emit(Event::TsunamiDoubted);
            return SnapshotState::Doubted;
        }
    };
    let head = &frame["report"];
    let tsunami = Tsunami {
        coasts: Some(coasts),
        gauges: frame["observations"].items().iter().flat_map(gauges).collect(),
        headline: frame["headline"].prose().or_else(|| frame["text"].prose()),
        expires: head["validUntil"].time(FeedZone::Japan),
        trusted_until,
        ..Tsunami::default()
    };
    let mut report = report(head, Body::Tsunami(tsunami));
    // The cancel of a later information telegram leaves the warning standing.
    if report.cancelled() && (trust == SnapshotState::Active || !head["product"].has("VTSE41")) {
        report.action = Action::Issue;
    }
    // Without the time of a telegram, a calm picture cannot be ordered against a warning, so it lifts nothing.
    output.emit(if trust == SnapshotState::Calm && report.issued.is_none() {
        Event::TsunamiDoubted
    } else {
        report.into()
    });
    trust
}

fn coast(area: &Value) -> Option<Coast> {
    let level = match area["level"].as_str() {
        Some("cleared") => Some(TsunamiLevel::None),
        level => level.and_then(|level| level.parse().ok()).or_else(|| TsunamiLevel::from_code(&area["kind"].word()?)),
    };
    let first = &area["firstWave"];
    Some(Coast {
        name: area["name"].name().or_else(|| area["code"].name())?,
        level,
        first_wave: FirstWave::new(first["condition"].as_str(), first["time"].time(FeedZone::Japan)),
        height: height(&area["maxWave"]),
    })
}

/// An observation is one station, or an area with a list of them.
fn gauges(observation: &Value) -> impl Iterator<Item = Gauge> {
    observation.get("stations").unwrap_or(observation).items().iter().filter_map(|station| {
        Some(Gauge {
            name: station["name"].name()?,
            offshore: false,
            time: station["maxWave"]["time"].time(FeedZone::Japan),
            height: height(&station["maxWave"]),
            condition: station["maxWave"]["condition"].name(),
        })
    })
}

fn height(wave: &Value) -> Option<Height> {
    Height::new(wave["text"].as_str(), wave["height"].number())
}

pub fn special(frame: &Value, output: &mut ProtocolOutput) {
    for head in frame["reports"].items() {
        let words = [&head["title"], &head["label"]].map(|words| words.word().unwrap_or_default()).concat();
        let subject = match head["product"].as_str() {
            Some("VYSE50") => Subject::nankai_stage(head["code"].word().as_deref(), &words),
            Some("VYSE51" | "VYSE52") => Subject::NankaiCommentary,
            Some("VYSE60") => Subject::HokkaidoSanriku,
            _ => Subject::Other,
        };
        let bulletin = Bulletin { subject, title: head["title"].name(), headline: head["text"].prose() };
        output.emit(Report { cached: true, ..report(head, Body::Bulletin(bulletin)) });
    }
}
