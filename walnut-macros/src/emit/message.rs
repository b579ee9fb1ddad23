//! Tokens that make rustc show a message at a span. A stable macro cannot report one directly.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub fn error(message: &str, span: Span) -> TokenStream {
    quote_spanned!(span=> ::core::compile_error! { #message })
}

/// A statement. There is no `compile_warning!`, so this uses a type that is deprecated with the
/// message.
pub fn warning(message: &str, span: Span) -> TokenStream {
    let name = Ident::new("Predicate", span);
    quote! {
        {
            #[deprecated(note = #message)]
            struct #name;
            let _ = #name;
        };
    }
}

/// An item that does nothing but hold `statements`.
pub fn carrier(statements: TokenStream) -> TokenStream {
    let name = fresh_name();
    quote!(const #name: () = { #statements };)
}

/// An item that has rustc run `statements`. They are in its type, since in an `impl` the value of a
/// constant is found only if something uses it. What they mention counts as used.
pub fn checker(statements: TokenStream) -> TokenStream {
    let name = fresh_name();
    quote!(#[allow(dead_code)] const #name: [(); { #statements 0 }] = [];)
}

/// `const _` cannot stand in an `impl`.
fn fresh_name() -> Ident {
    // rustc loads the macro once for each crate, so the names in a crate differ.
    static NAMES: AtomicUsize = AtomicUsize::new(0);
    format_ident!("__WALNUT_{}", NAMES.fetch_add(1, Relaxed))
}
