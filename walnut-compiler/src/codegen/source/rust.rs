//! Implements [`Syntax`] for Rust.
//!
//! The generated code compiles in every edition, and needs `std` only if it has a `main`. It is
//! also clean under `clippy::pedantic`, which is why long numbers get separators and conversions
//! use `from` where they can. A lint that the user's choice of names would set off is allowed on
//! that function alone.

use std::ops::Range;

use super::syntax::{
    ElementLoop, Mutability, Order, Output, Signature, Syntax, Type, Variable, Visibility,
    names_of, operand,
};
use super::template::{Bindings, render};
use crate::base::diagnostic::counted;
use crate::codegen::arithmetic::Dialect;

// Beyond these limits, Clippy objects to the parameters that the user has chosen.
const MOST_PARAMETERS: usize = 7;
const MOST_SINGLE_LETTERS: usize = 4;
const LONGEST_NAME_NOT_COMPARED: usize = 3;
/// A longer number gets separators.
const MOST_UNGROUPED_DIGITS: usize = 4;
const DECIMAL_GROUP: usize = 3;
const HEXADECIMAL_GROUP: usize = 4;

pub(super) struct Rust;

fn type_name(kind: Type) -> &'static str {
    match kind {
        Type::Bool => "bool",
        Type::U8 => "u8",
        Type::U16 => "u16",
        Type::U32 => "u32",
        Type::U64 => "u64",
        Type::I64 => "i64",
        Type::Index => "usize",
        Type::Letter => "i32",
        Type::MaybeLetter => "Option<i32>",
    }
}

fn grouped(digits: String, group: usize) -> String {
    if digits.len() <= MOST_UNGROUPED_DIGITS {
        return digits;
    }
    let groups = digits.as_bytes().rchunks(group).rev();
    let groups: Vec<_> = groups.map(String::from_utf8_lossy).collect();
    groups.join("_")
}

/// The lints to allow on a function: those that the user's names would set off, and the one for
/// unused code.
fn allowed_lints(signature: &Signature) -> Vec<&'static str> {
    let parameters = || signature.parameters.iter().map(|parameter| &parameter.name);
    let is_snake_case = |name: &String| *name == name.to_lowercase() && !name.contains("__");
    let mut lints = vec!["dead_code"];
    if !parameters().chain([&signature.name]).all(is_snake_case) {
        lints.push("non_snake_case");
    }
    if parameters().filter(|name| name.len() == 1).count() > MOST_SINGLE_LETTERS {
        lints.push("clippy::many_single_char_names");
    }
    if parameters().any(|name| name.len() > LONGEST_NAME_NOT_COMPARED) {
        lints.push("clippy::similar_names");
    }
    if parameters().count() > MOST_PARAMETERS {
        lints.push("clippy::too_many_arguments");
    }
    lints
}

/// A lone entry stands for itself.
fn tuple(entries: &[String]) -> String {
    match entries {
        [only] => only.clone(),
        _ => format!("({})", entries.join(", ")),
    }
}

pub(super) fn declaration(signature: &Signature) -> String {
    let declared = |Variable { name, kind }: &Variable| format!("{name}: {}", type_name(*kind));
    let parameters: Vec<String> = signature.parameters.iter().map(declared).collect();
    let output = match &signature.output {
        Output::Value(kind) => type_name(*kind).to_string(),
        Output::Optional(results) => {
            let types = results
                .iter()
                .map(|result| type_name(result.kind).to_string());
            format!("Option<{}>", tuple(&types.collect::<Vec<_>>()))
        }
    };
    format!(
        "fn {}({}) -> {output}",
        signature.name,
        parameters.join(", ")
    )
}

impl Syntax for Rust {
    fn dialect(&self) -> Dialect {
        Dialect::Rust
    }

    fn reserves(&self, _name: &str) -> bool {
        false
    }

    fn may_reserve(&self, _name: &str) -> bool {
        false
    }

    fn table_name(&self, words: &str) -> String {
        words.to_uppercase()
    }

    fn number(&self, value: u64) -> String {
        match value {
            u64::MAX => "u64::MAX".to_string(),
            _ => grouped(value.to_string(), DECIMAL_GROUP),
        }
    }

    fn bit_pattern(&self, value: u64) -> String {
        format!("0x{}", grouped(format!("{value:x}"), HEXADECIMAL_GROUP))
    }

    fn letter(&self, letter: i32) -> String {
        let sign = if letter < 0 { "-" } else { "" };
        format!("{sign}{}", self.number(letter.unsigned_abs().into()))
    }

    fn maybe_letter(&self, letter: Option<i32>) -> String {
        letter.map_or("None".to_string(), |letter| {
            format!("Some({})", self.letter(letter))
        })
    }

    fn brackets(&self) -> [char; 2] {
        ['[', ']']
    }

    fn convert(&self, value: &str, from: Type, to: Type) -> String {
        let is_lossless = matches!(
            (from, to),
            (Type::Bool | Type::U8 | Type::U16, _) | (Type::U32, Type::U64)
        );
        if from == to {
            operand(value)
        } else if is_lossless {
            format!("{}::from({value})", type_name(to))
        } else {
            format!("{} as {}", operand(value), type_name(to))
        }
    }

    fn as_index(&self, choice: &str) -> String {
        choice.to_string()
    }

    fn select(&self, condition: &str, if_true: &str, if_false: &str) -> String {
        format!("if {condition} {{ {if_true} }} else {{ {if_false} }}")
    }

    fn wrapping_sum(&self, left: &str, right: &str) -> String {
        format!("{}.wrapping_add({right})", operand(left))
    }

    fn complement(&self, variable: &str) -> String {
        format!("!{variable}")
    }

    fn bits_of(&self, variable: &str) -> String {
        format!("({variable} ^ ({variable} >> 63)).unsigned_abs()")
    }

    fn signed_remainder(&self, variable: &str, modulus: &str) -> String {
        // The last remainder changes nothing, and only shows that the value fits.
        format!("({variable}.rem_euclid({modulus}).unsigned_abs() % {modulus}) as usize")
    }

    fn count_ones(&self, variable: &str, modulus: u64, _helper: &str) -> (String, Option<String>) {
        let ones = format!("{variable}.count_ones()");
        if modulus > u64::BITS.into() {
            (ones, None)
        } else {
            (format!("{ones} % {modulus}"), None)
        }
    }

    fn declare(&self, mutability: Mutability, name: &str, kind: Type, value: &str) -> String {
        match mutability {
            Mutability::Constant => format!("let {name} = {value};"),
            Mutability::Mutable => format!("let mut {name}: {} = {value};", type_name(kind)),
        }
    }

    fn ignore(&self, variable: &str) -> String {
        format!("let _ = {variable};")
    }

    fn declare_symbols(&self, places: usize) -> String {
        format!("let mut symbols = [0_usize; {places}];")
    }

    fn lent_symbols(&self) -> &'static str {
        "&mut symbols"
    }

    fn for_places(&self, places: Range<usize>, order: Order) -> String {
        match order {
            Order::Up => format!("for place in {places:?} {{"),
            Order::Down => format!("for place in ({places:?}).rev() {{"),
        }
    }

    fn for_symbols(
        &self,
        _places: usize,
        order: Order,
        mutability: Mutability,
        are_lent: bool,
    ) -> ElementLoop {
        let (pattern, element) = match mutability {
            Mutability::Constant => ("&symbol", "symbol"),
            Mutability::Mutable => ("symbol", "*symbol"),
        };
        let symbols = match (order, mutability) {
            (Order::Up, _) if are_lent => "symbols",
            (Order::Up, Mutability::Constant) => "&symbols",
            (Order::Up, Mutability::Mutable) => "&mut symbols",
            (Order::Down, Mutability::Constant) => "symbols.iter().rev()",
            (Order::Down, Mutability::Mutable) => "symbols.iter_mut().rev()",
        };
        ElementLoop {
            opening: format!("for {pattern} in {symbols} {{"),
            element: element.to_string(),
        }
    }

    fn conditional(&self, keyword: &str, condition: &str) -> String {
        format!("{keyword} {condition} {{")
    }

    fn give(&self, value: &str) -> String {
        value.to_string()
    }

    fn return_nothing(&self) -> &'static str {
        "return None;"
    }

    fn give_result(&self, result: &Variable) -> Vec<String> {
        if result.kind == Type::U64 {
            return vec!["Some(bits)".to_string()];
        }
        let below_zero = "(-1_i64).checked_sub_unsigned(bits)";
        vec![self.select(
            "is_negative",
            below_zero,
            "0_i64.checked_add_unsigned(bits)",
        )]
    }

    fn give_values(&self, _: &[Variable], values: &[String]) -> Vec<String> {
        vec![format!("Some({})", tuple(values))]
    }

    fn gather_results(
        &self,
        helpers: &[String],
        arguments: &[Variable],
        results: &[Variable],
    ) -> Vec<String> {
        let arguments = names_of(arguments).join(", ");
        let call = |helper| format!("{helper}({arguments})?");
        let calls: Vec<String> = helpers.iter().map(call).collect();
        self.give_values(results, &calls)
    }

    fn table_opening(&self, name: &str, kind: Type, dimensions: &[usize]) -> String {
        let mut array = type_name(kind).to_string();
        for &length in dimensions.iter().rev() {
            array = format!("[{array}; {}]", self.number(length as u64));
        }
        format!("#[rustfmt::skip]\nstatic {name}: {array} = [")
    }

    fn comment(&self, line: &str) -> String {
        format!("/// {line}").trim_end().to_string()
    }

    fn documentation(&self, summary: &str, quoted: &[String], details: &[String]) -> Vec<String> {
        let mut lines = vec![summary.to_string(), String::new(), "```text".to_string()];
        // No line that is indented so far can close the fence.
        lines.extend(quoted.iter().map(|line| format!("    {line}")));
        lines.push("```".to_string());
        if !details.is_empty() {
            lines.push(String::new());
        }
        lines.extend_from_slice(details);
        lines.iter().map(|line| self.comment(line)).collect()
    }

    fn absence(&self, output: &Output) -> Option<String> {
        match output {
            Output::Value(Type::MaybeLetter) => Some("`None` where there is none.".into()),
            Output::Value(_) => None,
            Output::Optional(_) => Some("`None` if there is none that fits.".into()),
        }
    }

    fn function_opening(&self, signature: &Signature, visibility: Visibility) -> Vec<String> {
        let keyword = match visibility {
            Visibility::Public => "pub ",
            Visibility::Private => "",
        };
        vec![
            format!("#[allow({})]", allowed_lints(signature).join(", ")),
            "#[inline]".to_string(),
            "#[must_use]".to_string(),
            format!("{keyword}{} {{", declaration(signature)),
        ]
    }

    fn arithmetic_opening(&self, signature: &Signature) -> Vec<String> {
        // Its casts wrap around on purpose, and its operations are the user's.
        let allowed = "#[allow(clippy::all, clippy::pedantic)]".to_string();
        [
            vec![allowed],
            self.function_opening(signature, Visibility::Public),
        ]
        .concat()
    }

    fn chunker_opening(&self, name: &str, value: Type, places: usize) -> Vec<String> {
        let value = type_name(value);
        let mut lines = vec!["#[inline]".to_string()];
        if name.contains("__") {
            lines.push("#[allow(non_snake_case)]".to_string());
        }
        lines.push(format!(
            "fn {name}(value: {value}, symbols: &mut [usize; {places}]) {{"
        ));
        lines
    }

    fn preamble(&self, _has_main: bool, _definitions: &str) -> String {
        String::new()
    }

    fn main(&self, signature: &Signature) -> String {
        let arity = signature.parameters.len();
        // Two underscores in a row are no snake case.
        let words = signature.name.split('_').filter(|word| !word.is_empty());
        let prefix = words.collect::<Vec<_>>().join("_").to_lowercase();
        let parsed = |track| format!("{prefix}_parse(fields[{track}])?");
        let arguments: Vec<String> = (0..arity).map(parsed).collect();
        let is_optional = matches!(
            signature.output,
            Output::Optional(_) | Output::Value(Type::MaybeLetter)
        );
        let mut bindings = Bindings::default();
        bindings.flag("open", arity > 0);
        bindings.flag("optional", is_optional);
        let results = match &signature.output {
            Output::Value(_) => 1,
            Output::Optional(results) => results.len(),
        };
        let fields: Vec<String> = (0..results).map(|index| format!("value.{index}")).collect();
        bindings.flag("several", results > 1);
        bindings.text("FORMAT", vec!["{}"; results].join(" "));
        bindings.text("FIELDS", fields.join(", "));
        bindings.text("NAME", &signature.name);
        bindings.text("PREFIX", &prefix);
        bindings.text("ARITY", arity.to_string());
        bindings.text("INTEGERS", counted(arity, "integer"));
        bindings.text("ARGUMENTS", arguments.join(", "));
        render(include_str!("templates/main.rs.txt"), &bindings)
    }
}
