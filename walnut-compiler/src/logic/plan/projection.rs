//! Eliminates a quantifier directly: build the product of its conjuncts, erase its tracks,
//! determinize.
//!
//! The determinization is usually the long part. If it runs out of fuel, because the turn of its
//! route is over, it is put into the cache as it stands, and the next turn takes it up again.
//!
//! A quantifier without free variables needs no determinization. It is true if its product accepts
//! anything, which a search finds out.

use std::sync::Arc;

use walnut_automata::automata::Induction;
use walnut_automata::meter::{MeteredResult, Stop};

use super::cache::{Job, Suspended};
use super::form::Block;
use super::negation::MaybeNegated;
use super::routes::Needed;
use super::{Node, Planner};
use crate::logic::Relation;

/// A relation that is ready to be projected.
pub(super) struct Prepared {
    pub relation: Relation,
    /// The positions of the tracks that stay.
    pub keep: Vec<usize>,
    pub induction: Option<Induction>,
}

impl Planner<'_> {
    /// The relation of a quantifier that has no other inside it.
    pub(super) fn project(&self, quantifier: &Node) -> MeteredResult<MaybeNegated> {
        let block = Block::of(quantifier);
        debug_assert!(!block.body().has_quantifier());
        if quantifier.free_variables().is_empty() {
            return self.race_for_conjunction(&block.conjuncts, Needed::Verdict);
        }
        self.project_resumably(Job::Direct(quantifier.clone()), || {
            let product = self.race_for_conjunction(&block.conjuncts, Needed::Tuples)?;
            let relation = product.resolved(self.meter)?;
            let keep = relation.other_than(&block.variables);
            Ok(Prepared {
                relation,
                keep,
                induction: None,
            })
        })
    }

    /// Projects what `prepare` returns. If the fuel runs out, the next call for the same `job` goes
    /// on from there.
    pub(super) fn project_resumably(
        &self,
        job: Job,
        prepare: impl FnOnce() -> MeteredResult<Prepared>,
    ) -> MeteredResult<MaybeNegated> {
        let mut work = match self.cache.take_suspended(&job) {
            Some(work) => work,
            None => {
                let prepared = prepare()?;
                if prepared.keep.is_empty() {
                    return Ok(MaybeNegated::constant(!prepared.relation.dfa.is_empty()));
                }
                if prepared.keep.len() == prepared.relation.variables.len() {
                    return Ok(prepared.relation.into());
                }
                self.meter.finish(|| self.start_projection(prepared))?
            }
        };
        let (Job::Direct(node) | Job::Induction(node)) = &job;
        self.show_as_activity(node);
        match self.projector.resume(&mut work.determinizer) {
            Ok(dfa) => {
                let relation = Relation {
                    variables: work.variables,
                    tracks: work.tracks,
                    dfa: Arc::new(dfa),
                };
                Ok(relation.into())
            }
            Err(Stop::OutOfFuel) => {
                self.cache.suspend(job, work);
                Err(Stop::OutOfFuel)
            }
            Err(stop) => Err(stop),
        }
    }

    fn start_projection(&self, prepared: Prepared) -> MeteredResult<Suspended> {
        let projection = prepared.relation.projection(&prepared.keep, self.meter)?;
        let determinizer =
            self.projector
                .determinizer(&projection.tracks, projection.nfa, prepared.induction)?;
        Ok(Suspended {
            variables: projection.variables,
            tracks: projection.tracks,
            determinizer,
            races: self.races.to_vec(),
        })
    }
}
