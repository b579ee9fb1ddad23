//! The terms of a count, and the proof that a function equals it.

use num_bigint::BigInt;
use walnut_automata::algebra::lattice::{Vector, dot};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, System};

use super::number::Number;
use super::numbering::{Interval, Numbering};
use crate::algorithms::count_arithmetic::linear_combination;
use crate::algorithms::counts::{self, msd_first, times};
use crate::formats::{Matrices, Terms, Values};
use crate::logic::{Adder, Projector, Relation, Variables};
use crate::syntax::ast::Comparison;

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

/// Whether the function `graph` equals `count` everywhere. Its value is the number of natural
/// numbers below it, less that of the negative ones from it on; and counts can be compared.
pub(crate) fn equals_count(
    graph: &Automaton,
    count: &Matrices,
    projector: Projector,
) -> MeteredResult<bool> {
    let meter = projector.meter;
    let variables = &Variables::default();
    let [index, value, other] = [(); 3].map(|()| variables.temporary());
    let system = graph.tracks[1].system().expect("its values are numbers");
    let adder = Adder {
        system,
        projector,
        variables,
    };
    let pairs = Relation::of(graph, vec![index, value]);
    let count_between = |to_value, to_zero| {
        let beside_zero = adder.compare_constant(other, to_zero, &BigInt::ZERO)?;
        let between = adder
            .compare(other, to_value, value)?
            .and(&beside_zero, meter)?;
        // The value is a function of the index, so it adds nothing to the count.
        let triples = pairs.and(&between, meter)?.only_valid(meter)?;
        counts::count(&triples.automaton(), &count.variables, 1, meter)
    };
    let mut parts = vec![(
        1.into(),
        count_between(Comparison::Less, Comparison::AtLeast)?,
    )];
    if system.has_negatives() {
        parts.push((
            (-1).into(),
            count_between(Comparison::AtLeast, Comparison::Less)?,
        ));
    }
    let as_count = linear_combination(&parts, meter)?;
    Ok(counts::difference(&as_count, count, meter)?.is_none())
}
