//! A long table as CSV, in the units that a job asks for.

use super::display_units::{Display, out_of_range};
use crate::error::Result;
use crate::framework::computing::long_table::LongTable;
use crate::support::{progress, threads};
use crate::table::export::{self, NumberRows};

/// Takes the next bytes of a file, and says whether it wants more.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> bool;

#[derive(Clone, Default)]
struct Piece {
    cells: Vec<f64>,
    text: NumberRows,
    /// The first column with an infinite value.
    out_of_range: Option<usize>,
}

pub fn write(name: &str, table: &LongTable, display: &Display, sink: Sink) -> Result<()> {
    let (mut units, mut headings) = (Vec::new(), Vec::new());
    for variable in table.columns {
        let (unit, text) = display.unit(&format!("{name}.{}", variable.name), variable);
        units.push(unit);
        headings.push(export::heading(variable.name, &text));
    }
    if !sink(export::headings(&headings).as_bytes()) {
        return Ok(());
    }
    let make = |index: usize, piece: &mut Piece| {
        piece.cells.clear();
        (table.fill)(index, &mut piece.cells);
        piece.out_of_range = piece.text.write(&piece.cells, &units).err();
    };
    let (mut fault, mut written) = (None, 0);
    threads::in_order(table.pieces, Piece::default(), &make, &mut |piece| {
        progress::report("Writing the CSV", written as f64 / table.pieces as f64);
        (fault, written) = (piece.out_of_range, written + 1);
        fault.is_none() && sink(piece.text.bytes())
    });
    fault.map_or(Ok(()), |column| Err(out_of_range(table.columns[column])))
}
