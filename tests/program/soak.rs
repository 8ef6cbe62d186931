//! Seeded faults on every feed, and a simulated year. `EEWTUI_SOAK=full` runs the long form.

use std::collections::HashMap;
use std::io::Write;
use std::net::TcpStream;

use chrono::Utc;
use fastrand::Rng;
use serde_json::{Value, json};
use tungstenite::Message;

use crate::support::frames::{self, Eew, after};
use crate::support::jma::Site;
use crate::support::program::{Process, Program};
use crate::support::rig::{Rig, dmdata_config};
use crate::support::server::{Peer, Request, Server, Web, respond};
use crate::support::telegrams::Telegram;

fn is_full() -> bool {
    std::env::var("EEWTUI_SOAK").is_ok_and(|form| form == "full")
}

/// One socket of one feed, and the faults that it has played.
struct Link {
    feed: &'static str,
    server: Server,
    peer: Option<Peer>,
    /// A connection that we keep open, but never serve.
    abandoned: Option<TcpStream>,
    random: Rng,
    faults: usize,
    reports: usize,
}

impl Link {
    fn new(feed: &'static str, seed: u64) -> Self {
        Self {
            feed,
            server: Server::new(),
            peer: None,
            abandoned: None,
            random: Rng::with_seed(seed),
            faults: 0,
            reports: 0,
        }
    }

    fn connect(&mut self) -> Peer {
        loop {
            if let Some(mut peer) = self.peer.take() {
                let greeted =
                    peer.socket.send(Message::text(frames::greeting(self.feed, Utc::now()).to_string())).is_ok();
                if greeted && peer.was_heard() {
                    return peer;
                }
            }
            let tcp = self.server.connection();
            match self.random.u8(..16) {
                0 => self.abandoned = Some(tcp),
                fault @ (1 | 2) => {
                    _ = Request::read(&tcp).map(|_| respond(&tcp, if fault == 1 { 429 } else { 503 }, ""))
                }
                _ => {
                    self.peer = Peer::over(tcp);
                    continue;
                }
            }
            self.faults += 1;
        }
    }

    fn frames(&self, event: usize) -> Vec<Value> {
        let eew = |serial| {
            if serial < 3 { Eew::forecast(Utc::now(), serial) } else { Eew::warning(Utc::now(), serial) }.id(event)
        };
        match self.feed {
            "nied" => (1..=6).map(|serial| eew(serial).nied()).collect(),
            "wolfx" => (1..=6).map(|serial| eew(serial).wolfx()).collect(),
            "dmdata" => (1..=6).map(|serial| Telegram::eew("VXSE45", &eew(serial)).frame()).collect(),
            "p2pquake" => vec![eew(3).p2pquake()],
            _ => vec![frames::eruption(&event.to_string(), Utc::now(), json!({"eventid": format!("{event}_312")}))],
        }
    }

    /// Sends one event's reports, perhaps with a fault; says whether all of them surely arrived.
    fn round(&mut self, event: usize) -> bool {
        let (mut peer, frames) = (self.connect(), self.frames(event));
        let fault = self.random.u8(..24);
        self.faults += usize::from(fault < 4);
        if fault == 0 {
            let _ = peer.socket.send(Message::text(frames[0].to_string().chars().take(60).collect::<String>()));
        }
        self.reports += frames.len();
        let sent = frames.iter().all(|frame| peer.socket.send(Message::text(frame.to_string())).is_ok());
        let tcp = peer.socket.get_mut();
        match fault {
            1 => _ = rustix::net::sockopt::set_socket_linger(&*tcp, Some(std::time::Duration::ZERO)),
            2 => _ = tcp.write_all(&[0x81, 100, b'{']),
            3 => self.abandoned = tcp.try_clone().ok(),
            _ => return sent && self.peer.insert(peer).was_heard(),
        }
        false
    }
}

/// JMA's site, where one request in eight gets an error, a gateway's page or half a feed.
fn faulty_site() -> Site {
    let (site, mut random) = (Site::new(), Rng::with_seed(8));
    let faults = [(503, ""), (200, "<html>Try again</html>"), (200, "<feed><entry>")];
    let fault = move |_: &Request| faults.get(random.usize(..24)).map(|(status, page)| (*status, page.to_string()));
    site.content().fault = Some(Box::new(fault));
    site
}

/// Memory of its own in KiB, threads, and open files.
fn footprint(process: &Process) -> [usize; 3] {
    [
        process.status("RssAnon"),
        process.status("Threads"),
        std::fs::read_dir(format!("/proc/{}/fd", process.0.id())).unwrap().count(),
    ]
}

#[track_caller]
fn assert_flat(early: [usize; 3], late: [usize; 3]) {
    println!("KiB, threads and files: {early:?} when warm, {late:?} at the end");
    assert!(late[0] < early[0] + 3072 && late[1] <= early[1] + 3 && late[2] <= early[2] + 8);
}

#[test]
fn every_warning_that_reaches_a_socket_rings_exactly_once() {
    let (rig, events) = (Rig::new(), if is_full() { 1200 } else { 30 });
    let mut links: Vec<_> = ["nied", "wolfx", "p2pquake", "dmdata", "eruption", "eruption"]
        .into_iter()
        .zip(1..)
        .map(|(feed, seed)| Link::new(feed, seed))
        .collect();
    let mut random = Rng::with_seed(7);
    let api = Web::dmdata(&links[3].server, move |_| {
        random.choice([429, 503, 0, 0, 0, 0, 0, 0]).filter(|it| *it > 0).map(|status| (status, json!("<html>")))
    });
    let (history, url) = (Web::new(|_| (200, json!([]))), |at: usize| links[at].server.url());
    let site = faulty_site();
    let sections = [
        site.settings(),
        format!("[nied]\nurl = '{}'", url(0)),
        format!("[wolfx]\nurl = '{}'", url(1)),
        format!("[p2pquake]\nurl = '{}'\napi_url = '{}'", url(2), history.origin),
        dmdata_config(&api),
        format!("[eruption]\nurls = ['{}', '{}']\nuser_id = 'user'\npassword = 'password'", url(4), url(5)),
    ];
    rig.configure(
        &(sections.map(|it| it + "\nsilence_timeout = 0.6\n").concat()
            + "[network]\ntimeout = 0.4\nlongest_retry = 0.02"),
    );
    let mut program = rig.watch("");
    let (mut due, mut published, mut warm) = (Vec::new(), Vec::new(), [0; 3]);
    for event in 0..events {
        // Telegrams are downloaded at a polite pace, which the long form would outrun.
        if event % (events / 15) == 0 {
            let (id, flash) = (format!("{event}_503"), Telegram::volcano("VFVO56", Utc::now(), ("52", "噴火")));
            site.publish(Telegram { id: id.clone(), body: flash.body.replace("御嶽山", "阿蘇山"), ..flash });
            published.push(id);
        }
        let arrived: Vec<_> = std::thread::scope(|scope| {
            let rounds: Vec<_> = links.iter_mut().map(|link| scope.spawn(move || link.round(event))).collect();
            rounds.into_iter().map(|round| round.join().unwrap()).collect()
        });
        due.extend(arrived[..4].contains(&true).then(|| event.to_string()));
        due.extend(arrived[4..].contains(&true).then(|| format!("{event}_312")));
        if event == events / 2 {
            warm = footprint(&program.process);
        }
    }
    while !links[0].round(events) {}
    program.line(json!({"event_id": events.to_string(), "alarm": true}));
    for id in &published {
        program.line(json!({"event_id": id, "alarm": true}));
    }
    assert_flat(warm, footprint(&program.process));

    let mut rings: HashMap<String, usize> = HashMap::new();
    program
        .lines(json!({"alarm": true}))
        .iter()
        .for_each(|line| *rings.entry(line["event_id"].as_str().unwrap().into()).or_default() += 1);
    let (reports, faults) =
        links.iter().fold((0, 0), |(reports, faults), link| (reports + link.reports, faults + link.faults));
    println!(
        "{reports} reports, {faults} faults, {} of {} alarms known to have arrived, {} rang",
        due.len(),
        2 * events,
        rings.len() - 1 - published.len()
    );
    assert!(rings.values().all(|times| *times == 1) && due.iter().all(|id| rings.contains_key(id)), "{rings:?}");
    assert!(due.len() > events && reports >= 20 * events && faults >= events / 2);
}

#[test]
fn a_year_rings_once_for_each_warning_in_flat_memory() {
    let (rig, (beats, forecasts)) = (Rig::new(), if is_full() { (1440, 8) } else { (4, 2) });
    let mut program = Program::start(&mut rig.command("replay - --speed max --output json"));
    let (mut input, mut warm) = (program.process.0.stdin.take().unwrap(), [0; 3]);
    for day in 0..365 {
        let recording =
            crate::support::recording::Recording::new(after(frames::time("2026-01-01T00:00:00Z"), day * 86_400));
        for second in (0..beats).map(|beat| beat * (86_400 / beats)) {
            recording.add(second, "wolfx", frames::heartbeat("wolfx", recording.at(second)));
        }
        for (number, second) in (0..=forecasts).map(|number| (number, 1000 + number * 9000)) {
            let eew = if number == forecasts { Eew::warning } else { Eew::forecast }(recording.at(second), 1)
                .id(format!("{day}.{number}"));
            recording.add(second, "wolfx", eew.wolfx()).add(second + 1, "nied", eew.nied()).add(
                second + 400,
                "wolfx",
                eew.wolfx(),
            );
            recording.add(second + 200, "p2pquake", frames::p2p_quake(recording.at(second + 200), &eew));
        }
        input.write_all(recording.text().as_bytes()).unwrap();
        if day == 180 {
            warm = footprint(&program.process);
        }
    }
    assert_flat(warm, footprint(&program.process));
    drop(input);
    program.line(json!({"event_id": format!("364.{forecasts}"), "change": "end"}));
    let rang: Vec<_> = program.lines(json!({"alarm": true})).iter().map(|line| line["event_id"].clone()).collect();
    assert_eq!(rang, (0..365).map(|day| json!(format!("{day}.{forecasts}"))).collect::<Vec<_>>());
}
