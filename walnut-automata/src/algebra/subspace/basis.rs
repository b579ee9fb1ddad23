//! Writes vectors in a basis of sparse integer rows, exactly. That is also the check of the basis.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::{Restriction, SparseRow};
use crate::algebra::lattice::STEPS_PER_PRODUCT;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::parallel::map_chunks;

/// The meter is asked again after the images of so many rows.
const ROWS_BETWEEN_POLLS: usize = 64;

pub(super) struct Basis {
    /// Their first columns, the pivots, increase.
    rows: Vec<SparseRow>,
    /// For each column, the row whose pivot it is.
    row_at: Vec<Option<u32>>,
}

impl Basis {
    pub fn new(rows: Vec<SparseRow>, columns: usize) -> Basis {
        let mut row_at = vec![None; columns];
        for (place, row) in rows.iter().enumerate() {
            row_at[row[0].0 as usize] = Some(narrow(place));
        }
        Basis { rows, row_at }
    }

    /// `None` unless the integer combinations of the rows hold `start`, and each matrix keeps them.
    pub fn restrict(
        self,
        start: &[BigInt],
        matrices: &[Vec<SparseRow>],
        meter: &Meter,
    ) -> MeteredResult<Option<Restriction>> {
        let mut sum = Sum::new(&self);
        sum.add(
            &BigInt::one(),
            &Vec::from_iter((0..).zip(start.iter().cloned())),
        );
        let Some(start) = sum.coordinates() else {
            return Ok(None);
        };
        let mut restricted = vec![Vec::new(); matrices.len()];
        let threads = meter.threads_for(self.rows.len(), ROWS_BETWEEN_POLLS);
        for rows in self.rows.chunks(ROWS_BETWEEN_POLLS) {
            let parts = map_chunks(0..rows.len(), threads, |part| {
                self.images(&rows[part], matrices)
            });
            for (images, products) in parts {
                meter.spend(STEPS_PER_PRODUCT * products)?;
                let Some(images) = images else {
                    return Ok(None);
                };
                for (place, image) in images.into_iter().enumerate() {
                    restricted[place % matrices.len()].push(image);
                }
            }
        }
        Ok(Some(Restriction {
            basis: self.rows,
            start,
            matrices: restricted,
        }))
    }

    /// The coordinates of each of the `rows` times each of the matrices, and the products that they took.
    fn images(
        &self,
        rows: &[SparseRow],
        matrices: &[Vec<SparseRow>],
    ) -> (Option<Vec<SparseRow>>, usize) {
        let mut sum = Sum::new(self);
        let pairs = rows
            .iter()
            .flat_map(|row| matrices.iter().map(move |matrix| (row, matrix)));
        let images = pairs.map(|(row, matrix)| {
            for (column, factor) in row {
                sum.add(factor, &matrix[*column as usize]);
            }
            sum.coordinates()
        });
        let images = images.collect();
        (images, sum.products)
    }
}

/// A sum of multiples of rows. It is stored densely, but only the columns that it touches cost time.
struct Sum<'a> {
    basis: &'a Basis,
    entries: Vec<BigInt>,
    is_touched: Vec<bool>,
    touched_pivots: BinaryHeap<Reverse<u32>>,
    touched_others: Vec<u32>,
    products: usize,
}

impl<'a> Sum<'a> {
    fn new(basis: &'a Basis) -> Self {
        Sum {
            basis,
            entries: vec![BigInt::ZERO; basis.row_at.len()],
            is_touched: vec![false; basis.row_at.len()],
            touched_pivots: BinaryHeap::new(),
            touched_others: Vec::new(),
            products: 0,
        }
    }

    fn add(&mut self, factor: &BigInt, row: &[(u32, BigInt)]) {
        self.products += row.len() + 1;
        for (column, entry) in row {
            let place = *column as usize;
            self.entries[place] += factor * entry;
            if !std::mem::replace(&mut self.is_touched[place], true) {
                match self.basis.row_at[place] {
                    Some(_) => self.touched_pivots.push(Reverse(*column)),
                    None => self.touched_others.push(*column),
                }
            }
        }
    }

    /// The sum in the basis, which leaves it zero. If it has no coordinates, it is of no more use.
    fn coordinates(&mut self) -> Option<SparseRow> {
        let mut coordinates = Vec::new();
        while let Some(Reverse(pivot)) = self.touched_pivots.pop() {
            let place = self.basis.row_at[pivot as usize]?;
            let row = &self.basis.rows[place as usize];
            self.is_touched[pivot as usize] = false;
            let (factor, rest) =
                std::mem::take(&mut self.entries[pivot as usize]).div_rem(&row[0].1);
            if !rest.is_zero() {
                return None;
            }
            if !factor.is_zero() {
                self.add(&-&factor, &row[1..]);
                coordinates.push((place, factor));
            }
        }
        for column in self.touched_others.drain(..) {
            self.is_touched[column as usize] = false;
            if !self.entries[column as usize].is_zero() {
                return None;
            }
        }
        Some(coordinates)
    }
}

/// The sum of two rows, each times its factor.
pub(super) fn combination(
    (first_factor, first): (&BigInt, &SparseRow),
    (second_factor, second): (&BigInt, &SparseRow),
    meter: &Meter,
) -> MeteredResult<SparseRow> {
    let limbs = first_factor.iter_u64_digits().len() + 1;
    meter.spend(STEPS_PER_PRODUCT * limbs * (first.len() + second.len()))?;
    let first = first
        .iter()
        .map(|(column, entry)| (*column, entry * first_factor));
    let second = second
        .iter()
        .map(|(column, entry)| (*column, entry * second_factor));
    Ok(gathered(first.chain(second).collect()))
}

/// The row that has the sum of these `entries` in each column.
pub fn gathered(mut entries: SparseRow) -> SparseRow {
    entries.sort_by_key(|&(column, _)| column);
    entries.dedup_by(|(column, entry), (kept_column, kept)| {
        let is_same = column == kept_column;
        if is_same {
            *kept += &*entry;
        }
        is_same
    });
    entries.retain(|(_, entry)| !entry.is_zero());
    entries
}
