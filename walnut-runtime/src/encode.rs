//! From integers of up to 128 bits to their digits, in a buffer on the stack.

use crate::codec::Codec;
use crate::integer::Integer;
use crate::layout::{Encoding, MOST_DIGITS_128, START};

#[derive(Clone, Copy)]
pub(crate) struct Digits {
    /// Least significant first, and zero from `length` on.
    pub by_place: [u16; MOST_DIGITS_128],
    pub length: usize,
}

impl Digits {
    pub const ZERO: Digits = Digits {
        by_place: [0; MOST_DIGITS_128],
        length: 0,
    };

    const fn push(&mut self, digit: u64) {
        debug_assert!(digit <= u16::MAX as u64);
        self.by_place[self.length] = digit as u16;
        self.length += 1;
    }
}

impl Codec<'_> {
    /// `None` for a negative number in a system without them.
    pub const fn encode(&self, value: Integer) -> Option<Digits> {
        let radix = self.radix as u64;
        Some(match self.encoding {
            Encoding::Base | Encoding::Counted if value.is_negative() => return None,
            Encoding::Base => in_base(value.magnitude(), radix),
            Encoding::Counted => by_counting(self, value.magnitude()),
            Encoding::NegativeBase => in_negative_base(value, radix),
            Encoding::NegativeFibonacci => in_negative_fibonacci(value),
        })
    }
}

/// Divides `value` in place, and returns the remainder.
#[inline(always)]
const fn divide(value: &mut u128, divisor: u64) -> u64 {
    // Dividing 128 bits is a library call, and most numbers fit in 64.
    if *value >> 64 == 0 {
        let narrow = *value as u64;
        *value = (narrow / divisor) as u128;
        narrow % divisor
    } else {
        let remainder = *value % divisor as u128;
        *value /= divisor as u128;
        remainder as u64
    }
}

const fn in_base(mut rest: u128, radix: u64) -> Digits {
    let mut digits = Digits::ZERO;
    while rest != 0 {
        digits.push(divide(&mut rest, radix));
    }
    digits
}

/// In base `-radix`, where each division flips the sign of the rest.
const fn in_negative_base(value: Integer, radix: u64) -> Digits {
    let mut digits = Digits::ZERO;
    let mut is_negative = value.is_negative();
    let mut magnitude = value.magnitude();
    while magnitude != 0 {
        let mut digit = divide(&mut magnitude, radix);
        if is_negative && digit != 0 {
            // A digit cannot be negative, so it borrows one radix from the next place.
            digit = radix - digit;
            magnitude += 1;
        }
        digits.push(digit);
        is_negative = !is_negative;
    }
    digits
}

/// The valid string that has `rank` others before it.
const fn by_counting(codec: &Codec, mut rank: u128) -> Digits {
    let mut digits = Digits::ZERO;
    // With their leading zeros, the valid strings of one length spell all numbers below their
    // count.
    while let Some(count) = codec.count(digits.length, START)
        && count <= rank
    {
        digits.length += 1;
    }
    let mut state = START;
    let mut place = digits.length;
    while place > 0 {
        place -= 1;
        // Each digit that is passed over skips all the strings that go on with it.
        let mut digit = 0;
        while let Some(skipped) = codec.count(place, codec.step(state, digit))
            && skipped <= rank
        {
            rank -= skipped;
            digit += 1;
        }
        digits.by_place[place] = digit as u16;
        state = codec.step(state, digit);
    }
    digits
}

/// A digit is 1 exactly if the places below it cannot spell the rest.
const fn in_negative_fibonacci(mut rest: Integer) -> Digits {
    let mut places = LowPlaces::NONE;
    while !places.can_spell(rest) {
        places.add_one();
    }
    let mut digits = Digits::ZERO;
    digits.length = places.count;
    while places.count > 0 {
        places.remove_one();
        if !places.can_spell(rest) {
            digits.by_place[places.count] = 1;
            rest = rest.minus(places.next_weight);
        }
    }
    digits
}

/// The lowest places of the negative Fibonacci system, whose weights are 1, -1, 2, -3, 5, ...
///
/// They spell every integer from the sum of their negative weights to that of their positive ones.
struct LowPlaces {
    count: usize,
    least: Integer,
    greatest: Integer,
    /// The weight of the highest of these places.
    top_weight: Integer,
    /// The weight of the place just above them.
    next_weight: Integer,
}

impl LowPlaces {
    const NONE: LowPlaces = LowPlaces {
        count: 0,
        least: Integer::ZERO,
        greatest: Integer::ZERO,
        top_weight: Integer::ZERO,
        next_weight: Integer::unsigned(1),
    };

    #[inline(always)]
    const fn can_spell(&self, value: Integer) -> bool {
        value.lies_between(self.least, self.greatest)
    }

    #[inline(always)]
    const fn add_one(&mut self) {
        let added = self.next_weight;
        if added.is_negative() {
            self.least = self.least.plus(added);
        } else {
            self.greatest = self.greatest.plus(added);
        }
        // Each weight is the one two places down minus the one just below.
        self.next_weight = self.top_weight.minus(added);
        self.top_weight = added;
        self.count += 1;
    }

    /// Undoes `add_one`.
    #[inline(always)]
    const fn remove_one(&mut self) {
        let removed = self.top_weight;
        if removed.is_negative() {
            self.least = self.least.minus(removed);
        } else {
            self.greatest = self.greatest.minus(removed);
        }
        self.top_weight = self.next_weight.plus(removed);
        self.next_weight = removed;
        self.count -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_digits(encoding: Encoding, radix: usize, value: i128, expected: &[u16]) {
        let codec = Codec::without_tables(encoding, radix);
        let digits = codec.encode(Integer::signed(value)).unwrap();
        assert_eq!(&digits.by_place[..digits.length], expected);
    }

    #[test]
    fn digits_come_least_significant_first() {
        assert_digits(Encoding::Base, 10, 0, &[]);
        assert_digits(Encoding::Base, 10, 120, &[0, 2, 1]);
        assert_digits(Encoding::NegativeBase, 10, -3, &[7, 1]);
        assert_digits(Encoding::NegativeBase, 2, 2, &[0, 1, 1]);
        assert_digits(Encoding::NegativeFibonacci, 2, -2, &[1, 0, 0, 1]);
        assert_digits(Encoding::NegativeFibonacci, 2, 4, &[0, 1, 0, 0, 1]);
    }

    #[test]
    fn a_plain_base_has_no_negative_numbers() {
        let codec = Codec::without_tables(Encoding::Base, 2);
        assert!(codec.encode(Integer::signed(-1)).is_none());
    }
}
