//! Goes through the tuples of a predicate.

use std::sync::Arc;

use walnut_automata::automata::Symbol;
use walnut_automata::numeration::Automaton;

use crate::algorithms::listing::{Value, all_decoded, next_accepted};
use crate::base::diagnostic::Result;
use crate::base::query_budget::QueryBudget;

/// A place among the tuples of a predicate; see [`Automaton::listing`](crate::Automaton::listing).
#[derive(Clone)]
pub struct Listing {
    predicate: Arc<Automaton>,
    budget: QueryBudget,
    /// The input that was listed last.
    last: Option<Vec<Symbol>>,
}

impl Listing {
    pub(super) fn new(predicate: Arc<Automaton>, budget: QueryBudget) -> Listing {
        Listing {
            predicate,
            budget,
            last: None,
        }
    }

    /// The next tuples. There are fewer than `most` only at the end. Each call looks at the whole
    /// automaton, so large batches are faster.
    ///
    /// # Errors
    ///
    /// If it passes a budget of its session, or is cancelled. Then it keeps its place.
    pub fn take(&mut self, most: usize) -> Result<Vec<Vec<Value>>> {
        let meter = &self.budget.meter();
        let inputs = match self.predicate.verdict() {
            Some(holds) => vec![Vec::new(); most.min((holds && self.last.is_none()).into())],
            None => next_accepted(&self.predicate, self.last.as_deref(), most, meter)?,
        };
        let last = inputs.last().cloned();
        let tuples = all_decoded(&self.predicate.tracks, inputs, meter)?;
        self.last = last.or(self.last.take());
        Ok(tuples)
    }
}

impl std::fmt::Debug for Listing {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Listing").finish_non_exhaustive()
    }
}
