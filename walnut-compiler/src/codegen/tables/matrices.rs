//! Writes the tables of a count, which is a linear representation.
//!
//! The value at an input is a row vector, times a matrix for each digit, times a column vector. The
//! entries on the way may be negative or huge, and the runtime cannot allocate. So it computes
//! modulo a power of `2^64`, with a fixed number of 64-bit *limbs*. The result is exact if the
//! modulus exceeds every value of the count, so this module bounds the count on all inputs of the
//! width, and chooses enough limbs for that bound.
//!
//! The matrices are sparse, and are written as lists of their nonzero entries. A count that is a
//! quasi-polynomial is written as that instead, and takes a few products in all.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use walnut_automata::algebra::lattice::STEPS_PER_PRODUCT;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::Width;

use crate::algorithms::counts::msd_first;
use crate::algorithms::quasipolynomial::Quasipolynomial;
use crate::base::diagnostic::Result;
use crate::codegen::codec::{Codec, longest};
use crate::codegen::plan::Chunkers;
use crate::codegen::writer::Writer;
use crate::formats::Matrices;

/// A result has 128 bits, so an integer has at least this many limbs.
const LEAST_LIMBS: usize = 2;

/// Returns the tables, and the number of limbs that each integer in them has.
pub(crate) fn count_tables(
    count: &Matrices,
    width: Width,
    meter: &Meter,
) -> Result<(Vec<u8>, usize)> {
    let codecs = Codec::for_tracks(&count.tracks, meter)?;
    if let Some(closed_form) = Quasipolynomial::of(count, meter)?
        && let Some(tables) = closed_form_tables(&closed_form, width)
    {
        return Ok(tables);
    }
    let count = msd_first(count);
    let bound = bound(&count, longest(&codecs, width), meter)?;
    let limbs = LEAST_LIMBS.max(bound.iter_u64_digits().len());

    let mut starts = vec![0];
    let (mut rows, mut columns, mut factors) = (Vec::new(), Vec::new(), Vec::new());
    for matrix in &count.matrices {
        for (row, entries) in (0u32..).zip(matrix) {
            for (column, factor) in entries {
                rows.push(row);
                columns.push(*column);
                factors.push(factor);
            }
        }
        starts.push(narrow::<u32>(rows.len()));
    }
    let mut writer = Writer::default();
    writer.flag(false);
    writer.chunkers(&Chunkers::single_digits(&codecs, width, meter)?);
    writer.bytes(&in_limbs(&count.initial, limbs));
    writer.bytes(&in_limbs(&count.terminal, limbs));
    writer.array(&starts);
    writer.array(&rows);
    writer.array(&columns);
    writer.bytes(&in_limbs(factors, limbs));
    Ok((writer.into_bytes(), limbs))
}

/// The same for a closed form, if its denominator fits one limb.
fn closed_form_tables(form: &Quasipolynomial, width: Width) -> Option<(Vec<u8>, usize)> {
    let denominator = u64::try_from(&form.denominator).ok()?;
    let periods: Vec<u32> = form.waves.iter().map(|wave| narrow(wave.period)).collect();
    let powers: Vec<u32> = form.waves.iter().map(|wave| narrow(wave.powers)).collect();
    let degree = powers.iter().max().map_or(0, |powers| powers - 1);
    let weight: BigUint = form.numerators.iter().map(BigInt::magnitude).sum();
    let bound = weight * BigUint::from(width.largest()).pow(degree);
    let limbs = LEAST_LIMBS.max(bound.iter_u64_digits().len());

    let mut writer = Writer::default();
    writer.flag(true);
    writer.number(form.preperiod);
    writer.array(&periods);
    writer.array(&powers);
    writer.array(&[denominator]);
    writer.bytes(&in_limbs(&form.numerators, limbs));
    Some((writer.into_bytes(), limbs))
}

/// An upper bound on the value of `count` at any string of this length.
fn bound(count: &Matrices, length: usize, meter: &Meter) -> MeteredResult<BigUint> {
    // For each entry of a vector, a bound on what it is multiplied by from here to the end.
    let mut weights: Vec<BigUint> = count
        .terminal
        .iter()
        .map(|entry| entry.magnitude().clone())
        .collect();
    for _ in 0..length {
        let mut longer = vec![BigUint::ZERO; count.rank()];
        for (row, entries) in count.matrices.iter().flat_map(|matrix| (0..).zip(matrix)) {
            meter.spend(STEPS_PER_PRODUCT * (entries.len() + 1))?;
            let terms = entries
                .iter()
                .map(|(column, factor)| factor.magnitude() * &weights[*column as usize]);
            let weight: BigUint = terms.sum();
            if weight > longer[row] {
                longer[row] = weight;
            }
        }
        weights = longer;
    }
    let terms = count.initial.iter().zip(weights);
    Ok(terms
        .map(|(entry, weight)| entry.magnitude() * weight)
        .sum())
}

/// Writes each integer in two's complement, cut to so many limbs.
fn in_limbs<'a>(integers: impl IntoIterator<Item = &'a BigInt>, limbs: usize) -> Vec<u8> {
    let size = limbs * size_of::<u64>();
    let modulus = BigInt::from(1) << (8 * size);
    let mut bytes = Vec::new();
    for integer in integers {
        let (_, mut low_bytes) = integer.mod_floor(&modulus).to_bytes_le();
        low_bytes.resize(size, 0);
        bytes.extend(low_bytes);
    }
    bytes
}
