//! A test is worked out twice, without and with drift correction, 1065.550(b)(2).

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    Uncorrected,
    Corrected,
}

#[derive(Clone, Copy, Default)]
pub struct Passes<T> {
    pub uncorrected: T,
    pub corrected: T,
}

impl Pass {
    pub const BOTH: [Self; 2] = [Self::Uncorrected, Self::Corrected];
}

impl<T> Passes<T> {
    #[inline(always)]
    pub fn of(mut value: impl FnMut(Pass) -> T) -> Self {
        Self { uncorrected: value(Pass::Uncorrected), corrected: value(Pass::Corrected) }
    }
}

impl<T> Index<Pass> for Passes<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, pass: Pass) -> &T {
        if matches!(pass, Pass::Corrected) { &self.corrected } else { &self.uncorrected }
    }
}

impl<T> IndexMut<Pass> for Passes<T> {
    #[inline(always)]
    fn index_mut(&mut self, pass: Pass) -> &mut T {
        if matches!(pass, Pass::Corrected) { &mut self.corrected } else { &mut self.uncorrected }
    }
}
