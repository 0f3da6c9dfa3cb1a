//! Puts a question to the workbench: on the page itself for a small job, in the worker for one with large files.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::LazyLock;

use futures_channel::oneshot::{Sender, channel};
use gloo::events::EventListener;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use web_sys::Worker;

use super::browser::{cause, notices, object, property};
use super::store::uploads;
use crate::framework::Job;
use crate::run::table_sources::NoFiles;
use crate::workbench::{Question, Reply, Workbench};

struct Remote {
    worker: Worker,
    /// The worker answers in order.
    waiting: VecDeque<Sender<Reply>>,
    _listeners: [EventListener; 2],
}

thread_local! {
    static LOCAL: RefCell<Workbench> = RefCell::default();
    static REMOTE: RefCell<Option<Remote>> = const { RefCell::new(None) };
}

/// What the worker is doing, and the share of it that is done.
pub static PROGRESS: LazyLock<ArcRwSignal<Option<(String, f64)>>> = LazyLock::new(Default::default);

pub const CANCELLED: &str = "the calculation was cancelled";

/// `None` for a job that needs the worker.
pub fn ask_at_once(job: &Job, question: &Question) -> Option<Reply> {
    uploads::of(job)
        .next()
        .is_none()
        .then(|| LOCAL.with_borrow_mut(|workbench| workbench.ask(job, question, &mut NoFiles)))
}

pub async fn ask(job: &Job, question: Question) -> Reply {
    match ask_at_once(job, &question) {
        Some(reply) => reply,
        None => ask_worker(job, question).await,
    }
}

async fn ask_worker(job: &Job, question: Question) -> Reply {
    let files = object(&[]);
    for id in uploads::of(job) {
        if let Some(blob) = uploads::get(id).await {
            let _ = js_sys::Reflect::set(&files, &id.into(), &blob);
        }
    }
    let question = serde_wasm_bindgen::to_value(&question).unwrap_or(JsValue::NULL);
    let (sender, receiver) = channel();
    match send(&object(&[("job", &job.to_json().into()), ("question", &question), ("files", &files)]), sender) {
        Ok(()) => receiver.await.unwrap_or_else(|_| Reply::Refused(CANCELLED.to_owned())),
        Err(thrown) => {
            Reply::Refused(format!("this browser cannot start the worker that reads large files: {}", cause(&thrown)))
        }
    }
}

/// For a question whose answer is text.
pub async fn ask_text(job: &Job, question: Question) -> crate::error::Result<String> {
    match ask(job, question).await {
        Reply::Text(text) => Ok(text),
        Reply::Refused(why) => Err(crate::Error::new(why)),
        _ => Err(crate::Error::new("the answer was of another kind")),
    }
}

/// Hands the text to `then`, or says why there is none.
pub fn with_text(job: Job, question: Question, then: impl FnOnce(String) + 'static) {
    let then: Box<dyn FnOnce(String)> = Box::new(then);
    spawn_local(async move {
        match ask_text(&job, question).await {
            Ok(text) => then(text),
            Err(error) => notices::fault("action", format!("That cannot be done: {error}.")),
        }
    });
}

/// Starts the worker ahead of need, as when the user is choosing a file.
pub fn warm_up() {
    let _ = REMOTE.with_borrow_mut(|remote| started(remote).map(drop));
}

fn send(message: &JsValue, sender: Sender<Reply>) -> Result<(), JsValue> {
    REMOTE.with_borrow_mut(|remote| {
        let remote = started(remote)?;
        remote.worker.post_message(message)?;
        remote.waiting.push_back(sender);
        Ok(())
    })
}

fn started(remote: &mut Option<Remote>) -> Result<&mut Remote, JsValue> {
    if let Some(remote) = remote {
        return Ok(remote);
    }
    let start: js_sys::Function = property(&js_sys::global(), "calc1065Worker").dyn_into()?;
    let worker: Worker = start.call0(&JsValue::NULL)?.dyn_into()?;
    let on_message = EventListener::new(&worker, "message", |event| receive(&property(event, "data")));
    let on_error = EventListener::new(&worker, "error", |event| {
        let why = format!("the calculation stopped, perhaps for lack of memory ({})", cause(event));
        // Later, since this listener is dropped with the worker.
        spawn_local(async move { stop(&why) });
    });
    Ok(remote.insert(Remote { worker, waiting: VecDeque::new(), _listeners: [on_message, on_error] }))
}

fn receive(message: &JsValue) {
    if let Some(stage) = property(message, "stage").as_string() {
        return PROGRESS.set(Some((stage, property(message, "share").as_f64().unwrap_or(0.0))));
    }
    PROGRESS.set(None);
    let reply = serde_wasm_bindgen::from_value(property(message, "reply"))
        .unwrap_or_else(|error| Reply::Refused(error.to_string()));
    if let Some(sender) = REMOTE.with_borrow_mut(|remote| remote.as_mut()?.waiting.pop_front()) {
        let _ = sender.send(reply);
    }
}

/// Ends the worker, which is the only way to interrupt it. The next question starts another.
pub fn stop(why: &str) {
    if let Some(remote) = REMOTE.take() {
        remote.worker.terminate();
        remote.waiting.into_iter().for_each(|sender| drop(sender.send(Reply::Refused(why.to_owned()))));
    }
    PROGRESS.set(None);
}

pub fn is_busy() -> bool {
    REMOTE.with_borrow(|remote| remote.as_ref().is_some_and(|remote| !remote.waiting.is_empty()))
}
