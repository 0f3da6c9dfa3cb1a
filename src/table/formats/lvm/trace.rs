//! One channel of a LabVIEW measurement file, gathered over its segments.

use super::header::{Header, number, unescaped};
use crate::error::{Error, Result, quoted};
use crate::units::clock::Stamp;

#[derive(Default)]
pub struct Trace {
    pub name: String,
    pub unit: String,
    pub times: Vec<f64>,
    pub values: Vec<f64>,
    pub fault: Option<Error>,
    /// The date and time of its first segment, and the time that it was given.
    origin: Option<(Stamp, f64)>,
}

/// How a segment lays out and times one channel.
pub struct Placement {
    pub column: usize,
    /// Without one, times are counted from `start`.
    pub time_column: Option<usize>,
    pub start: f64,
    pub step: Option<f64>,
    /// Of every so many rows, the first so many are its own; the rest are padding beside a longer channel.
    pub share: Option<(usize, usize)>,
    pub stamp: Option<Stamp>,
    pub taken: usize,
    /// Added to the segment's times.
    pub shift: f64,
}

impl Trace {
    pub fn named(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    pub fn describe(&mut self, header: &Header, column: usize) {
        let unit = unescaped(header.get("Y_Unit_Label", column).unwrap_or_default());
        let is_time = |text: &&str| ["time", "s", "sec", "seconds"].contains(&&text.to_lowercase()[..]);
        let mut axis = ["X_Dimension", "X_Unit_Label"].into_iter().filter_map(|tag| header.get(tag, column));
        if let Some(other) = axis.find(|text| !is_time(text)) {
            self.fault = Some(Error::new(format!("its X is {}, and not time in seconds", quoted(other))));
        } else if !self.values.is_empty() && unit != self.unit {
            self.fault = Some(Error::new("its unit changes along the file"));
        }
        self.unit = unit;
    }

    /// `row` is counted from 0 in the segment, and `line` from 1 in the file.
    pub fn take(&mut self, place: &mut Placement, cells: &[&str], row: usize, line: u32) -> Result<()> {
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        let parse =
            |text| number(text).ok_or_else(|| Error::new(format!("{} on line {line} is not a number", quoted(text))));
        let text = cell(place.column);
        let time = match (place.time_column.map(cell), place.step) {
            (Some(""), _) => None,
            (Some(time), _) => Some(parse(time)?),
            _ if place.share.is_some_and(|(own, all)| row % all >= own) => None,
            (None, Some(step)) => Some(place.start + place.taken as f64 * step),
            (None, None) => return Err(Error::new("it has neither a column of times nor a Delta_X")),
        };
        let Some(time) = time else {
            return if text.is_empty() {
                Ok(())
            } else {
                Err(Error::new(format!("its value on line {line} has no time")))
            };
        };
        if place.taken == 0 {
            place.shift = self.shift(place.stamp, time);
        }
        place.taken += 1;
        self.values.push(if text.is_empty() { f64::NAN } else { parse(text)? });
        self.times.push(time + place.shift);
        Ok(())
    }

    /// A segment whose X starts again is placed by its date and time.
    fn shift(&mut self, stamp: Option<Stamp>, first: f64) -> f64 {
        match (self.times.last(), stamp, self.origin) {
            (None, Some(stamp), _) => self.origin = Some((stamp, first)),
            (Some(last), Some(stamp), Some((origin, start))) if first <= *last => {
                return stamp.seconds_since(&origin).map_or(0.0, |elapsed| start + elapsed - first);
            }
            _ => {}
        }
        0.0
    }
}
