//! Terms with cases, how two of them combine, and the formula that a comparison of them becomes.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::System;

use super::TermBuilder;
use super::envelope::Envelope;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::limits;
use crate::logic::formula::{FormulaKind, Piece};
use crate::logic::{Formula, Term, Var, tuning};
use crate::syntax::ast::{Arithmetic, Comparison, Connective};

/// What it costs to copy one node of a term, or one condition of a guard.
const STEPS_PER_PIECE: usize = 10;

/// Conditions that all must hold. They leave at most one value to each of the hidden variables.
#[derive(Clone, Default)]
pub(crate) struct Guard {
    pub(in crate::logic) hidden: Vec<Var>,
    pub(in crate::logic) conditions: Vec<Arc<Formula>>,
}

#[derive(Clone)]
pub(crate) struct Case {
    pub guard: Guard,
    pub term: Term,
}

/// A term whose value is that of the one case whose guard holds.
pub(crate) struct Piecewise {
    /// Belongs to the guard of every case.
    pub(in crate::logic) shared: Guard,
    /// There is one at least. If there is only one, all its guard is in `shared`.
    pub cases: Vec<Case>,
    /// The system that a function has given to the value. It overrides the one in force.
    pub own_system: Option<Arc<System>>,
    /// Another description of the same value, if it is a minimum or a maximum of numbers.
    pub(in crate::logic) envelope: Option<Envelope>,
}

impl Guard {
    pub(in crate::logic) fn append(&mut self, other: Guard) {
        self.hidden.extend(other.hidden);
        self.conditions.extend(other.conditions);
    }

    pub(in crate::logic) fn and(mut self, condition: Formula) -> Guard {
        self.conditions.push(Arc::new(condition));
        self
    }

    pub(super) fn with(&self, other: &Guard) -> Guard {
        let mut both = self.clone();
        both.append(other.clone());
        both
    }
}

impl From<Term> for Piecewise {
    fn from(term: Term) -> Piecewise {
        Piecewise::guarded(Guard::default(), term)
    }
}

impl Piecewise {
    pub(in crate::logic) fn guarded(shared: Guard, term: Term) -> Piecewise {
        let guard = Guard::default();
        Piecewise {
            shared,
            cases: vec![Case { guard, term }],
            own_system: None,
            envelope: None,
        }
    }

    pub(super) fn new(mut shared: Guard, mut cases: Vec<Case>) -> Piecewise {
        if let [only] = &mut cases[..] {
            shared.append(std::mem::take(&mut only.guard));
        }
        Piecewise {
            shared,
            cases,
            own_system: None,
            envelope: None,
        }
    }

    /// Each case, with the whole of its guard.
    pub fn whole_cases(&self) -> impl Iterator<Item = Case> {
        self.cases.iter().map(|case| Case {
            guard: self.shared.with(&case.guard),
            term: case.term.clone(),
        })
    }

    pub(in crate::logic) fn as_constant(&self) -> Option<&BigInt> {
        self.as_plain()?.as_constant()
    }

    /// The term, if there is just one and it has no guard.
    pub fn as_plain(&self) -> Option<&Term> {
        match &self.cases[..] {
            [only] if self.shared.conditions.is_empty() => Some(&only.term),
            _ => None,
        }
    }

    /// Whether a variable occurs in it, other than in an index or a guard.
    pub(in crate::logic) fn has_numbers(&self) -> bool {
        self.cases.iter().any(|case| case.term.has_numbers())
    }
}

impl TermBuilder<'_> {
    pub(super) fn constant(&self, value: impl Into<BigInt>) -> Term {
        Term::constant(value.into(), self.span)
    }

    pub(super) fn atom(&self, left: Term, comparison: Comparison, right: Term) -> Formula {
        Formula {
            span: self.span,
            ..Formula::compare(left, comparison, right, self.system)
        }
    }

    /// A new hidden variable, under the guard that `define` makes for it.
    pub(in crate::logic) fn hidden(
        &self,
        define: impl FnOnce(&Term) -> Result<Guard>,
    ) -> Result<Piecewise> {
        let variable = self.variables.temporary();
        let value = Term::variable(variable, self.span);
        let mut guard = define(&value)?;
        guard.hidden.push(variable);
        Ok(Piecewise::guarded(guard, value))
    }

    pub(in crate::logic) fn calculate(
        &self,
        left: Piecewise,
        operator: Arithmetic,
        right: Piecewise,
    ) -> Result<Piecewise> {
        self.combine(left, right, |left, right| {
            left.then(operator, right, self.system)
        })
    }

    /// The term that `operation` makes of each case of `left` with each case of `right`.
    pub(super) fn combine(
        &self,
        left: Piecewise,
        right: Piecewise,
        operation: impl Fn(Term, Term) -> Result<Term>,
    ) -> Result<Piecewise> {
        let (shared, pairs) = self.pairs(left, right, 1)?;
        let case = |(guard, [left, right]): Pair| {
            Ok(Case {
                guard,
                term: operation(left, right)?,
            })
        };
        Ok(Piecewise::new(
            shared,
            pairs.into_iter().map(case).collect::<Result<_>>()?,
        ))
    }

    /// Says that `value` is the value of `term`.
    pub fn equation(&self, value: &Term, term: &Piecewise) -> Result<Formula> {
        self.about(term, |term| {
            self.atom(value.clone(), Comparison::Equal, term.clone())
        })
    }

    /// Says that `term` has a value.
    #[cfg(feature = "certificates")]
    pub fn has_value(&self, term: &Piecewise) -> Result<Formula> {
        self.about(term, |term| {
            self.atom(term.clone(), Comparison::Equal, term.clone())
        })
    }

    fn about(&self, term: &Piecewise, atom: impl Fn(&Term) -> Formula) -> Result<Formula> {
        let atoms = term
            .cases
            .iter()
            .map(|case| (case.guard.clone(), atom(&case.term)));
        self.in_some_case(&term.shared, atoms.collect())
    }

    pub(in crate::logic) fn compare(
        &self,
        left: Piecewise,
        comparison: Comparison,
        right: Piecewise,
    ) -> Result<Formula> {
        for (term, comparison, bound) in [
            (&left, comparison, &right),
            (&right, comparison.mirrored(), &left),
        ] {
            if let Some(formula) = self.compare_envelope(term, comparison, bound)? {
                return Ok(formula);
            }
        }
        let (shared, pairs) = self.pairs(left, right, 1)?;
        let atom = |(guard, [left, right]): Pair| (guard, self.atom(left, comparison, right));
        self.in_some_case(&shared, pairs.into_iter().map(atom).collect())
    }

    /// The disjunction of the `atoms`, each under its guard.
    pub(super) fn in_some_case(
        &self,
        shared: &Guard,
        mut atoms: Vec<(Guard, Formula)>,
    ) -> Result<Formula> {
        if atoms.len() == 1 {
            let (guard, atom) = atoms.remove(0);
            return self.given(&shared.with(&guard), Some(atom));
        }
        let mut alternatives = Vec::new();
        // A false closed atom takes the tracks of its guard with it, and a call of the result would
        // then have too many arguments. So `if(P,1,2)=3` keeps those of `P` by `P & ~P`.
        let mut kept = BTreeSet::new();
        let mut endangered = Vec::new();
        for (guard, atom) in atoms {
            let truth = truth_of_constants(&atom);
            let is_safe = truth == Some(true) || !atom.free_variables().is_empty();
            if truth != Some(false) {
                let alternative = self.given(&guard, truth.is_none().then_some(atom))?;
                if is_safe {
                    kept.extend(alternative.free_variables());
                }
                alternatives.push(alternative);
            }
            if !is_safe {
                endangered.push(guard);
            }
        }
        for guard in endangered {
            let holds = self.given(&guard, None)?;
            let free = holds.free_variables();
            if alternatives.is_empty() || !free.is_subset(&kept) {
                kept.extend(free);
                let fails = self.given(&guard, None)?.negated();
                alternatives.push(Formula::joined(Connective::And, [holds, fails]));
            }
        }
        self.given(shared, Some(Formula::joined(Connective::Or, alternatives)))
    }

    /// `term` with one case, as an argument of an automaton needs.
    pub(in crate::logic) fn with_one_case(&self, mut term: Piecewise) -> Result<(Guard, Term)> {
        if term.cases.len() > 1 {
            term = self.named(&term)?;
        }
        Ok((term.shared, term.cases.remove(0).term))
    }

    /// A hidden variable that equals `term`.
    pub(super) fn named(&self, term: &Piecewise) -> Result<Piecewise> {
        self.hidden(|value| Ok(Guard::default().and(self.equation(value, term)?)))
    }

    /// Each case of `left` with each case of `right`, and the guard that they share. The caller
    /// makes so many `cases_each` of a pair.
    ///
    /// Cases multiply, so a sum of ten `if`s would have 1,024. Terms with too many are first reduced.
    pub(super) fn pairs(
        &self,
        mut left: Piecewise,
        mut right: Piecewise,
        cases_each: usize,
    ) -> Result<(Guard, Vec<Pair>)> {
        let (of_left, of_right) = (left.cases.len(), right.cases.len());
        if of_left * of_right * cases_each
            > tuning::MOST_CASES_MULTIPLIED.max(of_left).max(of_right)
        {
            left = self.with_fewer_cases(left)?;
            right = self.with_fewer_cases(right)?;
        }
        self.check_cases(left.cases.len() * right.cases.len() * cases_each)?;
        let mut shared = left.shared;
        shared.append(right.shared);
        // Plain terms are moved and not copied, which keeps a long sum linear.
        if left.cases.len() == 1 && right.cases.len() == 1 {
            let terms = [left.cases.remove(0).term, right.cases.remove(0).term];
            return Ok((shared, vec![(Guard::default(), terms)]));
        }
        let mut pairs = Vec::new();
        for left in &left.cases {
            for right in &right.cases {
                let guard = left.guard.with(&right.guard);
                self.meter.spend(STEPS_PER_PIECE * guard.conditions.len())?;
                pairs.push((guard, [self.repeat(&left.term)?, self.repeat(&right.term)?]));
            }
        }
        Ok((shared, pairs))
    }

    fn with_fewer_cases(&self, term: Piecewise) -> Result<Piecewise> {
        match (term.cases.len(), term.has_numbers()) {
            (1, _) => Ok(term),
            (_, true) if self.over_integers => self.named_over_integers(&term),
            (_, true) => self.named(&term),
            (_, false) => self.with_a_case_for_each_value(term),
        }
    }

    /// A copy that is paid for. Terms that are used twice can grow exponentially.
    pub(super) fn repeat(&self, term: &Term) -> Result<Term> {
        let mut pieces = 0;
        term.visit(&mut |_: Piece| pieces += 1);
        self.meter.spend(STEPS_PER_PIECE * pieces)?;
        Ok(term.clone())
    }

    pub(super) fn check_cases(&self, cases: usize) -> Result<()> {
        if cases <= limits::CASES {
            return Ok(());
        }
        let message = format!("this term has more than {} cases", limits::CASES);
        let hint = "define a part of it first, as a function or a word";
        Err(Diagnostic::error(message).at(self.span).hinting(hint))
    }
}

/// Two terms under one guard.
pub(super) type Pair = (Guard, [Term; 2]);

fn truth_of_constants(atom: &Formula) -> Option<bool> {
    let FormulaKind::Compare {
        left,
        comparison,
        right,
        ..
    } = &atom.kind
    else {
        return None;
    };
    Some(comparison.holds(left.as_constant()?, right.as_constant()?))
}
