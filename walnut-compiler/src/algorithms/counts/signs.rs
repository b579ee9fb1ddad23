//! Where counts have given signs. That is undecidable in general, so both functions here may run until
//! the meter stops them.

use std::cell::Cell;
use std::collections::VecDeque;

use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};

use super::arithmetic::zero;
use super::{cone, minimized, msd_first, plus, sparse_dot, sparse_times};
use crate::formats::{Matrices, Row, sparse};
use crate::syntax::ast::Comparison;

/// What it costs to keep one entry of a vector.
const STEPS_PER_ENTRY: usize = 10;

/// The first input, most significant digit first, at which the values of the `counts` are `wanted`. That
/// happens only where one of the first so many, the `regions`, is not zero. `None` is a proof that there
/// is no such input. Until then, `length` says how long the inputs are that are being tried.
pub(crate) fn first_input(
    (counts, regions): (&[Matrices], usize),
    wanted: impl Fn(&[BigInt]) -> bool,
    length: &Cell<usize>,
    meter: &Meter,
) -> MeteredResult<Option<Vec<Symbol>>> {
    let counts: Vec<Matrices> = counts.iter().map(msd_first).collect();
    let start: Vec<Row> = counts.iter().map(|count| sparse(&count.initial)).collect();
    let mut seen = FxHashSet::from_iter([start.clone()]);
    let mut pending = VecDeque::from([(start, Vec::new())]);
    while let Some((vectors, input)) = pending.pop_front() {
        length.set(input.len());
        let pairs = || vectors.iter().zip(&counts);
        if wanted(&Vec::from_iter(
            pairs().map(|(vector, count)| sparse_dot(vector, &count.terminal)),
        )) {
            return Ok(Some(input));
        }
        for symbol in counts[0].symbols() {
            let next =
                pairs().map(|(vector, count)| sparse_times(vector, &count.matrices[symbol], meter));
            let next: Vec<Row> = next.collect::<MeteredResult<_>>()?;
            meter
                .spend(input.len() + STEPS_PER_ENTRY * next.iter().map(Vec::len).sum::<usize>())?;
            if next[..regions].iter().any(|vector| !vector.is_empty()) && seen.insert(next.clone())
            {
                pending.push_back((next, [&input[..], &[symbol]].concat()));
            }
        }
    }
    Ok(None)
}

/// Whether it can prove that `count` has this `comparison` to 0 nowhere in a region. `count` is 0 outside
/// the region, and `region` is the count that is 1 inside and 0 outside. Each try gets this `fuel`.
pub(crate) fn is_never(
    (count, comparison): (&Matrices, Comparison),
    region: &Matrices,
    fuel: u64,
    meter: &Meter,
) -> MeteredResult<bool> {
    let is_at_least = |sign: i32, least: i32| {
        let nothing = zero(&count.variables, &count.tracks, meter)?;
        let excess = plus(
            plus(nothing, &sign.into(), count),
            &least.strict_neg().into(),
            region,
        );
        cone::is_never_negative(&minimized(&excess, meter)?, fuel, meter)
    };
    match comparison {
        Comparison::Less => is_at_least(1, 0),
        Comparison::AtMost => is_at_least(1, 1),
        Comparison::Greater => is_at_least(-1, 0),
        Comparison::AtLeast => is_at_least(-1, 1),
        Comparison::Equal => Ok(is_at_least(1, 1)? || is_at_least(-1, 1)?),
        Comparison::Unequal => Ok(minimized(count, meter)?.rank() == 0),
    }
}
