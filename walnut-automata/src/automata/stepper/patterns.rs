//! What each state contributes to the successors of a set that holds it.
//!
//! The successors of a set form one row of *cells*: a bit set for each symbol, end to end. That row
//! is the union of a fixed *pattern* for each member. Patterns are kept whole where they are dense
//! enough for vector instructions, and as lists of their non-zero cells otherwise.

use crate::automata::bit_set::{self, BitWord, WORD_BITS};
use crate::automata::dfa::row_range;
use crate::automata::{Nfa, cost};
use crate::meter::{Meter, MeteredResult, Stop};
use crate::narrowing::narrow;

/// Patterns are kept whole if at least one cell in this many is not zero, since vector
/// instructions add several cells in the time of one entry of a list.
const MOST_CELLS_PER_ENTRY: usize = 5;

/// A non-zero cell of a pattern. Packed, since padding would be a quarter of it.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    pub cell: u32,
    pub bits: BitWord,
}

pub(super) struct SparsePatterns {
    /// Where the entries of each state begin, and then where the last ones end.
    offsets: Vec<u32>,
    entries: Vec<Entry>,
}

impl SparsePatterns {
    fn new(nfa: &Nfa, width: usize, meter: &Meter) -> MeteredResult<Self> {
        let words = bit_set::words_for(nfa.states());
        let mut patterns = SparsePatterns {
            offsets: vec![0],
            entries: Vec::new(),
        };
        let mut draft = Draft {
            cells: vec![0; width],
            used: Vec::new(),
        };
        for state in nfa.state_ids() {
            let row = nfa.row(state);
            meter.spend(cost::lookups(row.len()))?;
            for edge in row {
                let first_cell = edge.symbol.index() * words;
                let target = edge.target.index();
                draft.add(first_cell + target / WORD_BITS, 1 << (target % WORD_BITS));
            }
            draft.move_into(&mut patterns.entries);
            let Ok(end) = u32::try_from(patterns.entries.len()) else {
                return Err(Stop::TooLarge("it has 2^32 transitions"));
            };
            patterns.offsets.push(end);
        }
        Ok(patterns)
    }

    #[inline(always)]
    pub fn of(&self, state: usize) -> &[Entry] {
        &self.entries[row_range(&self.offsets, state)]
    }

    fn to_dense(&self, states: usize, width: usize) -> Vec<BitWord> {
        let mut table = vec![0; states * width];
        for state in 0..states {
            for entry in self.of(state) {
                table[state * width + entry.cell as usize] = entry.bits;
            }
        }
        table
    }
}

/// The pattern of one state while it is put together.
struct Draft {
    cells: Vec<BitWord>,
    /// The cells that are not zero.
    used: Vec<u32>,
}

impl Draft {
    #[inline(always)]
    fn add(&mut self, cell: usize, bits: BitWord) {
        if self.cells[cell] == 0 {
            self.used.push(narrow::<u32>(cell));
        }
        self.cells[cell] |= bits;
    }

    /// Appends the used cells in order, and leaves the draft blank.
    fn move_into(&mut self, entries: &mut Vec<Entry>) {
        self.used.sort_unstable();
        entries.extend(self.used.drain(..).map(|cell| Entry {
            cell,
            bits: std::mem::take(&mut self.cells[cell as usize]),
        }));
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
        meter.reserve_each(nfa.transitions(), size_of::<Entry>())?;
        let sparse = SparsePatterns::new(nfa, width, meter)?;
        let dense_cells = nfa.states().saturating_mul(width);
        if dense_cells > MOST_CELLS_PER_ENTRY * sparse.entries.len() {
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
                    cells[entry.cell as usize] |= entry.bits;
                }
            }
        }
    }
}
