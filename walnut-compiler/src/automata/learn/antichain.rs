//! A collection of sets of states of which none contains another. This is trusted code.

use crate::automata::bit_set::{Block, is_subset};
use crate::automata::search::NodeId;

/// The minimal sets among those offered, each with the node of the search that it stands for.
#[derive(Clone)]
pub(super) struct Antichain {
    /// The length of one set.
    blocks: usize,
    /// The sets, end to end.
    sets: Vec<Block>,
    nodes: Vec<NodeId>,
}

impl Antichain {
    pub fn new(blocks: usize) -> Self {
        Antichain {
            blocks,
            sets: Vec::new(),
            nodes: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    fn set_at(&self, index: usize) -> &[Block] {
        &self.sets[index * self.blocks..][..self.blocks]
    }

    /// The set of `node`, unless a subset of it has taken its place.
    #[inline(always)]
    pub fn set_of(&self, node: NodeId) -> Option<&[Block]> {
        let index = self.nodes.iter().position(|&kept| kept == node)?;
        Some(self.set_at(index))
    }

    /// The index of the first set that is a subset of `set`.
    #[inline(always)]
    pub fn find_subset_of(&self, set: &[Block]) -> Option<usize> {
        let mut sets = self.sets.chunks_exact(self.blocks);
        sets.position(|kept| is_subset(kept, set))
    }

    /// Adds `set`, of which there must be no subset here, and drops the sets that contain it.
    #[inline(always)]
    pub fn insert(&mut self, set: &[Block], node: NodeId) {
        // Backwards, so that the set that fills a gap has already been compared.
        for index in (0..self.len()).rev() {
            if is_subset(set, self.set_at(index)) {
                self.swap_remove(index);
            }
        }
        self.sets.extend_from_slice(set);
        self.nodes.push(node);
    }

    #[inline(always)]
    fn swap_remove(&mut self, index: usize) {
        self.nodes.swap_remove(index);
        let last_start = self.len() * self.blocks;
        self.sets.copy_within(last_start.., index * self.blocks);
        self.sets.truncate(last_start);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_displaces_just_those_that_contain_it() {
        let mut antichain = Antichain::new(2);
        antichain.insert(&[0b011, 1], 10);
        antichain.insert(&[0b110, 0], 11);
        antichain.insert(&[0b101, 1], 12);
        assert_eq!(antichain.find_subset_of(&[0b111, 0]), Some(1));
        assert_eq!(antichain.find_subset_of(&[0b001, 1]), None);
        antichain.insert(&[0b001, 1], 13);
        let kept = [10, 11, 12, 13].map(|node| antichain.set_of(node));
        assert_eq!(kept, [None, Some(&[0b110, 0][..]), None, Some(&[0b001, 1])]);
    }
}
