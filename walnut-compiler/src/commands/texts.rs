//! `macro` and `morphism`, which save their text.

use std::sync::Arc;

use super::Run;
use super::saving::save_text;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::formats::Morphism;
use crate::library::Item;

pub(super) fn define_macro(run: &Run, template: Span) -> Result<()> {
    let template = &run.text()[template.range()];
    save_text(run, template, Item::Macro(template.into()))
}

pub(super) fn define_morphism(run: &Run, rules: Span) -> Result<()> {
    let morphism = Morphism::parse(run.text(), rules).map_err(Diagnostic::of_syntax)?;
    save_text(
        run,
        &morphism.to_string(),
        Item::Morphism(Arc::new(morphism)),
    )
}
