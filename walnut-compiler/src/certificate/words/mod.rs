//! The sentences about words and functions that are made from their definitions, by commands that Walnut lacks.

mod beatty;
mod positions;
mod series;

pub(super) use positions::is_uniform_image;
