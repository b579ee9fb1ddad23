//! Transducers: an alphabet, then states with lines `input -> state / output`.

use std::collections::BTreeMap;

use super::automaton_reader::{StateNumbers, header, lines, position};
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::numeration::Track;
use crate::syntax::{Cursor, TrackName};

/// The start state is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Transducer {
    /// For each state, the next state and the output on each input.
    pub moves: Vec<BTreeMap<i32, (u32, i32)>>,
}

impl Transducer {
    /// Outputs the sum so far, modulo `modulus`.
    pub fn running_sum(modulus: i32) -> Transducer {
        let row = |sum: i32| {
            (0..modulus)
                .map(|input| {
                    (
                        input,
                        (((sum + input) % modulus) as u32, (sum + input) % modulus),
                    )
                })
                .collect()
        };
        Transducer {
            moves: (0..modulus).map(row).collect(),
        }
    }

    pub fn parse(text: &str, resolve: &dyn Fn(&TrackName) -> Result<Track>) -> Result<Transducer> {
        let mut body = lines(text);
        let first = body.next();
        let [track] = &header(text, first, resolve)?[..] else {
            fail!(first.unwrap_or_default() => "a transducer has one input alphabet")
        };
        let mut numbers = StateNumbers::default();
        let mut moves = Vec::new();
        let mut transitions = Vec::new();
        for line in body {
            let mut cursor = Cursor::new(text, line);
            let hint =
                |error: Diagnostic| error.hinting("a line is `STATE` or `INPUT -> STATE / OUTPUT`");
            if cursor.rest().contains(['>', '→']) {
                let (inputs, target, output) = transition(&mut cursor, track).map_err(hint)?;
                let Some(source) = moves.len().checked_sub(1) else {
                    fail!(line => "this transition comes before any state is declared")
                };
                transitions.push((line, source, inputs, target, output));
            } else {
                numbers.declare(cursor.natural("a state").map_err(hint)?, line)?;
                moves.push(BTreeMap::new());
            }
            if !cursor.at_end() {
                return Err(hint(cursor.expected("the end of the line")));
            }
        }
        for (line, source, inputs, target, output) in transitions {
            let Some(target) = numbers.get(target) else {
                fail!(line => "state {target} is never declared")
            };
            if inputs.iter().any(|&input| {
                *moves[source].entry(input).or_insert((target, output)) != (target, output)
            }) {
                fail!(line => "this state already has a transition on this input");
            }
        }
        if moves.is_empty() {
            fail!(first.unwrap_or_default() => "this transducer has no states");
        }
        Ok(Transducer { moves })
    }
}

fn transition<'a>(cursor: &mut Cursor, track: &'a Track) -> Result<(&'a [i32], u32, i32)> {
    let start = cursor.skip();
    let inputs = match cursor.eat("*") {
        true => track.digits(),
        false => &track.digits()
            [position(track, cursor.integer("an input")?, cursor.since(start))? as usize..][..1],
    };
    cursor.expect("->")?;
    let target = cursor.natural("a state")?;
    cursor.expect("/")?;
    Ok((inputs, target, cursor.integer("an output")?))
}
