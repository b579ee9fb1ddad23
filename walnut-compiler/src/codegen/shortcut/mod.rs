//! Proves that the answer depends only on a remainder, or on the number of ones, of each argument.
//!
//! A query can then skip the automaton. For `a%3=1 & T[b]=1`, all that matters is `a` modulo 3 and
//! the number of ones in `b` modulo 2. Such a residue is the *digest* of its track. The digests
//! together, read as one number in mixed radix, are the *key* of the input. Here the key is
//! `2 * (a % 3) + b.count_ones() % 2`, and the predicate holds if the key is 3.
//!
//! The formula is never looked at, so the way in which it is phrased does not matter. `ones` and
//! `period` each prove, for one track, that two values with the same digest give the same answer,
//! whatever the other tracks hold. If every track has a digest, an input can be changed one track
//! at a time into any other with the same key. So one sample for each key, which `sampler`
//! evaluates, gives the whole table of answers.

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
use super::plan::TableSize;
use crate::codegen::tuning;
use crate::logic::Literal;

/// All that the answer depends on in one track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Digest {
    pub summary: Summary,
    /// The summary is taken modulo this.
    pub modulus: usize,
}

pub(super) struct Shortcut {
    /// The shortcut applies only if the first argument is at least this.
    pub least: usize,
    /// The digest of each track. They are the digits of a key, with the first as the most
    /// significant.
    pub digests: Vec<Digest>,
    /// The label for each key.
    pub labels: Vec<Label>,
}

/// The only key whose label differs from that of all the others. A query can then compare its key
/// with this one, and needs no table.
pub(super) struct LoneKey {
    pub key: usize,
    pub label: Label,
    pub other_label: Label,
}

impl Shortcut {
    /// Looks for a shortcut, and gives up if that takes long or its table would not suit `size`.
    /// `machine` must be [`Machine::on_numbers`] of `automaton`.
    pub fn find(
        automaton: &Automaton,
        machine: &Machine,
        size: TableSize,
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
            found => Ok(found?.flatten().filter(|found| found.suits(machine, size))),
        }
    }

    /// With small tables it must have no table, or else replace a walk that has a larger one.
    fn suits(&self, machine: &Machine, size: TableSize) -> bool {
        let bytes_of_walk = machine.table_bytes(machine.alphabet.size() as usize);
        let is_smaller = self.labels.len() <= bytes_of_walk.max(size.most_bytes());
        size == TableSize::Fast || self.lone_key().is_some() || (self.least == 0 && is_smaller)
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
        // If there is a lone key, the first or the last key has the common label. Label 0 is tried
        // before those, so that of just two keys the accepting one counts as lone, and the
        // generated test is `==`.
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
