//! WebSocket and HTTP servers on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddrV4, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, mpsc};

use rustix::net::{self, AddressFamily, SocketFlags, SocketType};
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::{Value, json};
use tungstenite::handshake::server::{Callback, ErrorResponse, Request as Handshake, Response};
use tungstenite::{Message, WebSocket};

use super::TIMEOUT;

pub struct Server {
    pub port: u16,
    connections: mpsc::Receiver<TcpStream>,
}

impl Server {
    pub fn new() -> Self {
        let (listener, (sender, connections)) =
            (TcpListener::bind("127.0.0.1:0").unwrap(), mpsc::channel());
        let port = listener.local_addr().unwrap().port();
        std::thread::spawn(move || {
            listener
                .incoming()
                .flatten()
                .try_for_each(|tcp| sender.send(tcp))
        });
        Self { port, connections }
    }

    pub fn url(&self) -> String {
        format!("ws://127.0.0.1:{}/", self.port)
    }

    #[track_caller]
    pub fn connection(&self) -> TcpStream {
        let tcp = self
            .connections
            .recv_timeout(TIMEOUT)
            .expect("no connection came");
        let _ = (tcp.set_read_timeout(Some(TIMEOUT)), tcp.set_nodelay(true));
        tcp
    }

    #[track_caller]
    pub fn accept(&self) -> Peer {
        Peer::over(self.connection()).expect("the handshake failed")
    }
}

/// A port that refuses connections. It stays bound, so that no other test is given it, but the
/// program can listen on it.
pub fn closed_port() -> u16 {
    let socket = net::socket_with(
        AddressFamily::INET,
        SocketType::STREAM,
        SocketFlags::CLOEXEC,
        None,
    )
    .unwrap();
    net::sockopt::set_socket_reuseaddr(&socket, true).unwrap();
    net::bind(&socket, &SocketAddrV4::new(Ipv4Addr::LOCALHOST, 0)).unwrap();
    Box::leak(Box::new(TcpListener::from(socket)))
        .local_addr()
        .unwrap()
        .port()
}

#[derive(Default)]
pub struct Opening {
    pub target: String,
    pub subprotocol: Option<String>,
    pub authorization: Option<String>,
}

impl Callback for &mut Opening {
    fn on_request(
        self,
        request: &Handshake,
        mut response: Response,
    ) -> Result<Response, ErrorResponse> {
        const HEADER: &str = "sec-websocket-protocol";
        self.target = request.uri().to_string();
        let authorization = request.headers().get("authorization");
        self.authorization = authorization.map(|it| it.to_str().unwrap().into());
        if let Some(subprotocol) = request.headers().get(HEADER) {
            self.subprotocol = Some(subprotocol.to_str().unwrap().into());
            response.headers_mut().insert(HEADER, subprotocol.clone());
        }
        Ok(response)
    }
}

pub struct Peer<S = TcpStream> {
    pub socket: WebSocket<S>,
    pub opening: Opening,
}

impl<S: Read + Write> Peer<S> {
    pub fn over(stream: S) -> Option<Self> {
        let mut opening = Opening::default();
        let socket = tungstenite::accept_hdr(stream, &mut opening).ok()?;
        Some(Self { socket, opening })
    }

    #[track_caller]
    pub fn send(&mut self, frame: impl ToString) {
        self.socket.send(Message::text(frame.to_string())).unwrap();
    }

    /// The next text from the client that holds `part`.
    #[track_caller]
    pub fn expect(&mut self, part: &str) -> String {
        loop {
            match self.socket.read().unwrap() {
                Message::Text(text) if text.contains(part) => return text.to_string(),
                _ => {}
            }
        }
    }

    /// Says whether the client has read all that was sent, by its answer to a ping behind that.
    pub fn was_heard(&mut self) -> bool {
        self.socket.send(Message::Ping("heard".into())).is_ok()
            && std::iter::from_fn(|| self.socket.read().ok()).any(|it| it.is_pong())
    }

    /// Reads to the end, and returns the client's close code.
    pub fn close_code(&mut self) -> Option<u16> {
        let code = |message| {
            if let Message::Close(Some(frame)) = message {
                Some(frame.code.into())
            } else {
                None
            }
        };
        std::iter::from_fn(|| self.socket.read().ok()).find_map(code)
    }
}

#[derive(Clone, Debug)]
pub struct Request {
    /// Method and target.
    pub line: String,
    pub headers: Vec<(String, String)>,
    pub body: String,
}

impl Request {
    pub fn read(stream: impl Read) -> Option<Self> {
        // Unbuffered, since a tunnel's bytes may follow the head.
        let mut reader = BufReader::with_capacity(1, stream);
        let mut head = reader
            .by_ref()
            .lines()
            .map_while(Result::ok)
            .take_while(|line| !line.is_empty());
        let line = head.next()?.rsplit_once(' ')?.0.to_owned();
        let headers = head
            .filter_map(|it| {
                it.split_once(": ")
                    .map(|(name, value)| (name.to_lowercase(), value.to_owned()))
            })
            .collect();
        let mut request = Self {
            line,
            headers,
            body: String::new(),
        };
        let length = request
            .header("content-length")
            .map_or(0, |length| length.parse().unwrap());
        reader.take(length).read_to_string(&mut request.body).ok()?;
        Some(request)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers
            .iter()
            .find(|(own, _)| own == name)
            .map(|(_, value)| value.as_str())
    }
}

pub fn respond(mut tcp: &TcpStream, status: u16, body: &str) {
    let _ = tcp.write_all(
        format!(
            "HTTP/1.1 {status} -\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
            body.len()
        )
        .as_bytes(),
    );
}

pub struct Web {
    pub origin: String,
    seen: Arc<Mutex<Vec<Request>>>,
}

impl Web {
    /// A string is served as it is, and any other value as JSON.
    pub fn new(mut answer: impl FnMut(&Request) -> (u16, Value) + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let web = Self {
            origin: format!("http://{}", listener.local_addr().unwrap()),
            seen: Arc::default(),
        };
        let seen = web.seen.clone();
        std::thread::spawn(move || {
            for (request, tcp) in listener
                .incoming()
                .flatten()
                .filter_map(|tcp| Some((Request::read(&tcp)?, tcp)))
            {
                seen.lock().unwrap().push(request.clone());
                let (status, body) = answer(&request);
                respond(
                    &tcp,
                    status,
                    &body.as_str().map_or_else(|| body.to_string(), String::from),
                );
            }
        });
        web
    }

    /// DMData's API, whose sockets lead to `server`; `other` answers all but their start.
    pub fn dmdata(
        server: &Server,
        mut other: impl FnMut(&Request) -> Option<(u16, Value)> + Send + 'static,
    ) -> Self {
        let (url, mut id) = (server.url(), 100);
        Self::new(move |request| match other(request) {
            Some(answer) => answer,
            None if request.line == "POST /v2/socket" => {
                id += 1;
                (
                    200,
                    json!({"status": "ok", "websocket": {"id": id, "url": format!("{url}?ticket=TICKET-{id}")}}),
                )
            }
            None => (200, json!({"status": "ok", "items": []})),
        })
    }

    pub fn count(&self) -> usize {
        self.seen.lock().unwrap().len()
    }

    pub fn requests(&self) -> Vec<Request> {
        self.seen.lock().unwrap().clone()
    }

    /// The method and target of each request that holds `part` in them.
    pub fn lines(&self, part: &str) -> Vec<String> {
        self.requests()
            .into_iter()
            .map(|request| request.line)
            .filter(|line| line.contains(part))
            .collect()
    }
}

/// A certificate for localhost, and a way to serve it.
pub fn certificate() -> (
    String,
    impl Fn(TcpStream) -> StreamOwned<ServerConnection, TcpStream> + Send + use<>,
) {
    let made = rcgen::generate_simple_self_signed(["localhost".into()]).unwrap();
    let key = PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
    #[allow(deprecated, reason = "ring is the product's provider")]
    let builder =
        ServerConfig::builder_with_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let builder = builder
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth();
    let config = Arc::new(
        builder
            .with_single_cert(vec![made.cert.der().clone()], key.into())
            .unwrap(),
    );
    (made.cert.pem(), move |tcp| {
        StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), tcp)
    })
}
