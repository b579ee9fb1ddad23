//! Times the runtime's queries on random `u64`s, beside two plainer ways to run the same automaton:
//! a walk that reads one digit at a time, and a DFA of `regex-automata` on the digits as text.
//!
//! Run with `cargo bench --bench queries`; it prints the table of `docs/performance.md`.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Instant;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input};
use walnut::{Word, walnut};
use walnut_compiler::{Options, Session};

/// The inputs of one pass: enough to hide the cost of reading the clock.
const INPUTS: usize = 1 << 14;
/// The fastest of this many passes counts, since noise only ever adds time.
const PASSES: usize = 60;
/// Every row gets the same inputs.
const SEED: u64 = 7;
/// Stands for the Fibonacci system where a base is expected.
const FIBONACCI: u64 = 0;

/// Nanoseconds an input.
fn time<T>(mut pass: impl FnMut() -> T) -> f64 {
    let mut fastest = f64::MAX;
    for _ in 0..PASSES {
        let started = Instant::now();
        black_box(pass());
        fastest = fastest.min(started.elapsed().as_secs_f64());
    }
    fastest * 1e9 / INPUTS as f64
}

/// Nanoseconds an input, to count those that pass a test.
fn time_test<T: Copy>(inputs: &[T], mut test: impl FnMut(T) -> bool) -> f64 {
    time(|| {
        let inputs = black_box(inputs).iter();
        inputs.filter(|&&input| test(input)).count()
    })
}

/// What the compiler makes of a predicate, as text.
struct Compiled {
    automaton_file: String,
    /// A regular expression for the same strings, if it has a short one.
    pattern: Option<String>,
}

fn compile(predicate: &str) -> Compiled {
    let folder = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.output = Some(folder.path().into());
    let reports = Session::new(options).run(&format!("def p \"{predicate}\"; regex p;"));
    let regex_report = &reports[1];
    let pattern = if regex_report.failed() {
        None
    } else {
        Some(format!("(?:{})$", regex_report.output().trim()))
    };
    Compiled {
        automaton_file: std::fs::read_to_string(folder.path().join("Result/p.txt")).unwrap(),
        pattern,
    }
}

/// The automaton as its file has it: a full table with a dead state last. A state is known by the
/// index of its row's first cell, which saves a multiplication at each step.
struct PlainWalk<const BASE: u64, const N: usize> {
    next: Vec<u32>,
    accepts: Vec<bool>,
    live_states: usize,
    fibonacci_weights: Vec<u64>,
}

impl<const BASE: u64, const N: usize> PlainWalk<BASE, N> {
    /// After its header, the file has a paragraph for each state: `STATE OUTPUT`, and then a line
    /// `DIGITS -> TARGET` for each transition.
    fn new(automaton_file: &str) -> Self {
        let paragraphs: Vec<&str> = automaton_file.split("\n\n").skip(1).collect();
        let live_states = paragraphs.len();
        let radix = if BASE == FIBONACCI { 2 } else { BASE as usize };
        let symbols = radix.pow(N as u32);
        let dead_row = live_states * symbols;
        let mut next = vec![dead_row as u32; dead_row + symbols];
        let mut accepts = vec![false; dead_row + symbols];
        for (state, paragraph) in paragraphs.iter().enumerate() {
            let row = state * symbols;
            let mut lines = paragraph.lines().map(numbers_in);
            let output = lines.next().unwrap()[1];
            accepts[row] = output == 1;
            for numbers in lines {
                let (target, digits) = numbers.split_last().unwrap();
                let mut symbol = 0;
                for digit in digits {
                    symbol = symbol * radix + digit;
                }
                next[row + symbol] = (target * symbols) as u32;
            }
        }
        PlainWalk {
            next,
            accepts,
            live_states,
            fibonacci_weights: fibonacci_weights(),
        }
    }

    #[inline(always)]
    fn contains(&self, values: [u64; N]) -> bool {
        let mut row = 0;
        self.spell(values, |symbol| row = self.next[row + symbol] as usize);
        self.accepts[row]
    }

    /// Calls `read` with each symbol, most significant first. Only base 2 may have several tracks.
    #[inline(always)]
    fn spell(&self, values: [u64; N], read: impl FnMut(usize)) {
        match BASE {
            2 => spell_in_binary(values, read),
            FIBONACCI => spell_greedily(values[0], &self.fibonacci_weights, read),
            _ => spell_by_division::<BASE>(values[0], read),
        }
    }
}

fn numbers_in(line: &str) -> Vec<usize> {
    let fields = line.split(' ');
    fields.filter_map(|field| field.parse().ok()).collect()
}

/// 1, 2, 3, 5, and so on for as long as they fit.
fn fibonacci_weights() -> Vec<u64> {
    let mut weights: Vec<u64> = vec![1, 2];
    while let [.., before, last] = weights[..]
        && let Some(next) = before.checked_add(last)
    {
        weights.push(next);
    }
    weights
}

#[inline(always)]
fn spell_in_binary<const N: usize>(values: [u64; N], mut read: impl FnMut(usize)) {
    for place in (0..u64::BITS).rev() {
        let mut symbol = 0;
        for value in values {
            symbol = 2 * symbol + ((value >> place) & 1) as usize;
        }
        read(symbol);
    }
}

#[inline(always)]
fn spell_greedily(mut rest: u64, weights: &[u64], mut read: impl FnMut(usize)) {
    for &weight in weights.iter().rev() {
        let fits = rest >= weight;
        rest -= weight * u64::from(fits);
        read(usize::from(fits));
    }
}

#[inline(always)]
fn spell_by_division<const BASE: u64>(mut rest: u64, mut read: impl FnMut(usize)) {
    let mut buffer = [0u8; u64::BITS as usize];
    let length = u64::MAX.ilog(BASE) as usize + 1;
    let digits = &mut buffer[..length];
    for digit in digits.iter_mut() {
        *digit = (rest % BASE) as u8;
        rest /= BASE;
    }
    for &digit in digits.iter().rev() {
        read(usize::from(digit));
    }
}

/// Nanoseconds an input, to write its digits as text and match them against a pattern.
fn time_regex<const BASE: u64, const N: usize>(
    pattern: &str,
    plain: &PlainWalk<BASE, N>,
    inputs: &[[u64; N]],
) -> f64 {
    let config = dense::Config::new()
        .minimize(true)
        .start_kind(StartKind::Anchored);
    let mut builder = dense::Builder::new();
    let dfa = builder.configure(config).build(pattern).unwrap();
    let mut text = String::new();
    let mut matches = |input: [u64; N]| {
        text.clear();
        match BASE {
            2 => write!(text, "{:b}", input[0]).unwrap(),
            10 => write!(text, "{}", input[0]).unwrap(),
            _ => plain.spell(input, |digit| text.push(char::from(b'0' + digit as u8))),
        }
        let search = Input::new(&text).anchored(Anchored::Yes);
        dfa.try_search_fwd(&search).unwrap().is_some()
    };
    for &input in inputs {
        assert_eq!(matches(input), plain.contains(input));
    }
    time_test(inputs, matches)
}

/// The queries come as closures, so that each is inlined with its own constant tables.
fn print_row<const BASE: u64, const N: usize>(
    predicate: &str,
    contains: impl Fn([u64; N]) -> bool,
    contains_batch: impl Fn(&[[u64; N]], &mut [bool]),
) {
    let compiled = compile(predicate);
    let plain = PlainWalk::<BASE, N>::new(&compiled.automaton_file);
    let mut rng = fastrand::Rng::with_seed(SEED);
    let mut inputs = vec![[0; N]; INPUTS];
    inputs.as_flattened_mut().fill_with(|| rng.u64(..));
    for &input in &inputs {
        assert_eq!(contains(input), plain.contains(input));
    }

    let query_time = time_test(&inputs, contains);
    let walk_time = time_test(&inputs, |input| plain.contains(input));
    let mut results = vec![false; INPUTS];
    let batch_time = time(|| contains_batch(black_box(&inputs), black_box(&mut results)));
    let over_regex = match &compiled.pattern {
        Some(pattern) if N == 1 => {
            let regex_time = time_regex(pattern, &plain, &inputs);
            format!("{:.0}x", regex_time / query_time)
        }
        _ => String::new(),
    };
    println!(
        "| `{predicate}` | {} | {query_time:.1} | {:.1}x | {over_regex} | {:.1}x |",
        plain.live_states,
        walk_time / query_time,
        query_time / batch_time
    );
}

/// Each row is a base, a number of arguments, and a predicate.
macro_rules! print_rows {
    ($($base:expr, $arity:literal, $predicate:literal;)*) => {$(
        print_row::<$base, $arity>(
            $predicate,
            |input| walnut!($predicate).contains(input),
            |inputs, results| walnut!($predicate).contains_batch(inputs, results),
        );
    )*};
}

fn print_table() {
    println!(
        "| Predicate | States | ns a query | Faster than the walk \
         | Faster than `regex-automata` | A batch is faster again by |"
    );
    println!("|---|---|---|---|---|---|");
    print_rows! {
        2, 1, "RS[n]=1";
        2, 1, "T[47*n]=1";
        2, 2, "T[a]=RS[b]";
        2, 2, "n>0 & Ak k<n => T[i+k]=T[i+n+k]";
        2, 3, "T[a+b]=T[c]";
        2, 3, "Ak k<n => T[i+k]=T[j+k]";
        3, 1, "?msd_3 MW[n]=1";
        10, 1, "?msd_10 n%7=0 & n!=7000";
        FIBONACCI, 1, "?msd_fib FTM[n]=1";
    }
}

fn print_fill_time(name: &str, word: Word<1>) {
    let mut letters = vec![0; INPUTS];
    let letter_time = time(|| word.fill(0, black_box(&mut letters)));
    println!("A prefix of {INPUTS} letters of `{name}` takes {letter_time:.2} ns a letter.");
}

fn main() {
    print_table();
    println!();
    print_fill_time("T", walnut!(word T));
    print_fill_time("PR", walnut!(word PR));
    print_fill_time("LE", walnut!(word LE));
    print_fill_time("F", walnut!(word F));
    print_fill_time("PI", walnut!(word PI));
}
