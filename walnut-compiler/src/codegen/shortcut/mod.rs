//! Proves that a label depends only on a remainder, or on the number of ones, of each argument.
//!
//! Each track is taken on its own, with the others left as they are. If every track has such a
//! summary, any input can be changed one track at a time into any other with the same summaries.
//! So one sample gives the label for each *key*, which is a tuple of summaries.

mod ones;
mod period;
mod sampler;

use period::PeriodSearch;
use sampler::Sampler;
use walnut_automata::automata::Label;
use walnut_automata::meter::{MeteredResult, Stop};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Automaton;
use walnut_runtime::internal::Summary;

use super::machine::Machine;
use crate::codegen::tuning;
use crate::logic::Literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Digest {
    pub summary: Summary,
    /// The summary is taken modulo this.
    pub modulus: usize,
}

pub(super) struct Shortcut {
    /// It holds only from this value of the first track on.
    pub least: usize,
    /// They are the digits of a key, with the first as the most significant.
    pub digests: Vec<Digest>,
    /// For each key.
    pub labels: Vec<Label>,
}

/// All keys but one have the same label.
pub(super) struct LoneKey {
    pub key: usize,
    pub label: Label,
    pub other_label: Label,
}

impl Shortcut {
    /// `machine` is that of `automaton` on numbers.
    pub fn find(
        automaton: &Automaton,
        machine: &Machine,
        logic: Literal,
    ) -> MeteredResult<Option<Shortcut>> {
        if machine.tracks() == 0 {
            return Ok(None);
        }
        let search = || Shortcut::search(automaton, machine, logic);
        match logic
            .operations
            .meter()
            .attempt(tuning::SHORTCUT_FUEL, search)
        {
            Err(Stop::TooLarge(_)) => Ok(None),
            found => Ok(found?.flatten()),
        }
    }

    fn search(
        automaton: &Automaton,
        machine: &Machine,
        logic: Literal,
    ) -> MeteredResult<Option<Shortcut>> {
        let meter = logic.operations.meter();
        let sampler = Sampler::new(automaton, machine, meter)?;
        let mut least = 0;
        let mut digests = Vec::new();
        let mut keys = 1;
        for track in 0..machine.tracks() {
            let digest = if let Some(digest) = ones::digest(machine, track, meter)? {
                digest
            } else {
                let search = PeriodSearch {
                    automaton,
                    sampler: &sampler,
                    track,
                    logic,
                };
                let Some(period) = search.run(machine.states(), tuning::MOST_KEYS / keys)? else {
                    return Ok(None);
                };
                least = period.least;
                Digest {
                    summary: Summary::Value,
                    modulus: period.length,
                }
            };
            digests.push(digest);
            keys *= digest.modulus;
            if keys > tuning::MOST_KEYS {
                return Ok(None);
            }
        }
        let mut shortcut = Shortcut {
            least,
            digests,
            labels: Vec::new(),
        };
        for key in 0..keys {
            shortcut.labels.push(sampler.label(&shortcut.example(key))?);
        }
        Ok(Some(shortcut))
    }

    /// An input that has this key.
    fn example(&self, mut key: usize) -> Vec<u128> {
        let mut values = Vec::new();
        for &Digest { summary, modulus } in self.digests.iter().rev() {
            let digit = key % modulus;
            key /= modulus;
            values.push(match summary {
                Summary::Value => (self.least.next_multiple_of(modulus) + digit) as u128,
                Summary::Ones => u128::MAX.unbounded_shr(u128::BITS - narrow::<u32>(digit)),
            });
        }
        values.reverse();
        values
    }

    pub fn lone_key(&self) -> Option<LoneKey> {
        // At most one of the last two is the lone one. Of two keys, the one that accepts reads
        // better.
        let candidates = [0, *self.labels.first()?, *self.labels.last()?];
        candidates.into_iter().find_map(|other_label| {
            let mut others = (0..)
                .zip(&self.labels)
                .filter(|&(_, &label)| label != other_label);
            let (key, &label) = others.next()?;
            others.next().is_none().then_some(LoneKey {
                key,
                label,
                other_label,
            })
        })
    }
}
