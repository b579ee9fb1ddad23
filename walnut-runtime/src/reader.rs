//! Reads the fields of the [layout](crate::layout) one after another.
//!
//! The bytes come from the compiler of the same version, so a field that is cut short is a panic.

use crate::array::Array;

pub(crate) struct Reader<'a> {
    unread: &'a [u8],
}

impl<'a> Reader<'a> {
    pub const fn new(bytes: &'a [u8]) -> Self {
        Reader { unread: bytes }
    }

    pub const fn number(&mut self) -> usize {
        let bytes = self.take(size_of::<u32>());
        u32::from_le_bytes(bytes.as_chunks().0[0]) as usize
    }

    pub const fn flag(&mut self) -> bool {
        self.number() != 0
    }

    pub const fn array(&mut self) -> Array<'a> {
        let width = self.number();
        let size = self.number();
        let bytes = self.take(size);
        Array { bytes, width }
    }

    pub const fn bytes(&mut self) -> &'a [u8] {
        self.array().bytes
    }

    const fn take(&mut self, size: usize) -> &'a [u8] {
        let (taken, rest) = self.unread.split_at(size);
        self.unread = rest;
        taken
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_follow_one_another() {
        let mut reader = Reader::new(&[2, 0, 0, 0, 4, 0, 0, 0, 5, 0, 0, 1, 7, 0, 0, 0]);
        let array = reader.array();
        assert_eq!([array.get(0), array.get(1)], [5, 256]);
        assert_eq!(reader.number(), 7);
    }
}
