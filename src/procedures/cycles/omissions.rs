//! Which points Table 1 of 1065.514 takes out of a run.

use super::feedback::{ENHANCED_IDLE, HIGHEST_DEMAND, LOWEST_DEMAND, Pair};
use super::quantity::Quantity;
use crate::cfr::omissions::{Demand, Omitted, Point, Rule};
use crate::framework::prelude::*;
use crate::table::Cell;
use crate::units::at_most;
use crate::vocabulary::engine::{F_NIDLE, P_MAX, T_MAX};

const IDLE_TORQUE: Var<Torque> = Var::new("T_idle", "Reference torque at idle", &kind::TORQUE).not_negative();
pub const RULE: Var<f64> = Var::count("rule", "Row of Table 1");
const OMITS: Var<f64> = Var::count("omits", "What it omits");
const COUNT: Var<f64> = Var::count("points", "Points that it took out");

const fn switch(name: &'static str, label: &'static str) -> Choice<bool> {
    Choice::new(name, label, &[("on", "Omit"), ("off", "Keep")], &[true, false])
}

/// In the order of [`Rule::ALL`].
const SWITCHES: [Choice<bool>; 5] = [
    switch("omit_motoring", "Motoring at minimum demand"),
    switch("omit_idle", "Idle at minimum demand"),
    switch("omit_enhanced_idle", "Below enhanced idle at minimum demand"),
    switch("omit_above", "Above the reference at minimum demand"),
    switch("omit_below", "Below the reference at maximum demand"),
];
const EITHER: Choice<Omitted> = Choice::new(
    "omit_either",
    "Where either may go, omit",
    &[("torque", "Torque"), ("speed", "Speed")],
    &[Omitted::Torque, Omitted::Speed],
);
pub const IS_POWER_CYCLE: Choice<bool> = Choice::new(
    "cycle_type",
    "The cycle is specified in",
    &[("torque", "Speed and torque"), ("power", "Speed and power")],
    &[false, true],
);

pub const TABLE_1: Group = Group::new(
    "Omitted points, Table 1",
    &[
        Input::choice(&SWITCHES[0]),
        Input::choice(&SWITCHES[1]),
        Input::choice(&SWITCHES[2]),
        Input::choice(&SWITCHES[3]),
        Input::choice(&SWITCHES[4]),
        Input::choice(&EITHER),
        Input::choice(&IS_POWER_CYCLE),
        Input::with_default(&LOWEST_DEMAND, "0 %"),
        Input::with_default(&HIGHEST_DEMAND, "100 %"),
        Input::optional(&ENHANCED_IDLE),
        Input::with_default(&IDLE_TORQUE, "0 N*m"),
    ],
)
.hint("Only where the run has an operator-demand column. A point goes under the first rule that allows it.")
.of_set_up()
.folded();

pub static RULES: ResultTable =
    ResultTable::new("rules", "Points omitted by each rule", &[&RULE.0, &OMITS.0, &COUNT.0]);

#[derive(Clone, Copy)]
pub struct Omission {
    pub rule: Rule,
    pub omitted: Omitted,
}

impl Omission {
    /// Whether it takes the point out of that regression.
    pub fn covers(self, quantity: Quantity) -> bool {
        quantity == Quantity::Power || (quantity == Quantity::Speed) == (self.omitted == Omitted::Speed)
    }

    pub fn name(self) -> &'static str {
        SWITCHES[self.rule as usize].variable.name.trim_start_matches("omit_")
    }
}

/// One entry to a pair.
pub fn find(given: &Given, pairs: &[Pair], findings: &mut Findings) -> Result<Vec<Option<Omission>>> {
    if pairs.iter().all(|pair| pair.demand.is_none()) {
        findings.note("No point is omitted under Table 1, since the run has no operator-demand column.");
        return Ok(vec![None; pairs.len()]);
    }
    let (lowest, highest) = (given.get(&LOWEST_DEMAND)?, given.get(&HIGHEST_DEMAND)?);
    if lowest >= highest {
        return Err(Error::about(LOWEST_DEMAND.name, "must be below demand_max"));
    }
    warn_of_odd_demand(pairs, lowest, given.get(&T_MAX)?.value, findings);
    let by_power = given.choice(&IS_POWER_CYCLE);
    let (load, largest) = if by_power {
        (Quantity::Power, given.get(&P_MAX)?.value)
    } else {
        (Quantity::Torque, given.get(&T_MAX)?.value)
    };
    let (idle_speed, idle_torque) = (given.maybe(&F_NIDLE), given.get(&IDLE_TORQUE)?.value);
    let (rules, either): (Vec<Rule>, _) =
        (Rule::ALL.into_iter().filter(|rule| given.choice(&SWITCHES[*rule as usize])).collect(), given.choice(&EITHER));
    let omission = |pair: &Pair| {
        // A playback file may be rounded to whole r/min and to tenths of a N·m.
        let looks_idle = idle_speed.is_some_and(|idle| (pair.reference.speed - idle.value).abs() * 60.0 <= 0.5)
            && (pair.reference.torque - idle_torque).abs() <= 0.05;
        let point = Point {
            demand: match pair.demand? {
                demand if at_most(demand, lowest) => Demand::Minimum,
                demand if at_most(highest, demand) => Demand::Maximum,
                _ => Demand::Between,
            },
            reference_speed: pair.reference.speed,
            speed: pair.feedback.speed,
            reference_load: pair.reference[load],
            load: pair.feedback[load],
            is_idle: pair.is_idle.unwrap_or(looks_idle),
            enhanced_idle: pair.enhanced_idle.filter(|_| !by_power),
        };
        rules
            .iter()
            .find(|rule| rule.allows(&point, largest))
            .map(|rule| Omission { rule: *rule, omitted: rule.omits(either) })
    };
    let omissions: Vec<Option<Omission>> = pairs.iter().map(omission).collect();
    let what = |rule: Rule| match (rules.contains(&rule), rule.omits(either)) {
        (false, _) => "switched off",
        (true, Omitted::Speed) => "power and speed",
        (true, Omitted::Torque) => "power and torque",
    };
    let count = |rule: Rule| omissions.iter().flatten().filter(|omission| omission.rule == rule).count() as f64;
    let names = SWITCHES.iter().map(|switch| Cell::Word(switch.variable.label)).collect();
    let columns = [Rule::ALL.map(|rule| Cell::Word(what(rule))), Rule::ALL.map(|rule| Cell::Number(count(rule)))]
        .map(|cells| cells.into_iter().collect());
    let [omits, counts] = columns;
    findings.table_of_columns(&RULES, vec![(&RULE, names), (&OMITS, omits), (&COUNT, counts)]);
    Ok(omissions)
}

/// A pedal that never reads its minimum omits too few points, and one that is stuck there omits too many.
fn warn_of_odd_demand(pairs: &[Pair], lowest: f64, max_torque: f64, findings: &mut Findings) {
    let least = pairs.iter().filter_map(|pair| pair.demand).fold(f64::INFINITY, f64::min);
    let is_closed = |pair: &&Pair| pair.demand.is_some_and(|demand| at_most(demand, lowest));
    let loaded = || pairs.iter().filter(|pair| pair.feedback.torque > 0.5 * max_torque);
    if !at_most(least, lowest) && pairs.iter().any(|pair| pair.reference.torque <= 0.0) {
        findings.warn(format!(
            "The operator demand never reads its minimum, so no point is omitted for that. If its lowest, {}, is the closed pedal, raise demand_min.",
            LOWEST_DEMAND.written(least, "%")
        ));
    } else if 10 * loaded().filter(is_closed).count() > loaded().count() {
        findings.warn("The operator demand is often at its minimum while the engine gives over half of T_max; check that column, its unit and demand_min.");
    }
}
