//! Formulas as Lean reads them. Unlike in a predicate, every term has a value: a difference stops at 0.
//!
//! Each node has at most two operands, since a proof follows the tree. A variable knows the system in which automata read it.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::logic::calculate;
use crate::syntax::ast::{Arithmetic, Comparison};

/// Places in the lists of the prover.
pub(super) type SystemId = usize;
pub(super) type WordId = usize;
pub(super) type PredicateId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Variable {
    pub number: usize,
    pub system: SystemId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Number(BigInt),
    Variable(Variable),
    Letter(WordId, Vec<Term>),
    Apply(Arithmetic, Box<[Term; 2]>),
    /// Lean's text for something that a proof has bound. It is never compiled.
    Bound(String),
}

/// Letters and constants alone are calculated over the integers, where that makes a difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Domain {
    Naturals,
    Integers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    Compare(Comparison, Domain, [Term; 2]),
    Call(PredicateId, Vec<Term>),
    Not(Box<Formula>),
    Joined(Connective, Box<[Formula; 2]>),
    Exists(Variable, Box<Formula>),
    All(Variable, Box<Formula>),
    /// A predicate that a proof has bound, with its arguments. It is never compiled.
    Bound(&'static str, Vec<Term>),
}

impl From<Variable> for Term {
    fn from(variable: Variable) -> Term {
        Term::Variable(variable)
    }
}

impl From<usize> for Term {
    fn from(number: usize) -> Term {
        Term::Number(number.into())
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

pub(super) fn terms_of(variables: &[Variable]) -> Vec<Term> {
    variables.iter().map(|&variable| variable.into()).collect()
}

impl Term {
    pub fn then(self, operator: Arithmetic, operand: impl Into<Term>) -> Term {
        Term::Apply(operator, Box::new([self, operand.into()]))
    }

    pub fn plus(self, operand: impl Into<Term>) -> Term {
        self.then(Arithmetic::Add, operand)
    }

    pub fn times(self, operand: impl Into<Term>) -> Term {
        self.then(Arithmetic::Multiply, operand)
    }

    pub fn as_variable(&self) -> Option<Variable> {
        match self {
            Term::Variable(variable) => Some(*variable),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Term] {
        match self {
            Term::Letter(_, indices) => indices,
            Term::Apply(_, operands) => &operands[..],
            _ => &[],
        }
    }

    /// This term and all inside it, each after its parts.
    pub fn parts(&self) -> Vec<&Term> {
        self.operands()
            .iter()
            .flat_map(Term::parts)
            .chain([self])
            .collect()
    }

    /// The first variable that stands outside every index.
    pub fn number_variable(&self) -> Option<Variable> {
        match self {
            Term::Apply(_, operands) => operands.iter().find_map(Term::number_variable),
            _ => self.as_variable(),
        }
    }

    /// Puts what `change` makes of a part in its place. Where it makes nothing, the parts inside are tried.
    pub fn mapped(&self, change: &impl Fn(&Term) -> Option<Term>) -> Term {
        change(self).unwrap_or_else(|| match self {
            Term::Letter(word, indices) => Term::Letter(
                *word,
                indices.iter().map(|index| index.mapped(change)).collect(),
            ),
            Term::Apply(operator, operands) => Term::Apply(
                *operator,
                Box::new(operands.each_ref().map(|each| each.mapped(change))),
            ),
            _ => self.clone(),
        })
    }

    /// `None` if it has a variable, or a letter that `letter` does not know.
    pub fn value(
        &self,
        domain: Domain,
        letter: &impl Fn(&Term) -> Option<BigInt>,
    ) -> Option<BigInt> {
        let Term::Apply(operator, operands) = self else {
            return if let Term::Number(value) = self {
                Some(value.clone())
            } else {
                letter(self)
            };
        };
        let [left, right] = [
            operands[0].value(domain, letter)?,
            operands[1].value(domain, letter)?,
        ];
        let value = match operator {
            Arithmetic::Divide if right.is_zero() => right,
            Arithmetic::Remainder if right.is_zero() => left,
            _ => calculate(&left, *operator, &right).ok()?,
        };
        Some(if domain == Domain::Naturals {
            value.max(BigInt::ZERO)
        } else {
            value
        })
    }
}

impl Formula {
    pub fn compare(
        left: impl Into<Term>,
        comparison: Comparison,
        right: impl Into<Term>,
    ) -> Formula {
        Formula::Compare(comparison, Domain::Naturals, [left.into(), right.into()])
    }

    pub fn equal(left: impl Into<Term>, right: impl Into<Term>) -> Formula {
        Formula::compare(left, Comparison::Equal, right)
    }

    pub fn less(left: impl Into<Term>, right: impl Into<Term>) -> Formula {
        Formula::compare(left, Comparison::Less, right)
    }

    /// `0 = 0` or `0 = 1`.
    pub fn truth(holds: bool) -> Formula {
        Formula::equal(0, usize::from(!holds))
    }

    pub fn not(self) -> Formula {
        Formula::Not(Box::new(self))
    }

    pub fn joined(self, connective: Connective, other: Formula) -> Formula {
        Formula::Joined(connective, Box::new([self, other]))
    }

    pub fn and(self, other: Formula) -> Formula {
        self.joined(Connective::And, other)
    }

    pub fn or(self, other: Formula) -> Formula {
        self.joined(Connective::Or, other)
    }

    pub fn implies(self, other: Formula) -> Formula {
        self.joined(Connective::Implies, other)
    }

    pub fn iff(self, other: Formula) -> Formula {
        self.joined(Connective::Iff, other)
    }

    /// The `conditions` and then this formula, grouped from the right as Lean does.
    pub fn given(
        self,
        conditions: impl IntoIterator<Item = Formula, IntoIter: DoubleEndedIterator>,
    ) -> Formula {
        conditions
            .into_iter()
            .rfold(self, |rest, condition| condition.and(rest))
    }

    pub fn all_of(mut conjuncts: Vec<Formula>) -> Formula {
        conjuncts
            .pop()
            .unwrap_or(Formula::truth(true))
            .given(conjuncts)
    }

    /// The `cases`, and `0 = 1` at the end, as the library's definitions by recursion have it.
    pub fn one_of(cases: impl DoubleEndedIterator<Item = Formula>) -> Formula {
        cases.rfold(Formula::truth(false), |rest, case| case.or(rest))
    }

    pub fn exists(self, variables: &[Variable]) -> Formula {
        variables.iter().rfold(self, |body, &variable| {
            Formula::Exists(variable, Box::new(body))
        })
    }

    pub fn for_all(self, variables: &[Variable]) -> Formula {
        variables.iter().rfold(self, |body, &variable| {
            Formula::All(variable, Box::new(body))
        })
    }

    pub fn operands(&self) -> &[Formula] {
        match self {
            Formula::Not(only) | Formula::Exists(_, only) | Formula::All(_, only) => {
                std::slice::from_ref(only)
            }
            Formula::Joined(_, operands) => &operands[..],
            _ => &[],
        }
    }

    /// The sides of a comparison, or the arguments of a call.
    pub fn terms(&self) -> &[Term] {
        match self {
            Formula::Compare(_, _, sides) => sides,
            Formula::Call(_, arguments) | Formula::Bound(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// This formula and all inside it, each before its parts.
    pub fn parts(&self) -> impl Iterator<Item = &Formula> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.operands().iter().rev());
            Some(part)
        })
    }

    pub fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.parts().flat_map(Formula::terms).flat_map(Term::parts)
    }

    fn binder(&self) -> Option<Variable> {
        match self {
            Formula::Exists(variable, _) | Formula::All(variable, _) => Some(*variable),
            _ => None,
        }
    }

    pub fn has_quantifier(&self) -> bool {
        self.parts().any(|part| part.binder().is_some())
    }

    /// Whether it has a letter or a call.
    pub fn has_name(&self) -> bool {
        self.parts().any(|part| matches!(part, Formula::Call(..)))
            || self
                .all_terms()
                .any(|term| matches!(term, Term::Letter(..)))
    }

    /// Free or bound, in the order of the text. No variable is both.
    pub fn variables(&self) -> Vec<Variable> {
        let own = |part: &Formula| {
            Vec::from_iter(
                part.binder().into_iter().chain(
                    part.terms()
                        .iter()
                        .flat_map(Term::parts)
                        .filter_map(Term::as_variable),
                ),
            )
        };
        distinct(self.parts().flat_map(own))
    }

    pub fn free_variables(&self) -> Vec<Variable> {
        let bound = Vec::from_iter(self.parts().filter_map(Formula::binder));
        self.variables()
            .into_iter()
            .filter(|variable| !bound.contains(variable))
            .collect()
    }

    /// A variable that it does not have.
    pub fn fresh(&self, system: SystemId) -> Variable {
        let number = self
            .variables()
            .iter()
            .map(|variable| variable.number + 1)
            .max()
            .unwrap_or(0);
        Variable { number, system }
    }

    /// Applies [`Term::mapped`] to every term. A bound variable can only become another variable.
    pub fn mapped(&self, change: &impl Fn(&Term) -> Option<Term>) -> Formula {
        let each = |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| term.mapped(change)));
        let bound = |variable: &Variable| {
            change(&(*variable).into())
                .and_then(|term| term.as_variable())
                .unwrap_or(*variable)
        };
        match self {
            Formula::Compare(comparison, domain, sides) => Formula::Compare(
                *comparison,
                *domain,
                sides.each_ref().map(|side| side.mapped(change)),
            ),
            Formula::Call(predicate, arguments) => Formula::Call(*predicate, each(arguments)),
            Formula::Bound(name, arguments) => Formula::Bound(name, each(arguments)),
            Formula::Not(only) => only.mapped(change).not(),
            Formula::Joined(connective, operands) => operands[0]
                .mapped(change)
                .joined(*connective, operands[1].mapped(change)),
            Formula::Exists(variable, body) => body.mapped(change).exists(&[bound(variable)]),
            Formula::All(variable, body) => body.mapped(change).for_all(&[bound(variable)]),
        }
    }

    /// Puts each of the `new` terms for the `old` one at its place, all at once.
    pub fn replaced(&self, old: &[Term], new: &[Term]) -> Formula {
        self.mapped(&|term| {
            old.iter()
                .position(|old| old == term)
                .map(|place| new[place].clone())
        })
    }
}

/// Without repeats, in the order of their first appearance.
pub(super) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
