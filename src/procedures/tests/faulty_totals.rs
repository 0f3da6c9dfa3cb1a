//! Wrong figures of one interval or one filter, which a composite would hide.

use super::verdicts::{CHECKED, CHECKS, checked};
use super::*;

fn starts(cold: &str, hot: &str) -> Report {
    let table = format!("WF,m (g),W (kW*hr)\n0.1428,{cold}\n0.8572,{hot}\n");
    run("composite", "standard = 0.010 g/(kW*hr)", &[("intervals", &table)])
}

#[test]
fn a_row_that_is_zero_reversed_repeated_or_of_other_work_is_named() {
    assert!(starts("0.4,25", "0.2,25.5").warnings.is_empty() && starts("0.4,25", "-0.01,25.5").warnings.is_empty());
    assert!(starts("0.4,25", "0,25.5").warns_of("Row 2 has work and a mass of exactly 0"));
    assert!(starts("0.4,25", "-0.09,25.5").warns_of("well below zero"));
    assert!(starts("0.2,25.5", "0.2,25.5").warns_of("Row 2 repeats"));
    assert!(starts("0.4,25", "0.2,34.2").warns_of("differ by over 10 %"));
    assert!(run("composite", "", &[("intervals", "WF,m (g),W (kW*hr)\n0,4,25\n1,2,26\n")]).warns_of("factor of 0"));
}

#[test]
fn a_second_pollutant_is_never_left_out() {
    let table = "WF,m_rate (g/hr),P (kW),m_2 (g)\n0.5,20,100,3\n0.5,9,25,3\n";
    assert!(refusal("composite", "", &[("intervals", table)]).contains("give it as m_rate2"));
}

#[test]
fn a_mode_that_was_pasted_twice_is_named() {
    let modes = |second: &str| {
        let table = format!(
            "WF,speed (r/min),torque (N*m),n_exh (mol/s),x_CO2 (%),x_NOx (ppm),x_THC (ppm)\n0.4,1500,800,7,8,400,40\n0.6,{second}\n"
        );
        let analyzers = format!("{CHECKS}\n{CHECKED}");
        run("emission-test", "alpha = 1.8 | x_H2Oint = 0.01 mol/mol", &[("modes", &table), ("analyzers", &analyzers)])
    };
    assert!(modes("1500,800,7,8,400,40").warns_of("of mode 2 are those of mode 1"));
    assert!(!modes("1500,400,5,6,300,50").warns_of("are those of"));
}

#[test]
fn a_filter_that_was_not_weighed_lost_mass_or_passed_litres_is_named() {
    let filter =
        |inputs: &str| checked(&format!("m_PMfil = 30 ug | n_PMfil = 6 mol | n_PMdil = 5 mol | {inputs}"), |_| ());
    assert_eq!(filter("m_PMfil = -9 ug").warnings, checked("", |_| ()).warnings);
    assert!(filter("m_PMfil = 0 ug").warns_of("exactly 0"));
    assert!(filter("m_PMfil = -11 ug").warns_of("10 µg below zero"));
    // The 5 mol of air bring 35 or 45 µg.
    assert!(
        !filter("M_PMbkgnd = 7 ug/mol").warns_of("below zero") && filter("M_PMbkgnd = 9 ug/mol").warns_of("below zero")
    );
    assert!(filter("n_PMfil = 144 mol | n_PMdil = 120 mol").warns_of("far more than a filter passes"));
}

#[test]
fn emission_factors_that_may_be_swapped_are_named() {
    let factors = |low: f64, high: f64| {
        run("regeneration", &format!("EF_L = {low} g/(kW*hr) | EF_H = {high} g/(kW*hr) | F = 0.1"), &[])
    };
    assert!(factors(0.5, 0.11).warns_of("not swapped") && factors(0.11, 0.5).warnings.is_empty());
}
