//! Faults of a recorded run that a regression can pass over: a signal that stuck or dropped out, a reference cut short.

use super::feedback::{Pair, Run};
use super::quantity::Quantity;
use crate::cfr::statistics::extremes;
use crate::framework::prelude::*;
use crate::procedures::signal_shape::holds;
use crate::procedures::timeline::seconds;

/// A reference above this share of its highest is a load.
const LOADED: f64 = 0.2;

pub fn warn(run: &Run, is_constant_speed: bool, findings: &mut Findings) {
    if !is_constant_speed {
        warn_if_held(&run.pairs, Quantity::Speed, "speed", findings);
    }
    warn_if_held(&run.pairs, Quantity::Torque, "torque", findings);
    warn_of_load_outside(run, findings);
}

fn warn_if_held(pairs: &[Pair], quantity: Quantity, name: &str, findings: &mut Findings) {
    let reference = |pairs: &[Pair]| extremes(pairs.iter().map(|pair| pair.reference[quantity]));
    let (feedback, (lowest, highest)): (Vec<f64>, _) =
        (pairs.iter().map(|pair| pair.feedback[quantity]).collect(), reference(pairs));
    // An engine stands still at the cycle's idle speed before it is started, and whenever it stops itself.
    let at_rest = if quantity == Quantity::Speed { lowest } else { 0.0 };
    let loaded = at_rest + LOADED * (highest - at_rest);
    let is_fault = |held: &&[Pair]| {
        // The engine may be a point or two behind the reference, at either end.
        let (least, most) = reference(&held[1..held.len() - 1]);
        match held[0].feedback[quantity] == 0.0 {
            true => least > loaded || held.len() >= 10 && most > loaded,
            false => held.len() >= 10 && most - least > LOADED * highest,
        }
    };
    if let Some(held) = holds(&feedback, 3).into_iter().map(|rows| &pairs[rows]).find(is_fault) {
        let [from, to] = [held[0].time, held[held.len() - 1].time].map(seconds);
        findings.warn(format!(
            "The feedback {name} holds one value from {from} to {to}, whatever the reference does; check that it was being read."
        ));
    }
}

/// A reference that has lost its first or last rows leaves that part of the run unjudged.
fn warn_of_load_outside(run: &Run, findings: &mut Findings) {
    let (first, last) = (run.pairs[0].time, run.pairs[run.pairs.len() - 1].time);
    let loaded = LOADED * extremes(run.pairs.iter().map(|pair| pair.reference.torque)).1;
    // A cycle that starts at its own first second may well follow a warm-up.
    let before = if first > 5.0 { first - 60.0 } else { first };
    for (from, to, side) in [(before, first, "before its first"), (last, last + 60.0, "after its last")] {
        let is_loaded =
            |pair: &&[(f64, f64)]| from <= pair[0].0 && pair[1].0 <= to && pair[0].1.min(pair[1].1) > loaded;
        let lasting: f64 = run.torque.windows(2).filter(is_loaded).map(|pair| pair[1].0 - pair[0].0).sum();
        if lasting >= 5.0 && loaded > 0.0 {
            findings.warn(format!(
                "The engine is under load outside the reference cycle, {side} point; check that the reference is whole."
            ));
        }
    }
}
