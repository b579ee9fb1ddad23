//! Eliminates a block of existential quantifiers.
//!
//! Variables go as early as they can, each with just the conjuncts that mention it; such a group is
//! a *bucket*. Where a quantifier can be phrased in two ways, the two take turns on growing amounts
//! of fuel.

use std::sync::Arc;

use super::cache::{Job, Suspended};
use super::form::describe;
use super::negation::MaybeNegated;
use super::rephrase::{Block, Bounded};
use super::{Node, Planner};
use crate::automata::Induction;
use crate::base::meter::{Meter, MeteredResult, Stop};
use crate::base::schedule::Schedule;
use crate::logic::{Relation, Strategy, Var};

/// A sentence is decided by one search, with no projection at all, while it has at most this many
/// symbols.
const MOST_SEARCHED_SYMBOLS: u64 = 1 << 13;
/// A disjunction of up to this many parts is split under a quantifier. Each costs a projection.
const MOST_BRANCHES: usize = 16;
/// What it costs to weigh one conjunct when choosing a bucket.
const STEPS_PER_CONJUNCT: usize = 8;
/// A phrasing has products to build before it determinizes, so it starts on more fuel than a
/// method.
const PHRASING_FUEL_FACTOR: u64 = 48;
/// The phrasing that is not favoured gets this fraction of what an outsider among methods would.
const OUTSIDER_DIVISOR: u64 = 4;
/// Induction stops being the favourite where its alphabet is wider than by this factor.
const MOST_INDUCTION_WIDENING: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phrasing {
    Direct,
    Induction,
}

/// A relation that is ready to be projected.
pub(super) struct Prepared {
    pub relation: Relation,
    /// The positions of the tracks that stay.
    pub keep: Vec<usize>,
    pub induction: Option<Induction>,
}

impl Planner<'_> {
    pub(super) fn eliminate(&self, variables: &[Var], body: &Node) -> MeteredResult<MaybeNegated> {
        let mut block = Block::flattened(variables, body);
        for conjunct in &mut block.conjuncts {
            *conjunct = self.without_quantifiers(conjunct)?;
        }
        block = block.simplified(false);
        if block.is_one_quantifier() {
            return self.eliminate_together(block);
        }
        let mut scopes: Vec<Vec<Var>> = block.conjuncts.iter().map(Node::free_variables).collect();
        while !block.variables.is_empty() {
            self.meter.spend(STEPS_PER_CONJUNCT * scopes.len())?;
            let symbols = block.symbols_if_closed(&scopes);
            if symbols.is_some_and(|symbols| symbols <= MOST_SEARCHED_SYMBOLS) {
                return self.eliminate_together(block);
            }
            let bucket = block.take_bucket(&mut scopes);
            if block.conjuncts.is_empty() && block.variables.is_empty() {
                return self.eliminate_together(bucket);
            }
            let result = self.cached(&bucket.node(), |planner, canonical| {
                planner.eliminate_together(Block::of(&canonical.node))
            })?;
            let result = result.node();
            scopes.push(result.free_variables());
            block.conjuncts.push(result);
        }
        self.conjunction(&block.conjuncts)
    }

    /// Replaces the inner quantifiers by their results, so that no phrasing of the outer one
    /// repeats their work.
    fn without_quantifiers(&self, node: &Node) -> MeteredResult<Node> {
        Ok(match node {
            Node::Exists(..) => self.evaluate(node)?.node(),
            Node::Not(inner) => self.without_quantifiers(inner)?.negated(),
            Node::And(parts) => {
                let parts = parts.iter().map(|part| self.without_quantifiers(part));
                Node::and(parts.collect::<MeteredResult<Vec<_>>>()?)
            }
            Node::Iff(sides) => Node::iff(
                self.without_quantifiers(&sides[0])?,
                self.without_quantifiers(&sides[1])?,
            ),
            atom => atom.clone(),
        })
    }

    /// Eliminates all the variables of `block` at once.
    fn eliminate_together(&self, block: Block) -> MeteredResult<MaybeNegated> {
        if let Some(branches) = block.branches(MOST_BRANCHES) {
            return self.maybe_negated(&Node::or(branches));
        }
        let direct = block.on_indices();
        if block.node().free_variables().is_empty() {
            let operands = self.operands(&direct.conjuncts)?;
            self.projector.log.detail(|| "method: search".to_string());
            return Ok(MaybeNegated::constant(self.satisfiable(operands)?));
        }
        let Some(bounded) = block.bounded(&mut || self.variables.temporary()) else {
            return self.directly(&direct);
        };
        match self.projector.strategy {
            Strategy::Planned { .. } if bounded.is_as_written => self.by_induction(&bounded),
            Strategy::Planned { first_fuel } => self.race(&direct, &bounded, first_fuel),
            #[cfg(test)]
            Strategy::Forced(crate::automata::MethodName::Induction) => self.by_induction(&bounded),
            _ => self.directly(&direct),
        }
    }

    fn race(
        &self,
        direct: &Block,
        bounded: &Bounded,
        first_fuel: u64,
    ) -> MeteredResult<MaybeNegated> {
        // Letters at a distance are what explodes, and learning is the better bet unless its
        // alphabet is much wider.
        let widening = bounded.symbols() / direct.symbols().max(1);
        let favours_learning = bounded.step.reads_letters() && widening <= MOST_INDUCTION_WIDENING;
        let [favourite, outsider] = match favours_learning {
            true => [Phrasing::Induction, Phrasing::Direct],
            false => [Phrasing::Direct, Phrasing::Induction],
        };
        let schedule = Schedule {
            fuel: first_fuel.saturating_mul(PHRASING_FUEL_FACTOR),
            advantage: OUTSIDER_DIVISOR,
        };
        let run = |phrasing, meter: &Meter| {
            let projector = crate::logic::Projector {
                meter,
                ..self.projector
            };
            let planner = Planner {
                meter,
                projector,
                ..*self
            };
            match phrasing {
                Phrasing::Direct => planner.directly(direct).map(Some),
                Phrasing::Induction => planner.by_induction(bounded).map(Some),
            }
        };
        let (_, result) = schedule.race([favourite, outsider], self.meter, &run)?;
        self.cache.take_suspended(&Job::Direct(direct.node()));
        Ok(result)
    }

    /// Joins the conjuncts and projects once.
    pub(super) fn directly(&self, block: &Block) -> MeteredResult<MaybeNegated> {
        self.project_resumably(Job::Direct(block.node()), || {
            let relation = self.conjunction(&block.conjuncts)?.resolved(self.meter)?;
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
        self.meter
            .watch()
            .set_activity(describe(node, self.variables));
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
        })
    }
}
