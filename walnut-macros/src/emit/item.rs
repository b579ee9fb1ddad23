//! Expands one item: first its errors and warnings, and then what it defines.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Attribute;

use super::message::{carrier, error, warning};
use super::tables::{self, TypedExpression};
use super::{function, integer};
use crate::input::{Constant, Item, ItemForm, PredicateOrWord, is_condition, is_lint_level};
use crate::outcome::{Outcome, Position};

/// The warnings stand inside what the item defines, so that its attributes apply to them.
pub fn expand(library: &TokenTree, item: &Item, outcome: &Outcome) -> TokenStream {
    let mut errors = errors(item, outcome);
    let span = span_of(&item.form, None);
    let warnings: TokenStream = outcome
        .warnings
        .iter()
        .map(|text| warning(text, span))
        .collect();
    let definition = match &item.form {
        ItemForm::Function(function) => {
            function::expand(library, item, function, outcome, warnings)
        }
        ItemForm::Expression(definition) if outcome.has_tables() => {
            let expression = typed_expression(library, definition, outcome).expression;
            quote!(#warnings #expression)
        }
        // This fits any type, so that the context adds no errors of its own.
        ItemForm::Expression(_) => quote!(#warnings ::core::unreachable!()),
        ItemForm::Constant(constant) if outcome.has_tables() => {
            expand_constant(library, item, constant, outcome, warnings)
        }
        ItemForm::Constant(constant) if let Some(error) = errors.pop() => {
            failed_constant(item, constant, error)
        }
        ItemForm::Integer(constant, value) => integer::expand(item, constant, value),
        ItemForm::Mistake(mistake) => error(&mistake.error.to_string(), mistake.error.span()),
        _ if warnings.is_empty() => TokenStream::new(),
        ItemForm::Constant(_) | ItemForm::Theorem(_) | ItemForm::Command(_) => {
            let attributes = item
                .attributes
                .iter()
                .filter(|attribute| governs_messages(attribute));
            let carrier = carrier(warnings);
            quote!(#(#attributes)* #carrier)
        }
    };
    // An item that is switched off is silent.
    let conditions = item.conditions();
    let conditions = quote!(#(#conditions)*);
    quote!(#(#conditions #errors)* #definition)
}

fn errors(item: &Item, outcome: &Outcome) -> Vec<TokenStream> {
    let failures = outcome.errors.iter();
    failures
        .map(|failure| error(&failure.message, span_of(&item.form, failure.position)))
        .collect()
}

fn governs_messages(attribute: &Attribute) -> bool {
    is_condition(attribute) || is_lint_level(attribute)
}

/// The token that a message is shown at. A stable macro cannot point inside a string.
fn span_of(form: &ItemForm, position: Option<Position>) -> Span {
    match form {
        ItemForm::Command(command) => command.span_at(position),
        ItemForm::Theorem(theorem) => theorem.sentence.span(),
        ItemForm::Integer(constant, _) => constant.name.span(),
        ItemForm::Mistake(mistake) => mistake.error.span(),
        ItemForm::Function(function) => function.predicate.span(),
        ItemForm::Expression(definition) => span_of_definition(definition),
        ItemForm::Constant(constant) => span_of_definition(&constant.definition),
    }
}

fn span_of_definition(definition: &PredicateOrWord) -> Span {
    match definition {
        PredicateOrWord::Predicate { text, .. } => text.span(),
        PredicateOrWord::Word(name) => name.span(),
    }
}

fn expand_constant(
    library: &TokenTree,
    item: &Item,
    constant: &Constant,
    outcome: &Outcome,
    warnings: TokenStream,
) -> TokenStream {
    let attributes = &item.attributes;
    let visibility = &item.visibility;
    let Constant { keyword, name, .. } = constant;
    let typed = typed_expression(library, &constant.definition, outcome);
    let mut expression = typed.expression;
    if !warnings.is_empty() {
        expression = quote!({ #warnings #expression });
    }
    let rust_type = match &constant.declared_type {
        Some(declared_type) => quote!(#declared_type),
        None => typed.rust_type,
    };
    quote!(#(#attributes)* #visibility #keyword #name: #rust_type = #expression;)
}

/// The constant still exists, so that its users add no errors of their own. The error stands in its
/// value, or in its type if that is unknown, and rustc then asks no more of either.
fn failed_constant(item: &Item, constant: &Constant, error: TokenStream) -> TokenStream {
    let attributes = &item.attributes;
    let visibility = &item.visibility;
    let Constant { keyword, name, .. } = constant;
    let rest = match &constant.declared_type {
        Some(declared_type) => quote!(#declared_type = #error),
        None => quote!(::core::marker::PhantomData<[(); #error]> = ::core::unreachable!()),
    };
    quote!(#(#attributes)* #visibility #keyword #name: #rest;)
}

/// A `bool` for a sentence, and otherwise a `Predicate` or a `Word`.
fn typed_expression(
    library: &TokenTree,
    definition: &PredicateOrWord,
    outcome: &Outcome,
) -> TypedExpression {
    if let Some(verdict) = outcome.verdict {
        return TypedExpression {
            rust_type: quote!(::core::primitive::bool),
            expression: quote!(#verdict),
        };
    }
    let view = match definition {
        PredicateOrWord::Predicate { .. } => tables::as_predicate(library, outcome),
        PredicateOrWord::Word(_) => tables::as_word(library, outcome),
    };
    let expression = view.expression;
    TypedExpression {
        rust_type: view.rust_type,
        // The block has the tables read at compile time, even within a function.
        expression: quote!(const { #expression }),
    }
}
