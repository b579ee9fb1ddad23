//! The trait that an output language implements. The generators are written once, in terms of it.
//!
//! Arithmetic, comparisons, indexing and assignment look the same in Rust and C, so the generators
//! write those directly. The trait covers the rest: literals, conversions, declarations, loops, and
//! the frame of a function or a file. For example, `convert("x", Type::U8, Type::Index)` gives
//! `usize::from(x)` in Rust and `(size_t)x` in C.

use std::ops::Range;

use crate::codegen::arithmetic::Dialect;
use crate::codegen::machine::bytes_to_hold;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Bool,
    U8,
    U16,
    U32,
    U64,
    I64,
    /// The type of array indices: `usize` or `size_t`.
    Index,
    Letter,
    /// A letter, or none.
    MaybeLetter,
}

impl Type {
    /// The narrowest unsigned type that holds `largest`, for the entries of a table.
    pub fn to_hold(largest: u64) -> Type {
        match bytes_to_hold(largest) {
            1 => Type::U8,
            2 => Type::U16,
            4 => Type::U32,
            _ => Type::U64,
        }
    }

    pub fn of_integer(is_signed: bool) -> Type {
        if is_signed { Type::I64 } else { Type::U64 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Up,
    Down,
}

impl Order {
    pub fn beginning_low(begins_low: bool) -> Order {
        if begins_low { Order::Up } else { Order::Down }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mutability {
    Constant,
    Mutable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visibility {
    Public,
    Private,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub name: String,
    pub kind: Type,
}

/// What a public function gives.
pub(super) enum Output {
    Value(Type),
    /// The values of these variables, if they have any.
    Optional(Vec<Variable>),
}

pub(super) struct Signature {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub output: Output,
}

/// A loop over `symbols`: its first line, and how its body names the current element.
pub(super) struct ElementLoop {
    pub opening: String,
    pub element: String,
}

/// Statements come without indentation, and those that open a block end in `{`.
pub(super) trait Syntax {
    fn dialect(&self) -> Dialect;

    // Names and literals.
    /// Whether a function cannot have this name, even if `names` allows it.
    fn reserves(&self, name: &str) -> bool;
    /// Whether some compilers or settings take this name for themselves.
    fn may_reserve(&self, name: &str) -> bool;
    fn table_name(&self, words: &str) -> String;
    fn number(&self, value: u64) -> String;
    /// A `U64` in hexadecimal.
    fn bit_pattern(&self, value: u64) -> String;
    fn letter(&self, letter: i32) -> String;
    fn maybe_letter(&self, letter: Option<i32>) -> String;
    /// The brackets around a row of a table.
    fn brackets(&self) -> [char; 2];

    // Expressions. Each result is safe as the operand of another, unless its comment says that it
    // needs parentheses.
    /// Converts `value`, which must fit the new type. If that type is narrower, `value` must end in
    /// a mask or a remainder that shows this to a linter.
    fn convert(&self, value: &str, from: Type, to: Type) -> String;
    /// A choice between two literals, as an `Index`.
    fn as_index(&self, choice: &str) -> String;
    /// A conditional expression. As an operand it needs parentheses.
    fn select(&self, condition: &str, if_true: &str, if_false: &str) -> String;
    /// The sum modulo `2^64`. As an operand it needs parentheses.
    fn wrapping_sum(&self, left: &str, right: &str) -> String;
    fn complement(&self, variable: &str) -> String;
    /// The signed `variable` if it is not negative, and otherwise `-1 - variable`. As an operand it
    /// needs parentheses.
    fn bits_of(&self, variable: &str) -> String;
    /// The remainder that is not negative, as an `Index`.
    fn signed_remainder(&self, variable: &str, modulus: &str) -> String;
    /// The number of ones in `variable` modulo `modulus`, as a `U32`. As an operand it needs
    /// parentheses. If the language needs a helper function for it, that is named `helper`, and its
    /// definition is returned too.
    fn count_ones(&self, variable: &str, modulus: u64, helper: &str) -> (String, Option<String>);

    // Statements.
    fn declare(&self, mutability: Mutability, name: &str, kind: Type, value: &str) -> String;
    fn ignore(&self, variable: &str) -> String;
    /// Declares `symbols`: so many indices, all zero.
    fn declare_symbols(&self, places: usize) -> String;
    /// `symbols` as the argument of a helper that changes them.
    fn lent_symbols(&self) -> &'static str;
    /// A loop of the variable `place`.
    fn for_places(&self, places: Range<usize>, order: Order) -> String;
    fn for_symbols(
        &self,
        places: usize,
        order: Order,
        mutability: Mutability,
        are_lent: bool,
    ) -> ElementLoop;
    /// The first line of an `if` or a `while`.
    fn conditional(&self, keyword: &str, condition: &str) -> String;
    /// The last statement of a function that gives a value.
    fn give(&self, value: &str) -> String;
    fn return_value(&self, value: &str) -> String {
        format!("return {value};")
    }
    fn return_nothing(&self) -> &'static str;
    /// The last statements of a function whose `result` has the `U64` variable `bits`. If that is
    /// signed, the variable `is_negative` says whether it is `-1 - bits`.
    fn give_result(&self, result: &Variable) -> Vec<String>;
    /// The last statements of a function whose `results` have these `values`.
    fn give_values(&self, results: &[Variable], values: &[String]) -> Vec<String>;
    /// The statements of a function whose `results` are each found by one of the `helpers`.
    fn gather_results(
        &self,
        helpers: &[String],
        arguments: &[Variable],
        results: &[Variable],
    ) -> Vec<String>;

    // Items.
    /// The first line of a table's definition, up to its opening bracket.
    fn table_opening(&self, name: &str, kind: Type, dimensions: &[usize]) -> String;
    fn comment(&self, line: &str) -> String;
    /// The comment of a function, with lines of the user's text that are safe in any comment.
    fn documentation(&self, summary: &str, quoted: &[String], details: &[String]) -> Vec<String>;
    /// A sentence on how the function says that it has no value, if it may have none.
    fn absence(&self, output: &Output) -> Option<String>;
    fn function_opening(&self, signature: &Signature, visibility: Visibility) -> Vec<String>;
    /// The same for a public function that is plain arithmetic.
    fn arithmetic_opening(&self, signature: &Signature) -> Vec<String> {
        self.function_opening(signature, Visibility::Public)
    }
    /// The first lines of a helper that appends the chunks of `value` to `symbols`.
    fn chunker_opening(&self, name: &str, value: Type, places: usize) -> Vec<String>;
    /// What a file with these `definitions` starts with, after its first comment.
    fn preamble(&self, has_main: bool, definitions: &str) -> String;
    /// A `main` that answers for the integers it is given.
    fn main(&self, signature: &Signature) -> String;
}

pub(super) fn names_of(variables: &[Variable]) -> Vec<String> {
    variables
        .iter()
        .map(|variable| variable.name.clone())
        .collect()
}

/// Puts an expression in parentheses, unless it is a variable, a call or an entry of a table.
pub(super) fn operand(expression: &str) -> String {
    let mut depth: usize = 0;
    let is_compound = expression.chars().any(|character| {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        depth == 0 && matches!(character, ' ' | '*')
    });
    if is_compound {
        format!("({expression})")
    } else {
        expression.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_compound_operand_gets_parentheses() {
        let operands = ["a", "f(a + b)", "t[a - 1]", "(a) + b", "*a"].map(operand);
        assert_eq!(operands, ["a", "f(a + b)", "t[a - 1]", "((a) + b)", "(*a)"]);
    }
}
