//! Writes out the terms that Walnut lacks, as formulas that it has.
//!
//! Every term becomes a [`Piecewise`]: plain terms, each under a guard. A guard may have *hidden*
//! variables, which it determines.
//!
//! | Term | Cases |
//! |---|---|
//! | `$f(n)+1` | `v+1`, for the hidden `v` with `$f(n,v)` |
//! | `abs(a-b)` | `b-a` if `a<b`, and `a-b` if `a>=b` |
//! | `min{m: P(m)}` | `v`, for the hidden `v` with `P(v) & ~Em m<v & P(m)` |
//!
//! A comparison holds if it does in some case, so `$f(n)+1<9` is `Ev $f(n,v) & v+1<9`. Where no
//! guard holds the term has no value, and the comparison is false, as it is for a missing
//! difference.
//!
//! The language calculates with letters and constants over the integers, but with variables in a
//! number system. To keep that apart, either every case of a term has a variable, or none has.

mod bits;
mod choices;
mod copying;
mod envelope;
mod integers;
mod letters;
mod piecewise;
mod relations;
mod underflow;

use std::sync::Arc;

pub(super) use bits::graph_of_bitwise;
pub(super) use piecewise::Guard;
pub(crate) use piecewise::{Case, Piecewise};
pub(crate) use underflow::subtractions;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::System;

use super::Variables;
use crate::base::diagnostic::Span;

/// Builds one operation on terms. Each file of this folder adds methods.
#[derive(Clone, Copy)]
pub(crate) struct TermBuilder<'a> {
    variables: &'a Variables,
    meter: &'a Meter<'a>,
    /// The system in which the operation calculates.
    system: &'a Arc<System>,
    /// Where the operation is written.
    span: Span,
    /// Whether it stands where a difference may be negative, as inside `abs`. The cases of such a
    /// term may mix numbers and letters.
    over_integers: bool,
}

impl<'a> TermBuilder<'a> {
    pub fn new(
        variables: &'a Variables,
        meter: &'a Meter<'a>,
        system: &'a Arc<System>,
        span: Span,
    ) -> Self {
        TermBuilder {
            variables,
            meter,
            system,
            span,
            over_integers: false,
        }
    }

    pub(super) fn over_integers(self, over_integers: bool) -> Self {
        TermBuilder {
            over_integers,
            ..self
        }
    }
}
