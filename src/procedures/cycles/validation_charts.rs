//! The points of a validated run, as plots and as a table.

use super::feedback::{Pair, Run};
use super::omissions::{Omission, RULE};
use super::quantity::{Quantity, Shaft};
use super::validation_criteria::{Limits, REGRESSIONS};
use crate::cfr::regression::Fit;
use crate::cfr::statistics::extremes;
use crate::framework::prelude::*;
use crate::table::{Cell, Values};
use crate::vocabulary::engine::{POWER, SPEED, TORQUE};
use crate::vocabulary::test_interval::TIME;

static REFERENCES: Shaft<Variable> = Shaft {
    speed: SPEED.like("speed_ref", "Reference speed").symbol("f_nref").0,
    torque: TORQUE.like("torque_ref", "Reference torque").symbol("T_ref").0,
    power: POWER.like("power_ref", "Reference power").symbol("P_ref").0,
};
static FEEDBACKS: Shaft<Variable> = Shaft {
    speed: SPEED.labelled("Feedback speed").0,
    torque: TORQUE.labelled("Feedback torque").0,
    power: POWER.labelled("Feedback power").0,
};

pub static POINTS: ResultTable = ResultTable::new(
    "points",
    "Reference and feedback, point by point",
    &[
        &TIME.0,
        &REFERENCES.speed,
        &FEEDBACKS.speed,
        &REFERENCES.torque,
        &FEEDBACKS.torque,
        &REFERENCES.power,
        &FEEDBACKS.power,
        &RULE.0,
    ],
);

pub fn table(pairs: &[Pair], omissions: &[Option<Omission>], findings: &mut Findings) {
    let column =
        |value: &dyn Fn(&Pair) -> f64| -> Values { pairs.iter().map(|pair| Cell::Number(value(pair))).collect() };
    let mut columns = vec![(&TIME.0, column(&|pair| pair.time))];
    for quantity in Quantity::ALL {
        columns.push((&REFERENCES[quantity], column(&|pair| pair.reference[quantity])));
        columns.push((&FEEDBACKS[quantity], column(&|pair| pair.feedback[quantity])));
    }
    if omissions.iter().any(Option::is_some) {
        columns.push((
            &RULE,
            omissions.iter().map(|omission| omission.map_or(Cell::Blank, |o| Cell::Word(o.name()))).collect(),
        ));
    }
    findings.table_of_columns(&POINTS, columns);
}

/// Feedback on reference, with the band that any passing line keeps within.
pub fn scatter(quantity: Quantity, pairs: &[Pair], omissions: &[Option<Omission>], fit: &Fit, limits: &Limits) -> Plot {
    let points = |omitted: bool| {
        let is_wanted =
            move |(_, omission): &(&Pair, &Option<Omission>)| omission.is_some_and(|o| o.covers(quantity)) == omitted;
        pairs
            .iter()
            .zip(omissions)
            .filter(is_wanted)
            .map(move |(pair, _)| (pair.reference[quantity], pair.feedback[quantity]))
    };
    let span = extremes(pairs.iter().map(|pair| pair.reference[quantity]));
    let ((low, high), offset) = (limits.criteria.slope, limits.criteria.intercept * limits.base_of_intercept);
    Plot::new(format!("Regression of {}", REGRESSIONS[quantity].name), &REFERENCES[quantity], &FEEDBACKS[quantity])
        .with(Series::new(Style::Dots, "Used", points(false)))
        .with(Series::new(Style::HollowDots, "Omitted", points(true)).coloured(2))
        .with(Series::curve(Style::Line, "Fit", span, |x| fit.at(x)).coloured(1))
        .with(Series::curve(Style::Limit, "Limits of slope and intercept", span, |x| (low * x).min(high * x) - offset))
        .with(Series::curve(Style::Limit, "", span, |x| (low * x).max(high * x) + offset))
}

/// Speed or torque against time.
pub fn trace(quantity: Quantity, run: &Run) -> Plot {
    const SECONDS_SHOWN: f64 = 30.0;
    let lag = |pair: &Pair| pair.reference[quantity] - pair.feedback[quantity];
    let worst = run.pairs.iter().max_by(|a, b| lag(a).total_cmp(&lag(b)));
    let recording = if quantity == Quantity::Speed { &run.speed } else { &run.torque };
    let (first, last) = extremes(run.pairs.iter().map(|pair| pair.time));
    let plot = Plot::new(
        if quantity == Quantity::Speed { "Speed in time" } else { "Torque in time" },
        &TIME,
        if quantity == Quantity::Speed { &SPEED } else { &TORQUE },
    )
    .with(Series::new(Style::Line, "Reference", run.pairs.iter().map(|pair| (pair.time, pair.reference[quantity]))))
    .with(
        Series::new(
            Style::Line,
            "Feedback, shifted",
            recording.iter().copied().filter(|(time, _)| (first..=last).contains(time)),
        )
        .coloured(1),
    );
    let window = |pair: &Pair| {
        ("Where it fell furthest behind", (pair.time - SECONDS_SHOWN / 2.0, pair.time + SECONDS_SHOWN / 2.0))
    };
    Plot { focus: worst.map(window), ..plot }
}
