//! Linear arithmetic, and how it is put to the planner.

use num_traits::Signed;

use super::syntax::{Domain, Formula, Term, Variable};
use crate::certificate::tree;
use crate::syntax::ast::{Arithmetic, Comparison};

/// Whether it is a comparison of natural numbers that are sums of variables and constants, or the negation of one.
pub(super) fn is_linear_comparison(formula: &Formula) -> bool {
    let atom = if let Formula::Not(atom) = formula {
        atom
    } else {
        formula
    };
    matches!(atom, Formula::Compare(_, Domain::Naturals, _)) && atom.all_terms().all(is_linear)
}

/// Whether it is such a comparison, and bounds its variables.
pub(super) fn is_bound(formula: &Formula) -> bool {
    let is_convex = match formula {
        Formula::Not(atom) => !matches!(**atom, Formula::Compare(Comparison::Equal, ..)),
        _ => !matches!(formula, Formula::Compare(Comparison::Unequal, ..)),
    };
    is_convex && is_linear_comparison(formula)
}

/// Whether this one node may stand in a sum of variables.
pub(super) fn is_linear(term: &Term) -> bool {
    match term {
        Term::Number(value) => !value.is_negative(),
        Term::Variable(_) | Term::Apply(Arithmetic::Add | Arithmetic::Subtract, _) => true,
        Term::Apply(Arithmetic::Multiply, operands) => operands
            .iter()
            .any(|operand| matches!(operand, Term::Number(_))),
        _ => false,
    }
}

/// The names of variables keep their order, in which the planner gives its tracks.
fn tree_name(variable: Variable) -> String {
    format!("x{:09}", variable.number)
}

/// For the planner. The term has no letter.
pub(super) fn to_tree(term: &Term) -> tree::Term {
    match term {
        Term::Number(value) => tree::Term::Number(value.clone()),
        Term::Variable(variable) => tree::Term::Variable(tree_name(*variable)),
        Term::Apply(operator, operands) => {
            to_tree(&operands[0]).then(*operator, to_tree(&operands[1]))
        }
        _ => unreachable!("it is arithmetic"),
    }
}

/// A comparison without letters, or the negation of one.
pub(super) fn bound_to_tree(bound: &Formula) -> tree::Formula {
    let (comparison, sides) = match bound {
        Formula::Compare(comparison, _, sides) => (*comparison, sides),
        Formula::Not(atom) if let Formula::Compare(comparison, _, sides) = &**atom => {
            (comparison.negated(), sides)
        }
        _ => unreachable!("it is a bound"),
    };
    tree::Formula::compare(to_tree(&sides[0]), comparison, to_tree(&sides[1]))
}

/// The term has only `known` variables.
pub(super) fn from_tree(term: &tree::Term, known: &[Variable]) -> Term {
    match term {
        tree::Term::Number(value) => Term::Number(value.clone()),
        tree::Term::Variable(name) => (*known
            .iter()
            .find(|known| tree_name(**known) == *name)
            .expect("it is known"))
        .into(),
        tree::Term::Chain(first, links) => links
            .iter()
            .fold(from_tree(first, known), |left, (operator, right)| {
                left.then(*operator, from_tree(right, known))
            }),
        _ => unreachable!("it is arithmetic"),
    }
}

pub(super) fn bound_from_tree(bound: &tree::Formula, known: &[Variable]) -> Formula {
    let tree::Formula::Compare(left, comparison, right) = bound else {
        unreachable!("it is a comparison")
    };
    Formula::compare(from_tree(left, known), *comparison, from_tree(right, known))
}
