//! Where the sources' values meet, and go out to every client as one stream.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use axum::extract::ws::Utf8Bytes;
use tokio::sync::{broadcast, watch};
use tokio::time::Instant;

use crate::error::{Result, printable};
use crate::live::message::{Channel, Hello, Message, Sample, check_channels};

/// A client that falls this many messages behind is dropped.
pub const BACKLOG: usize = 1024;

/// To standard error. A closed one must not stop the daemon.
pub fn log(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", printable(text));
}

pub struct Hub {
    cell: String,
    is_simulated: bool,
    started: Instant,
    /// What each source has declared. Messages are sent under this lock, so that no client gets a sample before the
    /// hello that it belongs to.
    sources: Mutex<Vec<Hello>>,
    messages: broadcast::Sender<Utf8Bytes>,
    has_had_client: watch::Sender<bool>,
}

/// One source's way into the hub.
pub struct Outlet {
    pub hub: Arc<Hub>,
    name: String,
    prefix: String,
    index: usize,
    /// What was last logged, so that a lasting fault is logged once.
    problem: Option<String>,
}

fn channels(sources: &[Hello]) -> Vec<Channel> {
    sources.iter().flat_map(|source| source.channels.clone()).collect()
}

impl Hub {
    pub fn new(cell: String, is_simulated: bool) -> Self {
        let (messages, has_had_client) = (broadcast::Sender::new(BACKLOG), watch::Sender::new(false));
        Self { cell, is_simulated, started: Instant::now(), sources: Mutex::default(), messages, has_had_client }
    }

    /// In seconds, to the microsecond.
    pub fn now(&self) -> f64 {
        self.started.elapsed().as_micros() as f64 / 1e6
    }

    /// The moment at which [`Self::now`] is `time`.
    pub fn instant(&self, time: f64) -> Instant {
        self.started + Duration::from_secs_f64(time.max(0.0))
    }

    fn sources(&self) -> MutexGuard<'_, Vec<Hello>> {
        self.sources.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn hello(&self, sources: &[Hello]) -> Utf8Bytes {
        let (cell, channels) = (self.cell.clone(), channels(sources));
        let is_simulated = self.is_simulated || sources.iter().any(|source| source.is_simulated);
        let periods = sources.iter().flat_map(|source| source.periods.clone()).collect();
        Message::Hello(Hello { cell, channels, is_simulated, periods }).to_json().into()
    }

    /// The hello, and every message after it.
    pub fn subscribe(&self) -> (Utf8Bytes, broadcast::Receiver<Utf8Bytes>) {
        let sources = self.sources();
        let subscription = (self.hello(&sources), self.messages.subscribe());
        self.has_had_client.send_replace(true);
        subscription
    }

    pub async fn first_client(&self) {
        let _ = self.has_had_client.subscribe().wait_for(|has| *has).await;
    }
}

impl Outlet {
    pub fn new(hub: &Arc<Hub>, name: &str, prefix: &str, hello: Hello) -> Result<Self> {
        let index = hub.sources().len();
        hub.sources().push(Default::default());
        let outlet = Self { hub: hub.clone(), name: name.to_owned(), prefix: prefix.to_owned(), index, problem: None };
        outlet.declare(hello).map(|()| outlet)
    }

    /// Refuses channels that clash with another source's; this source then has none.
    pub fn declare(&self, mut hello: Hello) -> Result<()> {
        hello.channels.iter_mut().for_each(|channel| channel.name.insert_str(0, &self.prefix));
        hello.periods =
            hello.periods.into_iter().map(|(name, period)| (format!("{}{name}", self.prefix), period)).collect();
        let mut sources = self.hub.sources();
        let before = std::mem::replace(&mut sources[self.index], hello);
        let checked = check_channels(&channels(&sources));
        if checked.is_err() {
            sources[self.index] = Hello::default();
        }
        if sources[self.index] != before {
            let _ = self.hub.messages.send(self.hub.hello(&sources));
        }
        checked
    }

    /// Only the channels that it has declared go out.
    pub fn send(&mut self, mut sample: Sample) {
        if sample.problem != self.problem {
            log(&format!("{}: {}", self.name, sample.problem.as_deref().unwrap_or("is working again")));
            self.problem.clone_from(&sample.problem);
        }
        sample.problem = sample.problem.map(|problem| format!("{}: {problem}", self.name));
        let sources = self.hub.sources();
        sample.values.retain_mut(|(name, _)| {
            name.insert_str(0, &self.prefix);
            sources[self.index].channels.iter().any(|channel| channel.name == *name)
        });
        let _ = self.hub.messages.send(Message::Sample(sample).to_json().into());
    }

    /// Turns all its channels to null.
    pub fn fail(&mut self, problem: String) {
        self.send_nulls(self.hub.now(), 0.0, problem);
    }

    /// As [`Self::fail`], in the place of readings that were made at `time`.
    pub fn send_nulls(&mut self, time: f64, waited: f64, problem: String) {
        let null = |channel: &Channel| (channel.name[self.prefix.len()..].to_owned(), None);
        let values = self.hub.sources()[self.index].channels.iter().map(null).collect();
        self.send(Sample { time, waited, values, problem: Some(problem) });
    }

    pub fn name(&self) -> &str {
        &self.name
    }
}
