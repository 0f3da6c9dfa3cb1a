//! Interference, and an instrument's accuracy, repeatability and noise.

use super::Sound;
use crate::procedures::tests::{assert_all_near, assert_near, csv};

const ANALYZER: Sound = Sound(
    "interference",
    "x_H2Oexp = 0.06 mol/mol | x_H2Oused = 0.06 mol/mol | x_CO2exp = 10 % | x_CO2used = 10 % | x_std = 400 ppm | x_meas = 0.1 ppm",
);
const SEPARATE: &str = "section = 355 | runs = separate | x_meas =  | x_byH2O = 1 ppm | x_byCO2 = 3 ppm";
const WITH_CO: &[(&str, &str)] = &[("others", "species,x_used (ppm),x_exp (ppm)\nCO,500,500\n")];

#[test]
fn each_section_has_its_own_limit() {
    let limits = [("350", 400.0), ("355", 8.0), ("357", 400.0), ("366", 8.0), ("369", 0.5), ("375", 1.0), ("377", 2.0)];
    for (section, limit) in limits {
        let reading = |share: f64| {
            ANALYZER.with_tables(&format!("section = {section} | x_meas = {} ppm", share * limit), WITH_CO)
        };
        assert!(reading(0.999).passes() && reading(-0.999).passes(), "{section}");
        assert!(!reading(1.001).meets("Combined") && !reading(-1.001).meets("Combined"), "{section}");
        let is_advised = |share| reading(share).notes.concat().contains("strongly recommends");
        assert_eq!((is_advised(0.49), is_advised(0.51)), (false, section != "377"));
    }
}

#[test]
fn the_test_gas_must_be_as_strong_as_the_exhaust() {
    ANALYZER.turns("H2O", "", "x_H2Oused = 0.0599 mol/mol");
    ANALYZER.turns("CO2", "section = 355", "section = 355 | x_CO2used = 9.99 %");
    ANALYZER.turns("CO2", "section = 357 | x_CO2used = 9.01 %", "section = 357 | x_CO2used = 8.99 %");
    ANALYZER.turns(
        "H2O",
        &format!("{SEPARATE} | x_H2Oused = 0.025 mol/mol"),
        &format!("{SEPARATE} | x_H2Oused = 0.0249 mol/mol"),
    );
    ANALYZER.turns("CO2", SEPARATE, &format!("{SEPARATE} | x_CO2used = 9.99 %"));
    assert!(ANALYZER.with("section = 369").lacks("CO in"));
    let weak = [("others", "species,x_used (ppm),x_exp (ppm)\nCO,499,500\n")];
    assert!(!ANALYZER.with_tables("section = 369", &weak).meets("CO in"));
    assert!(ANALYZER.refusal("section = 355 | x_CO2used = ", &[]).starts_with("x_CO2used: is needed"));
    assert!(ANALYZER.with("section = 377 | x_CO2used =  | x_CO2exp = ").warns_of("no CO₂"));
}

#[test]
fn separate_runs_are_scaled_and_added() {
    let levels = format!("{SEPARATE} | x_H2Oused = 0.03 mol/mol | x_CO2used = 15 %");
    assert_all_near(ANALYZER.with(&levels).column("gases", "x_scaled"), &[2.0, 2.0], 1e-9);
    // Water that was run low is scaled up, whatever is chosen.
    assert_near(ANALYZER.with(&format!("{levels} | runs = unscaled")).value("interference"), 5.0, 1e-9);
    ANALYZER.turns("Combined", &format!("{levels} | x_byH2O = 2.99 ppm"), &format!("{levels} | x_byH2O = 3.01 ppm"));
    let of_n2o = format!("{levels} | section = 375");
    let others = [("others", "species,x_used (ppm),x_exp (ppm),x_by (ppm)\nCO,500,250,-1\n")];
    assert_near(ANALYZER.with_tables(&of_n2o, &others).value("interference"), 3.5, 1e-9);
    assert!(ANALYZER.refusal(&of_n2o, WITH_CO).contains("x_by"));
    assert!(ANALYZER.refusal(&format!("{SEPARATE} | x_byCO2 = "), &[]).starts_with("x_byCO2: is needed"));
    assert!(ANALYZER.refusal(&format!("{SEPARATE} | section = 350"), &[]).contains("must be together"));
    assert!(ANALYZER.with(&format!("{SEPARATE} | x_CO2exp = 0.1 %")).warns_of("20 times"));
    // A failing 0.9 mmol/mol, typed in the field's first unit.
    assert!(ANALYZER.with("x_meas = 0.9 umol/mol").warns_of("next to nothing"));
    assert!(!ANALYZER.with("x_meas = 0.01 mmol/mol").warns_of("next to nothing"));
}

#[test]
fn accuracy_repeatability_and_noise_come_from_ten_repeats() {
    // Errors of 1 and 3 in turn have the mean 2 and σ = √(10/9). Deviations of 0.1 and 0.7 have the rms 0.5.
    let instrument = Sound("instrument-performance", "y_ref = 100");
    let in_turn = |heading, pair: [f64; 2], count| csv(heading, (0..count).map(|row: usize| [pair[row % 2]]));
    let (means, zeros) = (in_turn("y (ppm)", [101.0, 103.0], 10), in_turn("sigma (ppm)", [0.1, 0.7], 10));
    let with = |limit: &str| instrument.with_tables(limit, &[("repeats", &means), ("zeros", &zeros)]);
    assert_all_near(
        &["accuracy", "repeatability", "noise"].map(|name| with("").value(name)),
        &[2.0, 2.108_185, 1.0],
        1e-6,
    );
    assert!(with("").skips("Noise") && with("").warns_of("No limit") && with("noise_max = 1").warnings.is_empty());
    for (name, criterion, inside, outside) in [
        ("accuracy", "Accuracy", 2.0, 1.99),
        ("repeatability", "Repeatability", 2.11, 2.10),
        ("noise", "Noise", 1.0, 0.99),
    ] {
        assert!(with(&format!("{name}_max = {inside}")).passes());
        assert!(!with(&format!("{name}_max = {outside}")).meets(criterion));
    }
    let only = |means: &str| instrument.with_tables("noise_max = 1", &[("repeats", means)]);
    assert!(only(&means).lacks("Noise") && !only(&in_turn("y", [101.0, 103.0], 9)).meets("Means"));
    assert!(only(&in_turn("y", [101.0; 2], 10)).warns_of("Every error is the same"));
    let few = in_turn("sigma", [0.1, 0.7], 9);
    assert!(!instrument.with_tables("", &[("repeats", &means), ("zeros", &few)]).meets("Standard deviations"));
    assert!(instrument.refusal("", &[("repeats", &means), ("zeros", &zeros.replace("ppm", "%"))]).contains("one unit"));
}
