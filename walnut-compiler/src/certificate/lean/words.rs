//! Words and predicates in Lean: by their tables, and by the definitions that their tables are proved to compute.

use std::collections::BTreeMap;
use std::sync::Arc;

use walnut_automata::automata::{Dfa, Label, StateId};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, Direction, Paths, Track, label_of, letter_of};

use super::prover::{Prover, Reading};
use super::symbols::{Predicate, SymbolName, TableId, Word};
use super::syntax::{Formula, PredicateId, SystemId, Term, Variable, WordId, terms_of};
use super::tables::Table;
use crate::algorithms::morphic::{same_number, shorter_tree, starts_of_images};
use crate::base::diagnostic::{Result, fail};
use crate::certificate::tuning::PLANNED_STEPS;
use crate::commands::attempt;

/// Each letter with its image. All are natural numbers.
pub(super) type Rules = BTreeMap<i32, Vec<i32>>;

pub(super) fn rules_text(rules: &Rules) -> String {
    format!(
        "[{}]",
        Vec::from_iter(
            rules
                .iter()
                .map(|(letter, image)| format!("({letter}, {image:?})"))
        )
        .join(", ")
    )
}

/// The letter for an `output` of a word's table.
pub(super) fn letter_text(output: &str, offset: i32) -> String {
    match offset {
        0 => output.to_string(),
        _ => format!("(Int.ofNat ({output}) - {})", offset.unsigned_abs()),
    }
}

/// The rules that take each state of a tree to its children. A state is called by what `name` gives.
fn rules_of(tree: &Dfa, name: impl Fn(StateId) -> i32) -> Rules {
    tree.state_ids()
        .map(|state| {
            (
                name(state),
                tree.row(state)
                    .iter()
                    .map(|edge| name(edge.target))
                    .collect(),
            )
        })
        .collect()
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
        let directions = super::syntax::distinct(automaton.tracks.iter().map(Track::direction));
        if directions.len() > 1 || automaton.is_word && !automaton.ignores_padding() {
            fail!(
                "an automaton in it depends on leading zeros or reads in both directions, and so is not about numbers"
            );
        }
        let (table, numerals) = (
            Table::of(&*automaton.on_numbers(meter)?, out, meter)?,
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

    /// The table of a word of one index, as an automaton with its letters.
    fn tree_of(&self, word: WordId) -> Result<Automaton> {
        let (meter, word) = (self.run.meter, &self.proof.symbols.words[word]);
        let tracks = vec![Track::Number(
            self.proof.symbols.systems[word.systems[0]].system.clone(),
        )];
        let mut table = self.table(word.table).clone();
        table
            .out
            .iter_mut()
            .for_each(|out| *out = label_of(narrow(*out)) as usize);
        let dfa = Automaton::cut_to_valid(&tracks, table.dfa(meter)?, meter)?.minimized(meter)?;
        Ok(Automaton::word(tracks, dfa))
    }

    /// Proves that `target` is the image of `source`. Returns the arguments that the library's theorems take after the
    /// `rules` and the words, and what says where each image starts.
    fn follows(
        &mut self,
        rules: &Rules,
        [source, target]: [WordId; 2],
    ) -> Result<(String, impl Fn(Term, Term) -> Formula + use<>)> {
        let (run, words) = (self.run, &self.proof.symbols.words);
        let (systems, letters) = (
            [source, target].map(|word| words[word].systems[0]),
            words[source].letters.clone(),
        );
        if letters.iter().any(|letter| !rules.contains_key(letter))
            || words[source].is_signed()
            || words[target].is_signed()
        {
            fail!("its morphism has negative letters");
        }
        let [i, p] = [0, 1].map(|number| Variable {
            number,
            system: systems[number],
        });
        let lengths = super::syntax::distinct(letters.iter().map(|letter| rules[letter].len()));
        let starts = match lengths[..] {
            [length] if systems[0] == systems[1] => {
                let name = self.proof.symbols.private_name("starts");
                self.define_predicate(
                    name,
                    &[i, p],
                    &Formula::equal(p, Term::from(length).times(i)),
                )
            }
            _ => {
                let (tree, system) = (
                    self.tree_of(source)?,
                    self.proof.symbols.systems[systems[1]].system.clone(),
                );
                let length = |letter: i32| narrow::<u32>(rules[&letter].len());
                let weights = tree
                    .dfa
                    .labels()
                    .iter()
                    .map(|&label| letter_of(label).map_or(0, length))
                    .collect();
                let starts = match same_number(
                    &Paths {
                        tree: &tree.dfa,
                        weights,
                    },
                    &system,
                    run.meter,
                ) {
                    // The lengths have further eigenvalues, which cancel in their sums.
                    Err(error) if error.stop().is_none() => {
                        let learned = attempt(run, PLANNED_STEPS, || {
                            starts_of_images(&tree, length, &system, run.projector)
                        })?;
                        Arc::unwrap_or_clone(learned.ok_or(error)?.dfa)
                    }
                    other => other?,
                };
                let table = self.add_table(
                    Table::of(&starts, |label| label as usize, run.meter)?,
                    false,
                );
                self.table_predicate(table, systems.to_vec())
            }
        };
        let starts_at = move |index: Term, place: Term| Formula::Call(starts, vec![index, place]);
        let is = |word: WordId, index: Term, letter: i32| {
            Formula::equal(Term::Letter(word, vec![index]), Term::Number(letter.into()))
        };
        let case = |&letter: &i32| {
            let image = &rules[&letter];
            let spelt = image
                .iter()
                .enumerate()
                .map(|(offset, &new)| is(target, Term::from(p).plus(offset), new));
            is(source, i.into(), letter)
                .and(starts_at(Term::from(i).plus(1), Term::from(p).plus(image.len())).given(spelt))
        };
        let first = self.establish(&starts_at(0.into(), 0.into()))?;
        let step = self.establish(
            &starts_at(i.into(), p.into())
                .implies(Formula::one_of(letters.iter().map(case)))
                .for_all(&[i, p]),
        )?;
        let name = &self.proof.symbols.predicates[starts].name.in_proof;
        Ok((format!("{name} {letters:?} {first} {step}"), starts_at))
    }

    /// Proves that the word by its `table` is a fixed point of the `rules`. Returns Lean's text for that.
    pub fn fixed_point(&mut self, rules: &Rules, table: WordId) -> Result<(String, Defined)> {
        let (facts, starts_at) = self.follows(rules, [table; 2])?;
        let word = &self.proof.symbols.words[table];
        let (name, first) = (word.name.in_proof.clone(), self.table(word.table).out[0]);
        let [i, p] = [0, 1].map(|number| Variable {
            number,
            system: word.systems[0],
        });
        let begins = self.establish(&Formula::equal(Term::Letter(table, vec![0.into()]), first))?;
        let grows = self.establish(
            &starts_at(i.into(), p.into())
                .implies(Formula::equal(i, 0).or(Formula::less(i, p)))
                .for_all(&[i, p]),
        )?;
        let arguments = format!("{} {first}", rules_text(rules));
        Ok((
            format!("fixedPoint {arguments}"),
            Defined {
                table,
                proof: format!("fixedPoint_eq {arguments} {name} {facts} {begins} {grows}"),
            },
        ))
    }

    /// Proves that the word by its `table` is the image of `source`.
    pub fn image(&mut self, rules: &Rules, source: WordId, table: WordId) -> Result<Defined> {
        let (facts, starts_at) = self.follows(rules, [source, table])?;
        let [old, new] = [source, table].map(|word| &self.proof.symbols.words[word]);
        let names = format!("{} {}", old.name.in_proof, new.name.in_proof);
        let [i, p, n] = [(0, old), (1, new), (2, new)].map(|(number, word)| Variable {
            number,
            system: word.systems[0],
        });
        let covers = starts_at(i.into(), p.into())
            .implies(Formula::less(n, p))
            .for_all(&[p])
            .exists(&[i])
            .for_all(&[n]);
        let covers = self.establish(&covers)?;
        Ok(Defined {
            table,
            proof: format!("image_eq {} {names} {facts} {covers}", rules_text(rules)),
        })
    }

    /// Defines a word of one index as a fixed point, or else as a coding of the one whose letters are its states.
    pub fn by_own_morphism(&mut self, table: WordId) -> Result<(String, Defined)> {
        let (run, word) = (self.run, self.tree_of(table)?);
        let shorter = attempt(run, PLANNED_STEPS, || shorter_tree(&word, run.projector))?;
        let tree = shorter.as_ref().unwrap_or(&word.dfa);
        let Some(letters) = tree
            .labels()
            .iter()
            .map(|&label| letter_of(label))
            .collect::<Option<Vec<i32>>>()
        else {
            fail!("some prefix of a valid string of its system is not valid");
        };
        if tree.states() == word.letters().len() {
            return self.fixed_point(&rules_of(tree, |state| letters[state]), table);
        }
        let mut numbers = (0..).map(label_of);
        let states = Automaton::word(
            word.tracks.clone(),
            tree.clone()
                .map_labels(|_| numbers.next().expect("they never end")),
        );
        let states =
            self.private_word(&states, &self.proof.symbols.words[table].systems.clone())?;
        let (inner, defined) =
            self.fixed_point(&rules_of(tree, |state| narrow(state.index())), states)?;
        let name = self.proof.symbols.private_name("states");
        let states = self.defined_word(name, &format!("{inner} x0"), defined);
        let coding = Rules::from_iter((0..).zip(letters.iter().map(|&letter| vec![letter])));
        Ok((
            format!("image {} ({inner})", rules_text(&coding)),
            self.image(&coding, states, table)?,
        ))
    }
}
