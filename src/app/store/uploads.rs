//! Files that are too large to sit inside a job. The job's `file` is then the id of one of these.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use gloo::timers::callback::Timeout;
use js_sys::{Array, ArrayBuffer};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Blob;

use super::database::{self, FILES};
use crate::app::browser::{self, notices};
use crate::error::Result;
use crate::framework::Job;
use crate::present::document::sha256;
use crate::table::{TableSource, limits};
use crate::workbench::transfer;

pub const PREFIX: &str = "upload:";

thread_local! {
    static AT_HAND: RefCell<BTreeMap<String, Blob>> = const { RefCell::new(BTreeMap::new()) };
    /// The id of each content that has come out of a job, by its SHA-256.
    static BY_DIGEST: RefCell<BTreeMap<String, String>> = const { RefCell::new(BTreeMap::new()) };
    static UNSTORED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub fn is_upload(file: &str) -> bool {
    file.starts_with(PREFIX)
}

/// The ids of a job's uploads.
pub fn of(job: &Job) -> impl Iterator<Item = &String> {
    job.tables.values().filter_map(|source| source.file.as_ref()).filter(|file| is_upload(file))
}

fn new_id() -> String {
    format!("{PREFIX}{}", browser::new_id())
}

fn keep(blob: Blob) -> String {
    let id = new_id();
    // Copying a long log would compete with reading it for the first result.
    Timeout::new((blob.size() / 1e4).min(3000.0) as u32, store_all).forget();
    AT_HAND.with_borrow_mut(|blobs| blobs.insert(id.clone(), blob));
    UNSTORED.with_borrow_mut(|ids| ids.push(id.clone()));
    id
}

/// Starts to store the files that are still waiting.
pub fn store_all() {
    spawn_local(async {
        for id in UNSTORED.take() {
            if let Err(error) = make_safe(&id).await {
                notices::fault("storage", format!("The file will be gone after a reload: {error}."));
            }
        }
    });
}

/// Returns once the file is in the database.
pub async fn make_safe(id: &str) -> Result<()> {
    let is_stored = database::ids(FILES).await?.iter().any(|own| own == id);
    let Some(blob) = AT_HAND.with_borrow(|blobs| blobs.get(id).cloned()).filter(|_| !is_stored) else { return Ok(()) };
    let unreadable = |thrown| crate::Error::new(format!("the file cannot be read: {}", browser::cause(&thrown)));
    let copy = browser::reading::copy_of(&blob).await.map_err(unreadable)?;
    AT_HAND.with_borrow_mut(|blobs| blobs.insert(id.to_owned(), copy.clone()));
    if database::write(FILES, id, Some(&copy)).await.is_ok() {
        return Ok(());
    }
    // A private window of WebKit refuses a blob. The bytes come second, since they must all be in memory.
    let bytes = JsFuture::from(copy.array_buffer()).await.map_err(unreadable)?;
    database::write(FILES, id, Some(&bytes)).await
}

/// Gives the file's id once it is in the database.
pub async fn store(blob: Blob) -> Result<String> {
    let id = new_id();
    restore(&id, blob).await.map(|()| id)
}

/// Stores a backup's file under the id that its records know it by, unless it is here already.
pub async fn restore(id: &str, blob: Blob) -> Result<()> {
    if database::read(FILES, id).await?.is_none() {
        AT_HAND.with_borrow_mut(|blobs| blobs.insert(id.to_owned(), blob));
        make_safe(id).await?;
    }
    Ok(())
}

pub async fn get(id: &str) -> Option<Blob> {
    if let Some(blob) = AT_HAND.with_borrow(|blobs| blobs.get(id).cloned()) {
        return Some(blob);
    }
    let blob = match database::read(FILES, id).await.ok()??.dyn_into::<ArrayBuffer>() {
        Ok(bytes) => Blob::new_with_buffer_source_sequence(&Array::of1(&bytes)).ok()?,
        Err(other) => return other.dyn_into().ok(),
    };
    // Or else each keystroke would fetch all the bytes again.
    AT_HAND.with_borrow_mut(|blobs| blobs.insert(id.to_owned(), blob.clone()));
    Some(blob)
}

/// A part at a time, since most files of one size differ early, and a large one need not fit in memory.
async fn have_same_bytes(one: &Blob, other: &Blob) -> Option<bool> {
    const PART: f64 = 1e6;
    let (mut at, mut is_same) = (0.0, one.size() == other.size());
    while is_same && at < one.size() {
        let part = async |blob: &Blob| browser::read(&blob.slice_with_f64_and_f64(at, at + PART).ok()?).await.ok();
        is_same = part(one).await? == part(other).await?;
        at += PART;
    }
    Some(is_same)
}

/// The id of a file that is here already with the same bytes, or else a new one.
async fn keep_once(blob: Blob) -> String {
    let mut ids = database::ids(FILES).await.unwrap_or_default();
    AT_HAND.with_borrow(|blobs| ids.extend(blobs.keys().cloned()));
    for id in ids.into_iter().filter(|id| is_upload(id)).collect::<BTreeSet<_>>() {
        if let Some(own) = get(&id).await
            && have_same_bytes(&own, &blob).await == Some(true)
            && make_safe(&id).await.is_ok()
        {
            return id;
        }
    }
    keep(blob)
}

/// Makes `file` the table's content, and leaves its other settings.
pub async fn attach(source: &mut TableSource, file: &web_sys::File) -> Result<()> {
    limits::check_bytes(file.size() as u64, "the file")?;
    (source.name, source.file, source.text, source.base64, source.builtin) =
        (Some(file.name()), None, None, None, None);
    if file.size() <= transfer::HEAVY_BYTES as f64 {
        transfer::embed(source, browser::read(file).await?);
        lighten_once(source).await;
        return Ok(());
    }
    source.file = Some(keep_once(file.clone().into()).await);
    Ok(())
}

/// Moves a heavy table's content out of the job.
pub fn lighten(source: &mut TableSource) {
    let title = source.title().to_owned();
    if let Some(bytes) = transfer::extract_if_heavy(source) {
        let store = || keep(gloo::file::Blob::new(&bytes[..]).into());
        let id = BY_DIGEST.with_borrow_mut(|ids| ids.entry(sha256(&bytes)).or_insert_with(store).clone());
        (source.name, source.file) = (Some(title), Some(id));
    }
}

/// As [`lighten`], for a caller that can wait while the stored files are searched for the same content.
pub async fn lighten_once(source: &mut TableSource) {
    let title = source.title().to_owned();
    if let Some(bytes) = transfer::extract_if_heavy(source) {
        (source.name, source.file) = (Some(title), Some(keep_once(gloo::file::Blob::new(&bytes[..]).into()).await));
    }
}

/// Deletes files that none of the texts mentions. A recent one stays, since another tab may be using it.
pub async fn sweep(texts: &[String]) -> Result<()> {
    const KEPT_MS: f64 = 30.0 * 86_400e3;
    for id in database::ids(FILES).await? {
        let made = id.strip_prefix(PREFIX).and_then(|id| u64::from_str_radix(id.split('-').next()?, 16).ok());
        if made.is_some_and(|made| js_sys::Date::now() - made as f64 > KEPT_MS)
            && !texts.iter().any(|text| text.contains(&id))
        {
            database::write(FILES, &id, None).await?;
        }
    }
    Ok(())
}
