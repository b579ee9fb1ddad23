//! Makes the quantifiers of a formula cheap for automata, and proves that its meaning stays.
//!
//! A block of like quantifiers becomes `∃` over a conjunction. Each variable is then bound around only the conjuncts
//! that have it. Where some run along a range, `lemmas` replaces their quantifier. Arithmetic that stands beside a
//! part is assumed in it, and so is in Lean's context wherever `omega` is called.

use super::choosing::Easing;
use super::linear::is_bound;
use super::prover::{Fact, Prover};
use super::syntax::{Connective, Formula, Variable, distinct, terms_of};
use crate::base::diagnostic::Result;

/// Each guard that is split doubles a block.
const MOST_SPLITS: usize = 3;

/// A formula, and Lean's proof that some other is equivalent to it. Without a proof they are equal by definition.
pub(super) struct Restated {
    pub formula: Formula,
    pub proof: Option<String>,
}

impl Restated {
    pub fn same(formula: &Formula) -> Restated {
        Restated {
            formula: formula.clone(),
            proof: None,
        }
    }

    pub fn term(&self) -> &str {
        self.proof.as_deref().unwrap_or("Iff.rfl")
    }

    /// This step, and then the `next`.
    pub fn then(self, next: Restated) -> Restated {
        let proof = match (self.proof, next.proof) {
            (Some(first), Some(second)) => Some(format!("({first}.trans\n    {second})")),
            (first, second) => first.or(second),
        };
        Restated {
            formula: next.formula,
            proof,
        }
    }
}

/// Whether the quantifiers at the start are `∀`, their variables, and their body.
pub(super) fn leading_block(mut formula: &Formula) -> (bool, Vec<Variable>, &Formula) {
    let (is_universal, mut variables) = (matches!(formula, Formula::All(..)), Vec::new());
    while let (Formula::All(variable, body), true) | (Formula::Exists(variable, body), false) =
        (formula, is_universal)
    {
        variables.push(*variable);
        formula = body;
    }
    (is_universal, variables, formula)
}

pub(super) fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    match formula {
        Formula::Joined(Connective::And, operands) => operands.iter().flat_map(conjuncts).collect(),
        _ => vec![formula],
    }
}

/// The `assumptions`, and the bounds among the conjuncts of `formula`.
pub(super) fn assuming(assumptions: &[Formula], formula: &Formula) -> Vec<Formula> {
    assumptions
        .iter()
        .chain(
            conjuncts(formula)
                .into_iter()
                .filter(|conjunct| is_bound(conjunct)),
        )
        .cloned()
        .collect()
}

/// The pattern that takes a proof of `formula` apart, down to the `leaves`, or the term that puts one together. A pattern
/// may not bind a name twice, so it keeps a list of those that it has `bound`.
fn pattern(formula: &Formula, leaves: &[&Formula], bound: &mut Option<Vec<usize>>) -> String {
    match (leaves.iter().position(|leaf| *leaf == formula), formula) {
        (Some(place), _) if bound.as_ref().is_some_and(|bound| bound.contains(&place)) => {
            "_".to_string()
        }
        (Some(place), _) => {
            bound.iter_mut().for_each(|bound| bound.push(place));
            format!("h{place}")
        }
        (None, Formula::Exists(variable, body)) => {
            format!("⟨x{}, {}⟩", variable.number, pattern(body, leaves, bound))
        }
        (None, _) => format!(
            "⟨{}⟩",
            Vec::from_iter(
                formula
                    .operands()
                    .iter()
                    .map(|operand| pattern(operand, leaves, bound))
            )
            .join(", ")
        ),
    }
}

impl Prover<'_> {
    /// The fact for `formula`, by way of what this `easing` makes of it.
    pub fn fact_by(&mut self, formula: &Formula, easing: Easing) -> Result<Fact> {
        let eased = match easing {
            Easing::None => Restated::same(formula),
            _ => self.ease(formula, &[], easing)?,
        };
        if eased.formula == *formula {
            return self.compile(formula);
        }
        self.fact_through(formula, &eased)
    }

    /// The fact for `formula`, from that for an `equivalent` one. It is remembered.
    pub fn fact_through(&mut self, formula: &Formula, equivalent: &Restated) -> Result<Fact> {
        let fact = self.restated(formula, &equivalent.formula, equivalent.term())?;
        self.remember(formula, &fact);
        Ok(fact)
    }

    /// The `proof` gets its statement, which spares Lean from guessing it.
    pub fn step(&self, old: &Formula, formula: Formula, proof: &str) -> Restated {
        let proof = (*old != formula).then(|| {
            format!(
                "({proof} : ({}) ↔ ({}))",
                self.text(old),
                self.text(&formula)
            )
        });
        Restated { formula, proof }
    }

    /// Applies a `rule` once for each of the `variables`.
    fn under(rule: &str, variables: &[Variable], proof: &str) -> String {
        String::from_iter(
            variables
                .iter()
                .map(|variable| format!("{rule} fun x{} => ", variable.number)),
        ) + proof
    }

    fn ease(
        &mut self,
        formula: &Formula,
        assumptions: &[Formula],
        easing: Easing,
    ) -> Result<Restated> {
        self.run.meter.spend(100 * formula.parts().count())?;
        match formula {
            _ if !formula.has_quantifier() => Ok(Restated::same(formula)),
            Formula::Not(operand) => {
                let inner = self.ease(operand, assumptions, easing)?;
                Ok(self.step(
                    formula,
                    inner.formula.clone().not(),
                    &format!("not_congr {}", inner.term()),
                ))
            }
            Formula::Joined(connective, operands) => {
                let [left, right] = &**operands;
                let for_left = if *connective == Connective::And {
                    assuming(assumptions, right)
                } else {
                    assumptions.to_vec()
                };
                let left = self.ease(left, &for_left, easing)?;
                let is_premise = matches!(connective, Connective::And | Connective::Implies);
                let right = self.ease(
                    right,
                    &if is_premise {
                        assuming(assumptions, &left.formula)
                    } else {
                        assumptions.to_vec()
                    },
                    easing,
                )?;
                let proof = match (connective, left.term(), right.term()) {
                    (Connective::And, left, right) => {
                        format!("and_congr_both (fun _ => {left}) fun _ => {right}")
                    }
                    (Connective::Implies, left, right) => {
                        format!("imp_congr_ctx {left} fun _ => {right}")
                    }
                    (_, left, right) => format!("{} {left} {right}", connective.congruence()),
                };
                Ok(self.step(
                    formula,
                    left.formula.joined(*connective, right.formula),
                    &proof,
                ))
            }
            _ => self.ease_block(formula, assumptions, easing),
        }
    }

    fn ease_block(
        &mut self,
        formula: &Formula,
        assumptions: &[Formula],
        easing: Easing,
    ) -> Result<Restated> {
        let (is_universal, variables, body) = leading_block(formula);
        let inside = self.ease(body, assumptions, easing)?;
        let split = self.as_conjunction(&inside.formula, !is_universal);
        if !is_universal {
            let body = inside.then(split);
            let first = self.step(
                formula,
                body.formula.clone().exists(&variables),
                &Prover::under("exists_congr", &variables, body.term()),
            );
            return Ok(first.then(self.eliminate(
                &variables,
                &body.formula,
                assumptions,
                easing,
                MOST_SPLITS,
            )?));
        }
        let opposite = format!(
            "{}.trans (iff_not_of_not_iff {})",
            self.stated(&inside, body),
            split.term()
        );
        let block = split.formula.clone().exists(&variables);
        let first = self.step(
            formula,
            block.clone().not(),
            &Prover::under("forall_iff_not_exists", &variables, &opposite),
        );
        let rest = self.eliminate(&variables, &split.formula, assumptions, easing, MOST_SPLITS)?;
        Ok(first.then(self.step(
            &block.not(),
            rest.formula.clone().not(),
            &format!("not_congr {}", rest.term()),
        )))
    }

    /// Its proof with a statement, even where it needs none.
    fn stated(&self, restated: &Restated, old: &Formula) -> String {
        restated.proof.clone().unwrap_or_else(|| {
            format!(
                "(Iff.rfl : ({}) ↔ ({}))",
                self.text(old),
                self.text(&restated.formula)
            )
        })
    }

    /// A conjunction that means `formula`, or if that is not to hold, its negation. Definitions of bounds are written out.
    fn as_conjunction(&self, formula: &Formula, holds: bool) -> Restated {
        let whole = if holds {
            formula.clone()
        } else {
            formula.clone().not()
        };
        let both = |rule: &str, operands: &[Formula; 2], truths: [bool; 2]| {
            let [left, right] =
                [0, 1].map(|side| self.as_conjunction(&operands[side], truths[side]));
            let proof = format!("{rule}(and_congr {} {})", left.term(), right.term());
            self.step(&whole, left.formula.and(right.formula), &proof)
        };
        match (formula, holds) {
            (Formula::Joined(Connective::And, operands), true) => both("", operands, [true, true]),
            (Formula::Joined(Connective::Or, operands), false) => {
                both("not_or.trans ", operands, [false, false])
            }
            (Formula::Joined(Connective::Implies, operands), false) => {
                both("Classical.not_imp.trans ", operands, [true, false])
            }
            (Formula::Not(operand), true) => self.as_conjunction(operand, false),
            (Formula::Not(operand), false) => self
                .step(&whole, Formula::clone(operand), "Classical.not_not")
                .then(self.as_conjunction(operand, true)),
            (Formula::Call(predicate, arguments), true)
                if let Some((parameters, body)) =
                    &self.proof.symbols.predicates[*predicate].definition
                    && conjuncts(body).into_iter().all(is_bound) =>
            {
                self.step(
                    &whole,
                    body.replaced(&terms_of(parameters), arguments),
                    "Iff.rfl",
                )
            }
            _ => Restated::same(&whole),
        }
    }

    /// Proves `old ↔ new`, where both have `∃` and `∧` around the same `leaves`.
    fn rearranged(&self, old: &Formula, new: Formula, leaves: &[&Formula]) -> Restated {
        let conversion = |from, to| {
            format!(
                "fun {} => {}",
                pattern(from, leaves, &mut Some(Vec::new())),
                pattern(to, leaves, &mut None)
            )
        };
        let proof = format!("⟨{}, {}⟩", conversion(old, &new), conversion(&new, old));
        self.step(old, new, &proof)
    }

    /// Restates `∃ variables, body`, whose body is a conjunction.
    fn eliminate(
        &mut self,
        variables: &[Variable],
        body: &Formula,
        assumptions: &[Formula],
        easing: Easing,
        splits: usize,
    ) -> Result<Restated> {
        let (whole, leaves) = (body.clone().exists(variables), distinct(conjuncts(body)));
        let has_any = |formula: &Formula, variables: &[Variable]| {
            formula
                .free_variables()
                .iter()
                .any(|variable| variables.contains(variable))
        };
        let all_of =
            |leaves: &[&Formula]| Formula::all_of(leaves.iter().copied().cloned().collect());
        if !variables.iter().all(|variable| has_any(body, &[*variable])) || variables.is_empty() {
            return Ok(Restated::same(&whole));
        }
        // A test that fails where a difference has no value hides a second range.
        let guarded = |leaf: &&Formula| match leaf {
            Formula::Not(inner) if let Formula::Joined(Connective::And, parts) = &**inner => {
                (is_bound(&parts[0]) && has_any(&parts[0], variables) && parts[1].has_name())
                    .then(|| parts.clone())
            }
            _ => None,
        };
        if let Some((place, parts)) = leaves
            .iter()
            .enumerate()
            .find_map(|(place, leaf)| Some((place, guarded(leaf)?)))
            && splits > 0
            && leaves.len() > 1
        {
            let [guard, test] = *parts;
            let rest = all_of(&[&leaves[..place], &leaves[place + 1..]].concat());
            let apart = rest.clone().and(leaves[place].clone()).exists(variables);
            let cases = [
                rest.clone().and(guard.clone().not()),
                rest.and(guard.and(test.not())),
            ];
            let either = cases[0]
                .clone()
                .exists(variables)
                .or(cases[1].clone().exists(variables));
            let split = self.step(
                &apart,
                either.clone(),
                &Prover::under("exists_iff_or", variables, "split_guard"),
            );
            let left = self.eliminate(variables, &cases[0], assumptions, easing, splits - 1)?;
            let right = self.eliminate(variables, &cases[1], assumptions, easing, splits - 1)?;
            let proof = format!("or_congr {} {}", left.term(), right.term());
            return Ok(self
                .rearranged(&whole, apart, &leaves)
                .then(split)
                .then(self.step(&either, left.formula.or(right.formula), &proof)));
        }

        let sweep = self.sweep(variables, &leaves, assumptions, easing)?;
        let width = |variable: &&Variable| {
            distinct(
                leaves
                    .iter()
                    .filter(|leaf| has_any(leaf, &[**variable]))
                    .flat_map(|leaf| leaf.free_variables()),
            )
            .len()
        };
        let narrowest = || {
            vec![
                *variables
                    .iter()
                    .rev()
                    .min_by_key(width)
                    .expect("there is one"),
            ]
        };
        let inner = sweep
            .as_ref()
            .map_or_else(narrowest, |sweep| sweep.inner.clone());
        let outer = Vec::from_iter(
            variables
                .iter()
                .copied()
                .filter(|variable| !inner.contains(variable)),
        );
        let (bucket, beside): (Vec<_>, Vec<_>) =
            leaves.iter().partition(|leaf| has_any(leaf, &inner));
        let bucket = sweep
            .as_ref()
            .map_or_else(|| all_of(&bucket), |sweep| sweep.body())
            .exists(&inner);
        let with_beside = |last: &Formula| {
            if beside.is_empty() {
                last.clone()
            } else {
                all_of(&beside).and(last.clone())
            }
        };
        let mut restated = self.rearranged(&whole, with_beside(&bucket).exists(&outer), &leaves);
        let mut last = bucket.clone();
        if let Some(sweep) = sweep {
            let replaced = self.by_lemma(&sweep, &bucket)?;
            let proof = format!(
                "{}{}",
                if beside.is_empty() {
                    ""
                } else {
                    "and_congr_right fun _ => "
                },
                replaced.term()
            );
            let old = restated.formula.clone();
            restated = restated.then(self.step(
                &old,
                with_beside(&replaced.formula).exists(&outer),
                &Prover::under("exists_congr", &outer, &proof),
            ));
            last = replaced.formula;
        }
        Ok(restated.then(self.eliminate(&outer, &with_beside(&last), assumptions, easing, 0)?))
    }
}
