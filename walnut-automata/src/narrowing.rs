//! Conversions to a narrower integer type. Clippy refuses an `as` that could lose bits, so each
//! conversion says here what it does with a value that is too large.

/// For a value that a limit checked elsewhere keeps in range, such as the number of a state. If
/// that check is faulty, this stops the prover, in every build profile, before it can be misled.
#[inline(always)]
#[track_caller]
pub fn narrow<T>(value: impl TryInto<T>) -> T {
    match value.try_into() {
        Ok(narrowed) => narrowed,
        Err(_) => panic!("a number has outgrown its type"),
    }
}

/// For an amount of memory or work. One that does not fit is more than any budget allows.
#[inline(always)]
pub fn saturating_usize(amount: u64) -> usize {
    usize::try_from(amount).unwrap_or(usize::MAX)
}

/// For a hash, or for a field of a packed key.
#[inline(always)]
#[expect(
    clippy::cast_possible_truncation,
    reason = "the high half is not wanted"
)]
pub const fn low_half(value: u64) -> u32 {
    value as u32
}
