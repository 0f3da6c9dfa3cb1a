//! Reads the wanted columns of a sheet into SI values. Other columns are not kept.

use std::slice;

use super::cell::{is_no_reading, is_placeholder};
use super::column::{Cell, Column, P_ATMOS, Values, Words};
use super::columns_read::{Found, ReadColumn, Table, none_readable};
use super::early_rows::EarlyRows;
use super::heading::Heading;
use super::holes::Holes;
use super::matching::matching;
use super::plain_rows::{Field, PlainRows};
use super::rows::Rows;
use super::sheet::Sheet;
use super::source::TableSource;
use super::written;
use crate::error::{Error, Remedy, Result, listed, quoted};
use crate::support::progress;
use crate::units::clock::Stopwatch;
use crate::units::number::{self, Decimal, Unreadable};
use crate::units::{Datum, StandIn, Unit, Variable, kind, names_hydrocarbon};

/// Stands for a name until the whole of its row is read.
const A_NAME: Cell = Cell::Word("");

/// One column's way from text to an SI value.
struct Reader<'a> {
    column: &'a Column,
    /// What the cells hold: the column's variable, or a stand-in for it.
    variable: Variable,
    stand_in: Option<StandIn>,
    found: Found,
    rivals: String,
    index: usize,
    unit_text: &'a str,
    /// `None` for a time column that has to hold clock times, having no unit.
    unit: Option<Unit>,
    decimal: Decimal,
    is_gauge: bool,
    is_instant: bool,
    stopwatch: Stopwatch,
    /// Whether a cell that cannot be read is kept as a hole, since the job may not need it.
    keeps_holes: bool,
    holes: Holes,
    /// The column that names each row's gas, where there is one.
    gas_column: Option<usize>,
}

fn plain_rows(sheet: &Sheet, readers: &[Reader], barometer: Option<f64>) -> Option<PlainRows> {
    PlainRows::new(sheet, readers.iter().map(|reader| reader.field(barometer.unwrap_or(0.0))).collect::<Option<_>>()?)
}

/// For a file of `size` bytes, whose first lines hold the table `top`. `None` unless they settle how its rows are read.
pub fn early_rows(
    (top, bytes): (&Sheet, &[u8]),
    columns: &[Column],
    source: &TableSource,
    barometer: Option<f64>,
    size: usize,
) -> Option<EarlyRows> {
    let (readers, ..) = readers(top, columns, source).ok()?;
    let has_barometer = barometer.is_some() && !source.columns.contains_key(P_ATMOS.name);
    // A decimal mark that is only likely may yet be contradicted further down.
    let is_settled = |reader: &Reader| {
        matches!(reader.decimal, Decimal::Point | Decimal::Comma) && (has_barometer || !reader.is_gauge)
    };
    let is_plain = top.layout.is_beyond_doubt && source.filter.is_empty() && readers.iter().all(is_settled);
    let plain = plain_rows(top, &readers, barometer).filter(|_| is_plain)?;
    let expected = Rows::new(top, source).ok()?.expected() as f64 * size as f64 / bytes.len() as f64;
    EarlyRows::new(top, plain, bytes, expected as usize)
}

/// `barometer` is in Pa. Without it, gauge pressures take theirs from a column.
pub fn read_text(
    sheet: &Sheet,
    columns: &[Column],
    source: &TableSource,
    barometer: Option<f64>,
    early_rows: Option<EarlyRows>,
) -> Result<Table> {
    const BAROMETER: Column = Column::optional(&P_ATMOS);
    check_names(columns, source)?;
    let (mut readers, unreadable_spares, warnings) = readers(sheet, columns, source)?;
    let gauge = readers.iter().find(|reader| reader.is_gauge).map(|gauge| (gauge.column.variable, gauge.unit_text));
    let mut barometer_column = None;
    if let Some((variable, unit)) = gauge
        && (barometer.is_none() || source.columns.get(P_ATMOS.name).is_some_and(|heading| !heading.is_empty()))
    {
        let (mut found, ..) = self::readers(sheet, slice::from_ref(&BAROMETER), source)?;
        let only = found.pop().filter(|reader| found.is_empty() && !reader.is_gauge);
        barometer_column = Some(Reader { keeps_holes: false, ..only.ok_or_else(|| needs_barometer(variable, unit))? });
    }
    let mut table = Table {
        used_barometer: gauge.is_some() && barometer_column.is_none(),
        unreadable_spares,
        warnings,
        ..Table::default()
    };
    let named = |reader: &Reader| format!("the barometer is {}", quoted(&sheet.headings()[reader.index].text));
    table.notes.extend(barometer_column.as_ref().map(named));
    let mut rows = Rows::new(sheet, source)?;
    let expected = if source.filter.is_empty() { rows.expected() } else { 0 };
    let is_plain = source.filter.is_empty() && barometer_column.is_none();
    let mut plain = plain_rows(sheet, &readers, barometer).filter(|_| is_plain);
    let mut values = match early_rows.map(|own| own.finish(sheet, plain.as_ref())).transpose()? {
        Some((values, bytes, count)) => {
            rows.pass(bytes, count, &mut table.rows);
            values
        }
        None => readers.iter().map(|_| Values::with_capacity(expected)).collect(),
    };
    let mut cells = Vec::new();
    loop {
        if let Some(plain) = plain.as_mut().filter(|_| !readers.iter().any(|reader| reader.stopwatch.is_running())) {
            while rows.take_plain(plain, &mut values, &mut table.rows) {
                // A batch would step over the very counts that are reported.
                progress::step(progress::READING, table.rows.len() & !127, || rows.share_read());
            }
        }
        let Some(row) = rows.advance()? else { break };
        progress::step(progress::READING, row.number as usize, || rows.share_read());
        let mut read_row = || {
            rows.check_shape()?;
            let barometer = match barometer_column.as_mut().map(|reader| reader.cell(&rows, 0.0)).transpose()? {
                Some(Cell::Number(pressure)) => pressure,
                _ => barometer.unwrap_or(0.0),
            };
            cells.clear();
            readers.iter_mut().try_for_each(|reader| reader.cell(&rows, barometer).map(|cell| cells.push(cell)))
        };
        match read_row() {
            Ok(()) => {
                for ((values, cell), reader) in values.iter_mut().zip(&cells).zip(&readers) {
                    values.push(if *cell == A_NAME { Cell::Word(rows.cell(reader.index)) } else { *cell });
                }
                table.rows.extend(row, 1);
            }
            // A question about the whole file is not answered by dropping rows.
            Err(error) if error.remedy != Remedy::Correct => return Err(error.in_row(row)),
            Err(_) if source.skip_bad_rows || source.omit.contains(&row.number) => table.skipped.push(row),
            Err(error) => return Err(error.in_row(row).with(Remedy::SkipRows)),
        }
    }
    if table.rows.is_empty() {
        return Err(no_rows(&rows, source));
    }
    if let Some(beyond) = source.omit.iter().find(|number| !(1..=rows.kept).contains(number)) {
        return Err(Error::new(format!("cannot omit row {beyond}: the rows are numbered 1 to {}", rows.kept)));
    }
    let finish = |(reader, values): (Reader, Values)| ReadColumn {
        variable: reader.column.variable,
        heading: sheet.headings()[reader.index].text.clone(),
        unit: if reader.stopwatch.is_running() { "s" } else { reader.unit_text }.to_owned(),
        lacks_dates: reader.stopwatch.lacks_dates(),
        values,
        found: reader.found,
        rivals: reader.rivals,
        stand_in: reader.stand_in,
        holes: reader.holes,
    };
    let is_unread = |(index, heading): &(usize, &Heading)| {
        heading.unit.is_some() && readers.iter().all(|own| own.index != *index || own.found == Found::Spare)
    };
    table.unread =
        sheet.headings().iter().enumerate().filter(is_unread).map(|(_, heading)| heading.text.clone()).collect();
    let read: Vec<usize> = readers.iter().chain(&barometer_column).map(|reader| reader.index).collect();
    table.written = written::columns(sheet, source, &read, rows.kept as usize);
    table.columns = readers.into_iter().zip(values).map(finish).collect();
    table.filtered_out = rows.filtered_out;
    table.warnings.extend(rows.passed_over_warning().into_iter().chain(rows.short_rows_warning()));
    table.settle(columns, source)
}

fn needs_barometer(variable: &Variable, unit: &str) -> Error {
    let message = format!("{} is a gauge pressure; give the barometer as p_atmos to make it absolute", quoted(unit));
    Error::about(variable.name, message).with(Remedy::GiveBarometer)
}

fn check_names(columns: &[Column], source: &TableSource) -> Result<()> {
    let names = || columns.iter().map(|column| column.variable.name);
    let is_unknown = |name: &&String| *name != P_ATMOS.name && !names().any(|known| known == *name);
    match source.columns.keys().chain(source.units.keys()).find(is_unknown) {
        Some(name) => Err(Error::new(format!("has no column {}; its columns are {}", quoted(name), listed(names())))),
        None => Ok(()),
    }
}

fn no_rows(rows: &Rows, source: &TableSource) -> Error {
    let filter = source.filter.iter().map(|(heading, value)| format!("{} = {}", quoted(heading), quoted(&value.0)));
    match rows.kept {
        0 if rows.filtered_out > 0 => Error::new(format!("no row has {}", listed(filter))),
        0 => Error::new("has no rows"),
        count => none_readable(count as usize),
    }
}

/// Also gives why each spare or incidental column that has no reader has none, and the warnings for the latter.
fn readers<'a>(
    sheet: &'a Sheet,
    columns: &'a [Column],
    source: &'a TableSource,
) -> Result<(Vec<Reader<'a>>, Vec<Error>, Vec<String>)> {
    let (matching, mut readers) = (matching(sheet, columns, source), Vec::new());
    let mut unreadable = matching.passed_over;
    let reader = |column: usize, index, found| {
        let rivals = matching.rivals.iter().filter(|own| own.0 == column).flat_map(|own| &own.1);
        let rivals = listed(rivals.map(|heading| quoted(&sheet.headings()[*heading].text)));
        Reader::new(sheet, &columns[column], index, found, source)
            .map(|reader| Reader { rivals, ..reader })
            .map_err(|error| error.of(columns[column].variable.name))
    };
    for (column, index) in matching.matches.into_iter().enumerate() {
        let found = if matching.by_keywords.contains(&column) { Found::ByKeywords } else { Found::ByName };
        let is_chosen = source.columns.contains_key(columns[column].variable.name);
        match index?.map(|index| reader(column, index, found)).transpose() {
            Err(error) if columns[column].is_incidental && !is_chosen => unreadable.push(error),
            own => readers.extend(own?),
        }
    }
    let passed_over = unreadable.iter().map(|error| format!("a column is not read: {error}"));
    let warnings = passed_over.chain(readers.iter().filter_map(|reader| reader.overrules(sheet))).collect();
    let is_log = readers.iter().any(|reader| reader.is_instant);
    let gas_column = readers.iter().find(|reader| reader.column.word("THC").is_some()).map(|reader| reader.index);
    for reader in &mut readers {
        (reader.keeps_holes, reader.gas_column) = (is_log && !reader.is_instant, gas_column);
    }
    for (column, index) in matching.spares {
        match reader(column, index, Found::Spare) {
            // It would have the whole table ask for a barometer that the job may not need.
            Ok(spare) if spare.is_gauge => {
                let message = format!("may be {}; choose its heading", quoted(&sheet.headings()[index].text));
                unreadable.push(Error::about(spare.variable.name, message));
            }
            Ok(spare) => readers.push(spare),
            Err(error) => unreadable.push(error),
        }
    }
    Ok((readers, unreadable, warnings))
}

fn no_unit(variable: &Variable, heading: &str) -> Error {
    let units = listed(variable.measure.choices().take(4));
    Error::new(format!("{heading} has no unit; give one, such as {units}")).with(Remedy::Supply)
}

impl<'a> Reader<'a> {
    fn new(sheet: &'a Sheet, column: &'a Column, index: usize, found: Found, source: &'a TableSource) -> Result<Self> {
        let (heading, chosen) = (&sheet.headings()[index], source.units.get(column.variable.name));
        if let Some(dispute) = sheet.layout.dispute(index).filter(|_| chosen.is_none()) {
            return Err(Error::new(dispute));
        }
        let own =
            if column.variable.measure.is_plain_number() { heading.unit.as_deref() } else { heading.name_and_unit().1 };
        let given = chosen.map(String::as_str).or(own).filter(|unit| !unit.trim().is_empty());
        let stand_in = given.and_then(|unit| column.stand_in(unit));
        let variable = stand_in.map_or(*column.variable, |own| own.variable(column.variable));
        let measure = variable.measure;
        let is_instant = *measure == kind::INSTANT.0;
        let unit = match given {
            // The heading of a clock column may hold a pattern such as hh:mm:ss.
            Some(text) if is_instant && Unit::parse(text).is_none() => None,
            Some(text) => Some(variable.unit(text)?),
            None if is_instant => None,
            None if measure.is_plain_number() => Some(Unit::ONE),
            None => return Err(no_unit(&variable, &quoted(&heading.text))),
        };
        Ok(Self {
            column,
            variable,
            stand_in,
            found,
            rivals: String::new(),
            index,
            unit_text: given.unwrap_or_default(),
            unit,
            decimal: sheet.decimals[index],
            is_gauge: unit.is_some_and(|unit| measure.needs_barometer(unit)),
            is_instant,
            stopwatch: Stopwatch::default(),
            keeps_holes: found == Found::Spare,
            holes: Holes::default(),
            gas_column: None,
        })
    }

    /// A warning where the job's unit is not the one that the file states, as when the choice was made for another file.
    fn overrules(&self, sheet: &Sheet) -> Option<String> {
        let heading = &sheet.headings()[self.index];
        let stated = heading.unit.as_deref().filter(|_| sheet.layout.dispute(self.index).is_none())?;
        let (text, chosen) = (quoted(&heading.text), quoted(self.unit_text));
        (self.variable.unit(stated).ok()? != self.unit?)
            .then(|| format!("{text} is read in {chosen}, as chosen, but the file says {}", quoted(stated)))
    }

    /// How a plain cell of this column is read. `None` for a column of clock times or of names.
    fn field(&self, barometer: f64) -> Option<Field> {
        let added = if self.is_gauge { barometer } else { 0.0 };
        let (column, bounds) = (self.index, self.variable.bounds);
        Some(Field {
            column,
            decimal: self.decimal,
            unit: self.unit.filter(|_| self.column.words != Words::Name)?,
            added,
            bounds,
            lowest_reading: self.column.lowest_reading,
        })
    }

    #[inline]
    fn cell(&mut self, rows: &Rows, barometer: f64) -> Result<Cell<'static>> {
        let (text, variable) = (rows.cell(self.index), self.column.variable);
        let cell = match (number::parse(text, self.decimal), self.unit) {
            _ if self.column.words == Words::Name && !text.is_empty() => return Ok(A_NAME),
            (Ok(_), _) if self.stopwatch.is_running() => {
                Err(Error::new(format!("{} is not a clock time", quoted(text))))
            }
            (Ok(value), Some(unit)) => self.admit(value, unit, barometer),
            (Ok(_), None) => Err(no_unit(variable, "the time")),
            (Err(cause), _) => self.other_than_number(text, cause, barometer),
        };
        match cell {
            Ok(Cell::Number(si)) if si != 0.0 && self.gas_column.is_some() => self.check_gas(text, rows).and(cell),
            Ok(cell) => Ok(cell),
            Err(error) => self.hole(text, rows.kept, error.of(variable.name)),
        }
    }

    /// A blank in place of a cell that cannot be read, where the job may not need it; else the error.
    #[cold]
    fn hole(&mut self, text: &str, row: u32, error: Error) -> Result<Cell<'static>> {
        let is_marker = |value| is_placeholder(value, self.column.lowest_reading);
        let is_empty = is_no_reading(text) || number::parse(text, self.decimal).is_ok_and(is_marker);
        // An optional column may turn out to be empty throughout.
        let may_be_absent = is_empty && self.column.may_be_absent() && self.variable.name != P_ATMOS.name;
        let is_kept = self.found == Found::Spare && self.keeps_holes
            || error.remedy == Remedy::Correct && (self.keeps_holes || may_be_absent);
        if !is_kept {
            return Err(error);
        }
        self.holes.has_values |= !is_empty;
        self.holes.add(row, error);
        Ok(Cell::Blank)
    }

    /// Refuses `ppmC3` and its like in the row of a gas that is no hydrocarbon.
    #[cold]
    fn check_gas(&self, text: &str, rows: &Rows) -> Result<()> {
        let (gas, suffix) = (self.gas_column.map_or("", |column| rows.cell(column)), number::split_unit(text).1);
        let unit = if suffix.is_empty() { self.unit_text } else { suffix };
        if Unit::parse(unit).is_some_and(|unit| unit.datum == Datum::Carbon) && !names_hydrocarbon(gas) {
            let message =
                format!("{} is a unit for hydrocarbons only, but the row is for {}", quoted(unit), quoted(gas));
            return Err(Error::about(self.variable.name, message));
        }
        Ok(())
    }

    #[inline]
    fn admit(&self, value: f64, unit: Unit, barometer: f64) -> Result<Cell<'static>> {
        let si = unit.to_si(value) + if self.is_gauge { barometer } else { 0.0 };
        self.variable.admit(si, self.unit_text)?;
        if is_placeholder(value, self.column.lowest_reading) {
            return Err(Error::new(format!("found {value:?}, which loggers write where they have no reading")));
        }
        Ok(Cell::Number(si))
    }

    #[cold]
    fn other_than_number(&mut self, text: &str, cause: Unreadable, barometer: f64) -> Result<Cell<'static>> {
        let words = if let Words::OneOf(words) = self.column.words { words } else { &[] };
        if let Some(word) = self.column.word(text) {
            return Ok(Cell::Word(word));
        } else if text.is_empty() {
            return if self.column.may_be_blank { Ok(Cell::Blank) } else { Err(Error::new("the cell is empty")) };
        } else if self.is_instant && text.contains(':') {
            return self.stopwatch.elapsed(text).map(Cell::Number);
        } else if let (true, Some(ratio), Some(unit)) = (self.column.takes_ratio, number::ratio(text), self.unit) {
            return self.admit(ratio, unit, barometer);
        }
        // A cell may carry its own unit.
        let (digits, suffix) = number::split_unit(text);
        let own_unit = Unit::parse(suffix).and(self.variable.unit(suffix).ok()).filter(|unit| {
            let is_like_column = [Datum::Gauge, Datum::Fluid]
                .iter()
                .all(|datum| (unit.datum == *datum) == self.unit.is_some_and(|own| own.datum == *datum));
            // A dash or `n/a` after a number flags it, and does not make it a fraction of one.
            let is_flag = *unit == Unit::ONE && !suffix.contains("mol") && !suffix.eq_ignore_ascii_case("fraction");
            let is_of_unknown_gas = unit.datum == Datum::Carbon && self.gas_column.is_none();
            let may_differ = !self.variable.measure.is_plain_number()
                && !is_flag
                && !is_of_unknown_gas
                && self.stand_in.is_none_or(|own| own.is_in(suffix));
            !suffix.is_empty() && is_like_column && (suffix == self.unit_text || may_differ)
        });
        match own_unit.map_or(Err(cause), |unit| Ok((number::parse(digits, self.decimal)?, unit))) {
            Ok((value, unit)) => self.admit(value, unit, barometer),
            Err(Unreadable::Ambiguous) => {
                let message = format!(
                    "{} could have a decimal mark or a thousands separator, and the file does not show which; \
                     choose the decimal mark (point or comma)",
                    quoted(text)
                );
                Err(Error::new(message).with(Remedy::ChooseDecimalMark))
            }
            Err(Unreadable::NotANumber) if words.is_empty() => {
                Err(Error::new(format!("{} is not a number", quoted(text))))
            }
            Err(Unreadable::NotANumber) => {
                Err(Error::new(format!("{} is neither a number nor one of {}", quoted(text), listed(words))))
            }
        }
    }
}
