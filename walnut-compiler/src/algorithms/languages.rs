//! Operations on automata as sets of strings. The callers determinize the results.

use walnut_automata::automata::{
    Alphabet, Dfa, Label, Nfa, NfaBuilder, Repetition, StateId, Symbol, explore,
};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, Track, alphabet_of};

/// Moves `automaton` to as many other tracks. A transition is dropped if the new tracks lack one of
/// its digits.
pub(crate) fn moved_to(
    automaton: &Automaton,
    tracks: &[Track],
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let alphabet = alphabet_of(tracks)?;
    let moved = |symbol| {
        let mut moved = 0;
        for (digit, track) in automaton.digits(symbol).zip(tracks) {
            moved = moved * narrow::<u32>(track.digits().len()) + track.position(digit)?;
        }
        Some(Symbol::new(moved))
    };
    automaton.dfa.map_symbols(alphabet, meter, moved)
}

/// The concatenation of the `parts`. There is at least one part, and all have one alphabet.
pub(crate) fn concatenation(parts: &[&Dfa], meter: &Meter) -> MeteredResult<Nfa> {
    let mut builder = NfaBuilder::new(parts[0].alphabet().clone(), meter);
    let mut fragments = Vec::new();
    for part in parts {
        fragments.push(builder.automaton(part)?);
    }
    let whole = builder.sequence(&fragments)?;
    builder.finish(whole)
}

/// The Kleene star of `dfa`.
pub(crate) fn star(dfa: &Dfa, meter: &Meter) -> MeteredResult<Nfa> {
    let mut builder = NfaBuilder::new(dfa.alphabet().clone(), meter);
    let once = builder.automaton(dfa)?;
    let whole = builder.repeat(once, Repetition::AnyNumber)?;
    builder.finish(whole)
}

/// The strings of `whole` with one of `prefixes` taken off the front: it starts wherever a prefix
/// leads.
pub(crate) fn left_quotient(whole: &Dfa, prefixes: &Dfa, meter: &Meter) -> MeteredResult<Nfa> {
    let mut starts = Vec::new();
    run_together(whole, prefixes, 1, meter, |state, prefix_state| {
        if prefixes.label(prefix_state) != 0 {
            starts.push(state);
        }
        0
    })?;
    let mut nfa = Nfa::from(whole.clone());
    nfa.starts = starts;
    Ok(nfa)
}

/// The strings of `whole` with one of `suffixes` taken off the end: a state accepts if it accepts
/// some suffix.
pub(crate) fn right_quotient(whole: &Dfa, suffixes: &Dfa, meter: &Meter) -> MeteredResult<Nfa> {
    let both_accept = |state, suffix_state| whole.label(state) * suffixes.label(suffix_state);
    let pairs = run_together(
        whole,
        suffixes,
        narrow::<u32>(whole.states()),
        meter,
        both_accept,
    )?;
    let is_accepting = pairs.labels().iter().map(|&label| label != 0).collect();
    let can_accept = pairs.reaching(is_accepting, meter)?;
    let mut nfa = Nfa::from(whole.clone());
    for (label, edge) in nfa.labels.iter_mut().zip(pairs.row(StateId::START)) {
        *label = Label::from(can_accept[edge.target]);
    }
    Ok(nfa)
}

/// The pairs of states that the two automata reach together, when `whole` starts in one of its
/// first `starts` states. State 0 of the result leads to each of those in turn, and `label` sees
/// each pair.
fn run_together(
    whole: &Dfa,
    part: &Dfa,
    starts: u32,
    meter: &Meter,
    mut label: impl FnMut(StateId, StateId) -> Label,
) -> MeteredResult<Dfa> {
    let alphabet = Alphabet::single(starts.max(whole.alphabet().size()));
    explore(alphabet, None, meter, |pair, row| {
        let Some((state, part_state)) = *pair else {
            for start in 0..starts {
                let pair = (StateId::new(start), StateId::START);
                row.push((Symbol::new(start), Some(pair)));
            }
            return Ok(0);
        };
        for edge in part.row(part_state) {
            let next = whole.next(state, edge.symbol);
            if next != StateId::NONE {
                row.push((edge.symbol, Some((next, edge.target))));
            }
        }
        Ok(label(state, part_state))
    })
}
