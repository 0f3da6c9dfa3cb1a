//! Whether a CSV row can be believed. A cable that is plugged in again joins a line partway, and nothing in the rest
//! of that line shows it: `98.21` arrives as `8.21`, or as `998.21` after a line that had lost its end.

/// In seconds: the least that counts as a pause, as a break inside a line, and as a silence.
const PAUSE: f64 = 0.25;
pub const BREAK: f64 = 0.5;
const SILENCE: f64 = 2.0;
/// A wait of up to this many times the two before is the instrument's own pace.
const PACE: f64 = 1.5;
/// A number that has lost a digit is further than this share from the reading before.
const NEAR: f64 = 0.1;

#[derive(Clone, Copy, Default, PartialEq)]
enum Break {
    #[default]
    None,
    Pause,
    Silence,
    InsideLine,
}

#[derive(Default)]
pub struct Silences {
    /// When bytes last came, and the waits before the last two lines.
    heard: Option<f64>,
    waits: [f64; 2],
    before_line: Break,
    /// Of the last row that was believed: the length of its first cell, and its value.
    first_cell: Option<(usize, Option<f64>)>,
}

impl Silences {
    pub fn hear(&mut self, now: f64, is_inside_line: bool) {
        let wait = self.heard.replace(now).map_or(0.0, |heard| now - heard);
        if is_inside_line && wait > PAUSE && self.before_line != Break::InsideLine {
            self.before_line = if wait > BREAK { Break::InsideLine } else { Break::Silence };
        } else if !is_inside_line && wait > PAUSE.max(PACE * self.waits[0].min(self.waits[1])) {
            self.before_line = if wait > SILENCE { Break::Silence } else { Break::Pause };
        }
        // The LF of a CR LF, or the next line of a burst, says nothing of the pace.
        self.waits = if wait > PAUSE / 10.0 { [self.waits[1], wait] } else { self.waits.map(|own| own * (1.0 - wait)) };
    }

    pub fn is_spliced(&self) -> bool {
        self.before_line == Break::InsideLine
    }

    /// Whether the row that has just ended is whole, by its first cell.
    pub fn is_whole(&mut self, length: usize, value: Option<f64>) -> bool {
        let (length_before, before) = self.first_cell.unwrap_or((length, value));
        let is_near = value.zip(before).is_some_and(|(value, before)| (value - before).abs() <= NEAR * before.abs());
        let is_whole = match self.before_line {
            Break::None => true,
            Break::Pause => is_near || value.is_none() || length >= length_before,
            Break::Silence => is_near || value.is_none(),
            Break::InsideLine => false,
        };
        if is_whole && value.is_some() {
            self.first_cell = Some((length, value));
        }
        is_whole
    }

    pub fn end_line(&mut self) {
        self.before_line = Break::None;
    }
}
