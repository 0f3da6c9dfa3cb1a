//! Where each of a table's rows stands in its file.

use crate::error::RowId;

/// Kept as runs of consecutive rows, since a long log is nearly all one run.
#[derive(Clone, Debug, Default)]
pub struct RowIds {
    /// Each run's first index, and its id there.
    runs: Vec<(usize, RowId)>,
    count: usize,
}

impl RowIds {
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Adds `count` rows, one to a line.
    pub fn extend(&mut self, first: RowId, count: u32) {
        if count > 0 && self.runs.last().is_none_or(|(start, id)| after(*id, self.count - start) != first) {
            self.runs.push((self.count, first));
        }
        self.count += count as usize;
    }

    /// `index` must be below the length.
    pub fn at(&self, index: usize) -> RowId {
        let (start, id) = self.runs[self.runs.partition_point(|(start, _)| *start <= index) - 1];
        after(id, index - start)
    }

    /// Where the row with this number stands, if it is here.
    pub fn index_of(&self, number: u32) -> Option<usize> {
        let run = self.runs.partition_point(|(_, first)| first.number <= number).checked_sub(1)?;
        let ((start, first), end) = (self.runs[run], self.runs.get(run + 1).map_or(self.count, |next| next.0));
        Some(start + (number - first.number) as usize).filter(|index| *index < end)
    }

    pub fn iter(&self) -> impl Iterator<Item = RowId> {
        (0..self.count).map(|index| self.at(index))
    }
}

fn after(id: RowId, rows: usize) -> RowId {
    RowId { number: id.number + rows as u32, line: id.line.saturating_add(rows as u32) }
}

impl FromIterator<RowId> for RowIds {
    fn from_iter<I: IntoIterator<Item = RowId>>(ids: I) -> Self {
        let mut all = Self::default();
        ids.into_iter().for_each(|id| all.extend(id, 1));
        all
    }
}
