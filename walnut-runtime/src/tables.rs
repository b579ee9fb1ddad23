//! All sections of one predicate or word, as views into its bytes.
//!
//! For a `const` or `static` they are read at compile time, so a query pays nothing for it.

use crate::integer::{Integer, Width};
use crate::layout::REJECTS;
use crate::machine::Machine;
use crate::ordered::Ordered;
use crate::reader::Reader;
use crate::shortcut::Shortcut;
use crate::stride::Stride;

#[derive(Clone, Copy)]
pub(crate) struct Tables<'a, const N: usize> {
    pub machine: Machine<'a, N>,
    pub shortcut: Option<Shortcut<'a, N>>,
    pub stride: Stride<'a, N>,
    /// `None` if it was not asked for, or was too large to build.
    pub ordered: Option<Ordered<'a, N>>,
}

impl<'a, const N: usize> Tables<'a, N> {
    pub const fn read(bytes: &'a [u8]) -> Self {
        let mut reader = Reader::new(bytes);
        let machine = Machine::read(&mut reader);
        let shortcut = Shortcut::read(&mut reader);
        let stride = Stride::read(&mut reader, &machine);
        let ordered = Ordered::read(&mut reader, &machine);
        Tables {
            machine,
            shortcut,
            stride,
            ordered,
        }
    }

    /// The label of the state that `values` lead to.
    #[inline(always)]
    pub const fn label(&self, values: [Integer; N], width: Width) -> usize {
        if !self.stride.chunkers.can_spell(&values) {
            return REJECTS;
        }
        match &self.shortcut {
            Some(shortcut) if shortcut.holds_at(&values) => shortcut.label(&values, width),
            _ => self.machine.labels.get(self.stride.run(values, width)),
        }
    }

    #[inline(always)]
    pub const fn label_of_u64s(&self, values: [u64; N]) -> usize {
        self.label(Integer::of_u64s(values), Width::Bits64)
    }
}
