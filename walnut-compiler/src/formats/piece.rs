//! Appends short texts by copies of a fixed length, which need no call and no loop. The text is
//! then cut back to what belongs to it.

const PIECE_BYTES: usize = 32;
const FOUR_DIGITS: u32 = 10_000;
const EIGHT_DIGITS: u32 = FOUR_DIGITS * FOUR_DIGITS;

/// The digits of each number below 10,000, the first in the lowest byte, as values and not as
/// ASCII.
static DIGITS: [u32; FOUR_DIGITS as usize] = {
    let mut table = [0; FOUR_DIGITS as usize];
    let mut number = 0;
    while number < FOUR_DIGITS {
        let digits = [
            number / 1000,
            number / 100 % 10,
            number / 10 % 10,
            number % 10,
        ];
        table[number as usize] = digits[0] | digits[1] << 8 | digits[2] << 16 | digits[3] << 24;
        number += 1;
    }
    table
};

pub(super) struct Piece {
    bytes: [u8; PIECE_BYTES],
    length: usize,
}

impl Piece {
    /// `None` if the text is too long.
    pub fn new(text: &[u8]) -> Option<Piece> {
        let mut bytes = [0; PIECE_BYTES];
        bytes.get_mut(..text.len())?.copy_from_slice(text);
        let length = text.len();
        Some(Piece { bytes, length })
    }

    #[inline(always)]
    pub fn append_to(&self, text: &mut Vec<u8>) {
        let end = text.len() + self.length;
        text.extend_from_slice(&self.bytes);
        text.truncate(end);
    }
}

/// Appends a number in decimal.
#[inline(always)]
pub(super) fn push_natural(text: &mut Vec<u8>, number: u32) {
    if number >= EIGHT_DIGITS {
        return text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    let first_four = u64::from(DIGITS[(number / FOUR_DIGITS) as usize]);
    let last_four = u64::from(DIGITS[(number % FOUR_DIGITS) as usize]);
    let digits = first_four | last_four << u32::BITS;
    // Zero keeps its last digit.
    let leading_zeros = (digits.trailing_zeros() / u8::BITS).min(7);
    let ascii = (digits | u64::from_le_bytes([b'0'; 8])) >> (leading_zeros * u8::BITS);
    let end = text.len() + 8 - leading_zeros as usize;
    text.extend_from_slice(&ascii.to_le_bytes());
    text.truncate(end);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_are_written_as_usual() {
        let near_powers =
            (0..10).flat_map(|power| [0, 1, 2].map(|more| 10u32.pow(power) - 1 + more));
        for number in near_powers.chain([12_345_678, 90_807_060, u32::MAX]) {
            let mut text = b"x".to_vec();
            push_natural(&mut text, number);
            assert_eq!(text, format!("x{number}").as_bytes());
        }
    }

    #[test]
    fn a_piece_adds_just_its_text() {
        let mut text = b"a".to_vec();
        Piece::new(b"bc").unwrap().append_to(&mut text);
        assert_eq!(text, b"abc");
        assert!(Piece::new(&[b'x'; PIECE_BYTES + 1]).is_none());
    }
}
