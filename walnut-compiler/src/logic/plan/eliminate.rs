//! Rids a formula of its quantifiers, from the inside out.
//!
//! A quantifier becomes a formula of calls and constraints, which need not be one automaton yet. So
//! the quantifier around it sees what it would have seen if the user had named the inner one.

use walnut_automata::meter::{MeteredResult, Stop};

use super::context::Context;
use super::form::{Annotation, Block};
use super::rewrite::{Buckets, Order, Solving, distant_counter, solved, solved_alternatives};
use super::routes::Route;
use super::{Node, Planner};

/// What it costs to weigh one conjunct when choosing a bucket.
const STEPS_PER_CONJUNCT: usize = 8;
/// Solving every equation takes time quadratic in the block, and is not tried on a longer one.
const MOST_REWRITTEN_CONJUNCTS: usize = 64;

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
        let block = solved(&block.with_body(body), Solving::WhereShort, self.meter)?;
        if block.variables.is_empty() || block.conjuncts.len() > MOST_REWRITTEN_CONJUNCTS {
            return self.by_buckets(&block, Order::Narrowest, context);
        }
        let opened = block.with_body(self.cache.definitions.opened(&block.body()));
        let alternatives = solved_alternatives(&opened, self.meter)?;
        let mut routes = orders_for(&block);
        if alternatives != std::slice::from_ref(&block) {
            let place = if is_worth_solving(&opened, &alternatives) {
                0
            } else {
                1
            };
            routes.insert(place, Route::Solved);
        }
        self.race(&block.node(), &routes, &|planner, route| {
            let Some(order) = order_of(route) else {
                return planner.each_by_buckets(&alternatives, context).map(Some);
            };
            planner.by_buckets(&block, order, context).map(Some)
        })
    }

    /// The disjunction of `blocks`, each in its likeliest order.
    fn each_by_buckets(&self, blocks: &[Block], context: &Context) -> MeteredResult<Node> {
        let mut results = Vec::new();
        for block in blocks {
            let order = order_of(orders_for(block)[0]).expect("it is an order");
            results.push(self.by_buckets(block, order, context)?);
        }
        Ok(Node::or(results))
    }

    fn by_buckets(&self, block: &Block, order: Order, context: &Context) -> MeteredResult<Node> {
        let mut buckets = Buckets::new(block.clone());
        while let Some(bucket) = buckets.take_next(order) {
            let others = &buckets.block.conjuncts;
            self.meter.spend(STEPS_PER_CONJUNCT * others.len())?;
            let result = self.eliminate_bucket(&bucket, &context.with(others))?;
            buckets.add(result);
        }
        Ok(buckets.block.body())
    }
}

fn order_of(route: Route) -> Option<Order> {
    match route {
        Route::NarrowestFirst => Some(Order::Narrowest),
        Route::CounterFirst => Some(Order::Counter),
        Route::InnermostFirst => Some(Order::Innermost),
        _ => None,
    }
}

/// The orders of buckets that may differ, the likeliest first.
fn orders_for(block: &Block) -> Vec<Route> {
    let mut routes = vec![Route::NarrowestFirst];
    if block.variables.len() < 2 {
        return routes;
    }
    let buckets = Buckets::new(block.clone());
    if distant_counter(block).is_some() {
        let place = if buckets.favours_its_counter() { 0 } else { 1 };
        routes.insert(place, Route::CounterFirst);
    }
    routes.push(Route::InnermostFirst);
    routes
}

/// Whether the `alternatives` of a block are likely to cost less than it does.
fn is_worth_solving(block: &Block, alternatives: &[Block]) -> bool {
    if Buckets::new(block.clone()).is_searchable() {
        return false;
    }
    // A quantifier that only names an index, as in `Ev v=u+p & W[u]=W[v]`, would hide that index
    // from the quantifiers around it.
    let mut has_calls = false;
    block
        .body()
        .for_each_atom(&mut |atom| has_calls |= matches!(atom, Node::Call(_)));
    if alternatives.iter().all(|own| own.variables.is_empty()) {
        return !has_calls;
    }
    let shows_counter = |own: &Block| Buckets::new(own.clone()).favours_its_counter();
    alternatives.iter().any(shows_counter)
}
