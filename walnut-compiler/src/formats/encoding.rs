//! Turns the bytes of a file, however an editor saved them, into text with `\n` line ends.

/// What Windows-1252 has at 0x80 to 0x9F; elsewhere it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The bytes of a code unit, and whether the most significant comes first. Without a mark, the zero bytes of the
/// first character give it away.
fn wide_form(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, ..] => Some((4, true)),
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => Some((2, false)),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => Some((2, true)),
        _ => None,
    }
}

/// Whether text that starts so is UTF-16 or UTF-32, and cannot be cut into lines before it is decoded.
pub(crate) fn is_wide(start: &[u8]) -> bool {
    wide_form(start).is_some() || matches!(start, [0 | 0xfe | 0xff])
}

pub(crate) fn decode(bytes: Vec<u8>) -> String {
    let mut text = match wide_form(&bytes) {
        Some((width, big_endian)) => {
            let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
            let units = bytes.chunks(width).map(|unit| {
                if big_endian {
                    unit.iter().fold(0, append)
                } else {
                    unit.iter().rfold(0, append)
                }
            });
            match width {
                2 => String::from_utf16_lossy(&units.map(|unit| unit as u16).collect::<Vec<_>>()),
                _ => units
                    .map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER))
                    .collect(),
            }
        }
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            // Line by line, since files are pasted together from sources of both kinds.
            let lines = error.as_bytes().split_inclusive(|&byte| byte == b'\n');
            lines
                .map(|line| {
                    str::from_utf8(line).map_or_else(
                        |_| line.iter().map(|&byte| windows_1252(byte)).collect(),
                        String::from,
                    )
                })
                .collect()
        }),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

fn windows_1252(byte: u8) -> char {
    byte.checked_sub(0x80)
        .and_then(|index| WINDOWS_1252.chars().nth(index.into()))
        .unwrap_or(char::from(byte))
}
