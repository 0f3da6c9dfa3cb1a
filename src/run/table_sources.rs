//! Finds and reads the tables that a job names.

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::find_table::open;
use super::streamed_file::StreamedFile;
use crate::error::{Error, Result, listed, quoted};
use crate::framework::{Job, Procedure, TableSpec, Tables, barometer};
use crate::table::{self, Content, EarlyRows, Sheet, Table, TableSource, limits};

/// Where a table's `file` is looked for.
pub trait Files {
    fn bytes(&mut self, file: &str) -> Result<Vec<u8>>;

    /// With all of its file taken in. `None` where that is not to be had, and `bytes` must serve.
    fn deliver(&mut self, _: StreamedFile) -> Option<StreamedFile> {
        None
    }
}

/// For jobs that carry all their tables.
pub struct NoFiles;

impl Files for NoFiles {
    fn bytes(&mut self, file: &str) -> Result<Vec<u8>> {
        Err(Error::new(format!("the file {} is not part of the job; choose it again", quoted(file))))
    }
}

/// The folder that a job's paths start from.
#[cfg(not(target_arch = "wasm32"))]
pub struct Folder<'a>(pub &'a std::path::Path);

#[cfg(not(target_arch = "wasm32"))]
impl Files for Folder<'_> {
    fn bytes(&mut self, file: &str) -> Result<Vec<u8>> {
        table::disk::read(&self.0.join(file))
    }

    fn deliver(&mut self, mut stream: StreamedFile) -> Option<StreamedFile> {
        stream.take_all(&table::disk::LargeFile::open(&self.0.join(stream.file()))?)?;
        Some(stream)
    }
}

pub fn content(spec: &TableSpec, source: &TableSource, files: &mut dyn Files) -> Result<Content> {
    match (&source.file, &source.text, &source.base64, &source.builtin) {
        (Some(file), None, None, None) => Content::from_bytes(files.bytes(file)?),
        (None, Some(text), None, None) => {
            limits::check_bytes(text.len() as u64, "the text")?;
            Ok(Content::from_text(text.clone()))
        }
        (None, None, Some(encoded), None) => Content::from_bytes(
            BASE64_STANDARD.decode(encoded).map_err(|cause| Error::new(format!("its base64 is damaged: {cause}")))?,
        ),
        (None, None, None, Some(id)) => match spec.builtin(id) {
            Some(builtin) => Ok(Content::from_text(builtin.csv.to_owned())),
            None if spec.builtins.is_empty() => {
                Err(Error::new(format!("has no built-in tables, but found {}", quoted(id))))
            }
            None => {
                let ids = spec.builtins.iter().map(|builtin| builtin.id).collect::<Vec<_>>().join(", ");
                Err(Error::new(format!("there is no built-in {}; there are {ids}", quoted(id))))
            }
        },
        _ => Err(Error::new("needs exactly one of file, text, base64 and builtin")),
    }
}

/// As [`content`], for one reading of the table. With early rows, the content lacks those.
pub fn content_to_read(
    spec: &'static TableSpec,
    source: &TableSource,
    barometer: Option<f64>,
    files: &mut dyn Files,
) -> (Result<Content>, Option<EarlyRows>) {
    let is_file = matches!((&source.file, &source.text, &source.base64, &source.builtin), (Some(_), None, None, None));
    match is_file.then(|| files.deliver(StreamedFile::new(spec, source, barometer))?.finish()).flatten() {
        Some((bytes, early_rows)) => (Content::from_bytes(bytes), early_rows),
        None => (content(spec, source, files), None),
    }
}

pub fn read_table(
    spec: &'static TableSpec,
    sheet: &Sheet,
    source: &TableSource,
    barometer: Option<f64>,
    early_rows: Option<EarlyRows>,
) -> Result<Table> {
    table::read(sheet, spec.columns, source, barometer, early_rows).map_err(|error| error.in_table(spec.name))
}

pub fn check_table_names(procedure: &Procedure, job: &Job) -> Result<()> {
    let Some(name) = job.tables.keys().find(|name| !procedure.tables.iter().any(|spec| spec.name == *name)) else {
        return Ok(());
    };
    let known = match procedure.tables {
        [] => "it takes none".to_owned(),
        specs => format!("its tables are {}", listed(specs.iter().map(|spec| spec.name))),
    };
    Err(Error::new(format!("{} has no table {}; {known}", procedure.id, quoted(name))))
}

pub fn read_tables(procedure: &'static Procedure, job: &Job, files: &mut dyn Files) -> Result<Tables> {
    check_table_names(procedure, job)?;
    let mut tables = Tables::new();
    for (spec, source) in procedure.sources(job) {
        tables.insert(spec.name, Arc::new(read_one(spec, &source, barometer(job)?, files)?));
    }
    Ok(tables)
}

pub fn read_one(
    spec: &'static TableSpec,
    source: &TableSource,
    barometer: Option<f64>,
    files: &mut dyn Files,
) -> Result<Table> {
    let (content, early_rows) = content_to_read(spec, source, barometer, files);
    let sheet = content.and_then(|content| open(Some(spec), &content, source));
    read_table(spec, &sheet.map_err(|error| error.in_table(spec.name))?, source, barometer, early_rows)
}
