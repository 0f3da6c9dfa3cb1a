//! Two pieces of work at once, where there are threads.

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
