//! A basis in reduced row echelon form modulo a prime, to which vectors are added a block at a time.
//!
//! Each row has a 1 in its pivot column, where all the others have 0. So only the other columns, the
//! *free* ones, are stored. Nearly all the work is two products of matrices for each block, which keep
//! their operands in the cache and run on all threads.

use super::field::{Field, MOST_PRODUCTS, Residue, multiply_add};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::parallel::fill_chunks;
use crate::vectorized::vectorized;

/// A tile of so many rows and columns of a product fills the vector registers.
const TILE_ROWS: usize = 2;
const TILE_COLUMNS: usize = 16;
/// So many products of residues take one step.
pub(super) const PRODUCTS_PER_STEP: usize = 16;
/// Fewer products than this are not worth a thread.
pub(super) const LEAST_PARALLEL_PRODUCTS: usize = 1 << 21;

type Row = Vec<Residue>;

pub(super) struct Echelon {
    field: Field,
    /// For each row, its first column that is not zero.
    pub pivots: Vec<u32>,
    /// In increasing order.
    pub free: Vec<u32>,
    /// Their entries in the free columns.
    pub rows: Vec<Row>,
}

impl Echelon {
    pub fn new(columns: usize, field: Field) -> Echelon {
        Echelon {
            field,
            pivots: Vec::new(),
            free: (0..narrow(columns)).collect(),
            rows: Vec::new(),
        }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds `count` vectors, of which `entry(vector, column)` gives the entries. Returns how many were
    /// independent.
    pub fn add(
        &mut self,
        count: usize,
        entry: impl Fn(usize, u32) -> Residue,
        meter: &Meter,
    ) -> MeteredResult<usize> {
        meter.reserve_each(count * self.free.len(), size_of::<Residue>())?;
        let in_columns = |columns: &[u32]| -> Vec<Row> {
            let row = |vector| {
                columns
                    .iter()
                    .map(|&column| entry(vector, column))
                    .collect()
            };
            (0..count).map(row).collect()
        };
        let mut block = in_columns(&self.free);
        subtract_product(
            &mut block,
            &in_columns(&self.pivots),
            &self.rows,
            self.field,
            meter,
        )?;
        meter.spend(count * count * self.free.len() / PRODUCTS_PER_STEP)?;
        let (places, block) = vectorized(
            #[inline(always)]
            || eliminated(block, self.field),
        );
        let at_places = |row: &Row| places.iter().map(|&place| row[place]).collect();
        let factors: Vec<Row> = self.rows.iter().map(at_places).collect();
        subtract_product(&mut self.rows, &factors, &block, self.field, meter)?;
        self.pivots
            .extend(places.iter().map(|&place| self.free[place]));
        self.rows.extend(block);

        let mut places = places;
        places.sort_unstable();
        meter.spend(self.rows.len() * (places.len() + self.free.len() / PRODUCTS_PER_STEP))?;
        for row in self.rows.iter_mut().chain([&mut self.free]) {
            remove(row, &places);
        }
        Ok(places.len())
    }
}

/// Removes the entries at these increasing `places`.
fn remove(row: &mut Vec<u32>, places: &[usize]) {
    let ends = places.iter().skip(1).copied().chain([row.len()]);
    for (removed, (&place, end)) in places.iter().zip(ends).enumerate() {
        row.copy_within(place + 1..end, place - removed);
    }
    row.truncate(row.len() - places.len());
    if row.capacity() > 2 * row.len() {
        row.shrink_to_fit();
    }
}

/// Gauss-Jordan elimination. Returns the rows that are not zero, and before them their pivots.
#[inline(always)]
fn eliminated(block: Vec<Row>, field: Field) -> (Vec<usize>, Vec<Row>) {
    let mut pivots: Vec<usize> = Vec::new();
    let mut rows: Vec<Row> = Vec::new();
    for mut row in block {
        for (&pivot, earlier) in pivots.iter().zip(&rows) {
            clear(&mut row, pivot, earlier, field);
        }
        let Some(pivot) = row.iter().position(|&entry| entry != 0) else {
            continue;
        };
        let inverse = field.inverse(row[pivot]);
        for entry in &mut row {
            *entry = field.product(*entry, inverse);
        }
        for earlier in &mut rows {
            clear(earlier, pivot, &row, field);
        }
        pivots.push(pivot);
        rows.push(row);
    }
    (pivots, rows)
}

/// Subtracts the multiple of `row` that makes `target` zero at that row's `pivot`.
#[inline(always)]
fn clear(target: &mut [Residue], pivot: usize, row: &[Residue], field: Field) {
    let factor = field.negated(target[pivot]);
    for (entry, &other) in target[pivot..].iter_mut().zip(&row[pivot..]) {
        *entry = field.reduced(multiply_add((*entry).into(), factor, other));
    }
}

/// `targets -= factors * rows`, as matrices.
fn subtract_product(
    targets: &mut [Row],
    factors: &[Row],
    rows: &[Row],
    field: Field,
    meter: &Meter,
) -> MeteredResult<()> {
    let products = targets.len() * rows.len() * rows.first().map_or(0, Vec::len);
    meter.spend(products / PRODUCTS_PER_STEP)?;
    if products == 0 {
        return Ok(());
    }
    let threads = if products < LEAST_PARALLEL_PRODUCTS {
        1
    } else {
        meter.threads()
    };
    fill_chunks(targets, threads, |first, targets| {
        let factors = &factors[first..first + targets.len()];
        vectorized(
            #[inline(always)]
            || subtract_on_one_thread(targets, factors, rows, field),
        );
    });
    Ok(())
}

/// A few columns of some of the `rows` are copied to a *panel*, which stays in the nearest cache while
/// every target passes over it.
#[inline(always)]
fn subtract_on_one_thread(targets: &mut [Row], factors: &[Row], rows: &[Row], field: Field) {
    let width = rows[0].len();
    let mut panel = Vec::new();
    for (first, rows) in (0..).step_by(MOST_PRODUCTS).zip(rows.chunks(MOST_PRODUCTS)) {
        for left in (0..width).step_by(TILE_COLUMNS) {
            let columns = left..width.min(left + TILE_COLUMNS);
            panel.clear();
            for row in rows {
                let mut negated = [0; TILE_COLUMNS];
                for (copy, &entry) in negated.iter_mut().zip(&row[columns.clone()]) {
                    *copy = field.negated(entry);
                }
                panel.push(negated);
            }
            for (targets, factors) in targets.chunks_mut(TILE_ROWS).zip(factors.chunks(TILE_ROWS)) {
                // A last tile with fewer rows does one of them twice.
                let factors = std::array::from_fn(|row| &factors[row % factors.len()][first..]);
                for (target, sums) in targets.iter_mut().zip(tile(factors, &panel)) {
                    for (entry, sum) in target[columns.clone()].iter_mut().zip(sums) {
                        *entry = field.reduced(sum.wrapping_add((*entry).into()));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn tile(
    factors: [&[Residue]; TILE_ROWS],
    panel: &[[Residue; TILE_COLUMNS]],
) -> [[u64; TILE_COLUMNS]; TILE_ROWS] {
    let [mut upper, mut lower] = [[0; TILE_COLUMNS]; TILE_ROWS];
    for ((entries, &above), &below) in panel.iter().zip(factors[0]).zip(factors[1]) {
        for column in 0..TILE_COLUMNS {
            upper[column] = multiply_add(upper[column], above, entries[column]);
            lower[column] = multiply_add(lower[column], below, entries[column]);
        }
    }
    [upper, lower]
}
