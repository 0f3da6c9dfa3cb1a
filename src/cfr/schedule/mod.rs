//! Which checks each kind of equipment needs, and when: the table of 1065.303.

pub mod checks;
pub mod equipment;
