//! Checks a learner's guesses by induction, for a predicate that comes with one.
//!
//! The learner reads classes of symbols and the proof reads the tracks, so this translates between.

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
        // The proof is polynomial and cannot be resumed, so it takes no heed of fuel.
        let mut verdict = meter.finish(|| self.induction.prove(guess, meter))?;
        if let Verdict::Refuted(mistakes) = &mut verdict {
            for suspects in mistakes {
                *suspects = over_classes(suspects, &problem.classes);
            }
        }
        Ok(verdict)
    }
}

/// A string with a symbol that no transition reads is dropped. The automaton and the guess both
/// reject it, so the mistake is in another.
fn over_classes(suspects: &Suspects, classes: &SymbolClasses) -> Suspects {
    let narrowed = suspects
        .strings
        .iter()
        .filter_map(|string| classes.narrow(string));
    Suspects {
        strings: narrowed.collect(),
    }
}
