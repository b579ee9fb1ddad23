//! Times the runtime's queries on random `u64`s, beside two plainer ways to run the same automaton.
//! Run with `cargo bench --bench queries`; it prints the table of `docs/performance.md`.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Instant;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input};
use walnut::walnut;
use walnut_compiler::{Options, Session};

const INPUTS: usize = 1 << 14;
const FIBONACCI: u64 = 0;

/// Nanoseconds an input, in the fastest of many passes.
fn time<T>(mut pass: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let started = Instant::now();
        black_box(pass());
        started.elapsed().as_secs_f64() * 1e9 / INPUTS as f64
    };
    (0..60).map(once).fold(f64::MAX, f64::min)
}

/// The automaton as its file has it: a full table with premultiplied states, of which the last is dead.
struct Plain {
    next: Vec<u32>,
    accepts: Vec<bool>,
    symbols: usize,
    weights: Vec<u64>,
    /// For one argument: a regular expression for the same language, if it has a short one.
    pattern: Option<String>,
}

impl Plain {
    fn new(predicate: &str, base: u64, arity: u32) -> Plain {
        let home = tempfile::tempdir().unwrap();
        let mut options = Options::default();
        options.output = Some(home.path().into());
        let reports = Session::new(options).run(&format!("def p \"{predicate}\"; regex p;"));
        let text = std::fs::read_to_string(home.path().join("Result/p.txt")).unwrap();
        let numbers = |line: &str| {
            line.split(' ')
                .filter_map(|field| field.parse().ok())
                .collect::<Vec<usize>>()
        };
        let (states, radix): (Vec<&str>, _) =
            (text.split("\n\n").skip(1).collect(), base.max(2) as usize);
        let symbols = radix.pow(arity);
        let mut next = vec![(states.len() * symbols) as u32; (states.len() + 1) * symbols];
        let mut accepts = vec![false; (states.len() + 1) * symbols];
        for (state, lines) in states.iter().enumerate() {
            accepts[state * symbols] = numbers(lines.lines().next().unwrap())[1] == 1;
            for mut digits in lines.lines().skip(1).map(numbers) {
                let target = digits.pop().unwrap();
                next[state * symbols
                    + digits
                        .iter()
                        .fold(0, |symbol, digit| symbol * radix + digit)] =
                    (target * symbols) as u32;
            }
        }
        let fibonacci = std::iter::successors(Some((1u128, 2u128)), |&(a, b)| Some((b, a + b)))
            .map_while(|pair| u64::try_from(pair.0).ok());
        let pattern = (arity == 1 && !reports[1].failed())
            .then(|| format!("(?:{})$", reports[1].output().trim()));
        Plain {
            next,
            accepts,
            symbols,
            weights: fibonacci.collect(),
            pattern,
        }
    }

    /// Calls `read` with each symbol, most significant first.
    #[inline(always)]
    fn digits<const BASE: u64, const N: usize>(
        &self,
        mut values: [u64; N],
        mut read: impl FnMut(usize),
    ) {
        match BASE {
            2 => (0..64).rev().for_each(|bit| {
                read(
                    values
                        .iter()
                        .fold(0, |symbol, value| 2 * symbol + (value >> bit & 1) as usize),
                )
            }),
            FIBONACCI => self.weights.iter().rev().for_each(|&weight| {
                let digit = values[0] >= weight;
                values[0] -= weight * u64::from(digit);
                read(digit.into());
            }),
            _ => {
                let mut digits = [0u8; 64];
                let length = u64::MAX.ilog(BASE) as usize + 1;
                digits[..length].iter_mut().for_each(|digit| {
                    (*digit, values[0]) = ((values[0] % BASE) as u8, values[0] / BASE)
                });
                digits[..length]
                    .iter()
                    .rev()
                    .for_each(|&digit| read(digit.into()));
            }
        }
    }

    #[inline(always)]
    fn walk<const BASE: u64, const N: usize>(&self, values: [u64; N]) -> bool {
        let mut state = 0;
        self.digits::<BASE, N>(values, |symbol| state = self.next[state + symbol] as usize);
        self.accepts[state]
    }
}

fn row<const BASE: u64, const N: usize>(
    text: &str,
    contains: impl Fn([u64; N]) -> bool,
    batch: impl Fn(&[[u64; N]], &mut [bool]),
) {
    let plain = Plain::new(text, BASE, N as u32);
    let mut rng = fastrand::Rng::with_seed(7);
    let inputs: Vec<[u64; N]> = (0..INPUTS).map(|_| [(); N].map(|()| rng.u64(..))).collect();
    let count =
        |test: &dyn Fn([u64; N]) -> bool| inputs.iter().filter(|&&input| test(input)).count();
    assert!(
        inputs
            .iter()
            .all(|&input| contains(input) == plain.walk::<BASE, N>(input))
    );
    let ours = time(|| {
        black_box(&inputs)
            .iter()
            .filter(|&&input| contains(input))
            .count()
    });
    let walked = time(|| {
        black_box(&inputs)
            .iter()
            .filter(|&&input| plain.walk::<BASE, N>(input))
            .count()
    });
    let mut results = vec![false; INPUTS];
    let batched = time(|| batch(black_box(&inputs), black_box(&mut results)));
    let by_regex = plain.pattern.as_ref().map_or("".to_string(), |pattern| {
        let dfa = dense::Builder::new()
            .configure(
                dense::Config::new()
                    .minimize(true)
                    .start_kind(StartKind::Anchored),
            )
            .build(pattern)
            .unwrap();
        let matches = |input: [u64; N], text: &mut String| {
            text.clear();
            match BASE {
                2 => write!(text, "{:b}", input[0]).unwrap(),
                10 => write!(text, "{}", input[0]).unwrap(),
                _ => plain
                    .digits::<BASE, N>(input, |digit| text.push(char::from(b'0' + digit as u8))),
            }
            dfa.try_search_fwd(&Input::new(text).anchored(Anchored::Yes))
                .unwrap()
                .is_some()
        };
        assert_eq!(
            count(&|input| matches(input, &mut String::new())),
            count(&contains)
        );
        let mut text = String::new();
        format!(
            "{:.0}x",
            time(|| black_box(&inputs)
                .iter()
                .filter(|&&input| matches(input, &mut text))
                .count())
                / ours
        )
    });
    println!(
        "| `{text}` | {} | {ours:.1} | {:.1}x | {by_regex} | {:.1}x |",
        plain.next.len() / plain.symbols - 1,
        walked / ours,
        ours / batched
    );
}

macro_rules! rows {
    ($($base:expr, $arity:literal, $text:literal;)*) => {$(
        row::<$base, $arity>($text, |input| walnut!($text).contains(input), |inputs, results| walnut!($text).contains_batch(inputs, results));
    )*};
}

fn main() {
    println!(
        "| Predicate | States | ns a query | Faster than the walk | Faster than `regex-automata` | A batch is faster again by |\n|---|---|---|---|---|---|"
    );
    rows! {
        2, 1, "T[n]=1";
        2, 1, "Ek n=7*k";
        2, 1, "Ek n=97*k";
        2, 2, "T[a]=RS[b]";
        2, 2, "Ek a+2*b=5*k";
        2, 2, "n>0 & Ak k<n => T[i+k]=T[i+n+k]";
        2, 3, "T[a]+T[b]=T[c]";
        2, 3, "Ek a+2*b+c=3*k";
        2, 3, "Ak k<n => T[i+k]=T[j+k]";
        3, 1, "?msd_3 MW[n]=1";
        10, 1, "?msd_10 Ek n=3*k";
        10, 1, "?msd_10 Ek n=7*k";
        FIBONACCI, 1, "?msd_fib FTM[n]=1";
        FIBONACCI, 1, "?msd_fib Ek n=3*k";
    }
    let inputs: Vec<u64> = (0..INPUTS).map(|_| fastrand::u64(..)).collect();
    let by_table = time(|| {
        black_box(&inputs)
            .iter()
            .filter(|&&n| walnut!("T[n]=1").contains([n]))
            .count()
    });
    let by_parity = time(|| {
        black_box(&inputs)
            .iter()
            .filter(|n| n.count_ones() % 2 == 1)
            .count()
    });
    println!(
        "\n`count_ones` decides `T[n]=1` in {by_parity:.2} ns, {:.1} times as fast as the table.\n",
        by_table / by_parity
    );
    let mut letters = vec![0; INPUTS];
    for (name, word) in [
        ("T", walnut!(word T)),
        ("PR", walnut!(word PR)),
        ("LE", walnut!(word LE)),
        ("F", walnut!(word F)),
        ("PI", walnut!(word PI)),
    ] {
        println!(
            "A prefix of {INPUTS} letters of `{name}` takes {:.2} ns a letter.",
            time(|| word.fill(0, black_box(&mut letters)))
        );
    }
}
