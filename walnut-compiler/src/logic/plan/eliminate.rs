//! Eliminates the quantifiers of a formula, from the inside out.
//!
//! Each quantifier is replaced by a formula of calls and constraints, which need not be one
//! automaton yet. For instance `Et t<b & W[i+t]!=W[i+n+t]` becomes the call `D(i, i+n, b)` of a
//! lemma. So the next quantifier sees what it would have seen if the user had given the inner one a
//! name.
//!
//! This file walks the formula and does what is always worth doing. Wherever there is a choice, it
//! starts a race of `routes`, and the routes call back here for their parts.

use walnut_automata::meter::{MeteredResult, Stop};

use super::context::Context;
use super::form::{Annotation, Block};
use super::negation::MaybeNegated;
use super::rewrite::{Buckets, Solving, range_is_inhabited, solved};
use super::{Node, Planner};
use crate::logic::{Var, tuning};

/// What it costs to weigh one conjunct when choosing a bucket.
const STEPS_PER_CONJUNCT: usize = 8;

impl Planner<'_> {
    /// The relation of a whole formula.
    pub(super) fn eliminate_and_build(&self, formula: &Node) -> MeteredResult<MaybeNegated> {
        self.maybe_negated(&self.reduced(formula, &Context::default())?)
    }

    /// A node without quantifiers that agrees with `node` wherever the context holds.
    pub(super) fn reduced(&self, node: &Node, context: &Context) -> MeteredResult<Node> {
        Ok(match node {
            Node::Exists(_, _, Annotation(origin)) => {
                let result = self.eliminate(&Block::of(node), context);
                if result.as_ref().is_err_and(|&stop| stop != Stop::OutOfFuel) {
                    self.culprit.update(|inner| inner.or(*origin));
                }
                result?
            }
            Node::Not(inner) => self.reduced(inner, context)?.negated(),
            Node::And(parts) => self.reduced_conjunction(parts, context)?,
            Node::Iff(sides) => Node::iff(
                self.reduced(&sides[0], context)?,
                self.reduced(&sides[1], context)?,
            ),
            atom => atom.clone(),
        })
    }

    /// Each conjunct is reduced in the context of those that have no quantifier left. This is sound
    /// because those do not change again: where one of them is false, the conjunction is false both
    /// before and after.
    fn reduced_conjunction(&self, parts: &[Node], context: &Context) -> MeteredResult<Node> {
        let (quantified, plain): (Vec<&Node>, Vec<&Node>) =
            parts.iter().partition(|part| part.has_quantifier());
        let mut done: Vec<Node> = plain.into_iter().cloned().collect();
        for part in quantified {
            let result = self.reduced(part, &context.with(&done))?;
            if result == Node::FALSE {
                return Ok(result);
            }
            done.extend(result.into_conjuncts());
        }
        Ok(Node::and(done))
    }

    /// The disjunction of `blocks`, without quantifiers.
    pub(super) fn eliminate_each(
        &self,
        blocks: &[Block],
        context: &Context,
    ) -> MeteredResult<Node> {
        let mut results = Vec::new();
        for block in blocks {
            results.push(self.eliminate(block, context)?);
        }
        Ok(Node::or(results))
    }

    fn eliminate(&self, block: &Block, context: &Context) -> MeteredResult<Node> {
        let body = self.reduced_conjunction(&block.conjuncts, context)?;
        let block = solved(&block.with_body(body), Solving::WhereShort, self.meter)?;
        if block.variables.is_empty() || block.conjuncts.len() > tuning::MOST_REWRITTEN_CONJUNCTS {
            return self.by_buckets(Buckets::new(block), Buckets::narrowest, context);
        }
        self.race_for_block(block, context)
    }

    /// Eliminates the variables of a block, one bucket after another. `next_bucket` chooses one or
    /// more of the variables that are left.
    pub(super) fn by_buckets(
        &self,
        mut buckets: Buckets,
        next_bucket: fn(&Buckets) -> Vec<Var>,
        context: &Context,
    ) -> MeteredResult<Node> {
        while !buckets.block.variables.is_empty() {
            let bucket = buckets.take(next_bucket(&buckets));
            let others = &buckets.block.conjuncts;
            self.meter.spend(STEPS_PER_CONJUNCT * others.len())?;
            let result = self.eliminate_bucket(&bucket, &context.with(others))?;
            buckets.add(result);
        }
        Ok(buckets.block.body())
    }

    fn eliminate_bucket(&self, bucket: &Block, context: &Context) -> MeteredResult<Node> {
        if bucket.variables.is_empty() {
            return Ok(bucket.body());
        }
        if let Some(constraints) = range_is_inhabited(bucket) {
            return Ok(constraints);
        }
        if let Some(call) = self.over_multiples(bucket)? {
            return Ok(call);
        }
        self.race_for_bucket(bucket, context)
    }

    /// Builds the product of the conjuncts, projects it once, and returns a call of the result.
    pub(super) fn projected(&self, block: &Block) -> MeteredResult<Node> {
        Ok(self.evaluate(&block.node())?.node())
    }
}
