//! The table of every sample, made only when its CSV is asked for.

use super::analyzers::{Analyzer, Recipe};
use super::inputs::{INTERVAL, Route};
use super::passes::{Pass, Passes};
use super::sampler::Sampler;
use super::species::{MEASURED, SAMPLED, Sampled};
use crate::cfr::emissions::integration::Span;
use crate::cfr::emissions::work::Point;
use crate::framework::prelude::*;
use crate::procedures::balances::chemical;
use crate::procedures::mass_and_work::work::Points;
use crate::support::const_list::ConstList;
use crate::support::progress;
use crate::support::simd::{self, Lanes};
use crate::vocabulary::engine::{POWER, SPEED, TORQUE};
use crate::vocabulary::exhaust::{
    N_DEXH, N_DIL, N_EXH, X_CCOMB, X_DIL, X_DILDRY, X_H2, X_H2ODIL, X_H2OEXH, X_H2OEXHDRY, X_H2OINT, X_INT, X_RAW,
};
use crate::vocabulary::test_interval::TIME;

const CONVERGED: Var<f64> = Var::count("converged", "1 where the chemical balance has a solution");
const GENERAL: [&Variable; 19] = [
    &INTERVAL.0,
    &TIME.0,
    &CONVERGED.0,
    &SPEED.0,
    &TORQUE.0,
    &POWER.0,
    &X_H2OINT.0,
    &X_H2ODIL.0,
    &N_EXH.0,
    &N_DEXH.0,
    &N_DIL.0,
    &X_CCOMB.0,
    &X_H2.0,
    &X_H2OEXHDRY.0,
    &X_INT.0,
    &X_RAW.0,
    &X_DIL.0,
    &X_H2OEXH.0,
    &X_DILDRY.0,
];
const COUNT: usize = GENERAL.len() + MEASURED.len() + 3 * SAMPLED.len();
static COLUMNS: [&Variable; COUNT] = {
    let mut columns = ConstList::starting_with(&GENERAL);
    let mut gas = 0;
    while gas < MEASURED.len() {
        columns.push(&MEASURED[gas].corrected.0);
        gas += 1;
    }
    let mut emission = 0;
    while emission < SAMPLED.len() {
        let Sampled { wet, rates, .. } = &SAMPLED[emission];
        columns.extend(&[&wet.0, &rates.uncorrected.0, &rates.corrected.0]);
        emission += 1;
    }
    columns.finish()
};

pub static SAMPLES: ResultTable = ResultTable::new("samples", "Every sample", &COLUMNS).on_request();

/// A column has blanks for the intervals that lack it.
#[derive(Default)]
pub struct Samples {
    columns: Vec<(&'static Variable, Vec<f64>)>,
    rows: usize,
}

/// What holds for all the samples of one interval.
pub struct Context<'a> {
    pub number: usize,
    pub route: Route,
    pub has_storage: bool,
    pub analyzers: &'a [Analyzer],
    pub recipes: &'a [Recipe],
}

impl Samples {
    pub fn add(&mut self, context: &Context, sampler: &mut Sampler, span: &Span, shaft: &mut Points) {
        for rows in simd::runs(span.rows.clone()) {
            progress::step("Listing the samples", rows.start - span.rows.start, || {
                rows.start as f64 / span.time.len() as f64
            });
            let are_solved = sampler.advance(&rows);
            for (lane, row) in rows.enumerate() {
                self.add_row(context, sampler, (lane, are_solved.holds(lane)), span.time[row], shaft.at(row));
            }
        }
    }

    fn add_row(
        &mut self,
        context: &Context,
        sampler: &Sampler,
        (lane, is_solved): (usize, bool),
        time: f64,
        shaft: Point,
    ) {
        let (solved, setting, of) =
            (&sampler.solved.corrected, &sampler.setting, |lanes: &Lanes| lanes.as_array()[lane]);
        let mut terms = vec![
            INTERVAL.is(context.number as f64),
            TIME.is(si(time)),
            CONVERGED.is(f64::from(u8::from(is_solved))),
            SPEED.is(si(shaft.speed)),
            TORQUE.is(si(shaft.torque)),
            POWER.is(si(shaft.counted_power(context.has_storage))),
            X_H2OINT.is(of(&setting.intake.water)),
        ];
        let channels = context.analyzers.iter().zip(&sampler.channels);
        terms
            .extend(channels.map(|(own, channel)| MEASURED[own.gas as usize].corrected.is(of(&channel.net.corrected))));
        if context.route == Route::Dilute {
            terms.push(X_H2ODIL.is(of(&setting.dilution.water)));
        }
        let known = terms.len();
        terms.extend(chemical::terms(&solved.balance.lane(lane)));
        match context.route {
            Route::Dilute => terms.extend([N_DEXH.is(si(of(&solved.flow))), N_DIL.is(si(of(&solved.dilution_flow)))]),
            _ => terms.push(N_EXH.is(si(of(&solved.flow)))),
        }
        for recipe in context.recipes {
            let (own, passes) = (recipe.sampled, Passes::of(|pass| sampler.emission(recipe, pass, lane)));
            terms.push(own.wet.is(passes.corrected.0));
            terms.extend(Pass::BOTH.map(|pass| own.rates[pass].is(si(passes[pass].1 * own.molar_mass.value))));
        }
        for (place, term) in terms.into_iter().enumerate() {
            self.column(place, term.variable).push(if is_solved || place < known { term.si } else { f64::NAN });
        }
        self.rows += 1;
    }

    /// It is most likely at `place`, where the row before had it.
    fn column(&mut self, place: usize, variable: &'static Variable) -> &mut Vec<f64> {
        let is_own = |index: &usize| self.columns.get(*index).is_some_and(|(own, _)| own.name == variable.name);
        let index = [place].into_iter().chain(0..self.columns.len()).find(is_own).unwrap_or(self.columns.len());
        if index == self.columns.len() {
            self.columns.push((variable, Vec::new()));
        }
        self.columns[index].1.resize(self.rows, f64::NAN);
        &mut self.columns[index].1
    }

    pub fn report(self, findings: &mut Findings) {
        let filled = |(variable, mut values): (&'static Variable, Vec<f64>)| {
            values.resize(self.rows, f64::NAN);
            (variable, values.into())
        };
        findings.table_of_columns(&SAMPLES, self.columns.into_iter().map(filled).collect());
    }
}
