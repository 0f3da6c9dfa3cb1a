//! All that a job still lacks. A procedure stops at the first, so an example's value stands in for each in turn.

use serde::{Deserialize, Serialize};

use super::grid::is_blank;
use crate::error::{Error, Remedy};
use crate::framework::{Input, Job, Procedure, TableSpec, Tables, evaluate};
use crate::run::table_sources::{NoFiles, read_tables};
use crate::support::sorting::sort_by_key;
use crate::table::Text;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Place {
    Input(String),
    Table(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Need {
    pub place: Place,
    /// Empty where there is no more to say than that it is needed.
    pub why: String,
}

struct Trial {
    procedure: &'static Procedure,
    job: Job,
    tables: Tables,
    needs: Vec<Need>,
}

/// `tables` are those that could be read, and `refusal` is what the job as it stands was refused for.
pub fn of(procedure: &'static Procedure, job: &Job, tables: Tables, refusal: &Error) -> Vec<Need> {
    let mut trial = Trial { procedure, job: job.clone(), tables, needs: Vec::new() };
    let mut has_changed = trial.supply(refusal);
    for spec in procedure.tables {
        let is_given = job.tables.get(spec.name).is_some_and(|source| !is_blank(source) && !source.awaits_file());
        let is_replaced =
            procedure.tables.iter().any(|own| own.replaces == Some(spec.name) && job.tables.contains_key(own.name));
        let is_required = spec.is_required && !is_replaced;
        if is_required && !is_given {
            trial.list(Place::Table(spec.name.to_owned()), "");
        }
        if !trial.tables.contains_key(spec.name) && (is_required || is_given) {
            has_changed |= trial.borrow_table(spec);
        }
    }
    let typed = |name: &str| job.inputs.get(name).map(|text| text.0.clone()).filter(|text| !text.trim().is_empty());
    let is_chosen = |input: &Input| {
        input.only_with.is_none_or(|(choice, values)| {
            let chosen = typed(choice).or_else(|| Some(procedure.input(choice)?.default?.to_owned()));
            chosen.is_some_and(|chosen| values.contains(&chosen.as_str()))
        })
    };
    for input in
        procedure.inputs().filter(|input| input.is_required && typed(input.name()).is_none() && is_chosen(input))
    {
        has_changed |= trial.list(Place::Input(input.name().to_owned()), "") && trial.borrow_input(input);
    }
    while has_changed {
        has_changed = evaluate(procedure, &trial.job, &trial.tables).is_err_and(|error| trial.supply(&error));
    }
    let position = |need: &Need| match &need.place {
        Place::Table(name) => (0, procedure.tables.iter().position(|spec| spec.name == name)),
        Place::Input(name) => (1, procedure.inputs().position(|input| input.name() == name)),
    };
    sort_by_key(&mut trial.needs, position);
    trial.needs
}

impl Trial {
    /// Whether it is new to the list.
    fn list(&mut self, place: Place, why: &str) -> bool {
        let is_new = self.needs.iter().all(|need| need.place != place);
        if is_new {
            let says_no_more = why.starts_with("is needed (") && why.ends_with(')');
            self.needs.push(Need { place, why: if says_no_more { "" } else { why }.to_owned() });
        }
        is_new
    }

    /// Lists what the error asks for, if it asks. True where something now stands in for that.
    fn supply(&mut self, error: &Error) -> bool {
        let procedure = self.procedure;
        let spec = procedure.tables.iter().find(|spec| Some(spec.name) == error.table);
        let input = error.subject.and_then(|name| procedure.input(name));
        match (error.remedy, spec, input) {
            (Remedy::Supply, Some(spec), _) => {
                let why = error.subject.map_or(error.message.clone(), |column| format!("{column}: {}", error.message));
                self.list(Place::Table(spec.name.to_owned()), &why)
                    && !self.tables.contains_key(spec.name)
                    && self.borrow_table(spec)
            }
            (remedy, None, Some(input)) if remedy == Remedy::Supply || !self.job.inputs.contains_key(input.name()) => {
                self.list(Place::Input(input.name().to_owned()), &error.message) && self.borrow_input(input)
            }
            _ => false,
        }
    }

    fn examples(&self) -> impl Iterator<Item = Job> + use<> {
        let procedure = self.procedure;
        procedure.examples.iter().filter(|example| example.is_short()).map(|example| example.job(procedure.id))
    }

    fn borrow_table(&mut self, spec: &'static TableSpec) -> bool {
        // A second log may stand in as the first does.
        let like = spec.is_read_like.map_or(spec.name, |(first, _)| first);
        let with_table = |mut example: Job| {
            let source = example.tables.remove(spec.name).or_else(|| example.tables.remove(like))?;
            example.tables.clear();
            example.tables.insert(spec.name.to_owned(), source);
            Some(example)
        };
        let Some(example) = self.examples().find_map(with_table) else { return false };
        let Ok(tables) = read_tables(self.procedure, &example, &mut NoFiles) else { return false };
        self.tables.extend(tables);
        self.job.tables.extend(example.tables);
        true
    }

    fn borrow_input(&mut self, input: &Input) -> bool {
        let ((low, high), unit) = (input.variable.usual, input.variable.measure.si);
        let usual = || Text(format!("{} {unit}", low + (high - low) / 10.0));
        let text = self.examples().find_map(|mut example| example.inputs.remove(input.name())).unwrap_or_else(usual);
        self.job.inputs.insert(input.name().to_owned(), text);
        true
    }
}
