//! The job that a command is given, from a file or from standard input, joined with its set-up.

use std::io::{self, Read};
use std::path::{self, Path, PathBuf};

use crate::error::{Error, Result};
use crate::framework::Job;
use crate::run::set_up;
use crate::run::table_sources::Folder;
use crate::table::{disk, limits};

#[derive(clap::Args)]
pub struct JobOptions {
    /// The job file, or - for standard input
    job: PathBuf,
    /// A set-up that fills in what the job leaves out, in place of any that it names
    #[arg(long, value_name = "FILE")]
    set_up: Option<PathBuf>,
}

pub struct JobFile {
    pub job: Job,
    /// Where its paths start from.
    pub folder: PathBuf,
    /// Its own, and its set-up's.
    paths: Vec<PathBuf>,
}

fn standard_input() -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = io::stdin().lock().take(limits::MOST_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|cause| Error::new(format!("cannot read standard input: {cause}")))?;
    limits::check_bytes(bytes.len() as u64, "the job")?;
    Ok(bytes)
}

impl JobFile {
    pub fn open(JobOptions { job: path, set_up }: &JobOptions) -> Result<Self> {
        let mut job = Job::from_bytes(if path == Path::new("-") { standard_input()? } else { disk::read(path)? })?;
        let folder = path.parent().unwrap_or(path).to_owned();
        if let Some(own) = set_up {
            job.set_up = Some(path::absolute(own).as_ref().unwrap_or(own).to_string_lossy().into_owned());
        }
        let paths = job.set_up.iter().map(|own| folder.join(own)).chain([path.clone()]).collect();
        Ok(Self { job: set_up::resolved(job, &mut Folder(&folder))?, folder, paths })
    }

    /// The files that no output may be written over.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let tables = self.job.tables.values().filter_map(|source| Some(self.folder.join(source.file.as_ref()?)));
        tables.chain(self.paths.iter().cloned())
    }
}
