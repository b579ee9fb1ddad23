//! The procedural macro behind `walnut!`: tokens in, compiler, tokens out. Depend on `walnut-prover`, not on this.

mod cache;
mod command;
mod emit;
mod evaluate;
mod input;

use proc_macro::TokenStream;

/// Takes the path of the `walnut` crate, a semicolon, and the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn expand(tokens: TokenStream) -> TokenStream {
    match syn::parse::<input::Input>(tokens) {
        Ok(input) => emit::expansion(&input, &cache::evaluate(&input.job())),
        Err(error) => emit::error(&error.to_string(), error.span()),
    }
    .into()
}
