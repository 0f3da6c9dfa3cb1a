//! The ways to keep a piece of work, and to pass it on.

use leptos::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::browser::{self, notices, route};
use super::engine;
use super::store::{board, records};
use crate::framework::Job;
use crate::workbench::naming::file_name;
use crate::workbench::{Question, test_day, transfer};

pub fn download_report(job: Job) {
    let name = file_name(&job, "report", "html");
    let question = board::report(&job, true);
    engine::with_text(job, question, move |html| browser::download(&name, "text/html", &html));
}

pub fn save_record(mut job: Job) {
    job.forget_result();
    if job.record.date.is_empty() {
        job.record.date = browser::today();
    }
    if job.record.name.trim().is_empty() {
        job.record.name = crate::procedures::find(&job.procedure).map_or("", |procedure| procedure.title).to_owned();
    }
    engine::with_text(job, Question::Saved, |text| Job::parse(&text).map(add_record).unwrap_or_default());
}

pub fn add_record(job: Job) {
    spawn_local(async move {
        match records::add(job).await {
            Ok(job) => {
                let _ = records::refresh().await;
                let without =
                    if job.record.result.is_null() && !test_day::is_set_up(&job) { ", without a result" } else { "" };
                notices::tell(format!("Saved in Records as “{}”{without}.", job.record.name));
            }
            Err(error) => notices::fault(
                "storage",
                format!("The record was not saved: {error}. The form is unchanged; save it as a job file."),
            ),
        }
    });
}

/// Only a secure page may write to the clipboard. Elsewhere the link is shown, to be copied by hand.
pub fn copy_link(job: &Job) {
    let link = match transfer::to_link(job) {
        Ok(encoded) => route::link(&job.procedure, &format!("job={encoded}")),
        Err(error) => return notices::fault("action", format!("No link was made: {error}.")),
    };
    spawn_local(async move {
        let navigator = window().navigator();
        let can_copy = !browser::property(&navigator, "clipboard").is_undefined();
        if can_copy && JsFuture::from(navigator.clipboard().write_text(&link)).await.is_ok() {
            notices::tell("The link is copied. It holds the whole job.");
        } else {
            let _ = window().prompt_with_message_and_default("Copy this link", &link);
        }
    });
}
