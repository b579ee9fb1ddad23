//! Proves that a count is never negative, by a cone of vectors that the matrices keep.
//!
//! Suppose that some *generators* have no negative value, that the row is a combination of them with no
//! negative factor, and that so is each generator times each matrix. Then every vector that an input reaches
//! is such a combination, and has no negative value either.
//!
//! The vectors that inputs reach are made generators until no new one lies outside the cone. That seldom
//! ends by itself, since along `u v^k` they turn ever closer to a direction that none of them has. So where
//! digits repeat, the difference that one more repetition would make is a generator too. That choice is only a
//! guess, and the proof does not rest on it.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use walnut_automata::algebra::inequalities::{Feasibility, Form, Tableau};
use walnut_automata::algebra::lattice::{STEPS_PER_PRODUCT, Vector, dot};
use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};

use super::{times, transposed};
use crate::formats::Matrices;

/// Repetitions of up to so many symbols give a guess.
const LONGEST_CYCLE: usize = 4;
/// A guessed generator must have no negative value with so many suffixes.
const TEST_SUFFIXES: usize = 1 << 10;

/// `false` proves nothing. Each end of the count is tried with this `fuel`.
pub(crate) fn is_never_negative(count: &Matrices, fuel: u64, meter: &Meter) -> MeteredResult<bool> {
    for count in [&transposed(count), count] {
        if meter.attempt(fuel, || Cone::new(count, meter)?.close())? == Some(true) {
            return Ok(true);
        }
    }
    Ok(false)
}

struct Cone<'a> {
    count: &'a Matrices,
    /// Says that a column gives no generator a negative value.
    dual: Tableau,
    /// The columns of the first suffixes.
    tests: Vec<Vector>,
    /// Vectors that must be in the cone, each with the symbols that have led to it.
    pending: VecDeque<(Vector, Vec<Symbol>)>,
    meter: &'a Meter<'a>,
}

impl<'a> Cone<'a> {
    fn new(count: &'a Matrices, meter: &'a Meter<'a>) -> MeteredResult<Self> {
        let backwards = transposed(count);
        let mut tests = vec![count.terminal.clone()];
        let mut next = 0;
        while next < tests.len() && tests.len() < TEST_SUFFIXES {
            for matrix in &backwards.matrices {
                let column = primitive(times(&tests[next], matrix, meter)?);
                meter.spend(tests.len())?;
                if !tests.contains(&column) {
                    tests.push(column);
                }
            }
            next += 1;
        }
        Ok(Cone {
            count,
            dual: Tableau::new(count.rank()),
            tests,
            pending: VecDeque::from([(count.initial.clone(), Vec::new())]),
            meter,
        })
    }

    /// Whether it ends with a cone that proves the claim.
    fn close(&mut self) -> MeteredResult<bool> {
        while let Some((vector, string)) = self.pending.pop_front() {
            if dot(&vector, &self.count.terminal).is_negative() {
                return Ok(false);
            }
            if self.contains(&vector)? {
                continue;
            }
            self.add(&vector, &string)?;
            let repeats = |&length: &usize| {
                let mut runs = string.rchunks_exact(length);
                runs.next()
                    .zip(runs.next())
                    .is_some_and(|(last, before)| last == before)
            };
            for length in (1..=LONGEST_CYCLE).filter(repeats) {
                let guess = self.step(&vector, &string[string.len() - length..])?;
                if self.passes_the_tests(&guess)? && !self.contains(&guess)? {
                    self.add(&guess, &[])?;
                }
            }
        }
        Ok(true)
    }

    /// By Farkas's lemma, a vector is in the cone unless some column gives it a negative value, and no
    /// generator one.
    fn contains(&self, vector: &Vector) -> MeteredResult<bool> {
        let mut separating = self.dual.copied(self.meter)?;
        let is_negative = Form {
            coefficients: vector.iter().map(|entry| -entry).collect(),
            constant: BigInt::from(-1),
        };
        separating.add(&is_negative, self.meter)?;
        Ok(matches!(
            separating.solve(self.meter)?,
            Feasibility::Infeasible(_)
        ))
    }

    /// The `generator` must have no negative value.
    fn add(&mut self, generator: &Vector, string: &[Symbol]) -> MeteredResult<()> {
        let form = Form {
            coefficients: generator.clone(),
            constant: BigInt::ZERO,
        };
        self.dual.add(&form, self.meter)?;
        for (symbol, matrix) in self.count.symbols().zip(&self.count.matrices) {
            let next = primitive(times(generator, matrix, self.meter)?);
            self.pending.push_back((next, [string, &[symbol]].concat()));
        }
        Ok(())
    }

    /// The first test is the column itself.
    fn passes_the_tests(&self, vector: &Vector) -> MeteredResult<bool> {
        for column in &self.tests {
            self.meter.spend(STEPS_PER_PRODUCT * column.len())?;
            if dot(vector, column).is_negative() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The direction in which `vector` moves if a `cycle` of symbols is read once more.
    fn step(&self, vector: &Vector, cycle: &[Symbol]) -> MeteredResult<Vector> {
        let mut next = vector.clone();
        for &symbol in cycle {
            next = times(&next, &self.count.matrices[symbol], self.meter)?;
        }
        let differences = next.iter().zip(vector).map(|(next, entry)| next - entry);
        Ok(primitive(differences.collect()))
    }
}

/// The shortest vector of integers that has the direction of this one.
fn primitive(vector: Vector) -> Vector {
    let factor = vector
        .iter()
        .fold(BigInt::ZERO, |factor, entry| factor.gcd(entry));
    if factor.is_zero() {
        return vector;
    }
    vector.iter().map(|entry| entry / &factor).collect()
}
