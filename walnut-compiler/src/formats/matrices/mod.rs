//! Linear representations: a row vector, a matrix for each symbol, and a column vector.
//!
//! They are exported for four algebra systems, and stored in a text format of ours that keeps a
//! count between runs.

mod export;
mod representation;
mod stored;

pub(crate) use export::MatrixFormat;
pub(crate) use representation::{Matrices, Row, dense, sparse};
