//! Tables of small integers inside a byte string, which compiles far faster than a list of literals.

/// Little-endian integers of one width.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub bytes: &'a [u8],
    pub width: usize,
}

/// The `WIDTH` bytes from `offset` on.
#[inline(always)]
pub(crate) const fn bytes_at<const WIDTH: usize>(bytes: &[u8], offset: usize) -> [u8; WIDTH] {
    match bytes.split_at(offset).1.first_chunk() {
        Some(chunk) => *chunk,
        None => panic!("a table is damaged"),
    }
}

impl Table<'_> {
    pub const EMPTY: Table<'static> = Table {
        bytes: &[],
        width: 1,
    };

    pub const fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => self.bytes[index] as usize,
            2 => u16::from_le_bytes(bytes_at(self.bytes, 2 * index)) as usize,
            _ => u32::from_le_bytes(bytes_at(self.bytes, 4 * index)) as usize,
        }
    }

    #[inline(always)]
    pub const fn get_u64(&self, index: usize) -> u64 {
        if self.width == 8 {
            u64::from_le_bytes(bytes_at(self.bytes, 8 * index))
        } else {
            self.get(index) as u64
        }
    }
}

/// Reads back, in order, what the compiler's table writer wrote.
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    const fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    pub const fn number(&mut self) -> usize {
        u32::from_le_bytes(bytes_at(self.take(4), 0)) as usize
    }

    pub const fn table(&mut self) -> Table<'a> {
        let width = self.number();
        let length = self.number();
        Table {
            bytes: self.take(length),
            width,
        }
    }
}
