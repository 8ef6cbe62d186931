//! Calls on loopback, behind a resolver that drops queries and addresses that say nothing.

use std::io::{Read, Write};
use std::net::{IpAddr, Ipv4Addr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use hyper::Method;

use super::resolver::Query;
use super::*;

/// Longer than any test, so that a call which waits for a dropped query fails.
const NEVER: Duration = Duration::from_secs(3600);
const TIMEOUT: Duration = Duration::from_secs(30);

fn loopback(last: u8) -> IpAddr {
    Ipv4Addr::new(127, 0, 0, last).into()
}

/// `answer` gives the last bytes of loopback addresses, or nothing if the query is dropped.
fn net(answer: impl Fn(Query) -> Option<Vec<u8>> + Send + Sync + 'static) -> Net {
    let resolver = move |_: &str, query| match answer(query) {
        Some(bytes) if bytes.is_empty() => Err(std::io::Error::other("no such name")),
        Some(bytes) => Ok(bytes
            .into_iter()
            .map(|last| (loopback(last), 0).into())
            .collect()),
        None => {
            std::thread::sleep(NEVER);
            Ok(Vec::new())
        }
    };
    Net {
        proxies: Arc::new(Proxies::new(|_| None)),
        names: Arc::new(Names::new(Arc::new(resolver))),
        timeout: TIMEOUT,
    }
}

fn only_v4(bytes: &'static [u8]) -> Net {
    net(move |query| {
        Some(if query == Query::V6 {
            Vec::new()
        } else {
            bytes.into()
        })
    })
}

/// Answers every request at 127.0.0.1, and returns its port.
fn serve() -> u16 {
    let listener = TcpListener::bind((loopback(1), 0)).unwrap();
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || {
        for mut tcp in listener.incoming().flatten() {
            if tcp.read(&mut [0; 4096]).is_ok() {
                let _ = tcp.write_all(b"HTTP/1.1 204 No Content\r\n\r\n");
            }
        }
    });
    port
}

fn url(port: u16) -> Url {
    format!("http://feed.test:{port}/").parse().unwrap()
}

async fn call(net: &Net, port: u16) -> Result<(), FailureKind> {
    let outcome = net.call(HttpRequest::new(Method::GET, url(port))).await;
    outcome.map(drop).map_err(|error| error.kind)
}

#[tokio::test]
async fn a_dropped_query_for_ipv6_is_not_waited_for_or_repeated() {
    let dropped = Arc::new(AtomicUsize::new(0));
    let counted = dropped.clone();
    let net = net(move |query| {
        counted.fetch_add(usize::from(query != Query::V4), Ordering::SeqCst);
        (query == Query::V4).then(|| vec![1])
    });
    let port = serve();
    for _ in 0..3 {
        assert_eq!(call(&net, port).await, Ok(()));
    }
    assert!(dropped.load(Ordering::SeqCst) <= 2);
}

/// The hosts file may have only IPv4 for a name, and a query for IPv6 alone would go past it.
#[tokio::test]
async fn the_answer_for_both_kinds_has_the_last_word() {
    let net = net(|query| Some(vec![if query == Query::Both { 1 } else { 2 }]));
    let mut record = net.names.host("feed.test").find(Proof::None).await;
    let record = record
        .wait_for(|it| !it.is_being_looked_up())
        .await
        .unwrap();
    assert_eq!(record.addresses(), [(loopback(1), 0).into()]);
}

#[tokio::test]
async fn a_socket_that_never_becomes_live_goes_to_the_back() {
    let listener = tokio::net::TcpListener::bind((loopback(2), 0))
        .await
        .unwrap();
    let url = format!("ws://feed.test:{}/", listener.local_addr().unwrap().port())
        .parse()
        .unwrap();
    let net = only_v4(&[2, 1]);
    let accept =
        async { tokio_tungstenite::accept_async(listener.accept().await.unwrap().0).await };
    let (opened, _peer) = tokio::join!(net.websocket(&url, Handshake::default()), accept);
    drop(opened.unwrap());
    let record = net.names.host("feed.test").find(Proof::None).await;
    assert_eq!(record.borrow().addresses()[0].ip(), loopback(1));
}

#[tokio::test]
async fn only_some_socks_proxies_are_given_an_address() {
    for (proxy, target) in [
        ("socks5://box", "127.0.0.1"),
        ("socks4://box", "127.0.0.1"),
        ("socks5h://box", "feed.test"),
    ] {
        let proxies = Arc::new(Proxies::new(|name| {
            (name == "ALL_PROXY").then(|| proxy.into())
        }));
        let net = Net {
            proxies,
            ..only_v4(&[1])
        };
        let asked_for = net
            .target_for(&net.proxy_for(&url(1)).unwrap(), &url(1))
            .await
            .unwrap();
        assert_eq!(asked_for.host(), Some(target));
    }
}

#[tokio::test]
async fn an_address_that_was_looked_up_ahead_is_used_while_the_resolver_is_away() {
    let is_away = Arc::new(AtomicBool::new(false));
    let seen = is_away.clone();
    let (net, port) = (
        net(move |_| (!seen.load(Ordering::SeqCst)).then(|| vec![1])),
        serve(),
    );
    net.look_up_ahead(&url(port));
    while net.names.host("feed.test").awaits_resolver() {
        tokio::task::yield_now().await;
    }
    is_away.store(true, Ordering::SeqCst);
    assert_eq!(call(&net, port).await, Ok(()));
}

#[tokio::test]
async fn the_address_that_worked_outlasts_a_false_answer() {
    let last_byte = Arc::new(AtomicUsize::new(1));
    let seen = last_byte.clone();
    let (net, port) = (
        net(move |_| Some(vec![seen.load(Ordering::SeqCst) as u8])),
        serve(),
    );
    assert_eq!(call(&net, port).await, Ok(()));
    last_byte.store(2, Ordering::SeqCst);
    let mut record = net.names.host("feed.test").find(Proof::None).await;
    let _ = record.wait_for(|it| !it.is_being_looked_up()).await;
    assert_eq!(call(&net, port).await, Ok(()));
}

#[tokio::test]
async fn a_resolver_that_does_not_answer_or_knows_no_address_is_named_as_the_cause() {
    let away = net(|_| None).with_timeout(Duration::from_millis(50));
    assert_eq!(call(&away, 1).await, Err(FailureKind::NameLookup));
    assert_eq!(call(&only_v4(&[]), 1).await, Err(FailureKind::NameLookup));
}

#[tokio::test]
async fn an_address_that_accepts_and_says_nothing_goes_to_the_back() {
    let (net, port) = (only_v4(&[2, 1]), serve());
    let _mute = TcpListener::bind((loopback(2), port)).unwrap();
    let impatient = net.with_timeout(Duration::from_secs(1));
    assert_eq!(call(&impatient, port).await, Err(FailureKind::Timeout));
    assert_eq!(
        [call(&net, port).await, call(&net, port).await],
        [Ok(()); 2]
    );
}

#[tokio::test]
async fn addresses_that_do_not_accept_or_refuse_do_not_keep_us_from_the_next() {
    let port = serve();
    // With its queue full, it neither accepts nor refuses.
    let full = TcpListener::bind((loopback(2), port)).unwrap();
    rustix::net::listen(&full, 0).unwrap();
    let _queued = TcpStream::connect((loopback(2), port)).unwrap();
    assert_eq!(call(&only_v4(&[2, 3, 1]), port).await, Ok(()));
    assert_eq!(
        call(&only_v4(&[3, 4]), port).await,
        Err(FailureKind::ConnectionRefused)
    );
}
