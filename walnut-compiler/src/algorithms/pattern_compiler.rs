//! From a regular expression to an automaton, by Thompson's construction.
//!
//! Intersection and complement need deterministic operands, so those parts are determinized on the
//! way.

use walnut_automata::automata::{
    Alphabet, Dfa, Edge, Fragment, Nfa, NfaBuilder, Product, Repetition, Symbol, Truth, determinize,
};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Track, alphabet_of};

use crate::base::diagnostic::{Diagnostic, Result, Span, counted, fail};
use crate::syntax::{Pattern, Symbols};

/// Counted repetition is written out, so its counts are bounded.
const MOST_REPETITIONS: u32 = 1_000_000;

/// The automaton of `pattern`, whose symbols have a digit for each of the `tracks`.
pub(crate) fn compile(pattern: &Pattern, tracks: &[Track], meter: &Meter) -> Result<Nfa> {
    let compiler = PatternCompiler {
        tracks,
        alphabet: alphabet_of(tracks)?,
        meter,
    };
    compiler.nfa(pattern)
}

struct PatternCompiler<'a> {
    tracks: &'a [Track],
    alphabet: Alphabet,
    meter: &'a Meter<'a>,
}

impl PatternCompiler<'_> {
    fn nfa(&self, pattern: &Pattern) -> Result<Nfa> {
        let mut builder = NfaBuilder::new(self.alphabet.clone(), self.meter);
        let whole = self.fragment(pattern, &mut builder)?;
        Ok(builder.finish(whole)?)
    }

    fn fragment(&self, pattern: &Pattern, builder: &mut NfaBuilder) -> Result<Fragment> {
        Ok(match pattern {
            Pattern::Symbols(symbols, span) => builder.any_of(&self.symbols(symbols, *span)?)?,
            Pattern::Sequence(parts) => {
                let parts = self.fragments(parts, builder)?;
                builder.sequence(&parts)?
            }
            Pattern::Choice(parts) => {
                let parts = self.fragments(parts, builder)?;
                builder.choice(&parts)?
            }
            Pattern::Intersection(parts) => {
                builder.automaton(&self.everything(Truth::AND, parts)?)?
            }
            Pattern::Complement(inner) => {
                builder.automaton(&self.everything(Truth::AND_NOT, [&**inner])?)?
            }
            Pattern::Repeat {
                pattern,
                least,
                most,
            } => self.repetition(pattern, *least, *most, builder)?,
        })
    }

    fn fragments<'p>(
        &self,
        parts: impl IntoIterator<Item = &'p Pattern>,
        builder: &mut NfaBuilder,
    ) -> Result<Vec<Fragment>> {
        parts
            .into_iter()
            .map(|part| self.fragment(part, builder))
            .collect()
    }

    /// Every string, combined with each of the `parts` in turn under `truth`.
    fn everything<'p>(
        &self,
        truth: Truth,
        parts: impl IntoIterator<Item = &'p Pattern>,
    ) -> Result<Dfa> {
        self.meter
            .reserve_each(self.alphabet.size() as usize, size_of::<Edge>())?;
        let mut result = Dfa::everything(self.alphabet.clone());
        for part in parts {
            let part = determinize(self.nfa(part)?, self.meter)?;
            let product = Product::aligned(&result, &part, self.meter)?.boolean(truth)?;
            result = product.minimized(self.meter)?;
        }
        Ok(result)
    }

    /// `a{2,4}` is `aaa?a?`, and `a{2,}` is `aa+`.
    fn repetition(
        &self,
        pattern: &Pattern,
        least: u32,
        most: Option<u32>,
        builder: &mut NfaBuilder,
    ) -> Result<Fragment> {
        let copies = most.unwrap_or(least.max(1));
        if copies > MOST_REPETITIONS {
            fail!("a part may be repeated at most {MOST_REPETITIONS} times");
        }
        let mut parts = self.fragments(std::iter::repeat_n(pattern, copies as usize), builder)?;
        for (number, part) in (1..).zip(&mut parts) {
            let is_optional = number > least;
            let loops = most.is_none() && number == copies;
            let times = match (is_optional, loops) {
                (false, false) => Repetition::Once,
                (true, false) => Repetition::AtMostOnce,
                (false, true) => Repetition::AtLeastOnce,
                (true, true) => Repetition::AnyNumber,
            };
            *part = builder.repeat(*part, times)?;
        }
        Ok(builder.sequence(&parts)?)
    }

    /// The symbols of the alphabet that match. A digit that a track lacks matches nothing.
    fn symbols(&self, symbols: &Symbols, span: Span) -> Result<Vec<Symbol>> {
        match symbols {
            Symbols::Any => {
                let bytes_per_symbol = size_of::<Symbol>() + size_of::<Edge>();
                self.meter
                    .reserve_each(self.alphabet.size() as usize, bytes_per_symbol)?;
                Ok(self.alphabet.symbols().collect())
            }
            Symbols::Tuple(digits) if digits.len() == self.tracks.len() => {
                let positions = self
                    .tracks
                    .iter()
                    .zip(digits)
                    .map(|(track, &digit)| track.position(digit));
                Ok(match positions.collect::<Option<Vec<u32>>>() {
                    Some(positions) => vec![self.alphabet.symbol(positions)],
                    None => Vec::new(),
                })
            }
            Symbols::Class { negated, ranges } if self.tracks.len() == 1 => {
                let mut matching = Vec::new();
                for (symbol, digit) in self.alphabet.symbols().zip(self.tracks[0].digits()) {
                    let is_inside = ranges
                        .iter()
                        .any(|(first, last)| (first..=last).contains(&digit));
                    if is_inside != *negated {
                        matching.push(symbol);
                    }
                }
                Ok(matching)
            }
            _ => {
                let tracks = counted(self.tracks.len(), "track");
                let message =
                    format!("this symbol does not have one digit for each of the {tracks}");
                let example = vec!["0"; self.tracks.len()].join(",");
                let hint = format!("write a symbol as [{example}]");
                Err(Diagnostic::error(message).at(span).hinting(hint))
            }
        }
    }
}
