//! Tokens that make rustc show a message at a span. A stable macro cannot report one directly.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

pub fn error(message: &str, span: Span) -> TokenStream {
    quote_spanned!(span=> ::core::compile_error! { #message })
}

/// There is no `compile_warning!`, so this uses a type that is deprecated with the message.
pub fn warning(message: &str, span: Span) -> TokenStream {
    let name = Ident::new("Predicate", span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            struct #name;
            let _ = #name;
        };
    }
}
