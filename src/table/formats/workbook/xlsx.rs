//! `.xlsx`, as ECMA-376 lays it out. Of a formula, the result that was saved is read.

use std::collections::HashMap;
use std::io::Read;

use super::cell_text::Shown;
use super::grid::{Grid, Tab};
use super::xlsx_part::{Archive, Part, attribute, damaged, place_of};
use crate::error::Result;
use crate::table::formats::archive::Zip;
use crate::table::formats::tab_text::one_cell;
use crate::table::limits;

#[derive(Default)]
pub struct Xlsx {
    bytes: Vec<u8>,
    has_merges: bool,
    /// Each sheet's part. A tab's `bytes` starts at its place here.
    paths: Vec<String>,
    /// The shared strings end to end, and where each ends.
    strings: (String, Vec<u32>),
    /// By a cell's style.
    shown: Vec<Shown>,
    is_from_1904: bool,
}

/// What one part says of another.
struct Relation {
    id: String,
    /// The last word of its type, such as `worksheet`.
    kind: String,
    path: String,
}

/// Refuses one that unpacks past the limit: quickly by its declared sizes, and since those may be false, by counting.
/// Tells whether it has merged cells, which are listed after all the rows of a sheet.
fn survey(archive: &mut Archive) -> Result<bool> {
    const WHAT: &str = "the workbook, unpacked,";
    const MARK: &[u8] = b"mergeCell";
    let declared = (0..archive.len()).filter_map(|index| archive.by_index_raw(index).ok().map(|part| part.size()));
    limits::check_bytes(declared.fold(0, u64::saturating_add), WHAT)?;
    let (mut total, mut has_merges, mut window) = (0, false, Vec::new());
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        while let count @ 1.. = part.by_ref().take(1 << 16).read_to_end(&mut window).map_err(damaged)? {
            total += count as u64;
            limits::check_bytes(total, WHAT)?;
            has_merges = has_merges || memchr::memmem::find(&window, MARK).is_some();
            window.drain(..window.len().saturating_sub(MARK.len()));
        }
    }
    Ok(has_merges)
}

/// Those of the part at `path`, or of the whole package if that is empty.
fn relations(archive: &mut Archive, path: &str) -> Result<Vec<Relation>> {
    let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let (own_path, mut all) = (format!("{folder}_rels/{name}.rels"), Vec::new());
    if place_of(archive, &own_path).is_none() {
        return Ok(all);
    }
    let mut part = Part::open(archive, &own_path)?;
    while let Some((element, _)) = part.next_element()? {
        let [Some(id), Some(kind), Some(target)] = ["Id", "Type", "Target"].map(|name| attribute(&element, name))
        else {
            continue;
        };
        let path = match target.strip_prefix('/') {
            Some(whole) => whole.to_owned(),
            None if target.starts_with(folder) => target,
            None => format!("{folder}{}", target.trim_start_matches("./")),
        };
        all.push(Relation { id, kind: kind.rsplit('/').next().unwrap_or_default().to_owned(), path });
    }
    Ok(all)
}

fn path_of(relations: &[Relation], kind: &str, usual: &str) -> String {
    relations.iter().find(|own| own.kind == kind).map_or(usual, |own| &own.path).to_owned()
}

/// The row and column of `AB12`, counted from 0.
fn position(name: &str) -> Result<(usize, usize)> {
    let (letters, digits) = name.split_at(name.bytes().take_while(u8::is_ascii_alphabetic).count());
    let column = || letters.bytes().fold(0, |sum, letter| 26 * sum + usize::from(letter.to_ascii_uppercase() - b'@'));
    match (letters.len(), digits.parse::<usize>()) {
        (1..=3, Ok(row @ 1..)) => Ok((row - 1, column() - 1)),
        _ => Err(damaged("a cell has no proper address")),
    }
}

/// A character that XML cannot hold is written as `_x000D_`.
fn plain_text(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("_x") {
        let code = after.get(..5).and_then(|own| u32::from_str_radix(own.strip_suffix('_')?, 16).ok());
        plain += before;
        rest = match code.and_then(char::from_u32) {
            Some(character) => {
                plain.push(character);
                &after[5..]
            }
            None => {
                plain += "_x";
                after
            }
        };
    }
    one_cell(&(plain + rest))
}

impl Xlsx {
    pub fn open(bytes: Vec<u8>) -> Result<(Self, Vec<Tab>)> {
        let (Zip(mut archive), mut book) = (Zip::open(&bytes)?, Self::default());
        book.has_merges = survey(&mut archive)?;
        let main = path_of(&relations(&mut archive, "")?, "officeDocument", "xl/workbook.xml");
        let relations = relations(&mut archive, &main)?;
        let tabs = book.read_tabs(Part::open(&mut archive, &main)?, &relations)?;
        let strings = path_of(&relations, "sharedStrings", "xl/sharedStrings.xml");
        if place_of(&archive, &strings).is_some() {
            book.read_strings(Part::open(&mut archive, &strings)?)?;
        }
        let styles = path_of(&relations, "styles", "xl/styles.xml");
        if place_of(&archive, &styles).is_some() {
            book.read_styles(Part::open(&mut archive, &styles)?)?;
        }
        Ok((Self { bytes, ..book }, tabs))
    }

    fn read_tabs(&mut self, mut part: Part, relations: &[Relation]) -> Result<Vec<Tab>> {
        let (by_id, mut tabs): (HashMap<&str, &Relation>, _) =
            (relations.iter().map(|own| (&own.id[..], own)).collect(), Vec::new());
        while let Some((element, depth)) = part.next_element()? {
            let own = |name| attribute(&element, name).unwrap_or_default();
            match (depth, element.local_name().as_ref()) {
                (1, "workbook") => {}
                (1, _) => return Err(damaged("it is an Office document, but no workbook")),
                (2, "workbookPr") => self.is_from_1904 = ["1", "true"].contains(&&own("date1904")[..]),
                (3, "sheet") => {
                    let relation = by_id.get(&own("id")[..]).ok_or_else(|| damaged("it lacks one of its sheets"))?;
                    if relation.kind == "worksheet" {
                        let (is_visible, place) = (["", "visible"].contains(&&own("state")[..]), self.paths.len());
                        tabs.push(Tab { name: own("name"), is_visible, bytes: place..place });
                        self.paths.push(relation.path.clone());
                    }
                }
                _ => {}
            }
        }
        Ok(tabs)
    }

    fn read_strings(&mut self, mut part: Part) -> Result<()> {
        let ((all, ends), mut text) = (&mut self.strings, String::new());
        while let Some((element, _)) = part.next_element()? {
            if element.local_name().as_ref() == "si" {
                part.content(&mut text)?;
                *all += &plain_text(&text);
                ends.push(all.len() as u32);
            }
        }
        Ok(())
    }

    /// Formats of the same ids stand elsewhere in the part, for conditional formatting and for named styles.
    fn read_styles(&mut self, mut part: Part) -> Result<()> {
        let (mut list, mut codes, mut styles) = (String::new(), HashMap::new(), Vec::new());
        while let Some((element, depth)) = part.next_element()? {
            let id = attribute(&element, "numFmtId").and_then(|id| id.parse::<u16>().ok()).unwrap_or(0);
            match (depth, &list[..]) {
                (2, _) => list = element.local_name().as_ref().to_owned(),
                (3, "numFmts") => {
                    codes.extend(attribute(&element, "formatCode").map(|code| (id, Shown::by_code(&code))));
                }
                (3, "cellXfs") => styles.push(id),
                _ => {}
            }
        }
        self.shown = styles.iter().map(|id| codes.get(id).copied().unwrap_or(Shown::built_in(*id))).collect();
        Ok(())
    }

    pub fn fill(&self, tab: &Tab, grid: &mut Grid) -> Result<()> {
        let Zip(mut archive) = Zip::open(&self.bytes)?;
        let mut part = Part::open(&mut archive, &self.paths[tab.bytes.start])?;
        // A row or a cell with no address follows the one before.
        let (mut rows, mut column, mut content) = (0_usize, 0, String::new());
        while let Some((element, depth)) = part.next_element()? {
            let own = |name| attribute(&element, name);
            match (depth, element.local_name().as_ref()) {
                (3, "row") => {
                    (rows, column) =
                        (own("r").map_or(Ok(rows.saturating_add(1)), |row| row.parse().map_err(damaged))?, 0)
                }
                (4, "c") => {
                    let (row, at) = own("r").map_or(Ok((rows.saturating_sub(1), column)), |name| position(&name))?;
                    column = at + 1;
                    if row < grid.rows {
                        part.content(&mut content)?;
                        let style = own("s").and_then(|style| self.shown.get(style.parse::<usize>().ok()?));
                        let text = self.text(&content, own("t").as_deref(), *style.unwrap_or(&Shown::Plain), grid)?;
                        grid.put(row, at, &text)?;
                    } else if !self.has_merges {
                        break;
                    }
                }
                (3, "mergeCell") => {
                    if let Some((first, last)) = own("ref").unwrap_or_default().split_once(':') {
                        let (row, column) = position(first)?;
                        grid.merge(row, column, position(last)?.0)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn text(&self, content: &str, kind: Option<&str>, shown: Shown, grid: &Grid) -> Result<String> {
        let (all, ends) = &self.strings;
        let shared = |index: usize| {
            let end = *ends.get(index)? as usize;
            all.get(index.checked_sub(1).map_or(0, |before| ends[before] as usize)..end)
        };
        Ok(match (kind.unwrap_or("n"), content.trim()) {
            (_, "") => String::new(),
            ("s", index) => {
                index.parse().ok().and_then(shared).ok_or_else(|| damaged("a cell's text is missing"))?.to_owned()
            }
            ("b", truth) => if ["0", "false"].contains(&truth) { "FALSE" } else { "TRUE" }.to_owned(),
            ("n", digits) => match fast_float2::parse::<f64, _>(digits) {
                Ok(number) if number.is_finite() => shown.text(number, self.is_from_1904, grid.mark),
                _ => plain_text(content),
            },
            _ => plain_text(content),
        })
    }
}
