//! Writes a MACHINE section with its CODECs: all that a query needs to read one digit at a time.

use num_bigint::BigUint;

use super::writer::Writer;
use crate::codegen::codec::Codec;
use crate::codegen::machine::Machine;

pub(super) fn write(writer: &mut Writer, machine: &Machine) {
    // The dead state is the last. Without one, this is the number of no state.
    let dead = machine.states() - usize::from(machine.has_dead);
    writer.number(machine.tracks());
    writer.number(machine.states());
    writer.number(dead);
    writer.number(machine.alphabet.size() as usize);
    writer.number(usize::from(machine.reads_lsd));
    writer.array(&machine.next);
    writer.array(&machine.labels);
    for codec in &machine.codecs {
        write_codec(writer, codec);
    }
}

fn write_codec(writer: &mut Writer, codec: &Codec) {
    let mut counts = Vec::new();
    for count in codec.counts.iter().flatten() {
        push_count(&mut counts, count);
    }
    writer.number(codec.encoding as usize);
    writer.number(codec.radix);
    writer.number(codec.length_64);
    writer.number(codec.length_128);
    writer.number(codec.valid_states());
    writer.array(&codec.valid);
    writer.bytes(&counts);
}

fn push_count(bytes: &mut Vec<u8>, count: &BigUint) {
    let narrow = u128::try_from(count).ok();
    let overflows = narrow.is_none();
    bytes.extend_from_slice(&narrow.unwrap_or(0).to_le_bytes());
    bytes.push(u8::from(overflows));
}
