//! The table of every sample, made only when its CSV is asked for.

use std::ops::Range;

use super::analyzers::{Analyzer, Role, find};
use super::inputs::Route;
use super::passes::{Pass, Passes};
use super::recipes::Recipe;
use super::sampler::Sampler;
use super::sources::Sources;
use super::species::{MEASURED, SAMPLED, Sampled};
use super::tables::INTERVAL;
use crate::framework::prelude::*;
use crate::framework::{LongTable, Request};
use crate::procedures::balances::chemical;
use crate::procedures::mass_and_work::work::Points;
use crate::support::const_list::ConstList;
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

/// The rows of one piece. Being whole runs, they are solved as they would be in one go.
const PIECE: usize = 64 * simd::LANES;

/// The samples of one interval.
struct Samples<'a> {
    number: usize,
    /// `None` where each row is a mode's means.
    time: Option<&'a [f64]>,
    has_storage: bool,
    route: Route,
    analyzers: &'a [Analyzer],
    recipes: &'a [Recipe],
    sampler: Sampler<'a>,
    shaft: Option<Points<'a>>,
    /// The column of each of a sample's terms.
    places: Vec<usize>,
}

/// A column has blanks for the intervals that lack it.
pub fn write(intervals: &[Sources], request: Request) -> Result<()> {
    let (mut columns, mut all, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
    for sources @ Sources { log, place, span, .. } in intervals {
        let shaft = log.shaft.as_ref().map(|shaft| shaft.points(&log.timeline, span, place.reading));
        let mut samples = Samples {
            number: place.number,
            time: (!log.is_of_means).then_some(span.time),
            has_storage: log.shaft.as_ref().is_some_and(|shaft| shaft.has_storage),
            route: log.route,
            analyzers: &sources.analyzers,
            recipes: &sources.recipes,
            sampler: Sampler::new(sources)?,
            shaft,
            places: Vec::new(),
        };
        let (Range { start, end }, mut places) = (span.rows.clone(), Vec::new());
        samples.each(start..start + 1, &mut |terms| {
            places.extend(terms.iter().map(|term| place_of(term.variable, &mut columns)));
        });
        samples.places = places;
        pieces.extend((start..end).step_by(PIECE).map(|first| (all.len(), first..end.min(first + PIECE))));
        all.push(samples);
    }
    let fill = |piece: usize, cells: &mut Vec<f64>| {
        let (samples, rows) = (&all[pieces[piece].0], pieces[piece].1.clone());
        let mut start = cells.len();
        cells.resize(start + rows.len() * columns.len(), f64::NAN);
        samples.each(rows, &mut |terms| {
            terms.iter().zip(&samples.places).for_each(|(term, place)| cells[start + place] = term.si);
            start += columns.len();
        });
    };
    (request.write)(&LongTable { columns: &columns, pieces: pieces.len(), fill: &fill })
}

fn place_of(variable: &'static Variable, columns: &mut Vec<&'static Variable>) -> usize {
    columns.iter().position(|own| own.name == variable.name).unwrap_or_else(|| {
        columns.push(variable);
        columns.len() - 1
    })
}

impl Samples<'_> {
    /// Gives `take` the terms of each row, always the same ones in the same order.
    fn each(&self, rows: Range<usize>, take: &mut dyn FnMut(&[Term])) {
        let (mut sampler, mut shaft) =
            (self.sampler.starting_at(rows.start), self.shaft.as_ref().map(|own| own.starting_at(rows.start)));
        let mut terms = Vec::new();
        for run in simd::runs(rows) {
            let are_solved = sampler.advance(&run);
            for (lane, row) in run.enumerate() {
                let is_solved = are_solved.holds(lane);
                terms.clear();
                terms.push(INTERVAL.is(self.number as f64));
                if let Some(time) = self.time {
                    terms.push(TIME.is(si(time[row])));
                }
                terms.push(CONVERGED.is(f64::from(u8::from(is_solved))));
                if let Some(shaft) = &mut shaft {
                    let point = shaft.at(row);
                    let power = POWER.is(si(point.counted_power(self.has_storage)));
                    terms.extend_from_slice(&[SPEED.is(si(point.speed)), TORQUE.is(si(point.torque)), power]);
                }
                self.add_gases(&sampler, lane, is_solved, &mut terms);
                take(&terms);
            }
        }
    }

    fn add_gases(&self, sampler: &Sampler, lane: usize, is_solved: bool, terms: &mut Vec<Term>) {
        let (solved, setting, of) =
            (&sampler.solved.corrected, &sampler.setting, |lanes: &Lanes| lanes.as_array()[lane]);
        terms.push(X_H2OINT.is(of(&setting.intake.water)));
        let first_gas = terms.len();
        for (own, channel) in self.analyzers.iter().zip(&sampler.channels) {
            let net = of(&channel.net.corrected);
            match own.role {
                // Of a gas's two ranges, the one that is not in use is zero.
                Role::High => terms[first_gas + find(self.analyzers, own.gas).unwrap_or(0)].si += net,
                _ => terms.push(MEASURED[own.gas as usize].corrected.is(net)),
            }
        }
        if self.route == Route::Dilute {
            terms.push(X_H2ODIL.is(of(&setting.dilution.water)));
        }
        let known = terms.len();
        terms.extend_from_slice(&chemical::terms(&solved.balance.lane(lane)));
        match self.route {
            Route::Dilute => terms.extend([N_DEXH.is(si(of(&solved.flow))), N_DIL.is(si(of(&solved.dilution_flow)))]),
            _ => terms.push(N_EXH.is(si(of(&solved.flow)))),
        }
        for recipe in self.recipes {
            let (own, passes) = (recipe.sampled, Passes::of(|pass| sampler.emission(recipe, pass, lane)));
            let rate = |pass: Pass| own.rates[pass].is(si(passes[pass].1 * own.molar_mass.value));
            terms.extend_from_slice(&[own.wet.is(passes.corrected.0), rate(Pass::Uncorrected), rate(Pass::Corrected)]);
        }
        if !is_solved {
            terms[known..].iter_mut().for_each(|term| term.si = f64::NAN);
        }
    }
}
