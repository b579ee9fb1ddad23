//! Finds the digits of an integer of any length, by the method that suits its system. The compiler
//! encodes its numbers here too.

use alloc::vec::Vec;

use super::integer::BigInteger;
use super::numerals::{Numerals, Spend};
use super::{counting, in_base};

impl Numerals {
    /// The digits of `value`, least significant first and without padding. Returns `None` for a
    /// negative number in a system without them, and if the system grows too slowly to spell the
    /// value.
    pub fn digits<Stop>(
        &self,
        value: BigInteger,
        spend: Spend<Stop>,
    ) -> Result<Option<Vec<u32>>, Stop> {
        if value.is_negative && !self.is_signed {
            return Ok(None);
        }
        if self.valid.is_empty() {
            in_base::digits(self, value, spend).map(Some)
        } else {
            counting::digits(self, value, spend)
        }
    }
}
