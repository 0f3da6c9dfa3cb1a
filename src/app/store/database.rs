//! IndexedDB, as stores of values by id.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use idb::{
    Database, DatabaseEvent, Factory, KeyRange, ObjectStore, ObjectStoreParams, Query, Transaction, TransactionMode,
};
use js_sys::Function;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::EventTarget;

use crate::app::browser;
use crate::error::{Error, Result};

const NAME: &str = "calc1065";
const VERSION: u32 = 1;

/// A job as JSON text.
pub const RECORDS: &str = "records";
/// A `Blob`, or an `ArrayBuffer` where the browser takes none; and the pieces of a running recording, as text.
pub const FILES: &str = "files";

struct Connection {
    database: Database,
    /// The same, for what idb has no method for.
    raw: JsValue,
}

thread_local! { static OPEN: RefCell<Option<Rc<Connection>>> = const { RefCell::new(None) };
}

fn explained(error: idb::Error) -> Error {
    let thrown: JsValue = match &error {
        idb::Error::DomException(exception) => exception.into(),
        idb::Error::IndexedDbOpenFailed(thrown)
        | idb::Error::IndexedDbNotFound(thrown)
        | idb::Error::UpdateFailed(thrown) => thrown.clone(),
        _ => JsValue::UNDEFINED,
    };
    Error::new(match (browser::property(&thrown, "name").as_string().as_deref(), &error) {
        (Some("QuotaExceededError"), _) => "the disk or this browser's storage is full".to_owned(),
        (Some("VersionError"), _) => {
            "a newer version of calc1065 wrote this browser's records; update the app to open them".to_owned()
        }
        (Some("SecurityError"), _) | (_, idb::Error::IndexedDbNotFound(_) | idb::Error::IndexedDbOpenFailed(_)) => {
            "this browser blocks storage".to_owned()
        }
        (Some(_), _) => format!("this browser's storage failed: {}", browser::cause(&thrown)),
        (None, _) => format!("this browser's storage failed: {error}"),
    })
}

async fn open() -> std::result::Result<Rc<Connection>, idb::Error> {
    if let Some(database) = OPEN.with_borrow(Clone::clone) {
        return Ok(database);
    }
    let mut request = Factory::new()?.open(NAME, Some(VERSION))?;
    request.on_upgrade_needed(|event| {
        for store in [RECORDS, FILES] {
            let _ = event.database().and_then(|database| database.create_object_store(store, ObjectStoreParams::new()));
        }
    });
    let raw = JsValue::from(request.await?);
    let mut database = Database::try_from(raw.clone())?;
    // Another tab's newer version waits for this one to let go, and a wipe closes the connection.
    database.on_version_change(|_| OPEN.take().iter().for_each(|open| open.database.close()));
    database.on_close(|_| drop(OPEN.take()));
    Ok(OPEN.with_borrow_mut(|open| match open {
        Some(first) => {
            database.close();
            first.clone()
        }
        None => open.insert(Rc::new(Connection { database, raw })).clone(),
    }))
}

/// By default a browser reports a write as done while a power cut could still lose it.
async fn to_write(store: &str) -> std::result::Result<Transaction, idb::Error> {
    let (open, options) = (open().await?, browser::object(&[("durability", &"strict".into())]));
    let begin: Function = browser::property(&open.raw, "transaction").unchecked_into();
    begin.call3(&open.raw, &store.into(), &"readwrite".into(), &options).map_err(idb::Error::UpdateFailed)?.try_into()
}

fn starting_with(prefix: &str) -> std::result::Result<Query, idb::Error> {
    KeyRange::bound(&prefix.into(), &format!("{prefix}\u{ffff}").into(), None, None).map(Query::from)
}

pub async fn delete_all(store: &str, prefix: &str) -> Result<()> {
    let attempt = async {
        let transaction = to_write(store).await?;
        drop(transaction.object_store(store)?.delete(starting_with(prefix)?)?);
        ended(transaction).await
    };
    attempt.await.map_err(explained)
}

/// The values whose ids start so, in order of id.
pub async fn read_some(store: &str, prefix: &str) -> Result<Vec<JsValue>> {
    async { to_read(store).await?.get_all(Some(starting_with(prefix)?), None)?.await }.await.map_err(explained)
}

/// Puts a value, or with `None` deletes it. It has reached the disk when this returns.
pub async fn write(store: &str, id: &str, value: Option<&JsValue>) -> Result<()> {
    let attempt = async {
        let transaction = to_write(store).await?;
        let (values, key) = (transaction.object_store(store)?, JsValue::from(id));
        match value {
            Some(value) => drop(values.put(value, Some(&key))?),
            None => drop(values.delete(key)?),
        }
        ended(transaction).await
    };
    attempt.await.map_err(explained)
}

/// Waits for a transaction's end. idb's own future takes a failed request for the transaction, and so loses the cause.
async fn ended(transaction: Transaction) -> std::result::Result<(), idb::Error> {
    let target: EventTarget = JsValue::from(transaction).unchecked_into();
    let (sender, receiver) = futures_channel::oneshot::channel();
    let sender = Rc::new(Cell::new(Some(sender)));
    // A full disk fails the request in some browsers, and only aborts the transaction in others.
    let _listeners = ["complete", "error", "abort"].map(|kind| {
        let sender = sender.clone();
        EventListener::new_with_options(&target, kind, EventListenerOptions::enable_prevent_default(), move |event| {
            // Or else Firefox reports the error as uncaught.
            event.prevent_default();
            let cause = browser::property(&event.target().into(), "error");
            if let Some(sender) = sender.take() {
                let _ = sender.send(if kind == "complete" { Ok(()) } else { Err(cause) });
            }
        })
    });
    let outcome = receiver.await.unwrap_or(Err(JsValue::UNDEFINED));
    outcome.map_err(|cause| cause.dyn_into().map_or(idb::Error::DomExceptionNotFound, idb::Error::DomException))
}

async fn to_read(store: &str) -> std::result::Result<ObjectStore, idb::Error> {
    open().await?.database.transaction(&[store], TransactionMode::ReadOnly)?.object_store(store)
}

async fn ids_in(values: &ObjectStore) -> std::result::Result<Vec<String>, idb::Error> {
    Ok(values.get_all_keys(None, None)?.await?.iter().map(|id| id.as_string().unwrap_or_default()).collect())
}

pub async fn read(store: &str, id: &str) -> Result<Option<JsValue>> {
    async { to_read(store).await?.get(JsValue::from(id))?.await }.await.map_err(explained)
}

/// Without their values, which may be large.
pub async fn ids(store: &str) -> Result<Vec<String>> {
    async { ids_in(&to_read(store).await?).await }.await.map_err(explained)
}

/// Each id with its value, in order of id.
pub async fn read_all(store: &str) -> Result<Vec<(String, JsValue)>> {
    let attempt = async {
        let values = to_read(store).await?;
        Ok(ids_in(&values).await?.into_iter().zip(values.get_all(None, None)?.await?).collect())
    };
    attempt.await.map_err(explained)
}
