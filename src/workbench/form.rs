//! A form as plain data: how it is laid out, what it shows, and the changes that it makes to its job.

use super::needs::Place;
use super::refusal::Refusal;
use crate::error::Remedy;
use crate::framework::{Group, Input, Job, LIVE, Procedure, Record, TableSpec};
use crate::procedures::guidance;
use crate::support::sorting::sort_by_key;
use crate::table::{TableSource, Text};

#[derive(Clone, Copy)]
pub enum Part {
    Table(&'static TableSpec),
    Group(&'static Group),
}

impl Part {
    fn key(self) -> &'static str {
        match self {
            Self::Table(spec) => spec.name,
            Self::Group(group) => group.title,
        }
    }

    pub fn is_folded(self) -> bool {
        match self {
            Self::Table(spec) => !spec.is_required && spec.is_read_like.is_none(),
            Self::Group(group) => group.is_folded,
        }
    }

    pub fn holds(self, place: &Place) -> bool {
        match (self, place) {
            (Self::Table(spec), Place::Table(name)) => spec.name == name,
            (Self::Group(group), Place::Input(name)) => group.inputs.iter().any(|input| input.name() == name),
            _ => false,
        }
    }
}

pub enum Layout {
    /// The tables at full width, and under them the groups beside the result.
    Short { tables: Vec<Part>, groups: Vec<Part> },
    /// Each section's title and parts, all at full width.
    Long(Vec<(&'static str, Vec<Part>)>),
}

pub fn layout(procedure: &Procedure) -> Layout {
    let tables = || procedure.tables.iter().map(|spec| Part::Table(spec));
    let groups = || procedure.all_groups().map(Part::Group);
    let open_first = |mut parts: Vec<Part>| {
        sort_by_key(&mut parts, |part| part.is_folded());
        parts
    };
    let mut unplaced: Vec<Part> = tables().chain(groups()).collect();
    let mut sections = Vec::new();
    for section in guidance::sections(procedure) {
        let take = |key: &&str| Some(unplaced.remove(unplaced.iter().position(|part| part.key() == *key)?));
        sections.push((section.title, section.parts.iter().filter_map(take).collect::<Vec<_>>()));
    }
    match sections.last_mut() {
        Some((_, last)) => last.append(&mut unplaced),
        None => {
            return Layout::Short { tables: open_first(tables().collect()), groups: open_first(groups().collect()) };
        }
    }
    Layout::Long(sections.into_iter().map(|(title, parts)| (title, open_first(parts))).collect())
}

/// Whether it is the choice that stands between a pair of tables, and so not in its group.
pub fn is_of_pair(procedure: &Procedure, input: &Input) -> bool {
    procedure.tables.iter().any(|spec| spec.is_read_like.is_some_and(|(_, choice)| choice == input.name()))
}

/// A field that holds a value is shown whatever has been chosen, so that no value is out of sight.
pub fn is_shown(procedure: &Procedure, input: &Input, typed: &dyn Fn(&str) -> Option<String>) -> bool {
    let Some((choice, values)) = input.only_with else { return true };
    let chosen = typed(choice).or_else(|| Some(procedure.input(choice)?.default?.to_owned())).unwrap_or_default();
    values.contains(&chosen.as_str()) || typed(input.name()).is_some()
}

/// What is wrong with a field's own text, or else what the refusal has against it. To be empty is no fault.
pub fn fault(input: &Input, typed: Option<&str>, barometer: Option<f64>, refusal: Option<&Refusal>) -> Option<String> {
    let typed = typed.filter(|text| !text.trim().is_empty());
    let own = typed.filter(|text| !text.starts_with(LIVE)).and_then(|text| input.parse(text, barometer).err());
    let is_about_it = |refusal: &&Refusal| {
        refusal.table.is_none() && refusal.subject.as_deref() == Some(input.name()) && refusal.remedy != Remedy::Supply
    };
    own.map(|error| error.message).or_else(|| Some(refusal.filter(is_about_it)?.cause.clone()))
}

/// Empty text takes the input out of the job.
pub fn set_input(job: &mut Job, name: &str, text: String) {
    match text.is_empty() {
        true => job.inputs.remove(name),
        false => job.inputs.insert(name.to_owned(), Text(text)),
    };
}

/// Leaves a row out, or takes it back. Either way it starts with no reason.
pub fn toggle_row(source: &mut TableSource, row: u32) {
    source.reasons.remove(&row);
    match source.omit.iter().position(|omitted| *omitted == row) {
        Some(index) => drop(source.omit.remove(index)),
        None => source.omit.push(row),
    }
}

/// What of a job bears on its result. Typing a note does not start the work again.
pub fn essence(mut job: Job) -> Job {
    job.record = Record { result: job.record.result, ..Record::default() };
    job
}

/// Whether it holds anything of the user's, and not just an example.
pub fn is_own_work(procedure: &Procedure, job: &Job) -> bool {
    let is_same = |other: Job| (&other.inputs, &other.tables) == (&job.inputs, &job.tables);
    !is_same(Job::new(procedure.id)) && !procedure.examples.iter().any(|example| is_same(example.job(procedure.id)))
}
