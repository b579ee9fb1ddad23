//! Builds the automaton of a lemma, and then calls it in place of a bucket.
//!
//! A lemma is `D(l) = Et t<l & P(t)`, where `P` may have more variables but not `l`. It satisfies
//! `~D(0)` and `D(l+1) <=> D(l) | P(l)`, and by induction no other predicate does. So an automaton
//! for it may be guessed, and then checked with two products. The determinizer has a method that
//! does so. This file prepares what that method needs: `P`, the successor relation, and a
//! *teacher*, which is the automaton for `t<l & P(t)` from which the guess is learned.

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
    /// Evaluates the lemma of `instance`, and returns the call of it that equals the bucket.
    pub(super) fn through_lemma(&self, instance: &Instance) -> MeteredResult<Node> {
        let lemma = &instance.lemma;
        // The learner should lead the determinization where the subset construction is likely to
        // explode, and also where another route is running that construction already.
        let is_promising = is_distant(lemma) || !instance.is_renaming();
        let proved = self.cached(&lemma.node(), |planner, canonical| {
            let job = Job::Induction(canonical.node.clone());
            planner.project_resumably(job, || {
                planner.prepare(&renamed(lemma, canonical), is_promising)
            })
        })?;
        self.with_lemma(proved, instance)
    }

    /// Like [`Planner::through_lemma`], with the lemma proved by shifts. `None` if it cannot be.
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
        // A lemma such as "the factors differ somewhere" holds of nearly all tuples. Its negation
        // has few transitions, which makes it much cheaper to put sums in for its arguments. So the
        // negation is called, and the call is negated again. That is the same wherever the
        // arguments are numbers, which the guard ensures.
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

    /// Calls `known` on the length and the offsets that its variables stand for.
    fn call(&self, mut known: Known, instance: &Instance) -> MeteredResult<Node> {
        if known.negated && !known.variables.is_empty() {
            known = self.cached(&known.node(), |planner, canonical| {
                Ok(planner.relation(&canonical.node)?.into())
            })?;
        }
        if known.variables.is_empty() {
            return Ok(known.node());
        }
        let arguments = known
            .variables
            .iter()
            .map(|&variable| instance.value_of(variable));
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

    /// The automaton of `step` with a further track for each index, if that has clearly fewer
    /// states than `steps`.
    ///
    /// The learner works on sets of the teacher's states. Projecting the indices away first is a
    /// subset construction, and would make those into sets of sets.
    fn smaller_teacher(&self, step: &Node, steps: &Relation) -> MeteredResult<Option<Relation>> {
        if steps.dfa.states() <= tuning::SMALL_TEACHER_STATES {
            return Ok(None);
        }
        let spread = with_index_tracks(step, self.variables);
        let fuel = tuning::TEACHER_FUEL_PER_TRANSITION * steps.dfa.transitions() as u64;
        let teacher = self.meter.attempt(fuel, || {
            self.relation(&spread)?.widened(steps.columns(), self.meter)
        });
        // The further tracks widen the alphabet, so they have to save a good part of the states.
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
