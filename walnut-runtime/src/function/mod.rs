//! Finds the last argument of a relation that has been proved to determine it.

mod bimachine;
mod search;

use crate::integer::{Integer, Width};
use crate::layout::MOST_DIGITS_128;
use crate::machine::Machine;
use crate::reader::Reader;
use crate::split::Chunkers;
use crate::tuning::FEW_PLACES;
use bimachine::Bimachine;

/// A function in tables. `N` counts its arguments and its result.
#[derive(Clone, Copy)]
pub struct Function<'a, const N: usize> {
    chunkers: Chunkers<'a, N>,
    solver: Solver<'a, N>,
}

#[derive(Clone, Copy)]
enum Solver<'a, const N: usize> {
    Bimachine(Bimachine<'a>),
    /// A search through the automaton, used where the bimachine would be too large.
    Search(Machine<'a, N>),
}

impl<'a, const N: usize> Function<'a, N> {
    pub const fn from_tables(bytes: &'a [u8]) -> Self {
        let mut reader = Reader::new(bytes);
        Function {
            chunkers: Chunkers::read(&mut reader),
            solver: match Bimachine::read(&mut reader) {
                Some(bimachine) => Solver::Bimachine(bimachine),
                None => Solver::Search(Machine::read(&mut reader)),
            },
        }
    }

    /// `width` must be the one that the tables were made for. A wider result may not be found.
    #[inline(always)]
    pub const fn value(&self, arguments: &[Integer], width: Width) -> Option<Integer> {
        if !self.chunkers.can_spell(arguments) {
            None
        } else if self.chunkers.places(width) <= FEW_PLACES {
            self.value_within::<FEW_PLACES>(arguments, width)
        } else {
            self.value_within::<MOST_DIGITS_128>(arguments, width)
        }
    }

    #[inline(always)]
    const fn value_within<const ROOM: usize>(
        &self,
        arguments: &[Integer],
        width: Width,
    ) -> Option<Integer> {
        let mut buffer = [0; ROOM];
        let (chunks, _) = buffer.split_at_mut(self.chunkers.places(width));
        self.chunkers.split(arguments, width, chunks);
        let has_result = match &self.solver {
            Solver::Bimachine(bimachine) => bimachine.solve(chunks),
            Solver::Search(machine) => search::solve(machine, chunks),
        };
        if has_result {
            self.chunkers.by_track[N - 1].join(chunks, width)
        } else {
            None
        }
    }
}
