//! Sums of many terms from an adder of two, for the systems that are known only by their files.

use crate::base::meter::MeteredResult;
use crate::logic::{Adder, Relation, Var};

impl Adder<'_> {
    /// `terms + constant = total`, where each term is a variable and its factor, and nothing is
    /// negative.
    fn total(&self, terms: &[(Var, i64)], constant: i64, total: Var) -> MeteredResult<Relation> {
        let (first, rest) = match terms {
            [] => return self.constant(total, &constant.into()),
            &[(variable, factor)] if constant == 0 => {
                return self.multiple(&factor.into(), variable, total);
            }
            _ => terms.split_at(1),
        };
        let mut definitions = Vec::new();
        let x = self.variable_for(first, 0, &mut definitions)?;
        let y = self.variable_for(rest, constant, &mut definitions)?;
        self.with_definitions(self.sum(x, y, total)?, &definitions)
    }

    /// A variable that equals `terms + constant`. If it is a new one, `definitions` gains it.
    pub(super) fn variable_for(
        &self,
        terms: &[(Var, i64)],
        constant: i64,
        definitions: &mut Vec<(Var, Relation)>,
    ) -> MeteredResult<Var> {
        if let (&[(variable, 1)], 0) = (terms, constant) {
            return Ok(variable);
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
