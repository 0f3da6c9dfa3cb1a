//! What the board is told, such as that an analyzer was repaired. An entry is a record with no result, so it is stored,
//! backed up and merged as any other. None is ever changed, so the board can be had as it was on any day.

use chrono::NaiveDate;

use crate::cfr::schedule::equipment;
use crate::error::{Error, Result, quoted};
use crate::framework::{Job, Record};
use crate::table::Text;
use crate::workbench::history;

/// In the place of a procedure's id.
const BOARD: &str = "board";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// The value is the kind of equipment.
    Installed,
    Removed,
    MajorMaintenance,
    OtherMaintenance,
    ChangeOfResponse,
    Passed,
    Failed,
    /// The value is the waiver, or empty to end one.
    Waiver,
    /// The value is the lab's own interval in days, or empty to end one.
    Interval,
}

const NAMES: [(Event, &str); 9] = [
    (Event::Installed, "installed"),
    (Event::Removed, "removed"),
    (Event::MajorMaintenance, "major-maintenance"),
    (Event::OtherMaintenance, "other-maintenance"),
    (Event::ChangeOfResponse, "change-of-response"),
    (Event::Passed, "passed"),
    (Event::Failed, "failed"),
    (Event::Waiver, "waiver"),
    (Event::Interval, "interval"),
];

/// Orders what happened: by its date, and within a day by when it was saved.
pub type Moment<'a> = (NaiveDate, &'a str);

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub record: &'a Record,
    /// The earliest there is, for equipment that was installed before its records begin.
    pub day: NaiveDate,
    pub event: Event,
    /// Empty where it is about the whole item.
    pub check: &'a str,
    pub value: &'a str,
    /// The equipment whose check a waiver rests on.
    pub by: &'a str,
}

pub fn is_entry(job: &Job) -> bool {
    job.procedure == BOARD
}

/// For the ids of equipment and the names of cells, which are typed many times.
pub fn is_same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}

pub fn input<'a>(job: &'a Job, name: &str) -> &'a str {
    job.inputs.get(name).map_or("", |text| text.0.trim())
}

impl<'a> Entry<'a> {
    pub fn of(job: &'a Job) -> Result<Self> {
        let (record, value) = (&job.record, input(job, "value"));
        let unknown = |text: &str| Error::new(format!("this version's board does not know {}", quoted(text)));
        let name = input(job, "event");
        let (event, _) = *NAMES.iter().find(|(_, own)| *own == name).ok_or_else(|| unknown(name))?;
        let day = match history::date(&record.date) {
            Some(day) => day,
            None if event == Event::Installed && record.date.is_empty() => NaiveDate::MIN,
            None => return Err(Error::new("give its date")),
        };
        let entry = Self { record, day, event, check: input(job, "check"), value, by: input(job, "by") };
        match event {
            Event::Installed | Event::Removed if record.cell.trim().is_empty() => Err(Error::new("name the cell")),
            _ if record.equipment_id.trim().is_empty() => Err(Error::new("give the equipment's id")),
            Event::Installed if value.is_empty() => Err(Error::new("choose the kind of equipment")),
            Event::Installed if equipment::find(value).is_none() => Err(unknown(value)),
            Event::Interval if !value.is_empty() && entry.days().is_none() => {
                Err(Error::new(format!("the interval must be from 1 to 9999 whole days, but found {}", quoted(value))))
            }
            _ => Ok(entry),
        }
    }

    pub fn moment(&self) -> Moment<'a> {
        (self.day, &self.record.id)
    }

    pub fn days(&self) -> Option<u16> {
        self.value.parse().ok().filter(|days| (1..=9999).contains(days))
    }
}

pub fn new(record: Record, event: Event, [check, value, by]: [&str; 3]) -> Job {
    let mut job = Job { record, ..Job::new(BOARD) };
    let name = NAMES.iter().find(|(own, _)| *own == event).map_or("", |(_, name)| name);
    for (input, text) in [("event", name), ("check", check), ("value", value), ("by", by)] {
        if !text.is_empty() {
            job.inputs.insert(input.to_owned(), Text(text.to_owned()));
        }
    }
    job
}

/// The board's entries among the records.
pub fn all<'a>(jobs: &[&'a Job]) -> Vec<Entry<'a>> {
    jobs.iter().filter(|job| is_entry(job)).filter_map(|job| Entry::of(job).ok()).collect()
}

/// The last that is wanted, up to the end of that day.
pub fn latest<'a>(entries: &[Entry<'a>], day: NaiveDate, is_wanted: &dyn Fn(&Entry) -> bool) -> Option<Entry<'a>> {
    entries.iter().filter(|entry| entry.day <= day && is_wanted(entry)).max_by_key(|entry| entry.moment()).copied()
}
