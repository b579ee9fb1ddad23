//! Compiles a formula to an automaton, with a theorem for each step.
//!
//! A *fact* is a theorem of the form `∀ i n, table.Accepts [i, n] ↔ formula`. Facts are kept by their formula, whatever
//! its variables are called, so that each is proved once. The other files of the folder add the rules for atoms.

use rustc_hash::FxHashMap;

use super::printer::{Printer, list_text};
use super::symbols::{Symbols, TableId};
use super::syntax::{Connective, Formula, Term, Variable, terms_of};
use super::tables::Table;
use crate::base::diagnostic::{Result, abridged, fail};
use crate::commands::Run;

/// The automaton that accepts everything.
pub(super) const ALWAYS: TableId = 0;

/// An automaton on some variables, or its negation.
#[derive(Clone)]
pub(super) struct Reading {
    pub table: TableId,
    /// They may repeat.
    pub tracks: Vec<Variable>,
    pub is_negated: bool,
}

#[derive(Clone)]
pub(super) struct Fact {
    pub reading: Reading,
    /// The place of its theorem among the declarations, and what that is applied to.
    theorem: usize,
    arguments: Vec<Variable>,
}

pub(super) struct Declaration {
    pub text: String,
    /// Whether the statement needs it. It then goes into a file of its own, which has no proofs.
    pub is_given: bool,
    /// About how many transitions the kernel checks for it.
    pub cost: usize,
}

/// All that has been proved so far.
#[derive(Default)]
pub(super) struct Proof {
    pub declarations: Vec<Declaration>,
    pub symbols: Symbols,
    /// Each with its name in Lean.
    pub tables: Vec<(String, Table)>,
    facts: FxHashMap<Formula, Fact>,
}

/// The lengths of the lists of a [`Proof`] at some time.
pub(super) struct Checkpoint([usize; 5]);

impl Proof {
    pub fn checkpoint(&self) -> Checkpoint {
        let Symbols {
            systems,
            words,
            predicates,
            ..
        } = &self.symbols;
        Checkpoint([
            self.declarations.len(),
            self.tables.len(),
            systems.len(),
            words.len(),
            predicates.len(),
        ])
    }

    /// The transitions that Lean has to check for what has been added.
    pub fn cost_since(&self, checkpoint: &Checkpoint) -> usize {
        self.declarations[checkpoint.0[0]..]
            .iter()
            .map(|declaration| declaration.cost)
            .sum()
    }

    /// Forgets the work on something that could not be proved after all, so that Lean need not check it.
    pub fn restore(
        &mut self,
        &Checkpoint([declarations, tables, systems, words, predicates]): &Checkpoint,
    ) {
        self.declarations.truncate(declarations);
        self.tables.truncate(tables);
        self.symbols.systems.truncate(systems);
        self.symbols.words.truncate(words);
        self.symbols.predicates.truncate(predicates);
        self.facts.retain(|_, fact| fact.theorem < declarations);
    }
}

/// Adds to a proof, during one command.
pub(super) struct Prover<'a> {
    pub run: &'a Run<'a>,
    pub proof: &'a mut Proof,
}

/// The same formula with its variables numbered in the order of the text, and what each was before.
fn canonical(formula: &Formula) -> (Formula, Vec<Variable>) {
    let old = formula.variables();
    let new = Vec::from_iter(
        old.iter()
            .enumerate()
            .map(|(number, old)| Variable { number, ..*old }),
    );
    (formula.replaced(&terms_of(&old), &terms_of(&new)), old)
}

impl Fact {
    fn renamed(&self, rename: impl Fn(&Variable) -> Variable) -> Fact {
        Fact {
            reading: Reading {
                tracks: self.reading.tracks.iter().map(&rename).collect(),
                ..self.reading
            },
            theorem: self.theorem,
            arguments: self.arguments.iter().map(rename).collect(),
        }
    }

    /// The fact at other variables, which may repeat.
    pub fn at(&self, old: &[Variable], new: &[Variable]) -> Fact {
        self.renamed(|variable| {
            old.iter()
                .position(|old| old == variable)
                .map_or(*variable, |place| new[place])
        })
    }
}

impl Prover<'_> {
    pub fn printer(&self) -> Printer<'_> {
        Printer {
            symbols: &self.proof.symbols,
            names: None,
        }
    }

    pub fn text(&self, formula: &Formula) -> String {
        self.printer().formula(formula)
    }

    pub fn table(&self, table: TableId) -> &Table {
        &self.proof.tables[table].1
    }

    /// The name that the next declaration may have.
    pub fn next_name(&self, stem: &str) -> String {
        format!("{stem}{}", self.proof.declarations.len())
    }

    pub fn declare(&mut self, text: String) {
        self.proof.declarations.push(Declaration {
            text,
            is_given: false,
            cost: 0,
        });
    }

    /// The same for something that the statement needs.
    pub fn give(&mut self, text: String) {
        self.proof.declarations.push(Declaration {
            text,
            is_given: true,
            cost: 0,
        });
    }

    /// Returns its name. The `signature` has its parameters, a colon and its statement.
    pub fn theorem(&mut self, signature: &str, proof: &str) -> String {
        let name = self.next_name("step");
        self.declare(format!("theorem {name}{signature} :=\n  {proof}\n"));
        name
    }

    pub fn spelt(&self, variable: Variable) -> String {
        format!(
            "{}.spell x{}",
            self.proof.symbols.systems[variable.system].name, variable.number
        )
    }

    pub fn numerals(&self, tracks: &[Variable]) -> String {
        list_text(tracks.iter().map(|&track| self.spelt(track)))
    }

    /// What a `reading` says, given the text of the numerals on its tracks.
    pub fn accepting(&self, reading: &Reading, numerals: &str) -> String {
        format!(
            "{}{}.Accepts {numerals}",
            if reading.is_negated { "¬ " } else { "" },
            self.proof.tables[reading.table].0
        )
    }

    /// Lean's term for a fact.
    pub fn cite(&self, fact: &Fact) -> String {
        format!(
            "(step{}{})",
            fact.theorem,
            self.printer().variables(&fact.arguments)
        )
    }

    /// States that the `reading` means the `formula`.
    pub fn fact(&mut self, formula: &Formula, reading: Reading, proof: &str) -> Fact {
        let (theorem, arguments) = (self.proof.declarations.len(), formula.free_variables());
        let accepts = self.accepting(&reading, &self.numerals(&reading.tracks));
        self.theorem(
            &format!(
                "{} : {accepts} ↔ ({})",
                self.printer().parameters(&arguments),
                self.text(formula)
            ),
            proof,
        );
        Fact {
            reading,
            theorem,
            arguments,
        }
    }

    /// Keeps a fact for later formulas of the same form.
    pub fn remember(&mut self, formula: &Formula, fact: &Fact) {
        let (formula, old) = canonical(formula);
        let number = |variable: &Variable| {
            old.iter()
                .position(|old| old == variable)
                .expect("it is in the formula")
        };
        self.proof.facts.insert(
            formula,
            fact.renamed(|variable| Variable {
                number: number(variable),
                ..*variable
            }),
        );
    }

    pub fn knows(&self, formula: &Formula) -> bool {
        self.proof.facts.contains_key(&canonical(formula).0)
    }

    /// Follows the formula as it is written.
    pub fn compile(&mut self, formula: &Formula) -> Result<Fact> {
        let (formula, old) = canonical(formula);
        self.run
            .meter
            .spend(200 * (old.len() + 1) * formula.parts().count())?;
        if !self.proof.facts.contains_key(&formula) {
            let fact = self.derive(&formula)?;
            self.proof.facts.insert(formula.clone(), fact);
        }
        Ok(self.proof.facts[&formula].renamed(|variable| old[variable.number]))
    }

    /// The fact for `formula` from that for `other`. The `equivalence` proves `formula ↔ other`.
    pub fn restated(
        &mut self,
        formula: &Formula,
        other: &Formula,
        equivalence: &str,
    ) -> Result<Fact> {
        let fact = self.compile(other)?;
        let proof = format!(
            "{}.trans ({equivalence} : ({}) ↔ ({})).symm",
            self.cite(&fact),
            self.text(formula),
            self.text(other)
        );
        Ok(self.fact(formula, fact.reading, &proof))
    }

    fn derive(&mut self, formula: &Formula) -> Result<Fact> {
        match formula {
            Formula::Not(operand) => {
                let fact = self.compile(operand)?;
                let rule = if fact.reading.is_negated {
                    "iff_not_of_not_iff"
                } else {
                    "not_congr"
                };
                let proof = format!("{rule} {}", self.cite(&fact));
                Ok(self.fact(
                    formula,
                    Reading {
                        is_negated: !fact.reading.is_negated,
                        ..fact.reading
                    },
                    &proof,
                ))
            }
            Formula::Joined(Connective::And, operands) if operands[0] == Formula::truth(true) => {
                self.restated(formula, &operands[1], "and_iff_right rfl")
            }
            Formula::Joined(connective, operands) => {
                let facts = [self.compile(&operands[0])?, self.compile(&operands[1])?];
                let (reading, step) =
                    self.connected(*connective, [&facts[0].reading, &facts[1].reading], None)?;
                let rule = connective.congruence();
                let proof = format!(
                    "{step}.trans ({rule} {} {})",
                    self.cite(&facts[0]),
                    self.cite(&facts[1])
                );
                Ok(self.fact(formula, reading, &proof))
            }
            Formula::All(variable, body) => {
                let (opposite, proof) = match &**body {
                    Formula::Not(opposite) => (Formula::clone(opposite), "Iff.rfl"),
                    _ => (Formula::clone(body).not(), "Classical.not_not.symm"),
                };
                self.restated(
                    formula,
                    &opposite.exists(&[*variable]).not(),
                    &format!("forall_iff_not_exists fun _ => {proof}"),
                )
            }
            Formula::Exists(variable, body) => self.projected(formula, *variable, body),
            Formula::Compare(..) | Formula::Call(..) => self.atom(formula),
            Formula::Bound(..) => unreachable!("it stands only in the text of a proof"),
        }
    }

    /// Lean's term for a proof of `sentence`, or `None` if it is false.
    pub fn prove(&mut self, sentence: &Formula) -> Result<Option<String>> {
        let fact = self.eased_fact(sentence)?;
        let Reading {
            table, is_negated, ..
        } = fact.reading;
        let rule = if is_negated {
            "rejects_nil"
        } else {
            "accepts_nil"
        };
        let holds = (self.table(table).out[0] != 0) != is_negated;
        Ok(holds.then(|| {
            format!(
                "({}.mp (Automaton.{rule} (by decide +kernel)))",
                self.cite(&fact)
            )
        }))
    }

    /// The same for a sentence that must be true.
    pub fn establish(&mut self, sentence: &Formula) -> Result<String> {
        match self.prove(sentence)? {
            Some(proof) => Ok(proof),
            None => fail!(
                "a step of its proof is false: {}",
                abridged(&self.text(sentence))
            ),
        }
    }

    /// Variables in these `systems`, numbered from 0.
    pub fn variables(systems: impl IntoIterator<Item = usize>) -> Vec<Variable> {
        systems
            .into_iter()
            .enumerate()
            .map(|(number, system)| Variable { number, system })
            .collect()
    }

    /// Lean's text for a term of natural numbers, as an argument.
    pub fn argument(&self, term: &Term) -> String {
        self.printer().argument(term)
    }
}
