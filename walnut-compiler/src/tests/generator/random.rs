//! Draws random formulas.
//!
//! Each choice is made from a list, in which an entry is repeated to make it likelier. `scope` is
//! always the number of variables that may be used.

use fastrand::Rng;

use super::fixtures::{
    ARITHMETIC_WORDS, AUTOMATON_NEEDING_PADDING, DIGIT_WORDS, PADDED_AUTOMATA,
    WORD_NEEDING_PADDING, WORD_SEEING_PADDING,
};
use super::formula::{Formula, Interval, Term, VARIABLE_NAMES};
use super::settings::Setting;

const OPERATORS: &[char] = &['+', '+', '+', '-', '-', '*', '/', '%'];
const COMPARISONS: &[&str] = &["=", "=", "!=", "<", "<=", ">", ">="];
const CONNECTIVES: &[&str] = &["&", "&", "|", "=>", "^", "<=>"];
const QUANTIFIERS: &[char] = &['A', 'E', 'E', 'I'];
/// Factors and divisors are small, since an automaton grows with them.
const FACTORS: &[i64] = &[1, 2, 2, 3];
/// The last has many digits in every system.
const SUMMANDS: &[i64] = &[0, 1, 1, 2, 5, 12, 300];
/// Inside a quantifier a long constant makes the automata to determinize too large to test.
const SUMMANDS_IN_QUANTIFIER: &[i64] = &[0, 1, 1, 2, 5, 12];
/// The letters that most of the words have.
const LETTERS: &[i64] = &[0, 1, 2];

/// Each of the [`ARITHMETIC_WORDS`] was made by a multiplication and a quantifier.
const OPERATIONS_IN_A_WORD: u32 = 2;

/// Which formulas are generated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The formulas that integers can decide.
    Decidable,
    /// Also unbounded quantifiers, reversal, and anything that depends on padding anywhere.
    Everything,
}

type AtomMaker<'a> = fn(&mut Generator<'a>, usize) -> Formula;

pub struct Generator<'a> {
    rng: Rng,
    setting: &'a Setting,
    reach: Reach,
    /// When none is left, each further term is a bare variable.
    operations_left: u32,
    /// The quantifiers around the part that is being drawn.
    open_quantifiers: u32,
}

impl<'a> Generator<'a> {
    pub fn new(mut seed: u64, setting: &'a Setting, reach: Reach) -> Self {
        // Each system gets formulas of its own.
        for byte in setting.system.bytes() {
            seed = Rng::with_seed(seed ^ u64::from(byte)).u64(..);
        }
        Generator {
            rng: Rng::with_seed(seed),
            setting,
            reach,
            operations_left: setting.most_operations(),
            open_quantifiers: 0,
        }
    }

    /// A formula with `depth` levels of quantifiers and connectives above its atoms.
    pub fn formula(&mut self, scope: usize, depth: u32) -> Formula {
        if depth == 0 {
            return self.atom(scope);
        }
        let has_unused_variable = scope < VARIABLE_NAMES.len();
        if self.one_in(10) {
            self.negated_or_reversed(scope, depth)
        } else if has_unused_variable && self.one_in(2) {
            self.quantified(scope, depth)
        } else {
            self.connected(scope, depth)
        }
    }

    fn negated_or_reversed(&mut self, scope: usize, depth: u32) -> Formula {
        let inner = Box::new(self.formula(scope, depth - 1));
        if self.reach == Reach::Everything && self.one_in(4) {
            Formula::ReversedTwice(inner)
        } else {
            Formula::Not(inner)
        }
    }

    fn connected(&mut self, scope: usize, depth: u32) -> Formula {
        Formula::Connected {
            left: Box::new(self.formula(scope, depth - 1)),
            connective: self.pick(CONNECTIVES),
            right: Box::new(self.formula(scope, depth - 1)),
        }
    }

    fn quantified(&mut self, scope: usize, depth: u32) -> Formula {
        self.open_quantifiers += 1;
        let body = Box::new(self.formula(scope + 1, depth - 1));
        self.open_quantifiers -= 1;
        if self.reach == Reach::Everything && self.one_in(4) {
            return Formula::Unbounded {
                quantifier: self.pick(QUANTIFIERS),
                variable: scope,
                is_guarded: self.one_in(2),
                body,
            };
        }
        let interval = self.interval(scope);
        if self.one_in(2) {
            Formula::ForAll(interval, body)
        } else {
            Formula::Exists(interval, body)
        }
    }

    /// Bounds for the first variable that is not yet in scope.
    fn interval(&mut self, scope: usize) -> Interval {
        let low = if self.setting.is_signed() || self.one_in(3) {
            self.term(scope, 1)
        } else {
            Term::Constant(0)
        };
        let scale = if self.one_in(4) && self.spend(1) {
            2
        } else {
            1
        };
        Interval {
            variable: scope,
            low,
            scale,
            high: self.term(scope, 1),
        }
    }

    fn atom(&mut self, scope: usize) -> Formula {
        let mut makers: Vec<AtomMaker<'a>> = vec![
            Self::terms_compared,
            Self::terms_compared,
            Self::terms_compared,
            Self::call,
            Self::call,
            Self::call,
        ];
        if self.has_words() {
            makers.extend([
                Self::letters_compared,
                Self::letters_compared,
                Self::letters_compared,
                Self::letters_compared,
                Self::letter_compared_with_constant,
                Self::letter_compared_with_term,
                Self::padded_comparison,
                Self::padded_comparison,
                Self::occurrence,
            ]);
        }
        // The oracle cannot spell negative numbers, and so cannot pad them.
        if !self.setting.is_signed() || self.reach == Reach::Everything {
            makers.push(Self::padded_call);
        }
        let make = self.pick(&makers);
        make(self, scope)
    }

    fn terms_compared(&mut self, scope: usize) -> Formula {
        Formula::Comparison {
            left: self.term(scope, 2),
            operator: self.pick(COMPARISONS),
            right: self.term(scope, 1),
        }
    }

    fn letters_compared(&mut self, scope: usize) -> Formula {
        Formula::Comparison {
            left: self.letter(scope, 1),
            operator: self.pick(COMPARISONS),
            right: self.letter(scope, 2),
        }
    }

    fn letter_compared_with_constant(&mut self, scope: usize) -> Formula {
        Formula::Comparison {
            left: self.letter(scope, 2),
            operator: self.pick(COMPARISONS),
            right: Term::LetterConstant(1),
        }
    }

    fn letter_compared_with_term(&mut self, scope: usize) -> Formula {
        Formula::Comparison {
            left: self.letter(scope, 1),
            operator: self.pick(COMPARISONS),
            right: self.term(scope, 1),
        }
    }

    fn padded_comparison(&mut self, scope: usize) -> Formula {
        let word = self.padded_word();
        let left = self.letter_of(word, scope, 1);
        let right = if self.one_in(3) {
            Term::LetterConstant(self.pick(LETTERS))
        } else if self.one_in(2) {
            self.variable(scope)
        } else {
            let other_word = if self.one_in(2) {
                self.padded_word()
            } else {
                self.steady_word()
            };
            self.letter_of(other_word, scope, 1)
        };
        Formula::PaddedComparison {
            left,
            operator: self.pick(COMPARISONS),
            right,
        }
    }

    fn call(&mut self, scope: usize) -> Formula {
        let argument = self.term(scope, 1);
        if self.reach == Reach::Everything && self.one_in(3) {
            Formula::HasDigitOne(argument)
        } else if !self.one_in(3) && self.spend(1) {
            Formula::IsMultipleOfThree(argument)
        } else {
            Formula::IsLess(argument, self.term(scope, 1))
        }
    }

    fn padded_call(&mut self, scope: usize) -> Formula {
        let automaton = if self.may_see_padding() {
            self.pick(&PADDED_AUTOMATA)
        } else {
            AUTOMATON_NEEDING_PADDING
        };
        let arguments = (0..automaton.arity).map(|_| self.term(scope, 1)).collect();
        Formula::PaddedCall {
            automaton,
            arguments,
        }
    }

    fn occurrence(&mut self, _scope: usize) -> Formula {
        Formula::Occurs {
            word: self.steady_word(),
            letter: self.pick(LETTERS),
        }
    }

    /// A term with a variable in it, and at most `depth` operations.
    fn term(&mut self, scope: usize, depth: u32) -> Term {
        if depth == 0 || self.one_in(4) || !self.spend(1) {
            return self.variable(scope);
        }
        let mut left = Box::new(self.term(scope, depth - 1));
        let operator = self.pick(OPERATORS);
        let mut right = Box::new(self.second_operand(operator, scope));
        if !matches!(operator, '/' | '%') && self.one_in(4) {
            std::mem::swap(&mut left, &mut right);
        }
        Term::Arithmetic {
            left,
            operator,
            right,
        }
    }

    /// A factor is never a variable, and a divisor is always a constant.
    fn second_operand(&mut self, operator: char, scope: usize) -> Term {
        match operator {
            '+' | '-' if self.one_in(2) => self.variable(scope),
            '+' | '-' | '*' if self.has_words() && self.one_in(6) => self.letter(scope, 0),
            '+' | '-' if self.open_quantifiers > 0 => self.constant(SUMMANDS_IN_QUANTIFIER),
            '+' | '-' => self.constant(SUMMANDS),
            _ => self.constant(FACTORS),
        }
    }

    fn constant(&mut self, magnitudes: &[i64]) -> Term {
        let magnitude = self.pick(magnitudes);
        if self.setting.is_signed() && self.one_in(2) {
            Term::Constant(-magnitude)
        } else {
            Term::Constant(magnitude)
        }
    }

    fn variable(&mut self, scope: usize) -> Term {
        // The innermost variable is the most interesting.
        if self.one_in(2) {
            Term::Variable(scope - 1)
        } else {
            Term::Variable(self.rng.usize(..scope))
        }
    }

    fn letter(&mut self, scope: usize, depth: u32) -> Term {
        let word = if self.reach == Reach::Everything && self.one_in(8) {
            self.padded_word()
        } else {
            self.steady_word()
        };
        self.letter_of(word, scope, depth)
    }

    fn letter_of(&mut self, word: &'static str, scope: usize, depth: u32) -> Term {
        let index = Box::new(self.term(scope, depth));
        Term::Letter { word, index }
    }

    /// A word that no padding changes.
    fn steady_word(&mut self) -> &'static str {
        if !self.setting.words.is_empty() && !self.one_in(3) {
            self.pick(self.setting.words)
        } else if self.one_in(3) && self.spend(OPERATIONS_IN_A_WORD) {
            self.pick(&ARITHMETIC_WORDS)
        } else {
            self.pick(&DIGIT_WORDS)
        }
    }

    fn padded_word(&mut self) -> &'static str {
        if self.may_see_padding() && self.one_in(2) {
            WORD_SEEING_PADDING
        } else {
            WORD_NEEDING_PADDING
        }
    }

    fn has_words(&self) -> bool {
        !self.setting.is_signed()
    }

    /// Whether it may use fixtures such as [`WORD_SEEING_PADDING`].
    fn may_see_padding(&self) -> bool {
        self.reach == Reach::Everything || self.setting.is_msd()
    }

    /// Takes this many of the formula's operations, if so many are left.
    fn spend(&mut self, operations: u32) -> bool {
        let is_affordable = operations <= self.operations_left;
        if is_affordable {
            self.operations_left -= operations;
        }
        is_affordable
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_in(&mut self, times: u8) -> bool {
        self.rng.u8(..times) == 0
    }
}
