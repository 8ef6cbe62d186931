//! Asks the system for the addresses of a name.

use std::io;
use std::net::SocketAddr;
use std::process::{Command, Stdio};

use dns_lookup::{AddrFamily, AddrInfoHints, SockType};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Query {
    Both,
    V6,
    V4,
}

/// musl, which the static binaries have, knows only `/etc/hosts` and DNS. Names in `.local` need a
/// plug-in of the system's own C library, and `getent` lets us use that.
pub fn ask_system(name: &str, query: Query) -> io::Result<Vec<SocketAddr>> {
    if cfg!(target_env = "musl")
        && is_multicast_name(name)
        && let Some(addresses) = ask_getent(name, query)
    {
        return Ok(addresses);
    }
    ask_c_library(name, query)
}

fn is_multicast_name(name: &str) -> bool {
    name.trim_end_matches('.').ends_with(".local")
}

fn ask_c_library(name: &str, query: Query) -> io::Result<Vec<SocketAddr>> {
    let mut hints = AddrInfoHints {
        socktype: SockType::Stream.into(),
        ..AddrInfoHints::default()
    };
    match query {
        Query::Both => {}
        Query::V6 => hints.address = AddrFamily::Inet6.into(),
        Query::V4 => hints.address = AddrFamily::Inet.into(),
    }
    let found = dns_lookup::getaddrinfo(Some(name), None, Some(hints))?;
    found.map(|entry| Ok(entry?.sockaddr)).collect()
}

/// `None` if the program is missing or finds nothing.
fn ask_getent(name: &str, query: Query) -> Option<Vec<SocketAddr>> {
    let database = match query {
        Query::Both => "ahosts",
        Query::V6 => "ahostsv6",
        Query::V4 => "ahostsv4",
    };
    let answer = Command::new("/usr/bin/getent")
        .args([database, "--", name])
        .env_clear()
        .stdin(Stdio::null())
        .output()
        .ok()?;
    let addresses = read_getent_answer(&String::from_utf8_lossy(&answer.stdout));
    (!addresses.is_empty()).then_some(addresses)
}

/// Each address has a line for each type of socket.
fn read_getent_answer(answer: &str) -> Vec<SocketAddr> {
    let read_line = |line: &str| {
        let mut words = line.split_whitespace();
        let (address, socket_type) = (words.next()?, words.next()?);
        // Where a host has no IPv6 address, `ahostsv6` gives its IPv4 address in this form.
        if socket_type != "STREAM" || address.starts_with("::ffff:") {
            return None;
        }
        let as_v4 = format!("{address}:0").parse();
        as_v4.or_else(|_| format!("[{address}]:0").parse()).ok()
    };
    answer.lines().filter_map(read_line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_in_local_are_multicast_names() {
        assert!(is_multicast_name("homeassistant.local") && is_multicast_name("pi.local."));
        assert!(!is_multicast_name("local") && !is_multicast_name("pi.local.example.com"));
    }

    #[test]
    fn each_address_is_read_once_with_its_interface() {
        let answer = "192.0.2.7       STREAM pi.local\n\
                      192.0.2.7       DGRAM  \n\
                      192.0.2.7       RAW    \n\
                      fe80::7%3       STREAM \n\
                      ::ffff:192.0.2.7 STREAM \n\
                      \n";
        let expected = ["192.0.2.7:0", "[fe80::7%3]:0"].map(|it| it.parse().unwrap());
        assert_eq!(read_getent_answer(answer), expected);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn the_real_getent_finds_this_machine() {
        let found = ask_getent("localhost", Query::Both).unwrap();
        assert!(found.iter().all(|address| address.ip().is_loopback()));
    }
}
