//! Writes a machine and the parts of a plan, each as its section of the runtime's `layout.rs`.
//!
//! The fields carry no names, so each method must write them in exactly the order in which the
//! runtime's `read` of the same type takes them.

use walnut_automata::automata::Label;
use walnut_runtime::internal::{Chunking, Width};

use super::Writer;
use crate::codegen::codec::Codec;
use crate::codegen::full_table::StateNumber;
use crate::codegen::machine::Machine;
use crate::codegen::plan::{Bimachine, Chunker, Chunkers, Finder, Levels, Stride};

impl Writer {
    pub fn machine(&mut self, machine: &Machine) {
        self.machine_with(machine, &machine.next, &machine.labels);
    }

    /// A machine with these in place of its two tables, each of which may be empty.
    pub fn machine_with(&mut self, machine: &Machine, next: &[StateNumber], labels: &[Label]) {
        self.number(machine.tracks());
        self.number(machine.states());
        self.number(machine.dead());
        self.number(machine.alphabet.size() as usize);
        self.flag(machine.reads_lsd);
        self.array(next);
        self.array(labels);
        for codec in &machine.codecs {
            self.codec(codec);
        }
    }

    fn codec(&mut self, codec: &Codec) {
        self.number(codec.radix);
        self.flag(codec.is_signed);
        self.number(codec.valid_states());
        self.array(&codec.valid);
        self.array(&codec.accepts);
    }

    pub fn stride(&mut self, stride: &Stride) {
        self.chunkers(&stride.chunkers);
        self.number(stride.first_sink);
        let mut next = stride.next.clone();
        // If the states fit a byte, the table is padded so that any byte is a valid index into its
        // last column. Then rustc can drop the bounds checks of a query.
        if next
            .iter()
            .max()
            .is_some_and(|&state| state <= u8::MAX.into())
        {
            next.extend([0; u8::MAX as usize]);
        }
        self.array(&next);
    }

    /// A stride that reads no place. It only tells which tracks have negative numbers.
    pub fn idle_stride(&mut self, codecs: &[Codec]) {
        let (places, first_sink, chunk_of_zeros) = (0, 0, 0);
        self.number(places);
        self.number(places);
        for (track, codec) in codecs.iter().enumerate() {
            self.number(track);
            self.number(Chunking::Division as usize);
            self.number(codec.radix);
            self.flag(codec.is_signed);
            self.number(chunk_of_zeros);
            self.flag(false);
        }
        self.number(first_sink);
        self.bytes(&[]);
    }

    pub fn bimachine(&mut self, bimachine: &Bimachine) {
        self.chunkers(&bimachine.chunkers);
        self.number(bimachine.sets);
        self.number(bimachine.members);
        self.flag(bimachine.begins_low);
        self.array(&bimachine.next_sets);
        self.array(&bimachine.last_members);
        self.array(&bimachine.sources);
        self.array(&bimachine.results);
    }

    pub fn chunkers(&mut self, chunkers: &Chunkers) {
        self.number(chunkers.places(Width::Bits64));
        self.number(chunkers.places(Width::Bits128));
        for (track, chunker) in chunkers.by_track.iter().enumerate() {
            let same_as = chunkers.same_as(track);
            self.number(same_as);
            if same_as == track {
                self.chunker(chunker);
            }
        }
    }

    pub fn chunker(&mut self, chunker: &Chunker) {
        self.number(chunker.chunking as usize);
        self.number(chunker.radix());
        self.flag(chunker.is_signed);
        self.number(chunker.chunks.zero());
        self.flag(chunker.alternates());
        if let Some(levels) = &chunker.levels {
            self.levels(levels);
        }
    }

    fn levels(&mut self, levels: &Levels) {
        self.number(levels.rows);
        self.array(&levels.chunks);
        self.array(&levels.ranges);
        self.array(&levels.next_rows);
        self.finder(&levels.narrow);
        self.finder(&levels.wide);
    }

    fn finder(&mut self, finder: &Finder) {
        self.number(finder.places.start);
        self.number(finder.places.end);
        self.number(finder.buckets);
        self.number(finder.corrections);
        self.bytes(&finder.shifts);
        self.array(&finder.guesses);
        let mut bounds = Vec::new();
        for bound in &finder.bounds {
            bounds.extend_from_slice(&bound.to_le_bytes()[..finder.bytes_per_bound()]);
        }
        self.bytes(&bounds);
    }
}
