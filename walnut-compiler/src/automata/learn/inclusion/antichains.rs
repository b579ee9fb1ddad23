//! Looks for strings that the guess accepts and the automaton rejects, among small sets of states.
//!
//! To reject, every run must fail, so this searches pairs of a state of the guess and a *set* of
//! states. Whatever a set rejects, its subsets reject too. So a pair need not be searched if one
//! with a subset has been (the antichains of De Wulf, Doyen, Henzinger and Raskin). The same holds
//! for a set whose members are simulated (Abdulla, Chen, Holík, Mayr and Vojnar).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::dominance::{Closure, Dominance};
use super::searched::Searched;
use crate::automata::bit_set::{self, BLOCK_BITS};
use crate::automata::learn::findings::Findings;
use crate::automata::search::{NodeId, Paths};
use crate::automata::stepper::compact::Scratch;
use crate::automata::vectorized::vectorized;
use crate::automata::{Dfa, StateId, Symbol, cost};
use crate::base::meter::{Meter, MeteredResult, Stop};

/// The members of all searched sets are numbered by `u32`.
const MOST_MEMBERS: usize = 1 << 31;

/// A pair that has yet to be searched. The order of the fields puts the smallest sets first, since
/// they spare the most others.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    closure_size: usize,
    node: NodeId,
    state: StateId,
    /// The leaders, in compact form.
    set: Box<[u64]>,
}

pub(in crate::automata) struct AntichainSearch {
    guess: Arc<Dfa>,
    dominance: Arc<Dominance>,
    scratch: Scratch,
    frontier: Frontier,
    found: Findings,
    visited: usize,
    members_kept: usize,
    /// For each state of the automaton, the searched sets that have it.
    frequency: Vec<u32>,
}

struct Frontier {
    waiting: BinaryHeap<Reverse<Waiting>>,
    paths: Paths,
    /// By state of the guess.
    searched: Vec<Searched>,
    closure: Closure,
    compact: Vec<u64>,
    unpaid_steps: usize,
}

impl AntichainSearch {
    pub fn new(guess: Arc<Dfa>, dominance: Arc<Dominance>) -> Self {
        let stepper = &dominance.stepper;
        debug_assert_eq!(guess.alphabet.size() as usize, stepper.symbols);
        let mut frontier = Frontier {
            waiting: BinaryHeap::new(),
            paths: Paths::default(),
            searched: vec![Searched::default(); guess.states()],
            closure: dominance.empty_closure(),
            compact: Vec::new(),
            unpaid_steps: guess.states(),
        };
        frontier.waiting.push(Reverse(Waiting {
            closure_size: 0,
            node: frontier.paths.add_root(),
            state: StateId::START,
            set: stepper.compact(&stepper.start).into(),
        }));
        AntichainSearch {
            scratch: stepper.scratch(),
            frontier,
            found: Findings::new(&guess),
            visited: 0,
            members_kept: 0,
            frequency: vec![0; stepper.blocks * BLOCK_BITS],
            guess,
            dominance,
        }
    }

    pub fn has_found_some(&self) -> bool {
        !self.found.strings.is_empty()
    }

    /// Goes on from where the fuel last ran out. Returns the counterexamples; none is a proof.
    pub fn run(&mut self, meter: &Meter) -> MeteredResult<Vec<Vec<Symbol>>> {
        vectorized(
            #[inline(always)]
            || {
                while !self.found.are_enough(self.visited)
                    && let Some(Reverse(pair)) = self.frontier.waiting.pop()
                {
                    self.visit(&pair);
                    if self.members_kept > MOST_MEMBERS {
                        return Err(Stop::TooLarge("its proof has too many sets"));
                    }
                    meter.spend(cost::scattered(std::mem::take(
                        &mut self.frontier.unpaid_steps,
                    )))?;
                }
                Ok(std::mem::take(&mut self.found.strings))
            },
        )
    }

    #[inline(always)]
    fn visit(&mut self, pair: &Waiting) {
        let Self {
            dominance,
            frontier,
            ..
        } = self;
        // A subset may have been searched while it waited.
        if frontier.is_spared(pair.state, &pair.set, dominance) {
            return;
        }
        self.visited += 1;
        let leaders = &frontier.closure.leaders;
        let accepts =
            |&state: &u32| bit_set::contains(&dominance.stepper.accepting, state as usize);
        if self.guess.label(pair.state) != 0 && !leaders.iter().any(accepts) {
            self.found
                .add(frontier.paths.string_to(pair.node), self.visited);
            return;
        }
        frontier.searched[pair.state].add(leaders, &mut self.frequency);
        frontier.unpaid_steps += cost::keep_set(leaders.len());
        self.members_kept += leaders.len();

        // Where the guess has no transition it accepts nothing more, and the search need not go.
        let mut edges = self.guess.row(pair.state).iter().peekable();
        let stepped = dominance.stepper.successors(
            &pair.set,
            &mut self.scratch,
            #[inline(always)]
            |symbol, successor| {
                while let Some(edge) = edges.next_if(|edge| edge.symbol <= symbol) {
                    let set = if edge.symbol == symbol {
                        successor
                    } else {
                        &[]
                    };
                    frontier.reach(edge.target, set, pair.node, edge.symbol, dominance);
                }
            },
        );
        for edge in edges {
            frontier.reach(edge.target, &[], pair.node, edge.symbol, dominance);
        }
        frontier.unpaid_steps += stepped.steps;
    }
}

impl Frontier {
    /// Whether a pair that has been searched stands for this one. Leaves the closure of `set`.
    #[inline(always)]
    fn is_spared(&mut self, state: StateId, set: &[u64], dominance: &Dominance) -> bool {
        self.unpaid_steps += cost::OFFER_SET + dominance.close(set, &mut self.closure);
        self.searched[state].has_one_within(&self.closure, &mut self.unpaid_steps)
    }

    #[inline(always)]
    fn reach(
        &mut self,
        state: StateId,
        set: &[u64],
        parent: NodeId,
        symbol: Symbol,
        dominance: &Dominance,
    ) {
        if self.is_spared(state, set, dominance) {
            return;
        }
        dominance
            .stepper
            .compact_members(&self.closure.leaders, &mut self.compact);
        self.unpaid_steps += cost::keep_set(self.compact.len());
        self.waiting.push(Reverse(Waiting {
            closure_size: self.closure.size,
            node: self.paths.add(parent, symbol),
            state,
            set: self.compact.as_slice().into(),
        }));
    }
}
