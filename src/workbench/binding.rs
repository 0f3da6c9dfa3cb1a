//! Inputs that follow a live channel. The job holds the channel's name, never one of its readings, so that no
//! reading can outlast its link.

use std::collections::BTreeMap;

use crate::framework::{Form, Input, Job, LIVE, Procedure, TableSpec};
use crate::live::board::{Board, Lack};
use crate::live::message::Channel;
use crate::table::{Heading, Text, is_named};
use crate::units::{Variable, kind};

pub fn can_follow(input: &Input) -> bool {
    matches!(input.form, Form::Quantity | Form::Named(_) | Form::List)
}

/// Whether the channel's unit measures what the variable is. A missing unit is never guessed.
pub fn fits(variable: &Variable, channel: &Channel) -> bool {
    let measure = variable.measure;
    if channel.unit.is_empty() { measure.is_plain_number() } else { measure.unit(&channel.unit).is_ok() }
}

/// The only channel with the variable's own name, or else the only one with one of its usual names.
pub fn by_name<'a>(variable: &Variable, board: &'a Board) -> Option<&'a Channel> {
    let fitting = || board.tracks.iter().map(|track| &track.channel).filter(|channel| fits(variable, channel));
    let mut usual = fitting()
        .filter(|channel| is_named(variable, &Heading { text: String::new(), name: channel.name.clone(), unit: None }));
    fitting().find(|channel| channel.name == variable.name).or_else(|| usual.next().filter(|_| usual.next().is_none()))
}

/// The channel's reading as an input's text, or why there is none.
pub fn reading(variable: &Variable, channel: &str, board: &Board, now: f64) -> Result<String, String> {
    let track = board.track(channel).ok_or(Lack::NoChannel).map_err(Lack::words)?;
    if !fits(variable, &track.channel) {
        return Err(format!("is not {}", variable.measure.name));
    }
    let value = board.value(track, now).map_err(Lack::words)?;
    if track.is_in_doubt() {
        // A report would show the number, and not the status.
        return Err("has an error status".to_owned());
    }
    let unit = if *variable.measure == kind::ANY.0 { "" } else { &track.channel.unit };
    Ok(format!("{value} {unit}").trim_end().to_owned())
}

/// The job with a reading in the place of each binding that has one. The others stay, and are refused.
pub fn resolved(procedure: &Procedure, job: &Job, board: &Board, now: f64) -> Job {
    let mut job = job.clone();
    for (name, text) in &mut job.inputs {
        let bound = procedure.input(name).zip(text.0.strip_prefix(LIVE));
        if let Some(Ok(value)) = bound.map(|(input, channel)| reading(input.variable, channel, board, now)) {
            (text.0, job.simulated) = (value, job.simulated || board.is_simulated);
        }
    }
    job
}

/// For a flow procedure: binds each input that could also be a column of readings, and drops the table of them.
/// `calibration` is the table that the meter was calibrated with, and `chosen` its columns' channels.
pub fn bind_readings(
    procedure: &Procedure,
    job: &mut Job,
    board: &Board,
    (calibration, chosen): (&TableSpec, &BTreeMap<String, String>),
) {
    let Some(table) = procedure.tables.first() else { return };
    job.tables.remove(table.name);
    for variable in table.columns.iter().map(|column| column.variable).filter(|own| procedure.input(own.name).is_some())
    {
        let named = || by_name(variable, board).map(|channel| &channel.name);
        if let Some(channel) = chosen.get(variable.name).or_else(named).filter(|channel| !channel.is_empty()) {
            job.inputs.insert(variable.name.to_owned(), Text(format!("{LIVE}{channel}")));
        } else if calibration.columns.iter().any(|column| column.variable.name == variable.name) {
            // An old typed reading would make the flow look live when it is not.
            job.inputs.remove(variable.name);
        }
    }
}
