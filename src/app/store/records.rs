//! Named records. One is never changed once it is saved: saving again makes another.

use std::sync::LazyLock;

use gloo::utils::window;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::database::{self, RECORDS};
use super::{drafts, settings, uploads};
use crate::app::browser;
use crate::app::browser::calls::{NOTHING, ask};
use crate::error::{Error, Result};
use crate::framework::Job;
use crate::workbench::archive;

#[derive(Clone, PartialEq)]
pub struct Stored {
    pub id: String,
    /// As it is in the database, so that even a damaged record can be exported or put back.
    pub text: String,
    pub job: Result<Job>,
}

/// Newest first; `None` until they are read.
pub static ALL: LazyLock<ArcRwSignal<Option<Result<Vec<Stored>>>>> = LazyLock::new(Default::default);

/// Other tabs see a change of this setting, and read the records again.
pub const CHANGED: &str = "records changed";

/// The records that can be read, for a view to follow.
pub fn readable() -> Vec<Job> {
    ALL.with(|all| all.iter().flatten().flatten().filter_map(|stored| stored.job.clone().ok()).collect())
}

pub async fn refresh() -> Result<Vec<Stored>> {
    let stored = |(id, value): (String, wasm_bindgen::JsValue)| {
        let text = value.as_string().or_else(|| js_sys::JSON::stringify(&value).ok()?.as_string()).unwrap_or_default();
        let job = Job::parse(&text).and_then(|job| archive::check_known(&job).map(|()| job));
        Stored { id, text, job }
    };
    let all: Result<Vec<Stored>> =
        database::read_all(RECORDS).await.map(|all| all.into_iter().rev().map(stored).collect());
    ALL.set(Some(all.clone()));
    all
}

pub fn start() {
    ask_of_storage("persisted");
    spawn_local(async {
        if let Ok(all) = refresh().await {
            let texts: Vec<String> = all.into_iter().map(|stored| stored.text).chain(drafts::texts()).collect();
            // A file left over does no harm, so a failure here is not reported.
            let _ = uploads::sweep(&texts).await;
        }
    });
    let changed = format!("{}{CHANGED}", settings::PREFIX);
    let listener = gloo::events::EventListener::new(&window(), "storage", move |event| {
        if browser::property(event, "key") == changed {
            spawn_local(async { drop(refresh().await) });
        }
    });
    listener.forget();
}

/// Puts a record's text, or with `None` deletes it.
pub async fn write(id: &str, text: Option<&str>) -> Result<()> {
    database::write(RECORDS, id, text.map(Into::into).as_ref()).await?;
    settings::write(CHANGED, &browser::new_id());
    Ok(())
}

/// Under the job's own id if it has one, which the caller has checked is free.
pub async fn add(mut job: Job) -> Result<Job> {
    if job.record.id.is_empty() {
        job.record.id = browser::new_id();
    }
    job.tables.values_mut().for_each(uploads::lighten);
    if let Some(file) =
        job.tables.values().filter_map(|source| source.file.as_ref()).find(|file| !uploads::is_upload(file))
    {
        return Err(Error::new(format!(
            "its file {} is not inside it; open it as a job and choose the file",
            crate::error::quoted(file)
        )));
    }
    for id in uploads::of(&job) {
        uploads::make_safe(id).await?;
    }
    write(&job.record.id, Some(&job.to_json())).await?;
    ask_of_storage("persist");
    Ok(job)
}

/// Whether the browser has promised not to delete the records when it runs short of room. `None` until it has said.
pub static IS_PERSISTENT: LazyLock<ArcRwSignal<Option<bool>>> = LazyLock::new(Default::default);

/// `method` is `persist`, which asks for that promise, or `persisted`. Only a secure page has them.
fn ask_of_storage(method: &'static str) {
    spawn_local(async move {
        let answer = ask(&browser::property(&window().navigator(), "storage"), method, NOTHING).await;
        IS_PERSISTENT.set(Some(answer.is_ok_and(|answer| answer == true)));
    });
}
