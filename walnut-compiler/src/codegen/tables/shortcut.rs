//! Writes the SHORTCUT section, which gives the label of an input from its key.
//!
//! If all keys but one have the same label, the section holds only that key and the two labels.

use crate::codegen::shortcut::Shortcut;
use crate::codegen::writer::Writer;

pub(super) fn write(writer: &mut Writer, shortcut: Option<&Shortcut>) {
    writer.flag(shortcut.is_some());
    let Some(shortcut) = shortcut else { return };
    writer.number(shortcut.least);
    for digest in &shortcut.digests {
        writer.number(digest.summary as usize);
        writer.number(digest.modulus);
    }
    match shortcut.lone_key() {
        Some(lone) => {
            writer.number(lone.key + 1);
            writer.array(&[lone.other_label, lone.label]);
        }
        None => {
            writer.number(0);
            writer.array(&shortcut.labels);
        }
    }
}
