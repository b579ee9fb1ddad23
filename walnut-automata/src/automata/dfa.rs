//! Deterministic automata, stored in three flat vectors.
//!
//! The transitions that leave a state form its *row*. All the rows lie end to end in one vector,
//! and a second vector says where each begins. This is the compressed sparse row layout of a
//! matrix. The automaton of `0*1` is stored as:
//!
//! ```text
//! labels   [0, 1]             state 1 accepts
//! offsets  [0, 2, 2]          state 0 has edges[0..2], and state 1 has none
//! edges    [0 -> 0, 1 -> 1]   symbol -> target, sorted by symbol within a row
//! ```
//!
//! A missing transition rejects, so no dead state is stored. This matters because ten binary tracks
//! make 1,024 symbols, of which a state often uses only a few. Time and memory then depend on the
//! transitions that exist, and not on the size of the alphabet.

use std::ops::Range;

use super::{Alphabet, StateId, Symbol, cost};
use crate::meter::{Meter, MeteredResult, Stop};
use crate::narrowing::narrow;

/// What a state says of the strings that end in it. Zero rejects, as a missing transition does.
pub type Label = u32;

/// The limit on states, and on transitions. Two numbers are kept free, for a sink and for
/// [`StateId::NONE`].
const MOST_ENTRIES: usize = (u32::MAX - 2) as usize;

/// A transition, within the row of its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub symbol: Symbol,
    pub target: StateId,
}

/// A state that has two transitions on one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub symbol: Symbol,
}

/// A deterministic automaton with a [`Label`] on each state. Its start state is [`StateId::START`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa {
    pub(super) alphabet: Alphabet,
    pub(super) labels: Vec<Label>,
    /// Where each row begins in `edges`, and then where the last one ends.
    pub(super) offsets: Vec<u32>,
    pub(super) edges: Vec<Edge>,
}

/// The place of one row among rows that lie end to end and begin at `offsets`.
#[inline(always)]
pub(super) fn row_range(offsets: &[u32], row: usize) -> Range<usize> {
    offsets[row] as usize..offsets[row + 1] as usize
}

#[inline(always)]
fn check_size(states: usize, transitions: usize) -> MeteredResult<()> {
    if states.max(transitions) >= MOST_ENTRIES {
        return Err(Stop::TooLarge("it has 2^32 states or transitions"));
    }
    Ok(())
}

/// Construction.
impl Dfa {
    pub fn nothing(alphabet: Alphabet) -> Self {
        Dfa {
            alphabet,
            labels: vec![0],
            offsets: vec![0, 0],
            edges: Vec::new(),
        }
    }

    pub fn everything(alphabet: Alphabet) -> Self {
        let self_loop = |symbol| Edge {
            symbol,
            target: StateId::START,
        };
        Dfa {
            labels: vec![1],
            offsets: vec![0, alphabet.size()],
            edges: alphabet.symbols().map(self_loop).collect(),
            alphabet,
        }
    }

    /// An automaton to be filled, state by state, with [`Dfa::push_edge`] and [`Dfa::end_state`].
    pub fn under_construction(alphabet: Alphabet) -> Self {
        Dfa {
            alphabet,
            labels: Vec::new(),
            offsets: vec![0],
            edges: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn push_edge(&mut self, symbol: Symbol, target: StateId) {
        self.edges.push(Edge { symbol, target });
    }

    #[inline(always)]
    pub fn push_edges(&mut self, edges: &[Edge]) {
        self.edges.extend_from_slice(edges);
    }

    /// Adds a state, whose row is the edges pushed since the state before.
    #[inline]
    pub fn end_state(&mut self, label: Label) -> MeteredResult<()> {
        check_size(self.states(), self.transitions())?;
        self.labels.push(label);
        self.offsets.push(narrow::<u32>(self.edges.len()));
        Ok(())
    }

    /// A clone, if the budget has room for one.
    pub fn copied(&self, meter: &Meter) -> MeteredResult<Dfa> {
        meter.reserve(self.bytes())?;
        Ok(self.clone())
    }

    /// Takes away every state, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.labels.clear();
        self.offsets.truncate(1);
        self.edges.clear();
    }

    /// Adds the states of `rows`, with their targets as they are.
    pub(super) fn append(&mut self, rows: &Dfa) -> MeteredResult<()> {
        check_size(
            self.states() + rows.states(),
            self.transitions() + rows.transitions(),
        )?;
        let shift = narrow::<u32>(self.transitions());
        self.labels.extend_from_slice(&rows.labels);
        self.offsets
            .extend(rows.offsets[1..].iter().map(|offset| offset + shift));
        self.edges.extend_from_slice(&rows.edges);
        Ok(())
    }

    /// Renumbers the targets of rows still under construction. `Err` has the first target that
    /// `rename` does not know.
    pub fn rename_targets(&mut self, rename: impl Fn(u32) -> Option<StateId>) -> Result<(), u32> {
        for edge in &mut self.edges {
            let name = edge.target.as_u32();
            edge.target = rename(name).ok_or(name)?;
        }
        Ok(())
    }

    /// Sorts rows still under construction and drops repeats. Returns the first conflict, if any.
    pub fn sort_rows(&mut self) -> Option<Conflict> {
        let is_tidy = |state| {
            self.row(state)
                .is_sorted_by(|one, next| one.symbol < next.symbol)
        };
        if self.state_ids().all(is_tidy) {
            return None;
        }
        let mut conflict = None;
        // Rows move forward in place, over the repeats dropped from those before them.
        let mut old_start = 0;
        let mut written = 0;
        for state in 0..self.states() {
            let old_end = self.offsets[state + 1] as usize;
            self.edges[old_start..old_end].sort_unstable();
            let mut previous: Option<Edge> = None;
            for index in old_start..old_end {
                let edge = self.edges[index];
                if previous == Some(edge) {
                    continue;
                }
                if previous.is_some_and(|previous| previous.symbol == edge.symbol) {
                    conflict.get_or_insert(Conflict {
                        state: StateId::from_index(state),
                        symbol: edge.symbol,
                    });
                }
                self.edges[written] = edge;
                written += 1;
                previous = Some(edge);
            }
            self.offsets[state + 1] = narrow::<u32>(written);
            old_start = old_end;
        }
        self.edges.truncate(written);
        conflict
    }
}

/// Reading.
impl Dfa {
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn states(&self) -> usize {
        self.labels.len()
    }

    /// Every state, in order.
    #[inline(always)]
    pub fn state_ids(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        StateId::first(self.states())
    }

    pub fn transitions(&self) -> usize {
        self.edges.len()
    }

    /// The size of the tables.
    pub fn bytes(&self) -> usize {
        let bytes_per_state = size_of::<Label>() + size_of::<u32>();
        self.states() * bytes_per_state + self.transitions() * size_of::<Edge>()
    }

    /// The bits that suffice to number the states and one more, such as a sink.
    pub(super) fn state_bits(&self) -> u32 {
        (self.states() + 1).next_power_of_two().trailing_zeros()
    }

    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The label of `state`, which may be [`StateId::NONE`].
    #[inline(always)]
    pub fn label(&self, state: StateId) -> Label {
        if state == StateId::NONE {
            return 0;
        }
        self.labels[state]
    }

    /// The transitions of `state`, which may be [`StateId::NONE`].
    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[Edge] {
        if state == StateId::NONE {
            return &[];
        }
        &self.edges[row_range(&self.offsets, state.index())]
    }

    #[inline]
    pub fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        let row = self.row(state);
        // In a full row each symbol is at its own index.
        if let Some(edge) = row.get(symbol.index())
            && edge.symbol == symbol
        {
            return edge.target;
        }
        match row.binary_search_by_key(&symbol, |edge| edge.symbol) {
            Ok(index) => row[index].target,
            Err(_) => StateId::NONE,
        }
    }

    pub fn run(&self, string: impl IntoIterator<Item = Symbol>) -> Label {
        let mut state = StateId::START;
        for symbol in string {
            state = self.next(state, symbol);
        }
        self.label(state)
    }

    /// Whether no state accepts. That decides emptiness once every state is reachable.
    pub fn is_empty(&self) -> bool {
        self.labels.iter().all(|&label| label == 0)
    }

    /// The complete transition table, with one entry for each state and symbol. Missing transitions
    /// go to a sink, which is added as the last state.
    pub fn dense(&self, meter: &Meter) -> MeteredResult<Vec<StateId>> {
        let symbols = self.alphabet.size() as usize;
        let cells = (self.states() + 1).saturating_mul(symbols);
        meter.reserve(cells.saturating_mul(size_of::<StateId>()))?;
        meter.spend(cost::fill(cells))?;
        let sink = StateId::from_index(self.states());
        let mut table = vec![sink; cells];
        for (state, targets) in self.state_ids().zip(table.chunks_exact_mut(symbols)) {
            for edge in self.row(state) {
                targets[edge.symbol] = edge.target;
            }
        }
        Ok(table)
    }
}

/// Renaming labels and symbols.
impl Dfa {
    pub fn map_labels(mut self, mut map: impl FnMut(Label) -> Label) -> Self {
        for label in &mut self.labels {
            *label = map(*label);
        }
        self
    }

    /// Renames symbols one to one, dropping the transitions of those that `map` gives no name.
    pub fn map_symbols(
        &self,
        alphabet: Alphabet,
        meter: &Meter,
        map: impl Fn(Symbol) -> Option<Symbol>,
    ) -> MeteredResult<Dfa> {
        let mut result = Dfa::under_construction(alphabet);
        result.edges.reserve(self.edges.len());
        for state in self.state_ids() {
            let row = self.row(state);
            meter.spend(row.len())?;
            let row_start = result.edges.len();
            for edge in row {
                if let Some(symbol) = map(edge.symbol) {
                    result.push_edge(symbol, edge.target);
                }
            }
            result.edges[row_start..].sort_unstable_by_key(|edge| edge.symbol);
            result.end_state(self.label(state))?;
        }
        Ok(result)
    }

    /// The automaton whose track `i` is this one's track `order[i]`.
    pub fn permuted(&self, order: &[usize], meter: &Meter) -> MeteredResult<Dfa> {
        let (alphabet, selection) = self.alphabet.select(order);
        self.map_symbols(alphabet, meter, |symbol| Some(selection.apply(symbol)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::samples::string;
    use crate::testing::dfa;

    #[test]
    fn a_missing_transition_rejects_for_good() {
        let sparse = dfa(&[3], &[(0, &[(0, 0), (2, 1)]), (7, &[])]);
        let targets = [0, 1, 2].map(|symbol| sparse.next(StateId::START, Symbol::new(symbol)));
        assert_eq!(targets, [StateId::START, StateId::NONE, StateId::new(1)]);
        assert_eq!(sparse.run(string([0, 2])), 7);
        assert_eq!(sparse.run(string([1, 2])), 0);
        let table = sparse.dense(&Meter::default()).unwrap();
        assert_eq!(table, [0, 2, 1, 2, 2, 2, 2, 2, 2].map(StateId::new));
    }

    #[test]
    fn sorting_rows_drops_repeats_and_finds_a_conflict() {
        let mut rows = dfa(
            &[2],
            &[(0, &[(1, 1), (0, 0), (1, 1)]), (1, &[(1, 1), (1, 0)])],
        );
        let conflict = Conflict {
            state: StateId::new(1),
            symbol: Symbol::new(1),
        };
        assert_eq!(rows.sort_rows(), Some(conflict));
        let sorted = dfa(&[2], &[(0, &[(0, 0), (1, 1)]), (1, &[(1, 0), (1, 1)])]);
        assert_eq!(rows, sorted);
    }

    #[test]
    fn permuting_tracks_keeps_rows_sorted() {
        let original = dfa(&[2, 3], &[(0, &[(2, 0), (3, 1)]), (1, &[])]);
        let swapped = dfa(&[3, 2], &[(0, &[(1, 1), (4, 0)]), (1, &[])]);
        assert_eq!(original.permuted(&[1, 0], &Meter::default()), Ok(swapped));
    }
}
