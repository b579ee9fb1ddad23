//! Implements [`Syntax`] for C99.
//!
//! C has no `Option`, so a function that may have no result returns a `bool` and writes the result
//! through a pointer. C also has a single namespace, which a program shares with the standard
//! library, so a function may not take a name such as `abs`.

use std::ops::Range;

use super::Function;
use super::names::{is_among, may_be_taken};
use super::syntax::{
    ElementLoop, Mutability, Order, Output, Signature, Syntax, Type, Variable, Visibility,
    names_of, operand,
};
use super::template::{Bindings, render};
use crate::base::diagnostic::counted;
use crate::codegen::arithmetic::Dialect;
use crate::codegen::tuning;

/// The standard names that a predicate might be given. A C compiler knows many of them without any
/// header.
const LIBRARY_NAMES: &str = "\
    abort abs ceil cos div erf exit exp fabs floor fmax fmin fmod free gamma getc getchar index \
    isalnum isalpha isblank isdigit isinf islower isnan isspace isupper labs log log2 log10 \
    malloc nan pow printf putc putchar puts rand remainder remove rename rewind round scanf sin \
    sqrt stderr stdin stdout strlen system tan time trunc y0 y1 j0 j1 EOF FILE NULL offsetof";

/// Standard names that clash only with some headers or compilers. They get a warning and not an
/// error.
const RARER_LIBRARY_NAMES: &str = "\
    acos acosh asin asinh atan atan2 atanh cbrt conj copysign cosh erfc exp2 exp10 fclose fdim feof \
    ferror fflush ffs fgetc fgets fma fopen fprintf fputc fputs fread frexp fscanf fseek ftell \
    fwrite getline gets hypot ilogb isascii iscntrl isgraph isprint ispunct isxdigit ldexp lgamma \
    llabs log1p logb memchr memcmp memcpy memmove memset modf perror rindex rint signbit sinh \
    snprintf sprintf sscanf strcat strchr strcmp strcpy strstr tanh tgamma tolower toupper ungetc";

pub(super) struct C;

fn type_name(kind: Type) -> &'static str {
    match kind {
        Type::Bool => "bool",
        Type::U8 => "uint8_t",
        Type::U16 => "uint16_t",
        Type::U32 => "uint32_t",
        Type::U64 => "uint64_t",
        Type::I64 => "int64_t",
        Type::Index => "size_t",
        Type::Letter | Type::MaybeLetter => "int32_t",
    }
}

/// A function that may have no value returns whether it has, and writes it to its last
/// parameters.
pub(super) fn prototype(signature: &Signature) -> String {
    let declared = |Variable { name, kind }: &Variable| format!("{} {name}", type_name(*kind));
    let mut parameters: Vec<String> = signature.parameters.iter().map(declared).collect();
    let output = match &signature.output {
        Output::Value(kind) => *kind,
        Output::Optional(results) => {
            for Variable { name, kind } in results {
                parameters.push(format!("{} *{name}", type_name(*kind)));
            }
            Type::Bool
        }
    };
    if parameters.is_empty() {
        parameters.push("void".to_string());
    }
    format!(
        "{} {}({})",
        type_name(output),
        signature.name,
        parameters.join(", ")
    )
}

pub(super) fn header(functions: &[Function]) -> String {
    let declaration = |function: &Function| {
        let comment = function.comment.join("\n");
        format!("{comment}\n{};", prototype(&function.signature))
    };
    let declarations: Vec<String> = functions.iter().map(declaration).collect();
    // No two files of one program define the same function, so its name makes a unique include
    // guard.
    let first_name = functions.first().map_or("", |first| &first.signature.name);
    let mut bindings = Bindings::default();
    bindings.text("GUARD", format!("WALNUT_{first_name}_H"));
    bindings.text("DECLARATIONS", declarations.join("\n\n"));
    render(include_str!("templates/header.h.txt"), &bindings)
}

impl Syntax for C {
    fn dialect(&self) -> Dialect {
        Dialect::C
    }

    fn reserves(&self, name: &str) -> bool {
        let may_be_a_type = name.ends_with("_t");
        let may_be_our_macro = name.starts_with("WALNUT_");
        may_be_a_type || may_be_our_macro || is_among(LIBRARY_NAMES, name)
    }

    fn may_reserve(&self, name: &str) -> bool {
        may_be_taken(name) || is_among(RARER_LIBRARY_NAMES, name)
    }

    fn table_name(&self, words: &str) -> String {
        words.to_string()
    }

    fn number(&self, value: u64) -> String {
        match value {
            u64::MAX => "UINT64_MAX".to_string(),
            _ if i32::try_from(value).is_ok() => value.to_string(),
            _ => format!("{value}u"),
        }
    }

    fn bit_pattern(&self, value: u64) -> String {
        format!("UINT64_C({value:#x})")
    }

    fn letter(&self, letter: i32) -> String {
        letter.to_string()
    }

    fn maybe_letter(&self, letter: Option<i32>) -> String {
        letter.map_or("INT32_MIN".to_string(), |letter| self.letter(letter))
    }

    fn brackets(&self) -> [char; 2] {
        ['{', '}']
    }

    fn convert(&self, value: &str, from: Type, to: Type) -> String {
        if from == to {
            operand(value)
        } else {
            format!("({}){}", type_name(to), operand(value))
        }
    }

    fn as_index(&self, choice: &str) -> String {
        format!("(size_t)({choice})")
    }

    fn select(&self, condition: &str, if_true: &str, if_false: &str) -> String {
        format!("{condition} ? {if_true} : {if_false}")
    }

    fn wrapping_sum(&self, left: &str, right: &str) -> String {
        format!("{left} + {right}")
    }

    fn complement(&self, variable: &str) -> String {
        format!("~{variable}")
    }

    fn bits_of(&self, variable: &str) -> String {
        format!("(uint64_t){variable} ^ (0 - ((uint64_t){variable} >> 63))")
    }

    fn signed_remainder(&self, variable: &str, modulus: &str) -> String {
        format!("(size_t)({variable} % {modulus} + {modulus} * ({variable} % {modulus} < 0))")
    }

    fn count_ones(&self, variable: &str, modulus: u64, helper: &str) -> (String, Option<String>) {
        let mut bindings = Bindings::default();
        bindings.flag("parity", modulus == 2);
        bindings.text("HELPER", helper);
        let definition = render(include_str!("templates/ones.c.txt"), &bindings);
        let mut call = format!("{helper}({variable})");
        if (3..=u64::BITS.into()).contains(&modulus) {
            call += &format!(" % {modulus}");
        }
        (call, Some(definition))
    }

    fn declare(&self, mutability: Mutability, name: &str, kind: Type, value: &str) -> String {
        let qualifier = match mutability {
            Mutability::Constant => "const ",
            Mutability::Mutable => "",
        };
        format!("{qualifier}{} {name} = {value};", type_name(kind))
    }

    fn ignore(&self, variable: &str) -> String {
        format!("(void){variable};")
    }

    fn declare_symbols(&self, places: usize) -> String {
        format!("size_t symbols[{places}] = {{0}};")
    }

    fn lent_symbols(&self) -> &'static str {
        "symbols"
    }

    fn for_places(&self, places: Range<usize>, order: Order) -> String {
        let Range { start, end } = places;
        let clauses = match order {
            Order::Up => format!("int place = {start}; place < {end}; place++"),
            Order::Down => format!("int place = {}; place >= {start}; place--", end - 1),
        };
        let is_short = (2..=tuning::MOST_UNROLLED).contains(&(end - start));
        let hint = if is_short { "WALNUT_UNROLLED " } else { "" };
        format!("{hint}for ({clauses}) {{")
    }

    fn for_symbols(&self, places: usize, order: Order, _: Mutability, _: bool) -> ElementLoop {
        ElementLoop {
            opening: self.for_places(0..places, order),
            element: "symbols[place]".to_string(),
        }
    }

    fn conditional(&self, keyword: &str, condition: &str) -> String {
        format!("{keyword} ({condition}) {{")
    }

    fn give(&self, value: &str) -> String {
        format!("return {value};")
    }

    fn return_nothing(&self) -> &'static str {
        "return false;"
    }

    fn give_result(&self, Variable { name, kind }: &Variable) -> Vec<String> {
        if *kind == Type::U64 {
            return vec![format!("*{name} = bits;"), self.give("true")];
        }
        vec![
            self.conditional("if", "bits > (uint64_t)INT64_MAX"),
            format!("    {}", self.return_nothing()),
            "}".to_string(),
            format!("*{name} = is_negative ? -1 - (int64_t)bits : (int64_t)bits;"),
            self.give("true"),
        ]
    }

    fn give_values(&self, results: &[Variable], values: &[String]) -> Vec<String> {
        let write = |(result, value): (&Variable, &String)| format!("*{} = {value};", result.name);
        let writes = results.iter().zip(values).map(write);
        writes.chain([self.give("true")]).collect()
    }

    fn gather_results(
        &self,
        helpers: &[String],
        arguments: &[Variable],
        results: &[Variable],
    ) -> Vec<String> {
        // The caller's variables are written only once all the results are known.
        let (mut lines, mut values) = (Vec::new(), Vec::new());
        for (helper, Variable { kind, .. }) in helpers.iter().zip(results) {
            let found = format!("{helper}_found");
            let mut arguments = names_of(arguments);
            arguments.push(format!("&{found}"));
            lines.extend([
                self.declare(Mutability::Mutable, &found, *kind, "0"),
                self.conditional("if", &format!("!{helper}({})", arguments.join(", "))),
                format!("    {}", self.return_nothing()),
                "}".to_string(),
            ]);
            values.push(found);
        }
        [lines, self.give_values(results, &values)].concat()
    }

    fn table_opening(&self, name: &str, kind: Type, dimensions: &[usize]) -> String {
        let lengths: String = dimensions
            .iter()
            .map(|length| format!("[{length}]"))
            .collect();
        format!("static const {} {name}{lengths} = {{", type_name(kind))
    }

    fn comment(&self, line: &str) -> String {
        format!("// {line}").trim_end().to_string()
    }

    fn documentation(&self, summary: &str, quoted: &[String], details: &[String]) -> Vec<String> {
        let mut lines = vec![summary.to_string(), String::new()];
        lines.extend(quoted.iter().map(|line| format!("    {line}")));
        if !details.is_empty() {
            lines.push(String::new());
        }
        lines.extend_from_slice(details);
        lines.iter().map(|line| self.comment(line)).collect()
    }

    fn absence(&self, output: &Output) -> Option<String> {
        match output {
            Output::Value(Type::MaybeLetter) => {
                Some("Returns `INT32_MIN` where there is none.".into())
            }
            Output::Value(_) => None,
            Output::Optional(results) => Some(format!(
                "Returns whether there is one that fits, and then writes it to `{}`.",
                names_of(results).join("` and `")
            )),
        }
    }

    fn function_opening(&self, signature: &Signature, visibility: Visibility) -> Vec<String> {
        let keywords = match visibility {
            Visibility::Public => "",
            Visibility::Private => "static inline ",
        };
        vec![format!("{keywords}{} {{", prototype(signature))]
    }

    fn chunker_opening(&self, name: &str, value: Type, places: usize) -> Vec<String> {
        let value = type_name(value);
        vec![format!(
            "static inline void {name}({value} value, size_t symbols[{places}]) {{"
        )]
    }

    fn preamble(&self, has_main: bool, definitions: &str) -> String {
        let mut bindings = Bindings::default();
        bindings.flag("main", has_main);
        bindings.flag("loops", definitions.contains("WALNUT_UNROLLED for"));
        bindings.text("MOST_UNROLLED", tuning::MOST_UNROLLED.to_string());
        render(include_str!("templates/preamble.c.txt"), &bindings)
    }

    fn main(&self, signature: &Signature) -> String {
        let prefix = signature.name.to_lowercase();
        let mut parsing = Vec::new();
        let mut arguments = Vec::new();
        for (track, parameter) in signature.parameters.iter().enumerate() {
            let sign = if parameter.kind == Type::I64 {
                "signed"
            } else {
                "unsigned"
            };
            let variable = format!("{prefix}_{track}");
            parsing.push(format!("    {} {variable};", type_name(parameter.kind)));
            parsing.push(format!(
                "    if (!{prefix}_parse_{sign}({prefix}_fields[{track}], &{variable})) {{"
            ));
            parsing.push("        return false;\n    }".to_string());
            arguments.push(variable);
        }
        let (output, results) = match &signature.output {
            Output::Value(kind) => (Some(*kind), &[][..]),
            Output::Optional(results) => (None, &results[..]),
        };
        let (mut declarations, mut formats, mut variables) = (Vec::new(), Vec::new(), Vec::new());
        for (index, result) in results.iter().enumerate() {
            let variable = format!("{prefix}_{}", signature.parameters.len() + index);
            declarations.push(format!("    {} {variable};", type_name(result.kind)));
            formats.push(match result.kind {
                Type::I64 => r#"%" PRId64 ""#,
                _ => r#"%" PRIu64 ""#,
            });
            arguments.push(format!("&{variable}"));
            variables.push(variable);
        }

        let has = |kind| {
            signature
                .parameters
                .iter()
                .any(|parameter| parameter.kind == kind)
        };
        let mut bindings = Bindings::default();
        bindings.flag("open", !signature.parameters.is_empty());
        bindings.flag("signed", has(Type::I64));
        bindings.flag("unsigned", has(Type::U64));
        bindings.flag("predicate", output == Some(Type::Bool));
        bindings.flag(
            "word",
            matches!(output, Some(Type::Letter | Type::MaybeLetter)),
        );
        bindings.flag("function", !results.is_empty());
        bindings.text("NAME", &signature.name);
        bindings.text("PREFIX", &prefix);
        bindings.text("ARITY", signature.parameters.len().to_string());
        bindings.text("INTEGERS", counted(signature.parameters.len(), "integer"));
        bindings.text("PARSING", parsing.join("\n"));
        bindings.text("ARGUMENTS", arguments.join(", "));
        bindings.text("DECLARATIONS", declarations.join("\n"));
        bindings.text("FORMAT", formats.join(" "));
        bindings.text("RESULTS", variables.join(", "));
        render(include_str!("templates/main.c.txt"), &bindings)
    }
}
