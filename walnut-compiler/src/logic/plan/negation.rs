//! Keeps a negation as a flag beside its relation, for as long as possible.
//!
//! Automata store only the transitions that can lead to acceptance. A relation such as `x+y=z` has
//! few of them, and its complement has one for every symbol. With the flag, `P & ~Q` is one product
//! that subtracts `Q` from `P`, and the complement of `Q` is never built.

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

    /// The truth value, if the relation is empty or has no variables.
    pub fn verdict(&self) -> Option<bool> {
        if self.relation.dfa.is_empty() {
            return Some(self.negated);
        }
        self.relation
            .verdict()
            .map(|verdict| verdict != self.negated)
    }

    /// The truth table that conjoins this relation to another, when it is the right operand.
    pub fn conjunction(&self) -> Truth {
        if self.negated {
            Truth::AND_NOT
        } else {
            Truth::AND
        }
    }
}
