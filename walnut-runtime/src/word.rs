//! The public queries on automatic words, which map tuples of integers to letters.
//!
//! Each finds the label of a state, by the path that suits its type of index, and reads the letter
//! from that.

use core::fmt;

use crate::fill::fill;
use crate::integer::{Integer, Width};
use crate::layout::letter_of;
use crate::tables::Tables;

/// An automatic word with `N` indices in static tables, as `walnut!` makes it. Its methods are
/// those of [`WordRef`].
///
/// ```
/// walnut::walnut! { const FIBONACCI = word F; }
/// const WORD: walnut::Word<1> = FIBONACCI;
/// const _: () = assert!(WORD.at([4]) == 1);
/// ```
pub type Word<const N: usize> = WordRef<'static, N>;

/// An automatic word with `N` indices whose tables are borrowed, from a static or from an automaton
/// built at run time.
///
/// ```
/// fn sum(word: walnut::WordRef<'_, 1>, length: u64) -> i32 {
///     (0..length).map(|n| word.at([n])).sum()
/// }
/// walnut::walnut! { static THUE = word T; }
/// assert_eq!(sum(THUE, 100), 50);
/// ```
#[derive(Clone, Copy)]
pub struct WordRef<'a, const N: usize> {
    tables: Tables<'a, N>,
}

impl<'a, const N: usize> WordRef<'a, N> {
    #[doc(hidden)]
    pub const fn from_tables(bytes: &'a [u8]) -> Self {
        let tables = Tables::read(bytes);
        WordRef { tables }
    }

    /// The letter at an index.
    ///
    /// # Panics
    ///
    /// Where the word is undefined, which only an automaton with missing transitions is; see
    /// [`get`](Self::get).
    ///
    /// ```
    /// walnut::walnut! { static CARPET = word SCA; }
    /// assert_eq!((CARPET.at([1, 0]), CARPET.at([1, 1])), (1, 0));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub const fn at(&self, index: [u64; N]) -> i32 {
        self.get(index)
            .expect("the word is undefined at this index")
    }

    /// The letter at an index, or `None` where the word is undefined.
    ///
    /// ```
    /// walnut::walnut! {
    ///     morphism m "0->01 1->0";
    ///     promote PARTIAL m;
    ///     static WORD = word PARTIAL;
    /// }
    /// assert_eq!((WORD.get([2]), WORD.get([3])), (Some(0), None));
    /// ```
    #[inline(always)]
    pub const fn get(&self, index: [u64; N]) -> Option<i32> {
        letter_of(self.tables.label_of_u64s(index))
    }

    /// [`get`](Self::get) for 128-bit indices.
    ///
    /// ```
    /// walnut::walnut! { static THUE = word T; }
    /// assert_eq!(THUE.get_u128([1 << 100]), Some(1));
    /// ```
    #[inline(always)]
    pub const fn get_u128(&self, index: [u128; N]) -> Option<i32> {
        letter_of(self.tables.label(Integer::of_u128s(index), Width::Bits128))
    }

    /// [`get`](Self::get) for signed indices. In a system without negative numbers the word is
    /// undefined at those.
    ///
    /// ```
    /// walnut::walnut! {
    ///     rsplit MIRROR[-] T;
    ///     static WORD = word MIRROR;
    /// }
    /// assert_eq!(WORD.get_i128([-7]), Some(1));
    /// ```
    #[inline(always)]
    pub const fn get_i128(&self, index: [i128; N]) -> Option<i32> {
        letter_of(self.tables.label(Integer::of_i128s(index), Width::Bits128))
    }

    /// [`get`](Self::get) for indices given by their digits, in the order that the system reads
    /// them. Shorter ones are padded with zeros. The word is undefined on digits that are no valid
    /// representation.
    ///
    /// ```
    /// walnut::walnut! { static THUE = word T; }
    /// assert_eq!(THUE.get_digits([&[1u8; 1001]]), Some(1));
    /// ```
    pub fn get_digits<D: Copy + TryInto<usize>>(&self, digits: [&[D]; N]) -> Option<i32> {
        letter_of(self.tables.machine.label_of_digits(digits))
    }

    /// [`get`](Self::get) for indices of any length, each as its 64-bit limbs with the least
    /// significant first. Needs the feature `alloc`.
    ///
    /// ```
    /// walnut::walnut! { static THUE = word T; }
    /// assert_eq!(THUE.get_limbs([&[1, 1, 1]]), Some(1));
    /// ```
    #[cfg(feature = "alloc")]
    pub fn get_limbs(&self, index: [&[u64]; N]) -> Option<i32> {
        letter_of(self.tables.label_of_limbs(index))
    }

    /// [`get`](Self::get) for decimal indices of any length; also `None` if a text is not an
    /// integer. Needs the feature `alloc`.
    ///
    /// ```
    /// walnut::walnut! { static THUE = word T; }
    /// assert_eq!(THUE.get_decimal(["340282366920938463463374607431768211456"]), Some(1));
    /// ```
    #[cfg(feature = "alloc")]
    pub fn get_decimal(&self, index: [&str; N]) -> Option<i32> {
        letter_of(self.tables.label_of_decimal(index)?)
    }
}

impl WordRef<'_, 1> {
    /// Fills `letters` with the word from index `start` on, and returns how many were written: all
    /// of them, unless the word is undefined somewhere or the index would pass `u64::MAX`.
    ///
    /// ```
    /// walnut::walnut! { static THUE = word T; }
    /// let mut prefix = [0; 8];
    /// assert_eq!(THUE.fill(0, &mut prefix), 8);
    /// assert_eq!(prefix, [0, 1, 1, 0, 1, 0, 0, 1]);
    /// ```
    pub fn fill(&self, start: u64, letters: &mut [i32]) -> usize {
        // The indices end at `u64::MAX`.
        let later_indices = usize::try_from(u64::MAX - start).unwrap_or(usize::MAX);
        let length = letters.len().min(later_indices.saturating_add(1));
        let letters = &mut letters[..length];
        match &self.tables.ordered {
            Some(ordered) => fill(ordered, start, letters),
            None => self.fill_one_by_one(start, letters),
        }
    }

    fn fill_one_by_one(&self, start: u64, letters: &mut [i32]) -> usize {
        for (offset, letter) in letters.iter_mut().enumerate() {
            match self.get([start + offset as u64]) {
                Some(found) => *letter = found,
                None => return offset,
            }
        }
        letters.len()
    }
}

impl<const N: usize> fmt::Debug for WordRef<'_, N> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Word")
            .field("indices", &N)
            .field("states", &self.tables.machine.states)
            .finish()
    }
}
