//! Compiles first-order statements about automatic sequences into minimal automata, while your
//! crate builds.
//!
//! The [`walnut!`] macro proves theorems and leaves static tables behind. [`Predicate`] and
//! [`Word`] answer queries from them, with no allocation and no `std`.
//!
//! ```
//! use walnut::{Predicate, walnut};
//!
//! const EVEN: Predicate<1> = walnut!("Ek n = 2*k");
//!
//! walnut! {
//!     def same "Ak k<n => T[i+k] = T[j+k]";
//!     /// Whether the Thue-Morse word has a square of order `n` at position `i`.
//!     pub fn is_square(i: u64, n: u64) = "n > 0 & $same(i, i+n, n)";
//!     theorem overlap_free = "~Ei,n n>0 & $same(i, i+n, n+1)";
//! }
//!
//! const _: () = assert!(EVEN.contains([4]) && is_square(1, 1));
//! ```
//!
//! The feature `alloc` adds queries on integers of any length. For statements that are known only
//! at run time, use the crate `walnut-compiler`.

#![no_std]
#![forbid(unsafe_code)]

pub use walnut_runtime::{Iter, Predicate, PredicateRef, Word, WordRef};

/// What the expansion of the macro needs. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use walnut_macros::expand;
    pub use walnut_runtime::internal::{Count, Function, Integer, Width};
}

/// Compiles predicates, words and theorems at build time.
///
/// # As an expression
///
/// A predicate gives a [`Predicate`] whose arguments are its free variables in alphabetical order,
/// unless `|...|` gives another. A sentence gives a `bool`, and `word NAME` a [`Word`].
///
/// ```
/// use walnut::walnut;
///
/// assert!(walnut!("a < b").contains([1, 2]));
/// assert!(walnut!(|b, a| "a < b").contains([2, 1]));
/// assert!(walnut!("An T[2*n] = T[n]"));
/// assert_eq!(walnut!(word F).at([1]), 1);
/// ```
///
/// # As a block of items
///
/// | Item | Gives |
/// |---|---|
/// | any Walnut command | nothing; what it defines is visible to the rest of the block |
/// | `theorem name = "...";` | nothing; the build fails, with a counterexample, if it is false |
/// | `fn f(n: u64) = "...";` | a `const fn` that returns `bool`, its parameters bound by name |
/// | `fn f(n: u64) -> Option<u64> = \|y\| "...";` | a `const fn` for `y`, proved to be unique |
/// | `fn f(n: u32) -> u64 = \|y\| "...";` | the same, also proved to exist and to fit |
/// | `fn f(n: u64) -> Option<(u64, u8)> = \|q, r\| "...";` | several results, with or without `Option` |
/// | `fn f(n: u64) -> Option<u128> = count "...";` | a `const fn` that counts the other variables' values |
/// | `static P = "...";`, `const P = \|n\| "...";` | a [`Predicate`] |
/// | `static W = word T;` | a [`Word`] |
/// | `const N: u64 = 1 << 12;` | a Rust constant, which later predicates can use too |
/// | `use N = 4096;` | the value of a constant outside the block, which rustc checks |
/// | `home "folder";` | a Walnut home, relative to the crate, to take names and scripts from |
/// | `timeout "5m";`, `max_memory "8G";` | the block's budget, in place of 10 billion steps an item and 2 GB |
/// | `tables "small";` | small tables for the block, in place of fast ones |
///
/// Parameters and results have any integer type. With a signed parameter the default system is
/// `msd_neg_2`. Visibility, doc comments and attributes pass through. Later items can call earlier
/// ones, as `$f(n)`, which for a function is its result.
///
/// ```
/// walnut::walnut! {
///     reg power2 msd_2 "0*10*";
///     pub static POWERS = "$power2(n)";
///     pub fn round_up(n: u8) -> Option<u8> = |p| "$power2(p) & n <= p & p < 2*n";
///     pub fn is_negative(x: i32) = "?msd_neg_2 x < 0";
///     pub fn triple(n: u32) -> u64 = |m| "m = 3*n";
///     pub fn powers_below(n: u64) -> Option<u8> = count "$POWERS(p) & p < n";
/// }
///
/// assert_eq!(POWERS.nth(10), Some(1024));
/// assert_eq!((round_up(100), round_up(200)), (Some(128), None));
/// assert!(is_negative(-7));
/// assert_eq!((triple(5), powers_below(1000)), (15, Some(10)));
/// ```
///
/// A macro cannot see a constant outside its block, so the block defines it or states its value:
///
/// ```
/// const PAGE: usize = 16 * 1024;
///
/// walnut::walnut! {
///     pub const ALIGN: u32 = 1 << 12;
///     use PAGE = 16384;
///     theorem pages_are_aligned = "PAGE % ALIGN = 0";
///     pub fn align_up(x: u32) -> Option<u32> = |y| "y = min{m: m >= x & m % ALIGN = 0}";
/// }
///
/// assert_eq!((align_up(1), align_up(u32::MAX)), (Some(ALIGN), None));
/// ```
///
/// # Two rules that are not Rust's
///
/// - A subtraction that would go below zero has no value, so its comparison or call is false. There
///   is a warning, with an example, where that decides the answer.
/// - `&` and `|` share one level, so `a | b & c` is `(a | b) & c`.
///
/// # Errors
///
/// A mistake is a compile error at the string, and leaves the other items defined:
///
/// ```compile_fail
/// walnut::walnut! { theorem all_zero = "An T[n] = 0"; } // counterexample: n = 1
/// ```
#[macro_export]
macro_rules! walnut {
    ($($tokens:tt)*) => {
        $crate::internal::expand! { $crate; $($tokens)* }
    };
}
