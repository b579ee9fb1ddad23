//! Detects and repairs a dependence on padding.
//!
//! *Padding* is the zeros at the most significant end of a string, which do not change its number.
//! An automaton from a file or a regular expression may still accept `1` and reject `01`. There are
//! two ways to make it consistent. A predicate accepts a number if it accepts any padding of it. A
//! word gives a number the letter of its unpadded string.

use crate::automata::{Dfa, End, Label, Nfa, Padding, StateId, determinize, explore};
use crate::meter::{Meter, MeteredResult};

/// Whether adding or removing padding never changes the label. `dfa` must be minimal.
pub(super) fn ignores_padding(dfa: &Dfa, padding: Padding) -> bool {
    let Padding { zero, end } = padding;
    match end {
        // No other state of a minimal automaton behaves like the start, so zero must lead back to
        // it. The exception is the automaton of nothing, which has no transitions.
        End::Front => dfa.next(StateId::START, zero) == StateId::START || dfa.is_empty(),
        // Every state ends some string, so zero must keep the label of each.
        End::Back => dfa
            .state_ids()
            .all(|state| dfa.label(state) == dfa.label(dfa.next(state, zero))),
    }
}

/// Makes `nfa` accept each string that it accepts with some more padding.
pub(super) fn allow_less_padding(nfa: &mut Nfa, padding: Padding) {
    match padding.end {
        End::Front => nfa.ignore_leading(padding.zero),
        End::Back => nfa.supply_trailing(padding.zero),
    }
}

/// Accepts every padding of a string that `dfa` accepts with some.
pub(super) fn with_any_padding(dfa: &Dfa, padding: Padding, meter: &Meter) -> MeteredResult<Dfa> {
    let mut nfa = Nfa::from(dfa.clone());
    allow_less_padding(&mut nfa, padding);
    // The form without padding is now accepted if any is, so it can answer for all.
    read_without_padding(&determinize(nfa, meter)?, padding, meter)
}

/// A run of an automaton that overlooks padding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    state: StateId,
    /// The label of the string so far, without its padding.
    label: Label,
    /// Whether a symbol other than zero has been read.
    has_begun: bool,
}

/// Gives each string the label that `dfa` gives to it with its padding removed.
pub(super) fn read_without_padding(
    dfa: &Dfa,
    padding: Padding,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let Padding { zero, end } = padding;
    let begun_at = |state: StateId| Run {
        state,
        label: dfa.label(state),
        has_begun: true,
    };
    let start = Run {
        has_begun: false,
        ..begun_at(StateId::START)
    };
    let unpadded = explore(dfa.alphabet().clone(), start, meter, |&run, row| {
        for edge in dfa.row(run.state) {
            if edge.symbol != zero {
                row.push((edge.symbol, begun_at(edge.target)));
            }
        }
        let state = dfa.next(run.state, zero);
        let after_zero = match end {
            End::Front if run.has_begun => begun_at(state),
            End::Front => run,
            // The zero is padding unless another symbol follows, so the label waits for that.
            End::Back => Run { state, ..run },
        };
        row.push((zero, after_zero));
        row.sort_unstable_by_key(|&(symbol, _)| symbol);
        Ok(run.label)
    })?;
    unpadded.minimized(meter)
}
