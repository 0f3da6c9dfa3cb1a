//! Printing puts the report in the page's place.

use std::cell::RefCell;

use gloo::events::EventListener;
use gloo::utils::{document, window};

use super::browser::route;
use super::engine;
use super::store::settings::UNIT_SYSTEM;
use super::store::{board, drafts};
use crate::framework::{Job, Procedure};
use crate::procedures;
use crate::workbench::{Reply, binding};
use leptos::prelude::GetUntracked;

thread_local! {
    /// The browser does not wait for the worker, so the report of a large job is made before printing starts.
    static PREPARED: RefCell<Option<(Job, String)>> = const { RefCell::new(None) };
}

pub fn print(job: Job) {
    let question = board::report(&job, false);
    engine::with_text(job, question, move |article| {
        PREPARED.set(open_draft().map(|(_, draft)| (draft, article)));
        fill();
        let _ = window().print();
    });
}

fn open_draft() -> Option<(&'static Procedure, Job)> {
    let procedure = procedures::find(&route::current().0).ok()?;
    Some((procedure, Job { unit_system: UNIT_SYSTEM.get_untracked(), ..drafts::load(procedure) }))
}

/// With the report of the open form, or with nothing, so that the page itself prints.
fn fill() {
    let article = open_draft().and_then(|(procedure, draft)| {
        let prepared = PREPARED.with_borrow(Clone::clone).filter(|(own, _)| *own == draft);
        prepared.map(|(_, article)| article).or_else(|| {
            let job = super::live::state::with_board(|board, now| binding::resolved(procedure, &draft, board, now));
            if let Reply::Text(article) = engine::ask_at_once(&job, &board::report(&job, false))? {
                Some(article)
            } else {
                None
            }
        })
    });
    if let Some(sheet) = document().get_element_by_id("printed") {
        sheet.set_inner_html(&article.unwrap_or_default());
    }
}

pub fn watch() {
    EventListener::new(&window(), "beforeprint", |_| fill()).forget();
    EventListener::new(&window(), "afterprint", |_| {
        PREPARED.take();
        document().get_element_by_id("printed").iter().for_each(|sheet| sheet.set_inner_html(""))
    })
    .forget();
}
