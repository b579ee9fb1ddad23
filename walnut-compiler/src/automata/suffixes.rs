//! The suffixes that a learner has met, each as the set of states from which it is accepted.

use super::intern::SliceTable;
use super::{NONE, Nfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

pub(super) struct Suffixes {
    sets: SliceTable,
    /// For each symbol, its transitions as source and target.
    by_symbol: Vec<Vec<(StateId, StateId)>>,
    /// For each suffix and symbol, the suffix that is one symbol longer, if it has been worked out.
    longer: rustc_hash::FxHashMap<(u32, Symbol), u32>,
    /// A byte for each state: the members of suffix `spread_from`, and those of the next result.
    spread: Vec<u8>,
    spread_from: u32,
    gathered: Vec<u8>,
    packed: Vec<u64>,
}

impl Suffixes {
    /// Suffix 0 is the empty one.
    pub fn new(nfa: &Nfa, accepting: &[u64]) -> Self {
        let mut by_symbol = vec![Vec::new(); nfa.alphabet.size() as usize];
        for state in 0..nfa.states() as StateId {
            nfa.row(state)
                .iter()
                .for_each(|edge| by_symbol[edge.symbol as usize].push((state, edge.target)));
        }
        let mut sets = SliceTable::new();
        let bytes = vec![0; 64 * accepting.len()];
        sets.intern(accepting);
        Suffixes {
            sets,
            by_symbol,
            longer: Default::default(),
            spread: bytes.clone(),
            spread_from: NONE,
            gathered: bytes,
            packed: accepting.to_vec(),
        }
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline(always)]
    pub fn get(&self, suffix: u32) -> &[u64] {
        self.sets.get(suffix)
    }

    /// The suffix `symbol` followed by `suffix`, and the steps spent.
    ///
    /// These sets are dense, so one pass over the symbol's transitions, with a byte a state and no branch, beats
    /// visiting the members.
    #[inline(always)]
    pub fn prepend(
        &mut self,
        symbol: Symbol,
        suffix: u32,
        meter: &Meter,
    ) -> MeteredResult<(u32, usize)> {
        const SPREAD: u64 = 0x0101_0101_0101_0101;
        const DIAGONAL: u64 = 0x8040_2010_0804_0201;
        if let Some(&known) = self.longer.get(&(suffix, symbol)) {
            return Ok((known, 3));
        }
        if std::mem::replace(&mut self.spread_from, suffix) != suffix {
            let bytes = self
                .sets
                .get(suffix)
                .iter()
                .flat_map(|word| word.to_le_bytes());
            for (flags, byte) in self.spread.as_chunks_mut().0.iter_mut().zip(bytes) {
                *flags = ((((u64::from(byte) * SPREAD) & DIAGONAL) + 0x7f * SPREAD) >> 7 & SPREAD)
                    .to_le_bytes();
            }
        }
        let transitions = &self.by_symbol[symbol as usize];
        transitions.iter().for_each(|&(source, target)| {
            self.gathered[source as usize] |= self.spread[target as usize]
        });
        for (word, flags) in self
            .packed
            .iter_mut()
            .zip(self.gathered.as_chunks_mut::<64>().0)
        {
            let groups = flags.as_chunks().0;
            *word = u64::from_le_bytes(std::array::from_fn(|byte| {
                (u64::from_le_bytes(groups[byte]).wrapping_mul(DIAGONAL.swap_bytes()) >> 56) as u8
            }));
            *flags = [0; 64];
        }
        self.sets.make_room(1, meter)?;
        let longer = self.sets.intern(&self.packed);
        self.longer.insert((suffix, symbol), longer);
        Ok((longer, 20 + transitions.len() / 3 + 4 * self.packed.len()))
    }
}
