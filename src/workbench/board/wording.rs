//! The board in words, the same on the page, in a report and in a calendar.

use super::cell::Cell;
use super::entry::Event;
use super::standing::{Done, Row, State};
use crate::cfr::schedule::checks::{ANALYZER_LINEARITY, After, ECD_LINEARITY, LEAK};
use crate::framework::{Job, with_warnings};
use crate::present::document::CellChecks;
use crate::workbench::history;

/// Words, and the class that colours them: `pass`, `warned`, `fail` or none.
pub struct Mark {
    pub class: &'static str,
    pub words: String,
}

impl Mark {
    /// The sign tells a clean pass and a failure from the rest without colour.
    pub fn html(&self) -> String {
        let sign = match self.class {
            "pass" => "✓ ",
            "fail" => "✕ ",
            _ => "",
        };
        format!("<b class=\"mark {}\">{sign}{}</b>", self.class, self.words)
    }
}

/// The worst first.
const STATES: [(State, &str, &str); 6] = [
    (State::Failed, "Failed", "failed"),
    (State::Overdue, "Overdue", "overdue"),
    (State::NeverDone, "Never done", "never done"),
    (State::DueSoon, "Due soon", "due soon"),
    (State::Current, "Current", "current"),
    (State::Waived, "Waived", "waived"),
];

impl Row<'_> {
    /// The pass that its state rests on.
    fn pass(&self) -> Option<&Done<'_>> {
        self.standing.last.as_ref().filter(|_| matches!(self.standing.state, State::Current | State::DueSoon))
    }

    pub fn mark(&self) -> Mark {
        let state = self.standing.state;
        let mut words = STATES.iter().find(|own| own.0 == state).map_or("Advised", |own| own.1).to_owned();
        let (warnings, is_simulated) = self.pass().map_or((0, false), |done| (done.warnings, done.is_simulated));
        words += &with_warnings(warnings);
        words += if is_simulated { ", on simulated data" } else { "" };
        let class = match state {
            State::Failed | State::Overdue | State::NeverDone => "fail",
            State::Current if warnings == 0 && !is_simulated => "pass",
            State::Current | State::DueSoon => "warned",
            State::Waived | State::Advised => "",
        };
        Mark { class, words }
    }

    /// Its paragraph, and how often it is needed.
    pub fn rule(&self) -> String {
        let check = self.done_as.0;
        let often = match (self.standing.days, check.after) {
            (Some(0), _) => "8 hours".to_owned(),
            (Some(days), _) if check.days == Some(days) => format!("{days} days"),
            (Some(days), _) => format!("{days} days, by the lab's own rule"),
            (None, After::Nothing) => "advised".to_owned(),
            (None, After::ChangeOfResponse) => "after a change".to_owned(),
            (None, _) => "after major maintenance".to_owned(),
        };
        format!("{} · {often}", self.check.paragraph)
    }

    /// When it was last done, and how that came out. A second line says what that leaves to be taken on trust.
    pub fn last(&self) -> String {
        let Some(done) = self.standing.last else { return String::new() };
        let outcome = match done.has_passed {
            false => "failed",
            true if done.job.is_some() && done.record.result["checks"][0].is_null() => "calculated",
            true => "passed",
        };
        let (notes, unjudged) =
            (done.record.notes.trim(), done.record.result["not_checked"].as_array().map_or(0, Vec::len));
        let source = match (done.job.is_none(), done.is_simulated) {
            (true, _) => format!("\nLogged by hand{}{notes}", if notes.is_empty() { "" } else { ": " }),
            (_, true) => "\nSimulated data".to_owned(),
            _ if done.has_passed && unjudged > 0 => format!("\nCriteria not checked: {unjudged}"),
            _ => String::new(),
        };
        format!("{}, {outcome}{source}", done.moment.0)
    }

    /// When it is next due, or why it is due now.
    pub fn next(&self) -> String {
        let standing = &self.standing;
        match (standing.undone_by, standing.until) {
            (Some(entry), _) => {
                let work = match entry.event {
                    Event::Installed => "installation",
                    Event::MajorMaintenance => "major maintenance",
                    Event::OtherMaintenance => "maintenance",
                    Event::ChangeOfResponse => "a change",
                    _ => "optimization",
                };
                let is_same_day = standing.last.is_some_and(|done| done.moment.0 == entry.day);
                format!("After {work} on {}{}", entry.day, if is_same_day { ", logged after this check" } else { "" })
            }
            _ if standing.days == Some(0) && self.pass().is_some() => "8 hours after it; check the time".to_owned(),
            _ if standing.state == State::Waived => String::new(),
            _ if standing.days == Some(0) => "Before each test".to_owned(),
            (_, Some(until)) if standing.state == State::Overdue => format!("Ran out on {until}"),
            (_, Some(until)) => format!("Good through {until}"),
            _ if standing.state.bars_testing() => "Before the next test".to_owned(),
            _ => String::new(),
        }
    }
}

impl Cell<'_> {
    pub fn verdict(&self) -> Mark {
        let rows = self.rows();
        let any = |is: fn(&Row) -> bool| rows.iter().any(|(_, row)| is(row));
        let is_analyzer = |row: &Row| [ANALYZER_LINEARITY.id, ECD_LINEARITY.id].contains(&row.check.id);
        let (class, words) = if any(|row| row.standing.state.bars_testing()) {
            ("fail", "Not fit to test")
        } else if rows.is_empty() {
            ("fail", "No equipment is listed")
        } else if any(|row| row.pass().is_some_and(|done| done.is_simulated)) {
            ("fail", "Not shown to be fit: some data is simulated")
        } else if self.not_counted.has_failure || self.items.iter().any(|item| item.not_counted.has_failure) {
            ("fail", "Not shown to be fit: a failed record is not counted")
        } else if any(is_analyzer) && !any(|row| row.check.id == LEAK.id) {
            ("fail", "Not shown to be fit: list its sampling system, for the leak check")
        } else if any(|row| row.pass().is_some_and(|done| done.warnings > 0)) {
            ("warned", "Fit to test, with warnings")
        } else if any(|row| row.pass().is_some() && row.standing.days == Some(0)) {
            ("warned", "Fit to test, within 8 hours of the day's checks")
        } else {
            ("pass", "Fit to test")
        };
        Mark { class, words: words.to_owned() }
    }

    /// How many checks are in each state.
    pub fn tally(&self) -> String {
        let (rows, mut counts) = (self.rows(), Vec::new());
        for (state, _, words) in STATES {
            match rows.iter().filter(|(_, row)| row.standing.state == state).count() {
                0 => {}
                count => counts.push(format!("{count} {words}")),
            }
        }
        counts.join(", ")
    }

    /// A line for each check that is due or soon will be, the worst first.
    pub fn due(&self) -> Vec<String> {
        let (rows, mut lines) = (self.rows(), Vec::new());
        for (state, words, _) in STATES.into_iter().filter(|own| own.0.bars_testing() || own.0 == State::DueSoon) {
            for (item, row) in rows.iter().filter(|(_, row)| row.standing.state == state) {
                lines.push(format!("{words}: {}, {}", item.id, row.check.title));
            }
        }
        lines
    }
}

/// What a test's report says of its cell. A test with no date is taken to be today's, as its report is.
pub fn for_report(jobs: &[&Job], test: &Job, today: &str) -> CellChecks {
    let (name, date) = (test.record.cell.trim(), test.record.date.trim());
    let Some(day) = history::date(if date.is_empty() { today } else { date }).filter(|_| !name.is_empty()) else {
        return CellChecks::default();
    };
    let cell = Cell::on(jobs, name, day);
    let mut checks = CellChecks { verdict: format!("{name} on {day}: {}", cell.verdict().words), ..Default::default() };
    for (item, row) in cell.rows() {
        let next = if row.remark.is_empty() { row.next() } else { format!("{}\n{}", row.remark, row.next()) };
        let check = format!("{}\n{}", row.check.title, row.rule());
        checks.rows.push(vec![item.id.to_owned(), check, row.mark().words, row.last(), next]);
    }
    checks.notes.extend(Some(cell.tally()).filter(|tally| !tally.is_empty()).map(|tally| format!("In all: {tally}.")));
    checks.notes.extend_from_slice(&cell.not_counted.notes);
    cell.items.iter().for_each(|item| checks.notes.extend_from_slice(&item.not_counted.notes));
    if !checks.rows.is_empty() {
        checks
            .notes
            .push("This is how the day ended: a check of that date counts even if it came after the test.".to_owned());
    }
    checks
}
