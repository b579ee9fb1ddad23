//! Batches in base 2 with AVX2: a byte holds the state of one input, and a byte shuffle steps 32 of them.

use core::arch::x86_64::*;
use core::array::from_fn;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::codec::Kind;
use crate::machine::Machine;

/// Two vectors at once, since each step waits for the one before.
const BLOCK: usize = 64;

#[allow(unsafe_code)]
fn has_avx2() -> bool {
    static KNOWN: AtomicU8 = AtomicU8::new(0);
    if KNOWN.load(Relaxed) == 0 {
        let can_ask = __cpuid(0).eax >= 7 && __cpuid(1).ecx >> 27 & 3 == 3;
        // SAFETY: bit 27 says that the instruction is enabled. Its result says that the system saves the registers.
        let found =
            can_ask && unsafe { _xgetbv(0) } & 6 == 6 && __cpuid_count(7, 0).ebx >> 5 & 1 == 1;
        KNOWN.store(1 + u8::from(found), Relaxed);
    }
    KNOWN.load(Relaxed) == 2
}

/// Answers as many whole blocks as there are, if the machine suits; returns the number of inputs answered.
#[allow(unsafe_code)]
pub(crate) fn run<const N: usize>(
    machine: &Machine<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) -> usize {
    let is_binary = machine
        .codecs
        .iter()
        .all(|codec| matches!(codec.kind, Kind::Base) && codec.radix == 2);
    if !is_binary
        || !(1..=3).contains(&N)
        || machine.states > 16
        || inputs.len() < BLOCK
        || !has_avx2()
    {
        return 0;
    }
    // SAFETY: AVX2 was just detected. Only `unsafe` can choose instructions at run time.
    unsafe {
        match (machine.reads_lsd, N == 1 && machine.states <= 4) {
            (false, false) => blocks::<N, false, false>(machine, inputs, results),
            (false, true) => blocks::<N, false, true>(machine, inputs, results),
            (true, false) => blocks::<N, true, false>(machine, inputs, results),
            (true, true) => blocks::<N, true, true>(machine, inputs, results),
        }
    }
    inputs.len() / BLOCK * BLOCK
}

/// The same 16 bytes in both halves.
#[target_feature(enable = "avx2")]
fn lookup(entry: impl Fn(usize) -> usize) -> __m256i {
    let [low, high] =
        [0, 8].map(|first| i64::from_le_bytes(from_fn(|index| entry(first + index) as u8)));
    _mm256_set_epi64x(high, low, high, low)
}

/// Byte `b` of each of 32 values, for each `b`.
#[target_feature(enable = "avx2")]
#[inline]
fn transposed<const N: usize>(
    inputs: &[[u64; N]; 32],
    track: usize,
    interleave: __m256i,
) -> [__m256i; 8] {
    let mut rows = [_mm256_setzero_si256(); 8];
    for (index, row) in rows.iter_mut().enumerate() {
        let value = |offset: usize| inputs[2 * index + offset][track] as i64;
        *row = _mm256_shuffle_epi8(
            _mm256_set_epi64x(value(17), value(16), value(1), value(0)),
            interleave,
        );
    }
    macro_rules! merge {
        ($low:ident, $high:ident, $($left:literal $right:literal),*) => {
            rows = [$($low(rows[$left], rows[$right]), $high(rows[$left], rows[$right])),*];
        };
    }
    merge!(_mm256_unpacklo_epi16, _mm256_unpackhi_epi16, 0 1, 2 3, 4 5, 6 7);
    merge!(_mm256_unpacklo_epi32, _mm256_unpackhi_epi32, 0 2, 1 3, 4 6, 5 7);
    merge!(_mm256_unpacklo_epi64, _mm256_unpackhi_epi64, 0 4, 1 5, 2 6, 3 7);
    rows
}

/// With `PAIRS`, the machine is so small that a state and two bits index one shuffle.
#[target_feature(enable = "avx2")]
fn blocks<const N: usize, const LSD: bool, const PAIRS: bool>(
    machine: &Machine<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) {
    let step = |state: usize, symbol: usize| {
        if state < machine.states {
            machine.step(state, symbol % machine.symbols)
        } else {
            0
        }
    };
    let first = usize::from(!LSD);
    let second = usize::from(LSD);
    let scale = if PAIRS { 4 } else { 1 };
    let steps: [__m256i; 8] = from_fn(|symbol| match PAIRS {
        true => lookup(|index| 4 * step(step(index / 4, index >> first & 1), index >> second & 1)),
        false => lookup(|state| step(state, symbol)),
    });
    let accepts = lookup(|index| {
        usize::from(index / scale < machine.states && machine.labels.get(index / scale) != 0)
    });
    let interleave = lookup(|index| index / 2 + index % 2 * 8);
    for (inputs, results) in inputs
        .as_chunks::<BLOCK>()
        .0
        .iter()
        .zip(results.as_chunks_mut::<BLOCK>().0)
    {
        let mut bytes = [[[_mm256_setzero_si256(); 8]; N]; 2];
        for (half, inputs) in bytes.iter_mut().zip(inputs.as_chunks().0) {
            for (track, bytes) in half.iter_mut().enumerate() {
                *bytes = transposed(inputs, track, interleave);
            }
        }
        let mut states = [_mm256_setzero_si256(); 2];
        for byte in (0..8).map(|byte| if LSD { byte } else { 7 - byte }) {
            for read in 0..if PAIRS { 4 } else { 8 } {
                for (state, bytes) in states.iter_mut().zip(&bytes) {
                    if PAIRS {
                        let pair = _mm256_srl_epi16(
                            bytes[0][byte],
                            _mm_cvtsi32_si128(if LSD { 2 * read } else { 6 - 2 * read }),
                        );
                        *state = _mm256_shuffle_epi8(
                            steps[0],
                            _mm256_or_si256(*state, _mm256_and_si256(pair, _mm256_set1_epi8(3))),
                        );
                        continue;
                    }
                    let mut next = steps;
                    next.iter_mut()
                        .take(1 << N)
                        .for_each(|table| *table = _mm256_shuffle_epi8(*table, *state));
                    for (track, bytes) in bytes.iter().enumerate() {
                        // A blend looks at the top bit of each byte.
                        let bits = _mm256_sll_epi16(
                            bytes[byte],
                            _mm_cvtsi32_si128(if LSD { 7 - read } else { read }),
                        );
                        let half = 1 << (N - 1 - track);
                        (0..half).for_each(|symbol| {
                            next[symbol] =
                                _mm256_blendv_epi8(next[symbol], next[symbol + half], bits)
                        });
                    }
                    *state = next[0];
                }
            }
        }
        for (state, results) in states.into_iter().zip(results.as_chunks_mut::<32>().0) {
            let verdicts = _mm256_shuffle_epi8(accepts, state);
            let words = [
                _mm256_extract_epi64::<0>(verdicts),
                _mm256_extract_epi64::<1>(verdicts),
                _mm256_extract_epi64::<2>(verdicts),
                _mm256_extract_epi64::<3>(verdicts),
            ];
            let bytes = words.map(i64::to_le_bytes);
            results
                .iter_mut()
                .zip(bytes.as_flattened())
                .for_each(|(result, &byte)| *result = byte & 1 != 0);
        }
    }
}
