//! Learns the minimal automaton of a nondeterministic one (Angluin; Kearns and Vazirani) without visiting its subsets.
//!
//! A prefix is the set of states it reaches, a suffix the set from which it is accepted, and a membership query is
//! whether the two meet. A tree of suffixes sorts prefixes into the states of the hypothesis. Any two of those are
//! told apart by a real suffix, so there are never more than in the minimal automaton. The hypothesis is only a guess
//! until `induction` or `inclusion` proves it.

use std::sync::Arc;

use super::intern::SliceTable;
use super::sets::{for_each_member, meet, size, vectorized};
use super::stepper::Stepper;
use super::{Alphabet, Dfa, Halt, Label, Meter, NONE, StateId, Symbol};

/// One bit for each suffix of a probe.
type Answers = [u64; 4];
const PROBE_WIDTH: usize = 256;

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
}

pub(super) struct Learner {
    forward: Arc<Stepper>,
    backward: Arc<Stepper>,
    prefixes: SliceTable,
    state_of: Vec<StateId>,
    suffixes: SliceTable,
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
    pub fn new(forward: Arc<Stepper>, backward: Arc<Stepper>) -> Self {
        let mut learner = Learner {
            prefixes: SliceTable::new(),
            state_of: Vec::new(),
            suffixes: SliceTable::new(),
            tree: vec![Node::Test { suffix: 0, children: 1 }, Node::Leaf(NONE), Node::Leaf(NONE)],
            states: Vec::new(),
            transitions: Vec::new(),
            promising: vec![0],
            in_tree: vec![true],
            untried: Vec::new(),
            cells: Vec::new(),
            steps: 0,
            forward: forward.clone(),
            backward,
        };
        learner.suffixes.intern(&forward.accepting);
        learner.sort_in(&forward.start);
        learner
    }

    pub fn states(&self) -> usize {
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
                _ => self.new_state(node as u32),
            };
            self.states[state as usize].prefixes.push(prefix);
            self.state_of.push(state);
        }
        prefix
    }

    fn new_state(&mut self, leaf: u32) -> StateId {
        let state = self.states.len() as StateId;
        self.tree[leaf as usize] = Node::Leaf(state);
        self.states.push(State { prefixes: Vec::new(), leaf });
        state
    }

    #[inline(always)]
    fn representative(&self, state: StateId) -> &[u64] {
        self.prefixes.get(self.states[state as usize].prefixes[0])
    }

    fn pay(&mut self, meter: &Meter) -> Halt<()> {
        meter.grow(std::mem::take(&mut self.steps), self.states.len())
    }

    /// Finds the successors of every state that lacks them.
    #[inline(always)]
    fn complete(&mut self, meter: &Meter) -> Halt<()> {
        let (symbols, words) = (self.forward.symbols, self.forward.words);
        while self.transitions.len() < self.states.len() * symbols {
            self.prefixes.make_room(symbols, meter)?;
            let mut cells = std::mem::take(&mut self.cells);
            self.steps +=
                self.forward.step_all(self.representative((self.transitions.len() / symbols) as StateId), &mut cells);
            for next in cells.chunks_exact(words) {
                let prefix = self.sort_in(next);
                self.transitions.push(prefix);
            }
            self.cells = cells;
            self.pay(meter)?;
        }
        Ok(())
    }

    /// Moves the prefixes of `state` that `differs` from its first into a new state. `suffix` tells the two apart.
    #[inline(always)]
    fn split(&mut self, state: StateId, suffix: u32, differs: impl Fn(&Self, u32) -> bool) {
        let first_meets = meet(self.representative(state), self.suffixes.get(suffix));
        let (children, leaf) = (self.tree.len() as u32, self.states[state as usize].leaf);
        self.tree.extend([Node::Leaf(state); 2]);
        self.tree[leaf as usize] = Node::Test { suffix, children };
        self.states[state as usize].leaf = children + u32::from(first_meets);
        let fresh = self.new_state(children + u32::from(!first_meets));
        let mut staying = std::mem::take(&mut self.states[state as usize].prefixes);
        self.steps += 20 + 2 * staying.len();
        let leaving: Vec<u32> = staying.extract_if(.., |prefix| differs(self, *prefix)).collect();
        leaving.iter().for_each(|&prefix| self.state_of[prefix as usize] = fresh);
        (self.states[state as usize].prefixes, self.states[fresh as usize].prefixes) = (staying, leaving);
        if !std::mem::replace(&mut self.in_tree[suffix as usize], true) {
            self.promising.push(suffix);
        }
    }

    #[inline(always)]
    fn add_suffix(&mut self, set: &[u64], meter: &Meter) -> Halt<u32> {
        self.suffixes.make_room(1, meter)?;
        let suffix = self.suffixes.intern(set);
        self.steps += 6 + set.len();
        if suffix as usize == self.in_tree.len() {
            self.in_tree.push(false);
            self.untried.push(suffix);
        }
        Ok(suffix)
    }

    /// Refines the hypothesis by cheap tests until they stop finding states. `proof_cost` is what the last failed
    /// proof cost, which is the alternative.
    pub fn probe(&mut self, proof_cost: u64, meter: &Meter) -> Halt<()> {
        vectorized(
            #[inline(always)]
            || {
                let mut quiet = 0;
                loop {
                    let (before, spent) = (self.states.len(), meter.spent());
                    self.complete(meter)?;
                    let suffixes = self.next_suffixes(meter)?;
                    if suffixes.is_empty() {
                        return Ok(());
                    }
                    self.probe_with(&suffixes, meter)?;
                    self.complete(meter)?;
                    quiet = if self.states.len() > before { 0 } else { quiet + meter.spent() - spent };
                    if quiet > proof_cost / 4 {
                        return Ok(());
                    }
                }
            },
        )
    }

    /// Suffixes to try next: those that split a state, lengthened by one symbol.
    #[inline(always)]
    fn next_suffixes(&mut self, meter: &Meter) -> Halt<Vec<u32>> {
        let width = PROBE_WIDTH.min(64 + 4 * self.states.len());
        let mut cells = std::mem::take(&mut self.cells);
        while self.untried.len() < width
            && let Some(suffix) = self.promising.pop()
        {
            self.steps += self.backward.step_all(self.suffixes.get(suffix), &mut cells);
            for longer in cells.chunks_exact(self.forward.words) {
                self.add_suffix(longer, meter)?;
            }
        }
        self.cells = cells;
        Ok(self.untried.split_off(self.untried.len().saturating_sub(width)))
    }

    /// Tests every prefix against all of `suffixes` at once, and splits states until their prefixes agree.
    #[inline(always)]
    fn probe_with(&mut self, suffixes: &[u32], meter: &Meter) -> Halt<()> {
        let mut columns: Vec<Answers> = vec![[0; 4]; self.forward.words * 64];
        for (bit, &suffix) in suffixes.iter().enumerate() {
            let set = self.suffixes.get(suffix);
            for_each_member(set, |state| columns[state][bit / 64] |= 1 << (bit % 64));
            self.steps += size(set) / 2;
        }
        let oracle = Oracle::new(columns, self.prefixes.len());
        let mut answers: Vec<Answers> = Vec::with_capacity(self.prefixes.len());
        while answers.len() < self.prefixes.len() {
            let first = answers.len();
            meter.reserve((self.prefixes.len() - first) * size_of::<Answers>())?;
            for prefix in first..self.prefixes.len() {
                let (answer, steps) = oracle.ask(self.prefixes.get(prefix as u32));
                answers.push(answer);
                self.steps += steps;
                if self.steps > 1 << 20 {
                    meter.finish(|| self.pay(meter))?;
                }
            }
            for prefix in first..answers.len() {
                loop {
                    let state = self.state_of[prefix];
                    let expected = answers[self.states[state as usize].prefixes[0] as usize];
                    let Some(word) = (0..4).find(|&word| expected[word] != answers[prefix][word]) else { break };
                    let bit = (expected[word] ^ answers[prefix][word]).trailing_zeros();
                    let differs =
                        |_: &Self, other: u32| (answers[other as usize][word] ^ expected[word]) >> bit & 1 == 1;
                    self.split(state, suffixes[word * 64 + bit as usize], differs);
                }
            }
            meter.finish(|| self.complete(meter))?;
        }
        self.pay(meter)
    }

    /// Splits states until the hypothesis is right on `word`. Returns whether it was wrong.
    pub fn correct(&mut self, word: &[Symbol], meter: &Meter) -> Halt<bool> {
        vectorized(
            #[inline(always)]
            || {
                let mut suffixes = vec![self.forward.accepting.clone()];
                for &symbol in word.iter().rev() {
                    let shorter = &suffixes[suffixes.len() - 1];
                    self.steps += 3 * size(shorter) + shorter.len();
                    suffixes.push(self.backward.step(shorter, symbol));
                }
                suffixes.reverse();
                let truth = meet(&self.forward.start, &suffixes[0]);
                let mut was_wrong = false;
                loop {
                    self.complete(meter)?;
                    if self.accepts(word) == truth {
                        return self.pay(meter).map(|()| was_wrong);
                    }
                    was_wrong = true;
                    let mut state = 0;
                    for (&symbol, rest) in word.iter().zip(&suffixes[1..]) {
                        state = self.next(state, symbol);
                        if meet(self.representative(state), rest) != truth {
                            let suffix = self.add_suffix(rest, meter)?;
                            self.split(state, suffix, |learner, prefix| {
                                meet(learner.prefixes.get(prefix), rest) == truth
                            });
                            break;
                        }
                    }
                }
            },
        )
    }

    #[inline(always)]
    fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        self.state_of[self.transitions[state as usize * self.forward.symbols + symbol as usize] as usize]
    }

    fn is_accepting(&self, state: StateId) -> bool {
        meet(self.representative(state), &self.forward.accepting)
    }

    pub fn accepts(&self, word: &[Symbol]) -> bool {
        self.is_accepting(word.iter().fold(0, |state, &symbol| self.next(state, symbol)))
    }

    /// The current guess, without its dead states.
    pub fn hypothesis(&mut self, meter: &Meter) -> Halt<Dfa> {
        self.complete(meter)?;
        let mut dfa = Dfa::under_construction(Alphabet::single(self.forward.symbols as u32));
        for state in 0..self.states.len() as StateId {
            (0..self.forward.symbols as Symbol).for_each(|symbol| dfa.push_edge(symbol, self.next(state, symbol)));
            dfa.end_state(Label::from(self.is_accepting(state)))?;
        }
        meter.spend(dfa.transitions())?;
        dfa.trimmed(meter)
    }
}

/// Says which suffixes of a probe a prefix meets.
enum Oracle {
    /// For each state, the suffixes that contain it.
    ByState(Vec<Answers>),
    /// The same for each value of each byte of a set, which pays when the prefixes are many and the sets short.
    ByByte(Vec<[Answers; 256]>),
}

#[inline(always)]
fn union(left: Answers, right: &Answers) -> Answers {
    std::array::from_fn(|word| left[word] | right[word])
}

impl Oracle {
    #[inline(always)]
    fn new(columns: Vec<Answers>, prefixes: usize) -> Self {
        if prefixes < 512 || columns.len() > 1024 {
            return Oracle::ByState(columns);
        }
        let mut tables = vec![[[0; 4]; 256]; columns.len() / 8];
        for (table, states) in tables.iter_mut().zip(columns.chunks_exact(8)) {
            for byte in 1..256usize {
                table[byte] = union(table[byte & (byte - 1)], &states[byte.trailing_zeros() as usize]);
            }
        }
        Oracle::ByByte(tables)
    }

    #[inline(always)]
    fn ask(&self, set: &[u64]) -> (Answers, usize) {
        let (mut answers, mut lookups) = ([0; 4], 0);
        match self {
            Oracle::ByState(columns) => for_each_member(set, |state| {
                (answers, lookups) = (union(answers, &columns[state]), lookups + 1);
            }),
            Oracle::ByByte(tables) => {
                for (word, tables) in set.iter().zip(tables.as_chunks::<8>().0) {
                    for (byte, table) in word.to_le_bytes().into_iter().zip(tables) {
                        answers = union(answers, &table[usize::from(byte)]);
                    }
                }
                lookups = 8 * set.len();
            }
        }
        (answers, 2 + lookups / 3 + set.len() / 2)
    }
}
