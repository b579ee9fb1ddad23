//! A perfect player of Wythoff's game. A move takes any number of tokens from one of two piles, or the same number
//! from both, and whoever takes the last token wins. The build fails unless the strategy is proved.
//!
//! Run with: `cargo run --example wythoff -- 1000000 2000000`

use walnut::walnut;

walnut! {
    // The losing pairs are (0, 0) and, in Fibonacci digits, (x, x0) where x ends in an even number of zeros.
    reg shifted msd_fib msd_fib "([0,0]|[0,1][1,0])*";
    reg lower msd_fib "0*(10+)*1(00)*";
    def pair(x, y) "?msd_fib $shifted(x, y) & (x=0 | $lower(x))";
    def losing(x, y) "?msd_fib $pair(x, y) | $pair(y, x)";
    def step(x, y, u, v) "?msd_fib (u<x & v=y) | (u=x & v<y) | (u<x & x+v=y+u)";

    theorem no_move_keeps_losing = "?msd_fib Ax,y,u,v ($losing(x,y) & $step(x,y,u,v)) => ~$losing(u,v)";
    theorem any_other_can_win = "?msd_fib Ax,y ~$losing(x,y) => Eu,v $step(x,y,u,v) & $losing(u,v)";

    /// The pile that makes a losing position with this one.
    fn partner(x: u64) -> Option<u64> = |y| "?msd_fib $losing(x, y)";
    /// The smaller pile of the losing position whose piles differ by `gap`.
    fn smaller(gap: u64) -> Option<u64> = |x| "?msd_fib $losing(x, x+gap)";
}

/// A move to a losing position, if there is one.
fn winning_move(x: u64, y: u64) -> Option<(u64, u64)> {
    let from_one = |kept, other| partner(kept).filter(|&left| left < other);
    let from_both = smaller(x.abs_diff(y))
        .filter(|&left| left < x.min(y))
        .map(|left| x.min(y) - left);
    (from_one(x, y).map(|y| (x, y)))
        .or(from_one(y, x).map(|x| (x, y)))
        .or(from_both.map(|taken| (x - taken, y - taken)))
}

fn main() {
    let piles: Result<Vec<u64>, _> = std::env::args().skip(1).map(|pile| pile.parse()).collect();
    let (x, y) = match piles.as_deref() {
        Ok(&[x, y]) => (x, y),
        Ok([]) => (1_000_000, 2_000_000),
        _ => return eprintln!("give the sizes of two piles"),
    };
    match winning_move(x, y) {
        Some((u, v)) => println!("from ({x}, {y}) move to ({u}, {v})"),
        None => println!("({x}, {y}) loses against best play"),
    }
}

#[test]
fn it_agrees_with_the_game_tree() {
    let mut losing = Vec::new();
    for (x, y) in (0..60u64).flat_map(|x| (0..60u64).map(move |y| (x, y))) {
        let wins: Vec<_> = losing
            .iter()
            .copied()
            .filter(|&(u, v)| u <= x && v <= y && (u == x || v == y || x - u == y - v))
            .collect();
        assert!(
            winning_move(x, y).map_or(wins.is_empty(), |choice| wins.contains(&choice)),
            "({x}, {y})"
        );
        losing.extend(wins.is_empty().then_some((x, y)));
    }
}
