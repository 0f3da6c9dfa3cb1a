//! Tells a sender's clock that has stood still from a backlog, on a serial line.
//!
//! Both make every sample late. But a line that carried the samples before a stall works its backlog off after it,
//! and one that is too slow falls behind by degrees, or drops samples once its buffer is full.

/// In seconds: lateness that comes at once, and the most that it may vary while it counts as level.
const JUMP: f64 = 0.5;
const LEVEL: f64 = 0.25;
/// How long it must stay level, in seconds and in steps of the sender's clock.
const LONG_ENOUGH: f64 = 10.0;
const ENOUGH_STEPS: f64 = 5.0;
/// Steps this many times as long as before mean that samples are being dropped.
const THINNED: f64 = 1.2;

#[derive(Default)]
pub struct Standstill {
    /// The sender's latest time, and how late it was when it first came.
    latest: Option<(f64, f64)>,
    /// Of the sender's clock, while it was in time.
    usual_step: Option<f64>,
    /// The seconds of lateness that came at once and are still there.
    jumped: f64,
    /// Since lateness last moved: the sender's time and the lateness then, and the steps after.
    level: (f64, f64, f64),
}

impl Standstill {
    /// Takes a sample's time and lateness. Gives the seconds that the clock has stood, once that is shown.
    pub fn hear(&mut self, time: f64, lateness: f64) -> Option<f64> {
        let (before, was_late) = *self.latest.get_or_insert((time, lateness));
        if time <= before {
            return None;
        }
        self.latest = Some((time, lateness));
        let (step, growth) = (time - before, lateness - was_late);
        self.jumped = (self.jumped + if growth > JUMP { growth } else { 0.0 }).min(lateness);
        let usual_step = self.usual_step.get_or_insert(step);
        if lateness < JUMP {
            *usual_step += (step - *usual_step) / 16.0;
        }
        let (since, level, steps) = &mut self.level;
        *steps += 1.0;
        if self.jumped < JUMP || (lateness - *level).abs() > LEVEL {
            self.level = (time, lateness, 0.0);
            return None;
        }
        let (span, steps) = (time - *since, *steps);
        if span < LONG_ENOUGH || steps < ENOUGH_STEPS {
            return None;
        }
        self.level = (time, lateness, 0.0);
        (span / steps < THINNED * *usual_step).then(|| {
            self.latest = Some((time, lateness - self.jumped));
            std::mem::take(&mut self.jumped)
        })
    }
}
