//! The mass of PM over a test interval, from a filter: 1065.650(c)(3) and (c)(4), and 1065.667(a).

use super::condition_inputs::{N_FIL, N_FILDIL};
use super::inputs::{FILTER_AIR, FILTER_GAS, FILTER_MASS, PM_BACKGROUND, Route};
use super::sources::Sources;
use super::species::Emission;
use super::tables::{INTERVALS, MODES};
use super::totals::Totals;
use crate::error::Remedy;
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::procedures::corrections::background::SUBTRACTED;
use crate::vocabulary::exhaust::{DURATION, IN_GRAMS};
use crate::vocabulary::results::{AIR, M_BKGND, TOTAL, UNCORRECTED};

const RATIO: Var<f64> = Var::new("DR", "Dilution ratio of the PM sample alone", &kind::NUMBER);

/// In mol/s: six times what the 100 cm/s of 1065.170(c)(1)(vi) takes through a stain of 38 mm.
const MOST_FLOW: f64 = 0.25;
/// In kilograms: as far as a reference filter may move, 1065.390(d).
const WEIGHING_NOISE: f64 = 10e-9;

static DILUTION: Equation = Equation::formula("1065.650(c)(4)(i)", r"\frac$n_PMfil${$n_PMfil$ - $n_PMdil$}");
static SAMPLED: Equation =
    Equation::formula("1065.650(c)(3)", r"\frac$m_PMfil$$n_PMfil$ \cdot $n_total$ \cdot $DR$").in_units(IN_GRAMS);
static BACKGROUND: Equation =
    Equation::formula("1065.667(a)", r"$M_PMbkgnd$ \cdot ($n_dil$ + $n_total$ \cdot ($DR$ - 1))").in_units(IN_GRAMS);

/// In kilograms.
pub struct Filter {
    /// Less its background.
    pub mass: f64,
    pub background: Option<f64>,
    /// The mean ratio of the dilution that is for PM alone.
    pub dilution: f64,
}

/// `None` where there is no filter.
pub fn filter(sources: &Sources, totals: &Totals, findings: &mut Findings) -> Result<Option<Filter>> {
    let (log, span, reading) = (sources.log, &sources.span, sources.place.reading);
    if !reading.has(&FILTER_MASS) && !reading.has(&FILTER_GAS) {
        return Ok(None);
    }
    let mut total = |total: &'static Var<Amount>, flow: &Variable| {
        let typed = reading.maybe(total).map(|own| total.is(own));
        if typed.is_none() {
            log.columns.pick(flow, &|_| true)?;
        }
        // The hour that a mode with no duration counts as is not how long its filter was sampled for.
        let flows = log.maybe(flow, span).filter(|_| !log.is_of_means || reading.has(&DURATION));
        match (typed, flows.map(|flows| span.integral(&mut |row| flows[row - span.rows.start]))) {
            (Some(typed), Some(sum)) if (typed.si - sum).abs() > 0.02 * sum.abs() => {
                let [typed_as, sum] = [typed.si, sum].map(|own| total.written(own, "mol"));
                findings.warn(format!(
                    "{} is {typed_as}{}, and is used, but {} adds up to {sum}.",
                    total.name,
                    sources.place.named(" in "),
                    flow.name
                ));
                Ok(typed)
            }
            (Some(typed), _) => Ok(typed),
            (None, Some(sum)) => total.admit(sum, "mol").map(|sum| total.is(si(sum))),
            (None, None) if sources.place.name.is_empty() => Err(missing(total)),
            (None, None) => {
                let message =
                    format!("is needed for {}, as a column here, or else {} in the log", sources.place.name, flow.name);
                let table = if log.is_of_means { &MODES } else { &INTERVALS };
                Err(Error::about(total.name, message).in_table(table.name).with(Remedy::Supply))
            }
        }
    };
    let (filter, gas) = (reading.term(&FILTER_MASS)?, total(&FILTER_GAS, &N_FIL)?);
    // Raw exhaust is always diluted for PM, 1065.140(e), and a blank would make the mass several times too low.
    let air = if log.route == Route::Dilute && !log.columns.has(&N_FILDIL) {
        reading.or_zero(&FILTER_AIR)
    } else {
        total(&FILTER_AIR, &N_FILDIL)?
    };
    if air.si >= gas.si {
        return Err(Error::about(FILTER_AIR.name, "must be below n_PMfil, which it is part of"));
    }
    let place = sources.place.named(" in ");
    if filter.si == 0.0 {
        findings.warn(format!("m_PMfil is exactly 0{place}; check that the filter was weighed."));
    }
    if (!log.is_of_means || reading.has(&DURATION)) && gas.si > MOST_FLOW * span.duration() {
        findings.warn(format!("n_PMfil is far more than a filter passes in that time{place}; check it and its unit."));
    }
    let of_air = reading
        .maybe(&PM_BACKGROUND)
        .map_or(0.0, |loading| loading.value * (air.si + (gas.si - air.si) * totals.dilution() / totals.flow()));
    if filter.si - of_air < -WEIGHING_NOISE {
        findings.warn(format!(
            "The PM on the filter, less any background, is over 10 µg below zero{place}; check the weighings."
        ));
    }
    let (ratio, total) = (RATIO.is(gas.si / (gas.si - air.si)), TOTAL.is(si(totals.flow())));
    findings.step(&DILUTION, ratio, &[gas, air]);
    let (all, net) = (filter.si / gas.si * total.si * ratio.si, &Emission::Pm.reported().mass);
    let Some(loading) = reading.maybe(&PM_BACKGROUND) else {
        findings.step(&SAMPLED, net.is(si(all)), &[filter, gas, total, ratio]);
        return Ok(Some(Filter { mass: all, background: None, dilution: ratio.si }));
    };
    let background = M_BKGND.is(si(loading.value * (totals.dilution() + total.si * (ratio.si - 1.0))));
    findings.step(&SAMPLED, UNCORRECTED.is(si(all)), &[filter, gas, total, ratio]);
    findings.step(&BACKGROUND, background, &[PM_BACKGROUND.is(loading), AIR.is(si(totals.dilution())), total, ratio]);
    findings.step(&SUBTRACTED, net.is(si(all - background.si)), &[UNCORRECTED.is(si(all)), background]);
    if background.si > all.abs() * 2.0 {
        findings.warn("The PM background is more than twice the PM that was sampled; check M_PMbkgnd and its unit.");
    }
    Ok(Some(Filter { mass: all - background.si, background: Some(background.si), dilution: ratio.si }))
}
