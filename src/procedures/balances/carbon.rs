//! The carbon balance error, 1065.643, and its verification, 1065.543.

use super::chemical::CO2_IN;
use crate::cfr::constants::M_C;
use crate::cfr::emissions::carbon_balance::{self, Carbon, RELATIVE_LIMIT};
use crate::cfr::emissions::composite::Durations;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::composite::{check_weights, warn_of_unused_durations};
use crate::vocabulary::engine::P_MAX;
use crate::vocabulary::exhaust::{
    CARBON_MASS, DURATION, IN_GRAMS, M_RATE, WEIGHT, X_DILDRY, X_H2OEXH, X_INT, amount, mass,
};
use crate::vocabulary::fluids::{DEF, DEF_CARBON, FUEL, FUEL_CARBON};
use crate::vocabulary::results::{ABSOLUTE, COMPOSITE_ERROR, IN_AIR, IN_FLUIDS, RATE, RELATIVE};
use crate::vocabulary::test_interval::{DURATIONS, INTERVALS};

const INTAKE: Var<Amount> = amount("n_int", "Total intake air");
const RAW: Var<Amount> = amount("n_exh", "Total raw exhaust");
const DILUTED: Var<Amount> = amount("n_dexh", "Total diluted exhaust");
const DILUTION: Var<Amount> = amount("n_dil", "Total dilution air");
const CO2: Var<Mass> = mass("m_CO2", "Mass of CO₂");
const CO: Var<Mass> = mass("m_CO", "Mass of CO");
const THC: Var<Mass> = mass("m_THC", "Mass of THC");
pub const IN_EXHAUST: Var<Mass> = IN_FLUIDS.like("m_Cexh", "Carbon in the exhaust");
const ABSOLUTE_LIMIT: Var<Mass> = mass("L_aC", "Limit of the absolute error");
const RATE_LIMIT: Var<MassRate> = M_RATE.like("L_aCrate", "Limit of the rate error");

static FLUIDS: Equation =
    Equation::formula("1065.643(a)", r"$w_Cfuel$ \cdot $m_fueltotal$ + $w_CDEF$ \cdot $m_DEFtotal$").in_units(IN_GRAMS);
static AIR: [Equation; 4] = [
    Equation::formula("1065.643(b)(1)", r"$M_C$ \cdot $n_int$ \cdot $x_CO2int$").in_units(IN_GRAMS),
    Equation::formula(
        "1065.643(b)(2)",
        r"$M_C$ \cdot $n_exh$ \cdot (1 - $x_H2Oexh$) \cdot $x_CO2int$ \cdot ($x_dil_exhdry$ + $x_int_exhdry$)",
    )
    .in_units(IN_GRAMS),
    Equation::formula("1065.643(b)(3)", r"$M_C$ \cdot $n_exh$ \cdot $x_CO2int$").in_units(IN_GRAMS),
    Equation::formula("1065.643(b)(4)", r"$M_C$ \cdot ($n_dexh$ - $n_dil$) \cdot $x_CO2int$").in_units(IN_GRAMS),
];
static EXHAUST: Equation = Equation::formula(
    "1065.643(c)",
    r"12.0107 \cdot \left(\frac$m_CO2${44.0095} + \frac$m_CO${28.0101} + \frac$m_THC${13.875389}\right)",
)
.in_units(IN_GRAMS);
static ERROR: Equation = Equation::formula("1065.643(d)(1)", "$m_Cexh$ - $m_Cfluid$ - $m_Cair$").in_units(IN_GRAMS);
static PER_TIME: Equation = Equation::formula("1065.643(d)(2)", r"\frac$eps_aC$$t$").in_units(&["g", "hr", "g/hr"]);
static PER_CARBON: Equation =
    Equation::formula("1065.643(d)(3)", r"\frac$eps_aC${$m_Cfluid$ + $m_Cair$}").in_units(IN_GRAMS);
static WEIGHTED: Equation = Equation::stated(
    "1065.643(d)(4)",
    r"\varepsilon_\text{rCcomp} = \frac{\sum \text{WF}_i \cdot (m_{\text{Cexh}i} - m_{\text{Cfluid}i} - m_{\text{Cair}i}) / t_i}
    {\sum \text{WF}_i \cdot (m_{\text{Cfluid}i} + m_{\text{Cair}i}) / t_i}",
);

macro_rules! printed_with {
    ($($air:expr),+) => {
        &[
            ("m_fueltotal", "1119.6 g"), ("w_Cfuel", "0.869"), ("m_DEFtotal", "36.8 g"), ("w_CDEF", "0.065"),
            ("x_CO2int", "369 umol/mol"), ("m_CO2", "4567 g"), ("m_CO", "0.803 g"), ("m_THC", "0.537 g"),
            ("t", "1202.2 s"), ("P_max", "230.0 kW"), $($air),+
        ]
    };
}
const AIR_CARBON: Printed = Printed::new("m_Cair", "278.6 g");

pub const BALANCED: Criterion = Criterion::new("Carbon balance", "1065.543(b)(2)");

pub static BALANCE: Procedure = Procedure {
    id: "carbon-balance",
    title: "Carbon balance of a test interval",
    paragraph: "1065.643, 1065.543",
    summary: "Whether the carbon in the exhaust agrees with that in the fuel, the DEF and the air.",
    topic: Topic::Balances,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Fluids",
            &[
                Input::optional(&FUEL),
                Input::optional(&FUEL_CARBON),
                Input::optional(&DEF),
                Input::optional(&DEF_CARBON),
            ],
        ),
        Group::new(
            "Air",
            &[
                Input::optional(&CO2_IN),
                Input::optional(&INTAKE),
                Input::optional(&RAW),
                Input::optional(&DILUTED),
                Input::optional(&DILUTION),
            ],
        )
        .hint("Give the first that you have of n_int, n_exh, and n_dexh with n_dil."),
        Group::new("Exhaust", &[Input::optional(&CO2), Input::optional(&CO), Input::optional(&THC)]),
        Group::new("Test", &[Input::required(&DURATION), Input::optional(&P_MAX)])
            .hint("Without P_max only the relative error is judged."),
        Group::new(
            "Chemical balance, with n_exh",
            &[Input::optional(&X_H2OEXH), Input::optional(&X_DILDRY), Input::optional(&X_INT)],
        )
        .folded(),
        Group::new(
            "Carbon masses already known",
            &[Input::optional(&IN_FLUIDS), Input::optional(&IN_AIR), Input::optional(&IN_EXHAUST)],
        )
        .folded(),
    ],
    outputs: &[
        &RELATIVE.0,
        &ABSOLUTE.0,
        &RATE.0,
        &IN_FLUIDS.0,
        &IN_AIR.0,
        &IN_EXHAUST.0,
        &ABSOLUTE_LIMIT.0,
        &RATE_LIMIT.0,
    ],
    criteria: &[BALANCED],
    examples: &[
        Example::printed(
            "1065.643(a), (b)(1), (c)",
            "With intake air measured, and the limits of 1065.543",
            printed_with!(("n_int", "62862 mol")),
            &[
                Printed::new("m_Cfluid", "975.3 g"),
                AIR_CARBON,
                Printed::new("m_Cexh", "1247.2 g"),
                Printed::new("L_aC", "1.610 g"),
                Printed::new("L_aCrate", "71.300 g/hr"),
            ],
        ),
        Example::printed(
            "1065.643(b)(2)",
            "With raw exhaust and a chemical balance",
            printed_with!(
                ("n_exh", "62862 mol"),
                ("x_H2Oexh", "0.034"),
                ("x_dil_exhdry", "0.570"),
                ("x_int_exhdry", "0.465")
            ),
            &[AIR_CARBON.misprint("The printed factors give 278.5; the figure is that of the other three methods.")],
        ),
        Example::printed("1065.643(b)(3)", "With raw exhaust", printed_with!(("n_exh", "62862 mol")), &[AIR_CARBON]),
        Example::printed(
            "1065.643(b)(4)",
            "With diluted exhaust",
            printed_with!(("n_dexh", "942930 mol"), ("n_dil", "880068 mol")),
            &[AIR_CARBON],
        ),
        Example::printed(
            "1065.643(d)(1) to (3)",
            "The three errors",
            &[("m_Cfluid", "975.3 g"), ("m_Cair", "278.6 g"), ("m_Cexh", "1247.2 g"), ("t", "1202.2 s")],
            &[
                Printed::new("eps_aC", "-6.7 g"),
                Printed::new("eps_aCrate", "-20.065 g/hr")
                    .rounding("The example takes 0.3339 hr and cuts the quotient short.", || {
                        (-6.7e3_f64 / 0.3339).trunc() / 1e3
                    }),
                Printed::new("eps_rC", "-0.0053"),
            ],
        ),
    ],
    compute: one_interval,
    ..Procedure::BASE
};

static TABLE: TableSpec = TableSpec::required(
    "intervals",
    "Test intervals",
    &[
        Column::required(&WEIGHT).or_ratio(),
        Column::required(&IN_EXHAUST),
        Column::required(&IN_FLUIDS),
        Column::required(&IN_AIR),
        Column::usual(&DURATION),
    ],
);

pub static COMPOSITE: Procedure = Procedure {
    id: "carbon-balance-composite",
    title: "Carbon balance of a duty cycle",
    paragraph: "1065.643(d)(4), 1065.543",
    summary: "The weighted carbon balance error of several test intervals.",
    topic: Topic::Balances,
    editions: Editions::Only2024,
    groups: &[Group::new("Duty cycle", &[Input::choice(&DURATIONS)])],
    tables: &[&TABLE],
    outputs: &[&COMPOSITE_ERROR.0],
    criteria: &[BALANCED],
    examples: &[
        Example::printed("1065.643(d)(4)(ii)", "Cold and hot starts", &[], &[Printed::new("eps_rCcomp", "-0.0049")])
            .tables(&[(
                "intervals",
                "WF,m_Cexh (g),m_Cfluid (g),m_Cair (g)\n0.1428571,1255.3,977.8,280.2\n0.8571429,1247.2,975.3,278.6\n",
            )]),
        Example::printed(
            "1065.643(d)(4)(iii)",
            "Two modes",
            &[("durations", "varying")],
            &[Printed::new("eps_rCcomp", "-0.0047")],
        )
        .tables(&[(
            "intervals",
            "WF,m_Cexh (g),m_Cfluid (g),m_Cair (g),t (s)\n0.85,2.873,2.864,0.023,123\n0.15,0.125,0.095,0.024,306\n",
        )]),
    ],
    compute: several_intervals,
    ..Procedure::BASE
};

/// One error, and the size that it may have.
#[derive(Clone, Copy)]
pub struct Imbalance(pub Term, pub f64);

impl Imbalance {
    pub fn share_of_limit(self) -> f64 {
        self.0.si.abs() / self.1
    }

    pub fn is_met(self) -> bool {
        Limit::PlusMinus(self.1).allows(self.0.si)
    }

    /// `place` may name the interval.
    pub fn check(self, place: &str, findings: &mut Findings) {
        let name = format!("Carbon balance{place}: {}", self.0.variable.label.to_lowercase());
        findings.check(BALANCED.named(name), self.0, Limit::PlusMinus(self.1));
    }
}

pub fn in_fluids(fuel: Term, fraction: f64, def: Term, of_def: f64, findings: &mut Findings) -> f64 {
    let of_def = DEF_CARBON.is(of_def);
    let carbon = fraction * fuel.si + of_def.si * def.si;
    findings.step(&FLUIDS, IN_FLUIDS.is(si(carbon)), &[FUEL_CARBON.is(fraction), fuel, of_def, def]);
    carbon
}

pub fn in_exhaust([co2, co, thc]: [f64; 3], findings: &mut Findings) -> f64 {
    let carbon = carbon_balance::in_exhaust(co2, co, thc);
    findings.step(&EXHAUST, IN_EXHAUST.is(si(carbon)), &[CO2.is(si(co2)), CO.is(si(co)), THC.is(si(thc))]);
    carbon
}

/// The three errors of an interval, and the one that is smallest beside its limit, since any one will do.
pub fn errors(
    given: &Given,
    carbon: &Carbon,
    duration: f64,
    findings: &mut Findings,
) -> Result<([Term; 3], Imbalance)> {
    if carbon.fluids + carbon.air <= 0.0 {
        return Err(Error::about(FUEL.name, "no carbon goes in, so there is no balance to strike"));
    }
    let masses = [IN_EXHAUST.is(si(carbon.exhaust)), IN_FLUIDS.is(si(carbon.fluids)), IN_AIR.is(si(carbon.air))];
    let errors =
        [ABSOLUTE.is(si(carbon.error())), RATE.is(si(carbon.error() / duration)), RELATIVE.is(carbon.relative_error())];
    findings.step(&ERROR, errors[0], &masses);
    findings.step(&PER_TIME, errors[1], &[errors[0], DURATION.is(si(duration))]);
    findings.step(&PER_CARBON, errors[2], &[errors[0], masses[1], masses[2]]);
    let mut best = Imbalance(errors[2], RELATIVE_LIMIT);
    match given.maybe(&P_MAX).map(carbon_balance::absolute_limits).transpose()? {
        _ if best.is_met() => {}
        Some((mass, rate)) => {
            for other in [Imbalance(errors[0], mass.value), Imbalance(errors[1], rate.value)] {
                best = if other.share_of_limit() < best.share_of_limit() { other } else { best };
            }
        }
        None => findings.note("With P_max, the two absolute limits of the carbon balance would be tried as well."),
    }
    Ok((errors, best))
}

pub fn composite_error(intervals: &[(f64, Carbon)], findings: &mut Findings) -> Result<Imbalance> {
    let error = carbon_balance::composite_error(intervals)
        .ok_or_else(|| Error::new("no carbon goes in, or no interval has a weight"))?;
    findings.solve(&WEIGHTED, COMPOSITE_ERROR.is(error), &[INTERVALS.is(intervals.len() as f64)]);
    Ok(Imbalance(COMPOSITE_ERROR.is(error), RELATIVE_LIMIT))
}

fn in_air(given: &Given, findings: &mut Findings) -> Result<f64> {
    let co2 = given.term(&CO2_IN)?;
    let (route, air, terms) = if given.has(&INTAKE) || !given.has(&RAW) && !given.has(&DILUTED) {
        (0, given.get(&INTAKE)?.value, vec![given.term(&INTAKE)?])
    } else if !given.has(&RAW) {
        let [total, dilution] = given.terms([&DILUTED, &DILUTION])?;
        if dilution.si > total.si {
            return Err(Error::about(DILUTION.name, "must not be above n_dexh"));
        }
        (3, total.si - dilution.si, vec![total, dilution])
    } else if given.has(&X_H2OEXH) {
        let (raw, [water, excess, burnt]) = (given.term(&RAW)?, given.terms([&X_H2OEXH, &X_DILDRY, &X_INT])?);
        (1, raw.si * (1.0 - water.si) * (excess.si + burnt.si), vec![raw, water, excess, burnt])
    } else {
        (2, given.get(&RAW)?.value, vec![given.term(&RAW)?])
    };
    let carbon = M_C.value * air * co2.si;
    findings.step(&AIR[route], IN_AIR.is(si(carbon)), &[vec![CARBON_MASS.is(M_C), co2], terms].concat());
    Ok(carbon)
}

fn one_interval(given: &Given, findings: &mut Findings) -> Result<()> {
    let known = |var| given.maybe(var).map(|mass: Mass| Ok(mass.value));
    let of_fluids = |findings| {
        let (fuel, fraction, def) = (given.term(&FUEL)?, given.get(&FUEL_CARBON)?, given.or_zero(&DEF));
        let of_def = if def.si > 0.0 { given.get(&DEF_CARBON)? } else { 0.0 };
        Ok(in_fluids(fuel, fraction, def, of_def, findings))
    };
    let fluids = known(&IN_FLUIDS).unwrap_or_else(|| of_fluids(findings))?;
    let air = known(&IN_AIR).unwrap_or_else(|| in_air(given, findings))?;
    let masses = || given.terms([&CO2, &CO, &THC]).map(|masses| masses.map(|mass| mass.si));
    let exhaust = known(&IN_EXHAUST).unwrap_or_else(|| Ok(in_exhaust(masses()?, findings)))?;
    let (errors, best) = errors(given, &Carbon { exhaust, fluids, air }, given.get(&DURATION)?.value, findings)?;
    best.check("", findings);
    findings.outputs(errors.into_iter().chain([
        IN_EXHAUST.is(si(exhaust)),
        IN_FLUIDS.is(si(fluids)),
        IN_AIR.is(si(air)),
    ]));
    if let Some((mass, rate)) = given.maybe(&P_MAX).map(carbon_balance::absolute_limits).transpose()? {
        findings.outputs([ABSOLUTE_LIMIT.is(mass), RATE_LIMIT.is(rate)]);
    }
    findings.note("An interval passes when any one of its three errors is within its limit.");
    Ok(())
}

fn several_intervals(given: &Given, findings: &mut Findings) -> Result<()> {
    let (durations, mut weights) = (given.choice(&DURATIONS), 0.0);
    let intervals = given.values(&TABLE, findings, |reading, _| {
        let [exhaust, fluids, air] = reading.terms([&IN_EXHAUST, &IN_FLUIDS, &IN_AIR])?.map(|term| term.si);
        let duration = if durations == Durations::Varying { reading.get(&DURATION)?.value } else { 1.0 };
        weights += reading.get(&WEIGHT)?;
        Ok((durations.weight(reading.get(&WEIGHT)?, duration), Carbon { exhaust, fluids, air }))
    })?;
    check_weights(weights, findings);
    if durations == Durations::Prescribed && given.has_column(&TABLE, &DURATION) {
        warn_of_unused_durations(findings);
    }
    composite_error(&intervals, findings)?.check("", findings);
    Ok(())
}
