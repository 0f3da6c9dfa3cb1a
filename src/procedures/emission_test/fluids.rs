//! What goes into the engine over one test interval: one or two fuels, and DEF. 1065.655(e) and 1065.656(d).

use super::fuel_inputs::{
    Composition, DEF_FLOW, FIRST_FUEL, FIRST_RATIOS, MIXES_DEF, SECOND_FLOW, SECOND_FUEL, SECOND_RATIOS, SECOND_USED,
};
use super::inputs::Route;
use super::log::Log;
use crate::cfr::emissions::fuel::{self, Elements};
use crate::cfr::emissions::integration::Span;
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::procedures::balances::carbon;
use crate::procedures::balances::fuel::{carbon_fraction, ratio_terms};
use crate::units::shortest;
use crate::vocabulary::exhaust::FUEL_FLOW;
use crate::vocabulary::fluids::{DEF, DEF_CARBON, FUEL, FUEL_CARBON};

/// The mass fractions of 32.5 % urea, CO(NH₂)₂, in water.
fn urea() -> Elements {
    let [urea, water] = [[1.0, 4.0, 1.0, 0.0, 2.0], [0.0, 2.0, 1.0, 0.0, 0.0]].map(fuel::mass_fractions);
    fuel::mixture(&[(0.325, urea), (0.675, water)])
}

pub struct Fluids {
    /// The atoms of the interval's mixture: per atom of carbon, if it has any.
    pub atoms: Elements,
    /// The atoms of the first fuel and of any second.
    first: Elements,
    second: Option<Elements>,
    /// The second fuel's share of the mass of both: over the interval, and at each sample where both are logged.
    share: f64,
    shares: Option<Vec<f64>>,
    /// The DEF that is mixed in, to a mass of fuel.
    def_per_fuel: f64,
}

/// In kilograms.
pub struct CarbonIn {
    pub total: f64,
    in_def: f64,
    /// The mass of the fuels, and each one's carbon mass fraction.
    fuel: f64,
    fractions: [f64; 2],
}

fn composition(
    given: &Given,
    choice: &Choice<Composition>,
    ratios: [&'static Var<f64>; 4],
    findings: &mut Findings,
) -> Result<Option<Elements>> {
    match given.choice(choice) {
        Composition::Absent => Ok(None),
        Composition::Given => given.terms(ratios).map(|[a, b, c, d]| Some([1.0, a.si, b.si, c.si, d.si])),
        Composition::Typical(_) if given.has(ratios[0]) => Err(Error::about(
            ratios[0].name,
            format!("cannot be given beside the {} {}; clear one", choice.variable.name, given.chosen(choice)),
        )),
        Composition::Typical(atoms) => {
            if atoms[0] > 0.0 {
                findings.note(format!(
                    "The composition of {} is a typical one, with α = {} and β = {}. It is not measured, nor read from Table 2 of 1065.655.",
                    given.chosen(choice), atoms[1], atoms[2]
                ));
            }
            Ok(Some(atoms))
        }
    }
}

fn summed(log: &Log, flow: &Variable, span: &Span) -> Option<f64> {
    log.maybe(flow, span).map(|flows| span.integral(&mut |row| flows[row - span.rows.start]))
}

/// In kilograms. A total goes before the log's flow, unless the exhaust flow rests on that.
fn used(log: &Log, interval: Reading, span: &Span, total: &Var<Mass>, flow: &Variable) -> Option<f64> {
    let typed = (log.route != Route::Fuel).then(|| interval.maybe(total)).flatten();
    typed.map(Si::to_si).or_else(|| summed(log, flow, span))
}

fn needed(log: &Log, interval: Reading, span: &Span, total: &Var<Mass>, flow: &Variable) -> Result<f64> {
    if !interval.has(total) {
        log.columns.pick(flow, &|_| true)?;
    }
    let lacking = || Error {
        message: format!("is needed to mix the fluids, or else a column {} in the log", flow.name),
        ..missing(total)
    };
    used(log, interval, span, total, flow).map(|mass| mass.max(0.0)).ok_or_else(lacking)
}

/// In kilograms. Its flow counts where the job says what DEF is made of.
fn def_used(log: &Log, interval: Reading, span: &Span) -> Result<Option<f64>> {
    if interval.has(&DEF) || !interval.given.choice(&MIXES_DEF) && !interval.has(&DEF_CARBON) {
        return Ok(interval.maybe(&DEF).map(Si::to_si));
    }
    log.columns.pick(&DEF_FLOW, &|_| true)?;
    Ok(summed(log, &DEF_FLOW, span).map(|mass| mass.max(0.0)))
}

impl Fluids {
    pub fn of(log: &Log, interval: Reading, span: &Span, findings: &mut Findings) -> Result<Self> {
        let given = interval.given;
        let first = composition(given, &FIRST_FUEL, FIRST_RATIOS, findings)?.unwrap_or_default();
        let (second, mixes_def) =
            (composition(given, &SECOND_FUEL, SECOND_RATIOS, findings)?, given.choice(&MIXES_DEF));
        let mut fluids = Self { atoms: first, first, second, share: 0.0, shares: None, def_per_fuel: 0.0 };
        let is_logged = |flow: &Variable| log.columns.has(flow) || log.columns.has_spare(flow);
        if second.is_none() && log.columns.has(&SECOND_FLOW) {
            findings.warn("The log has m_fuel2, but no second fuel is chosen, so it is not used.");
        }
        if is_logged(&DEF_FLOW) && !mixes_def && !interval.has(&DEF) && !interval.has(&DEF_CARBON) {
            findings.warn("The log's DEF flow is not used. For it to count, choose DEF as urea, or give w_CDEF.");
        }
        if second.is_none() && !mixes_def {
            return Ok(fluids);
        }
        let of_second =
            second.map(|_| needed(log, interval, span, &SECOND_USED, &SECOND_FLOW)).transpose()?.unwrap_or(0.0);
        let fuel = needed(log, interval, span, &FUEL, &FUEL_FLOW)? + of_second;
        if fuel <= 0.0 {
            return Err(Error::about(FUEL.name, "no fuel is used, so there is nothing to mix; check the flows"));
        }
        if mixes_def {
            let lacking = || Error {
                message: "is needed to mix DEF in, or else a column m_DEF in the log".to_owned(),
                ..missing(&DEF)
            };
            fluids.def_per_fuel = def_used(log, interval, span)?.ok_or_else(lacking)? / fuel;
            if fluids.def_per_fuel > 0.25 {
                findings.warn("The DEF is more than a quarter of the fuel by mass; check both and their units.");
            }
        }
        fluids.share = of_second / fuel;
        fluids.atoms = fluids.mixed(fluids.share);
        if let (Some(second), Some(own), Some(other)) =
            (second, log.maybe(&FUEL_FLOW, span), log.maybe(&SECOND_FLOW, span))
        {
            // With the fuel cut, the share is a ratio of two noises; and with no carbon, α has no value.
            let least_flow = 0.02 * fuel / span.duration();
            let low = if first[0] == 0.0 && second[0] > 0.0 { 0.1 * fluids.share } else { 0.0 };
            let high = if second[0] == 0.0 && first[0] > 0.0 { 1.0 - 0.1 * (1.0 - fluids.share) } else { 1.0 };
            let share = |(own, other): (&f64, &f64)| {
                if own + other > least_flow { (other / (own + other)).clamp(low, high) } else { fluids.share }
            };
            fluids.shares = Some(own.iter().zip(other.iter()).map(share).collect());
        }
        if fluids.has_carbon() {
            let ratios =
                ratio_terms(fluids.atoms).map(|term| format!("{} = {}", term.variable.symbol, shortest(term.si, 5)));
            findings.note(format!("Mixed by mass, the fluids have {}, 1065.655(e)(4).", ratios.join(", ")));
        }
        Ok(fluids)
    }

    pub fn has_carbon(&self) -> bool {
        self.atoms[0] > 0.0
    }

    /// Whether a fuel has carbon, and not just the DEF.
    pub fn burns_carbon(&self) -> bool {
        self.first[0] > 0.0 || self.second.is_some_and(|atoms| atoms[0] > 0.0)
    }

    fn fractions(&self, share: f64) -> Elements {
        let [first, second] = [self.first, self.second.unwrap_or(self.first)].map(fuel::mass_fractions);
        fuel::mixture(&[(1.0 - share, first), (share, second), (self.def_per_fuel, urea())])
    }

    fn mixed(&self, share: f64) -> Elements {
        let atoms = fuel::atoms(self.fractions(share));
        atoms.map(|count| count / if atoms[0] > 0.0 { atoms[0] } else { atoms[1] })
    }

    pub fn varies(&self) -> bool {
        self.shares.is_some()
    }

    fn share_at(&self, row: usize) -> f64 {
        self.shares.as_ref().map_or(self.share, |shares| shares[row])
    }

    /// `row` counts from the interval's first.
    pub fn atoms_at(&self, row: usize) -> Elements {
        self.mixed(self.share_at(row))
    }

    /// The carbon mass fractions of the two fuels, each alone.
    fn carbon_fractions(&self, interval: Reading, has_def: bool, findings: &mut Findings) -> Result<[f64; 2]> {
        /// More nitrogen than any fuel oil has.
        const MOST_DELTA: f64 = 0.008;
        let given = interval.given;
        let may_hold_def = given.choice(&FIRST_FUEL) == Composition::Given && !given.choice(&MIXES_DEF);
        let first = match interval.maybe(&FUEL_CARBON) {
            Some(own) => own,
            None if may_hold_def && has_def => return Err(missing(&FUEL_CARBON)),
            None if self.first[0] == 0.0 => 0.0,
            None => {
                if may_hold_def && self.first[4] > MOST_DELTA {
                    findings.warn("By δ, the fuel's ratios include DEF. Unless the fuel's mass or flow does too, give w_Cfuel, for the fuel alone.");
                }
                carbon_fraction(self.first, findings)
            }
        };
        Ok([first, self.second.map_or(0.0, |atoms| fuel::mass_fractions(atoms)[0])])
    }

    /// `None` where the fuel used is not known.
    pub fn carbon(
        &self,
        log: &Log,
        interval: Reading,
        span: &Span,
        findings: &mut Findings,
    ) -> Result<Option<CarbonIn>> {
        let Some(first) = used(log, interval, span, &FUEL, &FUEL_FLOW) else { return Ok(None) };
        let second = self.second.and_then(|_| used(log, interval, span, &SECOND_USED, &SECOND_FLOW)).unwrap_or(0.0);
        let def = def_used(log, interval, span)?;
        let fractions = self.carbon_fractions(interval, def.is_some(), findings)?;
        let def = def.map_or_else(|| interval.or_zero(&DEF), |mass| DEF.is(si(mass)));
        let of_def = match def.si > 0.0 {
            true if interval.given.choice(&MIXES_DEF) => interval.maybe(&DEF_CARBON).unwrap_or(urea()[0]),
            true => interval.get(&DEF_CARBON)?,
            false => 0.0,
        };
        let fraction = fractions[0] + self.share * (fractions[1] - fractions[0]);
        let total = carbon::in_fluids(FUEL.is(si(first + second)), fraction, def, of_def, findings);
        Ok(Some(CarbonIn { total, in_def: of_def * def.si, fuel: first + second, fractions }))
    }

    /// Each sample's flow of carbon in kg/s, for exhaust flow from fuel flow. `with_hydrogen` adds that of hydrogen.
    pub fn element_flows(
        &self,
        log: &Log,
        interval: Reading,
        span: &Span,
        with_hydrogen: bool,
        findings: &mut Findings,
    ) -> Result<Vec<f64>> {
        let first = log.get(&FUEL_FLOW, span)?;
        let second = self.second.map(|_| log.get(&SECOND_FLOW, span)).transpose()?;
        let flows = first.iter().enumerate().map(|(row, own)| [*own, second.as_ref().map_or(0.0, |flows| flows[row])]);
        let (fractions, per_fuel) = match with_hydrogen {
            true => {
                let both = |fractions: Elements| fractions[0] + fractions[1];
                (
                    [self.first, self.second.unwrap_or(self.first)].map(|atoms| both(fuel::mass_fractions(atoms))),
                    self.def_per_fuel * both(urea()),
                )
            }
            // The DEF's carbon goes with the fuel.
            false => self
                .carbon(log, interval, span, findings)?
                .map(|own| (own.fractions, if own.fuel > 0.0 { own.in_def / own.fuel } else { 0.0 }))
                .unwrap_or_default(),
        };
        Ok(flows
            .map(|[first, second]| first * (fractions[0] + per_fuel) + second * (fractions[1] + per_fuel))
            .collect())
    }
}
