//! The board's view of the records, and the day.

use std::sync::LazyLock;

use gloo::timers::callback::Interval;
use leptos::prelude::*;

use super::{records, settings};
use crate::app::browser;
use crate::framework::Job;
use crate::workbench::Question;
use crate::workbench::board::wording;

const CELL: &str = "board cell";

/// The cell that the board shows. A tablet at a cell stays with it.
pub static CHOSEN: LazyLock<ArcRwSignal<Option<String>>> = LazyLock::new(|| ArcRwSignal::new(settings::read(CELL)));

pub fn choose(cell: String) {
    settings::write(CELL, &cell);
    CHOSEN.set(Some(cell));
}

static MIDNIGHT: LazyLock<ArcTrigger> = LazyLock::new(|| {
    let mut day = browser::today();
    let look = move || {
        if std::mem::replace(&mut day, browser::today()) != day {
            MIDNIGHT.notify();
        }
    };
    Interval::new(30_000, look).forget();
    ArcTrigger::new()
});

/// A view that reads it follows it, so that a board left open overnight does not show yesterday.
pub fn today() -> String {
    MIDNIGHT.track();
    browser::today()
}

/// The records that can be read, the oldest first, for a view to follow.
pub fn with_jobs<T>(read: impl FnOnce(&[&Job]) -> T) -> T {
    let all = records::ALL.read();
    read(&jobs_of(all.iter().flatten().next().map_or(&[], Vec::as_slice)))
}

fn jobs_of(stored: &[records::Stored]) -> Vec<&Job> {
    stored.iter().rev().filter_map(|stored| stored.job.as_ref().ok()).collect()
}

/// A record that cannot be read may be a failure, or maintenance.
pub fn doubt() -> Option<&'static str> {
    let is_whole = |all: &Vec<records::Stored>| all.iter().all(|stored| stored.job.is_ok());
    let is_in_doubt = records::ALL.with(|all| all.as_ref().is_some_and(|all| !all.as_ref().is_ok_and(is_whole)));
    is_in_doubt.then_some("Some records cannot be read, and the board does not count them. See Records.")
}

/// Asks for the job's report, with the checks of its cell.
pub fn report(job: &Job, standalone: bool) -> Question {
    untrack(|| {
        let mut checks = with_jobs(|jobs| wording::for_report(jobs, job, &browser::today()));
        checks.notes.extend(doubt().filter(|_| !checks.rows.is_empty()).map(str::to_owned));
        Question::Document { standalone, checks }
    })
}
