//! JSON lines; docs/json.md describes the fields.

use chrono::{SecondsFormat, SubsecRound};
use serde_json::{Map, Value, json};

use super::Formatter;
use crate::event::{
    Agency, Body, Depth, Eew, Feed, FirstWave, Height, Hypocenter, Intensity, Magnitude, Quake, Report, Time, Tsunami,
};
use crate::monitor::{Alert, AlertChange, Change, LinkChange, Outage};

pub type Object = Map<String, Value>;

/// Joins objects, keeping their order.
fn joined<const N: usize>(parts: [Value; N]) -> Object {
    parts.into_iter().flat_map(|part| if let Value::Object(fields) = part { fields } else { Object::new() }).collect()
}

pub fn time(time: impl Into<Option<Time>>) -> Value {
    time.into().map(|time| time.trunc_subsecs(3).to_rfc3339_opts(SecondsFormat::AutoSi, true)).into()
}

fn intensity(intensity: Option<Intensity>) -> Value {
    intensity.map(|intensity| intensity.to_string()).into()
}

/// A report as a feed sent it, or an alert's merged one.
pub fn report(report: &Report, feed: Option<Feed>) -> Object {
    let common = json!({
        "v": 1, "kind": report.kind(), "feed": feed, "agency": report.agency, "event_id": report.id.text(),
        "issued": time(report.issued), "mode": report.mode, "cancelled": report.cancelled(), "unverified": report.unverified,
    });
    let body = match &report.body {
        Body::Eew(body) => eew(body, report.agency),
        Body::Quake(body) => quake(body, report.agency),
        Body::Tsunami(body) => tsunami(body),
        Body::Eruption(body) => json!({
            "place": body.volcano, "title": body.title, "headline": body.headline, "erupted": time(body.erupted),
            "areas": body.towns.iter().map(|town| json!({"code": town.code, "name": town.name})).collect::<Value>(),
        }),
        Body::Volcano(body) => json!({
            "place": body.name, "level": body.official_level(), "status": body.status, "title": body.title, "headline": body.headline,
        }),
        Body::Bulletin(body) => json!({"title": body.title, "headline": body.headline, "subject": body.subject}),
    };
    joined([common, body])
}

fn earthquake(hypocenter: &Hypocenter, max: Option<Intensity>, agency: Agency) -> Value {
    json!({
        "origin": time(hypocenter.origin), "place": hypocenter.place,
        "lat": hypocenter.point.map(|point| point.lat), "lon": hypocenter.point.map(|point| point.lon),
        "depth_km": hypocenter.depth.km(), "very_shallow": hypocenter.depth == Depth::VeryShallow,
        "magnitude": hypocenter.magnitude.value(), "over_m8": hypocenter.magnitude == Magnitude::OverEight,
        "max_intensity": intensity(max), "or_more": max.is_some_and(Intensity::or_more), "scale": agency.scale(),
    })
}

fn area(name: &str, strength: Option<Intensity>) -> Value {
    json!({"name": name, "intensity": intensity(strength), "or_more": strength.is_some_and(Intensity::or_more)})
}

fn eew(eew: &Eew, agency: Agency) -> Value {
    let areas = eew.areas.iter().map(|it| {
        joined([area(&it.name, it.intensity), json!({"warning": it.warning, "arrival": time(it.arrival.time())})])
    });
    let head = json!({"serial": eew.serial, "warning": eew.warning, "final": eew.is_final});
    let tail = json!({"assumed": eew.hypocenter.assumed, "areas": areas.collect::<Value>()});
    joined([head, earthquake(&eew.hypocenter, eew.max_intensity, agency), tail]).into()
}

fn quake(quake: &Quake, agency: Agency) -> Value {
    let areas: Value = quake.areas.iter().map(|it| area(&it.name, Some(it.intensity))).collect();
    let tail =
        json!({"long_period": quake.long_period, "tsunami": quake.tsunami, "comment": quake.comment, "areas": areas});
    joined([earthquake(&quake.hypocenter, quake.max_intensity, agency), tail]).into()
}

fn tsunami(tsunami: &Tsunami) -> Value {
    let height = |height: Option<&Height>| json!({"height": height.map(|it| &it.text), "height_m": height.and_then(Height::metres)});
    let areas = tsunami.coasts().iter().map(|coast| {
        let (arrival, wave) = match coast.first_wave {
            FirstWave::At(at) => (Some(at), Some("expected")),
            FirstWave::Imminent => (None, Some("imminent")),
            FirstWave::Arriving => (None, Some("arriving")),
            FirstWave::Arrived => (None, Some("arrived")),
            FirstWave::Unknown => (None, None),
        };
        joined([
            json!({"name": coast.name, "level": coast.level, "arrival": time(arrival), "first_wave": wave}),
            height(coast.height.as_ref()),
        ])
    });
    let gauges = tsunami.gauges.iter().map(|gauge| {
        let fields = json!({"name": gauge.name, "offshore": gauge.offshore, "time": time(gauge.time), "condition": gauge.condition});
        joined([fields, height(gauge.height.as_ref())])
    });
    json!({
        "level": tsunami.level(), "confirmed": !tsunami.unconfirmed, "headline": tsunami.headline,
        "areas": areas.collect::<Value>(), "observations": gauges.collect::<Value>(),
    })
}

impl Formatter {
    /// An alert as merged so far.
    pub fn alert_json(&self, alert: &Alert, feed: Option<Feed>) -> Object {
        let mut line = report(&alert.report, feed.or(alert.log.first));
        line.extend(joined([
            json!({"first_feed": alert.log.first, "feeds": alert.log.feeds.iter().map(|lag| json!({"feed": lag.feed, "behind_ms": lag.behind_ms})).collect::<Value>(), "received": time(alert.received)}),
        ]));
        if let Some(home) = self.rules.homes.first().filter(|_| alert.report.eew().is_some()) {
            let figures = self.rules.at_home(alert, home).map(|it| {
                joined([
                    area(home.name(None), it.intensity),
                    json!({"arrival": time(it.arrival.time()), "source": it.basis}),
                ])
            });
            line.insert("home".into(), figures.into());
        }
        line
    }

    pub fn json(&self, change: &Change) -> Object {
        let alert = |change: &AlertChange| {
            let kind = json!({"received": time(change.at), "change": change.kind, "alarm": change.alarm});
            joined([self.alert_json(&change.alert, change.feed).into(), kind])
        };
        let mut line = match change {
            Change::Alert(change) => alert(change),
            Change::Restored(change) => joined([alert(change).into(), json!({"restored": true})]),
            Change::Link(change) => link(change),
            Change::Outage(outage, change) => joined([
                link(change).into(),
                json!({"outage": if *outage == Outage::Began { "began" } else { "over" }}),
            ]),
        };
        line.extend(self.show.map(|show| ("playback".into(), json!(show))));
        line
    }
}

fn link(change: &LinkChange) -> Object {
    joined([json!({
        "v": 1, "kind": "link", "feed": change.feed, "state": change.state, "reason": change.reason, "received": time(change.at),
        "blind": change.blind, "coverage": change.coverage, "lost": change.lost,
        "clock_offset_s": change.offset.map(|offset| offset.num_milliseconds() as f64 / 1000.0), "catch_up_error": change.catch_up_problem,
    })])
}
