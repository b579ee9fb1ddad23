//! The signatures of `fn` items, and the ways in which they are compiled.

#![deny(warnings)]

use walnut::walnut;

#[test]
fn several_results_are_a_tuple() {
    walnut! {
        fn split(a: u64, b: u64) -> Option<(u64, u64)> = |x, y| "x+y=a & x=2*b";
        fn clock(t: u32) -> (u32, u8, u8) = |h, m, s| "Ek t = 60*k + s & k = 60*h + m & m < 60 & s < 60";
        fn around(n: u8) -> Option<(u8, u128)> = |low, high| "?lsd_fib low < n & n < high & high = low+2";
        fn lone(n: u8) -> (u16,) = |m| "m = n+1";
        fn signs() -> (i8, i8) = |x, y| "?msd_neg_2 x+y = 0 & x-y = 6";
        theorem results_come_last = "$split(7, 2, 4, 3)";
    }
    assert_eq!(split(7, 2), Some((4, 3)));
    assert_eq!(split(3, 2), None);
    assert_eq!(split(u64::MAX, u64::MAX / 2), Some((u64::MAX - 1, 1)));
    assert_eq!(split(u64::MAX, 1 << 63), None);
    assert_eq!(clock(u32::MAX), (1_193_046, 28, 15));
    assert_eq!([0, 255].map(around), [None, Some((254, 256))]);
    assert_eq!((lone(255), signs()), ((256,), (3, -3)));
}

#[test]
fn a_tuple_is_missing_if_one_entry_does_not_fit() {
    walnut! { fn digits(n: u64) -> Option<(u8, u8)> = |q, r| "n = 10*q + r & r < 10"; }
    assert_eq!([2559, 2560].map(digits), [Some((255, 9)), None]);
}

#[test]
fn the_ways_to_pay_are_counted_up_to_the_largest_amount() {
    walnut! { fn ways(n: u128) -> Option<u128> = count "n = a + 5*b + 10*c + 25*d"; }
    const { assert!(matches!(ways(100), Some(242))) };
    // For 50 k cents there are (100 k^3 + 135 k^2 + 53 k + 6) / 6 ways.
    let k = 1 << 39;
    assert_eq!(ways(50 * k), Some((((100 * k + 135) * k + 53) * k + 6) / 6));
    assert_eq!(ways(u128::MAX), None);
}

/// Functions that take each way through the tables, for both sizes of those.
macro_rules! in_tables {
    ($module:ident, $size:literal) => {
        mod $module {
            walnut::walnut! {
                tables $size;
                pub fn is_leap(n: u64) = "Ek n = 4*k & (k%25 != 0 | k%100 = 0)";
                pub fn is_payable(n: u64) = "Ex,y n = 4*x + 7*y";
                pub fn by_three(n: i128) = "?msd_neg_fib Ek n = 3*k";
                pub fn shapiro(n: u128) = "RS[n] = 1";
                pub fn fibonacci(n: u64) = "?msd_fib FTM[n] = 1";
                pub fn half(n: u64) -> u64 = |h| "?msd_fib 2*h <= n & n < 2*h + 2";
                pub static SHAPIRO = "RS[n] = 1";
            }
        }
    };
}
in_tables!(fast, "fast");
in_tables!(small, "small");

#[test]
fn both_sizes_of_tables_give_the_same_answers() {
    let mut rng = fastrand::Rng::with_seed(1);
    let large = (0..640).map(|round| rng.u64(..) >> (round % 64));
    let inputs: Vec<[u64; 1]> = (0..500)
        .chain(large)
        .chain([u64::MAX])
        .map(|n| [n])
        .collect();
    let mut batch = vec![false; inputs.len()];
    small::SHAPIRO.contains_batch(&inputs, &mut batch);
    for (&[n], in_batch) in inputs.iter().zip(batch) {
        let is_leap = n % 4 == 0 && (n % 100 != 0 || n % 400 == 0);
        assert_eq!([fast::is_leap(n), small::is_leap(n)], [is_leap; 2]);
        let is_payable = (0..4).any(|y| n >= 7 * y && (n - 7 * y) % 4 == 0);
        assert_eq!([fast::is_payable(n), small::is_payable(n)], [is_payable; 2]);
        let negated = -i128::from(n);
        assert_eq!(
            [fast::by_three(negated), small::by_three(negated)],
            [n % 3 == 0; 2]
        );
        let shapiro = (n & n >> 1).count_ones() % 2 == 1;
        assert_eq!(
            [fast::shapiro(n.into()), small::shapiro(n.into())],
            [shapiro; 2]
        );
        assert_eq!([fast::SHAPIRO.contains([n]), in_batch], [shapiro; 2]);
        assert_eq!(fast::fibonacci(n), small::fibonacci(n));
        assert_eq!([fast::half(n), small::half(n)], [n / 2; 2]);
    }
}

#[test]
fn a_term_is_calculated_without_overflow() {
    walnut! {
        fn gray(n: u32) -> u32 = |g| "g = xor(n, n>>1)";
        fn mean(a: u64, b: u64) -> u64 = |m| "m = (a+b)/2";
        fn wide_mean(a: u128, b: u128) -> u128 = |m| "m = (a+b)/2";
        #[allow(deprecated)] // The missing difference is meant.
        fn previous(n: usize) -> Option<usize> = |m| "m = (n-2)+1";
        #[allow(deprecated)] // The missing difference is meant.
        fn is_close(a: u8, b: u8) = "a-b < 3";
    }
    const { assert!(gray(u32::MAX) == 1 << 31) };
    assert_eq!(mean(u64::MAX, u64::MAX - 2), u64::MAX - 1);
    assert_eq!(wide_mean(u128::MAX, u128::MAX - 2), u128::MAX - 1);
    assert_eq!([1, 2].map(previous), [None, Some(1)]);
    assert!(is_close(5, 3) && !is_close(3, 5));
}

#[test]
fn signed_types_bring_negative_numbers() {
    walnut! {
        fn near(x: i32, y: i32) = "abs(x-y) <= 3";
        fn is_small(x: i8) = "$near(x, 0) & x != 2";
        fn is_odd(x: i64) = "Ek x = 2*k+1";
        fn magnitude(x: i32) -> u32 = |m| "m = abs(x)";
        fn difference(a: u32, b: u32) -> i64 = |d| "d = a-b";
        fn natural_difference(a: u32, b: u32) -> Option<i64> = |d| "d = a-b";
        #[allow(deprecated)] // The missing difference is meant.
        fn mixed(x: i8, n: u8) = "(?msd_neg_2 x < 0) & n-1 < 5";
    }
    assert!(near(-1, 2) && !near(-2, 2) && !near(i32::MIN, i32::MAX));
    assert_eq!([-4, -3, 2, 3].map(is_small), [false, true, false, true]);
    assert!(is_odd(-3) && !is_odd(i64::MIN));
    assert_eq!(magnitude(i32::MIN), 1 << 31);
    assert_eq!((difference(1, 3), natural_difference(1, 3)), (-2, None));
    assert!(mixed(-1, 1) && !mixed(-1, 0));
}

#[test]
fn a_signed_result_reads_a_signed_call_in_its_system() {
    walnut::walnut! {
        fn difference(a: u32, b: u32) -> i64 = |d| "d = a-b";
        fn less_three(n: u32) -> i64 = |r| "r = $difference(n, 3)";
    }
    assert_eq!(difference(1, 2), -1);
    assert_eq!([0, 1, 2, 3, 4].map(less_three), [-3, -2, -1, 0, 1]);
}

#[test]
fn plain_arithmetic_needs_no_automaton_and_can_be_called() {
    walnut::walnut! {
        const MULTIPLIER: u64 = 2_863_311_531;
        fn high(n: u64) -> u32 = |h| "h = n >> 32";
        fn third(x: u32) -> u32 = |q| "q = (x * MULTIPLIER) >> 33";
        fn split(nanoseconds: u64) -> (u64, u32) =
            |s, n| "s = nanoseconds / 1_000_000_000 & n = nanoseconds % 1_000_000_000";
        fn agree(a: u64, b: u64) = "a >> 40 = b";
        fn scaled(x: i32) -> i64 = |y| "y = 1000000007 * x";
        theorem divides = "Ax x < 2**32 => $third(x) = x/3";
        theorem undoes = "An $high(n << 32) = n & $agree(n << 8, $high(n))";
        theorem adds_up = "At,s,n $split(t, s, n) => t = 1_000_000_000*s + n";
        theorem is_odd = "?msd_neg_2 Ax $scaled(_x) + $scaled(x) = 0";
        fn sixth(x: u32) = "$third(x) / 2 = 7";
    }
    assert_eq!([high(u64::MAX), third(u32::MAX)], [u32::MAX, u32::MAX / 3]);
    assert_eq!(split(12_000_000_345), (12, 345));
    assert!(agree(5 << 40, 5) && !agree(5 << 40, 6));
    assert_eq!(scaled(-2), -2_000_000_014);
    assert_eq!([41, 42, 47, 48].map(sixth), [false, true, true, false]);
}
