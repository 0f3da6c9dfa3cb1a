//! Finds the table in a file: its separator, its headings and units, and where its rows start.
//!
//! Each separator splits the top of the file into blocks, a block being rows of labels followed by
//! rows with numbers. Titles and settings make blocks too; the one most like a table is taken.

use std::collections::{HashMap, HashSet};

use super::cell;
use super::heading::{Heading, unbracketed};
use super::limits::{self, MOST_COLUMNS};
use super::records::{Cells, Dialect, Position, Records};
use super::signal_kinds;
use super::source::Separator;
use crate::error::{Error, Result, quoted};
use crate::units::Unit;

/// How far down the headings may be.
pub const RECORDS_SEARCHED: usize = 2_000;
/// Names, units, and two other rows of labels.
const LABEL_ROWS: usize = 4;

/// What a procedure reads, by which its table is known.
#[derive(Clone, Copy)]
pub struct Recognise<'a> {
    pub heading: &'a dyn Fn(&Heading) -> bool,
    /// Whether a cell is one that a column takes in place of a number.
    pub word: &'a dyn Fn(&str) -> bool,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub dialect: Dialect,
    pub headings: Vec<Heading>,
    /// 0 where there are no headings.
    pub header_line: u32,
    pub units_line: Option<u32>,
    /// Each column whose heading has another unit than the units row gives it, and the heading's.
    pub disputed_units: Vec<(usize, String)>,
    pub first_row: Position,
    /// The rows of names and units, cell by cell, so that a repeat of one is known.
    pub header_rows: Vec<Vec<String>>,
    /// Lines between the headings and the first row that are neither units nor numbers.
    pub passed_over: Vec<u32>,
    /// Headings that are known and have numbers under them.
    pub recognised: usize,
    /// Whether nothing further down the file could make another layout the better one.
    pub is_beyond_doubt: bool,
}

struct Labels<'a> {
    line: u32,
    text: &'a str,
    cells: Cells<'a>,
    is_comment: bool,
}

struct Block {
    layout: Layout,
    is_known: Vec<bool>,
    has_values: Vec<bool>,
    rows: usize,
    rows_that_fit: usize,
}

pub fn find(text: &str, separator: Option<Separator>, header_row: Option<u32>, known: Recognise) -> Result<Layout> {
    let separators = match separator.or_else(|| declared_separator(text)) {
        Some(separator) => vec![separator],
        // A tab serves for a single column too.
        None => Separator::ALL.into_iter().filter(|s| *s == Separator::Tab || occurs(*s, text)).collect(),
    };
    // Most files are settled by their one separator, with no long search for a single column first.
    if let [Separator::Tab, likely, ..] = separators[..]
        && !occurs(Separator::Tab, text)
        && likely != Separator::Spaces
        && let Ok(Some(block)) = best_block(text, Dialect::Delimited(likely), header_row, known)
        && block.is_beyond_doubt()
    {
        return Ok(block.finish());
    }
    let mut best: Option<Block> = None;
    let mut too_wide = None;
    for dialect in separators.into_iter().flat_map(Dialect::all_for) {
        match best_block(text, dialect, header_row, known) {
            // Another separator could only cut these numbers into pieces.
            Ok(Some(block)) if best.is_none() && block.is_beyond_doubt() => return Ok(block.finish()),
            Ok(Some(block)) if best.as_ref().is_none_or(|best| block.rank() > best.rank()) => best = Some(block),
            Ok(_) => {}
            Err(error) => too_wide = Some(error),
        }
    }
    match (best, too_wide) {
        (Some(block), None) => Ok(block.finish()),
        (Some(block), Some(_)) if block.value_columns() > 1 => Ok(block.finish()),
        (_, Some(error)) => Err(error),
        (None, None) => Err(Error::new(match header_row {
            Some(line @ 1..) => format!("found no headings on line {line} with rows of numbers under them"),
            _ if text.trim().is_empty() => "the file is empty".to_owned(),
            _ => format!("found no rows of numbers in the first {RECORDS_SEARCHED} lines"),
        })),
    }
}

impl Layout {
    /// What is wrong with a column's unit, where the file gives it two.
    pub fn dispute(&self, column: usize) -> Option<String> {
        let ((_, own), heading) = (self.disputed_units.iter().find(|own| own.0 == column)?, &self.headings[column]);
        let [text, own, other] = [&heading.text, own, heading.unit.as_ref()?].map(|text| quoted(text));
        Some(format!("{text} is in {own} by its heading, but in {other} by the units row; give the right unit"))
    }
}

fn occurs(separator: Separator, text: &str) -> bool {
    // Far past the last record that is searched for headings.
    const ENOUGH: usize = 2 << 20;
    memchr::memchr(separator.byte(), &text.as_bytes()[..text.len().min(ENOUGH)]).is_some()
}

/// Excel's `sep=;` line.
fn declared_separator(text: &str) -> Option<Separator> {
    let (key, rest) = text.trim_start_matches('"').as_bytes().split_at_checked(4)?;
    Separator::ALL.into_iter().find(|s| key.eq_ignore_ascii_case(b"sep=") && rest.first() == Some(&s.byte()))
}

fn best_block(text: &str, dialect: Dialect, header_row: Option<u32>, known: Recognise) -> Result<Option<Block>> {
    let mut records = Records::new(text, dialect, Position::START);
    let (mut blocks, mut labels, mut cells) = (Vec::<Block>::new(), Vec::<Labels>::new(), Cells::new());
    let mut searched = 0;
    while let Some(record) = records.next(&mut cells) {
        let line = record.start.line;
        if header_row.is_some_and(|header| line < header) {
            continue;
        }
        searched += 1;
        if searched > RECORDS_SEARCHED || blocks.last().is_some_and(Block::is_surely_the_table) {
            break;
        } else if cells.len() > MOST_COLUMNS {
            return Err(limits::too_many_columns(line));
        } else if cell::is_rule(&cells) {
            continue;
        }
        // An analyzer's row may be just "NOx, wet".
        let filled = || cells.iter().filter(|text| !text.is_empty());
        let is_worded = !labels.is_empty() && filled().count() > 1 && filled().all(|text| (known.word)(text));
        let has_values: Vec<bool> =
            cells.iter().map(|text| cell::is_value(text) || is_worded && !text.is_empty()).collect();
        let is_chosen = header_row == Some(line);
        if is_chosen || record.is_comment || is_label_row(&cells, &has_values, !labels.is_empty(), known) {
            if labels.len() == LABEL_ROWS {
                labels.remove(usize::from(header_row.is_some()));
            }
            labels.push(Labels { line, text: record.text, cells: cells.clone(), is_comment: record.is_comment });
            continue;
        }
        if blocks.is_empty() || header_row.is_none() && !labels.is_empty() {
            let layout = headed(&mut labels, dialect, &has_values, record.start, header_row, known);
            let is_repeat = |new: &Layout| blocks.last().is_some_and(|block| block.layout.headings == new.headings);
            match layout {
                Some(layout) if !is_repeat(&layout) => blocks.push(Block::new(layout, known)),
                None if header_row.is_some_and(|header| header > 0) => return Ok(None),
                None if blocks.is_empty() => blocks.push(Block::new(headless(dialect, record.start), known)),
                _ => {}
            }
        }
        labels.clear();
        if let Some(block) = blocks.last_mut() {
            dialect.refit(record.text, block.layout.headings.len(), &mut cells);
            block.add_row(&cells, is_worded);
        }
    }
    // Settings come before the table, so the last block wins a tie. Of two known tables the first
    // does, so that the reader meets the second one's headings and says so.
    let preference = |(index, block): &(usize, Block)| {
        let order = if block.recognised() >= 2 { -(*index as i64) } else { *index as i64 };
        (block.is_substantial(), block.recognised(), order)
    };
    let tables = blocks.into_iter().enumerate().filter(|(_, block)| block.value_columns() > 0);
    Ok(tables.max_by_key(preference).map(|(_, block)| block))
}

fn is_label_row(cells: &Cells, has_values: &[bool], follows_labels: bool, known: Recognise) -> bool {
    let values = has_values.iter().filter(|is_value| **is_value).count();
    let words = || cells.iter().zip(has_values).filter(|(text, is_value)| !**is_value && !cell::is_no_reading(text));
    if values == 0 {
        return words().next().is_some();
    }
    // A heading may be a number, and so may a unit: `1`.
    words().count() > values
        && (follows_labels && is_units_row(cells) && cells.iter().zip(has_values).all(|(text, v)| !v || text == "1")
            || words().filter(|(text, _)| (known.heading)(&Heading::parse(text))).count() >= 2 && values == 1)
}

fn is_units_row(cells: &Cells) -> bool {
    let filled = || cells.iter().filter(|text| !text.is_empty());
    let is_unit = |text: &str| unbracketed(text) != text || Unit::parse(text).is_some() || text.contains(":mm");
    2 * filled().filter(|text| is_unit(text)).count() >= filled().count()
}

fn headless(dialect: Dialect, first_row: Position) -> Layout {
    let (headings, header_rows, passed_over) = (Vec::new(), Vec::new(), Vec::new());
    Layout {
        dialect,
        headings,
        header_line: 0,
        units_line: None,
        disputed_units: Vec::new(),
        first_row,
        header_rows,
        passed_over,
        recognised: 0,
        is_beyond_doubt: false,
    }
}

/// Picks the rows of names and units from the labels above a row of numbers.
fn headed(
    labels: &mut [Labels],
    dialect: Dialect,
    has_values: &[bool],
    first_row: Position,
    header_row: Option<u32>,
    known: Recognise,
) -> Option<Layout> {
    // PHEM and VECTO files begin each comment with "c ".
    let all_marked = labels.len() > 1 && labels.iter().all(|row| row.text.starts_with("c "));
    for row in labels.iter_mut() {
        if all_marked && let Some(first) = row.cells.first_mut() {
            *first = first.trim_start_matches("c ").to_owned().into();
        }
        dialect.refit(row.text, has_values.len(), &mut row.cells);
    }
    let named = |row: &Labels| row.cells.iter().zip(has_values).filter(|(text, v)| **v && !text.is_empty()).count();
    let value_columns = has_values.iter().filter(|is_value| **is_value).count();
    let covers = |row: &Labels| {
        let filled = row.cells.iter().filter(|text| !text.is_empty()).count();
        2 * named(row) >= value_columns && filled >= value_columns.clamp(1, 2)
    };
    let merit = |(index, row): &(usize, &Labels)| {
        let headings: Vec<Heading> = row.cells.iter().map(|text| Heading::parse(text)).collect();
        let are_units = *index > 0 && covers(&labels[index - 1]) && is_units_row(&row.cells);
        let distinct = row.cells.iter().take(has_values.len()).filter(|t| !t.is_empty()).collect::<HashSet<_>>().len();
        let recognised = headings.iter().filter(|heading| (known.heading)(heading)).count();
        let with_units = headings.iter().filter(|heading| heading.unit.is_some()).count();
        (!are_units || recognised == headings.len(), recognised, distinct, with_units, *index)
    };
    let rows = labels.iter().enumerate();
    let (names_at, names) = match header_row {
        Some(line) => rows.take(1).find(|(_, row)| row.line == line)?,
        None => rows.filter(|(_, row)| covers(row)).max_by_key(merit)?,
    };
    let below = &labels[names_at + 1..];
    let lines_up = |row: &Labels| dialect.separator() != Separator::Spaces || row.cells.len() == names.cells.len();
    // Between two rows of names, the units stand above the second.
    let is_between = |row: &&Labels| {
        let known_units = row.cells.iter().filter(|text| !text.is_empty() && Unit::parse(unbracketed(text)).is_some());
        let own_units = names.cells.iter().filter(|text| Heading::parse(text).unit.is_some());
        row.cells.len() == names.cells.len()
            && 2 * known_units.count() > row.cells.len()
            && 2 * own_units.count() < row.cells.len()
    };
    let above = labels[..names_at].last().filter(is_between);
    let units = below.iter().rev().find(|row| is_units_row(&row.cells) && lines_up(row)).or(above);
    let (mut headings, disputed_units) = headings(&names.cells, units.map(|row| &row.cells));
    let is_of_kinds = |row: &&Labels| row.line != names.line && signal_kinds::are_in(&row.cells);
    for row in labels.iter().filter(is_of_kinds) {
        signal_kinds::add(&mut headings, &names.cells, &row.cells, row.line < names.line);
    }
    let is_passed_over =
        |row: &&Labels| !row.is_comment && !is_of_kinds(row) && units.is_none_or(|units| row.line > units.line);
    let owned = |row: &Labels| row.cells.iter().map(|text| text.to_string()).collect();
    Some(Layout {
        headings,
        disputed_units,
        header_line: names.line,
        units_line: units.map(|row| row.line),
        header_rows: labels[if above.is_some() { names_at.saturating_sub(2) } else { names_at }..]
            .iter()
            .map(owned)
            .collect(),
        passed_over: below.iter().filter(is_passed_over).map(|row| row.line).collect(),
        ..headless(dialect, first_row)
    })
}

fn headings(names: &Cells, units: Option<&Cells>) -> (Vec<Heading>, Vec<(usize, String)>) {
    let mut disputed = Vec::new();
    let heading = |(index, name): (usize, &str)| {
        let mut heading = if name.is_empty() { Heading::unnamed(index) } else { Heading::parse(name) };
        let unit = units.and_then(|units| units.get(index)).map(|unit| unbracketed(unit));
        if let Some(unit) = unit.filter(|unit| !["", "-"].contains(unit)) {
            disputed.extend(heading.take_unit(unit).map(|own| (index, own)));
        }
        heading
    };
    (names.iter().map(|name| &**name).enumerate().map(heading).collect(), disputed)
}

impl Block {
    fn new(layout: Layout, known: Recognise) -> Self {
        let is_known = layout.headings.iter().map(known.heading).collect();
        Self { layout, is_known, has_values: Vec::new(), rows: 0, rows_that_fit: 0 }
    }

    fn add_row(&mut self, cells: &Cells, is_worded: bool) {
        let width = cells.iter().rposition(|text| !text.is_empty()).map_or(0, |last| last + 1);
        let expected = self.layout.headings.len();
        let may_be_short = self.layout.dialect.separator() != Separator::Spaces;
        self.rows += 1;
        self.rows_that_fit += usize::from(width == expected || may_be_short && width < expected);
        if self.has_values.is_empty() {
            self.has_values = vec![false; width.max(expected)];
        }
        for (has_values, text) in self.has_values.iter_mut().zip(cells) {
            *has_values = *has_values || cell::is_value(text) || is_worded && !text.is_empty();
        }
    }

    fn value_columns(&self) -> usize {
        self.has_values.iter().filter(|has| **has).count()
    }

    fn recognised(&self) -> usize {
        self.is_known.iter().zip(&self.has_values).filter(|(known, has)| **known && **has).count()
    }

    fn is_substantial(&self) -> bool {
        self.rows >= 3 && self.value_columns() >= 2
    }

    fn is_surely_the_table(&self) -> bool {
        self.rows >= 50 && self.recognised() >= 2 || self.rows >= 500 && self.is_substantial()
    }

    fn is_beyond_doubt(&self) -> bool {
        let is_whole = self.rows_that_fit == self.rows && 2 * self.value_columns() > self.has_values.len();
        self.is_surely_the_table() && self.recognised() >= 2 && is_whole
    }

    /// Orders the best blocks of different separators.
    fn rank(&self) -> impl Ord + use<> {
        let fits = 2 * self.rows_that_fit > self.rows;
        (self.recognised() >= 2, fits, self.is_substantial(), self.recognised(), self.value_columns())
    }

    fn finish(self) -> Layout {
        let (recognised, is_beyond_doubt) = (self.recognised(), self.is_beyond_doubt());
        let mut layout = Layout { recognised, is_beyond_doubt, ..self.layout };
        if layout.headings.is_empty() {
            layout.headings = (0..self.has_values.len()).map(Heading::unnamed).collect();
        }
        let mut counts: HashMap<String, (usize, usize)> = HashMap::new();
        for heading in &layout.headings {
            counts.entry(heading.text.clone()).or_default().0 += 1;
        }
        for heading in &mut layout.headings {
            if let Some((2.., seen)) = counts.get_mut(&heading.text) {
                *seen += 1;
                heading.text = format!("{} #{seen}", heading.text);
            }
        }
        layout
    }
}
