//! Terms that are made of letters and constants only, such as `T[i]+2*RS[j]`.
//!
//! Such a term takes finitely many values. So it needs no track and no adder: it is an automaton on
//! the indices whose states are labelled with the values, and an operator is a product of two of
//! those.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use walnut_automata::automata::Label;
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::letter_of;

use crate::base::diagnostic::Result;
use crate::logic::Relation;
use crate::logic::formula::calculate;
use crate::syntax::ast::{Arithmetic, Comparison};

/// What one operation on big integers and its bookkeeping cost.
const STEPS_PER_VALUE: usize = 100;

/// Label `l` of the relation stands for `values[l - 1]`; where it has none, the term is undefined.
pub(in crate::logic) struct Letters {
    pub relation: Relation,
    pub values: Vec<BigInt>,
}

impl Letters {
    pub fn constant(value: BigInt) -> Letters {
        Letters {
            relation: Relation::constant(true),
            values: vec![value],
        }
    }

    pub fn is_constant(&self) -> bool {
        self.relation.variables.is_empty()
    }

    /// The term for a word, from a relation that has the labels of that word.
    pub fn of_word(word: &Relation, meter: &Meter) -> MeteredResult<Letters> {
        let mut labels = BTreeSet::from([0]);
        labels.extend(word.dfa.labels());
        let labels: Vec<Label> = labels.into_iter().collect();
        let rank = |label| narrow::<Label>(labels.partition_point(|&smaller| smaller < label));
        let relation = word.with_dfa(word.dfa.copied(meter)?.map_labels(rank));
        let letters = labels.into_iter().filter_map(letter_of);
        Ok(Letters {
            relation,
            values: letters.map(BigInt::from).collect(),
        })
    }

    pub fn calculate(
        &self,
        operator: Arithmetic,
        other: &Letters,
        meter: &Meter,
    ) -> Result<Letters> {
        // First each pair of values gets a label, and only the pairs that some indices give are
        // calculated.
        let width = narrow::<Label>(other.values.len());
        if width
            .checked_mul(narrow::<Label>(self.values.len()))
            .is_none()
        {
            return Err(Stop::TooLarge("its terms take 2^32 values").into());
        }
        let pair_label = |left: Label, right: Label| {
            if left == 0 || right == 0 {
                0
            } else {
                (left - 1) * width + right
            }
        };
        let pairs = self
            .relation
            .pair(&other.relation, meter)?
            .labelled(pair_label)?;
        let occurring: BTreeSet<Label> = pairs.labels().iter().copied().collect();

        let mut values = Vec::new();
        let mut label_of_value = BTreeMap::new();
        let mut label_of_pair = BTreeMap::from([(0, 0)]);
        for &pair in occurring.range(1..) {
            meter.spend(STEPS_PER_VALUE)?;
            let left = &self.values[((pair - 1) / width) as usize];
            let right = &other.values[((pair - 1) % width) as usize];
            let value = calculate(left, operator, right)?;
            let label = label_of_value.entry(value).or_insert_with_key(|value| {
                values.push(value.clone());
                narrow::<Label>(values.len())
            });
            label_of_pair.insert(pair, *label);
        }
        let dfa = pairs
            .map_labels(|pair| label_of_pair[&pair])
            .minimized(meter)?;
        Ok(Letters {
            relation: self.relation.paired(&other.relation, dfa)?,
            values,
        })
    }

    pub fn compare(
        &self,
        comparison: Comparison,
        other: &Letters,
        meter: &Meter,
    ) -> MeteredResult<Relation> {
        // Ranks compare as the values do, and faster.
        let mut order: Vec<&BigInt> = self.values.iter().chain(&other.values).collect();
        order.sort_unstable();
        let rank = |value: &BigInt| order.partition_point(|&smaller| smaller < value);
        let left_ranks: Vec<usize> = self.values.iter().map(rank).collect();
        let right_ranks: Vec<usize> = other.values.iter().map(rank).collect();
        self.relation.zip(&other.relation, meter, |left, right| {
            let left = &left_ranks[left as usize - 1];
            let right = &right_ranks[right as usize - 1];
            Label::from(comparison.holds(left, right))
        })
    }

    /// Where the term has the value `values[index]`.
    pub fn level(&self, index: usize, meter: &Meter) -> MeteredResult<Relation> {
        self.relation
            .relabelled(meter, |label| Label::from(label as usize == index + 1))
    }
}
