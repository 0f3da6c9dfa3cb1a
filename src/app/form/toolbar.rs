//! Whole jobs in and out of a form.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::{self, notices};
use crate::app::draft::Draft;
use crate::app::store::{drafts, records, uploads};
use crate::app::widgets::{self, block, button, file_button, menu, option_list, reactive};
use crate::app::{engine, keeping};
use crate::cfr::Edition;
use crate::error::{Error, Result};
use crate::framework::{Example, Job};
use crate::procedures;
use crate::workbench::{Question, naming, transfer};

pub fn toolbar(draft: Draft) -> AnyView {
    let procedure = draft.procedure;
    let load = move |example: &Example| drafts::replace(example.job(procedure.id));
    let is_in_use = Memo::new(move |_| draft.job.with(|job| !job.inputs.is_empty() || !job.tables.is_empty()));
    let first = procedure.examples.first().map(|example| {
        let label = if example.is_sample() { "Load a simulated sample" } else { "Load the regulation's example" };
        view! { <button type="button" class="primary" class:quiet=is_in_use on:click=move |_| load(example)>{label}</button> }.into_any()
    });
    let others =
        procedure.examples.iter().enumerate().filter(|_| procedure.examples.len() > 1).map(|(index, example)| {
            let origin = if example.is_sample() {
                "Simulated".to_owned()
            } else {
                format!("{}, {}", example.paragraph, example.edition.name())
            };
            (index.to_string(), format!("{origin}: {}", example.title))
        });
    let other = move |index: String| {
        index.parse().ok().and_then(|index: usize| procedure.examples.get(index)).map(load).unwrap_or_default()
    };
    let editions = Edition::ALL.map(|edition| (edition.name().to_owned(), format!("{} edition", edition.name())));
    let choose_edition = move |event| {
        let chosen = Edition::ALL.into_iter().find(|edition| edition.name() == event_target_value(&event));
        draft.edit(|job| job.edition = chosen.unwrap_or_default());
    };
    let edition = draft.job.with_untracked(|job| job.edition.name());
    block(
        "actions toolbar",
        vec![
            widgets::maybe(first),
            menu("All examples…", others.collect(), other),
            reactive(move || handoffs("Use a record…", &|to| to == procedure.id, |record, label, to| hand_over(record.clone(), label.to_owned(), to))),
            view! { <select data-input="edition" aria-label="Edition of Part 1065" on:change=choose_edition>{option_list(editions.into(), edition)}</select> }.into_any(),
            file_button("Open job", None, open_job),
            button("Save job", "", move || draft.as_shown().into_iter().for_each(download_job)),
            button("Copy a link", "", move || draft.as_shown().iter().for_each(keeping::copy_link)),
            button("Clear", "quiet", move || drafts::replace(Job::new(procedure.id))),
        ],
    )
}

/// The saved results that can be handed to the procedures that are wanted. `hand` gets the record, the hand-over's
/// label and its procedure.
pub fn handoffs(title: &'static str, is_wanted: &dyn Fn(&str) -> bool, hand: fn(&Job, &str, &str)) -> AnyView {
    let (mut offers, mut options) = (Vec::new(), Vec::new());
    for job in records::readable() {
        for (label, to) in job.record.handoffs().into_iter().filter(|(_, to)| is_wanted(to)) {
            options.push((offers.len().to_string(), format!("{}, {}: {label}", job.record.name, job.record.date)));
            offers.push((job.clone(), label, to));
        }
    }
    menu(title, options, move |index| {
        if let Some((job, label, to)) = index.parse().ok().and_then(|index: usize| offers.get(index)) {
            hand(job, label, to);
        }
    })
}

pub fn hand_over(from: Job, label: String, to: &str) {
    if let Ok(procedure) = procedures::find(to) {
        hand_onto(from, label, &drafts::load(procedure));
    }
}

pub fn hand_onto(from: Job, label: String, onto: &Job) {
    let before = onto.clone();
    engine::with_text(from, Question::Handoff { label, onto: onto.to_json() }, move |text| {
        let Ok(job) = Job::parse(&text) else { return };
        // In a long form, what was handed over may be far down.
        let filled = transfer::filled_in(&before, &job);
        drafts::replace(job);
        if !filled.is_empty() {
            notices::tell(format!("Filled in: {filled}."));
        }
    });
}

pub fn download_job(job: Job) {
    let name = naming::file_name(&job, "", "job.json");
    engine::with_text(job, Question::Portable, move |text| browser::download(&name, "application/json", &text));
}

/// A job, chosen together with any files that it names.
pub fn open_job(files: Vec<web_sys::File>) {
    async fn read(files: &[web_sys::File]) -> Result<Job> {
        let chosen = files.iter().find(|file| file.name().to_lowercase().ends_with(".json")).or(files.first());
        let mut job = Job::from_bytes(browser::read(chosen.ok_or_else(|| Error::new("no file was chosen"))?).await?)?;
        for source in job.tables.values_mut() {
            let wanted = source.file.as_ref().and_then(|path| path.rsplit(['/', '\\']).next());
            if let Some(file) = files.iter().find(|file| Some(file.name().as_str()) == wanted) {
                uploads::attach(source, file).await?;
            }
        }
        Ok(job)
    }
    if !files.is_empty() {
        spawn_local(async move {
            read(&files).await.map_or_else(
                |error| notices::fault("open", format!("The job cannot be opened: {error}.")),
                drafts::replace,
            )
        });
    }
}
