//! Moves an automaton between two powers of one base, through that base.
//!
//! Both steps read the most significant digit first, and need an automaton that ignores padding.

use walnut_automata::automata::{Alphabet, Dfa, Nfa, StateId, Symbol, determinize, explore};
use walnut_automata::meter::{Meter, MeteredResult};

/// The largest base of which both are powers.
pub(crate) fn common_root(left: u32, right: u32) -> Option<u32> {
    let is_power = |base: u32, root: u32| root.pow(base.ilog(root)) == base;
    let mut candidates = (2..=left.min(right)).rev();
    candidates.find(|&root| is_power(left, root) && is_power(right, root))
}

/// Converts `dfa` to the base `to`. Both that and the base of `dfa` must be powers of `root`.
pub(crate) fn converted(dfa: &Dfa, root: u32, to: u32, meter: &Meter) -> MeteredResult<Dfa> {
    group_digits(&split_digits(dfa, root, meter)?, to, meter)
}

/// A state of the old automaton, partway through one of its digits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Partway {
    state: StateId,
    /// The value of the small digits read so far.
    value: u32,
    length: u32,
}

/// Splits each digit into digits in base `root`.
fn split_digits(dfa: &Dfa, root: u32, meter: &Meter) -> MeteredResult<Dfa> {
    let group = dfa.alphabet().size().ilog(root);
    let step = |from: Partway, digit: u32| {
        let value = from.value * root + digit;
        if from.length + 1 < group {
            return Partway {
                value,
                length: from.length + 1,
                ..from
            };
        }
        Partway {
            state: dfa.next(from.state, Symbol::new(value)),
            value: 0,
            length: 0,
        }
    };
    // The first group may be short, so the start, `None`, guesses how many zeros it lacks. Only the
    // right guess ends on a whole group.
    let guesses = (0..group).map(|length| Partway {
        state: StateId::START,
        value: 0,
        length,
    });
    let guesses: Vec<Partway> = guesses.collect();
    let rows = explore(Alphabet::single(root), None, meter, |state, row| {
        let members = if state.is_some() {
            state.as_slice()
        } else {
            &guesses
        };
        for &from in members {
            for digit in 0..root {
                let next = step(from, digit);
                if next.state != StateId::NONE {
                    row.push((Symbol::new(digit), Some(next)));
                }
            }
        }
        Ok(match *state {
            None => dfa.label(StateId::START),
            Some(Partway {
                state, length: 0, ..
            }) => dfa.label(state),
            Some(_) => 0,
        })
    })?;
    determinize(Nfa::from(rows), meter)
}

/// Groups the digits of `dfa` into digits in `base`, which must be a power of its base.
fn group_digits(dfa: &Dfa, base: u32, meter: &Meter) -> MeteredResult<Dfa> {
    let root = dfa.alphabet().size();
    let groups = Alphabet::new(vec![root; base.ilog(root) as usize])?;
    let grouped = explore(
        Alphabet::single(base),
        StateId::START,
        meter,
        |&state, row| {
            for digit in groups.symbols() {
                let next = groups
                    .digits(digit)
                    .fold(state, |state, part| dfa.next(state, Symbol::new(part)));
                if next != StateId::NONE {
                    row.push((digit, next));
                }
            }
            Ok(dfa.label(state))
        },
    )?;
    grouped.minimized(meter)
}

#[cfg(test)]
mod tests {
    use super::common_root;

    #[test]
    fn roots_are_the_largest() {
        assert_eq!(common_root(16, 64), Some(4));
        assert_eq!(common_root(10, 1000), Some(10));
        assert_eq!(common_root(6, 12), None);
    }
}
