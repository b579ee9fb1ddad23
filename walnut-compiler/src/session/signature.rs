//! What the macro asks for: an item, with the Rust types of its variables.

use walnut_runtime::internal::Width;

use crate::codegen::MachineType;
use crate::syntax::ItemKind;

/// What to make of a text.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A predicate, with its arguments in this order if one is given.
    Predicate(Option<Vec<String>>),
    /// A predicate that will only be asked whether it holds.
    Test(Vec<Variable>),
    /// A predicate whose parameters must determine its results.
    Function(Signature),
    /// How many values of its other variables a predicate accepts with these.
    Count(Vec<Variable>),
    /// The name of a word.
    Word,
}

impl Subject {
    pub(super) fn kind(&self) -> ItemKind {
        match self {
            Subject::Word => ItemKind::Word,
            Subject::Count(_) => ItemKind::Count,
            _ => ItemKind::Automaton,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub parameters: Vec<Variable>,
    pub results: Vec<Variable>,
    /// Whether there must be results that fit their types, for all arguments of theirs.
    pub is_total: bool,
}

impl Signature {
    /// The parameters, and then the results.
    pub(super) fn variables(&self) -> Vec<Variable> {
        [&self.parameters[..], &self.results].concat()
    }

    /// The parameters, and then one result.
    pub fn variables_with(&self, result: &Variable) -> Vec<Variable> {
        self.parameters.iter().chain([result]).cloned().collect()
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub is_signed: bool,
    /// `None` for `usize` and `isize`.
    pub bits: Option<u32>,
}

impl Variable {
    pub(super) fn machine_type(&self, pointer_bits: u32) -> MachineType {
        MachineType {
            is_signed: self.is_signed,
            bits: self.bits.unwrap_or(pointer_bits),
        }
    }

    pub(super) fn type_name(&self) -> String {
        let sign = if self.is_signed { 'i' } else { 'u' };
        match self.bits {
            Some(bits) => format!("{sign}{bits}"),
            None => format!("{sign}size"),
        }
    }
}

/// The least that serves all the variables.
pub fn width_of(variables: &[Variable]) -> Width {
    if variables
        .iter()
        .any(|variable| variable.bits == Some(u128::BITS))
    {
        Width::Bits128
    } else {
        Width::Bits64
    }
}

pub(super) fn names_of(variables: &[Variable]) -> Vec<String> {
    variables
        .iter()
        .map(|variable| variable.name.clone())
        .collect()
}
