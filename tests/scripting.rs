//! The command as scripts use it: batches, set-ups, standard input and the descriptions as JSON.
#![cfg(not(target_arch = "wasm32"))]

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The exit code, standard output and standard error.
fn command(folder: &Path, arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calc1065"));
    command
        .current_dir(folder)
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let done = child.wait_with_output().unwrap();
    (done.status.code().unwrap(), String::from_utf8(done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap())
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Logs of 1, 2 and 3 kJ over 2π, one with a gap, one that is no log, and a job in a folder of its own.
fn day() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let log = |torque: u32, last: u32| {
        format!("time (s),speed (r/s),A7 (N*m)\n0,5,{torque}\n1,5,{torque}\n2,5,{torque}\n{last},5,{torque}\n")
    };
    ["jobs", "again"].into_iter().for_each(|name| fs::create_dir(folder.path().join(name)).unwrap());
    [("a.csv", 50, 3), ("=b.csv", 100, 3), ("again/a.csv", 150, 3), ("gap.csv", 50, 9)]
        .into_iter()
        .for_each(|(name, torque, last)| write(name, &log(torque, last)));
    write("bad.csv", "no numbers");
    let table = json!({ "file": "../a.csv", "columns": { "torque": "A7 (N*m)" } });
    write(
        "jobs/work.json",
        &json!({ "procedure": "work", "tables": { "log": table }, "display": { "W": "kJ" } }).to_string(),
    );
    folder
}

#[test]
fn one_bad_file_stops_no_other_and_the_worst_code_is_given() {
    let day = day();
    let (code, out, _) =
        command(day.path(), "batch jobs/work.json --table log a.csv bad.csv missing.csv gap.csv =b.csv --json", "");
    let results = parsed(&out);
    let column =
        |name: &str| results.as_array().unwrap().iter().map(|own| own[name].as_str().unwrap_or("")).collect::<Vec<_>>();
    assert_eq!((code, column("status")), (2, vec!["pass", "refused", "refused", "fail", "pass"]));
    assert!(column("file")[2] == "missing.csv" && column("error")[1].contains("no rows of numbers"));
    assert!((results[4]["outputs"]["W"]["value"].as_f64().unwrap() - 2.0 * std::f64::consts::TAU).abs() < 1e-9);
    assert_eq!(command(day.path(), "batch jobs/work.json --table log a.csv gap.csv", "").0, 1);
    assert!(command(day.path(), "batch jobs/work.json --table points a.csv", "").2.contains("no table"));
}

#[test]
fn a_batch_gives_a_row_and_a_report_each_and_the_spread_of_those_that_passed() {
    let day = day();
    let (_, out, remarks) = command(
        day.path(),
        "batch jobs/work.json --table log a.csv =b.csv again/a.csv gap.csv --reports out --summary sum.json",
        "",
    );
    let lines: Vec<_> = out.lines().collect();
    assert!(
        lines.len() == 5 && lines[0].contains("file,status,verdict,W (kJ)") && lines[2].starts_with("'=b.csv,pass"),
        "{out}"
    );
    assert!(remarks.contains("W: mean 12.5664 kJ, standard deviation 6.28319 kJ, of 3"), "{remarks}");
    assert_eq!(parsed(&fs::read_to_string(day.path().join("sum.json")).unwrap())[0]["count"], 3);
    assert!(fs::read_to_string(day.path().join("out/a.csv-2.html")).unwrap().contains("again/a.csv"));
    assert_eq!(fs::read_dir(day.path().join("out")).unwrap().count(), 4);
}

#[test]
fn a_batch_names_what_belongs_to_one_test_and_serves_them_all() {
    let day = day();
    let job = fs::read_to_string(day.path().join("jobs/work.json")).unwrap().replacen(
        '{',
        r#"{"inputs":{"t_started":"1 s"},"#,
        1,
    );
    let (_, out, _) = command(day.path(), "batch - --table log a.csv =b.csv --json", &job);
    assert!(parsed(&out)[1]["warnings"][0].as_str().unwrap().ends_with("every file: t_started."), "{out}");
}

#[test]
fn a_set_up_is_written_by_name_and_used_by_a_job_on_standard_input() {
    let day = day();
    fs::write(day.path().join("jobs/cell.json"), command(day.path(), "set-up jobs/work.json --name Cell4", "").1)
        .unwrap();
    let job =
        json!({ "procedure": "work", "set_up": "jobs/cell.json", "tables": { "log": { "file": "again/a.csv" } } });
    let result = parsed(&command(day.path(), "run - --json", &job.to_string()).1);
    assert!((result["outputs"]["W"]["value"].as_f64().unwrap() - 3.0 * std::f64::consts::TAU).abs() < 1e-9);
    assert!(result["notes"].to_string().contains("Cell4"));
    // A whole job may serve as a set-up, and its own log does not come along.
    let (code, _, error) = command(day.path(), "run - --set-up jobs/work.json", r#"{"procedure":"work"}"#);
    assert!(code == 2 && error.contains("table log: is needed"), "{error}");
    assert!(command(day.path(), "run - --set-up jobs/work.json", r#"{"procedure":"gravity"}"#).2.contains("it is for"));
}

#[test]
fn descriptions_and_completions_are_written_for_scripts() {
    let described = parsed(&command(Path::new("."), "describe emission-test --json", "").1);
    let part = |name: &str| {
        described["inputs"].as_array().unwrap().iter().find(|own| own["name"] == name).unwrap()["belongs_to"].clone()
    };
    assert_eq!([part("alpha"), part("m_PMfil")], ["set-up", "test"]);
    assert_eq!(command(Path::new("."), "run -", &described["example"].to_string()).0, 0);
    assert!(command(Path::new("."), "completions bash", "").1.contains("emission-test"));
}
