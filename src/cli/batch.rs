//! `calc1065 batch`: a job once for each of many files, on all cores.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::path::{self, Path, PathBuf};
use std::sync::Mutex;
use std::thread;

use serde_json::{Value, json};

use super::job_file::{JobFile, JobOptions};
use super::output::{print, print_json, remark};
use crate::error::{Error, Result, quoted};
use crate::framework::{Report, Status};
use crate::present::document::Document;
use crate::run::batch::{self, Batch};
use crate::run::table_sources::Folder;
use crate::table::disk;
use crate::units::{significant, with_unit};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: JobOptions,
    /// The table that each file takes the place of
    #[arg(long, value_name = "NAME")]
    table: String,
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write an array of whole results, in place of a CSV row each
    #[arg(long)]
    json: bool,
    /// Also write each file's report into this folder
    #[arg(long, value_name = "FOLDER")]
    reports: Option<PathBuf>,
    /// Also write the mean and spread of the tests that passed, as JSON
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,
}

/// Each file's name with `.html` after it, and a number where two have one name.
fn report_names(files: &[PathBuf]) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let name = |file: &PathBuf| {
        let own = file.file_name().unwrap_or_default().to_string_lossy();
        let names = (1..).map(|count| if count == 1 { format!("{own}.html") } else { format!("{own}-{count}.html") });
        names.into_iter().find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    files.iter().map(name).collect()
}

/// In the order of their indices.
fn on_all_cores<T: Send>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let (waiting, done, shows_progress) = (Mutex::new(0..count), Mutex::new(Vec::new()), io::stderr().is_terminal());
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(count) {
            scope.spawn(|| {
                while let Some(index) = waiting.lock().ok().and_then(|mut indices| indices.next()) {
                    let own = work(index);
                    let Ok(mut done) = done.lock() else { return };
                    done.push((index, own));
                    if shows_progress {
                        let _ = write!(
                            io::stderr(),
                            "\r{} of {count} files{}",
                            done.len(),
                            if done.len() == count { "\n" } else { "" }
                        );
                    }
                }
            });
        }
    });
    let mut done = done.into_inner().unwrap_or_default();
    done.sort_by_key(|own| own.0);
    done.into_iter().map(|own| own.1).collect()
}

/// The exit code: the worst of any file's.
pub fn run(options: &Options) -> Result<u8> {
    let job_file = JobFile::open(&options.job)?;
    let batch = Batch::new(job_file.job.clone(), &options.table, &mut Folder(&job_file.folder))?;
    let cannot = |what: &Path, cause: io::Error| Error::new(format!("{}: {cause}", quoted(&what.to_string_lossy())));
    if let Some(folder) = &options.reports {
        std::fs::create_dir_all(folder).map_err(|cause| cannot(folder, cause))?;
    }
    let (names, inputs) = (report_names(&options.files), || job_file.inputs().chain(options.files.iter().cloned()));
    let one = |index: usize| {
        let (file, files) = (&options.files[index], &mut Folder(&job_file.folder));
        // A job's paths start from its own folder, and those of the command line from here.
        let mut job = batch.job(&path::absolute(file).map_err(|cause| cannot(file, cause))?.to_string_lossy());
        job.tables.entry(options.table.clone()).or_default().name = Some(file.to_string_lossy().into_owned());
        let report = match &options.reports {
            Some(folder) => {
                let document = Document::of(&job, files)?;
                disk::write(&folder.join(&names[index]), &document.standalone(), inputs())?;
                document.report
            }
            None => crate::run::run(&job, files)?,
        };
        Ok(Report { plots: Vec::new(), steps: Vec::new(), ..report })
    };
    let files = options.files.iter().map(|file| file.to_string_lossy().into_owned());
    let results: Vec<(String, Result<Report>)> = files.zip(on_all_cores(options.files.len(), &one)).collect();
    if options.json {
        print_json(&results.iter().map(as_json).collect::<Vec<_>>())?
    } else {
        print(&batch::csv(&results))?
    }
    let spreads = batch::spreads(results.iter().filter_map(|(_, result)| result.as_ref().ok()));
    if let Some(target) = &options.summary {
        disk::write(target, &json!(spreads).to_string(), inputs())?;
    }
    let codes: Vec<u8> = results
        .iter()
        .map(|(_, result)| result.as_ref().map_or(2, |own| u8::from(own.status == Status::Fail)))
        .collect();
    for (file, error) in results.iter().filter_map(|(file, result)| Some((file, result.as_ref().err()?))) {
        remark(&format!("{file}: {error}"));
    }
    for own in &spreads {
        let [mean, spread] =
            [own.mean, own.standard_deviation].map(|value| with_unit(&significant(value, 6), &own.unit));
        remark(&format!("{}: mean {mean}, standard deviation {spread}, of {} that passed", own.output, own.count));
    }
    let [passed, failed, refused] = [0, 1, 2].map(|code| codes.iter().filter(|own| **own == code).count());
    let warned = results.iter().filter(|(_, result)| result.as_ref().is_ok_and(|own| !own.warnings.is_empty())).count();
    remark(&format!("{passed} passed, {failed} failed, {refused} refused; {warned} with warnings"));
    Ok(codes.into_iter().max().unwrap_or(0))
}

fn as_json((file, result): &(String, Result<Report>)) -> Value {
    let mut own = result
        .as_ref()
        .map_or_else(|error| json!({ "status": "refused", "error": error.to_string() }), |report| json!(report));
    own["file"] = file.as_str().into();
    own
}
