//! Sets of tuples of integers.

use core::fmt;

use crate::Iter;
use crate::integer::Integer;
use crate::machine::Tables;

/// A predicate of `N` integers in static tables, as `walnut!` makes it. Its methods are those of [`PredicateRef`].
///
/// ```
/// use walnut::{Predicate, walnut};
///
/// const DOUBLE: Predicate<2> = walnut!("y = 2*x");
/// const _: () = assert!(DOUBLE.contains([21, 42]));
/// ```
pub type Predicate<const N: usize> = PredicateRef<'static, N>;

/// A predicate of `N` integers whose tables are borrowed, from a static or from an automaton built at run time.
///
/// ```
/// fn first_gap(set: walnut::PredicateRef<'_, 1>) -> Option<u64> {
///     (0..).find(|&n| !set.contains([n]))
/// }
/// assert_eq!(first_gap(walnut::walnut!("Ex,y n = 2*x + 3*y")), Some(1));
/// ```
#[derive(Clone, Copy)]
pub struct PredicateRef<'a, const N: usize>(Tables<'a, N>);

impl<'a, const N: usize> PredicateRef<'a, N> {
    #[doc(hidden)]
    pub const fn from_tables(bytes: &'a [u8]) -> Self {
        PredicateRef(Tables::read(bytes))
    }

    #[doc(hidden)]
    pub const fn contains_integers(&self, values: [Integer; N]) -> bool {
        self.0.machine.label_of(values) != 0
    }

    #[doc(hidden)]
    pub const fn solve(&self, values: [Integer; N], wide: bool) -> Option<Integer> {
        self.0.machine.solve(values, wide)
    }

    /// Whether the predicate holds.
    ///
    /// ```
    /// let odious = walnut::walnut!("T[n] = 1");
    /// assert!(odious.contains([7]) && !odious.contains([u64::MAX]));
    /// ```
    #[inline(always)]
    pub const fn contains(&self, values: [u64; N]) -> bool {
        self.0.label(values) != 0
    }

    /// [`contains`](Self::contains) for 128-bit integers.
    ///
    /// ```
    /// assert!(walnut::walnut!("Ek n = 3*k").contains_u128([u128::MAX]));
    /// ```
    pub const fn contains_u128(&self, values: [u128; N]) -> bool {
        self.0.machine.label_of_u128(values) != 0
    }

    /// [`contains`](Self::contains) for signed integers. In a system without negative numbers none is a member.
    ///
    /// ```
    /// assert!(walnut::walnut!("?msd_neg_2 x + y = 1").contains_i128([-4, 5]));
    /// ```
    pub const fn contains_i128(&self, values: [i128; N]) -> bool {
        self.0.machine.label_of_i128(values) != 0
    }

    /// [`contains`](Self::contains) for numbers given by their digits, in the order that the system reads them.
    /// Shorter ones are padded with zeros. Digits that are no valid representation are not a member.
    ///
    /// ```
    /// let successor = walnut::walnut!("?msd_fib y = x + 1");
    /// assert!(successor.contains_digits([&[1, 0][..], &[1, 0, 0]]));
    /// assert!(!successor.contains_digits([&[1, 0], &[1, 1]]));
    /// ```
    pub fn contains_digits<D: Copy + TryInto<usize>>(&self, digits: [&[D]; N]) -> bool {
        self.0.machine.label_of_digits(digits) != 0
    }

    /// [`contains`](Self::contains) for integers of any length, each as its 64-bit limbs with the least significant
    /// first. Needs the feature `alloc`.
    ///
    /// ```
    /// assert!(walnut::walnut!("Ek n = 3*k + 1").contains_limbs([&[0, 0, 0, 1]]));
    /// ```
    #[cfg(feature = "alloc")]
    pub fn contains_limbs(&self, values: [&[u64]; N]) -> bool {
        self.0.machine.label_of_limbs(values) != 0
    }

    /// [`contains`](Self::contains) for decimal integers of any length; `None` if a text is not one. Needs the
    /// feature `alloc`.
    ///
    /// ```
    /// let by_seven = walnut::walnut!("Ek n = 7*k");
    /// assert_eq!(by_seven.contains_decimal([&"7".repeat(500)]), Some(true));
    /// assert_eq!(by_seven.contains_decimal(["seven"]), None);
    /// ```
    #[cfg(feature = "alloc")]
    pub fn contains_decimal(&self, values: [&str; N]) -> Option<bool> {
        self.0
            .machine
            .label_of_decimal(values)
            .map(|label| label != 0)
    }

    /// Sets each of `results` to whether the predicate holds of the tuple at the same place in `inputs`.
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
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let done = if self.0.stride.settled == self.0.machine.states {
            crate::shuffle::run(&self.0.machine, inputs, results)
        } else {
            0
        };
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        let done = 0;
        // The processor overlaps the loads of these independent inputs better than interleaving them by hand does.
        for (result, &values) in results[done..].iter_mut().zip(&inputs[done..]) {
            *result = self.contains(values);
        }
    }

    /// The tuples of `u64`s for which the predicate holds, without visiting the others.
    ///
    /// With one argument they increase. With more, those with fewer digits come first, and then the most significant
    /// place where two tuples differ decides.
    ///
    /// ```
    /// let pairs = walnut::walnut!("y = 10*x & T[x] = 1");
    /// assert_eq!(pairs.iter().take(3).collect::<Vec<_>>(), [[1, 10], [2, 20], [4, 40]]);
    /// ```
    pub fn iter(&self) -> Iter<'a, N> {
        Iter::new(self.0)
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
    pub const fn next_from(&self, mut start: u64) -> Option<u64> {
        if let Some(ordered) = &self.0.ordered {
            return ordered.next_from(start);
        }
        while start < u64::MAX && !self.contains([start]) {
            start += 1;
        }
        if self.contains([start]) {
            Some(start)
        } else {
            None
        }
    }

    /// The number of members from 0 up to but not including `bound`.
    ///
    /// ```
    /// assert_eq!(walnut::walnut!("T[n] = 1").count_below(1 << 40), 1 << 39);
    /// ```
    pub const fn count_below(&self, bound: u64) -> u64 {
        if let Some(ordered) = &self.0.ordered
            && !ordered.counts.is_empty()
        {
            return ordered.count_below(bound);
        }
        let mut count = 0;
        let mut from = 0;
        while let Some(member) = self.next_from(from)
            && member < bound
        {
            count = count + 1;
            from = member + 1;
        }
        count
    }

    /// The member that has `rank` smaller ones, so `nth(0)` is the least; `None` if there is none up to `u64::MAX`.
    ///
    /// ```
    /// let even = walnut::walnut!("Ek n = 2*k");
    /// assert_eq!(even.nth(21), Some(42));
    /// assert_eq!(even.nth(1 << 63), None);
    /// ```
    pub const fn nth(&self, mut rank: u64) -> Option<u64> {
        let mut member = match &self.0.ordered {
            Some(ordered) if !ordered.counts.is_empty() && rank < u64::MAX => {
                return ordered.nth(rank);
            }
            Some(ordered) if !ordered.counts.is_empty() => {
                rank = 1;
                ordered.nth(u64::MAX - 1)
            }
            _ => self.next_from(0),
        };
        while let (Some(last), 1..) = (member, rank) {
            member = if last == u64::MAX {
                None
            } else {
                self.next_from(last + 1)
            };
            rank = rank - 1;
        }
        member
    }
}

impl<'a, const N: usize> IntoIterator for &PredicateRef<'a, N> {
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
            .field("states", &self.0.machine.states)
            .finish()
    }
}
