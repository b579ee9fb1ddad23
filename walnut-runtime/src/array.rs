//! Arrays of small integers, read in place from a byte string so that nothing is copied or aligned.

/// Little-endian integers of one width.
#[derive(Clone, Copy)]
pub(crate) struct Array<'a> {
    pub bytes: &'a [u8],
    /// The bytes of an entry: 1, 2, 4 or 8.
    pub width: usize,
}

impl<'a> Array<'a> {
    pub const EMPTY: Array<'static> = Array {
        bytes: &[],
        width: 1,
    };

    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    /// An entry of an array whose entries have at most 4 bytes.
    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => self.bytes[index] as usize,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
        }
    }

    /// An entry of an array of any width.
    #[inline(always)]
    pub const fn get_u64(&self, index: usize) -> u64 {
        if self.width == 8 {
            u64::from_le_bytes(self.bytes.as_chunks().0[index])
        } else {
            self.get(index) as u64
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_little_endian_in_every_width() {
        let bytes = &[1, 2, 3, 4, 5, 6, 7, 8];
        assert_eq!(Array { bytes, width: 1 }.get(1), 0x02);
        assert_eq!(Array { bytes, width: 2 }.get(2), 0x0605);
        assert_eq!(Array { bytes, width: 4 }.get_u64(1), 0x0807_0605);
        assert_eq!(Array { bytes, width: 8 }.get_u64(0), 0x0807_0605_0403_0201);
    }
}
