//! Faults of a sweep, and of what is declared beside it, that would change a reference cycle.

use super::*;

const IDLE: &str = "f_nidle = 700 r/min";

/// A simulated sweep at 8 r/min a second: 1450 N·m at 1400 r/min, and a governor from 2100 to 2300 r/min.
fn sweep(change: impl Fn(f64, f64) -> f64) -> String {
    let row = |step: u32| {
        let speed = 660.0 + 8.0 * f64::from(step);
        let torque = (1450.0 - (speed - 1400.0).powi(2) / 1400.0).min(5.5 * (2300.0 - speed));
        [speed, change(speed, torque + 3.0 * (2.3 * f64::from(step)).sin())]
    };
    csv("speed (r/min),torque (N*m)", (0..=205).map(row))
}

fn mapped(change: impl Fn(f64, f64) -> f64) -> Report {
    run("engine-map", IDLE, &[("map", &sweep(change))])
}

fn generate(inputs: &str, cycle: &str, others: &[(&str, &str)]) -> Report {
    let map = sweep(|_, torque| torque);
    run("denormalize", &format!("{IDLE} | {inputs}"), &[&[("map", &map[..]), ("cycle", cycle)], others].concat())
}

#[test]
fn a_sound_sweep_has_no_warning() {
    for report in [mapped(|_, torque| torque), generate("f_nhiidle = 2300 r/min | P_idle = 0 kW", "nrtc", &[])] {
        assert!(report.warnings.is_empty(), "{:?}", report.warnings);
    }
}

#[test]
fn a_spike_or_a_second_sweep_at_a_peak_is_named() {
    for at in [1300.0, 1900.0] {
        assert!(mapped(|speed, torque| if speed == at { 1.15 * torque } else { torque }).warns_of("check for a spike"));
    }
    assert!(mapped(|speed, torque| if speed % 16.0 == 4.0 { 0.9 * torque } else { torque }).warns_of("second sweep"));
}

#[test]
fn a_torque_that_is_cut_off_or_missing_at_idle_is_named() {
    assert!(mapped(|_, torque| torque.min(1380.0)).warns_of("holds one value from"));
    assert!(!mapped(|speed, _| (5.5 * (2300.0 - speed)).min(1380.0)).warns_of("holds one value"));
    assert!(mapped(|speed, torque| torque.min(5.0 * (speed - 690.0).max(0.0))).warns_of("no torque at f_nidle"));
}

#[test]
fn declared_values_that_the_map_belies_are_named() {
    assert!(generate("f_nhiidle = 1800 r/min", "nrtc", &[]).warns_of("load above f_nhiidle"));
    // The map has about 243 kW at maximum test speed, which is 326 hp.
    assert!(generate("P_test = 243 hp", "e3", &[]).warns_of("P_test is used, but"));
    assert!(generate("P_test = 243 kW", "e3", &[]).warnings.is_empty());
    assert!(generate("P_idle = 3.5 W", "nrtc", &[]).warns_of("P_idle"));
    assert!(generate("engine = constant", "c1", &[]).warns_of("the cycle has other speeds"));
    assert!(generate("engine = constant", "d2-rmc", &[]).warnings.is_empty());
}

#[test]
fn an_enhanced_idle_that_misses_the_cycle_or_outruns_it_is_named() {
    let with = |rows: &str| generate("", "nrtc", &[("enhanced_idle", &format!("time (s),speed (r/min)\n{rows}"))]);
    assert!(with("0,900\n100,700\n").warnings.is_empty());
    assert!(with("3000,900\n3100,700\n").warns_of("changes no point"));
    assert!(with("0,9000\n100,700\n").warns_of("faster than any point"));
}

#[test]
fn the_low_load_cycle_holds_only_idle_for_long() {
    let cycle = |rows: &str| format!("time (s),speed (%),torque (%)\n1,0,0\n{rows}");
    let with = |rows: &str| generate("low_load_cycle = heavy", &cycle(rows), &[]);
    assert!(with("2,50,50\n200,0,0\n").warns_of("off idle from 2 to 200 s"));
    assert!(!with("200,50,50\n203,0,0\n").warns_of("off idle"));
}
