//! The files inside a `.zip` or a `.gz`.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::{CompressionMethod, ZipArchive};

use super::binary::{Budget, fault, unreadable};
use crate::error::{Error, Result, quoted};

/// Counts it first, so that one past the limit takes no memory, and any other no more than its size.
pub fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let damaged = |cause| unreadable(".gz archive")(fault(cause));
    let budget = Budget::default();
    let size = io::copy(&mut MultiGzDecoder::new(bytes).take(budget.left() + 1), &mut io::sink()).map_err(damaged)?;
    budget.spend(size)?;
    let mut unpacked = vec![0; size as usize];
    MultiGzDecoder::new(bytes).read_exact(&mut unpacked).map_err(damaged)?;
    Ok(unpacked)
}

pub struct Zip<'a>(pub ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Zip<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let damaged = |cause| unreadable(".zip archive or workbook")(fault(cause));
        ZipArchive::new(Cursor::new(bytes)).map(Self).map_err(damaged)
    }

    /// Without folders, and without what a desktop adds of its own.
    pub fn files(&self) -> Vec<String> {
        let is_hidden = |part: &str| part.is_empty() || part == "__MACOSX" || part.starts_with("._");
        let is_wanted = |name: &String| !name.split('/').any(is_hidden) && !name.ends_with(".DS_Store");
        self.0.file_names().flatten().map(String::from).filter(is_wanted).collect()
    }

    pub fn file(&self, name: &str) -> Result<Vec<u8>> {
        let damaged = |cause| unreadable(".zip archive")(fault(cause));
        let mut archive = self.0.clone();
        let is_it = |own: std::result::Result<_, _>| own.is_ok_and(|own: std::borrow::Cow<str>| own == name);
        let index = archive.file_names().position(is_it);
        let index = index.ok_or_else(|| Error::new(format!("the archive has no file {}", quoted(name))))?;
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let (name, method) = (quoted(name), entry.compression());
        if entry.encrypted() {
            return Err(Error::new(format!("{name} is encrypted, which is not read; unpack it with its password")));
        } else if ![CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method) {
            return Err(Error::new(format!("{name} is not packed by Deflate, the one method that is read; unpack it")));
        }
        Budget::default().spend(entry.size())?;
        // The declared size may be false, so no more than that is taken, and then there must be no more.
        let size = entry.size();
        drop(entry);
        let mut unpacked = Vec::new();
        let mut file = archive.by_index(index).map_err(damaged)?.take(size + 1);
        file.read_to_end(&mut unpacked).map_err(|cause| damaged(cause.into()))?;
        match unpacked.len() as u64 == size {
            true => Ok(unpacked),
            false => Err(unreadable(".zip archive")(Error::new(format!("{name} is not of the size that it declares")))),
        }
    }
}
