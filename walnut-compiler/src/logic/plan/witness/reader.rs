//! Runs automata on given natural numbers, for the search.
//!
//! The search asks for the same small numbers again and again, and writing a number in a system
//! such as Fibonacci is slow. So the digits and the letters of small numbers are remembered.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use walnut_automata::automata::Label;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Direction, System};

use crate::logic::plan::form::Applied;
use crate::logic::tuning;

const STEPS_PER_LOOKUP: usize = 8;
const STEPS_PER_DIGIT: usize = 4;

/// A number, with the address of the system or automaton that reads it. The formula under search
/// keeps those alive.
type Key = (usize, u64);

fn key<T>(reader: &Arc<T>, value: u64) -> Key {
    (Arc::as_ptr(reader).addr(), value)
}

pub(super) struct Reader<'a> {
    meter: &'a Meter<'a>,
    digits: FxHashMap<Key, Rc<[u32]>>,
    /// The labels that automata of one track give to numbers.
    labels: FxHashMap<Key, Label>,
}

impl<'a> Reader<'a> {
    pub fn new(meter: &'a Meter<'a>) -> Self {
        Reader {
            meter,
            digits: FxHashMap::default(),
            labels: FxHashMap::default(),
        }
    }

    /// The label that the automaton gives to these `arguments`. `None` if one is too long to write.
    pub fn label(&mut self, read: &Applied, arguments: &[u64]) -> MeteredResult<Option<Label>> {
        self.meter.spend(STEPS_PER_LOOKUP)?;
        let kept_as = match *arguments {
            [value] if value < tuning::MOST_REMEMBERED_NUMBERS => Some(key(&read.automaton, value)),
            _ => None,
        };
        if let Some(&label) = kept_as.and_then(|key| self.labels.get(&key)) {
            return Ok(Some(label));
        }
        let systems: Vec<_> = (0..arguments.len())
            .map(|track| read.system(track))
            .collect();
        let Some(mut places) = self.digits_together(&systems, arguments, 0)? else {
            return Ok(None);
        };
        if systems[0].direction() == Direction::Lsd {
            places.reverse();
        }
        let dfa = &read.automaton.dfa;
        let label = dfa.run(places.into_iter().map(|place| dfa.alphabet().symbol(place)));
        self.labels.extend(kept_as.map(|key| (key, label)));
        Ok(Some(label))
    }

    /// The digits of `values` at each place, the most significant first, padded to at least
    /// `length` places.
    pub fn digits_together(
        &mut self,
        systems: &[&Arc<System>],
        values: &[u64],
        mut length: usize,
    ) -> MeteredResult<Option<Vec<Vec<u32>>>> {
        let mut spellings = Vec::new();
        for (system, &value) in systems.iter().zip(values) {
            let Some(digits) = self.digits(system, value)? else {
                return Ok(None);
            };
            length = length.max(digits.len());
            spellings.push(digits);
        }
        self.meter
            .spend(STEPS_PER_DIGIT * length * (values.len() + 2))?;
        let mut places = vec![vec![0; values.len()]; length];
        for (track, digits) in spellings.iter().enumerate() {
            for (place, &digit) in places[length - digits.len()..].iter_mut().zip(&**digits) {
                place[track] = digit;
            }
        }
        Ok(Some(places))
    }

    /// The largest number of at most `length` digits; `None` if that is `limit` or more.
    pub fn largest_of_length(
        &mut self,
        system: &Arc<System>,
        length: usize,
        limit: u64,
    ) -> MeteredResult<Option<u64>> {
        let mut fits = 0;
        let mut too_long = limit + 1;
        while fits + 1 < too_long {
            let middle = fits.midpoint(too_long);
            match self.digits(system, middle)? {
                Some(digits) if digits.len() <= length => fits = middle,
                Some(_) => too_long = middle,
                None => return Ok(None),
            }
        }
        Ok((fits < limit).then_some(fits))
    }

    fn digits(&mut self, system: &Arc<System>, value: u64) -> MeteredResult<Option<Rc<[u32]>>> {
        if let Some(digits) = self.digits.get(&key(system, value)) {
            return Ok(Some(digits.clone()));
        }
        let digits: Option<Rc<[u32]>> = system.encode(&value.into(), self.meter)?.map(Rc::from);
        if value < tuning::MOST_REMEMBERED_NUMBERS {
            self.digits
                .extend(digits.clone().map(|digits| (key(system, value), digits)));
        }
        Ok(digits)
    }
}
