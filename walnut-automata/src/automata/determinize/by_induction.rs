//! Connects the learner to the proof by [`Induction`], for quantifiers of the form
//! `Et t<n & Q(t, x)`.
//!
//! The learner works on classes of symbols, but the proof has to see the digits of `n`. So this
//! module translates each guess to the whole alphabet, and translates the counterexamples back.

use std::sync::Arc;

use super::classes::SymbolClasses;
use super::learning::Proof;
use super::method::{MethodName, Problem};
use crate::automata::learn::{Suspects, Verdict};
use crate::automata::{Dfa, Induction};
use crate::meter::{Meter, MeteredResult};

pub(super) struct ByInduction {
    induction: Induction,
}

impl ByInduction {
    pub fn new(induction: Induction) -> Self {
        ByInduction { induction }
    }
}

impl Proof for ByInduction {
    const METHOD: MethodName = MethodName::Induction;
    const HOW: &str = "learned, proved by induction";

    fn is_promising(&self) -> bool {
        self.induction.is_promising
    }

    fn check(
        &mut self,
        guess: &Arc<Dfa>,
        problem: &Problem,
        meter: &Meter,
    ) -> MeteredResult<Verdict> {
        let guess = problem.widen(Dfa::clone(guess), meter)?;
        // The proof takes polynomial time and cannot be resumed, so it ignores the fuel.
        let mut verdict = meter.finish(|| self.induction.prove(guess, meter))?;
        if let Verdict::Refuted(mistakes) = &mut verdict {
            for suspects in mistakes {
                *suspects = over_classes(suspects, &problem.classes);
            }
        }
        Ok(verdict)
    }
}

/// Translates the suspects to classes of symbols. A string is dropped if it has a symbol that no
/// transition reads: the automaton and the guess both reject it, so the mistake is in another
/// string.
fn over_classes(suspects: &Suspects, classes: &SymbolClasses) -> Suspects {
    let narrowed = suspects
        .strings
        .iter()
        .filter_map(|string| classes.narrow(string));
    Suspects {
        strings: narrowed.collect(),
    }
}
