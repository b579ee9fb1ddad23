//! Builds a sum of many terms from an adder of two.
//!
//! This is for the systems that are known only by their files, and for coefficients too large to be
//! carried in a state. `x+2*y+5` becomes a chain of temporaries, each of which is projected away as
//! soon as it has been used.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use walnut_automata::meter::MeteredResult;

use crate::logic::{Adder, Relation, Var};

impl Adder<'_> {
    /// `terms + constant = total`, where each term is a variable and its factor, and nothing is
    /// negative.
    fn total(
        &self,
        terms: &[(Var, BigInt)],
        constant: &BigInt,
        total: Var,
    ) -> MeteredResult<Relation> {
        let (first, rest) = match terms {
            [] => return self.constant(total, constant),
            [(variable, factor)] if constant.is_zero() => {
                return self.multiple(factor, *variable, total);
            }
            _ => terms.split_at(1),
        };
        let mut definitions = Vec::new();
        let x = self.variable_for(first, &BigInt::ZERO, &mut definitions)?;
        let y = self.variable_for(rest, constant, &mut definitions)?;
        self.with_definitions(self.sum(x, y, total)?, &definitions)
    }

    /// A variable that equals `terms + constant`. If it is a new one, `definitions` gains it.
    pub(super) fn variable_for(
        &self,
        terms: &[(Var, BigInt)],
        constant: &BigInt,
        definitions: &mut Vec<(Var, Relation)>,
    ) -> MeteredResult<Var> {
        if let [(variable, factor)] = terms
            && factor.is_one()
            && constant.is_zero()
        {
            return Ok(*variable);
        }
        let temporary = self.variables.temporary();
        definitions.push((temporary, self.total(terms, constant, temporary)?));
        Ok(temporary)
    }

    /// Joins each definition, and quantifies its temporary.
    pub(super) fn with_definitions(
        &self,
        mut relation: Relation,
        definitions: &[(Var, Relation)],
    ) -> MeteredResult<Relation> {
        for (temporary, definition) in definitions {
            relation = self.projector.through(*temporary, &relation, definition)?;
        }
        Ok(relation)
    }
}
