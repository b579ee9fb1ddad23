//! Answers several queries side by side.
//!
//! Each step of one query waits for the step before. With the steps of several in turn, the
//! processor always has one that it can take.

use crate::integer::{Integer, Width};
use crate::layout::START;
use crate::machine::place_after;
use crate::split::FEW_PLACES;
use crate::tables::Tables;

/// Few enough for their states to stay in registers.
const LANES: usize = 4;

/// Answers all the whole groups of inputs, if that gains anything. Returns how many were answered.
#[inline(always)]
pub(crate) fn run<const N: usize>(
    tables: &Tables<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) -> usize {
    let splitters = &tables.stride.splitters;
    if !splitters.have_any_order && splitters.places(Width::Bits64) > FEW_PLACES {
        return 0;
    }
    let (input_groups, _) = inputs.as_chunks::<LANES>();
    let (result_groups, _) = results.as_chunks_mut::<LANES>();
    for (inputs, results) in input_groups.iter().zip(result_groups) {
        let states = if splitters.have_any_order {
            walk(tables, |lane, place| {
                splitters.symbol_at(&Integer::of_u64s(inputs[lane]), Width::Bits64, place)
            })
        } else {
            let mut symbols = [[0; LANES]; FEW_PLACES];
            let symbols = &mut symbols[..splitters.places(Width::Bits64)];
            split(tables, inputs, symbols);
            walk(tables, |lane, place| symbols[place][lane] as usize)
        };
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
    for (track, splitter) in tables.stride.splitters.by_track.iter().enumerate() {
        let mut rests = inputs.map(|input| splitter.begin(Integer::unsigned(input[track].into())));
        for taken in 0..symbols.len() {
            let place = splitter.place_after(taken, symbols.len());
            for (symbol, rest) in symbols[place].iter_mut().zip(&mut rests) {
                let chunk = splitter.take(rest, Width::Bits64, place);
                *symbol = *symbol * splitter.radix() as u32 + chunk as u32;
            }
        }
    }
}

#[inline(always)]
fn walk<const N: usize>(
    tables: &Tables<N>,
    symbol_at: impl Fn(usize, usize) -> usize,
) -> [usize; LANES] {
    let stride = &tables.stride;
    let places = stride.splitters.places(Width::Bits64);
    let mut states = [START; LANES];
    for read in 0..places {
        let place = place_after(read, places, stride.reads_lsd);
        for (lane, state) in states.iter_mut().enumerate() {
            *state = stride.step(*state, symbol_at(lane, place));
        }
    }
    states
}
