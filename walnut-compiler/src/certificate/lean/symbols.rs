//! The systems, words and predicates that a project speaks of, and their names.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use walnut_automata::numeration::System;

use super::syntax::{Domain, Formula, SystemId, Variable};

/// Lean's keywords, and the names that a statement must not hide.
const RESERVED: &str = include_str!("reserved.txt");

/// A place in the prover's list of automata.
pub(super) type TableId = usize;

#[derive(Clone)]
pub(super) struct SymbolName {
    /// Unique, and with a `'`, which no name of a proof's own making has.
    pub in_proof: String,
    /// As close to the user's as can be.
    pub in_statement: String,
}

impl SymbolName {
    pub fn text(&self, is_statement: bool) -> &str {
        if is_statement {
            &self.in_statement
        } else {
            &self.in_proof
        }
    }
}

pub(super) struct NumberSystem {
    /// In the direction msd. A statement is about numbers, so the direction of a script does not matter.
    pub system: Arc<System>,
    /// Lean's term for it.
    pub name: String,
    pub valid: TableId,
    /// The theorem that it lists the strings that this automaton accepts.
    pub lists: String,
}

pub(super) struct Word {
    pub name: SymbolName,
    pub systems: Vec<SystemId>,
    /// Its output is the letter minus the `offset`.
    pub table: TableId,
    pub offset: i32,
    pub letters: Vec<i32>,
    /// Says for all indices that the letter is that.
    pub theorem: String,
}

impl Word {
    /// Whether its letters have the type `Int`.
    pub fn is_signed(&self) -> bool {
        self.offset < 0
    }

    pub fn domain(&self) -> Domain {
        if self.is_signed() {
            Domain::Integers
        } else {
            Domain::Naturals
        }
    }
}

pub(super) struct Predicate {
    pub name: SymbolName,
    pub systems: Vec<SystemId>,
    /// Its parameters and its formula. One without them has its fact from the start.
    pub definition: Option<(Vec<Variable>, Formula)>,
}

impl Predicate {
    /// Whether it is defined with a quantifier, as a lemma is.
    pub fn has_range(&self) -> bool {
        self.definition
            .as_ref()
            .is_some_and(|(_, body)| body.has_quantifier())
    }
}

#[derive(Default)]
pub(super) struct Symbols {
    pub systems: Vec<NumberSystem>,
    pub words: Vec<Word>,
    pub predicates: Vec<Predicate>,
    /// The names that the statement has declared.
    declared: FxHashSet<String>,
    made: usize,
}

impl Symbols {
    /// A name for something that only the proof has.
    pub fn private_name(&mut self, stem: &str) -> SymbolName {
        self.made += 1;
        SymbolName {
            in_proof: format!("{stem}'{}", self.made),
            in_statement: String::new(),
        }
    }

    /// A name for a declaration of the statement.
    pub fn public_name(&mut self, wish: &str) -> SymbolName {
        let in_statement = self.free_name(wish, &[]);
        self.declared.insert(in_statement.clone());
        SymbolName {
            in_statement,
            ..self.private_name(wish)
        }
    }

    /// Takes back a name that was not used after all.
    pub fn release(&mut self, name: &SymbolName) {
        self.declared.remove(&name.in_statement);
    }

    /// `wish` with as many `'` as keep it from the reserved names, the declared ones and those that are `taken`.
    pub fn free_name(&self, wish: &str, taken: &[String]) -> String {
        let mut name = wish.to_string();
        while self.declared.contains(&name)
            || taken.contains(&name)
            || RESERVED.split_whitespace().any(|word| word == name)
        {
            name.push('\'');
        }
        name
    }
}
