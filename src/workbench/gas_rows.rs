//! A typed table with a row to each gas. Each row has a unit of its own, which its cells carry in the job.

use super::grid::Grid;
use crate::framework::TableSpec;
use crate::units::number::split_unit;
use crate::units::{UnitSystem, kind};

const INTERVAL: &str = "interval";

/// The units that a row may have.
pub const UNITS: [&str; 5] = ["ppm", "%", "umol/mol", "mmol/mol", "mol/mol"];

/// The column that names a row's gas, if the table holds that gas's concentrations.
pub fn gas_column(spec: &TableSpec) -> Option<&'static str> {
    let name = spec.columns.iter().find(|column| column.word("THC").is_some())?.variable.name;
    spec.columns.iter().any(|column| is_in_row_unit(spec, column.variable.name)).then_some(name)
}

/// Whether the column is a concentration of the row's own gas.
pub fn is_in_row_unit(spec: &TableSpec, name: &str) -> bool {
    let column = spec.columns.iter().find(|column| column.variable.name == name);
    column.is_some_and(|column| *column.variable.measure == kind::CONCENTRATION.0) && !name.contains("H2O")
}

fn is_bare(cell: &str) -> bool {
    matches!(split_unit(cell), (digits, "") if digits.contains(|c: char| c.is_ascii_digit()))
}

/// A cell as its field shows it: with its unit only where that is not the row's.
pub fn shown(cell: &str, column_unit: &str, row_unit: &str) -> String {
    match split_unit(cell) {
        (digits, unit) if unit == row_unit => digits.to_owned(),
        _ if is_bare(cell) && column_unit != row_unit => format!("{} {column_unit}", cell.trim()),
        _ => cell.to_owned(),
    }
}

/// What was typed into a field, as a cell.
pub fn with_unit(typed: &str, row_unit: &str) -> String {
    if is_bare(typed) { format!("{} {row_unit}", typed.trim()) } else { typed.to_owned() }
}

impl Grid {
    fn amounts<'a>(&'a self, spec: &'a TableSpec) -> impl Iterator<Item = usize> + 'a {
        (0..self.columns.len()).filter(|index| is_in_row_unit(spec, &self.columns[*index].0))
    }

    pub fn gas(&self, spec: &TableSpec, row: usize) -> Option<&str> {
        let column = self.columns.iter().position(|(name, _)| Some(name.as_str()) == gas_column(spec))?;
        Some(self.rows.get(row)?[column].trim())
    }

    pub fn has_gas(&self, spec: &TableSpec, gas: &str) -> bool {
        (0..self.rows.len()).any(|row| self.gas(spec, row).is_some_and(|own| own.eq_ignore_ascii_case(gas)))
    }

    pub fn add_gas(&mut self, spec: &TableSpec, gas: &str) {
        if let Some(column) = self.columns.iter().position(|(name, _)| Some(name.as_str()) == gas_column(spec)) {
            self.put(self.rows.len(), column, gas);
        }
    }

    /// Fills a column in each row of the gas's main analyzer, which gets a row if it has none.
    pub fn set_for_gas(&mut self, spec: &TableSpec, gas: &str, name: &str, value: &str) {
        let index_of = |grid: &Self, name: &str| grid.columns.iter().position(|(own, _)| own == name);
        let is_own = |row: &usize| {
            let own = self.gas(spec, *row).unwrap_or_default();
            let role = index_of(self, "role").map_or("", |column| self.rows[*row][column].trim());
            (own.eq_ignore_ascii_case(gas) || gas == "THC" && own.eq_ignore_ascii_case("HC"))
                && (role.is_empty() || role.eq_ignore_ascii_case("sample"))
        };
        let mut rows: Vec<usize> = (0..self.rows.len()).filter(is_own).collect();
        if rows.is_empty() {
            rows.push(self.rows.len());
            self.add_gas(spec, gas);
        }
        rows.into_iter().for_each(|row| self.set(spec, row, name, value));
    }

    /// Whether it can have rows for one test interval, and has none yet.
    pub fn lacks_intervals(&self, spec: &TableSpec) -> bool {
        spec.columns.iter().any(|column| column.variable.name == INTERVAL)
            && self.columns.iter().all(|(name, _)| name != INTERVAL)
    }

    /// A second row for each gas, for the checks of that test interval.
    pub fn add_interval(&mut self, spec: &TableSpec, number: u32) {
        let mut gases: Vec<String> = (0..self.rows.len())
            .filter_map(|row| self.gas(spec, row))
            .filter(|gas| !gas.is_empty())
            .map(str::to_owned)
            .collect();
        gases.dedup();
        self.add_column(spec, INTERVAL, UnitSystem::Si);
        for gas in gases {
            self.add_gas(spec, &gas);
            self.put(self.rows.len() - 1, self.columns.len() - 1, &number.to_string());
        }
    }

    pub fn with_gases<'a>(spec: &TableSpec, system: UnitSystem, gases: impl IntoIterator<Item = &'a str>) -> Self {
        let mut grid = Self::new(spec, system);
        gases.into_iter().for_each(|gas| grid.add_gas(spec, gas));
        grid
    }

    /// That of the row's first concentration, if it has one yet.
    pub fn row_unit(&self, spec: &TableSpec, row: usize) -> Option<String> {
        let cells = self.rows.get(row)?;
        self.amounts(spec).find_map(|index| match split_unit(&cells[index]).1 {
            _ if is_bare(&cells[index]) => Some(self.columns[index].1.clone()),
            unit => kind::CONCENTRATION.0.unit(unit).is_ok_and(|_| !unit.is_empty()).then(|| unit.to_owned()),
        })
    }

    /// The digits stay as they are, as they do in a field.
    pub fn change_row_unit(&mut self, spec: &TableSpec, row: usize, from: &str, to: &str) {
        for index in self.amounts(spec).collect::<Vec<_>>() {
            if let Some(cells) = self.rows.get_mut(row) {
                cells[index] = with_unit(&shown(&cells[index], &self.columns[index].1, from), to);
            }
        }
    }

    /// Gives the row's unit to the numbers among these columns that have none.
    pub fn settle_row_unit(&mut self, spec: &TableSpec, row: usize, columns: std::ops::Range<usize>, unit: &str) {
        for index in self.amounts(spec).filter(|index| columns.contains(index)).collect::<Vec<_>>() {
            if let Some(cells) = self.rows.get_mut(row) {
                cells[index] = with_unit(&cells[index], unit);
            }
        }
    }
}
