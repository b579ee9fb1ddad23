//! Fills in the templates of any language with the tables of a machine.
//!
//! The flags and names that every template can use are all bound here.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use walnut_runtime::internal::Encoding;

use super::backend::{Backend, IntegerType, Parameter};
use super::names::as_comment;
use super::template::{Bindings, render};
use crate::automata::Label;
use crate::base::diagnostic::counted;
use crate::codegen::codec::Codec;
use crate::codegen::machine::{Machine, bytes_to_hold};
use crate::numeration::letter_of;

/// The outputs on one line, which keeps the lines of a large table readable.
const OUTPUTS_PER_LINE: usize = 16;

/// Everything that a generated file depends on.
pub(super) struct Checker<'a> {
    pub backend: &'a dyn Backend,
    pub machine: &'a Machine,
    pub name: &'a str,
    pub source: &'a str,
    pub arguments: &'a [String],
    pub with_main: bool,
    /// Whether it is a word that is undefined somewhere.
    pub is_partial: bool,
}

impl Checker<'_> {
    pub fn text(&self) -> String {
        let machine = self.machine;
        let parameters = self.parameters();
        let mut bindings = Bindings::default();
        bindings.flag("main", self.with_main);
        bindings.flag("word", machine.is_word);
        bindings.flag("partial", self.is_partial);
        bindings.flag("lsd", machine.reads_lsd);
        // Whether there is any parameter, any signed one, and any unsigned one.
        bindings.flag("open", machine.tracks() > 0);
        bindings.flag("signed", machine.codecs.iter().any(Codec::is_signed));
        bindings.flag("unsigned", !machine.codecs.iter().all(Codec::is_signed));

        bindings.text("NAME", self.name);
        bindings.text("SOURCE", as_comment(self.source));
        bindings.text("MEANINGS", self.meanings(&parameters));
        bindings.text("ARITY", machine.tracks().to_string());
        bindings.text("INTEGERS", counted(machine.tracks(), "integer"));
        bindings.text("LENGTH", machine.length_64().to_string());
        bindings.text("FUNCTIONS", self.digits_functions());
        bindings.text("SYMBOL", self.symbol_expression());
        bindings.text("SYMBOLS", machine.alphabet.size().to_string());
        bindings.text("STATE", self.state_type());
        bindings.text("STATES", machine.states().to_string());
        bindings.text("NEXT", self.next_table());
        bindings.text("OUTPUTS", self.output_lines());
        let is_defined = machine.labels.iter().map(|&label| label != 0);
        bindings.text("DEFINED", comma_separated(is_defined));

        let backend = self.backend;
        backend.bind_own_names(&mut bindings, self.name, &parameters);
        render(backend.checker_template(), &bindings)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for (track, codec) in self.machine.codecs.iter().enumerate() {
            parameters.push(Parameter {
                track,
                // Not its variable, which may be named like a keyword or something in a template.
                name: format!("x{track}"),
                integer: IntegerType {
                    is_signed: codec.is_signed(),
                    bits: 64,
                },
                // The templates end each such name with the system's, so that no two can collide.
                digits_function: format!("{}_{}", self.name, codec.name),
            });
        }
        parameters
    }

    /// A comment line for each parameter, with its variable and its system.
    fn meanings(&self, parameters: &[Parameter]) -> String {
        let mut lines = Vec::new();
        for Parameter { track, name, .. } in parameters {
            let system = &self.machine.codecs[*track].name;
            lines.push(match self.arguments.get(*track) {
                Some(variable) => format!("//   {name}: {variable}, in {system}"),
                None => format!("//   {name}: in {system}"),
            });
        }
        lines.join("\n")
    }

    /// The expression that combines the digits at `place` into a symbol.
    fn symbol_expression(&self) -> String {
        let mut terms = Vec::new();
        for track in 0..self.machine.tracks() {
            terms.push(match self.machine.alphabet.stride(track) {
                1 => format!("digits[{track}][place]"),
                weight => format!("{weight} * digits[{track}][place]"),
            });
        }
        terms.join(" + ")
    }

    fn state_type(&self) -> String {
        self.backend.integer_type(IntegerType {
            is_signed: false,
            bits: 8 * bytes_to_hold(self.machine.states() as u64),
        })
    }

    /// A row for each state, with its next state on each symbol.
    fn next_table(&self) -> String {
        let row_of = |state: usize| self.machine.columns().map(move |column| column[state]);
        self.table((0..self.machine.states()).map(row_of))
    }

    fn output_lines(&self) -> String {
        let mut lines = Vec::new();
        for labels in self.machine.labels.chunks(OUTPUTS_PER_LINE) {
            let outputs = labels.iter().map(|&label| self.output(label));
            lines.push(format!("    {},", comma_separated(outputs)));
        }
        lines.join("\n")
    }

    fn output(&self, label: Label) -> String {
        if self.machine.is_word {
            // An undefined letter is never read, since `DEFINED` is looked at first.
            letter_of(label).unwrap_or(0).to_string()
        } else {
            (label != 0).to_string()
        }
    }

    /// One function for each system, however many tracks are in it.
    fn digits_functions(&self) -> String {
        let mut seen_systems = BTreeSet::new();
        let mut functions = String::new();
        for codec in &self.machine.codecs {
            if seen_systems.insert(&codec.name) {
                functions += &self.digits_function(codec);
            }
        }
        functions.trim_end().to_string()
    }

    fn digits_function(&self, codec: &Codec) -> String {
        let mut bindings = Bindings::default();
        for (flag, encoding) in [
            ("base", Encoding::Base),
            ("counted", Encoding::Counted),
            ("negative_base", Encoding::NegativeBase),
            ("negative_fibonacci", Encoding::NegativeFibonacci),
        ] {
            bindings.flag(flag, codec.encoding == encoding);
        }
        bindings.text("NAME", self.name);
        bindings.text("SYSTEM", &codec.name);
        bindings.text("RADIX", codec.radix.to_string());
        // All tracks are padded to the length of the longest, which the counts may not reach.
        bindings.text("LENGTH", self.machine.length_64().to_string());
        bindings.text("OWN_LENGTH", codec.length_64.to_string());
        bindings.text("STATES", codec.valid_states().to_string());
        bindings.text("VALID", self.table(codec.valid_rows()));

        // A count of 2^64 fits no `u64`. So a count is given as whether it is above zero, and the
        // rank of the last string.
        let mut any_rows = Vec::new();
        let mut last_rows = Vec::new();
        let last_literal = |count: &BigUint| self.backend.u64_literal(last_rank(count));
        for counts in codec.counts.iter().take(codec.length_64) {
            any_rows.push(counts.iter().map(|count| *count != BigUint::ZERO));
            last_rows.push(counts.iter().map(last_literal));
        }
        bindings.text("ANY", self.table(any_rows));
        bindings.text("LAST", self.table(last_rows));
        render(self.backend.digits_template(), &bindings)
    }

    /// The body of a table, with a row on each line.
    fn table<Row>(&self, rows: impl IntoIterator<Item = Row>) -> String
    where
        Row: IntoIterator<Item: ToString>,
    {
        let mut lines = Vec::new();
        for row in rows {
            let entries = comma_separated(row);
            lines.push(format!("    {},", self.backend.row(&entries)));
        }
        lines.join("\n")
    }
}

/// `count - 1`, or 0 for 0. It saturates, which is harmless because no `u64` is above it either
/// way.
fn last_rank(count: &BigUint) -> u64 {
    if *count == BigUint::ZERO {
        return 0;
    }
    u64::try_from(count - 1u8).unwrap_or(u64::MAX)
}

fn comma_separated(items: impl IntoIterator<Item: ToString>) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(", ")
}
