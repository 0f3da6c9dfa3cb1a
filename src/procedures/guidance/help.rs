//! A sentence on each input.

use crate::framework::{Form, Input};
use crate::units::UnitSystem;

/// A line is names, a colon and the sentence. A name may have `*` for any letters, and `@word` for a word of its label.
pub(super) const GLOSSARY: &str = concat!(
    include_str!("../analyzer_checks/help.txt"),
    include_str!("../weighing/help.txt"),
    include_str!("../compliance/help.txt"),
    include_str!("../off_cycle/help.txt"),
    include_str!("help.txt")
);

pub(super) fn is_for(key: &str, input: &Input) -> bool {
    let (pattern, word) = key.split_once('@').unwrap_or((key, ""));
    let is_named = match pattern.split_once('*') {
        Some((start, end)) => input.name().strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => input.name() == pattern,
    };
    is_named && input.variable.label.contains(word)
}

pub(super) fn sentence(input: &Input) -> Option<&'static str> {
    let mut lines = GLOSSARY.lines().filter_map(|line| line.split_once(": "));
    lines.find(|(keys, _)| keys.split(' ').any(|key| is_for(key, input))).map(|(_, sentence)| sentence)
}

/// What it is, then what its description says of its values.
pub fn help(input: &Input, system: UnitSystem) -> String {
    let variable = input.variable;
    let mut text = sentence(input).map_or_else(|| format!("{}.", variable.label), str::to_owned);
    let (low, high) = variable.usual;
    if input.form == Form::Quantity && low >= 0.0 && high < 1e9 {
        let [low, high] = [low, high].map(|si| variable.written(si, variable.measure.usual_unit(system)));
        text += &format!(" A value outside {low} to {high} gets a warning.");
    }
    if let (Some(default), false) = (input.default, matches!(input.form, Form::Choice(_))) {
        text += &format!(" Left empty, it is {default}.");
    }
    text
}
