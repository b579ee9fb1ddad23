//! The interface between the race and a method of determinization.
//!
//! Every method gets the same [`Problem`], which holds the automaton and the tables that several
//! methods need. A [`Method`] must be *resumable*: when its fuel runs out it keeps its work, and
//! the next call continues from there. Between turns it reports its [`Outlook`], from which the
//! race decides how much fuel it gets next.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::absorption::ValidStrings;
use super::classes::SymbolClasses;
use crate::automata::simulation::Simulation;
use crate::automata::stepper::Stepper;
use crate::automata::{Dfa, Nfa};
use crate::meter::{Meter, MeteredResult};

/// The methods of determinization, from the one that uses most memory to the one that uses least.
/// When memory runs out, they leave the race in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MethodName {
    Subsets,
    DoubleReversal,
    /// Learning, proved by inclusion.
    Inclusion,
    /// Learning, proved by induction.
    Induction,
}

/// A method's estimate of its chances, judged by its progress so far. The best outlook is listed
/// first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outlook {
    /// The method is past the stage that usually explodes, or its time is polynomial in the size of
    /// the answer.
    Promising,
    /// Nothing is known yet either way.
    Open,
    /// The method has built far more than the size of the input suggests. It keeps a fair share of
    /// the fuel, but no longer leads.
    Fading,
    /// The method has run for a long time, although it usually wins early or not at all.
    Doubtful,
}

/// What the methods have so far found out about the answer.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    /// The answer has about this many states, or more.
    pub least_states: usize,
}

/// What all the methods work on.
pub(super) struct Problem {
    pub classes: SymbolClasses,
    /// The automaton, over the classes of its symbols.
    pub nfa: Arc<Nfa>,
    /// Computes the successors of sets of states of `nfa`.
    pub forward: Arc<Stepper>,
    /// What the tracks usually hold. Nothing relies on it before it is checked.
    pub valid: ValidStrings,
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
            valid: ValidStrings::new(),
            backward: OnceLock::new(),
            simulation: OnceLock::new(),
            unfinished_simulation: Mutex::default(),
        })
    }

    /// The stepper of the reversed automaton, which is built on first use.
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

    /// Translates a result from classes of symbols back to the whole alphabet. The method has won
    /// by then, so this ignores the fuel.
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
/// The compiler's public `Session` caches suspended methods. It is `Send`, `Sync` and unwind safe
/// only if they all are, hence the bounds.
pub(super) trait Method: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn name(&self) -> MethodName;

    /// Works until it has the solution or the meter stops it. If the fuel ran out, the next call
    /// goes on from there. After a limit on memory or size it needs [`Method::restart`].
    fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution>;

    /// Forgets all the work done.
    fn restart(&mut self);

    fn outlook(&self, evidence: Evidence) -> Outlook;

    /// Roughly how much memory the method holds.
    fn bytes(&self) -> usize;

    /// The answer is known to have about this many states, or more.
    fn least_states(&self) -> usize {
        0
    }
}
