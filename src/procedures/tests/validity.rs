//! Whether an emission test was valid: each condition just inside its limit and just outside.

use super::{assert_all_near, assert_near, run};
use crate::framework::Report;

const PLAIN: &str = "alpha = 1.8 | x_H2Oint = 0.01 mol/mol";
const WET: &str = "species,basis\nCO2,wet\n";
/// A CVS that dilutes 4 times, and a sampler that dilutes 1.5 times more.
const SAMPLER: [(&str, f64); 7] = [
    ("n_dexh (mol/s)", 40.0),
    ("n_dil (mol/s)", 30.0),
    ("x_CO2 (%)", 2.0),
    ("n_fil (mol/s)", 0.039),
    ("n_fildil (mol/s)", 0.013),
    ("T_fil (degC)", 47.0),
    ("p_fil (kPa)", 100.0),
];

/// 100 s of these values, but for a column that is `value` for the `seconds` from 50 s on.
fn log(steady: &[(&str, f64)], (changed, value, seconds): (&str, f64, u32)) -> String {
    let mut text = steady.iter().fold("time (s),speed (r/s),torque (N*m)".to_owned(), |text, own| text + "," + own.0);
    for time in 0..100 {
        let cell = |(name, usual): &(&str, f64)| {
            if name.starts_with(changed) && (50..50 + seconds).contains(&time) { value } else { *usual }
        };
        text += &steady.iter().fold(format!("\n{time},30,500"), |line, own| format!("{line},{}", cell(own)));
    }
    text + "\n"
}

fn dilute(inputs: &str, more: &[(&str, f64)], change: (&str, f64, u32)) -> Report {
    let inputs = format!("{PLAIN} | sampling = dilute | x_H2Odil = 0.01 mol/mol | {inputs}");
    run("emission-test", &inputs, &[("log", &log(&[&SAMPLER, more].concat(), change)), ("analyzers", WET)])
}

const STEADY: (&str, f64, u32) = ("", 0.0, 0);

#[test]
fn temperatures_and_the_tunnels_pressure_must_hold_throughout() {
    let more = [("T_amb (degC)", 25.0), ("T_dil (degC)", 25.0), ("dp_tunnel (kPa)", 0.0)];
    for (column, criterion, ends) in [
        ("T_amb", "Ambient temperature", [20.0, 30.0]),
        ("T_dil", "Dilution air", [20.0, 30.0]),
        ("T_fil", "PM filter temperature", [42.0, 52.0]),
        ("dp_tunnel", "Tunnel inlet", [-1.2, 1.2]),
    ] {
        for (end, beyond) in ends.into_iter().zip([-0.01, 0.01]) {
            assert!(dilute("", &more, (column, end, 1)).meets(criterion), "{column} {end}");
            assert!(!dilute("", &more, (column, end + beyond, 1)).meets(criterion), "{column} {end}");
        }
        assert!(dilute("", &more, (column, f64::NAN, 1)).lacks(criterion));
    }
    let later = dilute("ambient = start", &more, ("T_amb", 35.0, 10));
    assert!(later.meets("Ambient temperature") && later.warns_of("leaves its limits"));
    assert_all_near(
        &["minimum", "mean", "maximum"].map(|name| later.column("conditions", name)[0]),
        &[25.0, 26.0, 35.0],
        1e-9,
    );
    let bare = dilute("", &[], STEADY);
    assert!(
        ["Ambient temperature", "Atmospheric pressure", "Dilution air", "Cycle validation", "Overall residence"]
            .iter()
            .all(|own| bare.skips(own))
    );
}

#[test]
fn atmospheric_pressure_is_judged_before_the_test_and_against_the_map() {
    let failed = |now: f64, of_map: f64| {
        let report = dilute(&format!("p_amb = {now} kPa | p_map = {of_map} kPa"), &[], STEADY);
        report.checks.iter().filter(|check| check.name.starts_with("Atmospheric") && !check.passed).count()
    };
    assert_eq!(
        [failed(80.0, 85.0), failed(103.325, 98.325), failed(79.99, 80.0), failed(103.33, 100.0), failed(95.0, 100.01)],
        [0, 0, 1, 1, 1]
    );
}

#[test]
fn under_5_per_cent_of_face_velocities_may_be_above_100_cm_per_s() {
    // 0.039 mol/s at 320.15 K and 100 kPa is 1038.13 cm³/s, on 11.3411 cm²; at 91 kPa it is 100.6 cm/s.
    let with = |inputs, seconds| dilute(inputs, &[], ("p_fil", 91.0, seconds));
    assert_near(with("", 0).column("conditions", "mean")[1], 91.5367, 1e-3);
    assert!(with("", 4).meets("Face velocities") && !with("", 5).meets("Face velocities"));
    assert!(
        with("m_PMfil = 0.41 mg", 5).skips("Filter face velocity")
            && !with("m_PMfil = 0.39 mg", 5).meets("Face velocities")
    );
}

#[test]
fn residence_times_follow_from_the_volumes_and_flows() {
    // A mole is 24.4654 L, so 40 mol/s are 978.62 L/s, and 0.039 mol/s are 0.95415 L/s.
    let with = |tunnel: f64, last: f64| {
        dilute(&format!("V_tunnel = {} L | V_final = {} L", tunnel * 978.62, last * 0.954_15), &[], STEADY)
    };
    assert!(with(0.5, 0.501).meets("Residence time after") && !with(0.6, 0.499).meets("Residence time after"));
    assert!([0.401, 4.899].iter().all(|own| with(*own, 0.6).meets("Overall residence")));
    assert!([0.399, 4.901].iter().all(|own| !with(*own, 0.6).meets("Overall residence")));
}

#[test]
fn the_samplers_flows_give_the_filters_totals_its_dilution_and_its_proportion() {
    let steady = dilute("m_PMfil = 0.1 mg", &[], STEADY);
    assert_near(steady.value("m_PM"), 1e-4 * 40.0 / 0.026, 1e-12);
    assert!(steady.passes() && steady.meets("PM sample in proportion: SEE"));
    // For a second the overall ratio is 4 × 0.039 / 0.032 = 4.9, which the totals would hide.
    assert!(!dilute("m_PMfil = 0.1 mg", &[], ("n_fildil", 0.007, 1)).meets("Lowest PM dilution ratio"));
    assert!(!dilute("", &[], ("n_fildil", 0.016, 20)).meets("PM sample in proportion: SEE"));
    let raw = [("n_exh (mol/s)", 10.0), ("x_CO2 (%)", 8.0), ("n_fil (mol/s)", 0.036), ("n_fildil (mol/s)", 0.03)];
    let partial = run("emission-test", PLAIN, &[("log", &log(&raw, STEADY)), ("analyzers", WET)]);
    assert!(partial.meets("Lowest PM dilution ratio") && partial.meets("PM sample in proportion: SEE"));
}

#[test]
fn the_cycle_is_validated_from_the_same_log_and_its_idle_is_no_work() {
    // The cycle idles for its first 10 s, and starts at 100 s in the log.
    let point = |time: f64| {
        if time < 10.0 { [10.0, 0.0] } else { [25.0 + 8.0 * (time / 7.0).sin(), 500.0 + 400.0 * (time / 3.0).sin()] }
    };
    let reference = super::csv(
        "time (s),speed (r/s),torque (N*m)",
        (0..60).map(f64::from).map(|time| [time, point(time)[0], point(time)[1]]),
    );
    let with = |gain: f64, end: u32, is_in_log: bool| {
        let row = |time: f64| {
            let [speed, torque] = point(time - 100.0);
            [time, speed * 1.001, torque * gain + 5.0, 10.0, 8.0, speed, torque]
        };
        let names = if is_in_log { "speed_ref (r/s),torque_ref (N*m)" } else { "a,b" };
        let log = super::csv(
            &format!("time (s),speed (r/s),torque (N*m),n_exh (mol/s),x_CO2 (%),{names}"),
            (90..170).map(f64::from).map(row),
        );
        let inputs = format!(
            "{PLAIN} | start = 100 s | end = {end} s | f_nidle = 10 r/s | f_ntest = 33 r/s | T_max = 900 N*m | P_max = 190 kW"
        );
        run(
            "emission-test",
            &inputs,
            &[("log", &log[..]), ("analyzers", WET), ("reference", &reference)][..3 - usize::from(is_in_log)],
        )
    };
    let joules: f64 = (10..60)
        .map(|time| point(f64::from(time)))
        .map(|[speed, torque]| std::f64::consts::TAU * speed * 1.001 * (torque * 0.9 + 5.0))
        .sum();
    for is_in_log in [false, true] {
        let (good, weak) = (with(0.9, 160, is_in_log), with(0.8, 160, is_in_log));
        assert!(
            good.passes()
                && good.checks.iter().filter(|check| check.name.starts_with("Cycle validation")).count() >= 12
        );
        assert!(
            weak.checks
                .iter()
                .any(|check| check.name.starts_with("Cycle validation") && check.value == Some(0.8) && !check.passed)
        );
        assert_near(good.value("W"), joules / 3.6e6, 1e-12);
    }
    assert!(with(0.9, 140, false).lacks("Cycle validation"));
}

#[test]
fn a_dead_channel_shows_nothing_and_a_typed_total_is_held_against_its_flow() {
    assert!(dilute("", &[("T_amb (degC)", f64::NAN)], STEADY).lacks("Ambient temperature"));
    assert!(dilute("T_amb = 25 degC", &[], STEADY).skips("Ambient temperature during"));
    assert!(dilute("m_PMfil = 0.1 mg | n_PMfil = 39 mol", &[], STEADY).warns_of("n_fil adds up to 3.9 mol"));
}
