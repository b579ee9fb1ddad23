//! Writes the expansion: byte strings, and calls into the runtime.
//!
//! The user may have redefined any name, even `bool` or `core`. So every path in the expansion
//! starts with `::core` or with the path of the `walnut` crate.

mod function;
mod integer;
mod item;
mod message;
mod tables;

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use crate::input::{Input, ItemForm};
use crate::outcome::Results;
pub use message::error;

pub fn expansion(input: &Input, results: &Results) -> TokenStream {
    let mut tokens = TokenStream::new();
    let crate_folder = &input.settings.crate_folder;
    let paths = results.paths.iter();
    let files: Vec<_> = paths
        .filter_map(|path| path_expression(path, crate_folder))
        .collect();
    if !files.is_empty() {
        // Including a file makes Cargo build again when it changes.
        tokens = message::carrier(quote!(#(let _ = ::core::include_bytes!(#files);)*));
    }
    for (item, outcome) in input.items.iter().zip(&results.outcomes) {
        tokens.extend(item::expand(&input.library, item, outcome));
    }
    match input.items.as_slice() {
        [only] if matches!(only.form, ItemForm::Expression(_)) => quote!({ #tokens }),
        _ => tokens,
    }
}

/// The path of a file for `include_bytes!`; `None` if it is no file, or its path is not Unicode.
fn path_expression(path: &Path, crate_folder: &Path) -> Option<TokenStream> {
    if !path.is_file() {
        return None;
    }
    // A path within the crate stays relative, so that the expansion is the same wherever that is.
    if crate_folder.is_absolute()
        && let Ok(relative) = path.strip_prefix(crate_folder)
        && let Some(relative) = relative.to_str()
    {
        return Some(quote!(
            ::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #relative)
        ));
    }
    let absolute = path.canonicalize().ok()?;
    let absolute = absolute.to_str()?;
    Some(quote!(#absolute))
}
