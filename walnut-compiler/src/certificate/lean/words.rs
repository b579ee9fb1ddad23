//! Words and predicates in Lean: by their tables, and by the definitions that their tables are proved to compute.

use walnut_automata::automata::Label;
use walnut_automata::numeration::{Automaton, Direction, Track, letter_of};

use super::prover::{Prover, Reading};
use super::symbols::{Predicate, SymbolName, TableId, Word};
use super::syntax::{Formula, PredicateId, SystemId, Variable, WordId, distinct, terms_of};
use super::tables::Table;
use crate::base::diagnostic::{Result, fail};

/// The letter for an `output` of a word's table.
pub(super) fn letter_text(output: &str, offset: i32) -> String {
    match offset {
        0 => output.to_string(),
        _ => format!("(Int.ofNat ({output}) - {})", offset.unsigned_abs()),
    }
}

/// A word that is proved to be what the right side of a definition says.
pub(super) struct Defined {
    /// The same word by its table.
    pub table: WordId,
    /// Takes the indices, and says that the two are equal there.
    pub proof: String,
}

impl Prover<'_> {
    fn add_predicate(
        &mut self,
        name: SymbolName,
        parameters: &[Variable],
        body: &str,
        definition: Option<Formula>,
    ) -> PredicateId {
        self.declare(format!(
            "def {}{} : Prop := {body}\n",
            name.in_proof,
            self.printer().parameters(parameters)
        ));
        self.proof.symbols.predicates.push(Predicate {
            name,
            systems: parameters
                .iter()
                .map(|parameter| parameter.system)
                .collect(),
            definition: definition.map(|body| (parameters.to_vec(), body)),
        });
        self.proof.symbols.predicates.len() - 1
    }

    pub fn define_predicate(
        &mut self,
        name: SymbolName,
        parameters: &[Variable],
        body: &Formula,
    ) -> PredicateId {
        self.add_predicate(name, parameters, &self.text(body), Some(body.clone()))
    }

    /// The predicate that means what `output` is not 0. The `proof` says that this is the output of `table`.
    fn predicate_of_output(
        &mut self,
        name: SymbolName,
        tracks: Vec<Variable>,
        (output, table, proof): (String, TableId, String),
    ) -> PredicateId {
        let predicate = self.add_predicate(name, &tracks, &format!("{output} ≠ 0"), None);
        let call = Formula::Call(predicate, terms_of(&tracks));
        let fact = self.fact(
            &call,
            Reading {
                table,
                tracks,
                is_negated: false,
            },
            &format!("not_congr (({proof} : {output} = _) ▸ Iff.rfl)"),
        );
        self.remember(&call, &fact);
        predicate
    }

    /// A predicate of the proof alone, which says that `table` accepts.
    pub fn table_predicate(&mut self, table: TableId, systems: Vec<SystemId>) -> PredicateId {
        let (name, tracks) = (
            self.proof.symbols.private_name("accepted"),
            Prover::variables(systems),
        );
        let output = format!(
            "{}.output {}",
            self.proof.tables[table].0,
            self.numerals(&tracks)
        );
        self.predicate_of_output(name, tracks, (output, table, "rfl".to_string()))
    }

    /// Declares the table of an `automaton` in its own direction. Returns Lean's text for its output at the `tracks`, a table
    /// that reads the most significant digits first, and a proof that it has that output.
    fn output_of(
        &mut self,
        automaton: &Automaton,
        tracks: &[Variable],
        out: impl Fn(Label) -> usize,
        is_given: bool,
    ) -> Result<(String, TableId, String)> {
        let meter = self.run.meter;
        let directions = distinct(automaton.tracks.iter().map(Track::direction));
        if directions.len() > 1 || automaton.is_word && !automaton.ignores_padding() {
            fail!(
                "an automaton in it depends on leading zeros or reads in both directions, and so is not about numbers"
            );
        }
        let (table, numerals) = (
            Table::with_outputs(&*automaton.on_numbers(meter)?, out, meter)?,
            self.numerals(tracks),
        );
        if directions[0] == Some(Direction::Lsd) {
            let (source, table, proof) = self.reversed(&table)?;
            return Ok((
                format!("{source}.lsdOutput {numerals}"),
                table,
                format!("{proof} {numerals} rfl"),
            ));
        }
        let table = self.add_table(table, is_given);
        Ok((
            format!("{}.output {numerals}", self.proof.tables[table].0),
            table,
            "rfl".to_string(),
        ))
    }

    /// A predicate of the statement that is defined by its table, and the right side of that definition.
    pub fn given_predicate(
        &mut self,
        name: SymbolName,
        automaton: &Automaton,
        systems: &[SystemId],
    ) -> Result<(PredicateId, String)> {
        let tracks = Prover::variables(systems.iter().copied());
        let output = self.output_of(automaton, &tracks, |label| label as usize, true)?;
        let body = format!("{} ≠ 0", output.0);
        Ok((self.predicate_of_output(name, tracks, output), body))
    }

    /// A word that is defined by its table, and the right side of that definition. The statement has it if it has the `name`.
    pub fn table_word(
        &mut self,
        name: SymbolName,
        word: &Automaton,
        systems: &[SystemId],
    ) -> Result<(WordId, String)> {
        let meter = self.run.meter;
        let on_numbers = Automaton::word(word.tracks.clone(), word.on_numbers(meter)?);
        if !crate::logic::Relation::positional(&on_numbers)
            .without_label(meter)?
            .dfa
            .is_empty()
        {
            fail!("a word in it has no letter at some index");
        }
        let (tracks, letters) = (
            Prover::variables(systems.iter().copied()),
            on_numbers.letters(),
        );
        let offset = letters[0].min(0);
        let out = |label| letter_of(label).map_or(0, |letter| letter.abs_diff(offset) as usize);
        let (output, table, proof) =
            self.output_of(word, &tracks, out, !name.in_statement.is_empty())?;
        let body = letter_text(&output, offset);
        let proof = format!(
            "congrArg (fun output => {}) ({proof})",
            letter_text("output", offset)
        );
        let word = Word {
            name,
            systems: systems.to_vec(),
            table,
            offset,
            letters,
            theorem: String::new(),
        };
        Ok((self.add_word(word, &body, &proof), body))
    }

    /// Declares `word` with this `body`, and with a `proof` that its table computes that.
    fn add_word(&mut self, word: Word, body: &str, proof: &str) -> WordId {
        let tracks = Prover::variables(word.systems.iter().copied());
        let (name, parameters) = (&word.name.in_proof, self.printer().parameters(&tracks));
        self.declare(format!(
            "noncomputable def {name}{parameters} : {} := {body}\n",
            word.domain().type_name()
        ));
        let output = letter_text(
            &format!(
                "{}.output {}",
                self.proof.tables[word.table].0,
                self.numerals(&tracks)
            ),
            word.offset,
        );
        let theorem = self.theorem(
            &format!(
                "{parameters} : {name}{} = {output}",
                self.printer().variables(&tracks)
            ),
            proof,
        );
        self.proof.symbols.words.push(Word { theorem, ..word });
        self.proof.symbols.words.len() - 1
    }

    /// The word with this `body`, in the variables `x0`, `x1`, ...
    pub fn defined_word(
        &mut self,
        name: SymbolName,
        body: &str,
        Defined { table, proof }: Defined,
    ) -> WordId {
        let old = &self.proof.symbols.words[table];
        let indices = self
            .printer()
            .variables(&Prover::variables(old.systems.iter().copied()));
        let proof = format!("Eq.trans ({proof}{indices}) ({}{indices})", old.theorem);
        let word = Word {
            name,
            systems: old.systems.clone(),
            letters: old.letters.clone(),
            theorem: String::new(),
            ..*old
        };
        self.add_word(word, body, &proof)
    }

    /// A word of the proof alone.
    pub fn private_word(&mut self, word: &Automaton, systems: &[SystemId]) -> Result<WordId> {
        let name = self.proof.symbols.private_name("letter");
        Ok(self.table_word(name, word, systems)?.0)
    }
}
