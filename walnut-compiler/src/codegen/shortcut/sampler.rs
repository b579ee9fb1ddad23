//! Evaluates a machine at small inputs, for the search for a shortcut.
//!
//! The search may take many thousands of samples, and the compiler's encoding of integers of any
//! length would be slow for that. So the sampler writes the tables of a chunker for each track, and
//! has the runtime find the digits as it would for a query.

use walnut_automata::automata::{Label, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, Track};
use walnut_runtime::internal::{self as runtime, Integer, Width, place_after};

use crate::codegen::machine::Machine;
use crate::codegen::plan::{Chunker, Chunkers};
use crate::codegen::tuning;
use crate::codegen::writer::Writer;

/// The largest value that a track may be given, unless it is in base 2. In another system a larger
/// value might need more places than the sampler reads.
pub(super) const LARGEST_SAMPLE: u128 = 1 << 20;
/// What it costs to find one digit and to read it.
const STEPS_PER_DIGIT: usize = 2;

// The search for a period takes fewer than four samples for each key, and the example of a key
// lies less than two periods beyond the irregular start.
const _: () = {
    let last_sample = tuning::FIRST_SAMPLE + tuning::FEWEST_SAMPLES + 4 * tuning::MOST_KEYS;
    let last_example = tuning::LONGEST_PREPERIOD + 2 * tuning::MOST_KEYS;
    assert!(last_sample as u128 <= LARGEST_SAMPLE && last_example as u128 <= LARGEST_SAMPLE);
};

pub(super) struct Sampler<'a> {
    machine: &'a Machine,
    /// The tables of a chunker for each track.
    chunkers: Vec<Vec<u8>>,
    /// The number of digits that is enough for [`LARGEST_SAMPLE`] on every track.
    places: usize,
    meter: &'a Meter<'a>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        automaton: &Automaton,
        machine: &'a Machine,
        meter: &'a Meter,
    ) -> MeteredResult<Self> {
        let mut places = 0;
        for system in automaton.tracks.iter().filter_map(Track::system) {
            let digits = system.encode(&LARGEST_SAMPLE.into(), meter)?;
            places = places.max(digits.expect("a system of a machine has a codec").len());
        }
        let chunkers = Chunkers::single_digits(&machine.codecs, Width::Bits64, meter)?;
        Ok(Sampler {
            machine,
            chunkers: chunkers
                .by_track
                .iter()
                .map(|chunker| tables_of(chunker))
                .collect(),
            places,
            meter,
        })
    }

    pub fn label(&self, values: &[u128]) -> MeteredResult<Label> {
        let bits = values
            .iter()
            .map(|value| u128::BITS - value.leading_zeros());
        let places = self.places.max(bits.max().unwrap_or(0) as usize);
        self.meter.spend(STEPS_PER_DIGIT * places * values.len())?;
        let mut symbols = vec![0; places];
        for (tables, &value) in self.chunkers.iter().zip(values) {
            let width = if value > u64::MAX.into() {
                Width::Bits128
            } else {
                Width::Bits64
            };
            runtime::Chunker::from_tables(tables).append(
                Integer::unsigned(value),
                width,
                &mut symbols,
            );
        }
        let mut state = 0;
        for read in 0..places {
            let place = place_after(read, places, self.machine.reads_lsd);
            state = self.machine.column(Symbol::new(symbols[place]))[state] as usize;
        }
        Ok(self.machine.labels[state])
    }
}

fn tables_of(chunker: &Chunker) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.chunker(chunker);
    writer.into_bytes()
}
