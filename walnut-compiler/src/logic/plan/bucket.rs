//! The routes that eliminate one bucket, and the order in which they stand in its race.

use std::cell::OnceCell;

use walnut_automata::meter::MeteredResult;
use walnut_automata::narrowing::narrow;

use super::context::Context;
use super::form::Block;
use super::rewrite::{
    Facts, Instance, branches, cases, is_bounded, on_indices, range_is_inhabited,
    reads_at_a_distance,
};
use super::routes::Route;
use super::shifts::Factors;
use super::{Node, Planner};

/// A context that holds a variable to this much leaves little of a quantifier.
const MOST_SMALL_VALUE: u64 = 8;
/// A lemma is not the favourite if its alphabet is wider than the bucket's by more than this.
const MOST_LEMMA_WIDENING: u64 = 4;
/// A bucket with this many free variables is worth splitting into narrower ones.
const LEAST_WIDE_VARIABLES: usize = 5;
/// With an adder of this many states, two factors are compared faster without it.
const LEAST_LARGE_ADDER: usize = 500;
/// About what the rewrites of one bucket cost.
const STEPS_PER_BUCKET: usize = 2_000;

/// A bucket, and what its routes need.
struct Question<'a> {
    bucket: &'a Block,
    context: &'a Context<'a>,
    facts: Facts,
    /// The conjuncts of the context that add no variable to the bucket.
    neighbours: Vec<Node>,
    instance: Option<Instance>,
    cases: OnceCell<Option<Vec<Block>>>,
}

impl Planner<'_> {
    /// A node that agrees with `bucket` wherever the context holds.
    pub(super) fn eliminate_bucket(
        &self,
        bucket: &Block,
        context: &Context,
    ) -> MeteredResult<Node> {
        if bucket.variables.is_empty() {
            return Ok(bucket.body());
        }
        if let Some(constraints) = range_is_inhabited(bucket) {
            return Ok(constraints);
        }
        if let Some(call) = self.over_multiples(bucket)? {
            return Ok(call);
        }
        self.meter.spend(STEPS_PER_BUCKET)?;
        let facts = context.facts(&self.cache.definitions);
        let question = Question {
            bucket,
            context,
            neighbours: context.on(&bucket.free_variables()),
            instance: Instance::of(bucket, &facts, self.variables),
            facts,
            cases: OnceCell::new(),
        };
        let mut routes = self.line_up(&question);
        if self.wants_shifts(&question)? {
            let lemma = routes.iter().position(|&route| route == Route::Lemma);
            routes.insert(lemma.unwrap_or(routes.len()), Route::Shifts);
        }
        self.race(&bucket.node(), &routes, &|planner, route| {
            planner.follow(route, &question)
        })
    }

    /// The routes that may apply, the likeliest first. Each is listed once.
    fn line_up(&self, question: &Question) -> Vec<Route> {
        use Route::{AsWritten, Branches, Cases, Lemma, OnIndices, WithinContext};
        let is_renaming = question
            .instance
            .as_ref()
            .is_some_and(Instance::is_renaming);
        let mut routes = if question.bucket.free_variables().is_empty() {
            // One search decides a sentence, in time that is linear in the product.
            vec![Branches, OnIndices, AsWritten]
        } else if question.has_small_variable() {
            vec![WithinContext, Branches, OnIndices, AsWritten, Cases, Lemma]
        } else if is_renaming {
            // The lemma's own race has the methods that a plain projection would run.
            vec![Cases, Branches, Lemma, WithinContext]
        } else if question.wants_lemma() && self.is_in_case {
            // The race of the split has the plain projection.
            vec![Branches, Lemma]
        } else if question.wants_lemma() {
            vec![Cases, Branches, Lemma, OnIndices, AsWritten, WithinContext]
        } else if question.has_narrower_cases() {
            vec![Cases, Branches, OnIndices, AsWritten, Lemma, WithinContext]
        } else {
            vec![Branches, OnIndices, AsWritten, Lemma, Cases, WithinContext]
        };
        if self.is_in_case {
            routes.retain(|&route| route != Cases);
        }
        routes
    }

    fn wants_shifts(&self, question: &Question) -> MeteredResult<bool> {
        let Some(Instance { lemma, .. }) = &question.instance else {
            return Ok(false);
        };
        if Factors::of(lemma).is_none() {
            return Ok(false);
        }
        if self.forced_route() == Some(Route::Shifts) {
            return Ok(true);
        }
        let system = &lemma.system;
        let is_custom = !system.has_direct_arithmetic();
        Ok(is_custom && system.adder(self.meter)?.states() >= LEAST_LARGE_ADDER)
    }

    fn follow(&self, route: Route, question: &Question) -> MeteredResult<Option<Node>> {
        let Question {
            bucket, context, ..
        } = *question;
        let result = match route {
            Route::Cases if let Some(cases) = question.cases() => {
                let planner = Planner {
                    is_in_case: true,
                    ..*self
                };
                planner.eliminate_each(cases.to_vec(), context)
            }
            Route::Branches if let Some(branches) = branches(bucket) => {
                self.eliminate_each(branches, context)
            }
            Route::Lemma if let Some(instance) = &question.instance => self.through_lemma(instance),
            Route::Shifts if let Some(instance) = &question.instance => {
                return self.through_shifts(instance);
            }
            Route::OnIndices
                if let indexed = on_indices(bucket)
                    && indexed != *bucket =>
            {
                self.projected(&indexed)
            }
            Route::AsWritten => self.projected(bucket),
            Route::WithinContext if !question.neighbours.is_empty() => {
                let conjuncts = question.neighbours.iter().chain(&bucket.conjuncts);
                self.projected(&on_indices(&bucket.with_conjuncts(conjuncts.cloned())))
            }
            _ => return Ok(None),
        };
        result.map(Some)
    }

    /// The disjunction of `blocks`.
    fn eliminate_each(&self, blocks: Vec<Block>, context: &Context) -> MeteredResult<Node> {
        let mut results = Vec::new();
        for block in blocks {
            results.push(self.eliminate(block, context)?);
        }
        Ok(Node::or(results))
    }

    /// Joins the conjuncts and projects once.
    pub(super) fn projected(&self, block: &Block) -> MeteredResult<Node> {
        Ok(self.evaluate(&block.node())?.node())
    }
}

impl Question<'_> {
    /// Worked out when first needed.
    fn cases(&self) -> Option<&[Block]> {
        let cases = self.cases.get_or_init(|| cases(self.bucket, &self.facts));
        cases.as_deref()
    }

    fn has_small_variable(&self) -> bool {
        if self.neighbours.is_empty() {
            return false;
        }
        let facts = Facts::default().with(&self.neighbours);
        let body = self.bucket.body();
        self.bucket.free_variables().into_iter().any(|variable| {
            let is_natural = body
                .system_of(variable)
                .is_some_and(|own| !own.has_negatives());
            is_natural && facts.bound(variable, MOST_SMALL_VALUE)
        })
    }

    fn wants_lemma(&self) -> bool {
        let Some(instance) = &self.instance else {
            return false;
        };
        let lemma = &instance.lemma;
        let length = instance.value_of(lemma.limit);
        let counter = self.bucket.variables[0];
        if !is_bounded(self.bucket, counter)
            || !reads_at_a_distance(&self.bucket.conjuncts, counter)
            || self
                .facts
                .imply(&length.negated().shifted(MOST_SMALL_VALUE))
        {
            return false;
        }
        let own_tracks = self.bucket.free_variables().len();
        let added_tracks = lemma
            .node()
            .free_variables()
            .len()
            .saturating_sub(own_tracks);
        let widening = u64::from(lemma.system.radix()).saturating_pow(narrow::<u32>(added_tracks));
        widening <= MOST_LEMMA_WIDENING
    }

    fn has_narrower_cases(&self) -> bool {
        let tracks = self.bucket.free_variables().len();
        let is_narrower = |case: &Block| case.free_variables().len() < tracks;
        tracks >= LEAST_WIDE_VARIABLES
            && self
                .cases()
                .is_some_and(|cases| cases.iter().all(is_narrower))
    }
}
