//! Tells other threads when the process is waiting for the next line of a piped script.
//!
//! No command runs then. So none would notice a cancellation, and there is no progress to show.

use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_WAITING: AtomicBool = AtomicBool::new(false);

pub fn is_waiting_for_input() -> bool {
    IS_WAITING.load(Relaxed)
}

/// Standard input, which makes [`is_waiting_for_input`] true during each read.
pub struct WatchedStdin;

impl Read for WatchedStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        IS_WAITING.store(true, Relaxed);
        let length = io::stdin().read(buffer);
        IS_WAITING.store(false, Relaxed);
        length
    }
}
