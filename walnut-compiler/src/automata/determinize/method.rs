//! What a method of determinization is given, and what it must do to take part in the race.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::classes::SymbolClasses;
use crate::automata::stepper::Stepper;
use crate::automata::{Dfa, Nfa};
use crate::base::meter::{Meter, MeteredResult};

/// The hungriest for memory first, which is the order in which they leave when it runs out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MethodName {
    Subsets,
    DoubleReversal,
    /// Learning, proved by inclusion.
    Inclusion,
    /// Learning, proved by induction.
    Induction,
}

/// What all the methods work on.
pub(super) struct Problem {
    pub classes: SymbolClasses,
    /// The automaton, over the classes of its symbols.
    pub nfa: Nfa,
    /// Steps `nfa`.
    pub forward: Arc<Stepper>,
}

impl Problem {
    pub fn new(nfa: Nfa, meter: &Meter) -> MeteredResult<Problem> {
        let (classes, nfa) = SymbolClasses::of(nfa, meter)?;
        let forward = Arc::new(Stepper::new(&nfa, meter)?);
        Ok(Problem {
            classes,
            nfa,
            forward,
        })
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

    /// Whether its time is polynomial in the size of the answer, so that a long run is no sign that
    /// another method would do better.
    fn is_polynomial(&self) -> bool {
        false
    }
}
