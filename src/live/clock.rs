//! A sender's clock against ours, so that a reading that waited in a buffer is as old as it was made.

/// How much slower than ours a sender's clock may run: a ceramic resonator's tolerance. More is taken for a backlog.
const DRIFT: f64 = 0.005;

#[derive(Default)]
pub struct SenderClock {
    /// Our time less the sender's, by the messages that came fastest. `None` before the first.
    offset: Option<f64>,
    /// Of the latest sample: the sender's time, and ours.
    heard: (f64, f64),
}

impl SenderClock {
    /// Takes a sample's time. True where the sender's clock has begun anew.
    pub fn hear(&mut self, time: f64, now: f64) -> bool {
        let before = self.offset.filter(|_| time >= self.heard.0 - 1.0);
        let elapsed = (time - self.heard.0).min(now - self.heard.1).max(0.0);
        let eased = before.map(|offset| offset + DRIFT * elapsed);
        self.offset = Some(eased.unwrap_or(f64::INFINITY).min(now - time));
        self.heard = (if before.is_some() { time.max(self.heard.0) } else { time }, now);
        before.is_none()
    }

    pub fn is_running(&self) -> bool {
        self.offset.is_some()
    }

    pub fn stop(&mut self) {
        self.offset = None;
    }

    /// The sender's time of the latest sample.
    pub fn time(&self) -> f64 {
        self.heard.0
    }

    /// The seconds since the sender's `time`.
    pub fn age(&self, time: f64, now: f64) -> f64 {
        (now - self.offset.unwrap_or(self.heard.1 - self.heard.0) - time).max(0.0)
    }
}
