//! Processor time, memory and bytes to the terminal.

use std::thread::sleep;
use std::time::{Duration, Instant};

use chrono::Utc;
use serde_json::json;

use crate::support::frames::{self, Area, Eew, after};
use crate::support::jma::Site;
use crate::support::program::Terminal;
use crate::support::rig::{Rig, dmdata_config, greet};
use crate::support::server::{Peer, Server, Web, certificate};
use crate::support::telegrams::Telegram;
use crate::{SIZE, spread};

const WATCHED: Duration = Duration::from_secs(30);

fn area_names() -> impl Iterator<Item = &'static str> + Clone {
    include_str!("../../src/geo/data/areas.tsv")
        .lines()
        .filter(|row| !row.starts_with('#'))
        .filter_map(|row| row.split('\t').nth(1))
}

/// A warning with as many areas as make it `bytes` long.
pub fn eew_telegram(eew: &Eew, bytes: usize) -> Telegram {
    let area = |name| Area { name, intensity: "4", kind: "10", arrival: after(eew.issued, 30) };
    Telegram::eew(
        "VXSE45",
        &Eew { areas: area_names().cycle().skip(100).take(bytes / 222).map(area).collect(), ..eew.clone() },
    )
}

/// A full report with as many stations as make it `bytes` long.
pub fn observed_telegram(bytes: usize) -> Telegram {
    let mut random = fastrand::Rng::with_seed(1);
    let mut town = || {
        let name: String = (0..5).map(|_| random.char('\u{4e00}'..'\u{5000}')).collect();
        let station = format!(
            "<IntensityStation><Name>{name}</Name><Code>{}</Code><Int>3</Int></IntensityStation>",
            random.u32(1_000_000..4_800_000)
        );
        format!("<City><Name>{name}</Name><MaxInt>3</MaxInt>{station}</City>")
    };
    let (areas, eew): (Vec<_>, _) =
        (area_names().map(|name| (name, "3")).collect(), Eew::forecast(Utc::now(), 1).id("observed"));
    let mut telegram = Telegram::observed("VXSE53", Utc::now(), &eew, &areas);
    let towns = (bytes - telegram.body.len()).div_ceil(town().len() * areas.len());
    telegram.body = telegram
        .body
        .split_inclusive("3</MaxInt>")
        .map(|part| part.to_owned() + &(0..towns).map(|_| town()).collect::<String>())
        .collect();
    telegram
}

/// Percent of a core, bytes a second, and MiB.
fn watch(terminal: &Terminal) -> (f64, f64, f64) {
    let busy = || {
        let threads = std::fs::read_dir(format!("/proc/{}/task", terminal.process.0.id())).unwrap();
        let nanoseconds = |path: std::path::PathBuf| {
            std::fs::read_to_string(path.join("schedstat")).ok()?.split(' ').next()?.parse::<f64>().ok()
        };
        threads.filter_map(|thread| nanoseconds(thread.unwrap().path())).sum::<f64>() / 1e9
    };
    let (seconds, bytes) = (busy(), terminal.out.text().len());
    sleep(WATCHED);
    let (seconds, bytes) = (busy() - seconds, (terminal.out.text().len() - bytes) as f64);
    (
        100.0 * seconds / WATCHED.as_secs_f64(),
        bytes / WATCHED.as_secs_f64(),
        terminal.process.status("VmRSS") as f64 / 1024.0,
    )
}

/// All six feeds, Wolfx and JMA over TLS beside the system's roots, with a home and a full recent list.
pub fn idle() {
    let (mut rig, [nied, wolfx, p2pquake, dmdata, eruption]) = (Rig::new(), [(); 5].map(|()| Server::new()));
    let ((pem, secure), history) = (certificate(), Web::new(|_| (200, json!([]))));
    let (site, site_pem) = Site::secure();
    rig.write(
        "roots",
        std::fs::read_to_string("/etc/ssl/certs/ca-certificates.crt").unwrap_or_default() + &pem + &site_pem,
    );
    rig.variables.push(("SSL_CERT_FILE", "roots".into()));
    rig.configure(&format!(
        "home = 'Uwajima'\n[nied]\nurl = '{}'\n[wolfx]\nurl = 'wss://localhost:{}'\n[p2pquake]\nurl = '{}'\napi_url = '{}'\n\
         [eruption]\nurls = ['{}']\nuser_id = 'user'\npassword = 'password'\n{}\n{}",
        nied.url(),
        wolfx.port,
        p2pquake.url(),
        history.origin,
        eruption.url(),
        dmdata_config(&Web::dmdata(&dmdata, |_| None)),
        site.settings().replace("0.05", "30")
    ));
    let mut terminal = rig.terminal("", SIZE);
    let _peers = (greet(&nied, "nied"), p2pquake.accept(), greet(&dmdata, "dmdata"), greet(&eruption, "eruption"));
    let mut wolfx = Peer::over(secure(wolfx.connection())).unwrap();
    let row = |hours: i32| {
        (
            &*hours.to_string().leak(),
            after(Utc::now(), -3600 * hours),
            "茨城県沖",
            (30.0 + f64::from(hours) / 8.0, 141.0),
            3.9,
            "2",
        )
    };
    wolfx.send(frames::greeting("wolfx", Utc::now()));
    wolfx.send(frames::jma_list(&(1..=100).map(row).collect::<Vec<_>>()));
    terminal.shows("ALL QUIET");
    // Threads that were borrowed for the start leave after ten seconds, and would take their time with them.
    sleep(Duration::from_secs(13));
    let (cpu, rate, memory) = watch(&terminal);
    println!("idle: {cpu:.2} % of a core, {memory:.1} MiB, {rate:.0} B/s to the terminal");
}

pub fn fronts() {
    let (rig, server) = (Rig::new(), Server::new());
    rig.serve_dmdata(&Web::dmdata(&server, |_| None), "");
    let mut terminal = rig.terminal("--home Uwajima", SIZE);
    let mut peer = greet(&server, "dmdata");
    peer.send(eew_telegram(&Eew::warning(Utc::now(), 1), 10_000).frame());
    terminal.shows("S wave");
    let (cpu, rate, _) = watch(&terminal);
    println!("while the fronts move: {cpu:.2} % of a core, {rate:.0} B/s to the terminal");
}

/// From a frame to its JSON line, at the largest real size and at ten times that.
pub fn growth() {
    let stations = |count| {
        let mut report = frames::p2p_quake(Utc::now(), &Eew::warning(Utc::now(), 1));
        report["points"] = vec![report["points"][0].clone(); count].into();
        report
    };
    for times in [1, 10] {
        let cases = [
            ("EEW telegram of 22 kB", "dmdata", eew_telegram(&Eew::warning(Utc::now(), 1), 22_000 * times).frame()),
            ("observed report of 425 kB", "dmdata", observed_telegram(425_000 * times).frame()),
            ("P2PQuake report of 2,829 stations", "p2pquake", stations(2829 * times)),
        ];
        for (name, feed, frame) in cases {
            let run = |_| {
                let (rig, server) = (Rig::new(), Server::new());
                let api = Web::dmdata(&server, |_| None);
                rig.configure(&format!(
                    "[p2pquake]\nurl = '{}'\napi_url = '{}'\n{}",
                    server.url(),
                    api.origin,
                    dmdata_config(&api)
                ));
                let program = rig.watch(&format!("--feed {feed}"));
                let (mut peer, frame) = (greet(&server, feed), frame.to_string());
                sleep(Duration::from_millis(100));
                let (before, sent) = (program.process.status("VmHWM"), Instant::now());
                peer.send(frame);
                program.out.says("\"change\"");
                (sent.elapsed().as_secs_f64() * 1000.0, (program.process.status("VmHWM") - before) as f64 / 1024.0)
            };
            let (time, memory) = (0..7).map(run).unzip();
            println!("{times} x {name}: {:.1} ms, {:.1} MiB more at the peak", spread(time).0, spread(memory).0);
        }
    }
}
