//! Finds a procedure's table in a file.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::framework::TableSpec;
use crate::procedures::CATALOG;
use crate::table::{
    Column, Content, Heading, Need, Recognise, Sheet, TableSource, is_named, is_worded_as, name_key, name_keys,
};

/// By the headings of one kind of table, or of any.
pub fn open(spec: Option<&'static TableSpec>, content: &Content, source: &TableSource) -> Result<Sheet> {
    let every = CATALOG.iter().flat_map(|procedure| procedure.tables).copied();
    let specs: Vec<&TableSpec> = spec.map_or_else(|| every.collect(), |spec| vec![spec]);
    let columns = specs.iter().flat_map(|spec| spec.columns);
    let names: BTreeSet<String> = columns.clone().flat_map(|column| name_keys(column.variable)).collect();
    let worded: Vec<&Column> = columns.filter(|column| column.takes_words()).collect();
    let heading = |heading: &Heading| {
        source.columns.values().any(|chosen| *chosen == heading.text) || names.contains(&name_key(&heading.name))
    };
    let word = |text: &str| worded.iter().any(|column| column.word(text).is_some());
    let sheet = Sheet::open(content, source, Recognise { heading: &heading, word: &word })?;
    // Where names alone cannot show the table, a lab's own headings may.
    let columns = spec.map_or(&[][..], |spec| spec.columns);
    let is_missing = |own: &Column| {
        own.need == Need::Required
            && !source.columns.contains_key(own.variable.name)
            && !sheet.headings().iter().any(|heading| is_named(own.variable, heading))
    };
    if !columns.iter().any(is_missing) {
        return Ok(sheet);
    }
    let worded = |own: &Heading| heading(own) || columns.iter().any(|column| is_worded_as(column, own));
    let other = Sheet::open(content, source, Recognise { heading: &worded, word: &word });
    Ok(other.ok().filter(|other| other.recognised() >= 2).unwrap_or(sheet))
}
