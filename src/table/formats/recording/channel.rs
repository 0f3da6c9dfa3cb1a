//! Channels and their clocks. A sample is decoded when it is asked for, so unused channels cost nothing.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result, listed, quoted};
use crate::support::sorting::sort_numbers;
use crate::table::limits::MOST_ROWS;

/// What a channel of times is called, in lower case.
pub const TIME_NAMES: [&str; 6] = ["time", "time*", "elapsed time", "timestamp", "time stamp", "zeit"];

#[derive(Clone, Debug, PartialEq)]
pub enum Sample {
    Number(f64),
    Text(Arc<str>),
    /// Not recorded, or marked as invalid.
    Missing,
}

impl Sample {
    pub fn of(value: f64) -> Self {
        if value.is_finite() { Self::Number(value) } else { Self::Missing }
    }

    /// NaN if it is no number.
    pub fn number(&self) -> f64 {
        if let Self::Number(value) = self { *value } else { f64::NAN }
    }
}

#[derive(Clone)]
pub struct Signal {
    pub count: usize,
    decode: Arc<dyn Fn(usize) -> Sample + Send + Sync>,
}

impl Signal {
    /// `decode` is given only indices below `count`.
    pub fn new(count: usize, decode: impl Fn(usize) -> Sample + Send + Sync + 'static) -> Result<Self> {
        match count > MOST_ROWS {
            true => Err(Error::new("it has more than the limit of 5 million rows")),
            false => Ok(Self { count, decode: Arc::new(decode) }),
        }
    }

    pub fn of(values: Vec<f64>) -> Result<Self> {
        Self::new(values.len(), move |index| Sample::of(values[index]))
    }

    pub fn get(&self, index: usize) -> Sample {
        if index < self.count { (self.decode)(index) } else { Sample::Missing }
    }
}

/// When a channel's samples were taken, in seconds.
pub struct Clock {
    pub times: Signal,
    /// The median time between samples. Infinite if there are not two.
    pub step: f64,
    /// Whether every time is there, and none is before the last.
    pub runs_forward: bool,
}

impl Clock {
    pub fn new(times: Signal) -> Arc<Self> {
        const STEPS_SAMPLED: usize = 1_000;
        let time = |index| times.get(index).number();
        let sampled = (1..times.count).step_by(1 + times.count / STEPS_SAMPLED);
        let mut steps: Vec<f64> = sampled.map(|index| time(index) - time(index - 1)).collect();
        sort_numbers(&mut steps);
        let step = steps.get(steps.len().saturating_sub(1) / 2).copied().unwrap_or(f64::INFINITY);
        let mut later = (0..times.count).map(time);
        let runs_forward = later.try_fold(f64::MIN, |last, time| (time >= last).then_some(time)).is_some();
        Arc::new(Self { times, step, runs_forward })
    }

    /// NaN past its end.
    pub fn time(&self, index: usize) -> f64 {
        self.times.get(index).number()
    }
}

pub struct Channel {
    pub name: String,
    /// Empty where the file gives none.
    pub unit: String,
    pub group: Arc<str>,
    /// `None` where its samples are only numbered.
    pub clock: Option<Arc<Clock>>,
    /// Or why it is not read.
    pub signal: Result<Signal>,
    /// A mode, a flag or a count, which has no values between those recorded.
    pub is_state: bool,
}

impl Channel {
    pub fn refusal(&self) -> Option<String> {
        self.signal.as_ref().err().map(|cause| format!("channel {} is not read: {cause}", quoted(&self.name)))
    }
}

pub struct Recording {
    pub format: &'static str,
    /// What the format calls the time, and the name that it is matched by.
    pub time_heading: (&'static str, &'static str),
    pub channels: Vec<Channel>,
    pub groups: Vec<String>,
    pub warnings: Vec<String>,
}

impl Recording {
    /// Refuses one that has nothing to read.
    pub fn new(format: &'static str, channels: Vec<Channel>, warnings: Vec<String>) -> Result<Self> {
        if !channels.iter().any(|channel| channel.signal.as_ref().is_ok_and(|signal| signal.count > 0)) {
            return Err(Error::new(match listed(channels.iter().filter_map(Channel::refusal).take(3)) {
                causes if causes.is_empty() => format!("the {format} file holds no samples"),
                causes => format!("the {format} file holds no samples that can be read; {causes}"),
            }));
        }
        let mut seen = HashSet::new();
        let groups = channels.iter().map(|channel| &*channel.group).filter(|group| seen.insert(*group));
        let groups = groups.map(str::to_owned).collect();
        Ok(Self { format, time_heading: ("time", "time"), channels, groups, warnings })
    }
}

impl fmt::Debug for Recording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with {} channels", self.format, self.channels.len())
    }
}

/// Along a table of points in rising order, and level beyond its ends.
pub fn interpolate(points: &[(f64, f64)], x: f64) -> f64 {
    let after = points.partition_point(|point| point.0 <= x);
    match (points[..after].last(), points.get(after)) {
        (Some((x0, y0)), Some((x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        (Some((_, y)), None) | (None, Some((_, y))) if !x.is_nan() => *y,
        _ => f64::NAN,
    }
}
