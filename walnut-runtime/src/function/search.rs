//! Searches for the digits of a function's result.
//!
//! The search is depth-first and remembers nothing, yet it ends soon. If two choices of digits led
//! to one live state at one place, any way on from there to acceptance would give two answers for
//! the same arguments. So each state is entered at most once a place.

use crate::layout::{MOST_DIGITS_128, START};
use crate::machine::{Machine, place_after};

/// Replaces the symbols of the arguments by the digits of the result, if there is one.
pub(super) const fn solve<const N: usize>(machine: &Machine<N>, symbols: &mut [u32]) -> bool {
    let radix = machine.codecs[N - 1].radix;
    let length = symbols.len();
    // The path so far: the state after each number of digits read, and the result's digits.
    let mut states = [START as u32; MOST_DIGITS_128 + 1];
    let mut digits = [0; MOST_DIGITS_128];
    let mut read = 0;
    let mut candidate = 0;
    loop {
        let state = states[read] as usize;
        if read == length && machine.accepts(state) {
            symbols.copy_from_slice(digits.split_at(length).0);
            return true;
        }
        let must_go_back = read == length || candidate == radix;
        if must_go_back {
            if read == 0 {
                return false;
            }
            read -= 1;
            candidate = digits[place_after(read, length, machine.reads_lsd)] as usize + 1;
            continue;
        }
        let place = place_after(read, length, machine.reads_lsd);
        let next = machine.step(state, symbols[place] as usize * radix + candidate);
        if next == machine.dead {
            candidate += 1;
            continue;
        }
        digits[place] = candidate as u32;
        read += 1;
        states[read] = next as u32;
        candidate = 0;
    }
}
