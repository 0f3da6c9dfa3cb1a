//! The `calc1065` command.

mod batch;
mod job_file;
mod output;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use serde_json::json;

use crate::error::{Error, Result, listed, quoted};
use crate::framework::{Job, Report, Status, Tables, evaluate, write_on_request};
use crate::present::document::Document;
use crate::present::{schema, text};
use crate::procedures::{self, CATALOG};
use crate::run::table_sources::{Folder, read_tables};
use crate::run::worked_examples::{self, Verdict};
use crate::run::{find_table, set_up};
use crate::table::{self, Content, DecimalMark, Extent, Separator, TableSource, disk};
use crate::workbench::transfer;
use job_file::{JobFile, JobOptions};
use output::{print, print_json, remark, write_out};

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
        #[command(flatten)]
        job: JobOptions,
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
    /// Run a job once for each file. Exits with the worst code
    Batch(batch::Options),
    /// Write a job's set-up: all of it that does not belong to one test
    SetUp {
        #[command(flatten)]
        job: JobOptions,
        /// What to call it in results
        #[arg(long)]
        name: Option<String>,
    },
    /// List the procedures
    List {
        #[arg(long)]
        json: bool,
    },
    /// Show one procedure's inputs and units, and a job to start from
    Describe {
        id: String,
        #[arg(long)]
        json: bool,
    },
    /// Write the JSON Schema of job files
    Schema,
    /// Write a shell's completions
    Completions { shell: clap_complete::Shell },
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
    ExitCode::from(execute(Arguments::parse().command).unwrap_or_else(|error| {
        remark(&format!("calc1065: {error}"));
        2
    }))
}

fn code(status: Status) -> u8 {
    u8::from(status == Status::Fail)
}

/// Gives the exit code.
fn execute(command: Command) -> Result<u8> {
    match command {
        Command::Run { job, json, csv, report } => {
            return run(&JobFile::open(&job)?, json, csv.as_deref(), report.as_deref()).map(code);
        }
        Command::Batch(options) => return batch::run(&options),
        Command::Examples { json } => return examples(json).map(code),
        Command::SetUp { job, name } => {
            let JobFile { job, folder, .. } = JobFile::open(&job)?;
            let own = transfer::portable(&set_up::of(&job, &mut Folder(&folder))?, &mut Folder(&folder))?;
            print(&(Job { set_up_name: name.unwrap_or(job.set_up_name), ..own }.to_json() + "\n"))?;
        }
        Command::Schema => print_json(&schema::of_jobs())?,
        Command::Completions { shell } => {
            let ids = clap::builder::PossibleValuesParser::new(CATALOG.iter().map(|own| own.id));
            let mut command =
                Arguments::command().mut_subcommand("describe", |own| own.mut_arg("id", |id| id.value_parser(ids)));
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command, "calc1065", &mut script);
            write_out(|out| out.write_all(&script))?;
        }
        Command::List { json: false } => print(&text::catalog())?,
        Command::List { json: true } => {
            let entries = CATALOG
                .iter()
                .map(|p| json!({ "id": p.id, "title": p.title, "paragraph": p.paragraph, "summary": p.summary }));
            print_json(&entries.collect::<Vec<_>>())?;
        }
        Command::Daemon(options) => return crate::daemon::run(options).map(|is_well| u8::from(!is_well)),
        Command::Describe { id, json: true } => print_json(&schema::description(procedures::find(&id)?))?,
        Command::Describe { id, json: false } => print(&text::description(procedures::find(&id)?))?,
        Command::Inspect { file, json, sheet, header_row, separator, decimal } => {
            let source = TableSource { sheet, header_row, separator, decimal, ..TableSource::default() };
            let sheet = find_table::open(None, &Content::from_bytes(disk::read(&file)?)?, &source)?;
            let found = table::inspect(&sheet, &source, Extent::Counted(if json { usize::MAX } else { 5 }))?;
            if json { print_json(&found)? } else { print(&text::inspection(&found))? }
        }
    }
    Ok(0)
}

fn run(file: &JobFile, json: bool, csv: Option<&str>, document: Option<&Path>) -> Result<Status> {
    let (job, folder) = (&file.job, file.folder.as_path());
    let mut reported = None;
    if let Some(target) = document {
        let document = Document::of(job, &mut Folder(folder))?;
        disk::write(target, &document.standalone(), file.inputs())?;
        reported = Some(document.report).filter(|report| csv.is_none_or(|name| report.table(name).is_some()));
    }
    let mut tables = Tables::new();
    let report = match reported {
        Some(report) => report,
        None => {
            let procedure = procedures::find(&job.procedure)?;
            tables = read_tables(procedure, job, &mut Folder(folder))?;
            evaluate(procedure, job, &tables)?
        }
    };
    match csv {
        Some(name) => {
            print_csv(name, job, &tables, &report)?;
            for warning in &report.warnings {
                remark(&format!("warning: {warning}"));
            }
            if report.status == Status::Fail || !report.warnings.is_empty() {
                remark(&report.verdict());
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
