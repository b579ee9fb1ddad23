//! The procedural macro behind `walnut!`: tokens in, compiler, tokens out. Depend on
//! `walnut-prover`, not on this.
//!
//! `parse` reads the tokens into an `input`. That becomes a `job` without tokens or spans, so that
//! the `cache` can answer its items; `evaluate` runs the compiler on the others. `emit` then writes
//! each item from its `outcome`.

mod budget;
mod cache;
mod command;
mod emit;
mod evaluate;
mod function;
mod input;
mod integer;
mod job;
mod outcome;
mod parse;
mod recovery;
mod reminder;
mod unknown;

use proc_macro::TokenStream;

use cache::Cache;
use input::Input;
use job::Job;

/// Takes the path of the `walnut` crate, a semicolon, and the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn expand(tokens: TokenStream) -> TokenStream {
    let input = match syn::parse::<Input>(tokens) {
        Ok(input) => input,
        Err(error) => return emit::error(&error.to_string(), error.span()).into(),
    };
    let results = evaluate::evaluate(&Job::new(&input), &mut Cache::of_this_build());
    emit::expansion(&input, &results).into()
}
