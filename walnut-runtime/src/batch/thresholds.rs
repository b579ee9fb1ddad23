//! Batches in systems such as Fibonacci's, whose chunks are found by thresholds.
//!
//! In such a system each chunk takes several dependent loads, and cannot begin until the chunk
//! before it is known. So the steps of several queries are interleaved, and the processor always
//! has one that is ready.

use crate::integer::{Integer, Width};
use crate::layout::START;
use crate::machine::place_after;
use crate::tables::Tables;
use crate::tuning::{FEW_PLACES, THRESHOLD_LANES as LANES};

/// Answers all the whole groups of inputs. Returns how many were answered.
#[inline(always)]
pub(super) fn run<const N: usize>(
    tables: &Tables<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) -> usize {
    let chunkers = &tables.stride.chunkers;
    let (input_groups, _) = inputs.as_chunks::<LANES>();
    let (result_groups, _) = results.as_chunks_mut::<LANES>();
    for (inputs, results) in input_groups.iter().zip(result_groups) {
        let mut symbols = [[0; LANES]; FEW_PLACES];
        let symbols = &mut symbols[..chunkers.places(Width::Bits64)];
        split(tables, inputs, symbols);
        let states = walk(tables, symbols);
        for lane in 0..LANES {
            results[lane] = tables.machine.accepts(states[lane]);
        }
    }
    input_groups.len() * LANES
}

#[inline(always)]
fn split<const N: usize>(
    tables: &Tables<N>,
    inputs: &[[u64; N]; LANES],
    symbols: &mut [[u32; LANES]],
) {
    for (track, chunker) in tables.stride.chunkers.by_track.iter().enumerate() {
        let mut rests = inputs.map(|input| chunker.begin(Integer::unsigned(input[track].into())));
        for taken in 0..symbols.len() {
            let place = chunker.place_after(taken, symbols.len());
            for (symbol, rest) in symbols[place].iter_mut().zip(&mut rests) {
                chunker.append_one(rest, Width::Bits64, place, symbol);
            }
        }
    }
}

#[inline(always)]
fn walk<const N: usize>(tables: &Tables<N>, symbols: &[[u32; LANES]]) -> [usize; LANES] {
    let stride = &tables.stride;
    let mut states = [START; LANES];
    for read in 0..symbols.len() {
        let place = place_after(read, symbols.len(), stride.reads_lsd);
        for (state, symbol) in states.iter_mut().zip(symbols[place]) {
            *state = stride.step(*state, symbol as usize);
        }
    }
    states
}
