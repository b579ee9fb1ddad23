//! Finds the variable that a name means at each place of a predicate.
//!
//! A name means the variable of the innermost quantifier that binds it. A name that no quantifier
//! binds is a free variable, which is the same one throughout the predicate.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Var, Variables};

pub(super) struct Scopes<'a> {
    variables: &'a Variables,
    /// For each name, its variables from the outermost to the innermost.
    by_name: FxHashMap<String, Vec<Var>>,
    free: Vec<Var>,
    used: FxHashSet<Var>,
}

impl<'a> Scopes<'a> {
    pub fn new(variables: &'a Variables) -> Self {
        Scopes {
            variables,
            by_name: FxHashMap::default(),
            free: Vec::new(),
            used: FxHashSet::default(),
        }
    }

    /// A new variable, which hides any other of this name until it is unbound.
    pub fn bind(&mut self, name: &str) -> Var {
        let variable = self.variables.named(name);
        self.by_name
            .entry(name.to_string())
            .or_default()
            .push(variable);
        variable
    }

    pub fn unbind(&mut self, name: &str) {
        if let Some(variables) = self.by_name.get_mut(name) {
            variables.pop();
        }
    }

    /// The variable that a use of `name` means. One that nothing binds is free.
    pub fn resolve(&mut self, name: &str) -> Var {
        let innermost = self
            .by_name
            .get(name)
            .and_then(|variables| variables.last());
        let variable = match innermost {
            Some(&variable) => variable,
            None => {
                let variable = self.bind(name);
                self.free.push(variable);
                variable
            }
        };
        self.used.insert(variable);
        variable
    }

    pub fn is_used(&self, variable: Var) -> bool {
        self.used.contains(&variable)
    }

    pub fn is_free(&self, variable: Var) -> bool {
        // Variables are made in increasing order.
        self.free.binary_search(&variable).is_ok()
    }

    /// The free variables, in the order of their names.
    pub fn into_free(mut self) -> Vec<Var> {
        self.free
            .sort_by_key(|&variable| self.variables.name(variable));
        self.free
    }
}
