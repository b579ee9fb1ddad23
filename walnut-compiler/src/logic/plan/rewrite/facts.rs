//! Decides what follows from the inequalities that are known at a place in a formula.
//!
//! To show that `b<n` implies `0<=i+n-b`, it adds the opposite of the claim to the facts, and looks
//! for a contradiction by Fourier-Motzkin elimination. That removes one variable at a time, by
//! demanding that each of its lower bounds is at most each of its upper bounds.
//!
//! The reasoning is sound but not complete. It may fail to see that something follows, which loses
//! a rewrite and cannot change a result.

use num_bigint::Sign;
use num_traits::Signed;

use crate::logic::plan::form::{Affine, Linear, Node};
use crate::logic::{Var, tuning};

/// What it costs to copy a fact, and to see whether it bears on a question.
const STEPS_PER_FACT: usize = 50;

/// Sums that are at least zero. All their variables are natural numbers.
#[derive(Clone, Default)]
pub(in crate::logic::plan) struct Facts(Vec<Affine>);

impl Facts {
    /// These facts, and the `conjuncts` that are constraints on natural numbers.
    pub fn with<'a>(&self, conjuncts: impl IntoIterator<Item = &'a Node>) -> Facts {
        let mut facts = self.clone();
        for linear in conjuncts.into_iter().filter_map(Node::as_linear) {
            if !linear.system.has_negatives() {
                facts.0.extend(linear.inequalities());
            }
        }
        facts
    }

    /// Adds that `sum`, of natural numbers, is at least zero.
    pub fn assuming(&self, sum: &Affine) -> Facts {
        let mut facts = self.clone();
        facts.0.push(sum.clone());
        facts
    }

    /// Whether `sum`, of natural numbers, is sure to be at least zero.
    pub fn imply(&self, sum: &Affine) -> bool {
        sum.is_natural() || has_no_solution(self.bearing_on(sum.opposite()))
    }

    /// Whether `variable`, a natural number, is sure to be at most `most`.
    pub fn bound(&self, variable: Var, most: u64) -> bool {
        self.imply(&Affine::variable(variable).negated().shifted(most))
    }

    pub fn are_contradictory(&self) -> bool {
        has_no_solution(self.0.clone())
    }

    /// The truth of a constraint, if the facts settle it.
    pub fn decide(&self, linear: &Linear) -> Option<bool> {
        if linear.system.has_negatives() {
            return None;
        }
        if linear.inequalities().all(|side| self.imply(&side)) {
            return Some(true);
        }
        let is_refuted = |side: Affine| self.imply(&side.opposite());
        linear.inequalities().any(is_refuted).then_some(false)
    }

    /// The steps that it costs to ask one question of these facts.
    pub fn steps_per_question(&self) -> usize {
        STEPS_PER_FACT * self.0.len()
    }

    /// `claim`, and the facts that a chain of shared variables links to it. The chain ends once
    /// there are too many to reason with.
    fn bearing_on(&self, claim: Affine) -> Vec<Affine> {
        let mut unlinked: Vec<&Affine> = self.0.iter().collect();
        let mut linked = vec![claim];
        let mut next = 0;
        while next <= tuning::MOST_INEQUALITIES
            && let Some(known) = linked.get(next).cloned()
        {
            let is_linked =
                |fact: &mut &Affine| fact.variables().any(|variable| known.has(variable));
            linked.extend(unlinked.extract_if(.., is_linked).cloned());
            next += 1;
        }
        linked
    }
}

/// Whether it can show that no natural numbers make all of `sums` at least zero.
fn has_no_solution(mut sums: Vec<Affine>) -> bool {
    loop {
        sums.retain(|sum| !sum.is_natural());
        if sums.iter().any(Affine::is_negative) {
            return true;
        }
        if sums.len() > tuning::MOST_INEQUALITIES {
            return false;
        }
        let variables = sums.iter().flat_map(Affine::variables);
        let Some(variable) = variables.min_by_key(|&variable| pairs(&sums, variable)) else {
            return false;
        };
        sums = eliminated(sums, variable);
    }
}

/// How many inequalities it makes to eliminate `variable`.
fn pairs(sums: &[Affine], variable: Var) -> usize {
    let count = |sign: Sign| {
        let has_sign = |sum: &&Affine| sum.coefficient(variable).sign() == sign;
        sums.iter().filter(has_sign).count()
    };
    (count(Sign::Plus) + 1) * count(Sign::Minus)
}

/// Consequences of `sums` without `variable`: each lower bound is at most each upper bound.
fn eliminated(mut sums: Vec<Affine>, variable: Var) -> Vec<Affine> {
    let mut take = |sign: Sign| -> Vec<Affine> {
        let has_sign = |sum: &mut Affine| sum.coefficient(variable).sign() == sign;
        sums.extract_if(.., has_sign).collect()
    };
    let upper_bounds = take(Sign::Minus);
    let mut lower_bounds = take(Sign::Plus);
    lower_bounds.push(Affine::variable(variable));
    for upper in &upper_bounds {
        for lower in &lower_bounds {
            let sum = cancelling(variable, lower, upper);
            if sum
                .coefficients()
                .any(|coefficient| coefficient.bits() > tuning::MOST_COEFFICIENT_BITS)
            {
                continue;
            }
            let sum = sum.tightened();
            if !sums.contains(&sum) {
                sums.push(sum);
            }
        }
    }
    sums
}

/// The sum of positive multiples of the two in which `variable` cancels. Its coefficient is
/// positive in one and negative in the other.
pub(super) fn cancelling(variable: Var, first: &Affine, second: &Affine) -> Affine {
    let first_factor = second.coefficient(variable).abs();
    let second_factor = first.coefficient(variable).abs();
    first
        .times(&first_factor)
        .plus_multiple(&second_factor, second)
}
