//! The numbers of symbols, as a type of their own, so that one cannot be taken for another number.
//!
//! It is a `u32` and costs no more, with one exception: `vec![0u32; n]` comes zeroed from the
//! allocator, whereas a vector of these is written cell by cell. It has no arithmetic, so code that
//! packs or computes one says so, with `as_u32` and `new`.

use std::fmt;
use std::ops::{Index, IndexMut};

/// Defines a number that indexes slices and vectors, and is shown as a plain integer.
macro_rules! id_type {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub(crate) struct $name(u32);

        impl $name {
            #[inline(always)]
            pub const fn new(number: u32) -> Self {
                $name(number)
            }

            /// `index` must fit a `u32`.
            #[inline(always)]
            pub const fn from_index(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                $name(index as u32)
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
