//! What a lemma answers: whether a test is passed within `n` steps of some places.

use walnut_automata::numeration::SystemName;

use crate::certificate::tree::{Formula, Term};
use crate::syntax::ast::Comparison;

/// These names and [`LENGTH`] are in alphabetical order, in which Walnut takes arguments.
pub(super) const PLACE_NAMES: [&str; MOST_PLACES] = ["i", "j", "k", "l"];
/// The variable for the number of steps.
pub(super) const LENGTH: &str = "n";
/// With more places, the alphabet of a lemma is too wide to be of use.
pub(in crate::certificate) const MOST_PLACES: usize = 4;

/// Asks whether the test is passed after fewer than `n` steps, while all its places are at least 0.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::certificate) struct Question {
    pub system: SystemName,
    /// Its free variables are the first of [`PLACE_NAMES`].
    pub test: Formula,
    /// How far each place moves at a step.
    pub strides: Vec<i64>,
}

impl Question {
    pub(super) fn places(&self) -> &[&'static str] {
        &PLACE_NAMES[..self.strides.len()]
    }

    /// The places, and then the length.
    pub(super) fn parameters(&self) -> Vec<String> {
        let names = self.places().iter().chain([&LENGTH]);
        names.map(ToString::to_string).collect()
    }

    pub(super) fn places_after(&self, steps: &Term) -> Vec<Term> {
        let places = self.places().iter().zip(&self.strides);
        places
            .map(|(&place, &stride)| moved(place.into(), stride, steps))
            .collect()
    }

    pub(super) fn test_after(&self, steps: &Term) -> Formula {
        self.test
            .with_values(self.places(), self.places_after(steps))
    }

    /// Says that the places which descend are still at least 0 after so many `steps`.
    pub(super) fn existence_after(&self, steps: &Term) -> Vec<Formula> {
        let places = self.places().iter().zip(&self.strides);
        let descending = places.filter(|&(_, &stride)| stride < 0);
        let has_room = |(&place, &stride): (&&str, &i64)| {
            Formula::compare(place, Comparison::AtLeast, distance(stride, steps))
        };
        descending.map(has_room).collect()
    }
}

/// `start`, moved `steps` times by `stride`.
pub(super) fn moved(start: Term, stride: i64, steps: &Term) -> Term {
    match stride {
        _ if *steps == Term::number(0) => start,
        0 => start,
        1.. => start.plus(distance(stride, steps)),
        ..0 => start.minus(distance(stride, steps)),
    }
}

/// How far a place moves in so many `steps`, in whichever direction.
fn distance(stride: i64, steps: &Term) -> Term {
    match stride.unsigned_abs() {
        size if *steps == Term::number(1) => Term::number(size),
        1 => steps.clone(),
        size => Term::number(size).times(steps),
    }
}
