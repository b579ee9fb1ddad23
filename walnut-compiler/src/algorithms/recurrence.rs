//! The least linear recurrence of a count along the strings `u v^k w`.

use num_bigint::BigInt;
use num_integer::Integer;
use walnut_automata::algebra::lattice::{STEPS_PER_PRODUCT, Vector, dot, is_zero};
use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::counts::times;
use crate::formats::Matrices;

/// The strings `before repeated^k after`.
#[derive(Clone)]
pub(crate) struct Family {
    pub before: Vec<Symbol>,
    pub repeated: Vec<Symbol>,
    pub after: Vec<Symbol>,
}

impl Family {
    pub fn string(&self, k: usize) -> Vec<Symbol> {
        [&self.before[..], &self.repeated.repeat(k), &self.after].concat()
    }
}

/// The values of `count` on the first so many strings.
pub(crate) fn terms_along(
    count: &Matrices,
    family: &Family,
    terms: usize,
    meter: &Meter,
) -> MeteredResult<Vector> {
    let read = |vector: &Vector, string: &[Symbol]| {
        let mut symbols = string.iter();
        symbols.try_fold(vector.clone(), |vector, &symbol| {
            times(&vector, &count.matrices[symbol], meter)
        })
    };
    let mut vector = read(&count.initial, &family.before)?;
    let mut values = Vec::new();
    for _ in 0..terms {
        values.push(dot(&read(&vector, &family.after)?, &count.terminal));
        vector = read(&vector, &family.repeated)?;
    }
    Ok(values)
}

/// The fewest `c` with `a(k) = c[0]*a(k-1) + c[1]*a(k-2) + ...` from `k = c.len()` on, by the
/// method of Berlekamp and Massey. The last of them may be zero.
///
/// `terms` must be twice as many as some recurrence with integer coefficients has. Then this one
/// holds for ever, and its coefficients are integers too, by Gauss's lemma.
pub(crate) fn least_recurrence(terms: &[BigInt], meter: &Meter) -> MeteredResult<Vector> {
    // Each is a relation `r[0]*a(k) + r[1]*a(k-1) + ... = 0`, up to a factor.
    let mut relation = vec![BigInt::from(1)];
    // The relation from before the length last grew, how many terms ago it failed, and by how much.
    let mut earlier = relation.clone();
    let mut since_earlier = 1;
    let mut earlier_error = BigInt::from(1);
    for k in 0..terms.len() {
        let limbs = narrow::<usize>(terms[k].bits() / u64::from(u64::BITS));
        meter.spend(relation.len() * (STEPS_PER_PRODUCT + limbs * limbs))?;
        let products = relation.iter().zip(terms[..=k].iter().rev());
        let error: BigInt = products.map(|(factor, term)| factor * term).sum();
        if is_zero(&error) {
            since_earlier += 1;
            continue;
        }
        let mut mended: Vector = relation
            .iter()
            .map(|factor| factor * &earlier_error)
            .collect();
        mended.resize(
            relation.len().max(since_earlier + earlier.len()),
            BigInt::ZERO,
        );
        for (factor, other) in mended[since_earlier..].iter_mut().zip(&earlier) {
            *factor -= other * &error;
        }
        if mended.len() > relation.len() {
            earlier = relation;
            earlier_error = error;
            since_earlier = 0;
        }
        since_earlier += 1;
        let common = mended
            .iter()
            .fold(BigInt::ZERO, |common, factor| common.gcd(factor));
        relation = mended.iter().map(|factor| factor / &common).collect();
    }
    Ok(relation[1..]
        .iter()
        .map(|factor| -factor / &relation[0])
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn recurrence(terms: &[i64]) -> Vec<i64> {
        let terms: Vector = terms.iter().map(|&term| term.into()).collect();
        let found = least_recurrence(&terms, &Meter::default()).unwrap();
        found
            .iter()
            .map(|factor| factor.try_into().unwrap())
            .collect()
    }

    #[test]
    fn irregular_first_terms_are_trailing_zeros() {
        assert_eq!(recurrence(&[0, 1, 1, 2, 3, 5]), [1, 1]);
        assert_eq!(recurrence(&[7, 1, 2, 4, 8, 16]), [2, 0]);
        assert_eq!(recurrence(&[0, 0, 5, 0, 0, 0]), [0, 0, 0]);
        assert_eq!(recurrence(&[0, 0]), []);
    }

    #[test]
    fn a_random_recurrence_is_found_or_bettered() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let order = rng.usize(1..6);
            let mut draw = || (0..order).map(|_| rng.i64(-2..3)).collect::<Vec<_>>();
            let (factors, mut terms) = (draw(), draw());
            let next = |factors: &[i64], terms: &[i64]| -> i64 {
                factors
                    .iter()
                    .zip(terms.iter().rev())
                    .map(|(factor, term)| factor * term)
                    .sum()
            };
            while terms.len() < 4 * order {
                terms.push(next(&factors, &terms));
            }
            let found = recurrence(&terms[..2 * order]);
            assert!(found.len() <= order);
            for k in found.len()..terms.len() {
                assert_eq!(next(&found, &terms[..k]), terms[k], "{terms:?}");
            }
        }
    }
}
