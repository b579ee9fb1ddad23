//! Writes the ORDERED section, for iteration, counting, and filling a slice with letters.
//!
//! Those want an msd automaton on natural numbers. To make one can explode, so there are several
//! forms to try, and the last stays in lsd.

use walnut_runtime::internal::{OrderedSource, Width};

use super::counts::Counts;
use super::reorder::{Domain, Form, in_form};
use super::writer::Writer;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::meter::{MeteredResult, Stop};
use crate::codegen::machine::Machine;
use crate::codegen::plan::Splitters;
use crate::logic::Literal;
use crate::numeration::Automaton;

/// The steps allowed for one try at a form. The result is optional, so it must not take long.
const FORM_FUEL: u64 = 20_000_000;
/// With fewer tuples than this before those of full length, an iteration may well get that far.
const FEW_SHORTER_TUPLES: u64 = 1 << 40;
/// With fewer tuples than this in all, it takes little time to pass over those beyond `u64::MAX`.
const MANY_TUPLES: u64 = 1 << 16;

pub(super) fn write(
    writer: &mut Writer,
    automaton: &Automaton,
    main_machine: &Machine,
    logic: Literal,
) -> Result<()> {
    let meter = logic.operations.meter();
    let mut forms = Forms {
        automaton,
        logic,
        failed: Vec::new(),
    };
    let mut source = forms.best(main_machine)?;
    let Some(machine) = source.machine(main_machine) else {
        writer.number(OrderedSource::Absent as usize);
        return Ok(());
    };
    let mut counts = Counts::new(machine, meter)?;
    if iteration_could_stall(main_machine, &counts)
        && let Some(bounded) =
            forms.first_of(&[Form::Msd(Domain::U64s), Form::AsItIs(Domain::U64s)])?
    {
        counts = Counts::new(&bounded, meter)?;
        source = Source::Own(bounded);
    }

    if let Source::Own(own_machine) = &source {
        writer.number(OrderedSource::OwnMachine as usize);
        writer.machine(own_machine);
    } else {
        writer.number(OrderedSource::MainMachine as usize);
    }
    let codecs = &source.machine(main_machine).unwrap_or(main_machine).codecs;
    writer.splitters(&Splitters::single_digits(codecs, Width::Bits64, meter)?);
    writer.bytes(&counts.reach);
    writer.number(counts.spacing);
    writer.array(&counts.kept);
    Ok(())
}

/// Which automaton serves.
enum Source {
    Absent,
    Main,
    Own(Machine),
}

impl Source {
    fn machine<'a>(&'a self, main: &'a Machine) -> Option<&'a Machine> {
        match self {
            Source::Absent => None,
            Source::Main => Some(main),
            Source::Own(own) => Some(own),
        }
    }
}

struct Forms<'a> {
    automaton: &'a Automaton,
    logic: Literal<'a>,
    /// Those that were too large.
    failed: Vec<Form>,
}

impl Forms<'_> {
    fn best(&mut self, main: &Machine) -> MeteredResult<Source> {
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
            return Ok(msd.map_or(Source::Absent, Source::Own));
        }
        if !is_signed {
            return Ok(Source::Main);
        }
        let naturals = self.first_of(&[Form::AsItIs(Domain::Naturals)])?;
        if naturals.is_none() {
            self.warn_of_slow_queries();
        }
        Ok(naturals.map_or(Source::Absent, Source::Own))
    }

    fn first_of(&mut self, forms: &[Form]) -> MeteredResult<Option<Machine>> {
        let meter = self.logic.operations.meter();
        for &form in forms {
            if self.failed.contains(&form) {
                continue;
            }
            let attempt = meter.attempt(FORM_FUEL, || {
                let automaton = in_form(self.automaton, form, self.logic);
                let built = automaton.and_then(|automaton| Machine::new(&automaton, meter));
                built.map_err(|error| error.stop().unwrap_or(Stop::TooLarge("")))
            });
            // Only the user's own limits are errors.
            if !matches!(attempt, Ok(None) | Err(Stop::TooLarge(_))) {
                return attempt;
            }
            self.failed.push(form);
        }
        Ok(None)
    }

    fn warn_of_slow_queries(&self) {
        let message = "`iter`, `next_from`, `nth` and `count_below` will try every number, \
                       since this predicate is too large to carry over to natural numbers";
        let hint = "if membership is all that is needed, make it a `fn`";
        let warning = Diagnostic::warning(message).hinting(hint);
        self.logic.operations.warnings.add(warning);
    }
}

/// Strings of full length also spell numbers beyond `u64::MAX`. With several arguments, an
/// iteration could search among those for ever, unless the automaton itself rules them out.
fn iteration_could_stall(machine: &Machine, counts: &Counts) -> bool {
    let [.., shorter, full] = counts.accepted[..] else {
        return false;
    };
    machine.tracks() > 1 && shorter < FEW_SHORTER_TUPLES && full >= MANY_TUPLES
}
