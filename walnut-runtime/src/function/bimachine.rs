//! Finds the result of a function in two passes over the chunks of its arguments, with no search.
//!
//! The first pass follows the set of states that the automaton can be in, whatever the result. At
//! the far end, one member of the set completes an accepting path. The second pass follows that
//! path back, and reads the result off it. The compiler's `codegen/plan/bimachine.rs` works an
//! example.

use crate::array::Array;
use crate::layout::START;
use crate::machine::place_after;
use crate::reader::Reader;

#[derive(Clone, Copy)]
pub(super) struct Bimachine<'a> {
    sets: usize,
    members: usize,
    begins_low: bool,
    next_sets: Array<'a>,
    last_members: Array<'a>,
    sources: Array<'a>,
    results: Array<'a>,
}

impl<'a> Bimachine<'a> {
    /// `None` if a MACHINE follows instead.
    pub const fn read(reader: &mut Reader<'a>) -> Option<Self> {
        let sets = reader.number();
        if sets == 0 {
            return None;
        }
        Some(Bimachine {
            sets,
            members: reader.number(),
            begins_low: reader.flag(),
            next_sets: reader.array(),
            last_members: reader.array(),
            sources: reader.array(),
            results: reader.array(),
        })
    }

    /// Replaces the symbols of the arguments by the chunks of the result, if there is one.
    #[inline(always)]
    pub const fn solve(&self, symbols: &mut [u32]) -> bool {
        let places = symbols.len();
        let mut set = START;
        let mut read = 0;
        while read < places {
            let place = place_after(read, places, self.begins_low);
            let step = symbols[place] as usize * self.sets + set;
            symbols[place] = step as u32;
            set = self.next_sets.get(step);
            read += 1;
        }
        let Some(mut member) = self.last_members.get(set).checked_sub(1) else {
            return false;
        };
        while read > 0 {
            read -= 1;
            let place = place_after(read, places, self.begins_low);
            let entry = symbols[place] as usize * self.members + member;
            symbols[place] = self.results.get(entry) as u32;
            member = if self.sources.is_empty() {
                0
            } else {
                self.sources.get(entry)
            };
        }
        true
    }
}
