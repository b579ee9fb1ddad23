//! Steps a set of states of a nondeterministic automaton, on every symbol at once.
//!
//! The successors form one row of *cells*: a bitset a symbol, end to end. Each state contributes a fixed pattern to
//! that row, kept whole where it is dense enough for vector instructions, and as a list of non-zero cells otherwise.

use super::sets::{add_all, for_each_member, set_of, words_for};
use super::{Label, Nfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult, Stop};

/// Sets of up to this many words are always stored as bits.
const SMALL_WORDS: usize = 6;

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    cell: u32,
    bits: u64,
}

enum Patterns {
    Dense(Vec<u64>),
    Sparse {
        offsets: Vec<u32>,
        entries: Vec<Entry>,
    },
}

pub(super) struct Stepper {
    pub words: usize,
    pub symbols: usize,
    pub start: Vec<u64>,
    pub accepting: Vec<u64>,
    pub labels: Vec<Label>,
    patterns: Patterns,
    /// The steps that one member of a set costs.
    member_cost: usize,
}

/// Working space of one thread; all zero between two uses.
pub(super) struct Scratch {
    cells: Vec<u64>,
    touched: Vec<u64>,
    filled: Vec<u32>,
    list: Vec<u64>,
}

impl Stepper {
    /// With `implied`, each state of a set brings the states `implied[state]` with it.
    pub fn new(nfa: &Nfa, implied: Option<&[Vec<u64>]>, meter: &Meter) -> MeteredResult<Self> {
        let words = words_for(nfa.states());
        let symbols = nfa.alphabet.size() as usize;
        let width = words * symbols;
        if width > u32::MAX as usize {
            return Err(Stop::TooLarge(
                "it has too many states for so wide an alphabet",
            ));
        }
        meter.reserve(width * 8 + nfa.transitions() * 12)?;
        let mut cells = vec![0u64; width];
        let mut used = Vec::new();
        let mut offsets = vec![0];
        let mut entries = Vec::new();
        for state in 0..nfa.states() as StateId {
            meter.spend(nfa.row(state).len() * implied.map_or(2, |_| words))?;
            for edge in nfa.row(state) {
                let mut add = |word: usize, bits: u64| {
                    let cell = edge.symbol as usize * words + word;
                    if cells[cell] == 0 && bits != 0 {
                        used.push(cell as u32);
                    }
                    cells[cell] |= bits;
                };
                match implied {
                    None => add(edge.target as usize / 64, 1 << (edge.target % 64)),
                    Some(implied) => (0..)
                        .zip(&implied[edge.target as usize])
                        .for_each(|(word, &bits)| add(word, bits)),
                }
            }
            used.sort_unstable();
            entries.extend(used.drain(..).map(|cell| Entry {
                cell,
                bits: std::mem::take(&mut cells[cell as usize]),
            }));
            offsets.push(
                u32::try_from(entries.len())
                    .map_err(|_| Stop::TooLarge("it has 2^32 transitions"))?,
            );
        }
        let mut start = set_of(nfa.starts.iter().copied(), words);
        if let Some(implied) = implied {
            nfa.starts
                .iter()
                .for_each(|&state| add_all(&mut start, &implied[state as usize]));
        }
        let (patterns, member_cost) = if width * nfa.states() <= 5 * entries.len() {
            meter.reserve(width * nfa.states() * 8)?;
            let mut table = vec![0; width * nfa.states()];
            for (state, ends) in offsets.windows(2).enumerate() {
                let row = &entries[ends[0] as usize..ends[1] as usize];
                row.iter()
                    .for_each(|entry| table[state * width + entry.cell as usize] = entry.bits);
            }
            (Patterns::Dense(table), width / 12 + 1)
        } else {
            let cost = entries.len() / nfa.states() / 2 + 2;
            (Patterns::Sparse { offsets, entries }, cost)
        };
        let accepting = set_of(nfa.accepting(), words);
        Ok(Stepper {
            words,
            symbols,
            start,
            accepting,
            labels: nfa.labels.clone(),
            patterns,
            member_cost,
        })
    }

    pub fn scratch(&self) -> Scratch {
        let width = self.words * self.symbols;
        Scratch {
            cells: vec![0; width],
            touched: vec![0; words_for(width)],
            filled: Vec::new(),
            list: Vec::new(),
        }
    }

    #[inline(always)]
    fn add_state(&self, state: usize, cells: &mut [u64]) {
        match &self.patterns {
            Patterns::Dense(table) => add_all(cells, &table[state * cells.len()..][..cells.len()]),
            Patterns::Sparse { offsets, entries } => {
                let row = &entries[offsets[state] as usize..offsets[state + 1] as usize];
                row.iter()
                    .for_each(|entry| cells[entry.cell as usize] |= entry.bits);
            }
        }
    }

    /// Fills `cells` with the successor of `set` on each symbol, and returns the steps spent.
    #[inline(always)]
    pub fn step_all(&self, set: &[u64], cells: &mut Vec<u64>) -> usize {
        cells.clear();
        cells.resize(self.words * self.symbols, 0);
        let mut members = 0;
        for_each_member(
            set,
            #[inline(always)]
            |state| {
                members += 1;
                self.add_state(state, cells);
            },
        );
        members * self.member_cost + cells.len() / 4
    }

    fn always_bits(&self) -> bool {
        self.words <= SMALL_WORDS || matches!(self.patterns, Patterns::Dense(_))
    }

    /// The *compact* form of a set: its bits, or, where that is shorter, its members plus one, two to a word.
    pub fn compact(&self, set: &[u64]) -> Vec<u64> {
        let mut list = Vec::new();
        let filled: Vec<u32> = (0..self.words as u32).collect();
        if !self.always_bits() && self.list_members(set, &filled, &mut list) {
            list
        } else {
            set.to_vec()
        }
    }

    /// Lists the members of `set`, which lie in the words `filled`, if the list is the compact form.
    #[inline(always)]
    fn list_members(&self, set: &[u64], filled: &[u32], list: &mut Vec<u64>) -> bool {
        let members: usize = filled
            .iter()
            .map(|&word| set[word as usize].count_ones() as usize)
            .sum();
        if members.div_ceil(2) * 2 >= self.words {
            return false;
        }
        list.clear();
        list.resize(members.div_ceil(2), 0);
        let mut count = 0;
        for &word in filled {
            for_each_member(&[set[word as usize]], |bit| {
                list[count / 2] |= (u64::from(word) * 64 + bit as u64 + 1) << (count % 2 * 32);
                count += 1;
            });
        }
        true
    }

    /// Calls `visit` with each non-empty successor of a compact set, compact too, in the order of the symbols.
    /// Returns the set's label and the steps spent.
    #[inline(always)]
    pub fn successors(
        &self,
        set: &[u64],
        scratch: &mut Scratch,
        mut visit: impl FnMut(Symbol, &[u64]),
    ) -> (Label, usize) {
        let Scratch {
            cells,
            touched,
            filled,
            list,
        } = scratch;
        let mut label = 0;
        let mut members = 0;
        let (offsets, entries) = match &self.patterns {
            Patterns::Sparse { offsets, entries } if !self.always_bits() => (offsets, entries),
            _ => {
                for_each_member(
                    set,
                    #[inline(always)]
                    |state| {
                        label = label.max(self.labels[state]);
                        members = members + 1;
                        self.add_state(state, cells);
                    },
                );
                for (symbol, next) in (0..).zip(cells.chunks_exact(self.words)) {
                    if next.iter().fold(0, |bits, word| bits | word) != 0 {
                        visit(symbol, next);
                    }
                }
                cells.fill(0);
                return (label, members * self.member_cost + cells.len());
            }
        };
        if set.len() == self.words {
            for_each_member(
                set,
                #[inline(always)]
                |state| {
                    label = label.max(self.labels[state]);
                    members = members + 1;
                    self.add_state(state, cells);
                },
            );
            for (marks, block) in touched.iter_mut().zip(cells.chunks(64)) {
                *marks = (0..)
                    .zip(block)
                    .fold(0, |marks, (bit, &cell)| marks | u64::from(cell != 0) << bit);
            }
        } else {
            for member in set
                .iter()
                .flat_map(|&pair| [pair as u32, (pair >> 32) as u32])
                .filter(|&member| member != 0)
            {
                let state = member as usize - 1;
                label = label.max(self.labels[state]);
                members = members + 1;
                for entry in &entries[offsets[state] as usize..offsets[state + 1] as usize] {
                    cells[entry.cell as usize] |= entry.bits;
                    touched[entry.cell as usize / 64] |= 1 << (entry.cell % 64);
                }
            }
        }
        let mut cost = members * self.member_cost + touched.len() / 4;
        let mut flush = |first: usize, filled: &mut Vec<u32>| {
            let next = &mut cells[first..first + self.words];
            let compact = if self.list_members(next, filled, list) {
                &list[..]
            } else {
                &*next
            };
            cost += 2 * filled.len() + compact.len();
            visit((first / self.words) as Symbol, compact);
            filled.drain(..).for_each(|word| next[word as usize] = 0);
        };
        let mut first = 0;
        for (index, marks) in touched.iter_mut().enumerate() {
            let mut rest = std::mem::take(marks);
            while rest != 0 {
                let cell = index * 64 + rest.trailing_zeros() as usize;
                rest &= rest - 1;
                if cell >= first + self.words {
                    if !filled.is_empty() {
                        flush(first, filled);
                    }
                    first = cell - cell % self.words;
                }
                filled.push((cell - first) as u32);
            }
        }
        if !filled.is_empty() {
            flush(first, filled);
        }
        (label, cost)
    }
}
