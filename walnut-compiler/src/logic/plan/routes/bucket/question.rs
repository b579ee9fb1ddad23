//! What the routes for a bucket are asked, with the findings that several of them need.

use walnut_automata::narrowing::narrow;

use crate::logic::plan::context::Context;
use crate::logic::plan::form::Block;
use crate::logic::plan::rewrite::{Facts, Instance, is_bounded, reads_at_a_distance};
use crate::logic::plan::routes::offer::{Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};
use crate::logic::tuning;

pub(in crate::logic::plan::routes) type BucketRoute =
    Route<for<'q> fn(&Planner, &'q Question<'q>) -> Offered<'q, Node>>;

/// Asks for a formula without quantifiers that agrees with a bucket wherever the context holds.
pub(in crate::logic::plan::routes) struct Question<'a> {
    /// None of its conjuncts has a quantifier.
    pub bucket: &'a Block,
    pub context: &'a Context<'a>,
    /// The inequalities that the context implies.
    pub facts: Facts,
    /// The conjuncts of the context that have no variable but the free ones of the bucket.
    pub neighbours: Vec<Node>,
    /// Whether the neighbours leave one of those variables only a few values.
    pub has_small_variable: bool,
    /// The bucket as a call of a lemma, if it can be written so.
    pub instance: Option<Instance>,
    pub(super) lemma_fit: LemmaFit,
}

/// How well a lemma suits a bucket.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LemmaFit {
    /// The bucket is a lemma already, up to the names of its variables.
    Exact,
    /// The bucket reads at a distance over a long range, and its lemma has few more tracks.
    Close,
    /// There is no lemma, or a plain projection looks cheaper.
    Poor,
}

impl LemmaFit {
    /// The promise of a route that ends in the lemma, and the reason for it.
    pub fn promise(self) -> (Promise, &'static str) {
        match self {
            LemmaFit::Exact => (Promise::Good, "the bucket is a lemma already"),
            LemmaFit::Close => (Promise::Good, "a long range is read at a distance"),
            LemmaFit::Poor => (Promise::Poor, "a plain projection looks cheaper"),
        }
    }
}

impl<'a> Question<'a> {
    pub(super) fn new(planner: &Planner, bucket: &'a Block, context: &'a Context<'a>) -> Self {
        let free = bucket.free_variables();
        let facts = context.facts(&planner.cache.definitions);
        let neighbours = context.on(&free);
        let has_small_variable = has_small_variable(bucket, &neighbours);
        // One search decides a sentence in time linear in its product, which no lemma can beat.
        let instance = if free.is_empty() {
            None
        } else {
            Instance::of(bucket, &facts, planner.variables)
        };
        let lemma_fit = match &instance {
            _ if has_small_variable => LemmaFit::Poor,
            Some(instance) if instance.is_renaming() => LemmaFit::Exact,
            Some(instance) if is_close_fit(instance, bucket, &facts) => LemmaFit::Close,
            _ => LemmaFit::Poor,
        };
        Question {
            bucket,
            context,
            facts,
            neighbours,
            has_small_variable,
            instance,
            lemma_fit,
        }
    }

    /// Whether this is one case of a split that was made for the sake of lemmas. The race in which
    /// the split runs has the plain routes for the whole bucket, so the case does without them.
    pub(super) fn is_case_for_lemma(&self, planner: &Planner) -> bool {
        planner.is_in_case && self.lemma_fit == LemmaFit::Close
    }

    /// Whether a plain projection would only repeat work that is under way. For a bucket that is a
    /// lemma already, the lemma's determinization races the subset construction itself.
    pub(super) fn is_projected_elsewhere(&self, planner: &Planner) -> bool {
        self.lemma_fit == LemmaFit::Exact || self.is_case_for_lemma(planner)
    }
}

fn has_small_variable(bucket: &Block, neighbours: &[Node]) -> bool {
    if neighbours.is_empty() {
        return false;
    }
    let facts = Facts::default().with(neighbours);
    let body = bucket.body();
    bucket.free_variables().into_iter().any(|variable| {
        let system = body.system_of(variable);
        let is_natural = system.is_some_and(|system| !system.has_negatives());
        is_natural && facts.bound(variable, tuning::MOST_SMALL_VALUE)
    })
}

fn is_close_fit(instance: &Instance, bucket: &Block, facts: &Facts) -> bool {
    let lemma = &instance.lemma;
    let length = instance.value_of(lemma.limit);
    let counter = bucket.variables[0];
    if !is_bounded(bucket, counter)
        || !reads_at_a_distance(&bucket.conjuncts, counter)
        || facts.imply(&length.negated().shifted(tuning::MOST_SMALL_VALUE))
    {
        return false;
    }
    let lemma_tracks = lemma.node().free_variables().len();
    let added_tracks = lemma_tracks.saturating_sub(bucket.free_variables().len());
    let widening = u64::from(lemma.system.radix()).saturating_pow(narrow::<u32>(added_tracks));
    widening <= tuning::MOST_LEMMA_WIDENING
}
