//! Hofstadter's G for any `u64`, from a guess that the build proves.
//!
//! Try `cargo run --example hofstadter -- 1000000000000`.

walnut::walnut! {
    load "examples/hofstadter/proof.txt";
    /// `G(0) = 0`, and `G(n) = n - G(G(n-1))`.
    fn hofstadter(n: u64) -> u64 = |value| "?msd_fib $g(n, value)";
}

fn main() {
    for argument in std::env::args().skip(1) {
        match argument.parse() {
            Ok(n) => println!("G({n}) = {}", hofstadter(n)),
            Err(error) => eprintln!("{argument}: {error}"),
        }
    }
}

#[test]
fn it_obeys_its_recurrence() {
    assert_eq!(hofstadter(0), 0);
    for n in (1..1000).chain(u64::MAX - 1000..=u64::MAX) {
        assert_eq!(hofstadter(n), n - hofstadter(hofstadter(n - 1)));
    }
}
