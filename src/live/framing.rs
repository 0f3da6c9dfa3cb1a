//! Cuts a stream of bytes into messages, wherever the reads happen to split it, and tells what their cells hold.

use super::message::{LONGEST_MESSAGE, too_long};
use crate::error::Result;
use crate::table::is_no_reading;
use crate::units::number::{self, Decimal};

pub struct Framer {
    /// Any of these ends a frame.
    ends: &'static [u8],
    pending: Vec<u8>,
    is_overlong: bool,
}

impl Framer {
    pub fn ending_in(ends: &'static [u8]) -> Self {
        Self { ends, pending: Vec::new(), is_overlong: false }
    }

    /// The frames that these bytes complete, without their ends. An empty one is none.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Result<Vec<u8>>> {
        let mut frames = Vec::new();
        for byte in bytes {
            if !self.ends.contains(byte) {
                self.is_overlong |= self.pending.len() == LONGEST_MESSAGE;
                if !self.is_overlong {
                    self.pending.push(*byte);
                }
            } else if !self.pending.is_empty() {
                let frame = std::mem::take(&mut self.pending);
                frames.push(if std::mem::take(&mut self.is_overlong) { Err(too_long()) } else { Ok(frame) });
            }
        }
        frames
    }

    pub fn is_inside_frame(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Forgets a frame that has lost its end.
    pub fn restart(&mut self) {
        *self = Self::ending_in(self.ends);
    }
}

/// An instrument does not group its digits, so either mark is the decimal one, and `98 298.1` is no number.
pub fn reading(text: &str) -> Option<f64> {
    // A balance pads between the sign and the digits.
    let (sign, digits) = text.split_at(text.find(|c| !matches!(c, '+' | '-' | '−')).unwrap_or(0));
    let digits = digits.trim_start();
    let is_one_word = !digits.contains(|c: char| c.is_whitespace() || matches!(c, '\'' | '’'));
    number::parse(&format!("{sign}{}", digits.replace(',', ".")), Decimal::Point).ok().filter(|_| is_one_word)
}

/// Whether it is a word such as that of `ERROR,12` or `12,OVERLOAD`, beside which numbers are codes.
pub fn names_fault(cell: &str) -> bool {
    let word = cell.trim_start_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    ["err", "fault", "fail", "alarm", "warn", "overload", "underload", "overflow", "overrange", "underrange"]
        .iter()
        .any(|start| word.starts_with(start))
}

/// Whether it is text, and not an instrument's mark for one missing reading.
pub fn is_word(cell: &str) -> bool {
    cell.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(char::is_alphabetic) && !is_no_reading(cell)
}
