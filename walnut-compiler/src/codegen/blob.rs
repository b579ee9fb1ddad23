//! Writes the numbers and tables that the runtime's `Reader` reads.

#[derive(Default)]
pub(super) struct Blob {
    pub bytes: Vec<u8>,
}

/// The bytes of the narrowest integer that holds `most`.
pub(super) fn width(most: u64) -> usize {
    [1, 2, 4]
        .into_iter()
        .find(|&bytes| most >> (8 * bytes) == 0)
        .unwrap_or(8)
}

impl Blob {
    pub fn number(&mut self, number: usize) {
        self.bytes.extend((number as u32).to_le_bytes());
    }

    pub fn table<T: Copy + Into<u64>>(&mut self, entries: &[T]) {
        let width = width(entries.iter().map(|&entry| entry.into()).max().unwrap_or(0));
        self.number(width);
        self.number(width * entries.len());
        for &entry in entries {
            self.bytes
                .extend_from_slice(&entry.into().to_le_bytes()[..width]);
        }
    }

    pub fn raw(&mut self, bytes: &[u8]) {
        self.number(1);
        self.number(bytes.len());
        self.bytes.extend_from_slice(bytes);
    }
}
