//! The one reader of lab files: bytes in, columns with units out. Also CSV out.
//!
//! [`Content`] is a decoded file, a [`Sheet`] is the table found in it, and [`read`] keeps the
//! columns that a procedure wants.

mod cell;
mod cell_ends;
mod column;
mod columns_read;
mod content;
mod decimal_mark;
mod digits;
#[cfg(not(target_arch = "wasm32"))]
pub mod disk;
mod early_rows;
mod encoding;
pub mod export;
mod formats;
mod heading;
mod holes;
mod inspect;
mod keywords;
mod layout;
pub mod limits;
mod load;
mod markers;
mod matching;
mod plain_number;
mod plain_rows;
mod read;
mod recorded;
mod records;
mod row_ids;
mod rows;
mod sheet;
mod sheet_choice;
mod signal_kinds;
mod source;
mod window;
mod wording;
mod written;

#[cfg(test)]
mod plain_tests;
#[cfg(test)]
mod tests;

pub use cell::{is_no_reading, is_value};
pub use column::{Cell, Column, Need, P_ATMOS, Values, Words};
pub use columns_read::{Found, ReadColumn, Table};
pub use content::Content;
pub use early_rows::EarlyRows;
pub use encoding::decode;
pub use heading::Heading;
#[cfg(not(target_arch = "wasm32"))]
pub use inspect::InspectedColumn;
pub use inspect::{Extent, Inspection, inspect};
pub use keywords::is_worded_as;
pub use layout::Recognise;
pub use load::read;
pub use matching::{is_named, match_columns, name_key, name_keys};
pub use read::early_rows;
pub use row_ids::RowIds;
pub use sheet::Sheet;
#[cfg(target_arch = "wasm32")]
pub use source::PASTED;
pub use source::{DecimalMark, Separator, TYPED, TableSource, Text};
pub use wording::Wording;
pub use written::{MOST_ROWS_PRINTED, WrittenColumn};
