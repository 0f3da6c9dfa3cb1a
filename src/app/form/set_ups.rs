//! The cell's set-up: saved by name, exported and imported, and kept for the next test.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::{self, notices};
use crate::app::draft::Draft;
use crate::app::store::{drafts, records};
use crate::app::widgets::{
    block, button, file_button, labelled, live_text, maybe, menu, paragraph, reactive, text_box,
};
use crate::app::{engine, keeping};
use crate::framework::Job;
use crate::table::Text;
use crate::workbench::naming::slug;
use crate::workbench::{Question, test_day};

fn with_set_up(job: Job, then: impl FnOnce(Job) + 'static) {
    engine::with_text(job, Question::SetUp, |text| Job::parse(&text).map(then).unwrap_or_default());
}

/// Opens the job's set-up, with nothing of its test.
pub fn start_from(job: Job) {
    start_with(job, None);
}

/// And with one input filled in.
pub fn start_with(job: Job, input: Option<(&'static str, String)>) {
    with_set_up(job, |mut next| {
        if let Some((name, text)) = input {
            next.inputs.insert(name.to_owned(), Text(text));
        }
        drafts::replace(next);
        window().scroll_to_with_x_and_y(0.0, 0.0);
    });
}

pub fn next_test(draft: Draft, class: &'static str) -> AnyView {
    maybe(
        test_day::has_tests(draft.procedure)
            .then(|| button("Next test", class, move || start_from(draft.job.get_untracked()))),
    )
}

fn import(files: Vec<web_sys::File>) {
    spawn_local(async move {
        for file in files {
            let stem = file.name().split('.').next().unwrap_or_default().to_owned();
            match browser::read(&file).await.and_then(Job::from_bytes) {
                Ok(job) => with_set_up(job, move |set_up| {
                    let name = Some(set_up.set_up_name.clone()).filter(|name| !name.is_empty()).unwrap_or(stem);
                    keeping::add_record(test_day::named(set_up.clone(), &name, &browser::today()));
                    drafts::replace(Job { set_up_name: name, ..set_up });
                }),
                Err(error) => notices::fault("open", format!("{} cannot be imported: {error}.", file.name())),
            }
        }
    });
}

/// The latest of each name.
fn saved(draft: Draft) -> AnyView {
    let mut all: Vec<Job> = Vec::new();
    for job in
        records::readable().into_iter().filter(|job| job.procedure == draft.procedure.id && test_day::is_set_up(job))
    {
        if all.iter().all(|own| own.set_up_name != job.set_up_name) {
            all.push(job);
        }
    }
    let options = all.iter().map(|job| (job.record.id.clone(), job.set_up_name.clone())).collect();
    menu("Use a set-up…", options, move |id| {
        all.iter().filter(|job| job.record.id == id).cloned().for_each(start_from)
    })
}

fn keeper(draft: Draft) -> AnyView {
    let name = StoredValue::new(draft.job.with_untracked(|job| job.set_up_name.clone()));
    let with_named = move |then: fn(Job)| {
        let name = name.get_value().trim().to_owned();
        if name.is_empty() {
            return notices::tell("Give the set-up a name first.");
        }
        with_set_up(draft.job.get_untracked(), move |set_up| {
            then(test_day::named(set_up, &name, &browser::today()));
            draft.edit(|job| job.set_up_name = name);
        });
    };
    let export = |set_up: Job| {
        let file = format!("{}.set-up.json", slug(&set_up.set_up_name));
        engine::with_text(set_up, Question::Portable, move |text| browser::download(&file, "application/json", &text));
    };
    let actions = vec![
        labelled("Call this set-up", text_box("text", name.get_value(), move |text| name.set_value(text))),
        button("Save the set-up", "", move || with_named(keeping::add_record)),
        button("Export the set-up", "download", move || with_named(export)),
        file_button("Import a set-up", None, import),
    ];
    let hint = "A set-up is all that stays from test to test. It has no logs, checks or results. Saved ones are in Records, and in its backup.";
    block("keeper", vec![block("actions", actions), paragraph("hint", hint)])
}

pub fn bar(draft: Draft) -> AnyView {
    if !test_day::has_tests(draft.procedure) {
        return maybe(None);
    }
    let is_open = RwSignal::new(false);
    let name = Memo::new(move |_| draft.job.with(|job| job.set_up_name.clone()));
    let title =
        live_text(
            "",
            move || if name.get().is_empty() { "Set-up".to_owned() } else { format!("Set-up: {}", name.get()) },
        );
    view! {
        <div class="actions set-up">
            {next_test(draft, "")}
            {reactive(move || saved(draft))}
            <button type="button" class="quiet" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|is| *is = !*is)>{title}</button>
        </div>
        {reactive(move || maybe(is_open.get().then(|| keeper(draft))))}
    }
    .into_any()
}
