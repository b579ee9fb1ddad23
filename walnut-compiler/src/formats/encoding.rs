//! Turns the bytes of a file, however an editor saved them, into text with `\n` line ends.
//!
//! Decoding never fails. A bad byte becomes a character that a parser will point at, which
//! helps more than an error about the whole file.

use walnut_automata::narrowing::narrow;

/// What Windows-1252 has from [`FIRST_SPECIAL_BYTE`] on; elsewhere it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
const FIRST_SPECIAL_BYTE: u8 = 0x80;
const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy)]
enum ByteOrder {
    LittleEndian,
    BigEndian,
}

/// An encoding with several bytes in a code unit.
#[derive(Clone, Copy)]
enum WideEncoding {
    Utf16(ByteOrder),
    Utf32(ByteOrder),
}

/// The byte order mark tells the encoding. Without one, the zero bytes of a first character in
/// ASCII give it away.
fn wide_encoding(bytes: &[u8]) -> Option<WideEncoding> {
    use ByteOrder::{BigEndian, LittleEndian};
    use WideEncoding::{Utf16, Utf32};
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => Some(Utf32(LittleEndian)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, ..] => Some(Utf32(BigEndian)),
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => Some(Utf16(LittleEndian)),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => Some(Utf16(BigEndian)),
        _ => None,
    }
}

/// Whether text that starts so is UTF-16 or UTF-32, and so cannot be cut into lines undecoded.
pub(crate) fn is_wide(start: &[u8]) -> bool {
    let is_first_byte_of_wide = matches!(start, [0 | 0xfe | 0xff]);
    is_first_byte_of_wide || wide_encoding(start).is_some()
}

pub(crate) fn decode(bytes: Vec<u8>) -> String {
    let mut text = match wide_encoding(&bytes) {
        Some(WideEncoding::Utf16(order)) => decode_utf16(&bytes, order),
        Some(WideEncoding::Utf32(order)) => decode_utf32(&bytes, order),
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_mixed(error.as_bytes())),
    };
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}

fn code_unit(bytes: &[u8], order: ByteOrder) -> u32 {
    let append = |unit: u32, &byte: &u8| unit << u8::BITS | u32::from(byte);
    match order {
        ByteOrder::BigEndian => bytes.iter().fold(0, append),
        ByteOrder::LittleEndian => bytes.iter().rev().fold(0, append),
    }
}

fn decode_utf16(bytes: &[u8], order: ByteOrder) -> String {
    let units = bytes.chunks(size_of::<u16>());
    let units: Vec<u16> = units
        .map(|unit| narrow::<u16>(code_unit(unit, order)))
        .collect();
    String::from_utf16_lossy(&units)
}

fn decode_utf32(bytes: &[u8], order: ByteOrder) -> String {
    let mut text = String::with_capacity(bytes.len() / size_of::<u32>());
    for unit in bytes.chunks(size_of::<u32>()) {
        let character = char::from_u32(code_unit(unit, order));
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    text
}

/// Takes each line as UTF-8 if it can be, and otherwise as Windows-1252. It goes line by line,
/// since files are pasted together from sources of both kinds.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().copied().map(windows_1252)),
        }
    }
    text
}

fn windows_1252(byte: u8) -> char {
    if let Some(index) = byte.checked_sub(FIRST_SPECIAL_BYTE)
        && let Some(special) = WINDOWS_1252.chars().nth(index.into())
    {
        return special;
    }
    char::from(byte)
}
