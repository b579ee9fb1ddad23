//! Builds the tables with which a function finds its result in two passes, without a search.
//!
//! The automaton of a function reads the arguments and the result together. Given only the
//! arguments it is nondeterministic, since a digit of the result may depend on digits that are
//! still to come. Schützenberger's *bimachine* removes the guessing by reading the input once in
//! each direction. The first pass runs the subset construction, and so finds the set of states that
//! are possible after each digit. The second pass starts from an accepting state of the last set,
//! and traces back the path that led to it. The result is read off that path.
//!
//! Take `m = n + 1` in base 2, read from the most significant digit. In state A the two numbers
//! have been equal so far. The digits `[0,1]` lead to the accepting state B, which then allows only
//! `[1,0]`. For `n = 101` the passes are:
//!
//! ```text
//! digit of n            1        0         1
//! first pass     {A} -> {A} -> {A, B} -> {A, B}
//! second pass     A  <-  A  <-    B   <-    B
//! digit of m            1        1         0
//! ```
//!
//! `first_pass` does the subset construction for single digits. This module chooses its direction,
//! and composes its steps so that each lookup reads a chunk. The runtime's `function/bimachine.rs`
//! runs the passes.

use rustc_hash::FxHashMap;
use walnut_automata::automata::{Alphabet, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::Width;

use super::chunkers::{Chunkers, Purpose, TableSize, tuples_of};
use super::first_pass::FirstPass;
use crate::codegen::machine::{Machine, bytes_to_hold};
use crate::codegen::tuning;

pub(in crate::codegen) struct Bimachine {
    /// A chunker for each argument, and a last one for the result.
    pub chunkers: Chunkers,
    /// The number of sets of states that the first pass can reach.
    pub sets: usize,
    /// The number of states in the largest set. A *member* is a state's position within its set.
    pub members: usize,
    /// Whether the first pass begins at the lowest place.
    pub begins_low: bool,
    /// The next set, for each tuple of chunks of the arguments and each set.
    pub next_sets: Vec<u32>,
    /// For each set, 1 plus the member at which the second pass begins, or 0 if there is no result.
    pub last_members: Vec<u32>,
    /// For each tuple, set and member of the next set: the member that leads to it. This is empty
    /// if no set has more than one member.
    pub sources: Vec<u32>,
    /// With the same indices as `sources`: the chunk of the result along that path.
    pub results: Vec<u32>,
}

impl Bimachine {
    /// The last track of `machine` must be determined by the others. Returns `None` if the tables
    /// would be too large.
    pub fn new(
        machine: &Machine,
        width: Width,
        size: TableSize,
        meter: &Meter,
    ) -> MeteredResult<Option<Bimachine>> {
        let mut most_entries =
            tuning::BIMACHINE_ENTRIES.max(tuning::BIMACHINE_ENTRIES_PER_CELL * machine.next.len());
        let mut smallest = None;
        // Carries come from the low end, so a pass that begins there usually has fewer and smaller
        // sets. The other direction is kept only if it needs fewer entries.
        for begins_low in [true, false] {
            if let Some(pass) = FirstPass::new(machine, begins_low, most_entries, meter)? {
                most_entries = pass.entries() - 1;
                smallest = Some((pass, begins_low));
            }
        }
        let Some((pass, begins_low)) = smallest else {
            return Ok(None);
        };

        let arguments = machine.tracks() - 1;
        let bytes_for = |values: usize| bytes_to_hold(values as u64 - 1);
        let source_bytes = if pass.members > 1 {
            bytes_for(pass.members)
        } else {
            0
        };
        let table_bytes = |counts: &[usize]| {
            let entry = source_bytes + bytes_for(counts[arguments]);
            let step = bytes_for(pass.sets()) + pass.members * entry;
            tuples_of(&counts[..arguments]).saturating_mul(pass.sets() * step)
        };
        let purpose = Purpose {
            codecs: &machine.codecs,
            width,
            size,
            most_digits: usize::MAX,
            table_bytes: &table_bytes,
        };
        let last_member =
            |member: &Option<usize>| member.map_or(0, |member| narrow::<u32>(member) + 1);
        let mut bimachine = Bimachine {
            chunkers: Chunkers::best(&purpose, meter)?,
            sets: pass.sets(),
            members: pass.members,
            begins_low,
            next_sets: Vec::new(),
            last_members: pass.last_members.iter().map(last_member).collect(),
            sources: Vec::new(),
            results: Vec::new(),
        };
        let digits = Alphabet::new(machine.alphabet.radices()[..arguments].to_vec())?;
        let strings = bimachine.chunkers.strings(&digits, arguments, begins_low)?;
        bimachine.tabulate(&pass, &strings, meter)?;
        Ok(Some(bimachine))
    }

    /// Fills the tables. `strings` has the digits of each tuple of chunks, in the order of the
    /// first pass.
    fn tabulate(
        &mut self,
        pass: &FirstPass,
        strings: &[Vec<Symbol>],
        meter: &Meter,
    ) -> MeteredResult<()> {
        let result = self
            .chunkers
            .by_track
            .last()
            .expect("a function has a result")
            .clone();
        let chunk_of = |index| (&result.chunks.get(index).digits[..], narrow::<u32>(index));
        let chunks: FxHashMap<&[usize], u32> = (0..result.radix()).map(chunk_of).collect();
        for string in strings {
            meter.spend(string.len() * self.sets * (self.members + 1))?;
            for mut set in 0..self.sets {
                let mut steps = Vec::new();
                for &symbol in string {
                    steps.push(pass.step(set, symbol));
                    set = steps[steps.len() - 1].next_set;
                }
                self.next_sets.push(narrow::<u32>(set));
                let entries = self.results.len() + self.members;
                for mut member in 0..steps[steps.len() - 1].sources.len() {
                    let mut digits = Vec::new();
                    for step in steps.iter().rev() {
                        digits.push(step.sources[member].digit);
                        member = step.sources[member].member;
                    }
                    if !self.begins_low {
                        digits.reverse();
                    }
                    self.sources.push(narrow::<u32>(member));
                    self.results.push(chunks[&digits[..]]);
                }
                self.sources.resize(entries, 0);
                self.results.resize(entries, 0);
            }
        }
        if self.members == 1 {
            self.sources.clear();
        }
        Ok(())
    }
}
