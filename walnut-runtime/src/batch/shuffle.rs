//! Batches in bases 2 and -2: a byte holds the state of one input, and a shuffle steps 32 of them.
//!
//! A byte shuffle looks up each of its 32 bytes in a table of 16. That is a step of a small
//! automaton on one symbol. Each input then keeps the result for its own symbol.

use core::arch::x86_64::*;
use core::array::from_fn;

use crate::machine::{Machine, place_after};
use crate::tuning::{MOST_SHUFFLED_TRACKS, SHUFFLE_VECTORS};

/// The bytes of a vector, each of which serves one input.
const LANES: usize = 32;
/// The inputs that are answered together.
const GROUP: usize = SHUFFLE_VECTORS * LANES;
/// The entries of the table that a shuffle looks up.
const MOST_STATES: usize = 16;
const MOST_SYMBOLS: usize = 1 << MOST_SHUFFLED_TRACKS;
/// The values of a pair of bits.
const PAIRS: usize = 4;
/// With this few states, a state and a pair of bits together index one table.
const MOST_STATES_FOR_PAIRS: usize = MOST_STATES / PAIRS;

/// The digits of an input in base 2 fill this many bytes. In base -2 it can have one digit more.
const BYTES: usize = size_of::<u64>();
/// The places that count negatively in base -2.
const ODD_PLACES: u64 = 0xaaaa_aaaa_aaaa_aaaa;

/// One track of [`LANES`] inputs: vector `b` holds byte `b` of the digits of every input.
type Transposed = [__m256i; BYTES + 1];

/// Answers all the whole groups of inputs, if the machine suits. Returns how many were answered.
#[target_feature(enable = "avx2")]
pub(super) fn run<const N: usize>(
    machine: &Machine<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) -> usize {
    // An enum cannot be a const parameter.
    const MSD: bool = false;
    const LSD: bool = true;
    const BY_BITS: bool = false;
    const BY_PAIRS: bool = true;

    if !suits(machine) || inputs.len() < GROUP {
        return 0;
    }
    let by_pairs = N == 1 && machine.states <= MOST_STATES_FOR_PAIRS;
    match (machine.reads_lsd, by_pairs) {
        (MSD, BY_BITS) => run_groups::<N, MSD, BY_BITS>(machine, inputs, results),
        (MSD, BY_PAIRS) => run_groups::<N, MSD, BY_PAIRS>(machine, inputs, results),
        (LSD, BY_BITS) => run_groups::<N, LSD, BY_BITS>(machine, inputs, results),
        (LSD, BY_PAIRS) => run_groups::<N, LSD, BY_PAIRS>(machine, inputs, results),
    }
    inputs.len() / GROUP * GROUP
}

#[inline]
fn suits<const N: usize>(machine: &Machine<N>) -> bool {
    let is_binary = machine
        .codecs
        .iter()
        .all(|codec| codec.is_base() && codec.radix == 2);
    is_binary && (1..=MOST_SHUFFLED_TRACKS).contains(&N) && machine.states <= MOST_STATES
}

/// With `BY_PAIRS` a step reads two bits, and a lane holds its state times [`PAIRS`].
#[target_feature(enable = "avx2")]
fn run_groups<const N: usize, const LSD: bool, const BY_PAIRS: bool>(
    machine: &Machine<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) {
    let steps = step_tables::<N, LSD, BY_PAIRS>(machine);
    let verdicts = shuffle_table(|lane| {
        let state = if BY_PAIRS { lane / PAIRS } else { lane };
        usize::from(state < machine.states && machine.accepts(state))
    });
    // Turns the bytes of two `u64`s, `a0 .. a7 b0 .. b7`, into `a0 b0 .. a7 b7`.
    let interleave = shuffle_table(|index| index / 2 + index % 2 * 8);
    let bytes = BYTES + usize::from(machine.codecs.iter().any(|codec| codec.is_signed));

    let (input_groups, _) = inputs.as_chunks::<GROUP>();
    let (result_groups, _) = results.as_chunks_mut::<GROUP>();
    for (inputs, results) in input_groups.iter().zip(result_groups) {
        let (inputs_by_vector, _) = inputs.as_chunks::<LANES>();
        let mut group = [[[_mm256_setzero_si256(); BYTES + 1]; N]; SHUFFLE_VECTORS];
        for (tracks, inputs) in group.iter_mut().zip(inputs_by_vector) {
            for (track, bytes) in tracks.iter_mut().enumerate() {
                let value = |lane: usize| inputs[lane][track];
                if machine.codecs[track].is_signed {
                    let digits = |lane| value(lane).wrapping_add(ODD_PLACES) ^ ODD_PLACES;
                    bytes[..BYTES].copy_from_slice(&transposed(digits, interleave));
                    bytes[BYTES] = vector_of(from_fn(|lane| u8::from(value(lane) > !ODD_PLACES)));
                } else {
                    bytes[..BYTES].copy_from_slice(&transposed(value, interleave));
                }
            }
        }
        let final_states = read_group::<N, LSD, BY_PAIRS>(&steps, &group, bytes);
        let (results_by_vector, _) = results.as_chunks_mut::<LANES>();
        for (states, results) in final_states.into_iter().zip(results_by_vector) {
            store_verdicts(_mm256_shuffle_epi8(verdicts, states), results);
        }
    }
}

/// A table for a shuffle, which needs the same 16 bytes in both halves of a vector.
#[target_feature(enable = "avx2")]
fn shuffle_table(entry: impl Fn(usize) -> usize) -> __m256i {
    vector_of(from_fn(|lane| entry(lane % MOST_STATES) as u8))
}

#[target_feature(enable = "avx2")]
#[inline]
fn vector_of(bytes: [u8; LANES]) -> __m256i {
    let quarter = |index: usize| i64::from_le_bytes(bytes.as_chunks().0[index]);
    _mm256_set_epi64x(quarter(3), quarter(2), quarter(1), quarter(0))
}

/// For each symbol, the next state from each state. With `BY_PAIRS` only the first table is used.
#[target_feature(enable = "avx2")]
#[inline]
fn step_tables<const N: usize, const LSD: bool, const BY_PAIRS: bool>(
    machine: &Machine<N>,
) -> [__m256i; MOST_SYMBOLS] {
    // The tables have room for states and symbols that do not exist, and are never looked up.
    let step = |state: usize, symbol: usize| {
        if state < machine.states {
            machine.step(state, symbol % machine.symbols)
        } else {
            0
        }
    };
    let step_twice = |state_and_pair: usize| {
        let state = state_and_pair / PAIRS;
        let low_bit = state_and_pair & 1;
        let high_bit = (state_and_pair >> 1) & 1;
        let next = if LSD {
            step(step(state, low_bit), high_bit)
        } else {
            step(step(state, high_bit), low_bit)
        };
        next * PAIRS
    };
    from_fn(|symbol| {
        if BY_PAIRS {
            shuffle_table(step_twice)
        } else {
            shuffle_table(|state| step(state, symbol))
        }
    })
}

/// Gathers the bytes of one track, by interleaving ever longer runs of them.
#[target_feature(enable = "avx2")]
#[inline]
fn transposed(digits: impl Fn(usize) -> u64, interleave: __m256i) -> [__m256i; BYTES] {
    // The halves of a vector never mix, so each takes its own half of the inputs.
    const HALF: usize = LANES / 2;
    let mut rows = [_mm256_setzero_si256(); BYTES];
    for (index, row) in rows.iter_mut().enumerate() {
        let value = |offset: usize| digits(2 * index + offset) as i64;
        let values = _mm256_set_epi64x(value(HALF + 1), value(HALF), value(1), value(0));
        *row = _mm256_shuffle_epi8(values, interleave);
    }
    // Interleaves each listed pair of rows into two new ones. A run, which is the same byte of
    // consecutive inputs, doubles in length each time: from 2 bytes to 16.
    macro_rules! merge {
        ($low:ident, $high:ident, $(($left:literal, $right:literal)),*) => {
            rows = [$($low(rows[$left], rows[$right]), $high(rows[$left], rows[$right])),*];
        };
    }
    merge! { _mm256_unpacklo_epi16, _mm256_unpackhi_epi16, (0, 1), (2, 3), (4, 5), (6, 7) }
    merge! { _mm256_unpacklo_epi32, _mm256_unpackhi_epi32, (0, 2), (1, 3), (4, 6), (5, 7) }
    merge! { _mm256_unpacklo_epi64, _mm256_unpackhi_epi64, (0, 4), (1, 5), (2, 6), (3, 7) }
    rows
}

/// The states after so many `bytes` of each input.
#[target_feature(enable = "avx2")]
#[inline]
fn read_group<const N: usize, const LSD: bool, const BY_PAIRS: bool>(
    steps: &[__m256i; MOST_SYMBOLS],
    group: &[[Transposed; N]; SHUFFLE_VECTORS],
    bytes: usize,
) -> [__m256i; SHUFFLE_VECTORS] {
    let steps_per_byte = if BY_PAIRS { 4 } else { 8 };
    let mut vectors = [_mm256_setzero_si256(); SHUFFLE_VECTORS];
    for bytes_read in 0..bytes {
        let byte = place_after(bytes_read, bytes, LSD);
        for step in 0..steps_per_byte {
            for (states, tracks) in vectors.iter_mut().zip(group) {
                *states = if BY_PAIRS {
                    read_pair::<LSD>(steps[0], *states, tracks[0][byte], step)
                } else {
                    read_bit::<N, LSD>(steps, *states, tracks, byte, step)
                };
            }
        }
    }
    vectors
}

/// The states after the next two bits of `bytes`, of which `pairs_read` pairs have been read.
#[target_feature(enable = "avx2")]
#[inline]
fn read_pair<const LSD: bool>(
    table: __m256i,
    states: __m256i,
    bytes: __m256i,
    pairs_read: i32,
) -> __m256i {
    let place = if LSD { pairs_read } else { 3 - pairs_read };
    let shifted = _mm256_srl_epi16(bytes, _mm_cvtsi32_si128(2 * place));
    let pairs = _mm256_and_si256(shifted, _mm256_set1_epi8(0b11));
    _mm256_shuffle_epi8(table, _mm256_or_si256(states, pairs))
}

/// The states after the next bit of one byte of every track, of which `bits_read` have been read.
#[target_feature(enable = "avx2")]
#[inline]
fn read_bit<const N: usize, const LSD: bool>(
    steps: &[__m256i; MOST_SYMBOLS],
    states: __m256i,
    tracks: &[Transposed; N],
    byte: usize,
    bits_read: i32,
) -> __m256i {
    // The next states on every symbol. The bit of each track then rules out half of these.
    let mut candidates = *steps;
    for candidate in candidates.iter_mut().take(1 << N) {
        *candidate = _mm256_shuffle_epi8(*candidate, states);
    }
    // A blend looks at the top bit of each byte.
    let shift_to_top = if LSD { 7 - bits_read } else { bits_read };
    for (track, bytes) in tracks.iter().enumerate() {
        let bits = _mm256_sll_epi16(bytes[byte], _mm_cvtsi32_si128(shift_to_top));
        let half = 1 << (N - 1 - track);
        for symbol in 0..half {
            let if_zero = candidates[symbol];
            let if_one = candidates[symbol + half];
            candidates[symbol] = _mm256_blendv_epi8(if_zero, if_one, bits);
        }
    }
    candidates[0]
}

/// Copies out a vector of zeros and ones. A direct store would need `unsafe`.
#[target_feature(enable = "avx2")]
#[inline]
fn store_verdicts(verdicts: __m256i, results: &mut [bool; LANES]) {
    let quarters = [
        _mm256_extract_epi64::<0>(verdicts),
        _mm256_extract_epi64::<1>(verdicts),
        _mm256_extract_epi64::<2>(verdicts),
        _mm256_extract_epi64::<3>(verdicts),
    ];
    let bytes = quarters.map(i64::to_le_bytes);
    for (result, &byte) in results.iter_mut().zip(bytes.as_flattened()) {
        *result = byte & 1 != 0;
    }
}
