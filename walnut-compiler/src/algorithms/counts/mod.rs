//! Counts as linear representations: a row vector, a matrix for each symbol, and a column vector.
//!
//! The value of an input is the row, times the matrix of each symbol in turn, times the column.
//! Minimization is Schützenberger's.

use std::collections::{BTreeMap, VecDeque};

use num_bigint::BigInt;
use walnut_automata::algebra::lattice::{Lattice, STEPS_PER_PRODUCT, Vector, dot, is_zero};
use walnut_automata::automata::{StateId, Symbol, explore};
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, alphabet_of, as_letter, label_of, padding_of};

use crate::base::limits;
use crate::formats::{Matrices, Row, sparse};

/// A count that reaches more vectors than this is taken to be unbounded.
pub(crate) const MOST_WORD_STATES: usize = 200_000;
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
        let mut counts = BTreeMap::new();
        for edge in dfa.row(state) {
            let symbol = selection.apply(edge.symbol);
            *counts.entry((symbol, edge.target)).or_insert(0u32) += 1;
        }
        for ((symbol, target), count) in counts {
            matrices[symbol][state].push((target.as_u32(), count.into()));
        }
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
    })
}

/// A zero matrix for each symbol.
pub(super) fn zero_matrices(
    rank: usize,
    symbols: usize,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Row>>> {
    if rank.saturating_pow(2).saturating_mul(symbols) > limits::MATRIX_ENTRIES {
        return Err(Stop::TooLarge("its matrices have more than 2^28 entries"));
    }
    meter.reserve_each(rank.saturating_mul(symbols), size_of::<Row>())?;
    Ok(vec![vec![Row::new(); rank]; symbols])
}

/// The minimal representation of how many values of the other tracks `predicate` accepts with each
/// value of its first `parameters` tracks. That must be finite, and all tracks numbers in one
/// direction.
pub(crate) fn count(
    predicate: &Automaton,
    names: &[String],
    parameters: usize,
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let on_numbers = Automaton::predicate(predicate.tracks.clone(), predicate.on_numbers(meter)?);
    let listed: Vec<usize> = (0..parameters).collect();
    settled(&incidence(&on_numbers, names, &listed, meter)?, meter)
}

/// The minimal representation of the value that `count` has once its input is padded enough.
pub(super) fn settled(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let mut count = msd_first(count);
    // The counted values may be longer than the parameters, so those are padded first. A value that
    // needed more padding than there are states could be pumped into infinitely many.
    let zero = padding_of(&count.tracks).map_or(Symbol::FIRST, |padding| padding.zero);
    for _ in 0..count.rank() {
        let padded = times(&count.initial, &count.matrices[zero], meter)?;
        if padded == count.initial {
            break;
        }
        count.initial = padded;
    }
    Ok(msd_first(&minimized(&count, meter)?))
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
    let difference = plus(&left_msd, &BigInt::from(-1), &right_msd);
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

/// The semigroup trick: a minimal representation with finitely many values reaches finitely many
/// vectors, and those are the states of a word. `None` if there seem to be infinitely many.
pub(crate) fn as_word(count: &Matrices, meter: &Meter) -> MeteredResult<Option<Automaton>> {
    const UNBOUNDED: Stop = Stop::TooLarge("its values seem to be unbounded");
    let alphabet = alphabet_of(&count.tracks)?;
    let mut states = 0;
    let word = explore(alphabet, count.initial.clone(), meter, |vector, row| {
        states += 1;
        let letter = as_letter(&dot(vector, &count.terminal)).ok_or(UNBOUNDED)?;
        if states > MOST_WORD_STATES {
            return Err(UNBOUNDED);
        }
        for (symbol, matrix) in count.symbols().zip(&count.matrices) {
            row.push((symbol, times(vector, matrix, meter)?));
        }
        Ok(label_of(letter))
    });
    if word == Err(UNBOUNDED) {
        return Ok(None);
    }
    let dfa = Automaton::cut_to_valid(&count.tracks, word?, meter)?;
    Ok(Some(Automaton::word(count.tracks.clone(), dfa)))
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

/// The count `left + factor * right`, whose matrices have those of the two as diagonal blocks.
pub(super) fn plus(left: &Matrices, factor: &BigInt, right: &Matrices) -> Matrices {
    let offset = narrow::<u32>(left.rank());
    let shifted = |row: &Row| -> Row {
        row.iter()
            .map(|(column, entry)| (column + offset, entry.clone()))
            .collect()
    };
    let mut sum = left.clone();
    for (matrix, added) in sum.matrices.iter_mut().zip(&right.matrices) {
        matrix.extend(added.iter().map(shifted));
    }
    sum.initial.extend_from_slice(&right.initial);
    sum.terminal
        .extend(right.terminal.iter().map(|entry| factor * entry));
    sum
}

/// Keeping only what each end can reach gives the least rank.
fn minimized(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let from_the_end = reachable_part(&transposed(count), meter)?;
    reachable_part(&transposed(&from_the_end), meter)
}

/// The same function, in a basis of the vectors that the initial one reaches.
fn reachable_part(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let mut lattice = Lattice::default();
    search(count, &mut lattice, meter, |_| false)?;
    let initial = lattice.coordinates(count.initial.clone(), meter)?;
    let mut matrices = Vec::new();
    for matrix in &count.matrices {
        let mut rows = Vec::new();
        for vector in lattice.basis() {
            let image = times(vector, matrix, meter)?;
            rows.push(sparse(&lattice.coordinates(image, meter)?));
        }
        matrices.push(rows);
    }
    Ok(Matrices {
        variables: count.variables.clone(),
        tracks: count.tracks.clone(),
        initial,
        matrices,
        terminal: lattice
            .basis()
            .map(|vector| dot(vector, &count.terminal))
            .collect(),
    })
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
    Matrices {
        variables: count.variables.clone(),
        tracks: count.tracks.clone(),
        initial: count.terminal.clone(),
        terminal: count.initial.clone(),
        matrices: count.matrices.iter().map(transpose).collect(),
    }
}
