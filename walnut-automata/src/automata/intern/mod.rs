//! Hash tables that number their keys consecutively, with no allocation for each key.
//!
//! None grows by itself: the caller makes room for a whole row of keys first, which keeps the meter
//! and its errors out of the innermost loops. Each can *prefetch* what the lookups of many keys
//! will read, so that their cache misses overlap. That changes no result.

mod key_table;
mod slice_table;
mod slots;
mod value_table;

pub(super) use key_table::KeyTable;
pub(super) use slice_table::SliceTable;
pub(super) use slots::{OVERLAPPED_LOOKUPS, Slots};
pub(super) use value_table::ValueTable;
