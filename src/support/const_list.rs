//! Builds an array while compiling, where there are no iterators.

pub struct ConstList<T, const N: usize> {
    items: [T; N],
    count: usize,
}

impl<T: Copy, const N: usize> ConstList<T, N> {
    /// `filler` stands in the places that are still to be filled.
    pub const fn empty(filler: T) -> Self {
        Self { items: [filler; N], count: 0 }
    }

    pub const fn starting_with(items: &[T]) -> Self {
        let mut list = Self::empty(items[0]);
        list.extend(items);
        list
    }

    pub const fn push(&mut self, item: T) {
        self.extend(&[item]);
    }

    pub const fn extend(&mut self, items: &[T]) {
        self.items.split_at_mut(self.count).1.split_at_mut(items.len()).0.copy_from_slice(items);
        self.count += items.len();
    }

    /// Stops the build unless every place is filled.
    pub const fn finish(self) -> [T; N] {
        assert!(self.count == N);
        self.items
    }
}
