//! One XML file of an `.xlsx`, read as it is unpacked.

use std::io::{BufRead, BufReader, Cursor};

use quick_xml::Reader;

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::xml::{attribute_where, push_entity};
use crate::error::{Error, Result, quoted};
use crate::table::formats::binary::{cut_short, fault, unreadable};

pub type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub struct Part<'a> {
    reader: Reader<Box<dyn BufRead + 'a>>,
    buffer: Vec<u8>,
    /// How many elements are open.
    depth: usize,
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    unreadable(".xlsx workbook")(fault(cause))
}

/// By its name without any prefix, since each writer has its own.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    attribute_where(element, |key| key.local_name().as_ref() == name)
}

/// The names of a package's parts ignore case, and some writers part them by backslashes.
pub fn place_of(archive: &Archive, path: &str) -> Option<usize> {
    let is_it = |own: &str| own.replace('\\', "/").eq_ignore_ascii_case(path);
    archive.index_for_name(path).or_else(|| archive.file_names().position(|own| own.is_ok_and(|own| is_it(&own))))
}

impl<'a> Part<'a> {
    pub fn open(archive: &'a mut Archive<'_>, path: &str) -> Result<Self> {
        let index = place_of(archive, path).ok_or_else(|| damaged(format!("it lacks {}", quoted(path))))?;
        let file: Box<dyn BufRead> =
            Box::new(BufReader::with_capacity(1 << 15, archive.by_index(index).map_err(damaged)?));
        let mut reader = Reader::from_reader(file);
        reader.config_mut().expand_empty_elements = true;
        Ok(Self { reader, buffer: Vec::new(), depth: 0 })
    }

    /// The next element to start, and how deep it is, with 1 for the root. `None` at the end of a file that is whole.
    pub fn next_element(&mut self) -> Result<Option<(BytesStart<'static>, usize)>> {
        loop {
            self.buffer.clear();
            match self.reader.read_event_into(&mut self.buffer).map_err(damaged)? {
                Event::Start(element) => {
                    self.depth += 1;
                    return Ok(Some((element.into_owned(), self.depth)));
                }
                Event::End(_) => self.depth = self.depth.saturating_sub(1),
                Event::Eof if self.depth == 0 => return Ok(None),
                Event::Eof => return Err(damaged(cut_short())),
                _ => {}
            }
        }
    }

    /// Reads to the end of the cell or string that has just started, and gives what its `v` or its `t` elements hold.
    /// A formula, and the phonetic guide to a string, are no part of that.
    pub fn content(&mut self, text: &mut String) -> Result<()> {
        let (outside, mut is_wanted, mut is_guide) = (self.depth.saturating_sub(1), false, false);
        text.clear();
        while self.depth > outside {
            self.buffer.clear();
            match self.reader.read_event_into(&mut self.buffer).map_err(damaged)? {
                Event::Start(element) => {
                    let name = element.local_name();
                    if name.as_ref() == "is" {
                        text.clear();
                    }
                    is_guide |= name.as_ref() == "rPh";
                    (self.depth, is_wanted) = (self.depth + 1, matches!(name.as_ref(), "v" | "t") && !is_guide);
                }
                Event::End(element) => {
                    is_guide &= element.local_name().as_ref() != "rPh";
                    (self.depth, is_wanted) = (self.depth - 1, false);
                }
                Event::Text(own) if is_wanted => text.push_str(&own),
                Event::CData(own) if is_wanted => text.push_str(&own),
                Event::GeneralRef(entity) if is_wanted => push_entity(&entity, text).map_err(damaged)?,
                Event::Eof => return Err(damaged(cut_short())),
                _ => {}
            }
        }
        Ok(())
    }
}
