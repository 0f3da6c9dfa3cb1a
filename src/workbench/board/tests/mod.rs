//! A lab that saves records and makes entries as the page does.

mod counting;
mod output;
mod schedule;
mod states;
mod waivers;

use serde_json::json;

use super::cell::Cell;
use super::logging::{self, Offer};
use super::standing::State;
use crate::error::Result;
use crate::framework::{Job, Record};
use crate::table::Text;
use crate::workbench::{archive, history};

const CELL: &str = "Cell 4";
const TODAY: &str = "2030-01-01";
const CONVERTER: &str = "converter-efficiency";

#[derive(Default)]
struct Lab(Vec<Job>);

fn record(id: &str, date: &str) -> Record {
    Record {
        cell: CELL.into(),
        equipment_id: id.into(),
        date: date.into(),
        notes: "Book 7".into(),
        ..Record::default()
    }
}

impl Lab {
    /// Each item's id and kind.
    fn with(items: &[(&str, &str)]) -> Self {
        let mut lab = Self::default();
        items.iter().for_each(|(id, kind)| lab.enter(&Offer::installing(kind), record(id, "")).unwrap());
        lab
    }

    fn jobs(&self) -> Vec<&Job> {
        self.0.iter().collect()
    }

    fn add(&mut self, mut job: Job) -> &mut Job {
        job.record.id = format!("{:04}", self.0.len());
        self.0.push(job);
        self.0.last_mut().unwrap()
    }

    fn enter(&mut self, offer: &Offer, record: Record) -> Result<()> {
        let job = logging::entry(&self.jobs(), offer, record, TODAY)?;
        archive::check_known(&job)?;
        self.add(job);
        Ok(())
    }

    /// The one whose label has these words, for a check or with "" for the whole item.
    fn offer(&self, id: &str, check: &str, words: &str) -> Offer {
        let cell = self.on(TODAY);
        let item = cell.items.iter().find(|item| item.id == id).unwrap();
        let row = item.rows.iter().find(|row| row.check.id == check);
        let offers = row.map_or_else(|| logging::for_item(item), |row| logging::for_check(&cell, row.check));
        offers.into_iter().find(|offer| offer.label.contains(words)).unwrap_or_else(|| panic!("no {words}"))
    }

    fn log(&mut self, id: &str, check: &str, words: &str, date: &str) {
        self.enter(&self.offer(id, check, words), record(id, date)).unwrap();
    }

    fn save(&mut self, id: &str, procedure: &str, status: &str, date: &str) -> &mut Job {
        let result = json!({ "status": status, "warnings": [], "checks": [{}] });
        let mut job = Job { record: Record { result, ..record(id, date) }, ..Job::new(procedure) };
        choose(&mut job, "reading", &self.0.len().to_string());
        self.add(job)
    }

    fn on(&self, date: &str) -> Cell<'_> {
        Cell::on(&self.jobs(), CELL, history::date(date).unwrap())
    }

    fn state(&self, id: &str, check: &str, date: &str) -> State {
        let cell = self.on(date);
        let item = cell.items.iter().find(|item| item.id == id).unwrap();
        item.rows.iter().find(|row| row.check.id == check).unwrap().standing.state
    }
}

fn choose(job: &mut Job, input: &str, value: &str) {
    job.inputs.insert(input.into(), Text(value.into()));
}
