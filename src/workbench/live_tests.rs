//! Bindings and captures.

use super::capture::{self, Choices};
use super::{binding, grid::Grid};
use crate::framework::Job;
use crate::live::board::Board;
use crate::live::message::{Channel, Hello, Message, Sample};
use crate::procedures::{self, find};
use crate::run::table_sources::NoFiles;
use crate::table::{TableSource, Text};

/// Ten seconds at 1 Hz, on a clock like ours. Each reading is 1 above its mean and then 1 below.
fn board(channels: &[(&str, f64)]) -> Board {
    let (mut board, named) = (Board::default(), channels.iter().map(|(heading, _)| Channel::of_heading(heading)));
    board.take(Ok(Message::Hello(Hello { channels: named.clone().collect(), ..Hello::default() })), 0.0);
    for second in 0..=10 {
        let (time, swing) = (f64::from(second), if second % 2 == 0 { 1.0 } else { -1.0 });
        let values = named.clone().zip(channels).map(|(own, (_, mean))| (own.name, Some(mean + swing))).collect();
        board.take(Ok(Message::Sample(Sample { time, waited: 0.0, values, problem: None })), time);
    }
    board
}

fn capture_onto(before: Option<&TableSource>, board: &Board, now: f64) -> crate::error::Result<TableSource> {
    let spec = find("cfv-calibration")?.tables[0];
    capture::with_row(spec, before, &capture::bound(spec, &Choices::new(), board, 3.0, now), 0.003, false)
}

#[test]
fn a_bound_input_gives_a_result_only_while_its_reading_is_fresh_and_of_its_kind() {
    let (procedure, board) = (find("gravity").unwrap(), board(&[("angle (deg)", 44.0), ("p (kPa)", 44.0)]));
    let result = |channel: &str, now: f64| {
        let mut job = Job::new(procedure.id);
        job.inputs.insert("latitude".to_owned(), Text(format!("live:{channel}")));
        let report = crate::run::run(&binding::resolved(procedure, &job, &board, now), &mut NoFiles);
        report.map(|report| report.output("a_g").unwrap().value).ok()
    };
    // The printed example of 1065.630, at 45°.
    assert!((result("angle", 10.5).unwrap() - 9.806_199_202_6).abs() < 1e-9);
    assert_eq!([result("angle", 14.0), result("p", 10.5), result("other", 10.5)], [None; 3]);
}

#[test]
fn a_reading_with_an_error_status_is_marked_and_gives_no_result() {
    let (variable, mut board) =
        (find("gravity").unwrap().input("latitude").unwrap().variable, board(&[("angle (deg)", 44.0)]));
    for (problem, bound, shown) in
        [(Some("status 3"), Err("has an error status"), "45 (error status)"), (None, Ok("45 deg"), "45")]
    {
        let (values, problem) = (vec![("angle".to_owned(), Some(45.0))], problem.map(str::to_owned));
        board.take(Ok(Message::Sample(Sample { time: 11.0, waited: 0.0, values, problem })), 11.0);
        let row = &crate::present::channels::rows(&board, 11.0)[0];
        assert_eq!((row.value.as_str(), row.is_fresh), (shown, bound.is_ok()));
        assert_eq!(binding::reading(variable, "angle", &board, 11.0).as_deref().map_err(String::as_str), bound);
    }
}

#[test]
fn a_captured_row_has_each_mean_and_spread_in_the_tables_own_units() {
    let first = board(&[("n_ref (mol/s)", 30.0), ("p_in (kPa)", 98.0), ("T_in (°C)", 25.0), ("dp (kPa)", 35.0)]);
    let second = board(&[("n_ref (mol/s)", 29.0), ("p_in (hPa)", 960.0), ("T_in (°F)", 68.0), ("dp (kPa)", 33.0)]);
    let table = capture_onto(Some(&capture_onto(None, &first, 10.0).unwrap()), &second, 10.0).unwrap();
    let grid = Grid::of(&table).unwrap();
    let column = |name: &str| {
        let index = grid.columns.iter().position(|(own, _)| own == name).unwrap();
        grid.rows.iter().map(|row| row[index].as_str()).collect::<Vec<_>>()
    };
    assert_eq!([column("p_in"), column("T_in")], [["98", "96"], ["25", "20"]]);
    // Four readings at ±1 have a standard deviation of √(4/3).
    assert_eq!([column("p_in spread"), column("T_in spread")], [["1.15", "0.115"], ["1.15", "0.642"]]);
}

#[test]
fn a_field_takes_the_mean_of_the_last_30_seconds_and_of_no_fewer() {
    let variable = find("converter-efficiency").unwrap().input("x_NOref").unwrap().variable;
    let mut board = board(&[("NO (ppm)", 400.0), ("p (kPa)", 98.0)]);
    assert!(capture::mean_for(variable, "NO", &board, 10.0).is_err());
    for second in 11..=50 {
        let (time, values) = (f64::from(second), [("NO", f64::from(second)), ("p", 98.0)]);
        let values = values.into_iter().map(|(name, value)| (name.to_owned(), Some(value))).collect();
        board.take(Ok(Message::Sample(Sample { time, waited: 0.0, values, problem: None })), time);
    }
    // The whole numbers from 20 to 50, whose halves have the means 27 and 42.5.
    let capture::Mean { text, steadiness, .. } = capture::mean_for(variable, "NO", &board, 50.0).unwrap();
    assert!(text == "35 ppm" && steadiness.contains("was 9.1") && steadiness.contains("by 16"), "{text} {steadiness}");
    assert!(capture::mean_for(variable, "NO", &board, 60.0).is_err_and(|why| why.contains("stale")));
    assert!(capture::mean_for(variable, "p", &board, 50.0).is_err());
}

#[test]
fn an_unsteady_mean_leaves_a_warning_for_as_long_as_it_is_the_input() {
    let take = |job: &mut Job, name: &str, reading: &dyn Fn(u32) -> f64| {
        let mut board = board(&[("x (ppm)", 0.0)]);
        for second in 11..=50 {
            let (time, values) = (f64::from(second), [("x".to_owned(), Some(reading(second)))].into_iter().collect());
            board.take(Ok(Message::Sample(Sample { time, waited: 0.0, values, problem: None })), time);
        }
        let variable = find(&job.procedure).unwrap().input(name).unwrap().variable;
        capture::mean_for(variable, "x", &board, 50.0).unwrap().put(job, name);
    };
    let warns = |job: &Job| crate::run::run(job, &mut NoFiles).unwrap().warnings.concat().contains("was not steady");
    let noise = |second: u32| f64::from(second % 2) - 0.5;
    let mut job = find("converter-efficiency").unwrap().examples[0].job("converter-efficiency");
    let readings: [(&dyn Fn(u32) -> f64, bool); 4] = [
        (&|second| 800.0 + noise(second), false),
        (&|second| 790.0 + 0.3 * f64::from(second), true),
        (&|second| 790.0 + 0.2 * f64::from(second), false),
        (&|second| if second < 22 { 700.0 } else { 800.0 }, true),
    ];
    for (reading, is_unsteady) in readings {
        take(&mut job, "x_NOref", reading);
        assert_eq!(warns(&job), is_unsteady, "{:?}", job.inputs["x_NOref"]);
    }
    job.inputs.insert("x_NOref".to_owned(), Text("801 ppm".to_owned()));
    assert!(!warns(&job));
    let mut job = Job::new("hc-contamination");
    take(&mut job, "x_THCinit", &|second| 0.3 + noise(second));
    assert!(!warns(&job));
    take(&mut job, "x_THCinit", &|second| 0.03 * f64::from(second));
    assert!(warns(&job));
}

#[test]
fn nothing_is_captured_from_a_stale_or_missing_channel_or_over_a_file() {
    let channels = [("n_ref (mol/s)", 30.0), ("T_in (°C)", 25.0), ("dp (kPa)", 35.0), ("p_in (kPa)", 98.0)];
    let refusal = |before, board: &Board, now| capture_onto(before, board, now).unwrap_err().to_string();
    assert!(refusal(None, &board(&channels), 14.0).contains("stale"));
    assert!(refusal(None, &board(&channels[..3]), 10.0).contains("Choose a channel for p_in"));
    let file =
        TableSource { name: Some("a.csv".to_owned()), text: Some("x\n1\n".to_owned()), ..TableSource::default() };
    assert!(refusal(Some(&file), &board(&channels), 10.0).contains("holds a file"));
}

#[test]
fn a_row_that_was_not_steady_is_a_warning_until_it_is_left_out() {
    let board = board(&[("n_ref (mol/s)", 36.0), ("p_in (kPa)", 98.0), ("T_in (°C)", 25.0), ("dp (kPa)", 35.0)]);
    let spec = find("cfv-calibration").unwrap().tables[0];
    let bound = capture::bound(spec, &Choices::new(), &board, 3.0, 10.0);
    let steady = capture::with_row(spec, None, &bound, 0.1, false).unwrap();
    let mut job = procedures::find("cfv-calibration").unwrap().examples[0].job("cfv-calibration");
    job.tables.insert("points".to_owned(), capture::with_row(spec, Some(&steady), &bound, 0.003, false).unwrap());
    let warnings = |job: &Job| crate::run::run(job, &mut NoFiles).unwrap().warnings.concat();
    assert!(warnings(&job).contains("not steady when captured: row 2 by"), "{}", warnings(&job));
    job.tables.get_mut("points").unwrap().omit = vec![2];
    assert!(!warnings(&job).contains("not steady"));
}
