//! Checks with propane: by flow, diluted, and of a venturi that was calibrated off site.

use super::{assert_near, csv, refusal, run};
use crate::framework::Report;

fn injected(inputs: &str) -> f64 {
    let report = run("propane-check", &format!("m_C3H8 = 40 g | {inputs}"), &[]);
    assert!(report.warnings.is_empty(), "{:?}", report.warnings);
    report.value("m_ref")
}

#[test]
fn the_reference_may_be_a_flow() {
    assert_near(injected("m_rateref = 4 g/min | dt_ref = 10 min"), 40.0, 1e-9);
    assert_near(injected("n_ref = 2 mmol/s | dt_ref = 500 s"), 44.095_62, 1e-9);
    // A standard cubic foot of an ideal gas is 1.17716 mol.
    assert_near(injected("n_ref = 0.1 scfm | Z_std = 0.98 | dt_ref = 10 min"), 1.177_16 * 44.095_62 / 0.98, 1e-3);
    assert!(refusal("propane-check", "m_C3H8 = 40 g | n_ref = 0.1 scfm | dt_ref = 10 min", &[]).contains("Z_std"));
    assert!(refusal("propane-check", "m_C3H8 = 40 g | m_rateref = 4 g/min", &[]).contains("dt_ref"));
    let passes = |mass: f64| {
        run("propane-check", &format!("m_C3H8 = {mass} g | m_rateref = 5 g/min | dt_ref = 20 min"), &[]).passes()
    };
    assert_eq!([102.0, 102.01].map(passes), [true, false]);
    let cut_short = "m_rateref = 4 g/min | dt_ref = 10 min | n_dexh = 50 mol/s | dt = 9 min | x_THC = 100 ppm";
    assert!(run("propane-check", cut_short, &[]).warns_of("longer than the sampling"));
}

#[test]
fn only_the_propane_of_a_mixture_counts() {
    // Ten moles of 10 % propane weigh 44.09562 + 9·28.0134 g in nitrogen, and 44.09562 + 9·28.96559 g in air.
    for inputs in [
        "tracer = in-nitrogen | m_before = 1296.21622 g | m_after = 1 kg",
        "tracer = in-air | m_rateref = 0.30478593 g/s | dt_ref = 1000 s",
        "tracer = in-air | n_ref = 0.01 mol/s | dt_ref = 1000 s",
    ] {
        assert_near(injected(&format!("{inputs} | x_C3H8 = 10 %")), 44.095_62, 1e-9);
        assert!(refusal("propane-check", &format!("m_C3H8 = 40 g | {inputs}"), &[]).contains("x_C3H8: is needed"));
    }
    let as_carbon = "m_C3H8 = 40 g | tracer = in-air | n_ref = 0.01 mol/s | dt_ref = 1000 s | x_C3H8 = 3000 ppmC";
    assert!(refusal("propane-check", as_carbon, &[]).contains("x_C3H8"));
    assert!(run("propane-check", "m_C3H8 = 40 g | m_ref = 40 g | x_C3H8 = 10 %", &[]).warns_of("not used"));
}

const BACKGROUND: &str = "x_bkgndstart = 2 ppm | x_bkgndend = 4 ppm";

/// Readings in equal ratios, on the curve 4000·x^`exponent` but for the middle one's flow.
fn off_site(inputs: &str, count: i32, exponent: f64, error: f64) -> Report {
    let point = |index: i32| {
        let x = 50.0 * 1.15_f64.powi(index);
        [4000.0 * x.powf(exponent) * if index == count / 2 { 1.0 + error } else { 1.0 }, x + 3.0]
    };
    let points = csv("n_dexh (mol/s),x_THC (ppm)", (0..count).map(point));
    run("venturi-off-site", &format!("{BACKGROUND} | {inputs}"), &[("points", &points)])
}

#[test]
fn flow_must_be_inversely_proportional_to_the_concentration() {
    let report = off_site("", 10, -1.002, 0.0);
    assert_near(report.value("a"), 4000.0, 1e-6);
    assert_near(report.value("b"), -1.002, 1e-10);
    let passes = |exponent| off_site("", 10, exponent, 0.0).passes();
    assert_eq!([-1.0049, -0.9951, -1.0051, -0.9949].map(passes), [true, true, false, false]);
    // The middle one of eleven points draws the fit after it by an eleventh, and does not tilt it.
    let passes = |difference: f64| off_site("", 11, -1.0, (1.0 + difference).powf(1.1) - 1.0).passes();
    assert_eq!([0.00999, -0.00999, 0.01001, -0.01001].map(passes), [true, true, false, false]);
}

#[test]
fn an_ssv_needs_ten_flows_and_cfvs_every_combination() {
    assert!(!off_site("", 9, -1.0, 0.0).meets("Different"));
    assert_eq!(
        [7, 6].map(|count| off_site("meter = cfv | combinations = 7", count, -1.0, 0.0).passes()),
        [true, false]
    );
    let named = |names: [&str; 2]| {
        let points =
            format!("combination,n_dexh (mol/s),x_THC (ppm)\n{},10,203\n{},10,203\nA+B,20,103\n", names[0], names[1]);
        run("venturi-off-site", &format!("{BACKGROUND} | meter = cfv | combinations = 3"), &[("points", &points)])
    };
    assert!(named(["A", "B"]).passes() && !named(["A", "a"]).passes());
    let points = [("points", "n_dexh (mol/s),x_THC (ppm)\n10,203\n20,2.5\n")];
    assert!(refusal("venturi-off-site", BACKGROUND, &points).contains("above the mean background"));
    assert!(refusal("venturi-off-site", &format!("{BACKGROUND} | meter = cfv"), &points).contains("combinations"));
}
