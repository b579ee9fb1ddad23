//! `if`, `min`, `max` and `abs`, and the least or greatest number with a property.

use num_traits::Signed;

use super::envelope::{Candidate, Envelope};
use super::{Case, Guard, Piecewise, TermBuilder};
use crate::base::diagnostic::Result;
use crate::logic::formula::TermKind;
use crate::logic::{Formula, Term, Var};
use crate::syntax::ast::{Arithmetic, Comparison, Connective, Extremum};

impl TermBuilder<'_> {
    /// `if(condition, then, otherwise)`. Only the branch that is taken need have a value.
    pub(in crate::logic) fn choice(
        &self,
        condition: Formula,
        then: &Piecewise,
        otherwise: &Piecewise,
    ) -> Result<Piecewise> {
        let fails = self.copy(&condition)?.negated();
        let mut cases = Vec::new();
        for (condition, branch) in [(condition, then), (fails, otherwise)] {
            let taken = Guard::default().and(condition);
            for Case { guard, term } in branch.whole_cases() {
                self.meter.spend(guard.conditions.len())?;
                cases.push(Case {
                    guard: taken.with(&guard),
                    term,
                });
            }
        }
        self.of_one_kind(Guard::default(), cases)
    }

    /// `min(left, right)` or `max(left, right)`, over the integers.
    pub(in crate::logic) fn extremum(
        &self,
        extremum: Extremum,
        mut left: Piecewise,
        mut right: Piecewise,
    ) -> Result<Piecewise> {
        let has_numbers = left.has_numbers() || right.has_numbers();
        let of_left = self.envelope_of(&mut left, extremum)?;
        let parts = of_left.zip(self.envelope_of(&mut right, extremum)?);
        let envelope = parts
            .filter(|_| has_numbers)
            .map(|(left, right)| left.joined(right));
        let beats = extremum.beats();
        let (shared, pairs) = self.pairs(left, right, 2)?;
        let mut cases = Vec::new();
        for (guard, [left, right]) in pairs {
            if let Some((of_left, of_right)) = left.as_constant().zip(right.as_constant()) {
                let term = if beats.holds(of_right, of_left) {
                    right
                } else {
                    left
                };
                cases.push(Case { guard, term });
                continue;
            }
            cases.extend(self.where_it_wins(&guard, &left, extremum.beats_or_ties(), &right)?);
            cases.extend(self.where_it_wins(&guard, &right, beats, &left)?);
        }
        Ok(Piecewise {
            envelope,
            ..self.of_one_kind(shared, cases)?
        })
    }

    /// The cases in which `term` has this `comparison` to its `rival`.
    fn where_it_wins(
        &self,
        guard: &Guard,
        term: &Term,
        comparison: Comparison,
        rival: &Term,
    ) -> Result<Vec<Case>> {
        let (guard, term) = (guard.clone(), self.repeat(term)?);
        if term.has_numbers() || rival.has_numbers() {
            let wins = self.compare_over_integers(&term, comparison, rival)?;
            return Ok(vec![Case {
                guard: guard.and(wins),
                term,
            }]);
        }
        // A letter that never wins is left out, so that `max(W[n], 0)` has no negative value.
        let of_rival = self.possible_values(rival)?;
        let mut cases = Vec::new();
        for (guard, value) in self.values_of(&Case { guard, term })? {
            let ends = [of_rival.first(), of_rival.last()];
            if ends
                .into_iter()
                .flatten()
                .any(|other| comparison.holds(&value, other))
            {
                let term = self.constant(value);
                let wins = self.atom(term.clone(), comparison, self.repeat(rival)?);
                cases.push(Case {
                    guard: guard.and(wins),
                    term,
                });
            }
        }
        Ok(cases)
    }

    /// A `term` that has been built over the integers, for a place where a number cannot be negative.
    /// So `max(x-2, 0)` always has a value, and `min(x-2, 0)` has none below 2.
    pub(in crate::logic) fn as_number(&self, term: Piecewise) -> Result<Piecewise> {
        if self.over_integers || !term.has_numbers() {
            return Ok(term);
        }
        let mut cases = Vec::new();
        for case in term.cases {
            if case.term.has_numbers() {
                cases.push(Case {
                    term: self.with_one_subtraction(&case.term)?,
                    guard: case.guard,
                });
                continue;
            }
            for (guard, value) in self.values_of(&case)? {
                if self.system.has_negatives() || !value.is_negative() {
                    cases.push(Case {
                        guard,
                        term: self.constant(value),
                    });
                }
            }
        }
        let envelope = term.envelope.map(|envelope| self.not_negative(envelope));
        Ok(Piecewise {
            envelope,
            ..self.of_one_kind(term.shared, cases)?
        })
    }

    /// `abs(argument)`, whose argument has been built over the integers.
    pub(in crate::logic) fn absolute(&self, argument: Piecewise) -> Result<Piecewise> {
        let is_plain = argument.cases.len() == 1;
        let mut envelope = None;
        let mut cases = Vec::new();
        for case in argument.cases {
            if !case.term.has_numbers() {
                for (guard, value) in self.values_of(&case)? {
                    cases.push(Case {
                        guard,
                        term: self.constant(value.abs()),
                    });
                }
                continue;
            }
            let [plus, minus] = self.as_difference(&case.term)?;
            let orders = [
                (&plus, Comparison::AtLeast, &minus),
                (&minus, Comparison::Greater, &plus),
            ];
            if is_plain {
                let candidate = |(plus, _, minus): (&Term, _, &Term)| Candidate {
                    plus: plus.clone(),
                    minus: Some(minus.clone()),
                };
                envelope = Some(Envelope {
                    extremum: Extremum::Max,
                    guard: argument.shared.clone(),
                    candidates: orders.map(candidate).into(),
                });
            }
            for (larger, comparison, smaller) in orders {
                let is_larger = self.atom(larger.clone(), comparison, smaller.clone());
                let term = self.repeat(larger)?.then(
                    Arithmetic::Subtract,
                    self.repeat(smaller)?,
                    self.system,
                )?;
                cases.push(Case {
                    guard: case.guard.clone().and(is_larger),
                    term,
                });
            }
        }
        let value = self
            .over_integers(false)
            .of_one_kind(argument.shared, cases)?;
        // The guards keep these differences from being negative, which a further `abs` would not see.
        let value = if self.over_integers && value.has_numbers() {
            self.named(&value)?
        } else {
            value
        };
        Ok(Piecewise { envelope, ..value })
    }

    /// `min{variable: property}` or `max{variable: property}`
    pub(in crate::logic) fn extreme(
        &self,
        extremum: Extremum,
        variable: Var,
        property: Formula,
    ) -> Result<Piecewise> {
        self.hidden(|value| {
            let TermKind::Variable(hidden) = value.kind else {
                unreachable!("a hidden value is a variable")
            };
            let has_property = self.renamed(&property, variable, hidden)?;
            let beats = self.atom(
                Term::variable(variable, self.span),
                extremum.beats(),
                value.clone(),
            );
            let is_beaten =
                Formula::joined(Connective::And, [beats, property]).exists(vec![variable]);
            Ok(Guard::default().and(has_property).and(is_beaten.negated()))
        })
    }

    /// The term with these `cases`. If some have numbers, the others get a hidden variable. So
    /// `if(P, x, 1) - 2` has no value where `P` fails, just as `x-2` has none at 1.
    fn of_one_kind(&self, shared: Guard, mut cases: Vec<Case>) -> Result<Piecewise> {
        self.check_cases(cases.len())?;
        if !self.over_integers && cases.iter().any(|case| case.term.has_numbers()) {
            for case in cases.iter_mut().filter(|case| !case.term.has_numbers()) {
                let named = self.named(&case.term.clone().into())?;
                let (definition, variable) = self.with_one_case(named)?;
                case.guard.append(definition);
                case.term = variable;
            }
        }
        Ok(Piecewise::new(shared, cases))
    }
}
