//! Analyzer response, on straight ramps, whose crossings interpolation finds exactly.

use super::{NoFiles, assert_near, csv, job, refusal, run};
use crate::framework::{Job, Report};
use crate::procedures::find;
use crate::run::table_sources::read_one;
use crate::table::{Cell, Table};
use crate::workbench::transfer;

const HOLD: f64 = 40.0;

/// Steps of 800 ppm that start 2 s after each switch. The times are those from 10 to 90 %.
fn ramps(rate: f64, cycles: u32, rise: f64, fall: f64) -> Vec<[f64; 3]> {
    let sample = |index: u32| {
        let time = f64::from(index) / rate;
        let (hold, since) = ((time / HOLD) as u32, time % HOLD);
        let done = |duration: f64| ((since - 2.0) * 0.8 / duration).clamp(0.0, 1.0);
        let share = if hold % 2 == 1 {
            done(rise)
        } else if hold > 0 {
            1.0 - done(fall)
        } else {
            0.0
        };
        [time, f64::from(hold % 2), 800.0 * share]
    };
    (0..(rate * HOLD) as u32 * (2 * cycles + 1)).map(sample).collect()
}

fn text(rows: Vec<[f64; 3]>) -> String {
    csv("time (s),valve,x (ppm)", rows)
}

#[track_caller]
fn timed(inputs: &str, rows: Vec<[f64; 3]>) -> Report {
    run("analyzer-response", inputs, &[("log", &text(rows))])
}

fn usual() -> Vec<[f64; 3]> {
    ramps(5.0, 7, 4.0, 8.0)
}

#[test]
fn the_times_are_those_of_the_ramps() {
    let report = timed("", usual());
    assert!(report.passes() && report.warnings.is_empty() && report.plots.len() == 2);
    for (name, expected) in
        [("t_rise", 4.0), ("t_fall", 8.0), ("t_up", 4.5), ("t_down", 7.0), ("t_50", 5.75), ("f", 5.0)]
    {
        assert_near(report.value(name), expected, 1e-9);
    }
    assert_near(timed("t_tee = 0.25 s", usual()).value("t_50"), 6.0, 1e-9);
}

#[test]
fn rise_and_fall_take_ten_seconds_at_most() {
    assert!(timed("", ramps(5.0, 7, 9.99, 9.99)).passes());
    assert!(!timed("", ramps(5.0, 7, 10.01, 5.0)).meets("Mean rise"));
    assert!(!timed("", ramps(5.0, 7, 5.0, 10.01)).meets("Mean fall"));
}

#[test]
fn a_response_holds_five_updates_unless_they_come_at_five_hertz() {
    assert!(timed("", ramps(2.0, 7, 2.51, 2.51)).passes());
    let passes = |inputs: &str, rise: f64, fall: f64| timed(inputs, ramps(10.0, 7, rise, fall)).passes();
    assert!(passes("f_record = 2 Hz", 2.501, 2.501));
    assert!(!passes("f_record = 2 Hz", 2.499, 4.0) && !passes("f_record = 10 Hz | f_update = 2 Hz", 4.0, 2.499));
    assert!(passes("f_update = 5 Hz", 0.8, 0.8) && !passes("f_update = 4.99 Hz", 0.8, 0.8));
    assert!(
        timed("f_record = 5 Hz", usual()).passes()
            && !timed("f_record = 5.01 Hz", usual()).meets("Frequency of this log")
    );
}

#[test]
fn a_quick_logger_does_not_pass_for_a_slow_analyzer() {
    let held = |rise: f64| {
        let rows = ramps(10.0, 7, rise, rise);
        (0..rows.len()).map(|row| [rows[row][0], rows[row][1], rows[row / 10 * 10][2]]).collect::<Vec<_>>()
    };
    for inputs in ["", "f_update = 10 Hz"] {
        let report = timed(inputs, held(3.0));
        assert_near(report.value("f"), 1.0, 1e-9);
        assert!(!report.passes() && report.warns_of("changes only at"));
    }
    assert!(timed("", held(0.5)).lacks("Update frequency"));
}

/// Evenly spread up to `size` either way, and the same in every run.
fn with_noise(mut rows: Vec<[f64; 3]>, size: f64) -> Vec<[f64; 3]> {
    let mut state = 1_u32;
    for row in &mut rows {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        row[2] += size * (2.0 * f64::from(state) / f64::from(u32::MAX) - 1.0);
    }
    rows
}

#[test]
fn noise_on_an_analog_output_is_no_update() {
    let rows = ramps(10.0, 7, 3.0, 3.0);
    let held = (0..rows.len()).map(|row| [rows[row][0], rows[row][1], rows[row / 10 * 10][2]]).collect();
    let report = timed("", with_noise(held, 1.0));
    assert_near(report.value("f"), 1.0, 1e-9);
    assert!(!report.passes());
    for size in [0.1, 1.0, 2.0, 4.0, 16.0] {
        assert_near(timed("", with_noise(rows.clone(), size)).value("f"), 10.0, 1e-9);
    }
}

#[test]
fn noise_does_not_shorten_a_slow_response() {
    // A first-order lag of 10.3 s from 10 to 90 %, with noise of up to 2 % of its step.
    let mut reading = 0.0;
    let sample = |index: u32| {
        let valve = f64::from(index / 800 % 2);
        reading += (800.0 * valve - reading) * -(-0.1 * 9_f64.ln() / 10.3).exp_m1();
        [f64::from(index) / 10.0, valve, reading]
    };
    let report = timed("", with_noise((0..12_000).map(sample).collect(), 16.0));
    assert_near(report.value("t_rise"), 10.3, 0.25);
    assert_near(report.value("t_fall"), 10.3, 0.25);
}

#[test]
fn minutes_that_are_read_as_seconds_are_remarked() {
    let rows = ramps(1.0, 7, 14.0, 14.0).into_iter().map(|[time, valve, x]| [time / 60.0, valve, x]);
    assert!(timed("", rows.collect()).warns_of("the unit of time"));
}

#[test]
fn seven_cycles_must_be_whole() {
    assert!(!timed("", ramps(5.0, 6, 4.0, 4.0)).meets("Full cycles"));
    let spoiled = |change: &dyn Fn(&mut Vec<[f64; 3]>), words: &str| {
        let mut rows = usual();
        change(&mut rows);
        let report = timed("", rows);
        assert!(report.value("cycles") == 6.0 && !report.passes() && report.warns_of(words), "{:?}", report.warnings);
    };
    spoiled(&|rows| rows.retain(|row| row[0] < 14.0 * HOLD), "log ends");
    spoiled(&|rows| rows.retain(|row| row[0] < 14.0 * HOLD + 8.0), "clear step");
    spoiled(&|rows| rows.retain(|row| !(44.0..45.0).contains(&row[0])), "gap");
    spoiled(&|rows| rows.retain(|row| !(39.0..41.0).contains(&row[0])), "gap");
    spoiled(&|rows| rows[300][2] = 0.0, "clear step");
}

#[test]
fn a_pulse_from_the_valve_or_a_gap_on_a_plateau_changes_no_time() {
    let mut rows = usual();
    rows[201][2] = 200.0;
    rows.retain(|row| !(60.0..63.0).contains(&row[0]));
    let report = timed("", rows);
    assert!(report.passes());
    assert_near(report.value("t_rise"), 4.0, 1e-9);
}

#[test]
fn a_log_that_shows_no_steps_is_refused_or_fails() {
    let changed = |change: fn([f64; 3]) -> [f64; 3]| usual().into_iter().map(change).collect::<Vec<_>>();
    let refused = |log: &str| refusal("analyzer-response", "", &[("log", log)]);
    assert!(refused(&text(changed(|[time, valve, x]| [time, 1.0 - valve, x]))).contains("does not rise"));
    assert!(refused(&text(changed(|[time, _, x]| [time, 0.0, x]))).contains("never goes"));
    assert!(refused(&text(usual()).replace("\n60,1,800\n", "\n60,1,\n")).contains("row 301"));
    assert!(refused(&text(usual()).replace("\n60,1,800\n", "\n60,,800\n")).contains("row 301"));
    assert!(!timed("", changed(|[time, valve, _]| [time, valve, valve + 3.0 * (7.0 * time).sin()])).passes());
}

#[test]
fn a_slow_analyzer_does_not_pass_by_steps_that_are_cut_short() {
    // A first-order lag takes ln 9 time constants from 10 to 90 %.
    let lagging = |rise: f64, hold: u32| {
        let mut reading = 0.0;
        let sample = |index: u32| {
            let valve = f64::from(index / (5 * hold) % 2);
            let row = [f64::from(index) / 5.0, valve, reading];
            reading += (800.0 * valve - reading) * -(-0.2 * 9_f64.ln() / rise).exp_m1();
            row
        };
        timed("", (0..75 * hold).map(sample).collect())
    };
    for hold in [12, 16, 20, 24, 28] {
        assert!(!lagging(10.15, hold).passes(), "{hold}");
    }
    assert!(lagging(10.15, 20).lacks("Full response") && lagging(9.9, 60).passes());
    let nearly = lagging(6.0, 17);
    assert!(nearly.passes() && nearly.warns_of("a little short"));
}

#[test]
fn the_method_has_its_own_limits() {
    let passes = |inputs: &str| timed(inputs, usual()).passes();
    assert!(passes("range = 3999 ppm") && !passes("range = 4001 ppm") && timed("", usual()).skips("Smallest step"));
    let dry = ["0.010 mol/mol", "0.0101 mol/mol", ""]
        .map(|water| passes(&format!("compensation = after-dryer | x_H2Omax = {water}")));
    assert_eq!(dry, [true, false, false]);
    assert!(timed("compensation = continuous", usual()).skips("Water in the span gas"));
    let with_blip = |size: f64| {
        let mut rows = usual();
        rows[570][2] = size;
        timed("between_steps = ambient-air", rows).meets("Stability")
    };
    assert_eq!([3.99, 4.01].map(with_blip), [true, false]);
}

/// The analyzers of `onto`, once it has been handed a t_50 of 5.75 s.
fn handed(gas: &str, onto: Job) -> Table {
    let from = job("analyzer-response", &format!("species = {gas}"), &[("log", &text(ramps(2.0, 7, 4.0, 8.0)))]);
    let report = crate::run::run(&from, &mut NoFiles).unwrap();
    let next = transfer::handed(&from, &report, &report.handoffs[0].label, onto).unwrap();
    let spec = find("emission-test").unwrap().tables.iter().find(|spec| spec.name == "analyzers").unwrap();
    read_one(spec, &next.tables["analyzers"], None, &mut NoFiles).unwrap()
}

fn cells<'a>(table: &'a Table, name: &str) -> Vec<Cell<'a>> {
    table.columns.iter().find(|own| own.variable.name == name).unwrap().values.iter().collect()
}

#[test]
fn the_transformation_time_becomes_that_analyzers_delay_and_nothing_else_changes() {
    let test = |analyzers: &str| job("emission-test", "", &[("analyzers", analyzers)]);
    let analyzers =
        "species,basis,role,delay (ms),refspan (ppm)\nCO,dry,,1000,50\nhc,wet,,2000,30\nTHC,wet,high,3000,900\n";
    let table = handed("THC", test(analyzers));
    assert_eq!(cells(&table, "delay"), [1.0, 5.75, 3.0].map(Cell::Number));
    assert_eq!(cells(&table, "basis"), ["dry", "wet", "wet"].map(Cell::Word));
    let table = handed("NOx", test("species,basis\nCO,dry\n"));
    assert_eq!(cells(&table, "delay"), [Cell::Blank, Cell::Number(5.75)]);
    assert_eq!(cells(&table, "species"), ["CO", "NOx"].map(Cell::Word));
    let crate::framework::Form::Choice(gases) = find("analyzer-response").unwrap().input("species").unwrap().form
    else {
        panic!("a choice");
    };
    for (gas, _) in &gases[1..] {
        assert_eq!(cells(&handed(gas, Job::new("emission-test")), "species"), [Cell::Word(gas)]);
    }
}
