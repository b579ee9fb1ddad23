//! Learns the minimal automaton of a nondeterministic one (Angluin; Kearns and Vazirani) without visiting its subsets.
//!
//! A prefix is the set of states it reaches, a suffix the set from which it is accepted, and a membership query is
//! whether the two meet. A tree of suffixes sorts prefixes into the states of the hypothesis. Any two of those are
//! told apart by a real suffix, so there are never more than in the minimal automaton. The hypothesis is only a guess
//! until `induction` or `inclusion` proves it.

use std::sync::Arc;

use super::intern::SliceTable;
use super::probe::{Answers, PROBE_WIDTH, Probe};
use super::sets::{meet, vectorized};
use super::stepper::Stepper;
use super::suffixes::Suffixes;
use super::{Alphabet, Dfa, Label, NONE, Nfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

/// A probe pays while it finds states at least as cheaply as a proof would, and a failed proof yields about this many.
const STATES_PER_PROOF: u64 = 48;

#[derive(Clone, Copy)]
enum Node {
    /// Prefixes that meet `suffix` go on to node `children + 1`, the others to `children`.
    Test { suffix: u32, children: u32 },
    /// [`NONE`] until a prefix arrives.
    Leaf(StateId),
}

struct State {
    /// The prefixes sorted into this state; the first stands for it.
    prefixes: Vec<u32>,
    leaf: u32,
    is_accepting: bool,
}

pub(super) struct Learner {
    forward: Arc<Stepper>,
    prefixes: SliceTable,
    state_of: Vec<StateId>,
    suffixes: Suffixes,
    tree: Vec<Node>,
    states: Vec<State>,
    /// For each state whose successors are known, the prefix that each symbol leads to.
    transitions: Vec<u32>,
    /// Suffixes that split a state and whose extensions have not been tried.
    promising: Vec<u32>,
    in_tree: Vec<bool>,
    /// Suffixes that no probe has used yet.
    untried: Vec<u32>,
    cells: Vec<u64>,
    steps: usize,
}

impl Learner {
    pub fn new(nfa: &Nfa, forward: Arc<Stepper>) -> Self {
        let mut learner = Learner {
            prefixes: SliceTable::new(),
            state_of: Vec::new(),
            suffixes: Suffixes::new(nfa, &forward.accepting),
            tree: vec![
                Node::Test {
                    suffix: 0,
                    children: 1,
                },
                Node::Leaf(NONE),
                Node::Leaf(NONE),
            ],
            states: Vec::new(),
            transitions: Vec::new(),
            promising: vec![0],
            in_tree: vec![true],
            untried: Vec::new(),
            cells: Vec::new(),
            steps: 0,
            forward: forward.clone(),
        };
        learner.sort_in(&forward.start);
        learner
    }

    fn states(&self) -> usize {
        self.states.len()
    }

    /// Adds a prefix, which needs room in the table, and returns its number.
    #[inline(always)]
    fn sort_in(&mut self, set: &[u64]) -> u32 {
        let prefix = self.prefixes.intern(set);
        self.steps += 6 + set.len();
        if prefix as usize == self.state_of.len() {
            let mut node = 0;
            while let Node::Test { suffix, children } = self.tree[node] {
                node = children as usize + usize::from(meet(set, self.suffixes.get(suffix)));
                self.steps += 2 + set.len() / 16;
            }
            let state = match self.tree[node] {
                Node::Leaf(state) if state != NONE => state,
                _ => self.new_state(node as u32, meet(set, &self.forward.accepting)),
            };
            self.states[state as usize].prefixes.push(prefix);
            self.state_of.push(state);
        }
        prefix
    }

    fn new_state(&mut self, leaf: u32, is_accepting: bool) -> StateId {
        let state = self.states.len() as StateId;
        self.tree[leaf as usize] = Node::Leaf(state);
        self.states.push(State {
            prefixes: Vec::new(),
            leaf,
            is_accepting,
        });
        state
    }

    #[inline(always)]
    fn representative(&self, state: StateId) -> &[u64] {
        self.prefixes.get(self.states[state as usize].prefixes[0])
    }

    fn pay(&mut self, meter: &Meter) -> MeteredResult<()> {
        meter.grow(std::mem::take(&mut self.steps), self.states.len())
    }

    /// Finds the successors of every state that lacks them.
    fn complete(&mut self, meter: &Meter) -> MeteredResult<()> {
        let symbols = self.forward.symbols;
        let words = self.forward.words;
        vectorized(
            #[inline(always)]
            || {
                while self.transitions.len() < self.states.len() * symbols {
                    self.prefixes.make_room(symbols, meter)?;
                    let mut cells = std::mem::take(&mut self.cells);
                    self.steps += self.forward.step_all(
                        self.representative((self.transitions.len() / symbols) as StateId),
                        &mut cells,
                    );
                    for next in cells.chunks_exact(words) {
                        let prefix = self.sort_in(next);
                        self.transitions.push(prefix);
                    }
                    self.cells = cells;
                    self.pay(meter)?;
                }
                Ok(())
            },
        )
    }

    /// Moves the prefixes of `state` that `differs` from its first into a new state. `suffix` tells the two apart.
    #[inline(always)]
    fn split(&mut self, state: StateId, suffix: u32, differs: impl Fn(&Self, u32) -> bool) {
        let first_meets = meet(self.representative(state), self.suffixes.get(suffix));
        let children = self.tree.len() as u32;
        let leaf = self.states[state as usize].leaf;
        self.tree.extend([Node::Leaf(state); 2]);
        self.tree[leaf as usize] = Node::Test { suffix, children };
        self.states[state as usize].leaf = children + u32::from(first_meets);
        let fresh = self.new_state(
            children + u32::from(!first_meets),
            self.states[state as usize].is_accepting,
        );
        let mut staying = std::mem::take(&mut self.states[state as usize].prefixes);
        self.steps += 20 + 2 * staying.len();
        let leaving: Vec<u32> = staying
            .extract_if(.., |prefix| differs(self, *prefix))
            .collect();
        leaving
            .iter()
            .for_each(|&prefix| self.state_of[prefix as usize] = fresh);
        (
            self.states[state as usize].prefixes,
            self.states[fresh as usize].prefixes,
        ) = (staying, leaving);
        if !std::mem::replace(&mut self.in_tree[suffix as usize], true) {
            self.promising.push(suffix);
        }
    }

    #[inline(always)]
    fn prepend(&mut self, symbol: Symbol, suffix: u32, meter: &Meter) -> MeteredResult<u32> {
        let (longer, steps) = self.suffixes.prepend(symbol, suffix, meter)?;
        self.steps += steps;
        if self.in_tree.len() < self.suffixes.len() {
            self.in_tree.push(false);
            self.untried.push(longer);
        }
        Ok(longer)
    }

    /// Refines the hypothesis by cheap tests until they stop finding states. `proof_cost` is what the last failed
    /// proof cost, which is the alternative.
    pub fn probe(&mut self, proof_cost: u64, meter: &Meter) -> MeteredResult<()> {
        loop {
            self.complete(meter)?;
            let before = self.states.len();
            let spent = meter.spent();
            let suffixes = self.next_suffixes(meter)?;
            vectorized(
                #[inline(always)]
                || self.probe_with(&suffixes, meter),
            )?;
            let found = (self.states.len() - before) as u64;
            let proof_cost = proof_cost.max(24 * self.transitions.len() as u64);
            if found * proof_cost
                <= (meter.spent() - spent) * STATES_PER_PROOF.min(1 + before as u64 / 32)
            {
                return Ok(());
            }
        }
    }

    /// Suffixes to try next: those that split a state, lengthened by one symbol.
    #[inline(always)]
    fn next_suffixes(&mut self, meter: &Meter) -> MeteredResult<Vec<u32>> {
        let width = PROBE_WIDTH.min(64 + 4 * self.states.len());
        while self.untried.len() < width
            && let Some(suffix) = self.promising.pop()
        {
            for symbol in 0..self.forward.symbols as Symbol {
                self.prepend(symbol, suffix, meter)?;
            }
        }
        Ok(self
            .untried
            .split_off(self.untried.len().saturating_sub(width)))
    }

    /// Tests every prefix against all of `suffixes` at once, and splits states until their prefixes agree.
    #[inline(always)]
    fn probe_with(&mut self, suffixes: &[u32], meter: &Meter) -> MeteredResult<()> {
        let (probe, steps) = Probe::new(
            suffixes.iter().map(|&suffix| self.suffixes.get(suffix)),
            self.forward.words,
            self.prefixes.len(),
        );
        self.steps += steps;
        meter.reserve(self.prefixes.len() * size_of::<Answers>())?;
        let mut answers = Vec::<Answers>::with_capacity(self.prefixes.len());
        let mut checked = 0;
        while answers.len() < self.prefixes.len() && !suffixes.is_empty() {
            let asked = answers.len()
                ..self
                    .prefixes
                    .len()
                    .min(answers.len() + (1 << 22) / self.forward.words + 1);
            self.steps += probe.ask(&self.prefixes, asked.clone(), meter.threads(), &mut answers);
            meter.finish(|| self.pay(meter))?;
            if asked.end < self.prefixes.len() {
                continue;
            }
            for prefix in std::mem::replace(&mut checked, asked.end)..asked.end {
                loop {
                    let state = self.state_of[prefix];
                    let expected = answers[self.states[state as usize].prefixes[0] as usize];
                    let Some(bit) = expected.first_difference(&answers[prefix]) else {
                        break;
                    };
                    self.split(state, suffixes[bit], |_, other| {
                        answers[other as usize].bit(bit) != expected.bit(bit)
                    });
                }
            }
            meter.finish(|| self.complete(meter))?;
        }
        self.pay(meter)
    }

    /// Learns from groups of words, in each of which the hypothesis is wrong on at least one. Returns whether it was.
    pub fn correct(&mut self, groups: &[Vec<Vec<Symbol>>], meter: &Meter) -> MeteredResult<bool> {
        let verdicts = |learner: &Self, group: &[Vec<Symbol>]| {
            group
                .iter()
                .map(|word| learner.accepts(word))
                .collect::<Vec<_>>()
        };
        let before = groups
            .iter()
            .map(|group| verdicts(self, group))
            .collect::<Vec<_>>();
        let states = self.states();
        for (group, before) in groups.iter().zip(before) {
            // Most mistakes have one cause, and are gone once the first of their kind is mended.
            if verdicts(self, group) == before {
                group
                    .iter()
                    .try_for_each(|word| self.correct_word(word, meter))?;
            }
        }
        Ok(self.states() > states)
    }

    /// Splits states until the hypothesis is right on `word`.
    fn correct_word(&mut self, word: &[Symbol], meter: &Meter) -> MeteredResult<()> {
        vectorized(
            #[inline(always)]
            || {
                let mut suffixes = vec![0; word.len() + 1];
                for (position, &symbol) in word.iter().enumerate().rev() {
                    suffixes[position] = self.prepend(symbol, suffixes[position + 1], meter)?;
                }
                let truth = meet(&self.forward.start, self.suffixes.get(suffixes[0]));
                while self.accepts(word) != truth {
                    let mut state = 0;
                    for (&symbol, &rest) in word.iter().zip(&suffixes[1..]) {
                        state = self.next(state, symbol);
                        if meet(self.representative(state), self.suffixes.get(rest)) != truth {
                            self.split(state, rest, |learner, prefix| {
                                meet(learner.prefixes.get(prefix), learner.suffixes.get(rest))
                                    == truth
                            });
                            break;
                        }
                    }
                    self.complete(meter)?;
                }
                self.pay(meter)
            },
        )
    }

    #[inline(always)]
    fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        self.state_of
            [self.transitions[state as usize * self.forward.symbols + symbol as usize] as usize]
    }

    fn is_accepting(&self, state: StateId) -> bool {
        self.states[state as usize].is_accepting
    }

    fn accepts(&self, word: &[Symbol]) -> bool {
        self.is_accepting(
            word.iter()
                .fold(0, |state, &symbol| self.next(state, symbol)),
        )
    }

    /// The current guess, without its dead states.
    pub fn hypothesis(&mut self, meter: &Meter) -> MeteredResult<Dfa> {
        self.complete(meter)?;
        let mut dfa = Dfa::under_construction(Alphabet::single(self.forward.symbols as u32));
        for state in 0..self.states.len() as StateId {
            (0..self.forward.symbols as Symbol)
                .for_each(|symbol| dfa.push_edge(symbol, self.next(state, symbol)));
            dfa.end_state(Label::from(self.is_accepting(state)))?;
        }
        meter.spend(dfa.transitions())?;
        dfa.trimmed(meter)
    }
}
