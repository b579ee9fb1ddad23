//! The tree of a regular expression. Its symbols keep their spans, since they can be checked only
//! once the tracks are known.

use super::symbols::Symbols;
use crate::base::diagnostic::Span;

#[derive(Debug)]
pub(crate) enum Pattern {
    Symbols(Symbols, Span),
    /// Without parts it matches the empty string.
    Sequence(Vec<Pattern>),
    /// Without parts it matches nothing.
    Choice(Vec<Pattern>),
    Intersection(Vec<Pattern>),
    Complement(Box<Pattern>),
    Repeat {
        pattern: Box<Pattern>,
        least: u32,
        /// `None` if there is no limit.
        most: Option<u32>,
    },
}

impl Pattern {
    pub(super) fn repeated(self, least: u32, most: Option<u32>) -> Pattern {
        Pattern::Repeat {
            pattern: Box::new(self),
            least,
            most,
        }
    }
}
