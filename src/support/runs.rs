//! Stretches of a column.

use std::ops::Range;

/// The places of each run of items in which every one `joins` the next.
pub fn runs_by<T>(items: &[T], joins: impl FnMut(&T, &T) -> bool) -> Vec<Range<usize>> {
    let mut end = 0;
    let places = |run: &[T]| {
        end += run.len();
        end - run.len()..end
    };
    items.chunk_by(joins).map(places).collect()
}
