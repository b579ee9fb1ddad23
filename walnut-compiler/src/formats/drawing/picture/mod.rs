//! Pictures in SVG and TikZ, in which every state and arrow has its place.
//!
//! A `figure` says what there is to draw, and a `placement` where. The placement comes from Graphviz
//! by way of `plain`, or else from `layers`. `svg` and `tikz` write the two out.

mod figure;
mod layers;
mod placement;
mod plain;
mod svg;
mod tikz;

pub(crate) use figure::Figure;
pub(crate) use layers::in_layers;
pub(crate) use plain::read_plain;
pub(crate) use svg::svg;
pub(crate) use tikz::tikz;
