//! Expands an integer constant: Rust's own, and the check that it is what the predicates have read.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use walnut_compiler::BigInt;

use super::message::{checker, error};
use crate::input::Item;
use crate::integer::{Integer, Place};

pub fn expand(item: &Item, integer: &Integer, value: &syn::Result<BigInt>) -> TokenStream {
    let name = &integer.name;
    let expression = with_visible_groups(integer.expression.to_token_stream());
    // Hygiene does not hide the user's constants from a pattern, hence the unlikely name.
    let found = Ident::new("__walnut_found", Span::mixed_site());
    let (definition, binding) = match &integer.place {
        Place::Here(integer_type) => {
            let attributes = &item.attributes;
            let visibility = &item.visibility;
            let primitive = &integer_type.name;
            // Rust does not see the predicates use it. The check cannot name it, since in an `impl`
            // it would need `Self::`.
            let definition = quote! {
                #[allow(dead_code)]
                #(#attributes)* #visibility const #name: ::core::primitive::#primitive = #expression;
            };
            let binding = quote!(let #found: ::core::primitive::#primitive = #expression;);
            (definition, binding)
        }
        Place::Outside(path) => (TokenStream::new(), quote!(let #found = #path;)),
    };
    let check = match value {
        Ok(value) => {
            let condition = equals(&found, value);
            let message = format!("`{name}` is not {value}, which this block takes it to be");
            let assertion = quote_spanned!(name.span()=> ::core::assert!(#condition, #message););
            checker(quote!(#binding #assertion))
        }
        Err(cause) => error(&cause.to_string(), cause.span()),
    };
    quote!(#definition #check)
}

/// What another macro has substituted comes in an invisible group, which rustc ignores in our
/// output. With `1 + 2` for `$x`, it would read `2 * $x` as 4.
fn with_visible_groups(tokens: TokenStream) -> TokenStream {
    let visible = |token| match token {
        TokenTree::Group(group) => {
            let inner = with_visible_groups(group.stream());
            let is_compound = inner.clone().into_iter().count() > 1;
            if group.delimiter() == Delimiter::None && is_compound {
                return Group::new(Delimiter::Parenthesis, inner).into();
            }
            let mut same = Group::new(group.delimiter(), inner);
            same.set_span(group.span());
            same.into()
        }
        other => other,
    };
    tokens.into_iter().map(visible).collect()
}

/// Compares an integer of any type. Its sign is tested first, since a cast can change that.
fn equals(found: &Ident, value: &BigInt) -> TokenStream {
    match u128::try_from(value) {
        Ok(value) => quote!(#found >= 0 && #found as ::core::primitive::u128 == #value),
        Err(_) => {
            let value = i128::try_from(value).expect("a constant fits some type");
            quote!(#found < 0 && #found as ::core::primitive::i128 == #value)
        }
    }
}
