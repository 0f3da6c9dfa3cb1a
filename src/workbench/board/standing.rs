//! How one check of one item stands on a day.

use chrono::{Days, NaiveDate};

use super::entry::{self, Entry, Event, Moment, is_same_name, latest};
use super::forms;
use crate::cfr::schedule::checks::{After, Check, FID_OPTIMIZATION, METHANE_RESPONSE, Waiver};
use crate::error::quoted;
use crate::framework::{Job, Record};
use crate::workbench::{archive, history};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Failed,
    Overdue,
    NeverDone,
    DueSoon,
    Current,
    Waived,
    /// It is not required, and has not been passed.
    Advised,
}

impl State {
    pub fn bars_testing(self) -> bool {
        matches!(self, Self::Failed | Self::Overdue | Self::NeverDone)
    }
}

/// One time that a check was done.
#[derive(Clone, Copy)]
pub struct Done<'a> {
    pub record: &'a Record,
    pub moment: Moment<'a>,
    pub has_passed: bool,
    pub warnings: usize,
    pub is_simulated: bool,
    /// `None` where it was logged by hand.
    pub job: Option<&'a Job>,
}

/// All that is kept under one equipment id, of any date.
pub struct History<'a> {
    pub id: &'a str,
    pub entries: Vec<Entry<'a>>,
    /// The records that have a verdict.
    pub results: Vec<&'a Job>,
}

pub struct Standing<'a> {
    pub state: State,
    /// The table's interval, or the lab's own if that is shorter.
    pub days: Option<u16>,
    pub last: Option<Done<'a>>,
    /// The last day on which a test may rely on it.
    pub until: Option<NaiveDate>,
    /// What has made it due since it was done.
    pub undone_by: Option<Entry<'a>>,
    /// The passes since `last` that do not count, and why.
    pub set_aside: Vec<(&'a Record, &'static str)>,
}

pub struct Row<'a> {
    pub check: &'static Check,
    /// The check that is done for it, and on which equipment: its own, unless a propane check takes its place.
    pub done_as: (&'static Check, &'a str),
    pub standing: Standing<'a>,
    /// What is to be said of its waiver.
    pub remark: String,
}

pub const REPEAT: &str = "it has the same readings as an earlier record of that day";
const UNVERIFIED: &str =
    "it was not compared with the last factor, and no optimization or maintenance is logged since that one";

pub fn not_counted(record: &Record, why: &str) -> String {
    let outcome = if record.result["status"] == "fail" { " failed, and" } else { "" };
    format!("{} of {}{outcome} is not counted: {why}.", quoted(&record.name), quoted(&record.date))
}

/// The day of saving at so many hours ahead of UTC, from the milliseconds that start a record's id.
pub fn saved_on(record: &Record, hours: i64) -> Option<NaiveDate> {
    const HOUR: i64 = 3_600_000;
    let time = i64::from_str_radix(record.id.split_once('-').filter(|own| own.0.len() == 12)?.0, 16).ok()?;
    NaiveDate::from_ymd_opt(1970, 1, 1)?.checked_add_days(Days::new(((time / HOUR + hours) / 24).unsigned_abs()))
}

/// Its date, unless that had not yet come in any time zone when it was saved.
pub fn day_done(record: &Record) -> Option<NaiveDate> {
    history::date(&record.date).filter(|day| saved_on(record, 14).is_none_or(|saved| *day <= saved))
}

/// The days of notice: a week of a monthly check, and a month of a longer one.
fn notice(days: u16) -> i64 {
    if days > 60 { 30 } else { i64::from(days / 5) }
}

impl<'a> History<'a> {
    pub fn of(jobs: &[&'a Job], id: &'a str) -> Self {
        let mut results = jobs.to_vec();
        results.retain(|job| is_same_name(&job.record.equipment_id, id));
        let entries = entry::all(&results);
        results.retain(|job| !entry::is_entry(job) && job.record.result["status"].is_string());
        Self { id: id.trim(), entries, results }
    }

    /// The entry of that sort which is in force for the check.
    fn rule(&self, event: Event, check: &Check, day: NaiveDate) -> Option<Entry<'a>> {
        latest(&self.entries, day, &|entry| entry.event == event && entry.check == check.id)
    }

    pub fn waiver(&self, check: &Check, day: NaiveDate) -> Option<(Waiver, Entry<'a>)> {
        let entry = self.rule(Event::Waiver, check, day)?;
        Some((*check.waivers.iter().find(|waiver| waiver.id() == entry.value)?, entry))
    }

    /// Every result up to that day, and the last that was logged by hand.
    fn all_done(&self, check: &Check, day: NaiveDate) -> Vec<Done<'a>> {
        let forms = forms::of(check);
        let in_form = |job: &&'a Job| {
            let record = &job.record;
            let has_passed = record.result["status"] == "pass";
            // A copy is saved after the work that it repeats, and must not hide what came between.
            let order = if has_passed && record.name.ends_with(archive::COPY) { "" } else { &record.id };
            let is_check = forms.iter().any(|form| form.is_of(job)) && forms::is_whole_check(job);
            Some(Done {
                record,
                moment: (day_done(record).filter(|own| is_check && *own <= day)?, order),
                has_passed,
                warnings: record.result["warnings"].as_array().map_or(0, Vec::len),
                is_simulated: forms::is_simulated(job),
                job: Some(job),
            })
        };
        let is_logged = |entry: &Entry| matches!(entry.event, Event::Passed | Event::Failed) && entry.check == check.id;
        let by_hand = latest(&self.entries, day, &is_logged).map(|entry| Done {
            record: entry.record,
            moment: entry.moment(),
            has_passed: entry.event == Event::Passed,
            warnings: 0,
            is_simulated: false,
            job: None,
        });
        self.results.iter().filter_map(in_form).chain(by_hand).collect()
    }

    /// `others` are the entries, apart from this history's, that can make the check due.
    pub fn standing(&self, check: &Check, others: &[Entry<'a>], day: NaiveDate) -> Standing<'a> {
        let own_days = self.rule(Event::Interval, check, day).and_then(|entry| entry.days());
        let days = own_days.into_iter().chain(check.days).min();
        let mut entries = others.to_vec();
        entries.extend(self.entries.iter().filter(|entry| entry.event != Event::Installed));
        let (mut before, mut set_aside) = (self.all_done(check, day), Vec::new());
        let mut last = take_last(&mut before);
        while let Some(done) = last
            && let Some(why) = objection(&done, &before, check, &entries)
        {
            set_aside.push((done.record, why));
            last = take_last(&mut before);
        }
        let mut standing = Standing { state: State::NeverDone, days, last, until: None, undone_by: None, set_aside };
        if let Some(done) = last {
            // A new factor follows that day's optimization, in whichever order the two were entered.
            let has_led_to_it = |entry: &Entry| {
                entry.check == FID_OPTIMIZATION.id
                    && entry.day == done.moment.0
                    && done.job.is_some_and(forms::is_new_factor)
            };
            if done.has_passed {
                standing.undone_by =
                    latest(&entries, day, &|entry| undoes(entry, check, &done) && !has_led_to_it(entry));
            }
            if done.has_passed && standing.undone_by.is_none() {
                standing.until = days.and_then(|days| done.moment.0.checked_add_days(Days::new(days.into())));
            }
            standing.state = match standing.until.zip(days) {
                _ if !done.has_passed => State::Failed,
                _ if standing.undone_by.is_some() => State::Overdue,
                Some((until, _)) if until < day => State::Overdue,
                Some((until, days)) if (until - day).num_days() <= notice(days) => State::DueSoon,
                _ => State::Current,
            };
        }
        if check.after == After::Nothing && standing.state.bars_testing() {
            standing.state = State::Advised;
        }
        standing
    }
}

/// A simulated result stands only where there is no other.
fn place_of_last(all: &[Done]) -> Option<usize> {
    (0..all.len()).max_by_key(|index| (!all[*index].is_simulated, all[*index].moment))
}

fn take_last<'a>(all: &mut Vec<Done<'a>>) -> Option<Done<'a>> {
    place_of_last(all).map(|place| all.swap_remove(place))
}

/// Why a pass does not take the place of what came `before` it.
fn objection(done: &Done, before: &[Done], check: &Check, entries: &[Entry]) -> Option<&'static str> {
    let job = done.job.filter(|_| done.has_passed)?;
    let previous = place_of_last(before).map(|place| &before[place]).filter(|own| !own.is_simulated)?;
    let is_its_original = |own: &Done| {
        own.moment.0 == done.moment.0 && own.has_passed && own.job.is_some_and(|own| forms::has_same_readings(own, job))
    };
    if before.iter().any(is_its_original) {
        return Some(REPEAT);
    }
    // Only work on the FID frees its factor from the one before, 1065.360(e).
    let is_freed = || latest(entries, done.moment.0, &|entry| undoes(entry, check, previous)).is_some();
    (check.id == METHANE_RESPONSE.id && forms::is_unverified_factor(job) && !is_freed()).then_some(UNVERIFIED)
}

fn undoes(entry: &Entry, check: &Check, done: &Done) -> bool {
    match entry.event {
        // Equipment is often listed after the day's checks were saved.
        Event::Installed => entry.day > done.moment.0,
        _ if entry.moment() <= done.moment => false,
        Event::MajorMaintenance => !matches!(check.after, After::ChangeOfResponse | After::Nothing),
        Event::OtherMaintenance => check.after == After::AnyMaintenance,
        Event::ChangeOfResponse => check.after == After::ChangeOfResponse,
        Event::Passed | Event::Failed => check.after == After::FidOptimization && entry.check == FID_OPTIMIZATION.id,
        _ => false,
    }
}
