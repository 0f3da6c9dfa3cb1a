//! Each procedure's job as it was last left. A tab keeps its own, and a new tab starts from the latest.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use gloo::events::EventListener;
use gloo::utils::{document, window};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::StorageEvent;

use super::{settings, uploads};
use crate::app::browser::{self, notices, route};
use crate::error::{Error, Result, quoted};
use crate::framework::{Job, Procedure};
use crate::procedures;
use crate::run::table_sources;

thread_local! {
    /// Serves where storage is blocked or full.
    static IN_MEMORY: RefCell<BTreeMap<String, Job>> = const { RefCell::new(BTreeMap::new()) };
    /// The procedure whose latest job is not in storage yet.
    static UNWRITTEN: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Tells an open form that its job was replaced whole.
pub static REPLACED: LazyLock<ArcTrigger> = LazyLock::new(ArcTrigger::new);

fn key(procedure: &str) -> String {
    format!("draft/{procedure}")
}

pub fn load(procedure: &Procedure) -> Job {
    if let Some(job) = IN_MEMORY.with_borrow(|jobs| jobs.get(procedure.id).cloned()) {
        return job;
    }
    let key = key(procedure.id);
    let Some(text) =
        settings::read_text(settings::own(), &key).or_else(|| settings::read_text(settings::shared(), &key))
    else {
        return Job::new(procedure.id);
    };
    Job::parse(&text).and_then(|job| fitting(&job).map(|_| job)).unwrap_or_else(|error| {
        // The next keystroke writes over the draft, so it is set aside first.
        settings::write_text(settings::shared(), &format!("unreadable/{}", procedure.id), &text);
        let (name, message) =
            (format!("{}.job.json", procedure.id), format!("The form as you left it cannot be opened: {error}."));
        notices::offer("draft", message, "Download it", move || browser::download(&name, "application/json", &text));
        Job::new(procedure.id)
    })
}

/// Storage is slow, so the change is painted first.
pub fn save(job: &Job) {
    IN_MEMORY.with_borrow_mut(|jobs| jobs.insert(job.procedure.clone(), job.clone()));
    if UNWRITTEN.with_borrow(|id| id.as_ref() != Some(&job.procedure)) {
        write_now();
        UNWRITTEN.set(Some(job.procedure.clone()));
        browser::after_paint(Box::new(write_now));
    }
}

fn write_now() {
    let Some(id) = UNWRITTEN.take() else { return };
    let text = IN_MEMORY.with_borrow(|jobs| serde_json::to_string(&jobs.get(&id))).unwrap_or_default();
    for storage in [settings::own(), settings::shared()] {
        settings::write_text(storage, &key(&id), &text);
    }
}

/// A page that is left or hidden has no next paint.
pub fn write_on_leaving() {
    EventListener::new(&window(), "pagehide", |_| write_now()).forget();
    EventListener::new(&document(), "visibilitychange", |_| write_now()).forget();
}

/// The job's procedure, if its form has a place for everything in the job.
fn fitting(job: &Job) -> Result<&'static Procedure> {
    let procedure = procedures::find(&job.procedure)?;
    table_sources::check_table_names(procedure, job)?;
    match job.inputs.keys().find(|name| procedure.input(name).is_none()) {
        Some(name) => Err(Error::new(format!("{} has no input {}", procedure.id, quoted(name)))),
        None => Ok(procedure),
    }
}

fn show(job: &Job) {
    save(job);
    write_now();
    route::go_to(&job.procedure);
    REPLACED.notify();
}

/// Opens a job in its form. What was there can be had back.
pub fn replace(mut job: Job) {
    let before = match fitting(&job) {
        Ok(procedure) => load(procedure),
        Err(error) => return notices::fault("open", format!("The job cannot be opened: {error}.")),
    };
    job.tables.values_mut().for_each(uploads::lighten);
    show(&job);
    notices::dismiss("open");
    if !is_empty(&before) && (&before.inputs, &before.tables) != (&job.inputs, &job.tables) {
        offer_undo("The form's earlier values were replaced.", before);
    }
}

/// An example can be had again, so it is not worth an undo.
fn is_empty(job: &Job) -> bool {
    let is_example = |procedure: &Procedure| {
        procedure
            .examples
            .iter()
            .map(|example| example.job(procedure.id))
            .any(|example| (&example.inputs, &example.tables) == (&job.inputs, &job.tables))
    };
    job.record.is_empty() && (job.inputs.is_empty() && job.tables.is_empty() || fitting(job).is_ok_and(is_example))
}

pub fn offer_undo(text: &str, before: Job) {
    notices::offer("undo", text, "Undo", move || {
        let undone = fitting(&before).map(load);
        show(&before);
        if let Ok(undone) = undone {
            let text = "That is undone, and so is all that was entered since.";
            notices::offer("undo", text, "Redo", move || replace(undone.clone()));
        }
    });
}

/// Every stored text that may name an upload.
pub fn texts() -> Vec<String> {
    write_now();
    let of_procedure = |procedure: &&Procedure| {
        let aside = settings::read_text(settings::shared(), &format!("unreadable/{}", procedure.id));
        [settings::own(), settings::shared()]
            .map(|storage| settings::read_text(storage, &key(procedure.id)))
            .into_iter()
            .chain([aside])
    };
    procedures::CATALOG
        .iter()
        .flat_map(of_procedure)
        .chain([settings::RECORDINGS, settings::RECORDING].map(|key| settings::read_text(settings::shared(), key)))
        .flatten()
        .collect()
}

/// When another tab changes the form that is open here, this tab keeps its own and offers the other.
pub fn watch_other_tabs() {
    let listener = EventListener::new(&window(), "storage", |event| {
        let Some(event) = event.dyn_ref::<StorageEvent>() else { return };
        let page = route::current().0;
        let theirs = event.new_value().filter(|_| event.key() == Some(format!("{}{}", settings::PREFIX, key(&page))));
        if let Some(theirs) = theirs.and_then(|text| Job::parse(&text).ok()) {
            let text = "Another tab has changed this form. This tab keeps its own values, and a new tab starts from the latest change.";
            notices::offer("other tab", text, "Use the other tab's", move || replace(theirs.clone()));
        }
    });
    listener.forget();
}
