//! A stream, kept as a CSV log that can be stored piece by piece as it grows.

use super::board::{Board, Track};
use super::message::Channel;
use crate::table::export;
use crate::units::shortest;

/// In bytes. A tablet has to hold it twice when the recording stops.
pub const LONGEST_RECORDING: usize = 100 << 20;

/// In seconds. A sample that is so much older than the newest reading has missed its row.
const OVERTAKEN: f64 = 0.5;

#[derive(PartialEq)]
struct Column {
    channel: Channel,
    /// Readings that came with an error status have a column of their own, so that none is used unawares.
    is_for_doubts: bool,
}

pub struct Recording {
    pub rows: usize,
    pub is_simulated: bool,
    cell: String,
    columns: Vec<Column>,
    /// The rows. One from before a channel appeared has no cell for it.
    body: String,
    /// Of the last sample: the log's time, the sender's, and ours when it was made.
    last: Option<(f64, f64, f64)>,
    /// Of the last row: its time as written, where its readings start in the body, and the channels that it has had.
    written: f64,
    row_start: usize,
    in_row: Vec<bool>,
}

/// The log that a heading and its rows make, with a cell for every channel in every row.
pub fn assemble(heading: &str, body: &str) -> String {
    let commas = |line: &str| line.bytes().filter(|byte| *byte == b',').count();
    // A channel's name may have a comma, inside quotes.
    let width: usize = heading.split('"').step_by(2).map(commas).sum();
    let mut text = String::with_capacity(heading.len() + body.len());
    text += heading;
    for row in body.lines() {
        text.extend([row, &",".repeat(width.saturating_sub(commas(row))), "\r\n"]);
    }
    text
}

impl Recording {
    pub fn start(board: &Board) -> Self {
        let column = |track: &Track| Column { channel: track.channel.clone(), is_for_doubts: false };
        let columns: Vec<Column> = board.tracks.iter().map(column).collect();
        let (is_simulated, cell, in_row) = (board.is_simulated, board.cell.clone(), vec![false; columns.len()]);
        Self {
            rows: 0,
            is_simulated,
            cell,
            columns,
            body: String::new(),
            last: None,
            written: 0.0,
            row_start: 0,
            in_row,
        }
    }

    pub fn heading(&self) -> String {
        let heading = |Column { channel: Channel { name, unit }, is_for_doubts }: &Column| {
            let name = if *is_for_doubts {
                format!("{name} with error status")
            } else if ["time", "t"].contains(&name.to_lowercase().as_str()) && unit == "s" {
                // The log's own time is the only column that may be taken for it.
                format!("sender's {name}")
            } else {
                name.clone()
            };
            format!(",{}", export::inert(&export::heading(&name, unit)))
        };
        let label = if self.is_simulated { "# Simulated data\r\n" } else { "" };
        format!("\u{feff}{label}time (s){}\r\n", self.columns.iter().map(heading).collect::<String>())
    }

    /// Another cell's readings do not belong in the same log.
    pub fn is_of(&self, board: &Board) -> bool {
        (board.is_simulated, &board.cell) == (self.is_simulated, &self.cell)
    }

    /// Takes in the sample that the board has just taken. It joins the last row if that has none of its channels, so
    /// that several sources give rows at the pace of the fastest. A channel that is in no sample of a row keeps its
    /// reading until that is stale, and is then blank.
    pub fn add(&mut self, board: &Board, now: f64) {
        if self.is_full() || !self.is_of(board) {
            return;
        }
        self.add_columns(board);
        let track = |(index, column): (usize, &Column)| {
            board.tracks.get(index).into_iter().chain(&board.tracks).find(|track| track.channel == column.channel)
        };
        let tracks: Vec<Option<&Track>> = self.columns.iter().enumerate().map(track).collect();
        let time = self.time_of_latest(board, now);
        let is_named = |track: &Option<&Track>| track.is_some_and(|track| track.is_in_latest);
        let is_repeat = tracks.iter().zip(&self.in_row).any(|(track, is_in_row)| *is_in_row && is_named(track));
        if self.rows == 0 || board.has_restarted || is_repeat && board.lag() < OVERTAKEN {
            self.begin_row(time);
        }
        self.body.truncate(self.row_start);
        for ((track, column), is_in_row) in tracks.iter().zip(&self.columns).zip(&mut self.in_row) {
            *is_in_row |= is_named(track);
            self.body.push(',');
            let track = track.filter(|track| track.is_in_doubt() == column.is_for_doubts);
            if let Some(value) = track.and_then(|track| board.value_at_latest(track)) {
                self.body += &value.to_string();
            }
        }
        self.body += "\r\n";
    }

    fn add_columns(&mut self, board: &Board) {
        for (index, track) in board.tracks.iter().enumerate() {
            for is_for_doubts in [false, track.is_in_doubt()] {
                let is_it = |own: &Column| own.is_for_doubts == is_for_doubts && own.channel == track.channel;
                if !self.columns.get(index).into_iter().chain(&self.columns).any(is_it) {
                    self.columns.push(Column { channel: track.channel.clone(), is_for_doubts });
                }
            }
        }
        self.in_row.resize(self.columns.len(), false);
    }

    /// The sender's clock is the log's. Ours only bridges the gap where that one has started again.
    fn time_of_latest(&mut self, board: &Board, now: f64) -> f64 {
        let (sent, made) = (board.time(), now - board.delay(now));
        let time = self.last.map_or(0.0, |(time, last_sent, last_made)| {
            let (by_sender, by_us) = (sent - last_sent, made - last_made);
            time + if board.has_restarted && (by_sender < 0.0 || by_us > by_sender + 2.0) { by_us } else { by_sender }
        });
        self.last = Some((time, sent, made));
        time
    }

    fn begin_row(&mut self, time: f64) {
        // A log's time must rise, though a sender's clock may be too coarse to.
        self.written = if self.rows == 0 { 0.0 } else { time.max(self.written + 1e-4) };
        self.rows += 1;
        self.body += &shortest((self.written * 1e6).round() / 1e6, 12);
        self.row_start = self.body.len();
        self.in_row.fill(false);
    }

    pub fn is_full(&self) -> bool {
        self.body.len() >= LONGEST_RECORDING
    }

    /// The rows from byte `start` on, and where the last of them starts: that one may still change.
    pub fn rows_from(&self, start: usize) -> (&str, usize) {
        (&self.body[start..], self.body[..self.row_start].rfind('\n').map_or(0, |end| end + 1))
    }

    #[cfg(test)]
    pub fn to_csv(&self) -> String {
        assemble(&self.heading(), &self.body)
    }
}
