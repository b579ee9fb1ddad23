//! Terms of letters and constants, taken value by value.
//!
//! Such a term has finitely many values, so any operation on it can be done here, on integers.
//! `abs(T[a]-T[b])` is 1 where `T[a]-T[b]=@-1`, 0 where that is 0, and 1 where it is 1.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;

use super::{Case, Guard, Piecewise, TermBuilder};
use crate::base::diagnostic::{At, Diagnostic, Result};
use crate::logic::Term;
use crate::logic::formula::{TermKind, calculate, power};
use crate::syntax::ast::{Arithmetic, Comparison};

/// What one operation on big integers costs.
const STEPS_PER_VALUE: usize = 100;

impl TermBuilder<'_> {
    /// `base ** exponent`
    pub(in crate::logic) fn power(
        &self,
        base: Piecewise,
        exponent: Piecewise,
    ) -> Result<Piecewise> {
        if base.has_numbers() || exponent.has_numbers() {
            let error = Diagnostic::error("a power can have only constants and letters in it");
            let hint = "for a set of powers use `reg`, as in `reg power2 msd_2 \"0*10*\";`";
            return Err(error.at(self.span).hinting(hint));
        }
        self.on_values(base, exponent, power)
    }

    /// `number << places` is a product with a power of 2, and `>>` is a quotient.
    pub(in crate::logic) fn shift(
        &self,
        number: Piecewise,
        operator: Arithmetic,
        places: Piecewise,
    ) -> Result<Piecewise> {
        if places.has_numbers() {
            let error = Diagnostic::error("nothing can be shifted by a variable");
            return Err(error
                .at(self.span)
                .hinting("shift by a constant or a letter"));
        }
        let factor = self.on_values(self.constant(2).into(), places, power)?;
        self.calculate(number, operator, factor)
    }

    /// An `operation` on two terms that have no numbers.
    pub(super) fn on_values(
        &self,
        left: Piecewise,
        right: Piecewise,
        operation: impl Fn(&BigInt, &BigInt) -> Result<BigInt>,
    ) -> Result<Piecewise> {
        self.combine(
            self.by_value(left)?,
            self.by_value(right)?,
            |left, right| {
                let values = left.as_constant().zip(right.as_constant());
                let (left, right) = values.expect("each case is a constant");
                Ok(self.constant(operation(left, right).at(self.span)?))
            },
        )
    }

    /// A term without numbers, with a constant in each case.
    pub(super) fn by_value(&self, term: Piecewise) -> Result<Piecewise> {
        let mut cases = Vec::new();
        for case in &term.cases {
            for (guard, value) in self.values_of(case)? {
                cases.push(Case {
                    guard,
                    term: self.constant(value),
                });
            }
            self.check_cases(cases.len())?;
        }
        Ok(Piecewise::new(term.shared, cases))
    }

    /// Each value that a case without numbers may have, with the guard under which it does.
    pub(super) fn values_of(&self, case: &Case) -> Result<Vec<(Guard, BigInt)>> {
        if let Some(value) = case.term.as_constant() {
            return Ok(vec![(case.guard.clone(), value.clone())]);
        }
        let guarded = |value: BigInt| {
            let has_value = self.atom(
                self.repeat(&case.term)?,
                Comparison::Equal,
                self.constant(value.clone()),
            );
            Ok((case.guard.clone().and(has_value), value))
        };
        self.possible_values(&case.term)?
            .into_iter()
            .map(guarded)
            .collect()
    }

    /// Merges the cases that have one value, in a term without numbers.
    ///
    /// A hidden variable numbers the values. So the old guards are written once, however often the
    /// new ones are repeated.
    pub(super) fn with_a_case_for_each_value(&self, term: Piecewise) -> Result<Piecewise> {
        let mut guards: BTreeMap<BigInt, Vec<Guard>> = BTreeMap::new();
        for case in &term.cases {
            for (guard, value) in self.values_of(case)? {
                guards.entry(value).or_default().push(guard);
            }
        }
        if guards.len() >= term.cases.len() {
            return Ok(term);
        }
        let mut cases = Vec::new();
        let numbered = self.hidden(|number| {
            let is = |position: usize| {
                self.atom(number.clone(), Comparison::Equal, self.constant(position))
            };
            let mut atoms = Vec::new();
            for (position, (value, guards)) in guards.into_iter().enumerate() {
                atoms.extend(guards.into_iter().map(|guard| (guard, is(position))));
                cases.push(Case {
                    guard: Guard::default().and(is(position)),
                    term: self.constant(value),
                });
            }
            Ok(Guard::default().and(self.in_some_case(&term.shared, atoms)?))
        })?;
        Ok(Piecewise::new(numbered.shared, cases))
    }

    /// All the values of a term without numbers, and perhaps others. There is one at least.
    pub(super) fn possible_values(&self, term: &Term) -> Result<BTreeSet<BigInt>> {
        let mut values = match &term.kind {
            TermKind::Constant(value) => BTreeSet::from([value.clone()]),
            TermKind::Letter(letter) => letter
                .automaton
                .letters()
                .into_iter()
                .map(BigInt::from)
                .collect(),
            TermKind::Variable(_) => unreachable!("the term has no numbers"),
            TermKind::Chain(first, steps) => {
                let mut so_far = self.possible_values(first)?;
                for step in steps {
                    let operands = self.possible_values(&step.operand)?;
                    let mut results = BTreeSet::new();
                    for left in &so_far {
                        self.meter.spend(STEPS_PER_VALUE * operands.len())?;
                        // The evaluator reports a division by zero, if some indices give one.
                        let result = |right| calculate(left, step.operator, right).ok();
                        results.extend(operands.iter().filter_map(result));
                        self.check_cases(results.len())?;
                    }
                    so_far = results;
                }
                so_far
            }
        };
        if values.is_empty() {
            values.insert(BigInt::from(1));
        }
        Ok(values)
    }
}
