//! Emission tests on rigs of every kind. The exhaust is made atom by atom from fuel and air, or summed by hand.

use std::f64::consts::TAU;

use super::{assert_near, csv, refusal, run};
use crate::framework::Report;

/// Grams to a mole of C, H, O and N.
const MASSES: [f64; 4] = [12.0107, 1.007_94, 15.9994, 14.0067];
const WATER: f64 = 0.01;
const PLAIN: &str = "x_H2Oint = 0.01 mol/mol | NOx_humidity = uncorrected";
const SHAFT: &str = "time (s),speed (r/s),torque (N*m)";

/// Moles a second.
struct Exhaust {
    total: f64,
    co2: f64,
    water: f64,
    o2: f64,
}

/// These atoms of C, H, O and N burnt whole in this much humid air, but for the hydrogen that slips.
fn burnt([carbon, hydrogen, oxygen, nitrogen]: [f64; 4], air: f64, slip: f64) -> Exhaust {
    let (dry, formed) = (air * (1.0 - WATER), hydrogen / 2.0 - slip);
    let used = carbon + formed / 2.0 - oxygen / 2.0;
    Exhaust {
        total: air - used + carbon + formed + slip + nitrogen / 2.0,
        co2: carbon + 375e-6 * dry,
        water: formed + air * WATER,
        o2: 0.209_445 * dry - used,
    }
}

fn grams(atoms: [f64; 4]) -> f64 {
    atoms.iter().zip(MASSES).map(|(count, mass)| count * mass).sum()
}

fn test(inputs: &str, tables: &[(&str, &str)]) -> Report {
    run("emission-test", &format!("{PLAIN} | {inputs}"), tables)
}

/// 20 s at 30 r/s and 500 N·m.
fn log<const N: usize>(headings: &str, row: impl Fn(f64) -> [f64; N]) -> String {
    let line = |time: u32| format!("{time},30,500,{}\n", row(f64::from(time)).map(|value| value.to_string()).join(","));
    (0..20).map(line).fold(format!("{SHAFT},{headings}\n"), |text, line| text + &line)
}

const WET: &str = "species,basis,delay (s)\nCO2,wet,0\nNOx,wet,0\n";
/// Grams of NOx in a mole of gas that has 1 ppm.
const NOX: f64 = 46.0055e-6;

#[test]
fn two_fuels_and_def_are_mixed_sample_by_sample() {
    // Diesel gives way to methane halfway, and the DEF is 5 % of both by mass.
    let urea = [
        0.325 / 60.055_26,
        4.0 * 0.325 / 60.055_26 + 2.0 * 0.675 / 18.015_28,
        0.325 / 60.055_26 + 0.675 / 18.015_28,
        2.0 * 0.325 / 60.055_26,
    ];
    let at = |time: f64| {
        let [diesel, gas] = if time < 10.0 { [0.5, 0.1] } else { [0.1, 0.4] };
        let fuels = [grams([diesel, 1.8 * diesel, 0.0, 0.0]), grams([gas, 4.0 * gas, 0.0, 0.0])];
        let def = 0.05 * (fuels[0] + fuels[1]);
        let atoms =
            [diesel + gas + def * urea[0], 1.8 * diesel + 4.0 * gas + def * urea[1], def * urea[2], def * urea[3]];
        (burnt(atoms, 8.0, 0.0), fuels, def)
    };
    let log = log("n_int (mol/s),x_CO2 (mol/mol),m_fuel (g/s),m_fuel2 (g/s),m_DEF (g/s)", |time| {
        let (own, [first, second], def) = at(time);
        [8.0, own.co2 / (own.total - own.water), first, second, def]
    });
    let tables = [("log", &log[..]), ("analyzers", "species,basis,x_H2Omeas (mol/mol)\nCO2,dry,0\n")];
    for route in ["intake", "fuel"] {
        // The working shows seven digits, and the carbon error is far below those.
        let inputs = format!("{PLAIN} | alpha = 1.8 | fuel_2 = given | alpha_2 = 4 | DEF = urea | flow_from = {route}");
        let report = super::try_run("emission-test", &inputs, &tables).unwrap();
        assert_near(report.value("n_total"), 10.0 * (at(0.0).0.total + at(10.0).0.total), 1e-5);
        assert_near(report.value("m_CO2"), 440.095 * (at(0.0).0.co2 + at(10.0).0.co2), 1e-4);
        assert!(route == "fuel" || report.value("eps_rC").abs() < 1e-6);
    }
    assert!(test("alpha = 1.8", &tables).warns_of("DEF flow is not used"));
}

#[test]
fn hydrogen_and_ammonia_engines_are_balanced_by_hydrogen() {
    for (fuel, atoms, gas) in [
        ("hydrogen", [0.0, 2.0, 0.0, 0.0], "H2"),
        ("hydrogen", [0.0, 2.0, 0.0, 0.0], "O2"),
        ("ammonia", [0.0, 1.5, 0.0, 0.5], "O2"),
    ] {
        let own = burnt(atoms, 6.0, 0.004);
        let closing = if gas == "H2" { 0.004 } else { own.o2 } / (own.total - own.water);
        let mass = (6.0 * (28.965_59 * (1.0 - WATER) + 18.015_28 * WATER) + grams(atoms)) / 1e3;
        let headings = format!(
            "n_int (mol/s),n_exh (kg/s),m_fuel (g/s),x_H2O (mol/mol),x_{gas} (mol/mol),x_NOx (ppm),x_NH3 (ppm)"
        );
        let log = log(&headings, |_| [6.0, mass, grams(atoms), own.water / own.total, closing, 0.01, 0.0]);
        let analyzers = format!("species,basis,x_H2Omeas (mol/mol)\nH2O,wet,\n{gas},dry,0\nNOx,wet,\nNH3,wet,\n");
        let tables = [("log", &log[..]), ("analyzers", &analyzers)];
        for route in ["intake", "exhaust", "fuel"] {
            let report = test(&format!("fuel = {fuel} | flow_from = {route}"), &tables);
            assert_near(report.value("m_NOx") / (20.0 * own.total * 0.01 * NOX), 1.0, 1e-6);
        }
        let held = test(&format!("fuel = {fuel} | std_NOx = 0.4 g/(kW*hr)"), &tables);
        assert!(held.lacks("Drift of H2O") && held.lacks(&format!("Drift of {gas}")) && !held.lacks("Drift of CO2"));
    }
    let log = log("n_int (mol/s),x_CO2 (%),x_NOx (ppm)", |_| [6.0, 0.04, 9.0]);
    assert!(
        refusal("emission-test", &format!("{PLAIN} | fuel = hydrogen"), &[("log", &log), ("analyzers", WET)])
            .contains("no row for O2")
    );
}

#[test]
fn a_typical_fuel_is_its_ratios_and_says_that_it_is_typical() {
    let own = burnt([0.5, 0.5 * 2.73, 0.5 * 0.38, 0.0], 6.0, 0.0);
    let log = log("n_int (mol/s),x_CO2 (mol/mol),x_NOx (ppm)", |_| [6.0, own.co2 / own.total, 0.0]);
    let tables = [("log", &log[..]), ("analyzers", WET)];
    let report = test("fuel = e85", &tables);
    assert_near(report.value("n_total"), 20.0 * own.total, 1e-7);
    assert!(report.notes.iter().any(|note| note.contains("nor read from Table 2")));
    assert!(refusal("emission-test", &format!("{PLAIN} | fuel = e85 | alpha = 2"), &tables).starts_with("alpha"));
}

#[test]
fn a_flow_is_delayed_as_a_gas_is() {
    let log = log("n_exh (mol/s),x_CO2 (%),x_NOx (ppm)", |time| [5.0 + time, 8.0, 100.0]);
    let report = test("alpha = 1.8 | end = 10 s | delay_exh = 1.5 s", &[("log", &log), ("analyzers", WET)]);
    assert_near(report.value("m_NOx"), (45.0 + 10.0 * 6.5) * 100.0 * NOX, 1e-12);
}

#[test]
fn the_high_range_takes_over_above_the_switch_point_with_its_own_checks() {
    // The low range reads true up to 100 ppm, and has no reading above; the high one reads 2 % high.
    let log = log("n_exh (mol/s),x_CO2 (%),x_CO (ppm),x_COhigh (ppm)", |time| {
        if time < 15.0 { [10.0, 8.0, 40.0, 55.0] } else { [10.0, 8.0, f64::NAN, 2040.0] }
    });
    let analyzers = |switch: u32| {
        format!(
            "species,basis,role,switch (ppm),range (ppm),refspan (ppm),prespan (ppm),postzero (ppm),postspan (ppm)\n\
         CO2,wet,,,,,,,\nCO,wet,,,100,90,90,0,90\nCO,wet,high,{switch},5000,4000,4080,0,4080\n"
        )
    };
    let report = test("alpha = 1.8", &[("log", &log), ("analyzers", &analyzers(95))]);
    assert_near(report.value("m_CO"), 10.0 * 28.0101e-6 * (15.0 * 40.0 + 5.0 * 2000.0), 1e-10);
    assert!(report.meets("CO within its range") && report.meets("Drift of CO"));
    let message =
        refusal("emission-test", &format!("{PLAIN} | alpha = 1.8"), &[("log", &log), ("analyzers", &analyzers(100))]);
    assert!(message.contains("switch"), "{message}");
}

#[test]
fn a_background_on_its_own_analyzer_is_corrected_by_that_ones_checks() {
    let log = log("n_dexh (mol/s),n_dil (mol/s),x_CO2 (%),x_NOx (ppm)", |_| [40.0, 30.0, 2.0, 20.0]);
    let with = |checks: &str| {
        let analyzers = format!(
            "species,basis,role,background (ppm),refspan (ppm),prezero (ppm),postzero (ppm),postspan (ppm)\n\
             CO2,wet,,,1e5,0,0,1e5\nNOx,wet,,,100,0,0,100\nNOx,wet,background,1.2,{checks}\n"
        );
        test(
            "alpha = 1.8 | sampling = dilute | x_H2Odil = 0.01 mol/mol | std_NOx = 2.0 g/(kW*hr)",
            &[("log", &log), ("analyzers", &analyzers)],
        )
    };
    // Eq. 1065.672-1: 10 · (2 · 1.2 − 0.4) / (10 + 10.4 − 0.4) = 1.
    assert_near(with("10,0.2,0.2,10.4").value("m_NOx"), 20.0 * (40.0 * 20.0 - 30.0 * 1.0) * NOX, 1e-12);
    assert!(with(",,,").lacks("Drift of NOx"));
}

#[test]
fn raw_and_diluted_results_stand_side_by_side() {
    let headings = "CVS Flow (mol/s),Exhaust Flow (mol/s),CO2 Dil (%),NOx Dil (ppm),CO2 Raw (%),NOx Raw (ppm)";
    let log = log(headings, |_| [40.0, 10.0, 2.0, 25.0, 8.0, 102.0]);
    let analyzers = "species,basis,role\nCO2,wet,\nNOx,wet,\nCO2,wet,raw\nNOx,wet,raw\n";
    let report =
        test("alpha = 1.8 | sampling = both | x_H2Odil = 0.01 mol/mol", &[("log", &log), ("analyzers", analyzers)]);
    assert_near(report.value("m_NOx"), 20.0 * 1000.0 * NOX, 1e-12);
    assert_near(report.column("raw", "m_raw")[1], 20.0 * 1020.0 * NOX, 1e-12);
    assert_near(report.column("raw", "difference")[1], 2.0, 1e-9);
}

#[test]
fn modes_may_be_a_row_of_means_each() {
    let modes = "WF,speed (r/s),torque (N*m),n_exh (mol/s),x_CO2 (%),x_NOx (ppm),zero_load\n1/4,30,800,10,8,400,0\n1/2,20,300,5,5,200,0\n1/4,10,5,2,2,90,1\n";
    let report =
        test("alpha = 1.8", &[("modes", modes), ("analyzers", "species,basis,delay (s)\nCO2,wet,3\nNOx,wet,4\n")]);
    let (rate, power) = ((0.25 * 4000.0 + 0.5 * 1000.0 + 0.25 * 180.0) * NOX * 3600.0, TAU * (0.25 * 24.0 + 0.5 * 6.0));
    assert_near(report.value("e_NOx"), rate / power, 1e-10);
    assert!(report.skips("Time between samples"));
    assert!(refusal("emission-test", PLAIN, &[("analyzers", WET)]).starts_with("table log"));
}

#[test]
fn cold_and_hot_starts_are_weighed_by_their_cycle_and_share_one_mapping() {
    let start = |nox: f64| log("n_exh (mol/s),x_CO2 (%),B7 (ppm)", |time| [10.0, 8.0 + time / nox, nox]);
    for (starts, cold) in [("ftp", 1.0 / 7.0), ("nrtc", 0.05)] {
        let mut job = super::job(
            "emission-test",
            &format!("{PLAIN} | alpha = 1.8 | starts = {starts}"),
            &[("log", &start(300.0)), ("log_2", &start(100.0)), ("analyzers", WET)],
        );
        job.tables.get_mut("log").unwrap().columns.insert("x_NOx".into(), "B7 (ppm)".into());
        let report = crate::run::run(&job, &mut super::NoFiles).unwrap();
        let (figure, per_ppm) = (report.output("e_NOx").unwrap(), 10.0 * NOX * 3.6e6 / (TAU * 15e3));
        assert_near(figure.value, per_ppm * (100.0 + 200.0 * cold), 1e-12);
        assert_near(figure.parts[0].value, per_ppm * 300.0, 1e-12);
        assert!(figure.title().contains("composite of cold start 5.27184 and hot start"), "{}", figure.title());
    }
}

#[test]
fn a_log_with_no_torque_gives_masses_and_cannot_meet_a_standard() {
    let log =
        csv("time (s),n_exh (mol/s),x_CO2 (%),x_NOx (ppm)", (0..20).map(|time| [f64::from(time), 10.0, 8.0, 50.0]));
    let tables = [("log", &log[..]), ("analyzers", WET)];
    let report = test("alpha = 1.8", &tables);
    assert_near(report.value("m_NOx"), 200.0 * 50.0 * NOX, 1e-12);
    assert!(report.output("W").is_none() && report.output("e_NOx").is_none());
    assert!(test("alpha = 1.8 | std_NOx = 9.0 g/(kW*hr)", &tables).lacks("NOx"));
}

#[test]
fn zero_and_span_come_from_marked_stretches_of_the_log() {
    // Each stretch is 20 s, and its first seconds still hold the gas before it.
    let stretches = [(1, 1.0), (2, 101.0), (0, 50.0), (0, 50.0), (1, 3.0), (2, 99.0)];
    let rows = |has_marks: bool| {
        let line = |time: usize| {
            let (mark, nox) =
                (["sample", "zero", "span"][stretches[time / 20].0], stretches[time.saturating_sub(4) / 20].1);
            format!("{time},30,500,10,8,{nox}{}\n", if has_marks { format!(",{mark}") } else { String::new() })
        };
        let top = format!("{SHAFT},n_exh (mol/s),x_CO2 (%),x_NOx (ppm){}\n", if has_marks { ",zero_span" } else { "" });
        top + &(0..120).map(line).collect::<String>()
    };
    let analyzers = ("analyzers", "species,basis,refspan (ppm)\nCO2,wet,\nNOx,wet,100\n");
    let typed = "zero_span,start (s),end (s),species\nzero,0,20,NOx\nspan,20,40,NOx\nzero,80,100,\nspan,100,120,\n";
    let (marked, unmarked) = (rows(true), rows(false));
    for tables in [&[("log", &marked[..]), analyzers][..], &[("log", &unmarked), analyzers, ("stretches", typed)]] {
        let report = test("alpha = 1.8 | start = 50 s | end = 70 s", tables);
        assert_near(report.value("m_NOx"), 200.0 * NOX * 100.0 * (100.0 - 4.0) / (200.0 - 4.0), 1e-12);
        assert!(!report.warns_of("settle"));
        assert!(
            refusal("emission-test", &format!("{PLAIN} | alpha = 1.8 | start = 50 s"), tables)
                .contains("zero gas flows from 80 s")
        );
    }
}

#[test]
fn a_delay_is_suggested_and_changes_nothing_until_it_is_accepted() {
    let load = |time: f64| 1.0 + 0.4 * (time / 2.3).sin() + 0.3 * (time * time / 150.0).sin();
    let rows = (0..1500)
        .map(|row| f64::from(row) / 10.0)
        .map(|time| [time, 30.0, 500.0 * load(time), 10.0, 5.0 * load(time - 2.4), 200.0 * load(time - 7.1)]);
    let log = csv(&format!("{SHAFT},n_exh (mol/s),x_CO2 (%),x_NOx (ppm)"), rows);
    let job = super::job(
        "emission-test",
        &format!("{PLAIN} | alpha = 1.8 | end = 120 s | delays = suggest"),
        &[("log", &log), ("analyzers", WET)],
    );
    let report = crate::run::run(&job, &mut super::NoFiles).unwrap();
    assert_eq!(report.column("delays", "suggested"), [2.4, 7.1]);
    assert_eq!(
        report.value("m_NOx"),
        test("alpha = 1.8 | end = 120 s", &[("log", &log), ("analyzers", WET)]).value("m_NOx")
    );
    let accepted =
        crate::workbench::transfer::handed(&job, &report, "Accept the suggested delays", job.clone()).unwrap();
    let expected: f64 = (0..1200).map(|row| load(f64::from(row) / 10.0) * 200.0 * NOX).sum();
    assert_near(crate::run::run(&accepted, &mut super::NoFiles).unwrap().value("m_NOx"), expected, 1e-9);
}

#[test]
fn a_column_that_the_job_can_do_without_stops_nothing() {
    let log = log("n_exh (mol/s),x_CO2 (%),x_NOx (ppm),T_amb", |_| [10.0, 8.0, 50.0, 25.0]);
    let report = test("alpha = 1.8", &[("log", &log), ("analyzers", WET)]);
    assert!(report.warns_of("T_amb") && report.skips("Ambient temperature"));
}

#[test]
fn a_high_range_that_is_not_in_the_log_does_not_pass_on_a_pegged_low_one() {
    let analyzers =
        ("analyzers", "species,basis,role,switch (ppm),range (ppm)\nCO2,wet,,,\nCO,wet,,,200\nCO,wet,high,180,2000\n");
    let with = |high: &str| {
        log(&format!("n_exh (mol/s),x_CO2 (%),x_CO (ppm),{high} (ppm)"), |time| {
            [10.0, 8.0, (30.0 * time).min(200.0), f64::NAN]
        })
    };
    assert!(test("alpha = 1.8", &[("log", &with("B7")), analyzers]).lacks("CO within its range"));
    assert!(
        refusal("emission-test", &format!("{PLAIN} | alpha = 1.8"), &[("log", &with("x_COhigh")), analyzers])
            .contains("x_COhigh")
    );
}

#[test]
fn a_modes_filter_flow_is_summed_only_over_a_time_that_is_given() {
    let modes = |time: &str| {
        format!(
            "WF,speed (r/s),torque (N*m),n_exh (mol/s),x_CO2 (%),x_NOx (ppm),n_fil (mol/s),n_fildil (mol/s),m_PMfil (mg),{time}\n1,30,800,10,8,400,0.036,0.03,0.1,240\n"
        )
    };
    assert_near(
        test("alpha = 1.8", &[("modes", &modes("t (s)")), ("analyzers", WET)]).value("m_PM"),
        1e-4 * 10.0 / 0.006,
        1e-12,
    );
    assert!(
        refusal("emission-test", &format!("{PLAIN} | alpha = 1.8"), &[("modes", &modes("other")), ("analyzers", WET)])
            .contains("n_PMfil")
    );
}

#[test]
fn a_start_with_no_torque_leaves_no_composite() {
    let whole = log("n_exh (mol/s),x_CO2 (%),x_NOx (ppm)", |_| [10.0, 8.0, 50.0]);
    let bare = whole.replace("torque (N*m)", "other");
    let report = test(
        "alpha = 1.8 | starts = ftp | std_NOx = 9.0 g/(kW*hr)",
        &[("log", &bare), ("log_2", &whole), ("analyzers", WET)],
    );
    assert!(report.output("e_NOx").is_none() && report.lacks("NOx"));
}
