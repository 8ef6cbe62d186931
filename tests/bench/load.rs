//! Processor time, memory and bytes to the terminal.

use std::thread::sleep;
use std::time::Duration;

use chrono::Utc;
use serde_json::{Value, json};

use crate::SIZE;
use crate::reports::{eew_telegram, observed_telegram, p2pquake_report};
use crate::support::frames::{self, Eew, after};
use crate::support::jma::Site;
use crate::support::program::{Process, Terminal};
use crate::support::rig::{Rig, dmdata_config, greet};
use crate::support::server::{Peer, Server, Web, certificate};

const WATCHED: Duration = Duration::from_secs(30);

/// The processor time of the threads that a process has now.
pub fn busy_seconds(process: &Process) -> f64 {
    let threads = std::fs::read_dir(format!("/proc/{}/task", process.0.id())).unwrap();
    let nanoseconds = |path: std::path::PathBuf| {
        std::fs::read_to_string(path.join("schedstat"))
            .ok()?
            .split(' ')
            .next()?
            .parse::<f64>()
            .ok()
    };
    threads
        .filter_map(|thread| nanoseconds(thread.unwrap().path()))
        .sum::<f64>()
        / 1e9
}

fn print_memory(when: &str, process: &Process) {
    let [all, own] = ["VmRSS", "RssAnon"].map(|field| process.status(field) as f64 / 1024.0);
    println!("resident {when}: {all:.1} MiB, of which {own:.1} MiB its own");
}

/// Percent of a core, and bytes a second.
fn watch(terminal: &Terminal) -> (f64, f64) {
    let busy = || busy_seconds(&terminal.process);
    let (seconds, bytes) = (busy(), terminal.out.text().len());
    sleep(WATCHED);
    let (seconds, bytes) = (busy() - seconds, (terminal.out.text().len() - bytes) as f64);
    (
        100.0 * seconds / WATCHED.as_secs_f64(),
        bytes / WATCHED.as_secs_f64(),
    )
}

/// Lets the monitor trust these certificates beside the system's roots.
fn trust(rig: &mut Rig, certificates: &[&str]) {
    let roots = std::fs::read_to_string("/etc/ssl/certs/ca-certificates.crt").unwrap();
    rig.write("roots", roots + &certificates.concat());
    rig.variables.push(("SSL_CERT_FILE", "roots".into()));
}

/// Wolfx's list of 100 earthquakes, which fills the recent list.
fn recent_earthquakes() -> Value {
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
    frames::jma_list(&(1..=100).map(row).collect::<Vec<_>>())
}

fn print_idle(feeds: &str, terminal: &mut Terminal) {
    terminal.shows("ALL QUIET");
    // Threads that were borrowed for the start leave after ten seconds, and would take their time
    // with them.
    sleep(Duration::from_secs(13));
    let (cpu, rate) = watch(terminal);
    println!("idle with {feeds}: {cpu:.2} % of a core, {rate:.0} B/s to the terminal");
    print_memory("when idle", &terminal.process);
}

/// The four feeds that need no key, all over TLS, with a home and a full recent list.
pub fn keyless() {
    let (mut rig, [nied, wolfx, p2pquake]) = (Rig::new(), [(); 3].map(|()| Server::new()));
    let ((pem, secure), history) = (certificate(), Web::new(|_| (200, json!([]))));
    let (site, site_pem) = Site::secure();
    trust(&mut rig, &[&pem, &site_pem]);
    let url = |server: &Server| format!("url = 'wss://localhost:{}'", server.port);
    rig.configure(&format!(
        "home = 'Uwajima'\n[nied]\n{}\n[wolfx]\n{}\n[p2pquake]\n{}\napi_url = '{}'\n{}",
        url(&nied),
        url(&wolfx),
        url(&p2pquake),
        history.origin,
        site.settings().replace("0.05", "30")
    ));
    let mut terminal = rig.terminal("", SIZE);
    let [mut nied, mut wolfx, _p2pquake] =
        [nied, wolfx, p2pquake].map(|server| Peer::over(secure(server.connection())).unwrap());
    nied.send(frames::greeting("nied", Utc::now()));
    wolfx.send(frames::greeting("wolfx", Utc::now()));
    wolfx.send(recent_earthquakes());
    print_idle("the keyless feeds", &mut terminal);
    rig.run("status").ended(0, &["4/4 feeds live"]);
}

/// Six feeds, Wolfx and JMA over TLS, with a home and a full recent list; then a great earthquake.
pub fn idle() {
    let (mut rig, [nied, wolfx, p2pquake, dmdata, eruption]) =
        (Rig::new(), [(); 5].map(|()| Server::new()));
    let ((pem, secure), history) = (certificate(), Web::new(|_| (200, json!([]))));
    let (site, site_pem) = Site::secure();
    trust(&mut rig, &[&pem, &site_pem]);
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
    let (mut nied, mut p2pquake) = (greet(&nied, "nied"), p2pquake.accept());
    let (mut dmdata, mut eruption) = (greet(&dmdata, "dmdata"), greet(&eruption, "eruption"));
    let mut wolfx = Peer::over(secure(wolfx.connection())).unwrap();
    wolfx.send(frames::greeting("wolfx", Utc::now()));
    wolfx.send(recent_earthquakes());
    print_idle("six feeds", &mut terminal);

    // Each feed brings the largest that it carries; JMA's comes with its next poll.
    dmdata.send(eew_telegram(&Eew::warning(Utc::now(), 1), 22_000).frame());
    dmdata.send(observed_telegram(1).frame());
    p2pquake.send(p2pquake_report(1));
    site.publish(observed_telegram(1));
    let mut beat = |seconds| {
        sleep(Duration::from_secs(seconds));
        for (feed, peer) in [
            ("nied", &mut nied),
            ("p2pquake", &mut p2pquake),
            ("dmdata", &mut dmdata),
            ("eruption", &mut eruption),
        ] {
            peer.send(frames::heartbeat(feed, Utc::now()));
        }
        wolfx.send(frames::heartbeat("wolfx", Utc::now()));
    };
    while site.answers("VXSE53").is_empty() {
        beat(1);
    }
    (0..4).for_each(|_| beat(15));
    rig.run("status").ended(0, &["6/6 feeds live"]);
    print_memory("a minute after Noto's largest reports", &terminal.process);
}

pub fn fronts() {
    let (rig, server) = (Rig::new(), Server::new());
    rig.serve_dmdata(&Web::dmdata(&server, |_| None), "");
    let mut terminal = rig.terminal("--home Uwajima", SIZE);
    let mut peer = greet(&server, "dmdata");
    peer.send(eew_telegram(&Eew::warning(Utc::now(), 1), 10_000).frame());
    terminal.shows("S wave");
    let (cpu, rate) = watch(&terminal);
    println!("while the fronts move: {cpu:.2} % of a core, {rate:.0} B/s to the terminal");
}
