//! Writes the ORDERED section, which serves `iter`, `next_from`, `nth`, `count_below` and `fill`.
//!
//! These queries go through the numbers in increasing order. That is simple for an msd automaton on
//! natural numbers, since its strings of one length sort as their numbers do. An lsd automaton has
//! to be reversed first, and one in a negative base has to be carried over to the positive base.
//! Either can make it exponentially larger. So each of these forms is tried in turn, with a limited
//! number of steps:
//!
//! 1. The msd automaton on all natural numbers. Often this is the main machine itself.
//! 2. The msd automaton on the `u64`s alone.
//! 3. For a predicate, the automaton on natural numbers in its original direction. Queries on an
//!    lsd automaton are slower by a factor of its number of states.
//!
//! If all fail, the section is absent and the runtime tries every number. `reorder` builds the
//! forms, and `counts` builds the table that is written after the chosen one.

use std::slice;

use walnut_automata::meter::{MeteredResult, Stop};
use walnut_automata::numeration::{Automaton, Direction, SystemName, Track};
use walnut_runtime::internal::{OrderedSource, Width};

use super::counts::Counts;
use super::reorder::{Domain, Form, cut_at_largest, in_form};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::codegen::codec::{Codec, longest};
use crate::codegen::machine::Machine;
use crate::codegen::plan::Chunkers;
use crate::codegen::tuning;
use crate::codegen::writer::Writer;
use crate::logic::Literal;

pub(super) fn write(
    writer: &mut Writer,
    automaton: &Automaton,
    main_machine: &Machine,
    logic: Literal,
) -> Result<()> {
    let meter = logic.operations.meter();
    let forms = Forms { automaton, logic };
    let mut source = forms.best(main_machine)?;
    let Some(machine) = source.machine(main_machine) else {
        writer.number(OrderedSource::Absent as usize);
        return Ok(());
    };
    let mut counts = Counts::new(machine, meter)?;
    let mut has_only_u64s = false;
    if needs_cutting_off(machine, &counts) {
        if let Some(bounded) = forms.bounded(machine)? {
            counts = Counts::new(&bounded, meter)?;
            source = Source::Separate(bounded);
            has_only_u64s = true;
        } else {
            forms.warn("`iter` may be very slow beside `u64::MAX`, since this predicate is too large to cut off there");
        }
    }

    if let Source::Separate(separate) = &source {
        writer.number(OrderedSource::SeparateMachine as usize);
        writer.machine(separate);
    } else {
        writer.number(OrderedSource::MainMachine as usize);
    }
    let codecs = &source.machine(main_machine).unwrap_or(main_machine).codecs;
    writer.chunkers(&Chunkers::single_digits(codecs, Width::Bits64, meter)?);
    writer.number(has_only_u64s.into());
    writer.bytes(&counts.reach);
    writer.number(counts.spacing);
    writer.array(&counts.kept);
    Ok(())
}

/// Which machine answers the ordered queries. This mirrors [`OrderedSource`], and holds the machine
/// if it is a separate one.
enum Source {
    Absent,
    Main,
    Separate(Machine),
}

impl Source {
    fn machine<'a>(&'a self, main: &'a Machine) -> Option<&'a Machine> {
        match self {
            Source::Absent => None,
            Source::Main => Some(main),
            Source::Separate(machine) => Some(machine),
        }
    }
}

struct Forms<'a> {
    automaton: &'a Automaton,
    logic: Literal<'a>,
}

impl Forms<'_> {
    fn best(&self, main: &Machine) -> MeteredResult<Source> {
        // A predicate with arguments can be iterated over, and a word with one index can fill a
        // slice.
        if main.tracks() == 0 || (main.is_word && main.tracks() > 1) {
            return Ok(Source::Absent);
        }
        let is_signed = main.codecs.iter().any(|codec| codec.is_signed);
        if !is_signed && !main.reads_lsd {
            return Ok(Source::Main);
        }
        let msd = self.first_of(&[Form::Msd(Domain::Naturals), Form::Msd(Domain::U64s)])?;
        // A word is filled well enough one letter at a time.
        if msd.is_some() || main.is_word {
            return Ok(msd.map_or(Source::Absent, Source::Separate));
        }
        if !is_signed {
            return Ok(Source::Main);
        }
        let naturals = self.first_of(&[Form::SameDirection(Domain::Naturals)])?;
        if naturals.is_none() {
            self.warn(
                "`iter`, `next_from`, `nth` and `count_below` will try every number, \
                 since this predicate is too large to carry over to natural numbers",
            );
        }
        Ok(naturals.map_or(Source::Absent, Source::Separate))
    }

    /// A machine that agrees with `machine` on the `u64`s and accepts no larger number, if one can
    /// be built quickly.
    fn bounded(&self, machine: &Machine) -> MeteredResult<Option<Machine>> {
        if machine.reads_lsd {
            return self.first_of(&[Form::SameDirection(Domain::U64s)]);
        }
        let meter = self.logic.operations.meter();
        self.attempt(|| cut_at_largest(machine, &self.tracks_on_naturals()?, meter))
    }

    fn tracks_on_naturals(&self) -> Result<Vec<Track>> {
        let meter = self.logic.operations.meter();
        let mut tracks = Vec::new();
        for system in self.automaton.tracks.iter().filter_map(Track::system) {
            let name = SystemName::new(Direction::Msd, system.name().without_negatives().family);
            tracks.push(Track::Number(self.logic.library.system(&name, meter)?));
        }
        Ok(tracks)
    }

    fn first_of(&self, forms: &[Form]) -> MeteredResult<Option<Machine>> {
        for &form in forms {
            if let Some(machine) = self.attempt(|| in_form(self.automaton, form, self.logic))? {
                return Ok(Some(machine));
            }
        }
        Ok(None)
    }

    fn attempt(&self, build: impl FnOnce() -> Result<Automaton>) -> MeteredResult<Option<Machine>> {
        let meter = self.logic.operations.meter();
        let attempt = meter.attempt(tuning::FORM_FUEL, || {
            let built = build().and_then(|automaton| Machine::new(&automaton, meter));
            built.map_err(|error| error.stop().unwrap_or(Stop::TooLarge("")))
        });
        // A form that is too large is merely passed over. Only a budget that the user set is an
        // error.
        match attempt {
            Err(Stop::TooLarge(_)) => Ok(None),
            _ => attempt,
        }
    }

    fn warn(&self, message: &str) {
        let hint = "if membership is all that is needed, make it a `fn`";
        let warning = Diagnostic::warning(message).hinting(hint);
        self.logic.operations.warnings.add(warning);
    }
}

/// Whether the machine should be cut off at `u64::MAX`.
///
/// The strings that are as long as `u64::MAX` may also spell larger numbers. With several
/// arguments, an iteration that gets that far could search among those tuples almost for ever, and
/// cannot use the counts to skip them. It gets that far if the tuples of shorter strings are few
/// enough to skip, or if one track reaches its limit before the others.
fn needs_cutting_off(machine: &Machine, counts: &Counts) -> bool {
    let [.., shorter, full] = counts.accepted[..] else {
        return false;
    };
    let lengths = || {
        machine
            .codecs
            .iter()
            .map(|codec| longest(slice::from_ref(codec), Width::Bits64))
    };
    let has_shorter_track = lengths().min() < lengths().max();
    let fills_its_digits = |codec: &Codec| {
        let is_power_of_two = codec.is_base() && codec.radix.is_power_of_two();
        is_power_of_two && u64::BITS.is_multiple_of(codec.radix.ilog2())
    };
    let is_near = shorter < u64::MAX && !machine.codecs.iter().all(fills_its_digits);
    machine.tracks() > 1 && full >= tuning::MANY_TUPLES && (has_shorter_track || is_near)
}
