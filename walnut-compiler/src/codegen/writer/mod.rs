//! Serializes tables in the format that the runtime's `layout.rs` defines.
//!
//! The format has three types of field: a number, an array of integers, and plain bytes. This file
//! writes those, as the runtime's `Reader` reads them. `sections` writes a machine and the parts of
//! a plan as sequences of fields.

mod sections;

use walnut_automata::narrowing::narrow;

use crate::codegen::machine::bytes_to_hold;

#[derive(Default)]
pub(super) struct Writer {
    written: Vec<u8>,
}

impl Writer {
    pub fn number(&mut self, number: usize) {
        debug_assert!(u32::try_from(number).is_ok());
        self.written.extend(narrow::<u32>(number).to_le_bytes());
    }

    pub fn flag(&mut self, flag: bool) {
        self.number(flag.into());
    }

    /// Writes an array, in the narrowest integer type that holds all its entries.
    pub fn array<T: Copy + Into<u64>>(&mut self, entries: &[T]) {
        let largest = entries.iter().map(|&entry| entry.into()).max();
        let width = bytes_to_hold(largest.unwrap_or(0));
        self.number(width);
        self.number(width * entries.len());
        for &entry in entries {
            let bytes = entry.into().to_le_bytes();
            self.written.extend_from_slice(&bytes[..width]);
        }
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(size_of::<u8>());
        self.number(bytes.len());
        self.written.extend_from_slice(bytes);
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.written
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_array_is_its_width_its_size_and_its_entries() {
        let mut writer = Writer::default();
        writer.array(&[5u32, 256]);
        writer.number(7);
        let expected = [2, 0, 0, 0, 4, 0, 0, 0, 5, 0, 0, 1, 7, 0, 0, 0];
        assert_eq!(writer.into_bytes(), expected);
    }
}
