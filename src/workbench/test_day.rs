//! Set-ups among the records, and what is left of one test when a file of another takes its place.

use super::grid::is_blank;
use crate::error::Result;
use crate::framework::{Handed, Job, Procedure, Record};
use crate::run::set_up;
use crate::run::table_sources::{Files, NoFiles};
use crate::table::TableSource;

/// Whether its work comes a test at a time, with a set-up that stays.
pub fn has_tests(procedure: &Procedure) -> bool {
    let has_set_up = procedure.groups.iter().any(|group| group.is_of_set_up)
        || procedure.tables.iter().any(|spec| spec.is_of_set_up);
    has_set_up && procedure.tables.iter().any(|spec| spec.is_required && !spec.is_of_set_up)
}

/// A set-up as it is kept among the records: under its own name, and with no result.
pub fn named(mut set_up: Job, name: &str, date: &str) -> Job {
    set_up.set_up_name = name.trim().to_owned();
    set_up.record = Record { name: set_up.set_up_name.clone(), date: date.to_owned(), ..set_up.record };
    set_up
}

pub fn is_set_up(job: &Job) -> bool {
    !job.set_up_name.is_empty() && job.record.name == job.set_up_name && job.record.result.is_null()
}

/// Each table that was replaced leaves a mark in the job until the user says what is to become of the rest.
fn is_mark(handed: &Handed, procedure: &Procedure) -> bool {
    handed.is_throughout && procedure.tables.iter().any(|spec| spec.name == handed.from)
}

fn replaced(procedure: &Procedure, job: &Job) -> Vec<String> {
    job.handed.iter().filter(|own| is_mark(own, procedure)).map(|own| own.from.clone()).collect()
}

/// In the form's words, all that is of one test and is not in these tables.
fn left_over(procedure: &Procedure, job: &Job, replaced: &[String]) -> Vec<String> {
    let mut rest = job.clone();
    rest.tables.retain(|name, source| !replaced.contains(name) && !is_blank(source));
    let label = |item: String| {
        let table = procedure.tables.iter().find(|spec| item.strip_prefix("table ") == Some(spec.name));
        let of_table = table.map(|spec| format!("{} ({})", spec.title, job.tables[spec.name].title()));
        of_table.or_else(|| Some(procedure.input(&item)?.variable.label.to_owned())).unwrap_or(item)
    };
    let mut items: Vec<String> =
        set_up::rest_of_test(&rest, "", &mut NoFiles).unwrap_or_default().into_iter().map(label).collect();
    // One table's columns are named together.
    items.dedup_by(|next, first| match (first.split_once(" of the "), next.split_once(" of the ")) {
        (Some((columns, table)), Some((column, same)))
            if table == same && procedure.tables.iter().any(|spec| spec.name == table) =>
        {
            *first = format!("{columns}, {column} of the {table}");
            true
        }
        _ => false,
    });
    items.extend((!job.record.name.is_empty() || !job.record.date.is_empty()).then(|| "its name and date".to_owned()));
    items
}

/// Puts a table in, or with `None` takes it out. If that ends a test of which more is left, the result warns of it.
pub fn replace_table(procedure: &Procedure, job: &mut Job, table: &str, source: Option<TableSource>) {
    let old = match source {
        Some(source) => job.tables.insert(table.to_owned(), source),
        None => job.tables.remove(table),
    };
    let is_of_test =
        has_tests(procedure) && procedure.tables.iter().any(|spec| spec.name == table && !spec.is_of_set_up);
    let ends_a_test =
        old.is_some_and(|old| !old.awaits_file() && !is_blank(&old) && job.tables.get(table) != Some(&old));
    let mut tables = replaced(procedure, job);
    if !is_of_test || !ends_a_test && tables.is_empty() {
        return;
    }
    // A second file for one table starts yet another test.
    let is_again = ends_a_test && tables.iter().any(|own| own == table);
    tables.retain(|own| own != table && !is_again);
    tables.push(table.to_owned());
    keep_rest(procedure, job);
    let rest = left_over(procedure, job, &tables);
    if !rest.is_empty() {
        let warning = format!("This was replaced, but these are still from the test before: {}.", rest.join("; "));
        job.handed.push(Handed::throughout(table, &warning));
        let earlier = tables.into_iter().filter(|own| own != table);
        job.handed.extend(earlier.map(|from| Handed { from, is_throughout: true, ..Handed::default() }));
    }
}

/// What the user has still to be asked about, after this table was replaced.
pub fn question<'a>(job: &'a Job, table: &str) -> Option<&'a str> {
    job.handed.iter().find(|own| own.is_throughout && own.from == table)?.warnings.first().map(String::as_str)
}

/// One answer: the rest belongs to this test too.
pub fn keep_rest(procedure: &Procedure, job: &mut Job) {
    job.handed.retain(|own| !is_mark(own, procedure));
}

/// The other: the set-up, with only the tables that were replaced.
pub fn without_rest(procedure: &Procedure, job: &Job, files: &mut dyn Files) -> Result<Job> {
    let (mut next, tables) = (set_up::of(job, files)?, replaced(procedure, job));
    next.tables.extend(
        job.tables
            .iter()
            .filter(|(name, _)| tables.contains(name))
            .map(|(name, source)| (name.clone(), source.clone())),
    );
    Ok(next)
}
