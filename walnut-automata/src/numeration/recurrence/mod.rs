//! Systems whose weights follow a Pisot recurrence, perhaps with alternating signs.
//!
//! What a prefix contributes to a number depends on how many digits are still to come, so it is a
//! sequence. That sequence obeys the recurrence, and its first few terms can serve as a state. The
//! Pisot property keeps the states finite, once those that can no longer return are merged or
//! dropped (Frougny; Carton, Couvreur, Delacourt and Ollinger). Every automaton here is msd.

mod change_of_sign;
mod fixed_point;
mod linear;
mod named;
mod terms;
mod weights;

pub(super) use change_of_sign::change_of_sign;
pub use fixed_point::fixed_point_in;
pub(super) use linear::linear;
pub use named::NAMED_SYSTEMS;
pub(super) use weights::Recurrence;
