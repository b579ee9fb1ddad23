//! The [`Planner`], and the step that turns a node into its automaton.
//!
//! Every automaton that the planner builds passes through [`Planner::cached`]. That renames the
//! variables of the node to 0, 1, 2, ..., so that `T[i+t]` and `T[j+k]` are one entry of the cache.
//! It builds the automaton only if the entry is missing, and then writes a line of the trace.

use std::cell::Cell;
use std::sync::Arc;

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, AutomatonKind};
use walnut_automata::platform::Stopwatch;

use super::cache::{Known, RaceId};
use super::form::{Affine, Applied, Canonical, description};
use super::negation::MaybeNegated;
use super::routes::Needed;
use super::{Node, PlanCache};
use crate::base::diagnostic::Span;
use crate::logic::{Projector, Relation, Var, Variables};

/// What it costs to rename and hash a node, for each of its variables and once more.
const STEPS_PER_LOOKUP: usize = 40;

/// What all the work on one formula shares. A route or a step that needs something else, such as
/// another meter, runs on a changed copy.
#[derive(Clone, Copy)]
pub(super) struct Planner<'a> {
    pub projector: Projector<'a>,
    pub meter: &'a Meter<'a>,
    pub variables: &'a Variables,
    pub cache: &'a PlanCache,
    /// The innermost quantifier under way when a limit was reached.
    pub culprit: &'a Cell<Option<Span>>,
    /// The races under way, the outermost first.
    pub races: &'a [RaceId],
    /// Whether the work is on one case of a split, which is not split again.
    pub is_in_case: bool,
}

impl Planner<'_> {
    pub fn relation(&self, node: &Node) -> MeteredResult<Relation> {
        self.maybe_negated(node)?.resolved(self.meter)
    }

    pub fn maybe_negated(&self, node: &Node) -> MeteredResult<MaybeNegated> {
        Ok(self.evaluate(node)?.maybe_negated())
    }

    /// The automaton of a node that has no quantifier inside another operator.
    pub fn evaluate(&self, node: &Node) -> MeteredResult<Known> {
        match node {
            Node::Constant(verdict) => Ok(Known {
                automaton: Arc::new(Automaton::constant(*verdict)),
                variables: Vec::new(),
                negated: false,
            }),
            Node::Not(inner) => Ok(self.evaluate(inner)?.negated()),
            Node::Call(applied) if let Some(variables) = distinct_variables(&applied.arguments) => {
                Ok(Known {
                    automaton: applied.automaton.0.clone(),
                    variables,
                    negated: false,
                })
            }
            _ => self.cached(node, |planner, canonical| planner.compute(&canonical.node)),
        }
    }

    /// Runs `compute` on the canonical form of `node`, unless its result is known.
    pub fn cached(
        &self,
        node: &Node,
        compute: impl FnOnce(&Planner, &Canonical) -> MeteredResult<MaybeNegated>,
    ) -> MeteredResult<Known> {
        let known = self.try_cached(node, |planner, canonical| {
            compute(planner, canonical).map(Some)
        })?;
        Ok(known.expect("the computation never gives up"))
    }

    /// Like [`Planner::cached`], but `compute` may give up. Nothing is cached if it does.
    pub fn try_cached(
        &self,
        node: &Node,
        compute: impl FnOnce(&Planner, &Canonical) -> MeteredResult<Option<MaybeNegated>>,
    ) -> MeteredResult<Option<Known>> {
        let canonical = node.canonical();
        self.meter
            .spend(STEPS_PER_LOOKUP * (canonical.originals.len() + 1))?;
        if let Some(known) = self.cache.get(&canonical.node) {
            return Ok(Some(known.renamed(&canonical.originals)));
        }
        let variables = self.variables.renumbered(&canonical.originals);
        let planner = Planner {
            variables: &variables,
            ..*self
        };
        let result = planner.step(&canonical.node, || compute(&planner, &canonical))?;
        let Some(MaybeNegated { relation, negated }) = result else {
            return Ok(None);
        };
        let kind = match node {
            Node::Call(applied) => applied.automaton.kind(),
            _ => AutomatonKind::Predicate,
        };
        let automaton = Automaton::new(relation.tracks, relation.dfa, kind);
        let known = Known {
            automaton: Arc::new(automaton),
            variables: relation.variables,
            negated,
        };
        let entry = self.cache.insert(canonical.node, known);
        Ok(Some(entry.renamed(&canonical.originals)))
    }

    /// Shows `node` as the work in progress while `work` runs, and logs the result.
    fn step(
        &self,
        node: &Node,
        work: impl FnOnce() -> MeteredResult<Option<MaybeNegated>>,
    ) -> MeteredResult<Option<MaybeNegated>> {
        let log = self.projector.log;
        let outer_activity = self.meter.watch().activity();
        let text = self.show_as_activity(node);
        let stopwatch = Stopwatch::start();
        let result = log.indenting(work)?;
        self.meter.watch().set_activity(outer_activity);
        if let Some(result) = &result {
            log.step(&text, result.relation.dfa.states(), stopwatch.elapsed());
        }
        Ok(result)
    }

    /// Shows `node` in the progress line, and returns its text. A node with temporaries in it would
    /// mean nothing to the user, so then the line goes on showing a formula that contains it.
    pub(super) fn show_as_activity(&self, node: &Node) -> String {
        let description = description(node, self.variables);
        if description.is_in_users_terms {
            self.meter.watch().set_activity(description.text.clone());
        }
        description.text
    }

    fn compute(&self, node: &Node) -> MeteredResult<MaybeNegated> {
        match node {
            Node::Linear(linear) => Ok(self.linear(linear)?.into()),
            Node::Call(applied) => Ok(self.substitute(applied)?.into()),
            Node::Letters(sides, comparison) => {
                let read = |read: &Applied| self.read_whole(read);
                Ok(self.compare_letters(sides, *comparison, &read)?.into())
            }
            Node::And(parts) => self.race_for_conjunction(parts, Needed::Tuples),
            Node::Iff(sides) => self.equivalence(sides),
            Node::Exists(..) => self.project(node),
            Node::Constant(_) | Node::Not(_) => self.maybe_negated(node),
        }
    }
}

fn distinct_variables(arguments: &[Affine]) -> Option<Vec<Var>> {
    let mut variables = Vec::new();
    for argument in arguments {
        let variable = argument.as_variable()?;
        if variables.contains(&variable) {
            return None;
        }
        variables.push(variable);
    }
    Some(variables)
}
