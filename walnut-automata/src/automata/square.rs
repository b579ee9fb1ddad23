//! Transposes a matrix of 64 by 64 bits.
//!
//! Bit slicing needs this (see `stepper::sliced`). Before the transposition, word `k` holds 64
//! states of set `k`. After it, word `s` says which of the 64 sets contain state `s`.
//!
//! The method is recursive: swap the top right quarter with the bottom left one, and then transpose
//! each quarter. All the squares of one size are handled in one pass, so six passes suffice.

use super::bit_set::{BitWord, WORD_BITS};

pub(super) type Square = [BitWord; WORD_BITS];

/// Exchanges bit `j` of word `i` with bit `i` of word `j`. Each pass exchanges the two
/// off-diagonal quarters of every square of one size.
#[inline(always)]
pub(super) fn transpose(square: &mut Square) {
    exchange::<32>(square, 0x0000_0000_ffff_ffff);
    exchange::<16>(square, 0x0000_ffff_0000_ffff);
    exchange::<8>(square, 0x00ff_00ff_00ff_00ff);
    exchange::<4>(square, 0x0f0f_0f0f_0f0f_0f0f);
    exchange::<2>(square, 0x3333_3333_3333_3333);
    exchange::<1>(square, 0x5555_5555_5555_5555);
}

/// `low_columns` has the first `HALF` of every `2 * HALF` bits.
#[inline(always)]
fn exchange<const HALF: usize>(square: &mut Square, low_columns: BitWord) {
    for first in (0..WORD_BITS).step_by(2 * HALF) {
        for upper in first..first + HALF {
            let difference = (square[upper] >> HALF ^ square[upper + HALF]) & low_columns;
            square[upper] ^= difference << HALF;
            square[upper + HALF] ^= difference;
        }
    }
}
