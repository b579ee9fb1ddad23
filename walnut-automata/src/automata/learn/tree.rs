//! The discrimination tree (Kearns and Vazirani), which sorts prefixes into the states of a guess.
//!
//! Each inner node holds a suffix, and each leaf is a state. To *sift* a prefix, start at the root
//! and ask at each node whether the prefix followed by that suffix is accepted. For "the last
//! symbol but one is 1", after one split:
//!
//! ```text
//!              suffix ""
//!        rejected /  \ accepted
//!        suffix "0"   state 1: "10", "11"
//!   rejected /  \ accepted
//!  state 0: "", "0"   state 2: "1"
//! ```
//!
//! Any two states are separated by the suffix at their lowest common ancestor. Splitting a state
//! turns its leaf into an inner node. Compared with Angluin's table, a prefix is tested only
//! against the suffixes on its path and not against all of them.

use super::suffixes::{EMPTY_SUFFIX, Suffixes, Test};
use crate::automata::intern::SliceTable;
use crate::automata::stepper::compact::meets;
use crate::automata::{StateId, cost};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// Prefixes are numbered in the order in which they are found. Strings that reach equal sets count
/// as one prefix.
pub(super) type PrefixId = u32;

/// An index of `Tree::nodes`.
pub(super) type NodeIndex = u32;

const ROOT: NodeIndex = 0;

#[derive(Clone, Copy)]
enum Node {
    /// The two children lie next to each other: see [`child`].
    Test {
        test: Test,
        first_child: NodeIndex,
    },
    Leaf(StateId),
    /// A child of the root at which no prefix has arrived.
    Vacant,
}

/// Prefixes that a test rejects go to its first child, and those that it accepts to the second.
#[inline(always)]
fn child(first_child: NodeIndex, is_accepted: bool) -> NodeIndex {
    first_child + NodeIndex::from(is_accepted)
}

struct State {
    /// The prefixes sorted into this state. The first is its *representative*.
    prefixes: Vec<PrefixId>,
    leaf: NodeIndex,
    is_accepting: bool,
}

pub(super) struct Tree {
    /// For each prefix, the set of states that it reaches in the nondeterministic automaton, in
    /// compact form.
    prefixes: SliceTable,
    /// For each prefix, its state in the guess.
    state_of: Vec<StateId>,
    nodes: Vec<Node>,
    states: Vec<State>,
    /// The first prefix of each state. Every probe reads them all, and finds them close together here.
    representatives: Vec<PrefixId>,
    /// The steps taken that the learner has not yet paid for.
    pub unpaid_steps: usize,
}

impl Tree {
    /// A tree that tells only accepted prefixes from rejected ones.
    pub fn new() -> Self {
        let root = Node::Test {
            test: Test::Set(EMPTY_SUFFIX),
            first_child: ROOT + 1,
        };
        Tree {
            prefixes: SliceTable::new(),
            state_of: Vec::new(),
            nodes: vec![root, Node::Vacant, Node::Vacant],
            states: Vec::new(),
            representatives: Vec::new(),
            unpaid_steps: 0,
        }
    }

    #[inline(always)]
    pub fn states(&self) -> usize {
        self.states.len()
    }

    #[inline(always)]
    pub fn prefixes(&self) -> &SliceTable {
        &self.prefixes
    }

    #[inline(always)]
    pub fn state_of(&self, prefix: PrefixId) -> StateId {
        self.state_of[prefix as usize]
    }

    #[inline(always)]
    pub fn representative(&self, state: StateId) -> PrefixId {
        self.representatives[state]
    }

    #[inline(always)]
    pub fn representative_set(&self, state: StateId) -> &[u64] {
        self.prefixes.get(self.representative(state))
    }

    pub fn prefixes_in(&self, state: StateId) -> usize {
        self.states[state].prefixes.len()
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        self.states[state].is_accepting
    }

    /// Prepares for up to `more` calls of [`Tree::sift`].
    #[inline(always)]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        self.prefixes.make_room(more, meter)
    }

    /// Returns the prefix that reaches `set`. A new prefix is sifted down the tree and added to a
    /// state.
    #[inline(always)]
    pub fn sift(&mut self, set: &[u64], suffixes: &Suffixes) -> PrefixId {
        self.sift_from(ROOT, set, suffixes)
    }

    /// Like [`Tree::sift`], for a set whose path is known to pass through `node`.
    #[inline(always)]
    pub fn sift_from(&mut self, node: NodeIndex, set: &[u64], suffixes: &Suffixes) -> PrefixId {
        let prefix = self.prefixes.intern(set);
        let mut steps = cost::INTERN_SET + set.len();
        let is_new = prefix as usize == self.state_of.len();
        if is_new {
            let leaf = self.descend(node, set, suffixes, &mut steps);
            let state = match self.nodes[leaf as usize] {
                Node::Leaf(state) => state,
                _ => {
                    self.representatives.push(prefix);
                    self.new_state(leaf, meets(set, suffixes.set(EMPTY_SUFFIX)))
                }
            };
            self.states[state].prefixes.push(prefix);
            self.state_of.push(state);
        }
        self.unpaid_steps += steps;
        prefix
    }

    /// Where the tests lead `set`, which may be a vacant place. Adds the steps taken to `steps`.
    #[inline(always)]
    pub fn leaf_of(&self, set: &[u64], suffixes: &Suffixes, steps: &mut usize) -> NodeIndex {
        self.descend(ROOT, set, suffixes, steps)
    }

    #[inline(always)]
    fn descend(
        &self,
        mut node: NodeIndex,
        set: &[u64],
        suffixes: &Suffixes,
        steps: &mut usize,
    ) -> NodeIndex {
        while let Node::Test { test, first_child } = self.nodes[node as usize] {
            node = child(first_child, suffixes.passes(set, test, steps));
        }
        node
    }

    fn new_state(&mut self, leaf: NodeIndex, is_accepting: bool) -> StateId {
        let state = StateId::from_index(self.states.len());
        self.nodes[leaf as usize] = Node::Leaf(state);
        self.states.push(State {
            prefixes: Vec::new(),
            leaf,
            is_accepting,
        });
        state
    }

    /// Turns the leaf of `state` into `test`, and moves into a new state the prefixes
    /// on which that test `differs` from the representative. There must be some.
    #[inline(always)]
    pub fn split(
        &mut self,
        state: StateId,
        test: Test,
        suffixes: &Suffixes,
        mut differs: impl FnMut(&Tree, PrefixId) -> bool,
    ) {
        let mut steps = 0;
        let keeps_accepted = suffixes.passes(self.representative_set(state), test, &mut steps);
        let first_child = narrow::<NodeIndex>(self.nodes.len());
        self.nodes.extend([Node::Leaf(state); 2]);
        let old = &mut self.states[state];
        self.nodes[old.leaf as usize] = Node::Test { test, first_child };
        old.leaf = child(first_child, keeps_accepted);
        let mut staying = std::mem::take(&mut old.prefixes);
        // Both parts passed the test at the root alike.
        let is_accepting = old.is_accepting;
        let new_state = self.new_state(child(first_child, !keeps_accepted), is_accepting);

        self.unpaid_steps += steps + cost::split_state(staying.len());
        let leaving = staying.extract_if(.., |prefix| differs(self, *prefix));
        let leaving: Vec<PrefixId> = leaving.collect();
        debug_assert!(!staying.is_empty() && !leaving.is_empty());
        for &prefix in &leaving {
            self.state_of[prefix as usize] = new_state;
        }
        self.representatives.push(leaving[0]);
        self.states[state].prefixes = staying;
        self.states[new_state].prefixes = leaving;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Symbol;
    use crate::automata::samples::nth_from_end;

    #[test]
    fn a_split_sorts_old_and_new_prefixes_alike() {
        let mut suffixes = Suffixes::new(&nth_from_end(3).into(), &[0b1000]);
        let mut tree = Tree::new();
        let prefixes = [0b0001, 0b0101, 0b1001].map(|set| tree.sift(&[set], &suffixes));
        assert_eq!(
            prefixes.map(|prefix| tree.state_of(prefix).index()),
            [0, 0, 1]
        );

        let one_symbol = suffixes
            .prepend(Symbol::FIRST, EMPTY_SUFFIX, &Meter::default())
            .unwrap();
        tree.split(
            StateId::START,
            Test::Set(one_symbol),
            &suffixes,
            |_, prefix| prefix == 1,
        );
        assert_eq!(
            prefixes.map(|prefix| tree.state_of(prefix).index()),
            [0, 2, 1]
        );
        assert_eq!(
            [0, 1, 2].map(|state| tree.is_accepting(StateId::new(state))),
            [false, true, false]
        );

        let later = [0b0011, 0b0111].map(|set| tree.sift(&[set], &suffixes));
        assert_eq!(later.map(|prefix| tree.state_of(prefix).index()), [0, 2]);
    }
}
