//! Writes out `if`, and `min`, `max` and `abs` of variables, with a proof that the meaning stays.
//!
//! `P (if c then a else b)` becomes `(c ∧ P a) ∨ (¬ c ∧ P b)`. This comes before all else, so that the quantifiers in a
//! condition are eased too. A function of letters alone stays, since it can be calculated for each letter.

use super::blocks::Restated;
use super::prover::Prover;
use super::syntax::{Domain, Formula, Function, Term, Variable};
use crate::base::diagnostic::{Result, fail};
use crate::certificate::tuning::MOST_LEAN_CASES;
use crate::syntax::ast::{Arithmetic, Comparison, Extremum};

/// The outermost part of the terms of `atom` that is `wanted`, with its domain.
fn find(atom: &Formula, wanted: impl Fn(&Term) -> bool) -> Option<(&Term, Domain)> {
    let mut pending = Vec::from_iter(atom.terms().iter().map(|term| (term, atom.domain())));
    while let Some((term, domain)) = pending.pop() {
        if wanted(term) {
            return Some((term, domain));
        }
        pending.extend(term.typed_operands(domain));
    }
    None
}

/// How many cases a term becomes at most.
fn cases(term: &Term) -> usize {
    let of_operands = term.operands().iter().map(cases);
    match term {
        Term::Function(Function::Choice(_), _) => of_operands.fold(0, usize::saturating_add),
        Term::Function(Function::Extremum(_), _) if term.number_variable().is_some() => {
            of_operands.fold(2, usize::saturating_mul)
        }
        _ => of_operands.fold(1, usize::saturating_mul),
    }
}

/// Whether automata read it only once it has been written out.
fn is_obstacle(term: &Term) -> bool {
    matches!(
        term,
        Term::Function(Function::Extremum(_) | Function::Abs | Function::ToNat, _)
    ) && term.number_variable().is_some()
}

impl Prover<'_> {
    /// New variables get the numbers from `unused` on.
    pub fn expanded(&self, formula: &Formula, unused: &mut usize) -> Result<Restated> {
        self.run.meter.spend(100 * formula.parts().count())?;
        let parts = formula
            .operands()
            .iter()
            .map(|operand| self.expanded(operand, unused));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        let part = |place: usize| parts[place].formula.clone();
        let (new, rule) = match formula {
            Formula::Not(_) => (part(0).not(), "not_congr".to_string()),
            Formula::Joined(connective, _) => (
                part(0).joined(*connective, part(1)),
                connective.congruence().to_string(),
            ),
            Formula::Exists(bound, _) => (
                part(0).exists(&[*bound]),
                format!("exists_congr fun x{} =>", bound.number),
            ),
            Formula::All(bound, _) => (
                part(0).for_all(&[*bound]),
                format!("forall_congr' fun x{} =>", bound.number),
            ),
            atom => {
                let first = self.first_step(atom, unused)?;
                if first.proof.is_none() {
                    return Ok(first);
                }
                let rest = self.expanded(&first.formula, unused)?;
                return Ok(first.then(rest));
            }
        };
        let proof = parts
            .iter()
            .fold(rule, |proof, part| format!("{proof} {}", part.term()));
        Ok(self.step(formula, new, &proof))
    }

    /// It has no proof if there is nothing to do.
    fn first_step(&self, atom: &Formula, unused: &mut usize) -> Result<Restated> {
        if atom
            .terms()
            .iter()
            .map(cases)
            .fold(1, usize::saturating_mul)
            > MOST_LEAN_CASES
        {
            fail!(
                "a comparison in it has more than {MOST_LEAN_CASES} cases; define a part of it first, as a function or a word"
            );
        }
        if let Some((choice, domain)) = find(atom, |term| term.condition().is_some()) {
            let condition = choice.condition().expect("it is an `if`").clone();
            return Ok(self.by_branches(atom, (choice, domain), condition, [0, 1]));
        }
        if let Some(step) = self
            .as_two_bounds(atom)
            .or_else(|| self.as_integer_equation(atom))
        {
            return Ok(step);
        }
        let Some((term @ Term::Function(function, operands), domain)) = find(atom, is_obstacle)
        else {
            return Ok(self.step(atom, atom.folded(), "Iff.rfl"));
        };
        if let Function::Extremum(extremum) = function {
            let is_in_order = Formula::Compare(
                Comparison::AtMost,
                domain,
                [0, 1].map(|place| operands[place].clone()),
            );
            let branches = if *extremum == Extremum::Min {
                [0, 1]
            } else {
                [1, 0]
            };
            return Ok(self.by_branches(atom, (term, domain), is_in_order, branches));
        }
        let name = Variable {
            number: *unused,
            ..term.number_variable().expect("it has one")
        };
        *unused += 1;
        let body = atom.replaced(std::slice::from_ref(term), &[name.into()]);
        let (named, proof) = self.by_value(name, term, body);
        Ok(self.step(atom, named, &proof))
    }

    /// Splits `atom` at a `term` that is one of its operands where the `condition` holds, and the other elsewhere.
    fn by_branches(
        &self,
        atom: &Formula,
        (term, domain): (&Term, Domain),
        condition: Formula,
        branches: [usize; 2],
    ) -> Restated {
        let with = |value: &Term| {
            atom.mapped_in(&|part, own| (part == term && own == domain).then(|| value.clone()))
        };
        let [first, second] = branches.map(|place| &term.operands()[place]);
        let proof = format!(
            "by_branches (fun value : {} => {}) ({}) {} {}",
            domain.type_name(),
            self.text(&with(&Term::Bound("value".to_string()))),
            self.text(&condition),
            self.printer().ascribed(first, domain),
            self.printer().ascribed(second, domain)
        );
        let split = condition
            .clone()
            .and(with(first))
            .or(condition.not().and(with(second)));
        self.step(atom, split, &proof)
    }

    /// `t < min a b` is `t < a ∧ t < b`, which can be the range of a lemma.
    fn as_two_bounds(&self, atom: &Formula) -> Option<Restated> {
        let Formula::Compare(comparison, Domain::Naturals, sides) = atom else {
            return None;
        };
        let is_strict = matches!(comparison, Comparison::Less | Comparison::Greater);
        let [low, high] = match comparison {
            Comparison::Less | Comparison::AtMost => [0, 1],
            Comparison::Greater | Comparison::AtLeast => [1, 0],
            Comparison::Equal | Comparison::Unequal => return None,
        };
        let is = |place: usize, extremum| matches!(&sides[place], Term::Function(function, _) if *function == Function::Extremum(extremum));
        let (place, rule) = match is_strict {
            true if is(high, Extremum::Min) => (high, "Nat.lt_min"),
            false if is(high, Extremum::Min) => (high, "Nat.le_min"),
            true if is(low, Extremum::Max) => (low, "Nat.max_lt"),
            false if is(low, Extremum::Max) => (low, "Nat.max_le"),
            _ => return None,
        };
        let with = |operand: &Term| {
            let mut sides = sides.to_vec();
            sides[place] = operand.clone();
            atom.with_terms(sides)
        };
        Some(self.step(
            atom,
            Formula::all_of(sides[place].operands().iter().map(with).collect()),
            rule,
        ))
    }

    /// `n = |z|` is `n = z ∨ n = -z`, and there is a like rule for `toNat`.
    fn as_integer_equation(&self, atom: &Formula) -> Option<Restated> {
        let Formula::Compare(
            Comparison::Equal,
            Domain::Naturals,
            [
                result @ Term::Variable(_),
                Term::Function(function, operands),
            ],
        ) = atom
        else {
            return None;
        };
        let integer = &operands[0];
        let compare = |left: &Term, comparison, right| {
            Formula::Compare(comparison, Domain::Integers, [left.clone(), right])
        };
        let (otherwise, rule) = match function {
            Function::Abs => (
                compare(
                    result,
                    Comparison::Equal,
                    Term::from(0).then(Arithmetic::Subtract, integer),
                ),
                "eq_natAbs_iff _ _",
            ),
            Function::ToNat => (
                Formula::equal(result, 0).and(compare(integer, Comparison::Less, 0.into())),
                "eq_toNat_iff _ _",
            ),
            _ => return None,
        };
        Some(self.step(
            atom,
            compare(result, Comparison::Equal, integer.clone()).or(otherwise),
            rule,
        ))
    }
}
