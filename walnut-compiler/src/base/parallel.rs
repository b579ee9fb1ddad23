//! Splits a slice of independent work over scoped threads.

use std::ops::Range;

/// Applies `work` to `threads` consecutive parts of `range` at once, and returns the results in order.
pub(crate) fn map_chunks<T: Send>(
    range: Range<usize>,
    threads: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let parts = threads.clamp(1, range.len().max(1));
    let part = |index: usize| {
        range.start + range.len() * index / parts..range.start + range.len() * (index + 1) / parts
    };
    if parts == 1 {
        return vec![work(part(0))];
    }
    std::thread::scope(|scope| {
        let work = &work;
        let part = &part;
        let spawn =
            |index| std::thread::Builder::new().spawn_scoped(scope, move || work(part(index)));
        let workers: Vec<_> = (1..parts).map(spawn).collect();
        let mut results = vec![work(part(0))];
        for (worker, index) in workers.into_iter().zip(1..) {
            results.push(match worker {
                Ok(worker) => worker
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                // The system has no thread to spare.
                Err(_) => work(part(index)),
            });
        }
        results
    })
}

/// Runs two pieces of work at once.
pub(crate) fn both<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let second = std::sync::Mutex::new(Some(second));
    let run_second = || {
        second
            .lock()
            .ok()
            .and_then(|mut second| second.take())
            .map(|second| second())
    };
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().spawn_scoped(scope, run_second);
        let first = first();
        // Whoever gets to it first runs the second, so a thread that is late or missing costs nothing.
        let own = run_second();
        let theirs = worker.ok().and_then(|worker| {
            worker
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        (
            first,
            own.or(theirs).expect("one of the two threads has run it"),
        )
    })
}
