use super::plausible::Plausible;

pub const PLAUSIBLE: &[Plausible] = &[];
