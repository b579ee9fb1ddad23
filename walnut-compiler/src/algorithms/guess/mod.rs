//! Guesses a word or a synchronized function from its first terms.
//!
//! An automaton is inferred from ever more terms, until one gives all the rest. That is evidence,
//! and no proof.

#![expect(
    clippy::arithmetic_side_effects,
    reason = "the sizes of intervals stop growing far below the end of an `i128`"
)]

mod classes;
mod confirmation;
mod inference;
mod number;
mod numbering;
mod of_count;
mod sample;
mod support;
pub(crate) mod table;
mod totality;

use std::sync::Arc;

use confirmation::{Finding, confirm};
use num_bigint::BigInt;
use number::Number;
use numbering::Numbering;
pub(crate) use of_count::terms_of;
use sample::Sample;
use walnut_automata::meter::MeteredResult;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, System, Track};

use crate::formats::{Terms, Values};
use crate::logic::Projector;

/// The number of terms from which the first automaton is inferred.
const FIRST_PART: usize = 8;
/// At least this many terms are kept unseen to test a guess. Random terms pass such a test too
/// seldom to matter.
const LEAST_UNSEEN: usize = 16;
pub(crate) const LEAST_TERMS: usize = FIRST_PART + LEAST_UNSEEN;
/// At least one term in so many stays unseen.
const LEAST_UNSEEN_SHARE: usize = 4;
/// Once one system has a guess, the others get this many times its terms to find a smaller one.
const PATIENCE: usize = 4;

const LEAST_SETTLED_GROWTH: usize = 4;

/// Several systems together see no more terms than this, so that a refusal comes soon.
const MOST_TERMS_OF_A_SEARCH: usize = 1 << 23;
/// A function is refused if its values gain more than `MOST_DIGITS_GAINED` digits on its indices
/// while the number of terms grows by a factor of `GROWTH_WINDOW`. The values of a synchronized
/// function are longer than their indices by at most a constant.
const MOST_DIGITS_GAINED: usize = 2;
const GROWTH_WINDOW: usize = 16;
/// What it costs to count the numbers of one length in both systems of a guess.
const STEPS_PER_LENGTH: usize = 50;

/// The msd systems of a guess.
#[derive(Clone)]
pub(crate) struct Systems {
    pub index: Arc<System>,
    /// The system of the values, if the guess is a function.
    pub value: Option<Arc<System>>,
}

pub(crate) struct Guess {
    pub automaton: Automaton,
    /// How many terms it was inferred from. It gives all the others too.
    pub seen: usize,
    /// The fewest times that the terms use one of its transitions.
    pub support: usize,
    /// Whether it has stayed right while the terms grew severalfold.
    pub is_settled: bool,
}

/// A guess is settled once the terms have grown by this factor since it was inferred, which is a digit at least.
fn least_growth(system: &System) -> usize {
    LEAST_SETTLED_GROWTH.max(system.radix() as usize)
}

/// Why the best attempt is not a guess.
pub(crate) enum Refusal {
    /// This automaton gives all the terms but those at these indices.
    Misses(Automaton, Vec<usize>),
    /// The term at this index is an exception to the rule that the others follow.
    Exception(usize),
    /// An automaton gives all the terms, but is no function beyond them.
    NoFunction,
    /// An automaton of so many states needs most of the terms, and misses a few later ones.
    Growing(usize),
    NoPattern,
}

impl Refusal {
    /// How far the attempt was from a guess. Smaller is nearer.
    fn distance(&self) -> (usize, usize) {
        match self {
            Refusal::Misses(_, misses) => (0, misses.len()),
            Refusal::Exception(_) => (1, 0),
            Refusal::NoFunction => (2, 0),
            Refusal::Growing(states) => (3, usize::MAX - states),
            Refusal::NoPattern => (4, 0),
        }
    }

    fn or_nearer(self, other: Refusal) -> Refusal {
        if other.distance() < self.distance() {
            other
        } else {
            self
        }
    }
}

/// The guess with the fewest transitions in any of the `candidates`. A word's terms must be
/// letters.
pub(crate) fn best_guess(
    terms: &Terms,
    candidates: &[Systems],
    projector: Projector,
) -> MeteredResult<Result<Guess, Refusal>> {
    match &terms.values {
        Values::Short(values) => best_guess_in::<i128>(terms, values, candidates, projector),
        Values::Long(values) => best_guess_in::<BigInt>(terms, values, candidates, projector),
    }
}

/// `values` are those of the `terms`.
fn best_guess_in<N: Number>(
    terms: &Terms,
    values: &[N::Term],
    candidates: &[Systems],
    projector: Projector,
) -> MeteredResult<Result<Guess, Refusal>> {
    let whole = Part::<N>::of(terms, terms.values.len());
    let mut guessers = Vec::new();
    for systems in candidates {
        projector.meter.spend(STEPS_PER_LENGTH * N::MOST_DIGITS)?;
        guessers.push(Guesser {
            terms: values,
            first: terms.first,
            whole: &whole,
            systems,
            indices: Numbering::new(&systems.index, N::MOST_DIGITS),
            values: (systems.value.as_deref()).map(|system| Numbering::new(system, N::MOST_DIGITS)),
        });
    }
    let mut refusal = Refusal::NoPattern;
    let mut guesses: Vec<Guess> = Vec::new();
    for seen in parts(terms.values.len()) {
        if guesses
            .first()
            .is_some_and(|first| seen > PATIENCE * first.seen)
        {
            break;
        }
        if candidates.len() > 1 && seen * candidates.len() > MOST_TERMS_OF_A_SEARCH {
            break;
        }
        let [earlier, part] =
            [seen.div_ceil(GROWTH_WINDOW), seen].map(|count| Part::of(terms, count));
        let mut unsuccessful = Vec::new();
        for guesser in guessers {
            match guesser.attempt(&earlier, &part, projector)? {
                Ok((automaton, support)) => guesses.push(Guess {
                    automaton,
                    seen,
                    support,
                    is_settled: seen * least_growth(&guesser.systems.index) <= terms.values.len(),
                }),
                Err(reason) => {
                    refusal = refusal.or_nearer(reason);
                    unsuccessful.push(guesser);
                }
            }
        }
        guessers = unsuccessful;
    }
    let best = guesses
        .into_iter()
        .min_by_key(|guess| guess.automaton.dfa.transitions());
    Ok(best.ok_or(refusal))
}

/// How many of the terms each attempt sees.
fn parts(terms: usize) -> impl Iterator<Item = usize> {
    let most = terms.saturating_sub(LEAST_UNSEEN.max(terms.div_ceil(LEAST_UNSEEN_SHARE)));
    let doubling = std::iter::successors(Some(FIRST_PART), |part| Some(2 * part));
    let last = (most >= FIRST_PART).then_some(most);
    doubling.take_while(move |&part| part < most).chain(last)
}

/// The first terms.
struct Part<N> {
    /// The index after them.
    end: usize,
    least: N,
    most: N,
}

impl<N: Number> Part<N> {
    fn of(terms: &Terms, count: usize) -> Self {
        let [least, most] = terms.values.extremes(0..count).map(narrow);
        Part {
            end: terms.first + count,
            least,
            most,
        }
    }
}

struct Guesser<'a, N: Number> {
    terms: &'a [N::Term],
    first: usize,
    whole: &'a Part<N>,
    systems: &'a Systems,
    indices: Numbering,
    values: Option<Numbering<N>>,
}

impl<N: Number> Guesser<'_, N> {
    /// The sample of these terms, and how many more digits its values need than its indices.
    /// `None` if the systems cannot spell them.
    fn sample(&self, part: &Part<N>) -> Option<(Sample<'_, N>, usize)> {
        let index_digits = self.indices.digits_for(&0, &(part.end as i128 - 1))?;
        let value_digits = match &self.values {
            Some(numbering) => numbering.digits_for(&part.least, &part.most)?,
            None => 0,
        };
        let sample = Sample {
            terms: self.terms,
            first: self.first,
            end: part.end,
            indices: &self.indices,
            values: self.values.as_ref(),
            length: index_digits.max(value_digits),
        };
        Some((sample, value_digits.saturating_sub(index_digits)))
    }

    /// Infers from the `seen` terms, of which the `earlier` are a small part. A guess comes with its support.
    fn attempt(
        &self,
        earlier: &Part<N>,
        seen: &Part<N>,
        projector: Projector,
    ) -> MeteredResult<Result<(Automaton, usize), Refusal>> {
        let meter = projector.meter;
        let first = self.first;
        let [
            Some((_, earlier_excess)),
            Some((part, excess)),
            Some((whole, _)),
        ] = [earlier, seen, self.whole].map(|part| self.sample(part))
        else {
            return Ok(Err(Refusal::NoPattern));
        };
        // Every prefix of an index needs a term, so there must be as many as come before them.
        if seen.end < 2 * first || excess > earlier_excess + MOST_DIGITS_GAINED {
            return Ok(Err(Refusal::NoPattern));
        }
        let Some(dfa) = inference::inferred(&part, meter)? else {
            return Ok(Err(Refusal::NoPattern));
        };
        let finding = confirm(&dfa, &whole, part.end, meter)?;
        let index = Track::Number(self.systems.index.clone());
        let guess = match &self.systems.value {
            Some(value) => Automaton::predicate(vec![index, Track::Number(value.clone())], dfa),
            None => Automaton::word(vec![index], dfa),
        };
        Ok(match finding {
            Finding::Confirmed(support) if guess.is_word => Ok((guess, support)),
            Finding::Confirmed(support) => {
                let function = totality::as_function(guess, first, projector)?;
                function
                    .map(|function| (function, support))
                    .ok_or(Refusal::NoFunction)
            }
            // Only an automaton that has stood the test of many more terms casts doubt on one of them.
            Finding::Misses(_) if (seen.end - first) * LEAST_SETTLED_GROWTH > self.terms.len() => {
                Err(Refusal::Growing(guess.dfa.states()))
            }
            Finding::Misses(misses) => Err(Refusal::Misses(guess, misses)),
            Finding::Exception(index) => Err(Refusal::Exception(index)),
            Finding::Wrong => Err(Refusal::NoPattern),
        })
    }
}
