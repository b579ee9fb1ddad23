//! The least and the greatest size of a table.

use crate::base::meter::{MeteredResult, Stop};

/// Enough that a new table takes its first keys without being asked for room. A power of two, as
/// every later size is, so that a mask reduces a hash to a slot.
pub(super) const FIRST_SLOTS: usize = 256;

/// Keys are numbered by `u32`. This leaves a margin for those that are added between two checks.
const MOST_KEYS: usize = 1 << 30;

pub(super) fn check_key_count(keys: usize) -> MeteredResult<()> {
    if keys > MOST_KEYS {
        return Err(Stop::TooLarge("it has more than 2^30 states"));
    }
    Ok(())
}
