//! A change that the regulation allows, and that would pass a job that fails.

use serde::{Deserialize, Serialize};

use super::form::set_input;
use crate::framework::{Job, Procedure, Status, Tables, evaluate};
use crate::procedures::guidance::RETRIES;
use crate::units::shortest;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    pub text: String,
    pub action: String,
    /// The input's name, and its new text.
    pub input: (String, String),
}

pub fn for_failure(procedure: &'static Procedure, job: &Job, tables: &Tables) -> Option<Advice> {
    let retry = RETRIES.iter().find(|retry| retry.procedure == procedure.id)?;
    let (choice, option) = retry.choose;
    if job.inputs.get(choice).is_some_and(|chosen| chosen.0.eq_ignore_ascii_case(option)) {
        return None;
    }
    let mut searching = job.clone();
    set_input(&mut searching, choice, option.to_owned());
    set_input(&mut searching, retry.finds, String::new());
    let report = evaluate(procedure, &searching, tables).ok().filter(|report| report.status == Status::Pass)?;
    let found = report.output(retry.finds)?;
    let value = format!("{} {}", shortest(found.value, 6), found.unit);
    Some(Advice {
        text: format!("{} {value}.", retry.sentence),
        action: retry.action.to_owned(),
        input: (retry.finds.to_owned(), value),
    })
}
