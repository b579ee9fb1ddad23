//! Refinement in the style of Hopcroft's algorithm, for automata on which Moore's rounds are slow.
//!
//! A signature can change only if a successor of the state has changed class. So when states change
//! class, we mark their predecessors as *stale*, and put the classes of those on a worklist.
//! Processing a class recomputes the signatures of its stale members only, and splits it
//! accordingly.
//!
//! When a class splits, its largest part keeps the old name, and only the other parts count as
//! having changed class. So each time a state changes class, its class is at least halved, which
//! can happen only `log n` times. On a chain, each split moves one state and makes one predecessor
//! stale, where a round of Moore's would visit them all.

use super::partition::Partition;
use crate::automata::{StateId, cost};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// The name of a class during this refinement: an index of `Worklist::spans`.
type ClassId = u32;

pub(super) fn refine(partition: &mut Partition, meter: &Meter) -> MeteredResult<()> {
    let predecessors = partition.dfa.predecessors(meter)?;
    let mut worklist = Worklist::new(&mut partition.class);
    while let Some(class) = worklist.pending.pop() {
        let cuts = worklist.sort_by_signature(class, partition, meter)?;
        let moved = worklist.split(class, &cuts, &mut partition.class);
        for state in moved {
            for source in predecessors.of(state) {
                worklist.mark_stale(source, partition.class_of(source));
            }
        }
    }
    for class in &mut partition.class {
        *class = worklist.representative(*class).as_u32();
    }
    Ok(())
}

/// Where a class lies in `Worklist::members`. Its stale members come last.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    first_stale: usize,
    end: usize,
}

#[derive(Clone, Copy)]
struct SignedState {
    signature: u64,
    state: StateId,
}

struct Worklist {
    /// All the states, class by class.
    members: Vec<StateId>,
    /// Where each state is in `members`.
    position: Vec<u32>,
    spans: Vec<Span>,
    /// The classes that have stale members.
    pending: Vec<ClassId>,
    /// Working space for the stale members of one class.
    signed: Vec<SignedState>,
}

impl Worklist {
    /// Renames the classes in `class_of` to [`ClassId`]s. Every state begins stale.
    fn new(class_of: &mut [u32]) -> Self {
        let mut members: Vec<StateId> = StateId::first(class_of.len()).collect();
        members.sort_by_key(|&state| class_of[state]);
        let same_class = |&one: &StateId, &other: &StateId| class_of[one] == class_of[other];
        let mut spans = Vec::new();
        let mut start = 0;
        for class in members.chunk_by(same_class) {
            let end = start + class.len();
            spans.push(Span {
                start,
                first_stale: start,
                end,
            });
            start = end;
        }
        let mut position = vec![0; members.len()];
        for (class, span) in (0..).zip(&spans) {
            for (index, &state) in (span.start..).zip(&members[span.start..span.end]) {
                class_of[state] = class;
                position[state] = narrow::<u32>(index);
            }
        }
        Worklist {
            pending: (0..narrow::<ClassId>(spans.len())).collect(),
            members,
            position,
            spans,
            signed: Vec::new(),
        }
    }

    fn representative(&self, class: ClassId) -> StateId {
        self.members[self.spans[class as usize].start]
    }

    /// Brings the members of `class` with equal signatures together. Returns the *cuts*: where each
    /// of those parts begins in `members`, and then where the last one ends.
    fn sort_by_signature(
        &mut self,
        class: ClassId,
        partition: &Partition,
        meter: &Meter,
    ) -> MeteredResult<Vec<usize>> {
        let span = self.spans[class as usize];
        debug_assert!(span.first_stale < span.end);
        let first_member = self.members[span.start];
        // The members that are not stale still agree with each other, so one speaks for them all.
        let has_fresh = span.start < span.first_stale;
        let fresh_signature = has_fresh.then(|| partition.signature(first_member));

        let stale = &self.members[span.first_stale..span.end];
        self.signed.clear();
        self.signed.extend(stale.iter().map(|&state| SignedState {
            signature: partition.signature(state),
            state,
        }));
        let degree = partition.dfa.row(first_member).len();
        meter.spend(cost::sort_by_signature(stale.len(), degree))?;
        // The states that turn out to agree with the fresh members go first, next to them.
        self.signed.sort_unstable_by_key(|signed| {
            let differs = Some(signed.signature) != fresh_signature;
            (differs, signed.signature)
        });

        let mut cuts = vec![span.start];
        let mut previous = fresh_signature.unwrap_or(self.signed[0].signature);
        for (index, signed) in (span.first_stale..).zip(&self.signed) {
            self.members[index] = signed.state;
            self.position[signed.state] = narrow::<u32>(index);
            if signed.signature != previous {
                cuts.push(index);
                previous = signed.signature;
            }
        }
        cuts.push(span.end);
        Ok(cuts)
    }

    /// Makes a class with no stale members of each part. Returns the states that changed class.
    fn split(&mut self, class: ClassId, cuts: &[usize], class_of: &mut [u32]) -> Vec<StateId> {
        let parts = cuts.array_windows().map(|&[start, end]| Span {
            start,
            first_stale: end,
            end,
        });
        let largest = parts.clone().max_by_key(|part| part.end - part.start);
        let largest = largest.expect("a class has at least one part");
        self.spans[class as usize] = largest;
        let mut moved = Vec::new();
        for part in parts.filter(|part| part.start != largest.start) {
            let new_class = narrow::<ClassId>(self.spans.len());
            self.spans.push(part);
            let members = &self.members[part.start..part.end];
            for &state in members {
                class_of[state] = new_class;
            }
            moved.extend_from_slice(members);
        }
        moved
    }

    /// Moves `state` among the stale members of its `class`, which then has to be looked at again.
    fn mark_stale(&mut self, state: StateId, class: ClassId) {
        let span = &mut self.spans[class as usize];
        let position = self.position[state] as usize;
        debug_assert!((span.start..span.end).contains(&position));
        let is_stale = position >= span.first_stale;
        let is_alone = span.end - span.start == 1;
        if is_stale || is_alone {
            return;
        }
        if span.first_stale == span.end {
            self.pending.push(class);
        }
        // The state changes places with the last fresh member.
        span.first_stale -= 1;
        let displaced = self.members[span.first_stale];
        self.members.swap(position, span.first_stale);
        self.position[displaced] = narrow::<u32>(position);
        self.position[state] = narrow::<u32>(span.first_stale);
    }
}
