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
//! `bits` adds `and`, `or` and `xor` to this, and `boxes` lists all the solutions if they are simple.
//!
//! Nothing checks the verdict that there is no solution, so a fault here could give a wrong theorem.

mod bits;
mod boxes;
mod branch;
mod claim;
mod conversion;
mod first;
mod point;
mod projection;
mod quantifiers;
mod search;
mod unknowns;

use bits::Bits;
use claim::Claim;
use num_bigint::BigInt;
use unknowns::{Unknown, Unknowns};
use walnut_automata::meter::{Meter, MeteredResult};

use super::Node;
use super::form::Affine;
use crate::logic::Var;

/// What the work on one formula shares.
struct Solver<'a> {
    unknowns: Unknowns,
    bits: Bits,
    meter: &'a Meter<'a>,
}

/// A formula that is ready for questions. Its atoms are constraints and operations on bits.
pub(super) struct Problem<'a> {
    solver: Solver<'a>,
    formula: &'a Node,
    /// The free variables, in the order in which tuples have them.
    variables: &'a [Var],
    unknowns: Vec<Unknown>,
    claim: Claim,
}

impl<'a> Problem<'a> {
    /// The `variables` are the free ones of `formula`. `None` if the method cannot decide it.
    pub fn new(
        formula: &'a Node,
        variables: &'a [Var],
        meter: &'a Meter<'a>,
    ) -> MeteredResult<Option<Self>> {
        let mut solver = Solver {
            unknowns: Unknowns::default(),
            bits: Bits::of(formula),
            meter,
        };
        let unknowns = Vec::from_iter(variables.iter().map(|_| solver.unknowns.add_integer()));
        let claim = solver.claim_of(formula, true, (variables, &unknowns))?;
        Ok(claim.map(|claim| Problem {
            solver,
            formula,
            variables,
            unknowns,
            claim,
        }))
    }

    /// The solution that an automaton would list first, if there is any.
    pub fn first_tuple(&mut self) -> MeteredResult<Option<Vec<BigInt>>> {
        let system_of = |&variable| &**self.formula.system_of(variable).expect("it is free");
        let systems: Vec<_> = self.variables.iter().map(system_of).collect();
        (self.solver).first_solution(&self.claim, &self.unknowns, &systems)
    }

    /// From now on, `tuple` is no solution.
    pub fn exclude(&mut self, tuple: &[BigInt]) {
        let differences = self
            .unknowns
            .iter()
            .zip(tuple)
            .flat_map(|(&unknown, value)| {
                let excess = Affine::variable(unknown).shifted(-value);
                [excess.opposite(), excess.shifted(-1)].map(Claim::at_least_zero)
            });
        self.claim = Claim::all([self.claim.clone(), Claim::any(differences)]);
    }
}
