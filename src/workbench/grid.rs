//! Rows that are typed into the page. The job holds them as tab-separated text.

use crate::framework::TableSpec;
use crate::table::{Column, Heading, Need, Separator, TYPED, TableSource, Words, export};
use crate::units::number::{self, Decimal, Unreadable};
use crate::units::{Unit, UnitSystem};

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    /// Each one's name and unit.
    pub columns: Vec<(String, String)>,
    pub rows: Vec<Vec<String>>,
}

/// What a table most often has: its required and usual columns, and the first of its alternatives.
fn usual_columns(spec: &TableSpec, system: UnitSystem) -> Vec<(String, String)> {
    let first_alternative = spec.columns.iter().position(|column| column.need == Need::OneOf);
    let is_usual = |(index, column): &(usize, &Column)| {
        column.need == Need::Required || column.is_usual || Some(*index) == first_alternative
    };
    spec.columns.iter().enumerate().filter(is_usual).map(|(_, column)| named(column, system)).collect()
}

fn named(column: &Column, system: UnitSystem) -> (String, String) {
    (column.variable.name.to_owned(), column.variable.measure.usual_unit(system).to_owned())
}

/// What a column of words alone may hold; nothing for one that takes numbers.
pub fn words_of(spec: &TableSpec, name: &str) -> &'static [&'static str] {
    match spec.columns.iter().find(|column| column.variable.name == name) {
        Some(Column { words: Words::OneOf(words), variable, .. }) if variable.digits == 0 => words,
        _ => &[],
    }
}

/// A CSV file with the headings alone.
pub fn template(spec: &TableSpec, system: UnitSystem) -> String {
    let no_values = Default::default();
    export::csv(
        &usual_columns(spec, system)
            .iter()
            .map(|(name, unit)| (export::heading(name, unit), &no_values))
            .collect::<Vec<_>>(),
    )
}

/// Whether rows are to be typed or pasted, and none has been yet.
pub fn is_blank(source: &TableSource) -> bool {
    let headings = usize::from(source.name.as_deref() == Some(TYPED));
    source.is_entered()
        && source.text.iter().flat_map(|text| text.lines().skip(headings)).all(|line| line.trim().is_empty())
}

/// Every cell gets a decimal point, so that one cell's mark says nothing about another's.
fn stored(cell: &str) -> String {
    let cell = cell.trim().replace(['\t', '\r', '\n', '"'], " ");
    let (digits, unit) = number::split_unit(&cell);
    let (digits, unit) = if Unit::parse(unit).is_some() { (digits, unit) } else { (cell.as_str(), "") };
    match number::canonical(digits, Decimal::LikelyPoint) {
        Ok(number) => format!("{number} {unit}").trim_end().to_owned(),
        Err(Unreadable::Ambiguous) => format!("{} or {}?", cell.replace(',', "."), cell.replace(',', "")),
        Err(Unreadable::NotANumber) => cell,
    }
}

impl Grid {
    pub fn new(spec: &TableSpec, system: UnitSystem) -> Self {
        Self { columns: usual_columns(spec, system), rows: Vec::new() }
    }

    /// `None` for a table that was not typed.
    pub fn of(source: &TableSource) -> Option<Self> {
        let mut lines = source.text.as_ref().filter(|_| source.name.as_deref() == Some(TYPED))?.lines();
        let columns: Vec<_> = lines
            .next()?
            .split('\t')
            .map(Heading::parse)
            .map(|heading| (heading.name, heading.unit.unwrap_or_default()))
            .collect();
        let row = |line: &str| {
            line.split('\t').map(str::to_owned).chain(std::iter::repeat(String::new())).take(columns.len()).collect()
        };
        Some(Self { rows: lines.map(row).collect(), columns })
    }

    /// Keeps the rows that `before` leaves out, unless they would now be other rows.
    pub fn source(&self, before: &TableSource) -> TableSource {
        let headings = self.columns.iter().map(|(name, unit)| export::heading(name, unit)).collect::<Vec<_>>();
        let rows = self.rows.iter().map(|row| row.iter().map(|cell| stored(cell)).collect::<Vec<_>>());
        let text: String = [headings].into_iter().chain(rows).map(|cells| cells.join("\t") + "\n").collect();
        let keeps_numbers = Self::of(before).is_some_and(|old| self.filled().starts_with(&old.filled()));
        TableSource {
            name: Some(TYPED.to_owned()),
            text: Some(text),
            separator: Some(Separator::Tab),
            header_row: Some(1),
            skip_bad_rows: before.skip_bad_rows,
            simulated: before.simulated && before.name.as_deref() == Some(TYPED),
            omit: if keeps_numbers { before.omit.clone() } else { Vec::new() },
            reasons: if keeps_numbers { before.reasons.clone() } else { Default::default() },
            ..TableSource::default()
        }
    }

    fn filled(&self) -> Vec<usize> {
        (0..self.rows.len()).filter(|row| self.rows[*row].iter().any(|cell| !cell.trim().is_empty())).collect()
    }

    /// Text with tabs or line breaks, as a spreadsheet copies it, fills the cells to the right and below.
    pub fn put(&mut self, row: usize, column: usize, text: &str) {
        let lines: Vec<&str> = if text.is_empty() { vec![""] } else { text.lines().collect() };
        for (down, line) in lines.into_iter().enumerate() {
            if self.rows.len() <= row + down {
                self.rows.resize(row + down + 1, vec![String::new(); self.columns.len()]);
            }
            self.rows[row + down]
                .iter_mut()
                .skip(column)
                .zip(line.split('\t'))
                .for_each(|(cell, text)| *cell = text.to_owned());
        }
    }

    /// Fills one cell of the column of that name, which is added if need be.
    pub fn set(&mut self, spec: &TableSpec, row: usize, name: &str, value: &str) {
        if self.columns.iter().all(|(own, _)| own != name) {
            self.add_column(spec, name, UnitSystem::Si);
        }
        if let Some(column) = self.columns.iter().position(|(own, _)| own == name) {
            self.put(row, column, value);
        }
    }

    /// An alternative takes the place of the one that is there.
    pub fn add_column(&mut self, spec: &TableSpec, name: &str, system: UnitSystem) {
        let find = |name: &str| spec.columns.iter().find(|column| column.variable.name == name);
        let Some(column) = find(name) else { return };
        let is_alternative = |name: &str| find(name).is_some_and(|column| column.need == Need::OneOf);
        match self.columns.iter_mut().find(|(own, _)| is_alternative(own) && is_alternative(name)) {
            Some(other) => *other = named(column, system),
            None => {
                self.columns.push(named(column, system));
                self.rows.iter_mut().for_each(|row| row.push(String::new()));
            }
        }
    }

    /// Its cells by their columns' names, for [`Self::restore_row`].
    pub fn remove_row(&mut self, row: usize) -> Vec<(String, String)> {
        let cells = if row < self.rows.len() { self.rows.remove(row) } else { Vec::new() };
        self.columns.iter().map(|(name, _)| name.clone()).zip(cells).collect()
    }

    /// Whatever was typed in the meantime stays.
    pub fn restore_row(&mut self, row: usize, cells: &[(String, String)]) {
        let cell = |name: &String| cells.iter().find(|(own, _)| own == name).map(|(_, text)| text.clone());
        let restored = self.columns.iter().map(|(name, _)| cell(name).unwrap_or_default()).collect();
        self.rows.insert(row.min(self.rows.len()), restored);
    }

    pub fn remove_column(&mut self, index: usize) {
        self.columns.remove(index);
        self.rows.iter_mut().for_each(|row| drop(row.remove(index)));
    }
}
