//! Cycle validation. T_max is 1000 N·m and P_max 200 kW, so Table 1's 2 % is 20 N·m or 4 kW.

use super::*;

const ENGINE: &str = "f_nidle = 700 r/min | f_ntest = 2000 r/min | T_max = 1000 N*m | P_max = 200 kW";
const HEADINGS: &str = "time (s),speed (r/min),torque (N*m)";

fn reference() -> impl Iterator<Item = [f64; 3]> + Clone {
    (1..=40).map(f64::from).map(|time| [time, 1400.0 + 500.0 * (time / 3.0).sin(), 500.0 + 400.0 * (time / 2.0).cos()])
}

fn validate(inputs: &str, feedback: impl Fn([f64; 3]) -> [f64; 3]) -> Report {
    let tables = [csv(HEADINGS, reference()), csv(HEADINGS, reference().map(feedback))];
    run("cycle-validation", &format!("{ENGINE} | {inputs}"), &[("reference", &tables[0]), ("feedback", &tables[1])])
}

/// What becomes of one more point, given as reference speed and torque, feedback speed and torque, and demand:
/// the rule that takes it, and whether speed and torque lose it.
fn omission(inputs: &str, [reference_speed, reference_torque, speed, torque, demand]: [f64; 5]) -> String {
    let wanted = csv(HEADINGS, reference().chain([[41.0, reference_speed, reference_torque]]));
    let recorded = csv(
        &format!("{HEADINGS},demand (%)"),
        reference().map(|[t, f, q]| [t, f, q, 50.0]).chain([[41.0, speed, torque, demand]]),
    );
    let report =
        run("cycle-validation", &format!("{ENGINE} | {inputs}"), &[("reference", &wanted), ("feedback", &recorded)]);
    let rule = report.table("points").unwrap().column("rule").map(|rules| rules.text(40));
    let lost = ["power", "speed", "torque"].into_iter().filter(|name| report.value(&format!("points_{name}")) == 40.0);
    rule.into_iter().chain(lost.map(str::to_owned)).collect::<Vec<_>>().join(" ")
}

#[test]
fn table_1_omits_power_and_torque_when_motoring() {
    assert_eq!(omission("", [1500.0, -300.0, 1500.0, -310.0, 0.0]), "motoring power torque");
    assert_eq!(omission("", [1500.0, -300.0, 1500.0, -310.0, 1.0]), "");
    assert_eq!(omission("omit_motoring = off", [1500.0, -300.0, 1500.0, -310.0, 0.0]), "");
    assert_eq!(omission("demand_min = 2 %", [1500.0, -300.0, 1500.0, -310.0, 1.0]), "motoring power torque");
}

#[test]
fn table_1_omits_power_and_speed_at_idle_within_two_percent_of_torque() {
    assert_eq!(omission("", [700.0, 0.0, 690.0, -19.9, 0.0]), "idle power speed");
    assert_eq!(omission("", [700.0, 0.0, 690.0, -20.0, 0.0]), "");
    assert_eq!(omission("", [720.0, 0.0, 690.0, -5.0, 0.0]), "");
    assert_eq!(omission("T_idle = 150 N*m", [700.0, 150.0, 690.0, 140.0, 0.0]), "idle power speed");
}

#[test]
fn table_1_omits_power_and_speed_below_enhanced_idle() {
    assert_eq!(omission("f_nenhanced = 900 r/min", [800.0, 50.0, 900.0, 100.0, 0.0]), "enhanced_idle power speed");
    assert_eq!(omission("f_nenhanced = 800 r/min", [800.0, 50.0, 900.0, 100.0, 0.0]), "");
    assert_eq!(omission("f_nenhanced = 900 r/min", [800.0, 0.0, 900.0, 100.0, 0.0]), "");
}

#[test]
fn table_1_omits_a_point_above_the_reference_unless_both_are_far_above() {
    assert_eq!(omission("", [1000.0, 100.0, 1100.0, 120.0, 0.0]), "above power torque");
    assert_eq!(omission("omit_either = speed", [1000.0, 100.0, 1019.0, 300.0, 0.0]), "above power speed");
    assert_eq!(omission("", [1000.0, 100.0, 1021.0, 121.0, 0.0]), "");
    assert_eq!(omission("", [1000.0, 100.0, 999.0, 99.0, 0.0]), "");
}

#[test]
fn table_1_omits_a_point_below_the_reference_unless_both_are_far_below() {
    assert_eq!(omission("", [1000.0, 800.0, 981.0, 500.0, 100.0]), "below power torque");
    assert_eq!(omission("", [1000.0, 800.0, 900.0, 780.0, 100.0]), "below power torque");
    assert_eq!(omission("", [1000.0, 800.0, 979.0, 779.0, 100.0]), "");
    assert_eq!(omission("omit_below = off", [1000.0, 800.0, 981.0, 500.0, 100.0]), "");
}

#[test]
fn table_1_for_a_power_cycle_compares_power_and_has_no_enhanced_idle_row() {
    let by_power = |point| omission("cycle_type = power | f_nenhanced = 900 r/min", point);
    assert_eq!(by_power([1500.0, -300.0, 1500.0, -310.0, 0.0]), "motoring power torque");
    // At 690 r/min, 4 kW is 55.36 N·m.
    assert_eq!(
        [by_power([700.0, 0.0, 690.0, -55.0, 0.0]), by_power([700.0, 0.0, 690.0, -56.0, 0.0])],
        ["idle power speed", ""]
    );
    // 10.472 kW against 14.434 and 14.541 kW.
    assert_eq!(
        [by_power([1000.0, 100.0, 1021.0, 135.0, 0.0]), by_power([1000.0, 100.0, 1021.0, 136.0, 0.0])],
        ["above power torque", ""]
    );
    // 83.776 kW against 79.863 and 79.761 kW.
    assert_eq!(
        [by_power([1000.0, 800.0, 979.0, 779.0, 100.0]), by_power([1000.0, 800.0, 979.0, 778.0, 100.0])],
        ["below power torque", ""]
    );
    assert_eq!(by_power([800.0, 50.0, 900.0, 100.0, 0.0]), "");
}

#[test]
fn the_verdict_is_given_with_and_without_omissions() {
    let slow = |[time, speed, torque]: [f64; 3]| {
        if torque > 700.0 { [time, speed, 400.0, 100.0] } else { [time, speed, torque, 50.0] }
    };
    let tables = [csv(HEADINGS, reference()), csv(&format!("{HEADINGS},demand (%)"), reference().map(slow))];
    let report = run("cycle-validation", ENGINE, &[("reference", &tables[0]), ("feedback", &tables[1])]);
    assert!(report.passes() && report.value("passes_without_omissions") == 0.0);
    assert_eq!(report.column("rules", "points")[4], reference().filter(|point| point[2] > 700.0).count() as f64);
}

#[test]
fn slopes_are_rounded_before_they_are_compared_and_percentages_are_not() {
    let slope_passes =
        |slope: f64| validate("", |[t, speed, torque]| [t, speed, slope * torque]).meets("Slope of torque");
    assert_eq!([0.8294, 0.8296, 1.0304, 1.0306].map(slope_passes), [false, true, true, false]);
    let offset_passes = |offset: f64| validate("", |[t, speed, torque]| [t, speed + 3.5 * offset, torque + offset]);
    assert!(offset_passes(-19.99).meets("Intercept of torque") && offset_passes(19.99).meets("Intercept of speed"));
    assert!(!offset_passes(-20.01).meets("Intercept of torque") && !offset_passes(20.01).meets("Intercept of speed"));
}

#[test]
fn another_parts_limits_take_the_place_of_table_2() {
    let weak = |inputs| validate(inputs, |[t, speed, torque]| [t, speed, 0.8 * torque]);
    assert!(!weak("").passes() && weak("a1_torque_min = 0.77 | a1_power_min = 0.77").passes());
}

#[test]
fn a_constant_speed_engine_is_judged_on_torque_alone() {
    let report = validate("engine = constant", |[t, _, torque]| [t, 1800.0, torque + t.sin()]);
    assert!(report.passes() && report.checks.len() == 5 && report.warnings.is_empty());
}

#[test]
fn a_lag_is_taken_out_as_given_or_by_search() {
    let late = |[time, speed, torque]: [f64; 3]| [time + 0.35, speed, torque];
    assert_near(validate("shift = 0.35 s", late).value("SEE_torque"), 0.0, 1e-9);
    assert_near(validate("alignment = search", late).value("shift"), 0.35, 2e-3);
    assert!(validate("shift = -0.35 s", late).value("SEE_torque") > 50.0);
}

#[test]
fn a_search_never_gives_the_shift_of_an_earlier_run() {
    let shift = |inputs: &str, lag: f64| {
        let late = |[time, speed, torque]: [f64; 3]| [time + lag, speed, torque];
        validate(&format!("alignment = search | {inputs}"), late).value("shift")
    };
    for (inputs, lag, expected) in
        [("", 0.35, 0.35), ("", 0.35, 0.35), ("", -0.2, -0.2), ("shift_max = 0.1 s", -0.2, -0.1), ("", -0.2, -0.2)]
    {
        assert_near(shift(inputs, lag), expected, 2e-3);
    }
}

#[test]
fn a_run_that_is_cut_short_or_has_a_gap_is_named() {
    let with = |keeps: fn(&[f64; 3]) -> bool| {
        try_run(
            "cycle-validation",
            ENGINE,
            &[("reference", &csv(HEADINGS, reference())), ("feedback", &csv(HEADINGS, reference().filter(keeps)))],
        )
    };
    assert!(with(|point| point[0] <= 30.0).err().unwrap().message.contains("covers 1 to 30 s"));
    assert!(with(|point| !(10.0..15.0).contains(&point[0])).unwrap().warns_of("9 to 15 s"));
}

#[test]
fn a_gaseous_engine_may_take_the_low_load_cycle_s_limits() {
    let scaled = |inputs, slope: f64| validate(inputs, move |[time, speed, torque]| [time, speed, slope * torque]);
    let llc = "validation_limits = llc-single-point";
    assert!(scaled(llc, 0.8).passes() && !scaled("", 0.8).passes() && !scaled(llc, 0.799).meets("Slope of power"));
    // By Python, this scatter leaves torque an r² of 0.777, and power one of 0.809 and an SEE of 11.7 % of P_max.
    let scattered =
        |inputs| validate(inputs, |[time, speed, torque]| [time, speed, torque + 150.0 * (-1_f64).powf(time)]);
    for criterion in ["r² of torque", "r² of power", "SEE of power"] {
        assert!(scattered(llc).meets(criterion) && !scattered("").meets(criterion), "{criterion}");
    }
    assert!(!scattered(llc).meets("SEE of torque"));
}

#[test]
fn feedback_that_sticks_or_drops_out_is_named() {
    let during = |seconds: std::ops::Range<f64>, held: f64| {
        validate("", move |[time, speed, torque]| {
            [time, speed + 1.0, if seconds.contains(&time) { held } else { torque + 1.0 }]
        })
    };
    assert!(during(11.0..14.0, 0.0).warns_of("torque holds one value from 11 s to 13 s"));
    assert!(during(10.0..20.0, 500.0).warns_of("torque holds one value from 10 s to 19 s"));
    assert!(during(10.0..14.0, 500.0).warnings.is_empty());
}

#[test]
fn a_reference_that_has_lost_its_ends_is_named() {
    let with = |rows: std::ops::Range<usize>| {
        let tables = [csv(HEADINGS, reference().take(rows.end).skip(rows.start)), csv(HEADINGS, reference())];
        run("cycle-validation", ENGINE, &[("reference", &tables[0]), ("feedback", &tables[1])])
    };
    assert!(with(0..25).warns_of("after its last point") && with(15..40).warns_of("before its first point"));
    assert!(!with(0..40).warns_of("outside the reference"));
}
