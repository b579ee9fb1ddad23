//! Solves the range of a block for one of its variables, and cuts it into cases with one lower and
//! one upper bound.

use num_bigint::Sign;
use num_traits::One;

use super::arithmetic::Arithmetic;
use super::block::QuantifierBlock;
use super::sums::Sums;
use crate::base::diagnostic::Result;
use crate::certificate::tree::{Formula, Term};
use crate::certificate::tuning::MOST_CASES;
use crate::logic::{Affine, Var};
use crate::syntax::ast;

/// Where the `guard` holds, the places run from their `starts` for `length` steps.
pub(in crate::certificate) struct Case {
    /// The value of the counter at the start.
    pub first: Term,
    pub guard: Vec<Formula>,
    pub starts: Vec<Term>,
    pub length: Term,
}

/// The range of a block, in terms of its one variable that is left.
pub(super) struct Solved {
    pub counter: Var,
    /// The counter, and the variables that the equations have removed.
    pub inner: Vec<String>,
    /// Each removed variable with its value, to be put in in this order.
    pub values: Vec<(Var, Affine)>,
    pub bounds: Vec<Affine>,
}

impl Solved {
    /// `None` if the equations leave no variable, or cannot be solved in integers.
    pub fn new(block: &QuantifierBlock, counter: &str) -> Option<Solved> {
        let mut solved = Solved {
            counter: block.sums.variable(counter)?,
            inner: vec![counter.to_string()],
            values: Vec::new(),
            bounds: block.bounds.clone(),
        };
        solved.bounds.push(Affine::variable(solved.counter));
        for equation in &block.equations {
            let equation = solved.substituted(equation);
            let is_solvable = |&variable: &Var| {
                variable != solved.counter
                    && equation.has_unit(variable)
                    && block.variables.contains(block.sums.name(variable))
            };
            let solvable = equation.variables().find(is_solvable);
            match solvable {
                Some(variable) => {
                    let factor = equation.coefficient(variable);
                    solved
                        .values
                        .push((variable, equation.without(variable).times(&-factor)));
                    solved.inner.push(block.sums.name(variable).clone());
                    solved.bounds.push(Affine::variable(variable));
                }
                None if equation.has(solved.counter) => return None,
                None => solved.bounds.extend([equation.negated(), equation]),
            }
        }
        Some(solved)
    }

    pub fn substituted(&self, sum: &Affine) -> Affine {
        self.values
            .iter()
            .fold(sum.clone(), |sum, (variable, value)| {
                sum.substituted(*variable, value)
            })
    }
}

/// `None` if the counter has no end, or bounds that cannot be compared.
pub(super) fn cases(
    solved: &Solved,
    positions: &[Affine],
    sums: &Sums,
    arithmetic: &Arithmetic,
) -> Result<Option<Vec<Case>>> {
    let counter = solved.counter;
    let bounds = solved.bounds.iter().map(|bound| solved.substituted(bound));
    let (mut bounds, fixed): (Vec<Affine>, Vec<Affine>) =
        bounds.partition(|bound| bound.has(counter));
    bounds = arithmetic.pruned([fixed.clone(), bounds].concat(), sums)?;
    let of_sign = |sign: Sign| {
        bounds
            .iter()
            .filter(|bound| bound.coefficient(counter).sign() == sign)
            .cloned()
            .collect::<Vec<_>>()
    };
    let (mut lower, upper) = (of_sign(Sign::Plus), of_sign(Sign::Minus));
    // Every variable is at least zero, so that bound always seems to follow.
    let at_least_zero = Affine::variable(counter);
    let premises = sums.inequalities(&fixed);
    let mut has_natural_start = false;
    for bound in &lower {
        has_natural_start |= arithmetic.implies(
            &premises,
            sums.inequality(&bound.without(counter).negated()),
        )?;
    }
    if !has_natural_start {
        lower.push(at_least_zero);
    }
    let is_unit = |bound: &Affine| bound.has_unit(counter);
    let can_compare = lower.iter().all(is_unit) && (upper.len() == 1 || upper.iter().all(is_unit));
    if !can_compare || !(1..=MOST_CASES).contains(&(lower.len() * upper.len())) {
        return Ok(None);
    }

    let mut cases = Vec::new();
    for (from, to) in lower
        .iter()
        .flat_map(|from| upper.iter().map(move |to| (from, to)))
    {
        let scale = -to.coefficient(counter);
        let start = from.without(counter).negated();
        let at_start = |sum: &Affine| sum.substituted(counter, &start);
        let room = at_start(to).shifted(scale.clone());
        let starts: Vec<Affine> = positions.iter().map(at_start).collect();
        let mut guard = [&fixed[..], &starts, std::slice::from_ref(&room)].concat();
        guard.extend(lower.iter().map(at_start));
        guard.extend(upper.iter().map(|other| other.minus(to)));
        let guard = arithmetic.pruned(guard, sums)?;
        let is_negative = |sum: &Affine| sum.terms.is_empty() && sum.is_negative();
        if guard.iter().any(is_negative) {
            continue;
        }
        cases.push(Case {
            first: sums.term(&start),
            guard: sums.inequalities(&guard),
            starts: starts.iter().map(|start| sums.term(start)).collect(),
            length: if scale.is_one() {
                sums.term(&room)
            } else {
                sums.term(&room)
                    .then(ast::Arithmetic::Divide, Term::Number(scale))
            },
        });
    }
    Ok((!cases.is_empty()).then_some(cases))
}
