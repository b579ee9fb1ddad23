//! The types of the numbers that name states and symbols.
//!
//! A state and a symbol are both a `u32`, and are easy to swap by mistake. Separate types let the
//! compiler catch that. They have no arithmetic, so code that computes one has to say so with
//! `as_u32` and `new`.
//!
//! They cost nothing at run time, with one exception. `vec![0u32; n]` gets zeroed pages from the
//! allocator, whereas a vector of these types is written cell by cell. A few large tables hold
//! plain integers for that reason.

use std::fmt;
use std::ops::{Index, IndexMut};

/// Defines a number that indexes slices and vectors, and is shown as a plain integer.
macro_rules! id_type {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name(u32);

        impl $name {
            #[inline(always)]
            pub const fn new(number: u32) -> Self {
                $name(number)
            }

            /// `index` must fit a `u32`.
            #[inline(always)]
            pub fn from_index(index: usize) -> Self {
                $name(crate::narrowing::narrow(index))
            }

            /// The first `count` of them, in order.
            #[inline(always)]
            pub fn first(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..Self::from_index(count).0).map($name)
            }

            #[inline(always)]
            pub const fn as_u32(self) -> u32 {
                self.0
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                fmt::Debug::fmt(&self.0, out)
            }
        }

        index_by!($name, [T]);
        index_by!($name, Vec<T>);
    };
}

macro_rules! index_by {
    ($name:ident, $table:ty) => {
        impl<T> Index<$name> for $table {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for $table {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

id_type! {
    /// A tuple of digits, by its number in an [`Alphabet`](super::Alphabet). On one track, that is
    /// the digit itself.
    Symbol
}

impl Symbol {
    /// Digit 0 on every track. Every alphabet has it, and one without tracks has no other.
    pub const FIRST: Symbol = Symbol(0);
}

id_type! {
    /// A state of an automaton, by the place of its row.
    StateId
}

impl StateId {
    /// The start state of every [`Dfa`](super::Dfa).
    pub const START: StateId = StateId(0);
    /// The absent state, to which missing transitions lead.
    pub const NONE: StateId = StateId(u32::MAX);

    /// For a key that is one state, or has states among its fields.
    #[inline(always)]
    pub(crate) const fn as_u64(self) -> u64 {
        self.0 as u64
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.0, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_indexes_tables_and_is_shown_as_its_number() {
        let mut table = Vec::from_iter(StateId::first(3).rev());
        table[Symbol::FIRST] = StateId::new(7);
        assert_eq!(format!("{table:?}"), "[7, 1, 0]");
        assert_eq!(table[..][StateId::from_index(1)].to_string(), "1");
    }
}
