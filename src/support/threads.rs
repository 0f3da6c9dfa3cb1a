//! Several pieces of work at once, where there are threads.

#[cfg(target_arch = "wasm32")]
pub fn both<T>(work: &dyn Fn(usize) -> T) -> [T; 2] {
    [work(0), work(1)]
}

/// Gives `work` of 0 and of 1. If no thread is to be had, they are done in turn.
#[cfg(not(target_arch = "wasm32"))]
pub fn both<T: Send>(work: &(dyn Fn(usize) -> T + Sync)) -> [T; 2] {
    std::thread::scope(|scope| {
        let other = std::thread::Builder::new().spawn_scoped(scope, || work(1));
        [work(0), other.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(|| work(1))]
    })
}

/// Has `make` fill a copy of `blank` for each index below `count`, and gives those to `take` in order, until it says
/// to stop. The copies are used again and again.
#[cfg(target_arch = "wasm32")]
pub fn in_order<T>(count: usize, mut blank: T, make: &dyn Fn(usize, &mut T), take: &mut dyn FnMut(&T) -> bool) {
    (0..count).all(|index| {
        make(index, &mut blank);
        take(&blank)
    });
}

/// Has `make` fill a copy of `blank` for each index below `count`, on several threads, and gives those to `take` in
/// order, until it says to stop. A few copies are used again and again, which bounds the memory.
#[cfg(not(target_arch = "wasm32"))]
pub fn in_order<T: Clone + Send>(
    count: usize,
    mut blank: T,
    make: &(dyn Fn(usize, &mut T) + Sync),
    take: &mut dyn FnMut(&T) -> bool,
) {
    use std::sync::mpsc::channel;
    /// More would only wait for `take`.
    const MOST_THREADS: usize = 4;
    const COPIES_EACH: usize = 3;
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS).min(count);
    std::thread::scope(|scope| {
        let start = |first: usize| {
            let ((give, made), (give_back, spare)) = (channel(), channel());
            let copies = vec![blank.clone(); COPIES_EACH].into_iter().chain(spare);
            let work = move || {
                (first..count).step_by(threads).zip(copies).all(|(index, mut own)| {
                    make(index, &mut own);
                    give.send(own).is_ok()
                })
            };
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            (made, give_back)
        };
        let helpers: Vec<_> = (0..threads).map(start).collect();
        (0..count).all(|index| {
            let (made, give_back) = &helpers[index % threads];
            let Ok(own) = made.recv() else {
                // No thread was to be had.
                make(index, &mut blank);
                return take(&blank);
            };
            let goes_on = take(&own);
            let _ = give_back.send(own);
            goes_on
        });
    });
}

#[cfg(test)]
mod tests {
    #[test]
    fn pieces_are_taken_in_order_until_there_are_enough() {
        for (count, wanted) in [(0, 0), (1, 1), (100, 100), (100, 37)] {
            let mut taken = Vec::new();
            super::in_order(count, 0, &|index, own| *own = index, &mut |own| {
                taken.push(*own);
                taken.len() < wanted
            });
            assert_eq!(taken, (0..wanted).collect::<Vec<_>>());
        }
    }
}
