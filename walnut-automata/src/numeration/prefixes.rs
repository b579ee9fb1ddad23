//! Which numbers begin with given digits.
//!
//! Among the strings of one length, those with a common prefix spell an interval. With four digits
//! in base 10, the prefix `27` has the numbers from 2700 to 2799. So a search for the first string
//! with some property can put its questions as inequalities.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::system::System;
use crate::automata::{Alphabet, Dfa, Edge, StateId, Symbol};
use crate::meter::{Meter, MeteredResult};

/// The valid strings of one length, most significant digit first.
pub struct Prefixes<'a> {
    system: &'a System,
    valid: Cow<'a, Dfa>,
    /// For each number of digits up to the length, the states from which so many can be accepted.
    can_finish: Vec<Vec<bool>>,
}

impl<'a> Prefixes<'a> {
    /// The system must be understood.
    pub fn new(system: &'a System, length: usize, meter: &Meter) -> MeteredResult<Self> {
        let valid = match system.counted_strings() {
            Some(valid) => Cow::Borrowed(valid),
            None => Cow::Owned(Dfa::everything(Alphabet::single(system.radix()))),
        };
        let accepting = valid.labels().iter().map(|&label| label != 0);
        let mut can_finish: Vec<Vec<bool>> = vec![accepting.collect()];
        for shorter in 0..length {
            meter.spend(valid.transitions())?;
            let leads_on = |edge: &Edge| can_finish[shorter][edge.target];
            let states = valid.state_ids();
            let longer = states.map(|state| valid.row(state).iter().any(leads_on));
            can_finish.push(longer.collect());
        }
        Ok(Prefixes {
            system,
            valid,
            can_finish,
        })
    }

    /// The digits that may follow `prefix`, in increasing order.
    pub fn digits_after(&self, prefix: &[u32]) -> Vec<u32> {
        let edges = self.edges_from(self.state_after(prefix), prefix.len());
        edges.map(|edge| edge.symbol.as_u32()).collect()
    }

    /// The least and the greatest number that begin with `prefix`. Some valid string must.
    pub fn numbers(&self, prefix: &[u32], meter: &Meter) -> MeteredResult<[BigInt; 2]> {
        Ok([
            self.extreme(prefix, false, meter)?,
            self.extreme(prefix, true, meter)?,
        ])
    }

    fn length(&self) -> usize {
        self.can_finish.len() - 1
    }

    fn state_after(&self, prefix: &[u32]) -> StateId {
        let step = |state, &digit| self.valid.next(state, Symbol::new(digit));
        prefix.iter().fold(StateId::START, step)
    }

    /// The transitions of `state` that lead to a valid string, if so many digits have been `read`.
    fn edges_from(&self, state: StateId, read: usize) -> impl DoubleEndedIterator<Item = &Edge> {
        let can_finish = &self.can_finish[self.length() - read - 1];
        let edges = self.valid.row(state).iter();
        edges.filter(|edge| can_finish[edge.target])
    }

    fn extreme(&self, prefix: &[u32], is_greatest: bool, meter: &Meter) -> MeteredResult<BigInt> {
        let mut digits = prefix.to_vec();
        let mut state = self.state_after(prefix);
        for place in (0..self.length() - prefix.len()).rev() {
            let is_subtracted = self.system.has_negatives() && place % 2 == 1;
            let mut edges = self.edges_from(state, digits.len());
            let edge = if is_greatest == is_subtracted {
                edges.next()
            } else {
                edges.next_back()
            };
            let edge = edge.expect("a valid string has the prefix");
            digits.push(edge.symbol.as_u32());
            state = edge.target;
        }
        let value = self.system.decode(&digits, meter)?;
        Ok(value.expect("the system is understood"))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::numeration::SystemName;

    const LENGTH: usize = 5;

    #[test]
    fn a_prefix_has_exactly_the_numbers_of_its_interval() {
        let meter = &Meter::default();
        for name in ["msd_3", "lsd_fib", "msd_pell", "msd_neg_3", "lsd_neg_fib"] {
            let system = System::built_in(&SystemName::parse(name), meter);
            let system = system.unwrap().unwrap();
            let mut by_prefix: BTreeMap<Vec<u32>, Vec<i32>> = BTreeMap::new();
            for number in -300..300 {
                let digits = system.encode(&number.into(), meter).unwrap();
                let Some(digits) = digits.filter(|digits| digits.len() <= LENGTH) else {
                    continue;
                };
                let padded = [vec![0; LENGTH - digits.len()], digits].concat();
                for end in 0..=LENGTH {
                    by_prefix
                        .entry(padded[..end].to_vec())
                        .or_default()
                        .push(number);
                }
            }
            let prefixes = Prefixes::new(&system, LENGTH, meter).unwrap();
            for (prefix, numbers) in &by_prefix {
                let ends = prefixes.numbers(prefix, meter).unwrap();
                let [least, greatest] = ends.map(|end| i32::try_from(end).unwrap());
                assert_eq!(*numbers, Vec::from_iter(least..=greatest), "{name}");
                if prefix.len() < LENGTH {
                    let occurs =
                        |&digit: &u32| by_prefix.contains_key(&[prefix, &[digit][..]].concat());
                    let digits = Vec::from_iter((0..system.radix()).filter(occurs));
                    assert_eq!(prefixes.digits_after(prefix), digits, "{name}");
                }
            }
        }
    }
}
