//! A family's verdict. At 25 °C a Light HDE's limit in bin 2 is 63 mg/(hp·hr).

use super::super::{assert_near, csv, refusal, run};
use crate::framework::Report;

const HEADINGS: &str = "T_amb (degC),NOx_bin1 (g/hr),e_NOx_bin2 (mg/(hp*hr)),e_CO_bin2 (g/(hp*hr))";

fn family(year: u32, results: &[f64]) -> Report {
    let rows = results.iter().enumerate().map(|(index, result)| [25.0, 5.0 + index as f64 / 10.0, *result, 1.0]);
    run("off-cycle-family", &format!("model_year = {year}"), &[("engines", &csv(HEADINGS, rows))])
}

/// An `x` is an engine that is far over its limit.
fn of(year: u32, engines: &str) -> Report {
    family(year, &engines.chars().map(|own| if own == 'x' { 200.0 } else { 63.0 }).collect::<Vec<_>>())
}

#[test]
fn five_of_five_or_of_six_pass() {
    assert!(of(2029, ".....").passes() && of(2029, "..x...").passes());
    for engines in ["....", "..x..", "..x..x", "xx.......", "x....x..."] {
        assert!(of(2029, engines).lacks("Engines over a limit"), "{engines}");
    }
    assert!(!of(2029, "..x..x....").meets("Mean of the engines: NOx in bin 2"));
    assert!(of(2029, ".....x").passes() && of(2029, ".....x").warns_of("not used"));
}

#[test]
fn the_first_two_model_years_may_have_more_failures() {
    assert!(of(2028, "x....").passes() && of(2027, "xx........").passes());
    assert!(of(2028, "xx.......").lacks("Engines over a limit"));
    assert!(!of(2028, "xx.......x").passes() && !of(2028, "xxx.......").passes());
    assert_eq!(of(2028, "xxx.............").value("engines"), 15.0);
}

#[test]
fn an_engine_that_rounding_would_pass_is_pointed_out() {
    let with = |result| family(2029, &[50.0, 50.0, result, 50.0, 50.0]).warns_of("rounding may decide");
    assert!(with(63.4) && !with(63.6) && !with(63.0));
}

#[test]
fn a_negative_result_is_zero_in_the_mean() {
    let with_last = |last| family(2029, &[100.0, 100.0, 60.0, 60.0, 60.0, 60.0, 60.0, 60.0, -20.0, last]);
    assert_near(with_last(70.0).value("e_NOx_bin2"), 63.0, 1e-9);
    assert!(with_last(70.0).passes() && !with_last(71.0).passes());
}

#[test]
fn a_blank_result_or_a_temperature_that_is_excluded_is_refused() {
    for (row, word) in [("25,5,,1", "e_NOx_bin2"), ("25,5,50,", "e_CO_bin2"), ("2,5,50,1", "T_amb")] {
        let engines = format!("{HEADINGS}\n25,5,50,1\n{row}\n");
        let message = refusal("off-cycle-family", "model_year = 2029", &[("engines", &engines)]);
        assert!(message.contains(word), "{message}");
    }
}
