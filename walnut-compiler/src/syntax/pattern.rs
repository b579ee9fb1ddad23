//! Parses the regular expressions of `reg`.
//!
//! `regex-syntax` parses the structure, but knows neither our symbols nor the operators `& ~ @ #`,
//! so `encode` hands it each of those as one private-use character, and `decode` turns its tree
//! into a [`Pattern`].

mod decode;
mod encode;
mod symbols;
mod tree;

use encode::Encoded;
use regex_syntax::ast::parse::ParserBuilder;
pub(crate) use symbols::Symbols;
pub(crate) use tree::Pattern;
use walnut_automata::narrowing::narrow;

use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::base::limits;

/// Parses the part `span` of `text`, adding to `warnings`.
pub(crate) fn parse_pattern(
    text: &str,
    span: Span,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Pattern> {
    whole_pattern(text, span, warnings).map_err(Diagnostic::of_syntax)
}

fn whole_pattern(text: &str, span: Span, warnings: &mut Vec<Diagnostic>) -> Result<Pattern> {
    let encoded = Encoded::read(text, span, warnings)?;
    let mut parser = ParserBuilder::new()
        .nest_limit(narrow::<u32>(limits::NESTING))
        .build();
    match parser.parse(encoded.text()) {
        Ok(tree) => decode::pattern(&encoded, &tree),
        Err(error) => {
            let span = encoded.origin(error.span());
            fail!(span => "malformed regular expression: {}", error.kind())
        }
    }
}
