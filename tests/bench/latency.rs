//! How long things take to reach the terminal.

use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use chrono::Utc;
use serde_json::Value;

use crate::load::{eew_telegram, observed_telegram};
use crate::support::frames::Eew;
use crate::support::program::Terminal;
use crate::support::rig::{Rig, dmdata_config, greet};
use crate::support::server::{Peer, Server, Web};
use crate::{SIZE, spread};

const ROUNDS: u32 = 100;
const STARTS: usize = 15;
/// Long enough for the caches to cool, as they do between real reports.
const REST: Duration = Duration::from_millis(100);

/// The least that a client can do: print each frame's place.
pub fn echo(url: &str) {
    let (mut socket, _) = tungstenite::connect(url).unwrap();
    while let Ok(message) = socket.read() {
        println!("{}", message.to_text().unwrap().parse::<Value>().unwrap_or_default()["Hypocenter"]);
    }
}

/// A warning whose place differs from the last one's in every cell.
fn marked(serial: u32) -> Eew {
    let place = char::from(b'A' + (serial % 26) as u8).to_string().repeat(8).leak();
    Eew { place, ..Eew::warning(Utc::now(), serial) }
}

/// Milliseconds from `since` until `mark` was read from the terminal, beyond byte `from`.
fn until(terminal: &Terminal, mark: &str, from: usize, since: Instant) -> f64 {
    let seen = terminal.out.wait(|received| {
        let end = from + received.bytes[from..].windows(mark.len()).position(|it| it == mark.as_bytes())? + mark.len();
        received.pieces.iter().find(|(length, _)| *length >= end).map(|(_, at)| *at)
    });
    (seen.unwrap() - since).as_secs_f64() * 1000.0
}

fn lag(terminal: &Terminal, mark: &str, send: impl FnOnce() -> Instant) -> f64 {
    sleep(REST);
    let from = terminal.out.wait(|received| Some(received.bytes.len())).unwrap();
    let sent = send();
    // Waking for each piece would compete with the program for the two cores.
    sleep(Duration::from_millis(20));
    until(terminal, mark, from, sent)
}

fn send(peer: &mut Peer, frame: String) -> Instant {
    let sent = Instant::now();
    peer.send(frame);
    sent
}

fn report_lag(terminal: &Terminal, peer: &mut Peer, serial: u32) -> f64 {
    let eew = marked(serial);
    lag(terminal, eew.place, || send(peer, eew.wolfx().to_string()))
}

fn watching() -> (Rig, Terminal, Peer) {
    let rig = Rig::new();
    let server = rig.serve("wolfx", "");
    let mut terminal = rig.terminal("", SIZE);
    let peer = greet(&server, "wolfx");
    terminal.shows("ALL QUIET");
    (rig, terminal, peer)
}

pub fn frame_to_terminal() {
    let ((_rig, terminal, mut peer), server) = (watching(), Server::new());
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["echo", &server.url()]);
    let (echo, mut echo_peer) = (Terminal::start(command, SIZE), server.accept());
    let (ours, floor) = (1..=ROUNDS)
        .map(|serial| (report_lag(&terminal, &mut peer, serial), report_lag(&echo, &mut echo_peer, serial)))
        .unzip();
    let ((median, high), (base, _)) = (spread(ours), spread(floor));
    println!(
        "frame to terminal: median {median:.2} ms, p95 {high:.2}; echo {base:.2} ms, {:.1} MiB; ratio {:.2}",
        echo.process.status("VmRSS") as f64 / 1024.0,
        median / base
    );
    let first = |_| {
        let (_rig, terminal, mut peer) = watching();
        report_lag(&terminal, &mut peer, 1)
    };
    let (median, high) = spread((0..STARTS).map(first).collect());
    println!("first report after start: median {median:.2} ms, p95 {high:.2}");
}

fn with_dmdata() -> (Rig, Terminal, Peer, Peer) {
    let (rig, wolfx, dmdata) = (Rig::new(), Server::new(), Server::new());
    rig.configure(&format!("[wolfx]\nurl = '{}'\n{}", wolfx.url(), dmdata_config(&Web::dmdata(&dmdata, |_| None))));
    let terminal = rig.terminal("--feed wolfx,dmdata", SIZE);
    (rig, terminal, greet(&wolfx, "wolfx"), greet(&dmdata, "dmdata"))
}

pub fn telegram() {
    let (_rig, terminal, _wolfx, mut dmdata) = with_dmdata();
    let round = |serial| {
        let eew = marked(serial);
        lag(&terminal, eew.place, || send(&mut dmdata, eew_telegram(&eew, 22_000).frame().to_string()))
    };
    let (median, high) = spread((1..=ROUNDS).map(round).collect());
    println!("a 22 kB EEW telegram: median {median:.2} ms, p95 {high:.2}");
}

pub fn behind_a_large_report() {
    let (_rig, terminal, mut wolfx, mut dmdata) = with_dmdata();
    let round = |serial| {
        let eew = marked(serial);
        let (large, warning) = (observed_telegram(425_000).frame().to_string(), eew.wolfx().to_string());
        lag(&terminal, eew.place, || {
            send(&mut dmdata, large);
            send(&mut wolfx, warning)
        })
    };
    let (median, high) = spread((1..=ROUNDS / 2).map(round).collect());
    println!("a warning behind a 425 kB report: median {median:.2} ms, p95 {high:.2}");
}

/// Twenty alerts a day for ten years, with five frames each.
const TEN_YEARS: &str = "
    CREATE TEMP TABLE numbers AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 365250) SELECT i FROM n;
    INSERT INTO alerts SELECT 100 + i, key || i, kind, i, 1, 0, happened - i * 4320000, updated - i * 4320000, magnitude,
        json_set(state, '$.key.id', '' || i, '$.life', 'Ended')
        FROM numbers, alerts WHERE i <= 73050 AND id < 100 AND kind = iif(i % 2, 'eew', 'quake');
    INSERT INTO frames SELECT 100 + i, randomblob(32), at - i * 864000, feed, 0, text FROM numbers, frames WHERE id = 1;
    INSERT INTO alert_frames SELECT 101 + (i - 1) / 5, 100 + i FROM numbers;
    DELETE FROM alerts WHERE id < 100;";

pub fn start() {
    for (name, history) in [("without history", None), ("with ten years of history", Some(TEN_YEARS))] {
        let rig = Rig::new();
        if let Some(history) = history {
            let database = rusqlite::Connection::open(rig.path("eewtui/history.sqlite3")).unwrap();
            database.execute_batch(&[include_str!("../../fixtures/history-v1.sql"), history].concat()).unwrap();
        }
        let run = |round| {
            let (server, eew) =
                (rig.serve("wolfx", "[history]\nretention_days = 0"), marked(round as u32).id(format!("new {round}")));
            sleep(REST);
            let (started, terminal) = (Instant::now(), rig.terminal("", SIZE));
            let (tcp, connected) = (server.connection(), started.elapsed().as_secs_f64() * 1000.0);
            let mut peer = Peer::over(tcp).unwrap();
            peer.send(Eew { magnitude: 5.0 + round as f64 / 10.0, ..eew.clone() }.wolfx());
            [until(&terminal, "Map", 0, started), connected, until(&terminal, eew.place, 0, started)]
        };
        let runs: Vec<_> = (0..STARTS).map(run).collect();
        let [screen, connected, warning] = [0, 1, 2].map(|at| spread(runs.iter().map(|run| run[at]).collect()).0);
        println!(
            "start {name}: first screen {screen:.1} ms, connecting {connected:.1} ms, a waiting warning {warning:.1} ms (medians)"
        );
    }
}
