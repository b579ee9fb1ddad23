//! The first inputs that an automaton accepts, and the numbers that inputs spell.

use std::fmt;

use num_bigint::BigInt;
use walnut_automata::automata::{End, Size, Symbol, Unpadded};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, Direction, Track, alphabet_of, padding_of};

use crate::logic::Relation;

/// What it costs to turn one symbol of an input into decimal digits.
pub(crate) const STEPS_PER_SYMBOL: usize = 20;

/// What the input of an automaton spells on one track.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// An integer, in the system of the track.
    Number(BigInt),
    /// The digits in the order of reading, where they are not known to spell an integer.
    Digits(Vec<i32>),
}

/// A number in decimal, or digits in quotes.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(number) => number.fmt(out),
            Value::Digits(digits) => {
                let digits: Vec<String> = digits.iter().map(i32::to_string).collect();
                write!(out, "\"{}\"", digits.join(" "))
            }
        }
    }
}

/// A value for each track.
pub(crate) type Tuple = Vec<Value>;

pub(crate) fn texts_of(tuple: &[Value]) -> Vec<String> {
    tuple.iter().map(Value::to_string).collect()
}

/// What an input spells on each track.
pub(crate) fn decoded(tracks: &[Track], input: &[Symbol], meter: &Meter) -> MeteredResult<Tuple> {
    let alphabet = alphabet_of(tracks)?;
    let mut tuple = Vec::new();
    for (index, track) in tracks.iter().enumerate() {
        let positions = input.iter().map(|&symbol| alphabet.digit(symbol, index));
        tuple.push(spelt(track, positions.collect(), meter)?);
    }
    Ok(tuple)
}

fn spelt(track: &Track, positions: Vec<u32>, meter: &Meter) -> MeteredResult<Value> {
    if let Some(system) = track.system() {
        let mut msd_first = positions.clone();
        if system.direction() == Direction::Lsd {
            msd_first.reverse();
        }
        if let Some(number) = system.decode(&msd_first, meter)? {
            return Ok(Value::Number(number));
        }
    }
    let digit = |position: u32| track.digits()[position as usize];
    Ok(Value::Digits(positions.into_iter().map(digit).collect()))
}

/// The accepted inputs after `last`, in the order of the numbers they spell.
fn next_inputs(
    inputs: &Unpadded,
    tracks: &[Track],
    last: Option<&[Symbol]>,
    most: usize,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let significant_end = padding_of(tracks).map_or(End::Front, |padding| padding.end);
    inputs.next(last, most, significant_end)
}

/// The inputs that `predicate` accepts after `last`, or from the start.
pub(crate) fn next_accepted(
    predicate: &Automaton,
    last: Option<&[Symbol]>,
    most: usize,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let dfa = predicate.on_numbers(meter)?;
    let inputs = Unpadded::new(&dfa, padding_of(&predicate.tracks), meter)?;
    next_inputs(&inputs, &predicate.tracks, last, most)
}

/// The first valid inputs of these tracks: for one natural number, 0, 1, 2, ...
pub(crate) fn first_valid(
    tracks: &[Track],
    most: usize,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let nothing = Automaton::predicate(
        tracks.to_vec(),
        walnut_automata::automata::Dfa::nothing(alphabet_of(tracks)?),
    );
    let everything = Relation::positional(&nothing).universe(meter)?;
    next_accepted(&everything.automaton(), None, most, meter)
}

pub(crate) fn first_tuples(
    predicate: &Automaton,
    most: usize,
    meter: &Meter,
) -> MeteredResult<Vec<Tuple>> {
    let inputs = next_accepted(predicate, None, most, meter)?;
    all_decoded(&predicate.tracks, inputs, meter)
}

pub(crate) fn all_decoded(
    tracks: &[Track],
    inputs: Vec<Vec<Symbol>>,
    meter: &Meter,
) -> MeteredResult<Vec<Tuple>> {
    let mut tuples = Vec::new();
    for input in inputs {
        meter.spend(STEPS_PER_SYMBOL * input.len())?;
        tuples.push(decoded(tracks, &input, meter)?);
    }
    Ok(tuples)
}

pub(crate) fn first_tuple(predicate: &Automaton, meter: &Meter) -> MeteredResult<Option<Tuple>> {
    Ok(first_tuples(predicate, 1, meter)?.pop())
}

/// How many tuples of numbers `predicate` accepts.
pub(crate) fn size(predicate: &Automaton, meter: &Meter) -> MeteredResult<Size> {
    if let Some(verdict) = predicate.verdict() {
        return Ok(Size::Finite(u8::from(verdict).into()));
    }
    let dfa = predicate.on_numbers(meter)?;
    Unpadded::new(&dfa, padding_of(&predicate.tracks), meter)?.size()
}

pub(crate) struct Summary {
    pub size: Size,
    pub first: Vec<Tuple>,
}

/// [`size`] and [`first_tuples`] at once, which share most of their work.
pub(crate) fn summary(predicate: &Automaton, most: usize, meter: &Meter) -> MeteredResult<Summary> {
    let tracks = &predicate.tracks;
    let dfa = predicate.on_numbers(meter)?;
    let inputs = Unpadded::new(&dfa, padding_of(tracks), meter)?;
    let mut first = Vec::new();
    for input in next_inputs(&inputs, tracks, None, most)? {
        first.push(decoded(tracks, &input, meter)?);
    }
    Ok(Summary {
        size: inputs.size()?,
        first,
    })
}
