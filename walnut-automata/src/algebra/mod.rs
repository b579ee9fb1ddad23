//! Exact algebra over the integers.

pub mod inequalities;
pub mod lattice;
pub mod subspace;
