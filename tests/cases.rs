//! The acceptance cases, through the command line: each `NAME.job.json` beside its `NAME.expect.json`.
#![cfg(not(target_arch = "wasm32"))]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn is_close(found: &Value, wanted: f64, tolerance: &Value) -> bool {
    found.as_f64().is_some_and(|found| (found - wanted).abs() <= tolerance.as_f64().unwrap())
}

fn table_faults(found: &Value, expected: &Value, folder: &Path) -> Vec<String> {
    let csv = fs::read_to_string(folder.join(expected["file"].as_str().unwrap())).unwrap();
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let fault = |(name, tolerance): (&String, &Value)| {
        let column = rows[0].iter().position(|heading| heading == name).unwrap();
        let values = found[name]["values"].as_array().cloned().unwrap_or_default();
        if values.len() != rows.len() - 1 {
            return Some(format!("{name} has {} rows", values.len()));
        }
        let wrong = values
            .iter()
            .zip(&rows[1..])
            .position(|(value, row)| !is_close(value, row[column].parse().unwrap(), tolerance))?;
        Some(format!("{name} row {} is {}", wrong + 1, values[wrong]))
    };
    members(&expected["tolerance"]).filter_map(fault).collect()
}

fn faults(job: &Path) -> Vec<String> {
    let expected: Value =
        serde_json::from_slice(&fs::read(job.to_str().unwrap().replace(".job.", ".expect.")).unwrap()).unwrap();
    let run = Command::new(env!("CARGO_BIN_EXE_calc1065")).arg("run").arg(job).arg("--json").output().unwrap();
    let refusal = String::from_utf8_lossy(&run.stderr).to_lowercase();
    let status = run.status.code().and_then(|code| ["pass", "fail", "refused"].get(code as usize).copied());
    let mut allowed = expected["or"].as_array().into_iter().flatten().chain([&expected["status"]]);
    if !allowed.any(|own| own.as_str() == status) {
        return vec![format!("{} {refusal}", run.status)];
    } else if status == Some("refused") {
        let words = expected["mentions"].as_array().cloned().unwrap_or_default();
        let missing = words.iter().filter(|word| !refusal.contains(&word.as_str().unwrap().to_lowercase()));
        return missing.map(|word| format!("no {word} in {refusal}")).collect();
    }
    let result: Value = serde_json::from_slice(&run.stdout).unwrap();
    let outputs = members(&expected["outputs"]).map(|(name, wanted)| (name, wanted, &result["outputs"][name]["value"]));
    let wrong = outputs.filter(|(_, wanted, found)| !is_close(found, wanted[0].as_f64().unwrap(), &wanted[1]));
    let tables = members(&expected["tables"])
        .flat_map(|(name, table)| table_faults(&result["tables"][name], table, job.parent().unwrap()));
    let is_silent = expected["warns"] == true && result["warnings"][0].is_null();
    wrong
        .map(|(name, wanted, found)| format!("{name} is {found}, not {wanted}"))
        .chain(tables)
        .chain(is_silent.then(|| "no warning".to_owned()))
        .collect()
}

fn check_cases_under(root: &Path) {
    let folders = entries(root);
    let files = folders.iter().filter(|folder| folder.is_dir()).flat_map(|folder| entries(folder));
    let jobs: Vec<PathBuf> = files.filter(|file| file.to_string_lossy().ends_with(".job.json")).collect();
    let found: Vec<String> = jobs
        .iter()
        .flat_map(|job| faults(job).into_iter().map(|fault| format!("{}: {fault}", job.display())))
        .collect();
    assert!(!jobs.is_empty() && found.is_empty(), "{found:#?}");
}

#[test]
fn every_case_gives_what_is_expected() {
    check_cases_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"));
}

#[test]
#[ignore = "needs labs' own files, in the folder that CALC1065_FIELD_DATA names"]
fn field_data_gives_the_labs_results() {
    check_cases_under(Path::new(&std::env::var("CALC1065_FIELD_DATA").unwrap()));
}

#[test]
#[ignore = "needs labs' own files, in the folder that CALC1065_FIELD_DATA names"]
fn a_real_trip_gives_its_masses_as_a_whole_test() {
    let folder = Path::new(&std::env::var("CALC1065_FIELD_DATA").unwrap()).join("pems");
    let job = serde_json::json!({
        "procedure": "emission-test",
        "inputs": { "fuel": "e10", "ignition": "spark", "NOx_humidity": "uncorrected" },
        "tables": {
            "log": { "file": "trip.csv", "columns": { "torque": "", "n_exh": "Exhaust mass flow rate #1" } },
            "analyzers": { "text": "species,basis\nCO2,wet\nCO,wet\nNOx,wet\n" },
        },
    });
    let outcome = calc1065::run(&job.to_string(), &folder).unwrap();
    for gas in ["CO2", "CO", "NOx"] {
        let expected = fs::read(folder.join(format!("{}.expect.json", gas.to_lowercase()))).unwrap();
        let expected = serde_json::from_slice::<Value>(&expected).unwrap()["outputs"]["m"][0].as_f64().unwrap();
        // The instrument takes one density for all exhaust, and the balance gives each sample its own.
        assert!((outcome.output(&format!("m_{gas}")).unwrap() / expected - 1.0).abs() < 0.015, "{gas}");
    }
}
