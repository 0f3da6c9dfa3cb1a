//! Asks why each point was left out, for the report.

use leptos::prelude::*;

use crate::app::draft::Draft;
use crate::app::widgets::{block, card, maybe, reactive, text_box};
use crate::framework::TableSpec;

fn reason(draft: Draft, spec: &'static TableSpec, row: u32) -> AnyView {
    let before = untrack(|| draft.source(spec.name)).and_then(|mut source| source.reasons.remove(&row));
    let set = move |text: String| {
        draft.edit_table(spec.name, |source| {
            if text.is_empty() {
                source.reasons.remove(&row)
            } else {
                source.reasons.insert(row, text)
            };
        })
    };
    let table = if draft.procedure.tables.len() > 1 { format!(" of “{}”", spec.title) } else { String::new() };
    let label = format!("Why is row {row}{table} left out?");
    view! { <label class="stacked"><span>{label}</span>{text_box("text", before.unwrap_or_default(), set)}</label> }
        .into_any()
}

pub fn reasons(draft: Draft) -> AnyView {
    /// A job file may leave out a log's rows by the thousand.
    const MOST: usize = 50;
    let tables = draft.procedure.tables;
    let rows = Memo::new(move |_| {
        let of_table = |index: usize| {
            draft.source(tables[index].name).into_iter().flat_map(|source| source.omit).map(move |row| (index, row))
        };
        (0..tables.len()).flat_map(of_table).take(MOST).collect::<Vec<_>>()
    });
    let has_any = Memo::new(move |_| rows.with(|rows| !rows.is_empty()));
    reactive(move || {
        let fields = view! { <For each=move || rows.get() key=|own| *own children=move |(table, row)| reason(draft, tables[table], row) /> };
        maybe(has_any.get().then(|| card("Reasons, for the report", vec![block("reasons", vec![fields.into_any()])])))
    })
}
