//! One table: where it comes from, and what was understood of it.

use leptos::prelude::*;

use super::field::hint;
use super::table_card::Card;
use super::{batch, capture, grid, mapping};
use crate::app::draft::Draft;
use crate::app::store::settings::UNIT_SYSTEM;
use crate::app::store::{drafts, records};
use crate::app::widgets::{self, block, button, checkbox, file_button, maybe, menu, paragraph, reactive};
use crate::app::{browser, engine, keeping};
use crate::error::Remedy;
use crate::framework::{Job, TableSpec};
use crate::procedures::guidance;
use crate::table::TableSource;
use crate::workbench::grid::{Grid, is_blank, template};
use crate::workbench::{Question, test_day};

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    None,
    Typed,
    Pasted,
    Builtin,
    File,
}

fn origin(card: Card) -> Memo<(Origin, u32)> {
    Memo::new(move |_| {
        let origin = match card.draft.source(card.spec.name).filter(|source| !source.awaits_file()) {
            None if card.spec.is_required && card.gases.with(|gases| !gases.is_empty()) => Origin::Typed,
            None => Origin::None,
            Some(_) if card.typed().is_some() => Origin::Typed,
            Some(source) if source.is_entered() => Origin::Pasted,
            Some(source) if source.builtin.is_some() => Origin::Builtin,
            Some(_) => Origin::File,
        };
        (origin, card.version.get())
    })
}

fn by_origin(origin: Memo<(Origin, u32)>, draw: impl Fn(Origin) -> AnyView + Send + Sync + 'static) -> AnyView {
    reactive(move || {
        let origin = origin.get().0;
        untrack(|| draw(origin))
    })
}

/// What is in it, and what there is to say of that.
fn content(card: Card, origin: Origin) -> AnyView {
    let own = match origin {
        Origin::None if card.source().awaits_file() => {
            paragraph("drop", "Drop the file here. It is read with the set-up's columns.")
        }
        Origin::None => paragraph("drop", "Drop one or more files: CSV, workbook, MDF 4, TDMS or .lvm."),
        Origin::Typed => maybe(None),
        Origin::Pasted => pasted(card),
        Origin::Builtin | Origin::File => summary(card),
    };
    block(
        "",
        vec![
            own,
            left_over(card),
            maybe(matches!(origin, Origin::Pasted | Origin::Builtin | Origin::File).then(|| problem(card))),
        ],
    )
}

/// What needs the full width.
fn columns(card: Card, origin: Origin) -> AnyView {
    match origin {
        Origin::None | Origin::Builtin => maybe(None),
        Origin::Typed => block("", vec![grid::grid(card), problem(card)]),
        Origin::Pasted | Origin::File => mapping::mapping(card),
    }
}

pub fn table(draft: Draft, spec: &'static TableSpec) -> AnyView {
    let card = Card::new(draft, spec);
    let origin = origin(card);
    let children = vec![
        block("table-head", vec![hint(spec.hint), choices(card, origin)]),
        capture::panel(draft, spec, move |source| card.grow(source)),
        by_origin(origin, move |origin| block("", vec![content(card, origin), columns(card, origin)])),
        batch::results(card),
    ];
    let is_in_use = Memo::new(move |_| draft.source(spec.name).is_some());
    let inner = match spec.is_required {
        true => widgets::card(spec.title, children),
        false => widgets::folded("card", spec.title, is_in_use.into(), children),
    };
    widgets::drop_zone(Some(spec.name), move |files| card.take(files), inner)
}

/// Two tables that are read alike, side by side above `choice` and their columns.
pub fn pair(draft: Draft, specs: [&'static TableSpec; 2], choice: AnyView) -> AnyView {
    let [first, second] = specs.map(|spec| Card::new(draft, spec)).map(|card| (card, origin(card)));
    let slot = |(card, origin): (Card, Memo<(Origin, u32)>)| {
        let title = view! { <h3>{guidance::slot_title(card.spec)}</h3> }.into_any();
        let inner =
            block("slot", vec![title, choices(card, origin), by_origin(origin, move |origin| content(card, origin))]);
        widgets::drop_zone(Some(card.spec.name), move |files| card.take(files), inner)
    };
    let (card, origin) = second;
    let has_problem = Memo::new(move |_| card.preview().is_some_and(|preview| preview.problem.is_some()));
    let of_second = by_origin(origin, move |origin| {
        let title = format!("{}: its columns", guidance::slot_title(card.spec));
        let fold = || {
            widgets::folded(
                "more",
                title,
                Signal::derive(move || origin == Origin::Typed || has_problem.get()),
                vec![columns(card, origin)],
            )
        };
        maybe((origin != Origin::None).then(fold))
    });
    let parts = vec![
        block("slots", vec![slot(first), slot(second)]),
        block("fields", vec![choice, hint(specs[0].hint)]),
        by_origin(first.1, move |origin| columns(first.0, origin)),
        of_second,
        batch::results(first.0),
        batch::results(card),
    ];
    block("card", parts)
}

/// Asks what is to become of the last test's other values. Until it is answered the result warns of them.
fn left_over(card: Card) -> AnyView {
    let draft = card.draft;
    let question = Memo::new(move |_| draft.job.with(|job| test_day::question(job, card.spec.name).map(str::to_owned)));
    let clear = move || {
        engine::with_text(draft.job.get_untracked(), Question::WithoutLastTest, |text| {
            Job::parse(&text).map(drafts::replace).unwrap_or_default()
        })
    };
    reactive(move || {
        maybe(question.get().map(|text| {
            let answers = vec![
                button("A new test: clear those", "primary", clear),
                button("The same test: keep them", "", move || {
                    draft.edit(|job| test_day::keep_rest(draft.procedure, job))
                }),
            ];
            block("question", vec![paragraph("", text), block("actions", answers)])
        }))
    })
}

fn choices(card: Card, origin: Memo<(Origin, u32)>) -> AnyView {
    let (spec, system) = (card.spec, || UNIT_SYSTEM.get_untracked());
    let builtins = widgets::options(spec.builtins.iter().map(|builtin| (builtin.id, builtin.title)));
    let has_it = move |job: &Job| {
        job.procedure == card.draft.procedure.id
            && job.tables.get(spec.name).is_some_and(|source| source.builtin.is_none() && !source.awaits_file())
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
            button("Type", "", move || {
                let grid = Grid::with_gases(spec, system(), card.gases.get_untracked().iter().map(|gas| gas.0));
                card.replace(Some(grid.source(&TableSource::default())))
            }),
            kept,
            reactive(move || {
                let rows =
                    card.preview().and_then(|preview| preview.as_typed).filter(|_| origin.get().0 != Origin::Typed);
                maybe(rows.map(|rows| button("Edit as rows", "", move || card.grow(rows.clone()))))
            }),
            reactive(move || match origin.get().0 {
                Origin::None if !card.source().awaits_file() => button("Template", "quiet", move || {
                    browser::download(
                        &format!("{}-{}-template.csv", card.draft.procedure.id, spec.name),
                        "text/csv",
                        &template(spec, system()),
                    )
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
    let count = move || card.preview().and_then(|preview| preview.count).map(|count| format!(" · {count} rows"));
    let can_be_kept = builtin.is_none() && !card.spec.builtins.is_empty();
    view! { <div class="source"><p class="origin"><b>{title}</b>{count}</p>{can_be_kept.then(|| keep_by_name(card))}</div> }.into_any()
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
        keeping::add_record(job);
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
            card.preview().and_then(|preview| preview.problem).or(of_table),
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
                maybe(refusal.map(|refusal| {
                    paragraph(if refusal.remedy == Remedy::Supply { "asking" } else { "error" }, refusal.message)
                })),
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
