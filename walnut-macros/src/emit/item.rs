//! Expands one item: first its errors and warnings, and then what it defines.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Attribute;

use super::function;
use super::message::{carrier, error, warning};
use super::tables::{self, TypedExpression};
use crate::input::{Constant, Item, ItemForm, PredicateOrWord, is_lint_level};
use crate::outcome::{Outcome, Position};

/// The warnings stand inside what the item defines, so that its attributes apply to them.
pub fn expand(library: &TokenTree, item: &Item, outcome: &Outcome) -> TokenStream {
    let errors = errors(item, outcome);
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
    quote!(#errors #definition)
}

/// Each has the `cfg` attributes of the item, so that one which is switched off is silent.
fn errors(item: &Item, outcome: &Outcome) -> TokenStream {
    let errors = outcome.errors.iter().map(|failure| match &item.form {
        ItemForm::Command(command) if let Some(cause) = command.missing_semicolon() => {
            error(&cause.to_string(), cause.span())
        }
        form => error(&failure.message, span_of(form, failure.position)),
    });
    let attributes = item.attributes.iter();
    let conditions = attributes.filter(|attribute| attribute.path().is_ident("cfg"));
    let conditions = quote!(#(#conditions)*);
    quote!(#(#conditions #errors)*)
}

fn governs_messages(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") || is_lint_level(attribute)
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
