//! The word of a count. Its states are the vectors that the row reaches, of which there are finitely many
//! in three cases: see [`Reading`].

use num_bigint::BigInt;
use num_integer::Integer;
use walnut_automata::algebra::lattice::is_zero;
use walnut_automata::automata::{Dfa, StateId, explore};
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::numeration::{Automaton, alphabet_of, as_letter, label_of, valid_strings};

use super::fingerprints::word_by_fingerprints;
use super::{minimized, sparse_dot, sparse_times};
use crate::algorithms::tuning;
use crate::formats::{Matrices, Row, sparse};

/// A count that reaches more vectors than this is taken to be unbounded, unless its rank is high.
const FEWEST_STATES_ALLOWED: usize = 200_000;
const STATES_ALLOWED_PER_RANK: usize = 500;
pub(super) const UNBOUNDED: Stop = Stop::TooLarge("its values seem to be unbounded");

/// What the letters of the word are.
pub(crate) enum Reading<'a> {
    /// The values. If those are finitely many and the rank is the least, then so are the vectors. This
    /// is known as the semigroup trick.
    Exact,
    /// The remainders of the values, for which those of the entries suffice.
    Modulo(&'a BigInt),
    /// The lesser of each value and this cap. If no entry is negative, the entries may be capped too.
    Capped(&'a BigInt),
}

impl Reading<'_> {
    fn of(&self, number: BigInt) -> BigInt {
        match *self {
            Reading::Exact => number,
            Reading::Modulo(modulus) => number.mod_floor(modulus),
            Reading::Capped(cap) => number.min(cap.clone()),
        }
    }
}

/// The word of a count that need not be reduced. If its values seem to be unbounded, this gives the
/// most states that were tried. Unless it `must_be_exact`, a count of high rank has its vectors compared
/// by fingerprints.
pub(crate) fn bounded_word(
    count: &Matrices,
    must_be_exact: bool,
    meter: &Meter,
) -> MeteredResult<Result<Automaton, usize>> {
    let most = FEWEST_STATES_ALLOWED.max(count.rank().saturating_mul(STATES_ALLOWED_PER_RANK));
    let mut word = Ok(None);
    if !must_be_exact && count.rank() > tuning::MOST_RANK_FOR_EXACT_WORDS {
        word = word_by_fingerprints(count, most, meter);
    }
    let exactly = || walk(&minimized(count, meter)?, &Reading::Exact, most, meter);
    match word.and_then(|word| word.map_or_else(exactly, Ok)) {
        Err(UNBOUNDED) => Ok(Err(most)),
        dfa => Ok(Ok(finished(count, dfa?, meter)?)),
    }
}

/// `None` if the values of `count` seem to be unbounded.
pub(crate) fn of_least_rank(count: &Matrices, meter: &Meter) -> MeteredResult<Option<Automaton>> {
    match walk(count, &Reading::Exact, FEWEST_STATES_ALLOWED, meter) {
        Err(UNBOUNDED) => Ok(None),
        dfa => Ok(Some(finished(count, dfa?, meter)?)),
    }
}

/// For a `reading` that leaves finitely many vectors, and only letters that fit.
pub(crate) fn word(count: &Matrices, reading: &Reading, meter: &Meter) -> MeteredResult<Automaton> {
    finished(count, walk(count, reading, usize::MAX, meter)?, meter)
}

fn finished(count: &Matrices, dfa: Dfa, meter: &Meter) -> MeteredResult<Automaton> {
    Ok(Automaton::word(count.tracks.clone(), dfa.minimized(meter)?).known_valid())
}

/// The strings that spell numbers on all the tracks of `count`.
pub(super) fn numbers(count: &Matrices, meter: &Meter) -> MeteredResult<Dfa> {
    let everything = || Ok(Dfa::everything(alphabet_of(&count.tracks)?));
    valid_strings(&count.tracks, meter)?.map_or_else(everything, Ok)
}

fn walk(
    count: &Matrices,
    reading: &Reading,
    most_states: usize,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let numbers = numbers(count, meter)?;
    let read = |vector: Row| -> Row {
        let entries = vector
            .into_iter()
            .map(|(place, entry)| (place, reading.of(entry)));
        entries.filter(|(_, entry)| !is_zero(entry)).collect()
    };
    let start = (StateId::START, read(sparse(&count.initial)));
    let mut states = 0;
    explore(
        numbers.alphabet().clone(),
        start,
        meter,
        |(place, vector), row| {
            states += 1;
            let letter = as_letter(&reading.of(sparse_dot(vector, &count.terminal)));
            let letter = letter.filter(|_| states <= most_states).ok_or(UNBOUNDED)?;
            for edge in numbers.row(*place) {
                let next = sparse_times(vector, &count.matrices[edge.symbol], meter)?;
                row.push((edge.symbol, (edge.target, read(next))));
            }
            Ok(label_of(letter) * numbers.label(*place))
        },
    )
}
