//! A collection of sets that can quickly find a subset of a given set. This is trusted code.
//!
//! The antichain search asks this for every pair, and may have visited many thousands of sets with
//! one state of the guess. So each set is filed under its rarest member. Any superset must contain
//! that member, so a query only has to try the sets that are filed under its members. For example,
//! if `{2, 9}` is filed under 9, a query for `{1, 2, 3}` never looks at it.
//!
//! A set that the index proposes is checked member by member. So a fault in the filing could only
//! miss a subset, which costs time but is sound.

use rustc_hash::FxHashMap;

use super::dominance::Closure;
use crate::automata::{bit_set, tuning};
use crate::narrowing::narrow;

#[derive(Clone, Copy)]
struct Entry {
    /// A rare member. Testing it first rules out most sets without reading their other members.
    sample: u32,
    /// Where its members begin and end in `members`.
    start: u32,
    end: u32,
}

#[derive(Clone, Default)]
pub(super) struct SubsetIndex {
    members: Vec<u32>,
    entries: Vec<Entry>,
    by_member: FxHashMap<u32, Vec<Entry>>,
    has_empty_set: bool,
}

impl SubsetIndex {
    /// Adds `set`. `frequency` counts, for each state, the visited sets that contain it.
    #[inline(always)]
    pub fn add(&mut self, set: &[u32], frequency: &mut [u32]) {
        let start = self.members.len();
        self.members.extend_from_slice(set);
        let members = &mut self.members[start..];
        members.sort_unstable_by_key(|&member| frequency[member as usize]);
        let Some(&rarest) = members.first() else {
            self.has_empty_set = true;
            return;
        };
        for &member in set {
            frequency[member as usize] += 1;
        }
        let entry = Entry {
            sample: rarest,
            start: narrow::<u32>(start),
            end: narrow::<u32>(start + set.len()),
        };
        self.entries.push(entry);
        self.by_member.entry(rarest).or_default().push(Entry {
            sample: members.get(1).copied().unwrap_or(rarest),
            ..entry
        });
    }

    /// Whether one of the sets is a subset of `closure`. Adds the steps taken to `steps`.
    #[inline(always)]
    pub fn has_subset_of(&self, closure: &Closure, steps: &mut usize) -> bool {
        if self.has_empty_set {
            return true;
        }
        if self.entries.len() <= tuning::TRIES_PER_LOOKUP * closure.size {
            return self.any_subset_of(&self.entries, closure, steps);
        }
        *steps += tuning::TRIES_PER_LOOKUP * closure.size / 2;
        let mut is_found = false;
        for &word in &closure.filled {
            let bits = closure.bits[word as usize];
            bit_set::for_each_in_word(word as usize, bits, &mut |member| {
                if !is_found && let Some(entries) = self.by_member.get(&narrow::<u32>(member)) {
                    is_found = self.any_subset_of(entries, closure, steps);
                }
            });
            if is_found {
                break;
            }
        }
        is_found
    }

    #[inline(always)]
    fn any_subset_of(&self, entries: &[Entry], closure: &Closure, steps: &mut usize) -> bool {
        for (tried, entry) in entries.iter().enumerate() {
            if !closure.has(entry.sample) {
                continue;
            }
            *steps += tuning::TRIES_PER_LOOKUP;
            let members = &self.members[entry.start as usize..entry.end as usize];
            if members.iter().all(|&member| closure.has(member)) {
                *steps += tried / 2;
                return true;
            }
        }
        *steps += entries.len() / 2;
        false
    }
}
