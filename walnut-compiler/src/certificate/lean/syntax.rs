//! Formulas as Lean reads them.
//!
//! Each node has at most two operands, since a proof follows the tree. A variable knows the system in which automata read it.

pub(super) use super::terms::{Domain, Function, Term, terms_of};
use crate::syntax::ast::Comparison;

/// Places in the lists of the prover.
pub(super) type SystemId = usize;
pub(super) type WordId = usize;
pub(super) type PredicateId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Variable {
    pub number: usize,
    pub system: SystemId,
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

impl Connective {
    pub fn sign(self) -> &'static str {
        match self {
            Connective::And => "∧",
            Connective::Or => "∨",
            Connective::Implies => "→",
            Connective::Iff => "↔",
        }
    }

    /// The theorem by which both operands may be restated.
    pub fn congruence(self) -> &'static str {
        match self {
            Connective::And => "and_congr",
            Connective::Or => "or_congr",
            Connective::Implies => "imp_congr",
            Connective::Iff => "iff_congr",
        }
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

    /// That of its terms.
    pub fn domain(&self) -> Domain {
        match self {
            Formula::Compare(_, domain, _) => *domain,
            _ => Domain::Naturals,
        }
    }

    /// The same atom with as many other `terms`.
    pub fn with_terms(&self, terms: Vec<Term>) -> Formula {
        match self {
            Formula::Compare(comparison, domain, _) => Formula::Compare(
                *comparison,
                *domain,
                terms.try_into().expect("there are two"),
            ),
            Formula::Call(predicate, _) => Formula::Call(*predicate, terms),
            Formula::Bound(name, _) => Formula::Bound(name, terms),
            _ => unreachable!("it is an atom"),
        }
    }

    /// Applies [`Term::mapped_in`] to the terms of an atom.
    pub fn mapped_in(&self, change: &impl Fn(&Term, Domain) -> Option<Term>) -> Formula {
        let terms = self.terms().iter();
        self.with_terms(
            terms
                .map(|term| term.mapped_in(self.domain(), change))
                .collect(),
        )
    }

    /// An atom with its constant parts calculated. Lean does the same when it compares terms.
    pub fn folded(&self) -> Formula {
        self.mapped_in(&|term, domain| term.value(domain, &|_| None).map(Term::Number))
    }

    /// This formula and all inside it, each before its parts. The conditions in its terms are among them.
    pub fn parts(&self) -> impl Iterator<Item = &Formula> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.operands().iter().rev());
            let terms = part.terms().iter().flat_map(Term::parts);
            pending.extend(terms.filter_map(Term::condition));
            Some(part)
        })
    }

    pub fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.parts().flat_map(Formula::terms).flat_map(Term::parts)
    }

    pub fn binder(&self) -> Option<Variable> {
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
        let bound = |variable: &Variable| {
            change(&(*variable).into())
                .and_then(|term| term.as_variable())
                .unwrap_or(*variable)
        };
        match self {
            Formula::Compare(..) | Formula::Call(..) | Formula::Bound(..) => self.with_terms(
                self.terms()
                    .iter()
                    .map(|term| term.mapped(change))
                    .collect(),
            ),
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
