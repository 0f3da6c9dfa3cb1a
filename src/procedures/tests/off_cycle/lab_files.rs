//! What goes wrong with real logs. None of it may leave a day that passes without a word.

use super::super::assert_near;
use super::{Log, windows};

/// It fails for 200 s of high NOx.
fn failing() -> Log {
    Log::passing().set("m_NOx", 5000..5200, "30")
}

#[test]
fn a_stretch_with_no_reading_cannot_hide_emissions() {
    assert!(!failing().report("").passes());
    let cells = [("m_NOx", ""), ("m_NOx", "NaN"), ("m_NOx", "-9999"), ("m_CO2", ""), ("speed", ""), ("T_amb", "")];
    for (column, cell) in cells.into_iter().chain([("zeroing", ""), ("regenerating", "2")]) {
        let report = failing().set(column, 5000..5200, cell).report("");
        assert!(report.lacks("Time with no reading"), "{column} {cell}");
        assert_near(report.value("e_NOx_bin2"), 50.0, 1e-9);
    }
    assert!(Log::passing().set("m_NOx", 10_400..10_500, "").report("").passes());
    assert!(Log::passing().all("m_CO", "").refusal().contains("m_CO"));
}

#[test]
fn nor_can_a_gap_in_time() {
    let without = |rows| {
        let mut log = Log::passing();
        drop(log.rows.drain::<std::ops::Range<usize>>(rows));
        log.report("")
    };
    assert!(without(5000..5031).lacks("Time with no reading") && without(5000..5030).meets("Time with no reading"));
    assert!(without(5000..5001).passes() && without(5000..5001).warns_of("no reading from 5000 s to 5001 s"));
    let paused = without(10_400..10_800);
    assert!(paused.passes() && paused.warns_of("no points for 400") && windows(&paused)[2] == 299.0);
}

#[test]
fn nor_can_a_sensor_that_drops_out() {
    for (column, cell, warning) in [
        ("T_amb", "0", "T_amb jumps at 5000 s"),
        ("elevation", "9000", "elevation jumps at 5000 s"),
        ("speed", "0", "check the speed"),
    ] {
        assert!(failing().set(column, 5000..5200, cell).report("").warns_of(warning), "{column}");
    }
    let stuck = Log::loaded(1000).set("m_CO2", (0..1000).step_by(2), "20").set("m_NOx", (0..1000).step_by(2), "2");
    assert!(stuck.report("").warnings.is_empty());
    assert!(stuck.set("m_NOx", 400..800, "0").report("").lacks("Readings of NOx"));
    let stepped = Log::loaded(1000).set("m_CO2", 500..600, "20").report("");
    assert!(stepped.warns_of("NOx holds one value from 1 s to 1000 s"));
    assert!(failing().set("zeroing", 5000..5901, "1").report("").warns_of("zero check from 5000 s"));
    let zeros = failing().set("speed", 5000..5200, "0").set("m_CO2", 5000..5200, "0").set("T_amb", 5000..5200, "0");
    assert!(zeros.report("").warns_of("T_amb jumps at 5000 s"));
}

#[test]
fn a_brief_loss_passes_only_where_the_highest_rate_in_its_place_would() {
    let with_peak = |peak| {
        let log = Log::loaded(14_602).set("speed", 11_302..11_902, "0").set("m_CO2", 11_302..14_603, "2");
        log.set("m_NOx", 11_302..14_603, "0.5").set("m_NOx", [3000], peak).set("elevation", 5000..5020, "").report("")
    };
    // In bin 1, 21 s at 900 mg/s would add 28 g/hr, and at 100 mg/s 3 g/hr.
    assert!(with_peak("100").passes() && with_peak("100").warns_of("no reading from 5000 s to 5020 s"));
    assert!(with_peak("900").lacks("Time with no reading: NOx in bin 1") && !with_peak("900").passes());
    let often = |step| Log::loaded(2000).set("m_NOx", (50..2000).step_by(step), "").report("");
    assert!(often(200).meets("Time with no reading") && !often(50).meets("Time with no reading"));
}

#[test]
fn a_blank_speed_is_a_stop_only_where_there_is_no_co2() {
    let silent = Log::passing().set("speed", 10_302..10_902, "");
    assert!(silent.report("").lacks("Time with no reading"));
    let report = silent.set("m_CO2", 10_302..10_902, "0.01").report("");
    assert!(report.passes() && report.warns_of("600 points have no speed"));
}

#[test]
fn a_wrong_unit_is_noticed() {
    for (right, wrong) in [
        ("m_NOx (mg/s)", "m_NOx (mg/hr)"),
        ("m_NOx (mg/s)", "m_NOx (g/s)"),
        ("m_CO2 (g/s)", "m_CO2 (g/hr)"),
        ("m_CO2 (g/s)", "m_CO2 (kg/s)"),
        ("m_CO2 (g/s)", "m_CO2 (kg/hr)"),
        ("degC", "degF"),
        ("degC", "K"),
        ("time (s)", "time (ms)"),
        ("time (s)", "time (min)"),
    ] {
        let report = failing().headed(right, wrong).attempt();
        assert!(!report.is_ok_and(|report| report.passes() && report.warnings.is_empty()), "{wrong}");
    }
    assert!(failing().headed("m_NOx (mg/s)", "m_NOx (mg/hr)").report("").lacks("Readings of NOx"));
    assert!(Log::loaded(400).all("T_amb", "77").refusal().contains("too hot"));
    assert_near(Log::loaded(400).all("T_amb", "68").headed("degC", "degF").report("").value("T_amb"), 20.0, 1e-9);
}

#[test]
fn a_flag_may_be_a_word_but_not_an_unknown_one() {
    for (off, on) in [("FALSE", "TRUE"), ("No", "Yes"), ("off", "on"), ("0", "True"), ("Inactive", "Active")] {
        let report = Log::loaded(1000).all("regenerating", off).set("regenerating", 500..510, on).report("");
        assert_eq!(report.value("N_bin2"), 689.0, "{on}");
        assert!(report.meets("Time with no reading"));
    }
    let path =
        Log::loaded(1000).all("zeroing", "SAMPLE").set("zeroing", 500..510, "ZERO").headed("zeroing", "Gas Path");
    assert_eq!(path.report("").value("N_bin2"), 689.0);
    // "Active" may be said of the measurement or of the zero check.
    assert!(Log::loaded(400).all("zeroing", "Active").refusal().contains("zeroing"));
    assert!(Log::loaded(400).all("regenerating", "Zero").refusal().contains("regenerating"));
    assert!(Log::passing().all("zeroing", "").set("zeroing", 500..510, "1").refusal().contains("zeroing"));
    assert!(!failing().set("zeroing", 5000..5200, "Purge").attempt().is_ok_and(|report| report.passes()));
}

#[test]
fn of_a_pems_s_own_headings_the_corrected_nox_is_read() {
    let log = Log::loaded(400).headed("m_CO2", "Instantaneous Mass CO2").headed("T_amb", "Local Ambient Temperature");
    let log = log.headed("m_NOx", "Corrected Instantaneous Mass NOx").headed("m_CO ", "Instantaneous Mass NOx ");
    assert_near(log.report("").value("e_NOx_bin2"), 50.0, 1e-9);
}

#[test]
fn a_clock_that_restarts_or_runs_fast_gives_no_pass() {
    assert!(Log::passing().timed(|row| (row % 5000).to_string()).refusal().contains("runs backwards"));
    let clock = |time: usize| format!("{:02}:{:02}:{:02}", time / 3600 % 24, time / 60 % 60, time % 60);
    assert!(Log::passing().timed(|row| clock(80_000 + row)).report("").passes());
    for restart in [0, 30_000, 70_000] {
        let report =
            Log::passing().timed(|row| clock(if row < 12_000 { 60_000 + row } else { restart + row - 12_000 }));
        assert!(!report.attempt().is_ok_and(|report| report.passes()), "{restart}");
    }
    // At 2 Hz, half a day would give enough windows.
    assert!(!Log::passing().timed(|row| (row as f64 / 2.0).to_string()).report("").meets("Mean time between points"));
}
