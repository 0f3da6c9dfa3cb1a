//! The commands, as a user runs them.
#![cfg(not(target_arch = "wasm32"))]

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

/// The exit code, standard output and standard error.
fn calc1065(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let run = Command::new(env!("CARGO_BIN_EXE_calc1065")).current_dir(folder).args(arguments).output().unwrap();
    (run.status.code().unwrap(), String::from_utf8(run.stdout).unwrap(), String::from_utf8(run.stderr).unwrap())
}

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_job_that_describe_gives_runs_for_every_procedure() {
    let folder = tempfile::tempdir().unwrap();
    let listed: Vec<Value> = serde_json::from_str(&calc1065(folder.path(), &["list", "--json"]).1).unwrap();
    assert!(listed.iter().any(|entry| entry["id"] == "cfv-calibration"));
    for id in listed.iter().map(|entry| entry["id"].as_str().unwrap()) {
        let description = calc1065(folder.path(), &["describe", id]).1;
        fs::write(folder.path().join("job.json"), description.split_once("A job to start from\n").unwrap().1).unwrap();
        let (code, text, refusal) = calc1065(folder.path(), &["run", "job.json"]);
        assert!(code < 2 && text.contains("40 CFR"), "{id}: {refusal}");
    }
}

#[test]
fn examples_sets_printed_beside_computed() {
    let (code, text, _) = calc1065(project(), &["examples"]);
    assert_eq!(code, 0);
    assert!(text.lines().any(|line| line.contains("printed 9.8178291229")
        && line.contains("computed 9.8061992")
        && line.contains("Misprint")));
}

#[test]
fn inspect_says_how_a_file_is_read() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.txt"),
        b"Cell 4\r\nZeit;T\r\nhh:mm:ss;\xB0C\r\n23:59:59;20,5\r\n00:00:01;1.020,5\r\n",
    )
    .unwrap();
    let found: Value = serde_json::from_str(&calc1065(folder.path(), &["inspect", "a.txt", "--json"]).1).unwrap();
    assert_eq!(
        [&found["encoding"], &found["separator"], &found["header_row"]],
        [&json!("windows-1252"), &json!("semicolon"), &json!(2)]
    );
    assert_eq!(found["columns"][0]["values"], json!([0.0, 2.0]));
    assert_eq!([&found["columns"][1]["unit"], &found["columns"][1]["values"]], [&json!("°C"), &json!([20.5, 1020.5])]);
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    fs::File::create(folder.path().join("big.csv")).unwrap().set_len(500_000_001).unwrap();
    let (code, _, refusal) = calc1065(folder.path(), &["inspect", "big.csv"]);
    assert!(code == 2 && refusal.contains("500 MB"), "{refusal}");
}

#[test]
fn the_report_names_its_file_by_hash_and_never_overwrites_it() {
    let folder = tempfile::tempdir().unwrap();
    let job = json!({ "procedure": "statistics", "tables": { "values": { "file": "v.csv" } }, "record": { "notes": "<script>1</script>" } });
    fs::write(folder.path().join("job.json"), job.to_string()).unwrap();
    fs::write(folder.path().join("v.csv"), "y\n1\n2\n").unwrap();
    assert_eq!(calc1065(folder.path(), &["run", "job.json", "--report", "report.html"]).0, 0);
    let report = fs::read_to_string(folder.path().join("report.html")).unwrap();
    // By sha256sum.
    assert!(
        report.contains("d0afd9f4acd8f423d4ee2ac4db5699d56b77ef72b991ab6f732f71893c0584e3")
            && report.contains("&lt;script&gt;1")
            && !report.contains("<script")
    );
    assert_eq!(calc1065(folder.path(), &["run", "job.json", "--report", "./v.csv"]).0, 2);
    assert_eq!(fs::read_to_string(folder.path().join("v.csv")).unwrap(), "y\n1\n2\n");
}

#[test]
fn a_result_table_comes_as_csv_in_the_chosen_units() {
    let (code, csv, _) =
        calc1065(project(), &["run", "tests/cases/3-cycles/denormalize-declared.job.json", "--csv", "reference"]);
    assert_eq!(code, 0);
    assert!(
        csv.starts_with("time (s),speed (r/min),torque (N*m),power (kW),idle\r\n1,741.35,279.32"),
        "{}",
        &csv[..90]
    );
}

/// Long enough for many pieces. Its power is 2π kW throughout, and each row's remark is the one that `remark` gives.
fn long_work_log(heading: &[u8], remark: impl Fn(u32) -> &'static [u8]) -> Vec<u8> {
    let row = |time| [b"Running;", remark(time), format!(";{time},0;6,0E+002;\"100,0\"\r\n").as_bytes()].concat();
    [heading, b";Note;time (s);speed (r/min);torque (N*m)\r\n", &(0..72_000).flat_map(row).collect::<Vec<_>>()].concat()
}

#[test]
fn a_long_log_is_read_whole_whatever_its_encoding_and_wherever_an_odd_row_is() {
    let folder = tempfile::tempdir().unwrap();
    let job = json!({ "procedure": "work", "tables": { "log": { "file": "a.csv" } }, "display": { "W": "kW*hr" } });
    fs::write(folder.path().join("job.json"), job.to_string()).unwrap();
    let logs = [
        long_work_log(b"State", |_| b"ok"),
        long_work_log("\u{feff}État".as_bytes(), |time| if time % 30_000 == 9 { "é".as_bytes() } else { b"" }),
        long_work_log(b"\xC9tat", |time| if time > 40_000 { b"\xE9" } else { b"" }),
        long_work_log(b"State", |time| if time == 50_000 { b"\xE9" } else { b"" }),
        long_work_log(b"State", |time| if time == 30_000 { b"\"two\r\nlines\"" } else { b"" }),
    ];
    for (index, log) in logs.into_iter().enumerate() {
        fs::write(folder.path().join("a.csv"), &log).unwrap();
        let (_, text, refusal) = calc1065(folder.path(), &["run", "job.json", "--json"]);
        let result: Value = serde_json::from_str(&text).expect(&refusal);
        let times = result["tables"]["power"]["time"]["values"].as_array().unwrap();
        assert!(times.iter().map(Value::as_f64).eq((0..72_000).map(|time| Some(time.into()))), "log {index}");
        assert!((result["outputs"]["W"]["value"].as_f64().unwrap() - 20.0 * std::f64::consts::TAU).abs() < 1e-6);

        fs::write(folder.path().join("a.csv"), [&log[..], b"Running;;72000;OVER?!x;1\r\n"].concat()).unwrap();
        let refusal = calc1065(folder.path(), &["run", "job.json"]).2;
        assert!(refusal.contains(&format!("row 72001 (line {})", 72_002 + index / 4)), "log {index}: {refusal}");
    }
}

#[test]
fn the_samples_of_several_intervals_come_in_order_and_add_up_to_the_true_mass() {
    let (folder, cases) = (tempfile::tempdir().unwrap(), project().join("tests/cases/5-emissions"));
    let read = |name: &str| serde_json::from_slice::<Value>(&fs::read(cases.join(name)).unwrap()).unwrap();
    let mut job = read("raw.job.json");
    job["inputs"].as_object_mut().unwrap().retain(|name, _| name != "start" && name != "end");
    job["display"] = json!({ "samples.m_rateNOx": "g/s" });
    job["tables"] = json!({
        "log": { "file": cases.join("raw.csv") },
        "analyzers": { "file": cases.join("raw-analyzers.csv") },
        "intervals": { "text": "WF,start (s),end (s)\n0.5,0,110.1\n0.5,110.1,120\n" },
    });
    fs::write(folder.path().join("job.json"), job.to_string()).unwrap();
    let (_, text, refusal) = calc1065(folder.path(), &["run", "job.json", "--csv", "samples"]);
    let mut lines = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let rate = lines.next().expect(&refusal).iter().position(|heading| *heading == "m_rateNOx (g/s)").unwrap();
    let rows: Vec<[f64; 3]> = lines.map(|cells| [0, 1, rate].map(|column| cells[column].parse().unwrap())).collect();
    let expected = (0..1200).map(|row| (if row < 1101 { 1.0 } else { 2.0 }, f64::from(row) / 10.0));
    assert!(rows.iter().map(|[interval, time, _]| (*interval, *time)).eq(expected));
    let [truth, tolerance] = [0, 1].map(|at| read("raw.expect.json")["outputs"]["m_NOx"][at].as_f64().unwrap());
    assert!((rows.iter().map(|[.., rate]| 0.1 * rate).sum::<f64>() - truth).abs() < tolerance);
}
