//! One command under way, and the dispatch to its implementation.

use std::sync::Arc;

use crate::base::platform::Stopwatch;

use super::scribe::{Files, Scribe};
use super::{Effect, Report};
use crate::base::diagnostic::{Diagnostic, Result, Severity, fail};
use crate::formats::Morphism;
use crate::library::Item;
use crate::logic::{Context, padded_word_warning};
use crate::numeration::Automaton;
use crate::syntax::{Command, ItemKind, Name, Operand, Parsed, Statement, Verbosity};

pub(super) struct Run<'a> {
    pub context: Context<'a>,
    pub statement: &'a Statement,
    pub started: Stopwatch,
    pub report: Report,
    pub defines: Option<(ItemKind, Name)>,
    pub scribe: Option<&'a Scribe>,
    /// The files that are left to the scribe.
    pub unwritten: Option<Files>,
}

impl<'a> Run<'a> {
    pub fn text(&self) -> &'a str {
        &self.statement.source.text
    }

    pub fn predicate(&self, name: &Name) -> Result<Arc<Automaton>> {
        self.context.library.predicate(name, self.context.meter)
    }

    pub fn word(&self, name: &Name) -> Result<Arc<Automaton>> {
        self.context.library.word(name, self.context.meter)
    }

    /// For a command that takes a word as a function of numbers.
    pub fn warn_if_padded(&mut self, word: &Automaton, name: &Name) {
        if word.is_word && word.depends_on_padding() {
            self.context
                .warn(padded_word_warning(&name.text).at(name.span));
        }
    }

    pub fn operand(&self, operand: &Operand) -> Result<Arc<Automaton>> {
        if operand.has_dollar {
            self.predicate(&operand.name)
        } else {
            self.word(&operand.name)
        }
    }

    /// The kind that a command which only looks at things takes `operand` from.
    pub fn kind_of(&self, operand: &Operand) -> ItemKind {
        let own = [ItemKind::Word, ItemKind::Count, ItemKind::Automaton]
            .into_iter()
            .find(|&kind| self.context.library.is_own(kind, &operand.name.text));
        if operand.has_dollar {
            ItemKind::Automaton
        } else {
            own.unwrap_or(ItemKind::Word)
        }
    }

    pub fn log(&self, verbosity: Verbosity) -> String {
        self.context.projector.log.text(verbosity)
            + &format!(
                "total computation time: {}ms\n",
                self.started.elapsed().as_millis()
            )
    }

    /// Puts the log before the answer, if the terminator asks for it.
    pub fn show_log(&mut self) {
        if self.statement.verbosity > Verbosity::Quiet {
            self.report
                .output
                .insert_str(0, &self.log(self.statement.verbosity));
        }
    }

    pub fn command(&mut self, parsed: Parsed) -> Result<()> {
        self.report.details.command = parsed.keyword;
        self.report.details.name = parsed.defines.as_ref().map(|(_, name)| name.text.clone());
        self.defines = parsed.defines;
        let command = parsed.command?;
        if let Some(span) = parsed.tuning {
            self.context.warn(
                Diagnostic::new(
                    Severity::Note,
                    "this prefix is accepted and ignored: the engine chooses its own methods",
                )
                .at(span),
            );
        }
        if let Some((_, format)) = parsed
            .exports
            .iter()
            .find(|(_, format)| !["ba", "gv", "txt"].contains(&format.text.to_lowercase().as_str()))
        {
            fail!(format.span => "intermediate automata are exported as BA, GV or TXT");
        }
        // These look at files that the commands before them may have written.
        if matches!(
            command,
            Command::Describe(_)
                | Command::Load(_)
                | Command::Ostrowski { .. }
                | Command::Numeration(_)
        ) {
            self.scribe.iter().for_each(|scribe| scribe.wait());
        }
        if !parsed.exports.is_empty() {
            self.context.evaluator.cache.clear();
            self.context.projector.log.keep_intermediates();
        }
        self.dispatch(&command)?;
        self.export_intermediates(&parsed.exports)
    }

    fn dispatch(&mut self, command: &Command) -> Result<()> {
        let made = match command {
            Command::Reg(tracks, pattern) => self.reg(tracks, *pattern),
            Command::Language(operation, operands) => self.language(*operation, operands),
            Command::Promote(morphism) => self.promote(morphism),
            Command::Image { morphism, word } => self.image(morphism, word),
            Command::Combine(parts) => self.combine(parts),
            Command::Join(parts) => self.join(parts),
            Command::Minimize(word) => self
                .word(word)
                .map(|word| Automaton::word(word.tracks.clone(), word.dfa.clone())),
            Command::Reverse(operand) => self
                .operand(operand)
                .and_then(|automaton| self.context.reversed(&automaton)),
            Command::Convert(system, operand) => self.convert(system, operand),
            Command::Alphabet(tracks, operand) => self.alphabet(tracks, operand),
            Command::Transduce(transducer, operand) => self.transduce(transducer, operand),
            Command::Split {
                word,
                signs,
                to_negative,
            } => self.split(word, signs, *to_negative),
            Command::Word { indices, term } => self.define_word(indices, *term),
            Command::WordOfCount(count) => self.word_of_count(count),
            other => return self.dispatch_other(other),
        };
        self.keep(made?)
    }

    /// The commands that do not just make one automaton.
    fn dispatch_other(&mut self, command: &Command) -> Result<()> {
        match command {
            Command::Eval {
                order,
                matrices,
                predicate,
            } => self.eval(order.as_deref(), matrices, *predicate)?,
            Command::Assert(sentence) => self.assert(*sentence)?,
            Command::Macro(template) => {
                let template = &self.text()[template.range()];
                self.save_text(template, Item::Macro(template.into()))?;
            }
            Command::Morphism(rules) => {
                let morphism = Morphism::parse(self.text(), *rules)?;
                self.save_text(&morphism.to_string(), Item::Morphism(Arc::new(morphism)))?;
            }
            Command::Ostrowski { preperiod, period } => self.ostrowski(preperiod, period)?,
            Command::Numeration(morphism) => self.numeration(morphism)?,
            Command::Count {
                parameters,
                predicate,
            } => self.count(parameters, *predicate)?,
            Command::Equal(left, right) => self.equal(left, right)?,
            Command::Test(name, count) => self.test(name, *count)?,
            Command::Infinite(name) => self.infinite(name)?,
            Command::Values(operand, count) => self.values(operand, *count)?,
            Command::Regex(name) => self.regex(name)?,
            Command::Describe(operand) => self.describe(operand)?,
            Command::Export(operand, format) => self.export(operand, format)?,
            Command::Help(topic) => self.report.say(super::help::help(topic)?),
            Command::List => self.list(),
            Command::Clear => self.report.details.effect = Effect::Clear,
            Command::Exit => self.report.details.effect = Effect::Exit,
            // The session runs the script of a `load`.
            _ => {}
        }
        Ok(())
    }
}
