//! Searches for strings that the guess accepts and the automaton rejects, using antichains. This is
//! trusted code.
//!
//! The search visits pairs `(r, M)`, where some string leads the guess to the state `r` and the
//! automaton to the set `M`. A pair is a counterexample if `r` accepts and no member of `M` does.
//!
//! A smaller set rejects more strings. So if `(r, {1, 2})` has been visited, there is no need to
//! visit `(r, {1, 2, 5})`: any counterexample that continues from the second pair also continues
//! from the first. We say that the first pair *subsumes* the second. Only the minimal sets matter,
//! and those form an antichain (De Wulf, Doyen, Henzinger and Raskin). The search takes small sets
//! first, since they subsume the most.
//!
//! Simulation strengthens this (Abdulla, Chen, Holík, Mayr and Vojnar). If state 7 simulates both 1
//! and 2, then `(r, {1, 2})` also subsumes `(r, {7})`. So a set is stored as its maximal states,
//! and is compared by its downward closure: see [`Dominance`].

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::dominance::{Closure, Dominance};
use super::subset_index::SubsetIndex;
use crate::automata::bit_set::{self, WORD_BITS};
use crate::automata::learn::counterexamples::Counterexamples;
use crate::automata::search::{NodeId, Paths};
use crate::automata::stepper::compact::Scratch;
use crate::automata::{Dfa, Edge, StateId, Symbol, cost, tuning};
use crate::meter::{Meter, MeteredResult, Stop};
use crate::parallel::fill_chunks;
use crate::vectorized::vectorized;

/// The members of all searched sets are numbered by `u32`.
const MOST_MEMBERS: usize = 1 << 31;

/// A pair that has yet to be visited. The order of the fields puts the smallest sets first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    closure_size: usize,
    node: NodeId,
    state: StateId,
    /// The maximal states of the set, in compact form.
    set: Box<[u64]>,
}

pub(in crate::automata) struct AntichainSearch {
    claims: Claims,
    waiting: BinaryHeap<Reverse<Waiting>>,
    paths: Paths,
    /// One for each thread.
    workers: Vec<Worker>,
    found: Counterexamples,
    visited: usize,
    steps: usize,
    members_kept: usize,
    /// For each state of the automaton, the searched sets that have it.
    frequency: Vec<u32>,
}

/// The data that the threads share. Each visited pair `(r, M)` *claims* that `M` accepts every
/// string that `r` accepts.
struct Claims {
    guess: Arc<Dfa>,
    dominance: Arc<Dominance>,
    /// For each state of the guess, the sets that have been visited with it.
    searched: Vec<SubsetIndex>,
}

struct Worker {
    scratch: Scratch,
    filter: Filter,
}

/// Collects the pairs that no visited pair subsumes.
struct Filter {
    closure: Closure,
    /// Each still has the node of its parent, and the symbol that leads from there.
    kept: Vec<(Waiting, Symbol)>,
    unpaid_steps: usize,
}

impl AntichainSearch {
    pub fn new(guess: Arc<Dfa>, dominance: Arc<Dominance>) -> Self {
        let stepper = &dominance.stepper;
        debug_assert_eq!(guess.alphabet.size() as usize, stepper.symbols);
        let mut paths = Paths::default();
        let start = Waiting {
            closure_size: 0,
            node: paths.add_root(),
            state: StateId::START,
            set: stepper.compact(&stepper.start).into(),
        };
        AntichainSearch {
            waiting: BinaryHeap::from([Reverse(start)]),
            paths,
            workers: vec![Worker::new(&dominance)],
            found: Counterexamples::new(&guess),
            visited: 0,
            steps: 0,
            members_kept: 0,
            frequency: vec![0; stepper.words * WORD_BITS],
            claims: Claims {
                searched: vec![SubsetIndex::default(); guess.states()],
                guess,
                dominance,
            },
        }
    }

    pub fn has_found_some(&self) -> bool {
        !self.found.strings.is_empty()
    }

    /// Returns the counterexamples. An empty list proves the inclusion. If the fuel runs out, the
    /// next call resumes the work.
    pub fn run(&mut self, meter: &Meter) -> MeteredResult<Vec<Vec<Symbol>>> {
        let mut batch = Vec::new();
        while !self.found.are_enough(self.visited) && !self.waiting.is_empty() {
            let size = self.batch_size(meter.threads());
            vectorized(
                #[inline(always)]
                || self.pop_batch(size, &mut batch),
            );
            if self.members_kept > MOST_MEMBERS {
                return Err(Stop::TooLarge("its proof has too many sets"));
            }
            let steps = self.follow(&batch, meter.threads());
            self.steps += steps;
            meter.spend(cost::scattered(steps))?;
        }
        Ok(std::mem::take(&mut self.found.strings))
    }

    fn batch_size(&self, threads: usize) -> usize {
        if threads == 1 || self.visited == 0 {
            return 1;
        }
        let size = tuning::MOST_STEPS_PER_THREAD.div_ceil(self.steps / self.visited + 1);
        if tuning::WAITING_PAIRS_PER_PAIR * size <= self.waiting.len() {
            size
        } else {
            1
        }
    }

    /// Moves up to `most` pairs from the queue into `batch`. From here on they count as visited.
    #[inline(always)]
    fn pop_batch(&mut self, most: usize, batch: &mut Vec<Waiting>) {
        let filter = &mut self.workers[0].filter;
        batch.clear();
        for _ in 0..tuning::MOST_POPS_PER_PAIR * most {
            let Some(Reverse(pair)) = self.waiting.pop() else {
                return;
            };
            // A pair that subsumes this one may have been visited while it waited.
            if filter.is_subsumed(pair.state, &pair.set, &self.claims) {
                continue;
            }
            self.visited += 1;
            let maximal = &filter.closure.maximal;
            if self.claims.is_refuted(pair.state, maximal) {
                self.found
                    .add(self.paths.string_to(pair.node), self.visited);
                return;
            }
            self.claims.searched[pair.state].add(maximal, &mut self.frequency);
            filter.unpaid_steps += cost::keep_set(maximal.len());
            self.members_kept += maximal.len();
            batch.push(pair);
            if batch.len() == most {
                return;
            }
        }
    }

    /// Queues the successors of `batch` that are not subsumed. Returns the steps taken.
    fn follow(&mut self, batch: &[Waiting], threads: usize) -> usize {
        let threads = threads.min(batch.len()).max(1);
        while self.workers.len() < threads {
            self.workers.push(Worker::new(&self.claims.dominance));
        }
        let workers = &mut self.workers[..threads];
        fill_chunks(workers, threads, |index, assigned| {
            vectorized(
                #[inline(always)]
                || {
                    for pair in batch.iter().skip(index).step_by(threads) {
                        assigned[0].step(pair, &self.claims);
                    }
                },
            )
        });
        let mut steps = 0;
        for Worker { filter, .. } in workers {
            for (mut pair, symbol) in filter.kept.drain(..) {
                pair.node = self.paths.add(pair.node, symbol);
                self.waiting.push(Reverse(pair));
            }
            steps += std::mem::take(&mut filter.unpaid_steps);
        }
        steps
    }
}

impl Claims {
    /// Whether the guess accepts in `state` while none of the `maximal` states accepts.
    #[inline(always)]
    fn is_refuted(&self, state: StateId, maximal: &[u32]) -> bool {
        let accepting = &self.dominance.stepper.accepting;
        let accepts = |&member: &u32| bit_set::contains(accepting, member as usize);
        self.guess.label(state) != 0 && !maximal.iter().any(accepts)
    }
}

impl Worker {
    fn new(dominance: &Dominance) -> Worker {
        Worker {
            scratch: dominance.stepper.scratch(),
            filter: Filter {
                closure: dominance.empty_closure(),
                kept: Vec::new(),
                unpaid_steps: 0,
            },
        }
    }

    /// Offers each successor of `pair` to the filter. Symbols on which the guess has no transition
    /// are skipped, since the guess accepts nothing after them.
    #[inline(always)]
    fn step(&mut self, pair: &Waiting, claims: &Claims) {
        let Worker { scratch, filter } = self;
        let mut edges = claims.guess.row(pair.state).iter().peekable();
        let stepped = claims.dominance.stepper.successors(
            &pair.set,
            scratch,
            #[inline(always)]
            |symbol, successor| {
                while let Some(edge) = edges.next_if(|edge| edge.symbol <= symbol) {
                    let set = if edge.symbol == symbol {
                        successor
                    } else {
                        &[]
                    };
                    filter.offer(pair.node, edge, set, claims);
                }
            },
        );
        for edge in edges {
            filter.offer(pair.node, edge, &[], claims);
        }
        filter.unpaid_steps += stepped.steps;
    }
}

impl Filter {
    /// Whether a visited pair subsumes this one. Leaves the closure of `set` in `self.closure`.
    #[inline(always)]
    fn is_subsumed(&mut self, state: StateId, set: &[u64], claims: &Claims) -> bool {
        self.unpaid_steps += cost::OFFER_SET + claims.dominance.close(set, &mut self.closure);
        claims.searched[state].has_subset_of(&self.closure, &mut self.unpaid_steps)
    }

    /// Keeps a successor unless it is subsumed. `edge` is a transition of the guess, and `set` is
    /// where its symbol leads in the automaton.
    #[inline(always)]
    fn offer(&mut self, parent: NodeId, edge: &Edge, set: &[u64], claims: &Claims) {
        if self.is_subsumed(edge.target, set, claims) {
            return;
        }
        let maximal = claims
            .dominance
            .stepper
            .compact_members(&self.closure.maximal);
        self.unpaid_steps += cost::keep_set(maximal.len());
        let pair = Waiting {
            closure_size: self.closure.size,
            node: parent,
            state: edge.target,
            set: maximal,
        };
        self.kept.push((pair, edge.symbol));
    }
}
