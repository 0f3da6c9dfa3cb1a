//! The verifications: each criterion just inside and just outside its limit.

use super::*;

/// Table 1 of 1065.307 again, by system: offset in %, slope tolerance, SEE in %, r², and the fewest points.
#[rustfmt::skip]
const TABLE_1: [(&str, [f64; 5]); 10] = [
    ("speed", [0.05, 0.02, 2.0, 0.990, 10.0]),
    ("torque fuel-flow def-flow intake-air-flow dilution-air-flow diluted-exhaust-flow raw-exhaust-flow batch-sampler-flow", [1.0, 0.02, 2.0, 0.990, 10.0]),
    ("electrical-power current voltage", [1.0, 0.02, 2.0, 0.990, 3.0]),
    ("fuel-scale def-scale", [0.3, 0.004, 0.4, 0.999, 10.0]),
    ("gas-divider", [0.5, 0.02, 2.0, 0.990, 10.0]),
    ("gas-analyzer", [0.5, 0.01, 1.0, 0.998, 10.0]),
    ("field-gas-analyzer pm-balance", [1.0, 0.01, 1.0, 0.998, 10.0]),
    ("aerosol-analyzer", [5.0, 0.15, 10.0, 0.950, 10.0]),
    ("photoacoustic-analyzer", [5.0, 0.10, 10.0, 0.980, 3.0]),
    ("pressure other-dewpoint temperature", [1.0, 0.01, 1.0, 0.998, 3.0]),
];

/// Each of `count` references up to 100 is read twice, `scatter` above and below the line.
fn linearity(system: &str, count: u32, offset: f64, slope: f64, scatter: f64) -> Report {
    let references = (0..count).map(|index| 100.0 * f64::from(index) / f64::from(count - 1));
    let rows = references.flat_map(|x| [scatter, -scatter].map(|error| [x, offset + slope * x + error]));
    run("linearity", &format!("system = {system} | max = 100"), &[("points", &csv("y_ref (K),y (K)", rows))])
}

#[test]
fn every_row_of_table_1_has_each_of_its_limits() {
    let rows = TABLE_1.into_iter().chain([("dewpoint", [0.5, 0.01, 0.5, 0.998, 3.0])]);
    let systems: Vec<_> =
        rows.flat_map(|(systems, limits)| systems.split(' ').map(move |system| (system, limits))).collect();
    assert_eq!(systems.len(), 24);
    for (system, [offset, slope, see, r2, fewest]) in systems {
        // With 11 references, the 22 residuals give SEE = scatter·√(22/20), and r² = 1000 / (1000 + scatter²).
        for (nudge, is_inside) in [(0.999, true), (1.001, false)] {
            let met = [
                linearity(system, 11, -offset * nudge, 1.0, 0.0).meets("Offset"),
                linearity(system, 11, 0.0, 1.0 + slope * nudge, 0.0).meets("Slope"),
                linearity(system, 11, 0.0, 1.0 - slope * nudge, 0.0).meets("Slope"),
                linearity(system, 11, 0.0, 1.0, see * nudge / 1.1_f64.sqrt()).meets("SEE"),
                linearity(system, 11, 0.0, 1.0, nudge * (1000.0 / r2 - 1000.0).sqrt()).meets("Coefficient"),
                linearity(system, fewest as u32 - u32::from(!is_inside), 0.0, 1.0, 0.0).meets("Different"),
            ];
            assert_eq!(met, [is_inside; 6], "{system}");
        }
    }
}

#[test]
fn the_offset_is_taken_at_the_reference_nearest_zero_and_temperatures_in_kelvin() {
    // The example of (e)(2) and (3): from −10 to −1 kPa, x_min is −1 and max is 10.
    let vacuum =
        run("linearity", "system = pressure", &[("points", "y_ref (kPa),y (Pa)\n-10,-10100\n-5,-5050\n-1,-1010\n")]);
    assert_all_near(&[vacuum.value("offset"), vacuum.value("max")], &[0.1, 10.0], 1e-9);
    let warm = run(
        "linearity",
        "system = temperature",
        &[("points", "y_ref (°C),y (°C)\n16.85,20.75\n66.85,70.75\n116.85,120.75\n")],
    );
    assert_all_near(&[warm.value("offset"), warm.value("max")], &[1.0, 390.0], 1e-9);
}

#[test]
fn reference_torque_allows_for_buoyancy_and_the_arms_angle() {
    let at = |angle: f64| {
        run(
            "torque-calibration",
            &format!("L = 0.5 m | a_g = 9.8 m/s2 | m = 100 kg | T_arm = 2 N*m | angle = {angle} deg"),
            &[],
        )
    };
    // 490 N·m × (1 − 1.2/8000) × cos 5° + 2.
    assert_near(at(5.0).value("T_ref"), 490.062_18, 1e-5);
    assert_eq!([-5.001, -5.0, 5.0, 5.001].map(|angle| at(angle).passes()), [false, true, true, false]);
}

#[test]
fn a_torque_calibration_needs_six_weights_and_a_linear_transducer() {
    let calibrate = |weights: u32, gain: f64| {
        let rows = (0..=weights).map(|step| [f64::from(step) * 10.0, gain * f64::from(step) * 98.0]);
        run(
            "torque-calibration",
            "L = 1 m | a_g = 9.8 m/s2 | rho_air = 0 kg/m3 | T_max = 500 N*m",
            &[("points", &csv("m (kg),T (N*m)", rows))],
        )
    };
    assert!(
        calibrate(6, 1.0199).passes() && !calibrate(6, 1.0201).meets("Slope") && !calibrate(5, 1.0).meets("Weight")
    );
}

#[test]
fn a_propane_check_is_within_two_percent_or_five_for_pm_and_needs_a_clean_line() {
    let passes = |sampler, mass: f64| {
        run("propane-check", &format!("sampler = {sampler} | m_ref = 100 g | m_C3H8 = {mass} g"), &[]).passes()
    };
    assert_eq!(
        [passes("cvs", 98.0), passes("cvs", 97.99), passes("pfd", 102.0), passes("pfd", 102.01)],
        [true, false, true, false]
    );
    assert_eq!([passes("pfd-pm", 105.0), passes("pfd-pm", 105.01)], [true, false]);
    // 30,000 mol with 100 µmol/mol of carbon is one mole of propane.
    let measured = |initial: f64| {
        let readings = format!("x_THC = {} ppm | x_THCinit = {initial} ppm | x_THCbkgnd = 3 ppm", 103.0 + initial);
        run(
            "propane-check",
            &format!("m_before = 1044.1 g | m_after = 1 kg | n_dexh = 50 mol/s | dt = 10 min | {readings}"),
            &[],
        )
    };
    assert_near(measured(2.0).value("m_C3H8"), 44.095_62, 1e-9);
    assert!(measured(2.0).passes() && !measured(2.01).meets("Contamination"));
}

#[test]
fn a_leak_must_be_less_than_half_a_percent() {
    let by_flow =
        |leak: f64| run("leak-verification", &format!("n_leak = {leak} mol/s | n_use = 1 mol/s"), &[]).passes();
    assert_eq!([0.004_999, 0.005].map(by_flow), [true, false]);
    let by_span = |reading: f64| {
        run("leak-verification", &format!("method = span | x_port = 1000 ppm | x_overflow = {reading} ppm"), &[])
            .passes()
    };
    assert_eq!([994.9, 995.0, 1005.0, 1005.1].map(by_span), [false, true, true, false]);
}

#[test]
fn proportional_sampling_by_each_method() {
    // Twenty rows, half of them `swing` above the mean and half below. SEE is then swing·√(20/19).
    let passes = |method: &str, swing: f64| {
        let rows = (0..20)
            .map(|index| 1.0 + swing * [1.0, -1.0][index % 2])
            .map(|value| [value, 50.0, 100.0 * value * value, 300.0 * value]);
        run(
            "proportional-sampling",
            &format!("method = {method}"),
            &[("log", &csv("n_sample,n_total,p_in (kPa),T_in (K)", rows))],
        )
        .passes()
    };
    let limits = [
        ("regression", 0.035 * 0.95_f64.sqrt()),
        ("constant", 0.025),
        ("density", 0.025),
        ("cfv-temperature", 0.04),
        ("pdp-temperature", 0.02),
    ];
    for (method, limit) in limits {
        assert!(passes(method, 0.999 * limit) && !passes(method, 1.001 * limit), "{method}");
    }
}

#[test]
fn up_to_five_percent_of_points_may_go_as_outliers() {
    let with_spike =
        |rows: u32| csv("n_sample,n_total", (0..rows).map(|index| [if index == 3 { 2.0 } else { 1.0 }, 50.0]));
    let check = |rows, inputs| run("proportional-sampling", inputs, &[("log", &with_spike(rows))]);
    assert!(!check(20, "").passes() && !check(19, "outliers = 5 %").passes());
    assert!(check(20, "outliers = 5 %").passes() && check(20, "outliers = 5 %").omitted[0].row == 4);
    let mut by_hand = job("proportional-sampling", "", &[("log", &with_spike(19))]);
    by_hand.tables.get_mut("log").unwrap().omit = vec![4];
    assert!(!crate::run::run(&by_hand, &mut NoFiles).unwrap().meets("Points omitted"));
}

#[test]
fn only_a_flow_may_quietly_go_without_its_slope() {
    let high = |system| {
        let points = csv("y_ref,y", (0..10).map(f64::from).map(|step| [10.0 * step, 11.0 * step]));
        run("linearity", &format!("system = {system} | signal = proportional"), &[("points", &points)])
    };
    assert!(high("gas-analyzer").warns_of("slope is not judged") && !high("raw-exhaust-flow").warns_of("slope"));
}
