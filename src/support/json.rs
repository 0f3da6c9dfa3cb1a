//! JSON that serde has no attribute for.

use serde::{Serialize, Serializer};

/// A JSON object whose names keep their order.
pub fn as_map<S: Serializer, V: Serialize>(pairs: &[(&str, V)], serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
