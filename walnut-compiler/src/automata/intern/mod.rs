//! Hash tables that number their keys consecutively, with no allocation for each key.
//!
//! Both probe linearly, and neither grows by itself: the caller makes room for a whole row of keys
//! first, which keeps the meter and its errors out of the innermost loops.

mod capacity;
mod key_table;
mod slice_table;

pub(super) use key_table::{ABSENT, KeyTable};
pub(super) use slice_table::SliceTable;
