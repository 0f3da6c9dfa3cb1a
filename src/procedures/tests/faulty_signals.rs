//! Faults of a log that lower a result, and that are too short or too small for its ranges to show.

use super::verdicts::{CHECKED, CHECKS, analyzers_with, checked, log, test};
use super::*;

const STANDARD: &str = "std_NOx = 9.0 g/(kW*hr)";

/// The columns are 2 torque, 3 flow, 4 CO2, 5 NOx and 6 THC.
fn from_40_to_43_seconds(columns: &[usize], value: f64) -> Report {
    checked("", |row| {
        if (40.0..43.0).contains(&row[0]) {
            columns.iter().for_each(|column| row[*column] = value);
        }
    })
}

#[test]
fn a_signal_that_is_gone_for_seconds_is_named_unless_the_fuel_was_cut() {
    for (column, name) in [(4, "CO2"), (5, "NOx"), (6, "THC")] {
        assert!(from_40_to_43_seconds(&[column], 0.0).warns_of(&format!("{name} drops to nothing at 40 s")), "{name}");
    }
    assert!(from_40_to_43_seconds(&[3], 0.0).warns_of("n_exh is next to nothing from 40 s to 42 s"));
    assert!(!from_40_to_43_seconds(&[2, 4, 5], 0.05).warns_of("drops to nothing"));
}

#[test]
fn readings_far_below_zero_are_named() {
    assert!(from_40_to_43_seconds(&[5], -50.0).warns_of("NOx reads down to"));
    assert!(!from_40_to_43_seconds(&[5], -3.0).warns_of("reads down to"));
}

#[test]
fn a_dead_or_reversed_analyzer_shows_no_standard_to_be_met() {
    assert!(checked(STANDARD, |row| row[5] = 0.0).lacks("NOx was measured"));
    assert!(checked(STANDARD, |row| row[5] *= -0.1).lacks("NOx was measured"));
    assert!(checked("std_NOxNMHC = 9.0 g/(kW*hr)", |row| row[6] *= -1.0).lacks("NOx+NMHC was measured"));
    assert!(
        checked(STANDARD, |row| row[6] *= -1.0).passes()
            && checked(STANDARD, |row| row[5] = 0.2 * row[0].sin()).passes()
    );
}

#[test]
fn more_work_than_the_fuel_can_give_is_named() {
    // 96 kW from about 0.42 mol/s of carbon, at 609 kJ/mol, is 38 %.
    assert!(!checked("", |_| ()).warns_of("of the heat") && checked("", |row| row[3] *= 0.6).warns_of("% of the heat"));
}

#[test]
fn a_delay_in_the_wrong_unit_and_air_drier_than_any_are_named() {
    assert!(
        test("", &log(|_| ()), &analyzers_with("delay (s)", ["3", "0.004", "2"]))
            .warns_of("delay of NOx is next to nothing")
    );
    assert!(test("x_H2Oint = 0.01 %", &log(|_| ()), &format!("{CHECKS}\n{CHECKED}")).warns_of("x_H2Oint is"));
}

#[test]
fn a_catalyst_that_lights_off_is_no_dropout() {
    // From 300 µmol/mol at 40 s to none at 50 s.
    let report = checked("", |row| row[6] = 30.0 * (50.0 - row[0]).clamp(0.0, 10.0));
    assert!(!report.warns_of("drops to nothing"), "{:?}", report.warnings);
}

#[test]
fn an_engine_that_is_yet_to_start_has_not_lost_its_speed() {
    let point = |second: u32| {
        let load = if second < 20 { 0.0 } else { 0.6 + 0.4 * (f64::from(second) / 7.0).sin() };
        [f64::from(second), 700.0 + 1400.0 * load, 1000.0 * load]
    };
    let stopped = |seconds: std::ops::Range<u32>| {
        let headings = "time (s),speed (r/min),torque (N*m)";
        let fed_back = |second: u32| {
            let [time, speed, torque] = point(second);
            [time, if seconds.contains(&second) { 0.0 } else { speed + time.sin() }, torque + time.cos()]
        };
        let (reference, feedback) = (csv(headings, (0..120).map(point)), csv(headings, (0..120).map(fed_back)));
        let engine = "f_nidle = 700 r/min | f_ntest = 2100 r/min | T_max = 1000 N*m | P_max = 220 kW";
        run("cycle-validation", engine, &[("reference", &reference), ("feedback", &feedback)])
    };
    assert!(!stopped(0..12).warns_of("holds one value") && stopped(50..54).warns_of("speed holds one value from 50 s"));
}

#[test]
fn an_interval_far_below_zero_is_named_though_the_composite_counts_it_as_zero() {
    let two_halves = |second_thc: f64| {
        let log = log(|row| row[6] = if row[0] < 60.0 { row[6] } else { second_thc + row[0] / 1e3 });
        let (analyzers, intervals) = (format!("{CHECKS}\n{CHECKED}"), "WF,start (s),end (s)\n0.5,0,60\n0.5,60,119\n");
        let tables = [("log", &log[..]), ("analyzers", &analyzers), ("intervals", intervals)];
        run("emission-test", "alpha = 1.8 | x_H2Oint = 0.01 mol/mol | std_THC = 0.50 g/(kW*hr)", &tables)
    };
    assert!(
        two_halves(-50.0).warns_of("THC in interval 2 is well below zero") && !two_halves(-1.0).warns_of("well below")
    );
}

#[test]
fn a_pollutant_with_no_factor_beside_one_that_has_is_named() {
    let (log, analyzers) = (log(|_| ()), format!("{CHECKS}\n{CHECKED}"));
    let tables = [("log", &log[..]), ("analyzers", &analyzers), ("adjustments", "species,DF_times\nNOx,1.1\n")];
    let inputs = format!("alpha = 1.8 | x_H2Oint = 0.01 mol/mol | {STANDARD} | std_THC = 2.0 g/(kW*hr)");
    assert!(run("emission-test", &inputs, &tables).warns_of("THC has no deterioration factor"));
}

#[test]
fn a_blank_among_an_interval_s_own_checks_is_named() {
    let with = |own: &str| {
        let analyzers = format!("{}NOx,wet,{own},2\n", analyzers_with("interval", [""; 3]));
        let intervals = "WF,start (s),end (s)\n0.5,0,60\n0.5,60,119\n";
        let tables = [("log", &log(|_| ())[..]), ("analyzers", &analyzers), ("intervals", intervals)];
        run("emission-test", "alpha = 1.8 | x_H2Oint = 0.01 mol/mol", &tables)
    };
    assert!(with(",1,").warns_of("postspan of NOx is blank beside its other checks for interval 2"));
    assert!(!with(",1,990").warns_of("is blank") && !with(",,").warns_of("is blank"));
}
