//! Solves `x = M*x + b` exactly, for a sparse `M` with no negative entry.
//!
//! Two methods take turns. Elimination is quick on long chains. On a tangled graph it fills the matrix with long fractions,
//! though the solution is mostly simple. There iteration converges fast, so the solution is guessed from it, and then checked.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use crate::algorithms::reals::Number;

/// The steps of each method's first turn. They double.
const FIRST_FUEL: u64 = 1 << 22;
/// The precision of the first guess. It doubles whenever the iteration has converged on a wrong one.
const FIRST_BITS: u64 = 64;
/// The iteration has so many more bits, and has converged when it changes only half of them.
const GUARD_BITS: u64 = 48;

/// Which solution is meant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Solution {
    /// The powers of `M` go to zero.
    Only,
    /// `M` is irreducible with the greatest eigenvalue 1, and `b` is zero. The first unknown is to be 1.
    Eigenvector,
}

/// What one unknown equals.
#[derive(Clone)]
pub(super) struct Equation {
    pub terms: BTreeMap<usize, Number>,
    pub constant: Number,
}

impl Equation {
    pub fn new(constant: Number) -> Equation {
        Equation {
            terms: BTreeMap::new(),
            constant,
        }
    }

    pub fn add(&mut self, unknown: usize, factor: Number) {
        let sum = self
            .terms
            .get(&unknown)
            .map_or(factor.clone(), |old| old + &factor);
        self.terms.insert(unknown, sum.cancelled());
    }
}

pub(super) fn solved(
    equations: &[Equation],
    solution: Solution,
    meter: &Meter,
) -> MeteredResult<Vec<Number>> {
    let (mut fuel, mut bits) = (FIRST_FUEL, FIRST_BITS);
    let mut values = vec![BigInt::one() << (bits + GUARD_BITS); equations.len()];
    loop {
        let mut determined = equations.to_vec();
        if solution == Solution::Eigenvector {
            determined[0] = Equation::new(equations[0].constant.field().integer(1));
        }
        if let Some(values) = meter.attempt(fuel, || by_elimination(determined, meter))? {
            return Ok(values);
        }
        while meter
            .attempt(fuel, || {
                iterate(equations, &mut values, bits + GUARD_BITS, meter)
            })?
            .is_some()
        {
            if let Some(values) = guessed(equations, solution, &values, bits, meter)? {
                return Ok(values);
            }
            values.iter_mut().for_each(|value| *value <<= bits);
            bits *= 2;
        }
        fuel = fuel.saturating_mul(2);
    }
}

/// Gauss and Seidel's method, on `values` with so many `bits` after the point. Half steps keep it from going round in circles.
fn iterate(
    equations: &[Equation],
    values: &mut [BigInt],
    bits: u64,
    meter: &Meter,
) -> MeteredResult<()> {
    let limbs = narrow::<usize>(bits / u64::from(u64::BITS)) + 2;
    let mut rows = Vec::new();
    for Equation { terms, constant } in equations {
        meter.spend((terms.len() + 1) * (constant.cost() + limbs * limbs))?;
        rows.push((
            Vec::from_iter(
                terms
                    .iter()
                    .map(|(&other, factor)| (other, factor.scaled(bits))),
            ),
            constant.scaled(bits) << bits,
        ));
    }
    loop {
        let mut has_changed = false;
        for (unknown, (terms, constant)) in rows.iter().enumerate() {
            meter.spend((terms.len() + 2) * (20 + limbs * limbs))?;
            let sum = terms.iter().fold(constant.clone(), |sum, (other, factor)| {
                sum + factor * &values[*other]
            });
            let change: BigInt = ((sum >> bits) - &values[unknown]) >> 1;
            has_changed |= change.bits() > GUARD_BITS / 2;
            values[unknown] += change;
        }
        if !has_changed {
            return Ok(());
        }
    }
}

/// The simple numbers that the `values` are close to, if they are a solution.
fn guessed(
    equations: &[Equation],
    solution: Solution,
    values: &[BigInt],
    bits: u64,
    meter: &Meter,
) -> MeteredResult<Option<Vec<Number>>> {
    let field = equations[0].constant.field();
    let unit = if solution == Solution::Only {
        BigInt::one() << (bits + GUARD_BITS)
    } else {
        values[0].clone()
    };
    if unit.is_zero() {
        return Ok(None);
    }
    let mut known: FxHashMap<BigInt, Option<Number>> = FxHashMap::default();
    let mut guess = |unknown: usize| -> MeteredResult<Option<Number>> {
        let scaled = (&values[unknown] << bits) / &unit;
        if !known.contains_key(&scaled) {
            known.insert(scaled.clone(), field.guess(scaled.clone(), bits, meter)?);
        }
        Ok(known[&scaled].clone())
    };
    let mut guesses = Vec::new();
    for (unknown, Equation { terms, constant }) in equations.iter().enumerate() {
        let mut sum = Some(constant.clone());
        for (&other, factor) in terms {
            meter.spend(4 * factor.cost())?;
            sum = sum
                .zip(guess(other)?)
                .map(|(sum, value)| &sum + &(factor * &value));
        }
        match guess(unknown)? {
            Some(value) if Some(&value) == sum.as_ref() => guesses.push(value),
            _ => return Ok(None),
        }
    }
    Ok((solution == Solution::Only || guesses[0] == field.integer(1)).then_some(guesses))
}

/// In Markowitz's order, which takes first the unknowns that add the fewest entries.
fn by_elimination(mut equations: Vec<Equation>, meter: &Meter) -> MeteredResult<Vec<Number>> {
    let mut users = vec![BTreeSet::new(); equations.len()];
    for (user, equation) in equations.iter().enumerate() {
        equation
            .terms
            .keys()
            .for_each(|&unknown| _ = users[unknown].insert(user));
    }
    let fill = |unknown: usize, equations: &[Equation], users: &[BTreeSet<usize>]| {
        equations[unknown].terms.len() * users[unknown].len()
    };
    let mut pending = BinaryHeap::from_iter(
        (0..equations.len()).map(|unknown| Reverse((fill(unknown, &equations, &users), unknown))),
    );
    let mut order = Vec::new();
    while let Some(Reverse((noted, unknown))) = pending.pop() {
        let now = fill(unknown, &equations, &users);
        if now > noted {
            pending.push(Reverse((now, unknown)));
            continue;
        }
        let field = equations[unknown].constant.field().clone();
        let mut own = std::mem::replace(&mut equations[unknown], Equation::new(field.zero()));
        own.terms
            .keys()
            .for_each(|&other| _ = users[other].remove(&unknown));
        if let Some(returning) = own.terms.remove(&unknown) {
            let factor = (&field.integer(1) - &returning).inverse();
            for entry in own.terms.values_mut().chain([&mut own.constant]) {
                *entry = (&*entry * &factor).cancelled();
            }
        }
        for user in std::mem::take(&mut users[unknown]) {
            let equation = &mut equations[user];
            let factor = equation.terms.remove(&unknown).expect("it is a user");
            for (&other, entry) in &own.terms {
                meter.spend(cancelling_cost(entry) + cancelling_cost(&factor))?;
                equation.add(other, entry * &factor);
                users[other].insert(user);
            }
            equation.constant = (&equation.constant + &(&own.constant * &factor)).cancelled();
        }
        order.push((unknown, own));
    }
    let mut values = Vec::from_iter(equations.into_iter().map(|equation| equation.constant));
    for (
        unknown,
        Equation {
            terms,
            mut constant,
        },
    ) in order.into_iter().rev()
    {
        for (other, factor) in terms {
            meter.spend(cancelling_cost(&values[other]))?;
            constant = &constant + &(&factor * &values[other]);
        }
        values[unknown] = constant.cancelled();
    }
    Ok(values)
}

/// Euclid's algorithm takes a division for every two bits or so.
fn cancelling_cost(number: &Number) -> usize {
    number.cost() * (4 + narrow::<usize>(number.parts().1.bits() / 32))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::reals::{Field, Polynomial, RealRoot};

    #[test]
    fn a_guess_is_what_elimination_gives_or_is_rejected() {
        let meter = &Meter::default();
        let golden = Polynomial::new([-1, -1, 1].map(BigInt::from).into());
        let field = Field::new(RealRoot::greatest_of(&golden, meter).unwrap().unwrap());
        let mut accepted = [0, 0];
        for seed in 0..20 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let equations = Vec::from_iter((0..8).map(|_| {
                let mut equation = Equation::new(field.integer(rng.i32(0..3)));
                (0..2).for_each(|_| {
                    equation.add(rng.usize(..8), field.generator().power(2).inverse())
                });
                equation
            }));
            for (bits, accepted) in [8, 256].into_iter().zip(&mut accepted) {
                let mut values = vec![BigInt::ZERO; equations.len()];
                iterate(&equations, &mut values, bits + GUARD_BITS, meter).unwrap();
                if let Some(guess) =
                    guessed(&equations, Solution::Only, &values, bits, meter).unwrap()
                {
                    assert_eq!(guess, by_elimination(equations.clone(), meter).unwrap());
                    *accepted += 1;
                }
            }
        }
        assert!(accepted[0] < 10 && accepted[1] == 20, "{accepted:?}");
    }
}
