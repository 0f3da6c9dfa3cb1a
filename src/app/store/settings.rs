//! Small things that are remembered, in web storage.

use std::sync::LazyLock;

use gloo::utils::window;
use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use web_sys::Storage;

use crate::app::browser::{self, notices};
use crate::units::UnitSystem;

pub const PREFIX: &str = "calc1065/";

/// The live recordings that are kept, and the single one of stored format 1.
pub const RECORDINGS: &str = "recordings";
pub const RECORDING: &str = "recording";

/// Every tab's. `None` where the browser blocks storage, which gloo's wrapper would throw on.
pub fn shared() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

/// This tab's alone.
pub fn own() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

pub fn read_text(storage: Option<Storage>, key: &str) -> Option<String> {
    storage?.get_item(&format!("{PREFIX}{key}")).ok()?
}

/// Says so when it cannot, since the work would otherwise seem safe.
pub fn write_text(storage: Option<Storage>, key: &str, text: &str) {
    let problem = match storage.map(|storage| storage.set_item(&format!("{PREFIX}{key}"), text)) {
        Some(Ok(())) => return,
        Some(Err(thrown)) if browser::property(&thrown, "name") == "QuotaExceededError" => {
            "This browser's storage is full"
        }
        _ => "This browser blocks storage",
    };
    notices::fault(
        "storage",
        format!("{problem}, so your work lasts only while this tab is open. Save it as a job file to keep it."),
    );
}

pub fn read<T: DeserializeOwned>(key: &str) -> Option<T> {
    serde_json::from_str(&read_text(shared(), key)?).ok()
}

pub fn write(key: &str, value: &impl Serialize) {
    write_text(shared(), key, &serde_json::to_string(value).unwrap_or_default());
}

pub static UNIT_SYSTEM: LazyLock<ArcRwSignal<UnitSystem>> =
    LazyLock::new(|| ArcRwSignal::new(read("units").unwrap_or_default()));

pub fn choose_units(system: UnitSystem) {
    UNIT_SYSTEM.set(system);
    write("units", &system);
}
