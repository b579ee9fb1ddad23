//! The complete transition table of an automaton on numbers, from which all generated code starts.
//!
//! No transition is missing, so a step is one lookup. The table is stored by columns, with one
//! column for each symbol. A query knows its symbols early, so it can find their columns while it
//! still waits for the state.
//!
//! A *sink* is a state whose transitions all lead back to itself, such as the dead state. A query
//! that reaches a sink knows its answer. The sinks are numbered last, so that one comparison tells
//! whether a state is one.

use walnut_automata::automata::{Alphabet, End, Label, Symbol};
use walnut_automata::meter::Meter;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, padding_of};

use super::codec::Codec;
use super::full_table::{StateNumber, full_table};
use crate::base::diagnostic::{Diagnostic, Result, megabytes};

/// The limit on the size of the table, which has to pass through the user's compiler and into a
/// binary.
const MOST_TABLE_BYTES: usize = 64 << 20;

pub(super) struct Machine {
    pub alphabet: Alphabet,
    pub reads_lsd: bool,
    pub is_word: bool,
    /// A column for each symbol, with the next state from each state.
    pub next: Vec<StateNumber>,
    pub labels: Vec<Label>,
    /// The number of states that are not sinks. These states come first.
    pub non_sinks: usize,
    /// Whether a dead state was added for the missing transitions. If so, it is the last state.
    has_dead: bool,
    pub codecs: Vec<Codec>,
}

impl Machine {
    /// Builds the machine for what `automaton` says of numbers. The machine accepts only valid
    /// digits, and ignores padding.
    pub fn on_numbers(automaton: &Automaton, meter: &Meter) -> Result<Machine> {
        let dfa = automaton.on_numbers(meter)?;
        let on_numbers = Automaton::new(automaton.tracks.clone(), dfa, automaton.kind());
        Machine::new(&on_numbers, meter)
    }

    /// `automaton` must accept only valid digits, and be right on the lengths that it will be
    /// given.
    pub fn new(automaton: &Automaton, meter: &Meter) -> Result<Machine> {
        let codecs = Codec::for_tracks(&automaton.tracks, meter)?;
        let reads_lsd = reads_lsd(automaton)?;
        let dfa = &automaton.dfa;
        let symbols = dfa.alphabet().size() as usize;
        check_size(dfa.states(), symbols)?;

        let rows = Rows {
            cells: full_table(dfa, meter)?,
            symbols,
        };
        let dead = narrow::<StateNumber>(dfa.states());
        let has_dead = rows.cells[..dfa.states() * symbols].contains(&dead);
        let order = rows.sinks_last(dfa.states() + usize::from(has_dead));
        meter.spend(rows.cells.len())?;

        let label_of =
            |&state: &StateNumber| dfa.labels().get(state as usize).copied().unwrap_or(0);
        let first_sink = order.iter().position(|&state| rows.is_sink(state));
        Ok(Machine {
            alphabet: dfa.alphabet().clone(),
            reads_lsd,
            is_word: automaton.is_word,
            next: rows.renumbered_columns(&order),
            labels: order.iter().map(label_of).collect(),
            non_sinks: first_sink.unwrap_or(order.len()),
            has_dead,
            codecs,
        })
    }

    pub fn states(&self) -> usize {
        self.labels.len()
    }

    pub fn tracks(&self) -> usize {
        self.codecs.len()
    }

    /// The size in bytes of a transition table for these states with so many `columns`.
    pub fn table_bytes(&self, columns: usize) -> usize {
        let last_state = self.states() as u64 - 1;
        columns.saturating_mul(self.states() * bytes_to_hold(last_state))
    }

    /// The state that accepts nothing; the number of states if there is none.
    pub fn dead(&self) -> usize {
        self.states() - usize::from(self.has_dead)
    }

    /// The next state from each state, on one symbol.
    pub fn column(&self, symbol: Symbol) -> &[StateNumber] {
        let start = symbol.index() * self.states();
        &self.next[start..start + self.states()]
    }

    /// The column of each symbol in turn.
    pub fn columns(&self) -> impl Iterator<Item = &[StateNumber]> {
        self.next.chunks(self.states())
    }
}

/// The bytes of the narrowest integer type that holds `largest`.
pub(super) fn bytes_to_hold(largest: u64) -> usize {
    match largest {
        0..=0xff => 1,
        0x100..=0xffff => 2,
        0x1_0000..=0xffff_ffff => 4,
        _ => 8,
    }
}

/// Whether the least significant digit comes first; an error if the tracks disagree.
fn reads_lsd(automaton: &Automaton) -> Result<bool> {
    match padding_of(&automaton.tracks) {
        Some(padding) => Ok(padding.end == End::Back),
        None if automaton.tracks.is_empty() => Ok(false),
        None => {
            let message = "there is no way to encode integers for a mix of msd and lsd tracks";
            let hint = "bring them into one direction with `reverse`";
            Err(Diagnostic::error(message).hinting(hint))
        }
    }
}

/// Refuses a table that would be too large, before it is allocated.
fn check_size(live_states: usize, symbols: usize) -> Result<()> {
    let cells = (live_states + 1).saturating_mul(symbols);
    let bytes = cells.saturating_mul(bytes_to_hold(live_states as u64));
    if bytes <= MOST_TABLE_BYTES {
        return Ok(());
    }
    let size = megabytes(bytes as u64);
    let limit = megabytes(MOST_TABLE_BYTES as u64);
    let message = format!("its table would take {size}, and the limit is {limit}");
    Err(Diagnostic::error(message).hinting("split the predicate, or give it fewer arguments"))
}

/// The full table as the automaton gives it: a row for each state, and a dead state last.
struct Rows {
    cells: Vec<StateNumber>,
    symbols: usize,
}

impl Rows {
    fn row(&self, state: StateNumber) -> &[StateNumber] {
        let start = state as usize * self.symbols;
        &self.cells[start..start + self.symbols]
    }

    fn is_sink(&self, state: StateNumber) -> bool {
        self.row(state).iter().all(|&next| next == state)
    }

    /// The first `states` states, with the sinks moved to the end.
    fn sinks_last(&self, states: usize) -> Vec<StateNumber> {
        let mut order: Vec<StateNumber> = (0..narrow::<StateNumber>(states)).collect();
        // The start stays first: if it is a sink, no other state exists. The sort is stable, so the
        // dead state stays last.
        order[1..].sort_by_key(|&state| self.is_sink(state));
        order
    }

    /// The table with a column for each symbol, and each state numbered by its position in `order`.
    fn renumbered_columns(&self, order: &[StateNumber]) -> Vec<StateNumber> {
        let mut new_numbers: Vec<StateNumber> = vec![0; order.len()];
        for (new, &old) in order.iter().enumerate() {
            new_numbers[old as usize] = narrow::<StateNumber>(new);
        }
        let mut columns = Vec::with_capacity(self.symbols * order.len());
        for symbol in 0..self.symbols {
            for &state in order {
                let next = self.cells[state as usize * self.symbols + symbol];
                columns.push(new_numbers[next as usize]);
            }
        }
        columns
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_width_changes_just_past_each_type() {
        let largest = [0, 255, 256, 65_535, 65_536, (1 << 32) - 1, 1 << 32];
        assert_eq!(largest.map(bytes_to_hold), [1, 1, 2, 2, 4, 4, 8]);
    }

    #[test]
    fn sinks_are_numbered_last() {
        let rows = Rows {
            cells: vec![1, 2, 1, 1, 0, 1],
            symbols: 2,
        };
        let order = rows.sinks_last(3);
        assert_eq!(order, [0, 2, 1]);
        assert_eq!(rows.renumbered_columns(&order), [2, 0, 2, 1, 2, 2]);
    }
}
