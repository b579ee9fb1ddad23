//! Writes the ORDERED section, for iteration, counting, and filling a slice with letters.
//!
//! Those need strings to sort as their numbers do. If the machine's strings do not, the automaton
//! is reordered, which can explode. The section is then left out, and the runtime tries every
//! number.

use walnut_runtime::internal::OrderedSource;

use super::machine_section;
use super::reorder::Domain;
use super::writer::Writer;
use crate::base::diagnostic::Result;
use crate::base::meter::{Meter, MeteredResult, Stop};
use crate::codegen::codec::Codec;
use crate::codegen::machine::Machine;
use crate::numeration::Automaton;

/// The size budget of the counts. Without them, counting visits the members one by one.
const MOST_COUNT_BYTES: usize = 4 << 20;
/// The steps allowed for one try at reordering. The result is optional, so it must not take long.
const REORDER_FUEL: u64 = 20_000_000;
/// With fewer tuples than this before those of full length, an iteration may well get that far.
const FEW_SHORTER_TUPLES: u64 = 1 << 40;
/// With fewer tuples than this in all, it takes little time to pass over those beyond `u64::MAX`.
const MANY_TUPLES: u64 = 1 << 16;

/// Builds the automaton whose strings are in numerical order.
type Reorder<'a> = dyn FnMut(Domain) -> Result<Automaton> + 'a;

pub(super) fn write(
    writer: &mut Writer,
    main_machine: &Machine,
    reorder: &mut Reorder,
    meter: &Meter,
) -> Result<()> {
    if !has_ordered_queries(main_machine) {
        write_absent(writer);
        return Ok(());
    }
    let mut own_machine = None;
    if !is_in_order(main_machine) {
        own_machine = try_reorder(reorder, Domain::Naturals, meter)?;
        if own_machine.is_none() {
            own_machine = try_reorder(reorder, Domain::U64s, meter)?;
        }
        if own_machine.is_none() {
            write_absent(writer);
            return Ok(());
        }
    }

    let machine = own_machine.as_ref().unwrap_or(main_machine);
    let mut counts = accepted_counts(machine, meter)?;
    if iteration_could_stall(machine, &counts)
        && let Some(bounded) = try_reorder(reorder, Domain::U64s, meter)?
    {
        counts = accepted_counts(&bounded, meter)?;
        own_machine = Some(bounded);
    }

    match &own_machine {
        Some(own_machine) => {
            writer.number(OrderedSource::OwnMachine as usize);
            machine_section::write(writer, own_machine);
            write_counts(writer, own_machine, &counts);
        }
        None => {
            writer.number(OrderedSource::MainMachine as usize);
            write_counts(writer, main_machine, &counts);
        }
    }
    Ok(())
}

pub(super) fn write_absent(writer: &mut Writer) {
    writer.number(OrderedSource::Absent as usize);
}

/// Writes the fields `length`, `reach` and `counts`.
fn write_counts(writer: &mut Writer, machine: &Machine, counts: &[u64]) {
    // Only a predicate of one argument can be asked to count.
    let keeps_counts = machine.tracks() == 1 && size_of_val(counts) <= MOST_COUNT_BYTES;
    writer.number(machine.length_64());
    writer.bytes(&nonzero_bits(counts));
    writer.array(if keeps_counts { counts } else { &[] });
}

fn is_in_order(machine: &Machine) -> bool {
    !machine.reads_lsd && !machine.codecs.iter().any(Codec::is_signed)
}

/// A predicate with arguments can be iterated over, and a word with one index can fill a slice.
fn has_ordered_queries(machine: &Machine) -> bool {
    if machine.is_word {
        machine.tracks() == 1
    } else {
        machine.tracks() > 0
    }
}

/// `None` if it takes too long, is too large, or fails for any cause but the user's own limits.
fn try_reorder(
    reorder: &mut Reorder,
    domain: Domain,
    meter: &Meter,
) -> MeteredResult<Option<Machine>> {
    let attempt = meter.attempt(REORDER_FUEL, || {
        let built = reorder(domain).and_then(|automaton| Machine::new(&automaton, meter));
        built.map_err(|error| error.stop().unwrap_or(Stop::TooLarge("")))
    });
    match attempt {
        Err(Stop::TooLarge(_)) => Ok(None),
        other => other,
    }
}

/// Strings of full length also spell numbers beyond `u64::MAX`. With several arguments, an
/// iteration could search among those for ever, unless the automaton itself rules them out.
fn iteration_could_stall(machine: &Machine, counts: &[u64]) -> bool {
    if machine.tracks() <= 1 {
        return false;
    }
    let accepted_from_start = |length: usize| counts[length * machine.states()];
    let full_length = machine.length_64();
    accepted_from_start(full_length - 1) < FEW_SHORTER_TUPLES
        && accepted_from_start(full_length) >= MANY_TUPLES
}

/// For each length up to that of a `u64` and each state, the strings that are accepted from there,
/// up to `u64::MAX`. A word needs none.
fn accepted_counts(machine: &Machine, meter: &Meter) -> MeteredResult<Vec<u64>> {
    if machine.is_word {
        return Ok(Vec::new());
    }
    let states = machine.states();
    let full_length = machine.length_64();
    let cells = states * (full_length + 1);
    meter.reserve(size_of::<u64>() * cells)?;
    // A predicate's labels are 0 and 1, which are the counts of the empty string.
    let mut counts: Vec<u64> = machine.labels.iter().map(|&label| label.into()).collect();
    counts.resize(cells, 0);
    for length in 0..full_length {
        // An addition counts as half a step.
        meter.spend(machine.next.len() / 2)?;
        let (shorter, longer) = counts[length * states..].split_at_mut(states);
        for column in machine.columns() {
            for (count, &next) in longer.iter_mut().zip(column) {
                *count = count.saturating_add(shorter[next as usize]);
            }
        }
    }
    Ok(counts)
}

/// A bit for each count, lowest first, that tells whether it is above zero.
fn nonzero_bits(counts: &[u64]) -> Vec<u8> {
    let mut bytes = vec![0; counts.len().div_ceil(8)];
    for (index, &count) in counts.iter().enumerate() {
        bytes[index / 8] |= u8::from(count != 0) << (index % 8);
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_are_packed_lowest_first() {
        assert_eq!(nonzero_bits(&[3, 0, 1, 0, 0, 0, 0, 0, 0, 9]), [0b101, 0b10]);
    }
}
