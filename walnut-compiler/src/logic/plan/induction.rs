//! Evaluates a bounded quantifier in the form that the learner can prove by induction.

use std::sync::Arc;

use super::cache::{Job, Known};
use super::eliminate::Prepared;
use super::form::{Affine, Canonical};
use super::negation::MaybeNegated;
use super::rephrase::{Block, Bounded, with_index_tracks};
use super::{Node, Planner};
use crate::automata::Induction;
use crate::base::meter::{MeteredResult, Stop};
use crate::logic::{Relation, Var};
use crate::numeration::{Automaton, System, Track, valid_strings};

/// Sets of this many states are already as fast as any.
const FEW_STATES: usize = 128;
/// Looking for a smaller teacher may cost a few times what the present one did to build.
const TEACHER_FUEL_PER_TRANSITION: u64 = 16;
const TEACHER_LEAST_FUEL: u64 = 100_000;

/// `E counter. counter < limit & step`, where `limit` is not in `step`.
struct Below<'a> {
    system: &'a Arc<System>,
    counter: Var,
    limit: Var,
    step: Node,
}

impl<'a> Below<'a> {
    /// The quantifier of `bounded`, on the variables of its `canonical` form.
    fn renamed(bounded: &'a Bounded, canonical: &Canonical) -> Below<'a> {
        let number = |variable: Var| canonical.number(variable);
        Below {
            system: &bounded.system,
            counter: number(bounded.counter),
            limit: number(bounded.limit),
            step: bounded.step.renamed(&number),
        }
    }
}

impl Planner<'_> {
    /// Finds the predicate with a bare variable for its bound, and substitutes.
    pub(super) fn by_induction(&self, bounded: &Bounded) -> MeteredResult<MaybeNegated> {
        let body = Node::and([bounded.guard(), bounded.step.clone()]);
        let has_step = matches!(body, Node::And(_));
        let node = Node::exists(vec![bounded.counter], body, None);
        let known = if has_step {
            self.cached(&node, |planner, canonical| {
                let job = Job::Induction(canonical.node.clone());
                planner
                    .project_resumably(job, || planner.prepare(&Below::renamed(bounded, canonical)))
            })?
        } else {
            self.evaluate(&node)?
        };
        self.instantiate(&known, bounded)
    }

    fn prepare(&self, below: &Below) -> MeteredResult<Prepared> {
        let Below {
            system,
            counter,
            limit,
            ref step,
        } = *below;
        debug_assert!(
            !step.mentions(limit),
            "the proof needs a step that is the same for every limit"
        );
        let less = Relation::in_system(system, &[counter, limit], system.less(self.meter)?);
        let counter_track = Track::Number(system.clone());
        let steps = self
            .relation(step)?
            .widened([(counter, &counter_track)], self.meter)?;
        let teacher = self
            .smaller_teacher(step, &steps)?
            .unwrap_or_else(|| steps.clone());
        let teacher = teacher.and(&less, self.meter)?;
        // The proof compares the answer with the step, so the limit takes the counter's track.
        let kept_position =
            |&variable: &Var| teacher.position(if variable == counter { limit } else { variable });
        let keep = steps.variables.iter().filter_map(kept_position).collect();
        let induction = Induction {
            valid: valid_strings(&steps.tracks, self.meter)?,
            track: steps.position(counter).expect("it has been widened"),
            step: steps.dfa,
            successor: system.successor(self.meter)?,
            is_promising: step.reads_letters(),
        };
        Ok(Prepared {
            relation: teacher,
            keep,
            induction: Some(induction),
        })
    }

    /// `step` with its indices left as tracks of their own, if that has fewer states. The learner
    /// works on sets of these states, and determinizing the indices first makes them sets of sets.
    fn smaller_teacher(&self, step: &Node, steps: &Relation) -> MeteredResult<Option<Relation>> {
        if steps.dfa.states() <= FEW_STATES {
            return Ok(None);
        }
        let Some(spread) = with_index_tracks(step, true, &mut || self.variables.temporary()) else {
            return Ok(None);
        };
        let fuel =
            TEACHER_LEAST_FUEL + TEACHER_FUEL_PER_TRANSITION * steps.dfa.transitions() as u64;
        let teacher = self.meter.attempt(fuel, || {
            self.relation(&spread)?.widened(steps.columns(), self.meter)
        });
        // Its wider alphabet pays only if it saves a third of the states.
        let is_smaller = |teacher: &Relation| 3 * teacher.dfa.states() < 2 * steps.dfa.states();
        match teacher {
            Ok(teacher) => Ok(teacher.filter(is_smaller)),
            Err(Stop::TooLarge(_)) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    /// Puts the real bound and offsets for the variables that stood for them.
    fn instantiate(&self, known: &Known, bounded: &Bounded) -> MeteredResult<MaybeNegated> {
        let value = |variable: &Var| match bounded.values.iter().find(|(own, _)| own == variable) {
            Some((_, value)) => value.clone(),
            None => Affine::variable(*variable),
        };
        // A call is false where an argument is negative, so a negation must go inside it.
        let automaton = if known.negated {
            let relation = known.maybe_negated().resolved(self.meter)?;
            Arc::new(Automaton::predicate(relation.tracks, relation.dfa))
        } else {
            known.automaton.clone()
        };
        let call = Node::applied(automaton, known.variables.iter().map(value).collect());
        match &bounded.quotient {
            None => self.maybe_negated(&call),
            Some(definition) => self.directly(&Block {
                variables: vec![bounded.limit],
                conjuncts: vec![definition.clone(), call],
            }),
        }
    }
}
