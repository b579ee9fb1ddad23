//! Expands a `fn` item into a `const fn` that queries the tables of its predicate, or that does
//! its arithmetic.
//!
//! The tables are an unnamed constant inside the body, so they cannot clash with a parameter.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use walnut_compiler::internal::{LOCAL_PREFIX, NARROW_POINTERS, Variable, Width, width_of};

use super::message::error;
use super::tables;
use crate::function::{Function, IntegerType, Output, Results, TypedVariable, variables};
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
        Output::Count(integer_type) => {
            let primitive = primitive(integer_type);
            quote!(::core::option::Option<#primitive>)
        }
        Output::Results(results) => {
            let types = results.variables.iter();
            let types = joined(results, types.map(|result| primitive(&result.integer_type)));
            if results.is_total {
                types
            } else {
                quote!(::core::option::Option<#types>)
            }
        }
    };
    let name = &function.name;
    quote!(const fn #name(#(#parameters),*) -> #return_type)
}

fn body(library: &TokenTree, function: &Function, outcome: &Outcome) -> TokenStream {
    let parameters = &function.parameters;
    if !outcome.has_tables() && outcome.arithmetic.is_empty() {
        // The function still exists, so that its callers add no errors of their own.
        let names = parameters.iter().map(|parameter| &parameter.name);
        return quote!(let _ = (#(#names,)*); ::core::unreachable!());
    }
    for (parameter, &may_be_negative) in parameters.iter().zip(&outcome.signed) {
        if parameter.integer_type.is_signed() && !may_be_negative {
            return needless_sign_error(parameter);
        }
    }
    if !outcome.arithmetic.is_empty() {
        let errors = pointer_errors(function, outcome);
        let calculated = by_arithmetic(function, &outcome.arithmetic);
        return quote!(#errors #calculated);
    }
    let arguments = as_integers(library, parameters);
    let width = width(library, &variables(parameters));
    match &function.output {
        Output::Truth => {
            let tables = tables::as_predicate(library, outcome).expression;
            quote!((const { &#tables }).contains_integers([#(#arguments),*], #width))
        }
        Output::Count(integer_type) => {
            let tables = tables::as_count(library, outcome).expression;
            let count = quote!((const { &#tables }).value(&[#(#arguments),*], #width));
            let count = fitted(count, integer_type);
            quote!(::core::option::Option::Some(#count))
        }
        Output::Results(results) => {
            let errors = pointer_errors(function, outcome);
            let found = results_by_tables(library, function, results, outcome);
            quote!(#errors #found)
        }
    }
}

fn by_arithmetic(function: &Function, arithmetic: &str) -> TokenStream {
    let mut arguments = Vec::new();
    for (index, TypedVariable { name, integer_type }) in function.parameters.iter().enumerate() {
        let (argument, fixed) = (
            format_ident!("{LOCAL_PREFIX}argument_{index}"),
            fixed_like(integer_type),
        );
        arguments.push(quote!(let #argument = #name as #fixed;));
    }
    let arithmetic: TokenStream = arithmetic.parse().expect("the compiler writes Rust");
    let found = format_ident!("{LOCAL_PREFIX}found");
    let calculation = quote! {
        #(#arguments)*
        let #found = {
            #[allow(unused_imports)]
            use ::core::primitive::{bool, i8, i16, i32, i64, i128, u8, u16, u32, u64, u128};
            #arithmetic
        };
    };
    let Output::Results(results) = &function.output else {
        return quote!(#calculation #found.0);
    };
    let (mut values, mut fits) = (Vec::new(), Vec::new());
    for (index, TypedVariable { integer_type, .. }) in results.variables.iter().enumerate() {
        let field = syn::Index::from(index + 1);
        let (own, fixed) = (primitive(integer_type), fixed_like(integer_type));
        values.push(quote!(#found.#field as #own));
        // A pointer may have fewer bits than the arithmetic has allowed for.
        fits.push(quote!(#found.#field as #own as #fixed == #found.#field));
    }
    let values = joined(results, values);
    if results.is_total {
        return quote!(#calculation #values);
    }
    let option = quote!(::core::option::Option);
    quote!(#calculation if #found.0 #(&& #fits)* { #option::Some(#values) } else { #option::None })
}

fn results_by_tables(
    library: &TokenTree,
    function: &Function,
    results: &Results,
    outcome: &Outcome,
) -> TokenStream {
    let signature = function.signature(results);
    let arguments = as_integers(library, &function.parameters);
    let all_tables = tables::as_functions(library, outcome, arguments.len());
    let mut values = Vec::new();
    for (index, tables) in all_tables.iter().enumerate() {
        let width = width(
            library,
            &signature.variables_with(&signature.results[index]),
        );
        let value = quote!((const { &#tables }).value(&[#(#arguments),*], #width));
        let integer_type = &results.variables[index].integer_type;
        values.push(if results.is_total {
            let primitive = primitive(integer_type);
            quote!(#library::internal::Integer::proved(#value) as #primitive)
        } else {
            fitted(value, integer_type)
        });
    }
    let values = joined(results, values);
    if results.is_total {
        values
    } else {
        quote!(::core::option::Option::Some(#values))
    }
}

/// The tuple of a type or a value for each result, or else the only one.
fn joined(results: &Results, entries: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let entries = entries.into_iter();
    if results.is_tuple {
        quote!((#(#entries,)*))
    } else {
        entries.collect()
    }
}

fn width(library: &TokenTree, variables: &[Variable]) -> TokenStream {
    match width_of(variables) {
        Width::Bits64 => quote!(#library::internal::Width::Bits64),
        Width::Bits128 => quote!(#library::internal::Width::Bits128),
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

/// Converts `value`, an optional `Integer`, to its type. The expression leaves the function with
/// `None` if there is none that fits.
fn fitted(value: TokenStream, result_type: &IntegerType) -> TokenStream {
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
    quote!({
        let #option::Some(#found) = #value else {
            return #option::None
        };
        match #found.#to_wide() {
            #option::Some(#found) if #found as #narrow as #wide == #found => #found as #narrow,
            _ => return #option::None,
        }
    })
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

/// The same type, but with 64 bits in place of a pointer's.
fn fixed_like(integer_type: &IntegerType) -> TokenStream {
    match integer_type.bits() {
        Some(_) => primitive(integer_type),
        None if integer_type.is_signed() => quote!(::core::primitive::i64),
        None => quote!(::core::primitive::u64),
    }
}

/// The 128-bit type of the same signedness.
fn widest_like(integer_type: &IntegerType) -> TokenStream {
    if integer_type.is_signed() {
        quote!(::core::primitive::i128)
    } else {
        quote!(::core::primitive::u128)
    }
}
