//! A list of byte strings as one byte string: each part follows its length, a little-endian `u64`.
//!
//! A part may be such a list itself. That is all the structure that an entry needs, and it spares
//! every user of the macro from building a serialization crate.

pub fn join(parts: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for part in parts {
        let part = part.as_ref();
        bytes.extend_from_slice(&(part.len() as u64).to_le_bytes());
        bytes.extend_from_slice(part);
    }
    bytes
}

/// `None` if a part is cut short.
pub fn split(mut bytes: &[u8]) -> Option<Vec<&[u8]>> {
    let mut parts = Vec::new();
    while let Some((length, after_length)) = bytes.split_first_chunk() {
        let length = usize::try_from(u64::from_le_bytes(*length)).ok()?;
        let (part, after_part) = after_length.split_at_checked(length)?;
        parts.push(part);
        bytes = after_part;
    }
    Some(parts)
}

/// `None` unless there are exactly `N` parts.
pub fn split_exactly<const N: usize>(bytes: &[u8]) -> Option<[&[u8]; N]> {
    split(bytes)?.try_into().ok()
}
