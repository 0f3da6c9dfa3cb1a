//! Which text of the regulation is followed.

use serde::{Deserialize, Serialize};

/// The text of Part 1065 that a calculation follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Edition {
    /// As amended through April 2024.
    #[default]
    #[serde(rename = "2024")]
    Y2024,
    #[serde(rename = "2010")]
    Y2010,
}

impl Edition {
    pub const ALL: [Self; 2] = [Self::Y2024, Self::Y2010];

    pub fn name(self) -> &'static str {
        match self {
            Self::Y2024 => "2024",
            Self::Y2010 => "2010",
        }
    }
}
