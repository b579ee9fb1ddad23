//! Sorts prefixes into the classes that the terms cannot tell apart.
//!
//! The prefixes come in order, so that each has no more terms than those before. A tree of tests,
//! as in Morrison's PATRICIA, leads each to the only class that it can belong to.

use rustc_hash::FxHashMap;
use walnut_automata::automata::StateId;
use walnut_automata::meter::{Meter, MeteredResult};

use super::number::Number;
use super::sample::{Evidence, Prefix, Sample, Suffix};

/// The kind of a prefix, and its first match.
type Beginning<N> = ([StateId; 2], Option<(Suffix, Evidence<N>)>);

struct Node<N> {
    /// The first state below it.
    state: usize,
    /// The states below agree on the suffixes before this one. `None` for a leaf.
    test: Option<Suffix>,
    branches: Vec<(Evidence<N>, usize)>,
}

impl<N> Node<N> {
    fn leaf(state: usize) -> Node<N> {
        Node {
            state,
            test: None,
            branches: Vec::new(),
        }
    }
}

pub(super) struct Classes<N> {
    /// The first prefix of each state.
    pub prefixes: Vec<Prefix<N>>,
    nodes: Vec<Node<N>>,
    /// A tree for each kind of prefix and first term. In one tree for all, the first terms of a
    /// function would make a long chain of tests.
    roots: FxHashMap<Beginning<N>, usize>,
}

impl<N: Number> Classes<N> {
    pub fn new() -> Self {
        Classes {
            prefixes: Vec::new(),
            nodes: Vec::new(),
            roots: FxHashMap::default(),
        }
    }

    /// A state that no other prefix will join.
    pub fn add_alone(&mut self, prefix: Prefix<N>) -> usize {
        self.prefixes.push(prefix);
        self.prefixes.len() - 1
    }

    /// The state of `prefix`, which may be new.
    pub fn state_of(
        &mut self,
        prefix: Prefix<N>,
        sample: &Sample<N>,
        meter: &Meter,
    ) -> MeteredResult<usize> {
        let key = (prefix.kind(), sample.first_match(&prefix));
        let Some(&root) = self.roots.get(&key) else {
            self.roots.insert(key, self.nodes.len());
            return Ok(self.add_leaf(prefix));
        };
        let likeliest = self.nodes[self.descend(root, &prefix, sample, None)].state;
        let other = &self.prefixes[likeliest];
        let Some(suffix) = sample.first_difference(&prefix, other, meter)? else {
            return Ok(likeliest);
        };
        let [evidence, other_evidence] =
            [&prefix, other].map(|side| sample.evidence(side, suffix).flatten());

        let parent = self.descend(root, &prefix, sample, Some(suffix));
        if self.nodes[parent].test != Some(suffix) {
            let test = Node {
                state: self.nodes[parent].state,
                test: Some(suffix),
                branches: vec![(other_evidence, self.nodes.len())],
            };
            let moved = std::mem::replace(&mut self.nodes[parent], test);
            self.nodes.push(moved);
        }
        let leaf = self.nodes.len();
        self.nodes[parent].branches.push((evidence, leaf));
        Ok(self.add_leaf(prefix))
    }

    fn add_leaf(&mut self, prefix: Prefix<N>) -> usize {
        let state = self.add_alone(prefix);
        self.nodes.push(Node::leaf(state));
        state
    }

    /// Follows the tests for as long as `prefix` has a branch, but not those from `end` on.
    fn descend(
        &self,
        mut node: usize,
        prefix: &Prefix<N>,
        sample: &Sample<N>,
        end: Option<Suffix>,
    ) -> usize {
        while let Some(test) = self.nodes[node].test
            && end.is_none_or(|end| test < end)
            && let Some(evidence) = sample.evidence(prefix, test)
            && let Some(&(_, next)) = self.nodes[node]
                .branches
                .iter()
                .find(|(key, _)| *key == evidence)
        {
            node = next;
        }
        node
    }
}
