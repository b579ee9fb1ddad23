//! A basis in reduced row echelon form modulo a prime, to which vectors are added a block at a time.
//!
//! Each row has a 1 in its pivot column, where all the others have 0. So only the other columns, the
//! *free* ones, are stored. Nearly all the work is two products of matrices for each block.

use super::field::{Field, Residue, multiply_add};
use super::product::{PRODUCTS_PER_STEP, Row, subtract_product};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::vectorized::vectorized;

/// A block of more vectors than this is eliminated in parts of this size, by products again.
const MOST_PLAIN_ROWS: usize = 16;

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
        entry: &dyn Fn(usize, u32) -> Residue,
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
        let Eliminated {
            pivots: mut places,
            rows: block,
            independent,
        } = if count <= MOST_PLAIN_ROWS {
            meter.spend(count * count * self.free.len() / 4)?;
            vectorized(
                #[inline(always)]
                || eliminated(block, self.field),
            )
        } else {
            eliminated_in_parts(&block, self.field, meter)?
        };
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

/// A block in reduced row echelon form.
struct Eliminated {
    pivots: Vec<usize>,
    /// Those that are not zero, with all their columns.
    rows: Vec<Row>,
    /// Where they were in the block.
    independent: Vec<usize>,
}

fn eliminated_in_parts(block: &[Row], field: Field, meter: &Meter) -> MeteredResult<Eliminated> {
    let width = block[0].len();
    let mut inner = Echelon::new(width, field);
    let mut independent = Vec::new();
    for (first, part) in (0..)
        .step_by(MOST_PLAIN_ROWS)
        .zip(block.chunks(MOST_PLAIN_ROWS))
    {
        let new = inner.add(part.len(), &|row, column| part[row][column as usize], meter)?;
        independent.extend(new.iter().map(|place| first + place));
    }
    let pivots = Vec::from_iter(inner.pivots.iter().map(|&pivot| pivot as usize));
    let widened = |(&pivot, entries): (&usize, &Row)| {
        let mut row = vec![0; width];
        row[pivot] = 1;
        for (&column, &entry) in inner.free.iter().zip(entries) {
            row[column as usize] = entry;
        }
        row
    };
    Ok(Eliminated {
        rows: pivots.iter().zip(&inner.rows).map(widened).collect(),
        pivots,
        independent,
    })
}

/// Gauss-Jordan elimination.
#[inline(always)]
fn eliminated(block: Vec<Row>, field: Field) -> Eliminated {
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
    Eliminated {
        pivots,
        rows,
        independent: places,
    }
}

/// Subtracts the multiple of `row` that makes `target` zero at that row's `pivot`.
#[inline(always)]
fn clear(target: &mut [Residue], pivot: usize, row: &[Residue], field: Field) {
    let factor = field.negated(target[pivot]);
    for (entry, &other) in target[pivot..].iter_mut().zip(&row[pivot..]) {
        *entry = field.reduced(multiply_add((*entry).into(), factor, other));
    }
}
