//! Proves that the table of a word computes a fixed point or an image, from first-order facts.

use std::collections::BTreeMap;
use std::sync::Arc;

use walnut_automata::automata::{Dfa, StateId};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, Paths, Track, label_of, letter_of};

use super::printer::list_text;
use super::prover::{ALWAYS, Prover};
use super::syntax::{Formula, Term, Variable, WordId, distinct, terms_of};
use super::tables::Table;
use super::words::Defined;
use crate::algorithms::morphic::{same_number, shorter_tree, starts_of_images};
use crate::base::diagnostic::{Result, fail};
use crate::certificate::tuning::PLANNED_STEPS;
use crate::commands::attempt;
use crate::syntax::ast::Arithmetic;

/// Each letter with its image. All are natural numbers.
pub(super) type Rules = BTreeMap<i32, Vec<i32>>;

pub(super) fn rules_text(rules: &Rules) -> String {
    list_text(
        rules
            .iter()
            .map(|(letter, image)| format!("({letter}, {image:?})")),
    )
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

impl Prover<'_> {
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
        let lengths = distinct(letters.iter().map(|letter| rules[letter].len()));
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
                let table = self.add_table(Table::of(&starts, run.meter)?, false);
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

    /// Proves that a word of two indices in one base is a fixed point. Its states must be its letters.
    fn plane_fixed_point(&mut self, table: WordId) -> Result<(String, Defined)> {
        let word = &self.proof.symbols.words[table];
        let (system, dfa) = (
            &self.proof.symbols.systems[word.systems[0]],
            self.table(word.table),
        );
        if word.systems != [word.systems[0]; 2]
            || system.valid != ALWAYS
            || dfa.out.len() != word.letters.len()
        {
            fail!("it has several indices, and is no fixed point in the plane");
        }
        let (side, first) = (system.system.radix() as usize, dfa.out[0]);
        let square = |state: usize| {
            let symbols = (0..side * side).map(|place| place / side + side * (place % side));
            let image = symbols.map(|symbol| narrow(dfa.out[dfa.step(state, symbol)]));
            (narrow(dfa.out[state]), image.collect())
        };
        let rules = Rules::from_iter((0..dfa.out.len()).map(square));
        let indices = Prover::variables(word.systems.clone());
        let [parent, [row, column]] = [Arithmetic::Divide, Arithmetic::Remainder]
            .map(|operator| [0, 1].map(|place| Term::from(indices[place]).then(operator, side)));
        let is = |indices: &[Term], letter: i32| {
            Formula::equal(
                Term::Letter(table, indices.to_vec()),
                Term::Number(letter.into()),
            )
        };
        let place = Term::from(side).times(row).plus(column);
        let tile = |(&letter, image): (&i32, &Vec<i32>)| {
            let cell = |(offset, &new): (usize, &i32)| {
                Formula::equal(&place, offset).and(is(&terms_of(&indices), new))
            };
            is(&parent, letter).and(Formula::one_of(image.iter().enumerate().map(cell)))
        };
        let (name, letters) = (word.name.in_proof.clone(), word.letters.clone());
        let begins = self.establish(&is(&[0.into(), 0.into()], narrow(first)))?;
        let tiles = self.establish(&Formula::one_of(rules.iter().map(tile)).for_all(&indices))?;
        let arguments = format!("{} {side} {first}", rules_text(&rules));
        let proof = format!(
            "planeFixedPoint_eq {arguments} {name} {letters:?} (by decide) {begins} {tiles}"
        );
        Ok((
            format!("planeFixedPoint {arguments}"),
            Defined { table, proof },
        ))
    }

    /// Defines a word as a fixed point, or else as a coding of the one whose letters are its states.
    pub fn by_own_morphism(&mut self, table: WordId) -> Result<(String, Defined)> {
        if self.proof.symbols.words[table].systems.len() > 1 {
            return self.plane_fixed_point(table);
        }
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
