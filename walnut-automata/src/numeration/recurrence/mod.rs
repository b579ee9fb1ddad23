//! Systems whose weights obey a linear recurrence, such as Fibonacci, Tribonacci and the negative
//! bases.
//!
//! In base `k`, one more digit multiplies the value of a prefix by `k`, so one integer can serve as
//! a carry. Here there is no such factor. In the Fibonacci system the prefix `10` is worth 2 if the
//! string ends there, 3 if one more digit follows, 5 if two do, and so on. So the value of a prefix
//! is a *sequence*, indexed by the number of digits to come.
//!
//! That sequence obeys the same recurrence as the weights, so its first few terms determine it, and
//! they serve as the state ([`terms`]). A sequence that has grown too large for the remaining
//! digits to cancel is dropped, or merged with others like it. The Pisot property then leaves only
//! finitely many states (Frougny; Carton, Couvreur, Delacourt and Ollinger).
//!
//! Every automaton here reads the most significant digit first.

mod change_of_sign;
mod constraint;
mod fixed_point;
mod linear;
mod named;
mod terms;
mod weights;

pub(super) use change_of_sign::change_of_sign;
pub(super) use constraint::Constraint;
pub use fixed_point::fixed_point_in;
pub(super) use linear::{digit_sums, linear};
pub use named::NAMED_SYSTEMS;
pub(super) use weights::Recurrence;
