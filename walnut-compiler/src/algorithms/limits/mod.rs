//! Exact bounds of a linear form, or of a quotient of two, over the tuples that an automaton accepts.
//!
//! In a system whose places grow like the powers of `β`, a digit with `j` more to come is worth `c*β^j`, plus terms in the
//! conjugates of `β`, which shrink. So the value of a long string is `β^length` times a discounted sum along its path.
//! `docs/proofs.md` has the whole argument.
//!
//! | File | Job |
//! |---|---|
//! | `scale`, `spelling` | The field of a system, and what each digit is worth |
//! | `graph` | The paths of an automaton, with the phase of each digit |
//! | `discounted` | The greatest discounted sums in a graph |
//! | `linear`, `quotient` | Suprema and upper limits. Lower ones are those of the negated form. |
//! | `completions`, `search` | The best way to end a string; the least tuple at which some forms are positive |
//! | `density`, `sparse` | The share of the numbers that are accepted, and the linear systems behind it |

mod completions;
mod components;
mod density;
mod discounted;
mod form;
mod graph;
mod linear;
mod quotient;
mod scale;
mod search;
mod sparse;
mod spelling;

pub(crate) use density::densities;
pub(crate) use form::Form;
pub(crate) use graph::Graph;
pub(crate) use linear::Linear;
pub(crate) use quotient::Quotient;
pub(crate) use scale::Scale;
pub(crate) use search::{Inequality, first_solution};
use walnut_automata::automata::Symbol;

use super::reals::Number;
use super::recurrence::Family;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Extent {
    MinusInfinity,
    Exactly(Number),
    /// It is proved to lie between these two, or at one of them.
    Between(Number, Number),
    Infinity,
}

/// Why a bound is no better. Strings have their most significant digits first, whatever the system.
#[derive(Clone)]
pub(crate) enum Witness {
    /// For an enclosure, the value of this string lies in it.
    Attained(Vec<Symbol>),
    Approached(Family),
    /// No one family approaches it.
    Unnamed,
}

#[derive(Clone)]
pub(crate) struct Bound {
    pub extent: Extent,
    pub witness: Witness,
}

impl Bound {
    pub fn negated(self) -> Bound {
        let extent = match self.extent {
            Extent::MinusInfinity => Extent::Infinity,
            Extent::Exactly(value) => Extent::Exactly(-&value),
            Extent::Between(low, high) => Extent::Between(-&high, -&low),
            Extent::Infinity => Extent::MinusInfinity,
        };
        Bound { extent, ..self }
    }
}
