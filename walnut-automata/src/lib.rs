//! Finite automata, number systems and exact algebra: the engine under `walnut-compiler`.
//!
//! **This crate has no stable interface.** The compiler names one exact version of it, and any item
//! may change in any release. Depend on `walnut-compiler` or on `walnut-prover` instead.
//!
//! Nothing here reads a script or a file. [`automata`] has the algorithms on automata, and
//! [`numeration`] builds the automata of number systems from them. Every long computation takes a
//! [`Meter`](meter::Meter), which stops it when a budget runs out.

// A user's release build of the macro has no overflow checks, and no manifest of ours can turn them
// on. So signed and wide integers, which hold the values of a formula, need arithmetic that checks
// in every profile, such as `strict_add`. `clippy.toml` exempts the types of sizes and symbols.
#![cfg_attr(
    not(test),
    deny(
        clippy::arithmetic_side_effects,
        clippy::cast_possible_truncation,
        clippy::cast_possible_wrap,
        clippy::cast_sign_loss
    )
)]

pub mod algebra;
pub mod automata;
pub mod limits;
pub mod meter;
pub mod narrowing;
pub mod numeration;
pub mod parallel;
pub mod platform;
pub mod random;
pub mod schedule;
#[doc(hidden)]
pub mod testing;
mod tuning;
mod vectorized;
