//! Evaluates a count: a row vector, times a matrix for each digit, times a column vector.
//!
//! The sums on the way may be negative, or far larger than the count. So all arithmetic is modulo a
//! power of `2^64`, which the compiler has chosen to exceed every value of the count.

use crate::array::Array;
use crate::integer::{Integer, Width};
use crate::layout::MOST_DIGITS_128;
use crate::reader::Reader;
use crate::split::Chunkers;

/// A count of `N` arguments in tables. Its vectors have `RANK` entries of `LIMBS` words each, which
/// is at least 2.
#[derive(Clone, Copy)]
pub struct Count<'a, const N: usize, const RANK: usize, const LIMBS: usize> {
    chunkers: Chunkers<'a, N>,
    initial: &'a [u8],
    terminal: &'a [u8],
    starts: Array<'a>,
    rows: Array<'a>,
    columns: Array<'a>,
    factors: &'a [u8],
}

impl<'a, const N: usize, const RANK: usize, const LIMBS: usize> Count<'a, N, RANK, LIMBS> {
    pub const fn from_tables(bytes: &'a [u8]) -> Self {
        let mut reader = Reader::new(bytes);
        Count {
            chunkers: Chunkers::read(&mut reader),
            initial: reader.bytes(),
            terminal: reader.bytes(),
            starts: reader.array(),
            rows: reader.array(),
            columns: reader.array(),
            factors: reader.bytes(),
        }
    }

    /// `width` must be the one that the tables were made for. `None` if the count needs more than
    /// 128 bits.
    #[inline(always)]
    pub const fn value(&self, arguments: &[Integer], width: Width) -> Option<Integer> {
        let mut buffer = [0; MOST_DIGITS_128];
        let (symbols, _) = buffer.split_at_mut(self.chunkers.places(width));
        self.chunkers.split(arguments, width, symbols);
        // Padding does not change the initial vector.
        let mut unread = symbols.len();
        while unread > 0 && symbols[unread - 1] == 0 {
            unread -= 1;
        }

        let mut vector = [[0; LIMBS]; RANK];
        let mut index = 0;
        while index < RANK {
            vector[index] = limbs_at(self.initial, index);
            index += 1;
        }
        while unread > 0 {
            unread -= 1;
            vector = self.times_matrix(&vector, symbols[unread] as usize);
        }
        let mut count = [0; LIMBS];
        while index > 0 {
            index -= 1;
            add_product(&mut count, &vector[index], &limbs_at(self.terminal, index));
        }
        within_128_bits(&count)
    }

    #[inline(always)]
    const fn times_matrix(
        &self,
        vector: &[[u64; LIMBS]; RANK],
        symbol: usize,
    ) -> [[u64; LIMBS]; RANK] {
        let mut product = [[0; LIMBS]; RANK];
        let mut entry = self.starts.get(symbol);
        while entry < self.starts.get(symbol + 1) {
            let sum = &mut product[self.columns.get(entry)];
            add_product(
                sum,
                &vector[self.rows.get(entry)],
                &limbs_at(self.factors, entry),
            );
            entry += 1;
        }
        product
    }
}

#[inline(always)]
const fn limbs_at<const LIMBS: usize>(bytes: &[u8], index: usize) -> [u64; LIMBS] {
    let mut limbs = [0; LIMBS];
    let mut limb = 0;
    while limb < LIMBS {
        limbs[limb] = u64::from_le_bytes(bytes.as_chunks().0[index * LIMBS + limb]);
        limb += 1;
    }
    limbs
}

/// Long multiplication, without the limbs that are too high.
#[inline(always)]
const fn add_product<const LIMBS: usize>(
    sum: &mut [u64; LIMBS],
    left: &[u64; LIMBS],
    right: &[u64; LIMBS],
) {
    let mut shift = 0;
    while shift < LIMBS {
        let mut carry = 0;
        let mut limb = shift;
        while limb < LIMBS {
            carry += sum[limb] as u128 + left[limb - shift] as u128 * right[shift] as u128;
            sum[limb] = carry as u64;
            carry >>= u64::BITS;
            limb += 1;
        }
        shift += 1;
    }
}

const fn within_128_bits(limbs: &[u64]) -> Option<Integer> {
    let mut limb = 2;
    while limb < limbs.len() {
        if limbs[limb] != 0 {
            return None;
        }
        limb += 1;
    }
    Some(Integer::unsigned(
        (limbs[1] as u128) << u64::BITS | limbs[0] as u128,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_wrap_around_so_that_they_may_be_negative() {
        let mut sum = [5, 0, 1];
        add_product(&mut sum, &[u64::MAX; 3], &[6, 0, 0]);
        assert_eq!(sum, [u64::MAX, u64::MAX, 0]);
        assert_eq!(within_128_bits(&sum).unwrap().bits, u128::MAX);
        assert!(within_128_bits(&[0, 0, 1]).is_none());
    }
}
