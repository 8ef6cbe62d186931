//! Loopback servers, frames, and ways to run the real binary.

pub mod frames;
pub mod jma;
pub mod program;
pub mod project;
pub mod recording;
pub mod rig;
pub mod server;
pub mod stuck;
pub mod telegrams;

use std::time::{Duration, Instant};

use serde_json::Value;

/// How long a test waits for something before it fails; nothing that works takes nearly as long.
pub const TIMEOUT: Duration = Duration::from_secs(30);

/// Waits for something that gives no signal of its own, such as a file.
#[track_caller]
pub fn eventually<T>(what: &str, probe: impl FnMut() -> Option<T>) -> T {
    match within_timeout(probe) {
        Some(found) => found,
        None => panic!("gave up waiting for {what}"),
    }
}

/// Tries `probe` until it finds something, or the time is over.
pub fn within_timeout<T>(mut probe: impl FnMut() -> Option<T>) -> Option<T> {
    let deadline = Instant::now() + TIMEOUT;
    loop {
        let found = probe();
        if found.is_some() || Instant::now() >= deadline {
            return found;
        }
        std::thread::park_timeout(Duration::from_millis(5));
    }
}

/// Whether `value` has all of `fields`, at any depth; lists match item by item.
pub fn has(value: &Value, fields: &Value) -> bool {
    match (value, fields) {
        (Value::Object(own), Value::Object(fields)) => fields
            .iter()
            .all(|(key, field)| own.get(key).is_some_and(|it| has(it, field))),
        (Value::Array(own), Value::Array(items)) => {
            own.len() == items.len() && own.iter().zip(items).all(|(it, item)| has(it, item))
        }
        (Value::Number(own), Value::Number(number)) => own.as_f64() == number.as_f64(),
        _ => value == fields,
    }
}

#[track_caller]
pub fn assert_has(value: &Value, fields: Value) {
    assert!(has(value, &fields), "expected {fields}\nin {value}");
}

/// The `change` of each line, with `!` after one that rings.
pub fn changes(lines: &[Value]) -> String {
    let change = |line: &Value| {
        format!(
            "{}{}",
            line["change"].as_str().unwrap(),
            if line["alarm"] == true { "!" } else { "" }
        )
    };
    lines.iter().map(change).collect::<Vec<_>>().join(" ")
}

pub fn json_lines(bytes: &[u8]) -> Vec<Value> {
    let whole = bytes
        .split_inclusive(|byte| *byte == b'\n')
        .filter(|line| line.ends_with(b"\n"));
    whole
        .map(|line| serde_json::from_slice(line).unwrap())
        .collect()
}
