//! The automaton behind the queries in numerical order: iteration, counting and filling a slice.
//!
//! The automaton reads natural numbers that are padded to one length. Such numbers sort as their
//! digits do, from the most significant on. So each query walks down the digits, and asks how many
//! members begin with the [`Path`] so far.
//!
//! For an msd automaton that is one lookup, at the state that the path leads to. An lsd automaton
//! is used only where its reversal is too large, and then the path has to be tried from every
//! state.

use crate::array::Array;
use crate::integer::{Integer, Width};
use crate::layout::{MOST_DIGITS_64, OrderedSource, START};
use crate::machine::Machine;
use crate::reader::Reader;
use crate::split::Chunkers;

/// A digit or a symbol for each place.
pub(crate) type Places = [u32; MOST_DIGITS_64];

/// The ORDERED section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Ordered<'a, const N: usize> {
    pub machine: Machine<'a, N>,
    chunkers: Chunkers<'a, N>,
    /// Every `u64` is read with this many digits.
    pub length: usize,
    /// Whether the machine is known to accept no larger numbers at that length.
    pub has_only_u64s: bool,
    reach: &'a [u8],
    /// Counts are kept only for the lengths that are multiples of this.
    spacing: usize,
    counts: Array<'a>,
}

/// The symbols from some place upwards. What it holds below that place means nothing.
#[derive(Clone)]
pub(crate) struct Path {
    pub symbols: Places,
    /// In msd, the state after the symbol of each place. Above the highest stands the start.
    states: [u32; MOST_DIGITS_64 + 1],
}

impl Path {
    pub const EMPTY: Path = Path {
        symbols: [0; MOST_DIGITS_64],
        states: [START as u32; MOST_DIGITS_64 + 1],
    };
}

impl<'a, const N: usize> Ordered<'a, N> {
    pub const fn read(reader: &mut Reader<'a>, main_machine: &Machine<'a, N>) -> Option<Self> {
        let machine = match OrderedSource::BY_TAG[reader.number()] {
            OrderedSource::Absent => return None,
            OrderedSource::MainMachine => *main_machine,
            OrderedSource::SeparateMachine => Machine::read(reader),
        };
        let chunkers = Chunkers::read(reader);
        Some(Ordered {
            machine,
            chunkers,
            length: chunkers.places(Width::Bits64),
            has_only_u64s: reader.flag(),
            reach: reader.bytes(),
            spacing: reader.number(),
            counts: reader.array(),
        })
    }

    pub const fn digits_of(&self, track: usize, value: u64) -> Places {
        let mut digits = [0; MOST_DIGITS_64];
        let (used, _) = digits.split_at_mut(self.length);
        let value = Integer::unsigned(value as u128);
        self.chunkers.by_track[track].append(value, Width::Bits64, used);
        digits
    }

    /// The number that `digits` spell on one track, or `None` if it does not fit a `u64`.
    #[inline]
    pub const fn value_of(&self, track: usize, digits: &[u32]) -> Option<u64> {
        match self.chunkers.by_track[track].join_natural(digits, Width::Bits64) {
            Some(value) => Some(value as u64),
            None => None,
        }
    }

    /// Makes the path end at `place`, with `symbol`.
    #[inline(always)]
    pub const fn put(&self, path: &mut Path, place: usize, symbol: usize) {
        path.symbols[place] = symbol as u32;
        if !self.machine.reads_lsd {
            let above = path.states[place + 1] as usize;
            path.states[place] = self.machine.step(above, symbol) as u32;
        }
    }

    /// Whether some member begins with the path that ends at `place`.
    #[inline(always)]
    pub const fn has_members(&self, path: &Path, place: usize) -> bool {
        if self.machine.reads_lsd {
            self.next_lsd_source(path, place, 0).is_some()
        } else {
            self.has_strings(place, path.states[place] as usize)
        }
    }

    /// The number of members that begin with the path that ends at `place`, up to `u64::MAX`.
    #[inline(always)]
    pub const fn members(&self, path: &mut Path, place: usize) -> u64 {
        if self.counts_at_once() {
            self.strings(place, path.states[place] as usize)
        } else {
            self.sum_of_members(path, place)
        }
    }

    /// Whether [`members`](Self::members) is one lookup.
    #[inline(always)]
    pub const fn counts_at_once(&self) -> bool {
        self.spacing == 1 && !self.machine.reads_lsd
    }

    const fn sum_of_members(&self, path: &mut Path, place: usize) -> u64 {
        let mut sum: u64 = 0;
        if !place.is_multiple_of(self.spacing) {
            let mut symbol = 0;
            while symbol < self.machine.symbols {
                self.put(path, place - 1, symbol);
                sum = sum.saturating_add(self.sum_of_members(path, place - 1));
                symbol += 1;
            }
        } else if self.machine.reads_lsd {
            let mut untried = 0;
            while let Some(state) = self.next_lsd_source(path, place, untried) {
                sum = sum.saturating_add(self.strings(place / self.spacing, state));
                untried = state + 1;
            }
        } else {
            sum = self.strings(place / self.spacing, path.states[place] as usize);
        }
        sum
    }

    /// The first state from `state` on that some lower digits lead to, and that accepts the path.
    const fn next_lsd_source(&self, path: &Path, place: usize, mut state: usize) -> Option<usize> {
        while state < self.machine.states {
            if self.has_strings(place, state) && self.accepts_from(state, path, place) {
                return Some(state);
            }
            state += 1;
        }
        None
    }

    const fn accepts_from(&self, mut state: usize, path: &Path, mut place: usize) -> bool {
        while place < self.length && state != self.machine.dead {
            state = self.machine.step(state, path.symbols[place] as usize);
            place += 1;
        }
        self.machine.accepts(state)
    }

    #[inline(always)]
    const fn has_strings(&self, length: usize, state: usize) -> bool {
        let bit = length * self.machine.states + state;
        (self.reach[bit / 8] >> (bit % 8)) & 1 != 0
    }

    #[inline(always)]
    const fn strings(&self, kept_length: usize, state: usize) -> u64 {
        self.counts
            .get_u64(kept_length * self.machine.states + state)
    }
}
