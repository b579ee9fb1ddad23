//! All sections of one predicate or word, as views into its bytes.
//!
//! For a `const` or `static` they are read at compile time, so a query pays nothing for it.

use crate::machine::Machine;
use crate::ordered::Ordered;
use crate::reader::Reader;
use crate::stride::Stride;

#[derive(Clone, Copy)]
pub(crate) struct Tables<'a, const N: usize> {
    pub machine: Machine<'a, N>,
    pub stride: Stride<'a>,
    /// `None` if it was not asked for, or was too large to build.
    pub ordered: Option<Ordered<'a, N>>,
}

impl<'a, const N: usize> Tables<'a, N> {
    pub const fn read(bytes: &'a [u8]) -> Self {
        let mut reader = Reader::new(bytes);
        let machine = Machine::read(&mut reader);
        let stride = Stride::read(&mut reader, machine.next);
        let ordered = Ordered::read(&mut reader, &machine);
        Tables {
            machine,
            stride,
            ordered,
        }
    }

    /// The label of the state that `values` lead to, by the fastest path that serves their systems.
    #[inline(always)]
    pub const fn label(&self, values: [u64; N]) -> usize {
        match self.stride.run(&self.machine, values) {
            Some(state) => self.machine.labels.get(state),
            None => self.machine.label_of_u64(values),
        }
    }
}
