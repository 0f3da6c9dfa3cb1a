//! The saved records: search, copy, delete, export and import, and each meter's history.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::{self, notices};
use crate::app::form::{set_ups, toolbar};
use crate::app::result::chart;
use crate::app::store::drafts;
use crate::app::store::records::{self, Stored};
use crate::app::store::settings::UNIT_SYSTEM;
use crate::app::widgets::{self, block, button, card, file_button, maybe, paragraph, reactive, select};
use crate::app::{backup, widgets::markup};
use crate::error::Result;
use crate::framework::Job;
use crate::support::sorting::sort_by_key;
use crate::workbench::board::entry;
use crate::workbench::{archive, history, test_day};
use crate::{charts, procedures};

/// Runs a change to the records, then shows them as they now are.
pub(super) fn change(work: impl Future<Output = Result<()>> + 'static) {
    spawn_local(async move {
        if let Err(error) = work.await {
            notices::fault("storage", format!("That was not done: {error}."));
        }
        let _ = records::refresh().await;
    });
}

pub(super) fn delete(Stored { id, text, .. }: Stored) {
    change(async move {
        records::write(&id, None).await?;
        notices::offer("undo", "The record was deleted.", "Undo", move || {
            let (id, text) = (id.clone(), text.clone());
            change(async move { records::write(&id, Some(&text)).await });
        });
        Ok(())
    });
}

fn copy(mut job: Job) {
    job.record.id.clear();
    if test_day::is_set_up(&job) {
        job.set_up_name.push_str(archive::COPY);
    }
    job.record.name.push_str(archive::COPY);
    change(async move { records::add(job).await.map(drop) });
}

fn record(stored: &Stored) -> AnyView {
    let own = stored.clone();
    let delete = button("Delete", "quiet", move || delete(own.clone()));
    let job = match &stored.job {
        Ok(job) => job,
        Err(error) => {
            let text = stored.text.clone();
            let download = button("Download as stored", "", move || {
                browser::download("record.job.json", "application/json", &text)
            });
            let problem = paragraph("error", format!("It is kept as it is, but cannot be opened: {error}."));
            return card("Unreadable record", vec![problem, block("actions", vec![download, delete])]);
        }
    };
    let (record, procedure) = (&job.record, procedures::find(&job.procedure).ok());
    let with_job = |label: &str, class, action: fn(Job)| {
        let job = job.clone();
        button(label, class, move || action(job.clone()))
    };
    let uses = record.handoffs().into_iter().map(|(label, to)| {
        let job = job.clone();
        button(format!("{label} →"), "", move || toolbar::hand_over(job.clone(), label.clone(), &to))
    });
    let is_set_up = test_day::is_set_up(job);
    let first = [
        if is_set_up {
            with_job("Start a test", "primary", set_ups::start_from)
        } else {
            with_job("Open", "primary", drafts::replace)
        },
        with_job("Export", "", toolbar::download_job),
        with_job("Copy", "", copy),
    ];
    let facts =
        [procedure.map_or("", |procedure| procedure.title), &record.equipment_id, &record.operator, &record.date];
    let facts = facts
        .into_iter()
        .chain(is_set_up.then_some("set-up"))
        .chain(job.is_simulated().then_some("simulated data"))
        .filter(|fact| !fact.is_empty())
        .collect::<Vec<_>>();
    let parts = vec![
        paragraph("hint", facts.join(" · ")),
        maybe(procedure.map(|procedure| markup("saved", archive::saved_result_html(procedure, record)))),
        maybe((!record.notes.is_empty()).then(|| paragraph("written", &record.notes))),
        block("actions", first.into_iter().chain(uses).chain([delete]).collect()),
    ];
    block("record", vec![card(if record.name.is_empty() { "Unnamed record" } else { &record.name }, parts)])
}

/// A chart for each piece of equipment that has two results or more.
fn histories(mut jobs: Vec<Job>) -> Vec<AnyView> {
    let meter = |job: &Job| (job.record.equipment_id.trim().to_owned(), job.procedure.clone(), job.is_simulated());
    jobs.retain(|job| !job.record.equipment_id.trim().is_empty() && !test_day::is_set_up(job));
    sort_by_key(&mut jobs, meter);
    let one = |jobs: &[Job]| {
        let (procedure, jobs) = (procedures::find(&jobs[0].procedure).ok()?, jobs.to_vec());
        let tracked = history::tracked(procedure, &jobs);
        let chosen = RwSignal::new(*tracked.first()?);
        let title = format!(
            "{}: {} over time{}",
            meter(&jobs[0]).0,
            procedure.title,
            if jobs[0].is_simulated() { " (simulated)" } else { "" }
        );
        let options = widgets::options(tracked.iter().map(|variable| (variable.name, variable.label)));
        let choose = move |name: String| {
            tracked.iter().filter(|variable| variable.name == name).for_each(|variable| chosen.set(variable))
        };
        let chart = reactive(move || {
            chart::still(&charts::draw(
                &history::plot(&jobs, chosen.get(), UNIT_SYSTEM.get()),
                browser::chart_width(),
                None,
            ))
        });
        let choice = select("Figure to plot", options, chosen.get_untracked().name, choose);
        Some(block(
            "history",
            vec![card(
                title,
                vec![choice, chart, paragraph("hint", "A result that failed, or had warnings, is hollow.")],
            )],
        ))
    };
    jobs.chunk_by(|a, b| meter(a) == meter(b)).filter_map(one).collect()
}

/// How near the records are to being lost.
fn safety() -> AnyView {
    if !records::ALL.with(|all| all.iter().flatten().any(|all| !all.is_empty())) {
        return maybe(None);
    }
    let last = backup::LAST
        .get()
        .map_or("No backup has been made here yet.".to_owned(), |day| format!("The last backup was made on {day}."));
    let refused =
        "This browser has refused persistent storage, so it may delete the records when it runs short of room.";
    match records::IS_PERSISTENT.get() {
        Some(false) => paragraph("note", format!("{refused} {last}")),
        _ => paragraph("hint", last),
    }
}

/// The board lists its own.
fn without_entries(mut all: Vec<Stored>) -> Vec<Stored> {
    all.retain(|stored| !stored.job.as_ref().is_ok_and(entry::is_entry));
    all
}

pub fn page() -> AnyView {
    change(async { Ok(()) });
    let query = RwSignal::new(String::new());
    let is_found = move |stored: &&Stored| match &stored.job {
        Ok(Job { record, procedure, .. }) => {
            let title = procedures::find(procedure).map_or("", |procedure| procedure.title);
            query.with(|query| {
                archive::matches(
                    query,
                    [
                        &record.name,
                        &record.equipment_id,
                        &record.cell,
                        &record.operator,
                        &record.date,
                        &record.notes,
                        title,
                    ],
                )
            })
        }
        Err(_) => true,
    };
    let list = reactive(move || match records::ALL.get().map(|all| all.map(without_entries)) {
        None => maybe(None),
        Some(Err(error)) => paragraph("error", format!("The records cannot be read: {error}. Job files still work.")),
        Some(Ok(all)) if all.is_empty() => {
            paragraph("hint", "There are no records yet. “Save as a record” stands beside every verdict.")
        }
        Some(Ok(all)) => {
            let found: Vec<&Stored> = all.iter().filter(is_found).collect();
            let charts = histories(found.iter().filter_map(|stored| stored.job.clone().ok()).collect());
            let count = paragraph("hint", format!("{} of {} records", found.len(), all.len()));
            block("", vec![count, block("records", charts.into_iter().chain(found.into_iter().map(record)).collect())])
        }
    });
    let hint = "Search by name, equipment, operator, date or note";
    view! {
        <div class="heading">
            <h1 tabindex="-1">"Records"</h1>
            <span class="summary">"Kept in this browser alone. Clearing the site's data deletes them, so export a backup now and then."</span>
        </div>
        <div class="actions search">
            <input type="search" aria-label=hint placeholder=hint on:input=move |event| query.set(event_target_value(&event)) />
            {button("Export all", "", || change(backup::export()))}
            {file_button("Import", None, |files| change(backup::import(files)))}
        </div>
        {reactive(safety)}
        {list}
    }
    .into_any()
}
