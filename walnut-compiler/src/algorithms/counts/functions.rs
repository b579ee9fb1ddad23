//! The automaton that accepts each tuple beside the value of a count there, if there is one.
//!
//! It is learned: the count says whether a string belongs to it, and random strings find most mistakes
//! of a guess. A guess that they do not fault is then proved, or the proof gives one more mistake. So
//! if the automaton exists, it is found in time polynomial in its size. Otherwise only the meter ends the work.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::automata::{Dfa, QueryLearner, StateId, Symbol};
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::{Automaton, System, Track, alphabet_of, encoded, zero_symbol};
use walnut_automata::random::Random;

use super::{difference, paths, plus, value, words};
use crate::algorithms::functions::ambiguity;
use crate::algorithms::listing::{Tuple, Value, decoded, first_tuple};
use crate::base::diagnostic::Result;
use crate::formats::Matrices;
use crate::logic::{Adder, Projector, Relation, Variables};
use crate::syntax::ast::Comparison;

/// A guess is tried on so many random tuples, and so many strings that it accepts, before its proof.
const SAMPLES: usize = 200;
/// The longest of them has so many digits.
const LONGEST_SAMPLE: usize = 40;

/// The graph of `count`, with its values in `system`. `None` if a value is no number of that system.
/// The count has a track at least, and all the systems are understood and have one direction.
pub(crate) fn graph(
    count: &Matrices,
    system: &Arc<System>,
    projector: Projector,
) -> Result<Option<Automaton>> {
    let meter = projector.meter;
    let teacher = Teacher {
        count,
        tracks: [&count.tracks[..], &[Track::Number(system.clone())]].concat(),
        numbers: words::numbers(count, meter)?,
        values: system.numbers(),
        projector,
    };
    let alphabet = alphabet_of(&teacher.tracks)?;
    let mut learner = QueryLearner::new(alphabet, |string: &[Symbol]| teacher.accepts(string))?;
    let mut random = Random::new(0);
    loop {
        let mut has_changed = false;
        for length in (0..SAMPLES).map(|sample| sample * LONGEST_SAMPLE / SAMPLES) {
            let input = random_string(&teacher.numbers, length, &mut random);
            if teacher.numbers.run(input.iter().copied()) == 0 {
                continue;
            }
            let Some(right) = teacher.right_string(&decoded(&count.tracks, &input, meter)?)? else {
                return Ok(None);
            };
            has_changed |= learner.correct(&right)?;
        }
        let guess = learner.guess()?.minimized(meter)?;
        for length in (0..SAMPLES).map(|sample| sample * LONGEST_SAMPLE / SAMPLES) {
            has_changed |= learner.correct(&random_string(&guess, length, &mut random))?;
        }
        if has_changed {
            continue;
        }
        let most_padding = guess.states();
        let guess = Automaton::predicate(teacher.tracks.clone(), guess);
        let guess = Automaton::predicate(teacher.tracks.clone(), guess.on_numbers(meter)?);
        let Some(suspects) = teacher.suspects(&guess)? else {
            guess.note_proved_function();
            return Ok(Some(guess.known_valid()));
        };
        // The learner's own automaton may be wrong on just one padding of a tuple.
        for string in suspects {
            for zeros in 0..=most_padding {
                has_changed |= learner.correct(&teacher.padded(&string, zeros))?;
            }
        }
        if !has_changed {
            return Ok(None);
        }
    }
}

/// A random path of `automaton`, cut where it last accepted.
fn random_string(automaton: &Dfa, length: usize, random: &mut Random) -> Vec<Symbol> {
    let (mut state, mut string, mut accepted) = (StateId::START, Vec::new(), 0);
    while string.len() < length
        && let Some(edge) = random.choice(automaton.row(state))
    {
        string.push(edge.symbol);
        state = edge.target;
        if automaton.label(state) != 0 {
            accepted = string.len();
        }
    }
    string.truncate(accepted);
    string
}

struct Teacher<'a> {
    count: &'a Matrices,
    /// Those of the count, and then that of its value.
    tracks: Vec<Track>,
    /// The valid strings on the count's tracks, and those on the last.
    numbers: Dfa,
    values: Arc<Dfa>,
    projector: Projector<'a>,
}

impl Teacher<'_> {
    fn accepts(&self, string: &[Symbol]) -> MeteredResult<bool> {
        let meter = self.projector.meter;
        meter.spend(string.len())?;
        // The digit of the last track varies fastest among the symbols.
        let radix = self.values.alphabet().size();
        let input = Vec::from_iter(
            string
                .iter()
                .map(|symbol| Symbol::new(symbol.as_u32() / radix)),
        );
        let digits = Vec::from_iter(
            string
                .iter()
                .map(|symbol| Symbol::new(symbol.as_u32() % radix)),
        );
        if self.numbers.run(input.iter().copied()) == 0
            || self.values.run(digits.iter().copied()) == 0
        {
            return Ok(false);
        }
        let claimed = decoded(&self.tracks[self.count.tracks.len()..], &digits, meter)?;
        Ok(claimed == [Value::Number(value(self.count, &input, meter)?)])
    }

    /// The string of these `arguments` and their value, if that is a number of its system.
    fn right_string(&self, arguments: &Tuple) -> Result<Option<Vec<Symbol>>> {
        let meter = self.projector.meter;
        let mut numbers = numbers_of(arguments);
        let input = encoded(&self.count.tracks, &numbers, meter)?.expect("they were decoded");
        numbers.push(value(self.count, &input, meter)?);
        Ok(encoded(&self.tracks, &numbers, meter)?)
    }

    fn padded(&self, string: &[Symbol], zeros: usize) -> Vec<Symbol> {
        let zeros = vec![zero_symbol(&self.tracks).expect("numbers have a zero"); zeros];
        if self.count.reads_lsd() {
            [string, &zeros].concat()
        } else {
            [&zeros, string].concat()
        }
    }

    /// `None` is a proof that `guess` is the graph. Otherwise it is wrong on one of these strings, unless
    /// a value is no number.
    fn suspects(&self, guess: &Automaton) -> Result<Option<Vec<Vec<Symbol>>>> {
        let meter = self.projector.meter;
        if let Some(two) = ambiguity(guess, meter)? {
            let mut strings = Vec::new();
            for value in [two.smaller, two.larger] {
                let tuple = [&two.arguments[..], &[value]].concat();
                strings.extend(encoded(&self.tracks, &numbers_of(&tuple), meter)?);
            }
            return Ok(Some(strings));
        }
        let graph = Relation::positional(guess);
        let domain = self
            .projector
            .project(&graph, &graph.variables[self.count.tracks.len()..])?;
        let arguments = match first_tuple(&domain.complement(meter)?.automaton(), meter)? {
            Some(without_value) => without_value,
            None => match difference(self.count, &self.as_count(guess)?, meter)? {
                Some(wrong) => decoded(&self.count.tracks, &wrong.input, meter)?,
                None => return Ok(None),
            },
        };
        Ok(Some(Vec::from_iter(self.right_string(&arguments)?)))
    }

    /// The value of a function is the number of natural numbers below it, less that of the negative ones
    /// from it on.
    fn as_count(&self, function: &Automaton) -> MeteredResult<Matrices> {
        let meter = self.projector.meter;
        let variables = &Variables::default();
        let arity = self.count.tracks.len();
        let graph = Relation::of(function, variables.temporaries(arity + 1));
        let (value, other) = (graph.variables[arity], variables.temporary());
        let system = self.tracks[arity].system().expect("its values are numbers");
        let adder = Adder {
            system,
            projector: self.projector,
            variables,
        };
        let count_between = |to_value, to_zero| {
            let beside_zero = adder.compare_constant(other, to_zero, &BigInt::ZERO)?;
            let between = adder
                .compare(other, to_value, value)?
                .and(&beside_zero, meter)?;
            // The value is a function of the arguments, so it adds nothing to the count.
            let tuples = graph.and(&between, meter)?.only_valid(meter)?;
            paths(&tuples.automaton(), &self.count.variables, arity, meter)
        };
        let natural = count_between(Comparison::Less, Comparison::AtLeast)?;
        if !system.has_negatives() {
            return Ok(natural);
        }
        Ok(plus(
            natural,
            &(-1).into(),
            &count_between(Comparison::AtLeast, Comparison::Less)?,
        ))
    }
}

fn numbers_of(tuple: &[Value]) -> Vec<BigInt> {
    let number = |value: &Value| match value {
        Value::Number(number) => number.clone(),
        Value::Digits(_) => unreachable!("the systems are understood"),
    };
    tuple.iter().map(number).collect()
}
