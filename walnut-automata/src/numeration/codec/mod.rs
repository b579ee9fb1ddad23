//! Converts integers to strings of digits and back.
//!
//! Encoding uses the runtime crate, so that the compiler and compiled queries cannot disagree.
//! Decoding depends on the system's [`Rule`]: it sums the weights of the places ([`weighted`]), or
//! counts the valid strings that come earlier ([`counting`]).
//!
//! Here a digit is its position in the system's list of digits, and the most significant comes
//! first in both msd and lsd systems. A constant may have thousands of digits, so every method
//! spends from the meter.

mod cost;
mod counting;
mod input;
mod weighted;

pub use input::encoded;
use num_bigint::{BigInt, Sign};
use walnut_runtime::internal::{BigInteger, Numerals, ValidState};

use super::system::{Rule, System};
use crate::automata::Dfa;
use crate::meter::{Meter, MeteredResult};

/// A step is counted for a pass over this many limbs.
const LIMBS_PER_STEP: usize = 2;

impl System {
    /// The valid strings, most significant digit first, unless the system is a base or has no
    /// codec.
    pub fn counted_strings(&self) -> Option<&Dfa> {
        match &self.rule {
            Rule::Recurrence(system) => system.valid.as_ref(),
            Rule::Counted(valid) => Some(valid),
            Rule::Base(_) | Rule::Opaque => None,
        }
    }

    /// The digits of `value`, without padding; `None` without a codec, or if it cannot be spelt.
    pub fn encode(&self, value: &BigInt, meter: &Meter) -> MeteredResult<Option<Vec<u32>>> {
        if !self.has_codec() {
            return Ok(None);
        }
        let numerals = self.numerals.get_or_init(|| Numerals {
            radix: self.radix(),
            is_signed: self.has_negatives(),
            valid: self.counted_strings().map(valid_states).unwrap_or_default(),
        });
        let (sign, limbs) = value.to_u64_digits();
        let value = BigInteger::from_limbs(sign == Sign::Minus, &limbs);
        let mut digits = numerals.digits(value, &|limbs| meter.spend(limbs / LIMBS_PER_STEP))?;
        if let Some(digits) = &mut digits {
            digits.reverse();
        }
        Ok(digits)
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

fn valid_states(valid: &Dfa) -> Vec<ValidState> {
    let valid_state = |state| {
        let edges = valid.row(state).iter();
        let transitions = edges.map(|edge| (edge.symbol.as_u32(), edge.target.index()));
        ValidState {
            accepts: valid.label(state) != 0,
            transitions: transitions.collect(),
        }
    };
    valid.state_ids().map(valid_state).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::{Alphabet, Label, Symbol, explore};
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
    fn long_numbers_are_read_back_by_their_weights() {
        let meter = &Meter::default();
        for name in [
            "msd_8",
            "msd_10",
            "msd_neg_3",
            "msd_trib",
            "msd_pell",
            "msd_neg_fib",
        ] {
            let system = system(name);
            let base = if system.has_negatives() { -3 } else { 3 };
            for exponent in [40, 41, 500, 501] {
                let value = BigInt::from(base).pow(exponent);
                let digits = system.encode(&value, meter).unwrap().unwrap();
                assert_ne!(digits[0], 0);
                assert_eq!(system.decode(&digits, meter).unwrap(), Some(value));
            }
        }
    }

    #[test]
    fn a_slow_system_gives_up_on_large_values() {
        // The binary strings with at most one 1, so that `n` has `n` digits.
        let meter = &Meter::default();
        let unary = explore(Alphabet::single(2), 0, meter, |&ones, row| {
            row.push((Symbol::new(0), ones));
            if ones == 0 {
                row.push((Symbol::new(1), 1));
            }
            Ok(Label::from(true))
        });
        let name = SystemName::parse("msd_unary");
        let system = System::new(
            &name,
            vec![0, 1].into(),
            Rule::Counted(unary.unwrap()),
            None,
        );
        assert_eq!(system.encode(&3.into(), meter), Ok(Some(vec![1, 0, 0])));
        assert_eq!(system.decode(&[0, 1, 0, 0], meter), Ok(Some(3.into())));
        assert_eq!(system.decode(&[1, 1], meter), Ok(None));
        assert_eq!(system.encode(&10_000.into(), meter), Ok(None));
    }

    #[test]
    fn a_negative_number_needs_a_system_that_has_them() {
        for name in ["msd_2", "msd_fib"] {
            let encoded = system(name).encode(&BigInt::from(-1), &Meter::default());
            assert_eq!(encoded.unwrap(), None);
        }
    }
}
