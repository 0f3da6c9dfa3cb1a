//! Whether a cell is fit to test: its equipment's checks, as the records and the board's own entries show them.

pub mod calendar;
pub mod cell;
pub mod counting;
pub mod entry;
pub mod forms;
pub mod logging;
pub mod standing;
pub mod wording;

#[cfg(test)]
mod tests;
