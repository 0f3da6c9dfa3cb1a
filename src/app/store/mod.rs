//! What the browser keeps: settings and drafts in web storage, records and large files in IndexedDB.

pub mod board;
mod database;
pub mod drafts;
pub mod recordings;
pub mod records;
pub mod settings;
pub mod uploads;
