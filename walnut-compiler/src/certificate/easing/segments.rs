//! The range of a quantifier as segments, for a checker that is given the places themselves.

use super::arithmetic::Arithmetic;
use super::block::QuantifierBlock;
pub(in crate::certificate) use super::range::Case;
use super::range::{Solved, cases};
use crate::base::diagnostic::Result;
use crate::certificate::tree::{Formula, Term};
use crate::commands::Run;
use crate::logic::Affine;
use crate::syntax::ast::Quantifier;

/// Some bounds, solved for one of their variables.
pub(in crate::certificate) struct Range {
    block: QuantifierBlock,
    solved: Solved,
}

impl Range {
    /// The `counter` is one of the `variables`. Places may also have the `others`.
    pub fn new(
        variables: &[String],
        bounds: &[Formula],
        others: &[Term],
        counter: &str,
    ) -> Option<Range> {
        let mentioned = Formula::call("", others);
        let body = Box::new(mentioned.given(bounds.iter().cloned()));
        let block = QuantifierBlock::of(&Formula::Quantified(
            Quantifier::Exists,
            variables.to_vec(),
            body,
        ))?;
        let solved = Solved::new(&block, counter).filter(|_| block.range.len() == bounds.len())?;
        Some(Range { block, solved })
    }

    /// The counter and each variable that an equation ties to it, with its value in terms of the counter.
    pub fn values(&self) -> Vec<(Term, Term)> {
        let sums = &self.block.sums;
        let value = |name: &String| {
            sums.term(
                &self
                    .solved
                    .substituted(&Affine::variable(sums.variable(name).expect("it is one"))),
            )
        };
        self.solved
            .inner
            .iter()
            .map(|name| (name.into(), value(name)))
            .collect()
    }

    /// How far each of the `places` moves at a step, and the cases of the range. `None` unless a place moves, and
    /// every difference in them is natural throughout.
    pub fn segments(
        &self,
        run: &Run,
        places: &[Term],
        assumptions: &[Formula],
    ) -> Result<Option<(Vec<i64>, Vec<Case>)>> {
        let (Range { block, solved }, arithmetic) = (self, Arithmetic { run, assumptions });
        let Some(sums) = places
            .iter()
            .map(|place| block.sums.of_term(place))
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let positions = Vec::from_iter(sums.iter().map(|sum| solved.substituted(&sum.value)));
        let strides = positions
            .iter()
            .map(|sum| i64::try_from(sum.coefficient(solved.counter)).ok());
        let Some(strides) = strides
            .collect::<Option<Vec<_>>>()
            .filter(|strides| strides.iter().any(|stride| *stride != 0))
        else {
            return Ok(None);
        };
        // A bound with a difference means something else where that stops at 0.
        let of_bounds = block
            .range
            .iter()
            .flat_map(Formula::terms)
            .filter_map(|side| block.sums.of_term(side));
        let is_plain = |bound: &&Formula| {
            bound.terms().iter().all(|side| {
                block
                    .sums
                    .of_term(side)
                    .is_some_and(|sum| sum.differences.is_empty())
            })
        };
        let plain = Vec::from_iter(block.range.iter().filter(is_plain).cloned());
        for difference in sums
            .into_iter()
            .chain(of_bounds)
            .flat_map(|sum| sum.differences)
        {
            if !arithmetic.implies(&plain, block.sums.inequality(&difference))? {
                return Ok(None);
            }
        }
        Ok(cases(solved, &positions, &block.sums, &arithmetic)?.map(|cases| (strides, cases)))
    }
}
