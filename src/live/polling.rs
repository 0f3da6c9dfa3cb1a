//! Asking an instrument that answers in text, one request at a time.

use super::ak::Analyzer;
use super::message::{Hello, Sample};
use super::query::Query;
use super::turns::{Step, Turns};
use crate::error::Result;

pub enum Instrument {
    Ak(Analyzer),
    Query(Query),
}

pub struct Poller {
    instrument: Instrument,
    turns: Turns,
}

impl Poller {
    pub fn new(instrument: Instrument, period: f64, timeout: f64) -> Self {
        Self { instrument, turns: Turns::new(period, timeout) }
    }

    pub fn hello(&self) -> Hello {
        let channels = match &self.instrument {
            Instrument::Ak(analyzer) => analyzer.channels(),
            Instrument::Query(query) => query.channels(),
        };
        Hello::of_polled(channels, self.turns.period())
    }

    /// On a port that has just been opened.
    pub fn restart(&mut self, now: f64) {
        self.turns.restart(now);
    }

    pub fn step(&mut self, now: f64) -> Step<Vec<u8>> {
        self.turns.step(now, || match &mut self.instrument {
            Instrument::Ak(analyzer) => {
                analyzer.restart();
                analyzer.request()
            }
            Instrument::Query(query) => {
                query.restart();
                query.request()
            }
        })
    }

    /// The reply that these bytes complete, after any that are bad.
    pub fn push(&mut self, bytes: &[u8], now: f64) -> Vec<Result<Sample>> {
        if !self.turns.hear(now) {
            return Vec::new();
        }
        let replies = match &mut self.instrument {
            Instrument::Ak(analyzer) => analyzer.push(bytes, now),
            Instrument::Query(query) => query.push(bytes, now),
        };
        let (mut good, mut taken): (Vec<_>, Vec<_>) = replies.into_iter().partition(Result::is_ok);
        if let Some(Ok(mut reply)) = good.pop()
            && let Some(asked) = self.turns.accept(now)
        {
            // A reply may have been held up on its way, so it is as old as its request.
            if !matches!(&self.instrument, Instrument::Query(query) if query.waits_to_settle()) {
                (reply.time, reply.waited) = (asked, now - asked);
            }
            if !good.is_empty() {
                reply.values.iter_mut().for_each(|(_, value)| *value = None);
                reply.problem = Some("gave several replies to one request".to_owned());
            }
            taken.push(Ok(reply));
        }
        taken
    }
}
