//! Expands one item: first its errors and warnings, and then what it defines.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use super::function;
use super::message::{error, warning};
use super::tables::{self, TypedExpression};
use crate::input::{Constant, Item, ItemForm, PredicateOrWord};
use crate::outcome::{Outcome, Position};

pub fn expand(library: &TokenTree, item: &Item, outcome: &Outcome) -> TokenStream {
    let messages = messages(item, outcome);
    let definition = match &item.form {
        ItemForm::Function(function) => function::expand(library, item, function, outcome),
        ItemForm::Expression(definition) if outcome.has_tables() => {
            typed_expression(library, definition, outcome).expression
        }
        // This fits any type, so that the context adds no errors of its own.
        ItemForm::Expression(_) => quote!(::core::unreachable!()),
        ItemForm::Constant(constant) if outcome.has_tables() => {
            expand_constant(library, item, constant, outcome)
        }
        ItemForm::Constant(_) | ItemForm::Theorem(_) | ItemForm::Command(_) => TokenStream::new(),
    };
    quote!(#messages #definition)
}

/// Each message has the `cfg` attributes of the item, so that one which is switched off is silent.
fn messages(item: &Item, outcome: &Outcome) -> TokenStream {
    let mut messages = Vec::new();
    for failure in &outcome.errors {
        let span = span_of(&item.form, failure.position);
        messages.push(error(&failure.message, span));
    }
    for text in &outcome.warnings {
        messages.push(warning(text, span_of(&item.form, None)));
    }
    let attributes = item.attributes.iter();
    let conditions = attributes.filter(|attribute| attribute.path().is_ident("cfg"));
    let conditions = quote!(#(#conditions)*);
    quote!(#(#conditions #messages)*)
}

/// The token that a message is shown at. A stable macro cannot point inside a string.
fn span_of(form: &ItemForm, position: Option<Position>) -> Span {
    match form {
        ItemForm::Command(command) => command.span_at(position),
        ItemForm::Theorem(sentence) => sentence.span(),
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
) -> TokenStream {
    let attributes = &item.attributes;
    let visibility = &item.visibility;
    let Constant { keyword, name, .. } = constant;
    let typed = typed_expression(library, &constant.definition, outcome);
    let expression = typed.expression;
    let rust_type = match &constant.declared_type {
        Some(declared_type) => quote!(#declared_type),
        None => typed.rust_type,
    };
    quote!(#(#attributes)* #visibility #keyword #name: #rust_type = #expression;)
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
