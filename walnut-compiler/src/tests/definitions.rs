//! The built-in words and number systems, defined again by arithmetic on integers.
//!
//! Nothing here uses an automaton, so the engine can be compared with it.

/// The weights go up to this, which is beyond every number that a test spells greedily.
const WEIGHTS_REACH: u64 = 1 << 32;

/// The weights of the places of a system without negative numbers, the least first.
pub fn weights(family: &str) -> Vec<u64> {
    match family {
        "fib" => recurrence(&[1, 2], &[1, 1]),
        "trib" => recurrence(&[1, 2, 4], &[1, 1, 1]),
        "pell" => recurrence(&[1, 2], &[2, 1]),
        "nara" => recurrence(&[1, 2, 3], &[1, 0, 1]),
        "kim" => recurrence(&[1, 3], &[2, 2]),
        "pisot4" => recurrence(&[1, 2, 4], &[2, -1, 1]),
        base => recurrence(&[1], &[base.parse().expect("a base")]),
    }
}

/// Each term after `first_terms` is `factors[0]` times the last, plus `factors[1]` times the one
/// before that, and so on.
pub fn recurrence(first_terms: &[u64], factors: &[i64]) -> Vec<u64> {
    let mut terms = first_terms.to_vec();
    while terms[terms.len() - 1] < WEIGHTS_REACH {
        let mut next = 0;
        for (&term, factor) in terms.iter().rev().zip(factors) {
            next += term as i64 * factor;
        }
        terms.push(next as u64);
    }
    terms
}

/// The digits of `n` without padding, the most significant first, each as large as it can be.
pub fn greedy_digits(weights: &[u64], n: u64) -> Vec<u32> {
    let places = weights.partition_point(|&weight| weight <= n);
    assert!(places < weights.len(), "{n} needs more weights");
    let mut digits = Vec::new();
    let mut rest = n;
    for weight in weights[..places].iter().rev() {
        digits.push((rest / weight) as u32);
        rest %= weight;
    }
    digits
}

/// Letter `n` of a built-in word of one index.
pub fn letter(word: &str, n: u64) -> i32 {
    match word {
        "T" => parity(n.count_ones()),
        "TTM" => parity(count_of(0, &digits_in_base(2, n))),
        "VTM" => ones_between_zeros_of_thue_morse(n),
        "PD" => 1 - parity((n + 1).trailing_zeros()),
        // Each 1 of `n & (n >> 1)` is an occurrence of the digits 11.
        "RS" => parity((n & (n >> 1)).count_ones()),
        "P" | "PR" => paperfolding(n),
        "BS" => has_only_even_runs_of_zeros(n).into(),
        "SB" => digits_in_base(2, n).starts_with(&[1, 1]).into(),
        "P2" => n.is_power_of_two().into(),
        "CA" => (count_of(1, &digits_in_base(3, n)) == 0).into(),
        "SC" => stewart_choral(n),
        "MW" => parity(count_of(2, &digits_in_base(3, n))),
        "TH" => hanoi_move(n),
        "HC" => hilbert_move(n),
        "DEJ" => fixed_point(&DEJEAN, n),
        "LE" => fixed_point(&LEECH, n),
        "F" => fixed_point(&["01", "0"], n),
        "FTM" => parity(count_of(1, &greedy_digits(&weights("fib"), n))),
        "RF" => rote_fibonacci(n),
        "TR" => fixed_point(&["01", "02", "0"], n),
        "NA" => fixed_point(&["01", "2", "0"], n),
        "KP" => 1 - fixed_point(&["001", "00"], n),
        "PI" => fixed_point(&["01", "21", "0"], n),
        _ => panic!("{word} has no definition here"),
    }
}

const DEJEAN: [&str; 3] = [
    "0120212012102120210",
    "1201020120210201021",
    "2012101201021012102",
];
const LEECH: [&str; 3] = ["0121021201210", "1202102012021", "2010210120102"];

fn parity(count: u32) -> i32 {
    (count % 2) as i32
}

fn count_of(wanted: u32, digits: &[u32]) -> u32 {
    digits.iter().filter(|&&digit| digit == wanted).count() as u32
}

/// Without padding, the most significant first.
fn digits_in_base(base: u64, n: u64) -> Vec<u32> {
    let mut digits = Vec::new();
    let mut rest = n;
    while rest > 0 {
        digits.push((rest % base) as u32);
        rest /= base;
    }
    digits.reverse();
    digits
}

/// The number of ones between zero number `n` of the Thue-Morse word and the next zero.
fn ones_between_zeros_of_thue_morse(n: u64) -> i32 {
    // Of the positions 2k and 2k + 1 exactly one has a zero, and it is the first if `T[k]` is 0.
    let position_of_zero = |k: u64| 2 * k + letter("T", k) as u64;
    (position_of_zero(n + 1) - position_of_zero(n) - 1) as i32
}

/// The bit to the left of the lowest 1 of `n + 1`.
fn paperfolding(n: u64) -> i32 {
    let odd_part = (n + 1) >> (n + 1).trailing_zeros();
    (odd_part % 4 == 3).into()
}

fn has_only_even_runs_of_zeros(n: u64) -> bool {
    let digits = digits_in_base(2, n);
    let mut runs = digits.split(|&digit| digit == 1);
    runs.all(|zeros| zeros.len().is_multiple_of(2))
}

/// Whether the last ternary digit that is not 1 is 2.
fn stewart_choral(n: u64) -> i32 {
    let digits = digits_in_base(3, n);
    let last = digits.into_iter().rfind(|&digit| digit != 1);
    (last == Some(2)).into()
}

/// The parity of the number of zeros among letters 1 to `n` of the Fibonacci word.
fn rote_fibonacci(n: u64) -> i32 {
    let zeros = (1..=n).filter(|&position| letter("F", position) == 0);
    parity(zeros.count() as u32)
}

/// Move `n` of the shortest solution of the Tower of Hanoi, as its place among the six moves.
fn hanoi_move(n: u64) -> i32 {
    const MOVES: [[u64; 2]; 6] = [[0, 2], [2, 0], [1, 0], [0, 1], [2, 1], [1, 2]];
    let from_peg = ((n + 1) & n) % 3;
    let to_peg = (((n + 1) | n) + 1) % 3;
    index_of([from_peg, to_peg], &MOVES)
}

/// Step `n` of Hilbert's curve: 0 is right, 1 up, 2 left and 3 down.
fn hilbert_move(n: u64) -> i32 {
    const MOVES: [[i64; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
    let [from_x, from_y] = hilbert_point(n);
    let [to_x, to_y] = hilbert_point(n + 1);
    index_of([to_x - from_x, to_y - from_y], &MOVES)
}

/// The point after `n` steps of Hilbert's curve.
fn hilbert_point(n: u64) -> [i64; 2] {
    /// Each level mirrors the curve, so an even number of them leaves the first step to the right.
    const LEVELS: u32 = 8;
    let mut point = [0, 0];
    // Each digit of `n` in base 4 puts the square so far into one quarter of a larger square.
    for level in 0..LEVELS {
        let [x, y] = point;
        let side = 1 << level;
        point = match n / 4u64.pow(level) % 4 {
            0 => [y, x],
            1 => [x, y + side],
            2 => [x + side, y + side],
            _ => [2 * side - 1 - y, side - 1 - x],
        };
    }
    point
}

fn index_of<T: PartialEq>(wanted: T, items: &[T]) -> i32 {
    items.iter().position(|item| *item == wanted).unwrap() as i32
}

/// Letter `n` of the fixed point that starts with 0, of the morphism with these images.
fn fixed_point(images: &[&str], n: u64) -> i32 {
    let image = |letter: usize| images[letter].bytes().map(|byte| usize::from(byte - b'0'));

    // `levels[k][a]` is the length of what the morphism makes of the letter `a` in `k` steps.
    let mut levels = Vec::new();
    let mut lengths = vec![1; images.len()];
    while lengths[0] <= n {
        let next_length = |letter| image(letter).map(|child| lengths[child]).sum();
        let next_lengths = (0..images.len()).map(next_length).collect();
        levels.push(lengths);
        lengths = next_lengths;
    }

    // Go down from 0, each time into the letter of the image whose part holds the position.
    let mut letter = 0;
    let mut offset = n;
    for lengths in levels.iter().rev() {
        for child in image(letter) {
            if offset < lengths[child] {
                letter = child;
                break;
            }
            offset -= lengths[child];
        }
    }
    letter as i32
}
