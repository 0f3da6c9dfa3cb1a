//! How the checks of a test's cell stood on its date. Only the page has the records that show it.

use serde::{Deserialize, Serialize};

use super::layout::{section, table};
use crate::framework::Record;
use crate::present::html::escape;

/// All is plain text. Empty where the board was not asked.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct CellChecks {
    pub verdict: String,
    /// The equipment, the check, its state, when it was last done, and when it is next due.
    pub rows: Vec<Vec<String>>,
    pub notes: Vec<String>,
}

impl CellChecks {
    /// For the report's heading. A cell that is named is never passed over in silence.
    pub(super) fn line(&self, record: &Record) -> String {
        match record.cell.trim() {
            "" => String::new(),
            name if self.verdict.is_empty() => {
                format!("{name}: its checks are not shown, since that needs the page's board and a date")
            }
            _ => self.verdict.clone(),
        }
    }

    pub(super) fn section(&self) -> String {
        let rows = self.rows.iter().map(|row| row.iter().map(|text| escape(text.trim())).collect());
        let notes: String = self.notes.iter().map(|note| format!("<p>{}</p>", escape(note))).collect();
        let checks = table("cell-checks", &["Equipment", "Check", "State", "Last done", "Next"], rows);
        section("Checks of the test cell", checks + &notes)
    }
}
