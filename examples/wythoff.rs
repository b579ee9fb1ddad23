//! A perfect player of Wythoff's game. A move takes any number of tokens from one of two piles, or
//! the same number from both, and whoever takes the last token wins. The build fails unless the
//! strategy is proved.
//!
//! Run with: `cargo run --example wythoff -- 1000000 2000000`

use walnut::walnut;

walnut! {
    // The losing pairs are (0, 0) and, in Fibonacci digits, (x, x0) where x ends in an even number
    // of zeros.
    reg shifted msd_fib msd_fib "([0,0]|[0,1][1,0])*";
    reg lower msd_fib "0*(10+)*1(00)*";
    def pair(x, y) "?msd_fib $shifted(x, y) & (x=0 | $lower(x))";
    def losing(x, y) "?msd_fib $pair(x, y) | $pair(y, x)";
    def step(x, y, u, v) "?msd_fib (u<x & v=y) | (u=x & v<y) | (u<x & x+v=y+u)";

    theorem no_move_keeps_losing =
        "?msd_fib Ax,y,u,v ($losing(x,y) & $step(x,y,u,v)) => ~$losing(u,v)";
    theorem any_other_can_win =
        "?msd_fib Ax,y ~$losing(x,y) => Eu,v $step(x,y,u,v) & $losing(u,v)";

    /// The pile that makes a losing position with this one.
    fn partner(x: u64) -> Option<u64> = |y| "?msd_fib $losing(x, y)";
    /// The smaller pile of the losing position whose piles differ by `gap`.
    fn smaller(gap: u64) -> Option<u64> = |x| "?msd_fib $losing(x, x+gap)";
}

/// A move from the piles `(x, y)` to a losing position, if there is one.
fn winning_move(x: u64, y: u64) -> Option<(u64, u64)> {
    if let Some(new_y) = partner(x).filter(|&new_y| new_y < y) {
        return Some((x, new_y));
    }
    if let Some(new_x) = partner(y).filter(|&new_x| new_x < x) {
        return Some((new_x, y));
    }
    // Taking from both piles keeps their gap.
    let old_smaller = x.min(y);
    let new_smaller = smaller(x.abs_diff(y))?;
    if new_smaller < old_smaller {
        let taken = old_smaller - new_smaller;
        return Some((x - taken, y - taken));
    }
    None
}

fn main() {
    let arguments = std::env::args().skip(1);
    let piles: Result<Vec<u64>, _> = arguments.map(|pile| pile.parse()).collect();
    match piles.as_deref() {
        Ok(&[x, y]) => advise(x, y),
        Ok([]) => advise(1_000_000, 2_000_000),
        _ => eprintln!("give the sizes of two piles"),
    }
}

fn advise(x: u64, y: u64) {
    match winning_move(x, y) {
        Some((new_x, new_y)) => println!("from ({x}, {y}) move to ({new_x}, {new_y})"),
        None => println!("({x}, {y}) loses against best play"),
    }
}

#[cfg(test)]
mod tests {
    use super::winning_move;

    fn is_move((x, y): (u64, u64), (new_x, new_y): (u64, u64)) -> bool {
        match (x.checked_sub(new_x), y.checked_sub(new_y)) {
            (Some(from_x), Some(from_y)) => from_x == 0 || from_y == 0 || from_x == from_y,
            _ => false,
        }
    }

    #[test]
    fn it_agrees_with_the_game_tree() {
        // Every move leads to an earlier position, so those that lose are known in time.
        let mut losing = Vec::new();
        for x in 0..60 {
            for y in 0..60 {
                let mut good_moves = losing.clone();
                good_moves.retain(|&target| is_move((x, y), target));
                match winning_move(x, y) {
                    Some(choice) => assert!(good_moves.contains(&choice), "({x}, {y})"),
                    None => {
                        assert_eq!(good_moves, [], "({x}, {y})");
                        losing.push((x, y));
                    }
                }
            }
        }
    }
}
