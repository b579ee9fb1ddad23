//! The product of two matrices modulo a prime, which is nearly all the work of an elimination.
//!
//! It is calculated in floating point, which vector instructions multiply three times as fast as integers.
//! Nothing is rounded: each factor is an integer of at most 22 bits, so the sums stay below 2^53.

use super::field::{Field, MOST_PRODUCTS, Residue};
use crate::meter::{Meter, MeteredResult};
use crate::parallel::fill_chunks;
use crate::vectorized::vectorized;

/// The sums of a tile of so many rows and columns fill the vector registers.
const TILE_ROWS: usize = 4;
const TILE_COLUMNS: usize = 8;
/// The *panels* of a strip of so many tiles stay in the cache while every target passes over them.
const STRIP_TILES: usize = 24;
/// So many products of residues take one step.
pub(super) const PRODUCTS_PER_STEP: usize = 64;
/// Fewer products than this are not worth a thread.
pub(super) const LEAST_PARALLEL_PRODUCTS: usize = 1 << 21;
/// A sum with this has no bits after the point, and has the other term in its low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

pub(super) type Row = Vec<Residue>;

/// `targets -= factors * rows`, as matrices.
pub(super) fn subtract_product(
    targets: &mut [Row],
    factors: &[Row],
    rows: &[Row],
    field: Field,
    meter: &Meter,
) -> MeteredResult<()> {
    for (first, rows) in (0..).step_by(MOST_PRODUCTS).zip(rows.chunks(MOST_PRODUCTS)) {
        let products = targets.len() * rows.len() * rows[0].len();
        meter.spend(products / PRODUCTS_PER_STEP)?;
        let threads = meter.threads_for(products, LEAST_PARALLEL_PRODUCTS);
        fill_chunks(targets, threads, |place, targets| {
            let factors = factors[place..place + targets.len()].chunks(TILE_ROWS);
            let factors = factors.map(|tile| by_column(tile, first..first + rows.len(), field));
            let factors = Vec::from_iter(factors);
            vectorized(
                #[inline(always)]
                || subtract_on_one_thread(targets, &factors, rows, field),
            );
        });
    }
    Ok(())
}

/// These `columns` of the rows of a tile, one after another. Missing rows are 0.
fn by_column(tile: &[Row], columns: std::ops::Range<usize>, field: Field) -> Vec<[f64; TILE_ROWS]> {
    let mut packed = vec![[0.0; TILE_ROWS]; columns.len()];
    for (lane, row) in tile.iter().enumerate() {
        for (lanes, &entry) in packed.iter_mut().zip(&row[columns.clone()]) {
            lanes[lane] = field.nearest_to_zero(entry).into();
        }
    }
    packed
}

#[inline(always)]
fn subtract_on_one_thread(
    targets: &mut [Row],
    factors: &[Vec<[f64; TILE_ROWS]>],
    rows: &[Row],
    field: Field,
) {
    let width = rows[0].len();
    let tiles = STRIP_TILES.min(width.div_ceil(TILE_COLUMNS));
    let mut panels = vec![vec![[0.0; TILE_COLUMNS]; rows.len()]; tiles];
    for left in (0..width).step_by(STRIP_TILES * TILE_COLUMNS) {
        for (depth, row) in rows.iter().enumerate() {
            for (panel, entries) in panels.iter_mut().zip(row[left..].chunks(TILE_COLUMNS)) {
                let (entries, lanes) = (padded(entries), &mut panel[depth]);
                for lane in 0..TILE_COLUMNS {
                    lanes[lane] = field.nearest_to_zero(entries[lane]).into();
                }
            }
        }
        for (targets, factors) in targets.chunks_mut(TILE_ROWS).zip(factors) {
            for (panel, left) in panels.iter().zip((left..width).step_by(TILE_COLUMNS)) {
                let columns = left..width.min(left + TILE_COLUMNS);
                let sums = tile(factors, panel);
                for (target, sums) in targets.iter_mut().zip(&sums) {
                    subtract_sums(&mut target[columns.clone()], sums, field);
                }
            }
        }
    }
}

/// Loops of a known length are vectorized.
#[inline(always)]
fn padded(entries: &[Residue]) -> [Residue; TILE_COLUMNS] {
    if let Ok(whole) = entries.try_into() {
        return whole;
    }
    let mut padded = [0; TILE_COLUMNS];
    padded[..entries.len()].copy_from_slice(entries);
    padded
}

#[inline(always)]
#[allow(clippy::cast_possible_truncation)]
fn subtract_sums(entries: &mut [Residue], sums: &[f64; TILE_COLUMNS], field: Field) {
    let prime = f64::from(field.prime);
    let inverse = prime.recip();
    let mut results = padded(entries);
    for lane in 0..TILE_COLUMNS {
        let difference = f64::from(results[lane].cast_signed()) - sums[lane];
        // This is the nearest quotient or nearly so, and so the remainder is smaller than the prime.
        let quotient = (difference * inverse + ROUNDER) - ROUNDER;
        let remainder = (difference - quotient * prime + ROUNDER).to_bits() as u32;
        results[lane] = remainder.min(remainder.wrapping_add(field.prime));
    }
    match <&mut [Residue; TILE_COLUMNS]>::try_from(&mut *entries) {
        Ok(whole) => *whole = results,
        Err(_) => entries.copy_from_slice(&results[..entries.len()]),
    }
}

#[inline(always)]
fn tile(
    factors: &[[f64; TILE_ROWS]],
    panel: &[[f64; TILE_COLUMNS]],
) -> [[f64; TILE_COLUMNS]; TILE_ROWS] {
    let mut sums = [[0.0; TILE_COLUMNS]; TILE_ROWS];
    for (factors, entries) in factors.iter().zip(panel) {
        for row in 0..TILE_ROWS {
            for column in 0..TILE_COLUMNS {
                sums[row][column] += factors[row] * entries[column];
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::seeds;

    #[test]
    fn the_product_is_exact_at_the_largest_entries() {
        for (seed, field) in seeds(12).zip(Vec::from_iter(Field::all()).into_iter().rev().cycle()) {
            let mut rng = Rng::with_seed(seed);
            let (prime, is_extreme) = (field.prime, seed % 2 == 0);
            let [height, depth, width] = [10, 600, 210].map(|most| rng.usize(1..most));
            let mut matrix = |rows: usize, columns: usize| -> Vec<Row> {
                let mut entry = || {
                    if is_extreme {
                        prime / 2 - rng.u32(..2)
                    } else {
                        rng.u32(..prime)
                    }
                };
                Vec::from_iter((0..rows).map(|_| (0..columns).map(|_| entry()).collect()))
            };
            let before = matrix(height, width);
            let (factors, rows) = (matrix(height, depth), matrix(depth, width));
            let mut after = before.clone();
            subtract_product(&mut after, &factors, &rows, field, &Meter::default()).unwrap();
            for (row, column) in (0..height * width).map(|cell| (cell / width, cell % width)) {
                let products =
                    (0..depth).map(|k| u64::from(factors[row][k]) * u64::from(rows[k][column]));
                let restored =
                    (products.sum::<u64>() + u64::from(after[row][column])) % u64::from(prime);
                assert!(after[row][column] < prime);
                assert_eq!(restored, before[row][column].into());
            }
        }
    }
}
