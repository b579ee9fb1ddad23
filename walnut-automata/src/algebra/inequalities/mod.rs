//! Solves systems of linear inequalities exactly, in the rationals and in the integers.
//!
//! A [`Tableau`] finds a rational solution, and takes its inequalities one at a time.
//! [`integer_solution`] builds on that. For a fixed number of variables, its time grows only with
//! the number of digits of the coefficients. An automaton would need a state for each value below
//! them.
//!
//! ```
//! use walnut_automata::algebra::inequalities::{Form, integer_solution};
//! use walnut_automata::meter::Meter;
//!
//! let form = |coefficients: [i64; 2], constant: i64| Form {
//!     coefficients: coefficients.map(Into::into).into(),
//!     constant: constant.into(),
//! };
//! // 1000003x - 999983y = 1, with x between 0 and 999982.
//! let system = [
//!     form([1000003, -999983], -1),
//!     form([-1000003, 999983], 1),
//!     form([1, 0], 0),
//!     form([-1, 0], 999982),
//! ];
//! let solution = integer_solution(&system, 2, &Meter::default())?.unwrap();
//! assert_eq!(solution, [649989.into(), 650002.into()]);
//! # Ok::<(), walnut_automata::meter::Stop>(())
//! ```

mod form;
mod integers;
mod polyhedron;
mod reduction;
mod simplex;
#[cfg(test)]
mod tests;

pub use form::Form;
pub use integers::integer_solution;
pub use simplex::{Feasibility, RationalPoint, Tableau};
