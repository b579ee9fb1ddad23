//! Times compiled checkers beside the code that one would write by hand: from the macro, and from
//! `walnut compile` in Rust and in C.
//!
//! Run with `cargo bench --bench by_hand`; it prints two tables of `docs/performance.md`.

mod sizes;
mod standalone;
mod timing;
mod twins;

use walnut::walnut;

use standalone::time_standalone;
use timing::{random_bits, time_each};

/// Each standalone source is compiled after this script, as each call of the macro is.
const DEFINITIONS: &str = include_str!("definitions.txt");

fn cell(time: Option<f64>) -> String {
    time.map_or(String::new(), |time| format!("{time:.1}"))
}

/// The inputs have so many `bits`. A standalone source has no 128-bit types.
fn print_row<Input: Copy, Answer: PartialEq + std::fmt::Debug>(
    (title, item): (&str, &str),
    (bits, convert): (u32, fn(u128) -> Input),
    by_macro: impl Fn(Input) -> Answer,
    by_hand: impl Fn(Input) -> Answer,
    as_sum: impl Fn(Answer) -> u64,
) {
    let inputs: Vec<Input> = random_bits(bits).map(convert).collect();
    for &input in &inputs {
        assert_eq!(by_macro(input), by_hand(input), "{title}");
    }
    let hand_time = time_each(&inputs, |input| as_sum(by_hand(input)));
    let macro_time = time_each(&inputs, |input| as_sum(by_macro(input)));
    let standalone_times = (bits <= u64::BITS).then(|| time_standalone(DEFINITIONS, item, bits));
    let [rust, c] = [0, 1].map(|language| cell(standalone_times.map(|times| times[language])));
    println!("| {title} | {hand_time:.1} | {macro_time:.1} | {rust} | {c} |");
}

/// A row for a predicate of `n`, or with a result `m` for a function.
macro_rules! row {
    ($title:literal, $type:ident, $bits:literal, $text:literal, $twin:expr) => {{
        walnut! {
            load "benches/by_hand/definitions.txt";
            fn checker(n: $type) = $text;
        }
        let item = concat!("checker(n): ", $text);
        print_row(
            ($title, item),
            ($bits, |bits| bits as $type),
            checker,
            $twin,
            u64::from,
        );
    }};
    ($title:literal, $type:ident, $bits:literal, |m| $text:literal, $twin:expr) => {{
        walnut! {
            load "benches/by_hand/definitions.txt";
            fn checker(n: $type) -> Option<u64> = |m| $text;
        }
        let item = concat!("checker(n) -> m: ", $text);
        let as_sum = |result: Option<u64>| result.unwrap_or(0);
        print_row(
            ($title, item),
            ($bits, |bits| bits as $type),
            checker,
            $twin,
            as_sum,
        );
    }};
}

fn main() {
    println!("| Query | By hand | The macro | Standalone Rust | Standalone C |");
    println!("|---|---|---|---|---|");
    row!("Parity of ones", u64, 64, "T[n]=1", |n: u64| n.count_ones()
        % 2
        == 1);
    row!("A multiple of 7", u64, 64, "Ek n=7*k", |n: u64| n
        .is_multiple_of(7));
    row!(
        "A leap year",
        u64,
        64,
        "n%4=0 & (n%100!=0 | n%400=0)",
        twins::is_leap
    );
    row!("Rudin-Shapiro, by a table", u64, 64, "RS[n]=1", |n: u64| {
        twins::rudin_shapiro(n.into())
    });
    row!(
        "The same of a `u128`",
        u128,
        128,
        "RS[n]=1",
        twins::rudin_shapiro
    );
    row!(
        "Parity of an `i64` in base -2",
        i64,
        64,
        "?msd_neg_2 $odd(n)",
        twins::is_odd_in_base_minus_2
    );
    row!(
        "Parity in base 3",
        u64,
        64,
        "?msd_3 MW[n]=1",
        twins::has_odd_twos
    );
    row!(
        "Parity in Fibonacci",
        u64,
        64,
        "?msd_fib FTM[n]=1",
        |n: u64| twins::is_odd_in_fibonacci(n.into())
    );
    row!(
        "The same of a `u128`",
        u128,
        128,
        "?msd_fib FTM[n]=1",
        twins::is_odd_in_fibonacci
    );
    row!(
        "The Wythoff function",
        u64,
        62,
        |m| "?msd_fib (n=0 & m=0) | (n>0 & m>0 & $shift(n-1, m-1))",
        twins::wythoff
    );
    row!(
        "The function `m = 1000*n`",
        u64,
        54,
        |m| "m=1000*n",
        |n: u64| n.checked_mul(1000)
    );
    print_gray_code();
    print_coins();
    println!();
    sizes::print_table();
}

fn print_gray_code() {
    walnut! { fn gray(n: u32) -> u32 = |g| "g = xor(n, n>>1)"; }
    print_row(
        (
            "The Gray code of a `u32`",
            "checker(n) -> g: g = xor(n, n>>1)",
        ),
        (u32::BITS, |bits| bits as u32),
        gray,
        |n| n ^ n >> 1,
        u64::from,
    );
}

fn print_coins() {
    /// The count of a larger amount may not fit.
    const AMOUNT_BITS: u32 = 40;
    walnut! { fn ways(n: u64) -> Option<u128> = count "n = a + 5*b + 10*c + 25*d"; }
    let amounts: Vec<u64> = random_bits(AMOUNT_BITS).map(|bits| bits as u64).collect();
    let time = time_each(&amounts, |amount| ways(amount).unwrap() as u64);
    println!("| The ways to pay in four coins, a `count` |  | {time:.1} |  |  |");
}
