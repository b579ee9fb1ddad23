//! The product construction, which runs two automata side by side.
//!
//! A state of the product is a pair of states, one from each operand, and its label combines their
//! labels. That gives intersection, union and every other Boolean operation. Only the pairs that
//! are reachable from the start are built.
//!
//! The operands need not read the same tracks. If the left reads `(a, b)` and the right reads
//! `(c, a)`, the product reads `(a, b, c)`, and a left transition is paired with the right
//! transitions that have the same digit of `a`. This is a join, as in a database, and it avoids
//! first widening both operands to all the tracks.
//!
//! The result has the left tracks first and then the remaining right tracks. In that order its rows
//! are generated already sorted.

mod join;
mod pairs;
mod truth;

use std::borrow::Cow;

use join::Join;
use pairs::{Pairs, Survival};
pub use truth::Truth;

use super::explore_packed::{explore_packed, reaches_acceptance};
use super::{Alphabet, Dfa, Label};
use crate::meter::{Meter, MeteredResult};

/// Two automata, ready to be combined by any operation.
pub struct Product<'a> {
    left: &'a Dfa,
    /// The right automaton with its shared tracks first.
    right: Cow<'a, Dfa>,
    join: Join,
    alphabet: Alphabet,
    meter: &'a Meter<'a>,
}

impl<'a> Product<'a> {
    /// `shared[i]` is the left track that right track `i` reads too, if any.
    pub fn new(
        left: &'a Dfa,
        right: &'a Dfa,
        shared: &[Option<usize>],
        meter: &'a Meter<'a>,
    ) -> MeteredResult<Self> {
        // The sort is stable, so the shared tracks keep their order, and so do the others.
        let mut order: Vec<usize> = (0..shared.len()).collect();
        order.sort_by_key(|&track| shared[track].is_none());
        let right = if order.is_sorted() {
            Cow::Borrowed(right)
        } else {
            Cow::Owned(right.permuted(&order, meter)?)
        };
        let key_tracks: Vec<usize> = shared.iter().flatten().copied().collect();
        let unshared_radices = &right.alphabet.radices()[key_tracks.len()..];
        let alphabet = Alphabet::new([left.alphabet.radices(), unshared_radices].concat())?;
        let join = Join::new(&left.alphabet, &key_tracks, &right, meter)?;
        Ok(Product {
            left,
            right,
            join,
            alphabet,
            meter,
        })
    }

    /// The product of two automata on the same tracks in the same order.
    pub fn aligned(left: &'a Dfa, right: &'a Dfa, meter: &'a Meter) -> MeteredResult<Self> {
        let shared: Vec<_> = (0..right.alphabet.tracks()).map(Some).collect();
        Product::new(left, right, &shared, meter)
    }

    /// The automaton of `truth`, not minimized.
    pub fn boolean(&self, truth: Truth) -> MeteredResult<Dfa> {
        self.build(Survival::under(truth, &self.right), boolean_label(truth))
    }

    /// Whether `truth` holds on some string; stops at the first.
    pub fn satisfiable(&self, truth: Truth) -> MeteredResult<bool> {
        let pairs = self.pairs(Survival::under(truth, &self.right));
        let start = pairs.begin(self.meter)?;
        let label = boolean_label(truth);
        reaches_acceptance(start, self.meter, |pair, row| {
            pairs.expand(pair, row, &label)
        })
    }

    /// Combines labels by `label`, on the strings where both automata are still alive.
    pub fn labelled(&self, label: impl Fn(Label, Label) -> Label + Sync) -> MeteredResult<Dfa> {
        self.build(Survival::NEEDS_BOTH, label)
    }

    /// Like [`Product::labelled`], but goes on while either automaton is alive.
    pub fn labelled_union(
        &self,
        label: impl Fn(Label, Label) -> Label + Sync,
    ) -> MeteredResult<Dfa> {
        self.build(Survival::NEEDS_EITHER, label)
    }

    fn pairs(&self, survival: Survival) -> Pairs<'_> {
        Pairs::new(self.left, &self.right, &self.join, survival)
    }

    fn build(
        &self,
        survival: Survival,
        label: impl Fn(Label, Label) -> Label + Sync,
    ) -> MeteredResult<Dfa> {
        let pairs = self.pairs(survival);
        let start = pairs.begin(self.meter)?;
        explore_packed(self.alphabet.clone(), start, self.meter, |pair, row| {
            pairs.expand(pair, row, &label)
        })
    }
}

/// Accepts the tuples in which each of `parts` accepts the string on its own tracks.
pub fn tuples_of<'a>(
    parts: impl IntoIterator<Item = &'a Dfa>,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let mut tuples = Dfa::everything(Alphabet::no_tracks());
    for part in parts {
        let unshared = vec![None; part.alphabet.tracks()];
        tuples = Product::new(&tuples, part, &unshared, meter)?.boolean(Truth::AND)?;
    }
    Ok(tuples)
}

fn boolean_label(truth: Truth) -> impl Fn(Label, Label) -> Label {
    move |left, right| Label::from(truth.of(left != 0, right != 0))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::samples::{accepts, random_dfa, strings};
    use crate::testing::{dfa, seeds};

    const TRUTHS: [Truth; 6] = [
        Truth::AND,
        Truth::AND_NOT,
        Truth::OR,
        Truth::XOR,
        Truth::IMPLIES,
        Truth::IFF,
    ];

    #[test]
    fn products_join_on_the_shared_track() {
        let meter = Meter::default();
        let strings = strings(12, 3);
        for (seed, &truth) in seeds(60).zip(TRUTHS.iter().cycle()) {
            let mut rng = Rng::with_seed(seed);
            // The left reads (a, b), the right (c, a), and the product (a, b, c).
            let left = random_dfa(&mut rng, &[2, 3], 3);
            let right = random_dfa(&mut rng, &[2, 2], 3);
            let product = Product::new(&left, &right, &[None, Some(0)], &meter).unwrap();
            let combined = product.boolean(truth).unwrap();
            for string in &strings {
                let read_by = |dfa: &Dfa, tracks: [usize; 2]| {
                    let (_, selection) = combined.alphabet().select(&tracks);
                    dfa.run(string.iter().map(|&symbol| selection.apply(symbol)))
                };
                let on_left = read_by(&left, [0, 1]);
                let on_right = read_by(&right, [2, 0]);
                let expected = truth.of(on_left != 0, on_right != 0);
                assert_eq!(accepts(&combined, string), expected);
            }
        }
    }

    #[test]
    fn aligned_products_follow_their_truth_tables() {
        let meter = Meter::default();
        let strings = strings(3, 4);
        for (seed, &truth) in seeds(60).zip(TRUTHS.iter().cycle()) {
            let mut rng = Rng::with_seed(seed);
            let left = random_dfa(&mut rng, &[3], 3);
            let right = random_dfa(&mut rng, &[3], 3);
            let product = Product::aligned(&left, &right, &meter).unwrap();
            let combined = product.boolean(truth).unwrap();
            for string in &strings {
                let expected = truth.of(accepts(&left, string), accepts(&right, string));
                assert_eq!(accepts(&combined, string), expected);
            }
            assert_eq!(product.satisfiable(truth), Ok(!combined.is_empty()));
        }
    }

    #[test]
    fn only_a_union_of_labels_outlives_an_operand() {
        let meter = Meter::default();
        let left = dfa(&[2], &[(1, &[(0, 0), (1, 0)])]);
        let right = dfa(&[2], &[(2, &[(0, 0)])]);
        let product = Product::aligned(&left, &right, &meter).unwrap();
        let label = |left, right| 10 * left + right;
        assert_eq!(product.labelled(label), Ok(dfa(&[2], &[(12, &[(0, 0)])])));
        let union = dfa(&[2], &[(12, &[(0, 0), (1, 1)]), (10, &[(0, 1), (1, 1)])]);
        assert_eq!(product.labelled_union(label), Ok(union));
    }

    #[test]
    fn a_difference_stops_where_the_right_accepts_everything() {
        let meter = Meter::default();
        let left = Dfa::everything(Alphabet::single(2));
        let has_a_one = dfa(&[2], &[(0, &[(0, 0), (1, 1)]), (1, &[(0, 1), (1, 1)])]);
        let product = Product::aligned(&left, &has_a_one, &meter).unwrap();
        let only_zeros = dfa(&[2], &[(1, &[(0, 0)])]);
        assert_eq!(product.boolean(Truth::AND_NOT), Ok(only_zeros));
    }
}
