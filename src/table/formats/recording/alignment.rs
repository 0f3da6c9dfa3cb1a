//! Brings channels to one clock, and writes them as tab-separated rows that begin with the time.

use std::ops::Range;
use std::sync::Arc;

use super::channel::{Channel, Clock, Sample, Signal};
use crate::error::{Error, Result, listed, quoted};
use crate::table::cell::is_placeholder;
use crate::table::formats::tab_text::one_cell;
use crate::table::limits;
use crate::units::shortest;

/// A step this many times the usual one is a gap.
const GAP: f64 = 1.5;
/// A channel slower than the 1 Hz of 1065.202 is never made to look faster. A logger's clock may run 2 % slow.
const LONGEST_FILLED_STEP: f64 = 1.02;
/// Times closer than this share of a step are one time.
const SAME_TIME: f64 = 1e-6;

/// Whose times the rows take.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// The fastest channel's, unless one is slower than 1 Hz.
    Fastest,
    Slowest,
    /// The fastest channel's. A channel that cannot join it is left empty.
    Overview,
}

/// What a channel's column says of it.
#[derive(Default)]
pub struct Use {
    /// The values that stand for no reading.
    pub markers: Vec<f64>,
    /// Whether it is held between samples. `None` leaves that to the file.
    pub is_state: Option<bool>,
}

pub struct Alignment<'a> {
    channels: &'a [&'a Channel],
    /// One to a channel. Empty where it is not known what they are read as.
    uses: Vec<Use>,
    /// A channel that goes on beyond the rows, and for how many seconds in all.
    longer: Option<(&'a Channel, f64)>,
    leader: &'a Channel,
    /// Among the leader's samples.
    rows: Range<usize>,
}

fn count(channel: &Channel) -> usize {
    channel.signal.as_ref().map_or(0, |signal| signal.count)
}

fn step(channel: &Channel) -> f64 {
    channel.clock.as_ref().filter(|clock| clock.runs_forward).map_or(f64::INFINITY, |clock| clock.step)
}

/// Whether it may be interpolated to a log's rate without seeming to meet 1065.202 when it does not.
pub fn is_fast_enough(channel: &Channel) -> bool {
    step(channel) <= LONGEST_FILLED_STEP
}

/// Whether samples of the same number belong together.
pub fn is_in_step(one: &Channel, other: &Channel) -> bool {
    match (&one.clock, &other.clock) {
        (Some(one), Some(other)) => Arc::ptr_eq(one, other),
        (None, None) => one.group == other.group && count(one) == count(other),
        _ => false,
    }
}

/// The longest step that is no gap.
fn reach(clock: &Clock) -> f64 {
    if clock.step.is_finite() { GAP * clock.step } else { 0.0 }
}

impl<'a> Alignment<'a> {
    /// The `deciding` ones of the channels settle the rows; the others are brought to those.
    pub fn new(channels: &'a [&'a Channel], deciding: &[&'a Channel], pace: Pace) -> Result<Self> {
        let is_overview = pace == Pace::Overview;
        if let Some(refusal) = deciding.iter().find_map(|channel| channel.refusal()).filter(|_| !is_overview) {
            return Err(Error::new(refusal));
        }
        let has_readings = |signal: &Signal| (0..signal.count).any(|i| is_overview || signal.get(i) != Sample::Missing);
        let filled: Vec<&Channel> = deciding.iter().copied().filter(|c| c.signal.iter().any(has_readings)).collect();
        let by_step = |a: &&Channel, b: &&Channel| step(a).total_cmp(&step(b)).then(count(b).cmp(&count(a)));
        let slowest = filled.iter().copied().max_by(by_step);
        let leader = match pace == Pace::Slowest || !is_overview && slowest.is_some_and(|own| !is_fast_enough(own)) {
            true => slowest,
            false => filled.iter().copied().min_by(by_step),
        };
        let leader = leader.or(deciding.first().copied()).ok_or_else(|| Error::new("no channel is chosen"))?;
        let mut alignment = Self { channels, uses: Vec::new(), longer: None, leader, rows: 0..count(leader) };
        for channel in filled.into_iter().filter(|channel| !is_overview && !is_in_step(channel, leader)) {
            alignment.trim_to(channel)?;
        }
        Ok(alignment)
    }

    pub fn with_uses(self, uses: Vec<Use>) -> Self {
        Self { uses, ..self }
    }

    /// For when the channel that sets the rows stops before another, or starts after it.
    pub fn warning(&self) -> Option<String> {
        let (other, seconds) = self.longer?;
        let (leader, other, seconds) = (quoted(&self.leader.name), quoted(&other.name), shortest(seconds, 4));
        Some(format!("{other} was recorded for {seconds} s longer than {leader}, and that time is left out"))
    }

    /// The channel's clock and that of the rows, if the one can be brought to the other.
    fn clocks(&self, channel: &'a Channel) -> Result<(&'a Clock, &'a Clock)> {
        let clock = |own: &'a Channel| {
            let fault = match own.clock.as_deref() {
                Some(clock) if clock.runs_forward => return Ok(clock),
                Some(_) => "runs backwards or has holes",
                None => "is not in the file",
            };
            let [one, other, own] = [channel, self.leader, own].map(|channel| quoted(&channel.name));
            Err(Error::new(format!("{one} and {other} cannot be brought to one clock: the time of {own} {fault}")))
        };
        Ok((clock(channel)?, clock(self.leader)?))
    }

    /// Clocks seldom start and stop together, so a step's worth of rows may go at each end. A longer lack stays, empty.
    fn trim_to(&mut self, channel: &'a Channel) -> Result<()> {
        let (own, rows) = self.clocks(channel)?;
        let (first, last) = (own.time(0), own.time(count(channel) - 1));
        let (slack, reach) = (SAME_TIME * reach(own), reach(own).max(reach(rows)));
        let beyond = [rows.time(0) - first, last - rows.time(count(self.leader) - 1)]
            .into_iter()
            .filter(|own| *own > reach)
            .sum();
        if beyond > self.longer.map_or(0.0, |own| own.1) {
            self.longer = Some((channel, beyond));
        }
        if first - rows.time(0) <= reach {
            self.rows.start += self.rows.clone().take_while(|row| rows.time(*row) < first - slack).count();
        }
        if rows.time(count(self.leader) - 1) - last <= reach {
            self.rows.end -= self.rows.clone().rev().take_while(|row| rows.time(*row) > last + slack).count();
        }
        Ok(())
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// If not, rows begin with their number.
    pub fn is_timed(&self) -> bool {
        self.leader.clock.is_some()
    }

    /// What was done to channels on other clocks, if there are any.
    pub fn note(&self) -> Option<String> {
        let rate = |channel: &Channel| match step(channel) {
            step if step.is_finite() && step > 0.0 => {
                format!("{} ({} Hz)", quoted(&channel.name), shortest(1.0 / step, 3))
            }
            _ => quoted(&channel.name),
        };
        let others = |is_state: bool, how: &str| {
            let is_moved = |own: &Channel| count(own) > 0 && !is_in_step(own, self.leader) && self.can_join(own);
            let moved = self
                .channels
                .iter()
                .enumerate()
                .filter(|(index, own)| self.is_state(*index) == is_state && is_moved(own));
            Some(listed(moved.map(|(_, own)| rate(own))))
                .filter(|list| !list.is_empty())
                .map(|list| format!("{how}: {list}"))
        };
        let mut parts: Vec<String> =
            [others(false, "interpolated linearly"), others(true, "held from the last sample")]
                .into_iter()
                .flatten()
                .collect();
        if let left_out @ 1.. = count(self.leader) - self.rows.len() {
            parts.push(format!("left out at the ends, where not every channel was recorded: {left_out} rows"));
        }
        (!parts.is_empty()).then(|| format!("the rows are at the times of {}; {}", rate(self.leader), parts.join("; ")))
    }

    fn is_state(&self, index: usize) -> bool {
        self.uses.get(index).and_then(|own| own.is_state).unwrap_or(self.channels[index].is_state)
    }

    fn can_join(&self, channel: &Channel) -> bool {
        [channel, self.leader].iter().all(|own| own.clock.as_ref().is_some_and(|clock| clock.runs_forward))
    }

    /// Why any channel is left empty.
    pub fn refusals(&self) -> impl Iterator<Item = String> {
        self.channels.iter().filter_map(|channel| {
            let is_apart = count(channel) > 0 && !is_in_step(channel, self.leader);
            channel.refusal().or_else(|| self.clocks(channel).err().filter(|_| is_apart).map(|error| error.to_string()))
        })
    }

    /// Its first `rows` rows.
    pub fn text(&self, rows: usize) -> Result<String> {
        let follower = |(index, channel): (usize, &&'a Channel)| {
            let markers = self.uses.get(index).map_or(&[][..], |own| &own.markers);
            let signal = channel.signal.as_ref().ok()?;
            let clock = if is_in_step(channel, self.leader) { None } else { Some(self.clocks(channel).ok()?.0) };
            Some(Follower { signal, clock, markers, is_state: self.is_state(index), next: 0 })
        };
        let mut followers: Vec<Option<Follower>> = self.channels.iter().enumerate().map(follower).collect();
        let rows = self.rows.clone().take(rows);
        limits::check_bytes(rows.len() as u64 * followers.len() as u64, "the table")?;
        let (mut text, mut digits) = (String::new(), zmij::Buffer::new());
        for row in rows {
            let time = self.leader.clock.as_ref().map_or(row as f64 + 1.0, |clock| clock.time(row));
            text.push_str(if time.is_finite() { digits.format_finite(time) } else { "NaN" });
            for follower in &mut followers {
                text.push('\t');
                match follower.as_mut().map(|follower| follower.at(row, time)) {
                    Some(Sample::Number(value)) => text.push_str(digits.format_finite(value)),
                    Some(Sample::Text(words)) => text.push_str(&one_cell(&words)),
                    Some(Sample::Missing) | None => {}
                }
                limits::check_bytes(text.len() as u64, "the table")?;
            }
            text.push('\n');
        }
        Ok(text)
    }
}

/// Walks one channel along the rows' times.
struct Follower<'a> {
    signal: &'a Signal,
    /// `None` where it is the rows' own.
    clock: Option<&'a Clock>,
    markers: &'a [f64],
    is_state: bool,
    /// Its first sample that is later than the row.
    next: usize,
}

impl Follower<'_> {
    fn at(&mut self, row: usize, time: f64) -> Sample {
        let Some(clock) = self.clock else { return self.signal.get(row) };
        let slack = SAME_TIME * reach(clock);
        while clock.time(self.next) <= time + slack {
            self.next += 1;
        }
        let Some(last) = self.next.checked_sub(1) else { return Sample::Missing };
        let (from, to) = (clock.time(last), clock.time(self.next));
        if time - from <= slack {
            return self.signal.get(last);
        } else if to.is_nan() || to - from > reach(clock) {
            return Sample::Missing;
        }
        match (self.signal.get(last), self.signal.get(self.next)) {
            (held @ Sample::Text(_), _) => held,
            (held, _) if self.is_state => held,
            (before, after) => {
                let (before, after) = (before.number(), after.number());
                // A logger's marker for no reading must not be blended into something that looks like one.
                match [before, after]
                    .into_iter()
                    .find(|value| is_placeholder(*value, 0.0) || self.markers.contains(value))
                {
                    Some(marker) => Sample::Number(marker),
                    None => Sample::of(before + (after - before) * (time - from) / (to - from)),
                }
            }
        }
    }
}
