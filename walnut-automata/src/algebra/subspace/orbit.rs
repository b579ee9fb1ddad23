//! Finds the reachable subspace modulo a prime, from random vectors of it.
//!
//! To try each vector of a basis with each matrix would take as many eliminations as the rank times
//! the matrices. Instead a few *chains* start at the first vector, and at each step every chain is multiplied
//! by its own random combination of the identity and the matrices. After `l` steps, a chain is most unlikely
//! to lie in any proper subspace of what `l` matrices can reach. So nearly every vector is new, and if a step
//! brings none, the span is complete.

use num_bigint::BigInt;

use super::SparseRow;
use super::echelon::Echelon;
use super::field::{Field, MOST_PRODUCTS, Residue, multiply_add};
use super::product::{LEAST_PARALLEL_PRODUCTS, PRODUCTS_PER_STEP};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::parallel::fill_chunks;
use crate::random::Random;
use crate::vectorized::vectorized;

/// There are so many chains, whose entries lie side by side for the vector instructions.
const LANES: usize = 8;
/// The most steps of the chains in one block. More would gain little in the products, and cost more within
/// the block.
const MOST_STEPS_IN_BLOCK: usize = MOST_PRODUCTS / LANES;
/// What it costs to copy one entry of a matrix.
const STEPS_PER_ENTRY: usize = 6;

type Lanes = [Residue; LANES];

/// For one column, the entries of each matrix that has any there, each after its row.
type Column = Vec<(usize, Vec<(u32, Residue)>)>;

/// Of the span, only the columns that `is_open` marks.
pub(super) fn span(
    start: &[BigInt],
    matrices: &[Vec<SparseRow>],
    (is_open, field): (&[bool], Field),
    meter: &Meter,
) -> MeteredResult<Echelon> {
    let (columns, entries) = by_column(start.len(), matrices, field, meter)?;
    let mut echelon = Echelon::new(start.len(), field);
    echelon.free.retain(|&column| is_open[column as usize]);
    let mut random = Random::new(field.prime.into());
    let mut chains = Vec::from_iter(start.iter().map(|entry| [field.of(entry); LANES]));
    let products = (entries + start.len()) * LANES;
    let threads = meter.threads_for(products, LEAST_PARALLEL_PRODUCTS);
    // Moves the chains on, and returns where they were.
    let mut step = || -> MeteredResult<Vec<Lanes>> {
        meter.spend(entries + products / PRODUCTS_PER_STEP)?;
        let mut lanes = || std::array::from_fn(|_| narrow(random.bits() % u64::from(field.prime)));
        let factors: Vec<Lanes> = (0..=matrices.len()).map(|_| lanes()).collect();
        let before = chains.clone();
        fill_chunks(&mut chains, threads, |first, part| {
            vectorized(
                #[inline(always)]
                || multiply(part, &columns[first..], &before, &factors, field),
            );
        });
        Ok(before)
    };
    while !echelon.free.is_empty() {
        let steps = (1 + echelon.rank() / (4 * LANES)).min(MOST_STEPS_IN_BLOCK);
        let block: Vec<Vec<Lanes>> = (0..steps).map(|_| step()).collect::<MeteredResult<_>>()?;
        let entry =
            |vector: usize, column: u32| block[vector / LANES][column as usize][vector % LANES];
        let new = echelon.add(steps * LANES, &entry, meter)?;
        if new.last().is_none_or(|last| last / LANES + 1 < steps) {
            break;
        }
        // Where each step reaches few new directions, the chains first run ahead.
        if new.len() < steps * LANES {
            for _ in 0..echelon.rank() {
                step()?;
            }
        }
    }
    Ok(echelon)
}

/// The columns, and how many entries they have.
fn by_column(
    size: usize,
    matrices: &[Vec<SparseRow>],
    field: Field,
    meter: &Meter,
) -> MeteredResult<(Vec<Column>, usize)> {
    let mut columns = vec![Column::new(); size];
    let mut count = 0;
    for (matrix, rows) in matrices.iter().enumerate() {
        for (row, entries) in rows.iter().enumerate() {
            meter.spend(1 + STEPS_PER_ENTRY * entries.len())?;
            count += entries.len();
            for (column, entry) in entries {
                let column = &mut columns[*column as usize];
                let entry = (narrow(row), field.of(entry));
                match column.last_mut() {
                    Some((last, entries)) if *last == matrix && entries.len() < MOST_PRODUCTS => {
                        entries.push(entry);
                    }
                    _ => column.push((matrix, vec![entry])),
                }
            }
        }
    }
    Ok((columns, count))
}

/// Turns a `part` of the `chains` into that of their products. The last of the `factors` is the identity's.
#[inline(always)]
fn multiply(
    part: &mut [Lanes],
    columns: &[Column],
    chains: &[Lanes],
    factors: &[Lanes],
    field: Field,
) {
    let of_identity = &factors[factors.len() - 1];
    for (result, column) in part.iter_mut().zip(columns) {
        for lane in 0..LANES {
            result[lane] = field.product(result[lane], of_identity[lane]);
        }
        for (matrix, entries) in column {
            let mut sums = [0; LANES];
            for &(row, entry) in entries {
                let lanes = &chains[row as usize];
                for lane in 0..LANES {
                    sums[lane] = multiply_add(sums[lane], entry, lanes[lane]);
                }
            }
            let factors = &factors[*matrix];
            for lane in 0..LANES {
                let sum = multiply_add(
                    result[lane].into(),
                    factors[lane],
                    field.reduced(sums[lane]),
                );
                result[lane] = field.reduced(sum);
            }
        }
    }
}
