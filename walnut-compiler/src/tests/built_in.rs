//! The built-in words and systems against definitions that use no automaton.

use num_bigint::BigInt;

use super::{check, session};
use crate::base::meter::Meter;
use crate::numeration::SystemName;
use crate::syntax::ItemKind;

/// Letter `n` of the fixed point from 0, found by descending through the lengths of the images.
fn morphic(images: &[&str], mut n: u64) -> i32 {
    let image = |letter: usize| images[letter].bytes().map(|byte| usize::from(byte - b'0'));
    let mut lengths = vec![vec![1; images.len()]];
    while let Some(last) = lengths.last().filter(|last| last[0] <= n) {
        lengths.push(
            (0..images.len())
                .map(|letter| image(letter).map(|child| last[child]).sum())
                .collect(),
        );
    }
    let descend = |letter: usize, lengths: &Vec<u64>| {
        image(letter)
            .find(|&child| n.checked_sub(lengths[child]).map(|rest| n = rest).is_none())
            .unwrap()
    };
    lengths.iter().rev().skip(1).fold(0, descend) as i32
}

pub(super) fn weights(family: &str) -> Vec<u64> {
    let (mut weights, factors): (Vec<u64>, &[i64]) = match family {
        "fib" => (vec![1, 2], &[1, 1]),
        "trib" => (vec![1, 2, 4], &[1, 1, 1]),
        "pell" => (vec![1, 2], &[2, 1]),
        "nara" => (vec![1, 2, 3], &[1, 0, 1]),
        "kim" => (vec![1, 3], &[2, 2]),
        _ => (vec![1, 2, 4], &[2, -1, 1]),
    };
    while weights.len() < 30 {
        weights.push(
            weights
                .iter()
                .rev()
                .zip(factors)
                .map(|(&weight, factor)| weight as i64 * factor)
                .sum::<i64>() as u64,
        );
    }
    weights
}

fn greedy(family: &str, mut n: u64) -> Vec<u32> {
    let digits = weights(family).into_iter().rev().map(|weight| {
        let digit = n / weight;
        n %= weight;
        digit as u32
    });
    digits.skip_while(|&digit| digit == 0).collect()
}

/// The point after `n` steps of Hilbert's curve in a square of side 256.
fn hilbert(n: u64) -> (i64, i64) {
    (0..8).fold((0, 0), |(x, y), level| {
        match (n >> (2 * level) & 3, 1 << level) {
            (0, _) => (y, x),
            (1, side) => (x, y + side),
            (2, side) => (x + side, y + side),
            (_, side) => (2 * side - 1 - y, side - 1 - x),
        }
    })
}

pub(super) fn letter(word: &str, n: u64) -> i32 {
    let binary = format!("{n:b}");
    let parity = |count: usize| count as i32 % 2;
    let ternary = || {
        std::iter::successors(Some(n), |rest| (*rest > 2).then_some(rest / 3)).map(|rest| rest % 3)
    };
    match word {
        "T" => parity(n.count_ones() as usize),
        "TTM" => parity(binary.trim_start_matches('0').matches('0').count()),
        "VTM" => {
            (0..)
                .filter(|&position| letter("T", position) == 0)
                .skip(n as usize)
                .take(2)
                .fold(0, |first, zero| zero as i32 - first)
                - 1
        }
        "PD" => 1 - parity((n + 1).trailing_zeros() as usize),
        "RS" => parity((n & n >> 1).count_ones() as usize),
        "P" | "PR" => ((n + 1) >> (n + 1).trailing_zeros() >> 1 & 1) as i32,
        "BS" => i32::from(n == 0 || binary.split('1').all(|zeros| zeros.len() % 2 == 0)),
        "SB" => i32::from(binary.starts_with("11")),
        "P2" => i32::from(n.is_power_of_two()),
        "CA" => i32::from(ternary().all(|digit| digit != 1)),
        "SC" => i32::from(ternary().find(|&digit| digit != 1) == Some(2)),
        "MW" => parity(ternary().filter(|&digit| digit == 2).count()),
        // The moves from peg to peg, in the order 1-2, 2-1, 1-3 reversed, 1-3, 2-3, 3-2.
        "TH" => {
            let from = ((n + 1) & n) % 3;
            let to = (((n + 1) | n) + 1) % 3;
            [(0, 2), (2, 0), (1, 0), (0, 1), (2, 1), (1, 2)]
                .iter()
                .position(|&step| step == (from, to))
                .unwrap() as i32
        }
        "HC" => {
            let from = hilbert(n);
            let to = hilbert(n + 1);
            [(1, 0), (0, 1), (-1, 0), (0, -1)]
                .iter()
                .position(|&step| step == (to.0 - from.0, to.1 - from.1))
                .unwrap() as i32
        }
        "DEJ" => morphic(
            &[
                "0120212012102120210",
                "1201020120210201021",
                "2012101201021012102",
            ],
            n,
        ),
        "LE" => morphic(&["0121021201210", "1202102012021", "2010210120102"], n),
        "F" => morphic(&["01", "0"], n),
        "FTM" => parity(greedy("fib", n).iter().sum::<u32>() as usize),
        "RF" => parity(
            (1..=n)
                .filter(|&position| letter("F", position) == 0)
                .count(),
        ),
        "TR" => morphic(&["01", "02", "0"], n),
        "NA" => morphic(&["01", "2", "0"], n),
        "KP" => 1 - morphic(&["001", "00"], n),
        "PI" => morphic(&["01", "21", "0"], n),
        _ => panic!("{word} has no definition here"),
    }
}

#[test]
fn words_of_one_index_follow_their_definitions() {
    for name in ItemKind::Word
        .built_in_names()
        .into_iter()
        .filter(|name| !["PF", "FOLD", "SCA"].contains(name))
    {
        let automaton = session().word(name).unwrap();
        for n in 0..700 {
            assert_eq!(
                automaton.word().unwrap().at([n]),
                letter(name, n),
                "{name}[{n}]"
            );
        }
    }
}

#[test]
fn the_carpet_has_its_holes() {
    let carpet = session().word("SCA").unwrap();
    for (x, y) in (0..81).flat_map(|x| (0..81).map(move |y| (x, y))) {
        assert_eq!(
            carpet.word().unwrap().at([x, y]) == 0,
            [1, 3, 9, 27]
                .iter()
                .any(|side| x / side % 3 == 1 && y / side % 3 == 1)
        );
    }
}

#[test]
fn paperfolding_words_are_folded_paper() {
    let session = session();
    for choice in 0..32 {
        let folds: Vec<i32> = (0..5).map(|bit| 2 * (choice >> bit & 1) - 1).collect();
        let paper = folds.iter().fold(Vec::new(), |paper: Vec<i32>, &fold| {
            paper
                .iter()
                .copied()
                .chain([fold])
                .chain(paper.iter().rev().map(|crease| -crease))
                .collect()
        });
        for (name, extra) in [("PF", &[][..]), ("FOLD", &[0, 0])] {
            let word = super::stored(&session, name);
            let at = |n: usize| {
                let symbols = folds.iter().chain(extra).enumerate().map(|(bit, &fold)| {
                    word.dfa.alphabet().symbol([
                        word.tracks[0].position(fold).unwrap(),
                        (n >> bit & 1) as u32,
                    ])
                });
                crate::numeration::letter_of(word.dfa.run(symbols)).unwrap()
            };
            assert_eq!((1..32).map(at).collect::<Vec<_>>(), paper);
            assert!(at(0) == 0 && (name == "PF" || at(33) == 0));
        }
    }
}

#[test]
fn systems_have_their_weights() {
    let session = session();
    let meter = Meter::default();
    let system = |family: &str| {
        session
            .library
            .system(&SystemName::parse(family), &meter)
            .unwrap()
    };
    for family in ["fib", "trib", "pell", "nara", "kim", "pisot4"] {
        (0..2000).for_each(|n| {
            assert_eq!(
                system(family).encode(&n.into(), &meter).unwrap(),
                Some(greedy(family, n)),
                "{n} in {family}"
            )
        });
    }
    for (family, weights) in [
        (
            "neg_fib",
            &[1, -1, 2, -3, 5, -8, 13, -21, 34, -55, 89, -144][..],
        ),
        ("neg_3", &[1, -3, 9, -27, 81, -243]),
    ] {
        for n in -80..80 {
            let digits = system(family).encode(&n.into(), &meter).unwrap().unwrap();
            assert_eq!(
                digits
                    .iter()
                    .rev()
                    .zip(weights)
                    .map(|(&digit, weight)| digit as i32 * weight)
                    .sum::<i32>(),
                n
            );
            assert!(
                system(family)
                    .numbers()
                    .run(digits.iter().copied().map(crate::automata::Symbol::new))
                    == 1
                    && system(family).decode(&digits, &meter).unwrap() == Some(BigInt::from(n))
            );
        }
    }
}

#[test]
fn long_numbers_are_spelt_and_read_back() {
    let mut session = session();
    super::run(&mut session, "ost o [0 2] [3 1];");
    let meter = Meter::default();
    for family in ["fib", "nara", "o", "neg_fib", "neg_2", "10"] {
        let system = session
            .library
            .system(&SystemName::parse(family), &meter)
            .unwrap();
        // The lengths pass through several multiples of the distance between checkpoints.
        for bits in (1..800).step_by(if family == "fib" { 1 } else { 37 }) {
            let value: BigInt = (BigInt::from(1) << bits) / 3
                * if system.has_negatives() && bits % 2 == 0 {
                    -1
                } else {
                    1
                };
            let digits = system.encode(&value, &meter).unwrap().unwrap();
            assert!(
                system
                    .numbers()
                    .run(digits.iter().copied().map(crate::automata::Symbol::new))
                    == 1
                    && digits.first() != Some(&0)
            );
            assert_eq!(
                system.decode(&digits, &meter).unwrap(),
                Some(value),
                "{bits} bits in {family}"
            );
        }
    }
}

#[test]
fn running_sums_run() {
    check(&[
        (
            "transduce W RUNSUM2 T; values W 8;",
            "0, 1, 0, 0, 1, 1, 1, 0\n",
        ),
        (
            "transduce W RUNSUM3 TR; values W 8;",
            "0, 1, 1, 0, 0, 1, 1, 1\n",
        ),
        (
            "transduce W RUNSUM4 HC; values W 8;",
            "0, 1, 3, 0, 1, 1, 0, 0\n",
        ),
    ]);
}
