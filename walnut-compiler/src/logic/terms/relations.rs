//! Terms and formulas of automata that are finished already, and sums of such terms over the integers.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Guard, Piecewise, TermBuilder};
use crate::base::diagnostic::Result;
use crate::logic::formula::{Application, FormulaKind, Role, TermKind};
use crate::logic::{Argument, Formula, Relation, Term};
use crate::syntax::ast::{Arithmetic, Comparison};
use walnut_automata::numeration::Automaton;

impl TermBuilder<'_> {
    /// `automaton` on these `variables`. All its tracks are numbers.
    fn on_variables(
        &self,
        automaton: Automaton,
        variables: impl IntoIterator<Item = Term>,
        name: &str,
    ) -> Application {
        let systems = automaton
            .tracks
            .iter()
            .filter_map(|track| track.system().cloned());
        let arguments = variables.into_iter().zip(systems);
        Application {
            name: name.to_string(),
            arguments: arguments
                .map(|(term, system)| Argument::Term(term, system))
                .collect(),
            automaton: Arc::new(automaton.known_valid()),
            role: Role::Counted,
        }
    }

    fn terms_of(&self, relation: &Relation) -> Vec<Term> {
        let variables = relation.variables.iter();
        variables
            .map(|&variable| Term::variable(variable, self.span))
            .collect()
    }

    /// Says that `relation` accepts its variables. Messages call it by this `name`.
    pub fn holding(&self, relation: &Relation, name: &str) -> Formula {
        if let Some(verdict) = relation.verdict() {
            return self.atom(
                self.constant(u8::from(verdict)),
                Comparison::Equal,
                self.constant(1),
            );
        }
        let call = self.on_variables(relation.automaton(), self.terms_of(relation), name);
        Formula {
            kind: FormulaKind::Call(call),
            span: self.span,
        }
    }

    /// The letter of `word` at its variables, of which it has one at least.
    pub fn letter_of(&self, word: &Relation, name: &str) -> Piecewise {
        let kind = TermKind::Letter(self.on_variables(word.word(), self.terms_of(word), name));
        let span = self.span;
        Term { kind, span }.into()
    }

    /// The value of a function at the other variables of its `graph`. The last stands for that value.
    pub fn value_of(&self, graph: &Relation, name: &str) -> Result<Piecewise> {
        let value = self.hidden(|value| {
            let mut terms = self.terms_of(graph);
            terms.pop();
            terms.push(value.clone());
            let kind = FormulaKind::Call(self.on_variables(graph.automaton(), terms, name));
            let span = self.span;
            Ok(Guard::default().and(Formula { kind, span }))
        })?;
        Ok(Piecewise {
            own_system: Some(self.system.clone()),
            ..value
        })
    }

    /// `term`, but only where `condition` holds.
    pub fn only_where(&self, mut term: Piecewise, condition: Formula) -> Piecewise {
        term.shared = term.shared.and(condition);
        term.envelope = None;
        term
    }

    fn sum_over_integers(&self, parts: Vec<(BigInt, Piecewise)>) -> Result<Piecewise> {
        let builder = self.over_integers(true);
        let mut sum: Piecewise = self.constant(0).into();
        for (factor, term) in parts {
            let multiple =
                builder.calculate(term, Arithmetic::Multiply, self.constant(factor).into())?;
            sum = builder.calculate(sum, Arithmetic::Add, multiple)?;
        }
        Ok(sum)
    }

    /// The sum of each term times its factor. If it has numbers, it has no value where it is negative.
    pub fn linear_term(&self, parts: Vec<(BigInt, Piecewise)>) -> Result<Piecewise> {
        self.as_number(self.sum_over_integers(parts)?)
    }

    /// Says that the same sum has this `comparison` to 0.
    pub fn linear_comparison(
        &self,
        parts: Vec<(BigInt, Piecewise)>,
        comparison: Comparison,
    ) -> Result<Formula> {
        let sum = self.sum_over_integers(parts)?;
        let mut atoms = Vec::new();
        for case in sum.cases {
            let zero = self.constant(0);
            let atom = if case.term.has_numbers() {
                self.compare_over_integers(&case.term, comparison, &zero)?
            } else {
                self.atom(case.term, comparison, zero)
            };
            atoms.push((case.guard, atom));
        }
        self.in_some_case(&sum.shared, atoms)
    }
}
