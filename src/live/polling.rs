//! Asking an instrument, one request at a time. A reply does not say which request it answers, so only one that can
//! be the latest request's is believed.

use super::ak::Analyzer;
use super::message::{Hello, Sample};
use super::query::Query;
use crate::error::Result;

pub const NO_REPLY: &str = "sent no reading within its timeout";
/// In seconds: how long the line must be free of unasked bytes before a request.
const QUIET: f64 = 0.05;

pub enum Instrument {
    Ak(Analyzer),
    Query(Query),
}

#[derive(Clone, Copy)]
enum State {
    /// Until the next request.
    Resting(f64),
    /// For a reply, since then.
    Waiting(f64),
}

pub enum Step {
    Send(Vec<u8>),
    /// Listen until then, at most.
    Listen(f64),
    Fail(&'static str),
}

pub struct Poller {
    instrument: Instrument,
    period: f64,
    timeout: f64,
    state: State,
    /// A request has gone unanswered, so the next reply may be its own.
    is_owed_reply: bool,
    /// When bytes last came unasked.
    disturbed: f64,
}

impl Poller {
    pub fn new(instrument: Instrument, period: f64, timeout: f64) -> Self {
        let never = f64::NEG_INFINITY;
        Self { instrument, period, timeout, state: State::Resting(never), is_owed_reply: false, disturbed: never }
    }

    pub fn hello(&self) -> Hello {
        let channels = match &self.instrument {
            Instrument::Ak(analyzer) => analyzer.channels(),
            Instrument::Query(query) => query.channels(),
        };
        Hello::of_polled(channels, self.period)
    }

    /// On a port that has just been opened.
    pub fn restart(&mut self, now: f64) {
        self.state = State::Resting(now);
    }

    pub fn step(&mut self, now: f64) -> Step {
        match self.state {
            State::Waiting(since) if now < since + self.timeout => Step::Listen(since + self.timeout),
            State::Waiting(_) => {
                (self.state, self.is_owed_reply) = (State::Resting(now), true);
                Step::Fail(NO_REPLY)
            }
            State::Resting(until) if now < until => Step::Listen(until),
            State::Resting(until) if now < self.disturbed + QUIET && now > until + self.timeout => {
                self.state = State::Resting(now);
                Step::Fail("keeps sending unasked; set it to answer requests, or read it as lines")
            }
            State::Resting(_) if now < self.disturbed + QUIET => Step::Listen(self.disturbed + QUIET),
            State::Resting(_) => {
                self.state = State::Waiting(now);
                match &mut self.instrument {
                    Instrument::Ak(analyzer) => {
                        analyzer.restart();
                        Step::Send(analyzer.request())
                    }
                    Instrument::Query(query) => {
                        query.restart();
                        Step::Send(query.request())
                    }
                }
            }
        }
    }

    /// The reply that these bytes complete, after any that are bad.
    pub fn push(&mut self, bytes: &[u8], now: f64) -> Vec<Result<Sample>> {
        let State::Waiting(since) = self.state else {
            self.disturbed = now;
            return Vec::new();
        };
        let replies = match &mut self.instrument {
            Instrument::Ak(analyzer) => analyzer.push(bytes, now),
            Instrument::Query(query) => query.push(bytes, now),
        };
        let (mut good, mut taken): (Vec<_>, Vec<_>) = replies.into_iter().partition(Result::is_ok);
        match good.pop() {
            None => {}
            // The right one may still be on its way, so the line is left to clear.
            Some(_) if self.is_owed_reply || now > since + self.timeout => {
                (self.state, self.is_owed_reply) = (State::Resting(now + 2.0 * self.timeout), false);
            }
            Some(mut reply) => {
                if let (Ok(reply), false) = (&mut reply, good.is_empty()) {
                    reply.values.iter_mut().for_each(|(_, value)| *value = None);
                    reply.problem = Some("gave several replies to one request".to_owned());
                }
                self.state = State::Resting(since + self.period);
                taken.push(reply);
            }
        }
        taken
    }
}
