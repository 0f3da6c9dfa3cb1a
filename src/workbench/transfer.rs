//! Moves work from one place to another: into a file, into a link, or on to the next procedure.

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};

use super::grid::{Grid, is_blank};
use crate::error::{Error, Result, listed};
use crate::framework::{Form, Handed, HandedCell, Handoff, Job, Record, Report, RowOf, barometer};
use crate::procedures::find;
use crate::run::set_up::as_typed;
use crate::run::table_sources::{Files, NoFiles, read_one};
use crate::table::{Content, TableSource, Text};

/// Characters of a job in a link. Mail and chat programs cut longer ones.
const LONGEST_LINK: usize = 8000;

/// Puts a file's bytes into a table, exactly, so that its SHA-256 stays the same.
pub fn embed(source: &mut TableSource, bytes: Vec<u8>) {
    source.name = source.name.take().or(source.file.take());
    source.file = None;
    // A workbook and UTF-16 both hold zeros.
    match String::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => source.text = Some(text),
        Ok(text) => source.base64 = Some(BASE64_STANDARD.encode(text)),
        Err(other) => source.base64 = Some(BASE64_STANDARD.encode(other.as_bytes())),
    }
}

/// Takes a table's bytes out of it, if they are too much to work on between two keystrokes.
pub fn extract_if_heavy(source: &mut TableSource) -> Option<Vec<u8>> {
    if source.text.as_ref().is_some_and(|text| is_heavy(text.as_bytes())) && super::grid::Grid::of(source).is_none() {
        return source.text.take().map(String::into_bytes);
    }
    let bytes = BASE64_STANDARD.decode(source.base64.as_ref()?).ok().filter(|bytes| is_heavy(bytes))?;
    source.base64 = None;
    Some(bytes)
}

pub const HEAVY_BYTES: usize = 64_000;

/// A small workbook, archive or recording may unpack to any size.
fn is_heavy(bytes: &[u8]) -> bool {
    bytes.len() > HEAVY_BYTES || !Content::is_plain(bytes)
}

/// The job with every file inside it.
pub fn portable(job: &Job, files: &mut dyn Files) -> Result<Job> {
    let mut job = job.clone();
    for source in job.tables.values_mut() {
        if let Some(file) = &source.file {
            let bytes = files.bytes(file)?;
            embed(source, bytes);
        }
    }
    Ok(job)
}

pub fn to_link(job: &Job) -> Result<String> {
    let job =
        Job { record: Record { id: String::new(), result: Default::default(), ..job.record.clone() }, ..job.clone() };
    let link = BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_string(&job).unwrap_or_default());
    match link.len() <= LONGEST_LINK && job.tables.values().all(|source| source.file.is_none()) {
        true => Ok(link),
        false => Err(Error::new("this job is too large for a link; save it as a job file and send that")),
    }
}

pub fn from_link(link: &str) -> Result<Job> {
    let cut_short = |_| Error::new("the job in this link cannot be read; the link may have been cut short");
    let bytes =
        BASE64_URL_SAFE_NO_PAD.decode(link).ok().filter(|bytes| bytes.ends_with(b"}")).ok_or(()).map_err(cut_short)?;
    Job::from_bytes(bytes)
}

/// The titles and labels of what a hand-over has changed.
pub fn filled_in(before: &Job, after: &Job) -> String {
    let Ok(procedure) = find(&after.procedure) else { return String::new() };
    let is_new = |name: &str| {
        after.inputs.get(name).is_some_and(|own| before.inputs.get(name) != Some(own))
            || after.tables.get(name).is_some_and(|own| before.tables.get(name) != Some(own))
    };
    let tables = procedure.tables.iter().filter(|spec| is_new(spec.name)).map(|spec| spec.title);
    let inputs = procedure.inputs().filter(|input| is_new(input.name())).map(|input| input.variable.label);
    listed(tables.chain(inputs).map(|label| format!("“{label}”")))
}

/// `onto`, with what one of the report's hand-overs gives it.
pub fn handed(from: &Job, report: &Report, label: &str, mut onto: Job) -> Result<Job> {
    let handoff = report.handoffs.iter().find(|handoff| handoff.label == label && handoff.procedure == onto.procedure);
    let handoff =
        handoff.ok_or_else(|| Error::new("that result no longer passes, or has changed, so it is not handed on"))?;
    for (name, value) in &handoff.inputs {
        match value.is_empty() {
            true => onto.inputs.remove(*name),
            false => onto.inputs.insert(name.to_string(), Text(value.clone())),
        };
    }
    let keeps_earlier = onto.handed.iter().any(|own| own.is_left_in(&onto) && !is_replaced(own, handoff));
    carry_origin(from, handoff, &mut onto)?;
    for (theirs, ours) in &handoff.tables {
        let computed = || {
            let name = format!("{} of {}", report.table(ours)?.spec.title, report.procedure.id);
            Some(TableSource {
                name: Some(name),
                text: Some(report.table(ours)?.to_csv()),
                warnings: handoff.warnings.clone(),
                simulated: from.is_simulated(),
                ..TableSource::default()
            })
        };
        match from.tables.get(*ours).cloned().or_else(computed) {
            Some(source) => onto.tables.insert(theirs.to_string(), source),
            None => onto.tables.remove(*theirs),
        };
    }
    if let Some(cell) = &handoff.cell {
        let mut source = with_cell(&onto, cell)?;
        // Each names its cell, so that it goes when that cell is handed over again.
        let place = match cell.row {
            RowOf::Gas(gas) => format!("{} of {gas}: ", cell.column),
            RowOf::Index(row) => format!("{} in row {}: ", cell.column, row + 1),
        };
        source.warnings.retain(|own| !own.starts_with(&place));
        source.warnings.extend(handoff.warnings.iter().map(|own| format!("{place}{own}")));
        source.simulated |= from.is_simulated();
        onto.tables.insert(cell.table.to_owned(), source);
    }
    onto.edition = from.edition;
    // A table carries its own label, and takes it along when it is replaced.
    let is_given_simulated = from.is_simulated() && handoff.tables.iter().all(|(_, ours)| ours.is_empty());
    onto.simulated = is_given_simulated || onto.simulated && keeps_earlier;
    onto.forget_result();
    Ok(onto)
}

fn is_replaced(earlier: &Handed, by: &Handoff) -> bool {
    earlier.inputs.keys().all(|name| by.inputs.iter().any(|(own, _)| own == name))
}

/// The job's table as typed rows, with that one cell changed.
fn with_cell(job: &Job, cell: &HandedCell) -> Result<TableSource> {
    let spec = find(&job.procedure)?.tables.iter().find(|spec| spec.name == cell.table);
    let spec = spec.ok_or_else(|| Error::new("is not one of this procedure's").in_table(cell.table))?;
    let old = job.tables.get(cell.table).filter(|own| !is_blank(own) && !own.awaits_file());
    let before = match old {
        Some(own) if Grid::of(own).is_some() => own.clone(),
        Some(own) => as_typed(&read_one(spec, own, barometer(job)?, &mut NoFiles)?, own, &|_| false),
        None => TableSource::default(),
    };
    let mut grid = Grid::of(&before).unwrap_or_else(|| Grid::new(spec, job.unit_system));
    match cell.row {
        RowOf::Gas(gas) => grid.set_for_gas(spec, gas, cell.column, &cell.value),
        RowOf::Index(row) => grid.set(spec, row, cell.column, &cell.value),
    }
    Ok(TableSource { warnings: old.map(|own| own.warnings.clone()).unwrap_or_default(), ..grid.source(&before) })
}

/// Ties the result's name and warnings to the values that it hands over. A choice is no result, and outlives them.
fn carry_origin(from: &Job, handoff: &Handoff, onto: &mut Job) -> Result<()> {
    let procedure = find(handoff.procedure)?;
    let is_value = |name: &str| procedure.input(name).is_some_and(|input| !matches!(input.form, Form::Choice(_)));
    let mut handed = std::mem::take(&mut onto.handed);
    for earlier in &mut handed {
        earlier.inputs.retain(|name, _| handoff.inputs.iter().all(|(own, _)| own != name));
    }
    // A file that goes along is read again, and may be corrected there.
    let is_of_file = |warning: &str| {
        let table = warning.strip_prefix("Table ").and_then(|rest| rest.split([':', ',']).next());
        handoff.tables.iter().any(|(_, ours)| Some(*ours) == table && from.tables.contains_key(*ours))
    };
    let values = handoff.inputs.iter().filter(|(name, _)| is_value(name));
    handed.push(Handed {
        from: from.procedure.clone(),
        record: Record { notes: String::new(), result: Default::default(), ..from.record.clone() },
        sources: from.tables.values().filter(|own| !own.awaits_file()).map(|own| own.title().to_owned()).collect(),
        inputs: values
            .map(|(name, value)| (name.to_string(), Text(value.clone())))
            .filter(|own| !own.1.0.is_empty())
            .collect(),
        warnings: handoff.warnings.iter().filter(|own| !is_of_file(own)).cloned().collect(),
        ..Handed::default()
    });
    handed.retain(|own| own.is_left_in(onto));
    onto.handed = handed;
    Ok(())
}
