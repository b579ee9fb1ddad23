//! Transducers and their files: an alphabet, then states with lines `input -> state / output`.
//!
//! A transition may name a state that is declared later, so all are read before any is resolved.

use std::collections::BTreeMap;
use std::fmt;

use walnut_automata::automata::StateId;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Track;

use super::lines::{TrackResolver, first_line, is_transition, lines, read_digits, read_tracks};
use super::state_numbers::{StateName, StateNumbers};
use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::syntax::Cursor;

/// The start state is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Transducer {
    /// For each state, its move on each input.
    pub moves: Vec<BTreeMap<i32, Move>>,
}

/// What a transducer does on one input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub target: StateId,
    pub output: i32,
}

/// A transition as it is written.
struct Transition<'a> {
    line: Span,
    /// One, or all for `*`.
    inputs: &'a [i32],
    target: StateName,
    output: i32,
}

/// The text of its file.
impl fmt::Display for Transducer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let inputs = self.moves.iter().flat_map(BTreeMap::keys).copied();
        writeln!(out, "{}", Track::symbols(inputs))?;
        for (state, moves) in self.moves.iter().enumerate() {
            writeln!(out, "\n{state}")?;
            for (input, Move { target, output }) in moves {
                writeln!(out, "{input} -> {} / {output}", target.index())?;
            }
        }
        Ok(())
    }
}

impl Transducer {
    /// Outputs the sum so far, modulo `modulus`. That sum is also its state.
    pub fn running_sum(modulus: i32) -> Transducer {
        let mut moves = Vec::new();
        for sum in 0..modulus {
            let mut row = BTreeMap::new();
            for input in 0..modulus {
                let output = i32::strict_add(sum, input).strict_rem(modulus);
                let target = StateId::new(narrow::<u32>(output));
                row.insert(input, Move { target, output });
            }
            moves.push(row);
        }
        Transducer { moves }
    }

    pub fn parse(text: &str, resolve: TrackResolver) -> Result<Transducer> {
        let mut body = lines(text);
        let header = first_line(&mut body)?;
        let [track] = &read_tracks(text, header, resolve)?[..] else {
            fail!(header => "a transducer has one input alphabet");
        };
        let mut numbers = StateNumbers::default();
        let mut states: Vec<Vec<Transition>> = Vec::new();
        for line in body {
            let mut cursor = Cursor::new(text, line);
            if is_transition(cursor.rest()) {
                let transition =
                    read_transition(&mut cursor, line, track).map_err(explain_lines)?;
                let Some(state) = states.last_mut() else {
                    fail!(line => "this transition comes before any state is declared");
                };
                state.push(transition);
            } else {
                let name = cursor.natural("a state").map_err(explain_lines)?;
                numbers.declare(name, line)?;
                states.push(Vec::new());
            }
            if !cursor.at_end() {
                return Err(explain_lines(cursor.expected("the end of the line")));
            }
        }
        if states.is_empty() {
            fail!(header => "this transducer has no states");
        }
        let mut moves = Vec::new();
        for transitions in &states {
            moves.push(moves_of(transitions, &numbers)?);
        }
        Ok(Transducer { moves })
    }
}

fn explain_lines(error: Diagnostic) -> Diagnostic {
    error.hinting("a line is `STATE` or `INPUT -> STATE / OUTPUT`")
}

fn read_transition<'a>(
    cursor: &mut Cursor,
    line: Span,
    track: &'a Track,
) -> Result<Transition<'a>> {
    let positions = read_digits(cursor, track, "an input")?;
    cursor.expect("->")?;
    let target = cursor.natural("a state")?;
    cursor.expect("/")?;
    let output = cursor.integer("an output")?;
    Ok(Transition {
        line,
        inputs: &track.digits()[positions.start as usize..positions.end as usize],
        target,
        output,
    })
}

/// The moves of one state. A move may be repeated, but not contradicted.
fn moves_of(transitions: &[Transition], numbers: &StateNumbers) -> Result<BTreeMap<i32, Move>> {
    let mut moves = BTreeMap::new();
    for transition in transitions {
        let Some(target) = numbers.get(transition.target) else {
            fail!(transition.line => "state {} is never declared", transition.target);
        };
        let effect = Move {
            target,
            output: transition.output,
        };
        for &input in transition.inputs {
            let earlier = moves.insert(input, effect);
            if earlier.is_some_and(|earlier| earlier != effect) {
                fail!(transition.line => "this state already has a transition on this input");
            }
        }
    }
    Ok(moves)
}
