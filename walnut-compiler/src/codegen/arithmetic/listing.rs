//! Chooses a machine type for each step of a program, and spells the steps in Rust or C.
//!
//! A step has the narrowest type that holds its bounds. A sum, a difference, a product or an
//! operation on bits needs only as many low bits of its operands as it has itself. So it wraps
//! around, and is exact whenever its own value fits. A step that fits no type keeps its low bits in
//! the widest. To compare or divide such a step is impossible, and then there is no listing.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::steps::{Operation, StepId};
use super::{MachineType, Program};
use crate::syntax::ast::{Arithmetic, Bitwise, Comparison};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Rust,
    #[cfg_attr(not(feature = "standalone"), allow(dead_code))]
    C,
}

impl Dialect {
    fn widths(self) -> &'static [u32] {
        match self {
            Dialect::Rust => &[32, 64, 128],
            Dialect::C => &[64],
        }
    }

    fn type_name(self, MachineType { is_signed, bits }: MachineType) -> String {
        match (self, is_signed) {
            (Dialect::Rust, false) => format!("u{bits}"),
            (Dialect::Rust, true) => format!("i{bits}"),
            (Dialect::C, false) => format!("uint{bits}_t"),
            (Dialect::C, true) => format!("int{bits}_t"),
        }
    }

    /// `value`, wrapped around into the type.
    fn literal(self, value: &BigInt, kind: MachineType) -> String {
        let least = kind.range().into_inner().0;
        let value = (value - &least).mod_floor(&(BigInt::one() << kind.bits)) + &least;
        match self {
            Dialect::Rust => format!("{value}_{}", self.type_name(kind)),
            Dialect::C if !kind.is_signed => format!("UINT64_C({value})"),
            Dialect::C if value == least => "INT64_MIN".to_string(),
            Dialect::C if value.is_negative() => format!("-INT64_C({})", value.magnitude()),
            Dialect::C => format!("INT64_C({value})"),
        }
    }

    fn cast(self, value: String, from: MachineType, to: MachineType) -> String {
        match self {
            _ if from == to => value,
            Dialect::Rust => format!("{} as {}", grouped(value), self.type_name(to)),
            Dialect::C => format!("({}){}", self.type_name(to), grouped(value)),
        }
    }
}

/// `expression` as an operand.
fn grouped(expression: String) -> String {
    if expression.contains(' ') {
        format!("({expression})")
    } else {
        expression
    }
}

pub(in crate::codegen) struct Listing {
    pub statements: Vec<String>,
    /// A name, or `true` or `false`.
    pub holds: String,
    /// An expression for each result, in its type. It is right if `holds` is true.
    pub results: Vec<String>,
}

impl Program {
    /// The `parameters` have these names, and each step's name begins with the `prefix`.
    pub(in crate::codegen) fn listing(
        &self,
        dialect: Dialect,
        parameters: &[String],
        prefix: &str,
    ) -> Option<Listing> {
        let steps = &self.steps.0;
        let mut is_needed = vec![false; steps.len()];
        is_needed[self.holds] = true;
        for &(result, _) in &self.results {
            is_needed[result] = true;
        }
        for step in (0..steps.len()).rev() {
            for operand in steps[step].operation.operands() {
                is_needed[operand] |= is_needed[step];
            }
        }

        let mut printer = Printer {
            program: self,
            dialect,
            names: vec![String::new(); steps.len()],
        };
        let mut statements = Vec::new();
        let mut unused = parameters.to_vec();
        for step in (0..steps.len()).filter(|&step| is_needed[step]) {
            match steps[step].operation {
                Operation::Constant => {}
                Operation::Parameter(index) => {
                    printer.names[step].clone_from(&parameters[index]);
                    unused.retain(|name| *name != parameters[index]);
                }
                _ => {
                    printer.names[step] = format!("{prefix}{}", statements.len());
                    statements.push(printer.statement(step)?);
                }
            }
        }
        statements.extend(unused.iter().map(|name| match dialect {
            Dialect::Rust => format!("let _ = {name};"),
            Dialect::C => format!("(void){name};"),
        }));
        let results = self
            .results
            .iter()
            .map(|&(step, kind)| printer.number(step, kind));
        Some(Listing {
            statements,
            holds: printer.truth(self.holds),
            results: results.collect(),
        })
    }

    /// The body of a Rust block, for the macro: statements on the names `{prefix}argument_0`
    /// and so on, and then a tuple of whether it holds and of each result.
    pub fn as_rust(&self, prefix: &str) -> Option<String> {
        let name = |index| format!("{prefix}argument_{index}");
        let parameters: Vec<String> = (0..self.parameter_types.len()).map(name).collect();
        let listing = self.listing(Dialect::Rust, &parameters, prefix)?;
        let (statements, results) = (listing.statements.join(" "), listing.results.join(", "));
        Some(format!("{statements} ({}, {results})", listing.holds))
    }
}

struct Printer<'a> {
    program: &'a Program,
    dialect: Dialect,
    /// For each step so far that is no constant.
    names: Vec<String>,
}

impl Printer<'_> {
    /// The narrowest type that holds all these steps.
    fn type_to_hold(&self, steps: &[StepId]) -> Option<MachineType> {
        let widths = self.dialect.widths().iter();
        let mut types =
            widths.flat_map(|&bits| [false, true].map(|is_signed| MachineType { is_signed, bits }));
        types.find(|kind| {
            let bounds = steps.iter().map(|&step| self.program.steps.bounds(step));
            let range = kind.range();
            bounds
                .flat_map(<[BigInt; 2]>::from)
                .all(|end| range.contains(&end))
        })
    }

    fn type_of(&self, step: StepId) -> MachineType {
        if let Operation::Parameter(index) = self.program.steps.0[step].operation {
            return self.program.parameter_types[index];
        }
        let widths = self.dialect.widths();
        self.type_to_hold(&[step]).unwrap_or(MachineType {
            is_signed: false,
            bits: widths[widths.len() - 1],
        })
    }

    /// The value of a step, wrapped around into a type.
    fn number(&self, step: StepId, kind: MachineType) -> String {
        match self.program.steps.as_constant(step) {
            Some(value) => self.dialect.literal(&value, kind),
            None => self
                .dialect
                .cast(self.names[step].clone(), self.type_of(step), kind),
        }
    }

    fn operand(&self, step: StepId, kind: MachineType) -> String {
        grouped(self.number(step, kind))
    }

    fn truth(&self, step: StepId) -> String {
        match self.program.steps.as_constant(step) {
            Some(value) => value.is_one().to_string(),
            None => self.names[step].clone(),
        }
    }

    fn statement(&self, step: StepId) -> Option<String> {
        let kind = self.type_of(step);
        let as_truth = |value| ("bool".to_string(), value);
        let as_number = |value| (self.dialect.type_name(kind), value);
        let (type_name, value) = match self.program.steps.0[step].operation {
            Operation::Parameter(_) | Operation::Constant => {
                unreachable!("these need no statement")
            }
            Operation::Calculate(
                left,
                operator @ (Arithmetic::Divide | Arithmetic::Remainder),
                right,
            ) => as_number(self.division(left, operator, right, kind)?),
            Operation::Calculate(left, operator, right) => {
                as_number(self.wrapping(left, operator, right, kind))
            }
            Operation::Bitwise(left, operation, right) => {
                let symbol = match operation {
                    Bitwise::And => '&',
                    Bitwise::Or => '|',
                    Bitwise::Xor => '^',
                };
                let [left, right] = [left, right].map(|step| self.operand(step, kind));
                as_number(format!("{left} {symbol} {right}"))
            }
            Operation::Select(condition, then, otherwise) => {
                let condition = self.truth(condition);
                let [then, otherwise] = [then, otherwise].map(|step| self.number(step, kind));
                as_number(match self.dialect {
                    Dialect::Rust => format!("if {condition} {{ {then} }} else {{ {otherwise} }}"),
                    Dialect::C => format!("{condition} ? {then} : {otherwise}"),
                })
            }
            Operation::Compare(left, comparison, right) => {
                let common = self.type_to_hold(&[left, right])?;
                let [left, right] = [left, right].map(|step| self.operand(step, common));
                // `Steps::compare` makes no others.
                let symbol = if comparison == Comparison::Equal {
                    "=="
                } else {
                    "<="
                };
                as_truth(format!("{left} {symbol} {right}"))
            }
            Operation::Not(operand) => as_truth(format!("!{}", self.truth(operand))),
            Operation::Connect(left, operation, right) => {
                let symbol = match operation {
                    Bitwise::And => "&&",
                    Bitwise::Or => "||",
                    Bitwise::Xor => "!=",
                };
                as_truth(format!(
                    "{} {symbol} {}",
                    self.truth(left),
                    self.truth(right)
                ))
            }
        };
        let name = &self.names[step];
        Some(match self.dialect {
            Dialect::Rust => format!("let {name}: {type_name} = {value};"),
            Dialect::C => format!("const {type_name} {name} = {value};"),
        })
    }

    fn wrapping(
        &self,
        left: StepId,
        operator: Arithmetic,
        right: StepId,
        kind: MachineType,
    ) -> String {
        let (method, symbol) = match operator {
            Arithmetic::Add => ("add", '+'),
            Arithmetic::Subtract => ("sub", '-'),
            _ => ("mul", '*'),
        };
        if self.dialect == Dialect::Rust {
            let [left, right] = [left, right].map(|step| self.number(step, kind));
            return format!(
                "{}::wrapping_{method}({left}, {right})",
                self.dialect.type_name(kind)
            );
        }
        // In C only unsigned integers wrap around.
        let unsigned = MachineType {
            is_signed: false,
            ..kind
        };
        let [left, right] = [left, right].map(|step| self.operand(step, unsigned));
        self.dialect
            .cast(format!("{left} {symbol} {right}"), unsigned, kind)
    }

    /// Rounds down, where both languages would round a negative quotient up.
    fn division(
        &self,
        left: StepId,
        operator: Arithmetic,
        right: StepId,
        kind: MachineType,
    ) -> Option<String> {
        let common = self.type_to_hold(&[left, right])?;
        let type_name = self.dialect.type_name(common);
        let (bare, dividend) = (self.number(left, common), self.operand(left, common));
        let divisor = self.number(right, common);
        let is_quotient = operator == Arithmetic::Divide;
        let value = self.program.steps.as_constant(right)?;
        let shift = value
            .trailing_zeros()
            .filter(|&zeros| zeros + 1 == value.bits());
        let value = match (self.dialect, is_quotient) {
            (Dialect::Rust, true) if let Some(shift) = shift => format!("{dividend} >> {shift}"),
            (_, true) if !common.is_signed => format!("{dividend} / {divisor}"),
            (_, false) if !common.is_signed => format!("{dividend} % {divisor}"),
            (Dialect::Rust, true) => format!("{type_name}::div_euclid({bare}, {divisor})"),
            (Dialect::Rust, false) => format!("{type_name}::rem_euclid({bare}, {divisor})"),
            (Dialect::C, true) => format!("{dividend} / {divisor} - ({dividend} % {divisor} < 0)"),
            (Dialect::C, false) => {
                format!("{dividend} % {divisor} + {divisor} * ({dividend} % {divisor} < 0)")
            }
        };
        Some(self.dialect.cast(value, common, kind))
    }
}
