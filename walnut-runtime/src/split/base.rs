//! The chunks of an integer in a base.
//!
//! In a negative base the chunks are numbered in the order of their values, of which some are
//! negative. So the index of a chunk is its value plus the index of the chunk of zeros. If that
//! index is added at every place, the plain digits of the sum are the indices of the chunks.
//!
//! For example, in base -2 the chunks `10`, `11`, `00` and `01` have the values -2, -1, 0 and 1, so
//! the chunk of zeros has index 2. To split 3 into two chunks, add `22` in base 4, which is 10. The
//! sum 13 is `31` in base 4. These are the indices of `01` and `11`, and 3 is indeed `0111` in base
//! -2.
//!
//! If a chunk has an odd number of digits, the chunks at odd places count negatively. Their indices
//! are then complemented, or *flipped*.

use super::Rest;
use super::divisor::Divisor;
use crate::integer::Width;

#[derive(Clone, Copy)]
pub struct Base {
    pub(crate) radix: usize,
    pub(crate) is_signed: bool,
    /// The index of the chunk of zeros.
    zero: u32,
    /// Whether the chunks at odd places count negatively.
    alternates: bool,
    /// The most chunks that always fit 64 bits.
    pub(crate) group_length: usize,
    group_radix: Divisor,
    /// What a negative base adds at all the places together, modulo `2^128`.
    offset: u128,
}

impl Base {
    pub const fn new(radix: usize, is_signed: bool, zero: usize, alternates: bool) -> Base {
        let group_length = u64::MAX.ilog(radix as u64);
        let mut base = Base {
            radix,
            is_signed,
            zero: zero as u32,
            alternates,
            group_length: group_length as usize,
            group_radix: Divisor::new((radix as u64).pow(group_length)),
            offset: 0,
        };
        let mut place = if is_signed {
            u128::MAX.ilog(radix as u128) as usize + 1
        } else {
            0
        };
        while place > 0 {
            place -= 1;
            let added = base.complement_if(base.is_flipped(place), base.zero) as u128;
            base.offset = base.offset.wrapping_mul(radix as u128).wrapping_add(added);
        }
        base
    }

    /// The chunk at `place` in a negative base whose radix is a power of two. One addition serves
    /// all the places that lie within 128 bits, with no carries between them.
    #[inline(always)]
    pub(super) const fn shifted_with_signs(
        &self,
        rest: &mut Rest,
        width: Width,
        place: usize,
    ) -> usize {
        let bits = self.radix.trailing_zeros();
        let whole_places = (u128::BITS / bits) as usize;
        let value = rest.wide ^ (rest.is_negative as u128).wrapping_neg();
        let sum = value.wrapping_add(self.offset);
        if place < whole_places {
            let digit = (sum >> (place as u32 * bits)) as u32 & (self.radix as u32 - 1);
            return self.complement_if(self.is_flipped(place), digit) as usize;
        }
        if place == whole_places {
            let unused_bits = u128::BITS % bits;
            rest.link = (sum << unused_bits < self.offset << unused_bits) as usize;
        }
        self.with_signs(self.shifted(rest, width, place), rest, place)
    }

    /// The plain digit at `place`, if the radix is a power of two.
    #[inline(always)]
    pub(super) const fn shifted(&self, rest: &Rest, width: Width, place: usize) -> usize {
        let shift = place as u32 * self.radix.trailing_zeros();
        let shifted = match width {
            Width::Bits64 => rest.narrow.unbounded_shr(shift),
            Width::Bits128 => rest.wide.unbounded_shr(shift) as u64,
        };
        shifted as usize & (self.radix - 1)
    }

    /// Takes off the plain digit at `place`, which is the lowest that is left.
    #[inline(always)]
    pub(super) const fn divided(&self, rest: &mut Rest, width: Width, place: usize) -> usize {
        // Dividing 128 bits is slow, so each time splits off a whole group.
        if matches!(width, Width::Bits128) && place.is_multiple_of(self.group_length) {
            (rest.wide, rest.narrow) = self.group_radix.divide(rest.wide);
        }
        let digit = rest.narrow % self.radix as u64;
        rest.narrow /= self.radix as u64;
        digit as usize
    }

    /// The chunk in the negative base, from the `plain` digit of the integer's bits.
    #[inline(always)]
    pub(super) const fn with_signs(&self, plain: usize, rest: &mut Rest, place: usize) -> usize {
        // The digits of `-1 - bits` are the complements of those of `bits`, without end.
        let digit = self.complement_if(rest.is_negative, plain as u32);
        let (chunk, carry) = self.plus_zero(digit, rest.link as u32, place);
        rest.link = carry as usize;
        chunk as usize
    }

    /// One place of the addition that turns digits into chunks: the chunk, and the next carry.
    #[inline(always)]
    pub(crate) const fn plus_zero(&self, digit: u32, carry: u32, place: usize) -> (u32, u32) {
        let is_flipped = self.is_flipped(place);
        let sum = digit + self.complement_if(is_flipped, self.zero) + carry;
        let carry = (sum >= self.radix as u32) as u32;
        let reduced = sum - carry * self.radix as u32;
        (self.complement_if(is_flipped, reduced), carry)
    }

    /// Returns two words for so many `places` from `first` on: what a negative base adds there, and
    /// the bits of the sum that it then flips. The radix must be a power of two, and the places
    /// must fit 64 bits.
    pub fn offset_and_flips(&self, first: usize, places: usize) -> (u64, u64) {
        let bits = self.radix.trailing_zeros();
        let (mut offset, mut flips) = (0, 0);
        for place in (first..first + places).rev() {
            let is_flipped = self.is_flipped(place);
            offset = offset << bits | u64::from(self.complement_if(is_flipped, self.zero));
            flips = flips << bits | u64::from(self.complement_if(is_flipped, 0));
        }
        (offset, flips)
    }

    /// Undoes [`Base::with_signs`] at every place, and returns whether the integer is negative.
    #[inline(always)]
    pub(crate) const fn remove_signs(&self, chunks: &mut [u32]) -> bool {
        let mut borrows = false;
        let mut place = 0;
        while place < chunks.len() {
            let is_flipped = self.is_flipped(place);
            let sum = self.complement_if(is_flipped, chunks[place]);
            let added = self.complement_if(is_flipped, self.zero) + borrows as u32;
            borrows = sum < added;
            chunks[place] = sum + borrows as u32 * self.radix as u32 - added;
            place += 1;
        }
        while place > 0 {
            place -= 1;
            chunks[place] = self.complement_if(borrows, chunks[place]);
        }
        borrows
    }

    /// The number with these plain digits; `None` if it needs more than 128 bits.
    #[inline(always)]
    pub(crate) const fn join(&self, digits: &[u32]) -> Option<u128> {
        let mut value: u128 = 0;
        let mut overflows = false;
        let mut place = digits.len();
        while place > 0 {
            place -= 1;
            let (shifted, product_overflows) = value.overflowing_mul(self.radix as u128);
            let (sum, sum_overflows) = shifted.overflowing_add(digits[place] as u128);
            overflows |= product_overflows | sum_overflows;
            value = sum;
        }
        if overflows { None } else { Some(value) }
    }

    #[inline(always)]
    const fn is_flipped(&self, place: usize) -> bool {
        self.alternates && place % 2 == 1
    }

    /// `radix - 1 - digit` if the condition holds, and otherwise `digit`. This has no branch, since
    /// the sign of an input is hard to predict.
    #[inline(always)]
    const fn complement_if(&self, condition: bool, digit: u32) -> u32 {
        let mask = (condition as u32).wrapping_neg();
        (digit ^ mask).wrapping_add(self.radix as u32 & mask)
    }
}
