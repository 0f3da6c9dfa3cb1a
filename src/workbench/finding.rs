//! Finds procedures: by a few words, or by the columns of a file.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::framework::{Procedure, TableSpec};
use crate::procedures::{CATALOG, guidance};
use crate::run::find_table;
use crate::support::sorting::sort_by_key;
use crate::table::{Content, Need, Sheet, TableSource, match_columns};

/// How well one word fits: best as a word of the title, then of the trade, then anywhere. `None` where it does not.
fn rank(word: &str, procedure: &Procedure) -> Option<u32> {
    let starts_a_word = |text: &str| {
        let text = text.to_lowercase();
        text.match_indices(word).any(|(start, _)| !text[..start].ends_with(char::is_alphabetic))
    };
    let columns = procedure.tables.iter().flat_map(|table| table.columns).map(|column| column.variable);
    let mut variables =
        procedure.inputs().map(|input| input.variable).chain(columns).chain(procedure.outputs.iter().copied());
    let mut builtins = procedure.tables.iter().flat_map(|table| table.builtins);
    if [procedure.title, procedure.id, procedure.paragraph].into_iter().any(starts_a_word) {
        Some(0)
    } else if guidance::search_words(procedure).any(starts_a_word) {
        Some(1)
    } else {
        let is_found = [procedure.summary, procedure.topic.title()].into_iter().any(starts_a_word)
            || builtins.any(|builtin| starts_a_word(builtin.title))
            || variables.any(|variable| starts_a_word(variable.name) || starts_a_word(variable.symbol))
            || procedure.paragraph.contains(word);
        is_found.then_some(2)
    }
}

/// The procedures that every word fits, the best first.
pub fn by_words(query: &str) -> Vec<&'static Procedure> {
    let query = query.to_lowercase().replace('§', " ");
    let total = |procedure| query.split_whitespace().map(|word| rank(word, procedure)).sum::<Option<u32>>();
    let mut found: Vec<_> = CATALOG.iter().filter_map(|procedure| Some((total(procedure)?, *procedure))).collect();
    sort_by_key(&mut found, |(rank, _)| *rank);
    found.into_iter().map(|(_, procedure)| procedure).collect()
}

/// A table that a file could be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub procedure: String,
    pub table: String,
    /// How many of the file's columns it would read.
    pub columns: usize,
}

fn columns_read(spec: &TableSpec, sheet: &Sheet) -> Option<usize> {
    let matches = match_columns(sheet, spec.columns, &TableSource::default());
    let mut count = 0;
    for (column, found) in spec.columns.iter().zip(matches) {
        match found {
            Ok(heading) => count += usize::from(heading.is_some() || column.need == Need::Required),
            Err(_) if column.need == Need::Optional => {}
            Err(_) => return None,
        }
    }
    (count >= sheet.headings().len().clamp(1, 2)).then_some(count)
}

/// For each procedure the table that the file fits best; those that read the most of it come first.
pub fn by_columns(content: &Content) -> Result<Vec<Fit>> {
    let sheet = find_table::open(None, content, &TableSource::default())?;
    let best = |procedure: &&Procedure| {
        let fits = procedure.tables.iter().rev().filter_map(|spec| Some((columns_read(spec, &sheet)?, spec)));
        let (columns, spec) = fits.max_by_key(|(columns, _)| *columns)?;
        Some(Fit { procedure: procedure.id.to_owned(), table: spec.name.to_owned(), columns })
    };
    let mut fits: Vec<Fit> = CATALOG.iter().filter_map(best).collect();
    sort_by_key(&mut fits, |fit| std::cmp::Reverse(fit.columns));
    Ok(fits)
}
