//! Expands a `fn` item into a `const fn` that queries the tables of its predicate.
//!
//! The tables are an unnamed constant inside the body, so they cannot clash with a parameter.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use walnut_compiler::internal::{NARROW_POINTERS, Width, width_of};

use super::message::error;
use super::tables::{self, TypedExpression};
use crate::function::{Function, IntegerType, Output, TypedVariable};
use crate::input::Item;
use crate::outcome::Outcome;

pub fn expand(
    library: &TokenTree,
    item: &Item,
    function: &Function,
    outcome: &Outcome,
    warnings: TokenStream,
) -> TokenStream {
    let attributes = &item.attributes;
    let visibility = &item.visibility;
    let has_own_inline = attributes
        .iter()
        .any(|attribute| attribute.path().is_ident("inline"));
    let inline = if has_own_inline {
        TokenStream::new()
    } else {
        quote!(#[inline])
    };
    let signature = signature(function);
    let body = body(library, function, outcome);
    quote!(#(#attributes)* #inline #visibility #signature { #warnings #body })
}

fn signature(function: &Function) -> TokenStream {
    let mut parameters = Vec::new();
    for TypedVariable { name, integer_type } in &function.parameters {
        let primitive = primitive(integer_type);
        parameters.push(quote!(#name: #primitive));
    }
    let return_type = match &function.output {
        Output::Truth => quote!(::core::primitive::bool),
        Output::Optional(TypedVariable { integer_type, .. }) | Output::Count(integer_type) => {
            let primitive = primitive(integer_type);
            quote!(::core::option::Option<#primitive>)
        }
        Output::Total(result) => primitive(&result.integer_type),
    };
    let name = &function.name;
    quote!(const fn #name(#(#parameters),*) -> #return_type)
}

fn body(library: &TokenTree, function: &Function, outcome: &Outcome) -> TokenStream {
    let parameters = &function.parameters;
    if !outcome.has_tables() {
        // The function still exists, so that its callers add no errors of their own.
        let names = parameters.iter().map(|parameter| &parameter.name);
        return quote!(let _ = (#(#names,)*); ::core::unreachable!());
    }
    for (parameter, &may_be_negative) in parameters.iter().zip(&outcome.signed) {
        if parameter.integer_type.is_signed() && !may_be_negative {
            return needless_sign_error(parameter);
        }
    }
    let arguments = as_integers(library, parameters);
    let width = match width_of(&function.variables()) {
        Width::Bits64 => quote!(#library::internal::Width::Bits64),
        Width::Bits128 => quote!(#library::internal::Width::Bits128),
    };
    let value = |tables: TypedExpression| {
        let tables = tables.expression;
        quote!((const { &#tables }).value(&[#(#arguments),*], #width))
    };
    match &function.output {
        Output::Truth => {
            let tables = tables::as_predicate(library, outcome).expression;
            quote!((const { &#tables }).contains_integers([#(#arguments),*], #width))
        }
        Output::Optional(result) => if_it_fits(
            value(tables::as_function(library, outcome)),
            &result.integer_type,
        ),
        Output::Count(integer_type) => {
            if_it_fits(value(tables::as_count(library, outcome)), integer_type)
        }
        Output::Total(result) => {
            let errors = pointer_errors(function, outcome);
            let value = value(tables::as_function(library, outcome));
            let primitive = primitive(&result.integer_type);
            quote!(#errors #library::internal::Integer::proved(#value) as #primitive)
        }
    }
}

/// Each takes effect only on a target whose pointers have its size.
fn pointer_errors(function: &Function, outcome: &Outcome) -> TokenStream {
    let mut errors = TokenStream::new();
    for (bits, message) in NARROW_POINTERS.iter().zip(&outcome.pointer_errors) {
        if !message.is_empty() {
            let bits = bits.to_string();
            let error = error(message, function.predicate.span());
            errors.extend(quote!(#[cfg(target_pointer_width = #bits)] #error));
        }
    }
    errors
}

fn needless_sign_error(parameter: &TypedVariable) -> TokenStream {
    let message = format!(
        "`{}` is signed, but its system has no negative numbers; \
         use an unsigned type, or a system such as `?msd_neg_2`",
        parameter.name
    );
    error(&message, parameter.integer_type.name.span())
}

/// Returns `value`, an optional `Integer`, if there is one and it fits its type.
fn if_it_fits(value: TokenStream, result_type: &IntegerType) -> TokenStream {
    let to_wide = if result_type.is_signed() {
        quote!(to_signed)
    } else {
        quote!(to_unsigned)
    };
    let wide = widest_like(result_type);
    let narrow = primitive(result_type);
    let option = quote!(::core::option::Option);
    // Hygiene does not hide the user's constants from a pattern, hence the unlikely name.
    let found = Ident::new("__walnut_found", Span::mixed_site());
    // A `const fn` cannot call `try_from`. A value fits if it survives the cast there and back.
    quote! {
        let #option::Some(#found) = #value else {
            return #option::None
        };
        match #found.#to_wide() {
            #option::Some(#found) if #found as #narrow as #wide == #found => {
                #option::Some(#found as #narrow)
            }
            _ => #option::None,
        }
    }
}

/// Each parameter as the runtime's `Integer`, which holds a value of any type.
fn as_integers(library: &TokenTree, parameters: &[TypedVariable]) -> Vec<TokenStream> {
    let mut integers = Vec::new();
    for TypedVariable { name, integer_type } in parameters {
        let constructor = if integer_type.is_signed() {
            quote!(signed)
        } else {
            quote!(unsigned)
        };
        let wide = widest_like(integer_type);
        integers.push(quote!(#library::internal::Integer::#constructor(#name as #wide)));
    }
    integers
}

fn primitive(integer_type: &IntegerType) -> TokenStream {
    let name = &integer_type.name;
    quote!(::core::primitive::#name)
}

/// The 128-bit type of the same signedness.
fn widest_like(integer_type: &IntegerType) -> TokenStream {
    if integer_type.is_signed() {
        quote!(::core::primitive::i128)
    } else {
        quote!(::core::primitive::u128)
    }
}
