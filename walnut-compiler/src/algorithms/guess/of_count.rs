//! The terms of a count.

use walnut_automata::algebra::lattice::{Vector, dot};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::System;

use super::number::Number;
use super::numbering::{Interval, Numbering};
use crate::algorithms::counts::{msd_first, times};
use crate::formats::{Matrices, Terms, Values};

/// The first values of a count of one natural number, up to `most` of them. `system` is the msd
/// form of the count's system.
pub(crate) fn terms_of(
    count: &Matrices,
    system: &System,
    most: usize,
    meter: &Meter,
) -> MeteredResult<Terms> {
    let count = msd_first(count);
    let numbering = <Numbering>::new(system, i128::MOST_DIGITS);
    let mut values = Values::default();
    let digits = numbering.digits_for(&0, &(most as i128)).unwrap_or(0);
    let mut pending: Vec<(Interval, Vector)> = vec![(numbering.all(digits), count.initial.clone())];
    while let Some((interval, vector)) = pending.pop().filter(|_| values.len() < most) {
        if interval.digits > 0 {
            let parts: Vec<_> = numbering.parts(&interval).collect();
            for (digit, part) in parts.into_iter().rev() {
                pending.push((part, times(&vector, &count.matrices[digit], meter)?));
            }
        } else if !numbering.numbers(&interval).is_empty() {
            values.push(dot(&vector, &count.terminal));
        }
    }
    Ok(Terms { first: 0, values })
}
