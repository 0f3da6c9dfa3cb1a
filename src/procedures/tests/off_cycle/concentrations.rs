//! Days of concentrations and exhaust flow, and the verifications of 1065.935.

use super::super::{assert_near, run};
use super::{ENGINE, Log};
use crate::framework::Report;

const HEADINGS: &str = "time (s),speed (r/min),n_exh (mol/s),x_CO2 (%),x_NOx (ppm),x_CO (ppm),x_H2Oint (mmol/mol),\
                        T_amb (degC),elevation (ft),zeroing";
const ANALYZERS: &str = "species,basis,delay (s),refspan (ppm),range (ppm)\n\
                         CO2,wet,0,100000,150000\nNOx,wet,0,20,100\nCO,wet,0,200,1000\n";
/// By Eq. 1065.670-1 at 10 mmol/mol, in g/s: 4 × 8e-6 × 46.0055 × (9.953 × 0.01 + 0.832).
const NOX: f64 = 1.371_376_109e-3;
/// 4 × 0.08 × 44.0095.
const CO2: f64 = 14.083_04;

fn log() -> Log {
    Log::of(HEADINGS, 1000, "4,8,8,50,10,25,0,0")
}

/// Each of `own` is a gas's rows, which take the place of two that show no drift.
fn report(log: &Log, analyzers: &str, inputs: &str, own: &[&str]) -> Report {
    let mut checks = "species,time (s),zero (ppm),span (ppm),zero_adjusted (ppm)\n".to_owned();
    for (gas, span) in [("CO2,", 100_000), ("NOx,", 20), ("CO,", 200)] {
        let steady = format!("{gas}0,0,{span},\n{gas}1001,0,{span},");
        checks += own.iter().find(|rows| rows.starts_with(gas)).unwrap_or(&steady.as_str());
        checks += "\n";
    }
    let tables = [("log", &log.csv()[..]), ("analyzers", analyzers), ("verifications", &checks)];
    run("off-cycle", &format!("{ENGINE} | fuel = diesel | {inputs}"), &tables)
}

fn verified(own: &[&str]) -> Report {
    report(&log(), ANALYZERS, "", own)
}

#[test]
fn masses_are_corrected_for_humidity_and_drift() {
    let expected = 5e5 * NOX / CO2;
    let steady = verified(&[]);
    assert_near(steady.value("e_NOx_bin2"), expected, 1e-6);
    assert!(steady.warnings.is_empty(), "{:?}", steady.warnings);
    // Eq. 1065.672-1: 20 × (2 × 8 − 2) / (40.4 − 2).
    let drifted = verified(&["NOx,0,0,20,\nNOx,1001,2,20.4,"]);
    assert_near(drifted.value("e_NOx_bin2"), expected * (20.0 * 14.0 / 38.4) / 8.0, 1e-6);
}

#[test]
fn dry_readings_give_the_masses_of_a_laboratory_test() {
    let analyzers = ANALYZERS.replace("wet", "dry");
    let field = report(&log(), &analyzers, "x_H2Odryer = 8 mmol/mol", &[]);
    let tables = [("log", &log().csv()[..]), ("analyzers", &analyzers)];
    let lab = run("emission-test", "fuel = diesel | x_H2Odryer = 8 mmol/mol | start = 1 s | end = 301 s", &tables);
    assert_near(field.column("most_NOx", "m_NOx")[0], lab.value("m_NOx"), 1e-9);
    assert!(lab.value("m_NOx") < 0.95 * 300.0 * NOX);
}

#[test]
fn a_delayed_reading_of_zero_gas_is_excluded() {
    let log = log().set("zeroing", 500..530, "1").set("x_NOx", 500..530, "0");
    let report = report(&log, &ANALYZERS.replace("NOx,wet,0", "NOx,wet,3"), "", &[]);
    assert_near(report.value("e_NOx_bin2"), 5e5 * NOX / CO2, 1e-6);
    assert_eq!(report.column("exclusions", "start"), [0.0, 497.0]);
}

#[test]
fn a_stuck_analyzer_is_noticed_though_its_mass_follows_the_flow() {
    let log = log().set("n_exh", (0..1000).step_by(2), "8").set("x_NOx", (0..400).step_by(2), "9");
    assert!(report(&log, ANALYZERS, "", &[]).warns_of("x_NOx holds one value from 399 s"));
}

#[test]
fn a_blank_concentration_flow_or_humidity_is_no_reading() {
    for column in ["x_NOx", "x_CO2", "n_exh", "x_H2Oint"] {
        let report = report(&log().set(column, 500..510, ""), ANALYZERS, "", &[]);
        assert!(report.warns_of("no reading from 500 s to 510 s"), "{column}");
        assert_eq!(report.column("exclusions", "duration"), [1.0, 10.0], "{column}");
    }
}

#[test]
fn one_reading_in_a_hundred_may_be_over_range() {
    let is_met = |rows| report(&log().set("x_NOx", rows, "120"), ANALYZERS, "", &[]).meets("Readings of NOx over");
    assert!(is_met(500..510) && !is_met(500..511));
    assert!(report(&log(), &ANALYZERS.replace(",20,100", ",20,"), "", &[]).lacks("Readings of NOx over"));
}

#[test]
fn nox_has_three_limits_on_its_drift() {
    let last = |zero, span| verified(&[&format!("NOx,0,0,20,\nNOx,1001,{zero},{span},")]);
    let between = "Zero drift of NOx between";
    assert!(last(-2.5, 20.0).meets(between) && !last(-2.6, 20.0).meets(between));
    assert!(last(0.0, 20.8).meets("Span drift") && !last(0.0, 19.19).meets("Span drift"));
    // Zeroing the analyzer again does not undo the day's drift.
    let rezeroed = |drift| {
        let rows: String = (1..5).map(|check| format!("NOx,{},{drift},,0\n", 200 * check)).collect();
        verified(&[&format!("NOx,0,0,20,\n{rows}NOx,1001,{drift},20,")]).meets("Zero drift of NOx over the day")
    };
    assert!(rezeroed(2.0) && !rezeroed(2.1));
}

#[test]
fn verifications_must_be_hourly_and_enclose_the_day() {
    let hourly = "Time between zero verifications of NOx";
    let until = |time| verified(&[&format!("NOx,0,0,20,\nNOx,{time},0,20,")]);
    assert!(until(3600).meets(hourly) && !until(3601).meets(hourly) && until(900).lacks(hourly));
    let unverified =
        run("off-cycle", &format!("{ENGINE} | fuel = diesel"), &[("log", &log().csv()), ("analyzers", ANALYZERS)]);
    assert!(unverified.lacks(hourly));
}

#[test]
fn a_period_in_which_co2_drifts_fails_or_is_left_out() {
    // The mean span is 5 % high in the second period alone.
    let checks = ["CO2,0,0,100000,\nCO2,600,0,100000,\nCO2,1001,0,110000,"];
    assert!(!verified(&checks).meets("Drift of CO2") && verified(&[]).meets("Drift of CO2"));
    let without = report(&log(), ANALYZERS, "drifted = excluded", &checks);
    assert!(without.meets("Drift of CO2") && without.warns_of("that period is left out"));
    assert_eq!(without.value("t_included"), 598.0);
}
