//! A cell on one day: its equipment, and each item's checks with their waivers applied.

use chrono::NaiveDate;

use super::counting::{self, Uncounted};
use super::entry::{self, Entry, Event, is_same_name, latest};
use super::standing::{History, Row, State};
use crate::cfr::schedule::checks::{Check, PROPANE, Waiver};
use crate::cfr::schedule::equipment::{self, Kind};
use crate::framework::Job;

pub struct Cell<'a> {
    pub name: &'a str,
    pub day: NaiveDate,
    pub items: Vec<Item<'a>>,
    /// Those that belong to none of its items.
    pub not_counted: Uncounted,
}

pub struct Item<'a> {
    pub id: &'a str,
    pub kind: &'static Kind,
    pub rows: Vec<Row<'a>>,
    pub entries: Vec<Entry<'a>>,
    pub not_counted: Uncounted,
}

/// One item of a cell, before its checks are looked at.
struct Member<'a> {
    installed: Entry<'a>,
    kind: &'static Kind,
    history: History<'a>,
}

/// Every cell that equipment was ever put in, in the order of the jobs.
pub fn names<'a>(jobs: &[&'a Job]) -> Vec<&'a str> {
    let mut names: Vec<&str> = Vec::new();
    for entry in entry::all(jobs) {
        if entry.event == Event::Installed && !names.iter().any(|name| is_same_name(name, &entry.record.cell)) {
            names.push(entry.record.cell.trim());
        }
    }
    names
}

/// The entries that put equipment into the cell, or take it out.
pub fn moves<'a>(jobs: &[&'a Job], cell: &str) -> Vec<Entry<'a>> {
    let mut moves = entry::all(jobs);
    moves.retain(|own| matches!(own.event, Event::Installed | Event::Removed) && is_same_name(&own.record.cell, cell));
    moves
}

impl<'a> Cell<'a> {
    pub fn on(jobs: &[&'a Job], name: &'a str, day: NaiveDate) -> Self {
        let (moves, mut members) = (moves(jobs, name), Vec::new());
        for &installed in moves.iter().filter(|entry| entry.event == Event::Installed) {
            let id = &installed.record.equipment_id;
            let last = latest(&moves, day, &|entry| is_same_name(&entry.record.equipment_id, id));
            if let Some(kind) = equipment::find(installed.value)
                && last.is_some_and(|last| std::ptr::eq(last.record, installed.record))
            {
                members.push(Member { installed, kind, history: History::of(jobs, id) });
            }
        }
        let items: Vec<Item> = members.iter().map(|member| member.item(&members, jobs, day)).collect();
        let rows: Vec<&Row> = items.iter().flat_map(|item| &item.rows).collect();
        Self { name, day, not_counted: counting::of_cell(name, &moves, &rows, jobs, day), items }
    }

    /// Without those that are only advised.
    pub fn rows(&self) -> Vec<(&Item<'a>, &Row<'a>)> {
        let mut rows = Vec::new();
        for item in &self.items {
            rows.extend(item.rows.iter().filter(|row| row.standing.state != State::Advised).map(|row| (item, row)));
        }
        rows
    }
}

impl<'a> Member<'a> {
    fn item(&self, all: &[Self], jobs: &[&Job], day: NaiveDate) -> Item<'a> {
        let rows: Vec<Row> = self.kind.checks.iter().map(|check| self.row(check, all, day)).collect();
        let not_counted = counting::of_item(&self.history, &rows, jobs, day);
        Item { id: self.history.id, kind: self.kind, rows, entries: self.history.entries.clone(), not_counted }
    }

    fn row(&self, check: &'static Check, all: &[Self], day: NaiveDate) -> Row<'a> {
        let standing = self.history.standing(check, &[self.installed], day);
        let mut row = Row { check, done_as: (check, self.history.id), standing, remark: String::new() };
        let Some((waiver, entry)) = self.history.waiver(check, day) else { return row };
        let is_waived = |own: &&Check| own.is_linearity() && self.history.waiver(own, day).is_some();
        let is_sampler = |own: &&Self| is_same_name(own.history.id, entry.by) && own.kind.propane_check().is_some();
        match (waiver, all.iter().find(is_sampler)) {
            (Waiver::PropaneCheck, _) => self.cover(&mut row, self, day),
            (Waiver::SamplersPropaneCheck, Some(sampler)) => self.cover(&mut row, sampler, day),
            (Waiver::SamplersPropaneCheck, None) => {
                row.remark = format!("Not waived, since {} is not in the cell", entry.by)
            }
            (Waiver::Linearity, _) if self.kind.checks.iter().any(is_waived) => {
                row.remark = "Not waived, since linearity is waived too".to_owned()
            }
            _ => {
                (row.standing.state, row.standing.until, row.standing.undone_by) = (State::Waived, None, None);
                let reason = entry.record.notes.trim();
                row.remark = format!("Waived: {}{}{reason}", waiver.words(), if reason.is_empty() { "" } else { ". " });
            }
        }
        row
    }

    /// The row then stands as the sampler's propane check does, which work on either item makes due.
    fn cover(&self, row: &mut Row<'a>, sampler: &Self, day: NaiveDate) {
        let check = sampler.kind.propane_check().unwrap_or(&PROPANE);
        let mut others = vec![self.installed, sampler.installed];
        others.extend(self.history.entries.iter().filter(|entry| entry.event == Event::MajorMaintenance));
        row.standing = sampler.history.standing(check, &others, day);
        row.done_as = (check, sampler.history.id);
        row.remark = format!("By the propane check of {}", sampler.history.id);
    }
}
