//! Writes integers with the weights 1, -1, 2, -3, 5, ...
//!
//! The places below any given one spell an interval of integers, each in one way. So a place gets
//! the digit 1 exactly if what remains of the value lies outside that interval.

use num_bigint::{BigInt, Sign};

use super::cost::steps_per_pass;
use super::places::digits_from_the_top;
use crate::base::meter::{Meter, MeteredResult};

/// Going up a place copies four numbers, and does two sums.
const PASSES_PER_PLACE: usize = 6;

#[derive(Clone)]
struct Place {
    weight: BigInt,
    next_weight: BigInt,
    /// The places below this one spell the integers from `least` to `most`.
    least: BigInt,
    most: BigInt,
}

impl Place {
    fn lowest() -> Place {
        Place {
            weight: BigInt::from(1),
            next_weight: BigInt::from(-1),
            least: BigInt::ZERO,
            most: BigInt::ZERO,
        }
    }

    fn higher(&self, meter: &Meter) -> MeteredResult<Place> {
        meter.spend(PASSES_PER_PLACE * steps_per_pass(self.weight.bits()))?;
        let mut higher = Place {
            weight: self.next_weight.clone(),
            next_weight: &self.weight - &self.next_weight,
            least: self.least.clone(),
            most: self.most.clone(),
        };
        // The extremes use every weight of one sign, which is valid since no two are adjacent.
        if self.weight.sign() == Sign::Plus {
            higher.most += &self.weight;
        } else {
            higher.least += &self.weight;
        }
        Ok(higher)
    }

    /// Whether the places below this one cannot spell `value`.
    fn is_needed_for(&self, value: &BigInt) -> bool {
        *value < self.least || *value > self.most
    }
}

pub(super) fn encode(value: &BigInt, meter: &Meter) -> MeteredResult<Vec<u32>> {
    let higher = |place: &Place| place.higher(meter);
    let is_needed = |place: &Place| place.is_needed_for(value);
    let mut rest = value.clone();
    let digit_at = |place: &Place| {
        if !place.is_needed_for(&rest) {
            return 0;
        }
        rest -= &place.weight;
        1
    };
    digits_from_the_top(Place::lowest(), higher, is_needed, digit_at)
}
