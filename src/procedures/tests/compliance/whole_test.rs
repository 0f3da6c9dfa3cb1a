//! Built-in standards in `emission-test`.

use crate::framework::{Job, Report};
use crate::procedures::tests::{NoFiles, csv, job};
use crate::run::run;
use crate::workbench::transfer;

const ANALYZERS: &str = "species,basis,refspan (ppm),postzero (ppm),postspan (ppm)\n\
                         CO2,wet,1e5,0,1e5\nNOx,wet,500,0,500\nTHC,wet,100,0,100\nCO,wet,500,0,500\n";
const FACTORS: &str = "species,DF_times\nNOx,1.2\nTHC,1\nCO,1\n";

/// At 100 kW and 10 mol/s, 1 ppm is 0.016562 g/(kW·hr) of NOx, 0.004995 of THC and 0.010084 of CO.
fn test(inputs: &str, nox: f64, tables: &[(&str, &str)]) -> Job {
    let log = csv(
        "time (s),speed (rad/s),torque (N*m),n_exh (mol/s),x_CO2 (%),x_NOx (ppm),x_THC (ppm),x_CO (ppm)",
        (0..20).map(|time| [f64::from(time), 200.0, 500.0, 10.0, 5.0, nox, 40.0, 200.0]),
    );
    let inputs = format!("alpha = 1.8 | x_H2Oint = 0.01 mol/mol | NOx_humidity = uncorrected | {inputs}");
    let second = inputs.contains("starts").then_some(("log_2", &log[..]));
    let own = [("log", &log[..]), ("analyzers", ANALYZERS)].into_iter().chain(second);
    job("emission-test", &inputs, &own.chain(tables.iter().copied()).collect::<Vec<_>>())
}

fn report(inputs: &str, nox: f64, tables: &[(&str, &str)]) -> Report {
    run(&test(inputs, nox, tables), &mut NoFiles).unwrap()
}

#[test]
fn a_test_is_held_to_its_category() {
    // 128 · 0.016562 · 1.2 + 0.1998 is 2.744, and 129 gives 2.764.
    let large = |nox| report("standards = 1048", nox, &[("adjustments", FACTORS)]);
    assert!(large(128.0).passes() && large(128.0).meets("Drift of NOx+THC"));
    assert!(!large(129.0).meets("NOx+THC against") && large(129.0).value("rounded_NOxTHC") == 2.8);
    let new = report("standards = 1048", 100.0, &[]);
    assert!(new.skips("Deterioration of NOx+THC") && new.warns_of("No deterioration factor is given"));
    assert!(report("standards = 1048 | deterioration = not-needed", 100.0, &[]).passes());
}

#[test]
fn a_pollutant_that_is_not_measured_does_not_pass() {
    let nonroad = report("standards = 1039 | P_engine = 100 kW | deterioration = not-needed", 20.0, &[]);
    assert!(nonroad.meets("NOx against") && nonroad.lacks("PM against"));
}

#[test]
fn an_fel_is_held_to_its_cap() {
    let with_fel = |fel: &str| {
        report(&format!("standards = 1054 | FEL_NOxHC = {fel} g/(kW*hr)"), 500.0, &[("adjustments", FACTORS)])
    };
    assert!(with_fel("12.1").passes() && !with_fel("12.2").meets("FEL of") && !with_fel("10.0").passes());
}

#[test]
fn the_ftp_needs_both_of_its_starts() {
    let lacks = |inputs: &str| report(inputs, 2.0, &[]).lacks("The composite of the FTP");
    assert!(lacks("standards = 1036-ftp") && lacks("standards = 1036-ftp | starts = nrtc"));
    assert!(!lacks("standards = 1036-ftp | starts = ftp") && !lacks("standards = 1036-set"));
    let warns = |inputs: &str| report(inputs, 2.0, &[]).warns_of("The starts are weighted");
    assert!(warns("standards = 1036-llc | starts = ftp") && warns("standards = 86 | starts = nrtc"));
    assert!(!warns("standards = 86 | starts = ftp") && !warns("standards = 1039 | P_engine = 90 kW | starts = nrtc"));
}

#[test]
fn a_gaseous_fuel_is_held_to_nmnehc() {
    let gas = report("standards = 1039 | P_engine = 30 kW | fuel_type = natural-gas", 100.0, &[]);
    assert!(gas.meets("NOx+NMNEHC against") && gas.output("rounded_NOxNMHC").is_none());
}

#[test]
fn results_that_are_handed_on_give_the_same_figures() {
    let first = test("standards = 1048", 128.0, &[("adjustments", FACTORS)]);
    let report = run(&first, &mut NoFiles).unwrap();
    let next = transfer::handed(&first, &report, "Compare with the standards", Job::new("compliance")).unwrap();
    let next = run(&next, &mut NoFiles).unwrap();
    assert!(next.passes() && next.value("rounded_NOxTHC") == 2.7 && next.value("rounded_CO") == 2.0);
}
