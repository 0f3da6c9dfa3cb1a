//! A job's two parts: the set-up of the cell, which stays, and one test, which does not.

use std::collections::BTreeSet;

use super::table_sources::{Files, check_table_names, read_one};
use crate::error::Result;
use crate::framework::{Job, Procedure, TableSpec, barometer};
use crate::procedures::find;
use crate::table::{Cell, Found, ReadColumn, Separator, TYPED, Table, TableSource, export};
use crate::units::{Unit, shortest};

fn is_of_test(spec: &TableSpec, column: &ReadColumn) -> bool {
    spec.columns.iter().any(|own| own.variable.name == column.variable.name && own.is_of_test)
}

fn is_filled(column: &ReadColumn) -> bool {
    column.values.iter().any(|cell| cell != Cell::Blank)
}

/// A table of the set-up that has columns for one test, as it is read. `None` for any other.
fn mixed(job: &Job, spec: &'static TableSpec, source: &TableSource, files: &mut dyn Files) -> Result<Option<Table>> {
    let is_mixed = spec.is_of_set_up && !source.awaits_file() && spec.columns.iter().any(|column| column.is_of_test);
    is_mixed.then(|| read_one(spec, source, barometer(job)?, files)).transpose()
}

/// A table as typed rows, with nothing in the columns that are to be blank.
pub fn as_typed(table: &Table, source: &TableSource, is_blank: &dyn Fn(&ReadColumn) -> bool) -> TableSource {
    let columns: Vec<&ReadColumn> = table.columns.iter().filter(|own| own.found != Found::Spare).collect();
    let text_of = |column: &ReadColumn, row: usize| match column.values.get(row) {
        Cell::Number(si) if !is_blank(column) => {
            shortest(column.held().measure.unit(&column.unit).unwrap_or(Unit::ONE).express(si), 14)
        }
        Cell::Word(word) if !is_blank(column) => word.to_owned(),
        _ => String::new(),
    };
    // Other tables name an interval by its row, so one that is left out keeps its place, as a copy of the first.
    let last = table.rows.at(table.rows.len() - 1).number;
    let rows = (1..=last).map(|number| table.rows.index_of(number).unwrap_or(0));
    let left_out = source.omit.iter().copied().chain(table.skipped.iter().map(|row| row.number));
    let rows = rows.map(|row| columns.iter().map(|column| text_of(column, row)).collect::<Vec<_>>());
    let headings = columns.iter().map(|column| export::heading(column.variable.name, &column.unit)).collect();
    TableSource {
        name: Some(TYPED.to_owned()),
        text: Some([headings].into_iter().chain(rows).map(|cells: Vec<String>| cells.join("\t") + "\n").collect()),
        separator: Some(Separator::Tab),
        header_row: Some(1),
        omit: left_out.filter(|number| *number <= last).collect::<BTreeSet<_>>().into_iter().collect(),
        reasons: source.reasons.clone(),
        simulated: source.simulated,
        ..TableSource::default()
    }
}

/// With the test's cells blank. `None` where nothing else is in it.
fn blanked(spec: &TableSpec, table: &Table, source: &TableSource) -> Option<TableSource> {
    table.columns.iter().find(|own| own.found != Found::Spare && !is_of_test(spec, own) && is_filled(own))?;
    let is_from_grid = source.name.as_deref() == Some(TYPED)
        && (source.separator, source.header_row) == (Some(Separator::Tab), Some(1));
    let Some(text) = source.text.as_ref().filter(|_| is_from_grid) else {
        return Some(as_typed(table, source, &|column| is_of_test(spec, column)));
    };
    // Typed cells stay as they are, since each may have a unit of its own.
    let (headings, rows) = text.split_once('\n')?;
    let is_kept =
        |heading: &str| !table.columns.iter().any(|own| own.heading == heading.trim() && is_of_test(spec, own));
    let row = |line: &str| {
        let cells = line.split('\t').zip(headings.split('\t'));
        cells.map(|(cell, heading)| if is_kept(heading) { cell } else { "" }).collect::<Vec<_>>().join("\t") + "\n"
    };
    Some(TableSource {
        text: Some(format!("{headings}\n{}", rows.lines().map(row).collect::<String>())),
        ..source.clone()
    })
}

fn keeps(procedure: &Procedure, name: &str) -> bool {
    procedure.all_groups().any(|group| group.inputs.iter().any(|input| input.name() == name && group.keeps(input)))
}

/// The job's set-up, which is also the job that its next test starts from. A log leaves only the way that it was read.
pub fn of(job: &Job, files: &mut dyn Files) -> Result<Job> {
    let (procedure, mut set_up) = (find(&job.procedure)?, job.clone());
    check_table_names(procedure, job)?;
    // A name that is not known stays, to be refused and not lost.
    set_up.inputs.retain(|name, _| keeps(procedure, name) || procedure.input(name).is_none());
    for spec in procedure.tables {
        let Some(source) = set_up.tables.remove(spec.name) else { continue };
        let kept = match mixed(job, spec, &source, files)? {
            Some(table) => blanked(spec, &table, &source),
            None if spec.is_of_set_up => Some(source),
            None if source.is_entered() => None,
            None => Some(source.choices()).filter(TableSource::awaits_file),
        };
        set_up.tables.extend(kept.map(|kept| (spec.name.to_owned(), kept)));
    }
    set_up.record = job.record.of_set_up();
    set_up.handed = job.handed.iter().filter(|own| !own.is_throughout && own.is_left_in(&set_up)).cloned().collect();
    set_up.simulated &= !set_up.inputs.is_empty();
    Ok(set_up)
}

/// What else of one test the job holds, in words: all that would go on being used if only `table` were replaced.
pub fn rest_of_test(job: &Job, table: &str, files: &mut dyn Files) -> Result<Vec<String>> {
    let (procedure, mut rest) = (find(&job.procedure)?, Vec::new());
    for (spec, source) in procedure.sources(job).filter(|(spec, _)| spec.name != table) {
        match mixed(job, spec, &source, files) {
            Ok(Some(read)) => {
                let filled = read.columns.iter().filter(|own| is_of_test(spec, own) && is_filled(own));
                rest.extend(filled.map(|column| format!("{} of the {}", column.variable.name, spec.name)));
            }
            Ok(None) if spec.is_of_set_up => {}
            Ok(None) | Err(_) => rest.push(format!("table {}", spec.name)),
        }
    }
    let is_typed = |name: &str| job.inputs.get(name).is_some_and(|text| !text.0.trim().is_empty());
    let inputs = procedure.inputs().map(|input| input.name()).filter(|name| is_typed(name) && !keeps(procedure, name));
    rest.extend(inputs.map(str::to_owned));
    Ok(rest)
}

/// The job, with whatever it leaves out taken from a set-up.
#[cfg(not(target_arch = "wasm32"))]
pub fn joined(mut job: Job, set_up: Job) -> Job {
    job.inputs = set_up.inputs.into_iter().chain(job.inputs).collect();
    job.display = set_up.display.into_iter().chain(job.display).collect();
    for (name, theirs) in set_up.tables {
        match job.tables.get_mut(&name) {
            Some(own) if theirs.awaits_file() => own.fill_in(&theirs),
            Some(_) => {}
            None => drop(job.tables.insert(name, theirs)),
        }
    }
    if job.record.equipment_id.is_empty() {
        job.record.equipment_id = set_up.record.equipment_id;
    }
    if job.record.cell.is_empty() {
        job.record.cell = set_up.record.cell;
    }
    if job.unit_system == Default::default() {
        job.unit_system = set_up.unit_system;
    }
    job.handed.extend(set_up.handed);
    Job { simulated: job.simulated || set_up.simulated, set_up: None, set_up_name: set_up.set_up_name, ..job }
}

/// The job joined with the set-up that it names, if it names one.
#[cfg(not(target_arch = "wasm32"))]
pub fn resolved(job: Job, files: &mut dyn Files) -> Result<Job> {
    use crate::error::{Error, quoted};
    let Some(path) = job.set_up.clone() else { return Ok(job) };
    let mut read = || {
        let mut set_up = Job::from_bytes(files.bytes(&path)?)?;
        if set_up.procedure != job.procedure {
            return Err(Error::new(format!(
                "it is for {}, and the job for {}",
                quoted(&set_up.procedure),
                quoted(&job.procedure)
            )));
        } else if set_up.edition != job.edition {
            let [theirs, own] = [set_up.edition, job.edition].map(|edition| edition.name());
            return Err(Error::new(format!(
                "it is for the edition of {theirs}, and the job for that of {own}; give both the same"
            )));
        } else if set_up.set_up.is_some() {
            return Err(Error::new("it names a set-up of its own"));
        }
        let folder = std::path::Path::new(&path).parent().unwrap_or("".as_ref());
        for file in set_up.tables.values_mut().filter_map(|source| source.file.as_mut()) {
            *file = folder.join(&*file).to_string_lossy().into_owned();
        }
        // Any job may serve, and none of its own test comes along.
        of(&set_up, files)
    };
    let set_up = read().map_err(|error| error.within(&format!("set-up {}", quoted(&path))))?;
    Ok(joined(job, set_up))
}
