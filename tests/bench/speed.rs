//! Drives the release binary through real sockets and a pty, beside a program that only echoes.
//!
//! `cargo bench` runs it all; `cargo bench -- idle` one part. It needs Linux.

mod growth;
mod latency;
mod load;
mod reports;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../program/support/mod.rs"]
mod support;

const SIZE: (u16, u16) = (120, 40);

fn main() {
    let arguments: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    if let [mode, url] = &arguments[..]
        && mode == "echo"
    {
        return latency::echo(url);
    }
    let parts: [(&str, fn()); 12] = [
        ("attach", latency::attached),
        ("frame", latency::frame_to_terminal),
        ("telegram", latency::telegram),
        ("alarm", latency::alarm),
        ("behind", latency::behind_a_large_report),
        ("start", latency::start),
        ("exit", latency::exit),
        ("keyless", load::keyless),
        ("idle", load::idle),
        ("fronts", load::fronts),
        ("growth", growth::frames),
        ("lists", growth::lists),
    ];
    for (_, part) in parts
        .iter()
        .filter(|(name, _)| arguments.is_empty() || arguments.iter().any(|it| it == name))
    {
        part();
    }
}

/// The median and the 95th percentile.
fn spread(mut samples: Vec<f64>) -> (f64, f64) {
    samples.sort_by(f64::total_cmp);
    (
        samples[samples.len() / 2],
        samples[samples.len() * 95 / 100],
    )
}
