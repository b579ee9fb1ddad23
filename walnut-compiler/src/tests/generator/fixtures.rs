//! Words and automata that are more than functions of numbers: they are partial, depend on padding,
//! or read digits that spell no number.
//!
//! Here each is a function of the digits. `home.rs` defines it a second time, for the engine.

use super::settings::Setting;
use crate::tests::definitions::{self, greedy_digits};

/// Words that look at single digits, and so are small in every system. No padding changes them.
pub const DIGIT_WORDS: [&str; 3] = ["PART", "HOLE", "TWIN"];
/// Words that divide their index, and so are large where the adder is. No padding changes them.
pub const ARITHMETIC_WORDS: [&str; 2] = ["DOUBLED", "THIRDS"];
/// It has a letter only if there is padding. Once the engine has repaired the padding of a formula
/// that uses it, padding no longer matters, in either direction.
pub const WORD_NEEDING_PADDING: &str = "ROOM";
/// Its letter says whether there is padding. In lsd even a repaired formula that uses it depends on
/// padding, and integers cannot say what a formula around that means.
pub const WORD_SEEING_PADDING: &str = "LEAD";

#[derive(Clone, Copy)]
pub struct PaddedAutomaton {
    pub name: &'static str,
    pub arity: usize,
    pub accepts: fn(&[Input]) -> bool,
}

/// Like [`WORD_NEEDING_PADDING`].
pub const AUTOMATON_NEEDING_PADDING: PaddedAutomaton = PaddedAutomaton {
    name: "roomy",
    arity: 1,
    accepts: |inputs| inputs[0].digits.starts_with(&[0, 0]) && inputs[0].digits.ends_with(&[1]),
};

/// All but the first are like [`WORD_SEEING_PADDING`].
pub const PADDED_AUTOMATA: [PaddedAutomaton; 3] = [
    AUTOMATON_NEEDING_PADDING,
    PaddedAutomaton {
        name: "bare",
        arity: 1,
        accepts: |inputs| inputs[0].digits.starts_with(&[1]),
    },
    PaddedAutomaton {
        name: "longer",
        arity: 2,
        accepts: |inputs| inputs[0].digits.starts_with(&[0]) && inputs[1].digits.starts_with(&[1]),
    },
];

/// No fixture tells more zeros of padding than this from this many.
pub const MOST_PADDING: usize = 3;

/// A number as an automaton is given it.
pub struct Input {
    pub value: u64,
    /// The most significant first, with the padding.
    pub digits: Vec<u32>,
}

impl Input {
    pub fn padded_to(mut self, length: usize) -> Input {
        while self.digits.len() < length {
            self.digits.insert(0, 0);
        }
        self
    }

    fn is_padded(&self) -> bool {
        self.digits.first() == Some(&0)
    }

    fn nonzero_digits(&self) -> i64 {
        self.digits.iter().filter(|&&digit| digit != 0).count() as i64
    }
}

/// The words of one setting.
pub struct Fixtures {
    weights: Vec<u64>,
    largest_digit: u32,
}

impl Fixtures {
    pub fn new(setting: &Setting) -> Fixtures {
        Fixtures {
            weights: setting.weights(),
            largest_digit: setting.largest_digit(),
        }
    }

    /// Without padding.
    pub fn input(&self, value: u64) -> Input {
        let digits = greedy_digits(&self.weights, value);
        Input { value, digits }
    }

    /// The letter of a fixture or a built-in word, if it has one there.
    pub fn letter(&self, word: &str, input: &Input) -> Option<i64> {
        let count = input.nonzero_digits();
        match word {
            "PART" => (count < 3).then_some(count),
            "HOLE" => (count % 3 != 2).then_some(count % 3),
            "DOUBLED" => {
                const IMAGES: [[i64; 2]; 2] = [[1, 2], [2, 3]];
                let source = self.letter("HOLE", &self.input(input.value / 2))?;
                Some(IMAGES[source as usize][input.value as usize % 2])
            }
            "THIRDS" if input.value.is_multiple_of(3) => Some(2),
            "THIRDS" => Some(1),
            "TWIN" => {
                // In systems such as `fib`, these digits are part of no number.
                let twins = [self.largest_digit; 2];
                let has_twins = input.digits.windows(2).any(|pair| pair == twins);
                Some(has_twins.into())
            }
            WORD_NEEDING_PADDING => input.is_padded().then_some(count % 2),
            WORD_SEEING_PADDING if input.is_padded() || input.digits.is_empty() => Some(0),
            WORD_SEEING_PADDING => Some(2),
            built_in => Some(definitions::letter(built_in, input.value).into()),
        }
    }
}
