//! Minimization by partition refinement on hashed signatures.
//!
//! Moore's rounds are fastest on the usual shallow automaton. When they stop paying, a worklist revisits only the
//! sources of states that moved and never moves the largest part of a block (Hopcroft), which is `n log n` on a
//! chain. Equivalent states always hash alike, so a collision can only merge too much; the last pass checks the
//! partition exactly and starts again with another seed if it finds one.

use super::intern::mix;
use super::{Dfa, NONE, StateId};
use crate::base::meter::{Meter, MeteredResult};
use crate::base::parallel::map_chunks;

/// A round of this many transitions outweighs starting a thread.
const PARALLEL_EDGES: usize = 1 << 18;
/// States hashed between two looks at the meter.
const SLICE: usize = 1 << 18;

impl Dfa {
    /// The minimal automaton without dead states, canonically numbered.
    pub fn minimized(self, meter: &Meter) -> MeteredResult<Dfa> {
        meter.reserve(self.states() * 40)?;
        let dfa = self.trimmed(meter)?;
        let mut seed = 0;
        loop {
            let mut partition = Partition {
                dfa: &dfa,
                class: dfa.labels.clone(),
                seed: mix(seed),
            };
            if !partition.refine_in_rounds(meter)? {
                partition.refine_by_worklist(meter)?;
            }
            if partition.is_stable(meter)? {
                return dfa.quotient(meter, |state| partition.class[state as usize]);
            }
            seed += 1;
        }
    }
}

struct Partition<'a> {
    dfa: &'a Dfa,
    /// After refinement, a member of each state's class that stands for it.
    class: Vec<StateId>,
    seed: u64,
}

impl Partition<'_> {
    #[inline(always)]
    fn signature(&self, state: StateId) -> u64 {
        let own = u64::from(self.dfa.labels[state as usize]) << 32
            | u64::from(self.class[state as usize]);
        self.dfa
            .row(state)
            .iter()
            .fold(mix(mix(own ^ self.seed)), |sum, edge| {
                let step =
                    u64::from(edge.symbol) << 32 | u64::from(self.class[edge.target as usize]);
                sum.wrapping_add(mix(step ^ self.seed))
            })
    }

    /// Returns whether the partition settled.
    fn refine_in_rounds(&mut self, meter: &Meter) -> MeteredResult<bool> {
        let states = self.dfa.states();
        let degree = self.dfa.transitions() / states + 1;
        let mut active: Vec<StateId> = (0..states as StateId).collect();
        let mut slots = Vec::new();
        let mut signatures = Vec::new();
        let mut shared = vec![false; states];
        let mut visited = 0;
        for round in 0.. {
            signatures.clear();
            for slice in active.chunks(SLICE) {
                meter.spend(slice.len() * (degree / 2 + 3))?;
                if meter.threads() > 1 && slice.len() * degree >= PARALLEL_EDGES {
                    let hash = |part: std::ops::Range<usize>| {
                        slice[part]
                            .iter()
                            .map(|&state| self.signature(state))
                            .collect::<Vec<u64>>()
                    };
                    signatures.extend(map_chunks(0..slice.len(), meter.threads(), hash).concat());
                } else {
                    signatures.extend(slice.iter().map(|&state| self.signature(state)));
                }
            }
            let mask = (active.len() * 2).next_power_of_two() - 1;
            slots.clear();
            slots.resize(mask + 1, NONE);
            let mut moved = 0;
            for (position, (&state, &signature)) in active.iter().zip(&signatures).enumerate() {
                let mut slot = signature as usize & mask;
                while slots[slot] != NONE && signatures[slots[slot] as usize] != signature {
                    slot = (slot + 1) & mask;
                }
                if slots[slot] == NONE {
                    slots[slot] = position as u32;
                }
                let first = active[slots[slot] as usize];
                (shared[state as usize], shared[first as usize]) = (first != state, first != state);
                moved +=
                    usize::from(std::mem::replace(&mut self.class[state as usize], first) != first);
            }
            // A state alone in its class has nothing more to learn.
            active.retain(|&state| shared[state as usize]);
            if active.is_empty() || (moved == 0 && round > 0) {
                break;
            }
            visited += active.len();
            if visited > 14 * states + 256 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn refine_by_worklist(&mut self, meter: &Meter) -> MeteredResult<()> {
        let (offsets, sources) = self.dfa.predecessors(meter)?;
        let mut blocks = Blocks::new(&mut self.class);
        let mut signed: Vec<(u64, StateId)> = Vec::new();
        while let Some(block) = blocks.pending.pop() {
            let Block { start, dirty, end } = blocks.blocks[block as usize];
            // The clean members still agree with each other, so one speaks for them all.
            let clean = (start < dirty).then(|| self.signature(blocks.members[start]));
            signed.clear();
            signed.extend(
                blocks.members[dirty..end]
                    .iter()
                    .map(|&state| (self.signature(state), state)),
            );
            meter.spend(signed.len() * (self.dfa.row(blocks.members[start]).len() + 8))?;
            signed.sort_unstable_by_key(|&(signature, _)| (Some(signature) != clean, signature));
            let mut cuts = vec![start];
            let mut previous = clean.unwrap_or(signed[0].0);
            for (position, &(signature, state)) in (dirty..).zip(&signed) {
                (blocks.members[position], blocks.position[state as usize]) =
                    (state, position as u32);
                if std::mem::replace(&mut previous, signature) != signature {
                    cuts.push(position);
                }
            }
            cuts.push(end);
            let largest = cuts
                .windows(2)
                .max_by_key(|part| part[1] - part[0])
                .map_or(start, |part| part[0]);
            let mut moved = Vec::new();
            for part in cuts.windows(2) {
                let piece = Block {
                    start: part[0],
                    dirty: part[1],
                    end: part[1],
                };
                if piece.start == largest {
                    blocks.blocks[block as usize] = piece;
                } else {
                    let members = &blocks.members[piece.start..piece.end];
                    members
                        .iter()
                        .for_each(|&state| self.class[state as usize] = blocks.blocks.len() as u32);
                    moved.extend_from_slice(members);
                    blocks.blocks.push(piece);
                }
            }
            for state in moved {
                for &source in
                    &sources[offsets[state as usize] as usize..offsets[state as usize + 1] as usize]
                {
                    blocks.soil(source, self.class[source as usize]);
                }
            }
        }
        self.class
            .iter_mut()
            .for_each(|class| *class = blocks.members[blocks.blocks[*class as usize].start]);
        Ok(())
    }

    fn is_stable(&self, meter: &Meter) -> MeteredResult<bool> {
        for (state, &first) in (0..)
            .zip(&self.class)
            .filter(|&(state, &first)| state != first)
        {
            let row = self.dfa.row(state);
            let other = self.dfa.row(first);
            meter.spend(row.len() / 2)?;
            let agree = row.len() == other.len()
                && self.class[first as usize] == first
                && self.dfa.label(state) == self.dfa.label(first)
                && row.iter().zip(other).all(|(a, b)| {
                    a.symbol == b.symbol
                        && self.class[a.target as usize] == self.class[b.target as usize]
                });
            if !agree {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A range of `Blocks::members`; those from `dirty` on have a successor that moved.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    dirty: usize,
    end: usize,
}

struct Blocks {
    members: Vec<StateId>,
    position: Vec<u32>,
    blocks: Vec<Block>,
    pending: Vec<u32>,
}

impl Blocks {
    /// Renumbers `class` as blocks, with every state dirty.
    fn new(class: &mut [StateId]) -> Self {
        let mut members: Vec<StateId> = (0..class.len() as StateId).collect();
        members.sort_by_key(|&state| class[state as usize]);
        let mut blocks = Vec::new();
        let mut position = vec![0; class.len()];
        let mut start = 0;
        for group in members.chunk_by(|&a, &b| class[a as usize] == class[b as usize]) {
            blocks.push(Block {
                start,
                dirty: start,
                end: start + group.len(),
            });
            start += group.len();
        }
        for (number, block) in (0..).zip(&blocks) {
            for (index, &state) in (block.start as u32..).zip(&members[block.start..block.end]) {
                (class[state as usize], position[state as usize]) = (number, index);
            }
        }
        Blocks {
            pending: (0..blocks.len() as u32).collect(),
            members,
            position,
            blocks,
        }
    }

    fn soil(&mut self, state: StateId, number: u32) {
        let block = &mut self.blocks[number as usize];
        let position = self.position[state as usize] as usize;
        if position >= block.dirty || block.end - block.start == 1 {
            return;
        }
        if block.dirty == block.end {
            self.pending.push(number);
        }
        block.dirty -= 1;
        self.members.swap(position, block.dirty);
        self.position[self.members[position] as usize] = position as u32;
        self.position[state as usize] = block.dirty as u32;
    }
}
