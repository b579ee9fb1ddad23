//! Terms made of letters and constants. They take finitely many values, over the integers.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;

use super::Relation;
use super::formula::calculate;
use crate::automata::{Dfa, Label};
use crate::base::diagnostic::Result;
use crate::base::meter::{Meter, MeteredResult, Stop};
use crate::numeration::letter_of;
use crate::syntax::ast::{Arithmetic, Comparison};

/// Label `l` of the relation stands for `values[l - 1]`; where it has none, the term is undefined.
pub(super) struct Letters {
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

    /// From a relation with the labels of a word.
    pub fn of_word(word: &Relation) -> Letters {
        let labels: Vec<Label> = word
            .dfa
            .labels()
            .iter()
            .copied()
            .chain([0])
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let dfa = Dfa::clone(&word.dfa)
            .map_labels(|label| labels.partition_point(|&smaller| smaller < label) as Label);
        Letters {
            relation: word.with_dfa(dfa),
            values: labels
                .into_iter()
                .filter_map(letter_of)
                .map(BigInt::from)
                .collect(),
        }
    }

    pub fn calculate(
        &self,
        operator: Arithmetic,
        other: &Letters,
        meter: &Meter,
    ) -> Result<Letters> {
        let width = other.values.len() as Label;
        (self.values.len() as Label)
            .checked_mul(width)
            .ok_or(Stop::TooLarge("its terms take 2^32 values"))?;
        let pairs = self
            .relation
            .pair(&other.relation, meter)?
            .labelled(|left, right| {
                if left.min(right) == 0 {
                    0
                } else {
                    (left - 1) * width + right
                }
            })?;
        let mut numbers = BTreeMap::new();
        let mut relabel = BTreeMap::from([(0, 0)]);
        for pair in pairs
            .labels()
            .iter()
            .filter_map(|label| label.checked_sub(1))
            .collect::<BTreeSet<_>>()
        {
            meter.spend(100)?;
            let value = calculate(
                &self.values[(pair / width) as usize],
                operator,
                &other.values[(pair % width) as usize],
            )?;
            let fresh = numbers.len() as Label + 1;
            relabel.insert(pair + 1, *numbers.entry(value).or_insert(fresh));
        }
        let mut values = vec![BigInt::ZERO; numbers.len()];
        numbers
            .into_iter()
            .for_each(|(value, label)| values[label as usize - 1] = value);
        Ok(Letters {
            relation: self.relation.paired(
                &other.relation,
                pairs.map_labels(|label| relabel[&label]).minimized(meter)?,
            )?,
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
        let order: Vec<&BigInt> = self
            .values
            .iter()
            .chain(&other.values)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let ranks = |values: &[BigInt]| {
            values
                .iter()
                .map(|value| order.partition_point(|smaller| *smaller < value))
                .collect::<Vec<_>>()
        };
        let left = ranks(&self.values);
        let right = ranks(&other.values);
        self.relation.zip(&other.relation, meter, |a, b| {
            Label::from(comparison.holds(&left[a as usize - 1], &right[b as usize - 1]))
        })
    }

    /// Where the term has the value `values[index]`.
    pub fn level(&self, index: usize, meter: &Meter) -> MeteredResult<Relation> {
        self.relation
            .relabelled(meter, |label| Label::from(label as usize == index + 1))
    }
}
