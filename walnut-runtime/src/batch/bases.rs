//! Batches in any bases: vector instructions find the chunks, which leaves a lookup and an addition
//! for each step.
//!
//! The loops over lanes are plain, and rustc turns them into vector instructions. AVX2 cannot
//! divide integers, so the inputs are held exactly in floating point. The lookups are made one by
//! one, since a gather instruction is no faster, and on some processors far slower.

use crate::array::Array;
use crate::integer::Width;
use crate::layout::START;
use crate::machine::place_after;
use crate::split::Base;
use crate::tables::Tables;
use crate::tuning::{BASE_LANES as LANES, FEW_PLACES, WALKS};

/// A dividend of up to this many bits has an exact quotient.
const EXACT_BITS: u32 = 48;
/// A longer one is divided in two limbs of this many bits.
const LIMB_BITS: u32 = 32;
const LIMB: f64 = (1u64 << LIMB_BITS) as f64;
/// The remainder of the high limb, with the low one after it, must be a dividend.
const LARGEST_RADIX: usize = 1 << (EXACT_BITS - LIMB_BITS);

/// Adding this to a float rounds it to an integer, since the sum has no bits left for a fraction.
/// If that integer is a small natural number, it stands in the low bits of the sum.
const WHOLE: f64 = (3u64 << (f64::MANTISSA_DIGITS - 2)) as f64;

// A group of inputs is walked in whole parts.
const _: () = assert!(LANES.is_multiple_of(WALKS));

type Lanes<T> = [T; LANES];

/// Answers all the whole groups of inputs, if the bases suit. Returns how many were answered.
#[target_feature(enable = "avx2")]
pub(super) fn run<const N: usize>(
    tables: &Tables<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) -> usize {
    let chunkers = &tables.stride.chunkers;
    let is_too_large = chunkers
        .by_track
        .iter()
        .any(|chunker| chunker.radix() > LARGEST_RADIX);
    if is_too_large || inputs.len() < LANES {
        return 0;
    }
    // At each place, where the column of an input's chunks starts in the table.
    let mut columns = [[0; LANES]; FEW_PLACES];
    let columns = &mut columns[..chunkers.places(Width::Bits64)];

    let (input_groups, _) = inputs.as_chunks::<LANES>();
    let (result_groups, _) = results.as_chunks_mut::<LANES>();
    for (inputs, results) in input_groups.iter().zip(result_groups) {
        columns.fill([0; LANES]);
        let mut weight = tables.machine.states as u32;
        for (track, chunker) in chunkers.by_track.iter().enumerate().rev() {
            let inputs = |lane: usize| inputs[lane][track];
            if chunker.radix().is_power_of_two() {
                by_shifts(inputs, &chunker.base, weight, columns);
            } else {
                by_division(inputs, &chunker.base, weight, columns);
            }
            weight *= chunker.radix() as u32;
        }
        match tables.stride.next.width {
            1 => walk::<N, 1>(tables, columns, results),
            2 => walk::<N, 2>(tables, columns, results),
            _ => walk::<N, 4>(tables, columns, results),
        }
    }
    input_groups.len() * LANES
}

/// Adds `weight` times each chunk of one track to the column of its place.
#[inline(always)]
fn by_shifts(inputs: impl Fn(usize) -> u64, base: &Base, weight: u32, columns: &mut [Lanes<u32>]) {
    let bits = base.radix.trailing_zeros() as usize;
    let mask = base.radix as u32 - 1;
    // A vector holds twice as many pieces of 32 bits as it does inputs.
    let places_in_piece = u32::BITS as usize / bits;
    let piece_bits = places_in_piece * bits;
    let mut carries = [0; LANES];
    for (index, columns) in columns.chunks_mut(places_in_piece).enumerate() {
        let shift = (index * piece_bits) as u32;
        let plain = |lane| inputs(lane).unbounded_shr(shift) & ((1 << piece_bits) - 1);
        let mut pieces = [0; LANES];
        if base.is_signed {
            let (offset, flips) = base.offset_and_flips(index * places_in_piece, places_in_piece);
            for lane in 0..LANES {
                let sum = plain(lane) + offset + carries[lane];
                carries[lane] = sum >> piece_bits;
                pieces[lane] = (sum ^ flips) as u32;
            }
        } else {
            for (lane, piece) in pieces.iter_mut().enumerate() {
                *piece = plain(lane) as u32;
            }
        }
        for (taken, columns) in columns.iter_mut().enumerate() {
            for (column, piece) in columns.iter_mut().zip(&pieces) {
                *column += ((piece >> (taken * bits)) & mask) * weight;
            }
        }
    }
}

/// Does the work of [`by_shifts`] for a radix that is not a power of two.
#[inline(always)]
fn by_division(
    inputs: impl Fn(usize) -> u64,
    base: &Base,
    weight: u32,
    columns: &mut [Lanes<u32>],
) {
    let divisor = Divisor::new(base.radix);
    let mut highs = [0.0; LANES];
    let mut lows = [0.0; LANES];
    for lane in 0..LANES {
        highs[lane] = to_float(inputs(lane) >> LIMB_BITS);
        lows[lane] = to_float(inputs(lane) & u64::from(u32::MAX));
    }
    let mut carries = [0; LANES];
    // Bounds what is left of an input. Once that is one dividend, it is all in `lows`.
    let mut largest = u64::MAX;
    let is_long = |largest: u64| largest >> EXACT_BITS != 0;
    for (place, columns) in columns.iter_mut().enumerate() {
        let was_long = is_long(largest);
        if was_long {
            largest /= base.radix as u64;
            for (high, low) in highs.iter_mut().zip(&mut lows) {
                *low += divisor.take_remainder(high) * LIMB;
            }
        }
        let mut chunks = [0; LANES];
        for (chunk, low) in chunks.iter_mut().zip(&mut lows) {
            *chunk = to_integer(divisor.take_remainder(low));
        }
        if base.is_signed {
            for (chunk, carry) in chunks.iter_mut().zip(&mut carries) {
                (*chunk, *carry) = base.plus_zero(*chunk, *carry, place);
            }
        }
        for (column, chunk) in columns.iter_mut().zip(&chunks) {
            *column += chunk * weight;
        }
        if was_long && !is_long(largest) {
            for (high, low) in highs.iter().zip(&mut lows) {
                *low += high * LIMB;
            }
        }
    }
}

struct Divisor {
    value: f64,
    inverse: f64,
    /// Moves a quotient to where the nearest whole number is its floor, with room for errors.
    bias: f64,
}

impl Divisor {
    fn new(radix: usize) -> Divisor {
        let inverse = 1.0 / radix as f64;
        Divisor {
            value: radix as f64,
            inverse,
            bias: (inverse - 1.0) / 2.0,
        }
    }

    /// Leaves the quotient in `dividend`.
    #[inline(always)]
    fn take_remainder(&self, dividend: &mut f64) -> f64 {
        let quotient = *dividend * self.inverse + self.bias + WHOLE - WHOLE;
        let remainder = *dividend - quotient * self.value;
        *dividend = quotient;
        remainder
    }
}

/// AVX2 has no conversions of 64-bit integers, so a cast would take the lanes one by one.
#[inline(always)]
fn to_float(limb: u64) -> f64 {
    f64::from_bits(WHOLE.to_bits() | limb) - WHOLE
}

#[inline(always)]
fn to_integer(digit: f64) -> u32 {
    (digit + WHOLE).to_bits() as u32
}

/// `WIDTH` is that of the table's entries. Not inlined, so that the states get the registers.
#[inline(never)]
fn walk<const N: usize, const WIDTH: usize>(
    tables: &Tables<N>,
    columns: &[Lanes<u32>],
    results: &mut Lanes<bool>,
) {
    let next = Array {
        width: WIDTH,
        ..tables.stride.next
    };
    for (group, results) in results.as_chunks_mut::<WALKS>().0.iter_mut().enumerate() {
        let mut states = [START as u32; WALKS];
        for read in 0..columns.len() {
            let place = place_after(read, columns.len(), tables.stride.reads_lsd);
            let columns = &columns[place].as_chunks::<WALKS>().0[group];
            for (state, column) in states.iter_mut().zip(columns) {
                *state = next.get((column + *state) as usize) as u32;
            }
        }
        for (result, state) in results.iter_mut().zip(states) {
            *result = tables.machine.accepts(state as usize);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_is_exact_beside_the_largest_multiples() {
        let largest = (1u64 << EXACT_BITS) - 1;
        for radix in (3..3000).chain(LARGEST_RADIX - 3000..LARGEST_RADIX) {
            let divisor = Divisor::new(radix);
            let radix = radix as u64;
            let multiple = largest / radix * radix;
            for dividend in [0, radix - 1, radix, multiple - 1, multiple, largest] {
                let mut quotient = dividend as f64;
                let remainder = to_integer(divisor.take_remainder(&mut quotient));
                assert_eq!(quotient, (dividend / radix) as f64);
                assert_eq!(u64::from(remainder), dividend % radix);
            }
        }
    }
}
