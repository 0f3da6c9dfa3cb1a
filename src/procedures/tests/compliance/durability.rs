//! Deterioration factors. Each line was fitted by hand.

use super::{KW, MG};
use crate::framework::Report;
use crate::procedures::tests::{NoFiles, job, refusal, run};
use crate::workbench::transfer;

const NONROAD: &str = "standards = 1039 | P_engine = 90 kW | useful_life = 8000 hr";
/// NOx is 0.205 + 1e-5 · hours by least squares, and PM falls.
const POINTS: &str = "0,0.200,0.012\n2000,0.235,0.011\n4000,0.240,0.010";

fn factors(inputs: &str, unit: &str, pollutants: &str, rows: &str) -> Report {
    let headings: String = pollutants.split(' ').map(|name| format!(",{name} ({unit})")).collect();
    run("deterioration-factor", inputs, &[("points", &format!("hours (hr){headings}\n{rows}\n"))])
}

fn text<'a>(report: &'a Report, output: &str) -> &'a str {
    &report.output(output).unwrap().text
}

#[test]
fn a_line_is_extrapolated_and_its_factor_has_one_more_digit_than_the_standard() {
    let additive = factors(NONROAD, KW, "NOx PM", POINTS);
    assert!(additive.passes() && additive.skips("CO against") && additive.plots.len() == 2);
    assert_eq!([text(&additive, "DF_NOx"), text(&additive, "DF_PM")], ["0.080", "0.000"]);
    // 0.285 / 0.205 is 1.3902.
    let ratio =
        factors(&format!("{NONROAD} | kind_NOx = multiplicative | kind_PM = multiplicative"), KW, "NOx PM", POINTS);
    assert_eq!([text(&ratio, "DF_NOx"), text(&ratio, "DF_PM")], ["1.39", "1.0"]);
}

#[test]
fn three_evenly_spaced_tests_must_each_meet_the_standard() {
    let nox = |rows| factors(NONROAD, KW, "NOx", rows);
    assert!(!nox("0,0.20\n4000,0.22\n4001,0.22").meets("Test points"));
    assert!(nox("0,0.20\n2190,0.21\n4000,0.22").passes() && !nox("0,0.20\n2210,0.21\n4000,0.22").meets("Even spacing"));
    assert!(
        nox("0,0.39\n4000,0.404\n8000,0.40").passes() && !nox("0,0.39\n4000,0.406\n8000,0.40").meets("Highest test")
    );
    assert!(nox("0,0.30\n2000,0.33\n4000,0.36").warns_of("above its standard by the end"));
    assert!(
        refusal("deterioration-factor", NONROAD, &[("points", "hours (hr),NOx (g/(kW*hr))\n5,0.2\n")])
            .contains("two ages")
    );
}

#[test]
fn a_sawtooth_takes_its_peak() {
    let rows = "0,0.20\n4000,0.30\n8000,0.21";
    assert!(factors(NONROAD, KW, "NOx", rows).warns_of("sawtooth"));
    assert_eq!(text(&factors(&format!("{NONROAD} | pattern = peak"), KW, "NOx", rows), "DF_NOx"), "0.100");
}

#[test]
fn a_highway_engine_is_aged_for_its_whole_life() {
    let aged = |dynamometer: &str, last: u32| {
        let inputs = format!("standards = 1036-ftp | service_class = heavy | t_dyno = {dynamometer}");
        factors(&inputs, MG, "NOx", &format!("125,21.0\n{last},29.46"))
    };
    assert!(aged("1500 hr", 18_567).passes() && text(&aged("1500 hr", 18_567), "DF_NOx") == "8.5");
    assert!(!aged("1500 hr", 18_566).meets("Age at the last") && !aged("1499 hr", 18_567).meets("Hours on"));
    // The example of 1036.245(c)(5).
    assert!(aged("", 18_567).lacks("Hours on") && aged("", 18_567).value("t_total") == 18_567.0);
}

#[test]
fn a_large_spark_engine_has_four_figures_for_each_pollutant() {
    let report = factors("standards = 1048 | useful_life = 5000 hr", KW, "NOx THC", "0,0.9,0.3\n2500,1.0,0.32");
    assert_eq!([text(&report, "DF_NOx"), text(&report, "DF_HC")], ["1.222", "1.133"]);
}

#[test]
fn only_the_hydrocarbons_of_the_standard_are_read() {
    let large = |pollutants| {
        factors("standards = 1048 | useful_life = 5000 hr", KW, pollutants, "0,1,0.2,0.3\n5000,1.1,0.22,0.6")
    };
    assert_eq!([text(&large("NOx NMHC THC"), "DF_HC"), text(&large("NOx HC CO"), "DF_HC")], ["2.000", "1.100"]);
    let other = large("NOx NMHC CO");
    assert!(other.output("DF_HC").is_none() && other.skips("NOx+THC against") && other.warns_of("e_NMHC is not used"));
}

#[test]
fn small_engines_are_averaged_from_hour_zero() {
    let inputs = "standards = 1054 | engine_class = II | useful_life = 250 hr";
    let points = "hours (hr),NOx (g/(kW*hr)),THC (g/(kW*hr)),engine\n\
                  12,2,3,1\n125,2,3.5,1\n250,2,4,1\n10,1,3,2\n125,1,4,2\n250,1,5,2\n";
    // 6 / 5 and 6 / 4.
    let report = run("deterioration-factor", inputs, &[("points", points)]);
    assert!(report.passes() && text(&report, "DF_NOxHC") == "1.35");
    let short = |more: &str| factors(&format!("{inputs} | {more}"), KW, "NOx THC", "12,2,3\n125,2.1,3.5\n200,2.16,3.8");
    assert!(!short("").meets("Age at the last"));
    let failed = short("engine_failed = yes");
    assert!(failed.passes() && text(&failed, "DF_HC") == "1.27" && failed.output("DF_NOxHC").is_none());
}

#[test]
fn the_factors_are_handed_on_with_their_standards() {
    let points = format!("hours (hr),NOx ({KW}),PM ({KW})\n{POINTS}\n");
    let first = job("deterioration-factor", NONROAD, &[("points", &points)]);
    let report = crate::run::run(&first, &mut NoFiles).unwrap();
    let onto = job("compliance", "standards = 1048", &[("results", "species,result (g/(kW*hr))\nNOx,0.33\nCO,1\n")]);
    let next = transfer::handed(&first, &report, &report.handoffs[0].label, onto).unwrap();
    let next = crate::run::run(&next, &mut NoFiles).unwrap();
    assert!(next.value("rounded_NOx") == 0.41 && !next.meets("NOx against") && next.lacks("Deterioration of CO"));
}

#[test]
fn a_small_engine_s_further_points_are_evenly_spaced() {
    let tested = |hours: [f64; 5]| {
        let rows = hours.map(|age| format!("{age},2,{}", 3.0 + age / 500.0)).join("\n");
        factors("standards = 1054 | engine_class = II | useful_life = 500 hr", KW, "NOx THC", &rows)
    };
    // A tenth of the spacing is 12.5 hr.
    assert!(tested([12.0, 137.0, 250.0, 375.0, 500.0]).meets("Even spacing"));
    assert!(!tested([12.0, 138.0, 250.0, 375.0, 500.0]).meets("Even spacing"));
    assert!(!tested([12.0, 30.0, 50.0, 250.0, 500.0]).meets("Even spacing"));
}
