//! Evaluates a lemma in the form that the learner can prove by induction, and calls it.

use walnut_automata::automata::Induction;
use walnut_automata::meter::{MeteredResult, Stop};
use walnut_automata::numeration::{Track, valid_strings};

use super::cache::{Job, Known};
use super::form::{Block, Canonical};
use super::projection::Prepared;
use super::rewrite::{Instance, Lemma, reads_at_a_distance, with_index_tracks};
use super::{Node, Planner};
use crate::logic::{Relation, Var, tuning};

impl Planner<'_> {
    /// The instance, as a call of its lemma.
    pub(super) fn through_lemma(&self, instance: &Instance) -> MeteredResult<Node> {
        let lemma = &instance.lemma;
        // If the lemma is not the block itself, another route has the subset construction.
        let is_promising = is_distant(lemma) || !instance.is_renaming();
        let proved = self.cached(&lemma.node(), |planner, canonical| {
            let job = Job::Induction(canonical.node.clone());
            planner.project_resumably(job, || {
                planner.prepare(&renamed(lemma, canonical), is_promising)
            })
        })?;
        self.with_lemma(proved, instance)
    }

    /// The same, with the lemma proved by shifts; `None` if it cannot be.
    pub(super) fn through_shifts(&self, instance: &Instance) -> MeteredResult<Option<Node>> {
        let lemma = &instance.lemma;
        let proved = self.try_cached(&lemma.node(), |planner, canonical| {
            planner.by_shifts(&renamed(lemma, canonical))
        })?;
        match proved {
            Some(proved) => self.with_lemma(proved, instance).map(Some),
            None => Ok(None),
        }
    }

    fn with_lemma(&self, proved: Known, instance: &Instance) -> MeteredResult<Node> {
        let lemma = &instance.lemma;
        // That no value in a range will do is rare at a distance, and a sparse automaton takes
        // arguments cheaply. The guard makes them exist, so the negation may stand outside.
        let holds = if is_distant(lemma) {
            self.call(proved.negated(), instance)?.negated()
        } else {
            self.call(proved, instance)?
        };
        let holds = match &instance.limit_condition {
            None => holds,
            Some(condition) => self.projected(&Block {
                variables: vec![lemma.limit],
                conjuncts: vec![condition.clone(), holds],
            })?,
        };
        Ok(Node::and([instance.guard.clone(), holds]))
    }

    /// Puts the real length and offsets for the variables that stood for them.
    fn call(&self, mut known: Known, instance: &Instance) -> MeteredResult<Node> {
        if known.negated && !known.variables.is_empty() {
            known = self.cached(&known.node(), |planner, canonical| {
                Ok(planner.relation(&canonical.node)?.into())
            })?;
        }
        if known.variables.is_empty() {
            return Ok(known.node());
        }
        let arguments = known.variables.iter().map(|&own| instance.value_of(own));
        Ok(Node::applied(known.automaton.clone(), arguments.collect()))
    }

    fn prepare(&self, lemma: &Lemma, is_promising: bool) -> MeteredResult<Prepared> {
        let Lemma {
            ref system,
            counter,
            limit,
            ref step,
        } = *lemma;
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
            is_promising,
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
        if steps.dfa.states() <= tuning::SMALL_TEACHER_STATES {
            return Ok(None);
        }
        let spread = with_index_tracks(step, self.variables);
        let fuel = tuning::TEACHER_LEAST_FUEL
            + tuning::TEACHER_FUEL_PER_TRANSITION * steps.dfa.transitions() as u64;
        let teacher = self.meter.attempt(fuel, || {
            self.relation(&spread)?.widened(steps.columns(), self.meter)
        });
        // Its wider alphabet pays only if it saves a third of the states.
        let is_smaller = |teacher: &Relation| {
            100 * teacher.dfa.states() <= tuning::MOST_TEACHER_PERCENT * steps.dfa.states()
        };
        match teacher {
            Ok(teacher) => Ok(teacher.filter(is_smaller)),
            Err(Stop::TooLarge(_)) => Ok(None),
            Err(stop) => Err(stop),
        }
    }
}

fn is_distant(lemma: &Lemma) -> bool {
    reads_at_a_distance(std::slice::from_ref(&lemma.step), lemma.counter)
}

/// `lemma`, on the variables of its `canonical` form.
fn renamed(lemma: &Lemma, canonical: &Canonical) -> Lemma {
    let number = |variable: Var| canonical.number(variable);
    Lemma {
        system: lemma.system.clone(),
        counter: number(lemma.counter),
        limit: number(lemma.limit),
        step: lemma.step.renamed(&number),
    }
}
