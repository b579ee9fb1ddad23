//! An atom is false where a difference in it would be negative, while Lean's stops at 0. So the atom gets a guard, unless
//! the arithmetic around it implies that.

use num_traits::Signed;

use super::blocks::conjuncts;
use super::linear::{bound_to_tree, is_bound, is_linear_comparison};
use super::prover::Prover;
use super::syntax::{Connective, Domain, Formula, Function, Term};
use crate::base::diagnostic::Result;
use crate::certificate::tree;
use crate::certificate::trial::is_true;
use crate::syntax::ast::{Arithmetic, Comparison, Extremum};

fn is_difference(term: &Term) -> bool {
    matches!(term, Term::Apply(Arithmetic::Subtract, _))
}

/// The `assumptions`, and the conjuncts of `formula` that are `wanted`. One with a difference needs a guard itself, so it
/// cannot stand in for one.
fn assuming(
    assumptions: &[Formula],
    formula: &Formula,
    wanted: fn(&Formula) -> bool,
) -> Vec<Formula> {
    let is_usable = |part: &&Formula| wanted(part) && !part.all_terms().any(is_difference);
    let more = conjuncts(formula).into_iter().filter(is_usable);
    assumptions.iter().chain(more).cloned().collect()
}

impl Prover<'_> {
    /// Whether its form shows that a term over the integers is never negative.
    pub fn is_never_negative(&self, term: &Term) -> bool {
        if let Some(value) = term.value(Domain::Integers, &|_| None) {
            return !value.is_negative();
        }
        let mut operands = term
            .operands()
            .iter()
            .map(|operand| self.is_never_negative(operand));
        match term {
            Term::Letter(word, _) => !self.proof.symbols.words[*word].is_signed(),
            Term::Apply(Arithmetic::Subtract, _) | Term::Function(Function::Floor(_), _) => false,
            Term::Apply(Arithmetic::Remainder, _)
            | Term::Function(Function::Abs | Function::ToNat | Function::Bitwise(_), _) => true,
            Term::Function(Function::Extremum(Extremum::Max), _) => operands.any(|holds| holds),
            _ => operands.all(|holds| holds),
        }
    }

    /// Gives each atom the guards of its differences, but for those that the `assumptions` imply.
    pub fn guarded(&self, formula: &Formula, assumptions: &[Formula]) -> Result<Formula> {
        Ok(match formula {
            Formula::Not(operand) => self.guarded(operand, assumptions)?.not(),
            Formula::Exists(variable, body) => {
                self.guarded(body, assumptions)?.exists(&[*variable])
            }
            Formula::All(variable, body) => self.guarded(body, assumptions)?.for_all(&[*variable]),
            Formula::Joined(connective, operands) => {
                let [left, right] = &**operands;
                let with = |other| assuming(assumptions, other, is_bound);
                let [for_left, for_right] = match connective {
                    Connective::And => [with(right), with(left)],
                    Connective::Implies => [assumptions.to_vec(), with(left)],
                    Connective::Or | Connective::Iff => {
                        [assumptions.to_vec(), assumptions.to_vec()]
                    }
                };
                self.guarded(left, &for_left)?
                    .joined(*connective, self.guarded(right, &for_right)?)
            }
            atom => {
                let (mut terms, mut guards) = (Vec::new(), Vec::new());
                for term in atom.terms() {
                    terms.push(self.guarded_term(
                        (term, atom.domain()),
                        assumptions,
                        &mut guards,
                    )?);
                }
                atom.with_terms(terms).given(guards)
            }
        })
    }

    /// Adds the `guards` that a term needs, the inner ones first. The result has guarded conditions.
    pub fn guarded_term(
        &self,
        (term, domain): (&Term, Domain),
        assumptions: &[Formula],
        guards: &mut Vec<Formula>,
    ) -> Result<Term> {
        let mut operands = Vec::new();
        if let Some(condition) = term.condition() {
            // Only the branch that is taken need have a value.
            let condition = self.guarded(condition, assumptions)?;
            for (branch, is_taken) in term
                .typed_operands(domain)
                .zip([condition.clone(), condition.clone().not()])
            {
                let (assumptions, mut own) = (
                    assuming(assumptions, &is_taken, is_linear_comparison),
                    Vec::new(),
                );
                operands.push(self.guarded_term(branch, &assumptions, &mut own)?);
                guards.extend((!own.is_empty()).then(|| is_taken.implies(Formula::all_of(own))));
            }
            return Ok(Term::Function(
                Function::Choice(Box::new(condition)),
                operands,
            ));
        }
        for operand in term.typed_operands(domain) {
            operands.push(self.guarded_term(operand, assumptions, guards)?);
        }
        let guard = match (term, domain) {
            (Term::Apply(Arithmetic::Subtract, _), Domain::Naturals) => Some(Formula::compare(
                &operands[1],
                Comparison::AtMost,
                &operands[0],
            )),
            (Term::Function(Function::ToNat, _), _) if !self.is_never_negative(&operands[0]) => {
                Some(Formula::Compare(
                    Comparison::AtLeast,
                    Domain::Integers,
                    [operands[0].clone(), 0.into()],
                ))
            }
            _ => None,
        };
        if let Some(guard) = guard
            && !guards.contains(&guard)
            && !self.follows_from(&guard.folded(), &[assumptions, guards].concat())?
        {
            guards.push(guard);
        }
        Ok(term.with_operands(operands))
    }

    fn follows_from(&self, guard: &Formula, assumptions: &[Formula]) -> Result<bool> {
        if !is_bound(guard) {
            return Ok(false);
        }
        let assumptions = assumptions.iter().filter(|each| is_linear_comparison(each));
        let claim = bound_to_tree(guard).assuming(assumptions.map(bound_to_tree));
        let sentence = tree::Formula::for_all(claim.free_variables(), claim);
        is_true(
            self.run,
            &sentence.under(&tree::Predicate::default_system()),
        )
    }
}
