//! The worker's side: answers questions about jobs whose files are large.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use gloo::events::EventListener;
use js_sys::{Array, Date, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, BlobPropertyBag, DedicatedWorkerGlobalScope, FileReaderSync};

use super::browser::reading::Chunks;
use super::browser::{address_of_blob, cause, object, property};
use crate::error::{Error, Result};
use crate::framework::Job;
use crate::run::streamed_file::StreamedFile;
use crate::run::table_sources::{Files, NoFiles};
use crate::support::progress;
use crate::workbench::{Question, Reply, Workbench};

fn post(entries: &[(&str, &JsValue)]) {
    let _ = js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>().post_message(&object(entries));
}

/// A message's files.
struct Blobs {
    by_id: JsValue,
    /// Those that were read ahead, which is quicker.
    read: Vec<StreamedFile>,
}

impl Files for Blobs {
    fn bytes(&mut self, file: &str) -> Result<Vec<u8>> {
        let Ok(blob) = property(&self.by_id, file).dyn_into::<Blob>() else { return NoFiles.bytes(file) };
        let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(&blob));
        buffer
            .map(|buffer| Uint8Array::new(&buffer).to_vec())
            .map_err(|thrown| Error::new(format!("the file cannot be read: {}", cause(&thrown))))
    }

    fn deliver(&mut self, wanted: StreamedFile) -> Option<StreamedFile> {
        Some(self.read.remove(self.read.iter().position(|own| own.is_same_as(&wanted))?))
    }
}

async fn receive(blob: &Blob, mut stream: StreamedFile) -> Option<StreamedFile> {
    /// In bytes: few enough to stay in the processor's cache.
    const PIECE: u32 = 256 << 10;
    let (mut chunks, mut bytes, size) = (Chunks::of(blob).ok()?, vec![0; PIECE as usize], blob.size() as usize);
    while let Some(chunk) = chunks.next().await.ok()? {
        for start in (0..chunk.length()).step_by(PIECE as usize) {
            let piece = chunk.subarray(start, start + PIECE);
            let bytes = bytes.get_mut(..piece.length() as usize)?;
            piece.copy_to(bytes);
            stream.take(bytes, size);
        }
        report(progress::READING, 1.0 - chunks.left / blob.size());
    }
    Some(stream)
}

/// In milliseconds. Each report has the page painted again.
const BETWEEN_REPORTS: f64 = 200.0;

thread_local! {
    static LAST_REPORT: Cell<f64> = const { Cell::new(0.0) };
}

fn report(stage: &str, share: f64) {
    if (Date::now() - LAST_REPORT.get()).abs() > BETWEEN_REPORTS {
        LAST_REPORT.set(Date::now());
        post(&[("stage", &stage.into()), ("share", &share.into())]);
    }
}

async fn answer(workbench: &mut Workbench, message: &JsValue) -> Result<Reply> {
    let job = Job::parse(&property(message, "job").as_string().unwrap_or_default())?;
    let question = serde_wasm_bindgen::from_value(property(message, "question"));
    let question: Question = question.map_err(|error| Error::new(error.to_string()))?;
    let mut files = Blobs { by_id: property(message, "files"), read: Vec::new() };
    LAST_REPORT.set(Date::now());
    for stream in if matches!(question, Question::Result) { workbench.make_room_for(&job) } else { Vec::new() } {
        if let Ok(blob) = property(&files.by_id, stream.file()).dyn_into() {
            files.read.extend(receive(&blob, stream).await);
        }
    }
    match &question {
        Question::Csv { table } => csv_address(workbench, &job, table, &mut files).map(Reply::Address),
        _ => Ok(workbench.ask(&job, &question, &mut files)),
    }
}

/// So much text would hold up the page, and fill the worker's memory. The browser takes it in parts, as it is made.
fn csv_address(workbench: &mut Workbench, job: &Job, table: &str, files: &mut Blobs) -> Result<String> {
    /// In bytes. Each blob is a round trip to the browser's own process.
    const PART: usize = 2 << 20;
    let (mut parts, mut waiting) = (Vec::new(), Vec::new());
    workbench.write_csv(job, table, files, &mut |bytes| {
        if waiting.len() + bytes.len() > PART {
            parts.push(gloo::file::Blob::new(&waiting[..]));
            waiting.clear();
        }
        waiting.extend_from_slice(bytes);
        true
    })?;
    parts.push(gloo::file::Blob::new(&waiting[..]));
    let (parts, options) = (parts.iter().map(AsRef::<JsValue>::as_ref).collect::<Array>(), BlobPropertyBag::new());
    options.set_type("text/csv");
    let whole = Blob::new_with_blob_sequence_and_options(&parts, &options);
    whole.map(|blob| address_of_blob(blob.into())).map_err(|thrown| Error::new(cause(&thrown)))
}

thread_local! {
    static WAITING: RefCell<VecDeque<JsValue>> = const { RefCell::new(VecDeque::new()) };
    /// `None` while it is answering, so that replies keep the order of their questions.
    static WORKBENCH: RefCell<Option<Workbench>> = RefCell::new(Some(Workbench::default()));
}

async fn answer_all() {
    let Some(mut workbench) = WORKBENCH.take() else { return };
    while let Some(message) = WAITING.with_borrow_mut(VecDeque::pop_front) {
        let reply = answer(&mut workbench, &message).await.unwrap_or_else(|error| Reply::Refused(error.to_string()));
        post(&[("reply", &serde_wasm_bindgen::to_value(&reply).unwrap_or(JsValue::NULL))]);
    }
    WORKBENCH.set(Some(workbench));
}

pub fn serve() {
    progress::listen(report);
    let listener = EventListener::new(js_sys::global().unchecked_ref(), "message", |event| {
        WAITING.with_borrow_mut(|waiting| waiting.push_back(property(event, "data")));
        spawn_local(answer_all());
    });
    listener.forget();
}
