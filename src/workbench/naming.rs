//! What a piece of work is called, and so the files that come of it.

use crate::framework::Job;
use crate::procedures::find;
use crate::table::TableSource;

/// A file's name without its ending, or a built-in table's id.
fn origin(source: &TableSource) -> Option<&str> {
    let file = || Some(source.title().rsplit(['/', '\\']).next()?.split_once('.')?.0);
    source.builtin.as_deref().or_else(file)
}

/// Its name, or else its equipment and what it was made from. Empty where it has none of those.
pub fn of_work(job: &Job) -> String {
    if !job.record.name.trim().is_empty() {
        return job.record.name.trim().to_owned();
    }
    let specs = find(&job.procedure).map_or(&[][..], |procedure| procedure.tables);
    let origins = specs.iter().filter_map(|spec| origin(job.tables.get(spec.name)?)).take(2);
    let equipment = Some(job.record.equipment_id.trim()).filter(|id| !id.is_empty());
    equipment.into_iter().chain(origins).collect::<Vec<_>>().join(", ")
}

/// Words that any file system takes, joined by hyphens.
pub fn slug(text: &str) -> String {
    const MOST_LETTERS: usize = 80;
    let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("-").chars().take(MOST_LETTERS).collect()
}

/// For a download: the work, what the file is of it, and the date if it has one.
pub fn file_name(job: &Job, what: &str, ending: &str) -> String {
    let work = Some(slug(&of_work(job))).filter(|work| !work.is_empty()).unwrap_or_else(|| job.procedure.clone());
    let parts = [work, slug(&what.to_lowercase()), slug(&job.record.date)];
    format!("{}.{ending}", parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-"))
}
