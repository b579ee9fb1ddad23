//! Counting: incidence matrices, minimal linear representations (Schützenberger), and their comparison.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use num_bigint::BigInt;

use super::answers::{decoded, spelt_out};
use super::run::Run;
use crate::automata::{Dfa, End, StateId, Symbol, explore};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::base::limits;
use crate::base::meter::{Meter, MeteredResult, Stop};
use crate::formats::{Matrices, Notes, Row, sparse};
use crate::lattice::{Lattice, Vector, dot};
use crate::library::Item;
use crate::numeration::{Automaton, Track, alphabet_of, label_of, padding_of};
use crate::syntax::Name;

/// The budget of the semigroup trick.
const MOST_WORD_STATES: usize = 200_000;

/// For each symbol of the `listed` tracks, the number of transitions between each two states.
pub(super) fn incidence(
    dfa: &Dfa,
    tracks: &[Track],
    names: &[String],
    listed: &[usize],
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let (alphabet, selection) = dfa.alphabet().select(listed);
    if dfa
        .states()
        .saturating_pow(2)
        .saturating_mul(alphabet.size() as usize)
        > limits::MATRIX_ENTRIES
    {
        return Err(Stop::TooLarge("its matrices have more than 2^28 entries"));
    }
    meter.reserve(dfa.states() * alphabet.size() as usize * size_of::<Row>())?;
    let mut matrices = vec![vec![Row::new(); dfa.states()]; alphabet.size() as usize];
    for state in 0..dfa.states() as StateId {
        let mut counts = BTreeMap::new();
        meter.spend(20 * dfa.row(state).len())?;
        for edge in dfa.row(state) {
            *counts
                .entry((selection.apply(edge.symbol), edge.target))
                .or_insert(0u32) += 1;
        }
        for ((symbol, target), count) in counts {
            matrices[symbol as usize][state as usize].push((target, count.into()));
        }
    }
    Ok(Matrices {
        variables: listed.iter().map(|&track| names[track].clone()).collect(),
        tracks: listed.iter().map(|&track| tracks[track].clone()).collect(),
        initial: (0..dfa.states())
            .map(|state| u8::from(state == 0).into())
            .collect(),
        matrices,
        terminal: dfa.labels().iter().map(|&label| label.into()).collect(),
    })
}

fn times(vector: &[BigInt], matrix: &[Row], meter: &Meter) -> MeteredResult<Vector> {
    let mut product = vec![BigInt::ZERO; vector.len()];
    for (factor, row) in vector
        .iter()
        .zip(matrix)
        .filter(|(factor, _)| **factor != BigInt::ZERO)
    {
        meter.spend(row.len() * (12 + factor.bits() as usize / 64))?;
        row.iter()
            .for_each(|(column, entry)| product[*column as usize] += factor * entry);
    }
    meter.spend(vector.len()).map(|()| product)
}

pub(super) fn value(count: &Matrices, word: &[Symbol], meter: &Meter) -> MeteredResult<BigInt> {
    let vector = word
        .iter()
        .try_fold(count.initial.clone(), |vector, &symbol| {
            times(&vector, &count.matrices[symbol as usize], meter)
        })?;
    Ok(dot(&vector, &count.terminal))
}

/// The representation that reads from the other end.
fn transposed(count: &Matrices) -> Matrices {
    let transpose = |matrix: &Vec<Row>| {
        let mut columns = vec![Row::new(); count.rank()];
        (0..).zip(matrix).for_each(|(row, entries)| {
            entries
                .iter()
                .for_each(|(column, entry)| columns[*column as usize].push((row, entry.clone())))
        });
        columns
    };
    let variables = count.variables.clone();
    let tracks = count.tracks.clone();
    Matrices {
        variables,
        tracks,
        initial: count.terminal.clone(),
        terminal: count.initial.clone(),
        matrices: count.matrices.iter().map(transpose).collect(),
    }
}

/// The lattice of the vectors reached from the initial one, shortest words first. It stops early, with the word, at
/// a vector that is `wanted`.
fn reach(
    count: &Matrices,
    meter: &Meter,
    wanted: impl Fn(&Vector) -> bool,
) -> MeteredResult<(Lattice, Option<Vec<Symbol>>)> {
    let mut lattice = Lattice::default();
    let mut pending = VecDeque::from([(count.initial.clone(), Vec::new())]);
    while let Some((vector, word)) = pending.pop_front() {
        if wanted(&vector) {
            return Ok((lattice, Some(word)));
        }
        if lattice.add(vector.clone(), meter)? {
            for (symbol, matrix) in (0..).zip(&count.matrices) {
                pending.push_back((
                    times(&vector, matrix, meter)?,
                    [&word[..], &[symbol]].concat(),
                ));
            }
        }
    }
    Ok((lattice, None))
}

/// Keeps only what can be reached from the initial vector. Done from both ends, that is minimal.
fn reduced(count: &Matrices, meter: &Meter) -> MeteredResult<Matrices> {
    let (lattice, _) = reach(count, meter, |_| false)?;
    let restrict = |matrix: &Vec<Row>| {
        lattice
            .basis()
            .map(|vector| {
                Ok(sparse(
                    &lattice.coordinates(times(vector, matrix, meter)?, meter)?,
                ))
            })
            .collect()
    };
    Ok(Matrices {
        variables: count.variables.clone(),
        tracks: count.tracks.clone(),
        initial: lattice.coordinates(count.initial.clone(), meter)?,
        matrices: count
            .matrices
            .iter()
            .map(restrict)
            .collect::<MeteredResult<_>>()?,
        terminal: lattice
            .basis()
            .map(|vector| dot(vector, &count.terminal))
            .collect(),
    })
}

/// The representation that reads the most significant digit first; applied twice, it gives the original.
fn msd_first(count: &Matrices) -> Matrices {
    if padding_of(&count.tracks).is_some_and(|(_, end)| end == End::Back) {
        transposed(count)
    } else {
        count.clone()
    }
}

impl Run<'_> {
    pub fn count(&mut self, parameters: &[Name], predicate: Span) -> Result<()> {
        let meter = self.context.meter;
        let (formula, free) = self.context.read_formula(predicate)?;
        let listed = self.variables_named(parameters, &free)?;
        let counted: Vec<_> = free
            .iter()
            .copied()
            .filter(|variable| !listed.contains(variable))
            .collect();
        let relation = self
            .context
            .evaluate_on(&formula, &[&listed[..], &counted].concat())?
            .0;
        if padding_of(&relation.tracks).is_none() {
            fail!(predicate => "counting needs every variable to be a number, all in one direction");
        }
        if !counted.is_empty() {
            let infinite = self
                .context
                .evaluator
                .literal
                .infinitely_many(&relation, &counted)
                .at(predicate)?;
            if let Some(values) = self.first_assignment(&infinite)? {
                let error =
                    Diagnostic::error(format!("this count is infinite at {}", spelt_out(&values)))
                        .at(predicate);
                return Err(error.hinting(format!(
                    "bound {}, or count only first occurrences",
                    self.names_of(&counted).join(", ")
                )));
            }
        }
        let dfa = relation.automaton().on_numbers(meter)?;
        let mut count = msd_first(&incidence(
            &dfa,
            &relation.tracks,
            &self.names_of(&relation.variables),
            &(0..listed.len()).collect::<Vec<_>>(),
            meter,
        )?);
        // The counted values may be longer than the parameters. They are finitely many, so padding soon adds no more.
        let zero = padding_of(&count.tracks).map_or(0, |(zero, _)| zero as usize);
        for _ in 0..count.rank() {
            let padded = times(&count.initial, &count.matrices[zero], meter)?;
            if std::mem::replace(&mut count.initial, padded) == count.initial {
                break;
            }
        }
        let count = msd_first(&reduced(
            &transposed(&reduced(&transposed(&count), meter)?),
            meter,
        )?);
        let rank = count.rank();
        let arguments = count.variables.clone();
        let text = count.to_text() + &Notes::for_tracks(&count.tracks, meter)?.to_text();
        self.save_text(&text, Item::Count(Arc::new(count)))?;
        self.report.say(format!(
            "{}({}): rank {rank}",
            self.name(),
            arguments.join(", ")
        ));
        self.report.details.rank = Some(rank);
        self.report.details.arguments = arguments;
        Ok(())
    }

    pub fn equal(&mut self, left_name: &Name, right_name: &Name) -> Result<()> {
        let library = self.context.library;
        let meter = self.context.meter;
        let left = library.count(left_name, meter)?;
        let right = library.count(right_name, meter)?;
        let families = |count: &Matrices| {
            count
                .tracks
                .iter()
                .filter_map(Track::system)
                .map(|system| system.name().family.clone())
                .collect::<Vec<_>>()
        };
        if families(&left) != families(&right)
            || alphabet_of(&left.tracks) != alphabet_of(&right.tracks)
        {
            let systems = |count: &Matrices| {
                count
                    .tracks
                    .iter()
                    .map(Track::to_string)
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            fail!(right_name.span => "{} is a function of {}, but {} is one of {}", left_name.text, systems(&left), right_name.text, systems(&right));
        }
        let mut difference = msd_first(&left);
        let subtracted = msd_first(&right);
        for (matrix, more) in difference.matrices.iter_mut().zip(subtracted.matrices) {
            matrix.extend(more.into_iter().map(|row| {
                row.into_iter()
                    .map(|(column, entry)| (column + left.rank() as u32, entry))
                    .collect()
            }));
        }
        difference.initial.extend(subtracted.initial);
        difference
            .terminal
            .extend(subtracted.terminal.into_iter().map(|entry| -entry));
        let (_, word) = reach(&difference, meter, |vector| {
            dot(vector, &difference.terminal) != BigInt::ZERO
        })?;
        let Some(mut word) = word else {
            self.state_verdict(true, None);
            return Ok(());
        };
        let values = [
            value(&msd_first(&left), &word, meter)?,
            value(&msd_first(&right), &word, meter)?,
        ];
        if padding_of(&left.tracks).is_some_and(|(_, end)| end == End::Back) {
            word.reverse();
        }
        self.state_verdict(
            false,
            Some(
                left.variables
                    .iter()
                    .cloned()
                    .zip(decoded(&left.tracks, &word, meter)?)
                    .collect(),
            ),
        );
        self.report.say(format_args!(
            "there {} is {} and {} is {}",
            left_name.text, values[0], right_name.text, values[1]
        ));
        Ok(())
    }

    /// The semigroup trick: a minimal representation with finitely many values reaches finitely many vectors.
    pub fn word_of_count(&mut self, name: &Name) -> Result<Automaton> {
        let meter = self.context.meter;
        let count = self.context.library.count(name, meter)?;
        let mut states = 0;
        let unbounded = Stop::TooLarge("");
        let word = explore(
            alphabet_of(&count.tracks)?,
            count.initial.clone(),
            meter,
            |vector, row| {
                states += 1;
                let letter = i32::try_from(dot(vector, &count.terminal))
                    .ok()
                    .filter(|&letter| letter != i32::MIN && states <= MOST_WORD_STATES)
                    .ok_or(unbounded)?;
                for (symbol, matrix) in (0..).zip(&count.matrices) {
                    row.push((symbol, times(vector, matrix, meter)?));
                }
                Ok(label_of(letter))
            },
        );
        if word == Err(unbounded) {
            let error = Diagnostic::error(format!(
                "{} seems to take infinitely many values: it is no word of up to {MOST_WORD_STATES} states",
                name.text
            ));
            return Err(error
                .at(name.span)
                .hinting(format!("`values {} 50;` shows how it grows", name.text)));
        }
        Ok(Automaton::word(
            count.tracks.clone(),
            Automaton::cut_to_valid(&count.tracks, word?, meter)?,
        ))
    }
}
