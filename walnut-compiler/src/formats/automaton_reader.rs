//! Reads the text format of automata and words.

use rustc_hash::{FxHashMap, FxHashSet};

use super::notes::Notes;
use crate::automata::{Alphabet, Dfa, Nfa, StateId, Symbol, determinize};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, counted, fail};
use crate::base::meter::Meter;
use crate::numeration::{Automaton, Track, alphabet_of, label_of};
use crate::syntax::{Cursor, TrackName, is_blank};

/// The lines that hold something, without their comments.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Span> {
    let mut next = 0;
    text.split_inclusive('\n').filter_map(move |line| {
        let start = next;
        next += line.len();
        let content = line[..line
            .bytes()
            .position(|byte| byte == b'#')
            .unwrap_or(line.len())]
            .trim_end_matches(is_blank);
        let visible = content.trim_start_matches(is_blank);
        (!visible.is_empty())
            .then(|| Span::new(start + content.len() - visible.len(), start + content.len()))
    })
}

pub(crate) fn comments(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter_map(|line| Some(line.split_once('#')?.1.trim()))
}

/// The tracks that a first line names.
pub(super) fn header(
    text: &str,
    line: Option<Span>,
    resolve: &dyn Fn(&TrackName) -> Result<Track>,
) -> Result<Vec<Track>> {
    let Some(line) = line else {
        fail!(Span::default() => "this file is empty")
    };
    let mut cursor = Cursor::new(text, line);
    let mut tracks = Vec::new();
    while !cursor.at_end() {
        let track = cursor.track().and_then(|name| resolve(&name));
        tracks.push(track.map_err(|error| {
            error.hinting("the first line names the tracks, as in `msd_2 {0,1}`")
        })?);
    }
    Ok(tracks)
}

/// The position of a digit that stands at `span`.
pub(super) fn position(track: &Track, digit: i32, span: Span) -> Result<u32> {
    track
        .position(digit)
        .ok_or_else(|| Diagnostic::error(format!("{digit} is not a digit of {track}")).at(span))
}

/// Numbers the states of a file in the order of their declarations.
#[derive(Default)]
pub(super) struct StateNumbers {
    /// While states are declared as 0, 1, 2, ... they are their own numbers.
    in_order: u32,
    others: FxHashMap<u32, StateId>,
}

impl StateNumbers {
    pub fn declare(&mut self, name: u32, line: Span) -> Result<()> {
        if self.others.is_empty() && name == self.in_order {
            self.in_order += 1;
        } else if name < self.in_order
            || self
                .others
                .insert(name, self.in_order + self.others.len() as u32)
                .is_some()
        {
            fail!(line => "state {name} is declared twice");
        }
        Ok(())
    }

    pub fn get(&self, name: u32) -> Option<StateId> {
        if name < self.in_order {
            Some(name)
        } else {
            self.others.get(&name).copied()
        }
    }
}

enum Line {
    State {
        name: u32,
        output: i32,
    },
    /// Its parts are left in [`Reader::symbols`] and [`Reader::targets`].
    Transition,
}

struct Reader<'a> {
    text: &'a str,
    tracks: &'a [Track],
    alphabet: &'a Alphabet,
    symbols: Vec<Symbol>,
    targets: Vec<u32>,
}

impl Reader<'_> {
    /// Reads a line in the form that programs write; `None` leaves any other to [`Reader::line`].
    #[inline]
    fn plain_line(&mut self, line: Span) -> Option<Line> {
        let mut fields = self.text.as_bytes()[line.range()].split(|&byte| byte == b' ');
        let number = |field: &[u8]| {
            let digits = (1..=9).contains(&field.len()) && field.iter().all(u8::is_ascii_digit);
            digits.then(|| {
                field
                    .iter()
                    .fold(0, |value, digit| value * 10 + u32::from(digit - b'0'))
            })
        };
        if !self.text.as_bytes()[line.range()].contains(&b'>') {
            let state = Line::State {
                name: number(fields.next()?)?,
                output: number(fields.next()?)? as i32,
            };
            return fields.next().is_none().then_some(state);
        }
        let mut symbol = 0;
        for (track, radix) in self.tracks.iter().zip(self.alphabet.radices()) {
            symbol = symbol * radix + track.position(number(fields.next()?)? as i32)?;
        }
        self.symbols.clear();
        self.symbols.push(symbol);
        let target = fields
            .next()
            .filter(|arrow| *arrow == b"->")
            .and(fields.next())
            .and_then(number)?;
        self.targets.clear();
        self.targets.push(target);
        fields.next().is_none().then_some(Line::Transition)
    }

    fn line(&mut self, line: Span, meter: &Meter) -> Result<Line> {
        let mut cursor = Cursor::new(self.text, line);
        let read = if cursor.rest().contains(['>', '→']) {
            self.symbols = vec![0];
            for (count, (track, &radix)) in
                self.tracks.iter().zip(self.alphabet.radices()).enumerate()
            {
                if cursor.sees("->") {
                    fail!(line => "this transition reads {}, but the automaton has {}", counted(count, "digit"), counted(self.tracks.len(), "track"));
                }
                let start = cursor.skip();
                let choices = match cursor.eat("*") {
                    true => 0..radix,
                    false => position(track, cursor.integer("a digit")?, cursor.since(start))
                        .map(|digit| digit..digit + 1)?,
                };
                meter.reserve(self.symbols.len() * choices.len() * 16)?;
                self.symbols = self
                    .symbols
                    .iter()
                    .flat_map(|symbol| choices.clone().map(move |digit| symbol * radix + digit))
                    .collect();
            }
            cursor.expect("->").map_err(|error| {
                error.hinting(format!(
                    "the automaton has {}",
                    counted(self.tracks.len(), "track")
                ))
            })?;
            self.targets = vec![cursor.natural("a state")?];
            while cursor.peek().is_some_and(|next| next.is_ascii_digit()) {
                self.targets.push(cursor.natural("a state")?);
            }
            Line::Transition
        } else {
            let hint =
                |error: Diagnostic| error.hinting("a line is `STATE OUTPUT` or `DIGITS -> STATE`");
            Line::State {
                name: cursor.natural("a state").map_err(hint)?,
                output: cursor.integer("an output").map_err(hint)?,
            }
        };
        if cursor.at_end() {
            Ok(read)
        } else {
            Err(cursor.expected("the end of the line"))
        }
    }
}

pub(crate) fn read_automaton(
    text: &str,
    is_word: bool,
    resolve: &dyn Fn(&TrackName) -> Result<Track>,
    meter: &Meter,
) -> Result<Automaton> {
    let mut body = lines(text);
    let first = body.next();
    if let Some((line, verdict)) = first.and_then(|line| {
        Some((
            line,
            text[line.range()].to_lowercase().parse::<bool>().ok()?,
        ))
    }) {
        return match body.next() {
            _ if is_word => fail!(line => "a word has letters, and cannot be just `{verdict}`"),
            Some(more) => fail!(more => "nothing may follow `{verdict}`"),
            None => Ok(Automaton::constant(verdict)),
        };
    }
    let tracks = header(text, first, resolve)?;
    let first = first.unwrap_or_default();
    let alphabet = alphabet_of(&tracks).at(first)?;
    let mut reader = Reader {
        text,
        tracks: &tracks,
        alphabet: &alphabet,
        symbols: Vec::new(),
        targets: Vec::new(),
    };
    let mut rows = Dfa::under_construction(alphabet.clone());
    let mut numbers = StateNumbers::default();
    let mut label = None;
    let notes = Notes::read(text)?;
    let without_letter: FxHashSet<u32> = notes.without_letter.into_iter().collect();
    let label_at = |name: u32, output: i32| match output {
        _ if !is_word => u32::from(output != 0),
        0 if without_letter.contains(&name) => 0,
        letter => label_of(letter),
    };
    for line in body {
        match reader
            .plain_line(line)
            .map_or_else(|| reader.line(line, meter).at(line), Ok)?
        {
            Line::State { name, output } => {
                numbers.declare(name, line)?;
                let previous = label.replace(label_at(name, output));
                previous.map_or(Ok(()), |label| rows.end_state(label))?;
            }
            Line::Transition if label.is_none() => {
                fail!(line => "this transition comes before any state is declared")
            }
            Line::Transition => {
                for &target in &reader.targets {
                    reader
                        .symbols
                        .iter()
                        .for_each(|&symbol| rows.push_edge(symbol, target));
                    meter.spend(12 + reader.symbols.len())?;
                }
            }
        }
    }
    let Some(label) = label else {
        fail!(first => "this automaton has no states")
    };
    rows.end_state(label)?;
    // Places are not kept, since only a faulty file needs them; it is read again.
    let mut find = |is_faulty: &mut dyn FnMut(Line, &Reader) -> bool| {
        lines(text)
            .skip(1)
            .find(|&line| {
                reader
                    .line(line, meter)
                    .is_ok_and(|read| is_faulty(read, &reader))
            })
            .unwrap_or(first)
    };
    if let Err(name) = rows.rename_targets(|name| numbers.get(name)) {
        let line = find(&mut |line, reader| {
            matches!(line, Line::Transition) && reader.targets.contains(&name)
        });
        fail!(line => "state {name} is never declared");
    }
    let dfa = match rows.sort_rows() {
        None => rows.minimized(meter)?,
        Some(_) if !is_word => determinize(Nfa::from(rows), meter)?,
        Some((faulty, symbol)) => {
            let mut state = None;
            let mut seen = None;
            let second = find(&mut |line, reader| match line {
                Line::State { name, .. } => {
                    std::mem::replace(&mut state, numbers.get(name)) == Some(faulty)
                }
                Line::Transition => {
                    state == Some(faulty)
                        && reader.symbols.contains(&symbol)
                        && reader
                            .targets
                            .iter()
                            .any(|&target| *seen.get_or_insert(target) != target)
                }
            });
            fail!(second => "a word must be deterministic, but this state has two transitions on these digits");
        }
    };
    let automaton = Automaton::new(tracks, dfa, is_word);
    Ok(if is_word {
        automaton.without_placeholders(meter)?
    } else {
        automaton
    })
}
