//! Decides a formula that has only linear constraints, by arithmetic and with no automaton.
//!
//! The automaton of `2863311531*x` has billions of states, but as an inequality it is one row of
//! the simplex method. The work is done in four layers:
//!
//! 1. `conversion` writes the formula as a [`Claim`](claim::Claim) on integers. A quotient such as
//!    `x/3` becomes a term of its own (`unknowns`), and needs no quantifier.
//! 2. `search` finds a solution of a claim. It keeps a rational point of the inequalities that it
//!    has accepted, and splits on a disjunction only where the point violates it.
//! 3. `quantifiers` handles "no `y` satisfies `P(x,y)`". The search first ignores that, and checks
//!    it once it has an `x`. If some `y` refutes it, `projection` generalizes `x` to a region in
//!    which such a `y` exists, and the search goes on outside that region. This is model-based
//!    projection (Monniaux; Bjørner and Janota).
//! 4. `first` narrows a solution down to the one that an automaton would list first.
//!
//! Nothing checks the verdict that there is no solution, so a fault here could give a wrong theorem.

mod branch;
mod claim;
mod conversion;
mod first;
mod point;
mod projection;
mod quantifiers;
mod search;
mod unknowns;

use num_bigint::BigInt;
use point::Given;
use unknowns::Unknowns;
use walnut_automata::meter::{Meter, MeteredResult};

use super::Node;
use crate::logic::Var;

/// What the work on one formula shares.
struct Solver<'a> {
    unknowns: Unknowns,
    meter: &'a Meter<'a>,
}

impl<'a> Solver<'a> {
    fn new(meter: &'a Meter<'a>) -> Self {
        Solver {
            unknowns: Unknowns::default(),
            meter,
        }
    }
}

/// Whether some values of the free variables satisfy `formula`, whose atoms are all constraints.
pub(super) fn is_satisfiable(formula: &Node, meter: &Meter) -> MeteredResult<bool> {
    let mut solver = Solver::new(meter);
    let (claim, _) = solver.claim_of(formula, &formula.free_variables())?;
    Ok(solver.satisfy(&claim, &[], &Given::nothing())?.is_some())
}

/// The first tuple of `formula`, if it has any. The `variables` are its free ones, in any order.
pub(super) fn first_tuple(
    formula: &Node,
    variables: &[Var],
    meter: &Meter,
) -> MeteredResult<Option<Vec<BigInt>>> {
    let mut solver = Solver::new(meter);
    let (claim, unknowns) = solver.claim_of(formula, variables)?;
    let system_of = |&variable| &**formula.system_of(variable).expect("it is free");
    let systems: Vec<_> = variables.iter().map(system_of).collect();
    solver.first_solution(&claim, &unknowns, &systems)
}
