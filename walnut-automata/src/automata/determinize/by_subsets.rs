//! The subset construction as an entrant in the race, with simulation as a second resort.
//!
//! The method starts as the plain construction of [`subsets`](super::subsets). If that is not
//! quick, it looks for states that [absorb](super::absorption) the rest of a set. If it runs long
//! and its sets keep multiplying, it computes the [simulation
//! preorder](crate::automata::simulation) and starts again with every set *closed*: each member
//! brings along all the states that it simulates.
//!
//! Closing a set does not change its language, but it makes many sets equal. If `q` simulates `p`,
//! then `{q}` and `{p, q}` are two states of the plain construction, and only one of the closed
//! construction.

use std::sync::Arc;

use super::absorption::{Absorption, universe};
use super::method::{Evidence, Method, MethodName, Outlook, Problem, Solution};
use super::subsets::SubsetConstruction;
use crate::automata::stepper::Stepper;
use crate::automata::tuning;
use crate::meter::{Meter, MeteredResult};

#[derive(Default)]
pub(super) struct BySubsets {
    construction: Option<SubsetConstruction>,
    stage: Stage,
    absorbing: Absorbing,
}

enum Absorbing {
    /// The search for absorbing states is due once the construction has taken more steps than this.
    After(u64),
    Yes,
    No,
}

impl Default for Absorbing {
    fn default() -> Self {
        Absorbing::After(0)
    }
}

impl Absorbing {
    /// Searches if that is due, for at most as many steps as the construction has taken.
    fn update(
        &mut self,
        construction: &mut SubsetConstruction,
        problem: &Problem,
        meter: &Meter,
    ) -> MeteredResult<()> {
        let least_steps =
            tuning::STEPS_PER_EDGE_BEFORE_ABSORBING * problem.nfa.transitions() as u64;
        let steps = construction.steps();
        let is_due = matches!(*self, Absorbing::After(due) if steps > due.max(least_steps));
        if !is_due || construction.sets() <= problem.nfa.states() || problem.forward.has_letters {
            return Ok(());
        }
        let search = || {
            let universe = universe(&problem.valid, &problem.classes, meter)?;
            Absorption::of(&problem.nfa, &problem.forward, &universe, meter)
        };
        *self = match meter.finish(|| meter.attempt(steps, search))? {
            None => Absorbing::After(steps.saturating_mul(tuning::ABSORBING_RETRY_FACTOR)),
            Some(None) => Absorbing::No,
            Some(Some(absorption)) => {
                construction.absorb(absorption);
                Absorbing::Yes
            }
        };
        Ok(())
    }
}

#[derive(Default)]
enum Stage {
    #[default]
    Plain,
    Simulating,
    /// The simulation preorder was trivial or too large, so the plain construction continues.
    PlainForGood,
    Closed,
}

impl Method for BySubsets {
    fn name(&self) -> MethodName {
        MethodName::Subsets
    }

    fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution> {
        let begin = || SubsetConstruction::new(problem.forward.clone());
        let construction = self.construction.get_or_insert_with(begin);
        // A closed set has members that its string does not reach, so it cannot be absorbed.
        if !matches!(self.stage, Stage::Closed) {
            self.absorbing.update(construction, problem, meter)?;
        }
        let plain_steps = tuning::PLAIN_STEPS_PER_EDGE * problem.nfa.transitions() as u64;
        // In a race these tests are made at the start of each turn. Simulation handles only the labels
        // 0 and 1.
        if matches!(self.stage, Stage::Plain)
            && construction.steps() > plain_steps
            && construction.outlook() == Outlook::Fading
            && !problem.forward.has_letters
        {
            self.stage = Stage::Simulating;
        }
        if let Stage::Simulating = self.stage {
            let simulation = problem.simulation(meter)?;
            let most_transitions = tuning::MOST_CLOSURE_GROWTH * problem.nfa.transitions();
            self.stage = match simulation.saturate(&problem.nfa, most_transitions) {
                Some(saturated) => {
                    let stepper = meter.finish(|| Stepper::new(&saturated, meter))?;
                    *construction = SubsetConstruction::new(Arc::new(stepper));
                    Stage::Closed
                }
                None => Stage::PlainForGood,
            };
        }
        let dfa = construction.run(meter)?;
        let kind = match (&self.stage, &self.absorbing) {
            (Stage::Closed, _) => "subsets closed under simulation",
            (_, Absorbing::Yes) => "subsets with absorbing states",
            _ => "subsets",
        };
        Ok(Solution {
            dfa: problem.widen(dfa, meter)?,
            how: format!("subset construction, {} {kind}", construction.sets()),
        })
    }

    fn restart(&mut self) {
        *self = BySubsets::default();
    }

    fn bytes(&self) -> usize {
        self.construction
            .as_ref()
            .map_or(0, SubsetConstruction::bytes)
    }

    fn outlook(&self, evidence: Evidence) -> Outlook {
        let Some(construction) = &self.construction else {
            return Outlook::Open;
        };
        let may_be_building_the_answer =
            construction.sets() <= tuning::REASONABLE_SETS_PER_STATE * evidence.least_states;
        match construction.outlook() {
            Outlook::Fading if may_be_building_the_answer => Outlook::Open,
            outlook => outlook,
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::by_subsets;
    use crate::automata::samples::random_nfa;
    use crate::testing::seeds;

    #[test]
    fn closed_sets_give_the_same_automaton() -> MeteredResult<()> {
        let meter = Meter::default();
        let mut closed = 0;
        for seed in seeds(200) {
            let nfa = random_nfa(&mut Rng::with_seed(seed), 2, 6);
            let problem = Problem::new(nfa.clone(), &meter)?;
            let mut method = BySubsets {
                stage: Stage::Simulating,
                ..BySubsets::default()
            };
            let solution = method.run(&problem, &meter)?;
            assert_eq!(solution.dfa, by_subsets(nfa, &meter)?);
            closed += usize::from(solution.how.contains("closed"));
        }
        assert!(closed > 20, "{closed}");
        Ok(())
    }
}
