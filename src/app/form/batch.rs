//! The results of several files that were chosen for one table.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::table_card::Card;
use crate::app::widgets::{block, button, markup, maybe, paragraph, reactive};
use crate::app::{browser, engine};
use crate::workbench::batch::{self, BatchRow, ShownBatch};
use crate::workbench::{Question, Reply, naming};

/// In milliseconds. Every file is worked out again, so that waits for a rest in the typing.
const REST: u32 = 300;

/// `None` while it is being worked out.
fn follow(card: Card) -> RwSignal<Option<Result<ShownBatch, String>>> {
    let shown = RwSignal::new(None);
    let asked = Memo::new(move |_| {
        let sources = Some(card.batch.get()).filter(|sources| !sources.is_empty())?;
        card.draft.job.track();
        Some(batch::with_files(card.draft.asked()?, &sources))
    });
    Effect::new(move || {
        shown.set(None);
        let Some(job) = asked.get() else { return };
        spawn_local(async move {
            let is_wanted = || asked.try_with_untracked(|now| now.as_ref() == Some(&job)) == Some(true);
            TimeoutFuture::new(REST).await;
            if !is_wanted() {
                return;
            }
            match engine::ask(&job, Question::Batch { table: card.spec.name.to_owned() }).await {
                Reply::Batch(batch) if is_wanted() => shown.set(Some(Ok(batch))),
                Reply::Refused(why) if is_wanted() => shown.set(Some(Err(why))),
                _ => {}
            }
        });
    });
    shown
}

pub fn results(card: Card) -> AnyView {
    let shown = follow(card);
    reactive(move || {
        let count = card.batch.with(Vec::len);
        maybe((count > 0).then(|| {
            let title = view! { <h3>{format!("{count} files, each worked out with this form")}</h3> }.into_any();
            let body = match shown.get() {
                None => paragraph("hint", "Working…"),
                Some(Err(why)) => paragraph("error", format!("They were not worked out: {why}.")),
                Some(Ok(batch)) => table(card, batch),
            };
            block("batch", vec![title, body])
        }))
    })
}

fn table(card: Card, ShownBatch { headings_html, warnings, rows, summary, csv }: ShownBatch) -> AnyView {
    let cells =
        |figures: Vec<String>| figures.into_iter().map(|text| view! { <td class="figure">{text}</td> }).collect_view();
    let row = move |(index, BatchRow { file, status, verdict, remarks, figures }): (usize, BatchRow)| {
        let name = button(file.clone(), "quiet", move || card.open_from_batch(index));
        let remarks: Vec<AnyView> = remarks.into_iter().map(|remark| paragraph("hint", remark)).collect();
        view! { <tr data-batch=file><th scope="row">{name}</th><td><span class=format!("mark {status}")>{verdict}</span>{remarks}</td>{cells(figures)}</tr> }
    };
    let total = |(label, figures): (String, Vec<String>)| view! { <tr><th scope="row" colspan="2">{label}</th>{cells(figures)}</tr> };
    let headings = headings_html
        .into_iter()
        .map(|html| view! { <th scope="col" class="figure">{markup("name", html)}</th> })
        .collect_view();
    let download = move || {
        let name = card.draft.job.with_untracked(|job| naming::file_name(job, "batch", "csv"));
        browser::download(&name, "text/csv", &csv)
    };
    let actions = vec![
        button("Download the batch", "download", download),
        button("Close the batch", "quiet", move || card.batch.set(Vec::new())),
        paragraph("hint", "A file's name opens it in the form."),
    ];
    view! {
        {warnings.into_iter().map(|warning| paragraph("warning", warning)).collect::<Vec<_>>()}
        <div class="scroll" tabindex="0" role="group" aria-label="Batch">
            <table>
                <thead><tr><th scope="col">"File"</th><th scope="col">"Verdict"</th>{headings}</tr></thead>
                <tbody>{rows.into_iter().enumerate().map(row).collect_view()}</tbody>
                <tfoot>{summary.into_iter().map(total).collect_view()}</tfoot>
            </table>
        </div>
        {block("actions", actions)}
    }
    .into_any()
}
