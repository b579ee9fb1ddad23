//! Integers of any length, with just enough arithmetic to find their digits.

use alloc::vec;
use alloc::vec::Vec;

use crate::codec::{Codec, Kind};
use crate::machine::Machine;

/// Little-endian limbs, the last of which is not zero.
#[derive(Clone, Default, PartialEq, Eq)]
struct Natural(Vec<u64>);

impl Natural {
    fn new(mut limbs: Vec<u64>) -> Natural {
        while limbs.pop_if(|limb| *limb == 0).is_some() {}
        Natural(limbs)
    }

    fn parse(digits: &str) -> Option<Natural> {
        let mut limbs: Vec<u64> = Vec::new();
        for group in digits.as_bytes().chunks(18) {
            let mut carry = group.iter().try_fold(0u128, |value, digit| {
                Some(value * 10 + u128::from(char::from(*digit).to_digit(10)?))
            })?;
            for limb in &mut limbs {
                carry += u128::from(*limb) * 10u128.pow(group.len() as u32);
                (*limb, carry) = (carry as u64, carry >> 64);
            }
            limbs.push(carry as u64);
        }
        (!digits.is_empty()).then(|| Natural::new(limbs))
    }

    fn is_below(&self, other: &Natural) -> bool {
        self.0
            .len()
            .cmp(&other.0.len())
            .then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
            .is_lt()
    }

    /// `self + sign * other`, which must not be negative.
    fn plus(&self, sign: i128, other: &Natural) -> Natural {
        let (limb, mut carry) = (
            |number: &Natural, index: usize| i128::from(number.0.get(index).copied().unwrap_or(0)),
            0,
        );
        let sum = |index: usize| {
            carry = (carry >> 64) + limb(self, index) + sign * limb(other, index);
            carry as u64
        };
        Natural::new((0..=self.0.len().max(other.0.len())).map(sum).collect())
    }

    /// Divides, and returns the remainder.
    fn divide(&mut self, divisor: u64) -> u64 {
        let mut remainder = 0;
        for limb in self.0.iter_mut().rev() {
            let part = remainder << 64 | u128::from(*limb);
            (*limb, remainder) = (
                (part / u128::from(divisor)) as u64,
                part % u128::from(divisor),
            );
        }
        self.0.pop_if(|limb| *limb == 0);
        remainder as u64
    }
}

/// Each function returns digits with the least significant first.
fn in_base(mut size: Natural, radix: u64) -> Vec<u64> {
    let group = u64::MAX.ilog(radix);
    let mut digits = Vec::new();
    while !size.0.is_empty() {
        let rest = size.divide(radix.pow(group));
        digits.extend((0..group).map(|place| rest / radix.pow(place) % radix));
    }
    digits
}

/// Gives each digit in base `radix` the sign of its place, and carries.
fn in_negative_base(negative: bool, size: Natural, radix: i64) -> Vec<u64> {
    let mut carry = 0;
    let digit = |(place, digit): (usize, u64)| {
        let sum = carry
            + if negative == (place % 2 == 1) {
                digit as i64
            } else {
                -(digit as i64)
            };
        carry = -sum.div_euclid(radix);
        sum.rem_euclid(radix) as u64
    };
    in_base(size, radix as u64)
        .into_iter()
        .chain([0; 3])
        .enumerate()
        .map(digit)
        .collect()
}

/// The places below `p` spell up to `F(p)` or `F(p+1)` with one sign, and one less than the other with the other sign.
fn in_negative_fibonacci(mut negative: bool, mut size: Natural) -> Vec<u64> {
    let mut fibonacci = vec![Natural::default(), Natural(vec![1])];
    while fibonacci.len() < 4 || !size.is_below(&fibonacci[fibonacci.len() - 3]) {
        fibonacci.push(fibonacci[fibonacci.len() - 1].plus(1, &fibonacci[fibonacci.len() - 2]));
    }
    let mut digits = vec![0; fibonacci.len() - 1];
    for (place, digit) in digits.iter_mut().enumerate().rev() {
        let reach = &fibonacci[place];
        let weight = &fibonacci[place + 1];
        let is_beyond = if negative {
            !size.is_below(reach)
        } else {
            reach.is_below(&size)
        };
        if negative == (place % 2 == 1) && is_beyond {
            *digit = 1;
            (negative, size) = if size.is_below(weight) {
                (!negative, weight.plus(-1, &size))
            } else {
                (negative, size.plus(-1, weight))
            };
        }
    }
    digits
}

fn by_counting(codec: &Codec, mut rest: Natural) -> Vec<u64> {
    let mut counts: Vec<Vec<Natural>> = vec![
        (0..codec.states)
            .map(|state| Natural::new(vec![u64::from(codec.count(0, state) == Some(1))]))
            .collect(),
    ];
    while let Some(shorter) = counts.last().filter(|counts| !rest.is_below(&counts[0])) {
        let from = |state: usize| {
            (0..codec.radix).fold(Natural::default(), |sum, digit| {
                sum.plus(1, &shorter[codec.next(state, digit)])
            })
        };
        counts.push((0..codec.states).map(from).collect());
    }
    let mut digits = vec![0; counts.len() - 1];
    let mut state = 0;
    for (digit, counts) in digits.iter_mut().zip(&counts).rev() {
        while !rest.is_below(&counts[codec.next(state, *digit as usize)]) {
            (rest, *digit) = (
                rest.plus(-1, &counts[codec.next(state, *digit as usize)]),
                *digit + 1,
            );
        }
        state = codec.next(state, *digit as usize);
    }
    digits
}

impl<const N: usize> Machine<'_, N> {
    fn label_of_big(&self, values: [(bool, Natural); N]) -> usize {
        let mut tracks: [Vec<u64>; N] = core::array::from_fn(|_| Vec::new());
        for (((negative, size), codec), digits) in
            values.into_iter().zip(&self.codecs).zip(&mut tracks)
        {
            *digits = match codec.kind {
                Kind::NegativeBase => in_negative_base(negative, size, codec.radix as i64),
                Kind::NegativeFibonacci => in_negative_fibonacci(negative, size),
                _ if negative && !size.0.is_empty() => return 0,
                Kind::Base => in_base(size, codec.radix as u64),
                Kind::Counted => by_counting(codec, size),
            };
            if !self.reads_lsd {
                digits.reverse();
            }
        }
        self.label_of_digits(tracks.each_ref().map(Vec::as_slice))
    }

    pub fn label_of_limbs(&self, values: [&[u64]; N]) -> usize {
        self.label_of_big(values.map(|limbs| (false, Natural::new(limbs.to_vec()))))
    }

    /// `None` if a text is not an integer.
    pub fn label_of_decimal(&self, texts: [&str; N]) -> Option<usize> {
        let values = texts.map(|text| {
            Some((
                text.starts_with('-'),
                Natural::parse(text.strip_prefix(['-', '+']).unwrap_or(text))?,
            ))
        });
        values
            .iter()
            .all(Option::is_some)
            .then(|| self.label_of_big(values.map(Option::unwrap_or_default)))
    }
}
