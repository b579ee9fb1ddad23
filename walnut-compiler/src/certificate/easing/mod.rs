//! Makes a predicate cheap for the checker, which evaluates it literally.
//!
//! A quantifier that is too hard is replaced by a call of a *lemma*, from the inside out. Take
//! `Ak k<n => T[i+k]=T[j+k]`. `block` takes it apart into the range `k<n` and a test at the places
//! `i+k` and `j+k`. `range` solves the range, and `sweep` concludes that the places run from `i` and
//! `j` for `n` steps. That is a `question`, whose automaton `lemma` gives and proves by induction.
//!
//! A hard sentence may instead be settled by its `witness`.

mod arithmetic;
mod block;
mod lemma;
mod question;
mod range;
mod replacing;
pub(super) mod segments;
mod sums;
mod sweep;
mod witness;

use block::conjuncts;
pub(super) use lemma::Lemma;
pub(super) use question::{MOST_PLACES, Question};
use walnut_automata::numeration::SystemName;

use super::Certifier;
use super::tree::{Formula, Predicate};
use crate::base::diagnostic::Result;
use crate::syntax::ast::{Connective, Quantifier};

impl Certifier<'_> {
    /// A predicate with the same meaning. The steps that show this are added.
    pub(super) fn eased(&mut self, mut predicate: Predicate) -> Result<Predicate> {
        if self.needs_easing(&predicate)? {
            self.ease(&mut predicate.formula, &predicate.system, &[])?;
        }
        Ok(predicate)
    }

    /// Whether a predicate is hard, and the laws of the natural numbers apply to it.
    pub(super) fn needs_easing(&self, predicate: &Predicate) -> Result<bool> {
        Ok(predicate.formula.has_quantifier()
            && !predicate.system.has_negatives()
            && self.is_about_numbers(predicate)?
            && !self.is_cheap(predicate)?)
    }

    /// Replaces each hard quantifier in `formula` that has a lemma. The `assumptions` are arithmetic
    /// that holds wherever `formula` matters, because it stands beside or before it.
    fn ease(
        &mut self,
        formula: &mut Formula,
        system: &SystemName,
        assumptions: &[Formula],
    ) -> Result<()> {
        if !formula.has_quantifier() {
            return Ok(());
        }
        if matches!(formula, Formula::Quantified(..)) {
            return self.ease_quantifier(formula, system, assumptions);
        }
        let [of_all, of_second] = assumptions_in(formula);
        for (position, operand) in formula.operands_mut().into_iter().enumerate() {
            if operand.has_quantifier() {
                let premises = if position == 1 { &of_second[..] } else { &[] };
                self.ease(operand, system, &[assumptions, &of_all, premises].concat())?;
            }
        }
        Ok(())
    }

    fn ease_quantifier(
        &mut self,
        formula: &mut Formula,
        system: &SystemName,
        assumptions: &[Formula],
    ) -> Result<()> {
        let written = formula.clone().under(system);
        let Formula::Quantified(quantifier, variables, body) = formula else {
            return Ok(());
        };
        if self.is_cheap(&written)? {
            return Ok(());
        }
        let assumptions = not_about(variables, assumptions);
        self.ease(body, system, &assumptions)?;
        if *quantifier == Quantifier::Infinitely {
            return Ok(());
        }
        let eased_inside = formula.clone().under(system);
        if eased_inside != written && self.is_cheap(&eased_inside)? {
            return Ok(());
        }
        if let Some(replacement) = self.by_lemma(eased_inside, &assumptions)? {
            *formula = replacement;
        }
        Ok(())
    }
}

/// The `assumptions` that still hold under a quantifier of these `variables`.
fn not_about(variables: &[String], assumptions: &[Formula]) -> Vec<Formula> {
    let is_untouched = |assumption: &&Formula| {
        let free = assumption.free_variables();
        !variables.iter().any(|variable| free.contains(variable))
    };
    assumptions.iter().filter(is_untouched).cloned().collect()
}

/// The arithmetic that holds wherever any operand of `formula` matters, and that which holds
/// wherever its second operand does.
fn assumptions_in(formula: &Formula) -> [Vec<Formula>; 2] {
    let arithmetic_of = |formula: &Formula| {
        let mut conjuncts = conjuncts(formula, true);
        conjuncts.retain(is_arithmetic);
        conjuncts
    };
    match formula {
        _ if formula.is_chain_of(Connective::And) => [arithmetic_of(formula), Vec::new()],
        Formula::Chain(premise, _) if formula.is_chain_of(Connective::Implies) => {
            [Vec::new(), arithmetic_of(premise)]
        }
        _ => Default::default(),
    }
}

/// Whether a formula has only variables, constants and operators.
fn is_arithmetic(formula: &Formula) -> bool {
    !formula.has_quantifier() && formula.calls().chain(formula.letters()).next().is_none()
}
