//! Evaluates a [`Test`] on integers, by running its loops up to the current reach.
//!
//! A truth value is an `Option<bool>`, in which `None` means unknown. The connectives follow
//! Kleene's logic: a conjunction with a false part is false, even if another part is unknown.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use walnut_automata::automata::Label;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::letter_of;

use super::layout::{Level, Test};
use super::reader::Reader;
use crate::logic::formula::calculate;
use crate::logic::plan::form::{Affine, Applied, LetterTerm, Node, saturated_size};
use crate::logic::tuning;

/// No variable gets a greater value.
const MOST_VALUE: u64 = 1 << 40;
const NO_VALUES: RangeInclusive<u64> = RangeInclusive::new(1, 0);
/// What it costs to test a constraint, or to take up a value.
const STEPS_PER_SUM: usize = 6;
/// The same for a comparison of letters, apart from reading them.
const STEPS_PER_COMPARISON: usize = 16;

pub(super) struct Search<'a> {
    /// How far past its least value an unbounded variable is tried.
    pub reach: u64,
    pub reader: Reader<'a>,
    meter: &'a Meter<'a>,
    /// The present value of each variable.
    values: Vec<u64>,
}

/// The values of a variable that are tried.
struct Trial {
    values: RangeInclusive<u64>,
    /// Whether no other value can be in a solution.
    is_complete: bool,
}

impl<'a> Search<'a> {
    pub fn new(meter: &'a Meter<'a>) -> Self {
        Search {
            reach: 1,
            reader: Reader::new(meter),
            meter,
            values: Vec::new(),
        }
    }

    pub fn truth(&mut self, test: &Test) -> MeteredResult<Option<bool>> {
        match test {
            Test::Atom(atom) => self.atom(atom),
            Test::Not(inner) => Ok(self.truth(inner)?.map(|truth| !truth)),
            Test::And(parts) => {
                let mut all = Some(true);
                for part in parts {
                    match self.truth(part)? {
                        Some(true) => {}
                        Some(false) => return Ok(Some(false)),
                        None => all = None,
                    }
                }
                Ok(all)
            }
            Test::Iff(sides) => {
                let both = self.truth(&sides[0])?.zip(self.truth(&sides[1])?);
                Ok(both.map(|(left, right)| left == right))
            }
            Test::Exists(levels) => self.find(levels, &mut |_| true),
        }
    }

    /// Every solution of a block, but for some that another undercuts in one variable. `None` if it
    /// cannot be sure to have them all.
    pub fn all_tuples(&mut self, levels: &[Level]) -> MeteredResult<Option<Vec<Vec<u64>>>> {
        let mut tuples = Vec::new();
        let outcome = self.find(levels, &mut |values| {
            let value = |level: &Level| values[level.variable as usize];
            tuples.push(levels.iter().map(value).collect());
            false
        })?;
        Ok(outcome.map(|_| tuples))
    }

    /// Whether the levels have a solution that `will_do`.
    fn find(
        &mut self,
        levels: &[Level],
        will_do: &mut dyn FnMut(&[u64]) -> bool,
    ) -> MeteredResult<Option<bool>> {
        let Some((level, later)) = levels.split_first() else {
            return Ok(Some(will_do(&self.values)));
        };
        let slot = level.variable as usize;
        self.values.resize(self.values.len().max(slot + 1), 0);
        self.meter.spend(STEPS_PER_SUM * level.bounds.len())?;
        let trial = self.trial(level);
        let mut any = trial.is_complete.then_some(false);
        for value in trial.values {
            self.meter.spend(STEPS_PER_SUM)?;
            self.values[slot] = value;
            let found = match self.truth(&level.test)? {
                Some(true) => self.find(later, will_do)?,
                false_or_unknown => false_or_unknown,
            };
            match found {
                Some(true) => return Ok(found),
                Some(false) => {}
                None => any = None,
            }
        }
        Ok(any)
    }

    fn trial(&mut self, level: &Level) -> Trial {
        // With the variable at zero, each sum is what its other terms come to.
        self.values[level.variable as usize] = 0;
        let mut least = BigInt::ZERO;
        let mut most: Option<BigInt> = None;
        for bound in &level.bounds {
            let coefficient = bound.coefficient(level.variable);
            let mut quotient = self.sum(bound);
            if !bound.has_unit(level.variable) {
                quotient = quotient.div_floor(&coefficient.abs());
            }
            if coefficient.is_positive() {
                least = least.max(-quotient);
            } else if most.as_ref().is_none_or(|most| quotient < *most) {
                most = Some(quotient);
            }
        }
        if most.as_ref().is_some_and(|most| *most < least) {
            return Trial {
                values: NO_VALUES,
                is_complete: true,
            };
        }
        let least = saturated_size(&least);
        let most = if level.is_best_at_least {
            Some(least)
        } else {
            most.as_ref().map(saturated_size)
        };
        let last = match most {
            Some(most) => most.min(least.saturating_add(tuning::BOUNDED_REACH_FACTOR * self.reach)),
            None => least.saturating_add(self.reach),
        };
        let last = last.min(MOST_VALUE);
        Trial {
            values: least..=last,
            is_complete: most == Some(last),
        }
    }

    fn sum(&self, sum: &Affine) -> BigInt {
        let mut total = sum.constant.clone();
        for (variable, coefficient) in &sum.terms {
            total += coefficient * self.values[*variable as usize];
        }
        total
    }

    fn atom(&mut self, atom: &Node) -> MeteredResult<Option<bool>> {
        self.meter.spend(STEPS_PER_SUM)?;
        Ok(match atom {
            Node::Constant(truth) => Some(*truth),
            Node::Linear(linear) => Some(linear.range.contains(&self.sum(&linear.sum))),
            Node::Call(call) => self.label(call)?.map(|label| label != 0),
            Node::Letters(sides, comparison) => {
                self.meter.spend(STEPS_PER_COMPARISON)?;
                match (self.letter(&sides[0])?, self.letter(&sides[1])?) {
                    (Letter::Is(left), Letter::Is(right)) => Some(comparison.holds(&left, &right)),
                    (Letter::Missing, _) | (_, Letter::Missing) => Some(false),
                    _ => None,
                }
            }
            _ => unreachable!("the other kinds are not atoms"),
        })
    }

    /// The label of a read. It is zero where an argument is negative, and `None` where one is too
    /// large.
    fn label(&mut self, read: &Applied) -> MeteredResult<Option<Label>> {
        let mut arguments = Vec::with_capacity(read.arguments.len());
        for argument in &read.arguments {
            let value = self.sum(argument);
            if value.is_negative() {
                return Ok(Some(0));
            }
            match u64::try_from(value) {
                Ok(value) => arguments.push(value),
                Err(_) => return Ok(None),
            }
        }
        self.reader.label(read, &arguments)
    }

    fn letter(&mut self, term: &LetterTerm) -> MeteredResult<Letter> {
        Ok(match term {
            LetterTerm::Constant(value) => i64::try_from(value).map_or(Letter::Unknown, Letter::Is),
            LetterTerm::Read(read) => match self.label(read)?.map(letter_of) {
                Some(Some(letter)) => Letter::Is(letter.into()),
                Some(None) => Letter::Missing,
                None => Letter::Unknown,
            },
            LetterTerm::Chain(first, steps) => {
                let mut left = self.letter(first)?;
                for (operator, operand) in steps {
                    self.meter.spend(STEPS_PER_COMPARISON)?;
                    left = match (left, self.letter(operand)?) {
                        (Letter::Is(left), Letter::Is(right)) => {
                            let result = calculate(&BigInt::from(left), *operator, &right.into());
                            let result = result.ok().and_then(|big| i64::try_from(big).ok());
                            result.map_or(Letter::Unknown, Letter::Is)
                        }
                        (Letter::Missing, _) | (_, Letter::Missing) => Letter::Missing,
                        _ => Letter::Unknown,
                    };
                }
                left
            }
        })
    }
}

/// The value of a term of letters.
#[derive(Clone, Copy)]
enum Letter {
    Is(i64),
    /// A word has no letter there, which makes the comparison false.
    Missing,
    /// The value is too large to work out here.
    Unknown,
}
