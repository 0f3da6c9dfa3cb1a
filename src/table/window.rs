//! A fixed number of bytes at some place in a text. Compiled for size, indexing by a range would be a call.

#[inline(always)]
pub fn from<const SIZE: usize>(text: &[u8], start: usize) -> Option<&[u8; SIZE]> {
    match text.split_at_checked(start) {
        Some((_, rest)) => rest.first_chunk(),
        None => None,
    }
}

#[inline(always)]
pub fn from_mut<const SIZE: usize>(text: &mut [u8], start: usize) -> Option<&mut [u8; SIZE]> {
    match text.split_at_mut_checked(start) {
        Some((_, rest)) => rest.first_chunk_mut(),
        None => None,
    }
}
