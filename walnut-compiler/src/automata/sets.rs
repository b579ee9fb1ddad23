//! Sets of states as bits, and the switch to vector instructions.

use super::StateId;

/// Runs `work` compiled for AVX2 if this processor has it. Mark the closure `#[inline(always)]`.
#[inline(always)]
pub(super) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") {
            // SAFETY: the features were just detected. Only `unsafe` can choose instructions at run time.
            #[allow(unsafe_code)]
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

pub(super) fn words_for(states: usize) -> usize {
    states.div_ceil(64)
}

pub(super) fn set_of(members: impl IntoIterator<Item = StateId>, words: usize) -> Vec<u64> {
    let mut set = vec![0; words];
    members
        .into_iter()
        .for_each(|state| set[state as usize / 64] |= 1 << (state % 64));
    set
}

#[inline(always)]
pub(super) fn for_each_member(set: &[u64], mut visit: impl FnMut(usize)) {
    for (index, &word) in set.iter().enumerate() {
        let mut rest = word;
        while rest != 0 {
            visit(index * 64 + rest.trailing_zeros() as usize);
            rest &= rest - 1;
        }
    }
}

#[inline(always)]
pub(super) fn size(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub(super) fn add_all(set: &mut [u64], other: &[u64]) {
    set.iter_mut()
        .zip(other)
        .for_each(|(word, more)| *word |= more);
}

/// Whether `combine` leaves a bit anywhere. Blocks vectorize, and a long set can still stop early.
#[inline(always)]
fn any_bit(left: &[u64], right: &[u64], combine: impl Fn(u64, u64) -> u64) -> bool {
    let block = |left: &[u64], right: &[u64]| {
        left.iter()
            .zip(right)
            .fold(0, |bits, (&a, &b)| bits | combine(a, b))
            != 0
    };
    let (left_blocks, left_rest) = left.as_chunks::<8>();
    let (right_blocks, right_rest) = right.as_chunks::<8>();
    left_blocks
        .iter()
        .zip(right_blocks)
        .any(|(a, b)| block(a, b))
        || block(left_rest, right_rest)
}

#[inline(always)]
pub(super) fn meet(left: &[u64], right: &[u64]) -> bool {
    any_bit(left, right, |a, b| a & b)
}

#[inline(always)]
pub(super) fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    !any_bit(part, whole, |a, b| a & !b)
}
