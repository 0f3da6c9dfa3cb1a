//! What the page asks about a job, and the answers, as plain data. It has no DOM, so it runs alike on
//! the page, in the worker and in tests.

mod advice;
pub mod archive;
pub mod batch;
pub mod binding;
pub mod board;
pub mod capture;
pub mod citation;
pub mod entry;
pub mod examples;
pub mod finding;
pub mod form;
pub mod gas_rows;
pub mod grid;
pub mod history;
mod labels;
pub mod manual;
pub mod naming;
mod needs;
mod preview;
mod refusal;
mod shown;
pub mod tar_backup;
pub mod test_day;
pub mod transfer;

#[cfg(test)]
mod day_tests;
#[cfg(test)]
mod form_tests;
#[cfg(test)]
mod live_tests;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use advice::Advice;
pub use needs::{Need, Place};
pub use preview::{ColumnState, Preview, recorded_gases};
pub use refusal::Refusal;
pub use shown::{Detail, Download, Page, ROWS_PER_PAGE, Shown, ShownCheck, ShownFigure, Tab};

use crate::charts::{self, Chart};
use crate::error::{Error, Remedy, Result};
use crate::framework::{
    Job, Procedure, Report, Sink, Status, TableSpec, Tables, barometer, evaluate, write_on_request,
};
use crate::present::document::{CellChecks, Document};
use crate::procedures::find;
use crate::run::streamed_file::StreamedFile;
use crate::run::table_sources::{self, Files};
use crate::run::{find_table, set_up};
use crate::table::{Content, Table, TableSource};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Question {
    Result,
    Detail {
        tab: Tab,
        chart_width: u32,
    },
    Page {
        table: String,
        first: usize,
    },
    Chart {
        index: usize,
        width: u32,
        window: Option<(f64, f64)>,
    },
    Csv {
        table: String,
    },
    /// The report, as a file or as an article for the page to print.
    Document {
        standalone: bool,
        checks: CellChecks,
    },
    /// The job with its files inside it.
    Portable,
    /// The job with its result, to be kept as a record.
    Saved,
    /// The job `onto`, filled in by this one's hand-over with that label.
    Handoff {
        label: String,
        onto: String,
    },
    /// The tables that the job's one file could be, whatever its procedure.
    Fits,
    /// The job with nothing of its test.
    SetUp,
    /// The same, but with the tables that were just replaced.
    WithoutLastTest,
    /// The job once for each of the files that [`batch::with_files`] gave it.
    Batch {
        table: String,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Result(Vec<Preview>, std::result::Result<Box<Shown>, Refusal>),
    Detail(Detail),
    Fits(Vec<finding::Fit>),
    Batch(batch::ShownBatch),
    Page(Page),
    Chart(Chart),
    Text(String),
    /// Where the browser holds a text that is too long to pass on.
    Address(String),
    Refused(String),
}

static ANY_TABLE: TableSpec = TableSpec::optional("file", "File", &[]);

/// One table as it was last read, so that a keystroke elsewhere does not read it again.
struct Loaded {
    spec: &'static TableSpec,
    source: TableSource,
    barometer: Option<f64>,
    /// `None` where it could not be read, or its text was not kept whole.
    content: Option<Content>,
    preview: Preview,
    /// `None` for a grid with nothing typed in it yet.
    table: Option<Result<Arc<Table>>>,
}

#[derive(Default)]
pub struct Workbench {
    loaded: BTreeMap<&'static str, Loaded>,
    last: Option<(Job, Result<Report>)>,
}

impl Workbench {
    pub fn ask(&mut self, job: &Job, question: &Question, files: &mut dyn Files) -> Reply {
        self.answer(job, question, files).unwrap_or_else(|error| Reply::Refused(error.to_string()))
    }

    /// Lets go of the files that the job does not have, and gives those that its result is waiting for.
    pub fn make_room_for(&mut self, job: &Job) -> Vec<StreamedFile> {
        let sources: Vec<_> = find(&job.procedure).into_iter().flat_map(|own| own.sources(job)).collect();
        let (barometer, count) = (barometer(job).unwrap_or(None), self.loaded.len());
        self.loaded.retain(|table, loaded| {
            sources.iter().any(|(spec, source)| {
                spec.name == *table && (loaded.is_of(source, barometer) || loaded.has_file_of(source))
            })
        });
        self.last.take_if(|_| self.loaded.len() < count);
        let unread =
            sources.iter().filter(|(spec, source)| !self.loaded.contains_key(spec.name) && source.file.is_some());
        unread.map(|(spec, source)| StreamedFile::new(spec, source, barometer)).collect()
    }

    /// The answer to [`Question::Csv`], a piece at a time.
    pub fn write_csv(&mut self, job: &Job, table: &str, files: &mut dyn Files, sink: Sink) -> Result<()> {
        let report = self.report(job, files)?;
        if let Some(at_hand) = report.table(table) {
            sink(at_hand.to_csv().as_bytes());
            return Ok(());
        }
        let procedure = report.procedure;
        write_on_request(procedure, job, &self.tables(procedure)?, table, sink)
    }

    fn answer(&mut self, job: &Job, question: &Question, files: &mut dyn Files) -> Result<Reply> {
        let gone = || Error::new("the result has changed; try again");
        Ok(match question {
            Question::Result => {
                let outcome = self.outcome(job, files);
                Reply::Result(self.loaded.values().map(|loaded| loaded.preview.clone()).collect(), outcome)
            }
            Question::Detail { tab, chart_width } => {
                Reply::Detail(Detail::of(self.report(job, files)?, tab, *chart_width).ok_or_else(gone)?)
            }
            Question::SetUp => Reply::Text(set_up::of(job, files)?.to_json()),
            Question::WithoutLastTest => {
                Reply::Text(test_day::without_rest(find(&job.procedure)?, job, files)?.to_json())
            }
            Question::Batch { table } => Reply::Batch(batch::run(job, table, files)?),
            Question::Fits => {
                let source = job.tables.values().next().ok_or_else(gone)?;
                Reply::Fits(finding::by_columns(&table_sources::content(&ANY_TABLE, source, files)?)?)
            }
            Question::Page { table, first } => {
                Reply::Page(Page::of(self.report(job, files)?.table(table).ok_or_else(gone)?, *first))
            }
            Question::Chart { index, width, window } => Reply::Chart(charts::draw(
                self.report(job, files)?.plots.get(*index).ok_or_else(gone)?,
                *width,
                *window,
            )),
            Question::Csv { table } => {
                let mut csv = Vec::new();
                self.write_csv(job, table, files, &mut |bytes| {
                    csv.extend_from_slice(bytes);
                    true
                })?;
                Reply::Text(String::from_utf8(csv).map_err(|_| gone())?)
            }
            Question::Document { standalone, checks } => {
                let document = Document::in_cell(job, files, checks)?;
                Reply::Text(if *standalone { document.standalone() } else { document.article })
            }
            Question::Portable => Reply::Text(transfer::portable(job, files)?.to_json()),
            Question::Saved => {
                let work = Job { record: Default::default(), ..job.clone() };
                Reply::Text(archive::with_result(job, self.report(&work, files).ok()).to_json())
            }
            Question::Handoff { label, onto } => {
                Reply::Text(transfer::handed(job, self.report(job, files)?, label, Job::parse(onto)?)?.to_json())
            }
        })
    }

    fn outcome(&mut self, job: &Job, files: &mut dyn Files) -> std::result::Result<Box<Shown>, Refusal> {
        let procedure = find(&job.procedure).map_err(|error| Refusal::of(&error))?;
        let shown = self.report(job, files).map(|report| (Shown::of(report), report.status));
        let read = |(name, loaded): (&&'static str, &Loaded)| Some((*name, loaded.table.clone()?.ok()?));
        let tables: Tables = self.loaded.iter().filter_map(read).collect();
        match shown {
            Ok((shown, Status::Pass)) => Ok(Box::new(shown)),
            Ok((shown, _)) => Ok(Box::new(Shown { advice: advice::for_failure(procedure, job, &tables), ..shown })),
            Err(error) => Err(Refusal::in_form(procedure, &error, needs::of(procedure, job, tables, &error))),
        }
    }

    fn report(&mut self, job: &Job, files: &mut dyn Files) -> Result<&Report> {
        let last = match self.last.take().filter(|(asked, _)| asked == job) {
            Some(last) => last,
            None => (job.clone(), self.run(job, files)),
        };
        self.last.insert(last).1.as_ref().map_err(Error::clone)
    }

    fn run(&mut self, job: &Job, files: &mut dyn Files) -> Result<Report> {
        let (procedure, barometer) = (find(&job.procedure)?, barometer(job));
        let mut before = std::mem::take(&mut self.loaded);
        before.retain(|name, _| job.tables.contains_key(*name));
        for (spec, source) in procedure.sources(job) {
            let loaded = Loaded::of(spec, &source, barometer.clone().unwrap_or(None), before.remove(spec.name), files);
            self.loaded.insert(spec.name, loaded);
        }
        barometer?;
        table_sources::check_table_names(procedure, job)?;
        evaluate(procedure, job, &self.tables(procedure)?)
    }

    fn tables(&self, procedure: &Procedure) -> Result<Tables> {
        let read = |spec: &&TableSpec| Some(self.loaded.get(spec.name)?.table.clone()?.map(|table| (spec.name, table)));
        procedure.tables.iter().filter_map(read).collect()
    }
}

impl Loaded {
    fn is_of(&self, source: &TableSource, barometer: Option<f64>) -> bool {
        self.preview.is_file_found && (&self.source, self.barometer) == (source, barometer)
    }

    fn has_file_of(&self, source: &TableSource) -> bool {
        self.content.is_some() && source.file.is_some() && self.source.file == source.file
    }

    fn of(
        spec: &'static TableSpec,
        source: &TableSource,
        barometer: Option<f64>,
        before: Option<Self>,
        files: &mut dyn Files,
    ) -> Self {
        let (content, early_rows) = match before {
            Some(same) if std::ptr::eq(same.spec, spec) && same.is_of(source, barometer) => return same,
            Some(Self { source: old, content: Some(content), .. })
                if source.file.is_some() && old.file == source.file =>
            {
                (Ok(content), None)
            }
            other => {
                // The old file is let go before the new one is read.
                drop(other);
                table_sources::content_to_read(spec, source, barometer, files)
            }
        };
        let is_whole = early_rows.is_none();
        let sheet = content.clone().and_then(|content| find_table::open(Some(spec), &content, source));
        let sheet = sheet.map_err(|error| match grid::Grid::of(source) {
            // A grid's headings are the page's own, so all that it can lack is numbers.
            Some(_) => Error::new("has no numbers yet").with(Remedy::Supply).in_table(spec.name),
            None => error.in_table(spec.name),
        });
        let table = sheet
            .clone()
            .and_then(|sheet| table_sources::read_table(spec, &sheet, source, barometer, early_rows).map(Arc::new));
        let table = (!grid::is_blank(source)).then_some(table);
        let preview = Preview::of(spec, source, content.as_ref().ok(), sheet.as_ref().ok(), table.as_ref());
        Self { spec, source: source.clone(), barometer, content: content.ok().filter(|_| is_whole), preview, table }
    }
}
