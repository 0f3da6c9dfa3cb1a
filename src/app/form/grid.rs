//! Rows typed into the page.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::grid_editor::Editor;
use super::table_card::Card;
use crate::app::store::settings::UNIT_SYSTEM;
use crate::app::widgets::{block, button, markup, maybe, menu, reactive, select, text, unit_options};
use crate::present::html;
use crate::table::{Column, Need};
use crate::units::number::split_unit;
use crate::units::pretty_unit;
use crate::workbench::gas_rows;
use crate::workbench::grid::words_of;

pub fn grid(card: Card) -> AnyView {
    let (spec, editor) = (card.spec, Editor::new(card));
    let columns = Memo::new(move |_| editor.grid.with(|grid| grid.columns.clone()));
    // There is always an empty row to type into.
    let rows = Memo::new(move |_| editor.grid.with(|grid| grid.rows.len() + 1));
    let table = reactive(move || {
        let columns = columns.get();
        let unit_at = columns.iter().position(|(name, _)| editor.is_in_row_unit(name));
        let mut headings: Vec<AnyView> =
            columns.iter().enumerate().map(|(index, (name, unit))| heading(editor, index, name, unit)).collect();
        unit_at.inspect(|index| headings.insert(*index, markup("name", "unit".to_owned())));
        let names: Vec<String> = columns.into_iter().map(|(name, _)| name).collect();
        view! {
            <div class="scroll typed">
                <table>
                    <thead><tr>{headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect_view()}<td></td></tr></thead>
                    <tbody><For each=move || 0..rows.get() key=|row| *row children=move |index| row(editor, index, &names, unit_at) /></tbody>
                </table>
            </div>
        }
        .into_any()
    });
    let others = reactive(move || {
        let absent = spec
            .columns
            .iter()
            .map(|column| column.variable)
            .filter(|variable| columns.get().iter().all(|(name, _)| name != variable.name));
        let options =
            absent.map(|variable| (variable.name.to_owned(), format!("{}: {}", variable.name, variable.label)));
        menu("Add or switch a column…", options.collect(), move |name| {
            editor.change(|grid| grid.add_column(spec, &name, UNIT_SYSTEM.get_untracked()))
        })
    });
    let lacking = Memo::new(move |_| {
        let gases = card.gases.get().into_iter().map(|(gas, _)| gas);
        editor.grid.with(|grid| gases.filter(|gas| !grid.has_gas(spec, gas)).collect::<Vec<_>>())
    });
    let add = move |gas: &'static str| {
        button(format!("Add a row for {gas}"), "quiet", move || editor.change(|grid| grid.add_gas(spec, gas)))
    };
    let gases = reactive(move || lacking.get().into_iter().map(add).collect::<Vec<_>>().into_any());
    let lacks_second = Memo::new(move |_| {
        let has_pair = card
            .draft
            .procedure
            .tables
            .iter()
            .any(|own| own.is_read_like.is_some() && card.draft.source(own.name).is_some());
        has_pair && editor.has_row_units() && editor.grid.with(|grid| grid.lacks_intervals(spec))
    });
    let add_second = move || {
        button("Add rows for the hot start's own checks", "quiet", move || {
            editor.change(|grid| grid.add_interval(spec, 2))
        })
    };
    let second = reactive(move || maybe(lacks_second.get().then(add_second)));
    let list = |column: &Column| {
        let (name, words) = (column.variable.name, words_of(spec, column.variable.name));
        let options = words.iter().map(|word| view! { <option value=*word></option> }).collect_view();
        (words.len() > 2)
            .then(|| view! { <datalist id=format!("words-{}-{name}", spec.name)>{options}</datalist> }.into_any())
    };
    block(
        "",
        [table, block("actions", vec![others, gases, second])]
            .into_iter()
            .chain(spec.columns.iter().filter_map(list))
            .collect(),
    )
}

fn heading(editor: Editor, index: usize, name: &str, unit: &str) -> AnyView {
    let Some(column) = editor.card.spec.columns.iter().find(|column| column.variable.name == name) else {
        return text(if unit.is_empty() { name.to_owned() } else { format!("{name} ({})", pretty_unit(unit)) });
    };
    let (variable, measure) = (column.variable, column.variable.measure);
    let choose_unit = move |unit| editor.change(|grid| grid.columns[index].1 = unit);
    let units = (!measure.is_plain_number() && !editor.is_in_row_unit(name))
        .then(|| select(format!("Unit of column {name}"), unit_options(measure.choices(), unit), unit, choose_unit));
    let remove = (column.need == Need::Optional && !column.is_usual)
        .then(|| button("Remove", "quiet", move || editor.change(|grid| grid.remove_column(index))));
    let label = view! { <span class="hint" title=variable.label inner_html=html::prose(variable.label)></span> };
    block("", vec![markup("name", html::heading(variable)), label.into_any(), maybe(units), maybe(remove)])
}

/// One of two words. Pressing the one that is chosen leaves the cell empty.
fn switch(
    label: String,
    words: &'static [&'static str],
    value: Memo<String>,
    put: impl Fn(&str) + Copy + 'static,
) -> AnyView {
    let option = move |word: &'static &'static str| {
        let is_chosen = move || value.with(|value| value.trim().eq_ignore_ascii_case(word));
        view! { <button type="button" aria-pressed=move || is_chosen().to_string() on:click=move |_| put(if untrack(is_chosen) { "" } else { word })>{*word}</button> }
    };
    view! { <div class="either" role="group" aria-label=label>{words.iter().map(option).collect_view()}</div> }
        .into_any()
}

/// Enter goes down a column, as in a spreadsheet, and from the last column to the start of the next row.
fn go_down(event: web_sys::KeyboardEvent) {
    let next = || {
        let cell = event_target::<Element>(&event).closest("td").ok()??;
        let below = cell.parent_element()?.next_element_sibling()?;
        let before = std::iter::successors(cell.previous_element_sibling(), Element::previous_element_sibling).count();
        let is_last = cell.next_element_sibling()?.next_element_sibling().is_none();
        let selector = if is_last { "input".to_owned() } else { format!(":scope > :nth-child({}) input", before + 1) };
        below.query_selector(&selector).ok()??.dyn_into::<HtmlElement>().ok()
    };
    if event.key() == "Enter" {
        event.prevent_default();
        next().map(|input| input.focus());
    }
}

fn cell(editor: Editor, row: usize, column: usize, name: &str) -> AnyView {
    let (value, label) = (Memo::new(move |_| editor.cell(row, column)), format!("{name}, row {}", row + 1));
    let words = words_of(editor.card.spec, name);
    if words.len() == 2 {
        return switch(label, words, value, move |word| editor.put(row, column, word));
    }
    let paste = move |event: web_sys::ClipboardEvent| {
        let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if text.trim_end().contains(['\t', '\n']) {
            event.prevent_default();
            let has_headings =
                text.lines().next().is_some_and(|line| line.split('\t').all(|cell| split_unit(cell).0.is_empty()));
            if has_headings { editor.card.paste(text) } else { editor.put(row, column, &text) }
        }
    };
    let list = (!words.is_empty()).then(|| format!("words-{}-{name}", editor.card.spec.name));
    let typed = move |event| editor.put(row, column, &event_target_value(&event));
    view! { <input type="text" autocomplete="off" list=list aria-label=label prop:value=value on:input=typed on:paste=paste on:keydown=go_down /> }.into_any()
}

fn row(editor: Editor, row: usize, names: &[String], unit_at: Option<usize>) -> AnyView {
    let mut cells: Vec<AnyView> =
        names.iter().enumerate().map(|(column, name)| cell(editor, row, column, name)).collect();
    if let Some(index) = unit_at {
        let unit = Memo::new(move |_| editor.row_unit(row));
        let choice = move || {
            let (label, options) = (format!("Unit of row {}", row + 1), unit_options(gas_rows::UNITS, &unit.get()));
            select(label, options, &unit.get(), move |unit| editor.choose_row_unit(row, unit))
        };
        cells.insert(index, reactive(choice));
    }
    let exists = move || editor.grid.with(|grid| row < grid.rows.len());
    // The button is out of the order of Tab, which goes on to the next row.
    view! {
        <tr>
            {cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}
            <td><button type="button" class="quiet" tabindex="-1" aria-label=format!("Delete row {}", row + 1) disabled=move || !exists() on:click=move |_| editor.delete_row(row)>"✕"</button></td>
        </tr>
    }
    .into_any()
}
