//! Precomputes what each state contributes to the successors of any set that contains it.
//!
//! The successors of a set are one bit set for each symbol. Laid end to end, they form a row of
//! words, which we call *cells*. The *pattern* of a state is that row for the set of that state
//! alone, and the row of any set is the bitwise OR of the patterns of its members. With two symbols
//! and three states:
//!
//! ```text
//!                     on 0    on 1
//! pattern of 0        {0}     {0,1}
//! pattern of 1        {2}     {2}
//! row of {0,1}        {0,2}   {0,1,2}
//! ```
//!
//! If enough cells are non-zero, the patterns are stored in full and combined with vector
//! instructions. Otherwise each is a list of its non-zero cells.

use crate::automata::bit_set::{self, BitWord, IndexedWord, ReusableSet, WORD_BITS};
use crate::automata::dfa::row_range;
use crate::automata::{Nfa, cost, tuning};
use crate::meter::{Meter, MeteredResult, Stop};

pub(super) struct SparsePatterns {
    /// Where the entries of each state begin, and then where the last ones end.
    offsets: Vec<u32>,
    entries: Vec<IndexedWord>,
}

impl SparsePatterns {
    fn new(nfa: &Nfa, width: usize, meter: &Meter) -> MeteredResult<Self> {
        let words = bit_set::words_for(nfa.states());
        let mut patterns = SparsePatterns {
            offsets: vec![0],
            entries: Vec::new(),
        };
        let mut pattern = ReusableSet::with_words(width);
        for state in nfa.state_ids() {
            let row = nfa.row(state);
            meter.spend(cost::lookups(row.len()))?;
            for edge in row {
                let first_cell = edge.symbol.index() * words;
                let target = edge.target.index();
                pattern.insert_bit(first_cell + target / WORD_BITS, target % WORD_BITS);
            }
            pattern.drain(|entry| patterns.entries.push(entry));
            let Ok(end) = u32::try_from(patterns.entries.len()) else {
                return Err(Stop::TooLarge("it has 2^32 transitions"));
            };
            patterns.offsets.push(end);
        }
        Ok(patterns)
    }

    #[inline(always)]
    pub fn of(&self, state: usize) -> &[IndexedWord] {
        &self.entries[row_range(&self.offsets, state)]
    }

    fn to_dense(&self, states: usize, width: usize) -> Vec<BitWord> {
        let mut table = vec![0; states * width];
        for state in 0..states {
            for entry in self.of(state) {
                table[state * width + entry.index as usize] = entry.bits;
            }
        }
        table
    }
}

pub(super) enum Patterns {
    /// A whole row for each state.
    Dense(Vec<BitWord>),
    Sparse(SparsePatterns),
}

impl Patterns {
    /// `width` is the number of cells in a row.
    pub fn new(nfa: &Nfa, width: usize, meter: &Meter) -> MeteredResult<Self> {
        if width >= u32::MAX as usize {
            let reason = "it has too many states for so wide an alphabet";
            return Err(Stop::TooLarge(reason));
        }
        meter.reserve_each(width, size_of::<BitWord>())?;
        meter.reserve_each(nfa.transitions(), size_of::<IndexedWord>())?;
        let sparse = SparsePatterns::new(nfa, width, meter)?;
        let dense_cells = nfa.states().saturating_mul(width);
        if dense_cells > tuning::MOST_CELLS_PER_ENTRY * sparse.entries.len() {
            return Ok(Patterns::Sparse(sparse));
        }
        meter.reserve_each(dense_cells, size_of::<BitWord>())?;
        Ok(Patterns::Dense(sparse.to_dense(nfa.states(), width)))
    }

    /// The steps that [`Patterns::add_to`] takes, on average over the states.
    pub fn average_cost(&self, states: usize, width: usize) -> usize {
        match self {
            Patterns::Dense(_) => cost::dense_pattern(width),
            Patterns::Sparse(sparse) => cost::sparse_pattern(sparse.entries.len() / states),
        }
    }

    /// Adds the pattern of `state` to a row of cells.
    #[inline(always)]
    pub fn add_to(&self, cells: &mut [BitWord], state: usize) {
        match self {
            Patterns::Dense(table) => {
                let width = cells.len();
                bit_set::add_all(cells, &table[state * width..][..width]);
            }
            Patterns::Sparse(sparse) => {
                for entry in sparse.of(state) {
                    cells[entry.index as usize] |= entry.bits;
                }
            }
        }
    }
}
