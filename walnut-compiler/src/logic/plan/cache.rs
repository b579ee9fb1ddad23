//! What the planner remembers: finished automata, suspended work, and the winners of races.
//!
//! Finished automata are kept from one command to the next, by the canonical form of their formula.
//! So `T[i+t]` and `T[j+k]` are built once between them. The cache also lets a route that is cut
//! off at the end of its turn go on later: its finished parts are here, and so is the
//! determinization that it was in.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use walnut_automata::automata::Determinizer;
use walnut_automata::numeration::{Automaton, System, Track};

use super::Node;
use super::form::{Affine, Applied, ByAddress};
use super::negation::MaybeNegated;
use super::rewrite::Definitions;
use crate::library::Library;
use crate::logic::{Relation, Var, tuning};

/// What an entry costs beside its automaton.
const ENTRY_BYTES: usize = 512;

/// A hash of the formula that a race is about, and of how many races stand around it. It is used
/// only to rank routes and to free memory, so a collision cannot change a result.
pub(super) type RaceId = u64;

/// The route that has won a race, and the steps that it took.
#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub name: &'static str,
    pub steps: u64,
}

/// A node's automaton, on the node's variables.
#[derive(Clone)]
pub(super) struct Known {
    pub automaton: Arc<Automaton>,
    pub variables: Vec<Var>,
    pub negated: bool,
}

impl Known {
    pub fn maybe_negated(&self) -> MaybeNegated {
        MaybeNegated {
            relation: Relation::of(&self.automaton, self.variables.clone()),
            negated: self.negated,
        }
    }

    pub fn negated(self) -> Known {
        Known {
            negated: !self.negated,
            ..self
        }
    }

    /// A call of the automaton. Two such calls of one cache entry are equal nodes.
    pub fn node(&self) -> Node {
        let leaf = Node::leaf(self.automaton.clone(), &self.variables);
        if self.negated { leaf.negated() } else { leaf }
    }

    /// The automaton in the place of the `original` read, with `values` for its `parameters`.
    pub fn on_values(self, parameters: &[Var], values: &[Affine], original: &Applied) -> Applied {
        let value_of = |parameter| {
            let place = parameters.iter().position(|other| other == parameter);
            values[place.expect("it has no other variables")].clone()
        };
        Applied {
            arguments: self.variables.iter().map(value_of).collect(),
            automaton: ByAddress(self.automaton),
            name: original.name.clone(),
        }
    }

    /// Changes the variables from those of a canonical node back to the `originals` that it was
    /// made from.
    pub fn renamed(mut self, originals: &[Var]) -> Known {
        for variable in &mut self.variables {
            *variable = originals[*variable as usize];
        }
        self
    }
}

/// Names a suspended determinization. A plain projection and a lemma can be about the same node,
/// and must not resume each other's work.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Job {
    Direct(Node),
    Induction(Node),
}

/// A determinization that ran out of fuel, and may get more.
pub(super) struct Suspended {
    pub variables: Vec<Var>,
    pub tracks: Vec<Track>,
    pub determinizer: Determinizer,
    /// The races that were under way when it began. It is dropped when one of them ends.
    pub races: Vec<RaceId>,
}

#[derive(Default)]
pub(crate) struct PlanCache {
    /// The automaton of each canonical node.
    known: RefCell<FxHashMap<Node, Known>>,
    bytes: Cell<usize>,
    suspended: RefCell<FxHashMap<Job, Suspended>>,
    /// The name of the route that won each race. Its results are in the cache, so it would win the
    /// same race again at once.
    winners: RefCell<FxHashMap<RaceId, Winner>>,
    pub(super) definitions: Definitions,
    /// For each automaton, the one that reads its digits from the other end.
    mirrors: RefCell<FxHashMap<ByAddress<Automaton>, Arc<Automaton>>>,
    pub(super) mirror_systems: RefCell<FxHashMap<ByAddress<System>, Arc<System>>>,
}

impl PlanCache {
    pub(super) fn get(&self, canonical: &Node) -> Option<Known> {
        self.known.borrow().get(canonical).cloned()
    }

    /// Returns the entry, which is an earlier one if there is any: nodes compare automata by
    /// address, so a result must not be replaced.
    pub(super) fn insert(&self, canonical: Node, known: Known) -> Known {
        let bytes = known.automaton.dfa.bytes() + ENTRY_BYTES;
        self.bytes.update(|total| total + bytes);
        self.known
            .borrow_mut()
            .entry(canonical)
            .or_insert(known)
            .clone()
    }

    pub(super) fn mirror(&self, automaton: &ByAddress<Automaton>) -> Option<Arc<Automaton>> {
        self.mirrors.borrow().get(automaton).cloned()
    }

    /// Returns the entry, as [`PlanCache::insert`] does.
    pub(super) fn insert_mirror(
        &self,
        automaton: &ByAddress<Automaton>,
        mirror: Automaton,
    ) -> Arc<Automaton> {
        let bytes = automaton.dfa.bytes() + mirror.dfa.bytes() + ENTRY_BYTES;
        self.bytes.update(|total| total + bytes);
        let mut mirrors = self.mirrors.borrow_mut();
        mirrors
            .entry(automaton.clone())
            .or_insert(Arc::new(mirror))
            .clone()
    }

    pub(super) fn suspend(&self, job: Job, work: Suspended) {
        self.suspended.borrow_mut().insert(job, work);
    }

    pub(super) fn take_suspended(&self, job: &Job) -> Option<Suspended> {
        self.suspended.borrow_mut().remove(job)
    }

    pub(super) fn last_winner(&self, race: RaceId) -> Option<Winner> {
        self.winners.borrow().get(&race).copied()
    }

    pub(super) fn end_race(&self, race: RaceId, winner: Winner) {
        self.winners.borrow_mut().insert(race, winner);
        let mut suspended = self.suspended.borrow_mut();
        suspended.retain(|_, work| !work.races.contains(&race));
    }

    pub(super) fn drop_suspended(&self) {
        self.suspended.borrow_mut().clear();
    }

    pub fn clear(&self) {
        self.known.take();
        self.bytes.take();
        self.suspended.take();
        self.winners.take();
        self.mirrors.take();
    }

    /// Lets later commands see through a call of `automaton`, which reads `parameters` and accepts
    /// where `formula` holds.
    pub(in crate::logic) fn define(
        &self,
        automaton: &Arc<Automaton>,
        parameters: &[Var],
        formula: &Node,
    ) {
        self.definitions.remember(automaton, parameters, formula);
    }

    /// The formula that was kept for `automaton`, for another session to inherit.
    pub fn packed_formula(&self, automaton: &Arc<Automaton>) -> Option<Vec<u8>> {
        self.definitions.body(automaton)?.packed(&automaton.tracks)
    }

    /// Lets calls see through the automata that the library has unpacked.
    pub(in crate::logic) fn inherit_formulas(&self, library: &Library) {
        for (automaton, bytes) in library.inheritance.take_formulas() {
            if let Some(body) = Node::unpacked(&bytes, &automaton.tracks, library) {
                self.definitions.insert(&automaton, body);
            }
        }
    }

    /// Drops the suspended work, and everything else too if the cache has grown large. Call this
    /// between commands.
    pub fn trim(&self) {
        self.drop_suspended();
        if self.bytes.get() > tuning::MOST_CACHED_BYTES {
            self.clear();
            self.definitions.prune();
        }
    }
}
