//! Takes a block apart into buckets: `Ex,y P(x) & Q(x,y)` is `Ex P(x) & (Ey Q(x,y))`.
//!
//! A *bucket* is some of the variables, with just the conjuncts that mention them. Here the first
//! bucket is `Ey Q(x,y)`. Its result has only the variable `x`, and goes back among the conjuncts.
//! The fewer variables a bucket mentions, the *narrower* it is, and the fewer tracks its automata
//! have. This is Dechter's bucket elimination.

use super::distance::{distant_counter, moving_places};
use crate::logic::plan::form::{Block, Node};
use crate::logic::{Var, tuning};

/// A block from which buckets are being taken.
#[derive(Clone)]
pub(in crate::logic::plan) struct Buckets {
    /// The variables and conjuncts that are left.
    pub block: Block,
    /// The free variables of each conjunct.
    scopes: Vec<Vec<Var>>,
}

impl Buckets {
    pub fn new(block: Block) -> Buckets {
        Buckets {
            scopes: block.conjuncts.iter().map(Node::free_variables).collect(),
            block,
        }
    }

    /// Adds the result of eliminating a bucket to the conjuncts.
    pub fn add(&mut self, result: Node) {
        for conjunct in result.into_conjuncts() {
            self.scopes.push(conjunct.free_variables());
            self.block.conjuncts.push(conjunct);
        }
    }

    /// A counter that reads at a distance, or else what [`Buckets::narrowest`] chooses.
    pub fn counter_or_narrowest(&self) -> Vec<Var> {
        match distant_counter(&self.block) {
            Some(counter) if !self.is_searchable() => vec![counter],
            _ => self.narrowest(),
        }
    }

    /// Whether the block has a counter that is best eliminated first. Such a counter reads at a
    /// distance. Unless it is the only variable, it must also move exactly two places and need no
    /// more tracks than any other, in a block that one search cannot decide.
    pub fn favours_its_counter(&self) -> bool {
        let Some(counter) = distant_counter(&self.block) else {
            return false;
        };
        let tracks = |&variable: &Var| self.neighbours(variable).len();
        let is_narrowest = self
            .block
            .variables
            .iter()
            .all(|variable| tracks(variable) >= tracks(&counter));
        let is_plain = moving_places(&self.block.conjuncts, counter) == 2;
        self.block.variables.len() == 1 || (is_narrowest && is_plain && !self.is_searchable())
    }

    /// Whether what is left is a sentence whose alphabet is small enough to search its whole
    /// product.
    pub fn is_searchable(&self) -> bool {
        let variables = &self.block.variables;
        let mut mentioned = self.scopes.iter().flatten();
        if variables.len() > tuning::MOST_WEIGHED_VARIABLES
            || !mentioned.all(|variable| variables.contains(variable))
        {
            return false;
        }
        let body = self.block.body();
        let systems = variables
            .iter()
            .filter_map(|&variable| body.system_of(variable));
        let radices = systems.map(|system| u64::from(system.radix()));
        radices.fold(1, u64::saturating_mul) <= tuning::MOST_SEARCHED_SYMBOLS
    }

    /// The variable with the fewest neighbours, and any others that can go with it at no further
    /// track. If one search can decide what is left, this is all the variables.
    pub fn narrowest(&self) -> Vec<Var> {
        if self.is_searchable() {
            return self.block.variables.clone();
        }
        let variables = self.block.variables.iter().copied();
        let weighed = variables.clone().take(tuning::MOST_WEIGHED_VARIABLES);
        let tracks = weighed
            .map(|variable| self.neighbours(variable))
            .min_by_key(Vec::len);
        let tracks = tracks.expect("a variable is left");
        let is_inside = |variable: &Var| {
            let is_track = |neighbour: &Var| tracks.contains(neighbour);
            is_track(variable) && self.neighbours(*variable).iter().all(is_track)
        };
        variables.filter(is_inside).collect()
    }

    /// `variable`, and those that share a conjunct with it.
    fn neighbours(&self, variable: Var) -> Vec<Var> {
        let scopes = self.scopes.iter().filter(|scope| scope.contains(&variable));
        let mut neighbours: Vec<Var> = scopes.flatten().copied().chain([variable]).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
    }

    /// Removes these variables, with the conjuncts that mention them.
    pub fn take(&mut self, variables: Vec<Var>) -> Block {
        self.block
            .variables
            .retain(|variable| !variables.contains(variable));
        let mut bucket = Block {
            variables,
            conjuncts: Vec::new(),
        };
        let conjuncts = std::mem::take(&mut self.block.conjuncts);
        let scopes = std::mem::take(&mut self.scopes);
        for (conjunct, scope) in conjuncts.into_iter().zip(scopes) {
            if scope
                .iter()
                .any(|variable| bucket.variables.contains(variable))
            {
                bucket.conjuncts.push(conjunct);
            } else {
                self.block.conjuncts.push(conjunct);
                self.scopes.push(scope);
            }
        }
        bucket.with_body(bucket.body())
    }
}
