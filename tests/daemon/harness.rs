//! Starts a daemon, and listens to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::Value;
use serialport::{SerialPort, TTYPort};
use tempfile::TempDir;
use tungstenite::client::IntoClientRequest;
use tungstenite::{HandshakeError, WebSocket};

/// Only a test that is about to fail waits this long.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct Daemon {
    child: Child,
    log: Receiver<String>,
    pub address: String,
    _folder: TempDir,
}

impl Daemon {
    /// `files` are put beside the configuration. The error is what a daemon that did not start has said.
    pub fn try_start(config: &str, files: &[(&str, &str)], arguments: &[&str]) -> Result<Self, String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files.iter().chain(&[("cell.toml", config)]) {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let listen = if arguments.contains(&"--listen") { &[][..] } else { &["--listen", "127.0.0.1:0"] };
        let mut command = Command::new(env!("CARGO_BIN_EXE_calc1065"));
        command.args(["daemon", "--config", "cell.toml"]).args(listen).args(arguments).current_dir(&folder);
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let ((sender, log), errors) = (channel(), BufReader::new(child.stderr.take().unwrap()));
        std::thread::spawn(move || errors.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let mut daemon = Self { child, log, address: String::new(), _folder: folder };
        let first = daemon.log.recv_timeout(PATIENCE).unwrap();
        match first.strip_prefix("live values at ").and_then(|url| url.split('/').nth(2)) {
            Some(address) => daemon.address = address.to_owned(),
            None => {
                assert_eq!(daemon.child.wait().unwrap().code(), Some(2));
                return Err(first);
            }
        }
        Ok(daemon)
    }

    pub fn start(config: &str) -> Self {
        Self::try_start(config, &[], &[]).unwrap()
    }

    pub fn wait_for_log(&self, words: &str) {
        while !self.log.recv_timeout(PATIENCE).unwrap().contains(words) {}
    }

    pub fn has_logged(&self, words: &str) -> bool {
        self.log.try_iter().any(|line| line.contains(words))
    }

    pub fn stream(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// The error is the HTTP status.
    pub fn try_connect(&self, query: &str, headers: &[(&'static str, &str)]) -> Result<Client<TcpStream>, u16> {
        Client::over(self.stream(), &format!("ws://{}/live{query}", self.address), headers)
    }

    pub fn connect(&self) -> Client<TcpStream> {
        self.try_connect("", &[]).unwrap()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

pub struct Client<S>(pub WebSocket<S>);

impl<S: Read + Write> Client<S> {
    pub fn over(stream: S, url: &str, headers: &[(&'static str, &str)]) -> Result<Self, u16> {
        let mut request = url.into_client_request().unwrap();
        for (name, value) in headers {
            request.headers_mut().insert(*name, value.parse().unwrap());
        }
        match tungstenite::client(request, stream) {
            Ok((socket, _)) => Ok(Self(socket)),
            Err(HandshakeError::Failure(tungstenite::Error::Http(response))) => Err(response.status().as_u16()),
            Err(other) => panic!("{other}"),
        }
    }

    pub fn message(&mut self) -> Value {
        loop {
            if let tungstenite::Message::Text(text) = self.0.read().unwrap() {
                return serde_json::from_str(&text).unwrap();
            }
        }
    }

    #[track_caller]
    pub fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let began = Instant::now();
        loop {
            let message = self.message();
            if is_wanted(&message) {
                return message;
            }
            assert!(began.elapsed() < PATIENCE, "still {message}");
        }
    }

    /// The next sample with just these values.
    #[track_caller]
    pub fn until_values(&mut self, values: Value) -> Value {
        self.until(|message| message["values"] == values)
    }
}

/// An instrument's listener, and the line of a source that names it.
pub fn instrument() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let source = format!("[[source]]\ntcp = \"{}\"\ntimeout = 60\n", listener.local_addr().unwrap());
    (listener, source)
}

pub fn accept(listener: &TcpListener) -> TcpStream {
    let (stream, _) = listener.accept().unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream
}

/// The instrument's end of a pseudo-terminal, and the daemon's end, which has to stay open for the pair to last.
pub fn terminal() -> (TTYPort, TTYPort, String) {
    let (mut ours, theirs) = TTYPort::pair().unwrap();
    ours.set_timeout(PATIENCE).unwrap();
    let setting = format!("serial = \"{}\"\n", theirs.name().unwrap());
    (ours, theirs, setting)
}
