//! All records out as one file, and records back in without overwriting any.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::Blob;

use super::browser::{self, notices};
use super::engine;
use super::store::records::{self, Stored};
use super::store::{settings, uploads};
use crate::error::{Error, Result, listed, quoted};
use crate::framework::Job;
use crate::workbench::tar_backup::{self, BLOCK, Entry, FILES, MARK, RECORDS};
use crate::workbench::{Question, archive, test_day};

/// The day of the last export.
pub static LAST: LazyLock<ArcRwSignal<Option<String>>> =
    LazyLock::new(|| ArcRwSignal::new(settings::read("last backup")));

/// With its files inside it.
async fn portable(stored: &Stored) -> Result<String> {
    match &stored.job {
        Ok(job) => engine::ask_text(job, Question::Portable).await,
        Err(_) => Ok(stored.text.clone()),
    }
}

fn blob_of(parts: impl IntoIterator<Item = JsValue>) -> Result<Blob> {
    Blob::new_with_blob_sequence(&parts.into_iter().collect::<Array>())
        .map_err(|thrown| Error::new(browser::cause(&thrown)))
}

fn tar(records: &[Stored], files: BTreeMap<&String, Blob>) -> Result<Blob> {
    let bytes = |bytes: &[u8]| JsValue::from(Uint8Array::from(bytes));
    let mut entries = vec![(MARK.0.to_owned(), blob_of([MARK.1.into()])?)];
    entries.extend(files.into_iter().map(|(id, blob)| (id.replacen(uploads::PREFIX, FILES, 1), blob)));
    for (index, stored) in records.iter().enumerate() {
        entries.push((format!("{RECORDS}{}.job.json", index + 1), blob_of([stored.text.as_str().into()])?));
    }
    let mut parts = Vec::new();
    for (name, blob) in entries {
        let [before, after] = tar_backup::wrapping(&name, blob.size() as u64)?;
        parts.extend([bytes(&before), blob.into(), bytes(&after)]);
    }
    blob_of(parts.into_iter().chain([bytes(&[0; 2 * BLOCK as usize])]))
}

fn lacking(stored: &Stored, why: &str) -> String {
    format!("that of {} {why}", quoted(stored.job.as_ref().map_or(&stored.id, |job| &job.record.name)))
}

pub async fn export() -> Result<()> {
    let all: Vec<Stored> = records::refresh().await?.into_iter().rev().collect();
    // Why a record lacks a file, by its id.
    let (mut files, mut used, mut incomplete) = (BTreeMap::new(), 0, BTreeMap::new());
    for (stored, job) in all.iter().filter_map(|stored| Some((stored, stored.job.as_ref().ok()?))) {
        for id in uploads::of(job) {
            if let Some(blob) = uploads::get(id).await {
                used += blob.size() as u64;
                files.insert(id, blob);
            } else {
                incomplete.insert(stored.id.clone(), lacking(stored, "is no longer in this browser"));
            }
        }
    }
    let name = format!("calc1065-backup-{}", browser::today());
    let own: u64 = all.iter().map(|stored| stored.text.len() as u64).sum();
    if tar_backup::is_needed(own + files.values().map(|blob| blob.size() as u64).sum::<u64>(), own + used) {
        browser::download_from(&format!("{name}.tar"), &browser::address_of_blob(tar(&all, files)?.into()));
    } else {
        let mut texts = Vec::new();
        for stored in &all {
            texts.push(portable(stored).await.unwrap_or_else(|error| {
                incomplete.entry(stored.id.clone()).or_insert_with(|| lacking(stored, &format!("failed: {error}")));
                stored.text.clone()
            }));
        }
        browser::download(&format!("{name}.json"), "application/json", &archive::backup(texts));
    }
    settings::write("last backup", &browser::today());
    LAST.set(Some(browser::today()));
    if !incomplete.is_empty() {
        let records =
            if incomplete.len() == 1 { "1 record".to_owned() } else { format!("{} records", incomplete.len()) };
        let why = listed(incomplete.into_values());
        notices::fault("backup", format!("{records} went into the backup without a file: {why}."));
    }
    Ok(())
}

fn part(file: &Blob, start: u64, size: u64) -> Result<Blob> {
    let part = file.slice_with_f64_and_f64(start as f64, start.saturating_add(size) as f64).ok();
    part.filter(|part| part.size() as u64 == size).ok_or_else(|| Error::new("the backup is cut short"))
}

/// Stores its files, and adds its records to `jobs`, up to any damage.
async fn unpack_tar(file: &Blob, jobs: &mut Vec<Result<Job>>) -> Result<()> {
    let mut at = 0;
    while let Some(Entry { name, start, size, next }) =
        tar_backup::entry(&browser::read(&part(file, at, BLOCK)?).await?, at)?
    {
        let content = part(file, start, size)?;
        if name == MARK.0 {
            tar_backup::check_mark(&browser::read(&content).await?)?;
        } else if let Some(id) = name.strip_prefix(FILES) {
            uploads::restore(&format!("{}{id}", uploads::PREFIX), content).await?;
        } else if name.starts_with(RECORDS) {
            jobs.push(browser::read(&content).await.and_then(Job::from_bytes));
        }
        at = next;
    }
    Ok(())
}

async fn unpack(file: &Blob) -> Vec<Result<Job>> {
    let start = async { browser::read(&part(file, 0, MARK.0.len() as u64)?).await };
    let mut jobs = Vec::new();
    let outcome = match start.await.is_ok_and(|start| start == MARK.0.as_bytes()) {
        true => unpack_tar(file, &mut jobs).await,
        false => browser::read(file).await.and_then(archive::unpack).map(|all| jobs = all),
    };
    jobs.extend(outcome.err().map(Err));
    jobs
}

/// Whether the two differ in no more than where their files are.
async fn is_same(own: &Stored, job: &Job) -> bool {
    if own.job.as_ref() == Ok(job) {
        return true;
    }
    let theirs = match uploads::of(job).next() {
        Some(_) => engine::ask_text(job, Question::Portable).await.and_then(|text| Job::parse(&text)),
        None => Ok(job.clone()),
    };
    theirs.is_ok() && portable(own).await.and_then(|text| Job::parse(&text)) == theirs
}

enum Imported {
    New,
    AlreadyHere,
    BesideAnother,
}

async fn import_one(job: Result<Job>, here: &mut Vec<Stored>) -> Result<Imported> {
    let mut job = job?;
    archive::check_known(&job)?;
    let outcome = match here.iter().find(|stored| stored.id == job.record.id) {
        None => Imported::New,
        Some(own) if is_same(own, &job).await => {
            return Ok(Imported::AlreadyHere);
        }
        Some(_) => {
            job.record.id.clear();
            if test_day::is_set_up(&job) {
                job.set_up_name.push_str(" (imported)");
            }
            job.record.name.push_str(" (imported)");
            Imported::BesideAnother
        }
    };
    for source in job.tables.values_mut() {
        uploads::lighten_once(source).await;
    }
    let job = records::add(job).await?;
    here.push(Stored { id: job.record.id.clone(), text: String::new(), job: Ok(job) });
    Ok(outcome)
}

pub async fn import(files: Vec<web_sys::File>) -> Result<()> {
    let (mut here, mut counts, mut faults) = (records::refresh().await?, [0; 3], Vec::new());
    for file in &files {
        for job in unpack(file).await {
            match import_one(job, &mut here).await {
                Ok(outcome) => counts[outcome as usize] += 1,
                Err(error) => faults.push(format!("{}: {error}", file.name())),
            }
        }
    }
    let [new, same, beside] = counts;
    let summary = format!(
        "Imported: {new} new, {same} already here, {beside} kept beside a different record with the same id. Nothing was overwritten."
    );
    match faults.is_empty() {
        true => notices::offer("backup", summary, "OK", || ()),
        false => notices::fault("backup", format!("{summary} Not imported: {}.", listed(faults))),
    }
    Ok(())
}
