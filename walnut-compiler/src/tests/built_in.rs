//! The built-in words and systems against definitions that use no automaton.

use num_bigint::BigInt;
use walnut_automata::automata::Symbol;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, letter_of};

use super::definitions::{self, greedy_digits, weights};
use super::harness::{check, session, session_after, stored, stored_system};
use crate::syntax::ItemKind;

#[test]
fn words_of_one_index_follow_their_definitions() {
    const WORDS_OF_TWO_INDICES: [&str; 3] = ["PF", "FOLD", "SCA"];
    for name in ItemKind::Word.built_in_names() {
        if WORDS_OF_TWO_INDICES.contains(&name) {
            continue;
        }
        let automaton = session().word(name).unwrap();
        let word = automaton.word().unwrap();
        for n in 0..700 {
            assert_eq!(word.at([n]), definitions::letter(name, n), "{name}[{n}]");
        }
    }
}

#[test]
fn the_carpet_has_its_holes() {
    let automaton = session().word("SCA").unwrap();
    let carpet = automaton.word().unwrap();
    for x in 0..81 {
        for y in 0..81 {
            let is_in_middle_square = |side| x / side % 3 == 1 && y / side % 3 == 1;
            let is_hole = [1, 3, 9, 27].into_iter().any(is_in_middle_square);
            assert_eq!(carpet.at([x, y]), i32::from(!is_hole), "at {x}, {y}");
        }
    }
}

#[test]
fn paperfolding_words_are_folded_paper() {
    const FOLDS: usize = 5;
    let session = session();
    let exact = stored(&session, "PF");
    let padded = stored(&session, "FOLD");
    for choice in 0..1 << FOLDS {
        let direction = |bit: usize| if choice >> bit & 1 == 1 { 1 } else { -1 };
        let folds: Vec<i32> = (0..FOLDS).map(direction).collect();
        let padded_folds = [&folds[..], &[0, 0]].concat();
        // Creases are numbered from 1, and the letter is 0 where there is none.
        let letters = [vec![0], creases(&folds)].concat();
        for (n, &letter) in letters.iter().enumerate() {
            assert_eq!(crease_at(&exact, &folds, n), letter, "{n} of {folds:?}");
            assert_eq!(
                crease_at(&padded, &padded_folds, n),
                letter,
                "{n} of {folds:?}"
            );
        }
        assert_eq!(crease_at(&padded, &padded_folds, letters.len() + 1), 0);
    }
}

/// Each unfolding shows the creases so far, the new one, and then the old ones from behind.
fn creases(folds: &[i32]) -> Vec<i32> {
    let mut creases: Vec<i32> = Vec::new();
    for &fold in folds {
        let mirrored: Vec<i32> = creases.iter().rev().map(|crease| -crease).collect();
        creases.push(fold);
        creases.extend(mirrored);
    }
    creases
}

/// Runs a paperfolding word on the folds and on the bits of `n`, the least significant first.
fn crease_at(word: &Automaton, folds: &[i32], n: usize) -> i32 {
    let mut string = Vec::new();
    for (place, &fold) in folds.iter().enumerate() {
        let fold_digit = word.tracks[0].position(fold).unwrap();
        let bit = (n >> place & 1) as u32;
        string.push(word.dfa.alphabet().symbol([fold_digit, bit]));
    }
    letter_of(word.dfa.run(string)).unwrap()
}

#[test]
fn positive_systems_are_greedy() {
    let session = session();
    for family in ["fib", "trib", "pell", "nara", "kim", "pisot4"] {
        let system = stored_system(&session, family);
        let weights = weights(family);
        for n in 0..2000 {
            let digits = system.encode(&n.into(), &Meter::default()).unwrap();
            assert_eq!(digits, Some(greedy_digits(&weights, n)), "{n} in {family}");
        }
    }
}

#[test]
fn negative_systems_have_their_weights() {
    const NEGATIVE_FIBONACCI: &[i32] = &[1, -1, 2, -3, 5, -8, 13, -21, 34, -55, 89, -144];
    const NEGATIVE_THREE: &[i32] = &[1, -3, 9, -27, 81, -243];
    let session = session();
    for (family, weights) in [("neg_fib", NEGATIVE_FIBONACCI), ("neg_3", NEGATIVE_THREE)] {
        let system = stored_system(&session, family);
        for n in -80..80 {
            let digits = checked_digits(&system, &n.into());
            let mut sum = 0;
            for (place, &digit) in digits.iter().rev().enumerate() {
                sum += digit as i32 * weights[place];
            }
            assert_eq!(sum, n, "in {family}");
        }
    }
}

#[test]
fn long_numbers_are_spelt_and_read_back() {
    /// The lengths pass through several multiples of the distance between checkpoints.
    const MOST_BITS: usize = 800;
    /// One system gets every length, which is slow. The others get lengths this far apart.
    const BITS_APART: usize = 37;
    let session = session_after("ost o [0 2] [3 1];");
    for family in ["fib", "nara", "o", "neg_fib", "neg_2", "10"] {
        let system = stored_system(&session, family);
        let step = if family == "fib" { 1 } else { BITS_APART };
        for bits in (1..MOST_BITS).step_by(step) {
            let mut number: BigInt = (BigInt::from(1) << bits) / 3;
            if system.has_negatives() && bits.is_multiple_of(2) {
                number = -number;
            }
            checked_digits(&system, &number);
        }
    }
}

/// The digits of `number`, which must be valid, have no padding, and read back to it.
#[track_caller]
fn checked_digits(system: &System, number: &BigInt) -> Vec<u32> {
    let meter = Meter::default();
    let digits = system.encode(number, &meter).unwrap().unwrap();
    assert_eq!(
        system
            .numbers()
            .run(digits.iter().copied().map(Symbol::new)),
        1,
        "{number}"
    );
    assert_ne!(digits.first(), Some(&0), "{number}");
    let read_back = system.decode(&digits, &meter).unwrap();
    assert_eq!(read_back.as_ref(), Some(number));
    digits
}

#[test]
fn running_sums_run() {
    check(
        "transduce W RUNSUM2 T; values W 8;",
        &["W: 8 states", "0, 1, 0, 0, 1, 1, 1, 0"],
    );
    check(
        "transduce W RUNSUM3 TR; values W 8;",
        &["W: 81 states", "0, 1, 1, 0, 0, 1, 1, 1"],
    );
    check(
        "transduce W RUNSUM4 HC; values W 8;",
        &["W: 34 states", "0, 1, 3, 0, 1, 1, 0, 0"],
    );
}
