//! Writes a formula of linear constraints and operations on bits as a claim.
//!
//! A quantified variable that one constraint determines becomes a term. In `Eq 0<=x-3*q<=2 & P(q)`
//! the only candidate is `q = x/3`, so the formula is `P(x/3)`. That is how the planner writes every
//! quotient and remainder, and without this step each of them would be a quantifier to refute.

use std::cell::RefCell;
use std::rc::Rc;

use num_traits::Signed;
use rustc_hash::FxHashMap;
use walnut_automata::meter::MeteredResult;

use super::Solver;
use super::claim::{Claim, Never};
use super::unknowns::Unknown;
use crate::logic::Var;
use crate::logic::plan::form::{Affine, Applied, Block, Linear, Node};

/// What it costs to rewrite one term of a sum.
const STEPS_PER_TERM: usize = 40;

impl Solver<'_> {
    /// The claim that `formula` has this `truth`, where its `free` variables are these `unknowns`.
    /// `None` if it has an `and` of two variables that a negated quantifier binds.
    pub(super) fn claim_of(
        &mut self,
        formula: &Node,
        truth: bool,
        (free, unknowns): (&[Var], &[Unknown]),
    ) -> MeteredResult<Option<Claim>> {
        let sums = unknowns.iter().copied().map(Affine::variable);
        let mut signed = Vec::new();
        formula.for_each_sum(&mut |sum, system, _| {
            signed.extend(sum.variables().filter(|_| system.has_negatives()));
        });
        signed.sort_unstable();
        let mut converter = Converter {
            values: free.iter().copied().zip(sums).collect(),
            signed,
            ands: Vec::new(),
            has_bound_and: false,
            solver: self,
        };
        let mut parts = converter.are_numbers(free);
        parts.push(converter.claim(formula, truth)?);
        Ok((!converter.has_bound_and).then(|| Claim::all(parts)))
    }
}

struct Converter<'s, 'a> {
    solver: &'s mut Solver<'a>,
    /// What each variable in scope stands for.
    values: FxHashMap<Var, Affine>,
    /// The variables that may be negative, in increasing order.
    signed: Vec<Var>,
    /// The operands of the operations on the bits of two variables.
    ands: Vec<Affine>,
    /// Whether one of those is bound in a [`Never`]. Only a whole solution has its bits checked.
    has_bound_and: bool,
}

impl Converter<'_, '_> {
    /// The claim that `node` has this `truth`.
    fn claim(&mut self, node: &Node, truth: bool) -> MeteredResult<Claim> {
        Ok(match node {
            Node::Constant(constant) => Claim::constant(*constant == truth),
            Node::Linear(linear) => {
                let sides = linear.inequalities().map(|side| self.sum(&side));
                let sides: Vec<Affine> = sides.collect::<MeteredResult<_>>()?;
                conjunction(sides.into_iter().map(|side| bound(side, truth)), truth)
            }
            Node::Not(inner) => self.claim(inner, !truth)?,
            Node::And(parts) => conjunction(self.claims(parts, truth)?, truth),
            Node::Iff(sides) => {
                let mut cases = Vec::new();
                for left in [true, false] {
                    let right = left == truth;
                    let both = [self.claim(&sides[0], left)?, self.claim(&sides[1], right)?];
                    cases.push(Claim::all(both));
                }
                Claim::any(cases)
            }
            Node::Exists(..) => self.quantifier(&Block::of(node), truth)?,
            Node::Call(call) => {
                let excess = self.sum(&call.arguments[2])?.minus(&self.result(call)?);
                let [left, right] = self.operands(call)?;
                let sides = [left, right, excess.negated(), excess];
                conjunction(sides.map(|side| bound(side, truth)), truth)
            }
            Node::Letters(..) => unreachable!("the formula is arithmetic"),
        })
    }

    fn operands(&self, call: &Applied) -> MeteredResult<[Affine; 2]> {
        Ok([self.sum(&call.arguments[0])?, self.sum(&call.arguments[1])?])
    }

    /// The only third argument at which a call of an operation on bits can hold.
    fn result(&mut self, call: &Applied) -> MeteredResult<Affine> {
        let operation = call.bitwise().expect("the formula is arithmetic");
        let operands = self.operands(call)?;
        if operands.iter().all(|operand| !operand.terms.is_empty()) {
            self.ands.extend(operands.clone());
        }
        self.solver.bitwise(operation, operands)
    }

    fn claims(&mut self, nodes: &[Node], truth: bool) -> MeteredResult<Vec<Claim>> {
        nodes.iter().map(|node| self.claim(node, truth)).collect()
    }

    fn sum(&self, sum: &Affine) -> MeteredResult<Affine> {
        let mut total = Affine::constant(sum.constant.clone());
        for (variable, coefficient) in &sum.terms {
            total = total.plus_multiple(coefficient, &self.values[variable]);
            (self.solver.meter).spend(STEPS_PER_TERM * total.terms.len())?;
        }
        Ok(total)
    }

    /// The values of those `variables` that must not be negative.
    fn naturals(&self, variables: &[Var]) -> impl Iterator<Item = Affine> {
        let is_natural = |variable: &&Var| self.signed.binary_search(variable).is_err();
        let naturals = variables.iter().filter(is_natural);
        naturals.map(|variable| self.values[variable].clone())
    }

    fn are_numbers(&self, variables: &[Var]) -> Vec<Claim> {
        self.naturals(variables).map(Claim::at_least_zero).collect()
    }

    fn quantifier(&mut self, block: &Block, truth: bool) -> MeteredResult<Claim> {
        let first_bound = self.solver.unknowns.next();
        let earlier_ands = self.ands.len();
        let is_determined = self.give_values(block)?;
        // The body can take the negation only if there is just one choice of values.
        let of_body = truth || !is_determined;
        let naturals = self.naturals(&block.variables);
        let mut parts: Vec<Claim> = naturals.map(|value| bound(value, of_body)).collect();
        parts.extend(self.claims(&block.conjuncts, of_body)?);
        let body = conjunction(parts, of_body);
        for variable in &block.variables {
            self.values.remove(variable);
        }
        if of_body == truth {
            return Ok(body);
        }
        let mut operands = self.ands[earlier_ands..].iter().flat_map(Affine::variables);
        self.has_bound_and |=
            operands.any(|each| !self.solver.unknowns.precedes(each, first_bound));
        Ok(Claim::Never(Rc::new(Never {
            first_bound,
            body,
            consequences: RefCell::default(),
        })))
    }

    /// Gives each variable of the block a term, or else a new unknown. Returns whether all got terms.
    fn give_values(&mut self, block: &Block) -> MeteredResult<bool> {
        let mut is_determined = true;
        let mut open = block.variables.iter();
        loop {
            self.solver
                .meter
                .spend(STEPS_PER_TERM * block.conjuncts.len())?;
            let mut constraints = block.conjuncts.iter().filter_map(Node::as_linear);
            let determined = constraints.find_map(|each| Some((self.determined_by(each)?, each)));
            let (variable, value) = match determined {
                Some((variable, constraint)) => (variable, self.only_value(variable, constraint)?),
                None if let Some((variable, call)) = self.next_result(block) => {
                    (variable, self.result(call)?)
                }
                None => {
                    let Some(&variable) = open.find(|each| !self.values.contains_key(each)) else {
                        return Ok(is_determined);
                    };
                    is_determined = false;
                    let unknown = self.solver.unknowns.add_integer();
                    (variable, Affine::variable(unknown))
                }
            };
            self.values.insert(variable, value);
        }
    }

    /// A variable that has no value yet, and is the result of an operation whose operands have.
    fn next_result<'b>(&self, block: &'b Block) -> Option<(Var, &'b Applied)> {
        let has_value = |variable: Var| self.values.contains_key(&variable);
        block.conjuncts.iter().find_map(|conjunct| {
            let Node::Call(call) = conjunct else {
                return None;
            };
            let result = call.arguments[2].as_variable()?;
            let mut operands = call.arguments[..2].iter().flat_map(Affine::variables);
            (!has_value(result) && operands.all(has_value)).then_some((result, call))
        })
    }

    /// The one variable of `constraint` that has no value yet, if the range is too short for two.
    fn determined_by(&self, constraint: &Linear) -> Option<Var> {
        let width = constraint.range.high.as_ref()? - constraint.range.low.as_ref()?;
        let mut open =
            (constraint.sum.terms.iter()).filter(|(each, _)| !self.values.contains_key(each));
        let (variable, coefficient) = open.next()?;
        (open.next().is_none() && width < coefficient.abs()).then_some(*variable)
    }

    /// The greatest value that the upper bound on `variable` allows. No lesser one can be in range.
    fn only_value(&mut self, variable: Var, constraint: &Linear) -> MeteredResult<Affine> {
        let mut sides = constraint.inequalities();
        let upper = sides.find(|side| side.coefficient(variable).is_negative());
        let upper = upper.expect("the range has two bounds");
        let dividend = self.sum(&upper.without(variable))?;
        let divisor = -upper.coefficient(variable);
        Ok(self.solver.unknowns.divide(&dividend, &divisor))
    }
}

/// The claim that `sum >= 0` has this `truth`.
fn bound(sum: Affine, truth: bool) -> Claim {
    Claim::at_least_zero(if truth { sum } else { sum.opposite() })
}

/// The claim that a conjunction has this `truth`, from the claims that each of its parts has.
fn conjunction(parts: impl IntoIterator<Item = Claim>, truth: bool) -> Claim {
    if truth {
        Claim::all(parts)
    } else {
        Claim::any(parts)
    }
}
