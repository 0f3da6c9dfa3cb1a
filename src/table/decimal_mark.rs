//! Decides whether each column's `1,234` has a decimal comma or a thousands separator.

use super::layout::Layout;
use super::records::{Cells, Records};
use super::source::Separator;
use crate::units::number::{self, Decimal, Evidence};

/// The rows that are looked at, if they show a mark.
pub const ENOUGH_ROWS: usize = 100;

#[derive(Clone, Copy, Default)]
struct Seen {
    point: bool,
    comma: bool,
    /// `950` beside `1.050` suggests thousands.
    hundreds: bool,
    small_with_three_decimals: bool,
}

impl Seen {
    fn note(&mut self, cell: &str) {
        // One more number with the mark that is known says nothing new.
        let mut others = cell.bytes().filter(|byte| !matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'e' | b'E'));
        match (others.next(), others.next()) {
            (Some(b'.'), None) if self.point => return,
            (Some(b','), None) if self.comma => return,
            _ => {}
        }
        let digits = number::split_unit(cell).0;
        if !digits.contains(['.', ',']) {
            self.hundreds |= cell.len() == 3 && digits == cell;
        } else if digits == cell || super::cell::is_value(cell) {
            match number::evidence(digits) {
                Some(Evidence::Point) => self.point = true,
                Some(Evidence::Comma) => self.comma = true,
                Some(Evidence::Either) => self.small_with_three_decimals |= digits.len() <= 6,
                _ => {}
            }
        }
    }

    fn verdict(self) -> Option<Decimal> {
        match (self.point, self.comma) {
            (true, false) => Some(Decimal::Point),
            (false, true) => Some(Decimal::Comma),
            (true, true) => Some(Decimal::Unknown),
            (false, false) => None,
        }
    }
}

/// A column's own cells decide, then the rest of the file. In a workbook the rest says nothing,
/// since stored numbers have no mark.
pub fn by_column(text: &str, layout: &Layout, is_workbook: bool) -> Vec<Decimal> {
    let mut columns = vec![Seen::default(); layout.headings.len()];
    let mut file = Seen::default();
    let (mut records, mut cells) = (Records::new(text, layout.dialect, layout.first_row), Cells::new());
    let mut rows = 0;
    while let Some(record) = records.next(&mut cells) {
        layout.dialect.refit(record.text, columns.len(), &mut cells);
        for (seen, cell) in columns.iter_mut().zip(&cells).filter(|_| !record.is_comment) {
            seen.note(cell);
            file.point |= seen.point;
            file.comma |= seen.comma;
        }
        rows += 1;
        if rows >= ENOUGH_ROWS && (is_workbook || file.verdict().is_some()) {
            break;
        }
    }
    let separator = layout.dialect.separator();
    let decide = |seen: &Seen| match (seen.verdict(), file.verdict()) {
        (Some(Decimal::Point), _) if is_workbook => Decimal::LikelyPoint,
        (Some(own), _) => own,
        _ if is_workbook => Decimal::LikelyPoint,
        (None, Some(rest)) => rest,
        _ if separator == Separator::Comma => Decimal::LikelyPoint,
        _ if separator == Separator::Semicolon || seen.hundreds && seen.small_with_three_decimals => Decimal::Unknown,
        _ => Decimal::LikelyPoint,
    };
    columns.iter().map(decide).collect()
}
