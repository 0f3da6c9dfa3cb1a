//! `.xlsx`, `.xls` and `.ods`, each of whose sheets can be had as tab-separated text.

mod biff;
mod cell_text;
mod grid;
mod ods;
mod xls;
mod xlsx;
mod xlsx_part;
mod xml;

use std::fmt;

use self::grid::Grid;
pub use self::grid::{Tab, without_margin};
use self::ods::Ods;
use self::xls::Xls;
use self::xlsx::Xlsx;
use super::archive::Zip;
use super::binary::Budget;
use crate::error::{Error, Result};
use crate::table::source::DecimalMark;

pub struct Workbook {
    pub tabs: Vec<Tab>,
    store: Store,
}

enum Store {
    Xlsx(Xlsx),
    Xls(Xls),
    Ods(Ods),
}

impl Workbook {
    pub fn from_compound_file(bytes: &[u8]) -> Result<Self> {
        Xls::open(bytes).map(|(book, tabs)| Self { tabs, store: Store::Xls(book) })
    }

    /// Whether a zip that holds these files is an office document.
    pub fn is_among(files: &[String]) -> bool {
        let has = |name: &str| files.iter().any(|own| own.eq_ignore_ascii_case(name));
        has("[Content_Types].xml") || has("xl/workbook.xml") || has("mimetype") && has("content.xml")
    }

    pub fn from_zip(bytes: Vec<u8>) -> Result<Self> {
        let zip = Zip::open(&bytes)?;
        let files = zip.files();
        if files.iter().any(|name| name == "xl/workbook.bin") {
            return Err(Error::new("the file is an .xlsb workbook, which is not read; save it as .xlsx"));
        } else if files.iter().any(|name| name == "mimetype") {
            if !zip.file("mimetype")?.starts_with(b"application/vnd.oasis.opendocument.spreadsheet") {
                return Err(Error::new("the file is an OpenDocument, but no workbook"));
            }
            return Ods::open(zip.file("content.xml")?).map(|(book, tabs)| Self { tabs, store: Store::Ods(book) });
        }
        Xlsx::open(bytes).map(|(book, tabs)| Self { tabs, store: Store::Xlsx(book) })
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.tabs.iter().map(|tab| tab.name.clone()).collect()
    }

    pub fn format(&self) -> &'static str {
        match self.store {
            Store::Xlsx(_) => "xlsx",
            Store::Xls(_) => "xls",
            Store::Ods(_) => "ods",
        }
    }

    pub fn reader(&self) -> SheetReader<'_> {
        SheetReader { store: &self.store, budget: Budget::default() }
    }
}

impl fmt::Debug for Workbook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with {:?}", self.format(), self.tabs)
    }
}

/// The limit on size holds for all the text that one of these gives.
pub struct SheetReader<'a> {
    store: &'a Store,

    budget: Budget,
}

impl SheetReader<'_> {
    /// The first `rows` rows of a sheet, with numbers written with `mark`.
    pub fn text(&mut self, tab: &Tab, rows: usize, mark: Option<DecimalMark>) -> Result<String> {
        let mut grid = Grid::new(rows, mark, &self.budget);
        match self.store {
            Store::Xls(book) => book.fill(tab, &mut grid)?,
            Store::Ods(book) => book.fill(tab, &mut grid)?,
            Store::Xlsx(book) => book.fill(tab, &mut grid)?,
        }
        grid.finish()
    }

    /// Refuses to go on once that limit is passed.
    pub fn check(&self) -> Result<()> {
        self.budget.check()
    }
}
