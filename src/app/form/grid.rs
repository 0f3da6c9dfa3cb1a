//! Rows typed into the page.

use leptos::prelude::*;

use super::table_card::Card;
use crate::app::store::settings::UNIT_SYSTEM;
use crate::app::widgets::{block, button, markup, maybe, menu, reactive, select, text, unit_options};
use crate::present::html;
use crate::table::Need;
use crate::units::number::split_unit;
use crate::units::pretty_unit;
use crate::workbench::grid::Grid;

#[derive(Clone, Copy)]
pub struct Editor {
    pub card: Card,
    /// Holds the cells as they were typed, where the job holds them tidied.
    pub grid: RwSignal<Grid>,
}

impl Editor {
    pub fn change(self, change: impl FnOnce(&mut Grid)) {
        self.grid.update(change);
        self.card.edit(|source| *source = self.grid.with_untracked(|grid| grid.source(source)));
    }
}

pub fn grid(card: Card) -> AnyView {
    let spec = card.spec;
    let editor = Editor {
        card,
        grid: RwSignal::new(Grid::of(&card.source()).unwrap_or_else(|| Grid::new(spec, UNIT_SYSTEM.get()))),
    };
    let columns = Memo::new(move |_| editor.grid.with(|grid| grid.columns.clone()));
    // There is always an empty row to type into.
    let rows = Memo::new(move |_| editor.grid.with(|grid| grid.rows.len() + 1));
    let table = reactive(move || {
        let columns = columns.get();
        let (width, headings) = (
            columns.len(),
            columns.into_iter().enumerate().map(|(index, (name, unit))| heading(editor, index, &name, &unit)),
        );
        view! {
            <div class="scroll typed">
                <table>
                    <thead><tr>{headings.map(|heading| view! { <th scope="col">{heading}</th> }).collect_view()}<td></td></tr></thead>
                    <tbody><For each=move || 0..rows.get() key=|row| *row children=move |index| row(editor, index, width) /></tbody>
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
    block("", vec![table, block("actions", vec![others])])
}

fn heading(editor: Editor, index: usize, name: &str, unit: &str) -> AnyView {
    let Some(column) = editor.card.spec.columns.iter().find(|column| column.variable.name == name) else {
        return text(if unit.is_empty() { name.to_owned() } else { format!("{name} ({})", pretty_unit(unit)) });
    };
    let measure = column.variable.measure;
    let choose_unit = move |unit| editor.change(|grid| grid.columns[index].1 = unit);
    let units = (!measure.is_plain_number())
        .then(|| select(format!("Unit of column {name}"), unit_options(measure.choices(), unit), unit, choose_unit));
    let remove = (column.need == Need::Optional)
        .then(|| button("Remove", "quiet", move || editor.change(|grid| grid.remove_column(index))));
    block("", vec![markup("name", html::heading(column.variable)), maybe(units), maybe(remove)])
}

fn row(editor: Editor, row: usize, width: usize) -> AnyView {
    let cell = move |column: usize| {
        let value = Memo::new(move |_| {
            editor.grid.with(|grid| grid.rows.get(row).and_then(|cells| cells.get(column)).cloned().unwrap_or_default())
        });
        let paste = move |event: web_sys::ClipboardEvent| {
            let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
            if text.trim_end().contains(['\t', '\n']) {
                event.prevent_default();
                let has_headings =
                    text.lines().next().is_some_and(|line| line.split('\t').all(|cell| split_unit(cell).0.is_empty()));
                if has_headings { editor.card.paste(text) } else { editor.change(|grid| grid.put(row, column, &text)) }
            }
        };
        let label = editor.grid.with_untracked(|grid| format!("{}, row {}", grid.columns[column].0, row + 1));
        let typed = move |event| editor.change(|grid| grid.put(row, column, &event_target_value(&event)));
        view! { <td><input type="text" autocomplete="off" aria-label=label prop:value=value on:input=typed on:paste=paste /></td> }
    };
    let exists = move || editor.grid.with(|grid| row < grid.rows.len());
    let delete = move |_| {
        let before = editor.card.draft.job.get_untracked();
        editor.change(|grid| drop(grid.rows.remove(row)));
        crate::app::store::drafts::offer_undo("The row was deleted.", before);
    };
    view! {
        <tr>
            {(0..width).map(cell).collect_view()}
            <td><button type="button" class="quiet" aria-label=format!("Delete row {}", row + 1) disabled=move || !exists() on:click=delete>"✕"</button></td>
        </tr>
    }
    .into_any()
}
