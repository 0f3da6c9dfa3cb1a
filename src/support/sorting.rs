//! Stable sorts that share their code. The library's own is compiled anew for each comparison, at a cost to the site's size.

use std::cmp::Ordering;

/// The places of `count` items, in their order.
#[inline(never)]
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|a, b| compare(*a, *b));
    places
}

/// Puts the item from `places[i]` at `i`, a cycle of swaps at a time.
#[inline(never)]
fn arrange(mut places: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..places.len() {
        let mut at = start;
        loop {
            let from = std::mem::replace(&mut places[at], at);
            if from == start {
                break;
            }
            swap(at, from);
            at = from;
        }
    }
}

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let places = order(items.len(), &|a, b| compare(&items[a], &items[b]));
    arrange(places, &mut |a, b| items.swap(a, b));
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// Rising, in place, for columns of any length.
#[inline(never)]
pub fn sort_numbers(values: &mut [f64]) {
    values.sort_by(f64::total_cmp);
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    proptest::proptest! {
        #[test]
        fn it_sorts_as_the_library_does(mut ours: Vec<(u8, u8)>) {
            let mut theirs = ours.clone();
            theirs.sort_by_key(|pair| pair.0 / 16);
            super::sort_by_key(&mut ours, |pair| pair.0 / 16);
            assert_eq!(ours, theirs);
        }
    }
}
