//! A closed form for a count of one argument, where it has one.
//!
//! The ways to pay `n` in some coins are a *quasi-polynomial*: a polynomial in `n` whose
//! coefficients are periodic. So is any count that needs only addition and order, from some `n` on.
//! It is kept as a sum of *waves*, each with a period of its own, since the common period of four
//! coins can be many millions. With the coins 1 and 2 there are `(2*n + 3 + (-1)^n) / 4` ways,
//! which is a wave of period 1 and degree 1, and one of period 2 and degree 0.
//!
//! The periods and degrees are guessed from the recurrence of the first values. The coefficients
//! then come from linear algebra on the matrices, which proves them right for every `n`. So a bad
//! guess costs time, but never gives a wrong answer.

use num_bigint::BigInt;
use num_integer::{Integer, binomial};
use walnut_automata::algebra::lattice::{Lattice, STEPS_PER_PRODUCT, Vector, dot, is_zero};
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::narrowing::narrow;

use super::counts::{msd_first, plus, search};
use super::tuning;
use crate::formats::{Matrices, Row};

/// The guess works modulo this prime. Over the integers, the values of a count that has no
/// recurrence would lead to huge coefficients.
const PRIME: u64 = (1 << 31) - 1;
/// No wave is looked for that has more powers of `n`.
const MOST_POWERS: u64 = 32;

/// A polynomial in `n` for each remainder of `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Wave {
    pub period: usize,
    /// One more than its degree.
    pub powers: usize,
}

pub(crate) struct Quasipolynomial {
    /// Below this, each `n` has a term of its own that is added to the waves.
    pub preperiod: usize,
    pub waves: Vec<Wave>,
    /// Those terms, and then the coefficient for each wave, remainder and power.
    pub numerators: Vector,
    /// It is positive, and divides the sum at every `n`.
    pub denominator: BigInt,
}

impl Quasipolynomial {
    /// Looks for the closed form of a count in a base, and gives up if that takes long.
    pub fn of(count: &Matrices, meter: &Meter) -> MeteredResult<Option<Quasipolynomial>> {
        let [track] = &count.tracks[..] else {
            return Ok(None);
        };
        if track.system().and_then(|system| system.base()).is_none() {
            return Ok(None);
        }
        let count = msd_first(count);
        let find = || match Shape::guess(&count, meter)? {
            Some(shape) => shape.fitted_to(&count, meter),
            None => Ok(None),
        };
        match meter.attempt(tuning::QUASIPOLYNOMIAL_FUEL, find) {
            Err(Stop::TooLarge(_)) => Ok(None),
            found => Ok(found?.flatten()),
        }
    }
}

/// A quasi-polynomial without its coefficients. Its *terms* are the functions that those multiply.
#[derive(Debug, PartialEq, Eq)]
struct Shape {
    preperiod: usize,
    waves: Vec<Wave>,
}

impl Shape {
    fn guess(count: &Matrices, meter: &Meter) -> MeteredResult<Option<Shape>> {
        let samples = tuning::FEWEST_COUNT_SAMPLES + tuning::COUNT_SAMPLES_PER_RANK * count.rank();
        Shape::of_values(&first_values(count, samples, meter)?, meter)
    }

    fn of_values(values: &[u64], meter: &Meter) -> MeteredResult<Option<Shape>> {
        let mut denominator = series_denominator(values, meter)?;
        let order = denominator.len() - 1;
        // Any values at all have a recurrence of half their length.
        if 2 * (order + 1) >= values.len() {
            return Ok(None);
        }
        let degree = denominator.iter().rposition(|&entry| entry != 0);
        let preperiod = order - degree.unwrap_or(0);
        denominator.resize(values.len(), 0);
        let Some(exponents) = product_exponents(denominator, meter)? else {
            return Ok(None);
        };

        let mut waves: Vec<Wave> = Vec::new();
        for period in (1..exponents.len()).rev() {
            // This is how often the denominator vanishes at a root of unity of this order.
            let powers: isize = exponents[period..].iter().step_by(period).sum();
            let Ok(powers) = usize::try_from(powers) else {
                return Ok(None);
            };
            let covers = |wave: &Wave| wave.period.is_multiple_of(period) && wave.powers >= powers;
            if powers > 0 && !waves.iter().any(covers) {
                waves.push(Wave { period, powers });
            }
        }
        Ok(Some(Shape { preperiod, waves }))
    }

    /// The coefficients with which the terms add up to `count` at every `n`, if there are any.
    fn fitted_to(self, count: &Matrices, meter: &Meter) -> MeteredResult<Option<Quasipolynomial>> {
        let terms = self.terms_like(count, meter)?;
        let both = plus(terms.clone(), &BigInt::from(1), count);
        // An equation that is linear in the vectors holds at every `n` if it holds on their span.
        let mut span = Lattice::default();
        search(&both, &mut span, meter, |_| false)?;
        let equations: Vec<&Vector> = span.basis().collect();

        // The basis is in echelon form, so from its end each equation brings one new unknown.
        let mut numerators = vec![BigInt::ZERO; terms.rank()];
        let mut denominator = BigInt::from(1);
        for equation in equations.into_iter().rev() {
            meter.spend(STEPS_PER_PRODUCT * equation.len())?;
            let lacking = &denominator * dot(equation, &both.terminal) - dot(equation, &numerators);
            let factors = &equation[..terms.rank()];
            let Some(pivot) = factors.iter().position(|factor| !is_zero(factor)) else {
                if is_zero(&lacking) {
                    continue;
                }
                return Ok(None);
            };
            let common = lacking.gcd(&factors[pivot]);
            let scale = &factors[pivot] / &common;
            for numerator in &mut numerators {
                *numerator *= &scale;
            }
            denominator *= scale;
            numerators[pivot] = lacking / common;
        }
        Ok(Some(Quasipolynomial {
            preperiod: self.preperiod,
            waves: self.waves,
            numerators,
            denominator,
        }))
    }

    /// The matrices, on the track of `count`, whose vector at `n` has the value of each term. Their
    /// own value is zero.
    fn terms_like(&self, count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
        let base = count.matrices.len();
        let mut matrices = Vec::new();
        for digit in 0..base {
            matrices.push(self.appending(digit, base, meter)?);
        }
        let is_first = |term: usize| BigInt::from(u8::from(term == 0));
        let mut initial: Vector = (0..self.preperiod).map(is_first).collect();
        for wave in &self.waves {
            initial.extend((0..wave.period * wave.powers).map(is_first));
        }
        Ok(Matrices {
            variables: count.variables.clone(),
            tracks: count.tracks.clone(),
            terminal: vec![BigInt::ZERO; initial.len()],
            initial,
            matrices,
            unsigned: None,
            is_reducible: false,
        })
    }

    /// The matrix that takes the terms at `n` to those at `base * n + digit`.
    fn appending(&self, digit: usize, base: usize, meter: &Meter) -> MeteredResult<Vec<Row>> {
        let mut rows = Vec::new();
        for n in 0..self.preperiod {
            let next = Some(base * n + digit).filter(|&next| next < self.preperiod);
            let entry = next.map(|next| (narrow::<u32>(next), BigInt::from(1)));
            rows.push(Row::from_iter(entry));
        }
        // The coefficient of `n^power` in `(base * n + digit)^higher`.
        let coefficient = |power: usize, higher: usize| {
            binomial(BigInt::from(higher), BigInt::from(power))
                * BigInt::from(base).pow(narrow::<u32>(power))
                * BigInt::from(digit).pow(narrow::<u32>(higher - power))
        };
        for &Wave { period, powers } in &self.waves {
            meter.spend(STEPS_PER_PRODUCT * period * powers * powers)?;
            let first = rows.len();
            for remainder in 0..period {
                let next = first + (base * remainder + digit) % period * powers;
                for power in 0..powers {
                    let entry = |higher| (narrow::<u32>(next + higher), coefficient(power, higher));
                    rows.push((power..powers).map(entry).collect());
                }
            }
        }
        Ok(rows)
    }
}

/// The values of `count` from 0 on, modulo [`PRIME`].
fn first_values(count: &Matrices, samples: usize, meter: &Meter) -> MeteredResult<Vec<u64>> {
    let prime = BigInt::from(PRIME);
    let reduced = |entry: &BigInt| u64::try_from(entry.mod_floor(&prime)).expect("it is small");
    let mut matrices = Vec::new();
    for matrix in &count.matrices {
        let mut entries = Vec::new();
        for (row, cells) in matrix.iter().enumerate() {
            meter.spend(STEPS_PER_PRODUCT * cells.len())?;
            for (column, factor) in cells {
                entries.push((row, *column as usize, reduced(factor)));
            }
        }
        matrices.push(entries);
    }

    meter.reserve_each(samples.saturating_mul(count.rank()), size_of::<u64>())?;
    let mut vectors: Vec<Vec<u64>> = vec![count.initial.iter().map(reduced).collect()];
    for n in 1..samples {
        let (shorter, digit) = n.div_rem(&matrices.len());
        meter.spend(matrices[digit].len() + count.rank())?;
        let mut vector = vec![0; count.rank()];
        for &(row, column, factor) in &matrices[digit] {
            vector[column] = (vector[column] + vectors[shorter][row] * factor) % PRIME;
        }
        vectors.push(vector);
    }
    let terminal: Vec<u64> = count.terminal.iter().map(reduced).collect();
    let value = |vector: &Vec<u64>| sum_of_products(vector.iter().zip(&terminal));
    Ok(vectors.iter().map(value).collect())
}

fn sum_of_products<'a>(pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
    pairs.fold(0, |sum, (left, right)| (sum + left * right) % PRIME)
}

/// The denominator of the power series of `values`, by the method of Berlekamp and Massey. It
/// begins with 1, and ends with a zero for each irregular first value.
fn series_denominator(values: &[u64], meter: &Meter) -> MeteredResult<Vec<u64>> {
    let mut relation = vec![1];
    // The relation from before the length last grew, scaled so that it then failed by 1, and how
    // many values ago that was.
    let mut earlier = vec![1];
    let mut since_earlier = 1;
    for k in 0..values.len() {
        meter.spend(relation.len() + earlier.len())?;
        let error = sum_of_products(relation.iter().zip(values[..=k].iter().rev()));
        if error != 0 {
            let mut mended = relation.clone();
            mended.resize(relation.len().max(since_earlier + earlier.len()), 0);
            for (entry, other) in mended[since_earlier..].iter_mut().zip(&earlier) {
                *entry = (*entry + (PRIME - error) * other) % PRIME;
            }
            if mended.len() > relation.len() {
                let scale = inverse(error);
                earlier = relation.iter().map(|entry| entry * scale % PRIME).collect();
                since_earlier = 0;
            }
            relation = mended;
        }
        since_earlier += 1;
    }
    Ok(relation)
}

/// Modulo [`PRIME`], by Fermat's little theorem.
fn inverse(value: u64) -> u64 {
    let exponent = PRIME - 2;
    (0..=exponent.ilog2()).rev().fold(1, |power, bit| {
        let factor = if exponent >> bit & 1 == 1 { value } else { 1 };
        power * power % PRIME * factor % PRIME
    })
}

/// The exponent of each `1 - x^d` in a product that begins as `series` does, if they are small.
fn product_exponents(mut series: Vec<u64>, meter: &Meter) -> MeteredResult<Option<Vec<isize>>> {
    let mut exponents = vec![0_isize; series.len()];
    for d in 1..series.len() {
        if (MOST_POWERS + 1..PRIME - MOST_POWERS).contains(&series[d]) {
            return Ok(None);
        }
        // The lower coefficients are zero by now, so each factor moves this one by 1.
        while series[d] != 0 {
            meter.spend(series.len())?;
            if series[d] > MOST_POWERS {
                exponents[d] = exponents[d].strict_add(1);
                for place in d..series.len() {
                    series[place] = (series[place] + series[place - d]) % PRIME;
                }
            } else {
                exponents[d] = exponents[d].strict_sub(1);
                for place in (d..series.len()).rev() {
                    series[place] = (series[place] + PRIME - series[place - d]) % PRIME;
                }
            }
        }
    }
    Ok(Some(exponents))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape(value_at: fn(u64) -> u64) -> Option<Shape> {
        let values: Vec<u64> = (0..100).map(value_at).collect();
        Shape::of_values(&values, &Meter::default()).unwrap()
    }

    #[test]
    fn each_period_has_its_own_degree() {
        let waves = [(7, 1), (3, 2), (1, 3)].map(|(period, powers)| Wave { period, powers });
        let expected = Shape {
            preperiod: 4,
            waves: waves.into(),
        };
        let found = shape(|n| n * n + n % 3 * n + n % 7 + u64::from(n == 3));
        assert_eq!(found, Some(expected));
    }

    #[test]
    fn other_sequences_have_no_shape() {
        assert_eq!(shape(|n| n.count_ones().into()), None);
        assert_eq!(shape(|n| 1 << (n % 31)), None);
    }
}
