//! Every example that the regulation prints, recomputed: a summary, then the figures that pass a filter.

use std::sync::LazyLock;

use leptos::prelude::*;

use crate::app::store::drafts;
use crate::app::widgets::{block, button, card, markup, paragraph, reactive, table, text};
use crate::present::html;
use crate::run::worked_examples::{self, Audit, Finding, Verdict};
use crate::workbench::examples::{Filter, outcomes, sections};

static AUDITS: LazyLock<Vec<Audit>> = LazyLock::new(worked_examples::all);
/// Outlives the page, so that Back from an example's form returns to the same list.
static FILTER: LazyLock<ArcRwSignal<Filter>> = LazyLock::new(Default::default);

fn mark(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Agrees => "mark pass",
        Verdict::Misprint | Verdict::Unexplained => "mark fail",
        _ => "mark",
    }
}

/// How many figures have each outcome, in the section that is chosen. Pressing one filters by it.
fn outcome_buttons() -> AnyView {
    let one = |outcome: Option<Verdict>| {
        let count = move || Filter { outcome, ..FILTER.get() }.count(&AUDITS);
        let is_pressed = move || (FILTER.get().outcome == outcome).to_string();
        view! {
            <button type="button" aria-pressed=is_pressed on:click=move |_| FILTER.update(|own| own.outcome = outcome)>
                <b class=outcome.map_or("mark", mark)>{count}</b>
                " "
                <span>{outcome.map_or("Any outcome", Verdict::words)}</span>
            </button>
        }
    };
    let buttons = [None].into_iter().chain(outcomes(&AUDITS).into_iter().map(Some)).map(one).collect_view();
    view! { <div class="example-outcomes" role="group" aria-label="Outcome">{buttons}</div> }.into_any()
}

/// The same for each section, with the outcome that is chosen.
fn section_buttons() -> AnyView {
    let one = |section: Option<&'static str>| {
        let count = move || Filter { section, ..FILTER.get() }.count(&AUDITS);
        let is_pressed = move || (FILTER.get().section == section).to_string();
        view! {
            <button type="button" aria-pressed=is_pressed on:click=move |_| FILTER.update(|own| own.section = section)>
                {section.map_or("All sections".to_owned(), |section| format!("§ {section}"))}
                " "
                <span>{count}</span>
            </button>
        }
    };
    let buttons = [None].into_iter().chain(sections(&AUDITS).into_iter().map(Some)).map(one).collect_view();
    view! { <div class="example-sections" role="group" aria-label="Section">{buttons}</div> }.into_any()
}

fn example(audit: &Audit, filter: Filter) -> Option<AnyView> {
    let Audit { procedure, example, .. } = *audit;
    let row = |finding: &Finding| {
        let words = markup(mark(finding.verdict), html::escape(finding.verdict.words()));
        let verdict = block("", vec![words, markup("hint", html::prose(&finding.reason))]);
        ("", vec![markup("", html::symbol(finding.symbol)), text(&finding.printed), text(&finding.computed), verdict])
    };
    filter.figures(audit).next()?;
    let title = format!("{}, {} edition: {}", example.paragraph, example.edition.name(), example.title);
    let headings = ["Figure", "Printed", "Computed", "Finding"].map(text).into();
    let figures = table(&title, headings, filter.figures(audit).map(row).collect());
    let open = button("Open in its form", "quiet", move || drafts::replace(example.job(procedure.id)));
    let heading = view! { <div class="example-title"><h3 inner_html=html::prose(&title)></h3>{open}</div> };
    Some(view! { <div class="example" data-example=procedure.id>{heading}{figures}</div> }.into_any())
}

fn list(filter: Filter) -> AnyView {
    let section = |audits: &[Audit]| {
        let examples: Vec<AnyView> = audits.iter().filter_map(|audit| example(audit, filter)).collect();
        (!examples.is_empty()).then(|| card(format!("§ {}", audits[0].section()), examples))
    };
    block("", AUDITS.chunk_by(|a, b| a.section() == b.section()).filter_map(section).collect())
}

pub fn page() -> AnyView {
    let all = Filter::default().count(&AUDITS);
    let summary = format!(
        "{all} figures of {} examples, recomputed in this browser and compared at the printed precision. \
         No formula is bent to match one.",
        AUDITS.len()
    );
    let shown = move || match FILTER.get().count(&AUDITS) {
        0 => "No figure of that section has that outcome.".to_owned(),
        count => format!("Showing {count} of {all} figures."),
    };
    view! {
        <div class="heading"><h1 tabindex="-1">"The regulation's worked examples"</h1>{paragraph("summary", summary)}</div>
        <div class="examples">
            {outcome_buttons()}
            {section_buttons()}
            <p class="example-count" role="status">{shown}</p>
            {reactive(|| list(FILTER.get()))}
        </div>
    }
    .into_any()
}
