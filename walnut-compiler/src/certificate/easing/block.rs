//! Takes a block of like quantifiers apart into arithmetic, which gives a range, and a test at some
//! places.
//!
//! `Au,v (u>=i & u<i+n & u+j=v+i) => W[u]=W[v]` is the negation of an `E`. Its range is the three
//! comparisons, its test is `~(W[u]=W[v])`, and its places are `u` and `v`.

use super::sums::{Sum, Sums};
use crate::certificate::tree::{Formula, Term};
use crate::logic::Affine;
use crate::syntax::ast::{Connective, Quantifier};

/// The formulas whose conjunction is `formula`, or if it is not to hold, its negation.
pub(super) fn conjuncts(formula: &Formula, holds: bool) -> Vec<Formula> {
    let splitting = if holds {
        Connective::And
    } else {
        Connective::Or
    };
    match formula {
        Formula::Not(operand) => conjuncts(operand, !holds),
        _ if formula.is_chain_of(splitting) => {
            let operands = formula.operands().into_iter();
            operands
                .flat_map(|operand| conjuncts(operand, holds))
                .collect()
        }
        Formula::Chain(premise, links)
            if !holds && let [(Connective::Implies, conclusion)] = &links[..] =>
        {
            [conjuncts(premise, true), conjuncts(conclusion, false)].concat()
        }
        _ if holds => vec![formula.clone()],
        _ => vec![formula.clone().negated()],
    }
}

/// `E variables. range & test`, or its negation.
pub(super) struct QuantifierBlock {
    pub is_negated: bool,
    pub variables: Vec<String>,
    pub sums: Sums,
    pub range: Vec<Formula>,
    /// The sums that the range says are at least zero.
    pub bounds: Vec<Affine>,
    /// The sums that the range says are zero.
    pub equations: Vec<Affine>,
    pub test: Vec<Formula>,
}

/// A term of a test that is a sum, and is part of no greater sum.
pub(super) struct Place {
    pub term: Term,
    pub sum: Sum,
}

impl QuantifierBlock {
    pub fn of(mut formula: &Formula) -> Option<QuantifierBlock> {
        let &Formula::Quantified(outermost, ..) = formula else {
            return None;
        };
        let mut variables = Vec::new();
        while let Formula::Quantified(quantifier, names, body) = formula
            && *quantifier == outermost
        {
            variables.extend(names.iter().cloned());
            formula = body;
        }
        let is_negated = outermost == Quantifier::All;
        let mut block = QuantifierBlock {
            is_negated,
            variables,
            sums: Sums {
                variables: formula.free_variables().into_iter().collect(),
            },
            range: Vec::new(),
            bounds: Vec::new(),
            equations: Vec::new(),
            test: Vec::new(),
        };
        for literal in conjuncts(formula, !is_negated) {
            match block.sums.of_comparison(&literal) {
                Some(constraints) => {
                    block.range.push(literal);
                    block.bounds.extend(constraints.bounds);
                    block.equations.extend(constraints.equation);
                }
                None => block.test.push(literal),
            }
        }
        Some(block)
    }

    /// The places of `test`, in the order of the text. `None` if a quantifier in it hides a variable
    /// of the block, so that equal terms might not be the same place.
    pub fn places(&self, test: &Formula) -> Option<Vec<Place>> {
        let mut places: Vec<Place> = Vec::new();
        for part in test.parts() {
            if let Formula::Quantified(_, names, _) = part
                && names.iter().any(|name| self.sums.variable(name).is_some())
            {
                return None;
            }
            for term in part.terms() {
                self.collect_places(term, &mut places);
            }
        }
        Some(places)
    }

    fn collect_places(&self, term: &Term, places: &mut Vec<Place>) {
        match self.sums.of_term(term) {
            Some(sum) => {
                if term.has_variable() && places.iter().all(|place| place.term != *term) {
                    let term = term.clone();
                    places.push(Place { term, sum });
                }
            }
            None => {
                for operand in term.operands() {
                    self.collect_places(operand, places);
                }
            }
        }
    }
}

impl Place {
    /// The truth of `formula` wherever this place has no value, if nothing else matters to it.
    pub fn truth_without(&self, formula: &Formula) -> Option<bool> {
        match formula {
            _ if formula.is_atom() => {
                let has_place = formula.all_terms().any(|term| *term == self.term);
                has_place.then_some(false)
            }
            Formula::Not(operand) => self.truth_without(operand).map(|truth| !truth),
            Formula::Chain(first, links) => {
                let mut left = self.truth_without(first);
                for (connective, operand) in links {
                    left = connected(left, *connective, self.truth_without(operand));
                }
                left
            }
            _ => None,
        }
    }
}

/// A connective in three-valued logic, where `None` is unknown.
fn connected(left: Option<bool>, connective: Connective, right: Option<bool>) -> Option<bool> {
    let or = |left, right| match (left, right) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    };
    let not = |truth: Option<bool>| truth.map(|truth| !truth);
    match connective {
        Connective::Or => or(left, right),
        Connective::And => not(or(not(left), not(right))),
        Connective::Implies => or(not(left), right),
        Connective::Xor => Some(left? != right?),
        Connective::Iff => Some(left? == right?),
    }
}
