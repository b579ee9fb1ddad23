//! The parts of a node that run an automaton: a call or a letter, and arithmetic on letters.
//!
//! A call `$f(i+1, n)` and a letter `T[i+t]` are both an [`Applied`], and are both called a *read*.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::{Automaton, System};

use super::affine::Affine;
use super::annotation::{Annotation, ByAddress};
use crate::syntax::ast::Arithmetic;

/// An automaton or word on arguments. An atom is false where an argument is not a number of its
/// system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) struct Applied {
    pub automaton: ByAddress<Automaton>,
    pub arguments: Vec<Affine>,
    /// The name for the trace, which is empty for an intermediate result.
    pub name: Annotation<Arc<str>>,
}

/// A term of letters and constants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) enum LetterTerm {
    Constant(BigInt),
    Read(Applied),
    Chain(Box<LetterTerm>, Vec<(Arithmetic, LetterTerm)>),
}

impl Applied {
    pub fn system(&self, track: usize) -> &Arc<System> {
        let system = self.automaton.tracks[track].system();
        system.expect("the tracks of a regular automaton are numbers")
    }

    pub fn map(&self, change: impl FnMut(&Affine) -> Affine) -> Applied {
        Applied {
            arguments: self.arguments.iter().map(change).collect(),
            automaton: self.automaton.clone(),
            name: self.name.clone(),
        }
    }
}

impl LetterTerm {
    /// `self`, the operator, then `operand`.
    pub fn then(self, operator: Arithmetic, operand: LetterTerm) -> LetterTerm {
        match self {
            LetterTerm::Chain(first, mut steps) => {
                steps.push((operator, operand));
                LetterTerm::Chain(first, steps)
            }
            first => LetterTerm::Chain(Box::new(first), vec![(operator, operand)]),
        }
    }

    pub fn map(&self, change: &mut impl FnMut(&Applied) -> Applied) -> LetterTerm {
        match self {
            LetterTerm::Constant(_) => self.clone(),
            LetterTerm::Read(read) => LetterTerm::Read(change(read)),
            LetterTerm::Chain(first, steps) => {
                let first = first.map(change);
                let steps = steps
                    .iter()
                    .map(|(operator, operand)| (*operator, operand.map(change)));
                LetterTerm::Chain(Box::new(first), steps.collect())
            }
        }
    }

    pub fn for_each_read<'a>(&'a self, visit: &mut impl FnMut(&'a Applied)) {
        match self {
            LetterTerm::Constant(_) => {}
            LetterTerm::Read(read) => visit(read),
            LetterTerm::Chain(first, steps) => {
                first.for_each_read(visit);
                for (_, operand) in steps {
                    operand.for_each_read(visit);
                }
            }
        }
    }
}
