//! A FID's response, its cutter and its sampling system.

use super::Sound;
use crate::framework::{Job, Report};
use crate::procedures::tests::{NoFiles, assert_all_near, assert_near, csv, job};
use crate::run::run;
use crate::workbench::transfer::handed;

const RESPONSE: Sound = Sound("fid-response-factor", "x_ref = 100 ppm | x_meas = 108 ppm | RF_last = 1.1");
const CUTTER: Sound = Sound("cutter-penetration", "x_C2H6ref = 100 ppmC2 | x_C2H6cutter = 3 ppm");
const LEVELS: [f64; 5] = [0.01, 0.05, 0.10, 0.15, 0.20];
const RANGE: &str = "x_H2Omin = 0.02 mol/mol | x_H2Omax = 0.18 mol/mol";

#[track_caller]
fn hand_over(from: &Job, onto: Job) -> Job {
    let report = run(from, &mut NoFiles).unwrap();
    let label = &report.handoffs.iter().find(|own| own.procedure == onto.procedure).unwrap().label;
    handed(from, &report, label, onto).unwrap()
}

#[test]
fn a_response_factor_stays_within_5_per_cent_of_the_last() {
    RESPONSE.turns("Change", "x_meas = 115.49 ppm", "x_meas = 115.51 ppm");
    RESPONSE.turns("Change", "x_meas = 104.51 ppm", "x_meas = 104.49 ppm");
    // The other half of the printed example.
    assert_near(RESPONSE.with("x_meas = 100 ppm | RF_last = 1.05").value("change"), -4.8, 0.05);
    let blank = RESPONSE.with("RF_last = ");
    assert!(blank.skips("Change") && blank.warns_of("verifies nothing") && blank.criteria.judged == 0);
    assert!(RESPONSE.with("RF_last =  | purpose = determine").warnings.is_empty());
}

#[test]
fn ethane_is_counted_as_c1_and_handed_over_under_its_own_name() {
    assert!(RESPONSE.refusal("gas = C2H6 | x_ref = 50 ppm", &[]).contains("as C₁"));
    let ethane = job(RESPONSE.0, &RESPONSE.inputs("gas = C2H6 | x_ref = 50 ppmC2"), &[]);
    let test = hand_over(&ethane, job("emission-test", "RF_CH4 = 1.15", &[]));
    assert_eq!((&test.inputs["RF_C2H6"].0[..], &test.inputs["RF_CH4"].0[..]), ("1.08", "1.15"));
}

/// A FID whose factor falls from 1.08 by half of the water.
fn humidified(changes: &str, levels: &[f64]) -> Report {
    let rows = levels.iter().map(|water| [*water, 100.0 * (1.0 - water) * (1.08 - water / 2.0)]);
    RESPONSE.with_tables(&format!("{RANGE} | {changes}"), &[("humidified", &csv("x_H2O (mol/mol),x_wet (ppm)", rows))])
}

#[test]
fn five_levels_of_water_must_reach_beyond_those_of_testing() {
    let report = humidified("", &LEVELS);
    assert_all_near(report.column("factors", "RF"), &[1.075, 1.055, 1.03, 1.005, 0.98], 1e-9);
    assert!(report.passes() && !humidified("", &[0.01, 0.05, 0.15, 0.20]).meets("Levels"));
    assert!(!humidified("", &[0.01, 0.05, 0.0505, 0.15, 0.20]).meets("Levels"));
    assert!(humidified("x_H2Omin = 0.0101 mol/mol | x_H2Omax = 0.1999 mol/mol", &LEVELS).passes());
    assert!(!humidified("x_H2Omin = 0.01 mol/mol", &LEVELS).meets("Driest"));
    assert!(!humidified("x_H2Omax = 0.20 mol/mol", &LEVELS).meets("Most water"));
    assert!(humidified("x_H2Omax = ", &LEVELS).lacks("Water against"));
}

#[test]
fn one_level_serves_behind_a_dryer() {
    let dried = |generated: &str, level: f64| {
        humidified(&format!("sample = dried | x_H2Odryer = 0.009 mol/mol | x_H2Oref = {generated}"), &[level])
    };
    assert!(dried("0.009 mol/mol", 0.008).passes() && !dried("0.0089 mol/mol", 0.008).meets("Water ahead"));
    assert!(dried("", 0.008).lacks("Water ahead") && dried("0.02 mol/mol", 0.0).lacks("Water against"));
}

#[test]
fn each_configurations_factors_give_back_a_known_mixture() {
    // 40 of methane and 60 of ethane, as C₁. The THC FID's factor is 1.1, and the cutter passes 0.9 and 0.015 of them.
    // Spanned through the cutter, ethane reads 0.015 / (0.9 · 1.1); spanned on methane around it, 0.015 / 1.1.
    let bypassed = "x_CH4cutter = 90 ppm | x_CH4bypass = 100 ppm";
    for (inputs, gain) in [
        ("method = nmc-d".to_owned(), 1.0 / 0.99),
        (format!("method = nmc-e | x_C2H6ref =  | x_C2H6bypass = 200 ppm | {bypassed}"), 1.0),
        (format!("method = nmc-f | {bypassed}"), 1.0 / 1.1),
    ] {
        let inputs = format!("{inputs} | x_C2H6cutter = {} ppm", 3.0 * gain);
        assert!(CUTTER.with(&inputs).warnings.is_empty());
        let readings = format!("x_THC = 104 ppm | RF_CH4 = 1.1 | x_NMC = {} ppm", gain * (0.99 * 40.0 + 0.015 * 60.0));
        let form = hand_over(&job(CUTTER.0, &CUTTER.inputs(&inputs), &[]), job("hydrocarbons", &readings, &[]));
        let report = run(&form, &mut NoFiles).unwrap();
        assert_all_near(&[report.value("x_CH4"), report.value("x_NMHC")], &[40.0, 60.0], 1e-5);
    }
}

#[test]
fn a_cutters_unlikely_readings_are_refused_or_warned_of() {
    assert!(CUTTER.with("x_C2H6cutter = 3.99 ppm").warnings.is_empty());
    assert!(CUTTER.with("x_C2H6cutter = 4 ppm").warns_of("recommends"));
    assert!(CUTTER.refusal("x_C2H6cutter = 200 ppm", &[]).contains("less ethane than methane"));
    assert!(CUTTER.refusal("x_C2H6cutter = -2 ppm", &[]).contains("below zero"));
    let negative = CUTTER.with("x_C2H6cutter = -0.1 ppm");
    assert!(
        negative.warns_of("handed over as 0") && negative.handoffs[0].inputs.contains(&("PF_C2H6", "0".to_owned()))
    );
    assert!(CUTTER.with("method = nmc-f | x_CH4cutter = 100 ppm | x_CH4bypass = 90 ppm").warns_of("order"));
    assert!(CUTTER.with("fuels = gaseous").lacks("Levels"));
    assert!(CUTTER.refusal("fuels = gaseous | method = nmc-f", &[]).contains("must be nmc-d"));
}

#[test]
fn a_cutters_factors_against_water_replace_an_emission_tests_constants() {
    let table = |levels: &[f64]| {
        let row = |water: &f64| {
            [*water, 500.0 * (1.0 - water) * (1.0 + water), 200.0 * (1.0 - water) * (0.015 + water / 10.0)]
        };
        csv("x_H2O (mol/mol),x_CH4wet (ppm),x_C2H6wet (ppm)", levels.iter().map(row))
    };
    let inputs = format!("fuels = gaseous | x_CH4ref = 500 ppm | {RANGE}");
    let report = CUTTER.with_tables(&inputs, &[("humidified", &table(&LEVELS))]);
    assert_all_near(report.column("factors", "PF_CH4"), &[1.01, 1.05, 1.10, 1.15, 1.20], 1e-9);
    assert_all_near(report.column("factors", "PF_C2H6"), &[0.016, 0.02, 0.025, 0.03, 0.035], 1e-9);
    assert!(report.handoffs.iter().all(|own| own.procedure == "emission-test"));
    assert!(CUTTER.refusal(&inputs, &[("humidified", &table(&[0.1, 0.1]))]).contains("same in two rows"));

    let headings = "time (s),speed (r/s),torque (N*m),n_exh (mol/s),x_CO2 (%),x_THC (ppm),x_NMC (ppm)";
    let log = csv(headings, (0..20).map(|time| [f64::from(time), 30.0, 500.0, 10.0, 8.0, 104.0, 45.0]));
    let test = job(
        "emission-test",
        "alpha = 1.8 | x_H2Oint = 0.01 mol/mol | RF_CH4 = 1.1 | PF_CH4 = 0.9 | PF_C2H6 = 0.01",
        &[("log", &log), ("analyzers", "species,basis\nCO2,wet\nTHC,wet\nNMC,wet\n")],
    );
    let test = hand_over(&job(CUTTER.0, &CUTTER.inputs(&inputs), &[("humidified", &table(&LEVELS))]), test);
    assert!(!test.inputs.contains_key("PF_CH4"));
    // The exhaust has about 0.08 mol/mol of water, where the factors are 1.08 and 0.023.
    let methane = (45.0 - 104.0 * 0.023) / (1.08 - 0.023 * 1.1);
    let found = run(&test, &mut NoFiles).unwrap();
    assert_near(found.value("m_CH4") / (200.0 * 16.0425e-6), methane, 0.1);
    assert!(!found.warns_of("Table cutter"));
    let dry = hand_over(&job(CUTTER.0, CUTTER.1, &[]), test);
    assert!(!dry.tables.contains_key("cutter") && dry.inputs["PF_C2H6"].0 == "0.015");
}

#[test]
fn the_worst_of_the_three_oxygen_levels_and_every_zero_is_judged() {
    let fid = Sound(
        "fid-o2-interference",
        "x_span = 100 ppmC3 | x_O2minHCref = 100 ppmC3 | x_O2avgHCref = 300 ppm | x_O2maxHCref = 300 ppm | x_O2minHC = 303 ppm | \
         x_O2avgHC = 301 ppm | x_O2maxHC = 295.5 ppm | x_zero = 0 ppm | x_zeromin = 0 ppm | x_zeroavg = 0 ppm | x_zeromax = 0 ppm",
    );
    assert_near(fid.with("").value("interference"), -1.5, 1e-9);
    for name in ["x_O2minHC", "x_O2avgHC", "x_O2maxHC"] {
        fid.turns("O₂", &format!("{name} = 305.99 ppm"), &format!("{name} = 306.01 ppm"));
        fid.turns("O₂", &format!("{name} = 294.01 ppm"), &format!("{name} = 293.99 ppm"));
    }
    for (name, after) in
        [("x_zero", "spanning"), ("x_zeromin", "the least"), ("x_zeroavg", "the average"), ("x_zeromax", "the most")]
    {
        let criterion = format!("Zero after {after}");
        fid.turns(&criterion, &format!("{name} = 1.49 ppm"), &format!("{name} = -1.51 ppm"));
        assert!(fid.with(&format!("{name} = ")).lacks(&criterion));
    }
    let without_average = "x_O2avgHCref =  | x_O2avgHC =  | x_zeroavg = ";
    assert!(fid.refusal(without_average, &[]).contains("is needed"));
    assert!(fid.with(&format!("{without_average} | average = calibration")).passes());
    assert!(fid.with("x_O2maxHC = 303 ppm").warns_of("exactly") && fid.with("x_span = 3000 ppm").warns_of("far from"));
}

#[test]
fn contamination_is_held_to_the_greatest_of_three_limits() {
    let system = Sound("hc-contamination", "x_THCinit = 0.5 ppm");
    system.turns("Initial THC, exhaust", "x_THCinit = 2 ppm", "x_THCinit = 2.01 ppm");
    system.turns("Initial THC, background", "x_THCinitbkgnd = 2 ppm", "x_THCinitbkgnd = 2.01 ppm");
    for means in ["x_HCstd = 150 ppm | x_HCtest = 120 ppm", "x_HCstd = 20 ppm | x_HCtest = 150 ppm"] {
        system.turns(
            "Initial THC, exhaust",
            &format!("{means} | x_THCinit = 3 ppm"),
            &format!("{means} | x_THCinit = 3.01 ppm"),
        );
    }
    assert!(
        system.with("x_THCinit = -2.1 ppm").lacks("Initial THC")
            && system.with("x_THCinit = -1 ppm").warns_of("unusual")
    );
    // The zero is 0.3 on average and the span 100.3, so 2.2 is 1.9.
    let drifted = system.with("x_THCinit = 2.2 ppm | refspan = 100 ppm | postzero = 0.6 ppm | postspan = 100.6 ppm");
    assert_near(drifted.value("x_THCinit"), 1.9, 1e-9);
    assert!(drifted.passes() && drifted.warnings.is_empty());
    assert!(system.refusal("refspan = 100 ppm | postzero = 0.6 ppm", &[]).starts_with("postspan: is needed"));
}

#[test]
fn the_contamination_is_taken_from_an_emission_tests_readings() {
    let headings = "time (s),speed (r/s),torque (N*m),n_exh (mol/s),x_CO2 (%),x_THC (ppm)";
    let log = csv(headings, (0..20).map(|time| [f64::from(time), 30.0, 500.0, 10.0, 8.0, 31.5]));
    let tables = [("log", &log[..]), ("analyzers", "species,basis\nCO2,wet\nTHC,wet\n")];
    let test = job("emission-test", "alpha = 1.8 | x_H2Oint = 0.01 mol/mol", &tables);
    let test = hand_over(&job("hc-contamination", "x_THCinit = 0.5 ppmC3", &[]), test);
    assert_near(run(&test, &mut NoFiles).unwrap().value("m_THC"), 200.0 * 30e-6 * 13.875_389, 1e-9);
}

#[test]
fn a_simulated_factor_stays_labelled_until_it_is_replaced() {
    let (real, cutter) = (job(RESPONSE.0, RESPONSE.1, &[]), job(CUTTER.0, CUTTER.1, &[]));
    let test = hand_over(&Job { simulated: true, ..real.clone() }, Job::new("emission-test"));
    assert!(hand_over(&cutter, test.clone()).is_simulated() && !hand_over(&real, test).is_simulated());
}
