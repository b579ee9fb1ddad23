//! The syntax tree of one call of `walnut!`.
//!
//! It keeps the user's own tokens, so that errors point at them and attributes pass through.

use std::path::PathBuf;
use std::time::Duration;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, LitStr, Type, Visibility};
use walnut_compiler::BigInt;
use walnut_compiler::internal::TableSize;

use crate::command::Command;
use crate::function::Function;
use crate::integer::Integer;

pub struct Input {
    /// The path of the `walnut` crate, under whatever name the user knows it.
    pub library: TokenTree,
    pub settings: Settings,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// The folder of the user's `Cargo.toml`, which paths are relative to.
    pub crate_folder: PathBuf,
    pub home: Option<PathBuf>,
    /// Without one, the work is limited instead.
    pub timeout: Option<Duration>,
    pub max_memory: u64,
    pub table_size: TableSize,
}

pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub form: ItemForm,
}

impl Item {
    /// An item without attributes or visibility.
    pub fn bare(form: ItemForm) -> Item {
        Item {
            attributes: Vec::new(),
            visibility: Visibility::Inherited,
            form,
        }
    }

    /// Its `cfg` attributes.
    pub fn conditions(&self) -> impl Iterator<Item = &Attribute> {
        let attributes = self.attributes.iter();
        attributes.filter(|attribute| is_condition(attribute))
    }
}

pub fn is_condition(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg")
}

/// Whether it is `cfg`, or a `cfg_attr` that may expand to that.
pub fn may_be_condition(attribute: &Attribute) -> bool {
    let is_expanding = attribute.path().is_ident("cfg_attr");
    is_condition(attribute) || (is_expanding && has_cfg(attribute.meta.to_token_stream()))
}

fn has_cfg(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == "cfg",
        TokenTree::Group(group) => has_cfg(group.stream()),
        _ => false,
    })
}

/// Such as `#[allow(deprecated)]`.
pub fn is_lint_level(attribute: &Attribute) -> bool {
    let levels = ["allow", "expect", "warn", "deny", "forbid"];
    levels.iter().any(|level| attribute.path().is_ident(level))
}

pub enum ItemForm {
    /// The whole call, used as an expression.
    Expression(PredicateOrWord),
    Constant(Constant),
    Function(Function),
    /// With its value.
    Integer(Box<Integer>, syn::Result<BigInt>),
    Theorem(Theorem),
    Command(Command),
    Mistake(Mistake),
}

/// `theorem name = "sentence"`. The name is only for the reader.
pub struct Theorem {
    pub name: Ident,
    pub sentence: LitStr,
}

/// What could not be parsed.
pub struct Mistake {
    pub error: syn::Error,
    /// The name of the `fn`, `static` or `const` that it was meant to be.
    pub name: Option<Ident>,
}

pub enum PredicateOrWord {
    /// `"text"` or `|a, b| "text"`
    Predicate {
        argument_order: Option<Vec<Ident>>,
        text: LitStr,
    },
    /// `word NAME`
    Word(Ident),
}

/// `static NAME: Type = definition`, where the type is optional.
pub struct Constant {
    /// `static` or `const`.
    pub keyword: Ident,
    pub name: Ident,
    pub declared_type: Option<Box<Type>>,
    pub definition: PredicateOrWord,
}

/// The name as a predicate spells it: `r#type` is `type`.
pub fn walnut_name(name: &Ident) -> String {
    name.unraw().to_string()
}
