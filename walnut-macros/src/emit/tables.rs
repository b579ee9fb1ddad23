//! The runtime's view of the tables of one outcome, which are written as a byte string literal.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

use crate::outcome::Outcome;

/// A constant expression with its type.
pub struct TypedExpression {
    pub rust_type: TokenStream,
    pub expression: TokenStream,
}

pub fn as_predicate(library: &TokenTree, outcome: &Outcome) -> TypedExpression {
    view(quote!(#library::Predicate), outcome)
}

pub fn as_word(library: &TokenTree, outcome: &Outcome) -> TypedExpression {
    view(quote!(#library::Word), outcome)
}

/// An expression for each result of a function with so many `parameters`.
pub fn as_functions(library: &TokenTree, outcome: &Outcome, parameters: usize) -> Vec<TokenStream> {
    let arity = Literal::usize_unsuffixed(parameters + 1);
    let mut functions = Vec::new();
    let mut unread = &outcome.tables[..];
    for &length in &outcome.sizes {
        let (own, rest) = unread.split_at(length);
        let bytes = Literal::byte_string(own);
        functions.push(quote!(#library::internal::Function::<#arity>::from_tables(#bytes)));
        unread = rest;
    }
    functions
}

pub fn as_count(library: &TokenTree, outcome: &Outcome) -> TypedExpression {
    view(quote!(#library::internal::Count), outcome)
}

fn view(generic_type: TokenStream, outcome: &Outcome) -> TypedExpression {
    let arity = Literal::usize_unsuffixed(outcome.signed.len());
    let bytes = Literal::byte_string(&outcome.tables);
    let sizes = outcome.sizes.iter().copied().map(Literal::usize_unsuffixed);
    let rust_type = quote!(#generic_type::<#arity #(, #sizes)*>);
    TypedExpression {
        expression: quote!(#rust_type::from_tables(#bytes)),
        rust_type,
    }
}
