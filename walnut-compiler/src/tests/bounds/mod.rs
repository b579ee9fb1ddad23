//! `bounds`, `density`, comparisons with irrational numbers, closed forms, orders of growth and `plot`.

mod examples;
mod growth;
mod plots;
mod properties;
