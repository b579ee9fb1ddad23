//! New counts from old ones: at other indices, and as sums, products and quotients.
//!
//! The results are not reduced. So they have no negative entry unless an operand has one.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashMap;
use walnut_automata::algebra::lattice::is_zero;
use walnut_automata::algebra::subspace::gathered;
use walnut_automata::automata::{Dfa, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, System, Track, alphabet_of};

use super::{
    STEPS_PER_TRANSITION, minimized_by_lattice, padded, plus, with_least_rank, zero_matrices,
};
use crate::formats::{Matrices, Row, sparse};
use crate::logic::Relation;

/// A coordinate of a product, which is one of each of its two factors.
type Pair = (u32, u32);

/// The count of `shape`'s tracks whose coordinates are the pairs that can be reached from the `start`.
/// `entries` lists the matrix, the column and the value of each entry in the rows of a pair.
fn of_pairs(
    shape: &Matrices,
    start: Vec<(Pair, BigInt)>,
    entries: impl Fn(Pair, &mut Vec<(Symbol, Pair, BigInt)>),
    terminal: impl Fn(Pair) -> BigInt,
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let (mut pairs, mut initial): (Vec<Pair>, Vec<BigInt>) = start.into_iter().unzip();
    let mut numbers: FxHashMap<Pair, u32> = pairs.iter().copied().zip(0..).collect();
    let mut matrices = zero_matrices(0, shape.matrices.len(), meter)?;
    let mut listed = Vec::new();
    let mut row = 0;
    while let Some(&pair) = pairs.get(row) {
        entries(pair, &mut listed);
        meter.grow(
            matrices.len() + 2 * STEPS_PER_TRANSITION * listed.len(),
            pairs.len(),
        )?;
        matrices
            .iter_mut()
            .for_each(|matrix| matrix.push(Row::new()));
        for (symbol, target, entry) in listed.drain(..) {
            let column = *numbers.entry(target).or_insert_with(|| {
                pairs.push(target);
                narrow(pairs.len() - 1)
            });
            matrices[symbol][row].push((column, entry));
        }
        for matrix in &mut matrices {
            matrix[row] = gathered(std::mem::take(&mut matrix[row]));
        }
        row += 1;
    }
    initial.resize(pairs.len(), BigInt::ZERO);
    let terminal = pairs.into_iter().map(terminal).collect();
    Ok(shape.with_entries(initial, matrices, terminal))
}

/// The count of these tracks that is 0 everywhere.
pub(crate) fn zero(names: &[String], tracks: &[Track], meter: &Meter) -> MeteredResult<Matrices> {
    Ok(Matrices {
        variables: names.to_vec(),
        tracks: tracks.to_vec(),
        initial: Vec::new(),
        matrices: zero_matrices(0, alphabet_of(tracks)?.size() as usize, meter)?,
        terminal: Vec::new(),
        unsigned: None,
        is_reducible: false,
    })
}

/// `count` at the digits that `graph` has on the tracks `indices`, summed over all but its first tracks.
/// Those have these `names`, and must leave the others finitely many values. `graph` must ignore padding.
pub(crate) fn composed(
    (graph, tracks): (&Dfa, &[Track]),
    names: &[String],
    indices: &[usize],
    count: &Matrices,
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let (_, parameters_of) = graph.alphabet().select(&Vec::from_iter(0..names.len()));
    let (_, indices_of) = graph.alphabet().select(indices);
    let start = sparse(&count.initial).into_iter();
    let start = start.map(|(place, entry)| ((StateId::START.as_u32(), place), entry));
    let entries = |(state, place): Pair, listed: &mut Vec<_>| {
        for edge in graph.row(StateId::new(state)) {
            let symbol = parameters_of.apply(edge.symbol);
            for (column, entry) in &count.matrices[indices_of.apply(edge.symbol)][place as usize] {
                listed.push((symbol, (edge.target.as_u32(), *column), entry.clone()));
            }
        }
    };
    let terminal =
        |(state, place): Pair| &count.terminal[place as usize] * graph.label(StateId::new(state));
    let shape = zero(names, &tracks[..names.len()], meter)?;
    padded(
        of_pairs(&shape, start.collect(), entries, terminal, meter)?,
        tracks,
        meter,
    )
}

/// The two have the same tracks.
pub(crate) fn product(left: &Matrices, right: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let products = |left: &Row, right: &Row| -> Vec<(Pair, BigInt)> {
        let pairs = left
            .iter()
            .flat_map(|one| right.iter().map(move |other| (one, other)));
        pairs
            .map(|(one, other)| ((one.0, other.0), &one.1 * &other.1))
            .collect()
    };
    let entries = |(first, second): Pair, listed: &mut Vec<_>| {
        for symbol in left.symbols() {
            let rows = (
                &left.matrices[symbol][first as usize],
                &right.matrices[symbol][second as usize],
            );
            listed.extend(
                products(rows.0, rows.1)
                    .into_iter()
                    .map(|(pair, entry)| (symbol, pair, entry)),
            );
        }
    };
    let terminal =
        |(first, second): Pair| &left.terminal[first as usize] * &right.terminal[second as usize];
    let (of_left, of_right) = (sparse(&left.initial), sparse(&right.initial));
    meter.reserve_each(
        of_left.len().saturating_mul(of_right.len()),
        size_of::<(Pair, BigInt)>(),
    )?;
    of_pairs(
        left,
        products(&of_left, &of_right),
        entries,
        terminal,
        meter,
    )
}

/// The sum of each count times its factor. All have the tracks of `sum`, to which they are added.
pub(crate) fn linear_combination(sum: Matrices, parts: &[(BigInt, Matrices)]) -> Matrices {
    parts
        .iter()
        .fold(sum, |sum, (factor, count)| plus(sum, factor, count))
}

/// `count / divisor`, if that is an integer everywhere.
pub(crate) fn quotient(
    count: &Matrices,
    divisor: &BigInt,
    meter: &Meter,
) -> MeteredResult<Option<Matrices>> {
    let divided = |vector: &[BigInt]| -> Option<Vec<BigInt>> {
        let entries = vector.iter().map(|entry| entry.div_rem(divisor));
        entries
            .map(|(quotient, rest)| is_zero(&rest).then_some(quotient))
            .collect()
    };
    // In a basis of the lattice that one end reaches, the entries at the other end are integer
    // combinations of values, and every value is one of those entries.
    let mut least = minimized_by_lattice(count, meter)?;
    let end = if count.reads_lsd() {
        &mut least.initial
    } else {
        &mut least.terminal
    };
    Ok(divided(end).map(|entries| *end = entries).map(|()| least))
}

/// The count whose value at `n` is `n`, in a system without negative numbers.
pub(crate) fn identity(system: &Arc<System>, meter: &Meter) -> MeteredResult<Matrices> {
    let (number, smaller) = (0, 1);
    let less = Relation::in_system(system, &[smaller, number], system.less(meter)?);
    let less = less.only_valid(meter)?.ordered(&[number, smaller], meter)?;
    super::count(&less.automaton(), &["n".to_string()], 1, meter)
}

/// The count whose value at `n` is the sum of its digits.
pub(crate) fn digit_sum(system: &Arc<System>, meter: &Meter) -> MeteredResult<Matrices> {
    let (names, tracks) = (["n".to_string()], [Track::Number(system.clone())]);
    // The two coordinates are 1 and the sum so far.
    let matrix = |&digit: &i32| vec![sparse(&[1.into(), digit.into()]), vec![(1, 1.into())]];
    let matrices = system.digits().iter().map(matrix).collect();
    let on_strings = zero(&names, &tracks, meter)?.with_entries(
        vec![1.into(), 0.into()],
        matrices,
        vec![0.into(), 1.into()],
    );
    let numbers = Automaton::predicate(tracks.to_vec(), system.numbers()).on_numbers(meter)?;
    with_least_rank(
        composed((&numbers, &tracks), &names, &[0], &on_strings, meter)?,
        meter,
    )
}
