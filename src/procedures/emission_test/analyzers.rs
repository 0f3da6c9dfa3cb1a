//! The analyzer table, and how its gases make up each emission.

use super::inputs::{ANALYZERS, BACKGROUND, BAG, BASIS, DRYER, INITIAL, INTERVAL, IS_DILUTE, RANGE, SPECIES};
use super::species::{Emission, GAS_NAMES, Gas, MEASURED, SAMPLED, Sampled};
use crate::cfr::emissions::corrections::Drift;
use crate::cfr::emissions::hydrocarbons::cutter_weights;
use crate::error::{Remedy, RowId, listed};
use crate::framework::prelude::*;
use crate::procedures::corrections::drift;
use crate::table::Cell;
use crate::vocabulary::analyzer::{
    AT_ANALYZER, DELAY, METHOD, PF_C2H6, PF_CH4, POSTSPAN, POSTZERO, PRESPAN, PREZERO, RESPONSE, RF_C2H6, RF_CH4,
};

#[derive(Clone)]
pub struct Analyzer {
    pub gas: Gas,
    /// The water at the analyzer, where the gas is measured dry.
    pub dryer: Option<f64>,
    delay: Option<f64>,
    pub drift: Option<Drift>,
    pub initial: Option<f64>,
    pub background: Option<f64>,
    pub bag: Option<f64>,
    pub range: Option<f64>,
    /// The THC FID's response to an oxygenate.
    response: f64,
}

/// A row of the table, which may leave blank what the row for all intervals gives.
pub struct Entry<'a> {
    gas: Gas,
    interval: Option<usize>,
    reading: Reading<'a>,
}

/// An emission's concentration as a weighted sum of analyzers, each by its index.
pub struct Recipe {
    pub emission: Emission,
    pub sampled: &'static Sampled,
    pub weights: Vec<(usize, f64)>,
}

impl Analyzer {
    pub fn delay(&self) -> f64 {
        self.delay.filter(|_| self.bag.is_none()).unwrap_or(0.0)
    }

    /// An oxygenate is sampled by impinger or cartridge, and needs none.
    pub fn lacks_checks(&self) -> bool {
        self.drift.is_none() && !Gas::OXYGENATES.contains(&self.gas)
    }
}

/// The index of the word in a column that takes no number.
pub fn word(reading: Reading, column: &Variable, words: &[&str]) -> Result<usize> {
    let found = words.iter().position(|word| reading.cell(column) == Some(Cell::Word(word)));
    found.ok_or_else(|| Error::about(column.name, format!("must be one of {}", listed(words))))
}

fn analyzer(gas: Gas, reading: Reading, findings: &mut Findings) -> Result<Analyzer> {
    let dryer = match word(reading, &BASIS, &["dry", "wet"])? {
        0 => Some(reading.maybe(&AT_ANALYZER).map_or_else(|| reading.get(&DRYER), Ok)?),
        _ => None,
    };
    let has_checks = [&PREZERO, &PRESPAN, &POSTZERO, &POSTSPAN].iter().any(|var| reading.maybe(var).is_some());
    // An empty cell here is this row's fault, not an input that is still to be typed.
    let in_row = |error: Error| Error {
        message: format!("{}, for {}", error.message, gas.name()),
        ..error.with(Remedy::Correct)
    };
    let initial = reading.maybe(&INITIAL);
    if !gas.is_hydrocarbon() && initial.is_some_and(|initial| initial != 0.0) {
        let message =
            format!("is given for {}, but 1065.650(c)(1)(iii) corrects only hydrocarbons for it; clear it", gas.name());
        return Err(Error::about(INITIAL.name, message));
    }
    let mut background = reading.maybe(&BACKGROUND);
    if !reading.given.choice(&IS_DILUTE) && background.take().is_some_and(|reading| reading != 0.0) {
        findings.warn("Backgrounds are given, but raw sampling has no dilution air, so they are not used.");
    }

    Ok(Analyzer {
        gas,
        dryer,
        delay: reading.maybe(&DELAY).map(|delay| delay.value),
        drift: has_checks.then(|| drift::responses(reading)).transpose().map_err(in_row)?,
        initial,
        background,
        bag: reading.maybe(&BAG),
        range: reading.maybe(&RANGE),
        response: if Gas::OXYGENATES.contains(&gas) { reading.get(&RESPONSE).map_err(in_row)? } else { 0.0 },
    })
}

pub fn read<'a>(given: &'a Given<'a>, intervals: usize, findings: &mut Findings) -> Result<Vec<Row<Entry<'a>>>> {
    given.rows(&ANALYZERS, findings, |reading, _| {
        let gas = MEASURED.get(word(reading, &SPECIES, GAS_NAMES)?).map_or(Gas::Thc, |measured| measured.gas);
        let interval = interval_of(reading, intervals)?;
        if interval.is_none() && intervals > 1 && reading.maybe(&BAG).is_some() {
            return Err(Error::about(BAG.name, "belongs to one test interval; say which in a column named interval"));
        }
        Ok(Entry { gas, interval, reading })
    })
}

/// The test interval that a row is for, of `count`. `None` for all.
pub fn interval_of(reading: Reading, count: usize) -> Result<Option<usize>> {
    match reading.maybe(&INTERVAL).map(|number| number as usize) {
        Some(number) if number > count => {
            Err(Error::about(INTERVAL.name, format!("must be a test interval from 1 to {count}")))
        }
        number => Ok(number),
    }
}

/// Those of one interval, counted from 1. A row for that interval goes before one for all, cell by cell.
pub fn of_interval(rows: &[Row<Entry>], number: usize, findings: &mut Findings) -> Result<Vec<Analyzer>> {
    let mut chosen: Vec<(RowId, Gas, Reading)> = Vec::new();
    for wanted in [Some(number), None] {
        let mut seen = Vec::new();
        for Row { id, value: Entry { gas, reading, .. }, .. } in rows.iter().filter(|row| row.value.interval == wanted)
        {
            if seen.contains(gas) {
                let message = format!("{} has a row already", gas.name());
                return Err(Error::about(SPECIES.name, message).in_table(ANALYZERS.name).in_row(*id));
            }
            seen.push(*gas);
            match chosen.iter_mut().find(|(_, own, _)| own == gas) {
                Some((.., own)) => *own = own.or_row(*reading),
                None => chosen.push((*id, *gas, *reading)),
            }
        }
    }
    let of_row = |(id, gas, reading)| {
        let is_of_input = |error: &Error| error.subject == Some(DRYER.name);
        analyzer(gas, reading, findings)
            .map_err(|error| if is_of_input(&error) { error } else { error.in_table(ANALYZERS.name).in_row(id) })
    };
    let analyzers = chosen.into_iter().map(of_row).collect::<Result<Vec<_>>>()?;
    remark_on_blanks(rows[0].value.reading.given, &analyzers, findings);
    Ok(analyzers)
}

fn remark_on_blanks(given: &Given, analyzers: &[Analyzer], findings: &mut Findings) {
    let undelayed: Vec<_> =
        analyzers.iter().filter(|own| own.bag.is_none() && own.delay.is_none()).map(|own| own.gas.name()).collect();
    if !undelayed.is_empty() {
        given.assume(&DELAY, || "0 s".to_owned());
        if analyzers.iter().any(|own| own.delay() != 0.0) {
            findings.warn(format!(
                "The delay of {} is blank where others have one, and is taken as 0 s.",
                listed(undelayed)
            ));
        }
    }
    if given.choice(&IS_DILUTE) && analyzers.iter().any(|own| own.background.is_none()) {
        given.assume(&BACKGROUND, || "0 µmol/mol".to_owned());
    }
}

/// A gas that is subtracted from another must have a background if that has, or the air's share is taken off twice.
pub fn check_backgrounds(recipes: &[Recipe], analyzers: &[Analyzer]) -> Result<()> {
    for Recipe { emission, weights, .. } in recipes {
        let signed = |is_subtracted: bool| {
            weights
                .iter()
                .filter(move |(_, weight)| (*weight < 0.0) == is_subtracted)
                .map(|(index, _)| &analyzers[*index])
        };
        let with = signed(false).find(|own| own.background.is_some_and(|reading| reading > 0.0));
        if let Some((with, without)) = with.zip(signed(true).find(|own| own.background.is_none())) {
            let ([with, without], result) = ([with, without].map(|own| own.gas.name()), emission.reported().name);
            let message = format!(
                "is blank for {without} but not for {with}, which would make {result} too low; give it, or 0 if the air has none"
            );
            return Err(Error::about(BACKGROUND.name, message).in_table(ANALYZERS.name));
        }
    }
    Ok(())
}

pub fn find(analyzers: &[Analyzer], gas: Gas) -> Option<usize> {
    analyzers.iter().position(|analyzer| analyzer.gas == gas)
}

/// 1065.660 and 1065.665, in the order of [`Emission`].
pub fn recipes(given: &Given, analyzers: &[Analyzer]) -> Result<Vec<Recipe>> {
    let needs = |gas: Gas, why: &str| {
        let message = format!("has no row for {}, which {why}", gas.name());
        find(analyzers, gas).ok_or_else(|| Error::new(message).in_table(ANALYZERS.name))
    };
    let alone = |gas| find(analyzers, gas).map(|index| vec![(index, 1.0)]);
    let plus = |sum: &[(usize, f64)], factor: f64, other: &[(usize, f64)]| -> Vec<(usize, f64)> {
        sum.iter().copied().chain(other.iter().map(|(index, weight)| (*index, factor * weight))).collect()
    };
    needs(Gas::Co2, "the chemical balance needs")?;
    let nox = match alone(Gas::Nox) {
        None if alone(Gas::No).or(alone(Gas::No2)).is_some() => {
            Some(vec![(needs(Gas::No, "is part of NOx")?, 1.0), (needs(Gas::No2, "is part of NOx")?, 1.0)])
        }
        nox => nox,
    };
    let methane = match given.choice(&METHOD) {
        Some(cutter) => {
            let (thc, cut) = (needs(Gas::Thc, "a cutter needs")?, needs(Gas::Nmc, "is the FID behind the cutter")?);
            let [methane, ethane, response] = given.terms([&PF_CH4, &PF_C2H6, &RF_CH4])?.map(|term| term.si);
            let [_, weights] =
                cutter_weights(cutter, methane, ethane, response).map_err(|error| error.of(PF_CH4.name))?;
            Some(vec![(thc, weights[0]), (cut, weights[1])])
        }
        None if alone(Gas::Nmc).is_some() => {
            return Err(Error::about(
                METHOD.variable.name,
                "choose how the cutter was verified, since an analyzer is NMC",
            ));
        }
        None => alone(Gas::Ch4),
    };
    let less_methane = |sum: &Option<Vec<(usize, f64)>>| -> Result<_> {
        let both = sum.as_ref().zip(methane.as_ref());
        both.map(|(sum, methane)| Ok(plus(sum, -given.get(&RF_CH4)?, methane))).transpose()
    };
    let (thc, nmhc) = (alone(Gas::Thc), less_methane(&alone(Gas::Thc))?);
    let nmnehc = match nmhc.as_ref().zip(alone(Gas::C2h6)) {
        Some((nmhc, ethane)) => Some(plus(nmhc, -given.get(&RF_C2H6)?, &ethane)),
        None => None,
    };
    let unseen = |gas| find(analyzers, gas).map(|index| (index, 1.0 - analyzers[index].response));
    let oxygenates: Vec<(usize, f64)> = Gas::OXYGENATES.into_iter().filter_map(unseen).collect();
    let thce = thc.as_ref().filter(|_| !oxygenates.is_empty()).map(|thc| plus(thc, 1.0, &oxygenates));
    let nmhce = less_methane(&thce)?;
    let recipe = |sampled: &'static Sampled| {
        let weights = match sampled.emission {
            Emission::Nox => nox.clone(),
            Emission::Nmhc => nmhc.clone(),
            Emission::Nmnehc => nmnehc.clone(),
            Emission::Ch4 => methane.clone(),
            Emission::Thce => thce.clone(),
            Emission::Nmhce => nmhce.clone(),
            other => other.gas().and_then(alone),
        };
        Some(Recipe { emission: sampled.emission, sampled, weights: weights? })
    };
    Ok(SAMPLED.iter().filter_map(recipe).collect())
}
