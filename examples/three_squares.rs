//! Legendre: `n` is a sum of three squares unless it has the form `4^a (8b + 7)`. That form is
//! automatic, so the exceptions can be counted and indexed in a few dozen steps, however large they
//! are.

use walnut::walnut;

walnut! {
    reg legendre msd_2 "(0|1)*111(00)*";
    /// The numbers that need four squares.
    static NEED_FOUR = "$legendre(n)";
    fn is_sum_of_three_squares(n: u128) = "~$legendre(n)";

    theorem closed_under_quadrupling = "An $legendre(n) <=> $legendre(4*n)";
    theorem never_three_in_a_row = "~En $legendre(n) & $legendre(n+1) & $legendre(n+2)";
}

fn main() {
    let first: Vec<u64> = NEED_FOUR.iter().take(8).flatten().collect();
    println!("the first exceptions: {first:?}");

    let count = NEED_FOUR.count_below(10u64.pow(18));
    println!("exceptions below 10^18: {count}");

    let trillionth = NEED_FOUR.nth(10u64.pow(12) - 1);
    println!("the trillionth: {trillionth:?}");

    let verdict = is_sum_of_three_squares(u128::MAX);
    println!("2^128 - 1 is a sum of three squares: {verdict}");
}

#[test]
fn it_agrees_with_a_search() {
    const BOUND: u128 = 1000;
    let squares: Vec<u128> = (0..=BOUND.isqrt()).map(|root| root * root).collect();
    let mut sums = std::collections::HashSet::new();
    for first in &squares {
        for second in &squares {
            for third in &squares {
                sums.insert(first + second + third);
            }
        }
    }
    for number in 0..BOUND {
        assert_eq!(is_sum_of_three_squares(number), sums.contains(&number));
    }
}
