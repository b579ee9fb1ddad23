//! Evaluates a count as a sum of *waves*, each a polynomial that depends on a remainder of the
//! argument. The compiler's `algorithms/quasipolynomial.rs` has an example.

use super::limbs::{add_product, divide, limbs_at};
use crate::array::Array;
use crate::reader::Reader;

/// The WAVES section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(super) struct Waves<'a> {
    preperiod: usize,
    periods: Array<'a>,
    powers: Array<'a>,
    denominator: u64,
    numerators: &'a [u8],
}

impl<'a> Waves<'a> {
    pub const fn read(reader: &mut Reader<'a>) -> Self {
        Waves {
            preperiod: reader.number(),
            periods: reader.array(),
            powers: reader.array(),
            denominator: reader.array().get_u64(0),
            numerators: reader.bytes(),
        }
    }

    #[inline(always)]
    pub const fn value<const LIMBS: usize>(&self, n: u128) -> [u64; LIMBS] {
        let mut one = [0; LIMBS];
        one[0] = 1;
        let mut argument = [0; LIMBS];
        argument[0] = n as u64;
        argument[1] = (n >> u64::BITS) as u64;

        let mut sum = [0; LIMBS];
        if n < self.preperiod as u128 {
            sum = limbs_at(self.numerators, n as usize);
        }
        let mut first_of_wave = self.preperiod;
        let mut wave = 0;
        while wave < self.periods.len() {
            let (period, powers) = (self.periods.get(wave), self.powers.get(wave));
            let first = first_of_wave + (n % period as u128) as usize * powers;
            add_product(&mut sum, &self.polynomial(first, powers, &argument), &one);
            first_of_wave += period * powers;
            wave += 1;
        }
        divide(&mut sum, self.denominator);
        sum
    }

    /// By Horner's rule, with the coefficients from `first` on.
    #[inline(always)]
    const fn polynomial<const LIMBS: usize>(
        &self,
        first: usize,
        mut powers: usize,
        argument: &[u64; LIMBS],
    ) -> [u64; LIMBS] {
        let mut value = [0; LIMBS];
        while powers > 0 {
            powers -= 1;
            let mut next = limbs_at(self.numerators, first + powers);
            add_product(&mut next, &value, argument);
            value = next;
        }
        value
    }
}
