//! The records that might be thought to count toward a cell and do not. A failure among them must not go unseen.

use chrono::NaiveDate;

use super::entry::{Entry, is_same_name};
use super::forms;
use super::standing::{History, REPEAT, Row, day_done, not_counted, saved_on};
use crate::framework::{Job, Record};
use crate::workbench::history;

#[derive(Default)]
pub struct Uncounted {
    /// Each record, and why.
    pub notes: Vec<String>,
    /// One of them failed, and has not been saved or done again since.
    pub has_failure: bool,
}

pub fn of_item(history: &History, rows: &[Row], jobs: &[&Job], day: NaiveDate) -> Uncounted {
    let mut found = Uncounted::default();
    let mut all = Vec::new();
    for row in rows {
        all.extend(forms::of(row.check).into_iter().chain(forms::of(row.done_as.0)).map(|form| (row, form)));
    }
    for job in history.results.iter().filter(|job| !is_later(job, day)) {
        let has_form = all.iter().any(|(_, form)| form.procedure == job.procedure);
        let its_row = all.iter().copied().find(|(_, form)| form.is_of(job));
        let last = its_row.and_then(|(row, _)| row.standing.last);
        let why = match day_done(&job.record) {
            _ if !has_form => continue,
            None if history::date(&job.record.date).is_some() => "it was saved before that date",
            None => "its date is not written as 2026-03-02",
            _ if its_row.is_none() => "its form was set for another kind of equipment",
            _ if !forms::is_whole_check(job) => "it has no table of readings",
            Some(own)
                if forms::is_simulated(job) && last.is_some_and(|last| !last.is_simulated && last.moment.0 <= own) =>
            {
                "its data is simulated"
            }
            _ => continue,
        };
        found.notes.push(not_counted(&job.record, why));
        found.has_failure |= is_open_failure(job, its_row.map(|own| own.1), jobs);
    }
    for row in rows.iter().filter(|row| row.done_as.0.id == row.check.id) {
        // To save a record twice is worth no remark, unless something came between.
        let told = row.standing.set_aside.iter().filter(|own| own.1 != REPEAT || row.standing.state.bars_testing());
        found.notes.extend(told.map(|(record, why)| not_counted(record, why)));
    }
    found
}

/// The failed checks that may be the cell's, but are under no id that it ever had. `moves` are the cell's.
pub fn of_cell(name: &str, moves: &[Entry], rows: &[&Row], jobs: &[&Job], day: NaiveDate) -> Uncounted {
    let mut found = Uncounted::default();
    for job in jobs.iter().filter(|job| job.record.result["status"] == "fail" && !is_later(job, day)) {
        let Record { cell, equipment_id, .. } = &job.record;
        let may_follow = |row: &&Row| {
            forms::of(row.done_as.0).iter().any(|form| form.is_of(job))
                && row.standing.last.is_some_and(|last| last.record.id < job.record.id)
        };
        let may_be_its_own = match (cell.trim(), equipment_id.trim()) {
            ("", "") => rows.iter().any(may_follow),
            _ => {
                is_same_name(cell, name)
                    && forms::is_for_a_check(job)
                    && !moves.iter().any(|own| is_same_name(&own.record.equipment_id, equipment_id))
            }
        };
        if may_be_its_own && is_open_failure(job, None, jobs) {
            found.notes.push(not_counted(&job.record, "it does not have the id of an item in this cell"));
            found.has_failure = true;
        }
    }
    found
}

/// By its date, or where that cannot be right by when it was saved.
fn is_later(job: &Job, day: NaiveDate) -> bool {
    day_done(&job.record).or_else(|| saved_on(&job.record, -12)).is_some_and(|own| own > day)
}

/// What was saved later takes its place: the same readings, or the same check of the same equipment.
fn is_open_failure(job: &Job, form: Option<forms::Form>, jobs: &[&Job]) -> bool {
    let replaces = |later: &&Job| {
        let is_same_check = is_same_name(&later.record.equipment_id, &job.record.equipment_id)
            && form.is_none_or(|form| form.is_of(later));
        later.record.id > job.record.id
            && later.procedure == job.procedure
            && !later.record.result.is_null()
            && !forms::is_simulated(later)
            && (is_same_check || forms::has_same_readings(later, job))
    };
    job.record.result["status"] == "fail" && !forms::is_simulated(job) && !jobs.iter().any(replaces)
}
