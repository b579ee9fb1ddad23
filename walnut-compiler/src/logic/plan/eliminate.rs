//! Rids a formula of its quantifiers, from the inside out.
//!
//! A quantifier becomes a formula of calls and constraints, which need not be one automaton yet. So
//! the quantifier around it sees what it would have seen if the user had named the inner one.

use super::context::Context;
use super::form::{Annotation, Block};
use super::rewrite::{Buckets, Solving, distant_counter, solved};
use super::routes::Route;
use super::{Node, Planner};
use crate::base::meter::{MeteredResult, Stop};

/// What it costs to weigh one conjunct when choosing a bucket.
const STEPS_PER_CONJUNCT: usize = 8;
/// Solving every equation takes time quadratic in the block, and is not tried on a longer one.
const MOST_SOLVED_CONJUNCTS: usize = 64;

impl Planner<'_> {
    /// A node without quantifiers that agrees with `node` wherever the context holds.
    pub(super) fn reduced(&self, node: &Node, context: &Context) -> MeteredResult<Node> {
        Ok(match node {
            Node::Exists(_, _, Annotation(origin)) => {
                let result = self.eliminate(Block::of(node), context);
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

    /// Each conjunct is reduced in the context of those that already are. They stay as they are
    /// from then on, so where one of them is false, the whole is false before and after.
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

    pub(super) fn eliminate(&self, block: Block, context: &Context) -> MeteredResult<Node> {
        let body = self.reduced_conjunction(&block.conjuncts, context)?;
        let block = solved(&block.with_body(body), Solving::WhereShort);
        let Some(solved) = self.opened_and_solved(&block) else {
            return self.by_buckets(block, context);
        };
        let mut routes = [Route::Buckets, Route::Solved];
        if distant_counter(&solved).is_some() && !Buckets::new(block.clone()).is_searchable() {
            routes.reverse();
        }
        self.race(&block.node(), &routes, &|planner, route| {
            let chosen = match route {
                Route::Solved => &solved,
                _ => &block,
            };
            planner.by_buckets(chosen.clone(), context).map(Some)
        })
    }

    /// `None` if that changes nothing.
    fn opened_and_solved(&self, block: &Block) -> Option<Block> {
        if block.variables.is_empty() || block.conjuncts.len() > MOST_SOLVED_CONJUNCTS {
            return None;
        }
        let opened = block.with_body(self.cache.definitions.opened(&block.body()));
        Some(solved(&opened, Solving::Everywhere)).filter(|solved| solved != block)
    }

    fn by_buckets(&self, block: Block, context: &Context) -> MeteredResult<Node> {
        let mut buckets = Buckets::new(block);
        while let Some(bucket) = buckets.take_next() {
            self.eliminate_from(&mut buckets, &bucket, context)?;
        }
        Ok(Node::and(buckets.block.conjuncts))
    }

    /// Eliminates a bucket that was taken from `buckets`, and puts the result back.
    pub(super) fn eliminate_from(
        &self,
        buckets: &mut Buckets,
        bucket: &Block,
        context: &Context,
    ) -> MeteredResult<()> {
        let others = &buckets.block.conjuncts;
        self.meter.spend(STEPS_PER_CONJUNCT * others.len())?;
        let result = self.eliminate_bucket(bucket, &context.with(others))?;
        buckets.add(result);
        Ok(())
    }
}
