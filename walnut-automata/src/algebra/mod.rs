//! Exact algebra over the integers.

pub mod lattice;
