//! The normal form in which phrasings meet: [`Node`]s, and what they are made of.

mod affine;
mod annotation;
mod block;
mod display;
mod interval;
mod letter_term;
mod linear;
mod node;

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
