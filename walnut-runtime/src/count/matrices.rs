//! Evaluates a count as a row vector, times a matrix for each digit, times a column vector.

use super::limbs::{add_product, limbs_at};
use crate::array::Array;
use crate::integer::{Integer, Width};
use crate::layout::MOST_DIGITS_128;
use crate::reader::Reader;
use crate::split::Chunkers;

/// The MATRICES section of the [layout](crate::layout), with the chunkers before it.
#[derive(Clone, Copy)]
pub(super) struct Matrices<'a, const N: usize, const RANK: usize, const LIMBS: usize> {
    chunkers: Chunkers<'a, N>,
    initial: &'a [u8],
    terminal: &'a [u8],
    starts: Array<'a>,
    rows: Array<'a>,
    columns: Array<'a>,
    factors: &'a [u8],
}

impl<'a, const N: usize, const RANK: usize, const LIMBS: usize> Matrices<'a, N, RANK, LIMBS> {
    pub const fn read(reader: &mut Reader<'a>) -> Self {
        Matrices {
            chunkers: Chunkers::read(reader),
            initial: reader.bytes(),
            terminal: reader.bytes(),
            starts: reader.array(),
            rows: reader.array(),
            columns: reader.array(),
            factors: reader.bytes(),
        }
    }

    #[inline(always)]
    pub const fn value(&self, arguments: &[Integer], width: Width) -> [u64; LIMBS] {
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
        count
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
