//! What a method of determinization is given, and what it must do to take part in the race.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::classes::SymbolClasses;
use crate::automata::simulation::Simulation;
use crate::automata::stepper::Stepper;
use crate::automata::{Dfa, Nfa};
use crate::meter::{Meter, MeteredResult};

/// The hungriest for memory first, which is the order in which they leave when it runs out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MethodName {
    Subsets,
    DoubleReversal,
    /// Learning, proved by inclusion.
    Inclusion,
    /// Learning, proved by induction.
    Induction,
}

/// What a method's own progress says of its chances, the best first. It decides the shares of fuel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outlook {
    /// It has passed what usually stops it, or its time is polynomial in the answer.
    Promising,
    Open,
    /// Its work has outgrown the problem. It still has a fair share, but no longer leads.
    Fading,
    /// It has run for long where it usually wins soon or never.
    Doubtful,
}

/// What the methods together have found out of the answer.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    /// It has about this many states, or more.
    pub least_states: usize,
}

/// What all the methods work on.
pub(super) struct Problem {
    pub classes: SymbolClasses,
    /// The automaton, over the classes of its symbols.
    pub nfa: Arc<Nfa>,
    /// Steps `nfa`.
    pub forward: Arc<Stepper>,
    backward: OnceLock<Arc<Stepper>>,
    simulation: OnceLock<Simulation>,
    unfinished_simulation: Mutex<Option<Simulation>>,
}

impl Problem {
    pub fn new(nfa: Nfa, meter: &Meter) -> MeteredResult<Problem> {
        let (classes, nfa) = SymbolClasses::of(nfa, meter)?;
        let forward = Arc::new(Stepper::new(&nfa, meter)?);
        Ok(Problem {
            classes,
            nfa: Arc::new(nfa),
            forward,
            backward: OnceLock::new(),
            simulation: OnceLock::new(),
            unfinished_simulation: Mutex::default(),
        })
    }

    /// Steps the reverse of the automaton.
    pub fn backward(&self, meter: &Meter) -> MeteredResult<Arc<Stepper>> {
        if let Some(stepper) = self.backward.get() {
            return Ok(stepper.clone());
        }
        let stepper = Stepper::backward(&self.nfa, meter)?;
        Ok(self.backward.get_or_init(|| Arc::new(stepper)).clone())
    }

    /// The simulation preorder of the automaton. If the fuel runs out, the next method that asks
    /// for it goes on from there.
    pub fn simulation(&self, meter: &Meter) -> MeteredResult<&Simulation> {
        let lock = self.unfinished_simulation.lock();
        let mut unfinished = lock.unwrap_or_else(PoisonError::into_inner);
        if let Some(finished) = self.simulation.get() {
            return Ok(finished);
        }
        let mut simulation = match unfinished.take() {
            Some(begun) => begun,
            None => Simulation::new(&self.nfa, meter)?,
        };
        if let Err(stop) = simulation.run(meter) {
            *unfinished = Some(simulation);
            return Err(stop);
        }
        Ok(self.simulation.get_or_init(|| simulation))
    }

    /// Carries a result back to the whole alphabet. It is too late then to stop for want of fuel.
    pub fn widen(&self, dfa: Dfa, meter: &Meter) -> MeteredResult<Dfa> {
        meter.finish(|| self.classes.widen(dfa, meter))
    }
}

pub(super) struct Solution {
    /// Minimal, canonically numbered, and over the whole alphabet.
    pub dfa: Dfa,
    /// How it was found, for the log.
    pub how: String,
}

/// A method of determinization, with the work that it has done so far on one problem.
///
/// A session keeps suspended methods, so it has the bounds below only if they all do.
pub(super) trait Method: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn name(&self) -> MethodName;

    /// Works until it has the solution or the meter stops it. If the fuel ran out, the next call
    /// goes on from there. After a limit on memory or size it needs [`Method::restart`].
    fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution>;

    /// Forgets all the work done.
    fn restart(&mut self);

    fn outlook(&self, evidence: Evidence) -> Outlook;

    /// About the memory that its work holds.
    fn bytes(&self) -> usize;

    /// The answer is known to have about this many states, or more.
    fn least_states(&self) -> usize {
        0
    }
}
