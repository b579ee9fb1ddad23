//! What a front end is told of a command while it runs.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use walnut_automata::platform::with_threads;

use super::harness::session;

/// Far into a construction that would never end.
const STATES: u64 = 5_000;

fn activity_during(sentence: &str) -> String {
    let mut session = session();
    let monitor = session.monitor();
    let has_ended = &AtomicBool::new(false);
    with_threads(|threads| {
        let decide = move || {
            let _ = session.decide(sentence);
            has_ended.store(true, Ordering::Relaxed);
        };
        threads.spawn(decide).unwrap();
        loop {
            assert!(!has_ended.load(Ordering::Relaxed), "{sentence} is too easy");
            let progress = monitor.progress();
            if progress.states > STATES {
                monitor.cancel();
                return progress.activity;
            }
            thread::yield_now();
        }
    })
}

#[test]
fn the_activity_is_in_the_terms_of_the_user() {
    let with_remainders = activity_during("Am En n>m & n%1000003=0 & n%999983=1 & T[n]=RS[n]");
    assert!(!with_remainders.contains("_t"), "{with_remainders}");
    let plain = activity_during("Ai En T[1000003*n+i]!=RS[999983*i+n] & T[n+i]=RS[99991*n]");
    assert!(plain.contains('n') && !plain.contains("_t"), "{plain}");
}
