//! Sets of small integers, mostly states, as slices of 64-bit *blocks*.
//!
//! They are plain slices and not a type of their own, since they live end to end in arenas. Member
//! `m` is bit `m % 64` of block `m / 64`.

use super::StateId;

pub(super) type Block = u64;

pub(super) const BLOCK_BITS: usize = Block::BITS as usize;

/// Blocks that are combined before the result is tested: enough for vector instructions, and few
/// enough that a long set can still stop early.
const CHUNK_BLOCKS: usize = 8;

/// The blocks of a set whose members are below `bound`.
pub(super) fn blocks_for(bound: usize) -> usize {
    bound.div_ceil(BLOCK_BITS)
}

pub(super) fn from_states(states: impl IntoIterator<Item = StateId>, blocks: usize) -> Vec<Block> {
    let mut set = vec![0; blocks];
    for state in states {
        insert(&mut set, state.index());
    }
    set
}

#[inline(always)]
pub(super) fn insert(set: &mut [Block], member: usize) {
    set[member / BLOCK_BITS] |= 1 << (member % BLOCK_BITS);
}

#[inline(always)]
pub(super) fn remove(set: &mut [Block], member: usize) {
    set[member / BLOCK_BITS] &= !(1 << (member % BLOCK_BITS));
}

#[inline(always)]
pub(super) fn contains(set: &[Block], member: usize) -> bool {
    (set[member / BLOCK_BITS] >> (member % BLOCK_BITS)) & 1 == 1
}

/// Visits, in order, the members that `block` holds as block number `index` of a set.
#[inline(always)]
pub(super) fn for_each_in_block(index: usize, mut block: Block, visit: &mut impl FnMut(usize)) {
    while block != 0 {
        visit(index * BLOCK_BITS + block.trailing_zeros() as usize);
        // Clears the lowest bit.
        block &= block - 1;
    }
}

#[inline(always)]
pub(super) fn for_each_member(set: &[Block], mut visit: impl FnMut(usize)) {
    for (index, &block) in set.iter().enumerate() {
        for_each_in_block(index, block, &mut visit);
    }
}

#[inline(always)]
pub(super) fn size(set: &[Block]) -> usize {
    set.iter().map(|block| block.count_ones() as usize).sum()
}

/// Looks at every block, which for a short set is faster than a branch on each.
#[inline(always)]
pub(super) fn is_empty(set: &[Block]) -> bool {
    let mut bits = 0;
    for block in set {
        bits |= block;
    }
    bits == 0
}

#[inline(always)]
pub(super) fn add_all(set: &mut [Block], other: &[Block]) {
    for (block, added) in set.iter_mut().zip(other) {
        *block |= added;
    }
}

#[inline(always)]
pub(super) fn remove_all(set: &mut [Block], other: &[Block]) {
    for (block, removed) in set.iter_mut().zip(other) {
        *block &= !removed;
    }
}

/// Whether the sets have a member in common.
#[inline(always)]
pub(super) fn meet(left: &[Block], right: &[Block]) -> bool {
    any_bit(left, right, |left, right| left & right)
}

#[inline(always)]
pub(super) fn is_subset(part: &[Block], whole: &[Block]) -> bool {
    !any_bit(part, whole, |part, whole| part & !whole)
}

/// Whether `combine` leaves a bit in any pair of blocks.
#[inline(always)]
fn any_bit(left: &[Block], right: &[Block], combine: impl Fn(Block, Block) -> Block) -> bool {
    debug_assert_eq!(left.len(), right.len());
    let (left_chunks, left_rest) = left.as_chunks::<CHUNK_BLOCKS>();
    let (right_chunks, right_rest) = right.as_chunks::<CHUNK_BLOCKS>();
    for (left, right) in left_chunks.iter().zip(right_chunks) {
        if any_bit_in_chunk(left, right, &combine) {
            return true;
        }
    }
    any_bit_in_chunk(left_rest, right_rest, &combine)
}

#[inline(always)]
fn any_bit_in_chunk(
    left: &[Block],
    right: &[Block],
    combine: &impl Fn(Block, Block) -> Block,
) -> bool {
    let mut bits = 0;
    for (&left, &right) in left.iter().zip(right) {
        bits |= combine(left, right);
    }
    bits != 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::samples::members;

    /// One whole chunk and two blocks more.
    fn set(states: &[u32]) -> Vec<Block> {
        from_states(states.iter().copied().map(StateId::new), CHUNK_BLOCKS + 2)
    }

    #[test]
    fn members_come_back_in_order() {
        assert_eq!([0, 1, 64, 65].map(blocks_for), [0, 1, 1, 2]);
        let states = set(&[600, 64, 0, 63]);
        assert_eq!(states[..2], [1 | 1 << 63, 1]);
        assert_eq!(members(&states), [0, 63, 64, 600]);
        assert_eq!(size(&states), 4);
        assert_eq!(
            [64, 65].map(|state| contains(&states, state)),
            [true, false]
        );
        assert!(!is_empty(&states) && is_empty(&set(&[])));
    }

    #[test]
    fn comparisons_see_whole_chunks_and_the_rest() {
        for state in [3, 511, 512, 639] {
            assert!(meet(&set(&[1, state]), &set(&[2, state])));
            assert!(!meet(&set(&[1, state]), &set(&[2])));
            assert!(is_subset(&set(&[state]), &set(&[1, state])));
            assert!(!is_subset(&set(&[1, state]), &set(&[1])));
        }
    }

    #[test]
    fn sets_are_united_and_subtracted_in_place() {
        let mut states = set(&[1, 100]);
        add_all(&mut states, &set(&[100, 200]));
        assert_eq!(members(&states), [1, 100, 200]);
        remove_all(&mut states, &set(&[100, 300]));
        assert_eq!(members(&states), [1, 200]);
    }
}
