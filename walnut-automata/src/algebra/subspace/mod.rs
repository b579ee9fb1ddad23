//! The least subspace that holds a vector and that some integer matrices keep, for large sparse ones.
//!
//! Exact elimination is slow because its numbers grow. So the subspace is found modulo a prime
//! (`orbit`, `echelon`, `product`), and its basis is lifted to the integers (`lifting`). That basis is only a guess.
//! It is then checked exactly that its span holds the vector and is kept by each matrix (`basis`).
//!
//! A span that passes contains the least subspace. It is no larger either, since vectors that are
//! independent modulo a prime are independent. So an unlucky prime or random number can only cost time.

mod basis;
mod echelon;
mod field;
mod lifting;
mod orbit;
mod product;
#[cfg(test)]
mod tests;

use basis::Basis;
pub use basis::gathered;
use field::Field;
use lifting::Lifting;
use num_bigint::BigInt;

use crate::meter::{Meter, MeteredResult};

/// A basis is given up once so many primes have left it unknown, with so many residues in all.
///
/// The count of `u<n & RS[77*u]=1` stays just within these, and takes 7 s. With 1001 in place of 77, the
/// basis would fill gigabytes.
const FEWEST_PRIMES_TRIED: usize = 3;
const MOST_RESIDUES: usize = 1 << 21;

/// The entries of a row that are not zero, each after its column, in order.
pub type SparseRow = Vec<(u32, BigInt)>;

/// A vector and some matrices, in the coordinates of a subspace.
pub struct Restriction {
    /// The vectors with integer entries in the subspace are the integer combinations of these.
    pub basis: Vec<SparseRow>,
    pub start: SparseRow,
    pub matrices: Vec<Vec<SparseRow>>,
}

pub enum Span {
    Everything,
    Part(Restriction),
    /// The basis has numbers of thousands of bits, for which the primes do not suffice.
    TooLong,
    /// The basis has very many long numbers. Matrices in it would be far larger than those given.
    TooHeavy,
}

/// The span of the row `start`, times any product of the square `matrices`.
pub fn reachable(
    start: &[BigInt],
    matrices: &[Vec<SparseRow>],
    meter: &Meter,
) -> MeteredResult<Span> {
    let mut lifting = Lifting::default();
    let mut may_skip_columns = true;
    for (primes, field) in (1..).zip(Field::all()) {
        // Further primes are for the large entries, which often lie in a few columns.
        let is_open = match may_skip_columns {
            true => lifting.open_columns(start.len()),
            false => vec![true; start.len()],
        };
        let echelon = orbit::span(start, matrices, (&is_open, field), meter)?;
        if echelon.rank() == start.len() {
            return Ok(Span::Everything);
        }
        lifting.add(&echelon, (&is_open, field), meter)?;
        drop(echelon);
        let Some(rows) = lifting.integer_rows(meter)? else {
            if primes >= FEWEST_PRIMES_TRIED && primes * lifting.entries() > MOST_RESIDUES {
                return Ok(Span::TooHeavy);
            }
            continue;
        };
        let basis = Basis::new(rows, start.len());
        if let Some(restriction) = basis.restrict(start, matrices, meter)? {
            return Ok(Span::Part(restriction));
        }
        // A column may have looked settled by chance.
        if is_open.contains(&false) {
            (lifting, may_skip_columns) = (Lifting::default(), false);
        }
    }
    Ok(Span::TooLong)
}
