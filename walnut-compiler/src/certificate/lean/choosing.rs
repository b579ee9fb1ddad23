//! Chooses how the quantifiers of a formula are eased. Lean takes a thousand times as long for a transition as we do, so
//! several ways are tried here, and only the cheapest is written down.

use super::prover::{Fact, Prover};
use super::syntax::Formula;
use crate::base::diagnostic::{Result, fail};
use crate::certificate::tuning::{CHEAP_LEAN_TRANSITIONS, FIRST_EASING_STEPS};
use crate::commands::attempt;

/// Which ranges get lemmas.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Easing {
    /// Those along which two places move, and whose test calls no lemma.
    Innermost,
    /// Also those along which one place moves, or whose test has a lemma.
    Everywhere,
    /// The formula is followed as it is written.
    None,
}

impl Prover<'_> {
    /// Like [`Prover::compile`], in the way that leaves Lean the least to check.
    pub fn eased_fact(&mut self, formula: &Formula) -> Result<Fact> {
        if self.knows(formula) {
            return self.compile(formula);
        }
        let plain = self.expanded(formula, &mut formula.fresh(0).number)?;
        if plain.formula == *formula {
            return self.cheapest_fact(formula);
        }
        // The next step finds this fact by its formula.
        self.cheapest_fact(&plain.formula)?;
        self.fact_through(formula, &plain)
    }

    fn cheapest_fact(&mut self, formula: &Formula) -> Result<Fact> {
        if self.knows(formula) || !formula.has_quantifier() {
            return self.compile(formula);
        }
        let (run, checkpoint) = (self.run, self.proof.checkpoint());
        let mut ways = vec![Easing::Innermost, Easing::Everywhere, Easing::None];
        let (mut fuel, mut finished) = (FIRST_EASING_STEPS, Vec::new());
        while finished.is_empty() {
            for easing in ways.clone() {
                let outcome = attempt(run, fuel, || self.fact_by(formula, easing).map(Some));
                let cost = self.proof.cost_since(&checkpoint);
                match outcome {
                    Ok(Some(fact)) if cost <= CHEAP_LEAN_TRANSITIONS => return Ok(fact),
                    Ok(Some(_)) => finished.push((cost, easing)),
                    Ok(None) if fuel < u64::MAX => {}
                    Ok(None) => fail!("its automata are too large"),
                    Err(error)
                        if error.stop().is_some() || ways == [easing] && finished.is_empty() =>
                    {
                        return Err(error);
                    }
                    Err(_) => ways.retain(|way| *way != easing),
                }
                self.proof.restore(&checkpoint);
            }
            fuel = fuel.saturating_mul(4);
        }
        let (_, cheapest) = finished
            .into_iter()
            .min_by_key(|(cost, _)| *cost)
            .expect("one has finished");
        self.fact_by(formula, cheapest)
    }
}
