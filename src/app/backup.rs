//! All records out as one file, and records back in without overwriting any.

use super::browser::{self, notices};
use super::engine;
use super::store::records::{self, Stored};
use crate::error::{Result, listed};
use crate::framework::Job;
use crate::workbench::{Question, archive, test_day};

/// With its files inside it.
async fn portable(stored: &Stored) -> Result<String> {
    match &stored.job {
        Ok(job) => engine::ask_text(job, Question::Portable).await,
        Err(_) => Ok(stored.text.clone()),
    }
}

pub async fn export() -> Result<()> {
    let (mut texts, mut incomplete) = (Vec::new(), Vec::new());
    for stored in records::refresh().await?.iter().rev() {
        texts.push(portable(stored).await.unwrap_or_else(|error| {
            incomplete.push(error);
            stored.text.clone()
        }));
    }
    browser::download(
        &format!("calc1065-backup-{}.json", browser::today()),
        "application/json",
        &archive::backup(texts),
    );
    if !incomplete.is_empty() {
        notices::fault(
            "backup",
            format!("{} records went into the backup without a file: {}.", incomplete.len(), listed(incomplete)),
        );
    }
    Ok(())
}

enum Imported {
    New,
    AlreadyHere,
    BesideAnother,
}

async fn import_one(job: Result<Job>, here: &mut Vec<Stored>) -> Result<Imported> {
    let mut job = job?;
    crate::procedures::find(&job.procedure)?;
    let outcome = match here.iter().find(|stored| stored.id == job.record.id) {
        None => Imported::New,
        Some(own) if portable(own).await.and_then(|text| Job::parse(&text)).as_ref() == Ok(&job) => {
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
    let job = records::add(job).await?;
    here.push(Stored { id: job.record.id.clone(), text: String::new(), job: Ok(job) });
    Ok(outcome)
}

pub async fn import(files: Vec<web_sys::File>) -> Result<()> {
    let (mut here, mut counts, mut faults) = (records::refresh().await?, [0; 3], Vec::new());
    for file in &files {
        for job in browser::read(file).await.and_then(archive::unpack).unwrap_or_else(|error| vec![Err(error)]) {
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
