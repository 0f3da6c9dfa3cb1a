//! What a cell has said so far: each channel's latest reading, how old it is, and its recent past.

use super::clock::SenderClock;
use super::history::{History, Summary};
use super::message::{Channel, Hello, Message, Sample};
use crate::error::{Error, Result, quoted};

/// A reading is stale after this many seconds, or on a slow channel after [`MISSED`] of its usual steps.
const STALE_AFTER: f64 = 2.0;
const MISSED: f64 = 2.5;
/// In seconds: how far one pause may count towards the usual step, and the slowest pace that is learnt unless declared.
const SLOWEST_STEP: f64 = 10.0;
const SLOWEST_PACE: f64 = 120.0;
/// Beyond any measurement, and small enough to square.
const LARGEST: f64 = 9e36;

pub struct Track {
    pub channel: Channel,
    pub history: History,
    /// The readings so far.
    pub count: u64,
    /// Whether the board's latest sample named it.
    pub is_in_latest: bool,
    /// Its time on the sender's clock, and its value.
    latest: Option<(f64, Option<f64>)>,
    step: f64,
    last_step: f64,
    /// What the sender said against the latest reading.
    doubt: Option<String>,
    /// As the hello gives it.
    period: f64,
}

/// Why a channel has no value that may be used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lack {
    NoChannel,
    NoReading,
    Stale,
    /// The seconds until a window is full.
    Filling(f64),
}

#[derive(Default)]
pub struct Board {
    pub cell: String,
    pub is_simulated: bool,
    pub tracks: Vec<Track>,
    pub bad_messages: u64,
    pub last_fault: String,
    /// Whether the latest sample was the first since the link came up or the sender's clock went back.
    pub has_restarted: bool,
    /// What the sender last said was wrong, and when by our clock.
    problem: Option<(f64, String)>,
    /// Stopped while there is no link.
    clock: SenderClock,
    /// On the sender's clock: when the newest reading was made, and when those of the latest sample were.
    newest: f64,
    latest: f64,
    is_greeted: bool,
}

impl Lack {
    pub fn words(self) -> String {
        match self {
            Self::NoChannel => "not connected".to_owned(),
            Self::NoReading => "no reading".to_owned(),
            Self::Stale => "stale".to_owned(),
            Self::Filling(0.0) => "too few readings in the window".to_owned(),
            Self::Filling(wait) => format!("{} s to go", wait.ceil()),
        }
    }
}

impl Track {
    pub fn stale_after(&self) -> f64 {
        STALE_AFTER.max(MISSED * self.step.max(self.period))
    }

    /// Whether the latest reading came with an error status.
    pub fn is_in_doubt(&self) -> bool {
        self.doubt.is_some()
    }

    fn take(&mut self, time: f64, value: Option<f64>) {
        if let Some((before, _)) = self.latest.filter(|(before, _)| time > *before) {
            let step = time - before;
            if step > self.stale_after() {
                self.history.interrupt();
            }
            // Two long steps alike are a pace, not a pause.
            self.step = match step > STALE_AFTER && (step / self.last_step - 1.0).abs() < 0.25 {
                true => step.min(SLOWEST_PACE),
                false => self.step + (step.min(SLOWEST_STEP) - self.step) / 4.0,
            };
            self.last_step = step;
        }
        let value = value.filter(|value| value.abs() < LARGEST);
        match value {
            Some(value) => self.history.add(time, value),
            None => self.history.interrupt(),
        }
        self.is_in_latest = true;
        (self.latest, self.count) = (Some((time, value)), self.count + u64::from(value.is_some()));
    }
}

impl Board {
    pub fn new(is_serial: bool) -> Self {
        Self { clock: SenderClock::new(is_serial), ..Self::default() }
    }

    /// Takes a message or counts a bad one. True where it was a sample.
    pub fn take(&mut self, message: Result<Message>, now: f64) -> bool {
        match message {
            Ok(Message::Hello(hello)) => self.greet(hello),
            Ok(Message::Sample(sample)) if self.is_greeted => {
                let is_faulty = |(name, value): &&(String, Option<f64>)| {
                    value.is_some_and(f64::is_nan) && self.track(name).is_some()
                };
                let Some((name, _)) = sample.values.iter().find(is_faulty) else {
                    self.sample(sample, now);
                    return true;
                };
                self.count_bad(&Error::new(format!("the value of {} is neither a number nor null", quoted(name))));
            }
            Ok(Message::Sample(_)) => {
                self.count_bad(&Error::new("a sample came before the hello that gives its units"))
            }
            Err(error) => self.count_bad(&error),
        }
        false
    }

    fn count_bad(&mut self, error: &Error) {
        (self.bad_messages, self.last_fault) = (self.bad_messages + 1, error.to_string());
    }

    /// The link has dropped, so every reading is stale at once. Only the same instrument need not say hello again.
    pub fn hang_up(&mut self, is_same_next: bool) {
        self.clock.stop();
        self.is_greeted &= is_same_next;
    }

    fn greet(&mut self, hello: Hello) {
        let mut before = std::mem::take(&mut self.tracks);
        before.retain(|_| hello.is_simulated == self.is_simulated && hello.cell == self.cell);
        let track = |channel: Channel| match before.iter().position(|track| track.channel == channel) {
            Some(index) => before.remove(index),
            None => Track {
                channel,
                history: History::default(),
                count: 0,
                is_in_latest: false,
                latest: None,
                step: 0.0,
                last_step: 0.0,
                doubt: None,
                period: 0.0,
            },
        };
        self.tracks = hello.channels.into_iter().map(track).collect();
        for track in &mut self.tracks {
            track.period = hello.periods.get(&track.channel.name).copied().unwrap_or(0.0);
        }
        (self.cell, self.is_simulated, self.is_greeted) = (hello.cell, hello.is_simulated, true);
    }

    fn sample(&mut self, Sample { time, waited, values, problem }: Sample, now: f64) {
        let has_restarted = self.clock.hear(time + waited, now);
        // A slow link holds up every channel, and a source behind the sender only its own.
        let (on_link, age) = (self.clock.age(time + waited, now), self.clock.age(time, now));
        self.newest = if has_restarted { time } else { time.max(self.newest) };
        (self.has_restarted, self.latest) = (has_restarted, time);
        // A problem beside a missing reading explains that one. With none missing, it puts them all in doubt.
        let is_doubtful = problem.is_some() && values.iter().all(|(_, value)| value.is_some());
        for track in &mut self.tracks {
            track.is_in_latest = false;
            if has_restarted {
                track.history.clear();
                track.latest = None;
            } else if on_link > track.stale_after() {
                track.history.interrupt();
            }
        }
        for (name, value) in values {
            match self.tracks.iter_mut().find(|track| track.channel.name == name) {
                Some(track) => {
                    track.take(time, value);
                    track.doubt = problem.clone().filter(|_| is_doubtful);
                    if is_doubtful || age > track.stale_after() {
                        track.history.interrupt();
                    }
                }
                None if self.last_fault.is_empty() => {
                    self.last_fault = format!("{} is not among the hello's channels", quoted(&name))
                }
                None => {}
            }
        }
        let late = || format!("the readings come {age:.0} s late: the link is too slow, or the sender's clock is");
        if let Some(problem) = problem.or_else(|| (age > STALE_AFTER).then(late)) {
            self.problem = Some((now, problem));
        }
    }

    /// The sender's time of the newest reading.
    pub fn time(&self) -> f64 {
        self.newest
    }

    /// The seconds by which the latest sample is older than the newest reading, as it is when one source runs late.
    pub fn lag(&self) -> f64 {
        self.newest - self.latest
    }

    pub fn problem(&self, now: f64) -> Option<&str> {
        let in_use = |track: &&Track| track.doubt.is_some() && self.value(track, now).is_ok();
        let recent = self.problem.as_ref().filter(|(when, _)| now - when < 3.0).map(|(_, problem)| problem.as_str());
        self.tracks.iter().find(in_use).and_then(|track| track.doubt.as_deref()).or(recent)
    }

    pub fn track(&self, name: &str) -> Option<&Track> {
        self.tracks.iter().find(|track| track.channel.name == name)
    }

    /// In seconds.
    pub fn age(&self, track: &Track, now: f64) -> Option<f64> {
        Some(self.clock.age(track.latest?.0, now))
    }

    pub fn value(&self, track: &Track, now: f64) -> std::result::Result<f64, Lack> {
        match (self.age(track, now), track.latest) {
            (Some(age), _) if age > track.stale_after() || !self.clock.is_running() => Err(Lack::Stale),
            (_, Some((_, Some(value)))) => Ok(value),
            _ => Err(Lack::NoReading),
        }
    }

    /// The reading that held when the newest one was made, however late that came.
    pub fn value_at_latest(&self, track: &Track) -> Option<f64> {
        track.latest.filter(|(time, _)| self.time() - time <= track.stale_after())?.1
    }

    /// How long the newest reading has been on its way, and here.
    pub fn delay(&self, now: f64) -> f64 {
        self.clock.age(self.time(), now)
    }

    /// Of the last `length` seconds, which must have no break in them.
    pub fn window(&self, track: &Track, length: f64, now: f64) -> std::result::Result<Summary, Lack> {
        self.value(track, now)?;
        track.history.window(self.time(), length).map_err(Lack::Filling)
    }
}
