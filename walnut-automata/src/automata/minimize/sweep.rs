//! Computes one value for each of many states, in parallel if there are enough of them.
//!
//! Fingerprints, signatures and the final check each read one row and write one value,
//! independently for every state. This is their common loop. It works in chunks, so that the meter
//! can stop it in good time.

use crate::automata::{Dfa, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::parallel::fill_chunks;

/// Sets `values[i]` to `value_at(i)`. The cost is charged as if each call read one row of `dfa`.
#[inline(always)]
pub(super) fn sweep<T: Send>(
    dfa: &Dfa,
    values: &mut [T],
    meter: &Meter,
    value_at: impl Fn(usize) -> T + Sync,
) -> MeteredResult<()> {
    let degree = dfa.transitions() / dfa.states() + 1;
    let length = tuning::ITEMS_BETWEEN_POLLS.div_ceil(degree);
    for (index, values) in values.chunks_mut(length).enumerate() {
        meter.spend(cost::hash_rows(values.len(), degree))?;
        let is_long = values.len() * degree >= tuning::PARALLEL_STEPS;
        let threads = if is_long { meter.threads() } else { 1 };
        fill_chunks(values, threads, |first, values| {
            for (place, value) in (index * length + first..).zip(values) {
                *value = value_at(place);
            }
        });
    }
    Ok(())
}
