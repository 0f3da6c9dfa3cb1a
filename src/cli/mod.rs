//! The `calc1065` command.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use serde::Serialize;
use serde_json::json;

use crate::error::{Error, Result, listed, quoted};
use crate::framework::{Job, Report, Status, Tables, evaluate, write_on_request};
use crate::present::document::Document;
use crate::present::text;
use crate::procedures::{self, CATALOG};
use crate::run::find_table;
use crate::run::table_sources::{Folder, read_tables};
use crate::run::worked_examples::{self, Verdict};
use crate::table::{self, Content, DecimalMark, Extent, Separator, TableSource, disk};

/// Calculations of 40 CFR Part 1065. Not a product of the US EPA.
#[derive(Parser)]
#[command(name = "calc1065", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a job file. Exits 0 for a pass, 1 for a fail and 2 for a refusal
    Run {
        job: PathBuf,
        /// Write the result as JSON, unrounded
        #[arg(long)]
        json: bool,
        /// Write one result table as CSV instead
        #[arg(long, value_name = "TABLE", conflicts_with = "json")]
        csv: Option<String>,
        /// Also write the report, as one HTML file
        #[arg(long, value_name = "FILE")]
        report: Option<PathBuf>,
    },
    /// List the procedures
    List {
        #[arg(long)]
        json: bool,
    },
    /// Show one procedure's inputs and units, and a job to start from
    Describe { id: String },
    /// Recompute the regulation's worked examples
    Examples {
        #[arg(long)]
        json: bool,
    },
    /// Show how a file is read
    Inspect {
        file: PathBuf,
        /// Write JSON, with every value
        #[arg(long)]
        json: bool,
        /// A workbook's sheet, a recording's group or a zip's file
        #[arg(long)]
        sheet: Option<String>,
        /// The line that holds the headings; 0 for none
        #[arg(long, value_name = "LINE")]
        header_row: Option<u32>,
        #[arg(long)]
        separator: Option<Separator>,
        #[arg(long)]
        decimal: Option<DecimalMark>,
    },
    /// Serve a test cell's instruments as live values. It only reads them
    Daemon(crate::daemon::Options),
}

pub fn main() -> ExitCode {
    match execute(Arguments::parse().command) {
        Ok(Status::Pass) => ExitCode::SUCCESS,
        Ok(Status::Fail) => ExitCode::from(1),
        Err(error) => {
            let _ = writeln!(io::stderr(), "calc1065: {}", error.to_string().replace(char::is_control, " "));
            ExitCode::from(2)
        }
    }
}

fn execute(command: Command) -> Result<Status> {
    match command {
        Command::Run { job, json, csv, report } => return run(&job, json, csv.as_deref(), report.as_deref()),
        Command::Examples { json } => return examples(json),
        Command::List { json: false } => print(&text::catalog())?,
        Command::List { json: true } => {
            let entries = CATALOG
                .iter()
                .map(|p| json!({ "id": p.id, "title": p.title, "paragraph": p.paragraph, "summary": p.summary }));
            print_json(&entries.collect::<Vec<_>>())?;
        }
        Command::Daemon(options) => crate::daemon::run(options)?,
        Command::Describe { id } => print(&text::description(procedures::find(&id)?))?,
        Command::Inspect { file, json, sheet, header_row, separator, decimal } => {
            let source = TableSource { sheet, header_row, separator, decimal, ..TableSource::default() };
            let sheet = find_table::open(None, &Content::from_bytes(disk::read(&file)?)?, &source)?;
            let found = table::inspect(&sheet, &source, Extent::Counted(if json { usize::MAX } else { 5 }))?;
            if json { print_json(&found)? } else { print(&text::inspection(&found))? }
        }
    }
    Ok(Status::Pass)
}

fn run(path: &Path, json: bool, csv: Option<&str>, document: Option<&Path>) -> Result<Status> {
    let job = Job::from_bytes(disk::read(path)?)?;
    let folder = path.parent().unwrap_or(path);
    let mut reported = None;
    if let Some(target) = document {
        let document = Document::of(&job, &mut Folder(folder))?;
        let inputs = job.tables.values().filter_map(|source| Some(folder.join(source.file.as_ref()?)));
        disk::write(target, &document.standalone(), inputs.chain([path.to_owned()]))?;
        reported = Some(document.report).filter(|report| csv.is_none_or(|name| report.table(name).is_some()));
    }
    let mut tables = Tables::new();
    let report = match reported {
        Some(report) => report,
        None => {
            let procedure = procedures::find(&job.procedure)?;
            tables = read_tables(procedure, &job, &mut Folder(folder))?;
            evaluate(procedure, &job, &tables)?
        }
    };
    match csv {
        Some(name) => {
            print_csv(name, &job, &tables, &report)?;
            for warning in &report.warnings {
                let _ = writeln!(io::stderr(), "warning: {}", warning.replace(char::is_control, " "));
            }
            if report.status == Status::Fail || !report.warnings.is_empty() {
                let _ = writeln!(io::stderr(), "{}", report.verdict());
            }
        }
        None if json => print_json(&report)?,
        None => print(&text::report(&report))?,
    }
    Ok(report.status)
}

fn print_csv(name: &str, job: &Job, tables: &Tables, report: &Report) -> Result<()> {
    let on_request = || report.procedure.tables_on_request().map(|spec| spec.name);
    if let Some(table) = report.table(name) {
        return print(&table.to_csv());
    } else if !on_request().any(|own| own == name) {
        let names = listed(report.tables.iter().map(|(name, _)| *name).chain(on_request()));
        return Err(Error::new(format!("the result has no table {}; its tables are: {names}", quoted(name))));
    }
    let mut made = Ok(());
    write_out(|out| {
        let mut written = Ok(());
        made = write_on_request(report.procedure, job, tables, name, &mut |bytes| {
            written = out.write_all(bytes);
            written.is_ok()
        });
        written
    })?;
    made
}

fn examples(json: bool) -> Result<Status> {
    let audits = worked_examples::all();
    let entry = |audit: &worked_examples::Audit| {
        let example = audit.example;
        json!({ "procedure": audit.procedure.id, "paragraph": example.paragraph, "edition": example.edition, "title": example.title, "figures": audit.findings })
    };
    if json {
        print_json(&audits.iter().map(entry).collect::<Vec<_>>())?
    } else {
        print(&text::audits(&audits))?
    }
    let is_sound =
        audits.iter().flat_map(|audit| &audit.findings).all(|finding| finding.verdict != Verdict::Unexplained);
    Ok(if is_sound { Status::Pass } else { Status::Fail })
}

fn print(text: &str) -> Result<()> {
    write_out(|out| out.write_all(text.as_bytes()))
}

fn print_json(value: &impl Serialize) -> Result<()> {
    write_out(|out| {
        serde_json::to_writer(&mut *out, value).map_err(io::Error::from).and_then(|()| out.write_all(b"\n"))
    })
}

/// A reader that has had enough, such as `head`, is no fault.
fn write_out(write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the result: {cause}")))
        }
        _ => Ok(()),
    }
}
