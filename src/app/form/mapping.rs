//! The preview of a file, and the controls that correct how it is read.

use leptos::prelude::*;

use super::table_card::Card;
use crate::app::browser::notices;
use crate::app::store::settings;
use crate::app::widgets::{
    self, Options, block, folded, folded_noting, labelled, markup, maybe, paragraph, reactive, select, text, text_box,
    unit_options,
};
use crate::error::Remedy;
use crate::present::html;
use crate::table::{Column, DecimalMark, Need, Separator, TableSource, Text};
use crate::units::kind;
use crate::workbench::{ColumnState, Preview};

/// Where the choices for files with these headings are remembered.
fn memory_key(card: Card, preview: &Preview) -> String {
    format!("choices/{}/{}/{}", card.draft.procedure.id, card.spec.name, preview.fingerprint)
}

/// Changes how the file is read, and remembers it. Rows may then be other rows, so none stays left out.
fn choose(card: Card, renumbers: bool, change: impl FnOnce(&mut TableSource)) {
    let key = untrack(|| card.preview()).map(|preview| memory_key(card, &preview));
    card.is_new_file.set_value(false);
    card.edit(|source| {
        change(source);
        if renumbers {
            source.omit.clear();
        }
        key.inspect(|key| settings::write(key, &source.choices()));
    });
}

fn recall(card: Card, preview: &Preview) {
    if !preview.fingerprint.is_empty() && card.is_new_file.try_update_value(std::mem::take) == Some(true) {
        let is_main =
            |name: &str| card.spec.columns.iter().any(|own| own.variable.name == name && own.need == Need::Required);
        let mut choices = settings::read::<TableSource>(&memory_key(card, preview)).unwrap_or_default();
        // One log's bad torque says nothing of the next one's.
        choices.columns.retain(|name, heading| !heading.is_empty() || !is_main(name));
        // A set-up has said how its files are read, even where that took no choice.
        if choices != TableSource::default() && card.draft.job.with_untracked(|job| job.set_up_name.is_empty()) {
            card.edit(|source| source.adopt(choices));
            notices::tell("Read with the choices that you made for the last file with these headings.");
        }
    } else if !preview.fingerprint.is_empty() && card.source().choices() != TableSource::default() {
        // Those that came with a job or a set-up.
        settings::write(&memory_key(card, preview), &card.source().choices());
    }
}

pub fn mapping(card: Card) -> AnyView {
    let preview = Memo::new(move |_| card.preview().unwrap_or_default());
    Effect::new(move || preview.with(|preview| untrack(|| recall(card, preview))));
    let is_main = |column: &Column, state: &ColumnState| {
        column.need == Need::Required
            || column.is_usual
            || state.heading.is_some()
            || !state.spares.is_empty()
            || state.is_at_fault
    };
    let columns = move |main: bool| {
        reactive(move || {
            let preview = preview.get();
            let lacks_alternative = card
                .spec
                .columns
                .iter()
                .zip(&preview.columns)
                .any(|(column, state)| column.need == Need::OneOf && state.is_at_fault);
            let shown = card.spec.columns.iter().zip(&preview.columns);
            let shown = shown.filter(|(column, state)| {
                (is_main(column, state) || lacks_alternative && column.need == Need::OneOf) == main
            });
            block("mapping", shown.map(|(column, state)| column_row(card, column, state, &preview)).collect())
        })
    };
    let needs_layout = Memo::new(move |_| {
        let asks = |problem: &crate::workbench::Refusal| {
            matches!(problem.remedy, Remedy::ChooseDecimalMark | Remedy::ChooseSheet)
        };
        preview.with(|preview| {
            preview
                .problem
                .as_ref()
                .is_some_and(|problem| asks(problem) || preview.headings.is_empty() && preview.is_file_found)
        })
    });
    // Each unused column offers every heading, which for a wide file is thousands of options.
    let was_opened = RwSignal::new(false);
    let others = vec![reactive(move || maybe(was_opened.get().then(|| columns(false)))), layout(card, preview)];
    let has_problem = Memo::new(move |_| preview.with(|preview| preview.problem.is_some()));
    let folds = vec![
        folded("more", "First rows", has_problem.into(), vec![reactive(move || preview.with(first_rows))]),
        folded("more", "Row filter", Signal::stored(!card.source().filter.is_empty()), vec![filter(card, preview)]),
        folded_noting(
            "more",
            "Other columns, header row, sheet and decimal mark".into(),
            (needs_layout.into(), was_opened),
            others,
        ),
    ];
    block("", vec![columns(true), block("folds", folds)])
}

fn heading_options(none: &str, headings: &[String]) -> Options {
    widgets::options(
        [("", none)].into_iter().chain(headings.iter().map(|heading| (heading.as_str(), heading.as_str()))),
    )
}

fn column_row(card: Card, column: &'static Column, state: &ColumnState, preview: &Preview) -> AnyView {
    let (variable, name, headings) = (column.variable, column.variable.name, &preview.headings);
    let first_cells =
        state.heading.iter().flat_map(|index| preview.rows.iter().filter_map(|(_, cells)| cells.get(*index)));
    let heading = state.heading.and_then(|index| headings.get(index)).map_or("", String::as_str);
    let choose_heading = move |heading: String| {
        choose(card, false, |source| {
            if column.need == Need::OneOf && !heading.is_empty() {
                source.columns.retain(|other, _| {
                    card.spec.columns.iter().all(|c| c.variable.name != other || c.need != Need::OneOf)
                });
            }
            source.units.remove(name);
            source.columns.insert(name.to_owned(), heading);
        });
    };
    let units = (state.heading.is_some() && !variable.measure.is_plain_number()).then(|| {
        let gauge =
            ["kPa (g)", "psig", "inHg (g)", "inH2O (g)"].into_iter().filter(|_| *variable.measure == kind::PRESSURE.0);
        let choose_unit = move |unit| choose(card, false, |source| drop(source.units.insert(name.to_owned(), unit)));
        select(
            format!("Unit of column {name}"),
            unit_options(variable.measure.choices().chain(gauge), &state.unit),
            &state.unit,
            choose_unit,
        )
    });
    let none = match &state.spares[..] {
        _ if state.heading.is_some() && column.may_be_absent() => "Not used".to_owned(),
        _ if state.is_at_fault => "Choose…".to_owned(),
        [] => if column.need == Need::Required { "Choose…" } else { "Not used" }.to_owned(),
        spares => format!("If needed: {}", spares.join(" or ")),
    };
    block(
        if state.is_at_fault { "column wrong" } else { "column" },
        vec![
            markup("name", format!("<b>{}</b> <span>{}</span>", html::heading(variable), html::prose(variable.label))),
            select(format!("Heading of column {name}"), heading_options(&none, headings), heading, choose_heading),
            maybe(units),
            paragraph("cells", first_cells.map(String::as_str).collect::<Vec<_>>().join(" · ")),
        ],
    )
}

/// The columns in use, or all of them while the table cannot be read.
fn first_rows(preview: &Preview) -> AnyView {
    const MOST_COLUMNS: usize = 30;
    if preview.rows.is_empty() {
        return maybe(None);
    }
    let mut shown: Vec<usize> = preview.columns.iter().filter_map(|state| state.heading).collect();
    if preview.problem.is_some() {
        let others: Vec<usize> =
            (0..preview.headings.len()).filter(|index| !shown.contains(index)).take(MOST_COLUMNS).collect();
        shown.extend(others);
    }
    let headings = [text("Line")].into_iter().chain(shown.iter().map(|index| text(&preview.headings[*index])));
    let row = |(line, cells): &(u32, Vec<String>)| {
        ("", [text(line.to_string())].into_iter().chain(shown.iter().map(|index| text(&cells[*index]))).collect())
    };
    let table = widgets::table("First rows, as understood", headings.collect(), preview.rows.iter().map(row).collect());
    block("preview", vec![table, paragraph("hint", format!("Read as {}.", preview.how))])
}

/// One condition for each that the table has, and one more.
fn filter(card: Card, preview: Memo<Preview>) -> AnyView {
    let mut conditions: Vec<(String, String)> =
        card.source().filter.into_iter().map(|(heading, value)| (heading, value.0)).collect();
    conditions.push(Default::default());
    let conditions = RwSignal::new(conditions);
    let applied = move || {
        let complete = |(heading, value): &(String, String)| !heading.is_empty() && !value.trim().is_empty();
        conditions
            .get_untracked()
            .into_iter()
            .filter(complete)
            .map(|(heading, value)| (heading, Text(value)))
            .collect::<std::collections::BTreeMap<_, _>>()
    };
    let headings = Memo::new(move |_| preview.with(|preview| preview.headings.clone()));
    let rows = RwSignal::new(0);
    // Remembered choices arrive after these controls are made.
    Effect::new(move || {
        let own = card.source().filter;
        if own != applied() {
            conditions
                .set(own.into_iter().map(|(heading, value)| (heading, value.0)).chain([Default::default()]).collect());
            rows.update(|version| *version += 1);
        }
    });
    let change = move |index: usize, heading: Option<String>, value: Option<String>| {
        conditions.update(|conditions| {
            let (own_heading, own_value) = &mut conditions[index];
            (*own_heading, *own_value) = (heading.unwrap_or(own_heading.clone()), value.unwrap_or(own_value.clone()));
        });
        choose(card, true, |source| source.filter = applied());
    };
    reactive(move || {
        rows.track();
        let row = |(index, (heading, value)): (usize, (String, String))| {
            let column =
                select("Filter by column", heading_options("Any row", &headings.get()), &heading, move |heading| {
                    change(index, Some(heading), None)
                });
            block(
                "pair",
                vec![
                    labelled("Only rows whose", column),
                    labelled("is", text_box("text", value, move |value| change(index, None, Some(value)))),
                ],
            )
        };
        block("", conditions.get_untracked().into_iter().enumerate().map(row).collect())
    })
}

fn layout(card: Card, preview: Memo<Preview>) -> AnyView {
    let choices = Memo::new(move |_| {
        let source = card.source();
        (source.sheet, source.separator, source.decimal, preview.with(|preview| preview.sheets.clone()))
    });
    let automatic = |names: &[&str]| {
        widgets::options([("", "Automatic")].into_iter().chain(names.iter().map(|name| (*name, *name))))
    };
    let header_row =
        text_box("number", card.source().header_row.map(|line| line.to_string()).unwrap_or_default(), move |line| {
            choose(card, true, |source| source.header_row = line.trim().parse().ok());
        });
    let others = reactive(move || {
        let (sheet, separator, decimal, sheets) = choices.get();
        let first = if sheets.is_empty() {
            let set = move |name: String| {
                choose(card, true, |source| {
                    source.separator = Separator::ALL.into_iter().find(|own| own.name() == name)
                })
            };
            labelled(
                "Separator",
                select(
                    "Separator",
                    automatic(&Separator::ALL.map(Separator::name)),
                    separator.map_or("", Separator::name),
                    set,
                ),
            )
        } else {
            let set = move |name: String| {
                choose(card, true, |source| source.sheet = Some(name).filter(|name| !name.is_empty()))
            };
            labelled(
                "Sheet",
                select(
                    "Sheet",
                    automatic(&sheets.iter().map(String::as_str).collect::<Vec<_>>()),
                    &sheet.unwrap_or_default(),
                    set,
                ),
            )
        };
        let set = move |name: String| {
            choose(card, false, |source| source.decimal = DecimalMark::ALL.into_iter().find(|own| own.name() == name))
        };
        let marks = select(
            "Decimal mark",
            automatic(&DecimalMark::ALL.map(DecimalMark::name)),
            decimal.map_or("", DecimalMark::name),
            set,
        );
        block("pair", vec![first, labelled("Decimal mark", marks)])
    });
    block("", vec![labelled("Line of the headings; 0 for none, empty to find it", header_row), others])
}
