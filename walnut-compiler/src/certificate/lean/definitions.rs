//! The definitions of the statement. A word or a predicate that no command has defined gets one when it is first used.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Direction, Track};

use super::Writer;
use super::printer::{Names, Printer};
use super::prover::Prover;
use super::statement::{Known, Origin};
use super::symbols::SymbolName;
use super::syntax::{Formula, PredicateId, SystemId, Variable, WordId, terms_of};
use super::words::Defined;
use crate::base::diagnostic::{Result, fail};
use crate::syntax::ItemKind;

/// A line comment for each line of the user's `text`. Nothing in one can end it.
pub(super) fn comment(text: &str) -> String {
    let is_break = |letter: char| {
        letter.is_control() && letter != '\t' || matches!(letter, '\u{2028}' | '\u{2029}')
    };
    let lines = text.split(is_break).filter(|line| !line.trim().is_empty());
    lines
        .map(|line| format!("-- {}\n", line.replace('\t', " ").trim_end()))
        .collect()
}

/// Those of its tracks. A system of Lean's stands for both directions, so it does not tell them.
pub(super) fn directions_of(automaton: &Automaton) -> Vec<Option<Direction>> {
    automaton.tracks.iter().map(Track::direction).collect()
}

/// What a predicate says of its parameters.
pub(super) struct Definition<'d> {
    pub parameters: &'d [Variable],
    pub body: &'d Formula,
    pub names: &'d Names,
}

impl Writer<'_> {
    pub fn systems_of(&mut self, automaton: &Automaton, name: &str) -> Result<Vec<SystemId>> {
        let system = |track: &Track| match track.system() {
            Some(system) => self.prover.system(system),
            None => fail!("{name} reads symbols that are no numbers"),
        };
        automaton.tracks.iter().map(system).collect()
    }

    fn known(
        &self,
        kind: ItemKind,
        name: &str,
        automaton: &Automaton,
        systems: &[SystemId],
    ) -> Option<usize> {
        let directions = directions_of(automaton);
        let is_it = |known: &&Known| {
            (known.kind, &*known.name, &known.systems[..]) == (kind, name, systems)
                && known.directions == directions
                && known.dfa == automaton.dfa
        };
        self.statement
            .known
            .iter()
            .rfind(is_it)
            .map(|known| known.symbol)
    }

    /// Notes that the script's `name` is this `symbol`, for as long as it has this `automaton`.
    pub fn keep(
        &mut self,
        name: &str,
        automaton: &Automaton,
        systems: &[SystemId],
        symbol: usize,
    ) -> usize {
        let kind = crate::certificate::files::kind_of(automaton);
        self.statement.known.push(Known {
            kind,
            name: name.to_string(),
            dfa: automaton.dfa.clone(),
            systems: systems.to_vec(),
            directions: directions_of(automaton),
            symbol,
        });
        symbol
    }

    /// Does `work` with a name for the statement, which is free again if that fails.
    pub fn with_name<T>(
        &mut self,
        wish: &str,
        work: impl FnOnce(&mut Self, SymbolName) -> Result<T>,
    ) -> Result<T> {
        let name = self.prover.proof.symbols.public_name(wish);
        work(self, name.clone()).inspect_err(|_| self.prover.proof.symbols.release(&name))
    }

    pub fn printer<'p>(&'p self, names: &'p Names) -> Printer<'p> {
        Printer {
            symbols: &self.prover.proof.symbols,
            names: Some(names),
        }
    }

    /// Says where the table of `name` is from. One that a command has made is no result of Lean's.
    fn origin(&mut self, kind: ItemKind, name: &str) -> String {
        let Some(Origin {
            command,
            needs_remark,
        }) = self.statement.untranslated.get(&(kind, name.to_string()))
        else {
            return comment(&format!("{name} is given by its table."));
        };
        let remark = format!("that the table of {name} is the result of `{command}`");
        self.statement
            .unchecked
            .extend(needs_remark.then_some(remark));
        comment(&format!(
            "{name} is given by its table, which is from `{command}`."
        ))
    }

    fn state_table(
        &mut self,
        (kind, name): (ItemKind, &str),
        public: &SymbolName,
        systems: &[SystemId],
        (type_name, body): (&str, &str),
    ) {
        let parameters = self
            .prover
            .printer()
            .parameters(&Prover::variables(systems.iter().copied()));
        let origin = self.origin(kind, name);
        self.statement.items.push(format!(
            "{origin}def {}{parameters} : {type_name} := {body}\n",
            public.in_statement
        ));
    }

    /// A predicate whose value is used as a term.
    pub fn function(
        &mut self,
        name: &str,
        automaton: &Arc<Automaton>,
        systems: &[SystemId],
    ) -> Result<PredicateId> {
        let predicate = self.predicate(name, automaton, systems)?;
        if !self.statement.functions.contains(&predicate) {
            self.state_function(predicate)?;
        }
        Ok(predicate)
    }

    /// A term `$f(n)` is written as `∃ v, f n v ∧ ...`. That says the same because `f` has at most one value.
    fn state_function(&mut self, predicate: PredicateId) -> Result<()> {
        let symbols = &self.prover.proof.symbols;
        let (name, systems) = (
            &symbols.predicates[predicate].name.in_statement,
            &symbols.predicates[predicate].systems,
        );
        let variables = Prover::variables(systems.iter().chain(systems.last()).copied());
        let (arguments, values) = variables.split_at(systems.len() - 1);
        let has =
            |value: Variable| Formula::Call(predicate, terms_of(&[arguments, &[value]].concat()));
        let sentence = has(values[0])
            .implies(has(values[1]).implies(Formula::equal(values[0], values[1])))
            .for_all(&variables);
        let wishes = (1..=arguments.len())
            .map(|number| format!("n{number}"))
            .chain(["v", "w"].map(String::from));
        let names = variables
            .iter()
            .copied()
            .zip(wishes.map(|wish| symbols.free_name(&wish, &[])))
            .collect();
        let (wish, remark) = (
            format!("{name}_is_a_function"),
            comment(&format!("The script uses {name} as a function.")),
        );
        let proof = self.prover.establish(&sentence)?;
        self.state_theorem((&wish, &remark), &sentence, &names, &proof);
        self.statement.functions.push(predicate);
        Ok(())
    }

    /// Adds a theorem with a name like the `wish`, after a `remark` that is a comment.
    pub fn state_theorem(
        &mut self,
        (wish, remark): (&str, &str),
        sentence: &Formula,
        names: &Names,
        proof: &str,
    ) {
        let proof = self
            .prover
            .theorem(&format!(" : {}", self.prover.text(sentence)), proof);
        let text = self.printer(names).formula(sentence);
        let name = self.prover.proof.symbols.public_name(wish).in_statement;
        self.statement.items.push(format!(
            "{remark}theorem {name} :
    {text} :=
  Proof.{proof}
"
        ));
        self.statement.theorems.push(name);
    }

    /// Defines the script's predicate of this `name`, unless it fails the `check`.
    pub fn define(
        &mut self,
        (name, automaton): (&str, &Automaton),
        remark: &str,
        Definition {
            parameters,
            body,
            names,
        }: Definition,
        check: impl FnOnce(&mut Self, PredicateId) -> Result<()>,
    ) -> Result<PredicateId> {
        self.with_name(name, |writer, public| {
            let predicate = writer
                .prover
                .define_predicate(public.clone(), parameters, body);
            check(writer, predicate)?;
            let printer = writer.printer(names);
            let item = format!(
                "{remark}def {}{} : Prop :=\n  {}\n",
                public.in_statement,
                printer.parameters(parameters),
                printer.formula(body)
            );
            writer.statement.items.push(item);
            let systems = Vec::from_iter(parameters.iter().map(|parameter| parameter.system));
            Ok(writer.keep(name, automaton, &systems, predicate))
        })
    }

    pub fn predicate(
        &mut self,
        name: &str,
        automaton: &Arc<Automaton>,
        systems: &[SystemId],
    ) -> Result<PredicateId> {
        if let Some(known) = self.known(ItemKind::Automaton, name, automaton, systems) {
            return Ok(known);
        }
        if systems.is_empty() {
            let Some(sentence) = self.statement.sentences.get(name).cloned() else {
                fail!("it uses the saved verdict of ${name}, and Lean does not have its sentence");
            };
            let remark = comment(&format!("The sentence of {name}, which the script calls."));
            let definition = Definition {
                parameters: &[],
                body: &sentence.0,
                names: &sentence.1,
            };
            return self.define((name, automaton), &remark, definition, |_, _| Ok(()));
        }
        self.with_name(name, |writer, public| {
            let (predicate, body) =
                writer
                    .prover
                    .given_predicate(public.clone(), automaton, systems)?;
            writer.state_table(
                (ItemKind::Automaton, name),
                &public,
                systems,
                ("Prop", &body),
            );
            Ok(writer.keep(name, automaton, systems, predicate))
        })
    }

    pub fn word(
        &mut self,
        name: &str,
        word: &Arc<Automaton>,
        systems: &[SystemId],
    ) -> Result<WordId> {
        if let Some(known) = self.known(ItemKind::Word, name, word, systems) {
            return Ok(known);
        }
        let run = self.prover.run;
        if run.library.is_built_in(name, word, run.meter) {
            let by_morphism = |writer: &mut Self| {
                if word.letters()[0] < 0 {
                    fail!("it has negative letters");
                }
                writer.word_by_morphism(
                    (name, word, systems),
                    &format!("The built-in word {name}."),
                    |writer, table| {
                        let (body, defined) = writer.prover.by_own_morphism(table)?;
                        Ok(([body.clone(), body], defined))
                    },
                )
            };
            match self.attempt(by_morphism)? {
                Ok(word) => return Ok(word),
                Err(reason) => self.statement.unchecked.push(format!(
                    "that the table of {name} is the built-in word: {reason}"
                )),
            }
        }
        self.with_name(name, |writer, public| {
            let (symbol, body) = writer.prover.table_word(public.clone(), word, systems)?;
            let type_name = writer.prover.proof.symbols.words[symbol]
                .domain()
                .type_name();
            writer.state_table((ItemKind::Word, name), &public, systems, (type_name, &body));
            Ok(writer.keep(name, word, systems, symbol))
        })
    }

    /// Defines a word as a function. `prove` gets its table, and gives that function for the statement and for the proof.
    pub fn word_by_morphism(
        &mut self,
        (name, word, systems): (&str, &Automaton, &[SystemId]),
        remark: &str,
        prove: impl FnOnce(&mut Self, WordId) -> Result<([String; 2], Defined)>,
    ) -> Result<WordId> {
        let table = self.prover.private_word(word, systems)?;
        let ([stated, function], defined) = prove(self, table)?;
        let public = self.prover.proof.symbols.public_name(name);
        self.statement.items.push(format!(
            "{}def {} : {}Nat := {stated}\n",
            comment(remark),
            public.in_statement,
            "Nat → ".repeat(systems.len())
        ));
        let indices = self
            .prover
            .printer()
            .variables(&Prover::variables(systems.iter().copied()));
        let symbol = self
            .prover
            .defined_word(public, &format!("{function}{indices}"), defined);
        Ok(self.keep(name, word, systems, symbol))
    }
}
