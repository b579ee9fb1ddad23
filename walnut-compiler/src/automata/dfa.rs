//! Deterministic automata in flat tables.
//!
//! Rows are sparse and sorted by symbol, so cost follows the live transitions and not the size of the alphabet.

use super::{Alphabet, Symbol};
use crate::base::meter::{Meter, MeteredResult, Stop};

pub(crate) type StateId = u32;
/// What a state says of the words that end in it. Zero rejects, as a missing transition does.
pub(crate) type Label = u32;
/// The absent state.
pub(crate) const NONE: StateId = StateId::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub symbol: Symbol,
    pub target: StateId,
}

/// The start state is 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dfa {
    pub(super) alphabet: Alphabet,
    pub(super) labels: Vec<Label>,
    pub(super) offsets: Vec<u32>,
    pub(super) edges: Vec<Edge>,
}

/// Leaves room for a sink and for [`NONE`].
const MOST_ENTRIES: usize = (u32::MAX - 2) as usize;

impl Dfa {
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

    #[inline]
    pub fn end_state(&mut self, label: Label) -> MeteredResult<()> {
        if self.edges.len() >= MOST_ENTRIES || self.labels.len() >= MOST_ENTRIES {
            return Err(Stop::TooLarge("it has 2^32 states or transitions"));
        }
        self.labels.push(label);
        self.offsets.push(self.edges.len() as u32);
        Ok(())
    }

    /// Appends states, given their rows end to end, and for each where its row ends and its label.
    pub(super) fn push_states(
        &mut self,
        edges: &[Edge],
        ends: &[(usize, Label)],
    ) -> MeteredResult<()> {
        let mut first = 0;
        for &(end, label) in ends {
            self.edges
                .extend_from_slice(&edges[std::mem::replace(&mut first, end)..end]);
            self.end_state(label)?;
        }
        Ok(())
    }

    /// Renumbers the targets of rows still under construction; `Err` has one that `rename` does not know.
    pub fn rename_targets(&mut self, rename: impl Fn(u32) -> Option<StateId>) -> Result<(), u32> {
        self.edges.iter_mut().try_for_each(|edge| {
            rename(edge.target)
                .map(|target| edge.target = target)
                .ok_or(edge.target)
        })
    }

    /// Sorts rows still under construction and drops repeats. Returns a state with two moves on one symbol, if any.
    pub fn sort_rows(&mut self) -> Option<(StateId, Symbol)> {
        let mut read = 0;
        let mut written = 0;
        let mut conflict = None;
        for state in 0..self.states() {
            let first = written;
            let end = self.offsets[state + 1] as usize;
            self.edges[read..end].sort_unstable();
            for index in read..end {
                let edge = self.edges[index];
                let previous = self.edges[first..written].last().copied();
                if previous != Some(edge) {
                    if previous.is_some_and(|previous| previous.symbol == edge.symbol) {
                        conflict.get_or_insert((state as StateId, edge.symbol));
                    }
                    self.edges[written] = edge;
                    written += 1;
                }
            }
            (read, self.offsets[state + 1]) = (end, written as u32);
        }
        self.edges.truncate(written);
        conflict
    }

    pub fn nothing(alphabet: Alphabet) -> Self {
        Dfa {
            alphabet,
            labels: vec![0],
            offsets: vec![0, 0],
            edges: Vec::new(),
        }
    }

    pub fn everything(alphabet: Alphabet) -> Self {
        let edges = (0..alphabet.size())
            .map(|symbol| Edge { symbol, target: 0 })
            .collect();
        Dfa {
            labels: vec![1],
            offsets: vec![0, alphabet.size()],
            alphabet,
            edges,
        }
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn states(&self) -> usize {
        self.labels.len()
    }

    pub fn transitions(&self) -> usize {
        self.edges.len()
    }

    pub fn bytes(&self) -> usize {
        8 * (self.edges.len() + self.labels.len())
    }

    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The label of `state`, which may be [`NONE`].
    #[inline(always)]
    pub fn label(&self, state: StateId) -> Label {
        if state == NONE {
            0
        } else {
            self.labels[state as usize]
        }
    }

    /// The transitions of `state`, which may be [`NONE`].
    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[Edge] {
        if state == NONE {
            return &[];
        }
        &self.edges
            [self.offsets[state as usize] as usize..self.offsets[state as usize + 1] as usize]
    }

    #[inline]
    pub fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        let row = self.row(state);
        match row.get(symbol as usize) {
            Some(edge) if edge.symbol == symbol => edge.target,
            _ => row
                .binary_search_by_key(&symbol, |edge| edge.symbol)
                .map_or(NONE, |found| row[found].target),
        }
    }

    pub fn run(&self, word: impl IntoIterator<Item = Symbol>) -> Label {
        self.label(
            word.into_iter()
                .fold(0, |state, symbol| self.next(state, symbol)),
        )
    }

    /// Whether no state accepts. That decides emptiness once every state is reachable.
    pub fn is_empty(&self) -> bool {
        self.labels.iter().all(|&label| label == 0)
    }

    pub fn map_labels(mut self, mut map: impl FnMut(Label) -> Label) -> Self {
        self.labels
            .iter_mut()
            .for_each(|label| *label = map(*label));
        self
    }

    /// A full table, a row a state, in which missing transitions go to an added last state.
    pub fn dense(&self, meter: &Meter) -> MeteredResult<Vec<StateId>> {
        let width = self.alphabet.size() as usize;
        let cells = (self.states() + 1).saturating_mul(width);
        meter.reserve(cells.saturating_mul(4))?;
        meter.spend(cells / 4)?;
        let mut table = vec![self.states() as StateId; cells];
        for (state, row) in table
            .chunks_exact_mut(width)
            .take(self.states())
            .enumerate()
        {
            for edge in self.row(state as StateId) {
                row[edge.symbol as usize] = edge.target;
            }
        }
        Ok(table)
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
        for state in 0..self.states() as StateId {
            let row = self.row(state);
            let first = result.edges.len();
            meter.spend(row.len())?;
            result.edges.extend(row.iter().filter_map(|edge| {
                Some(Edge {
                    symbol: map(edge.symbol)?,
                    ..*edge
                })
            }));
            result.edges[first..].sort_unstable_by_key(|edge| edge.symbol);
            result.end_state(self.label(state))?;
        }
        Ok(result)
    }

    /// The automaton whose track `i` is this one's track `order[i]`.
    pub fn permuted(&self, order: &[usize], meter: &Meter) -> MeteredResult<Dfa> {
        let (alphabet, selection) = self.alphabet.select(order);
        self.map_symbols(alphabet, meter, |symbol| Some(selection.apply(symbol)))
    }

    /// Numbers the reachable states breadth first, so that equal minimal automata have equal tables.
    pub fn canonical(&self, meter: &Meter) -> MeteredResult<Dfa> {
        self.quotient(meter, |state| state)
    }

    /// Merges each state into its `representative`, and numbers the result canonically.
    pub(super) fn quotient(
        &self,
        meter: &Meter,
        representative: impl Fn(StateId) -> StateId,
    ) -> MeteredResult<Dfa> {
        let mut number = vec![NONE; self.states()];
        let mut order = vec![representative(0)];
        number[order[0] as usize] = 0;
        let mut result = Dfa::under_construction(self.alphabet.clone());
        while let Some(&state) = order.get(result.states()) {
            meter.spend(self.row(state).len() / 2)?;
            result.edges.extend(self.row(state).iter().map(|edge| {
                let target = representative(edge.target);
                if number[target as usize] == NONE {
                    number[target as usize] = order.len() as StateId;
                    order.push(target);
                }
                Edge {
                    symbol: edge.symbol,
                    target: number[target as usize],
                }
            }));
            result.end_state(self.label(state))?;
        }
        Ok(result)
    }

    /// For each state, its sources: `sources[offsets[s]..offsets[s + 1]]`.
    pub(super) fn predecessors(&self, meter: &Meter) -> MeteredResult<(Vec<u32>, Vec<StateId>)> {
        meter.reserve(self.bytes() / 2)?;
        let mut offsets = vec![0u32; self.states() + 2];
        self.edges
            .iter()
            .for_each(|edge| offsets[edge.target as usize + 2] += 1);
        for state in 2..offsets.len() {
            offsets[state] += offsets[state - 1];
        }
        let mut sources = vec![0; self.edges.len()];
        for state in 0..self.states() as StateId {
            meter.spend(self.row(state).len())?;
            for edge in self.row(state) {
                let next = &mut offsets[edge.target as usize + 1];
                sources[*next as usize] = state;
                *next += 1;
            }
        }
        Ok((offsets, sources))
    }

    /// Extends `marked` to every state from which a marked one can be reached.
    pub fn reaching(&self, mut marked: Vec<bool>, meter: &Meter) -> MeteredResult<Vec<bool>> {
        // A few backward sweeps settle a shallow automaton without turning its edges round.
        let mut open: Vec<StateId> = (0..self.states() as StateId)
            .rev()
            .filter(|&s| !marked[s as usize])
            .collect();
        for _ in 0..8 {
            let before = open.len();
            meter.spend(before * 2)?;
            open.retain(|&state| {
                marked[state as usize] = self
                    .row(state)
                    .iter()
                    .any(|edge| marked[edge.target as usize]);
                !marked[state as usize]
            });
            if open.len() == before {
                return Ok(marked);
            }
        }
        let (offsets, sources) = self.predecessors(meter)?;
        let mut pending: Vec<usize> = (0..self.states()).filter(|&state| marked[state]).collect();
        while let Some(state) = pending.pop() {
            for &source in &sources[offsets[state] as usize..offsets[state + 1] as usize] {
                if !std::mem::replace(&mut marked[source as usize], true) {
                    pending.push(source as usize);
                }
            }
        }
        Ok(marked)
    }

    /// Drops the transitions into states that accept nothing.
    pub fn trimmed(mut self, meter: &Meter) -> MeteredResult<Dfa> {
        let live = self.reaching(self.labels.iter().map(|&label| label != 0).collect(), meter)?;
        if !live[0] {
            return Ok(Dfa::nothing(self.alphabet));
        }
        if live.contains(&false) {
            let mut read = 0;
            let mut written = 0;
            for state in 0..self.states() {
                let end = self.offsets[state + 1] as usize;
                for index in read..end {
                    let edge = self.edges[index];
                    self.edges[written] = edge;
                    written += usize::from(live[edge.target as usize]);
                }
                read = end;
                self.offsets[state + 1] = written as u32;
            }
            self.edges.truncate(written);
        }
        Ok(self)
    }
}
