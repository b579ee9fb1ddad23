//! Proves from its growth that a count is no function with values in its own system.
//!
//! Suppose that an automaton accepted each `n` beside `c[n]`. Along `n = u v^k w` it would run through a
//! loop, so for each remainder of `k` the digits of `c[n]` would have the form `u' v'^j w'` too. Then `c[n]`
//! would be a sum of `k`-th powers whose bases have the sizes of those for `n`. So the characteristic
//! polynomial of `c[n]` would have no root that is repeated or larger than theirs. In a base, the sizes
//! of its roots would be only 1 and that of `n`'s.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use walnut_automata::algebra::lattice::{STEPS_PER_PRODUCT, Vector};
use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::System;

use crate::algorithms::recurrence::{Family, least_recurrence, terms_along};
use crate::formats::Matrices;

/// Only so many families are tried, the shortest first.
const MOST_FAMILIES: usize = 400;
const LONGEST_PART: usize = 4;
/// The powers of the roots are compared at this exponent, where the largest root outweighs the others.
const EXPONENT: usize = 96;
/// This is a multiple of the order of every root of unity whose degree is at most the next.
const ORDERS_OF_UNITY: usize = 120;
const MOST_DEGREE: usize = 4;

pub(crate) enum Growth {
    /// As `n log n` and `log n` do.
    WithLogarithm,
    /// As `n^2` does.
    Faster,
    /// As the square root of `n` does.
    ByOtherPowers,
}

/// Digits along which `count` grows as no function in `system` can. `count` has one track, which is in
/// that system and in msd, and `identity` is the count `n` there.
pub(crate) fn obstacle(
    count: &Matrices,
    identity: &Matrices,
    system: &System,
    meter: &Meter,
) -> MeteredResult<Option<(Family, Growth)>> {
    // Other systems need not be of Pisot's kind, in which only one root is larger than 1.
    if !system.has_direct_arithmetic() || system.has_negatives() {
        return Ok(None);
    }
    let has_simple_roots = has_simple_roots(identity, meter)?;
    for family in families(system).into_iter().take(MOST_FAMILIES) {
        let of_count = recurrence(count, &family, meter)?;
        let of_index = recurrence(identity, &family, meter)?;
        let sums = power_sums(&of_count, EXPONENT.max(2 * of_count.len()), meter)?;
        // This bounds the power of the index's largest root, since the others are at most 1.
        let largest = power_sums(&of_index, EXPONENT, meter)?[EXPONENT].abs() + of_index.len();
        let growth = if sums[EXPONENT].abs() > largest * of_count.len() {
            Growth::Faster
        } else if has_simple_roots && least_recurrence(&sums, meter)?.len() < of_count.len() {
            // The sums of powers have each root once, however often it is repeated.
            Growth::WithLogarithm
        } else if system.base().is_some() && !is_power(of_count.last(), of_index.last()) {
            Growth::ByOtherPowers
        } else {
            continue;
        };
        return Ok(Some((family, growth)));
    }
    Ok(None)
}

/// The least recurrence along `family`, without its roots at zero. Its last coefficient is the product
/// of the roots, up to its sign.
fn recurrence(count: &Matrices, family: &Family, meter: &Meter) -> MeteredResult<Vector> {
    let terms = terms_along(count, family, 2 * count.rank(), meter)?;
    let mut coefficients = least_recurrence(&terms, meter)?;
    while coefficients.pop_if(|last| last.is_zero()).is_some() {}
    Ok(coefficients)
}

/// The sum of the `k`-th powers of the roots for each `k` up to `last`, by Newton's identities.
fn power_sums(recurrence: &[BigInt], last: usize, meter: &Meter) -> MeteredResult<Vector> {
    let mut sums = vec![BigInt::from(recurrence.len())];
    for k in 1..=last {
        meter.spend(STEPS_PER_PRODUCT * recurrence.len() * (1 + k / 16))?;
        let earlier = recurrence.iter().zip(sums[1..].iter().rev());
        let own = recurrence
            .get(k - 1)
            .map_or(BigInt::ZERO, |coefficient| coefficient * k);
        sums.push(
            own + earlier
                .map(|(coefficient, sum)| coefficient * sum)
                .sum::<BigInt>(),
        );
    }
    Ok(sums)
}

/// Whether the weights have no repeated root and no root of unity. Either would give the number
/// `u v^k w` a term with the factor `k`.
fn has_simple_roots(identity: &Matrices, meter: &Meter) -> MeteredResult<bool> {
    let weights = Family {
        before: vec![Symbol::new(1)],
        repeated: vec![Symbol::FIRST],
        after: Vec::new(),
    };
    let of_weights = recurrence(identity, &weights, meter)?;
    let sums = power_sums(&of_weights, ORDERS_OF_UNITY + 2 * of_weights.len(), meter)?;
    let later = sums[ORDERS_OF_UNITY..].iter();
    let without_unity: Vector = later.zip(&sums).map(|(later, sum)| later - sum).collect();
    let distinct = least_recurrence(&without_unity, meter)?.len();
    Ok(of_weights.len() <= MOST_DEGREE && distinct == of_weights.len())
}

/// A missing number is an empty product.
fn is_power(number: Option<&BigInt>, base: Option<&BigInt>) -> bool {
    let mut number = number.map_or(BigInt::one(), BigInt::abs);
    let base = base.map_or(BigInt::one(), BigInt::abs);
    while base > BigInt::one() && (&number % &base).is_zero() {
        number /= &base;
    }
    number.is_one()
}

/// Families that start with a 1 and whose strings are all valid, on the digits 0, 1 and the last.
fn families(system: &System) -> Vec<Family> {
    let mut digits = vec![0, 1, system.radix() - 1];
    digits.dedup();
    let mut parts = vec![Vec::new()];
    for shorter in 0.. {
        if parts[shorter].len() == LONGEST_PART {
            break;
        }
        for &digit in &digits {
            parts.push([&parts[shorter][..], &[Symbol::new(digit)]].concat());
        }
    }
    let ends = &parts[..=digits.len()];
    let numbers = system.numbers();
    let mut families = Vec::new();
    for repeated in &parts[1..] {
        for (second, after) in ends
            .iter()
            .flat_map(|second| ends.iter().map(move |after| (second, after)))
        {
            let family = Family {
                before: [&[Symbol::new(1)], &second[..]].concat(),
                repeated: repeated.clone(),
                after: after.clone(),
            };
            if (0..=numbers.states()).all(|k| numbers.run(family.string(k)) != 0) {
                families.push(family);
            }
        }
    }
    families
}
