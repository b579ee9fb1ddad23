//! Exact real algebraic numbers.
//!
//! A [`RealRoot`] is a polynomial and the place of one of its real roots. A [`Field`] is made from such a root, and its
//! [`Number`]s can be added, multiplied, divided and compared. A sign is read from integers that enclose the root, so no
//! floating-point number decides anything.

mod field;
mod matrix;
mod number;
mod polynomial;
mod relation;
mod root;
mod text;

pub(crate) use field::Field;
pub(crate) use matrix::{Matrix, Subspace, Vector, add_multiple};
pub(crate) use number::{Number, over_common_denominator};
pub(crate) use polynomial::Polynomial;
pub(crate) use root::RealRoot;
pub(crate) use text::{Rounding, exponential_text, order_text, power_text, product_text, sum_text};

#[cfg(test)]
mod tests;
