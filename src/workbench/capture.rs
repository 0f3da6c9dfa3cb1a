//! The means of some live channels, as a new row of a table or as a field's value.

use std::collections::BTreeMap;

use super::binding::{by_name, fits};
use super::grid::{Grid, is_blank};
use crate::error::{Error, Result};
use crate::framework::{Handed, Job, TableSpec, UNSTEADY};
use crate::live::board::{Board, Lack};
use crate::live::history::Summary;
use crate::table::{Column, Need, TableSource, Text};
use crate::units::{Datum, Unit, Variable, kind, shortest, with_unit};

/// The seconds that subpart D takes an analyzer's reading over.
pub const READING_SECONDS: f64 = 30.0;
/// As shares of a field's mean. The regulation asks for a stable reading, and gives no figure.
const MOST_DRIFT: f64 = 0.005;
const MOST_SCATTER: f64 = 0.02;
const LIVE_MEAN: &str = "a live mean";

/// The channel that the user chose for each column; empty for none.
pub type Choices = BTreeMap<String, String>;

pub struct Bound {
    pub column: &'static Column,
    pub channel: String,
    pub unit: String,
    pub window: std::result::Result<Summary, Lack>,
}

/// A calibration's points can be captured; a log has to be recorded.
pub fn suits(spec: &TableSpec) -> bool {
    spec.columns.iter().any(|column| column.variable.name == UNSTEADY.name)
}

/// A channel's mean over a reading's length, for one input.
pub struct Mean {
    pub text: String,
    /// How steady it was, in words.
    pub steadiness: String,
    is_steady: bool,
}

impl Mean {
    /// An unsteady mean leaves a warning, which holds for as long as the input is that mean.
    pub fn put(self, job: &mut Job, name: &str) {
        job.handed.retain(|own| own.from != LIVE_MEAN || !own.inputs.contains_key(name));
        job.inputs.insert(name.to_owned(), Text(self.text.clone()));
        if !self.is_steady {
            let warnings = vec![format!("{name} was not steady. {}", self.steadiness)];
            let mut origin = Handed { from: LIVE_MEAN.to_owned(), warnings, ..Handed::default() };
            origin.inputs.insert(name.to_owned(), Text(self.text));
            job.handed.push(origin);
        }
    }
}

/// The mean, or why there is none.
pub fn mean_for(variable: &Variable, channel: &str, board: &Board, now: f64) -> std::result::Result<Mean, String> {
    let track = board.track(channel).filter(|track| fits(variable, &track.channel));
    let track = track.ok_or(Lack::NoChannel).map_err(Lack::words)?;
    let window = board.window(track, READING_SECONDS, now).map_err(Lack::words)?;
    let unit = if *variable.measure == kind::ANY.0 { "" } else { &track.channel.unit };
    let [spread, trend] = [window.spread, window.trend].map(|size| with_unit(&shortest(size, 2), unit));
    let level = (window.mean + Unit::parse(unit).unwrap_or(Unit::ONE).offset_and_scale().0).abs();
    let drifts = window.trend.abs() > window.spread.max(MOST_DRIFT * level);
    // Noise is any share of a reading that may well be zero.
    let scatters = variable.is_unusual(0.0) && window.spread > MOST_SCATTER * level;
    Ok(Mean {
        text: format!("{} {unit}", shortest(window.mean, 8)).trim_end().to_owned(),
        steadiness: format!(
            "Its standard deviation was {spread}, and it moved by {trend} from the first half to the second."
        ),
        is_steady: !drifts && !scatters,
    })
}

/// The columns that a channel can fill.
pub fn readings(spec: &'static TableSpec) -> impl Iterator<Item = &'static Column> {
    spec.columns.iter().filter(|column| column.variable.name != UNSTEADY.name)
}

/// The columns that have a channel, by choice or else by name, with the last `length` seconds of each.
pub fn bound(spec: &'static TableSpec, choices: &Choices, board: &Board, length: f64, now: f64) -> Vec<Bound> {
    let is_chosen = |column: &Column| choices.get(column.variable.name).is_some_and(|channel| !channel.is_empty());
    let mut has_alternative = spec.columns.iter().any(|column| column.need == Need::OneOf && is_chosen(column));
    let mut all: Vec<Bound> = Vec::new();
    for column in readings(spec) {
        let is_free =
            |name: &String| !choices.values().chain(all.iter().map(|other| &other.channel)).any(|taken| taken == name);
        let automatic = by_name(column.variable, board).map(|channel| &channel.name).filter(|name| is_free(name));
        let automatic = automatic.filter(|_| column.need != Need::OneOf || !has_alternative);
        let Some(channel) = choices.get(column.variable.name).or(automatic).filter(|name| !name.is_empty()) else {
            continue;
        };
        let track = board.track(channel).filter(|track| fits(column.variable, &track.channel));
        has_alternative |= column.need == Need::OneOf;
        all.push(Bound {
            column,
            channel: channel.clone(),
            unit: track.map(|track| track.channel.unit.clone()).unwrap_or_default(),
            window: track.ok_or(Lack::NoChannel).and_then(|track| board.window(track, length, now)),
        });
    }
    all
}

impl Bound {
    /// The larger of its spread and its trend, as a share of its mean. A temperature counts from absolute zero.
    pub fn unsteadiness(&self) -> Option<f64> {
        let (summary, unit) = (self.window.ok()?, Unit::parse(&self.unit).unwrap_or(Unit::ONE));
        let size = summary.spread.max(summary.trend.abs());
        Some(if size == 0.0 { 0.0 } else { size / (summary.mean + unit.offset_and_scale().0).abs() })
    }
}

/// What stands in the way of a capture, if anything.
pub fn obstacle(spec: &TableSpec, bound: &[Bound]) -> Option<String> {
    let has = |column: &Column| bound.iter().any(|own| own.column.variable.name == column.variable.name);
    let alternatives = || spec.columns.iter().filter(|column| column.need == Need::OneOf);
    let required = spec.columns.iter().find(|column| column.need == Need::Required && !has(column));
    let unbound = required
        .or(alternatives().next().filter(|_| !alternatives().any(has)))
        .or(spec.columns.first().filter(|_| bound.is_empty()));
    let lacking = || bound.iter().find_map(|own| Some(format!("{}: {}", own.channel, own.window.err()?.words())));
    unbound.map(|column| format!("Choose a channel for {}", column.variable.name)).or_else(lacking)
}

/// The table with one more row: each mean, and after them each spread. A row whose channels moved by more than the
/// share `steady_within` says by how much.
pub fn with_row(
    spec: &TableSpec,
    before: Option<&TableSource>,
    bound: &[Bound],
    steady_within: f64,
    is_simulated: bool,
) -> Result<TableSource> {
    if let Some(why) = obstacle(spec, bound) {
        return Err(Error::new(why));
    }
    let before = before.filter(|source| !is_blank(source)).cloned().unwrap_or_default();
    let mut grid = match Grid::of(&before) {
        None if before == TableSource::default() => Grid { columns: Vec::new(), rows: Vec::new() },
        grid => grid
            .ok_or_else(|| Error::new("the table holds a file or pasted rows; remove them to capture rows instead"))?,
    };
    while grid.rows.pop_if(|row| row.iter().all(|cell| cell.trim().is_empty())).is_some() {}
    let mut row = vec![String::new(); grid.columns.len()];
    for is_spread in [false, true] {
        for Bound { column, unit, window, .. } in bound {
            let name = format!("{}{}", column.variable.name, if is_spread { " spread" } else { "" });
            let index = column_of(&mut grid, &mut row, name, unit);
            let (measure, theirs) = (column.variable.measure, &grid.columns[index].1);
            let (from, to) = (measure.unit(unit)?, measure.unit(theirs)?);
            let is_like = |datum| (from.datum == datum) == (to.datum == datum);
            if !is_like(Datum::Fluid)
                || measure.needs_barometer(from) != measure.needs_barometer(to)
                || *measure == kind::ANY.0 && unit != theirs
            {
                return Err(Error::about(
                    column.variable.name,
                    format!("is in {theirs} in the table, which {unit} cannot be turned into"),
                ));
            }
            let summary = window.map_err(|lack| Error::new(lack.words()))?;
            let convert = |value| to.express(from.to_si(value));
            row[index] = if is_spread {
                shortest(convert(summary.spread) - convert(0.0), 3)
            } else {
                shortest(convert(summary.mean), 8)
            };
        }
    }
    let worst = bound.iter().filter_map(Bound::unsteadiness).fold(0.0, f64::max);
    if worst > steady_within {
        let index = column_of(&mut grid, &mut row, UNSTEADY.name.to_owned(), "%");
        // A channel whose mean is zero is infinitely far from steady.
        row[index] = shortest((100.0 * worst).min(1e6), 3);
    }
    grid.rows.push(row);
    let source = grid.source(&before);
    Ok(TableSource { simulated: source.simulated || is_simulated, ..source })
}

/// The index of a column, which is added to the grid and to the new `row` if they lack it.
fn column_of(grid: &mut Grid, row: &mut Vec<String>, name: String, unit: &str) -> usize {
    let index = grid.columns.iter().position(|(own, _)| *own == name).unwrap_or(grid.columns.len());
    if index == grid.columns.len() {
        grid.columns.push((name, unit.to_owned()));
        grid.rows.iter_mut().chain([row]).for_each(|row| row.push(String::new()));
    }
    index
}
