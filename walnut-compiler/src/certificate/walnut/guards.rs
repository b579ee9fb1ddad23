//! Adds conjuncts to the atoms that Walnut would read otherwise than we do.
//!
//! To us each conjunct follows from its atom, and so changes nothing.
//!
//! | Atom | Gets | Why |
//! |---|---|---|
//! | `W[n]=0` | `n=n` | Walnut may find a letter on digits that spell no number. |
//! | `$a(n)` under `In` | `n=n` | Walnut counts such digits too, if `a` accepts them. |
//! | `W[n]=m`, `2*W[n]<3` | `W[n]=W[n]` | Where `W` has no letter, Walnut may find these true. |
//! | `W[n]*x=y` | `x=x` | If `W[n]` is always 0, Walnut drops `x`. |
//! | `V[n]+W[m]=2` | itself | Without a product, Walnut leaves these tracks in the order of the text. |

use rustc_hash::FxHashMap;
use walnut_automata::numeration::{Automaton, SystemName};

use crate::base::diagnostic::Result;
use crate::certificate::Certifier;
use crate::certificate::files::{Source, unplaced};
use crate::certificate::tree::{Application, Formula, Predicate, Term};
use crate::syntax::ItemKind;
use crate::syntax::ast::{Arithmetic, Quantifier};

impl Certifier<'_> {
    /// No argument in `predicate` may have a letter in it.
    pub(super) fn guard(&self, predicate: &mut Predicate) -> Result<()> {
        let mut guards = Guards {
            certifier: self,
            is_definition: !predicate.formula.free_variables().is_empty(),
            bound: Vec::new(),
            partial: FxHashMap::default(),
        };
        guards.formula(&mut predicate.formula, &predicate.system)
    }
}

struct Guards<'a> {
    certifier: &'a Certifier<'a>,
    /// Whether the predicate has free variables, so that the order of its tracks matters.
    is_definition: bool,
    /// The variables that are bound at the place being guarded, the innermost last.
    bound: Vec<(String, Quantifier)>,
    /// For each word that has been asked about, whether it lacks a letter at some numbers.
    partial: FxHashMap<String, bool>,
}

impl Guards<'_> {
    fn formula(&mut self, formula: &mut Formula, in_force: &SystemName) -> Result<()> {
        match formula {
            Formula::Compare(..) | Formula::Call(_) => {
                let conjuncts = self.conjuncts_for(formula, in_force)?;
                formula.replace_with(|atom| atom.given(conjuncts));
            }
            Formula::InSystem(system, inner) => self.formula(inner, system)?,
            Formula::Quantified(quantifier, variables, body) => {
                let outer = self.bound.len();
                let newly_bound = variables.iter().map(|name| (name.clone(), *quantifier));
                self.bound.extend(newly_bound);
                self.formula(body, in_force)?;
                self.bound.truncate(outer);
            }
            _ => {
                for operand in formula.operands_mut() {
                    self.formula(operand, in_force)?;
                }
            }
        }
        Ok(())
    }

    fn conjuncts_for(&mut self, atom: &Formula, in_force: &SystemName) -> Result<Vec<Formula>> {
        let run = self.certifier.run;
        // The variables whose digits must spell numbers, each with its system.
        let mut numbers = Vec::new();
        let mut conjuncts = Vec::new();
        if let Formula::Call(call) = atom {
            let predicate = run.predicate(&unplaced(&call.name))?;
            for index in self.indices(call, &predicate)? {
                if index.is_loose && index.quantifier == Some(Quantifier::Infinitely) {
                    numbers.push((index.variable, index.system));
                }
            }
        }
        let is_calculation = |side: &Term| side.has_letter() && side.as_letter().is_none();
        let calculates_letters = atom.terms().into_iter().any(is_calculation);
        let is_beside_variable = atom.terms().into_iter().any(Term::has_numbers);
        for letter in atom.letters() {
            let word = run.word(&unplaced(&letter.name))?;
            let may_have_more_letters = self.may_have_more_letters(&letter.name, &word);
            for index in self.indices(letter, &word)? {
                // Our word shows its letters on invalid digits to free variables alone.
                let needs_guard = if index.is_loose {
                    index.quantifier.is_some()
                } else {
                    may_have_more_letters
                };
                if needs_guard {
                    numbers.push((index.variable, index.system));
                }
            }
            if (calculates_letters || is_beside_variable) && self.is_partial(&letter.name, &word)? {
                conjuncts.push(Formula::has_value(Term::Letter(letter.clone())));
            }
        }
        conjuncts.extend(multiples_of_letters(atom).map(Formula::has_value));
        for (variable, system) in numbers {
            let is_number = Formula::has_value(variable).in_system(&system, in_force);
            if !conjuncts.contains(&is_number) {
                conjuncts.push(is_number);
            }
        }
        if self.is_definition
            && conjuncts.is_empty()
            && calculates_letters
            && atom.free_variables().len() > 1
        {
            conjuncts.push(atom.clone());
        }
        Ok(conjuncts)
    }

    fn is_partial(&mut self, name: &str, word: &Automaton) -> Result<bool> {
        if let Some(&is_partial) = self.partial.get(name) {
            return Ok(is_partial);
        }
        let is_partial = self.certifier.is_partial(word)?;
        self.partial.insert(name.to_string(), is_partial);
        Ok(is_partial)
    }

    /// Whether Walnut's word of this name may have a letter on invalid digits where ours has none. A
    /// file cannot leave the letter of a state out, and Walnut's commands may fill in 0.
    fn may_have_more_letters(&self, name: &str, word: &Automaton) -> bool {
        let source = self
            .certifier
            .certificate
            .names
            .source(ItemKind::Word, name);
        source != Some(Source::File) || word.states_without_letter().next().is_some()
    }

    /// The arguments that can be digits which spell no number. Arithmetic never yields those.
    fn indices<'t>(
        &self,
        application: &'t Application,
        automaton: &Automaton,
    ) -> Result<Vec<Index<'t>>> {
        let mut indices = Vec::new();
        let arguments = application.arguments.iter().zip(&automaton.tracks);
        for (position, (argument, track)) in arguments.enumerate() {
            let (Some(variable), Some(system)) = (argument.as_variable(), track.system()) else {
                continue;
            };
            if system.valid().is_none() {
                continue;
            }
            let binding = self.bound.iter().rfind(|(name, _)| name == variable);
            let loose_tracks = automaton.loose_tracks(self.certifier.run.meter)?;
            indices.push(Index {
                variable,
                system: system.name().clone(),
                quantifier: binding.map(|&(_, quantifier)| quantifier),
                is_loose: loose_tracks.contains(&position),
            });
        }
        Ok(indices)
    }
}

/// The terms with variables that `atom` multiplies by a term of letters.
fn multiples_of_letters(atom: &Formula) -> impl Iterator<Item = &Term> {
    let is_made_of_letters = |factor: &Term| factor.has_letter() && !factor.has_numbers();
    let multiplies_by_letters = move |term: &&Term| match term {
        Term::Chain(_, links) => {
            links.iter().any(|link| link.0 == Arithmetic::Multiply)
                && term.operands().into_iter().any(is_made_of_letters)
        }
        _ => false,
    };
    let factors = atom
        .all_terms()
        .filter(multiplies_by_letters)
        .flat_map(Term::operands);
    factors.filter(|factor| factor.has_numbers())
}

/// An argument that is a variable alone, on a track whose system has invalid strings.
struct Index<'a> {
    variable: &'a str,
    system: SystemName,
    /// `None` for a free variable.
    quantifier: Option<Quantifier>,
    /// Whether our automaton accepts, or has a letter on, an invalid string of this track.
    is_loose: bool,
}
