//! Splits independent work among threads, with the same results as on one thread.
//!
//! Each call starts its threads and waits for them, so the work may borrow from the caller and no
//! pool is kept. Starting a thread takes time, so callers split only large pieces of work. If no
//! thread can be started, as in a browser, the calling thread does all the work.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use crate::platform::with_threads;

/// Applies `work` to `threads` consecutive parts of `range` at once, and returns the results in
/// order.
pub fn map_chunks<T: Send>(
    range: Range<usize>,
    threads: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let parts = threads.clamp(1, range.len().max(1));
    if parts == 1 {
        return vec![work(range)];
    }
    let boundary = |part: usize| range.start + range.len() * part / parts;
    let work_on = &|part: usize| work(boundary(part)..boundary(part + 1));
    with_threads(|threads| {
        let workers: Vec<_> = (1..parts)
            .map(|part| threads.spawn(move || work_on(part)))
            .collect();
        let mut results = vec![work_on(0)];
        for (part, worker) in (1..).zip(workers) {
            results.push(match worker {
                Some(worker) => worker.join(),
                None => work_on(part),
            });
        }
        results
    })
}

/// Has `work` fill `threads` consecutive parts of `cells` at once. It is told where its part
/// begins.
pub fn fill_chunks<T: Send>(
    cells: &mut [T],
    threads: usize,
    work: impl Fn(usize, &mut [T]) + Sync,
) {
    if threads <= 1 {
        return work(0, cells);
    }
    let length = cells.len().div_ceil(threads).max(1);
    // Each is locked once, by the thread that fills it.
    let parts: Vec<Mutex<&mut [T]>> = cells.chunks_mut(length).map(Mutex::new).collect();
    map_chunks(0..parts.len(), threads, |assigned| {
        for part in assigned {
            let mut cells = parts[part].lock().unwrap_or_else(PoisonError::into_inner);
            work(part * length, &mut cells);
        }
    });
}

/// Runs two pieces of work at once.
pub fn both<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    // Whoever gets to it first runs the second, so a thread that is late or missing costs nothing.
    let unclaimed = Mutex::new(Some(second));
    let run_second = || {
        let second = unclaimed.lock().ok()?.take()?;
        Some(second())
    };
    with_threads(|threads| {
        let worker = threads.spawn(run_second);
        let first = first();
        let on_this_thread = run_second();
        let on_worker = worker.and_then(|worker| worker.join());
        let second = on_this_thread
            .or(on_worker)
            .expect("one of the two threads has run it");
        (first, second)
    })
}
