//! The subset construction as an entrant in the race, with simulation as a second resort.
//!
//! The method starts as the plain construction of [`subsets`](super::subsets). If that runs long
//! and its sets keep multiplying, it computes the [simulation
//! preorder](crate::automata::simulation) and starts again with every set *closed*: each member
//! brings along all the states that it simulates.
//!
//! Closing a set does not change its language, but it makes many sets equal. If `q` simulates `p`,
//! then `{q}` and `{p, q}` are two states of the plain construction, and only one of the closed
//! construction.

use std::sync::Arc;

use super::method::{Evidence, Method, MethodName, Outlook, Problem, Solution};
use super::subsets::SubsetConstruction;
use crate::automata::stepper::Stepper;
use crate::automata::tuning;
use crate::meter::{Meter, MeteredResult};

#[derive(Default)]
pub(super) struct BySubsets {
    construction: Option<SubsetConstruction>,
    stage: Stage,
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
        let plain_steps = tuning::PLAIN_STEPS_PER_EDGE * problem.nfa.transitions() as u64;
        // In a race this test is made at the start of each turn. Simulation handles only the labels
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
        let kind = match self.stage {
            Stage::Closed => "subsets closed under simulation",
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
                construction: None,
                stage: Stage::Simulating,
            };
            let solution = method.run(&problem, &meter)?;
            assert_eq!(solution.dfa, by_subsets(nfa, &meter)?);
            closed += usize::from(solution.how.contains("closed"));
        }
        assert!(closed > 20, "{closed}");
        Ok(())
    }
}
