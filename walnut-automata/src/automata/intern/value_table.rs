//! Interns values of any type that can be hashed.
//!
//! This is the simplest of the tables: a vector of the values, and [`Slots`] to find them in it.

use std::hash::Hash;

use super::slots::Slots;
use crate::automata::hash::hash_value;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::vectorized::prefetch;

pub struct ValueTable<Value> {
    values: Vec<Value>,
    slots: Slots,
}

impl<Value: Eq + Hash> ValueTable<Value> {
    pub fn new() -> Self {
        ValueTable {
            values: Vec::new(),
            slots: Slots::new(),
        }
    }

    /// The values, in the order of their numbers.
    #[inline(always)]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Takes the values out. The table is of no more use.
    pub(super) fn take_values(&mut self) -> Vec<Value> {
        self.slots = Slots::new();
        std::mem::take(&mut self.values)
    }

    /// Whether its lookups are likely to miss the cache.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.slots.is_large()
    }

    #[inline(always)]
    pub fn prefetch<'a>(&self, values: impl Iterator<Item = &'a Value> + Clone)
    where
        Value: 'a,
    {
        for value in values.clone() {
            self.slots.prefetch(hash_value(value));
        }
        for value in values {
            prefetch(&self.values, self.slots.likely_number(hash_value(value)));
        }
    }

    #[inline(always)]
    pub fn find(&self, value: &Value) -> Option<u32> {
        let is_it = |number: u32| self.values[number as usize] == *value;
        self.slots.find(hash_value(value), is_it).ok()
    }

    /// The number of `value`, which is the next one if it is new. Needs [`ValueTable::make_room`].
    #[inline(always)]
    pub fn intern(&mut self, value: Value) -> u32 {
        let is_it = |number: u32| self.values[number as usize] == value;
        match self.slots.find(hash_value(&value), is_it) {
            Ok(number) => number,
            Err(vacancy) => {
                let number = narrow::<u32>(self.values.len());
                self.slots.fill(vacancy, number);
                self.values.push(value);
                number
            }
        }
    }

    #[inline(always)]
    pub fn has_room(&self, more: usize) -> bool {
        self.slots.has_room_for(self.values.len() + more)
    }

    /// Prepares for up to `more` new values.
    #[inline(always)]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        if self.has_room(more) {
            return Ok(());
        }
        let count = self.values.len();
        let hash_of = |number: usize| hash_value(&self.values[number]);
        self.slots.grow(count, count + more, hash_of, meter)
    }
}
