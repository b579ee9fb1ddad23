//! The fast path for `u64`s: each lookup reads a *chunk* of several digits of every argument.
//!
//! Everything is inlined, so that for a `const` or `static` the compiler knows the tables' shape, unrolls the loops
//! and turns the divisions into multiplications.

use crate::machine::Machine;
use crate::table::{Reader, Table, bytes_at};

/// Entries in the table that guesses a chunk from the top bits of what is left of a number.
pub const GUESSES: usize = 1024;
/// No system that has chunks needs more of them.
const MOST_CHUNKS: usize = 64;

#[derive(Clone, Copy)]
pub enum Chunking {
    None,
    /// The radix is a power of two.
    Bits,
    Division,
    /// Each place has a weight, and each valid chunk begins at a known value.
    Thresholds,
}

#[derive(Clone, Copy)]
pub(crate) struct Stride<'a> {
    chunking: Chunking,
    /// The values of a chunk of one argument.
    radix: usize,
    /// The chunks of a `u64`.
    chunks: usize,
    /// The states from this one on never leave themselves, and most inputs soon reach one.
    pub settled: usize,
    /// For each tuple of chunks, the next state from each state.
    next: Table<'a>,
    /// For each chunk of a number from the top: a shift, the guesses, where each chunk begins less one, and its value.
    levels: &'a [u8],
}

impl<'a> Stride<'a> {
    /// With one digit a chunk, `digit_steps` is the table.
    pub const fn read(reader: &mut Reader<'a>, digit_steps: Table<'a>) -> Self {
        let chunking = [
            Chunking::None,
            Chunking::Bits,
            Chunking::Division,
            Chunking::Thresholds,
        ][reader.number()];
        let radix = reader.number();
        let chunks = reader.number();
        let settled = reader.number();
        let next = reader.table();
        Stride {
            chunking,
            radix,
            chunks,
            settled,
            next: if next.is_empty() { digit_steps } else { next },
            levels: reader.table().bytes,
        }
    }

    /// The state after `values`; `None` if this path does not serve their systems.
    #[inline(always)]
    pub const fn run<const N: usize>(
        &self,
        machine: &Machine<N>,
        mut values: [u64; N],
    ) -> Option<usize> {
        let mut state = 0;
        let mut read = 0;
        let is_in_order = match self.chunking {
            Chunking::None => return None,
            Chunking::Bits => true,
            Chunking::Division => machine.reads_lsd,
            Chunking::Thresholds => !machine.reads_lsd,
        };
        if is_in_order {
            while read < self.chunks && !self.is_settled(machine, state) {
                state = self.step(machine, state, self.split_off(machine, &mut values, read));
                read += 1;
            }
            return Some(state);
        }
        let mut symbols = [0u32; MOST_CHUNKS];
        while read < self.chunks {
            symbols[read] = self.split_off(machine, &mut values, read) as u32;
            read += 1;
        }
        while read > 0 && !self.is_settled(machine, state) {
            read -= 1;
            state = self.step(machine, state, symbols[read] as usize);
        }
        Some(state)
    }

    #[inline(always)]
    const fn is_settled<const N: usize>(&self, machine: &Machine<N>, state: usize) -> bool {
        self.settled < machine.states && state >= self.settled
    }

    #[inline(always)]
    const fn step<const N: usize>(
        &self,
        machine: &Machine<N>,
        state: usize,
        symbol: usize,
    ) -> usize {
        // The row does not depend on the state, so only the last load waits for the one before.
        let row = self
            .next
            .bytes
            .split_at(symbol * machine.states * self.next.width)
            .1;
        Table {
            bytes: row,
            width: self.next.width,
        }
        .get(state)
    }

    /// The next chunk of every value, as one symbol.
    #[inline(always)]
    const fn split_off<const N: usize>(
        &self,
        machine: &Machine<N>,
        values: &mut [u64; N],
        read: usize,
    ) -> usize {
        let mut symbol = 0;
        let mut track = 0;
        while track < N {
            let value = &mut values[track];
            let chunk = match self.chunking {
                Chunking::Thresholds => self.by_thresholds(value, read),
                Chunking::Division => {
                    let chunk = *value % self.radix as u64;
                    *value /= self.radix as u64;
                    chunk as usize
                }
                _ => {
                    (*value
                        >> (machine.place(read, self.chunks) as u32 * self.radix.trailing_zeros()))
                        as usize
                        & (self.radix - 1)
                }
            };
            symbol = symbol * self.radix + chunk;
            track = track + 1;
        }
        symbol
    }

    /// A guess is right or one too small, so there is no branch to mispredict.
    #[inline(always)]
    const fn by_thresholds(&self, rest: &mut u64, level: usize) -> usize {
        let starts = 1 + GUESSES;
        let values = 1 + GUESSES + 8 * 257;
        let table = self
            .levels
            .split_at(level * (values + 256))
            .1
            .split_at(values + 256)
            .0;
        let guess = table[1 + (*rest >> table[0]) as usize % GUESSES] as usize;
        let own = u64::from_le_bytes(bytes_at(table, starts + 8 * guess));
        let next = u64::from_le_bytes(bytes_at(table, starts + 8 * guess + 8));
        let is_next = *rest > next;
        *rest = rest.wrapping_add(!(own ^ ((own ^ next) & (is_next as u64).wrapping_neg())));
        table[values + (guess + is_next as usize) % 256] as usize
    }
}
