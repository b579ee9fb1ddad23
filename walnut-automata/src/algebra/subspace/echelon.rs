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
/// Rows are read in strips of so many tiles, which are long enough for the processor to fetch them ahead.
const STRIP_TILES: usize = 16;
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

    /// Adds `count` vectors, of which `entry(vector, column)` gives the entries. Returns the places of those
    /// that were independent of all before them.
    pub fn add(
        &mut self,
        count: usize,
        entry: impl Fn(usize, u32) -> Residue,
        meter: &Meter,
    ) -> MeteredResult<Vec<usize>> {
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
        let (mut places, block, independent) = vectorized(
            #[inline(always)]
            || eliminated(block, self.field),
        );
        let at_places = |row: &Row| places.iter().map(|&place| row[place]).collect();
        let factors: Vec<Row> = self.rows.iter().map(at_places).collect();
        subtract_product(&mut self.rows, &factors, &block, self.field, meter)?;
        self.pivots
            .extend(places.iter().map(|&place| self.free[place]));
        self.rows.extend(block);

        places.sort_unstable();
        meter.spend(self.rows.len() * (places.len() + self.free.len() / PRODUCTS_PER_STEP))?;
        for row in self.rows.iter_mut().chain([&mut self.free]) {
            remove(row, &places);
        }
        Ok(independent)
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

/// Gauss-Jordan elimination. Returns the pivots, the rows that are not zero, and where those were in the block.
#[inline(always)]
fn eliminated(block: Vec<Row>, field: Field) -> (Vec<usize>, Vec<Row>, Vec<usize>) {
    let mut pivots: Vec<usize> = Vec::new();
    let mut rows: Vec<Row> = Vec::new();
    let mut places = Vec::new();
    for (place, mut row) in block.into_iter().enumerate() {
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
        places.push(place);
    }
    (pivots, rows, places)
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

/// A strip of some of the `rows` is copied to *panels*, one for each tile, which stay in the cache while
/// every target passes over them.
#[inline(always)]
fn subtract_on_one_thread(targets: &mut [Row], factors: &[Row], rows: &[Row], field: Field) {
    let width = rows[0].len();
    let mut panels: [Vec<[Residue; TILE_COLUMNS]>; STRIP_TILES] = Default::default();
    for (first, rows) in (0..).step_by(MOST_PRODUCTS).zip(rows.chunks(MOST_PRODUCTS)) {
        for left in (0..width).step_by(STRIP_TILES * TILE_COLUMNS) {
            panels.iter_mut().for_each(Vec::clear);
            for row in rows {
                for (panel, entries) in panels.iter_mut().zip(row[left..].chunks(TILE_COLUMNS)) {
                    panel.push(padded(entries).map(|entry| field.negated(entry)));
                }
            }
            for (targets, factors) in targets.chunks_mut(TILE_ROWS).zip(factors.chunks(TILE_ROWS)) {
                // A last tile with fewer rows does one of them twice.
                let factors = [&factors[0][first..], &factors[factors.len() - 1][first..]];
                for (panel, left) in panels.iter().zip((left..width).step_by(TILE_COLUMNS)) {
                    let columns = left..width.min(left + TILE_COLUMNS);
                    for (target, sums) in targets.iter_mut().zip(tile(factors, panel)) {
                        add_sums(&mut target[columns.clone()], &sums, field);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn padded(entries: &[Residue]) -> [Residue; TILE_COLUMNS] {
    entries.try_into().unwrap_or_else(|_| {
        let mut padded = [0; TILE_COLUMNS];
        padded[..entries.len()].copy_from_slice(entries);
        padded
    })
}

#[inline(always)]
fn add_sums(entries: &mut [Residue], sums: &[u64; TILE_COLUMNS], field: Field) {
    // A loop of a known length is vectorized.
    let mut results = padded(entries);
    for (entry, sum) in results.iter_mut().zip(sums) {
        *entry = field.reduced(sum.wrapping_add((*entry).into()));
    }
    match <&mut [Residue; TILE_COLUMNS]>::try_from(&mut *entries) {
        Ok(whole) => *whole = results,
        Err(_) => entries.copy_from_slice(&results[..entries.len()]),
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
