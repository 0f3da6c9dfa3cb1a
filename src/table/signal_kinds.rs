//! A row of labels such as `Demand` and `Actual`, above or below a table's names.

use super::heading::Heading;
use super::records::Cells;
use super::wording::Wording;

fn is_kind(label: &str) -> bool {
    Wording::of(label).is_kind_of_signal()
}

/// One such label alone may be a title.
pub fn are_in(labels: &Cells) -> bool {
    labels.iter().filter(|label| is_kind(label)).nth(1).is_some()
}

/// Adds each label to the name that its column is matched by. In the upper of the two rows, a cell spans the empty
/// ones to its right.
pub fn add(headings: &mut Vec<Heading>, names: &Cells, labels: &Cells, are_above: bool) {
    let mut label = "";
    for index in 0..headings.len().max(labels.len()) {
        let own = labels.get(index).map_or("", |text| text);
        label = if are_above && own.is_empty() { label } else { own };
        if !is_kind(label) {
            continue;
        }
        let spanning = names.iter().take(index + 1).rfind(|name| !name.is_empty()).map(|name| Heading::parse(name));
        if index == headings.len() {
            headings.push(Heading::unnamed(index));
        }
        let (Some(heading), Some(spanning)) = (headings.get_mut(index), spanning) else { continue };
        if !are_above && names.get(index).is_none_or(|name| name.is_empty()) {
            (heading.name, heading.unit) = (spanning.name, heading.unit.take().or(spanning.unit));
        }
        if Wording::of(label).is_telling() {
            heading.name = format!("{} {label}", heading.name);
        }
    }
}
