//! Hash tables that *intern* their keys: each distinct key gets the next number, from 0.
//!
//! Every construction needs this to turn its states, such as pairs or sets, into state numbers. A
//! `HashMap<Key, u32>` would allocate for each set and could not be prefetched. Here the keys lie
//! in one vector in the order of their numbers, which doubles as the queue of a breadth-first
//! search, and [`Slots`] is an index into that vector.
//!
//! | Table | Keys |
//! |---|---|
//! | [`ValueTable`] | Any type that can be hashed |
//! | [`KeyTable`] | `u64`, such as packed pairs of states |
//! | [`SliceTable`] | Slices of `u64`, such as sets of states |
//!
//! No table grows by itself. The caller calls `make_room` before it interns a row of keys, which
//! keeps the meter and its errors out of the innermost loops.

mod key_table;
mod slice_table;
mod slots;
mod value_table;

pub(super) use key_table::KeyTable;
pub(super) use slice_table::SliceTable;
pub(super) use slots::Slots;
pub(crate) use value_table::ValueTable;
