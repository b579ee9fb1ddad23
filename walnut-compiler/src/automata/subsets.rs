//! The subset construction (Rabin and Scott), which can be suspended when its fuel runs out.

use std::sync::Arc;

use super::intern::SliceTable;
use super::row_batch::RowBatch;
use super::sets::vectorized;
use super::stepper::{Scratch, Stepper};
use super::{Alphabet, Dfa};
use crate::base::meter::{Meter, MeteredResult};
use crate::base::parallel::map_chunks;

/// A batch of this many steps outweighs starting a thread.
const PARALLEL_STEPS: usize = 1 << 17;

pub(super) struct Subsets {
    stepper: Arc<Stepper>,
    sets: SliceTable,
    dfa: Dfa,
    scratch: Scratch,
    current: Vec<u64>,
    steps: usize,
}

impl Subsets {
    pub fn new(stepper: Arc<Stepper>) -> Self {
        let mut sets = SliceTable::new();
        sets.intern(&stepper.compact(&stepper.start));
        let dfa = Dfa::under_construction(Alphabet::single(stepper.symbols as u32));
        Subsets {
            scratch: stepper.scratch(),
            stepper,
            sets,
            dfa,
            current: Vec::new(),
            steps: 0,
        }
    }

    pub fn found(&self) -> usize {
        self.sets.len()
    }

    /// Goes on from where the fuel last ran out, and returns the minimal automaton.
    pub fn run(&mut self, meter: &Meter) -> MeteredResult<Dfa> {
        vectorized(
            #[inline(always)]
            || {
                while self.dfa.states() < self.sets.len() {
                    let waiting = self.sets.len() - self.dfa.states();
                    let each = self.steps / self.dfa.states().max(1) + 1;
                    let steps =
                        if meter.threads() > 1 && waiting > 1 && waiting * each >= PARALLEL_STEPS {
                            self.expand_batch(
                                waiting.min(
                                    (2 * meter.threads() * PARALLEL_STEPS).div_ceil(each).max(2),
                                ),
                                meter,
                            )?
                        } else {
                            self.expand_one(meter)?
                        };
                    self.steps += steps;
                    meter.grow(steps, self.sets.len())?;
                }
                Ok(())
            },
        )?;
        let dfa = std::mem::replace(&mut self.dfa, Dfa::nothing(Alphabet::no_tracks()));
        self.sets.release_contents();
        meter.finish(|| dfa.minimized(meter))
    }

    #[inline(always)]
    fn expand_one(&mut self, meter: &Meter) -> MeteredResult<usize> {
        let Subsets {
            stepper,
            sets,
            dfa,
            scratch,
            current,
            ..
        } = self;
        sets.make_room(stepper.symbols, meter)?;
        current.clear();
        current.extend_from_slice(sets.get(dfa.states() as u32));
        let known = dfa.transitions();
        let (label, steps) = stepper.successors(
            current,
            scratch,
            #[inline(always)]
            |symbol, next| dfa.push_edge(symbol, sets.intern(next)),
        );
        dfa.end_state(label)?;
        Ok(steps + 6 * (dfa.transitions() - known))
    }

    /// Threads step sets and look the results up; new ones are then numbered in order, as one thread would.
    #[inline(never)]
    fn expand_batch(&mut self, batch: usize, meter: &Meter) -> MeteredResult<usize> {
        let stepper = &*self.stepper;
        let sets = &self.sets;
        let done = self.dfa.states();
        let parts = map_chunks(done..done + batch, meter.threads(), |states| {
            let mut part = Part {
                rows: RowBatch::new(),
                words: Vec::new(),
                steps: 0,
            };
            let mut scratch = stepper.scratch();
            vectorized(
                #[inline(always)]
                || {
                    for state in states {
                        let (label, steps) = stepper.successors(
                            sets.get(state as u32),
                            &mut scratch,
                            #[inline(always)]
                            |symbol, next| {
                                if let Some(target) = sets.find(next) {
                                    part.rows.push_edge(symbol, target);
                                } else {
                                    let start = part.words.len();
                                    part.words.extend_from_slice(next);
                                    part.rows.push_open_edge(symbol, start..part.words.len());
                                }
                            },
                        );
                        part.rows.end_state(label);
                        part.steps += steps;
                    }
                },
            );
            part
        });
        let mut steps = 0;
        for part in parts {
            self.sets.make_room(part.rows.open_edges(), meter)?;
            steps += part.steps + 6 * part.rows.transitions();
            part.rows
                .append_to(&mut self.dfa, |set| self.sets.intern(&part.words[set]))?;
        }
        Ok(steps)
    }
}

/// What one thread made of its share of a batch.
struct Part {
    rows: RowBatch<std::ops::Range<usize>>,
    words: Vec<u64>,
    steps: usize,
}
