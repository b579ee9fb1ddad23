//! C as an output language. The functions that find digits write them to the caller's array.

use super::backend::{Backend, IntegerType, Parameter};
use super::template::Bindings;

/// The standard names that a predicate might be given. A C compiler knows many of them without any
/// header.
const LIBRARY_NAMES: &str = "\
    abort abs ceil cos div erf exit exp fabs floor fmax fmin fmod free gamma getc getchar index \
    isalnum isalpha isblank isdigit isinf islower isnan isspace isupper labs log log2 log10 \
    malloc nan pow printf putc putchar puts rand remainder remove rename rewind round scanf sin \
    sqrt stderr stdin stdout strlen system tan time trunc y0 y1 j0 j1 EOF FILE NULL";

pub(super) struct C;

impl Backend for C {
    fn checker_template(&self) -> &'static str {
        include_str!("templates/checker.c.txt")
    }

    fn digits_template(&self) -> &'static str {
        include_str!("templates/digits.c.txt")
    }

    fn reserves(&self, name: &str) -> bool {
        let may_be_a_type = name.ends_with("_t");
        may_be_a_type || LIBRARY_NAMES.split(' ').any(|taken| taken == name)
    }

    fn integer_type(&self, integer: IntegerType) -> String {
        let prefix = if integer.is_signed { "int" } else { "uint" };
        format!("{prefix}{}_t", integer.bits)
    }

    fn u64_literal(&self, value: u64) -> String {
        format!("{value}u")
    }

    fn row(&self, entries: &str) -> String {
        format!("{{{entries}}}")
    }

    fn bind_own_names(&self, bindings: &mut Bindings, function: &str, parameters: &[Parameter]) {
        let mut declarations = Vec::new();
        let mut encodings = Vec::new();
        let mut parsings = Vec::new();
        let mut parsed_variables = Vec::new();
        for parameter in parameters {
            let Parameter { track, name, .. } = parameter;
            let integer_type = self.integer_type(parameter.integer);
            let encode = &parameter.digits_function;
            let parse = parse_function(function, parameter.integer);
            let variable = format!("{function}_{track}");
            declarations.push(format!("{integer_type} {name}"));
            encodings.push(format!("    {encode}({name}, digits[{track}]);"));
            parsings.push(format!("    {integer_type} {variable};"));
            parsings.push(format!(
                "    if (!{parse}({function}_fields[{track}], &{variable})) return false;"
            ));
            parsed_variables.push(variable);
        }
        if parameters.is_empty() {
            declarations.push("void".to_string());
        }
        bindings.text("PARAMETERS", declarations.join(", "));
        bindings.text("ENCODINGS", encodings.join("\n"));
        bindings.text("PARSING", parsings.join("\n"));
        bindings.text("ARGUMENTS", parsed_variables.join(", "));
    }
}

/// The function of the template that parses an integer of this type.
fn parse_function(function: &str, integer: IntegerType) -> String {
    if integer.is_signed {
        format!("{function}_parse_signed")
    } else {
        format!("{function}_parse_unsigned")
    }
}
