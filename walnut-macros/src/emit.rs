//! Writes the expansion: byte strings, and calls into the runtime.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::evaluate::{Outcome, Results};
use crate::input::{Function, Input, Integer, Item, Kind, Value};

pub fn error(message: &str, span: Span) -> TokenStream {
    quote_spanned!(span=> ::core::compile_error! { #message })
}

/// A stable macro has no other way to warn than to use something deprecated.
fn warning(message: &str, span: Span) -> TokenStream {
    let name = Ident::new("Predicate", span);
    quote!(const _: () = { #[deprecated(note = #message)] struct #name; let _ = #name; };)
}

pub fn expansion(input: &Input, results: &Results) -> TokenStream {
    // Including a file makes Cargo build again when it changes.
    let files = results
        .paths
        .iter()
        .filter(|path| path.is_file())
        .filter_map(|path| {
            let path = match path
                .strip_prefix(&results.folder)
                .ok()
                .filter(|_| results.folder.is_absolute())
                .and_then(|path| path.to_str())
            {
                Some(relative) => {
                    quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #relative))
                }
                None => path
                    .canonicalize()
                    .ok()?
                    .to_str()
                    .map(|path| quote!(#path))?,
            };
            Some(quote!(
                const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
            ))
        });
    let items = input
        .items
        .iter()
        .zip(&results.outcomes)
        .map(|(item, outcome)| {
            Emitter {
                library: &input.library,
                item,
                outcome,
            }
            .item()
        });
    let tokens = quote!(#(#files)* #(#items)*);
    if matches!(
        input.items[..],
        [Item {
            kind: Kind::Expression(_),
            ..
        }]
    ) {
        quote!({ #tokens })
    } else {
        tokens
    }
}

struct Emitter<'a> {
    library: &'a TokenTree,
    item: &'a Item,
    outcome: &'a Outcome,
}

fn primitive(integer: &Integer) -> TokenStream {
    let name = &integer.0;
    quote!(::core::primitive::#name)
}

impl Emitter<'_> {
    fn span(&self, place: Option<(usize, usize)>) -> Span {
        match &self.item.kind {
            Kind::Command(command) => command.span_at(place),
            Kind::Theorem(text)
            | Kind::Function(Function {
                predicate: text, ..
            }) => text.span(),
            Kind::Expression(value) | Kind::Named { value, .. } => match value {
                Value::Predicate(_, text) => text.span(),
                Value::Word(name) => name.span(),
            },
        }
    }

    fn item(&self) -> TokenStream {
        let Item {
            attributes,
            visibility,
            kind,
        } = self.item;
        let conditions = attributes
            .iter()
            .filter(|attribute| attribute.path().is_ident("cfg"));
        let conditions = quote!(#(#conditions)*);
        let errors = self
            .outcome
            .errors
            .iter()
            .map(|(message, place)| error(message, self.span(*place)));
        let messages = errors.chain(
            self.outcome
                .warnings
                .iter()
                .map(|message| warning(message, self.span(None))),
        );
        let has_failed = self.outcome.tables.is_empty();
        let item = match kind {
            Kind::Function(function) => self.function(function, has_failed),
            Kind::Expression(_) if has_failed => quote!(::core::unreachable!()),
            Kind::Expression(value) => self.value(value).1,
            Kind::Named {
                keyword,
                name,
                declared,
                value,
            } if !has_failed => {
                let (inferred, value) = self.value(value);
                let kind = declared
                    .as_ref()
                    .map_or(inferred, |declared| quote!(#declared));
                quote!(#(#attributes)* #visibility #keyword #name: #kind = #value;)
            }
            _ => quote!(),
        };
        quote!(#(#conditions #messages)* #item)
    }

    /// The type and the constant expression.
    fn tables(&self, is_word: bool) -> (TokenStream, TokenStream) {
        let library = self.library;
        let arity = Literal::usize_unsuffixed(self.outcome.signed.len());
        let tables = Literal::byte_string(&self.outcome.tables);
        let kind = if is_word {
            quote!(#library::Word::<#arity>)
        } else {
            quote!(#library::Predicate::<#arity>)
        };
        (kind.clone(), quote!(#kind::from_tables(#tables)))
    }

    fn value(&self, value: &Value) -> (TokenStream, TokenStream) {
        match (
            self.outcome.verdict,
            self.tables(matches!(value, Value::Word(_))),
        ) {
            (Some(verdict), _) => (quote!(::core::primitive::bool), quote!(#verdict)),
            (None, (kind, tables)) => (kind, quote!(const { #tables })),
        }
    }

    fn function(&self, function: &Function, has_failed: bool) -> TokenStream {
        let Item {
            attributes,
            visibility,
            ..
        } = self.item;
        let Function {
            name,
            parameters,
            result,
            ..
        } = function;
        let (names, kinds): (Vec<_>, Vec<_>) = parameters
            .iter()
            .map(|(name, kind)| (name, primitive(kind)))
            .unzip();
        let returned = result.as_ref().map(|(_, kind)| primitive(kind)).map_or(
            quote!(::core::primitive::bool),
            |kind| quote!(::core::option::Option<#kind>),
        );
        let needless_sign = parameters
            .iter()
            .zip(&self.outcome.signed)
            .find(|((_, kind), signed)| kind.is_signed() && !**signed);
        let body = match needless_sign {
            Some(((name, kind), _)) => error(
                &format!(
                    "`{name}` is signed, but its system has no negative numbers; use an unsigned type, or a system such as `?msd_neg_2`"
                ),
                kind.0.span(),
            ),
            // The function still exists, so that its callers add no errors of their own.
            None if has_failed => quote!(let _ = (#(#names,)*); ::core::unreachable!()),
            None => self.body(function),
        };
        let inline = (!attributes
            .iter()
            .any(|attribute| attribute.path().is_ident("inline")))
        .then(|| quote!(#[inline]));
        quote!(#(#attributes)* #inline #visibility const fn #name(#(#names: #kinds),*) -> #returned { #body })
    }

    fn body(
        &self,
        Function {
            parameters, result, ..
        }: &Function,
    ) -> TokenStream {
        let library = self.library;
        let (_, tables) = self.tables(false);
        let integer = quote!(#library::internal::Integer);
        let option = quote!(::core::option::Option);
        let integers = parameters
            .iter()
            .map(|(name, kind)| match kind.is_signed() {
                true => quote!(#integer::signed(#name as ::core::primitive::i128)),
                false => quote!(#integer::unsigned(#name as ::core::primitive::u128)),
            });
        let Some((_, kind)) = result else {
            let names = parameters.iter().map(|(name, _)| name);
            return match parameters
                .iter()
                .any(|(_, kind)| kind.is_signed() || kind.is_wide())
            {
                true => quote!((const { &#tables }).contains_integers([#(#integers),*])),
                false => {
                    quote!((const { &#tables }).contains([#(#names as ::core::primitive::u64),*]))
                }
            };
        };
        let found = Ident::new("__walnut_found", Span::mixed_site());
        let width = if kind.is_wide() {
            quote!(Bits128)
        } else {
            quote!(Bits64)
        };
        let narrow = primitive(kind);
        let (wide, convert) = if kind.is_signed() {
            (quote!(::core::primitive::i128), quote!(to_signed))
        } else {
            (quote!(::core::primitive::u128), quote!(to_unsigned))
        };
        quote! {
            let #option::Some(#found) = (const { &#tables }).solve([#(#integers,)* #integer::unsigned(0)], #library::internal::ResultWidth::#width) else { return #option::None };
            match #found.#convert() {
                #option::Some(#found) if #found as #narrow as #wide == #found => #option::Some(#found as #narrow),
                _ => #option::None,
            }
        }
    }
}
