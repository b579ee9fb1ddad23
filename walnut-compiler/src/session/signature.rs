//! What the macro asks for: an item, with the Rust types of its variables.

use walnut_runtime::internal::Width;

use crate::syntax::ItemKind;

/// What to make of a text.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A predicate, with its arguments in this order if one is given.
    Predicate(Option<Vec<String>>),
    /// A predicate that will only be asked whether it holds.
    Test(Vec<Variable>),
    /// A predicate that must determine the last of these variables.
    Function(Vec<Variable>),
    /// The name of a word.
    Word,
}

impl Subject {
    pub(super) fn kind(&self) -> ItemKind {
        match self {
            Subject::Word => ItemKind::Word,
            _ => ItemKind::Automaton,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub is_signed: bool,
    /// `None` for `usize` and `isize`.
    pub bits: Option<u32>,
}

/// The least that serves all the variables.
pub fn width_of(variables: &[Variable]) -> Width {
    if variables.iter().any(|variable| variable.bits == Some(u128::BITS)) {
        Width::Bits128
    } else {
        Width::Bits64
    }
}
