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

/// An item that does nothing but hold `statements`. It has a name, since `const _` cannot stand in
/// an `impl`.
pub fn carrier(statements: TokenStream) -> TokenStream {
    // rustc loads the macro once for each crate, so the names in a crate differ.
    static CARRIERS: AtomicUsize = AtomicUsize::new(0);
    let name = format_ident!("__WALNUT_{}", CARRIERS.fetch_add(1, Relaxed));
    quote!(const #name: () = { #statements };)
}
