//! One channel's recent past, in a fixed amount of memory. Times are on the sender's clock.

use std::collections::VecDeque;

/// The longest window that can be averaged, in seconds.
pub const LONGEST_WINDOW: f64 = 300.0;
/// Readings are pooled by this many seconds, so a faster channel takes no more memory.
const POOL: f64 = 0.25;
const POOLS: usize = (LONGEST_WINDOW / POOL) as usize + 2;

/// Some readings, by Welford's and Chan's updates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pool {
    /// Of the first reading.
    pub time: f64,
    pub low: f64,
    pub high: f64,
    count: f64,
    mean: f64,
    squares: f64,
}

pub struct History {
    pools: VecDeque<Pool>,
    /// When the readings last began to come without a break.
    since: Option<f64>,
}

/// A window's readings, in the channel's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub mean: f64,
    /// The standard deviation.
    pub spread: f64,
    /// The mean of the second half less that of the first.
    pub trend: f64,
}

impl Pool {
    fn join(&mut self, other: &Self) {
        let (count, step) = (self.count + other.count, other.mean - self.mean);
        if other.count > 0.0 {
            self.squares += other.squares + step * step * self.count * other.count / count;
            (self.mean, self.count) = (self.mean + step * other.count / count, count);
            (self.low, self.high) = (self.low.min(other.low), self.high.max(other.high));
        }
    }
}

impl Default for History {
    fn default() -> Self {
        Self { pools: VecDeque::with_capacity(POOLS), since: None }
    }
}

impl History {
    pub fn add(&mut self, time: f64, value: f64) {
        let time = self.pools.back().map_or(time, |pool| time.max(pool.time));
        let own = Pool { time, low: value, high: value, count: 1.0, mean: value, squares: 0.0 };
        match self.pools.back_mut() {
            Some(pool) if self.since.is_some() && time < pool.time + POOL => pool.join(&own),
            _ => {
                if self.pools.len() == POOLS {
                    self.pools.pop_front();
                }
                self.pools.push_back(own);
            }
        }
        self.since.get_or_insert(time);
    }

    /// No window reaches back past this moment.
    pub fn interrupt(&mut self) {
        self.since = None;
    }

    pub fn clear(&mut self) {
        self.pools.clear();
        self.since = None;
    }

    pub fn after(&self, time: f64) -> impl Iterator<Item = &Pool> {
        self.pools.range(self.pools.partition_point(|pool| pool.time < time)..)
    }

    /// Of the `length` seconds up to `end`. Where they have a break, the seconds still to wait.
    pub fn window(&self, end: f64, length: f64) -> Result<Summary, f64> {
        let wait = self.since.map_or(length, |since| since + length - end);
        let [mut early, mut late] = [Pool::default(); 2];
        for pool in self.after(end - length - 1e-9) {
            if pool.time < end - length / 2.0 { early.join(pool) } else { late.join(pool) }
        }
        if wait > 1e-9 || early.count == 0.0 || late.count == 0.0 {
            return Err(wait.max(0.0));
        }
        let trend = late.mean - early.mean;
        early.join(&late);
        Ok(Summary { mean: early.mean, spread: (early.squares / (early.count - 1.0)).sqrt(), trend })
    }
}
