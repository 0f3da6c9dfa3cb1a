//! The variables that the duty-cycle procedures share.

use crate::cfr::statistics::median;
use crate::framework::prelude::*;
use crate::units::{shortest, within};
use crate::vocabulary::test_interval::TIME;

/// Reads a table's times, and refuses one that is not after the one before.
#[derive(Default)]
pub struct RisingTime(Option<f64>);

impl RisingTime {
    pub fn next(&mut self, reading: Reading) -> Result<f64> {
        let time = reading.get(&TIME)?.value;
        if let Some(before) = self.0.filter(|before| time <= *before) {
            let [time, before] = [time, before].map(|seconds| shortest(seconds, 12));
            return Err(Error::about(
                TIME.name,
                format!("must rise from row to row, but found {time} s after {before} s"),
            ));
        }
        self.0 = Some(time);
        Ok(time)
    }
}

/// A transient cycle has a point to a second, or to an even part of one.
pub fn warn_of_uneven_times(what: &str, times: &[f64], findings: &mut Findings) {
    let steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let Ok((_, usual)) = median(&steps) else { return };
    if let Some(index) = steps.iter().position(|step| *step > 1.5 * usual) {
        let [from, to] = [times[index], times[index + 1]].map(|time| shortest(time, 9));
        findings.warn(format!("The {what} has no point between {from} and {to} s; check that no rows are missing."));
    } else if !within(usual, 0.005, 1.02) {
        findings.warn(format!("The points of the {what} are {} s apart; check the unit of time.", shortest(usual, 6)));
    }
}
