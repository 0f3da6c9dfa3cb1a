//! Saved records, and the backup that holds them all.

use serde::Serialize;
use serde_json::Value;

use super::board::entry::{self, Entry};
use crate::error::{Error, Result};
use crate::framework::{FORMAT, Job, Procedure, Record, Report, with_warnings};
use crate::present::html::{self, escape};
use crate::table::Content;
use crate::units::{Variable, with_unit};

/// A longer result table is recomputed and not kept.
const MOST_ROWS_KEPT: usize = 200;

/// Ends the name of a record's copy.
pub const COPY: &str = " (copy)";

/// Refuses what is neither a job of a known procedure nor an entry of the board.
pub fn check_known(job: &Job) -> Result<()> {
    if entry::is_entry(job) { Entry::of(job).map(drop) } else { crate::procedures::find(&job.procedure).map(drop) }
}

/// The job with its result inside it. A job that is refused, such as a cycle without a map, is kept without one.
pub fn with_result(job: &Job, report: Option<&Report>) -> Job {
    let mut job = job.clone();
    job.record.result = report.map_or(Value::Null, |report| report.summary(MOST_ROWS_KEPT));
    job
}

/// Empty where there was no result, or nothing to say of it.
pub fn saved_verdict_html(record: &Record) -> String {
    let result = &record.result;
    let count = |name: &str| result[name].as_array().map_or(0, Vec::len);
    let mark =
        |class: &str, words: &str| format!("<b class=\"mark {class}\">{words}{}</b>", with_warnings(count("warnings")));
    match (result["status"].as_str(), count("checks"), count("warnings")) {
        (None, ..) | (Some("pass"), 0, 0) => String::new(),
        (Some("pass"), 0, _) => mark("warned", "Calculated"),
        (Some("pass"), _, 0) => mark("pass", "✓ Pass"),
        (Some("pass"), ..) => mark("warned", "Pass"),
        _ => mark("fail", "✕ Fail"),
    }
}

/// The verdict and the first figures as they were saved, and the version that gave them.
pub fn saved_result_html(procedure: &Procedure, record: &Record) -> String {
    const MOST_FIGURES: usize = 6;
    let (result, text) = (&record.result, |value: &Value| escape(value.as_str().unwrap_or_default()));
    let figure = |variable: &&Variable| {
        let output = result["outputs"].get(variable.name)?;
        let value = with_unit(output["text"].as_str()?, output["unit"].as_str()?);
        Some(format!("<span>{} = {}</span>", html::heading(variable), escape(&value)))
    };
    if result["status"].as_str().is_none() {
        return String::new();
    }
    let verdict = saved_verdict_html(record);
    let figures: String = procedure.outputs.iter().filter_map(figure).take(MOST_FIGURES).collect();
    format!("{verdict}{figures}<span class=\"hint\">by version {}</span>", text(&result["version"]))
}

#[derive(Serialize)]
struct Backup {
    format: u32,
    /// Each is a job. One that is damaged is here as the text that was stored.
    records: Vec<Value>,
}

/// From each record's text, with its files inside it.
pub fn backup(records: impl IntoIterator<Item = String>) -> String {
    let records = records.into_iter().map(|text| serde_json::from_str(&text).unwrap_or(Value::String(text))).collect();
    serde_json::to_string_pretty(&Backup { format: FORMAT, records }).unwrap_or_default()
}

/// The records of a backup, or the one of a job file. One that cannot be read does not hold up the others.
pub fn unpack(bytes: Vec<u8>) -> Result<Vec<Result<Job>>> {
    let Ok(Content::Text { text, .. }) = Content::from_plain_bytes(bytes) else {
        return Err(Error::new("the file is not a job or a backup"));
    };
    let mut file: Value = serde_json::from_str(&text)
        .map_err(|cause| Error::new(format!("the file is not a job or a backup: {cause}")))?;
    match (file["format"].as_u64(), file.get_mut("records").map(Value::take)) {
        (Some(format), Some(_)) if format != u64::from(FORMAT) => Err(Error::new(format!(
            "the backup has format {format}, and this version of calc1065 reads format {FORMAT}; use a newer version"
        ))),
        (_, Some(Value::Array(records))) => Ok(records.iter().map(|record| Job::parse(&record.to_string())).collect()),
        _ => Ok(vec![Ok(Job::parse(&text)?)]),
    }
}

/// Whether every word of the query is somewhere in the texts, in either case.
pub fn matches<'a>(query: &str, texts: impl IntoIterator<Item = &'a str>) -> bool {
    let all = texts.into_iter().collect::<Vec<_>>().join(" ").to_lowercase();
    query.to_lowercase().split_whitespace().all(|word| all.contains(word.trim_start_matches('§')))
}
