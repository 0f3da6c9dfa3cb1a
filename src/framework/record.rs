//! What makes a job a record: who did it and on what, and the result as it was saved.

use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Record {
    /// Tells one saved record from another across exports; empty until it is saved.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub id: String,
    pub name: String,
    pub equipment_id: String,
    /// The test cell, whose checks the page's report lists.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub cell: String,
    pub operator: String,
    /// As 2026-03-02.
    pub date: String,
    pub notes: String,
    /// A result in the layout of `run --json`, less its long tables.
    #[serde(skip_serializing_if = "Value::is_null")]
    pub result: Value,
}

impl Record {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// What stays the same from one test to the next.
    pub fn of_set_up(&self) -> Self {
        Self { equipment_id: self.equipment_id.clone(), cell: self.cell.clone(), ..Self::default() }
    }

    /// The saved result's hand-overs: each one's label, and the procedure that it leads to.
    #[cfg(target_arch = "wasm32")]
    pub fn handoffs(&self) -> Vec<(String, String)> {
        let named =
            |handoff: &Value| Some((handoff["label"].as_str()?.to_owned(), handoff["procedure"].as_str()?.to_owned()));
        self.result["handoffs"].as_array().into_iter().flatten().filter_map(named).collect()
    }
}
