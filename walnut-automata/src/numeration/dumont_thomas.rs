//! Builds the Dumont-Thomas number system of a Pisot morphism. The adder follows Carton, Couvreur,
//! Delacourt and Ollinger.
//!
//! Iterating a morphism from one letter gives a tree, in which the children of a letter are the
//! letters of its image. The number `n` is spelt by the path to the `n`-th node of a level, with
//! the digit `d` for "take child `d`". For `a -> ab, b -> a`, the letter `b` has no child 1, so
//! `11` never occurs, and we get the Fibonacci system.
//!
//! A digit is worth the number of leaves under the children that it skips. That depends on how many
//! digits are still to come, so it is a sequence. All such sequences obey one linear recurrence,
//! and are determined by their first few terms. A state of the adder holds those terms for
//! `x + y - z`, and the letter that each of the three paths has reached.

#![expect(
    clippy::arithmetic_side_effects,
    reason = "lengths and factors are bounded, and the adder is proved afterwards"
)]

use std::iter::Sum;

use num_bigint::BigInt;

use super::custom::SystemFiles;
use super::pisot::check_pisot;
use crate::algebra::lattice::Lattice;
use crate::automata::{Alphabet, Dfa, Label, StateId, Symbol, explore};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::numeration::error::{Result, refuse};

/// Lengths are followed until they reach this, which is far beyond where a sum can still come back.
/// Nothing rests on that, since the caller proves the adder.
const LONGEST_IMAGE: i128 = 1 << 44;
/// The adder follows three letters at once, so its states can grow with the cube of this.
const MOST_LETTERS: usize = 64;
/// The factors of the recurrence stay below this, so that their products with lengths fit `i128`.
const FACTOR_LIMIT: i64 = 1 << 24;

/// The msd system whose valid strings are the paths of `tree`. The caller proves the adder.
pub fn dumont_thomas(tree: &Dfa, meter: &Meter) -> Result<SystemFiles> {
    // Letters whose trees have the same shape become one state.
    let valid = tree.clone().map_labels(|_| 1).minimized(meter)?;
    if valid.states() > MOST_LETTERS {
        refuse!("a morphism of more than {MOST_LETTERS} letters is too large for a number system");
    }
    let factors = length_recurrence(&valid, meter)?;
    check_pisot(&factors)?;
    let adder = Lengths::new(&valid, factors)?.adder(meter)?;
    Ok(SystemFiles {
        digits: (0..narrow::<i32>(valid.alphabet().size())).collect(),
        adder: adder.minimized(meter)?,
        valid: Some(valid),
        less: None,
    })
}

/// The lengths of the images under one more application of the morphism.
fn grown<Length: Clone + Sum>(tree: &Dfa, lengths: &[Length]) -> Vec<Length> {
    let mut grown = Vec::with_capacity(tree.states());
    for letter in tree.state_ids() {
        let image = tree.row(letter).iter();
        let parts = image.map(|edge| lengths[edge.target].clone());
        grown.push(parts.sum());
    }
    grown
}

/// The coefficients of the shortest recurrence that the lengths of all letters obey, for the
/// nearest term first.
///
/// The recurrence is the first linear relation among the vectors of lengths at depths 0, 1, 2, ...
/// Each vector is extended by a tag, which is a unit vector, so that the tag of a combination shows
/// how it was made.
fn length_recurrence(tree: &Dfa, meter: &Meter) -> Result<Vec<i64>> {
    let letters = tree.states();
    let mut lattice = Lattice::default();
    let mut lengths = vec![BigInt::from(1); letters];
    for depth in 0..=letters {
        // Later depths are tagged further left, so that a relation lists the nearest term first.
        let tag = 2 * letters - depth;
        let mut tagged = lengths.clone();
        tagged.resize(2 * letters + 1, BigInt::ZERO);
        tagged[tag] = BigInt::from(1);
        lattice.add(tagged, meter)?;

        let is_relation = |row: &&Vec<BigInt>| is_zero(&row[..letters]);
        if let Some(relation) = lattice.basis().find(is_relation) {
            match factors_of(&relation[tag + 1..]) {
                Some(factors) => return Ok(factors),
                None => break,
            }
        }
        lengths = grown(tree, &lengths);
    }
    refuse!("the recurrence of this morphism's lengths is too large for a number system")
}

fn is_zero(vector: &[BigInt]) -> bool {
    vector.iter().all(|entry| *entry == BigInt::ZERO)
}

/// Moves the earlier terms of a relation to its other side; `None` if a factor is too large.
fn factors_of(earlier_terms: &[BigInt]) -> Option<Vec<i64>> {
    let mut factors = Vec::new();
    for coefficient in earlier_terms {
        let factor = i64::try_from(-coefficient).ok()?;
        if factor.abs() >= FACTOR_LIMIT {
            return None;
        }
        factors.push(factor);
    }
    Some(factors)
}

/// The lengths of a morphism's iterated images.
struct Lengths<'a> {
    tree: &'a Dfa,
    /// The coefficients of the recurrence that the lengths obey.
    factors: Vec<i64>,
    /// `by_depth[n][letter]` is the length of the letter's image under `n` applications.
    by_depth: Vec<Vec<i128>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct AdderState {
    /// Where the paths of `x`, `y` and `z` have led.
    letters: [StateId; 3],
    /// What the digits so far contribute to `x + y - z`, if 0, 1, 2, ... more digits come.
    excess: Vec<i128>,
}

impl<'a> Lengths<'a> {
    fn new(tree: &'a Dfa, factors: Vec<i64>) -> Result<Self> {
        let order = factors.len();
        let mut by_depth = vec![vec![1; tree.states()]];
        let mut depth = 0;
        while depth < order || by_depth[depth][0] < LONGEST_IMAGE {
            by_depth.push(grown(tree, &by_depth[depth]));
            depth += 1;
        }
        if by_depth[order].iter().any(|&length| length > LONGEST_IMAGE) {
            refuse!("the images of this morphism grow too fast for a number system");
        }
        Ok(Lengths {
            tree,
            factors,
            by_depth,
        })
    }

    fn adder(&self, meter: &Meter) -> MeteredResult<Dfa> {
        let alphabet = Alphabet::new(vec![self.tree.alphabet().size(); 3])?;
        let start = AdderState {
            letters: [StateId::START; 3],
            excess: vec![0; self.factors.len()],
        };
        let steps_per_symbol = self.by_depth.len() * self.factors.len();
        explore(alphabet.clone(), start, meter, |state, row| {
            let [x_row, y_row, z_row] = state.letters.map(|letter| self.tree.row(letter));
            for x in x_row {
                for y in y_row {
                    for z in z_row {
                        meter.spend(steps_per_symbol)?;
                        let digits = [x.symbol, y.symbol, z.symbol];
                        let next = AdderState {
                            letters: [x.target, y.target, z.target],
                            excess: self.excess_after(state, digits),
                        };
                        if self.can_cancel(&next) {
                            row.push((alphabet.symbol(digits.map(Symbol::as_u32)), next));
                        }
                    }
                }
            }
            Ok(Label::from(state.excess[0] == 0))
        })
    }

    /// The term that follows `terms` by the recurrence.
    fn next_term(&self, terms: &[i128]) -> i128 {
        let nearest_first = terms.iter().rev().zip(&self.factors);
        nearest_first
            .map(|(term, &factor)| term * i128::from(factor))
            .sum()
    }

    /// What `digit` is worth when it is read at `letter`, with `to_come` digits after it.
    fn worth(&self, letter: StateId, digit: Symbol, to_come: usize) -> i128 {
        let lengths = &self.by_depth[to_come];
        let row = self.tree.row(letter).iter();
        let skipped = row.take_while(|edge| edge.symbol < digit);
        skipped.map(|edge| lengths[edge.target]).sum()
    }

    /// The excess after one more digit on each track.
    fn excess_after(&self, state: &AdderState, digits: [Symbol; 3]) -> Vec<i128> {
        let mut excess = Vec::with_capacity(self.factors.len());
        for to_come in 0..self.factors.len() {
            // The earlier digits move up one place.
            let earlier = match state.excess.get(to_come + 1) {
                Some(&term) => term,
                None => self.next_term(&state.excess),
            };
            let worth = |track: usize| self.worth(state.letters[track], digits[track], to_come);
            excess.push(earlier + worth(0) + worth(1) - worth(2));
        }
        excess
    }

    /// Whether some number of further digits could bring the excess to zero. From a letter, `n`
    /// digits spell from 0 to one less than the length of its `n`-th image.
    fn can_cancel(&self, state: &AdderState) -> bool {
        let mut excess = state.excess.clone();
        for (to_come, lengths) in self.by_depth.iter().enumerate() {
            excess.push(self.next_term(&excess));
            let [most_x, most_y, most_z] = state.letters.map(|letter| lengths[letter] - 1);
            if (-most_x - most_y..=most_z).contains(&excess[to_come]) {
                return true;
            }
        }
        false
    }
}
