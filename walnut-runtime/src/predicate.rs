//! The public queries on predicates, which are sets of tuples of integers.
//!
//! The queries in numerical order use the ordered automaton and its counts. Where that was too
//! large to build, they give the same answers by trying every number.

use core::fmt;

use crate::batch;
use crate::integer::{Integer, Width};
use crate::iter::Iter;
use crate::layout::REJECTS;
use crate::tables::Tables;

/// A predicate of `N` integers in static tables, as `walnut!` makes it. Its methods are those of
/// [`PredicateRef`].
///
/// ```
/// use walnut::{Predicate, walnut};
///
/// const DOUBLE: Predicate<2> = walnut!("y = 2*x");
/// const _: () = assert!(DOUBLE.contains([21, 42]));
/// ```
pub type Predicate<const N: usize> = PredicateRef<'static, N>;

/// A predicate of `N` integers whose tables are borrowed, from a static or from an automaton built
/// at run time.
///
/// ```
/// fn first_gap(set: walnut::PredicateRef<'_, 1>) -> Option<u64> {
///     (0..).find(|&n| !set.contains([n]))
/// }
/// assert_eq!(first_gap(walnut::walnut!("Ex,y n = 2*x + 3*y")), Some(1));
/// ```
#[derive(Clone, Copy)]
pub struct PredicateRef<'a, const N: usize> {
    tables: Tables<'a, N>,
}

impl<'a, const N: usize> PredicateRef<'a, N> {
    #[doc(hidden)]
    pub const fn from_tables(bytes: &'a [u8]) -> Self {
        let tables = Tables::read(bytes);
        PredicateRef { tables }
    }

    /// [`contains`](Self::contains) for arguments of mixed integer types.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn contains_integers(&self, values: [Integer; N], width: Width) -> bool {
        self.tables.label(values, width) != REJECTS
    }

    /// Whether the predicate holds.
    ///
    /// ```
    /// let odious = walnut::walnut!("T[n] = 1");
    /// assert!(odious.contains([7]) && !odious.contains([u64::MAX]));
    /// ```
    #[inline(always)]
    pub const fn contains(&self, values: [u64; N]) -> bool {
        self.tables.label_of_u64s(values) != REJECTS
    }

    /// [`contains`](Self::contains) for 128-bit integers.
    ///
    /// ```
    /// assert!(walnut::walnut!("Ek n = 3*k").contains_u128([u128::MAX]));
    /// ```
    #[inline(always)]
    pub const fn contains_u128(&self, values: [u128; N]) -> bool {
        self.contains_integers(Integer::of_u128s(values), Width::Bits128)
    }

    /// [`contains`](Self::contains) for signed integers. In a system without negative numbers none
    /// is a member.
    ///
    /// ```
    /// assert!(walnut::walnut!("?msd_neg_2 x + y = 1").contains_i128([-4, 5]));
    /// ```
    #[inline(always)]
    pub const fn contains_i128(&self, values: [i128; N]) -> bool {
        self.contains_integers(Integer::of_i128s(values), Width::Bits128)
    }

    /// [`contains`](Self::contains) for numbers given by their digits, in the order that the system
    /// reads them. Shorter ones are padded with zeros. Digits that are no valid representation are
    /// not a member.
    ///
    /// ```
    /// let successor = walnut::walnut!("?msd_fib y = x + 1");
    /// assert!(successor.contains_digits([&[1, 0][..], &[1, 0, 0]]));
    /// assert!(!successor.contains_digits([&[1, 0], &[1, 1]]));
    /// ```
    pub fn contains_digits<D: Copy + TryInto<usize>>(&self, digits: [&[D]; N]) -> bool {
        self.tables.machine.label_of_digits(digits) != REJECTS
    }

    /// [`contains`](Self::contains) for integers of any length, each as its 64-bit limbs with the
    /// least significant first. Needs the feature `alloc`.
    ///
    /// ```
    /// assert!(walnut::walnut!("Ek n = 3*k + 1").contains_limbs([&[0, 0, 0, 1]]));
    /// ```
    #[cfg(feature = "alloc")]
    pub fn contains_limbs(&self, values: [&[u64]; N]) -> bool {
        self.tables.label_of_limbs(values) != REJECTS
    }

    /// [`contains`](Self::contains) for decimal integers of any length; `None` if a text is not
    /// one. Needs the feature `alloc`.
    ///
    /// ```
    /// let by_seven = walnut::walnut!("Ek n = 7*k");
    /// assert_eq!(by_seven.contains_decimal([&"7".repeat(500)]), Some(true));
    /// assert_eq!(by_seven.contains_decimal(["seven"]), None);
    /// ```
    #[cfg(feature = "alloc")]
    pub fn contains_decimal(&self, values: [&str; N]) -> Option<bool> {
        let label = self.tables.label_of_decimal(values)?;
        Some(label != REJECTS)
    }

    /// Sets each of `results` to whether the predicate holds of the tuple at the same place in
    /// `inputs`.
    ///
    /// # Panics
    ///
    /// If the two have different lengths.
    ///
    /// ```
    /// let mut results = [false; 3];
    /// walnut::walnut!("T[n] = 1").contains_batch(&[[1], [3], [4]], &mut results);
    /// assert_eq!(results, [true, false, true]);
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn contains_batch(&self, inputs: &[[u64; N]], results: &mut [bool]) {
        assert_eq!(
            inputs.len(),
            results.len(),
            "a batch needs one result for each input"
        );
        let answered = batch::run(&self.tables, inputs, results);
        for (result, &values) in results[answered..].iter_mut().zip(&inputs[answered..]) {
            *result = self.contains(values);
        }
    }

    /// The tuples of `u64`s for which the predicate holds, without visiting the others.
    ///
    /// With one argument they increase. With more, those with fewer digits come first, and then the
    /// most significant place where two tuples differ decides.
    ///
    /// ```
    /// let pairs = walnut::walnut!("y = 10*x & T[x] = 1");
    /// assert_eq!(pairs.iter().take(3).collect::<Vec<_>>(), [[1, 10], [2, 20], [4, 40]]);
    /// ```
    pub fn iter(&self) -> Iter<'a, N> {
        Iter::new(self.tables)
    }
}

impl PredicateRef<'_, 1> {
    /// The least member that is at least `start`; `None` if there is none up to `u64::MAX`.
    ///
    /// ```
    /// let powers = walnut::walnut!("P2[n] = 1");
    /// assert_eq!(powers.next_from(1000), Some(1024));
    /// assert_eq!(powers.next_from((1 << 63) + 1), None);
    /// ```
    pub const fn next_from(&self, start: u64) -> Option<u64> {
        if let Some(ordered) = &self.tables.ordered {
            return ordered.next_from(start);
        }
        let mut candidate = start;
        while !self.contains([candidate]) {
            if candidate == u64::MAX {
                return None;
            }
            candidate += 1;
        }
        Some(candidate)
    }

    /// The number of members from 0 up to but not including `bound`.
    ///
    /// ```
    /// assert_eq!(walnut::walnut!("T[n] = 1").count_below(1 << 40), 1 << 39);
    /// ```
    pub const fn count_below(&self, bound: u64) -> u64 {
        match &self.tables.ordered {
            Some(ordered) => ordered.count_below(bound),
            None => self.count_by_trying(bound),
        }
    }

    /// Tries each number below `bound`. `next_from` would go on past it, perhaps to `u64::MAX`.
    const fn count_by_trying(&self, bound: u64) -> u64 {
        let mut count = 0;
        let mut candidate = 0;
        while candidate < bound {
            count += self.contains([candidate]) as u64;
            candidate += 1;
        }
        count
    }

    /// The member that has `rank` smaller ones, so `nth(0)` is the least; `None` if there is none
    /// up to `u64::MAX`.
    ///
    /// ```
    /// let even = walnut::walnut!("Ek n = 2*k");
    /// assert_eq!(even.nth(21), Some(42));
    /// assert_eq!(even.nth(1 << 63), None);
    /// ```
    pub const fn nth(&self, rank: u64) -> Option<u64> {
        if let Some(ordered) = &self.tables.ordered {
            if rank < u64::MAX {
                return ordered.nth(rank);
            }
            // The counts saturate at this rank, so it is reached from the one before.
            return self.member_after(ordered.nth(rank - 1));
        }
        let mut member = self.next_from(0);
        let mut skipped = 0;
        while skipped < rank && member.is_some() {
            member = self.member_after(member);
            skipped += 1;
        }
        member
    }

    /// The least member above `member`; `None` if either does not exist.
    const fn member_after(&self, member: Option<u64>) -> Option<u64> {
        match member {
            None | Some(u64::MAX) => None,
            Some(member) => self.next_from(member + 1),
        }
    }
}

impl<'a, const N: usize> IntoIterator for &PredicateRef<'a, N> {
    type Item = [u64; N];
    type IntoIter = Iter<'a, N>;

    fn into_iter(self) -> Iter<'a, N> {
        self.iter()
    }
}

impl<'a, const N: usize> IntoIterator for PredicateRef<'a, N> {
    type Item = [u64; N];
    type IntoIter = Iter<'a, N>;

    fn into_iter(self) -> Iter<'a, N> {
        self.iter()
    }
}

impl<const N: usize> fmt::Debug for PredicateRef<'_, N> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Predicate")
            .field("arguments", &N)
            .field("states", &self.tables.machine.states)
            .finish()
    }
}
