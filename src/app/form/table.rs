//! One table: where it comes from, and what was understood of it.

use leptos::prelude::*;

use super::field::hint;
use super::table_card::Card;
use super::{capture, grid, mapping};
use crate::app::browser;
use crate::app::draft::Draft;
use crate::app::store::records;
use crate::app::store::settings::UNIT_SYSTEM;
use crate::app::widgets::{self, block, button, checkbox, file_button, maybe, menu, paragraph, reactive};
use crate::error::Remedy;
use crate::framework::{Job, TableSpec};
use crate::table::TableSource;
use crate::workbench::grid::{Grid, is_blank, template};

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    None,
    Typed,
    Pasted,
    Builtin,
    File,
}

pub fn table(draft: Draft, spec: &'static TableSpec) -> AnyView {
    let card = Card { draft, spec, version: RwSignal::new(0), is_new_file: StoredValue::new(false) };
    let origin = Memo::new(move |_| {
        let origin = match draft.source(spec.name) {
            None => Origin::None,
            Some(source) if Grid::of(&source).is_some() => Origin::Typed,
            Some(source) if source.is_entered() => Origin::Pasted,
            Some(source) => {
                if source.builtin.is_some() {
                    Origin::Builtin
                } else {
                    Origin::File
                }
            }
        };
        (origin, card.version.get())
    });
    let body = reactive(move || {
        let origin = origin.get().0;
        untrack(|| match origin {
            Origin::None => paragraph("drop", "Drop a CSV, workbook, MDF 4, TDMS or .lvm file here."),
            Origin::Typed => block("", vec![grid::grid(card), problem(card)]),
            Origin::Pasted => block("", vec![pasted(card), problem(card), mapping::mapping(card)]),
            Origin::Builtin => block("", vec![summary(card), problem(card)]),
            Origin::File => block("", vec![summary(card), problem(card), mapping::mapping(card)]),
        })
    });
    let is_dragged_over = RwSignal::new(false);
    let over = move |event: web_sys::DragEvent| {
        event.prevent_default();
        is_dragged_over.set(true);
    };
    let dropped = move |event: web_sys::DragEvent| {
        event.prevent_default();
        is_dragged_over.set(false);
        card.take(browser::files_of(event.data_transfer().and_then(|data| data.files())));
    };
    let children = vec![
        hint(spec.hint),
        choices(card, origin),
        capture::panel(draft, spec, move |source| card.grow(source)),
        body,
    ];
    let inner = match spec.is_required {
        true => widgets::card(spec.title, children),
        false => widgets::folded("card", spec.title, Signal::derive(move || origin.get().0 != Origin::None), children),
    };
    view! { <div data-card=spec.name class:over=is_dragged_over on:dragover=over on:dragleave=move |_| is_dragged_over.set(false) on:drop=dropped>{inner}</div> }
        .into_any()
}

fn choices(card: Card, origin: Memo<(Origin, u32)>) -> AnyView {
    let (spec, system) = (card.spec, || UNIT_SYSTEM.get_untracked());
    let builtins = widgets::options(spec.builtins.iter().map(|builtin| (builtin.id, builtin.title)));
    let has_it = move |job: &Job| {
        job.procedure == card.draft.procedure.id
            && job.tables.get(spec.name).is_some_and(|source| source.builtin.is_none())
    };
    let kept = reactive(move || {
        let kept = records::readable()
            .into_iter()
            .filter(has_it)
            .map(|job| (job.record.id.clone(), format!("{} ({})", job.record.name, job.tables[spec.name].title())));
        menu("From a record…", kept.collect(), move |id| {
            card.replace(
                untrack(records::readable)
                    .into_iter()
                    .find(|job| job.record.id == id)
                    .and_then(|mut job| job.tables.remove(spec.name)),
            );
        })
    });
    block(
        "actions",
        vec![
            file_button("Choose a file", Some(spec.name), move |files| card.take(files)),
            menu("Built in…", builtins, move |id| {
                card.replace(Some(TableSource { builtin: Some(id), ..TableSource::default() }))
            }),
            button("Paste", "", move || card.paste(String::new())),
            button("Type", "", move || card.replace(Some(Grid::new(spec, system()).source(&TableSource::default())))),
            kept,
            reactive(move || match origin.get().0 {
                Origin::None => button("Template", "quiet", move || {
                    browser::download(&format!("{}.csv", spec.name), "text/csv", &template(spec, system()))
                }),
                _ => button("Remove", "quiet", move || card.replace(None)),
            }),
        ],
    )
}

fn summary(card: Card) -> AnyView {
    let source = card.source();
    let builtin = source.builtin.as_ref().and_then(|id| card.spec.builtin(id));
    let title =
        builtin.map_or(source.title().to_owned(), |builtin| format!("{}, from {}", builtin.title, builtin.citation));
    let count =
        move || mapping::preview(card).and_then(|preview| preview.count).map(|count| format!(" · {count} rows"));
    let can_be_kept = builtin.is_none() && !card.spec.builtins.is_empty();
    view! { <p class="origin"><b>{title}</b>{count}</p>{can_be_kept.then(|| keep_by_name(card))} }.into_any()
}

/// As a record that holds this table alone.
fn keep_by_name(card: Card) -> AnyView {
    let name = StoredValue::new(String::new());
    let keep = move || {
        let (mut job, source) = (Job::new(card.draft.procedure.id), untrack(|| card.source()));
        job.record.name =
            Some(name.get_value()).filter(|name| !name.trim().is_empty()).unwrap_or_else(|| source.title().to_owned());
        job.record.date = browser::today();
        job.tables.insert(card.spec.name.to_owned(), source);
        super::identification::add_record(job);
    };
    block(
        "actions",
        vec![
            widgets::labelled(
                "Keep this cycle as",
                widgets::text_box("text", String::new(), move |text| name.set_value(text)),
            ),
            button("Keep", "", keep),
        ],
    )
}

fn pasted(card: Card) -> AnyView {
    let changed = move |event| match event_target_value(&event) {
        text if text.len() > crate::workbench::transfer::HEAVY_BYTES => card.paste(text),
        text => card.edit(|source| (source.text, source.omit) = (Some(text), Vec::new())),
    };
    let hint = "Paste cells from a spreadsheet here, with their headings and units.";
    view! { <textarea rows="6" wrap="off" spellcheck="false" aria-label=hint placeholder=hint prop:value=card.source().text on:input=changed></textarea> }.into_any()
}

/// What is wrong with the table, and the way out where there is one.
fn problem(card: Card) -> AnyView {
    let state = Memo::new(move |_| {
        let of_table = card
            .draft
            .refusal
            .get()
            .filter(|refusal| refusal.table.as_deref() == Some(card.spec.name) && !is_blank(&card.source()));
        (
            mapping::preview(card).and_then(|preview| preview.problem).or(of_table),
            card.source().skip_bad_rows,
            card.source().omit.len(),
        )
    });
    reactive(move || {
        let (refusal, skips, omitted) = state.get();
        let can_skip = skips || refusal.as_ref().is_some_and(|refusal| refusal.remedy == Remedy::SkipRows);
        let skip = move |skips| card.edit(|source| source.skip_bad_rows = skips);
        let restore = move || card.edit(|source| source.omit.clear());
        block(
            "",
            vec![
                maybe(refusal.map(|refusal| paragraph("error", refusal.message))),
                maybe(
                    can_skip
                        .then(|| checkbox("Leave out rows that cannot be read; the result names them", skips, skip)),
                ),
                maybe(
                    (omitted > 0)
                        .then(|| button(format!("Use the rows that you left out ({omitted})"), "quiet", restore)),
                ),
            ],
        )
    })
}
