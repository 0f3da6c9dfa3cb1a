//! Finds a column among a lab's own headings, by dimension and keywords.
//!
//! A heading fits only if each of its words is one that the column may have. So a set point, another gas or another
//! place never fits, and a word that is not known leads to a question.

use super::column::{Column, Need};
use super::heading::Heading;
use super::wording::{UNKNOWN, Wording};
use crate::units::{Measure, Unit, Variable};

/// The best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Direct,
    /// By its words, and in a unit that has to be converted with the job's help.
    StandIn,
    /// By its words, with no unit or one that is not known.
    NoUnit,
    /// By its unit, but with a word that is not known. It is offered and never taken.
    Doubtful,
}

/// The words for what a unit has already said. The first names it.
fn words_for(measure: &Measure) -> &'static [&'static str] {
    match measure.si {
        "r/s" => &["speed", "n"],
        "N*m" => &["torque", "load", "t", "m"],
        "W" => &["power", "p"],
        "Pa" => &["pressure", "p", "absolute"],
        "K" => &["temperature", "t"],
        "mol/s" | "kg/s" | "m3/s" => &["flow", "mass", "molar", "volume", "q", "m", "n", "v"],
        "mol/mol" => &["concentration", "x", "c", "volume"],
        "s" => &["time", "t"],
        _ => &[],
    }
}

/// Whether the words are those of the variable: `Some(true)` if all are known.
fn has_words(variable: &Variable, heading: &Wording) -> Option<bool> {
    let implied = words_for(variable.measure);
    let judge = |needed: &[Vec<&str>], optional: &str| {
        let is_wanted =
            |word: &str| needed.iter().any(|choices| choices.iter().any(|own| own.eq_ignore_ascii_case(word)));
        let is_allowed = |word: &&str| {
            implied.contains(word)
                || is_wanted(word)
                || optional.split(' ').any(|own| own == *word)
                || ["value", UNKNOWN].contains(word)
                || *word == "actual" && !is_wanted("setpoint") && !is_wanted("standard")
        };
        let has_needed = needed.iter().all(|choices| choices.iter().any(|word| heading.has(word)));
        (has_needed && heading.0.iter().all(is_allowed)).then(|| !heading.has(UNKNOWN))
    };
    let of_keywords = |pattern: &str| {
        let (needed, optional) = pattern.split_once(';')?;
        judge(&needed.split_whitespace().map(|word| word.split('|').collect()).collect::<Vec<_>>(), optional)
    };
    // Most of a wide file's headings have no known word, and fit only a pattern that needs none.
    if heading.0.iter().all(|word| *word == UNKNOWN) && !variable.keywords.starts_with(';') {
        return None;
    } else if !variable.keywords.is_empty() {
        return variable.keywords.split(", ").filter_map(of_keywords).max();
    }
    // An alias that only names the dimension would fit any heading that has it.
    let of_alias = |alias: &str| {
        let words = Wording::of(alias);
        let needed: Vec<_> = words.0.iter().filter(|word| !implied.contains(word)).map(|word| vec![*word]).collect();
        let is_telling = !needed.is_empty() && !words.has(UNKNOWN) && words.0.iter().any(|word| word.len() > 1);
        is_telling.then(|| judge(&needed, ""))?
    };
    variable.aliases.split(", ").filter_map(of_alias).max()
}

fn names_quantity(measure: &Measure, words: &Wording) -> bool {
    words_for(measure).first().is_some_and(|word| words.has(word)) || words.gas().is_some()
}

/// `unit` is the one that the job gives the column, if it does.
fn fit(column: &Column, heading: &Heading, words: &Wording, unit: Option<&str>) -> Option<Fit> {
    let (variable, measure) = (column.variable, column.variable.measure);
    let is_sure = has_words(variable, words)?;
    let by_unit = |text: &str| match Unit::parse(text)? {
        // Humidity in per cent is most often relative, and a speed in hertz a pickup's pulses.
        unit if variable.is_humidity && Unit::parse("%") == Some(unit) || text.eq_ignore_ascii_case("Hz") => Some(None),
        // `flow (scfm)` is better read as a volume, where the table takes one.
        unit if variable.unit(text).is_ok() && (measure.has_dimension_of(unit) || column.need != Need::OneOf) => {
            Some(Some(Fit::Direct))
        }
        _ => Some((column.stand_in(text).is_some() && column.need != Need::OneOf).then_some(Fit::StandIn)),
    };
    let names_quantity = names_quantity(measure, words);
    match heading.name_and_unit().1.and_then(by_unit) {
        // A unit alone says too little.
        _ if words.0.iter().all(|word| *word == "value") => None,
        // Any load may be a percentage.
        Some(Some(Fit::StandIn)) if column.takes_share && !names_quantity => None,
        Some(fit) => fit.map(|fit| if is_sure { fit } else { Fit::Doubtful }),
        None if is_sure && names_quantity => unit.and_then(by_unit).unwrap_or(Some(Fit::NoUnit)),
        None => None,
    }
}

/// Whether a lab's own heading could be taken for the column.
pub fn is_worded_as(column: &Column, heading: &Heading) -> bool {
    let words = [Some(wording(heading))];
    best(column, std::slice::from_ref(heading), &words, None).is_some_and(|(fit, _)| fit != Fit::Doubtful)
}

pub fn wording(heading: &Heading) -> Wording {
    Wording::of(&format!("{} {}", heading.name_and_unit().0, heading.qualifier().unwrap_or_default()))
}

/// The headings that fit best, and how well. Those that say more of what they are come first.
/// `words` has one entry to a heading, `None` for one that is taken.
pub fn best(
    column: &Column,
    headings: &[Heading],
    words: &[Option<Wording>],
    unit: Option<&str>,
) -> Option<(Fit, Vec<usize>)> {
    let Variable { keywords, aliases, measure, .. } = column.variable;
    // Words alone, with no dimension to bear them out, are too little to go by.
    if keywords.is_empty() && aliases.is_empty() || measure.is_plain_number() {
        return None;
    }
    let ranked = |(index, (heading, words)): (usize, (&Heading, &Option<Wording>))| {
        let words = words.as_ref()?;
        let doubts = words.0.iter().filter(|word| [UNKNOWN, "ecu"].contains(word)).count();
        Some((fit(column, heading, words, unit)?, doubts, !words.has("actual"), !words.has("engine"), index))
    };
    let mut found: Vec<_> = headings.iter().zip(words).enumerate().filter_map(ranked).collect();
    found.sort_unstable();
    let best = found.first()?.0;
    Some((best, found.iter().filter(|own| own.0 == best).map(|own| own.4).collect()))
}

/// The headings that name the column's quantity, and would fit but for a word that is not known.
pub fn doubtful(column: &Column, headings: &[Heading], words: &[Option<Wording>], unit: Option<&str>) -> Vec<usize> {
    let is_doubtful = |index: &usize| {
        let words = words[*index].as_ref().filter(|own| names_quantity(column.variable.measure, own));
        words.is_some_and(|words| fit(column, &headings[*index], words, unit) == Some(Fit::Doubtful))
    };
    (0..headings.len()).filter(is_doubtful).collect()
}
