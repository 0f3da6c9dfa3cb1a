//! What can be logged of an item or a check, and what is refused.

use super::cell::{self, Cell, Item};
use super::entry::{self, Entry, Event, is_same_name, latest};
use super::forms;
use crate::cfr::schedule::checks::{After, Check, Waiver};
use crate::cfr::schedule::equipment;
use crate::error::{Error, Result, quoted};
use crate::framework::{Job, Record};
use crate::workbench::history;

/// An entry, but for who makes it and when.
#[derive(Clone)]
pub struct Offer {
    pub label: String,
    pub event: Event,
    pub check: Option<&'static Check>,
    pub value: String,
    pub by: String,
}

impl Offer {
    fn new(label: &str, event: Event, check: Option<&'static Check>) -> Self {
        Self { label: label.to_owned(), event, check, value: String::new(), by: String::new() }
    }

    pub fn installing(kind: &str) -> Self {
        let title = equipment::find(kind).map_or("", |kind| kind.title);
        Self { value: kind.to_owned(), ..Self::new(&format!("Listed as {title}"), Event::Installed, None) }
    }
}

pub fn for_item(item: &Item) -> Vec<Offer> {
    let has = |after| item.kind.checks.iter().any(|check| check.after == after);
    let mut offers = vec![Offer::new("Major maintenance", Event::MajorMaintenance, None)];
    if has(After::AnyMaintenance) {
        offers.push(Offer::new("Other maintenance, such as a new pre-filter", Event::OtherMaintenance, None));
    }
    if has(After::ChangeOfResponse) {
        offers.push(Offer::new("A change that affects its response", Event::ChangeOfResponse, None));
    }
    offers.push(Offer::new("Taken out of the cell", Event::Removed, None));
    offers
}

pub fn for_check(cell: &Cell, check: &'static Check) -> Vec<Offer> {
    let offer = |label: &str, event| Offer::new(label, event, Some(check));
    let mut offers = vec![offer("Done, and passed", Event::Passed), offer("Done, and failed", Event::Failed)];
    for waiver in check.waivers {
        let waived =
            Offer { value: waiver.id().to_owned(), ..offer(&format!("Waived: {}", waiver.words()), Event::Waiver) };
        if *waiver != Waiver::SamplersPropaneCheck {
            offers.push(waived);
            continue;
        }
        for sampler in cell.items.iter().filter(|item| item.kind.propane_check().is_some()) {
            let label = format!("{} of {}", waived.label, sampler.id);
            offers.push(Offer { label, by: sampler.id.to_owned(), ..waived.clone() });
        }
    }
    if !check.waivers.is_empty() {
        offers.push(offer("No longer waived", Event::Waiver));
    }
    if check.days != Some(0) {
        offers.push(offer("The lab's own interval", Event::Interval));
    }
    offers
}

/// The entry to be saved. `record` has the cell, the equipment, the date, the operator and the notes.
pub fn entry(jobs: &[&Job], offer: &Offer, mut record: Record, today: &str) -> Result<Job> {
    let value = offer.value.trim();
    record.name = offer.check.map_or(offer.label.clone(), |check| format!("{}: {}", check.title, offer.label));
    if offer.event == Event::Interval {
        record.name += &if value.is_empty() { ", ended".to_owned() } else { format!(", {value} days") };
    }
    let job = entry::new(record, offer.event, [offer.check.map_or("", |check| check.id), value, &offer.by]);
    let entry = Entry::of(&job)?;
    let has_notes = !job.record.notes.trim().is_empty();
    let refusal = match (entry.event, offer.check) {
        _ if history::date(today).is_some_and(|today| entry.day > today) => "its date is still to come".to_owned(),
        (Event::Installed, _) => return check_installation(jobs, &entry).map(|()| job.clone()),
        (Event::Removed, _) if is_before_a_move(jobs, &entry) => "it was installed after that date".to_owned(),
        (Event::Passed, Some(check)) if !has_notes && !forms::of(check).is_empty() => {
            "this check has a form, so say in the notes where its readings are".to_owned()
        }
        (Event::Waiver, _) if !has_notes && value == Waiver::OutOfScope.id() => {
            "give the reason in the notes".to_owned()
        }
        (Event::Interval, Some(Check { days: Some(most), .. })) if entry.days() > Some(*most) => {
            format!("the regulation allows no more than {most} days")
        }
        _ => return Ok(job),
    };
    Err(Error::new(refusal))
}

fn last_move<'a>(jobs: &[&'a Job], new: &Entry) -> Option<Entry<'a>> {
    let is_its_own = |own: &Entry| is_same_name(&own.record.equipment_id, &new.record.equipment_id);
    latest(&cell::moves(jobs, &new.record.cell), chrono::NaiveDate::MAX, &is_its_own)
}

fn is_before_a_move(jobs: &[&Job], new: &Entry) -> bool {
    last_move(jobs, new).is_some_and(|last| last.day > new.day)
}

/// One id is one kind of equipment, or else one record would stand for two instruments' checks.
fn check_installation(jobs: &[&Job], new: &Entry) -> Result<()> {
    let id = &new.record.equipment_id;
    let is_another = |own: &Entry| {
        own.event == Event::Installed && is_same_name(&own.record.equipment_id, id) && own.value != new.value
    };
    let why = match last_move(jobs, new) {
        _ if entry::all(jobs).iter().any(is_another) => "is listed as another kind; give each its own id",
        Some(last) if last.event == Event::Installed => "is in this cell already",
        Some(last) if last.day > new.day => "was taken out of this cell; give the date on which it came back",
        _ => return Ok(()),
    };
    Err(Error::new(format!("{} {why}", quoted(id.trim()))))
}
