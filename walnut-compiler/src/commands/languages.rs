//! Automata as sets of strings: `reg`, and the operations on languages.

use super::run::Run;
use crate::automata::{
    Alphabet, Dfa, Fragment, Label, Nfa, NfaBuilder, Product, StateId, Symbol, Truth, determinize,
    explore,
};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, counted, fail};
use crate::base::meter::Meter;
use crate::logic::Relation;
use crate::numeration::{Automaton, SystemName, Track, alphabet_of};
use crate::syntax::{Name, Operation, Pattern, Symbols, TrackName, parse_pattern};

/// Counted repetition is written out, so its counts are bounded.
const MOST_REPETITIONS: u32 = 1_000_000;

struct PatternCompiler<'a> {
    tracks: &'a [Track],
    alphabet: Alphabet,
    meter: &'a Meter,
}

impl PatternCompiler<'_> {
    fn nfa(&self, pattern: &Pattern) -> Result<Nfa> {
        let mut builder = NfaBuilder::new(self.alphabet.clone(), self.meter);
        let whole = self.fragment(pattern, &mut builder)?;
        Ok(builder.finish(whole)?)
    }

    fn fragment(&self, pattern: &Pattern, builder: &mut NfaBuilder) -> Result<Fragment> {
        let mut all = |parts: &mut dyn Iterator<Item = &Pattern>| {
            parts
                .map(|part| self.fragment(part, builder))
                .collect::<Result<Vec<_>>>()
        };
        let restrict = |truth: Truth, parts: &[Pattern]| {
            self.meter.reserve(self.alphabet.size() as usize * 8)?;
            parts
                .iter()
                .try_fold(Dfa::everything(self.alphabet.clone()), |rest, part| {
                    Ok::<_, Diagnostic>(
                        Product::aligned(
                            &rest,
                            &determinize(self.nfa(part)?, self.meter)?,
                            self.meter,
                        )?
                        .boolean(truth)?
                        .minimized(self.meter)?,
                    )
                })
        };
        Ok(match pattern {
            Pattern::Symbols(symbols, span) => builder.any_of(&self.symbols(symbols, *span)?),
            Pattern::Sequence(parts) => {
                all(&mut parts.iter()).map(|parts| builder.sequence(&parts))?
            }
            Pattern::Choice(parts) => all(&mut parts.iter()).map(|parts| builder.choice(&parts))?,
            Pattern::Intersection(parts) => builder.automaton(&restrict(Truth::AND, parts)?),
            Pattern::Complement(inner) => {
                builder.automaton(&restrict(Truth::AND_NOT, std::slice::from_ref(inner))?)
            }
            Pattern::Repeat {
                pattern,
                least,
                most,
            } => {
                let copies = most.unwrap_or((*least).max(1));
                if copies > MOST_REPETITIONS {
                    fail!("a part may be repeated at most {MOST_REPETITIONS} times");
                }
                let mut parts = all(&mut std::iter::repeat_n(&**pattern, copies as usize))?;
                for (part, number) in parts.iter_mut().zip(1..) {
                    *part = builder.repeat(
                        *part,
                        number > *least,
                        most.is_none() && number == copies,
                    )?;
                }
                builder.sequence(&parts)
            }
        }?)
    }

    fn symbols(&self, symbols: &Symbols, span: Span) -> Result<Vec<Symbol>> {
        match symbols {
            Symbols::Any => {
                self.meter.reserve(self.alphabet.size() as usize * 12)?;
                Ok((0..self.alphabet.size()).collect())
            }
            Symbols::Tuple(digits) if digits.len() == self.tracks.len() => {
                let positions: Option<Vec<u32>> = digits
                    .iter()
                    .zip(self.tracks)
                    .map(|(&digit, track)| track.position(digit))
                    .collect();
                Ok(positions
                    .map(|positions| self.alphabet.symbol(positions))
                    .into_iter()
                    .collect())
            }
            Symbols::Class { negated, ranges } if self.tracks.len() == 1 => {
                let inside = |digit: &i32| {
                    ranges
                        .iter()
                        .any(|(first, last)| (first..=last).contains(&digit))
                };
                Ok((0..)
                    .zip(self.tracks[0].digits())
                    .filter(|(_, digit)| inside(digit) != *negated)
                    .map(|(symbol, _)| symbol)
                    .collect())
            }
            _ => {
                let error = Diagnostic::error(format!(
                    "this symbol does not have one digit for each of the {}",
                    counted(self.tracks.len(), "track")
                ))
                .at(span);
                Err(error.hinting(format!(
                    "write a symbol as [{}]",
                    vec!["0"; self.tracks.len()].join(",")
                )))
            }
        }
    }
}

/// `automaton` on other tracks, as many as its own, without the transitions whose digits those lack.
pub(super) fn moved_to(automaton: &Automaton, tracks: &[Track], meter: &Meter) -> Result<Dfa> {
    let alphabet = alphabet_of(tracks)?;
    let moved = |symbol| {
        automaton
            .digits(symbol)
            .zip(tracks)
            .try_fold(0, |symbol, (digit, track)| {
                Some(symbol * track.digits().len() as u32 + track.position(digit)?)
            })
    };
    Ok(automaton.dfa.map_symbols(alphabet, meter, moved)?)
}

impl Run<'_> {
    pub fn tracks(&self, names: &[TrackName]) -> Result<Vec<Track>> {
        names
            .iter()
            .map(|name| self.context.library.track(name, self.context.meter))
            .collect()
    }

    pub fn reg(&mut self, tracks: &[TrackName], pattern: Span) -> Result<Automaton> {
        let tracks = self.tracks(tracks)?;
        let mut warnings = Vec::new();
        let parsed = parse_pattern(self.text(), pattern, &mut warnings);
        warnings
            .into_iter()
            .for_each(|warning| self.context.warn(warning));
        let parsed = parsed?;
        let nfa = PatternCompiler {
            tracks: &tracks,
            alphabet: alphabet_of(&tracks)?,
            meter: self.context.meter,
        }
        .nfa(&parsed)
        .at(pattern)?;
        let dfa = self.context.determinize(&tracks, nfa).at(pattern)?;
        Ok(Automaton::predicate(tracks, dfa))
    }

    /// Automata with the same number of tracks, on the same variables. With `same_digits` their digits must agree.
    pub fn aligned(&mut self, names: &[Name], same_digits: bool) -> Result<Vec<Relation>> {
        let arity = self.predicate(&names[0])?.tracks.len();
        let variables: Vec<_> = (1..=arity)
            .map(|track| self.context.variable(&format!("track {track}")))
            .collect();
        let mut relations: Vec<Relation> = Vec::new();
        for name in names {
            let automaton = self.predicate(name)?;
            if automaton.tracks.len() != arity {
                fail!(name.span => "{} has {}, but {} has {arity}", name.text, counted(automaton.tracks.len(), "track"), names[0].text);
            }
            relations.push(Relation::of(&automaton, variables.clone()));
            if same_digits {
                self.context
                    .evaluator
                    .literal
                    .operations
                    .check_systems(&relations[0], &relations[relations.len() - 1])
                    .at(name.span)?;
            }
        }
        Ok(relations)
    }

    pub fn language(&mut self, operation: Operation, names: &[Name]) -> Result<Automaton> {
        let meter = self.context.meter;
        let operands = self.aligned(
            names,
            !matches!(
                operation,
                Operation::LeftQuotient | Operation::RightQuotient
            ),
        )?;
        let first = &operands[0];
        let mut tracks = operands[0].tracks.clone();
        let fold = |truth: Truth| {
            operands[1..]
                .iter()
                .try_fold(first.clone(), |result, next| {
                    result.combine(truth, next, meter)
                })
        };
        let mut nfa = Nfa::from(Dfa::clone(&first.dfa));
        match operation {
            Operation::Union => return Ok(fold(Truth::OR)?.only_valid(meter)?.automaton()),
            Operation::Intersect => return Ok(fold(Truth::AND)?.automaton()),
            _ if tracks.is_empty() => {
                fail!(names[0].span => "{} is a verdict, and has no strings to work on", names[0].text)
            }
            Operation::Concat | Operation::Star => {
                let mut builder = NfaBuilder::new(first.dfa.alphabet().clone(), meter);
                let parts = operands
                    .iter()
                    .map(|operand| builder.automaton(&operand.dfa))
                    .collect::<Result<Vec<_>, _>>()?;
                let whole = if operation == Operation::Star {
                    builder.repeat(parts[0], true, true)
                } else {
                    builder.sequence(&parts)
                }?;
                nfa = builder.finish(whole)?;
                tracks = tracks
                    .iter()
                    .map(|track| self.plain(track))
                    .collect::<Result<_>>()?;
            }
            Operation::LeftQuotient => {
                nfa.starts = left_quotient(
                    &first.dfa,
                    &moved_to(&operands[1].automaton(), &tracks, meter)?,
                    meter,
                )?
            }
            Operation::RightQuotient => {
                nfa.labels = right_quotient(
                    &first.dfa,
                    &moved_to(&operands[1].automaton(), &tracks, meter)?,
                    meter,
                )?
            }
            Operation::FixLeadingZeros | Operation::FixTrailingZeros => {
                let Some(zeros) = tracks
                    .iter()
                    .map(|track| track.position(0))
                    .collect::<Option<Vec<_>>>()
                else {
                    fail!(names[0].span => "a track of {} has no digit 0", names[0].text)
                };
                let zero = first.dfa.alphabet().symbol(zeros);
                if operation == Operation::FixLeadingZeros {
                    nfa.ignore_leading(zero)
                } else {
                    nfa.supply_trailing(zero)
                }
            }
        }
        let dfa = self.context.determinize(&tracks, nfa)?;
        Ok(Automaton::predicate(tracks, dfa))
    }

    /// A track on which every string of the same digits is valid.
    fn plain(&self, track: &Track) -> Result<Track> {
        match track.system().filter(|system| system.valid().is_some()) {
            None => Ok(track.clone()),
            Some(system) if system.digits().iter().copied().eq(0..system.radix() as i32) => self
                .context
                .library
                .system(
                    &SystemName::new(system.direction(), system.radix()),
                    self.context.meter,
                )
                .map(Track::Number),
            Some(system) => Ok(Track::symbols(system.digits().iter().copied())),
        }
    }
}

/// The pairs of states that the two automata reach together, when `whole` starts in one of its first `starts` states.
/// State 0 of the result leads to each of those starts, and `visit` sees each pair.
fn pairs(
    whole: &Dfa,
    part: &Dfa,
    starts: u32,
    meter: &Meter,
    mut visit: impl FnMut(StateId, StateId) -> Label,
) -> Result<Dfa> {
    Ok(explore(
        Alphabet::single(starts.max(whole.alphabet().size())),
        None,
        meter,
        |pair, row| {
            let Some((p, q)) = *pair else {
                row.extend((0..starts).map(|start| (start, Some((start, 0)))));
                return Ok(0);
            };
            let steps = part
                .row(q)
                .iter()
                .map(|edge| (edge.symbol, (whole.next(p, edge.symbol), edge.target)));
            row.extend(
                steps
                    .filter(|(_, (next, _))| *next != crate::automata::NONE)
                    .map(|(symbol, pair)| (symbol, Some(pair))),
            );
            Ok(visit(p, q))
        },
    )?)
}

/// The states of `whole` after a word of `prefixes`.
fn left_quotient(whole: &Dfa, prefixes: &Dfa, meter: &Meter) -> Result<Vec<StateId>> {
    let mut reached = Vec::new();
    pairs(whole, prefixes, 1, meter, |p, q| {
        reached.extend((prefixes.label(q) != 0).then_some(p));
        0
    })?;
    Ok(reached)
}

/// For each state of `whole`, whether it accepts a word of `suffixes`.
fn right_quotient(whole: &Dfa, suffixes: &Dfa, meter: &Meter) -> Result<Vec<Label>> {
    let pairs = pairs(whole, suffixes, whole.states() as u32, meter, |p, q| {
        whole.label(p) * suffixes.label(q)
    })?;
    let live = pairs.reaching(
        pairs.labels().iter().map(|&label| label != 0).collect(),
        meter,
    )?;
    Ok(pairs
        .row(0)
        .iter()
        .map(|edge| Label::from(live[edge.target as usize]))
        .collect())
}
