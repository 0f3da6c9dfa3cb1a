//! Every example that the regulation prints, recomputed.

use leptos::prelude::*;

use crate::app::store::drafts;
use crate::app::widgets::{block, button, card, markup, paragraph, table, text};
use crate::present::html;
use crate::run::worked_examples::{self, Audit, Finding, Verdict};

fn example(audit: &Audit) -> AnyView {
    let Audit { procedure, example, .. } = *audit;
    let row = |finding: &Finding| {
        let class = match finding.verdict {
            Verdict::Agrees => "mark pass",
            Verdict::Misprint | Verdict::Unexplained => "mark fail",
            _ => "mark",
        };
        let verdict = block(
            "",
            vec![markup(class, html::escape(finding.verdict.words())), markup("hint", html::prose(&finding.reason))],
        );
        ("", vec![markup("", html::symbol(finding.symbol)), text(&finding.printed), text(&finding.computed), verdict])
    };
    let title = format!("{}, {} edition: {}", example.paragraph, example.edition.name(), example.title);
    let figures = table(
        &title,
        ["Figure", "Printed", "Computed", "Finding"].map(text).into(),
        audit.findings.iter().map(row).collect(),
    );
    let open = button("Open in its form", "quiet", move || drafts::replace(example.job(procedure.id)));
    view! { <div class="example" data-example=procedure.id><div class="actions"><h3>{title}</h3>{open}</div>{figures}</div> }.into_any()
}

pub fn page() -> AnyView {
    let audits = worked_examples::all();
    let count =
        |verdict| audits.iter().flat_map(|audit| &audit.findings).filter(|finding| finding.verdict == verdict).count();
    let summary = format!(
        "Recomputed just now, in this browser: {} figures agree at the printed precision, {} differ by the example's own rounding, \
         and {} are misprints. No formula is bent to match one.",
        count(Verdict::Agrees),
        count(Verdict::Rounding),
        count(Verdict::Misprint)
    );
    let sections = audits
        .chunk_by(|a, b| a.section() == b.section())
        .map(|audits| card(format!("§ {}", audits[0].section()), audits.iter().map(example).collect()));
    view! {
        <div class="heading"><h1 tabindex="-1">"The regulation's worked examples"</h1>{paragraph("summary", summary)}</div>
        {block("examples", sections.collect())}
    }
    .into_any()
}
