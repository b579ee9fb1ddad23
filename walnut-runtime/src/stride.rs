//! The fast path for `u64`s: each lookup reads a *chunk* of several digits of every argument.
//!
//! Everything is inlined, so that for a `const` or `static` rustc knows the shape of the tables,
//! unrolls the loops and turns the divisions into multiplications.

use crate::array::Array;
use crate::layout::{Chunking, MOST_CHUNKS, START};
use crate::machine::Machine;
use crate::reader::Reader;
use crate::thresholds;

/// The STRIDE section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Stride<'a> {
    chunking: Chunking,
    /// The different chunks of one argument.
    chunk_radix: usize,
    /// The chunks in a `u64`.
    chunks: usize,
    /// The states from this one on never leave themselves, and most inputs soon reach one.
    first_sink: usize,
    next: Array<'a>,
    levels: &'a [u8],
}

impl<'a> Stride<'a> {
    /// `machine_next` is the machine's own table, which serves if a chunk is just one digit.
    pub const fn read(reader: &mut Reader<'a>, machine_next: Array<'a>) -> Self {
        let mut stride = Stride {
            chunking: Chunking::BY_TAG[reader.number()],
            chunk_radix: reader.number(),
            chunks: reader.number(),
            first_sink: reader.number(),
            next: reader.array(),
            levels: reader.bytes(),
        };
        if stride.next.is_empty() {
            stride.next = machine_next;
        }
        stride
    }

    /// The state that `values` lead to; `None` if this path does not serve their systems.
    #[inline(always)]
    pub const fn run<const N: usize>(
        &self,
        machine: &Machine<N>,
        values: [u64; N],
    ) -> Option<usize> {
        let splits_in_reading_order = match self.chunking {
            Chunking::None => return None,
            // A shift can reach any chunk.
            Chunking::Bits => true,
            // Division finds the least significant chunk first, and thresholds the most.
            Chunking::Division => machine.reads_lsd,
            Chunking::Thresholds => !machine.reads_lsd,
        };
        if splits_in_reading_order {
            Some(self.run_while_splitting(machine, values))
        } else {
            Some(self.run_after_splitting(machine, values))
        }
    }

    #[inline(always)]
    const fn run_while_splitting<const N: usize>(
        &self,
        machine: &Machine<N>,
        mut rests: [u64; N],
    ) -> usize {
        let mut state = START;
        let mut taken = 0;
        while taken < self.chunks && !self.stops_at(machine, state) {
            let symbol = self.take_symbol(machine, &mut rests, taken);
            state = self.step(machine, state, symbol);
            taken += 1;
        }
        state
    }

    /// Splits off all the chunks, and then reads them from the last to the first.
    #[inline(always)]
    const fn run_after_splitting<const N: usize>(
        &self,
        machine: &Machine<N>,
        mut rests: [u64; N],
    ) -> usize {
        let mut symbols = [0u32; MOST_CHUNKS];
        let mut unread = 0;
        while unread < self.chunks {
            symbols[unread] = self.take_symbol(machine, &mut rests, unread) as u32;
            unread += 1;
        }
        let mut state = START;
        while unread > 0 && !self.stops_at(machine, state) {
            unread -= 1;
            state = self.step(machine, state, symbols[unread] as usize);
        }
        state
    }

    /// Whether a query looks out for sinks, which the compiler asks for only where it pays.
    #[inline(always)]
    pub const fn stops_early<const N: usize>(&self, machine: &Machine<N>) -> bool {
        self.first_sink < machine.states
    }

    #[inline(always)]
    const fn stops_at<const N: usize>(&self, machine: &Machine<N>, state: usize) -> bool {
        // The first test is constant for static tables, and then removes the second.
        self.stops_early(machine) && state >= self.first_sink
    }

    #[inline(always)]
    const fn step<const N: usize>(
        &self,
        machine: &Machine<N>,
        state: usize,
        symbol: usize,
    ) -> usize {
        // The row does not depend on the state, so only the last load waits for the step before.
        let row = self.next.starting_at(symbol * machine.states);
        row.get(state)
    }

    /// The next chunk of every argument as one symbol, when `taken` chunks of each are gone.
    #[inline(always)]
    const fn take_symbol<const N: usize>(
        &self,
        machine: &Machine<N>,
        rests: &mut [u64; N],
        taken: usize,
    ) -> usize {
        let mut symbol = 0;
        let mut track = 0;
        while track < N {
            let chunk = self.take_chunk(machine, &mut rests[track], taken);
            symbol = symbol * self.chunk_radix + chunk;
            track += 1;
        }
        symbol
    }

    #[inline(always)]
    const fn take_chunk<const N: usize>(
        &self,
        machine: &Machine<N>,
        rest: &mut u64,
        taken: usize,
    ) -> usize {
        match self.chunking {
            Chunking::Thresholds => thresholds::take_chunk(self.levels, taken, rest),
            Chunking::Division => {
                let chunk = *rest % self.chunk_radix as u64;
                *rest /= self.chunk_radix as u64;
                chunk as usize
            }
            // `None` never gets here. An arm that panics would only add code.
            Chunking::Bits | Chunking::None => {
                let place = machine.place(taken, self.chunks) as u32;
                let chunk_bits = self.chunk_radix.trailing_zeros();
                let shifted = *rest >> (place * chunk_bits);
                shifted as usize & (self.chunk_radix - 1)
            }
        }
    }
}
