//! The form in which arithmetic is decided: inequalities on integers, under `and` and `or`.
//!
//! There is no negation, since the opposite of `s >= 0` is `-s-1 >= 0`. There is no `E` either. An
//! unknown that nothing else binds may take whatever value makes the claim true.

use std::cell::RefCell;
use std::rc::Rc;

use num_traits::Signed;

use super::unknowns::Unknown;
use crate::logic::plan::form::Affine;

#[derive(Clone)]
pub(super) enum Claim {
    AtLeastZero(Affine),
    All(Rc<[Claim]>),
    Any(Rc<[Claim]>),
    Never(Rc<Never>),
}

/// Says that no values of some unknowns satisfy `body`.
pub(super) struct Never {
    /// The unknowns of the body from this one on are bound, and so are the quotients of them.
    pub first_bound: Unknown,
    pub body: Claim,
    /// What the search has found to follow. Each is a disjunction of inequalities on the free
    /// unknowns.
    pub consequences: RefCell<Vec<Rc<[Claim]>>>,
}

impl Claim {
    pub fn constant(truth: bool) -> Claim {
        if truth {
            Claim::All(Rc::new([]))
        } else {
            Claim::Any(Rc::new([]))
        }
    }

    pub fn at_least_zero(sum: Affine) -> Claim {
        if sum.terms.is_empty() {
            return Claim::constant(!sum.constant.is_negative());
        }
        Claim::AtLeastZero(sum.tightened())
    }

    pub fn all(parts: impl IntoIterator<Item = Claim>) -> Claim {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Claim::Any(none) if none.is_empty() => return Claim::constant(false),
                Claim::All(more) => flat.extend_from_slice(&more),
                other => flat.push(other),
            }
        }
        match <[Claim; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) => Claim::All(flat.into()),
        }
    }

    pub fn any(parts: impl IntoIterator<Item = Claim>) -> Claim {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Claim::All(none) if none.is_empty() => return Claim::constant(true),
                Claim::Any(more) => flat.extend_from_slice(&more),
                other => flat.push(other),
            }
        }
        match <[Claim; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) => Claim::Any(flat.into()),
        }
    }
}
