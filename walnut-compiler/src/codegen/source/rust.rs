//! Rust as an output language. The functions that find digits return them as arrays.

use super::backend::{Backend, IntegerType, Parameter};
use super::template::Bindings;

pub(super) struct Rust;

impl Backend for Rust {
    fn checker_template(&self) -> &'static str {
        include_str!("templates/checker.rs.txt")
    }

    fn digits_template(&self) -> &'static str {
        include_str!("templates/digits.rs.txt")
    }

    fn reserves(&self, _name: &str) -> bool {
        false
    }

    fn integer_type(&self, integer: IntegerType) -> String {
        let prefix = if integer.is_signed { 'i' } else { 'u' };
        format!("{prefix}{}", integer.bits)
    }

    fn u64_literal(&self, value: u64) -> String {
        value.to_string()
    }

    fn row(&self, entries: &str) -> String {
        format!("[{entries}]")
    }

    fn bind_own_names(&self, bindings: &mut Bindings, function: &str, parameters: &[Parameter]) {
        let mut declarations = Vec::new();
        let mut encodings = Vec::new();
        let mut parsings = Vec::new();
        for parameter in parameters {
            let Parameter { track, name, .. } = parameter;
            let integer_type = self.integer_type(parameter.integer);
            declarations.push(format!("{name}: {integer_type}"));
            encodings.push(format!("{}({name})", parameter.digits_function));
            parsings.push(format!("{function}_parse(fields[{track}])?"));
        }
        bindings.text("PARAMETERS", declarations.join(", "));
        bindings.text("ENCODINGS", encodings.join(", "));
        bindings.text("PARSING", parsings.join(", "));
    }
}
