//! Negation is a flag until the end, so a sparse automaton is subtracted and never complemented.

use walnut_automata::automata::Truth;
use walnut_automata::meter::{Meter, MeteredResult};

use crate::logic::Relation;

/// A relation, or the valid strings outside it.
pub(super) struct MaybeNegated {
    pub relation: Relation,
    pub negated: bool,
}

impl From<Relation> for MaybeNegated {
    fn from(relation: Relation) -> MaybeNegated {
        MaybeNegated {
            relation,
            negated: false,
        }
    }
}

impl MaybeNegated {
    pub fn constant(verdict: bool) -> MaybeNegated {
        Relation::constant(verdict).into()
    }

    /// Carries out the negation.
    pub fn resolved(self, meter: &Meter) -> MeteredResult<Relation> {
        if self.negated {
            self.relation.complement(meter)
        } else {
            Ok(self.relation)
        }
    }

    /// Its truth, if that plainly depends on no variable.
    pub fn verdict(&self) -> Option<bool> {
        if self.relation.dfa.is_empty() {
            return Some(self.negated);
        }
        self.relation
            .verdict()
            .map(|verdict| verdict != self.negated)
    }

    /// The product that conjoins it, as the right operand.
    pub fn conjunction(&self) -> Truth {
        if self.negated {
            Truth::AND_NOT
        } else {
            Truth::AND
        }
    }
}
