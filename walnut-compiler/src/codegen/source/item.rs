//! Writes one public function of a source file: its comment, its signature and its body.
//!
//! This is where the method is chosen. A function gets a bimachine for each of its results. A
//! predicate or a word gets a shortcut if it has one, and otherwise a walk through its table. If
//! the shortcut holds only for large arguments it gets both, and walks for the small ones. An item
//! that is plain arithmetic gets that in place of a bimachine or a walk.

use std::sync::Arc;

use walnut_automata::automata::{Dfa, Product, Truth};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, Track, valid_strings};
use walnut_runtime::internal::Width;

use super::code::Code;
use super::function::solve;
use super::names::{parameter_names, quoted_lines};
use super::shortcut::{by_shortcut, leave_by_shortcut};
use super::syntax::{Output, Signature, Syntax, Type, Variable, Visibility, names_of};
use super::walk::walk;
use super::{Function, head};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::codegen::arithmetic::{Listing, Program};
use crate::codegen::machine::Machine;
use crate::codegen::plan::{Bimachine, Stride, TableSize};
use crate::codegen::shortcut::Shortcut;
use crate::library::Origin;
use crate::logic::Literal;

/// The memory that is announced for each cell of the table, whose text is copied several times.
const BYTES_PER_CELL: usize = 100;

pub(crate) struct SourceItem<'a> {
    pub name: &'a str,
    /// What the user wrote, for the comment.
    pub text: &'a str,
    /// What defines the names in the text.
    pub origin: &'a Origin,
    pub tracks: &'a [Track],
    /// A name for each track.
    pub variables: &'a [String],
    /// So many of the last tracks are results, which the others have been proved to determine.
    pub results: usize,
    /// Its automata. It needs none if the language can calculate its program.
    pub automata: Option<Automata<'a>>,
    /// Its arithmetic, if it is no more than that.
    pub program: Option<&'a Program>,
    pub table_size: TableSize,
}

#[derive(Clone, Copy)]
pub(crate) struct Automata<'a> {
    pub whole: &'a Automaton,
    /// For each result, the automaton of the parameters and that result.
    pub of_results: &'a [Arc<Automaton>],
}

pub(super) struct Written<'a> {
    pub function: Function,
    pub code: Code<'a>,
}

impl SourceItem<'_> {
    pub(super) fn write<'a>(
        &self,
        syntax: &'a dyn Syntax,
        function_names: &[&str],
        logic: Literal,
    ) -> Result<Written<'a>> {
        let meter = logic.operations.meter();
        let machine = self
            .automata
            .map(|automata| Machine::on_numbers(automata.whole, meter));
        let machine = machine.transpose()?;
        let cells = machine.as_ref().map_or(0, |machine| machine.next.len());
        meter.reserve_each(cells, BYTES_PER_CELL)?;
        let signature = self.signature(function_names, meter)?;
        let summary = self.summary();
        let details = self.details(syntax, &signature);
        let comment = syntax.documentation(&summary, &quoted_lines(self.text), &details);
        let meaning = [head::meaning(&summary, self.text, self.origin), details].concat();
        let opening = [
            &comment[..],
            &syntax.function_opening(&signature, Visibility::Public),
        ]
        .concat();
        let arguments = &signature.parameters;
        let mut code = Code::new(syntax, self.name);
        let mut listing = self.listing(syntax, &signature);
        let mut shortcut = None;
        let tables = self.automata.zip(machine.as_ref());
        if let Some((automata, machine)) = tables
            && self.results == 0
            && (listing.is_none() || self.table_size == TableSize::Fast)
        {
            shortcut = Shortcut::find(automata.whole, machine, self.table_size, logic)?;
        }
        // A shortcut takes one remainder where the arithmetic may take several.
        listing.take_if(|_| shortcut.as_ref().is_some_and(|found| found.least == 0));
        match (&signature.output, tables) {
            (output, _) if let Some(listing) = &listing => {
                let opening = [&comment[..], &syntax.arithmetic_opening(&signature)].concat();
                code.function(&opening, |code| calculate(code, listing, output));
            }
            (_, None) => unreachable!("an item without automata has a listing"),
            (Output::Value(output), Some((_, machine))) => {
                if let Some(shortcut) = shortcut.as_ref().filter(|found| found.least == 0) {
                    code.function(&opening, |code| {
                        let answer = by_shortcut(code, shortcut, arguments, *output);
                        code.line(syntax.give(&answer));
                    });
                } else {
                    let stride = Stride::new(machine, Width::Bits64, self.table_size, meter)?;
                    code.function(&opening, |code| {
                        if let Some(shortcut) = &shortcut {
                            leave_by_shortcut(code, shortcut, arguments, *output);
                        }
                        walk(code, machine, &stride, arguments, *output);
                    });
                }
            }
            (Output::Optional(results), Some((automata, machine))) => match &results[..] {
                [result] => {
                    self.write_solver(&mut code, &opening, machine, arguments, result, meter)?
                }
                _ => {
                    let helpers = self.write_helpers(
                        &mut code,
                        automata.of_results,
                        arguments,
                        results,
                        meter,
                    )?;
                    code.function(&opening, |code| {
                        for line in syntax.gather_results(&helpers, arguments, results) {
                            code.line(line);
                        }
                    });
                }
            },
        }
        let function = Function {
            signature,
            comment,
            meaning,
        };
        Ok(Written { function, code })
    }

    fn listing(&self, syntax: &dyn Syntax, signature: &Signature) -> Option<Listing> {
        let parameters = names_of(&signature.parameters);
        // The steps are `t0`, `t1` and so on, unless the user has such names.
        let is_taken = |prefix: &str| {
            let mut rests = self
                .variables
                .iter()
                .filter_map(|name| name.strip_prefix(prefix));
            rests.any(|rest| rest.parse::<usize>().is_ok())
        };
        let mut prefix = "t".to_string();
        while is_taken(&prefix) {
            prefix.push('t');
        }
        self.program?
            .listing(syntax.dialect(), &parameters, &prefix)
    }

    /// Writes a private function for each of several results, and returns their names.
    fn write_helpers(
        &self,
        code: &mut Code,
        graphs: &[Arc<Automaton>],
        arguments: &[Variable],
        results: &[Variable],
        meter: &Meter,
    ) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for (index, (graph, result)) in graphs.iter().zip(results).enumerate() {
            let machine = Machine::on_numbers(graph, meter)?;
            let signature = Signature {
                name: code.helper_name(&format!("result_{index}")),
                parameters: arguments.to_vec(),
                output: Output::Optional(vec![result.clone()]),
            };
            let opening = code
                .syntax
                .function_opening(&signature, Visibility::Private);
            code.with_prefix(&signature.name, |code| {
                self.write_solver(code, &opening, &machine, arguments, result, meter)
            })?;
            names.push(signature.name);
        }
        Ok(names)
    }

    /// Writes a function that finds the last track of `machine`.
    fn write_solver(
        &self,
        code: &mut Code,
        opening: &[String],
        machine: &Machine,
        arguments: &[Variable],
        result: &Variable,
        meter: &Meter,
    ) -> Result<()> {
        let Some(bimachine) = Bimachine::new(machine, Width::Bits64, self.table_size, meter)?
        else {
            let error = Diagnostic::error("the tables of this function would be too large");
            return Err(error.hinting("the macro `walnut!` can search for its result instead"));
        };
        meter.reserve_each(bimachine.results.len(), BYTES_PER_CELL)?;
        code.function(opening, |code| {
            solve(code, &bimachine, &machine.codecs, arguments, result)
        });
        Ok(())
    }

    /// The automaton, if it is that of a word.
    fn word(&self) -> Option<&Automaton> {
        Some(self.automata?.whole).filter(|automaton| automaton.is_word)
    }

    fn signature(&self, function_names: &[&str], meter: &Meter) -> Result<Signature> {
        let names = parameter_names(self.variables, function_names);
        let mut parameters = Vec::new();
        for (name, track) in names.into_iter().zip(self.tracks) {
            let kind =
                Type::of_integer(track.system().is_some_and(|system| system.has_negatives()));
            parameters.push(Variable { name, kind });
        }
        let output = match self.word() {
            _ if self.results > 0 => {
                Output::Optional(parameters.split_off(parameters.len() - self.results))
            }
            None => Output::Value(Type::Bool),
            Some(word) if is_total(word, meter)? => Output::Value(Type::Letter),
            Some(_) => Output::Value(Type::MaybeLetter),
        };
        Ok(Signature {
            name: self.name.to_string(),
            parameters,
            output,
        })
    }

    fn summary(&self) -> String {
        match &self.variables[self.variables.len() - self.results..] {
            [result] => format!("The one `{result}` for which this holds:"),
            results @ [_, ..] => {
                format!("The one `({})` for which this holds:", results.join(", "))
            }
            _ if self.word().is_some() => "A letter of this word:".to_string(),
            _ => "Whether this holds:".to_string(),
        }
    }

    fn details(&self, syntax: &dyn Syntax, signature: &Signature) -> Vec<String> {
        let mut details = Vec::new();
        for (parameter, variable) in signature.parameters.iter().zip(self.variables) {
            if parameter.name != *variable {
                details.push(format!("`{}` stands for `{variable}`.", parameter.name));
            }
        }
        details.extend(syntax.absence(&signature.output));
        details
    }
}

/// Writes the body of a function that is plain arithmetic.
fn calculate(code: &mut Code, listing: &Listing, output: &Output) {
    for statement in &listing.statements {
        code.line(statement);
    }
    let Output::Optional(results) = output else {
        return code.line(code.syntax.give(&listing.holds));
    };
    if listing.holds != "true" {
        code.when(&format!("!{}", listing.holds), code.syntax.return_nothing());
    }
    for line in code.syntax.give_values(results, &listing.results) {
        code.line(line);
    }
}

/// Whether a word has a letter at every index.
fn is_total(word: &Automaton, meter: &Meter) -> Result<bool> {
    let indices = match valid_strings(&word.tracks, meter)? {
        Some(valid_strings) => valid_strings,
        None => Dfa::everything(word.dfa.alphabet().clone()),
    };
    let defined = word.on_numbers(meter)?;
    let has_gap = Product::aligned(&indices, &defined, meter)?.satisfiable(Truth::AND_NOT)?;
    Ok(!has_gap)
}
