//! The state of a table whose rows are typed.

use std::collections::BTreeMap;

use leptos::prelude::*;

use super::table_card::Card;
use crate::app::store::settings::UNIT_SYSTEM;
use crate::workbench::gas_rows;
use crate::workbench::grid::Grid;

#[derive(Clone, Copy)]
pub struct Editor {
    pub card: Card,
    /// Holds the cells as they were typed, where the job holds them tidied.
    pub grid: RwSignal<Grid>,
    /// In a table of gases, the unit of each row that has been typed in or given one.
    row_units: RwSignal<BTreeMap<usize, String>>,
}

impl Editor {
    /// Rows that stand ready for the log's gases join the job with the first thing that is typed.
    pub fn new(card: Card) -> Self {
        let ready = move || Grid::with_gases(card.spec, UNIT_SYSTEM.get(), card.gases.get().iter().map(|gas| gas.0));
        let editor = Self {
            card,
            grid: RwSignal::new(card.typed().and_then(|own| Grid::of(&own)).unwrap_or_else(ready)),
            row_units: RwSignal::default(),
        };
        let follow = move |_: &_, _: Option<&_>, _| {
            if untrack(|| card.typed().is_none()) {
                editor.grid.set(untrack(ready));
            }
        };
        Effect::watch(move || card.gases.get(), follow, false);
        editor
    }

    pub fn change(self, change: impl FnOnce(&mut Grid)) {
        if self.grid.try_update(change).is_some() {
            let source = untrack(|| self.grid.with(|grid| grid.source(&self.card.typed().unwrap_or_default())));
            self.card.draft.edit(|job| drop(job.tables.insert(self.card.spec.name.to_owned(), source)));
        }
    }

    pub fn has_row_units(self) -> bool {
        gas_rows::gas_column(self.card.spec).is_some()
    }

    pub fn is_in_row_unit(self, column: &str) -> bool {
        self.has_row_units() && gas_rows::is_in_row_unit(self.card.spec, column)
    }

    /// As chosen, or as its cells have it, or as its gas is in another row or in the log.
    pub fn row_unit(self, row: usize) -> String {
        let spec = self.card.spec;
        let in_log = |grid: &Grid| {
            let gas = grid.gas(spec, row)?;
            let (_, unit) = self.card.gases.get().into_iter().find(|(own, _)| own.eq_ignore_ascii_case(gas))?;
            gas_rows::UNITS.contains(&unit.as_str()).then_some(unit)
        };
        let of_same_gas = |grid: &Grid| {
            (0..grid.rows.len())
                .filter(|own| grid.gas(spec, *own) == grid.gas(spec, row))
                .find_map(|own| grid.row_unit(spec, own))
        };
        let found =
            || self.grid.with(|grid| grid.row_unit(spec, row).or_else(|| of_same_gas(grid)).or_else(|| in_log(grid)));
        self.row_units
            .with(|units| units.get(&row).cloned())
            .or_else(found)
            .unwrap_or_else(|| gas_rows::UNITS[0].to_owned())
    }

    pub fn choose_row_unit(self, row: usize, unit: String) {
        let before = untrack(|| self.row_unit(row));
        self.row_units.update(|units| drop(units.insert(row, unit.clone())));
        self.change(|grid| grid.change_row_unit(self.card.spec, row, &before, &unit));
    }

    pub fn cell(self, row: usize, column: usize) -> String {
        let found =
            self.grid.with(|grid| Some((grid.rows.get(row)?.get(column)?.clone(), grid.columns[column].clone())));
        match found {
            Some((cell, (name, unit))) if self.is_in_row_unit(&name) => {
                gas_rows::shown(&cell, &unit, &self.row_unit(row))
            }
            other => other.map(|(cell, _)| cell).unwrap_or_default(),
        }
    }

    /// One cell, or a block of them as a spreadsheet copies it.
    pub fn put(self, row: usize, column: usize, text: &str) {
        let lines = text.lines().enumerate().filter(|_| self.has_row_units());
        let units: Vec<_> = lines
            .map(|(down, line)| (row + down, line.split('\t').count(), untrack(|| self.row_unit(row + down))))
            .collect();
        // Once a row has a number, its unit must not follow a unit that is being typed into a cell.
        if self.grid.with_untracked(|grid| self.is_in_row_unit(&grid.columns[column].0)) {
            self.row_units.update(|all| all.extend(units.iter().map(|(row, _, unit)| (*row, unit.clone()))));
        }
        self.change(|grid| {
            grid.put(row, column, text);
            for (row, width, unit) in &units {
                grid.settle_row_unit(self.card.spec, *row, column..column + width, unit);
            }
        });
    }

    pub fn delete_row(self, row: usize) {
        let mut cells = Vec::new();
        self.row_units.set(BTreeMap::new());
        self.change(|grid| cells = grid.remove_row(row));
        self.card.offer_undo("The row was deleted.", move || {
            self.row_units.try_set(BTreeMap::new());
            self.change(|grid| grid.restore_row(row, &cells));
        });
    }
}
