//! The Dumont-Thomas system of a Pisot morphism, with an adder after Carton, Couvreur, Delacourt and Ollinger.
//!
//! The valid words are the paths of the morphism's automaton, and a digit is worth the lengths of the images that it
//! skips. Those lengths obey one recurrence, so the difference `x + y - z` of three prefixes is a few of its terms.

use num_bigint::BigInt;

use super::SystemFiles;
use crate::automata::{Alphabet, Dfa, Label, StateId, explore};
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::base::lattice::Lattice;
use crate::base::meter::Meter;

/// Lengths are followed until they reach this, which is far beyond where a sum can still come back.
const HORIZON: i128 = 1 << 44;
const MOST_LETTERS: usize = 64;

/// The msd system whose valid words are the paths of `tree`. The caller proves the adder.
pub(crate) fn dumont_thomas(tree: &Dfa, meter: &Meter) -> Result<SystemFiles> {
    let valid = tree.clone().map_labels(|_| 1).minimized(meter)?;
    if valid.states() > MOST_LETTERS {
        fail!("a morphism of more than {MOST_LETTERS} letters is too large for a number system");
    }
    let factors = length_recurrence(&valid, meter)?;
    check_pisot(&factors)?;
    let order = factors.len();
    let mut lengths: Vec<Vec<i128>> = vec![vec![1; valid.states()]];
    while lengths.len() <= order || lengths[lengths.len() - 1][0] < HORIZON {
        lengths.push(grown(&valid, &lengths[lengths.len() - 1]));
    }
    if lengths[order].iter().any(|&length| length > HORIZON) {
        fail!("the images of this morphism grow too fast for a number system");
    }
    let next_term = |terms: &[i128]| {
        terms
            .iter()
            .rev()
            .zip(&factors)
            .map(|(term, &factor)| term * i128::from(factor))
            .sum::<i128>()
    };
    // What the digit at `index` in the row of `state` is worth with `rest` digits to come.
    let worth = |state: StateId, index: usize, rest: usize| -> i128 {
        valid.row(state)[..index]
            .iter()
            .map(|edge| lengths[rest][edge.target as usize])
            .sum()
    };
    let can_cancel = |[x, y, z]: [StateId; 3], terms: &[i128]| {
        let mut terms = terms.to_vec();
        lengths.iter().enumerate().any(|(rest, lengths)| {
            let most = |state: StateId| lengths[state as usize] - 1;
            terms.push(next_term(&terms));
            (-most(x) - most(y)..=most(z)).contains(&terms[rest])
        })
    };
    let alphabet = Alphabet::new(vec![valid.alphabet().size(); 3])?;
    let adder = explore(
        alphabet.clone(),
        ([0; 3], vec![0; order]),
        meter,
        |&([x, y, z], ref terms), row| {
            let later = |rest: usize| {
                terms
                    .get(rest + 1)
                    .copied()
                    .unwrap_or_else(|| next_term(terms))
            };
            let choices = |state: StateId| valid.row(state).iter().enumerate();
            for ((i, a), (j, b), (k, c)) in choices(x)
                .flat_map(|a| choices(y).flat_map(move |b| choices(z).map(move |c| (a, b, c))))
            {
                meter.spend(lengths.len() * order)?;
                let next: Vec<i128> = (0..order)
                    .map(|rest| {
                        later(rest) + worth(x, i, rest) + worth(y, j, rest) - worth(z, k, rest)
                    })
                    .collect();
                let states = [a.target, b.target, c.target];
                if can_cancel(states, &next) {
                    row.push((
                        alphabet.symbol([a.symbol, b.symbol, c.symbol]),
                        (states, next),
                    ));
                }
            }
            Ok(Label::from(terms[0] == 0))
        },
    )?;
    let digits = (0..valid.alphabet().size() as i32).collect();
    Ok(SystemFiles {
        digits,
        valid: Some(valid),
        adder: adder.minimized(meter)?,
        less: None,
    })
}

/// The lengths of the images under one more application of the morphism.
fn grown<T: Clone + std::iter::Sum>(tree: &Dfa, lengths: &[T]) -> Vec<T> {
    (0..tree.states() as StateId)
        .map(|state| {
            tree.row(state)
                .iter()
                .map(|edge| lengths[edge.target as usize].clone())
                .sum()
        })
        .collect()
}

/// The shortest recurrence that all the lengths obey: a term is the ones before it, nearest first, times the result.
fn length_recurrence(tree: &Dfa, meter: &Meter) -> Result<Vec<i64>> {
    let mut lattice = Lattice::default();
    let mut lengths = vec![BigInt::from(1); tree.states()];
    let letters = tree.states();
    // Each vector of lengths is tagged, latest first, so a combination that cancels them shows its factors.
    for depth in 0..=letters {
        let tag = (0..=letters).map(|place| BigInt::from(u8::from(place == letters - depth)));
        lattice.add(lengths.iter().cloned().chain(tag).collect(), meter)?;
        if let Some(relation) = lattice
            .basis()
            .find(|row| row[..letters].iter().all(|entry| *entry == BigInt::ZERO))
        {
            let factors = relation[2 * letters - depth + 1..].iter().map(|factor| {
                i64::try_from(-factor)
                    .ok()
                    .filter(|factor| factor.abs() < 1 << 24)
            });
            if let Some(factors) = factors.collect() {
                return Ok(factors);
            }
            break;
        }
        lengths = grown(tree, &lengths);
    }
    fail!("the recurrence of this morphism's lengths is too large for a number system")
}

/// Requires one root of the recurrence outside the unit circle and the others inside.
fn check_pisot(factors: &[i64]) -> Result<()> {
    const MARGIN: f64 = 1e-4;
    let nonzero = &factors[..factors
        .iter()
        .rposition(|&factor| factor != 0)
        .map_or(0, |last| last + 1)];
    let sizes = root_sizes(nonzero);
    let hint = "a Dumont-Thomas system has an adder when the lengths of the images grow like the powers of a Pisot number";
    match sizes[..] {
        [largest, second, ..] if largest > 1.0 + MARGIN && second > 1.0 - MARGIN => {
            let message = format!(
                "this morphism is not Pisot: beside {largest:.4} it has an eigenvalue of size {second:.4}, which is not below 1"
            );
            Err(Diagnostic::error(message).hinting(hint))
        }
        [largest, ..] if largest > 1.0 + MARGIN => Ok(()),
        _ => Err(Diagnostic::error(
            "this morphism is not Pisot: its images do not grow exponentially",
        )
        .hinting(hint)),
    }
}

/// The absolute values of the roots, largest first, by the Durand-Kerner iteration.
fn root_sizes(factors: &[i64]) -> Vec<f64> {
    type Complex = (f64, f64);
    let times = |a: Complex, b: Complex| (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0);
    let mut roots: Vec<Complex> =
        std::iter::successors(Some((0.4, 0.9)), |&root| Some(times(root, (0.4, 0.9))))
            .take(factors.len())
            .collect();
    for index in (0..roots.len()).cycle().take(2000 * roots.len()) {
        let root = roots[index];
        let value = factors.iter().fold((1.0, 0.0), |value, &factor| {
            let (real, imaginary) = times(value, root);
            (real - factor as f64, imaginary)
        });
        let others = roots
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != index);
        let slope = others.fold((1.0, 0.0), |slope, (_, other)| {
            times(slope, (root.0 - other.0, root.1 - other.1))
        });
        let norm = slope.0 * slope.0 + slope.1 * slope.1;
        if norm > 0.0 {
            let step = times(value, (slope.0 / norm, -slope.1 / norm));
            roots[index] = (root.0 - step.0, root.1 - step.1);
        }
    }
    let mut sizes: Vec<f64> = roots.iter().map(|root| root.0.hypot(root.1)).collect();
    sizes.sort_by(|a, b| b.total_cmp(a));
    sizes
}
