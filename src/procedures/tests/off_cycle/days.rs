//! Windows, exclusions, bins and verdicts, from mass rates.

use super::super::{assert_all_near, assert_near, job, refusal, run};
use super::{ENGINE, Log, windows};
use crate::present::document::Document;
use crate::run::table_sources::NoFiles;

#[test]
fn a_steady_day_gives_its_rates_and_passes_cleanly() {
    let report = Log::passing().report("");
    // The 299 windows that hold steps from both sides of the stop are invalid.
    assert_eq!(windows(&report), [2401.0, 10_001.0, 299.0]);
    let found = ["NOx_bin1", "e_NOx_bin2", "e_CO_bin2", "limit_NOx_bin1", "limit_NOx_bin2", "limit_CO_bin2"];
    assert_all_near(&found.map(|name| report.value(name)), &[1.8, 50.0, 1.0, 10.4, 63.0, 9.25], 1e-9);
    assert!(report.passes() && report.warnings.is_empty(), "{:?}", report.warnings);
    assert_eq!(report.plots.len(), 3);
}

#[test]
fn each_bin_needs_its_windows_and_a_result_on_its_limit_passes() {
    let short = |rows| Log::passing().set("zeroing", rows, "1").report("");
    assert!(short(1..2).passes() && short(13_602..13_603).passes());
    assert!(!short(1..3).meets("Windows in bin 2") && !short(13_601..13_603).meets("Windows in bin 1"));
    let with_nox = |rate| Log::passing().all("m_NOx", rate).report("");
    assert!(with_nox("1.26").passes() && !with_nox("1.2601").passes());
    assert!(Log::loaded(400).report("").lacks("Against its limit: NOx in bin 1"));
}

#[test]
fn each_reason_excludes_its_points_and_one_on_a_limit_stays() {
    // 37.78 − 0.0014 × 2000 = 34.98.
    let cases = [
        ("zeroing", "1", "0"),
        ("speed", "0", "1"),
        ("regenerating", "1", "0"),
        ("emergency", "1", "0"),
        ("T_amb", "4.99", "5"),
        ("T_amb", "34.99", "34.98"),
        ("elevation", "5500.1", "5500"),
    ];
    for (column, beyond, within) in cases {
        let log = Log::loaded(1000).all("elevation", "2000").set("m_NOx", 500..510, "2");
        let [without, with] = [beyond, within].map(|cell| log.clone().set(column, 500..510, cell).report(""));
        // Ten points take eleven steps with them.
        assert_eq!([without.value("N_bin2"), with.value("N_bin2")], [689.0, 700.0], "{column}");
        assert_near(without.value("e_NOx_bin2"), 50.0, 1e-9);
        assert_near(with.value("e_NOx_bin2"), 50.0 * (1.0 + 10.0 / 700.0), 1e-9);
        assert_eq!(without.column("exclusions", "duration"), [1.0, 10.0]);
    }
}

#[test]
fn a_lone_point_is_excluded_and_has_no_part_in_the_mean_temperature() {
    let report = Log::loaded(1000).set("zeroing", [500, 502], "1").set("T_amb", 500..503, "20").report("");
    assert_near(report.value("T_amb"), 25.0, 1e-9);
    assert_eq!(report.value("t_included"), 995.0);
}

#[test]
fn only_600_s_of_continuous_exclusion_make_a_window_invalid() {
    let invalid = |log: Log| log.report("").value("N_invalid");
    let stopped = |rows| Log::loaded(2000).set("speed", rows, "0");
    assert_eq!([invalid(stopped(500..1099)), invalid(stopped(500..1100))], [0.0, 299.0]);
    assert_eq!(invalid(stopped(500..800).set("regenerating", 800..1100, "1")), 299.0);
    assert_eq!(invalid(stopped(500..800).set("regenerating", 801..1100, "1")), 299.0);
    assert_eq!(invalid(stopped(500..900).set("regenerating", 902..1300, "1")), 0.0);
}

#[test]
fn a_window_is_binned_once_it_is_rounded_and_negative_rates_count() {
    // 6.004 % and 6.006 %.
    let at = |co2| windows(&Log::loaded(400).all("m_CO2", co2).report(""));
    assert_eq!([at("3.002"), at("3.003")], [[100.0, 0.0, 0.0], [0.0, 100.0, 0.0]]);
    let report = Log::loaded(400).set("m_NOx", (0..400).step_by(2), "-0.5").report("");
    assert_near(report.value("e_NOx_bin2"), 12.5, 1e-9);
}

#[test]
fn limits_take_the_temperature_the_allowance_and_a_family_limit() {
    let limits = |inputs: &str| {
        let report = Log::loaded(400).all("T_amb", "18.3").report(inputs);
        ["limit_NOx_bin1", "limit_NOx_bin2"].map(|name| report.value(name))
    };
    // 6.7 × 0.25 = 1.675, and 6.7 × 2.2 = 14.74.
    assert_all_near(&limits(""), &[12.1, 78.0], 1e-9);
    assert_all_near(&limits("service_class = heavy"), &[12.1, 93.0], 1e-9);
    assert_all_near(&limits("service_class = medium | testing = other"), &[12.1, 78.0], 1e-9);
    // 10 × 50 / 35 = 14.29, and 58 × 50 / 35 = 82.86.
    assert_all_near(&limits("FEL_FTPNOx = 50 mg/(hp*hr) | model_year = 2031"), &[16.4, 103.0], 1e-9);
    let under_cap = |year| Log::passing().report(&format!("FEL_FTPNOx = 51 mg/(hp*hr) | model_year = {year}")).passes();
    assert!(under_cap(2030) && !under_cap(2031));
    assert!(!Log::passing().report("crankcase_NOx_bin2 = 14 mg/(hp*hr)").passes());
}

#[test]
fn tamper_resistant_stops_count_as_no_emissions() {
    let log = Log::loaded(1000).set("speed", 1..1001, "0").set("stop_start", 1..1001, "1").set("speed", 1..3, "600");
    let log = log.set("stop_start", 1..3, "0");
    let kept = log.report("idle_reduction = tamper-resistant");
    // The first window holds 2 mg, and the second 1 mg.
    assert_eq!(windows(&kept), [700.0, 0.0, 0.0]);
    assert_near(kept.value("NOx_bin1"), 3e-3 * 12.0 / 700.0, 1e-12);
    assert!(windows(&log.report("")) == [0.0; 3] && log.report("").warns_of("marks stop_start"));
    let filled = Log::loaded(900).all("m_CO2", "2").report("idle_reduction = prevents-idling");
    assert_eq!([filled.value("N_bin1"), filled.value("N_added")], [2400.0, 1800.0]);
    assert_near(filled.value("NOx_bin1"), 0.9, 1e-9);
}

#[test]
fn spark_ignition_has_one_interval_and_no_standard() {
    let log = Log::loaded(1001).set("m_NOx", 1..101, "11");
    let report = run("off-cycle", "e_CO2FTPFCL = 500 g/(hp*hr) | service_class = spark", &[("log", &log.csv())]);
    assert_near(report.value("e_NOx"), 100.0, 1e-9);
    assert!(report.skips("Against its limit") && report.output("N_bin2").is_none());
}

#[test]
fn a_carbon_free_fuel_goes_by_positive_work() {
    let log = Log::loaded(400).headed("m_CO2 (g/s)", "power (hp)").all("power", "144");
    let log = log.set("power", (0..400).step_by(2), "-50");
    let report = run("off-cycle", "fuels = carbon-free | P_max = 360 hp", &[("log", &log.csv())]);
    // 3600 mg/hr over a mean of 72 hp.
    assert_near(report.value("e_NOx_bin2"), 50.0, 1e-9);
    assert_near(report.column("most_NOx", "m_CO2norm")[0], 20.0, 1e-9);
}

#[test]
fn days_are_pooled_whether_in_one_log_or_two() {
    let (first, second) = (Log::loaded(400), Log::loaded(600).all("m_NOx", "2").all("T_amb", "15"));
    let mut joined = first.clone();
    joined.rows.extend(second.clone().timed(|row| (86_400 + row).to_string()).rows);
    let apart = run("off-cycle", ENGINE, &[("log", &first.csv()), ("second_log", &second.csv())]);
    for report in [apart, joined.report("")] {
        let found = ["N_days", "N_bin2", "e_NOx_bin2", "T_amb"].map(|name| report.value(name));
        assert_all_near(&found, &[2.0, 400.0, 87.5, 19.0], 1e-9);
    }
    let twice = refusal("off-cycle", ENGINE, &[("log", &first.csv()), ("second_log", &first.csv())]);
    assert!(twice.contains("a day counts once"), "{twice}");
}

#[test]
fn the_stretch_with_the_most_nox_comes_first() {
    let report = Log::loaded(2001).set("m_NOx", 700..1000, "6").report("");
    let first = ["start", "end", "m_NOx", "share"].map(|name| report.column("most_NOx", name)[0]);
    assert_all_near(&first, &[700.0, 1000.0, 1.8, 180.0 / 3.5], 1e-9);
}

#[test]
fn the_engine_must_start_cold() {
    let at = |coolant| {
        let log = Log::loaded(400).headed("emergency", "T_coolant (degC)").all("T_coolant", "85");
        log.set("T_coolant", 0..2, coolant).report("").meets("Coolant")
    };
    assert!(at("40") && !at("40.1"));
}

#[test]
fn no_extreme_value_gives_a_panic_or_a_nan() {
    let check = |inputs: &str, log: &Log| {
        let job = job("off-cycle", &format!("{ENGINE} | model_year = 2029 | {inputs}"), &[("log", &log.csv())]);
        let text = Document::of(&job, &mut NoFiles).map_or_else(|error| error.to_string(), |own| own.article);
        assert!(!text.split([' ', '>', '<', ',']).any(|word| ["NaN", "inf", "-inf"].contains(&word)), "{inputs}");
    };
    for value in ["0", "-1", "1e-300", "1e300"] {
        for name in ["e_CO2FTPFCL", "FEL_FTPNOx", "crankcase_NOx_bin2"] {
            check(&format!("{name} = {value} g/(hp*hr)"), &Log::loaded(320));
        }
        for column in ["speed", "m_CO2", "m_NOx", "T_amb", "elevation"] {
            check("", &Log::loaded(320).all(column, value));
        }
    }
}
