//! The trees of generated formulas, and their text.
//!
//! They share nothing with the compiler's own trees, so that a mistake there is not repeated here.
//! The text has brackets around every operation, and does not rely on precedence.

use std::fmt::{self, Display};

use super::fixtures::PaddedAutomaton;

/// A place in [`VARIABLE_NAMES`].
pub type Variable = usize;

/// The free variables come first, and each quantifier binds the next one.
pub const VARIABLE_NAMES: [&str; 4] = ["a", "b", "t", "u"];

pub enum Term {
    Constant(i64),
    /// A constant that is written with `@`.
    LetterConstant(i64),
    Variable(Variable),
    Letter {
        word: &'static str,
        index: Box<Term>,
    },
    Arithmetic {
        left: Box<Term>,
        operator: char,
        right: Box<Term>,
    },
}

pub enum Formula {
    Comparison {
        left: Term,
        operator: &'static str,
        right: Term,
    },
    /// A comparison whose left side is a letter that depends on padding. The right side is a
    /// constant, a variable or a letter.
    PaddedComparison {
        left: Term,
        operator: &'static str,
        right: Term,
    },
    /// A call of `$third`.
    IsMultipleOfThree(Term),
    /// A call of `$less`.
    IsLess(Term, Term),
    /// A call of `$any`, which accepts invalid digits too.
    HasDigitOne(Term),
    PaddedCall {
        automaton: PaddedAutomaton,
        arguments: Vec<Term>,
    },
    /// Whether a letter occurs at all. No guard keeps invalid digits from this quantifier.
    Occurs {
        word: &'static str,
        letter: i64,
    },
    Not(Box<Formula>),
    ReversedTwice(Box<Formula>),
    Connected {
        left: Box<Formula>,
        connective: &'static str,
        right: Box<Formula>,
    },
    ForAll(Interval, Box<Formula>),
    Exists(Interval, Box<Formula>),
    Unbounded {
        quantifier: char,
        variable: Variable,
        /// Whether the body starts with `x=x`, which keeps invalid digits from the variable.
        is_guarded: bool,
        body: Box<Formula>,
    },
}

/// The values with `low <= variable` and `scale * variable < high`.
pub struct Interval {
    pub variable: Variable,
    pub low: Term,
    pub scale: i64,
    pub high: Term,
}

impl Term {
    /// Each variable that occurs in it, as often as it does.
    pub fn variables(&self) -> Vec<Variable> {
        match self {
            Term::Constant(_) | Term::LetterConstant(_) => Vec::new(),
            Term::Variable(variable) => vec![*variable],
            Term::Letter { index, .. } => index.variables(),
            Term::Arithmetic { left, right, .. } => [left.variables(), right.variables()].concat(),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Constant(value) if *value < 0 => write!(out, "_{}", -value),
            Term::Constant(value) => write!(out, "{value}"),
            Term::LetterConstant(value) => write!(out, "@{value}"),
            Term::Variable(variable) => write!(out, "{}", VARIABLE_NAMES[*variable]),
            Term::Letter { word, index } => write!(out, "{word}[{index}]"),
            Term::Arithmetic {
                left,
                operator,
                right,
            } => write!(out, "({left}{operator}{right})"),
        }
    }
}

impl Display for Interval {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let name = self.variable_name();
        let Interval {
            low, scale, high, ..
        } = self;
        write!(out, "{low}<={name} & {scale}*{name}<{high}")
    }
}

impl Interval {
    fn variable_name(&self) -> &'static str {
        VARIABLE_NAMES[self.variable]
    }
}

impl Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Formula::Comparison {
                left,
                operator,
                right,
            }
            | Formula::PaddedComparison {
                left,
                operator,
                right,
            } => write!(out, "{left}{operator}{right}"),
            Formula::IsMultipleOfThree(term) => write!(out, "$third({term})"),
            Formula::IsLess(left, right) => write!(out, "$less({left},{right})"),
            Formula::HasDigitOne(term) => write!(out, "$any({term})"),
            Formula::PaddedCall {
                automaton,
                arguments,
            } => {
                let arguments: Vec<String> = arguments.iter().map(Term::to_string).collect();
                write!(out, "${}({})", automaton.name, arguments.join(","))
            }
            Formula::Occurs { word, letter } => write!(out, "(En {word}[n]=@{letter})"),
            Formula::Not(inner) => write!(out, "(~{inner})"),
            Formula::ReversedTwice(inner) => write!(out, "(``{inner})"),
            Formula::Connected {
                left,
                connective,
                right,
            } => write!(out, "({left} {connective} {right})"),
            Formula::ForAll(interval, body) => {
                let name = interval.variable_name();
                write!(out, "(A{name} ({interval}) => {body})")
            }
            Formula::Exists(interval, body) => {
                let name = interval.variable_name();
                write!(out, "(E{name} {interval} & {body})")
            }
            Formula::Unbounded {
                quantifier,
                variable,
                is_guarded,
                body,
            } => {
                let name = VARIABLE_NAMES[*variable];
                if *is_guarded {
                    write!(out, "({quantifier}{name} {name}={name} & {body})")
                } else {
                    write!(out, "({quantifier}{name} {body})")
                }
            }
        }
    }
}
