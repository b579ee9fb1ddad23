//! The planner's normal form for formulas: [`Node`], and the types that it is made of.
//!
//! Many ways of writing one thing have the same normal form. `t+1<=n` and `n>t` are one [`Linear`]
//! constraint, and `At P` is `~Et ~P`. So a rewrite has few shapes to recognize, and the cache
//! finds more of what it has built before.

mod affine;
mod annotation;
mod block;
mod display;
mod interval;
mod letter_term;
mod linear;
mod node;
mod packing;

pub(crate) use affine::Affine;
pub(super) use affine::saturated_size;
pub(super) use annotation::{Annotation, ByAddress};
pub(super) use block::Block;
pub(super) use display::{describe, describe_sum, description};
pub(super) use interval::Interval;
pub(super) use letter_term::{Applied, LetterTerm};
pub(super) use linear::Linear;
pub(in crate::logic) use node::Node;
pub(super) use node::{Canonical, Role};
