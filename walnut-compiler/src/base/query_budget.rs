//! The budgets of what outlives its command.

use std::sync::Arc;
use std::time::Duration;

use walnut_automata::meter::{Budget, Meter, Watch};
use walnut_automata::platform::deadline_after;

/// The budgets of a session, for the queries of what has left it.
#[derive(Clone, Debug, Default)]
pub(crate) struct QueryBudget {
    pub timeout: Option<Duration>,
    pub max_memory: Option<u64>,
    pub watch: Arc<Watch>,
}

impl QueryBudget {
    /// For a query that starts now.
    pub fn meter(&self) -> Meter<'static> {
        Meter::new(Budget {
            deadline: self.timeout.and_then(deadline_after),
            max_memory: self.max_memory,
            watch: self.watch.clone(),
            ..Budget::default()
        })
    }
}
