//! Brings a count to the least rank, by Schützenberger's method: keep only the vectors that the column
//! reaches, and then only those that the row does.

use std::cell::Cell;

use num_bigint::BigInt;
use walnut_automata::algebra::lattice::{Lattice, dot, is_zero};
use walnut_automata::algebra::subspace::{Span, reachable};
use walnut_automata::automata::{End, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Track, padding_of, zero_symbol};

use super::{STEPS_PER_TRANSITION, search, sparse_dot, times, transposed};
use crate::algorithms::tuning;
use crate::formats::{Matrices, Row, dense, sparse};

/// The value that `count` has once its input is padded enough. It comes from one on these `tracks`, of
/// which some have been summed over, and the numbers on those may be longer than its own.
pub(super) fn padded(count: Matrices, tracks: &[Track], meter: &Meter) -> MeteredResult<Matrices> {
    let mut count = trimmed(&count, meter)?;
    let zeros = &count.matrices[zero_symbol(&count.tracks).unwrap_or(Symbol::FIRST)];
    let is_lsd = padding_of(tracks).is_some_and(|padding| padding.end == End::Back);
    // A number that needed more padding than the rank could be pumped into infinitely many.
    for _ in 0..count.rank() {
        let (vector, longer) = if is_lsd {
            meter.spend(STEPS_PER_TRANSITION * zeros.len())?;
            let longer = zeros
                .iter()
                .map(|row| sparse_dot(row, &count.terminal))
                .collect();
            (&mut count.terminal, longer)
        } else {
            let longer = times(&count.initial, zeros, meter)?;
            (&mut count.initial, longer)
        };
        if longer == *vector {
            break;
        }
        *vector = longer;
    }
    Ok(count)
}

/// Without the coordinates that lie on no path from the row to the column.
fn trimmed(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let mut successors = vec![Vec::new(); count.rank()];
    let mut predecessors = successors.clone();
    for (row, entries) in count
        .matrices
        .iter()
        .flat_map(|rows| rows.iter().enumerate())
    {
        meter.spend(1 + STEPS_PER_TRANSITION * entries.len())?;
        for &(column, _) in entries {
            successors[row].push(column);
            predecessors[column as usize].push(narrow(row));
        }
    }
    let is_reached = closure(&count.initial, &successors);
    let is_live = closure(&count.terminal, &predecessors);
    let kept: Vec<usize> = (0..count.rank())
        .filter(|&place| is_reached[place] && is_live[place])
        .collect();
    let mut numbers = vec![None; count.rank()];
    for (number, &place) in (0..).zip(&kept) {
        numbers[place] = Some(number);
    }
    let renumbered =
        |(column, entry): &(u32, BigInt)| Some((numbers[*column as usize]?, entry.clone()));
    let matrix = |rows: &Vec<Row>| {
        let row = |&place: &usize| rows[place].iter().filter_map(renumbered).collect();
        kept.iter().map(row).collect()
    };
    let vector = |entries: &[BigInt]| kept.iter().map(|&place| entries[place].clone()).collect();
    let matrices = count.matrices.iter().map(matrix).collect();
    Ok(count.with_entries(vector(&count.initial), matrices, vector(&count.terminal)))
}

/// The coordinates to which `edges` lead from those at which `start` is not zero.
fn closure(start: &[BigInt], edges: &[Vec<u32>]) -> Vec<bool> {
    let mut is_reached: Vec<bool> = start.iter().map(|entry| !is_zero(entry)).collect();
    let mut pending: Vec<usize> = (0..start.len())
        .filter(|&place| is_reached[place])
        .collect();
    while let Some(place) = pending.pop() {
        for &next in &edges[place] {
            if !std::mem::replace(&mut is_reached[next as usize], true) {
                pending.push(next as usize);
            }
        }
    }
    is_reached
}

/// The rank is the least, unless the result says that it [is reducible](Matrices::is_reducible).
pub(crate) fn minimized(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    if count.tracks.is_empty() {
        // It is a number, however much padding is read.
        let value = dot(&count.initial, &count.terminal);
        let one = || BigInt::from(1);
        let number = count.with_entries(vec![one()], vec![vec![vec![(0, one())]]], vec![value]);
        minimized_by_lattice(&number, meter)
    } else if count.rank() <= tuning::MOST_RANK_FOR_LATTICES {
        minimized_by_lattice(count, meter)
    } else {
        minimized_by_primes(&trimmed(count, meter)?, meter)
    }
}

/// Its basis is in Hermite normal form, which keeps the entries small.
pub(crate) fn minimized_by_lattice(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    from_both_ends(count, |count| reachable_lattice(&count, meter))
}

pub(crate) fn minimized_by_primes(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let is_reducible = Cell::new(false);
    let reduced = from_both_ends(count, |count| {
        let restriction = match reachable(&count.initial, &count.matrices, meter)? {
            Span::Everything => return Ok(count),
            Span::TooLong => return reachable_lattice(&count, meter),
            Span::TooHeavy => {
                is_reducible.set(true);
                return Ok(count);
            }
            Span::Part(restriction) => restriction,
        };
        let basis = restriction.basis.iter();
        let terminal = basis
            .map(|vector| sparse_dot(vector, &count.terminal))
            .collect();
        let initial = dense(&restriction.start, restriction.basis.len());
        Ok(count.with_entries(initial, restriction.matrices, terminal))
    })?;
    Ok(Matrices {
        is_reducible: is_reducible.get(),
        ..reduced
    })
}

/// The end of the least significant digit goes first.
fn from_both_ends(
    count: &Matrices,
    reachable_part: impl Fn(Matrices) -> MeteredResult<Matrices>,
) -> MeteredResult<Matrices> {
    if count.reads_lsd() {
        let half = reachable_part(count.clone())?;
        Ok(transposed(&reachable_part(transposed(&half))?))
    } else {
        let half = reachable_part(transposed(count))?;
        reachable_part(transposed(&half))
    }
}

/// The same function, in a basis of the vectors that the initial one reaches.
fn reachable_lattice(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let mut lattice = Lattice::default();
    search(count, &mut lattice, meter, |_| false)?;
    let initial = lattice.coordinates(count.initial.clone(), meter)?;
    let mut matrices = Vec::new();
    for matrix in &count.matrices {
        let mut rows = Vec::new();
        for vector in lattice.basis() {
            let image = times(vector, matrix, meter)?;
            rows.push(sparse(&lattice.coordinates(image, meter)?));
        }
        matrices.push(rows);
    }
    let terminal = lattice
        .basis()
        .map(|vector| dot(vector, &count.terminal))
        .collect();
    Ok(count.with_entries(initial, matrices, terminal))
}
