//! A sender's clock against ours, so that a reading that waited in a buffer is as old as it was made.

use super::standstill::Standstill;

/// How much slower than ours a sender's clock may run: a ceramic resonator's tolerance. More is taken for a backlog.
const DRIFT: f64 = 0.005;

#[derive(Default)]
pub struct SenderClock {
    /// Our time less the sender's, by the messages that came fastest. `None` before the first.
    offset: Option<f64>,
    /// Of the latest sample: the sender's time, and ours.
    heard: (f64, f64),
    /// Only on a serial line. A network may delay every sample alike, which looks the same.
    standstill: Option<Standstill>,
}

impl SenderClock {
    pub fn new(is_serial: bool) -> Self {
        Self { standstill: is_serial.then(Standstill::default), ..Self::default() }
    }

    /// Takes the time at which a sample was sent. True where the sender's clock has begun anew, or is found to have
    /// stood still.
    pub fn hear(&mut self, time: f64, now: f64) -> bool {
        let before = self.offset.filter(|_| time >= self.heard.0 - 1.0);
        let elapsed = (time - self.heard.0).min(now - self.heard.1).max(0.0);
        let offset = before.map_or(f64::INFINITY, |offset| offset + DRIFT * elapsed).min(now - time);
        let stood = self.standstill.as_mut().and_then(|standstill| {
            if before.is_none() {
                *standstill = Standstill::default();
            }
            standstill.hear(time, now - time - offset)
        });
        self.offset = Some(offset + stood.unwrap_or(0.0));
        self.heard = (if before.is_some() { time.max(self.heard.0) } else { time }, now);
        before.is_none() || stood.is_some()
    }

    pub fn is_running(&self) -> bool {
        self.offset.is_some()
    }

    pub fn stop(&mut self) {
        self.offset = None;
    }

    /// The seconds since the sender's `time`.
    pub fn age(&self, time: f64, now: f64) -> f64 {
        (now - self.offset.unwrap_or(self.heard.1 - self.heard.0) - time).max(0.0)
    }
}
