//! A file's bytes, unpacked and decoded. Its kind is known by what it holds, never by its name.

use std::sync::Arc;

use super::formats::archive::{Zip, gunzip};
use super::formats::recording::Recording;
use super::formats::signature::Signature;
use super::formats::workbook::Workbook;
use super::formats::{lvm, mdf, tdms};
use super::{encoding, limits};
use crate::error::{Error, Result};

/// Cheap to clone.
#[derive(Clone, Debug)]
pub enum Content {
    Text {
        text: Arc<String>,
        encoding: &'static str,
    },
    /// A LabVIEW measurement file, which is a recording but may also be read as text.
    LabView {
        text: Arc<String>,
        encoding: &'static str,
    },
    Workbook(Arc<Workbook>),
    Recording(Arc<Recording>),
    /// A zip of several files.
    Archive {
        bytes: Arc<Vec<u8>>,
        files: Vec<String>,
    },
}

impl Content {
    pub fn from_text(text: String) -> Self {
        Self::decoded(without_padding(text), encoding::UTF_8)
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        limits::check_bytes(bytes.len() as u64, "the file")?;
        let unpacked = match Signature::of(&bytes) {
            Some(Signature::Gzip) => gunzip(&bytes)?,
            Some(Signature::Zip) => match Zip::open(&bytes)?.files() {
                files if Workbook::is_among(&files) => return Self::from_unpacked(bytes),
                files if files.len() > 1 => return Ok(Self::Archive { bytes: Arc::new(bytes), files }),
                files => Zip::open(&bytes)?.file(files.first().ok_or_else(|| Error::new("the archive is empty"))?)?,
            },
            _ => return Self::from_unpacked(bytes),
        };
        drop(bytes);
        Self::from_unpacked(unpacked)
    }

    /// Anything but an archive, since one within another could go on for ever.
    pub(super) fn from_unpacked(bytes: Vec<u8>) -> Result<Self> {
        let workbook = |workbook| Self::Workbook(Arc::new(workbook));
        let recording = |recording| Self::Recording(Arc::new(recording));
        match Signature::of(&bytes) {
            None => Self::from_plain_bytes(bytes),
            Some(Signature::Zip) if Workbook::is_among(&Zip::open(&bytes)?.files()) => {
                Workbook::from_zip(bytes).map(workbook)
            }
            Some(Signature::Zip | Signature::Gzip) => {
                Err(Error::new("an archive within an archive is not read; unpack it"))
            }
            Some(Signature::Compound) => Workbook::from_compound_file(&bytes).map(workbook),
            Some(Signature::Mdf) => mdf::read(&bytes).map(recording),
            Some(Signature::Tdms) => tdms::read(&bytes).map(recording),
            Some(Signature::NotRead(what, remedy)) => {
                Err(Error::new(format!("the file is {what}, which is not read; {remedy}")))
            }
        }
    }

    /// Whether the bytes need no unpacking, so that their size tells how much work they are.
    pub fn is_plain(bytes: &[u8]) -> bool {
        Signature::of(bytes).is_none()
    }

    /// Text alone: nothing is unpacked.
    pub fn from_plain_bytes(bytes: Vec<u8>) -> Result<Self> {
        let decoded = Self::is_plain(&bytes).then(|| encoding::decode(bytes));
        match decoded.map(|(text, encoding)| (without_padding(text), encoding)) {
            Some((text, encoding)) if memchr::memchr(0, text.as_bytes()).is_none() => Ok(Self::decoded(text, encoding)),
            _ => Err(Error::new(
                "the file is not text in UTF-8, UTF-16 or Windows-1252, nor a workbook, MDF 4, TDMS, .zip or .gz",
            )),
        }
    }

    fn decoded(text: String, encoding: &'static str) -> Self {
        let text = Arc::new(text);
        if lvm::is_lvm(&text) { Self::LabView { text, encoding } } else { Self::Text { text, encoding } }
    }

    /// What may be chosen as its sheet.
    pub fn sheets(&self) -> Vec<String> {
        match self {
            Self::Text { .. } | Self::LabView { .. } => Vec::new(),
            Self::Workbook(workbook) => workbook.sheet_names(),
            Self::Recording(recording) => recording.groups.clone(),
            Self::Archive { files, .. } => files.clone(),
        }
    }
}

/// Drops byte-order marks, and the Ctrl-Z or zeros with which old loggers end a file.
fn without_padding(mut text: String) -> String {
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text
}
