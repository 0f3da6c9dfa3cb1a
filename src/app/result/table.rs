//! A result table, a page at a time, with its download.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::figures::unit_of;
use crate::app::browser::{self, notices};
use crate::app::draft::Draft;
use crate::app::engine;
use crate::app::widgets::{self, block, button, paragraph, reactive, text};
use crate::workbench::{Page, Question, ROWS_PER_PAGE, Reply, ShownFigure, naming};

const DOWNLOAD: &str = "Download CSV";

/// The button, and while the worker makes a long CSV, its progress and Cancel.
pub fn download(draft: Draft, table: String, title: String, label: String) -> AnyView {
    let is_waiting = RwSignal::new(false);
    let described = (label != DOWNLOAD).then(|| format!("{DOWNLOAD}: {label}"));
    let start = move |_| {
        let (Some(job), table) = (draft.asked(), table.clone()) else { return };
        let file = draft.job.with_untracked(|job| naming::file_name(job, &title, "csv"));
        is_waiting.set(true);
        spawn_local(async move {
            match engine::ask(&job, Question::Csv { table }).await {
                Reply::Text(csv) => browser::download(&file, "text/csv", &csv),
                Reply::Address(address) => browser::download_from(&file, &address),
                Reply::Refused(why) if why != engine::CANCELLED => {
                    notices::fault("action", format!("There is no CSV: {why}."))
                }
                _ => {}
            }
            is_waiting.try_set(false);
        });
    };
    let progress = reactive(move || widgets::maybe(is_waiting.get().then(super::progress::progress)));
    view! { <button type="button" class="download" aria-label=described on:click=start>{label}</button>{progress} }
        .into_any()
}

pub fn table(draft: Draft, first_page: Page) -> AnyView {
    let name = StoredValue::new(first_page.name.clone());
    let page = RwSignal::new(first_page);
    let turn_to = move |first: usize| {
        let Some(job) = draft.asked() else { return };
        let question = Question::Page { table: name.get_value(), first };
        spawn_local(async move {
            if let Reply::Page(turned) = engine::ask(&job, question).await {
                page.try_set(turned);
            }
        });
    };
    let body = reactive(move || {
        page.with(|page| {
            let (first, total) = (page.first, page.total);
            let mut actions = vec![download(draft, name.get_value(), page.title.clone(), DOWNLOAD.to_owned())];
            if total > ROWS_PER_PAGE {
                let last = (total - 1) / ROWS_PER_PAGE * ROWS_PER_PAGE;
                actions.extend([
                    button("First", "quiet", move || turn_to(0)),
                    button("Earlier", "quiet", move || turn_to(first.saturating_sub(ROWS_PER_PAGE))),
                    button("Later", "quiet", move || turn_to((first + ROWS_PER_PAGE).min(last))),
                    button("Last", "quiet", move || turn_to(last)),
                    paragraph("hint", format!("Rows {} to {} of {total}", first + 1, first + page.rows.len())),
                ]);
            }
            block("figures", vec![rows(draft, page), block("actions", actions)])
        })
    });
    view! { <div data-result=name.get_value()>{body}</div> }.into_any()
}

fn rows(draft: Draft, page: &Page) -> AnyView {
    let heading = |figure: &ShownFigure| {
        view! { <span class="name" title=figure.label.clone() inner_html=figure.symbol_html.clone()></span>{unit_of(draft, figure)} }.into_any()
    };
    let headings = page.omits.iter().map(|_| text("Use")).chain(page.columns.iter().map(heading));
    let row = |(index, cells): (usize, &Vec<String>)| {
        let omission = page.omits.as_ref().map(|(table, rows)| (table.clone(), rows[index]));
        let class = if omission.as_ref().is_some_and(|(_, (_, is_used))| !is_used) { "omitted" } else { "" };
        let switch = omission.map(|(table, (row, is_used))| {
            let toggle = move |event: web_sys::MouseEvent| {
                let is_by_user = untrack(|| draft.source(&table)).is_some_and(|source| source.omit.contains(&row));
                if is_used || is_by_user {
                    draft.toggle_row(&table, row);
                } else {
                    event.prevent_default();
                    notices::tell("The procedure itself leaves this point out; the notes say why.");
                }
            };
            view! { <label class="check"><input type="checkbox" aria-label=format!("Use row {row}") prop:checked=is_used on:click=toggle /></label> }.into_any()
        });
        (class, switch.into_iter().chain(cells.iter().map(text)).collect())
    };
    widgets::table(&page.title, headings.collect(), page.rows.iter().enumerate().map(row).collect())
}
