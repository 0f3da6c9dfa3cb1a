//! The table found in a file, before any column is chosen.

use std::sync::Arc;

use super::content::Content;
use super::decimal_mark;
use super::formats::archive::Zip;
use super::formats::lvm;
use super::formats::recording::{Listing, Recording};
use super::formats::workbook::{Workbook, without_margin};
use super::heading::Heading;
use super::layout::{self, Layout, Recognise};
use super::limits::{self, MOST_ROWS};
use super::records::{Cells, Records};
use super::sheet_choice;
use super::source::{DecimalMark, Separator, TableSource};
use crate::error::{Error, Remedy, Result, listed, quoted};
use crate::units::Unit;
use crate::units::number::{self, Decimal};

#[derive(Clone, Debug)]
pub struct Sheet {
    pub(super) text: Arc<String>,
    pub(super) layout: Layout,
    pub(super) decimals: Vec<Decimal>,
    pub(super) encoding: &'static str,
    /// Its name in a workbook, or that of a recording's group.
    pub(super) name: Option<String>,
    /// Its file's name in an archive of several.
    pub(super) file: Option<String>,
    /// A recording's channels. It has no rows until it is known which of them are wanted.
    pub(super) listing: Option<Listing>,
}

impl Sheet {
    pub fn open(content: &Content, source: &TableSource, known: Recognise) -> Result<Self> {
        match content {
            Content::Text { text, encoding } => Self::of_text(text.clone(), encoding, source, known),
            Content::Workbook(workbook) => Self::of_workbook(workbook, source, known),
            Content::Recording(recording) => Self::of_recording(recording.clone(), source, known),
            Content::LabView { text, encoding } => {
                let plain = || Self::of_text(text.clone(), encoding, source, known);
                if source.header_row.is_some() || source.separator.is_some() {
                    return plain();
                }
                let sheet = Self::of_recording(Arc::new(lvm::read(text)?), source, known)?;
                // A job may name a column that is no channel, such as the comments.
                let mut named = source.columns.values().chain(source.filter.keys()).filter(|name| !name.is_empty());
                match named.find(|name| sheet.find(name).is_err()) {
                    Some(name) => Ok(plain().ok().filter(|plain| plain.find(name).is_ok()).unwrap_or(sheet)),
                    None => Ok(sheet),
                }
            }
            Content::Archive { bytes, files } => {
                let file = sheet_choice::named(files, source, "archive")?;
                let file = file.ok_or_else(|| sheet_choice::ask("the archive has more than one file", files))?;
                let content = Content::from_unpacked(Zip::open(bytes)?.file(file)?)?;
                let sheet = Self::open(&content, &TableSource { sheet: None, ..source.clone() }, known);
                let in_file =
                    |error| Error::new(format!("in {}, which may have to be unpacked: {error}", quoted(file)));
                let sheet =
                    sheet.map_err(|error| if error.remedy == Remedy::ChooseSheet { in_file(error) } else { error })?;
                Ok(Self { file: Some(file.clone()), ..sheet })
            }
        }
    }

    fn of_text(text: Arc<String>, encoding: &'static str, source: &TableSource, known: Recognise) -> Result<Self> {
        let layout = layout::find(&text, source.separator, source.header_row, known)?;
        Self::laid_out(text, layout, encoding, None, source)
    }

    fn of_workbook(workbook: &Workbook, source: &TableSource, known: Recognise) -> Result<Self> {
        let (tab, text) = sheet_choice::of_workbook(workbook, source, known)?;
        let layout = layout::find(&text, Some(Separator::Tab), source.header_row, known)?;
        // No separator can be misplaced in a workbook, so what stands beside the headed columns is only a note.
        let within =
            (layout.header_line > 0).then(|| without_margin(&text, layout.first_row.byte, layout.headings.len()));
        let text = within.flatten().unwrap_or(text);
        Self::laid_out(Arc::new(text), layout, workbook.format(), Some(tab.name.clone()), source)
    }

    fn laid_out(
        text: Arc<String>,
        mut layout: Layout,
        encoding: &'static str,
        name: Option<String>,
        source: &TableSource,
    ) -> Result<Self> {
        check_row_count(&text, &layout)?;
        take_units_from_cells(&text, &mut layout);
        let decimals = match source.decimal {
            Some(DecimalMark::Point) => vec![Decimal::Point; layout.headings.len()],
            Some(DecimalMark::Comma) => vec![Decimal::Comma; layout.headings.len()],
            None => decimal_mark::by_column(&text, &layout, name.is_some()),
        };
        Ok(Self { text, layout, decimals, encoding, name, file: None, listing: None })
    }

    fn of_recording(recording: Arc<Recording>, source: &TableSource, known: Recognise) -> Result<Self> {
        let name = sheet_choice::named(&recording.groups, source, "recording")?.cloned();
        let (encoding, listing) = (recording.format, Listing::new(recording, name.as_deref())?);
        // Its rows will be tab-separated, with no headings above them.
        let mut layout = layout::find("0\t0\n", Some(Separator::Tab), Some(0), known)?;
        layout.headings = listing.headings();
        let decimals = vec![Decimal::Point; layout.headings.len()];
        Ok(Self { text: Arc::default(), layout, decimals, encoding, name, file: None, listing: Some(listing) })
    }

    pub fn headings(&self) -> &[Heading] {
        &self.layout.headings
    }

    /// How many of its headings were known when it was looked for.
    pub fn recognised(&self) -> usize {
        self.layout.recognised
    }

    /// The column that a job means by `wanted`: its heading as written, or else, where only one
    /// fits, that heading in another case or with or without its unit.
    pub fn find(&self, wanted: &str) -> Result<usize> {
        let headings = self.headings();
        if let Some(index) = headings.iter().position(|heading| heading.text == wanted) {
            return Ok(index);
        }
        let sought = Heading::parse(wanted.trim());
        let same = |a: &str, b: &str| a.to_lowercase() == b.to_lowercase();
        let fits = |heading: &Heading| {
            let units = sought.unit.as_ref().map(|unit| heading.unit.as_ref().is_some_and(|own| same(own, unit)));
            same(&heading.text, &sought.text) || same(&heading.name, &sought.name) && units != Some(false)
        };
        let found: Vec<usize> = (0..headings.len()).filter(|index| fits(&headings[*index])).collect();
        match found[..] {
            [index] => Ok(index),
            [] => Err(Error::new(format!(
                "no heading is {}; the file has {}",
                quoted(wanted),
                self.listed(0..headings.len())
            ))),
            _ => Err(Error::new(format!("{} could be any of {}; name one", quoted(wanted), self.listed(found)))),
        }
    }

    pub(super) fn listed(&self, columns: impl IntoIterator<Item = usize>) -> String {
        listed(columns.into_iter().map(|index| quoted(&self.headings()[index].text)))
    }
}

fn check_row_count(text: &str, layout: &Layout) -> Result<()> {
    let rows = &text.as_bytes()[layout.first_row.byte..];
    // A row takes two bytes at least, so most files need no count.
    if rows.len() < 2 * MOST_ROWS {
        return Ok(());
    }
    // Nor does one whose first rows are long. Should later ones be short, reading them stops at the limit.
    let top = &rows[..1 << 16];
    if memchr::memchr2_iter(b'\n', b'\r', top).count() * (rows.len() / top.len()) < MOST_ROWS / 2 {
        return Ok(());
    }
    let mut filled = rows.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_empty());
    filled.nth(MOST_ROWS).map_or(Ok(()), |_| Err(limits::too_many_rows()))
}

/// A column of `50%` or `98.3 kPa` needs no unit in its heading.
fn take_units_from_cells(text: &str, layout: &mut Layout) {
    let mut cells = Cells::new();
    Records::new(text, layout.dialect, layout.first_row).next(&mut cells);
    for (heading, cell) in layout.headings.iter_mut().zip(&cells) {
        let (digits, unit) = number::split_unit(cell);
        if heading.unit.is_none() && !digits.is_empty() && !unit.is_empty() && Unit::parse(unit).is_some() {
            heading.unit = Some(unit.to_owned());
        }
    }
}
