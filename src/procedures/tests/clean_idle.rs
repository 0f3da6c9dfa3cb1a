//! Clean Idle. A mode is a third of an hour, so its rate in g/hr is three times its mass in grams.

use super::*;

const TEST: &str = "f_nidle = 600 r/min | T_set1 = 50 N*m | T_map1 = 1000 N*m | start1 = 600 s | end1 = 1800 s | m_NOx1 = 2 g \
    | T_set2 = 90 N*m | T_map2 = 2000 N*m | start2 = 2405 s | end2 = 3605 s | m_NOx2 = 3 g";

/// `change` gives what is added to a second's speed and torque, or leaves the row out.
fn idled(inputs: &str, change: impl Fn(u32) -> Option<[f64; 2]>) -> Report {
    let row = |second: u32| {
        let ([speed, torque], ramp) = (change(second)?, f64::from(second.clamp(1800, 1805) - 1800));
        Some([f64::from(second), 600.0 + 100.0 * ramp + speed, 50.0 + 8.0 * ramp + torque])
    };
    let log = csv("time (s),speed (r/min),torque (N*m)", (0..3610).filter_map(row));
    run("clean-idle", &format!("{TEST} | {inputs}"), &[("log", &log)])
}

fn steady(inputs: &str) -> Report {
    idled(inputs, |second| Some([0.0, f64::from(second % 2)]))
}

#[test]
fn each_mode_is_rounded_and_held_to_the_standard_of_its_year() {
    let report = steady("");
    assert!(report.passes() && report.warnings.is_empty(), "{:?}", report.warnings);
    assert_all_near(&[report.value("m_rateNOx1"), report.value("m_rateNOx2")], &[6.0, 9.0], 1e-9);
    assert!(
        steady("m_NOx1 = 3.349 g").passes() && !steady("m_NOx1 = 3.351 g").meets("NOx against the standard, mode 1")
    );
    assert!(
        steady("model_years = 2024 | m_NOx2 = 10.016 g").passes()
            && !steady("model_years = 2024 | m_NOx2 = 10.017 g").passes()
    );
    assert!(
        steady("DF_times = 1.11").passes()
            && !steady("DF_times = 1.12").passes()
            && !steady("DF_plus = 1.1 g/hr").passes()
    );
}

#[test]
fn the_set_points_hold_from_ten_minutes_before_sampling() {
    let off = |at: u32, by: [f64; 2]| idled("", |second| Some(if second == at { by } else { [0.0; 2] }));
    assert!(off(0, [-50.0, 20.0]).passes() && off(1805, [50.0, -40.0]).passes() && off(1802, [300.0, 300.0]).passes());
    assert!(!off(0, [-50.1, 0.0]).meets("Speed, mode 1") && !off(1799, [0.0, 20.1]).meets("Torque, mode 1"));
    assert!(!off(3604, [50.1, 0.0]).meets("Speed, mode 2") && !off(1805, [0.0, -40.1]).meets("Torque, mode 2"));
    assert!(!steady("start2 = 2300 s | end2 = 3500 s").meets("Speed, mode 2"));
}

#[test]
fn a_stretch_that_was_not_recorded_shows_nothing() {
    let without = |seconds: std::ops::Range<u32>| idled("", |second| (!seconds.contains(&second)).then_some([0.0; 2]));
    assert!(
        without(0..300).lacks("Speed, mode 1")
            && without(900..901).lacks("Torque, mode 1")
            && without(3600..3610).lacks("Speed, mode 2")
    );
}

#[test]
fn a_mode_lasts_1200_seconds_and_the_second_has_two_kilowatts() {
    assert!(steady("end1 = 1795 s").passes() && !steady("end1 = 1794 s").meets("Sampling time, mode 1"));
    assert!(steady("end2 = 3610 s").passes() && !steady("end2 = 3610.4 s").meets("Sampling time, mode 2"));
    // 2 kW is 17.362 N·m at 1100 r/min.
    assert!(steady("T_set2 = 17.37 N*m").meets("Power demand") && !steady("T_set2 = 17.36 N*m").meets("Power demand"));
}

#[test]
fn the_second_mode_follows_the_first_at_once() {
    let earlier = |by: u32| steady(&format!("end1 = {} s", 1800 - by));
    assert!(earlier(60).meets("Time between the modes") && !earlier(61).meets("Time between the modes"));
    assert!(steady("").skips("Warm-up"));
}

#[test]
fn a_torque_that_never_moves_is_named_and_a_reversed_mass_refused() {
    assert!(idled("", |_| Some([0.0; 2])).warns_of("torque never changes in mode 2"));
    let log = [("log", "time (s),speed (r/min),torque (N*m)\n0,600,50\n1,600,51\n")];
    assert!(refusal("clean-idle", &format!("{TEST} | m_NOx1 = -2 g"), &log).contains("m_NOx1"));
}
