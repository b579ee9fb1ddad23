//! How the greatest value of a count grows with the number of digits.
//!
//! With the least rank, the entries of a product of its matrices are fixed combinations of its values on slightly longer
//! strings. So both have one order of growth. Its rate is the joint spectral radius, which cannot be computed in general.
//! The powers of one short product give a lower bound. For an upper one, the matrices are divided by that rate, and a
//! subspace on which they are bounded is split off again and again. Each further one can cost a factor of the length.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::random::Random;

use super::polytope::invariant;
use super::{Order, radical};
use crate::algorithms::reals::{Field, Matrix, Number, Polynomial, RealRoot, Subspace};
use crate::algorithms::recurrence::{Family, least_recurrence, terms_along};
use crate::formats::Matrices;

const MOST_RANK: usize = 128;
/// So many strings are tried with floats, and so many of those that come near the best are then taken exactly.
const MOST_TRIED: usize = 2_000;
const MOST_TAKEN: usize = 32;
const LONGEST_TRIED: usize = 10;
const NEAR: f64 = 0.05;
const ROUGH_ROUNDS: usize = 100;
/// What is left in the end must shrink though it is enlarged by one of these shares, which are powers of 1/2.
const MARGINS: [usize; 3] = [2, 4, 7];

pub(crate) struct Growth {
    /// For each digit. The count reaches this order.
    pub least: Order,
    /// It does so where these digits are repeated.
    pub repeated: Vec<Symbol>,
    /// It never exceeds the order with the same rate and so many powers, if that has been proved.
    pub most_powers: Option<usize>,
}

/// A string whose matrix has a real eigenvalue of this sign and size.
struct Candidate {
    string: Vec<Symbol>,
    is_negative: bool,
    size: RealRoot,
}

impl Candidate {
    fn rough_rate(&self) -> f64 {
        self.size.roughly().ln() / self.string.len() as f64
    }

    /// Its matrix less its sign, where the `matrices` are divided by its rate.
    fn shifted(
        &self,
        matrices: &[Matrix],
        field: &Rc<Field>,
        meter: &Meter,
    ) -> MeteredResult<Matrix> {
        let mut later = self.string[1..].iter();
        let product = later.try_fold(matrices[self.string[0]].clone(), |product, &symbol| {
            product.times(&matrices[symbol], meter)
        })?;
        Ok(product.shifted(&field.integer(if self.is_negative { -1 } else { 1 })))
    }
}

/// The `count` has the least rank. The search for an upper bound gets so much `fuel` in each direction.
pub(crate) fn growth_of(
    count: &Matrices,
    fuel: u64,
    meter: &Meter,
) -> MeteredResult<Option<Growth>> {
    if count.is_reducible || !(1..=MOST_RANK).contains(&count.rank()) {
        return Ok(None);
    }
    let candidates = candidates(count, meter)?;
    let Some(rate) = candidates.first().map_or(Ok(None), |first| {
        radical(&first.size, first.string.len(), meter)
    })?
    else {
        return Ok(None);
    };
    let field = rate.field();
    let dense = |rows: &Vec<_>| {
        let row = |row| {
            Vec::from_iter(
                crate::formats::dense(row, count.rank())
                    .into_iter()
                    .map(|entry| field.integer(entry)),
            )
        };
        Matrix(rows.iter().map(row).collect()).scaled(&rate.inverse())
    };
    meter.reserve_each(
        count.matrices.len() * count.rank().pow(2),
        2 * size_of::<Number>() * field.degree(),
    )?;
    let matrices = Vec::from_iter(count.matrices.iter().map(dense));
    let (mut longest_block, mut repeated) = (0, Vec::new());
    for candidate in &candidates {
        let block = longest_jordan_block(&candidate.shifted(&matrices, field, meter)?, meter)?;
        if block > longest_block {
            (longest_block, repeated) = (block, candidate.string.clone());
        }
    }
    let backwards = Vec::from_iter(candidates.iter().map(|candidate| Candidate {
        string: candidate.string.iter().rev().copied().collect(),
        size: candidate.size.clone(),
        ..*candidate
    }));
    let mut directions = [
        (matrices.iter().map(Matrix::transposed).collect(), backwards),
        (matrices, candidates),
    ];
    // The digits that matter most should be read first.
    if !count.reads_lsd() {
        directions.reverse();
    }
    let mut most_layers: Option<usize> = None;
    for (matrices, candidates) in directions {
        if most_layers != Some(longest_block) {
            let layers = meter
                .attempt(fuel, || bounded_layers(matrices, &candidates, field, meter))?
                .flatten();
            most_layers = most_layers.into_iter().chain(layers).min();
        }
    }
    Ok(Some(Growth {
        least: Order {
            rate,
            powers: longest_block - 1,
        },
        repeated,
        most_powers: most_layers.map(|layers| layers - 1),
    }))
}

/// The short strings that seem to have the highest rate, the shortest first.
fn candidates(count: &Matrices, meter: &Meter) -> MeteredResult<Vec<Candidate>> {
    // These have a share of every eigenvector, but for bad luck. That would only weaken the lower bound.
    let mut random = Random::new(0);
    let mut mixture =
        || Vec::from_iter((0..count.rank()).map(|_| BigInt::from(1 + random.bits() % 1000)));
    let generic = count.with_entries(mixture(), count.matrices.clone(), mixture());
    let mut rated = Vec::new();
    for string in necklaces(count.matrices.len()) {
        rated.push((rough_rate(&generic, &string, meter)?, string));
    }
    let best = rated
        .iter()
        .map(|(rate, _)| *rate)
        .fold(f64::NEG_INFINITY, f64::max);
    rated.retain(|(rate, _)| *rate >= best - NEAR);
    // The very best is kept even if it is long.
    let very_best = rated
        .iter()
        .position(|(rate, _)| *rate == best)
        .filter(|&place| place >= MOST_TAKEN);
    very_best
        .into_iter()
        .for_each(|place| rated.swap(place, MOST_TAKEN - 1));
    let mut candidates = Vec::new();
    for (_, string) in rated.into_iter().take(MOST_TAKEN) {
        let family = Family {
            before: Vec::new(),
            repeated: string,
            after: Vec::new(),
        };
        let factors = least_recurrence(
            &terms_along(&generic, &family, 2 * count.rank(), meter)?,
            meter,
        )?;
        for is_negative in [false, true] {
            let size = RealRoot::greatest_of(
                &Polynomial::of_recurrence(&factors).substituted(is_negative, 1),
                meter,
            )?;
            let size = size.filter(|size| size.ceiling(0) > BigInt::ZERO);
            candidates.extend(size.map(|size| Candidate {
                string: family.repeated.clone(),
                is_negative,
                size,
            }));
        }
    }
    let best = candidates
        .iter()
        .map(Candidate::rough_rate)
        .fold(0.0, f64::max);
    candidates.retain(|candidate| candidate.rough_rate() > best - 1e-12);
    Ok(candidates)
}

/// The short strings on so many `symbols` that come first among their rotations.
fn necklaces(symbols: usize) -> Vec<Vec<Symbol>> {
    let mut strings = vec![Vec::new()];
    let mut shorter = 0;
    while strings.len() < MOST_TRIED && strings[shorter].len() < LONGEST_TRIED {
        let before = strings[shorter].clone();
        strings.extend(Symbol::first(symbols).map(|symbol| [&before[..], &[symbol]].concat()));
        shorter += 1;
    }
    let is_first = |string: &Vec<Symbol>| {
        (1..string.len()).all(|cut| **string <= [&string[cut..], &string[..cut]].concat()[..])
    };
    strings.retain(|string| !string.is_empty() && is_first(string));
    strings
}

/// The logarithm of the factor by which each digit of `string` enlarges a vector in the long run.
fn rough_rate(count: &Matrices, string: &[Symbol], meter: &Meter) -> MeteredResult<f64> {
    let float = |entry: &BigInt| entry.to_f64().unwrap_or(0.0);
    let mut vector = Vec::from_iter(count.initial.iter().map(float));
    let mut logarithm = 0.0;
    for (round, &symbol) in
        (0..2 * ROUGH_ROUNDS).flat_map(|round| string.iter().map(move |symbol| (round, symbol)))
    {
        let mut next = vec![0.0; vector.len()];
        for (factor, row) in vector.iter().zip(&count.matrices[symbol]) {
            meter.spend(1 + 2 * row.len())?;
            row.iter()
                .for_each(|(column, entry)| next[*column as usize] += factor * float(entry));
        }
        let size: f64 = next.iter().map(|entry| entry.abs()).sum();
        if !size.is_normal() {
            return Ok(f64::NEG_INFINITY);
        }
        logarithm += if round < ROUGH_ROUNDS { 0.0 } else { size.ln() };
        vector = next.iter().map(|entry| entry / size).collect();
    }
    Ok(logarithm / (ROUGH_ROUNDS * string.len()) as f64)
}

/// That of the eigenvalue 0, which is how long the kernels of the powers grow.
fn longest_jordan_block(matrix: &Matrix, meter: &Meter) -> MeteredResult<usize> {
    let (mut power, mut dimension) = (matrix.clone(), 0);
    for size in 0.. {
        let kernel = power.kernel(meter)?.len();
        if kernel == std::mem::replace(&mut dimension, kernel) {
            return Ok(size);
        }
        power = power.times(matrix, meter)?;
    }
    unreachable!("the dimension is finite")
}

/// How many subspaces with bounded products can be split off in turn, so that the products on the rest shrink.
fn bounded_layers(
    mut matrices: Vec<Matrix>,
    candidates: &[Candidate],
    field: &Rc<Field>,
    meter: &Meter,
) -> MeteredResult<Option<usize>> {
    let mut layers = 0;
    while !matrices[0].0.is_empty() {
        let mut bounded = Subspace::default();
        let mut failed = Vec::new();
        for candidate in candidates {
            for seed in candidate.shifted(&matrices, field, meter)?.kernel(meter)? {
                if failed.contains(&seed)
                    || bounded
                        .reduced(seed.clone(), meter)?
                        .iter()
                        .all(Number::is_zero)
                {
                    continue;
                }
                match invariant(&matrices, vec![seed.clone()], meter)? {
                    Some(vertices) => vertices
                        .into_iter()
                        .try_for_each(|vertex| bounded.add(vertex, meter))?,
                    None => failed.push(seed),
                }
            }
        }
        if bounded.rows.is_empty() {
            return Ok((failed.is_empty() && do_shrink(&matrices, field, meter)?).then_some(layers));
        }
        matrices = matrices
            .iter()
            .map(|matrix| bounded.quotient(matrix, meter))
            .collect::<MeteredResult<_>>()?;
        layers += 1;
    }
    Ok(Some(layers))
}

fn do_shrink(matrices: &[Matrix], field: &Rc<Field>, meter: &Meter) -> MeteredResult<bool> {
    for margin in MARGINS {
        let factor = &field.integer(1) + &field.integer(1).halved(margin);
        let enlarged = Vec::from_iter(matrices.iter().map(|matrix| matrix.scaled(&factor)));
        if invariant(
            &enlarged,
            Matrix::identity(field, matrices[0].0.len()).0,
            meter,
        )?
        .is_some()
        {
            return Ok(true);
        }
    }
    Ok(false)
}
