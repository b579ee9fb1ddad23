//! The walk of a query: each lookup reads a chunk of several digits of every argument.

use crate::array::Array;
use crate::integer::{Integer, Width};
use crate::layout::{MOST_DIGITS_128, START};
use crate::machine::{Machine, place_after};
use crate::reader::Reader;
use crate::split::Chunkers;
use crate::tuning::FEW_PLACES;

/// The STRIDE section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Stride<'a, const N: usize> {
    pub chunkers: Chunkers<'a, N>,
    /// The states from this one on never leave themselves, and most inputs soon reach one.
    first_sink: usize,
    pub next: Array<'a>,
    states: usize,
    pub reads_lsd: bool,
}

impl<'a, const N: usize> Stride<'a, N> {
    pub const fn read(reader: &mut Reader<'a>, machine: &Machine<'a, N>) -> Self {
        let mut stride = Stride {
            chunkers: Chunkers::read(reader),
            first_sink: reader.number(),
            next: reader.array(),
            states: machine.states,
            reads_lsd: machine.reads_lsd,
        };
        // An empty table means that a chunk is one digit, so the machine's table serves.
        if stride.next.is_empty() {
            stride.next = machine.next;
        }
        stride
    }

    /// The state that `values` lead to, which must be numbers of their systems.
    #[inline(always)]
    pub const fn run(&self, values: [Integer; N], width: Width) -> usize {
        if self.chunkers.have_any_order {
            self.run_while_splitting(values, width)
        } else if self.chunkers.places(width) <= FEW_PLACES {
            self.run_after_splitting::<FEW_PLACES>(values, width)
        } else {
            self.run_on_many_places(values, width)
        }
    }

    #[inline(always)]
    const fn run_while_splitting(&self, values: [Integer; N], width: Width) -> usize {
        let places = self.chunkers.places(width);
        let mut state = START;
        let mut read = 0;
        while read < places && !self.stops_at(state) {
            let place = place_after(read, places, self.reads_lsd);
            state = self.step(state, self.chunkers.symbol_at(&values, width, place));
            read += 1;
        }
        state
    }

    #[inline(always)]
    const fn run_after_splitting<const ROOM: usize>(
        &self,
        values: [Integer; N],
        width: Width,
    ) -> usize {
        let places = self.chunkers.places(width);
        let mut buffer = [0; ROOM];
        let (symbols, _) = buffer.split_at_mut(places);
        self.chunkers.split(&values, width, symbols);
        let mut state = START;
        let mut read = 0;
        while read < places && !self.stops_at(state) {
            let place = place_after(read, places, self.reads_lsd);
            state = self.step(state, symbols[place] as usize);
            read += 1;
        }
        state
    }

    /// Not inlined, since a call costs little beside so many lookups.
    #[inline(never)]
    const fn run_on_many_places(&self, values: [Integer; N], width: Width) -> usize {
        self.run_after_splitting::<MOST_DIGITS_128>(values, width)
    }

    /// Whether a query looks out for sinks, which the compiler asks for only where it pays.
    #[inline(always)]
    pub const fn stops_early(&self) -> bool {
        self.first_sink < self.states
    }

    #[inline(always)]
    const fn stops_at(&self, state: usize) -> bool {
        // The first test is constant for static tables, and then removes the second.
        self.stops_early() && state >= self.first_sink
    }

    #[inline(always)]
    pub const fn step(&self, state: usize, symbol: usize) -> usize {
        self.next.get(symbol * self.states + state)
    }
}
