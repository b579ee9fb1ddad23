//! From integers of any length to their digits, least significant first and perhaps with padding.
//!
//! The tables stop at 128 bits, so whatever counts or weights are needed are computed here.

use alloc::vec;
use alloc::vec::Vec;

use super::natural::Natural;
use crate::codec::Codec;
use crate::layout::{Encoding, START};

/// The places that a negative base may need beyond the positive one, for the last carry to die out.
const CARRY_PLACES: usize = 3;

#[derive(Default)]
pub(super) struct BigInteger {
    /// It may also be set for zero.
    pub is_negative: bool,
    pub magnitude: Natural,
}

impl BigInteger {
    /// `None` unless `text` is decimal digits after at most one sign.
    pub fn parse(text: &str) -> Option<BigInteger> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        Some(BigInteger {
            is_negative: text.starts_with('-'),
            magnitude: Natural::parse(digits)?,
        })
    }
}

/// `None` for a negative number in a system without them.
pub(super) fn encode(codec: &Codec, value: BigInteger) -> Option<Vec<u64>> {
    let is_below_zero = value.is_negative && !value.magnitude.is_zero();
    Some(match codec.encoding {
        Encoding::Base | Encoding::Counted if is_below_zero => return None,
        Encoding::Base => in_base(value.magnitude, codec.radix as u64),
        Encoding::Counted => by_counting(codec, value.magnitude),
        Encoding::NegativeBase => in_negative_base(value, codec.radix as i64),
        Encoding::NegativeFibonacci => in_negative_fibonacci(value),
    })
}

/// In both negative systems, the odd places have the negative weights.
fn has_negative_weight(place: usize) -> bool {
    place % 2 == 1
}

fn in_base(mut rest: Natural, radix: u64) -> Vec<u64> {
    // A long division is slow, so each one splits off as many digits as fit a limb.
    let group_length = u64::MAX.ilog(radix);
    let mut digits = Vec::new();
    while !rest.is_zero() {
        let mut group = rest.divide(radix.pow(group_length));
        for _ in 0..group_length {
            digits.push(group % radix);
            group /= radix;
        }
    }
    digits
}

/// Takes the digits in base `radix`, negates those whose place has the wrong sign, and carries.
fn in_negative_base(value: BigInteger, radix: i64) -> Vec<u64> {
    let mut digits = in_base(value.magnitude, radix as u64);
    digits.extend([0; CARRY_PLACES]);
    let mut carry = 0;
    for (place, digit) in digits.iter_mut().enumerate() {
        let sum = if has_negative_weight(place) == value.is_negative {
            carry + *digit as i64
        } else {
            carry - *digit as i64
        };
        *digit = sum.rem_euclid(radix) as u64;
        // The next place has the opposite sign.
        carry = -sum.div_euclid(radix);
    }
    digits
}

/// A digit is 1 exactly if its weight has the sign of the rest, and the places below fall short.
///
/// Place `p` has a weight of size `F(p+1)`. On the side of that weight, the places below it reach
/// `F(p)` if it is positive, and `-(F(p) - 1)` if it is negative.
fn in_negative_fibonacci(mut rest: BigInteger) -> Vec<u64> {
    let fibonacci = fibonacci_beyond(&rest.magnitude);
    let mut digits = vec![0; fibonacci.len() - 1];
    for (place, digit) in digits.iter_mut().enumerate().rev() {
        let is_out_of_reach = if rest.is_negative {
            !rest.magnitude.is_below(&fibonacci[place])
        } else {
            fibonacci[place].is_below(&rest.magnitude)
        };
        if has_negative_weight(place) != rest.is_negative || !is_out_of_reach {
            continue;
        }
        *digit = 1;
        let weight = &fibonacci[place + 1];
        if rest.magnitude.is_below(weight) {
            rest.magnitude = weight.minus(&rest.magnitude);
            rest.is_negative = !rest.is_negative;
        } else {
            rest.magnitude = rest.magnitude.minus(weight);
        }
    }
    digits
}

/// `F(0)`, `F(1)` and so on, until there are places of both signs whose weights exceed `bound`.
fn fibonacci_beyond(bound: &Natural) -> Vec<Natural> {
    let mut numbers = vec![Natural::default(), Natural::from_limbs(vec![1])];
    loop {
        let count = numbers.len();
        if count > 3 && bound.is_below(&numbers[count - 3]) {
            return numbers;
        }
        numbers.push(numbers[count - 1].plus(&numbers[count - 2]));
    }
}

/// The valid string that has `rank` others before it.
fn by_counting(codec: &Codec, mut rank: Natural) -> Vec<u64> {
    let counts_by_length = counts_beyond(codec, &rank);
    let mut digits = vec![0; counts_by_length.len() - 1];
    let mut state = START;
    for place in (0..digits.len()).rev() {
        // Each digit that is passed over skips all the strings that go on with it.
        let mut digit = 0;
        loop {
            let skipped = &counts_by_length[place][codec.step(state, digit)];
            if rank.is_below(skipped) {
                break;
            }
            rank = rank.minus(skipped);
            digit += 1;
        }
        digits[place] = digit as u64;
        state = codec.step(state, digit);
    }
    digits
}

/// For each length and state, the valid strings; up to the first length with more than `bound`.
fn counts_beyond(codec: &Codec, bound: &Natural) -> Vec<Vec<Natural>> {
    let mut of_empty_string = Vec::with_capacity(codec.states);
    for state in 0..codec.states {
        let accepts = codec.count(0, state) == Some(1);
        of_empty_string.push(Natural::from_limbs(vec![u64::from(accepts)]));
    }
    let mut counts_by_length = vec![of_empty_string];
    while let Some(longest) = counts_by_length.last()
        && !bound.is_below(&longest[START])
    {
        counts_by_length.push(counts_one_longer(codec, longest));
    }
    counts_by_length
}

fn counts_one_longer(codec: &Codec, shorter: &[Natural]) -> Vec<Natural> {
    let mut longer = Vec::with_capacity(codec.states);
    for state in 0..codec.states {
        let mut count = Natural::default();
        for digit in 0..codec.radix {
            count = count.plus(&shorter[codec.step(state, digit)]);
        }
        longer.push(count);
    }
    longer
}
