//! The parts of a node that run an automaton: a call or a letter, and arithmetic on letters.
//!
//! A call `$f(i+1, n)` and a letter `T[i+t]` are both an [`Applied`], and are both called a *read*.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::automata::{Edge, StateId};
use walnut_automata::numeration::{Automaton, System};

use super::affine::Affine;
use super::annotation::{Annotation, ByAddress};
use crate::syntax::ast::{Arithmetic, Bitwise};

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

    /// The operation on binary digits that gives the third argument from the first two, if the
    /// automaton is the graph of one. It may come from `and`, `or` or `xor`, or from a user's `reg`.
    pub fn bitwise(&self) -> Option<Bitwise> {
        let (dfa, [first, second, third]) = (&self.automaton.dfa, &self.automaton.tracks[..])
        else {
            return None;
        };
        let base = first
            .system()?
            .base()
            .filter(|base| base.is_power_of_two())?;
        let is_total = dfa.states() == 1 && dfa.transitions() == (base as usize).pow(2);
        let is_one_system = first == second && first == third && !first.system()?.has_negatives();
        if !is_total || !is_one_system || dfa.label(StateId::START) == 0 {
            return None;
        }
        let holds = |operation: Bitwise, edge: &Edge| {
            let digit = |track| dfa.alphabet().digit(edge.symbol, track);
            operation.of(digit(0), digit(1)) == digit(2)
        };
        let edges = dfa.row(StateId::START);
        [Bitwise::And, Bitwise::Or, Bitwise::Xor]
            .into_iter()
            .find(|&operation| edges.iter().all(|edge| holds(operation, edge)))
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
