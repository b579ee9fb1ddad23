//! Counts as linear representations: a row vector, a matrix for each symbol, and a column vector.
//!
//! The value of an input is the row, times the matrix of each symbol in turn, times the column. It
//! does not depend on the padding, and is 0 on digits that spell no numbers.
//!
//! | File | Job |
//! |---|---|
//! | `arithmetic` | New counts from old ones, unreduced |
//! | `reduction` | The representation of the least rank |
//! | `words`, `fingerprints` | The automaton of a count that has finitely many values |
//! | `functions`, `growth` | The automaton of its graph, or a reason that there is none |
//! | `signs`, `cone` | Whether it is ever negative |

pub(crate) mod arithmetic;
mod cone;
mod fingerprints;
pub(crate) mod functions;
pub(crate) mod growth;
mod reduction;
pub(crate) mod signs;
pub(crate) mod words;

use std::collections::VecDeque;
use std::sync::Arc;

use num_bigint::BigInt;
#[cfg(test)]
pub(crate) use reduction::minimized_by_primes;
use reduction::padded;
pub(crate) use reduction::{minimized, minimized_by_lattice};
use walnut_automata::algebra::lattice::{Lattice, STEPS_PER_PRODUCT, Vector, dot, is_zero};
use walnut_automata::algebra::subspace::gathered;
use walnut_automata::automata::{StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Automaton;
#[cfg(test)]
pub(crate) use {cone::is_never_negative, fingerprints::word_by_fingerprints};

use crate::base::limits;
use crate::formats::{Matrices, Row};

/// What it costs to enter one transition in a matrix.
pub(super) const STEPS_PER_TRANSITION: usize = 20;

/// For each symbol of the `listed` tracks, the number of transitions between each two states. Its
/// value at an input is the number of ways to fill in the other tracks, at the same length.
/// `names` are those of all the tracks.
pub(crate) fn incidence(
    predicate: &Automaton,
    names: &[String],
    listed: &[usize],
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let dfa = &predicate.dfa;
    let (alphabet, selection) = dfa.alphabet().select(listed);
    let symbols = alphabet.size() as usize;
    let mut matrices = zero_matrices(dfa.states(), symbols, meter)?;
    for state in dfa.state_ids() {
        meter.spend(STEPS_PER_TRANSITION * dfa.row(state).len())?;
        for edge in dfa.row(state) {
            let row = &mut matrices[selection.apply(edge.symbol)][state];
            row.push((edge.target.as_u32(), 1.into()));
        }
    }
    for row in matrices.iter_mut().flatten() {
        *row = gathered(std::mem::take(row));
    }
    let mut initial = vec![BigInt::ZERO; dfa.states()];
    initial[StateId::START] = BigInt::from(1);
    Ok(Matrices {
        variables: listed.iter().map(|&track| names[track].clone()).collect(),
        tracks: listed
            .iter()
            .map(|&track| predicate.tracks[track].clone())
            .collect(),
        initial,
        matrices,
        terminal: dfa.labels().iter().map(|&label| label.into()).collect(),
        unsigned: None,
        is_reducible: false,
    })
}

/// A zero matrix for each symbol.
pub(super) fn zero_matrices(
    rank: usize,
    symbols: usize,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Row>>> {
    if rank.saturating_mul(symbols) > limits::MATRIX_ROWS {
        return Err(Stop::TooLarge("its matrices have more than 2^28 rows"));
    }
    meter.reserve_each(rank.saturating_mul(symbols), size_of::<Row>())?;
    Ok(vec![vec![Row::new(); rank]; symbols])
}

/// How many values of the other tracks `predicate` accepts with each value of its first `parameters`
/// tracks, with no negative entry. That must be finite, and all tracks numbers in one direction.
pub(crate) fn paths(
    predicate: &Automaton,
    names: &[String],
    parameters: usize,
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let on_numbers = Automaton::predicate(predicate.tracks.clone(), predicate.on_numbers(meter)?);
    let listed: Vec<usize> = (0..parameters).collect();
    let count = incidence(&on_numbers, names, &listed, meter)?;
    padded(count, &predicate.tracks, meter)
}

/// The same count of the least rank, which remembers its [`paths`].
pub(crate) fn count(
    predicate: &Automaton,
    names: &[String],
    parameters: usize,
    meter: &Meter,
) -> MeteredResult<Matrices> {
    with_least_rank(paths(predicate, names, parameters, meter)?, meter)
}

/// The count of the least rank. It remembers this form of it, if that has no negative entry.
pub(crate) fn with_least_rank(count: Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let least = minimized(&count, meter)?;
    let is_worth_keeping = count.has_no_negative_entry() && !least.has_no_negative_entry();
    Ok(Matrices {
        unsigned: is_worth_keeping.then(|| Arc::new(count)),
        ..least
    })
}

pub(crate) fn value(count: &Matrices, input: &[Symbol], meter: &Meter) -> MeteredResult<BigInt> {
    let mut vector = count.initial.clone();
    for &symbol in input {
        vector = times(&vector, &count.matrices[symbol], meter)?;
    }
    Ok(dot(&vector, &count.terminal))
}

/// An input on which two counts differ.
pub(crate) struct Difference {
    /// In the direction of the left count.
    pub input: Vec<Symbol>,
    pub left: BigInt,
    pub right: BigInt,
}

/// Finds an input on which two counts differ, or returns `None` if they are the same function. They
/// must have the same digits, in either direction.
pub(crate) fn difference(
    left: &Matrices,
    right: &Matrices,
    meter: &Meter,
) -> MeteredResult<Option<Difference>> {
    let left_msd = msd_first(left);
    let right_msd = msd_first(right);
    let difference = minimized(
        &plus(left_msd.clone(), &BigInt::from(-1), &right_msd),
        meter,
    )?;
    // The value is linear in the vector, so it is zero everywhere if it is on a spanning set.
    let has_value = |vector: &Vector| !is_zero(&dot(vector, &difference.terminal));
    let Some(mut input) = search(&difference, &mut Lattice::default(), meter, has_value)? else {
        return Ok(None);
    };
    let left_value = value(&left_msd, &input, meter)?;
    let right_value = value(&right_msd, &input, meter)?;
    if left.reads_lsd() {
        input.reverse();
    }
    Ok(Some(Difference {
        input,
        left: left_value,
        right: right_value,
    }))
}

pub(super) fn times(vector: &[BigInt], matrix: &[Row], meter: &Meter) -> MeteredResult<Vector> {
    let mut product = vec![BigInt::ZERO; vector.len()];
    for (factor, row) in vector.iter().zip(matrix) {
        if is_zero(factor) {
            continue;
        }
        let limbs = narrow::<usize>(factor.bits() / u64::from(u64::BITS));
        meter.spend(row.len() * (STEPS_PER_PRODUCT + limbs))?;
        for (column, entry) in row {
            product[*column as usize] += factor * entry;
        }
    }
    meter.spend(vector.len())?;
    Ok(product)
}

/// The count `sum + factor * right`, whose matrices have those of the two as diagonal blocks.
pub(crate) fn plus(mut sum: Matrices, factor: &BigInt, right: &Matrices) -> Matrices {
    let offset = narrow::<u32>(sum.rank());
    let shifted = |row: &Row| -> Row {
        row.iter()
            .map(|(column, entry)| (column + offset, entry.clone()))
            .collect()
    };
    sum.unsigned = None;
    for (matrix, added) in sum.matrices.iter_mut().zip(&right.matrices) {
        matrix.extend(added.iter().map(shifted));
    }
    sum.initial.extend_from_slice(&right.initial);
    (sum.terminal).extend(right.terminal.iter().map(|entry| factor * entry));
    sum
}

/// The same for a `vector` that has few entries.
fn sparse_times(vector: &Row, matrix: &[Row], meter: &Meter) -> MeteredResult<Row> {
    let mut products = Vec::new();
    for (row, factor) in vector {
        let entries = &matrix[*row as usize];
        let limbs = factor.iter_u64_digits().len();
        meter.spend(1 + entries.len() * (STEPS_PER_TRANSITION + limbs))?;
        products.extend(
            entries
                .iter()
                .map(|(column, entry)| (*column, factor * entry)),
        );
    }
    Ok(gathered(products))
}

fn sparse_dot(vector: &Row, column: &[BigInt]) -> BigInt {
    vector
        .iter()
        .map(|(place, entry)| entry * &column[*place as usize])
        .sum()
}

/// Adds to `lattice` the vectors reached from the initial one, shortest inputs first. It stops
/// early, with the input, at a vector that is `wanted`. A vector that is not new is not followed,
/// since its successors are combinations of those of earlier ones.
pub(super) fn search(
    count: &Matrices,
    lattice: &mut Lattice,
    meter: &Meter,
    wanted: impl Fn(&Vector) -> bool,
) -> MeteredResult<Option<Vec<Symbol>>> {
    let mut pending = VecDeque::from([(count.initial.clone(), Vec::new())]);
    while let Some((vector, input)) = pending.pop_front() {
        if wanted(&vector) {
            return Ok(Some(input));
        }
        if !lattice.add(vector.clone(), meter)? {
            continue;
        }
        for (symbol, matrix) in count.symbols().zip(&count.matrices) {
            let longer = [&input[..], &[symbol]].concat();
            pending.push_back((times(&vector, matrix, meter)?, longer));
        }
    }
    Ok(None)
}

/// The representation that reads the most significant digit first; applied twice, it gives the
/// original.
pub(crate) fn msd_first(count: &Matrices) -> Matrices {
    if count.reads_lsd() {
        transposed(count)
    } else {
        count.clone()
    }
}

/// The representation that reads from the other end.
fn transposed(count: &Matrices) -> Matrices {
    let transpose = |matrix: &Vec<Row>| {
        let mut columns = vec![Row::new(); count.rank()];
        for (row, entries) in (0..).zip(matrix) {
            for (column, entry) in entries {
                columns[*column as usize].push((row, entry.clone()));
            }
        }
        columns
    };
    let matrices = count.matrices.iter().map(transpose).collect();
    count.with_entries(count.terminal.clone(), matrices, count.initial.clone())
}
