//! The addresses of the hosts that we talk to, and which of them to try first.
//!
//! The system's resolver is asked, so that `/etc/hosts` and `.local` work. It holds back one kind of
//! address for as long as the other goes unanswered. So if it is slow, each kind is asked for apart.

use std::collections::HashMap;
use std::io;
use std::net::{IpAddr, SocketAddr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::watch;
use tokio::time::timeout;

use super::resolver::{Query, ask_system};

/// A resolver that takes longer than this is slow.
const QUICK_ANSWER: Duration = Duration::from_millis(100);
/// A host that is looked up ahead of its use is not asked for more often than this.
const AHEAD_EVERY: Duration = Duration::from_secs(300);
const MOST_HOSTS: usize = 256;

/// Its addresses have no port. They are socket addresses because those of IPv6 may name an
/// interface.
type Resolver = dyn Fn(&str, Query) -> io::Result<Vec<SocketAddr>> + Send + Sync;

pub struct Names {
    resolver: Arc<Resolver>,
    hosts: Mutex<HashMap<String, Host>>,
}

impl Names {
    pub fn of_system() -> Self {
        Self::new(Arc::new(ask_system))
    }

    pub fn new(resolver: Arc<Resolver>) -> Self {
        Self {
            resolver,
            hosts: Mutex::default(),
        }
    }

    /// What is known of a host, by its name or its address.
    pub fn host(&self, name: &str) -> Host {
        let mut hosts = self.hosts.lock().unwrap_or_else(PoisonError::into_inner);
        if hosts.len() >= MOST_HOSTS && !hosts.contains_key(name) {
            hosts.retain(|_, host| host.record.borrow().worked.is_some());
        }
        let new = || Host {
            name: name.into(),
            resolver: self.resolver.clone(),
            record: watch::Sender::default(),
        };
        hosts.entry(name.into()).or_insert_with(new).clone()
    }
}

#[derive(Default)]
pub struct Record {
    /// From the last lookups that succeeded, in the system's order.
    found: Vec<SocketAddr>,
    under_way: Vec<Query>,
    asked_at: Option<Instant>,
    error: Option<String>,
    /// The last address at which the service answered.
    worked: Option<SocketAddr>,
    /// Those that accepted a connection and gave no answer, the most recent last.
    silent: Vec<SocketAddr>,
}

impl Record {
    /// In the order in which to try them. The two kinds take turns, as RFC 8305 advises.
    pub fn addresses(&self) -> Vec<SocketAddr> {
        let is_of_first_kind = |it: &&SocketAddr| it.is_ipv6() == self.found[0].is_ipv6();
        let (first, other): (Vec<SocketAddr>, Vec<SocketAddr>) =
            self.found.iter().partition(is_of_first_kind);
        let in_turn = (0..self.found.len()).flat_map(|index| [first.get(index), other.get(index)]);
        let mut addresses: Vec<_> = in_turn.flatten().copied().collect();
        addresses.sort_by_key(|address| Some(*address) != self.worked);
        // A resolver that has lost its uplink may give false answers.
        addresses.extend(self.worked.filter(|worked| !addresses.contains(worked)));
        addresses.sort_by_key(|address| self.silent.iter().position(|it| it == address));
        addresses
    }

    pub fn is_being_looked_up(&self) -> bool {
        self.under_way.contains(&Query::Both)
    }

    /// Why the last lookup found nothing.
    pub fn error(&self) -> &str {
        self.error.as_deref().unwrap_or("the name has no address")
    }

    /// A failure leaves the addresses as they were.
    fn note_answer(&mut self, query: Query, answer: io::Result<Vec<SocketAddr>>) {
        self.under_way.retain(|it| *it != query);
        match (query, answer) {
            (Query::Both, Ok(addresses)) => self.found = addresses,
            (Query::Both, Err(error)) => self.error = Some(error.to_string()),
            // The answer for both kinds is the one that obeys `/etc/hosts`, so it has the last word.
            (_, Ok(addresses)) if self.is_being_looked_up() || self.found.is_empty() => {
                self.found
                    .retain(|known| known.is_ipv6() != (query == Query::V6));
                self.found.extend(addresses);
            }
            _ => {}
        }
        let known = self.addresses();
        self.silent.retain(|address| known.contains(address));
    }
}

/// How a connection knows that it has reached the right host.
#[derive(Clone, Copy, PartialEq)]
pub enum Proof {
    Certificate,
    /// By its address alone, which may have passed to another machine.
    None,
}

#[derive(Clone)]
pub struct Host {
    name: Arc<str>,
    resolver: Arc<Resolver>,
    record: watch::Sender<Record>,
}

impl Host {
    /// Asks for the addresses anew, and returns as soon as there is one to try or none will come.
    /// More may come afterwards.
    pub async fn find(&self, proof: Proof) -> watch::Receiver<Record> {
        let mut record = self.record.subscribe();
        let is_known = !record.borrow().found.is_empty();
        self.look_up();
        if !is_known {
            let _ = record
                .wait_for(|it| !it.found.is_empty() || !it.is_being_looked_up())
                .await;
        } else if proof == Proof::None {
            let _ = timeout(QUICK_ANSWER, record.wait_for(|it| !it.is_being_looked_up())).await;
        }
        record
    }

    /// Looks the host up before it is needed, and keeps that fresh if it is called often enough.
    pub fn look_up_ahead(&self) {
        let is_due = {
            let record = self.record.borrow();
            record.found.is_empty() || record.asked_at.is_none_or(|at| at.elapsed() > AHEAD_EVERY)
        };
        if is_due {
            self.look_up();
        }
    }

    /// Whether there is no address yet, and the resolver has not answered.
    pub fn awaits_resolver(&self) -> bool {
        let record = self.record.borrow();
        record.is_being_looked_up() && record.found.is_empty()
    }

    fn look_up(&self) {
        if let Ok(address) = self.name.parse::<IpAddr>() {
            return self.note_answer(Query::Both, Ok(vec![(address, 0).into()]));
        }
        self.ask(Query::Both);
        let host = self.clone();
        // Without this thread, the lookup only takes as long as the system does.
        let _ = spawn(move || {
            std::thread::sleep(QUICK_ANSWER);
            let is_slow = host.record.borrow().is_being_looked_up();
            if is_slow {
                host.ask(Query::V6);
                host.ask(Query::V4);
            }
        });
    }

    /// Does nothing if that query is under way already.
    fn ask(&self, query: Query) {
        let begins = self.record.send_if_modified(|record| {
            let begins = !record.under_way.contains(&query);
            record.under_way.extend(begins.then_some(query));
            record.asked_at = Some(Instant::now());
            begins
        });
        let host = self.clone();
        let ask = move || host.note_answer(query, (host.resolver)(&host.name, query));
        if begins && let Err(error) = spawn(ask) {
            self.note_answer(query, Err(error));
        }
    }

    fn note_answer(&self, query: Query, answer: io::Result<Vec<SocketAddr>>) {
        self.record
            .send_modify(|record| record.note_answer(query, answer));
    }

    pub fn trial_of(&self, address: SocketAddr) -> Trial {
        Trial {
            host: self.clone(),
            address,
            has_answered: false,
        }
    }
}

/// A lookup cannot be stopped, so it has a thread that nothing waits for at the exit.
fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new()
        .name("lookup".into())
        .spawn(work)
        .map(drop)
}

/// An address that has accepted a connection. Unless the service answers there, the address goes to
/// the back of the list when this is dropped.
pub struct Trial {
    host: Host,
    address: SocketAddr,
    has_answered: bool,
}

impl Trial {
    pub fn note_answer(mut self) {
        self.has_answered = true;
    }
}

impl Drop for Trial {
    fn drop(&mut self) {
        self.host.record.send_modify(|record| {
            record.silent.retain(|address| *address != self.address);
            if self.has_answered {
                record.worked = Some(self.address);
            } else {
                record.silent.push(self.address);
            }
        });
    }
}
