//! Builds the automaton that compares two factors, without using the system's adder.
//!
//! `W[x+t]=V[y+t]` runs two adders at once. If an adder has thousands of states, that is out of
//! reach, although the automaton for "the factors at `x` and `y` of length `n` are equal" may have
//! only dozens.
//!
//! So that automaton is learned from examples. To see whether two given factors are equal, their
//! [`hashes`] are compared. A guess is then checked by a [`proof`] that needs only the successor
//! relation. If the proof fails, the tuples on which it fails are the next examples.

mod hashes;
mod proof;

use std::cell::Cell;
use std::sync::Arc;

use hashes::{OutOfRange, Residue, WordHashes};
use proof::{Finding, ShiftProof};
use walnut_automata::automata::{Alphabet, Label, QueryLearner, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Direction, Track};

use super::form::{Affine, Applied, LetterTerm};
use super::negation::MaybeNegated;
use super::rewrite::Lemma;
use super::{Node, Planner};
use crate::logic::{Relation, Var};
use crate::syntax::ast::Comparison;

/// What a question costs for each of its symbols.
const STEPS_PER_SYMBOL: usize = 24;
/// The labels that stand for a missing letter of each word. They differ, so that such places never
/// match.
const NO_LETTER: [Label; 2] = [Label::MAX, Label::MAX - 1];

/// A lemma whose step says that the letter of one word at `x+t` is not that of another at `y+t`, or
/// at `y-1-t` if `y` descends.
pub(super) struct Factors<'a> {
    words: [&'a Applied; 2],
    x: Var,
    y: Var,
    y_descends: bool,
    /// Whether the step holds where the second index is negative.
    differs_before_the_start: bool,
}

impl<'a> Factors<'a> {
    pub fn of(lemma: &'a Lemma) -> Option<Factors<'a>> {
        let (sides, differs_before_the_start) = match &lemma.step {
            Node::Letters(sides, Comparison::Unequal) => (sides, false),
            Node::Not(inner) if let Node::Letters(sides, Comparison::Equal) = &**inner => {
                (sides, true)
            }
            _ => return None,
        };
        let [LetterTerm::Read(first), LetterTerm::Read(second)] = &**sides else {
            return None;
        };
        let mut words = [first, second];
        words.sort_by_key(|word| place_of(word, lemma).is_none_or(|(_, descends)| descends));
        let (x, x_descends) = place_of(words[0], lemma)?;
        let (y, y_descends) = place_of(words[1], lemma)?;
        let applies = x != y && !x_descends && lemma.system.direction() == Direction::Msd;
        applies.then_some(Factors {
            words,
            x,
            y,
            y_descends,
            differs_before_the_start,
        })
    }
}

/// For a word whose index is `x+t` or `x-1-t`, returns `x` and whether the index is of the second
/// kind.
fn place_of(word: &Applied, lemma: &Lemma) -> Option<(Var, bool)> {
    let [index] = &word.arguments[..] else {
        return None;
    };
    let offset = index.without(lemma.counter);
    match i8::try_from(index.coefficient(lemma.counter)).ok()? {
        1 => Some((offset.as_variable()?, false)),
        -1 => Some((offset.shifted(1).as_variable()?, true)),
        _ => None,
    }
}

/// Tells the learner whether two factors are equal. Hashes can collide, so it may be wrong. That
/// can make a guess wrong, but the proof rejects such a guess.
struct Teacher<'a> {
    factors: &'a Factors<'a>,
    hashes: [WordHashes; 2],
    alphabet: Alphabet,
    /// Whether it was asked about numbers that the hashes do not reach. It rejects such a string.
    was_out_of_range: Cell<bool>,
}

impl Teacher<'_> {
    fn accepts(&self, string: &[Symbol], meter: &Meter) -> MeteredResult<bool> {
        meter.spend(STEPS_PER_SYMBOL * (string.len() + 1))?;
        let answer = self.answer(string);
        self.was_out_of_range.update(|was| was || answer.is_err());
        Ok(answer.unwrap_or(false))
    }

    fn answer(&self, string: &[Symbol]) -> Result<bool, OutOfRange> {
        let value_on = |track| {
            let digits = string
                .iter()
                .map(|&symbol| self.alphabet.digit(symbol, track));
            self.hashes[0].value(digits)
        };
        match [value_on(0)?, value_on(1)?, value_on(2)?] {
            [Some(x), Some(y), Some(length)] => self.are_equal(x, y, length),
            _ => Ok(false),
        }
    }

    fn are_equal(&self, x: u64, y: u64, mut length: u64) -> Result<bool, OutOfRange> {
        let [first, second] = &self.hashes;
        if self.factors.y_descends && length > y {
            if self.factors.differs_before_the_start {
                return Ok(false);
            }
            length = y;
        }
        let before_x = first.prefix(x)?;
        let before_y = second.prefix(y)?;
        let at_x = first.prefix(x + length)?.hash - before_x.hash;
        // Each hash is brought to the other's place. A word that is read downwards is hashed with
        // the inverse ratio.
        Ok(if self.factors.y_descends {
            let at_y = before_y.hash - second.prefix(y - length)?.hash;
            at_x * before_y.power * Residue::RATIO == at_y * before_x.power
        } else {
            let at_y = second.prefix(y + length)?.hash - before_y.hash;
            at_x * before_y.power == at_y * before_x.power
        })
    }
}

impl Planner<'_> {
    /// The relation of `lemma`, for which [`Factors::of`] must apply. `None` if the hashes cannot
    /// answer a question, or if their answers lead to no proof.
    pub(super) fn by_shifts(&self, lemma: &Lemma) -> MeteredResult<Option<MaybeNegated>> {
        let meter = self.meter;
        let factors = Factors::of(lemma).expect("the caller has tried it");
        let proof = self.shift_proof(lemma, &factors)?;
        let teacher = self.teacher(lemma, &factors)?;
        let ask = |string: &[Symbol]| teacher.accepts(string, meter);
        let mut learner = QueryLearner::new(teacher.alphabet.clone(), ask)?;
        // The teacher and the proof both take the tracks in this order.
        let variables = [factors.x, factors.y, lemma.limit];
        loop {
            let guess = learner.guess()?.minimized(meter)?;
            let guess = Relation::in_system(&lemma.system, &variables, guess).only_valid(meter)?;
            let Finding::Unproved(suspects) = proof.check(&guess.dfa, meter)? else {
                return Ok(Some(MaybeNegated {
                    relation: guess,
                    negated: true,
                }));
            };
            let mut has_learned = false;
            for string in &suspects {
                has_learned |= learner.correct(string)?;
            }
            if !has_learned || teacher.was_out_of_range.get() {
                return Ok(None);
            }
        }
    }

    fn shift_proof(&self, lemma: &Lemma, factors: &Factors) -> MeteredResult<ShiftProof> {
        let first_step = lemma.step.substituted(lemma.counter, &Affine::default());
        let matches = self.relation(&first_step.negated())?;
        let track = Track::Number(lemma.system.clone());
        let variables = [factors.x, factors.y];
        let matches = matches.widened(variables.map(|variable| (variable, &track)), self.meter)?;
        let matches = matches.ordered(&variables, self.meter)?;
        ShiftProof::new(&lemma.system, matches.dfa, factors.y_descends, self.meter)
    }

    fn teacher<'a>(&self, lemma: &Lemma, factors: &'a Factors) -> MeteredResult<Teacher<'a>> {
        let hashes = |side: usize, ratio| {
            let word = Relation::positional(&factors.words[side].automaton);
            let word = word.filled_with(NO_LETTER[side], self.meter)?;
            WordHashes::new(Arc::clone(&word.dfa), ratio, self.meter)
        };
        let second_ratio = if factors.y_descends {
            Residue::RATIO.inverse()
        } else {
            Residue::RATIO
        };
        Ok(Teacher {
            factors,
            hashes: [hashes(0, Residue::RATIO)?, hashes(1, second_ratio)?],
            alphabet: Alphabet::new(vec![lemma.system.radix(); 3])?,
            was_out_of_range: Cell::new(false),
        })
    }
}
