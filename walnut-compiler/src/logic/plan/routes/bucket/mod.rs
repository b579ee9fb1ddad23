//! The race for one bucket: some quantified variables, with the conjuncts that mention them.
//!
//! This is where quantifiers are really eliminated. The plain routes build the product of the
//! conjuncts, erase the tracks of the variables, and determinize. The others first bring the bucket
//! into a form in which that is cheaper.

mod as_written;
mod branches;
mod cases;
mod lemma;
mod on_indices;
mod question;
mod shifts;
mod within_context;

use question::{BucketRoute, Question};
use walnut_automata::meter::MeteredResult;

use crate::logic::plan::context::Context;
use crate::logic::plan::form::Block;
use crate::logic::plan::{Node, Planner};

/// Of two routes with the same promise, the earlier one ranks higher.
pub(super) const ROUTES: &[BucketRoute] = &[
    cases::ROUTE,
    branches::ROUTE,
    shifts::ROUTE,
    lemma::ROUTE,
    on_indices::ROUTE,
    as_written::ROUTE,
    within_context::ROUTE,
];

/// About what it costs to analyse a bucket and to make the offers.
const STEPS_PER_BUCKET: usize = 2_000;

impl Planner<'_> {
    /// A formula without quantifiers that agrees with `bucket` wherever the context holds.
    pub(in crate::logic::plan) fn race_for_bucket(
        &self,
        bucket: &Block,
        context: &Context,
    ) -> MeteredResult<Node> {
        self.meter.spend(STEPS_PER_BUCKET)?;
        let question = Question::new(self, bucket, context);
        self.race(ROUTES, &question, &bucket.node())
    }
}
