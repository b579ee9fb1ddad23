//! What an output language has to supply. All that the languages share is in `checker`.

use super::template::Bindings;

pub(super) trait Backend {
    /// The template of the whole file.
    fn checker_template(&self) -> &'static str;

    /// The template of the function that finds the digits of an integer in one system.
    fn digits_template(&self) -> &'static str;

    /// Whether a function cannot have this name, even if `names` allows it.
    fn reserves(&self, name: &str) -> bool;

    fn integer_type(&self, integer: IntegerType) -> String;

    /// A literal that may be too large for a signed type.
    fn u64_literal(&self, value: u64) -> String;

    /// A row of a table, from its entries with commas between them.
    fn row(&self, entries: &str) -> String;

    /// Binds what the checker template needs beyond the shared names, or binds one of those anew.
    fn bind_own_names(&self, bindings: &mut Bindings, function: &str, parameters: &[Parameter]);
}

#[derive(Clone, Copy)]
pub(super) struct IntegerType {
    pub is_signed: bool,
    pub bits: usize,
}

/// A parameter of the generated function.
pub(super) struct Parameter {
    pub track: usize,
    pub name: String,
    pub integer: IntegerType,
    /// The name of the function that finds its digits.
    pub digits_function: String,
}
