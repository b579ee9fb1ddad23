//! The formulas of a certificate, as typed trees.
//!
//! A checker verifies only what a certificate says, so the code that builds and rewrites these
//! trees is trusted. It is therefore kept small: `building` has the constructors, `variables` has
//! substitution, and `reading` converts a formula that has been lowered. `to_syntax` converts back,
//! so that our evaluators can try a formula. Only a printer turns a tree into text.
//!
//! The trees differ from those of `syntax::ast` in three ways. Terms and formulas are different
//! types. Nothing has a place in a text, so equal trees compare equal. And a number system is a
//! node, which holds for everything below it.

mod building;
mod reading;
mod to_syntax;
mod variables;

use num_bigint::BigInt;
pub(super) use reading::read_formula;
pub(super) use variables::{FreshNames, Substitution};
use walnut_automata::numeration::SystemName;

use crate::logic::calculate;
use crate::syntax::ast::{Arithmetic, Comparison, Connective, Quantifier};

/// A formula, with the number system that is in force at its root.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Predicate {
    pub system: SystemName,
    pub formula: Formula,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    Compare(Term, Comparison, Term),
    /// `$f(x, y)`
    Call(Application),
    Not(Box<Formula>),
    /// `` `p ``, which reverses the digits.
    Reverse(Box<Formula>),
    Quantified(Quantifier, Vec<String>, Box<Formula>),
    /// Connectives of one precedence, applied from left to right. There is at least one. The chain
    /// is flat, so that a long conjunction is not a deep tree.
    Chain(Box<Formula>, Vec<(Connective, Formula)>),
    InSystem(SystemName, Box<Formula>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Number(BigInt),
    Variable(String),
    /// `T[i]`
    Letter(Application),
    /// Operators of one precedence, applied from left to right. There is at least one.
    Chain(Box<Term>, Vec<(Arithmetic, Term)>),
    InSystem(SystemName, Box<Term>),
}

/// A predicate or a word, with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Application {
    pub name: String,
    pub arguments: Vec<Term>,
}

impl Formula {
    /// The formulas directly inside this one, from left to right.
    pub fn operands(&self) -> Vec<&Formula> {
        match self {
            Formula::Compare(..) | Formula::Call(_) => Vec::new(),
            Formula::Not(only)
            | Formula::Reverse(only)
            | Formula::Quantified(_, _, only)
            | Formula::InSystem(_, only) => vec![only],
            Formula::Chain(first, links) => {
                let rest = links.iter().map(|(_, operand)| operand);
                std::iter::once(&**first).chain(rest).collect()
            }
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Formula> {
        match self {
            Formula::Compare(..) | Formula::Call(_) => Vec::new(),
            Formula::Not(only)
            | Formula::Reverse(only)
            | Formula::Quantified(_, _, only)
            | Formula::InSystem(_, only) => vec![only],
            Formula::Chain(first, links) => {
                let rest = links.iter_mut().map(|(_, operand)| operand);
                std::iter::once(&mut **first).chain(rest).collect()
            }
        }
    }

    /// The sides of a comparison, or the arguments of a call. Other formulas have none.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Formula::Compare(left, _, right) => vec![left, right],
            Formula::Call(call) => call.arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Formula::Compare(left, _, right) => vec![left, right],
            Formula::Call(call) => call.arguments.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// This formula and all the formulas inside it, in the order of the text.
    pub fn parts(&self) -> impl Iterator<Item = &Formula> {
        preorder(self, Formula::operands)
    }

    /// Every term inside this formula, at any depth.
    pub fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.parts().flat_map(Formula::terms).flat_map(Term::parts)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Application> {
        self.parts().filter_map(|part| match part {
            Formula::Call(call) => Some(call),
            _ => None,
        })
    }

    pub fn letters(&self) -> impl Iterator<Item = &Application> {
        self.all_terms().filter_map(Term::as_letter)
    }

    /// The systems that the nodes of this formula name.
    pub fn systems(&self) -> impl Iterator<Item = &SystemName> {
        let of_formulas = self.parts().filter_map(|part| match part {
            Formula::InSystem(system, _) => Some(system),
            _ => None,
        });
        let of_terms = self.all_terms().filter_map(|term| match term {
            Term::InSystem(system, _) => Some(system),
            _ => None,
        });
        of_formulas.chain(of_terms)
    }

    pub fn is_atom(&self) -> bool {
        matches!(self, Formula::Compare(..) | Formula::Call(_))
    }

    pub fn has_quantifier(&self) -> bool {
        self.parts()
            .any(|part| matches!(part, Formula::Quantified(..)))
    }

    pub fn has_reversal(&self) -> bool {
        self.parts().any(|part| matches!(part, Formula::Reverse(_)))
    }

    /// Whether this is a chain that has no other connective.
    pub fn is_chain_of(&self, connective: Connective) -> bool {
        match self {
            Formula::Chain(_, links) => links.iter().all(|link| link.0 == connective),
            _ => false,
        }
    }

    /// Each comparison and call, in the order of the text.
    pub fn atoms_mut(&mut self) -> Vec<&mut Formula> {
        let mut atoms = Vec::new();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            if part.is_atom() {
                atoms.push(part);
            } else {
                pending.extend(part.operands_mut().into_iter().rev());
            }
        }
        atoms
    }

    /// Puts what `change` makes of this formula in its place.
    pub fn replace_with(&mut self, change: impl FnOnce(Formula) -> Formula) {
        *self = change(std::mem::replace(self, Formula::truth(true)));
    }
}

impl Term {
    /// The terms directly inside this one, from left to right. Indices count.
    pub fn operands(&self) -> Vec<&Term> {
        match self {
            Term::Number(_) | Term::Variable(_) => Vec::new(),
            Term::InSystem(_, only) => vec![only],
            Term::Letter(letter) => letter.arguments.iter().collect(),
            Term::Chain(first, links) => {
                let rest = links.iter().map(|(_, operand)| operand);
                std::iter::once(&**first).chain(rest).collect()
            }
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Term::Number(_) | Term::Variable(_) => Vec::new(),
            Term::InSystem(_, only) => vec![only],
            Term::Letter(letter) => letter.arguments.iter_mut().collect(),
            Term::Chain(first, links) => {
                let rest = links.iter_mut().map(|(_, operand)| operand);
                std::iter::once(&mut **first).chain(rest).collect()
            }
        }
    }

    /// This term and all the terms inside it, in the order of the text.
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        preorder(self, Term::operands)
    }

    /// The name, if this term is a variable alone, in whatever system.
    pub fn as_variable(&self) -> Option<&str> {
        match self {
            Term::Variable(name) => Some(name),
            Term::InSystem(_, inner) => inner.as_variable(),
            _ => None,
        }
    }

    pub fn as_letter(&self) -> Option<&Application> {
        match self {
            Term::Letter(letter) => Some(letter),
            _ => None,
        }
    }

    pub fn has_letter(&self) -> bool {
        self.parts().any(|part| part.as_letter().is_some())
    }

    /// Whether a variable occurs in this term outside every index. Such a term is calculated in the
    /// number system, and any other over the integers.
    pub fn has_numbers(&self) -> bool {
        match self {
            Term::Variable(_) => true,
            Term::Letter(_) => false,
            _ => self.operands().into_iter().any(Term::has_numbers),
        }
    }

    /// The value over the integers, if this term is made of constants alone.
    pub fn constant(&self) -> Option<BigInt> {
        match self {
            Term::Number(value) => Some(value.clone()),
            Term::Variable(_) | Term::Letter(_) => None,
            Term::InSystem(_, inner) => inner.constant(),
            Term::Chain(first, links) => {
                let mut value = first.constant()?;
                for (operator, operand) in links {
                    value = calculate(&value, *operator, &operand.constant()?).ok()?;
                }
                Some(value)
            }
        }
    }
}

/// Each node before its operands.
fn preorder<T>(root: &T, operands: fn(&T) -> Vec<&T>) -> impl Iterator<Item = &T> {
    let mut pending = vec![root];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(operands(node).into_iter().rev());
        Some(node)
    })
}
