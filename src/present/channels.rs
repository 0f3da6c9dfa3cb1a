//! What is shown of each live channel, with its strip chart.

use std::fmt::Write;

use crate::live::board::{Board, Track};
use crate::units::{pretty_unit, shortest};

/// The seconds that a strip chart shows.
const SHOWN: f64 = 60.0;

/// Plain text.
#[derive(PartialEq)]
pub struct Row {
    pub name: String,
    pub is_fresh: bool,
    /// Or why there is none.
    pub value: String,
    pub unit: String,
    pub age: String,
    /// The readings so far.
    pub count: u64,
    /// An SVG path, 240 wide and 40 high.
    pub strip: String,
    pub range: String,
}

pub fn rows(board: &Board, now: f64) -> Vec<Row> {
    let row = |track: &Track| {
        let (value, (strip, range)) = (board.value(track, now), strip(track, board.time()));
        let mark = if track.is_in_doubt() { " (error status)" } else { "" };
        Row {
            name: track.channel.name.clone(),
            is_fresh: value.is_ok() && !track.is_in_doubt(),
            value: value.map_or_else(|lack| lack.words(), |value| shortest(value, 7) + mark),
            unit: pretty_unit(&track.channel.unit),
            age: board.age(track, now).map(|age| format!("{age:.1} s")).unwrap_or_default(),
            count: track.count,
            strip,
            range,
        }
    };
    board.tracks.iter().map(row).collect()
}

/// The lowest and highest reading of each moment, so that a spike shows. A break in the readings is one in the line.
fn strip(track: &Track, end: f64) -> (String, String) {
    let pools = || track.history.after(end - SHOWN);
    let (low, high) =
        pools().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), pool| (low.min(pool.low), high.max(pool.high)));
    let height = |value: f64| if high > low { 2 + (36.0 * (high - value) / (high - low)) as i32 } else { 20 };
    let (mut path, mut before) = (String::new(), f64::NEG_INFINITY);
    for pool in pools() {
        let (x, command) = (
            (4.0 * (pool.time - end + SHOWN)) as i32,
            if pool.time - before > track.stale_after() { 'M' } else { 'L' },
        );
        let _ = write!(path, "{command}{x} {}V{}", height(pool.high), height(pool.low));
        before = pool.time;
    }
    let range = if path.is_empty() { String::new() } else { format!("{} to {}", shortest(low, 6), shortest(high, 6)) };
    (path, range)
}
