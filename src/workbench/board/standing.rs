//! How one check of one item stands on a day.

use chrono::{Days, NaiveDate};

use super::entry::{self, Entry, Event, Moment, is_same_name, latest};
use super::forms;
use crate::cfr::schedule::checks::{After, Check, FID_OPTIMIZATION, Waiver};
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
    pub is_by_hand: bool,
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

    /// A simulated result stands only where there is no other.
    fn last_done(&self, check: &Check, day: NaiveDate) -> Option<Done<'a>> {
        let forms = forms::of(check);
        let in_form = |job: &&'a Job| {
            let record = &job.record;
            let has_passed = record.result["status"] == "pass";
            // A copy is saved after the work that it repeats, and must not hide what came between.
            let order = if has_passed && record.name.ends_with(archive::COPY) { "" } else { &record.id };
            let is_check = forms.iter().any(|form| form.is_of(job)) && forms::is_whole_check(job);
            Some(Done {
                record,
                moment: (history::date(&record.date).filter(|own| is_check && *own <= day)?, order),
                has_passed,
                warnings: record.result["warnings"].as_array().map_or(0, Vec::len),
                is_simulated: forms::is_simulated(job),
                is_by_hand: false,
            })
        };
        let is_logged = |entry: &Entry| matches!(entry.event, Event::Passed | Event::Failed) && entry.check == check.id;
        let by_hand = latest(&self.entries, day, &is_logged).map(|entry| Done {
            record: entry.record,
            moment: entry.moment(),
            has_passed: entry.event == Event::Passed,
            warnings: 0,
            is_simulated: false,
            is_by_hand: true,
        });
        self.results.iter().filter_map(in_form).chain(by_hand).max_by_key(|done| (!done.is_simulated, done.moment))
    }

    /// `others` are the entries, apart from this history's, that can make the check due.
    pub fn standing(&self, check: &Check, others: &[Entry<'a>], day: NaiveDate) -> Standing<'a> {
        let own_days = self.rule(Event::Interval, check, day).and_then(|entry| entry.days());
        let days = own_days.into_iter().chain(check.days).min();
        let last = self.last_done(check, day);
        let mut standing = Standing { state: State::NeverDone, days, last, until: None, undone_by: None };
        if let Some(done) = last {
            let undoes = |entry: &Entry| match entry.event {
                // Equipment is often listed after the day's checks were saved.
                Event::Installed => entry.day > done.moment.0,
                _ => makes_due(entry, check) && entry.moment() > done.moment,
            };
            let mut entries = others.to_vec();
            entries.extend(self.entries.iter().filter(|entry| entry.event != Event::Installed));
            if done.has_passed {
                standing.undone_by = latest(&entries, day, &undoes);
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

fn makes_due(entry: &Entry, check: &Check) -> bool {
    match entry.event {
        Event::MajorMaintenance => !matches!(check.after, After::ChangeOfResponse | After::Nothing),
        Event::OtherMaintenance => check.after == After::AnyMaintenance,
        Event::ChangeOfResponse => check.after == After::ChangeOfResponse,
        Event::Passed | Event::Failed => check.after == After::FidOptimization && entry.check == FID_OPTIMIZATION.id,
        _ => false,
    }
}
