//! A session's view of the [`Scope`] that it has inherited.
//!
//! The scope is private to this file, and each function that reads it records its lookup. So no
//! command can come to depend on an earlier item unnoticed.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use walnut_automata::numeration::Automaton;

use super::packed::Packed;
use super::scope::{Changes, Content, Lookup, Meaning, Scope, Trace};
use super::{Item, Library, Pack};
use crate::syntax::ItemKind;

/// An automaton with its formula, as the planner has packed it.
type WithFormula = (Arc<Automaton>, Vec<u8>);

#[derive(Default)]
pub(crate) struct Inheritance {
    /// Only a session of the macro has one.
    scope: Option<Arc<Scope>>,
    lookups: RefCell<BTreeSet<Lookup>>,
    /// The families of systems that this session has given another meaning.
    retired: RefCell<BTreeSet<String>>,
    /// The formulas that the planner has not taken yet.
    formulas: RefCell<Vec<WithFormula>>,
    /// The automata that only such formulas call.
    unnamed: RefCell<Vec<Arc<Automaton>>>,
}

impl Inheritance {
    pub fn of(scope: Arc<Scope>) -> Inheritance {
        Inheritance {
            scope: Some(scope),
            ..Inheritance::default()
        }
    }

    fn look_up(&self, kind: ItemKind, name: &str) -> Option<Meaning> {
        let scope = self.scope.as_ref()?;
        let name = name.to_string();
        self.lookups.borrow_mut().insert((kind, Some(name.clone())));
        let mut meaning = scope.meanings.get(&(kind, name))?.clone();
        meaning.retire_if_made_in(&self.retired.borrow());
        Some(meaning)
    }

    pub(super) fn names(&self, kind: ItemKind) -> Vec<String> {
        let Some(scope) = &self.scope else {
            return Vec::new();
        };
        self.lookups.borrow_mut().insert((kind, None));
        scope.of_kind(kind).map(|(name, _)| name.clone()).collect()
    }

    pub(super) fn retire_what_was_made_in(&self, family: &str) {
        self.retired.borrow_mut().insert(family.to_string());
    }

    pub(super) fn add_formula(&self, automaton: &Arc<Automaton>, formula: &[u8]) {
        let mut formulas = self.formulas.borrow_mut();
        formulas.push((automaton.clone(), formula.to_vec()));
    }

    /// The formulas of the automata that have been unpacked since the last call.
    pub fn take_formulas(&self) -> Vec<WithFormula> {
        self.formulas.take()
    }
}

impl Library {
    /// What an earlier item has made of the name, unless this session has defined it since.
    pub(super) fn inherited(&self, kind: ItemKind, name: &str) -> Option<Meaning> {
        self.inheritance.scope.as_ref()?;
        let is_own = self.defined.borrow().contains(&(kind, name.to_string()))
            || (kind == ItemKind::System && self.defined_systems.borrow().contains_key(name));
        if is_own {
            return None;
        }
        self.inheritance.look_up(kind, name)
    }

    /// The same, if it can be used.
    pub(super) fn inherited_definition(&self, kind: ItemKind, name: &str) -> Option<Arc<Packed>> {
        match self.inherited(kind, name)?.content {
            Content::Packed(packed) => Some(packed),
            _ => None,
        }
    }

    /// The same, if it cannot.
    pub(super) fn inherited_fault(&self, kind: ItemKind, name: &str) -> Option<Item> {
        match self.inherited(kind, name)?.content {
            Content::Packed(_) => None,
            Content::Failed => Some(Item::Failed),
            Content::Ambiguous => Some(Item::Ambiguous),
            Content::Outdated(system) => Some(Item::Outdated(system)),
        }
    }

    /// The copy of `automaton` that this session uses. The planner compares automata by address, so
    /// the `T` of an inherited formula must be the `T` of the formula that calls it.
    pub fn shared(&self, automaton: Automaton) -> Arc<Automaton> {
        let items = self.items.borrow();
        let mut unnamed = self.inheritance.unnamed.borrow_mut();
        let named = items.values().filter_map(|item| match item {
            Item::Automaton(named) => Some(named),
            _ => None,
        });
        let is_same = |other: &&Arc<Automaton>| {
            other.is_word == automaton.is_word
                && other.tracks == automaton.tracks
                && other.dfa == automaton.dfa
        };
        if let Some(same) = named.chain(unnamed.iter()).find(is_same) {
            return same.clone();
        }
        let automaton = Arc::new(automaton);
        unnamed.push(automaton.clone());
        automaton
    }

    /// `formula_of` packs the planner's formula for an automaton, if it has one.
    pub fn trace(&self, formula_of: impl Fn(&Arc<Automaton>) -> Option<Vec<u8>>) -> Trace {
        let mut defined = Vec::new();
        for (family, system) in self.defined_systems.borrow().iter() {
            let packed = Packed::of_system(family, system, self.is_redefined(family));
            let meaning = Meaning::new(Content::Packed(Arc::new(packed)), false);
            defined.push(((ItemKind::System, family.clone()), meaning));
        }
        // These come last, since the failure of a system hides its earlier definition.
        for key in self.defined.borrow().iter() {
            if let Some(item) = self.items.borrow().get(key) {
                let is_offered = self.offered.borrow().contains(key);
                let meaning = Meaning::new(content_of(item, &formula_of), is_offered);
                defined.push((key.clone(), meaning));
            }
        }
        let retired = Vec::from_iter(self.inheritance.retired.borrow().clone());
        let changes: Changes = (retired, defined);
        Trace {
            lookups: Vec::from_iter(self.inheritance.lookups.borrow().clone()).packed(),
            changes: changes.packed(),
        }
    }
}

fn content_of(item: &Item, formula_of: impl Fn(&Arc<Automaton>) -> Option<Vec<u8>>) -> Content {
    match item {
        Item::Failed => Content::Failed,
        Item::Ambiguous => Content::Ambiguous,
        Item::Outdated(system) => Content::Outdated(system.clone()),
        _ => {
            let mut packed = Packed::of_item(item);
            if let Item::Automaton(automaton) = item {
                packed.formula = formula_of(automaton);
            }
            Content::Packed(Arc::new(packed))
        }
    }
}
