//! The inputs of an emission test.

use super::condition_inputs::{AIR_TEMPERATURE, AMBIENT_GROUP, CYCLE_GROUP, SAMPLER_GROUP};
use super::fuel_inputs::{FUEL_GROUP, OTHER_FLUIDS};
use super::species::{EMISSIONS, Emission, REPORTED};
use crate::framework::prelude::*;
use crate::procedures::compliance::category;
use crate::procedures::compliance::verdict::NEEDS_FACTORS;
use crate::procedures::cycles::omissions::TABLE_1;
use crate::procedures::cycles::validation_criteria::OTHER_LIMITS;
use crate::procedures::gas_properties::humidity::RH;
use crate::support::const_list::ConstList;
use crate::vocabulary::air::{DILUTION_CO2_INPUT, INTAKE_CO2_INPUT, P_ABS, T_DEW, WATER_GAS_INPUT};
use crate::vocabulary::analyzer::{AT_ANALYZER, DELAY, ETHANE, METHOD, PF_C2H6, PF_CH4, RF_C2H6, RF_CH4, with_cutter};
use crate::vocabulary::cvs_meter;
use crate::vocabulary::engine::P_MAX;
use crate::vocabulary::exhaust::{IGNITION, M_PM_PER_MOLE, X_H2ODIL, X_H2OINT, amount, flow};
use crate::vocabulary::fluids::{DEF, DEF_CARBON, FUEL, FUEL_CARBON};
use crate::vocabulary::results::DECIMALS_HINT;
use crate::vocabulary::shaft_work;
use crate::vocabulary::test_interval::{DURATIONS, END, INTERVAL_HINT, RULE, START};

/// Where the flow that was sampled comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Exhaust,
    Intake,
    Fuel,
    Dilute,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    Raw,
    Dilute,
    Both,
}

pub const SAMPLING: Choice<Sampling> = Choice::new(
    "sampling",
    "Sampling",
    &[("raw", "Raw exhaust"), ("dilute", "Diluted exhaust"), ("both", "Diluted exhaust, with raw beside it")],
    &[Sampling::Raw, Sampling::Dilute, Sampling::Both],
);
const DILUTED: &[&str] = &["dilute", "both"];
/// The weights of a cold start and a hot one.
pub const STARTS: Choice<Option<[f64; 2]>> = Choice::new(
    "starts",
    "Cold and hot starts",
    &[("none", "No"), ("ftp", "FTP: 1/7 cold and 6/7 hot"), ("nrtc", "NRTC: 5 % cold and 95 % hot")],
    &[None, Some([1.0 / 7.0, 6.0 / 7.0]), Some([0.05, 0.95])],
);
pub const SUGGESTS_DELAYS: Choice<bool> = Choice::new(
    "delays",
    "Analyzers' delays",
    &[("given", "As given"), ("suggest", "As given, with others suggested")],
    &[false, true],
);
pub const RAW_ROUTE: Choice<Option<Route>> = Choice::new(
    "flow_from",
    "Exhaust flow from",
    &[("auto", "What the log has"), ("exhaust", "Exhaust flow"), ("intake", "Intake air flow"), ("fuel", "Fuel flow")],
    &[None, Some(Route::Exhaust), Some(Route::Intake), Some(Route::Fuel)],
);
pub const CORRECTS_NOX: Choice<bool> = Choice::new(
    "NOx_humidity",
    "NOx and intake humidity",
    &[("corrected", "Corrected, 1065.670"), ("uncorrected", "Not corrected")],
    &[true, false],
);

pub const DRYER: Var<f64> = AT_ANALYZER.like("x_H2Odryer", "Water left by the sample dryer");
pub const INTAKE_DEWPOINT: Var<Temperature> =
    T_DEW.like("T_dewint", "Dewpoint of the intake air").keywords("dewpoint; intake inlet air engine ambient cell");
pub const DILUTION_DEWPOINT: Var<Temperature> =
    T_DEW.like("T_dewdil", "Dewpoint of the dilution air").keywords("dewpoint dilute air;");

pub const INTAKE_RH: Var<f64> = RH
    .like("RH_int", "Relative humidity of the intake air")
    .keywords("rh; humidity intake inlet air ambient cell, relative humidity; intake inlet air ambient cell");
pub const DILUTION_RH: Var<f64> = RH
    .like("RH_dil", "Relative humidity of the dilution air")
    .keywords("rh dilute; humidity air, relative humidity dilute; air");
pub const T_INT: Var<Temperature> = AIR_TEMPERATURE
    .like("T_int", "Intake air temperature at the humidity sensor")
    .keywords("intake|ambient|cell; air inlet");
pub const DRAWN_OFF: Var<MolarFlow> = flow("n_sample", "ṅ_sample", "Flow drawn off ahead of the CVS meter")
    .between(-0.1, 100.0)
    .usually(-0.01, 1.0)
    .usually_reaching(1e-3);

const FLOW_DELAY: Var<Time> = DELAY.usually(-10.0, 10.0);
pub const INTAKE_DELAY: Var<Time> = FLOW_DELAY.like("delay_int", "Intake air flow").symbol("");
pub const EXHAUST_DELAY: Var<Time> = FLOW_DELAY.like("delay_exh", "Raw exhaust flow").symbol("");
pub const DILUTED_DELAY: Var<Time> =
    FLOW_DELAY.like("delay_dexh", "Diluted exhaust flow, or its meter's readings").symbol("");
pub const DILUTION_DELAY: Var<Time> = FLOW_DELAY.like("delay_dil", "Dilution air flow").symbol("");
pub const FUEL_DELAY: Var<Time> = FLOW_DELAY.like("delay_fuel", "Fuel flow").symbol("");
pub const FILTER_DELAY: Var<Time> = FLOW_DELAY.like("delay_fil", "Flows of the PM sampler").symbol("");

pub const NO2_SHARE: Var<f64> = Var::new("NO2_share", "NO₂ in NOx, for the balance", &kind::PERCENTAGE)
    .symbol("")
    .bounds(Bounds::Between(0.0, 1.0))
    .usually(0.0, 0.8);
pub const INTAKE_MASS: Var<MassRate> = Var::new("m_int", "Intake air flow by mass, with its water", &kind::MASS_FLOW)
    .symbol("ṁ_int")
    .usually(-0.03, 30.0)
    .usually_reaching(1e-3);

pub const FILTER_MASS: Var<Mass> = Var::new("m_PMfil", "PM on the filter, corrected for buoyancy", &kind::SMALL_MASS)
    .between(-1e-5, 1e-3)
    .usually(-2e-8, 1e-5);
pub const FILTER_GAS: Var<Amount> = amount("n_PMfil", "Gas through the filter").positive().usually(0.5, 2e3);
pub const FILTER_AIR: Var<Amount> = amount("n_PMdil", "Of that, dilution air added for PM alone");
pub const PM_BACKGROUND: Var<MolarMass> =
    M_PM_PER_MOLE.like("M_PMbkgnd", "PM per mole of dilution air").usually(-1e-9, 1e-8);

const fn standard(emission: Emission) -> Input {
    Input::optional(&emission.reported().standard)
}

const USUAL_STANDARDS: [Input; 5] = [
    standard(Emission::Nox),
    standard(Emission::Co),
    standard(Emission::Nmhc),
    standard(Emission::NoxAndNmhc),
    standard(Emission::Pm),
];
const STANDARDS: [Input; category::INPUTS.len() + 1 + USUAL_STANDARDS.len()] = {
    let mut inputs = ConstList::starting_with(&category::INPUTS);
    inputs.push(Input::choice(&NEEDS_FACTORS).only_with(&category::STANDARDS, category::ANY_CATEGORY).of_test());
    inputs.extend(&USUAL_STANDARDS);
    inputs.finish()
};
const OTHER_STANDARDS: [Input; EMISSIONS - USUAL_STANDARDS.len() - 5] = {
    let (mut inputs, mut index) = (ConstList::empty(standard(Emission::Co2)), 0);
    while index < EMISSIONS {
        match REPORTED[index].emission {
            Emission::Nox | Emission::Co | Emission::Nmhc | Emission::NoxAndNmhc | Emission::Pm => {}
            Emission::H2o | Emission::O2 | Emission::H2 => {}
            // Only built-in standards are for these.
            Emission::NoxAndNmnehc | Emission::NoxAndThce => {}
            other => inputs.push(standard(other)),
        }
        index += 1;
    }
    inputs.finish()
};

pub const GROUPS: &[Group] = &[
    Group::new(
        "Test",
        &[
            Input::choice(&SAMPLING),
            Input::choice(&RAW_ROUTE).only_with(&SAMPLING, &["raw", "both"]),
            Input::choice(&IGNITION),
            Input::choice(&STARTS),
            Input::optional(&START),
            Input::optional(&END),
        ],
    )
    .hint(INTERVAL_HINT),
    FUEL_GROUP,
    Group::new(
        "Water",
        &[Input::optional(&X_H2OINT).of_test(), Input::optional(&X_H2ODIL).only_with(&SAMPLING, DILUTED).of_test(), Input::optional(&DRYER)],
    )
    .hint("Each may be a column of the log.")
    .of_set_up(),
    Group::new("Standards", &STANDARDS).hint(DECIMALS_HINT).of_set_up(),
    Group::new("Other standards", &OTHER_STANDARDS).of_set_up().folded(),
    cvs_meter::GROUP,
    Group::new(
        "Flows",
        &[
            Input::optional(&DRAWN_OFF).only_with(&SAMPLING, DILUTED),
            Input::optional(&INTAKE_DELAY),
            Input::optional(&EXHAUST_DELAY),
            Input::optional(&DILUTED_DELAY).only_with(&SAMPLING, DILUTED),
            Input::optional(&DILUTION_DELAY).only_with(&SAMPLING, DILUTED),
            Input::optional(&FUEL_DELAY),
            Input::optional(&FILTER_DELAY),
        ],
    )
    .hint("Each time is a delay, positive when that flow's readings lag.")
    .of_set_up()
    .folded(),
    OTHER_FLUIDS,
    Group::new(
        "Dewpoint or relative humidity",
        &[
            Input::optional(&INTAKE_DEWPOINT),
            Input::optional(&INTAKE_RH),
            Input::optional(&T_INT),
            Input::optional(&DILUTION_DEWPOINT),
            Input::optional(&DILUTION_RH),
            Input::optional(&P_ABS),
        ],
    )
    .hint("In place of the amounts of water. Each may be a column of the log. RH_dil goes with T_dil.")
    .folded(),
    Group::new(
        "PM filter",
        &[Input::optional(&FILTER_MASS), Input::optional(&FILTER_GAS), Input::optional(&FILTER_AIR), Input::optional(&PM_BACKGROUND)],
    )
    .hint("A proportional sample. n_PMdil is the air of secondary or of partial-flow dilution.")
    .folded(),
    Group::new(
        "Methane and ethane",
        &[
            Input::choice(&METHOD),
            Input::optional(&RF_CH4),
            with_cutter(&PF_CH4),
            with_cutter(&PF_C2H6),
            Input::optional(&RF_C2H6),
            Input::choice(&ETHANE),
        ],
    )
    .hint("Among the analyzers, CH4 is a GC-FID or an FTIR, and NMC is a FID behind a cutter.").of_set_up()
    .folded(),
    Group::new(
        "Carbon balance",
        &[Input::optional(&FUEL).of_test(), Input::optional(&FUEL_CARBON), Input::optional(&DEF).of_test(), Input::optional(&DEF_CARBON), Input::optional(&P_MAX)],
    )
    .hint("Judged where the fuel used is given here or the log has m_fuel. Left empty, w_Cfuel follows from α, β, γ and δ.").of_set_up()
    .folded(),
    shaft_work::EXCLUSIONS,
    AMBIENT_GROUP,
    SAMPLER_GROUP,
    CYCLE_GROUP,
    TABLE_1,
    OTHER_LIMITS,
    Group::new(
        "Method",
        &[
            Input::choice(&DURATIONS),
            Input::choice(&RULE),
            Input::choice(&CORRECTS_NOX), Input::choice(&SUGGESTS_DELAYS),
            Input::optional(&NO2_SHARE),
            INTAKE_CO2_INPUT,
            DILUTION_CO2_INPUT,
            WATER_GAS_INPUT,
 ],
 )
 .of_set_up().folded(),
];
