//! Answers many queries at once.
//!
//! A single query mostly waits, since each lookup needs the state from the one before. A batch
//! keeps the processor busy by running several queries side by side. `shuffle` does so for small
//! automata in base 2, `bases` for any bases, and `thresholds` for the other systems.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod bases;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod shuffle;
mod thresholds;

use crate::integer::Width;
use crate::split::Chunker;
use crate::tables::Tables;
use crate::tuning::FEW_PLACES;

/// Answers the first inputs of a batch, if that gains anything. Returns how many.
#[inline(always)]
pub(crate) fn run<const N: usize>(
    tables: &Tables<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) -> usize {
    // A batch reads every digit, whereas a single query can take a shortcut or stop at a sink.
    if tables.shortcut.is_some() || tables.stride.stops_early() {
        return 0;
    }
    let chunkers = &tables.stride.chunkers;
    if chunkers.places(Width::Bits64) > FEW_PLACES {
        return 0;
    }
    if chunkers.by_track.iter().any(Chunker::has_thresholds) {
        return thresholds::run(tables, inputs, results);
    }
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return avx2::run(tables, inputs, results);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    0
}
