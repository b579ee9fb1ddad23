//! Bounds on the tracks of an automaton. `docs/limits.md` lists them for users.

/// Tracks of one automaton.
pub const TRACKS: usize = 64;
/// The base of a system, and the digits of any track.
pub const BASE: u32 = 65_536;
