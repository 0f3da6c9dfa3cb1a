//! A procedure's outcome: the verdict first, then criteria, results, charts, tables and the working.

pub mod chart;
mod figures;
mod progress;
mod table;
pub mod verdict;

use std::sync::Arc;

use leptos::prelude::*;

use super::details::Details;
use super::draft::Draft;

use super::widgets::{block, button, card, maybe, paragraph, reactive};
use crate::charts::Chart;
use crate::workbench::Shown;

pub fn results(draft: Draft) -> AnyView {
    let status = Memo::new(move |_| draft.outcome.with(verdict::status));
    let shown = Memo::new(move |_| draft.latest.get().shown);
    let controls = reactive(move || match status.get().as_str() {
        "working" => progress::progress(),
        "cancelled" => block("actions", vec![button("Start again", "", move || draft.recalculate())]),
        _ => maybe(None),
    });
    // Each part is drawn again only when it has changed itself.
    let part = move |is_same: fn(&Shown, &Shown) -> bool, draw: fn(Draft, &Shown) -> AnyView| {
        let differs = move |a: Option<&Option<Arc<Shown>>>, b: Option<&Option<Arc<Shown>>>| match (a, b) {
            (Some(Some(a)), Some(Some(b))) => !is_same(a, b),
            _ => a != b,
        };
        let own = Memo::new_owning(move |before: Option<Option<Arc<Shown>>>| {
            let now = shown.get();
            let has_changed = differs(before.as_ref(), Some(&now));
            (now, has_changed)
        });
        reactive(move || maybe(own.get().map(|shown| untrack(|| draw(draft, &shown)))))
    };
    let parts = vec![
        part(
            |a, b| a.warnings == b.warnings,
            |draft, shown| {
                figures::while_current(
                    draft,
                    shown.warnings.iter().map(|warning| paragraph("warning", warning)).collect(),
                )
            },
        ),
        part(figures::has_same_criteria, figures::criteria),
        part(figures::has_same_outputs, figures::outputs),
        part(
            |a, b| a.not_checked == b.not_checked,
            |draft, shown| figures::unless_refused(draft, "", vec![remarks("Not checked", &shown.not_checked)]),
        ),
        reactive(move || charts(draft, draft.details.charts.get())),
        reactive(move || {
            let pages = draft.details.tables.get();
            untrack(|| block("", pages.into_iter().map(|page| table::table(draft, page)).collect()))
        }),
        part(
            |_, _| true,
            |draft, shown| {
                figures::unless_refused(
                    draft,
                    "",
                    shown.downloads.iter().map(|own| table::on_request(draft, own)).collect(),
                )
            },
        ),
        working(draft.details),
        part(
            |a, b| a.notes == b.notes,
            |draft, shown| figures::unless_refused(draft, "", vec![remarks("Notes", &shown.notes)]),
        ),
    ];
    view! { <div class="results" class:behind=draft.details.lag.is_long>{verdict::card(draft)}{controls}{parts}</div> }
        .into_any()
}

fn charts(draft: Draft, charts: Vec<Chart>) -> AnyView {
    let draw = |(index, own)| untrack(|| chart::interactive(draft, index, own));
    maybe((!charts.is_empty()).then(|| block("card charts", charts.into_iter().enumerate().map(draw).collect())))
}

/// A step is typeset again only when it has changed itself.
fn working(Details { steps, steps_lag, .. }: Details) -> AnyView {
    let count = Memo::new(move |_| steps.with(Vec::len));
    let step = move |index: usize| {
        let html = Memo::new(move |_| steps.with(|steps| steps.get(index).cloned().unwrap_or_default()));
        view! { <li class="step" inner_html=move || html.get()></li> }.into_any()
    };
    reactive(move || {
        let steps: Vec<AnyView> = (0..count.get()).map(step).collect();
        let is_shown = !steps.is_empty();
        let list = view! { <ol class="working scroll" class:behind=steps_lag.is_long tabindex="0" aria-label="Working">{steps}</ol> };
        maybe(is_shown.then(|| card("Working", vec![list.into_any()])))
    })
}

fn remarks(title: &'static str, remarks: &[String]) -> AnyView {
    maybe((!remarks.is_empty()).then(|| card(title, remarks.iter().map(|own| paragraph("note", own)).collect())))
}
