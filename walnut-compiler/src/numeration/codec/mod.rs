//! Integers to digits and back, by the method that a system's rule allows.
//!
//! Digits are positions in the system's list of digits, most significant first, in either
//! direction. A constant may have thousands of them, so every method spends from the meter.

mod cost;
mod counting;
mod negafibonacci;
mod places;
mod weighted;

use num_bigint::{BigInt, Sign};

use super::recurrence::Signs;
use super::system::{Rule, System};
use crate::automata::Dfa;
use crate::base::meter::{Meter, MeteredResult};

impl System {
    /// The valid strings, most significant digit first, if the `n`-th of them spells `n` and the
    /// system is not an integer base.
    pub fn counted_strings(&self) -> Option<&Dfa> {
        match &self.rule {
            Rule::Recurrence(system) if system.signs == Signs::Positive => system.valid.as_ref(),
            Rule::Counted(valid) => Some(valid),
            _ => None,
        }
    }

    /// The digits of `value`, without padding; `None` without a codec, or if it cannot be spelt.
    pub fn encode(&self, value: &BigInt, meter: &Meter) -> MeteredResult<Option<Vec<u32>>> {
        if let Rule::Recurrence(system) = &self.rule
            && system.signs == Signs::Alternating
        {
            let is_negative_base = system.valid.is_none();
            let digits = if is_negative_base {
                weighted::encode_in_base(value.clone(), -i64::from(system.radix), meter)?
            } else {
                negafibonacci::encode(value, meter)?
            };
            return Ok(Some(digits));
        }
        if value.sign() == Sign::Minus {
            return Ok(None);
        }
        if let Some(base) = self.base() {
            let digits = weighted::encode_in_base(value.clone(), base.into(), meter)?;
            return Ok(Some(digits));
        }
        match self.counted_strings() {
            Some(valid) => counting::encode(valid, value.magnitude(), meter),
            None => Ok(None),
        }
    }

    /// The value of valid digits; `None` if the system has no codec.
    pub fn decode(&self, digits: &[u32], meter: &Meter) -> MeteredResult<Option<BigInt>> {
        Ok(match &self.rule {
            Rule::Base(base) => Some(weighted::decode_in_base(digits, *base, meter)?.into()),
            Rule::Recurrence(system) => {
                Some(weighted::decode(digits, system.signed_weights(), meter)?)
            }
            Rule::Counted(valid) => counting::decode(valid, digits, meter)?.map(BigInt::from),
            Rule::Opaque => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeration::SystemName;

    fn system(name: &str) -> System {
        let system = System::built_in(&SystemName::parse(name), &Meter::default());
        system.unwrap().unwrap()
    }

    #[test]
    fn each_method_spells_and_reads_back() {
        let meter = &Meter::default();
        let cases: [(&str, i32, &[u32]); 9] = [
            ("msd_10", 0, &[]),
            ("msd_3", 11, &[1, 0, 2]),
            ("lsd_3", 11, &[1, 0, 2]),
            ("msd_neg_2", 6, &[1, 1, 0, 1, 0]),
            ("msd_neg_2", -3, &[1, 1, 0, 1]),
            ("msd_fib", 12, &[1, 0, 1, 0, 1]),
            ("msd_pell", 4, &[2, 0]),
            ("msd_neg_fib", 4, &[1, 0, 0, 1, 0]),
            ("msd_neg_fib", -2, &[1, 0, 0, 1]),
        ];
        for (name, value, digits) in cases {
            let system = system(name);
            let value = BigInt::from(value);
            let encoded = system.encode(&value, meter).unwrap();
            assert_eq!(encoded.as_deref(), Some(digits), "{value} in {name}");
            assert_eq!(system.decode(digits, meter).unwrap(), Some(value));
        }
    }

    #[test]
    fn a_negative_number_needs_a_system_that_has_them() {
        for name in ["msd_2", "msd_fib"] {
            let encoded = system(name).encode(&BigInt::from(-1), &Meter::default());
            assert_eq!(encoded.unwrap(), None);
        }
    }
}
