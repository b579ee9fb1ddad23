//! Legendre: `n` is a sum of three squares unless it has the form `4^a (8b + 7)`. That form is automatic, so the
//! exceptions can be counted and indexed in a few dozen steps, however large they are.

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
    println!(
        "the first exceptions: {:?}",
        NEED_FOUR.iter().take(8).flatten().collect::<Vec<_>>()
    );
    println!(
        "exceptions below 10^18: {}",
        NEED_FOUR.count_below(10u64.pow(18))
    );
    println!("the trillionth: {:?}", NEED_FOUR.nth(10u64.pow(12) - 1));
    println!(
        "2^128 - 1 is a sum of three squares: {}",
        is_sum_of_three_squares(u128::MAX)
    );
}

#[test]
fn it_agrees_with_a_search() {
    let squares = || (0..32u128).map(|root| root * root);
    for n in 0..1000 {
        let is_found = squares().any(|a| squares().any(|b| squares().any(|c| a + b + c == n)));
        assert_eq!(is_sum_of_three_squares(n), is_found);
    }
}
