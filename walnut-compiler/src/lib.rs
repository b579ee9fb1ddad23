//! The compiler behind the `walnut` command and the `walnut!` macro: it turns first-order
//! statements about automatic sequences into minimal automata.
//!
//! Use it to decide statements that are known only at run time. A [`Session`] runs scripts and
//! builds automata, and an [`Automaton`] answers the same queries as one made by the macro.
//!
//! ```
//! use walnut_compiler::{Options, Session};
//!
//! let mut session = Session::new(Options::default());
//! let reports = session.try_run(
//!     r#"def same "Ak k<n => T[i+k]=T[j+k]";
//!        eval "Ei,n n>0 & $same(i,i+n,n+1)";"#,
//! )?;
//! assert_eq!(reports[1].verdict(), Some(false));
//!
//! let orders = session.automaton("n>0 & Ei $same(i,i+n,n)")?;
//! assert_eq!(orders.predicate::<1>()?.nth(4), Some(6));
//! # Ok::<(), walnut_compiler::Diagnostic>(())
//! ```
//!
//! # Features
//!
//! All three are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `certificates` | `Session::certify` |
//! | `pictures` | SVG and TikZ, in [`Automaton::draw`] and in `export` |
//! | `standalone` | `Session::standalone`, which writes Rust and C |

// A user's release build of the macro has no overflow checks, and no manifest of ours can turn them
// on. So signed and wide integers, which hold the values of a formula, need arithmetic that checks
// in every profile, such as `strict_add`. `clippy.toml` exempts the types of sizes and symbols.
#![cfg_attr(
    not(test),
    deny(
        clippy::arithmetic_side_effects,
        clippy::cast_possible_truncation,
        clippy::cast_possible_wrap,
        clippy::cast_sign_loss
    )
)]
// Code that only a feature uses is left to the linker, and not marked item by item.
#![cfg_attr(
    not(all(feature = "certificates", feature = "pictures", feature = "standalone")),
    allow(dead_code, unused_imports)
)]

mod algorithms;
mod base;
#[cfg(feature = "certificates")]
mod certificate;
mod codegen;
mod commands;
mod formats;
mod library;
mod logic;
mod session;
mod syntax;
#[cfg(test)]
mod tests;

pub use algorithms::listing::Value;
pub use base::diagnostic::{Diagnostic, DiagnosticKind, Severity};
#[cfg(browser)]
pub use base::platform::browser::{Host, set_host};
#[cfg(feature = "standalone")]
pub use codegen::Language;
pub use commands::{Drawing, Picture, Report};
pub use num_bigint::BigInt;
#[cfg(feature = "certificates")]
pub use session::Certified;
#[cfg(feature = "standalone")]
pub use session::Standalone;
pub use session::{Automaton, Count, Listing, Monitor, Options, Progress, Session, Transition};
pub use walnut_runtime::{Iter, PredicateRef, WordRef};

/// What the `walnut` command and the macro need beyond the public items. It may change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use walnut_automata::platform::held_bytes;
    pub use walnut_runtime::internal::Width;

    pub use crate::base::diagnostic::{counted, megabytes};
    pub use crate::base::platform::write_atomically;
    #[cfg(feature = "certificates")]
    pub use crate::certificate::Checker;
    pub use crate::codegen::TableSize;
    pub use crate::commands::{Bounds, Details, Effect, ShownBound, ShownFamily, ShownGrowth};
    pub use crate::library::{Origin, Scope, Trace};
    pub use crate::logic::MISREAD_DIGITS;
    #[cfg(feature = "standalone")]
    pub use crate::session::SourceForm;
    pub use crate::session::{
        Compiled, FrontEnd, LOCAL_PREFIX, NARROW_POINTERS, Script, Settings, Signature, Subject,
        Variable, parse_duration, parse_size, values, width_of,
    };
    pub use crate::syntax::is_quote;
}
