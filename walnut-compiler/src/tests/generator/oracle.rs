//! Decides generated formulas on integers, by the rules of `docs/language.md`.
//!
//! It tries each value of a quantified variable in turn. That is slow, and easy to believe.

use std::collections::BTreeSet;

use num_integer::Integer;

use super::fixtures::{ARITHMETIC_WORDS, DIGIT_WORDS, Fixtures, Input, MOST_PADDING};
use super::formula::{Formula, Interval, Term, VARIABLE_NAMES};
use super::settings::Setting;

/// Each word shows all its letters before this index.
const ALL_LETTERS_SEEN: u64 = 200;

/// A value for each variable.
type Assignment = [i64; VARIABLE_NAMES.len()];

pub struct Oracle {
    is_signed: bool,
    fixtures: Fixtures,
    /// Each word with each of its letters.
    occurrences: BTreeSet<(&'static str, i64)>,
}

impl Oracle {
    pub fn new(setting: &Setting) -> Oracle {
        let mut oracle = Oracle {
            is_signed: setting.is_signed(),
            fixtures: Fixtures::new(setting),
            occurrences: BTreeSet::new(),
        };
        if !setting.is_signed() {
            for word in [&DIGIT_WORDS[..], &ARITHMETIC_WORDS, setting.words].concat() {
                oracle.note_letters_of(word);
            }
        }
        oracle
    }

    fn note_letters_of(&mut self, word: &'static str) {
        for index in 0..ALL_LETTERS_SEEN {
            if let Some(letter) = self.fixtures.letter(word, &self.fixtures.input(index)) {
                self.occurrences.insert((word, letter));
            }
        }
    }

    /// Whether a formula of `Reach::Decidable` holds at these values of `a` and `b`.
    pub fn decide(&self, formula: &Formula, [a, b]: [i64; 2]) -> bool {
        self.holds(formula, [a, b, 0, 0])
    }

    fn holds(&self, formula: &Formula, values: Assignment) -> bool {
        let value = |term| self.value(term, values);
        match formula {
            Formula::Comparison {
                left,
                operator,
                right,
            } => compare(value(left), operator, value(right)),
            Formula::PaddedComparison {
                left,
                operator,
                right,
            } => self.compare_with_some_padding(left, operator, right, values),
            Formula::IsMultipleOfThree(term) => value(term).is_some_and(|number| number % 3 == 0),
            Formula::IsLess(left, right) => compare(value(left), "<", value(right)),
            Formula::PaddedCall {
                automaton,
                arguments,
            } => {
                let arguments: Vec<&Term> = arguments.iter().collect();
                self.with_some_padding(&arguments, values, automaton.accepts)
            }
            Formula::Occurs { word, letter } => self.occurrences.contains(&(word, *letter)),
            Formula::Not(inner) => !self.holds(inner, values),
            Formula::Connected {
                left,
                connective,
                right,
            } => connect(
                self.holds(left, values),
                connective,
                self.holds(right, values),
            ),
            Formula::ForAll(interval, body) => {
                let mut assignments = self.assignments(interval, values);
                assignments.all(|inner| self.holds(body, inner))
            }
            Formula::Exists(interval, body) => {
                let mut assignments = self.assignments(interval, values);
                assignments.any(|inner| self.holds(body, inner))
            }
            Formula::HasDigitOne(_) | Formula::ReversedTwice(_) | Formula::Unbounded { .. } => {
                panic!("integers cannot decide {formula}")
            }
        }
    }

    /// `None` where a difference or a letter does not exist.
    fn value(&self, term: &Term, values: Assignment) -> Option<i64> {
        match term {
            Term::Constant(value) | Term::LetterConstant(value) => Some(*value),
            Term::Variable(variable) => Some(values[*variable]),
            Term::Letter { word, index } => {
                let index = self.value(index, values)?;
                let input = self.fixtures.input(index as u64);
                self.fixtures.letter(word, &input)
            }
            Term::Arithmetic {
                left,
                operator,
                right,
            } => {
                let left = self.value(left, values)?;
                let right = self.value(right, values)?;
                let result = calculate(left, *operator, right);
                (self.is_signed || result >= 0).then_some(result)
            }
        }
    }

    /// `values` with each value of the interval in turn.
    fn assignments(
        &self,
        interval: &Interval,
        values: Assignment,
    ) -> impl Iterator<Item = Assignment> {
        let low = self.value(&interval.low, values);
        let high = self.value(&interval.high, values);
        let range = match (low, high) {
            (Some(low), Some(high)) => low..Integer::div_ceil(&high, &interval.scale),
            // A comparison with a bound that does not exist is false.
            _ => 0..0,
        };
        range.map(move |value| {
            let mut inner = values;
            inner[interval.variable] = value;
            inner
        })
    }

    fn compare_with_some_padding(
        &self,
        left: &Term,
        operator: &str,
        right: &Term,
        values: Assignment,
    ) -> bool {
        let arguments = [term_that_is_read(left), term_that_is_read(right)];
        self.with_some_padding(&arguments, values, |inputs| {
            let left = self.value_on_input(left, &inputs[0]);
            let right = self.value_on_input(right, &inputs[1]);
            compare(left, operator, right)
        })
    }

    /// The value of one side of a padded comparison, given the digits that it reads.
    fn value_on_input(&self, side: &Term, input: &Input) -> Option<i64> {
        match side {
            Term::Letter { word, .. } => self.fixtures.letter(word, input),
            Term::LetterConstant(letter) => Some(*letter),
            _ => Some(input.value as i64),
        }
    }

    /// Whether `test` holds with some padding, which is what the engine's repair of padding means.
    ///
    /// An automaton reads all its tracks together. So the arguments get one length, and it must
    /// also suffice for the variables in them.
    fn with_some_padding(
        &self,
        arguments: &[&Term],
        values: Assignment,
        test: impl Fn(&[Input]) -> bool,
    ) -> bool {
        let mut numbers = Vec::new();
        let mut largest = 0;
        for argument in arguments {
            let Some(number) = self.value(argument, values) else {
                return false;
            };
            numbers.push(number as u64);
            largest = largest.max(number);
            for variable in argument.variables() {
                largest = largest.max(values[variable]);
            }
        }
        let shortest = self.fixtures.input(largest as u64).digits.len();
        (shortest..=shortest + MOST_PADDING).any(|length| {
            let spell = |&number: &u64| self.fixtures.input(number).padded_to(length);
            let inputs: Vec<Input> = numbers.iter().map(spell).collect();
            test(&inputs)
        })
    }
}

/// The term whose digits one side of a padded comparison reads.
fn term_that_is_read(side: &Term) -> &Term {
    match side {
        Term::Letter { index, .. } => index,
        // A constant letter has no track, and 0 asks for no digits.
        Term::LetterConstant(_) => &Term::Constant(0),
        variable => variable,
    }
}

fn calculate(left: i64, operator: char, right: i64) -> i64 {
    match operator {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        '/' => Integer::div_floor(&left, &right),
        '%' => Integer::mod_floor(&left, &right),
        _ => panic!("{operator} is no operator"),
    }
}

/// False if a side does not exist, whatever the operator.
fn compare(left: Option<i64>, operator: &str, right: Option<i64>) -> bool {
    let (Some(left), Some(right)) = (left, right) else {
        return false;
    };
    match operator {
        "=" => left == right,
        "!=" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        ">=" => left >= right,
        _ => panic!("{operator} is no comparison"),
    }
}

fn connect(left: bool, connective: &str, right: bool) -> bool {
    match connective {
        "&" => left && right,
        "|" => left || right,
        "^" => left != right,
        "=>" => !left || right,
        "<=>" => left == right,
        _ => panic!("{connective} is no connective"),
    }
}
