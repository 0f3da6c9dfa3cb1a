//! Pairs a procedure's columns with a file's headings, by name and by dimension.

use std::collections::{BTreeMap, BTreeSet};

use super::column::{Column, Need};
use super::heading::Heading;
use super::keywords::{self, Fit};
use super::sheet::Sheet;
use super::source::TableSource;
use super::wording::Wording;
use crate::error::{Error, Result, listed, quoted};
use crate::units::{Datum, StandIn, Unit, Variable, kind};

/// The heading that a column is read from: `None` for an optional column that is not there.
pub type Match = Result<Option<usize>>;

pub(super) struct Matching {
    /// One to a column.
    pub matches: Vec<Match>,
    /// The columns that were matched by keywords, and not by a name.
    pub by_keywords: Vec<usize>,
    /// Each column with no heading, beside each heading that would serve if the job turns out to need it.
    pub spares: Vec<(usize, usize)>,
    /// Each column that the job did not choose, beside the other headings that may be it.
    pub rivals: Vec<(usize, Vec<usize>)>,
    /// Why an incidental column has no heading, though one has its name.
    pub passed_over: Vec<Error>,
}

/// Letters and digits alone, so that `P_in`, `P in` and `P-in` are one name.
fn letters(name: &str) -> impl Iterator<Item = char> + '_ {
    let plain = |c| match c {
        'Δ' | '∆' => 'd',
        'ṅ' => 'n',
        'ṁ' => 'm',
        '₂' => '2',
        other => other,
    };
    name.chars().map(plain).filter(|c| c.is_alphanumeric())
}

fn same_name(a: &str, b: &str) -> bool {
    letters(a).map(|c| c.to_ascii_lowercase()).eq(letters(b).map(|c| c.to_ascii_lowercase()))
}

/// The same for names that are one, in either case.
pub fn name_key(name: &str) -> String {
    letters(name).map(|c| c.to_ascii_lowercase()).collect()
}

/// Those of a variable's name and of its usual names.
pub fn name_keys(variable: &Variable) -> impl Iterator<Item = String> {
    names(variable).map(name_key)
}

/// The headings that the job has not chosen, by [`name_key`].
type Free = BTreeMap<String, Vec<usize>>;

fn names(variable: &Variable) -> impl Iterator<Item = &str> {
    [variable.name].into_iter().chain(variable.aliases.split(", ")).filter(|name| !name.is_empty())
}

/// Whether the heading has the variable's name or one of its usual names, in either case.
pub fn is_named(variable: &Variable, heading: &Heading) -> bool {
    names(variable).any(|name| same_name(name, &heading.name))
}

fn is_named_in_its_case(variable: &Variable, heading: &Heading) -> bool {
    names(variable).any(|name| letters(name).eq(letters(&heading.name)))
}

/// False only where the unit is known and measures something else.
fn could_measure(variable: &Variable, heading: &Heading) -> bool {
    let Some((text, unit)) = heading.unit.as_ref().and_then(|text| Some((text, Unit::parse(text)?))) else {
        return true;
    };
    // `n_ref (scfm)` is a molar flow, but `flow (scfm)` is better read as a volume.
    let is_own_kind = variable.measure.has_dimension_of(unit) || same_name(variable.name, &heading.name);
    *variable.measure == kind::ANY.0 || variable.unit(text).is_ok() && is_own_kind
}

/// One entry to a column, so that a form can show each one's state.
pub fn match_columns(sheet: &Sheet, columns: &[Column], source: &TableSource) -> Vec<Match> {
    matching(sheet, columns, source).matches
}

pub(super) fn matching(sheet: &Sheet, columns: &[Column], source: &TableSource) -> Matching {
    let chosen = |column: &Column| source.columns.get(column.variable.name);
    let is_chosen = |column: &Column| chosen(column).is_some_and(|heading| !heading.is_empty());
    let taken: Vec<usize> = columns.iter().filter_map(|column| sheet.find(chosen(column)?).ok()).collect();
    let mut free = Free::new();
    for (index, heading) in sheet.headings().iter().enumerate().filter(|(index, _)| !taken.contains(index)) {
        free.entry(name_key(&heading.name)).or_default().push(index);
    }
    let alternative_is_chosen = columns.iter().any(|column| column.need == Need::OneOf && is_chosen(column));
    let by_name = |column: &Column| match chosen(column) {
        Some(heading) if heading.is_empty() => Ok(None),
        Some(heading) => sheet.find(heading).map(Some),
        None if column.need == Need::OneOf && alternative_is_chosen => Ok(None),
        None => automatic(sheet, column, columns, &free),
    };
    let mut found = Matching {
        matches: columns.iter().map(by_name).collect(),
        by_keywords: Vec::new(),
        spares: Vec::new(),
        rivals: Vec::new(),
        passed_over: Vec::new(),
    };
    found.add_by_keywords(sheet, columns, source);
    for (index, (column, own)) in columns.iter().zip(&mut found.matches).enumerate() {
        let is_waived = column.is_dispensable && chosen(column).is_some();
        if *own == Ok(None)
            && column.need == Need::Required
            && !is_waived
            && found.spares.iter().all(|spare| spare.0 != index)
        {
            let absent = || (!column.is_dispensable).then(|| not_found(sheet, column.variable.label));
            *own = misfit(sheet, column, columns, &free).or_else(absent).map_or(Ok(None), Err);
        }
        *own = own.clone().map_err(|error| error.of(column.variable.name));
    }
    refuse_shared_headings(sheet, columns, &mut found.matches);
    require_one_alternative(sheet, columns, &mut found.matches);
    for (_, own) in columns.iter().zip(&mut found.matches).filter(|own| own.0.is_incidental && !is_chosen(own.0)) {
        if own.is_err() {
            found.passed_over.extend(std::mem::replace(own, Ok(None)).err());
        }
    }
    found
}

impl Matching {
    /// For the columns that no name has matched. An optional one gets only spares, so that what a job reads does not
    /// change with what else its file holds.
    fn add_by_keywords(&mut self, sheet: &Sheet, columns: &[Column], source: &TableSource) {
        const MOST_SPARES: usize = 24;
        let is_free = |index: usize| !self.matches.contains(&Ok(Some(index)));
        let wording = |(index, heading)| is_free(index).then(|| keywords::wording(heading));
        let words: Vec<_> = sheet.headings().iter().enumerate().map(wording).collect();
        let has_alternative =
            columns.iter().zip(&self.matches).any(|(own, found)| own.need == Need::OneOf && *found != Ok(None));
        for (index, column) in columns.iter().enumerate() {
            let name = column.variable.name;
            let unit = source.units.get(name).map(String::as_str);
            if let (Ok(Some(own)), Need::Required, false) =
                (&self.matches[index], column.need, source.columns.contains_key(name))
            {
                // A bare `Torque` beside `EngTrq_Act` may well be the demand.
                let is_actual = |heading: usize| keywords::wording(&sheet.headings()[heading]).has("actual");
                let others = keywords::best(column, sheet.headings(), &words, unit)
                    .filter(|best| best.0 == Fit::Direct && !is_actual(*own));
                self.rivals
                    .extend(others.map(|best| (index, best.1.into_iter().filter(|other| is_actual(*other)).collect())));
            }
            if self.matches[index] != Ok(None)
                || source.columns.contains_key(name)
                || column.need == Need::OneOf && has_alternative
            {
                continue;
            }
            let Some((fit, headings)) = keywords::best(column, sheet.headings(), &words, unit) else { continue };
            self.rivals.push((index, keywords::doubtful(column, sheet.headings(), &words, unit)));
            let is_spare = column.need == Need::Optional || column.is_picked_later;
            match (fit, &headings[..]) {
                (Fit::Doubtful, _) if column.need == Need::Required => {
                    let (what, nearest) = (column.variable.label, sheet.listed(headings));
                    self.matches[index] =
                        Err(Error::new(format!("not found ({what}); choose its heading, which may be {nearest}")));
                }
                (Fit::Doubtful, _) => {}
                (_, several) if is_spare && several.len() <= MOST_SPARES => {
                    self.spares.extend(several.iter().map(|heading| (index, *heading)));
                }
                _ if column.need == Need::Optional => {}
                (_, [only]) => {
                    self.matches[index] = Ok(Some(*only));
                    self.by_keywords.push(index);
                }
                _ => {
                    self.matches[index] =
                        Err(Error::new(format!("could be any of {}; choose one", sheet.listed(headings))))
                }
            }
        }
    }
}

fn not_found(sheet: &Sheet, what: &str) -> Error {
    let all = sheet.listed(0..sheet.headings().len());
    Error::new(format!("not found ({what}); choose it from the file's headings, which are {all}"))
}

fn others<'a>(variable: &'a Variable, columns: &'a [Column]) -> impl Iterator<Item = &'static Variable> + 'a {
    columns.iter().map(|other| other.variable).filter(|other| other.name != variable.name)
}

/// The headings with one of its names: those whose unit fits, and those whose unit does not.
fn named(sheet: &Sheet, variable: &Variable, columns: &[Column], free: &Free) -> (Vec<usize>, Vec<usize>) {
    let headings = sheet.headings();
    // `t` and `T` are told apart by their case.
    let is_anothers = |heading| {
        !is_named_in_its_case(variable, heading)
            && others(variable, columns)
                .any(|other| is_named_in_its_case(other, heading) && could_measure(other, heading))
    };
    // `NOx (dilute)` and `Speed (ref)` are more than their names say, so their words must decide.
    let is_qualified = |heading: &Heading| {
        !variable.keywords.is_empty() && heading.qualifier().is_some_and(|words| Wording::of(&words).is_telling())
    };
    let with_name: BTreeSet<usize> = name_keys(variable).filter_map(|key| free.get(&key)).flatten().copied().collect();
    with_name
        .into_iter()
        .filter(|index| !is_anothers(&headings[*index]) && !is_qualified(&headings[*index]))
        .partition(|index| could_measure(variable, &headings[*index]))
}

/// Of the headings with one of its names and a unit that does not fit, those that were plainly meant for it.
fn meant(sheet: &Sheet, column: &Column, columns: &[Column], free: &Free) -> Vec<usize> {
    let variable = column.variable;
    let was_meant = |index: &usize| {
        let heading = &sheet.headings()[*index];
        let serves_another =
            others(variable, columns).any(|other| is_named(other, heading) && could_measure(other, heading));
        column.need == Need::Required
            || same_name(variable.name, &heading.name)
                && !serves_another
                && (!variable.measure.is_dimensionless() || is_narrower(heading))
    };
    named(sheet, variable, columns, free).1.into_iter().filter(was_meant).collect()
}

/// `ppmC3` and `%RH` look like a mole fraction, and are one of some gases only, or of none.
fn is_narrower(heading: &Heading) -> bool {
    heading
        .unit
        .as_deref()
        .and_then(Unit::parse)
        .is_some_and(|unit| matches!(unit.datum, Datum::Carbon | Datum::Saturation))
}

/// A column that was plainly meant must not be dropped in silence for its unit.
fn misfit(sheet: &Sheet, column: &Column, columns: &[Column], free: &Free) -> Option<Error> {
    let heading = &sheet.headings()[*meant(sheet, column, columns, free).first()?];
    let (text, unit) = (quoted(&heading.text), heading.unit.as_deref().unwrap_or_default());
    let is_other_gas = column.variable.measure.unit(unit).is_ok();
    Some(column.variable.unit(unit).err().filter(|_| is_other_gas).unwrap_or_else(|| {
        Error::new(format!(
            "needs {}, but {text} is in {}; choose its heading",
            column.variable.measure.name,
            quoted(unit)
        ))
    }))
}

fn automatic(sheet: &Sheet, column: &Column, columns: &[Column], free: &Free) -> Match {
    let (variable, headings) = (column.variable, sheet.headings());
    let (mut found, misfits) = named(sheet, variable, columns, free);
    let exact: Vec<usize> = found.iter().copied().filter(|i| is_named_in_its_case(variable, &headings[*i])).collect();
    if let [only] = exact[..]
        && found.iter().all(|index| same_name(&headings[*index].name, &headings[only].name))
        && letters(&headings[only].name).count() <= 2
    {
        found = exact;
    }
    if found.is_empty() {
        // A percentage of torque is taken by keywords, so that a torque in N·m goes before it.
        let stands_in =
            |index: &usize| headings[*index].unit.as_ref().is_some_and(|unit| StandIn::of(variable, unit).is_some());
        found = meant(sheet, column, columns, free).into_iter().filter(stands_in).collect();
    }
    let is_only_column = headings.len() == 1 && columns.iter().filter(|c| c.need != Need::Optional).count() == 1;
    match found[..] {
        [index] => Ok(Some(index)),
        [] if column.need == Need::Required => Ok((is_only_column && misfits.is_empty()).then_some(0)),
        [] => misfit(sheet, column, columns, free).map_or(Ok(None), Err),
        _ => Err(Error::new(format!("could be any of {}; choose one", sheet.listed(found)))),
    }
}

fn refuse_shared_headings(sheet: &Sheet, columns: &[Column], matches: &mut [Match]) {
    for later in 1..matches.len() {
        let Ok(Some(heading)) = matches[later] else { continue };
        if let Some(earlier) = matches[..later].iter().position(|other| *other == Ok(Some(heading))) {
            let (heading, other) = (quoted(&sheet.headings()[heading].text), columns[earlier].variable.name);
            let message = format!("{heading} could be this column or {other}; choose a heading for each");
            matches[later] = Err(Error::about(columns[later].variable.name, message));
        }
    }
}

fn require_one_alternative(sheet: &Sheet, columns: &[Column], matches: &mut [Match]) {
    let alternatives: Vec<usize> = (0..columns.len()).filter(|index| columns[*index].need == Need::OneOf).collect();
    let names = |indices: &[usize]| listed(indices.iter().map(|index| columns[*index].variable.name));
    let present: Vec<usize> = alternatives.iter().copied().filter(|index| matches[*index] != Ok(None)).collect();
    match (&alternatives[..], &present[..]) {
        ([first, ..], []) => {
            let error = not_found(sheet, &format!("one of {} is needed", names(&alternatives)));
            matches[*first] = Err(error.of(columns[*first].variable.name));
        }
        (_, [first, _, ..]) if present.iter().all(|index| matches[*index].is_ok()) => {
            let message = format!("the file has {}, and only one can be used; choose its heading", names(&present));
            matches[*first] = Err(Error::about(columns[*first].variable.name, message));
        }
        _ => {}
    }
}
