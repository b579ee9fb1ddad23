// Each mistake is reported, and no item is missed by its users.
walnut::walnut! {
    fn first(n: u64) = "n = 1";
    fn unfinished(n: u64) =
    pub static SECOND = "n = 2";
    fn real(x: f64) = "x < 3";
    static CALLER = "$unfinished(n)";
    theorem wrong = "An $first(n)";
    const THIRD = word T;
}

fn main() {
    let _ = (first(1), SECOND.contains([2]), CALLER.contains([2]), THIRD.at([3]));
}
