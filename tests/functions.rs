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
