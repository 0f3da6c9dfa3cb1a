//! Part 86: each criterion just inside and just outside its limit, and agreement between systems and parts.

use super::*;

const PUMP: &str = "Q_s (m3/min),PTI (K),PPI (kPa),PPO (kPa),n (r/min)";
const VENTURI: &str = "Q_s (m3/min),PPI (kPa),T_v (K),P_out (kPa)";
const SSV: &str = "system = si | P_B = 99.2 kPa | P_v = 1.2 kPa | d = 152.4 mm | D = 304.8 mm";

/// Pairs of points, each `error` above and below V_o = 0.03 − 5·X_o, so that the least-squares line is that one.
fn pump(count: usize, error: f64) -> Report {
    let rows = (0..2 * count).map(|index| {
        let depression = 1.0 + (index / 2) as f64;
        let line = 0.03 - 5.0 * (depression / 101.3_f64).sqrt() / 1200.0;
        [
            line * (1.0 + error * [1.0, -1.0][index % 2]) * 1200.0 * (101.3 - depression) / 101.3,
            293.0,
            depression,
            0.0,
            1200.0,
        ]
    });
    run("part86-pdp-calibration", "system = si | P_B = 101.3 kPa", &[("points", &csv(PUMP, rows))])
}

#[test]
fn a_pump_needs_six_points_each_within_half_a_percent() {
    // The lower point is off by error / (1 − error) of itself, which is 0.5 % at an error of 0.49751 %.
    assert!(
        pump(6, 0.004_975).passes() && !pump(6, 0.004_976).meets("Largest deviation") && !pump(5, 0.0).meets("Points")
    );
    assert_all_near(&[pump(6, 0.004).value("D_o"), pump(6, 0.004).value("M")], &[0.03, 5.0], 1e-9);
}

/// K_v is 5 at one point and 5·(1 ± spread) at the others, so that with nine points σ is `spread`.
fn venturi(count: usize, spread: f64) -> Report {
    let rows = (0..count).map(|index| {
        let coefficient = 5.0 * (1.0 + if index == 0 { 0.0 } else { spread * [1.0, -1.0][index % 2] });
        [coefficient * (100.0 - index as f64) / 20.0, index as f64, 400.0, 69.0]
    });
    run("part86-cfv-calibration", "system = si | P_B = 100 kPa", &[("points", &csv(VENTURI, rows))])
}

#[test]
fn a_cfv_needs_eight_points_and_a_spread_of_three_tenths_of_a_percent() {
    assert!(venturi(9, 0.002_999).passes() && !venturi(9, 0.003_001).meets("Standard deviation"));
    assert!(venturi(8, 0.0).passes() && !venturi(7, 0.0).meets("Points"));
    assert_all_near(&[venturi(9, 0.002).value("K_v"), venturi(9, 0.002).value("Pr_ratio_lim")], &[5.0, 0.75], 1e-12);
}

#[test]
fn the_sonic_check_allows_the_limit_itself_and_names_the_times_above_it() {
    let check = |outlet: f64| {
        run(
            "part86-sonic-check",
            "Pr_ratio_lim = 0.75 | P_B = 100 kPa",
            &[("log", &csv("time (s),PPI (kPa),P_out (kPa)", [[1.0, 4.0, 70.0], [2.5, 8.0, outlet]]))],
        )
    };
    assert!(check(69.0).passes() && !check(69.001).passes() && check(69.001).warns_of("at 2.5 s"));
}

#[test]
fn an_ssv_needs_eight_steps_each_within_one_percent() {
    // Each reading twice, with flows of (1 ± error) times one whose C_d is constant. The fit then gives
    // that C_d, and the lower flow is off by error / (1 − error), which is 1 % at 0.990 %.
    let ssv = |count: usize, error: f64| {
        let points = |flow: &dyn Fn(usize) -> f64| {
            csv(
                "Q_s (m3/min),P_1 (kPa),DP (kPa),T_1 (°C)",
                (0..count).map(|i| [flow(i), 0.0, [1.0, 3.0, 6.0, 9.0][i / 2], 25.0]),
            )
        };
        let unit_flow = run("part86-ssv-calibration", SSV, &[("points", &points(&|index| 50.0 + index as f64))]);
        let flow = |index: usize| {
            (50.0 + index as f64) * 0.98 / unit_flow.column("points", "C_d")[index]
                * (1.0 + error * [1.0, -1.0][index % 2])
        };
        run("part86-ssv-calibration", SSV, &[("points", &points(&flow))])
    };
    assert!(ssv(8, 0.0096).passes() && !ssv(8, 0.0100).meets("Largest deviation") && !ssv(7, 0.0).meets("Flow steps"));
}

#[test]
fn a_free_standing_ssv_has_a_beta_of_zero() {
    // In Python: r = 0.9, Y = 0.944920 and ρ = 1.188940 kg/m³.
    let inputs =
        "C_d = 1 | d = 100 mm | system = si | P_B = 100 kPa | P_v = 0 kPa | P_1 = 0 kPa | DP = 10 kPa | T_1 = 20 °C";
    assert_near(run("part86-ssv-flow", inputs, &[]).value("Q_m"), 68.663, 1e-3);
}

#[test]
fn recovery_is_within_two_percent_or_an_allowance_for_methanol() {
    let passes = |inputs: &str, measured: f64| {
        run("part86-cvs-verification", &format!("{inputs} | m_gravimetric = 20 g | m_CVS = {measured} g"), &[]).passes()
    };
    assert_eq!([19.599, 19.6, 20.4, 20.401].map(|mass| passes("gas = CO", mass)), [false, true, true, false]);
    assert_eq!([18.799, 18.8].map(|mass| passes("gas = methanol | methanol_limit = 6 %", mass)), [false, true]);
    assert!(!passes("gas = methanol", 19.0) && !passes("gas = propane | methanol_limit = 6 %", 19.0));
    assert!(
        refusal("part86-cvs-verification", "gas = methanol | methanol_limit = 6.1 %", &[]).contains("methanol_limit")
    );
}

#[test]
fn the_cvs_mass_comes_from_volume_concentration_and_each_systems_density() {
    let mass = |inputs| {
        run("part86-cvs-verification", &format!("m_gravimetric = 20 g | x_e = 202 ppm | x_d = 2 ppm | {inputs}"), &[])
            .value("m_CVS")
    };
    assert_near(mass("V_mix = 5000 ft3"), 17.30, 1e-9);
    assert_near(mass("V_mix = 100 m3 | system = si | gas = methanol"), 26.64, 1e-9);
    assert_near(mass("V_mix = 5000 ft3 | gas = CO | DF = 2"), 32.97 * 1.005, 1e-9);
}

#[test]
fn a_gas_meter_is_corrected_and_judged_by_the_limit_given() {
    // 110 L at 91.17 kPa and 20 °C is 99 standard litres.
    let meter = |limit| {
        run(
            "part86-gas-meter",
            limit,
            &[("points", "V_meter (L),p_meter (kPa),T_meter (°C),V_ref (L)\n110,91.17,20,100\n")],
        )
    };
    assert!(meter("limit = 1 %").passes() && !meter("limit = 0.999 %").passes() && meter("").lacks("Largest error"));
}

#[test]
fn a_gas_meter_with_no_limit_given_is_held_to_the_smaller_of_two() {
    // At 20 L/min, 2 % of the point is the smaller; at 80 L/min, 1 % of the range, which is 1.25 % of the point.
    let meter = |errors: [f64; 2], flows: [f64; 2]| {
        let rows = [0, 1].map(|run| [5.0 * flows[run] * (1.0 + errors[run]), 5.0 * flows[run], 5.0]);
        run("part86-gas-meter", "Q_max = 100 L/min", &[("points", &csv("V_meter (L),V_ref (L),t (min)", rows))])
    };
    let judged = |errors| meter(errors, [20.0, 80.0]).passes();
    assert!(judged([0.0199, -0.0124]) && !judged([0.0201, 0.0]) && !judged([0.0, -0.0126]));
    assert!(!meter([0.0; 2], [80.0; 2]).meets("Flow rates"));
    assert_eq!(meter([0.0; 2], [20.0, 80.0]).checks[0].paragraph, "86.120-94(a)(6)");
}

#[test]
fn english_and_si_agree_as_closely_as_the_printed_constants_allow() {
    let in_si = |procedure, inputs: &str, points, output| {
        ["english", "si"].map(|system| {
            let report = run(procedure, &format!("{inputs} | system = {system}"), &[("points", points)]);
            let figure = report.output(output).unwrap();
            figure.variable.measure.unit(&figure.unit).unwrap().to_si(figure.value)
        })
    };
    // 29.92 inHg is 101.3208 kPa, 0.0205 % above 101.3. At 78.2 °F, (538.2/528) / (298.667/293) is 0.0021 % below 1.
    let [english, si] =
        in_si("part86-pdp-calibration", "P_B = 29.21 inHg | sp_gr = 1.75", sample!("part86-pdp.csv"), "D_o");
    assert_near(english / si - 1.0, 1.84e-4, 5e-6);
    // K_v has no standard pressure in it. At 25 °C, √(537/1.8 / 298) is 0.0559 % above 1.
    let [english, si] = in_si("part86-cfv-calibration", "P_B = 99.2 kPa", sample!("part86-cfv.csv"), "K_v");
    assert_near(english / si - 1.0, 5.59e-4, 2e-6);
    let [english, si] =
        in_si("part86-ssv-calibration", "P_B = 99.2 kPa | P_v = 1.2 kPa | d = 6 in", sample!("part86-ssv.csv"), "a0");
    assert_eq!(english, si);
}

/// The constants that differ scale every point nearly alike, and a calibration takes that scale back out.
/// What is left is how they vary across the points: k = 1.40 against 1.399 over the SSV's pressure ratios
/// is the most, at 0.004 %, and the fit absorbs part of that.
#[test]
fn both_parts_predict_the_same_flow_within_a_hundredth_of_a_percent() {
    for id in ["part86-pdp-comparison", "part86-cfv-comparison", "part86-ssv-comparison"] {
        let report = crate::run::run(&crate::procedures::find(id).unwrap().examples[0].job(id), &mut NoFiles).unwrap();
        let (old, new, reference) =
            (report.column("points", "n_86"), report.column("points", "n_1065"), report.column("points", "n_ref"));
        assert!(report.passes() && old.len() >= 8, "{id}");
        assert!(
            (0..old.len())
                .all(|row| (old[row] / new[row] - 1.0).abs() < 1e-4 && (old[row] / reference[row] - 1.0).abs() < 2e-3),
            "{id}"
        );
    }
}

#[test]
fn the_comparison_shows_a_verdict_that_differs() {
    let points = sample!("part86-cfv.csv").lines().take(9).collect::<Vec<_>>().join("\n");
    let report = run(
        "part86-cfv-comparison",
        "system = si | P_B = 99.2 kPa | d_t = 76.2 mm | beta = 0.4 | M_mix = 28.78 g/mol",
        &[("points", &points)],
    );
    assert_eq!([report.value("passes_86"), report.value("passes_1065")], [0.0, 1.0]);
}
