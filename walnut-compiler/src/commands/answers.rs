//! Automata in words and decimal numbers: the summary of a predicate, `values`, `test` and `inf`.

use super::run::Run;
use crate::automata::{Dfa, End, Size, Symbol, Unpadded};
use crate::base::diagnostic::{Diagnostic, Result, Severity, abridged, counted};
use crate::base::meter::{Meter, MeteredResult};
use crate::formats::symbol_text;
use crate::logic::Relation;
use crate::numeration::{Automaton, Direction, Track, alphabet_of, letter_of, padding_of};
use crate::syntax::{ItemKind, Name, Operand};

/// Values that a summary shows of a predicate with one argument; half as many with more.
const SHOWN: usize = 10;

/// `i = 1, n = 6`
pub(super) fn spelt_out(values: &[(String, String)]) -> String {
    values
        .iter()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect::<Vec<_>>()
        .join(", ")
}

pub(super) fn tuple_text(tuple: &[String]) -> String {
    if tuple.len() == 1 {
        tuple.concat()
    } else {
        format!("({})", tuple.join(", "))
    }
}

/// What a word spells on each track: a decimal number, or else its digits in quotes.
pub(super) fn decoded(
    tracks: &[Track],
    word: &[Symbol],
    meter: &Meter,
) -> MeteredResult<Vec<String>> {
    let alphabet = alphabet_of(tracks)?;
    let spell = |(index, track): (usize, &Track)| {
        let mut positions: Vec<u32> = word
            .iter()
            .map(|&symbol| alphabet.digit(symbol, index))
            .collect();
        let Some(system) = track.system().filter(|system| system.has_codec()) else {
            let digits: Vec<String> = positions
                .iter()
                .map(|&position| track.digits()[position as usize].to_string())
                .collect();
            return Ok(format!("\"{}\"", digits.join(" ")));
        };
        if system.direction() == Direction::Lsd {
            positions.reverse();
        }
        Ok(system
            .decode(&positions, meter)?
            .map_or("?".to_string(), |value| value.to_string()))
    };
    tracks.iter().enumerate().map(spell).collect()
}

/// The first words of an automaton that ignores padding, in the order of the numbers they spell.
fn first_words(words: &Unpadded, tracks: &[Track], most: usize) -> MeteredResult<Vec<Vec<Symbol>>> {
    words.first(most, padding_of(tracks).map_or(End::Front, |(_, end)| end))
}

pub(super) fn first_tuples(
    automaton: &Automaton,
    most: usize,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<String>>> {
    let dfa = automaton.on_numbers(meter)?;
    let words = first_words(
        &Unpadded::new(&dfa, padding_of(&automaton.tracks), meter)?,
        &automaton.tracks,
        most,
    )?;
    words
        .iter()
        .map(|word| {
            meter
                .spend(20 * word.len())
                .and_then(|()| decoded(&automaton.tracks, word, meter))
        })
        .collect()
}

impl Run<'_> {
    pub fn summarize(&mut self, automaton: &Automaton, arguments: Vec<String>) {
        let shown = if arguments.len() == 1 {
            SHOWN
        } else {
            SHOWN / 2
        };
        let found = self.optional(|run| {
            let meter = run.context.meter;
            let tracks = &automaton.tracks;
            let dfa = automaton.on_numbers(meter)?;
            let words = Unpadded::new(&dfa, padding_of(tracks), meter)?;
            let values: MeteredResult<Vec<_>> = first_words(&words, tracks, shown)?
                .iter()
                .map(|word| decoded(tracks, word, meter))
                .collect();
            Ok((words.size()?, values?))
        });
        let mut line = format!(
            "{}({}): {}",
            self.name(),
            arguments.join(", "),
            counted(automaton.dfa.states(), "state")
        );
        self.report.details.arguments = arguments;
        let Some((size, values)) = found else {
            return self.report.say(line);
        };
        let (size, text, has_more) = match size {
            Size::Infinite { .. } => ("infinite".to_string(), "infinite".to_string(), true),
            Size::Finite(_) if values.is_empty() => {
                ("empty".to_string(), "empty".to_string(), false)
            }
            Size::Finite(count) => (
                count.to_string(),
                format!(
                    "finite, {count} value{}",
                    if count == 1u8.into() { "" } else { "s" }
                ),
                count > values.len().into(),
            ),
        };
        line += &format!(", {text}");
        if !values.is_empty() {
            let listed: Vec<String> = values
                .iter()
                .map(|tuple| abridged(&tuple_text(tuple)))
                .chain(has_more.then(|| "...".to_string()))
                .collect();
            line += &format!("\n  {}", listed.join(", "));
        }
        self.report.say(line);
        self.report.details.size = Some(size);
        self.report.details.values = values;
    }

    pub fn values(&mut self, operand: &Operand, most: usize) -> Result<()> {
        let library = self.context.library;
        let meter = self.context.meter;
        match self.kind_of(operand) {
            ItemKind::Automaton => {
                let automaton = self.predicate(&operand.name)?;
                if let Some(verdict) = automaton.verdict() {
                    self.state_verdict(verdict, None);
                } else {
                    let values = first_tuples(&automaton, most, meter)?;
                    self.report.say(
                        values
                            .iter()
                            .map(|tuple| tuple_text(tuple))
                            .collect::<Vec<_>>()
                            .join(", "),
                    );
                    self.report.details.values = values;
                }
                Ok(())
            }
            ItemKind::Count => {
                let count = library.count(&operand.name, meter)?;
                self.tabulate(&count.tracks, most, |word| {
                    Ok(super::counting::value(&count, word, meter)?.to_string())
                })
            }
            _ => {
                let word = self.word(&operand.name)?;
                self.warn_if_padded(&word, &operand.name);
                self.tabulate(&word.tracks, most, |input| {
                    Ok(letter_of(word.dfa.run(input.iter().copied()))
                        .map_or("?".to_string(), |letter| letter.to_string()))
                })
            }
        }
    }

    /// Lists a function on the first inputs. Where those are not just 0, 1, 2, ..., each is shown too.
    fn tabulate(
        &mut self,
        tracks: &[Track],
        most: usize,
        value: impl Fn(&[Symbol]) -> MeteredResult<String>,
    ) -> Result<()> {
        let meter = self.context.meter;
        let inputs = Relation {
            variables: Vec::new(),
            tracks: tracks.to_vec(),
            dfa: Dfa::nothing(alphabet_of(tracks)?).into(),
        };
        let inputs = inputs.universe(meter)?.automaton().on_numbers(meter)?;
        let is_sequence = matches!(tracks, [Track::Number(system)] if !system.has_negatives());
        let mut texts = Vec::new();
        for word in first_words(
            &Unpadded::new(&inputs, padding_of(tracks), meter)?,
            tracks,
            most,
        )? {
            meter.spend(20 * word.len())?;
            let mut row = if is_sequence {
                Vec::new()
            } else {
                decoded(tracks, &word, meter)?
            };
            let value = value(&word)?;
            texts.push(if is_sequence {
                value.clone()
            } else {
                format!("{} -> {value}", tuple_text(&row))
            });
            row.push(value);
            self.report.details.values.push(row);
        }
        self.report
            .say(texts.join(if is_sequence { ", " } else { "\n" }));
        Ok(())
    }

    pub fn test(&mut self, name: &Name, most: usize) -> Result<()> {
        let automaton = self.predicate(name)?;
        if let Some(verdict) = automaton.verdict() {
            self.state_verdict(verdict, None);
            return Ok(());
        }
        let mut words = Unpadded::new(
            &automaton.dfa,
            padding_of(&automaton.tracks),
            self.context.meter,
        )?
        .first(most + 1, End::Front)?;
        // The empty input, which spells zero, would be an empty line.
        words.retain(|word| !word.is_empty());
        for word in words.iter().take(most) {
            self.report.say(
                word.iter()
                    .map(|&symbol| symbol_text(&automaton, symbol).replace(',', ", "))
                    .collect::<String>(),
            );
        }
        if words.len() < most {
            self.report.diagnostics.push(Diagnostic::new(
                Severity::Note,
                format!(
                    "{} accepts only {}",
                    name.text,
                    counted(words.len(), "non-empty input")
                ),
            ));
        }
        Ok(())
    }

    pub fn infinite(&mut self, name: &Name) -> Result<()> {
        let automaton = self.predicate(name)?;
        let meter = self.context.meter;
        let dfa = automaton.on_numbers(meter)?;
        let size = match automaton.verdict() {
            Some(verdict) => Size::Finite(u8::from(verdict).into()),
            None => Unpadded::new(&dfa, padding_of(&automaton.tracks), meter)?.size()?,
        };
        let spell = |word: &[Symbol]| {
            word.iter()
                .map(|&symbol| symbol_text(&automaton, symbol))
                .collect::<String>()
        };
        let (line, size) = match size {
            Size::Finite(count) => (
                format!("finitely many values: {count}"),
                if count == 0u8.into() {
                    "empty".to_string()
                } else {
                    count.to_string()
                },
            ),
            Size::Infinite {
                prefix,
                cycle,
                suffix,
            } => (
                format!(
                    "infinitely many values, among them {}({})*{}",
                    spell(&prefix),
                    spell(&cycle),
                    spell(&suffix)
                ),
                "infinite".to_string(),
            ),
        };
        self.report
            .say(format_args!("{} accepts {line}", name.text));
        self.report.details.size = Some(size);
        Ok(())
    }
}
