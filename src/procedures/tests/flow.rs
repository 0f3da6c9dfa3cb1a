//! Flow meters, gases and statistics, beyond what the printed examples and the cases cover.

use super::*;
use crate::workbench::transfer;

const R: f64 = 8.314_472;
const PDP_HEADINGS: &str = "n_ref (mol/s),f_nPDP (r/s),p_in (kPa),p_out (kPa),T_in (K)";
const CFV: &str = "d_t = 76.2 mm | beta = 0.4 | M_mix = 28.7805 g/mol";

/// A pump whose true line is known.
fn pump(speed: f64, slope: f64, intercept: f64, count: u32) -> impl Iterator<Item = [f64; 5]> {
    (0..count).map(move |step| {
        let inlet = 98.0 - f64::from(step);
        let volume = intercept + slope / speed * ((100.0 - inlet) / 100.0).sqrt();
        [speed * inlet * 1e3 * volume / (R * 300.0), speed, inlet, 100.0, 300.0]
    })
}

/// The job that a result's hand-over makes, with more inputs.
fn handed(job: &Job, index: usize, inputs: &str) -> Report {
    let report = crate::run::run(job, &mut NoFiles).unwrap();
    let handoff = report.handoffs.iter().filter(|handoff| handoff.procedure != "emission-test").nth(index).unwrap();
    let next = transfer::handed(job, &report, &handoff.label, super::job(handoff.procedure, inputs, &[])).unwrap();
    crate::run::run(&next, &mut NoFiles).unwrap()
}

#[test]
fn each_pump_speed_has_its_own_fit_and_needs_six_points() {
    let points = |count| csv(PDP_HEADINGS, pump(20.0, -0.09, 0.033, 6).chain(pump(12.0, -0.07, 0.035, count)));
    let report = run("pdp-calibration", "", &[("points", &points(6))]);
    assert_all_near(report.column("fits", "a1"), &[-0.07, -0.09], 1e-12);
    assert_all_near(report.column("fits", "a0"), &[0.035, 0.033], 1e-12);
    assert!(report.passes() && report.output("a1").is_none());
    let short = run("pdp-calibration", "", &[("points", &points(5))]);
    assert!(!short.meets("Points at 720") && short.meets("Points at 1200") && short.handoffs.is_empty());
}

#[test]
fn a_point_that_the_user_leaves_out_is_recorded_and_not_fitted() {
    let mut job = job(
        "pdp-calibration",
        "",
        &[("points", &csv(PDP_HEADINGS, pump(20.0, -0.09, 0.033, 6).chain(pump(20.0, 0.0, 0.05, 1))))],
    );
    job.tables.get_mut("points").unwrap().omit = vec![7];
    let report = crate::run::run(&job, &mut NoFiles).unwrap();
    assert_near(report.value("a0"), 0.033, 1e-12);
    assert_eq!((report.omitted[0].row, report.omitted[0].line, report.column("points", "used")[6]), (7, 8, 0.0));
}

#[test]
fn a_pump_calibration_gives_back_its_flow_and_flags_what_is_outside_it() {
    let job = job("pdp-calibration", "", &[("points", &csv(PDP_HEADINGS, pump(20.0, -0.09, 0.033, 6)))]);
    let at = |speed: f64, inlet: f64| {
        handed(&job, 0, &format!("f_nPDP = {speed} r/s | p_in = {inlet} kPa | p_out = 100 kPa | T_in = 300 K"))
    };
    assert_near(at(20.0, 98.0).value("n"), pump(20.0, -0.09, 0.033, 1).next().unwrap()[0], 1e-6);
    assert!(at(20.0, 93.0).passes() && at(20.4, 95.0).passes());
    assert!(
        !at(20.0, 92.99).meets("Inlet")
            && !at(20.0, 92.99).meets("Differential")
            && !at(20.41, 95.0).meets("Pump speed")
    );
}

#[test]
fn every_kind_of_reference_flow_gives_the_same_molar_flow() {
    // 10 mol/s is 0.277149 m³/s at 90 kPa and 300 K, and 287.805 g/s of air with 16.9 mmol/mol of water.
    assert_near(
        run("reference-flow", "V_actref = 0.27714907 m3/s | p_act = 90 kPa | T_act = 300 K", &[]).value("n_ref"),
        10.0,
        1e-6,
    );
    assert_near(run("reference-flow", "m_ref = 287.8053 g/s | x_H2O = 16.9 mmol/mol", &[]).value("n_ref"), 10.0, 1e-6);
    assert!(run("reference-flow", "V_stdref = 1000 scfm | T_std = 0 °C", &[]).warns_of("implies 68 °F"));
}

#[test]
fn an_ssv_calibration_in_either_form_gives_back_its_flow() {
    // The sample's true curve, 0.9965 − 0.0105·√(10⁶/Re), gives 63.841 mol/s here, iterated in Python.
    for fit in ["fit = eq-12", "fit = polynomial | degree = 3"] {
        let job = job(
            "ssv-calibration",
            &format!("d_t = 152.4 mm | D = 304.8 mm | M_mix = 28.7805 g/mol | {fit}"),
            &[("points", sample!("ssv.csv"))],
        );
        let at = |drop: f64| {
            handed(&job, 0, &format!("p_in = 99 kPa | T_in = 298 K | dp = {drop} kPa | M_mix = 28.7805 g/mol"))
        };
        assert_near(at(4.5).value("n"), 63.841, 0.04);
        assert!(at(4.5).passes() && !at(0.3).passes() && at(12.0).warns_of("outside the calibrated range"));
    }
}

#[test]
fn venturis_in_combination_are_one_with_the_sum_of_their_areas() {
    let points = [("points", sample!("cfv.csv"))];
    // 45.72² + 60.96² = 76.2², and 76.2 / 190.5 = 0.4.
    let combined = run("cfv-calibration", "throats = 45.72; 60.96 mm | D = 190.5 mm | M_mix = 28.7805 g/mol", &points);
    assert_near(combined.value("C_d"), run("cfv-calibration", CFV, &points).value("C_d"), 1e-12);
    assert_near(combined.value("C_d"), 0.985, 6e-4);
    assert_eq!(combined.omitted.iter().map(|omission| omission.row).collect::<Vec<_>>(), [11, 12]);
    assert_eq!(run("cfv-calibration", &format!("{CFV} | C_f_method = table"), &points).value("C_f"), 0.6881);
}

#[test]
fn a_cfv_gives_one_flow_by_c_d_and_by_k_v_and_flags_unchoking() {
    let job = job("cfv-calibration", CFV, &[("points", sample!("cfv.csv"))]);
    let at = |route, drop: f64| {
        handed(&job, route, &format!("p_in = 95 kPa | T_in = 320 K | M_mix = 28.5 g/mol | dp = {drop} kPa"))
    };
    assert_near(at(0, 30.0).value("n"), at(1, 30.0).value("n"), 3e-6);
    assert!(at(0, 30.0).passes() && !at(0, 10.0).passes() && !at(1, 10.0).passes());
}

#[test]
fn venturis_calibrated_one_by_one_add_their_flows_in_every_row() {
    // Twice the printed example of 1065.642(c)(1), and in the second row at half the pressure.
    let venturis = ("venturis", "C_d,A_t (m2),beta\n0.985,0.00456,0.7\n0.985,0.00456,0.7\n");
    let report = run(
        "cfv-flow",
        "T_in = 378.15 K | M_mix = 28.7805 g/mol | C_f_method = table",
        &[venturis, ("points", "p_in (kPa)\n98.836\n49.418\n")],
    );
    assert_all_near(report.column("points", "n"), &[67.380, 33.690], 1e-3);
}

#[test]
fn the_ranges_of_table_3_pass_and_a_wider_one_fails() {
    for (calibration, highest) in [(0, 21), (5, 22), (10, 24), (15, 26)] {
        let check = |highest| {
            run("molar-mass-check", &format!("T_dewcal = {calibration} °C | T_dewmax = {highest} °C"), &[]).passes()
        };
        assert!(check(highest) && !check(highest + 2), "{calibration}");
    }
}

#[test]
fn a_leak_check_may_run_past_midnight() {
    let inputs =
        "V_vac = 2 L | p_1 = 25.3 kPa | p_2 = 50.6 kPa | T_1 = 20 °C | T_2 = 20 °C | t_1 = 23:59:25 | t_2 = 00:00:35";
    assert_near(run("leak-rate", inputs, &[]).value("n_leak"), 0.002 * 25_300.0 / (R * 293.15 * 70.0), 1e-15);
}

#[test]
fn gauge_pressures_take_the_barometer() {
    assert_near(
        run("humidity-dewpoint", "T_dew = 9.5 °C | p_abs = -1.02 kPa (g) | p_atmos = 101 kPa", &[]).value("x_H2O"),
        0.011_868,
        5e-7,
    );
    assert_near(run("convert", "value = 68 °F | unit = K", &[]).value("converted"), 293.15, 1e-9);
    assert_near(run("convert", "value = 1000 scfm | unit = mol/s", &[]).value("converted"), 19.619, 5e-4);
}

#[test]
fn tests_on_raw_values_agree_with_scipy() {
    let values = [("values", "y,y_ref\n10.1,10.0\n10.4,10.1\n9.8,9.9\n10.6,10.2\n10.2,10.1\n")];
    assert_near(run("t-test", "", &values).value("t"), 1.104_104_895, 1e-9);
    assert_near(run("paired-t-test", "", &values).value("t"), 1.835_325_871, 1e-9);
    let f_test = |confidence| run("f-test", &format!("confidence = {confidence}"), &values);
    assert_near(f_test("95 %").value("F"), 7.076_923_077, 1e-9);
    assert!(!f_test("95 %").passes() && run("t-test", "", &values).passes());
}

#[test]
fn rounding_takes_places_or_significant_digits_and_keeps_its_zeros() {
    let rounded = |inputs| run("round", inputs, &[]).output("rounded").unwrap().text.clone();
    assert_eq!(
        [rounded("value = 0.2045 | decimal_places = 3"), rounded("value = 0,19996 | significant_digits = 3")],
        ["0.204", "0.200"]
    );
}
