//! A scratch home, and the usual ways to start the binary in it.

use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Output};

use chrono::Utc;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::program::{Program, Terminal};
use super::recording::Recording;
use super::server::{Peer, Server, Web};
use super::telegrams::CLASSIFICATIONS;
use super::{frames, json_lines};

pub struct Rig {
    home: TempDir,
    pub variables: Vec<(&'static str, String)>,
}

/// How a command ended.
pub struct Done {
    pub code: i32,
    pub out: String,
    pub errors: String,
}

impl Done {
    #[track_caller]
    pub fn lines(&self) -> Vec<Value> {
        json_lines(self.out.as_bytes())
    }

    /// Checks the exit status, and that the output or the errors hold each part.
    #[track_caller]
    pub fn ended(&self, code: i32, parts: &[&str]) -> &Self {
        let said = format!("{}{}", self.out, self.errors);
        assert!(
            self.code == code && parts.iter().all(|part| said.contains(part)),
            "expected {code} and {parts:?}, got {}: {said}",
            self.code
        );
        self
    }
}

impl Rig {
    /// Runs the program under libfaketime, with these settings of that.
    pub fn fakes_time(&mut self, settings: &[(&'static str, &str)]) {
        let shown = std::process::Command::new("faketime")
            .args(["-m", "now", "printenv", "LD_PRELOAD"])
            .output()
            .unwrap();
        let library = String::from_utf8(shown.stdout).unwrap();
        self.variables.push(("LD_PRELOAD", library.trim().into()));
        self.variables.extend(
            settings
                .iter()
                .map(|(name, value)| (*name, (*value).into())),
        );
    }

    pub fn new() -> Self {
        let rig = Self {
            home: TempDir::new().unwrap(),
            variables: Vec::new(),
        };
        std::fs::create_dir(rig.path("eewtui")).unwrap();
        rig
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    /// A file's text, which is empty while there is no such file.
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn configure(&self, config: &str) -> &Self {
        self.write("eewtui/config.toml", config);
        std::fs::set_permissions(
            self.path("eewtui/config.toml"),
            PermissionsExt::from_mode(0o600),
        )
        .unwrap();
        self
    }

    /// Makes shell scripts the only programs on the PATH.
    pub fn install(&mut self, scripts: &[(&str, &str)]) {
        let folder = self.path("bin");
        std::fs::create_dir_all(&folder).unwrap();
        for (name, script) in scripts {
            let file = folder.join(name);
            std::fs::write(&file, format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n")).unwrap();
            std::fs::set_permissions(file, std::fs::Permissions::from_mode(0o755)).unwrap();
        }
        self.variables
            .push(("PATH", folder.to_str().unwrap().into()));
    }

    /// The binary with nothing of our own environment; `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(binary());
        command
            .args(arguments.split_whitespace())
            .current_dir(self.home.path())
            .env_clear();
        command.envs(
            ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"].map(|name| (name, self.home.path())),
        );
        command
            .env("PATH", std::env::var_os("PATH").unwrap())
            .env("TERM", "xterm-256color")
            .env("TZ", "Asia/Tokyo");
        // Whatever a test gets wrong, it reaches no real service: all but loopback goes to a proxy
        // that is not there.
        command
            .env("ALL_PROXY", "http://127.0.0.1:1")
            .env("NO_PROXY", "127.0.0.1,localhost")
            .envs(self.variables.clone());
        command
    }

    /// The same under strace, which lists each sync in the file `trace`; `options` are its own.
    pub fn traced(&self, arguments: &str, options: &str) -> Command {
        let plain = self.command(arguments);
        let options = format!("-D -f --seccomp-bpf -o trace -e trace=fsync,fdatasync {options}");
        let mut command = Command::new("strace");
        command
            .args(options.split_whitespace())
            .arg(plain.get_program())
            .args(plain.get_args())
            .current_dir(self.home.path())
            .env_clear()
            .envs(
                plain
                    .get_envs()
                    .filter_map(|(name, value)| Some((name, value?))),
            );
        command
    }

    pub fn run(&self, arguments: &str) -> Done {
        let Output {
            status,
            stdout,
            stderr,
        } = self.command(arguments).output().unwrap();
        Done {
            code: status.code().unwrap(),
            out: String::from_utf8(stdout).unwrap(),
            errors: String::from_utf8(stderr).unwrap(),
        }
    }

    pub fn watch(&self, arguments: &str) -> Program {
        Program::start(&mut self.command(&format!("--output json {arguments}")))
    }

    pub fn terminal(&self, arguments: &str, size: (u16, u16)) -> Terminal {
        Terminal::start(self.command(arguments), size)
    }

    /// Selects nied or wolfx alone, on a server of its own; `more` goes on after its `url`.
    pub fn serve(&self, feed: &str, more: &str) -> Server {
        let server = Server::new();
        self.configure(&format!(
            "feeds = ['{feed}']\n[{feed}]\nurl = '{}'\n{more}",
            server.url()
        ));
        server
    }

    /// Selects DMData alone, with all four classifications.
    pub fn serve_dmdata(&self, api: &Web, more: &str) {
        self.configure(&format!(
            "feeds = ['dmdata']\n{}\n{more}",
            dmdata_config(api)
        ));
    }

    /// All lines of a recording, played on its own clock.
    #[track_caller]
    pub fn replay_all(&self, recording: &Recording, flags: &str) -> Vec<Value> {
        self.write("recording.jsonl", recording.text())
            .run(&format!(
                "replay recording.jsonl --speed max --output json {flags}"
            ))
            .ended(0, &[])
            .lines()
    }

    /// The lines about alerts.
    #[track_caller]
    pub fn replay(&self, recording: &Recording, flags: &str) -> Vec<Value> {
        self.replay_all(recording, flags)
            .into_iter()
            .filter(|line| line["kind"] != "link")
            .collect()
    }

    #[track_caller]
    pub fn decode(&self, feed: &str, frame: impl ToString) -> Vec<Value> {
        self.write("frame", frame.to_string())
            .run(&format!("decode --feed {feed} frame"))
            .ended(0, &[])
            .lines()
    }

    /// What the running monitor says of its first feed, once that has these fields.
    #[track_caller]
    pub fn feed_status(&self, fields: Value) -> Value {
        let ask = || {
            Some(self.run("status --output json").lines().remove(0))
                .filter(|it| super::has(&it["feeds"][0], &fields))
        };
        super::eventually(&format!("a feed with {fields}"), ask)
    }
}

pub fn dmdata_config(api: &Web) -> String {
    format!(
        "[dmdata]\napi_key = 'SECRET.KEY'\napi_url = '{}'\nclassifications = {}",
        api.origin,
        json!(CLASSIFICATIONS)
    )
}

/// Accepts the next connection, and greets it as `feed` does.
#[track_caller]
pub fn greet(server: &Server, feed: &str) -> Peer {
    let mut peer = server.accept();
    peer.send(frames::greeting(feed, Utc::now()));
    peer
}

/// The binary that cargo has built, or another build of it whose path is in `EEWTUI_TEST_BINARY`.
pub fn binary() -> PathBuf {
    let path = std::env::var_os("EEWTUI_TEST_BINARY");
    std::path::absolute(path.unwrap_or(env!("CARGO_BIN_EXE_eewtui").into())).unwrap()
}
